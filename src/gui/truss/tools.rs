//! What a click in the drawing does.

use super::desk::{Desk, Tool};
use crate::truss::{AXES, Part, Point, Truss};
use egui::Ui;

/// What is under a click.
pub struct Target {
    pub part: Option<Part>,
    /// The nearest point of the grid, in a plane truss.
    pub place: Option<Point>,
}

impl Tool {
    pub const ALL: [Self; 5] = [Self::Select, Self::Bar, Self::Support, Self::Load, Self::Erase];

    /// Its name, and how it is used.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Select => ("Select", "Click a node or a bar to edit it."),
            Self::Bar => ("Draw", "Click from node to node; a click on the grid adds one. Escape lifts the pen."),
            Self::Support => ("Support", "Click a node to pin it, again for a roller, and again to free it."),
            Self::Load => ("Load", "Click a node to hang a load on it, and set its size on the left."),
            Self::Erase => ("Erase", "Click a node or a bar to remove it."),
        }
    }

    /// `pen` is the node that the next bar starts from.
    pub fn click(self, ui: &Ui, desk: &mut Desk, truss: &Truss, target: Target, pen: &mut Option<u32>) {
        let node = if let Some(Part::Node(id)) = target.part { Some(id) } else { None };
        match (self, node, target.part) {
            (Self::Select, ..) => desk.selected = target.part.unwrap_or(Part::Whole),
            (Self::Bar, Some(id), _) if pen.is_none_or(|from| from == id) => *pen = pen.xor(Some(id)),
            (Self::Bar, ..) if node.is_some() || target.place.is_some() => desk.edit(ui, "drawing", |truss| {
                let to = node.unwrap_or_else(|| truss.add_node(target.place.unwrap_or_default()));
                if let Some(from) = pen.replace(to).filter(|from| truss.node(*from).is_some()) {
                    truss.add_bar(from, to);
                }
            }),
            (Self::Support, Some(id), _) => {
                let (all, up) = (AXES[..truss.dimensions()].concat(), AXES[truss.dimensions() - 1]);
                let next = |fixed: &str| {
                    if fixed.is_empty() {
                        all.clone()
                    } else if fixed == all {
                        up.into()
                    } else {
                        String::new()
                    }
                };
                desk.edit(ui, "the change of a support", |truss| {
                    truss.nodes.iter_mut().filter(|node| node.id == id).for_each(|node| node.fixed = next(&node.fixed));
                });
                desk.selected = Part::Node(id);
            }
            (Self::Load, Some(id), _) => {
                let (case, mut force) = (desk.case, Point::zeros());
                force[truss.dimensions() - 1] = -50_000.0;
                let force =
                    truss.load_cases.iter().flat_map(|case| &case.loads).last().map_or(force, |load| load.vector());
                if truss.load_on(case, id) == Point::zeros() {
                    desk.edit(ui, "adding a load", |truss| {
                        truss.load_cases.resize_with(truss.load_cases.len().max(1), Default::default);
                        truss.set_load(case, id, force);
                    });
                }
                desk.selected = Part::Node(id);
            }
            (Self::Erase, _, Some(part)) => erase(ui, desk, part),
            _ => {}
        }
    }
}

pub fn erase(ui: &Ui, desk: &mut Desk, part: Part) {
    match part {
        Part::Node(id) => desk.edit(ui, format!("removing node {id}"), |truss| truss.remove_node(id)),
        Part::Bar(id) => desk.edit(ui, format!("removing bar {id}"), |truss| truss.bars.retain(|bar| bar.id != id)),
        _ => {}
    }
}
