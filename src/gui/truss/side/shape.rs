//! The shape variables: coordinates that the search may move.

use super::edit;
use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Form, Number, choice, icon_button, name_field, section};
use crate::truss::{AXES, Move, Part, Truss, Variable};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let truss = &review.truss;
    ui.weak(
        "A shape variable lets the search move nodes. It sets each of its coordinates to a factor times its value.",
    );
    let node = if let Part::Node(id) = desk.selected { truss.node(id) } else { None }.or(truss.nodes.last());
    if let Some(id) = node.map(|node| node.id) {
        ui.horizontal(|ui| {
            ui.label(format!("Let node {id} move along"));
            for (axis, name) in AXES.iter().enumerate().take(truss.dimensions()) {
                if ui.button(*name).accessible_name(format!("Let it move along {name}")).clicked() {
                    desk.edit(ui, "adding a shape variable", |truss| truss.add_variable(id, axis));
                }
            }
        });
    }
    edit(
        ui,
        desk,
        "the shape",
        &truss.shape,
        |truss| &mut truss.shape,
        |ui, variables| {
            let mut number = 0;
            variables.retain_mut(|variable| {
                let value = review.design().and_then(|design| design.shape.get(&variable.name));
                let (mut keep, value) =
                    (true, value.map_or(String::new(), |value| format!(" = {}", crate::figures::significant(*value))));
                let header = egui::CollapsingHeader::new(format!("{}{value}", variable.name))
                    .id_salt(number)
                    .default_open(truss.shape.len() <= 2);
                header.show_unindented(ui, |ui| keep = editor(ui, truss, variable));
                number += 1;
                keep
            });
        },
    );
}

/// False when it is to be removed.
fn editor(ui: &mut Ui, truss: &Truss, variable: &mut Variable) -> bool {
    Form::show(ui, "variable", |form| {
        let is_taken = |name: &str| truss.shape.iter().any(|other| other.name == name);
        form.row("Name", "", |ui| name_field(ui, "Name of the variable", 84.0, &mut variable.name, is_taken));
        form.number("Least", &truss.units.length, "", &mut variable.min);
        form.number("Most", &truss.units.length, "", &mut variable.max);
        form.number("Start", &truss.units.length, "Blank means the middle.", &mut variable.start);
    });
    section(ui, "What it moves", variable.moves.len() <= 4, |ui| {
        let (axes, mut number): (Vec<_>, _) =
            (AXES[..truss.dimensions()].iter().map(|axis| (axis.to_string(), *axis)).collect(), 0);
        variable.moves.retain_mut(|each| {
            number += 1;
            let row = ui.horizontal(|ui| {
                choice(ui, &format!("Axis of move {number}"), 44.0, &mut each.axis, &axes);
                ui.label("of node");
                Number::new(&format!("Node of move {number}")).width(44.0).show(ui, &mut each.node);
                ui.label("is the value ×");
                Number::new(&format!("Factor of move {number}")).width(44.0).show(ui, &mut each.factor);
                icon_button(ui, "✖", &format!("Remove move {number}"), true)
            });
            !row.inner
        });
    });
    let buttons =
        ui.horizontal(|ui| (ui.button("+ Move another node").clicked(), ui.button("Remove the variable").clicked()));
    if buttons.inner.0 {
        let first = Move { node: truss.nodes.first().map_or(1, |node| node.id), axis: AXES[0].into(), factor: 1.0 };
        variable.moves.push(variable.moves.last().cloned().unwrap_or(first));
    }
    !buttons.inner.1
}
