//! The load cases.

use super::edit;
use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Number, choice, free_text, icon_button};
use crate::truss::{AXES, Load, LoadCase};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let (truss, mut shown) = (&review.truss, desk.case);
    edit(
        ui,
        desk,
        "the loads",
        &truss.load_cases,
        |truss| &mut truss.load_cases,
        |ui, cases| {
            ui.horizontal(|ui| {
                let names: Vec<_> = (0..cases.len()).map(|case| (case, format!("Load case {}", case + 1))).collect();
                choice(ui, "Load case to edit", 108.0, &mut shown, &names);
                if ui.button("+ Add a case").clicked() {
                    shown = cases.len();
                    cases.push(LoadCase { name: (shown + 1).to_string(), loads: Vec::new() });
                }
                if ui
                    .add_enabled(cases.len() > 1 && shown < cases.len(), egui::Button::new("Remove the case"))
                    .clicked()
                {
                    cases.remove(shown);
                }
            });
            let Some(case) = cases.get_mut(shown) else { return };
            ui.horizontal(|ui| {
                ui.label("Name");
                free_text(ui, "Name of the load case", 170.0, "", &mut case.name);
            });
            egui::Grid::new(shown).spacing([7.0, 3.0]).show(ui, |ui| {
                ui.weak("Node");
                AXES[..truss.dimensions()]
                    .iter()
                    .for_each(|axis| drop(ui.weak(format!("Along {axis} ({})", truss.units.force))));
                let mut number = 0;
                case.loads.retain_mut(|load| {
                    ui.end_row();
                    number += 1;
                    Number::new(&format!("Node of load {number}")).width(48.0).show(ui, &mut load.node);
                    load.force.iter_mut().zip(AXES).for_each(|(force, axis)| {
                        drop(Number::new(&format!("Load {number} along {axis}")).show(ui, force))
                    });
                    !icon_button(ui, "✖", &format!("Remove load {number}"), true)
                });
            });
            if ui.add_enabled(!truss.nodes.is_empty(), egui::Button::new("+ Add a load")).clicked() {
                case.loads.extend(
                    truss.nodes.last().map(|node| Load { node: node.id, force: vec![0.0; truss.dimensions()] }),
                );
            }
            ui.weak("Every limit holds in every case. The truss's own weight is not a load.");
        },
    );
    desk.case = shown;
}
