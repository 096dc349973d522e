//! Under a layout: how it was found and its members, or else what stands in its way.

use super::LayoutView;
use crate::figures::{counted, significant};
use crate::files::Cell;
use crate::gui::widgets::theme::category;
use crate::gui::widgets::{Sign, Status, figure, line, placeholder, plot, swatch, table, tabs};
use crate::truss::export::layout as export;
use crate::truss::layout::{Found, Record};
use egui::Ui;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Rounds,
    Members,
}

impl LayoutView {
    pub fn lower(&mut self, ui: &mut Ui) {
        let region = self.posed.as_ref().and_then(|posed| posed.truss.region.as_ref());
        if region.is_some_and(|own| own.outline.is_empty()) {
            return placeholder(
                ui,
                "Draw the space that the structure may fill. Then add its holes, walls or supports, and loads.",
            );
        } else if !self.faults().is_empty() {
            ui.strong("The layout still needs this");
            egui::ScrollArea::vertical()
                .show(ui, |ui| self.faults().iter().for_each(|own| drop(Status::Bad.label(ui, &own.to_string()))));
            return;
        }
        tabs(ui, &mut self.tab, &[(Tab::Rounds, "Rounds"), (Tab::Members, "Members")]);
        match (self.tab, &self.found, self.result()) {
            (Tab::Rounds, Some(found), _) if !found.rounds.is_empty() => rounds(ui, found),
            (Tab::Members, _, Some((problem, layout))) => {
                let all = export::table(problem, layout);
                let columns = Vec::from_iter(
                    all.headings
                        .into_iter()
                        .map(|name| (name.clone(), -(7.0 * name.chars().count() as f32 + 14.0).max(76.0))),
                );
                let show = |cell: &Cell| if let Cell::Number(own) = cell { significant(*own) } else { String::new() };
                table(ui, "layout", &columns, all.rows.len(), None, |index, row| {
                    all.rows[index].iter().for_each(|own| figure(row, show(own)))
                });
            }
            _ if self.runner.control().is_some() => placeholder(ui, "Finding the layout…"),
            _ => placeholder(ui, "Press Find the layout. It is then found again after each change."),
        }
    }
}

type Volume = fn(&Record) -> f64;

fn rounds(ui: &mut Ui, found: &Found) {
    let (truss, tried) = (&found.problem.truss, found.rounds.last().map_or(0, |own| own.tried));
    let charged = if found.problem.joint_length > 0.0 { ", with the charge for joints" } else { "" };
    let curves: [(&str, Volume); 2] = [("Layout", |own| own.volume), ("Proved least", |own| own.bound)];
    ui.horizontal_wrapped(|ui| {
        ui.label(format!("Weight ({}){charged}", truss.units.weight));
        (2..).zip(curves).for_each(|(colour, (name, _))| swatch(ui, name, Sign::Line, category(colour)));
        ui.weak(format!(
            "Tried {} of {}",
            crate::figures::grouped(tried as f64, 0),
            counted(found.candidates, "candidate", "candidates")
        ));
    });
    let shown = plot(ui, "rounds", "Round of adding members").include_x(0.0).show(ui, |plot| {
        for (colour, (name, of)) in (2..).zip(curves) {
            let points = (1..).zip(&found.rounds).map(|(at, own)| [f64::from(at), of(own) * truss.material.density]);
            plot.line(line(name, points.collect()).color(category(colour)).width(2.0));
        }
    });
    shown.response.accessible_name("Plot of the layout's weight");
}
