//! The truss's own commands, and its parts for the palette to find.

use super::TrussSpace;
use super::desk::{TABS, Tab};
use crate::gui::shell::commands::Command;
use crate::gui::workspace::Workspace;
use crate::gui::workspace::actions::{Acting, Action, Place};
use crate::truss::Part;

pub(super) const MAKE_A_DESIGN: &str = "Make a design";
pub(super) const REPORT: &str = "Report…";
pub(super) const READ_LINES: &str = "Lines from a DXF drawing…";

impl Acting for TrussSpace {
    fn actions(&self, with_things: bool) -> Vec<Action<Self>> {
        let tabs = TABS.into_iter().chain([(Tab::Problems, "Problems")]);
        let mut all = vec![
            Action::new(Place::File, REPORT, |_, shell| shell.commands.push(Command::Print(true)))
                .on_control(egui::Key::P)
                .only_if(self.has_design()),
            Action::new(
                Place::Run,
                if self.desk.is_laying_out { "Show the design" } else { "Show the layout" },
                |space: &mut Self, _| space.desk.is_laying_out ^= true,
            )
            .only_if(self.review.truss.region.is_some() || !self.review.truss.nodes.is_empty()),
            Action::new(Place::Run, MAKE_A_DESIGN, Self::make_a_design)
                .only_if(self.desk.is_laying_out && self.has_result()),
            Action::new(Place::File, READ_LINES, |_, shell| shell.commands.push(Command::Pick)),
        ];
        all.extend(tabs.map(|(tab, name)| {
            Action::new(Place::Found("Tab"), name, move |space: &mut Self, _| space.desk.tab = tab)
        }));
        let truss = &self.review.truss;
        let nodes = truss.nodes.iter().map(|node| ("Node", node.id, Part::Node(node.id)));
        let parts =
            nodes.chain(truss.bars.iter().map(|bar| ("Bar", bar.id, Part::Bar(bar.id)))).take_while(|_| with_things);
        all.extend(parts.map(|(kind, id, part)| {
            Action::new(Place::Found(kind), format!("{kind} {id}"), move |space: &mut Self, _| {
                space.desk.selected = part
            })
        }));
        all
    }
}
