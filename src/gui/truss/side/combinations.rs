//! The combinations of load cases, as a table of factors.

use crate::gui::truss::desk::Desk;
use crate::gui::widgets::{Number, choice, differs, icon_button};
use crate::truss::{Combination, LimitState, Truss};
use egui::Ui;

pub fn show(ui: &mut Ui, truss: &Truss, desk: &mut Desk) {
    let mut all = truss.combinations.clone();
    if all.is_empty() {
        ui.weak("With none, each case is checked alone and with no factor.");
    } else {
        egui::ScrollArea::horizontal().show(ui, |ui| {
            egui::Grid::new("factors").spacing([5.0, 3.0]).min_col_width(0.0).show(ui, |ui| table(ui, truss, &mut all))
        });
    }
    ui.horizontal_wrapped(|ui| {
        if ui.button("+ Add a combination").clicked() {
            let factors = truss.load_cases.iter().map(|case| (case.name.clone(), 1.0)).collect();
            let mut new = Combination { name: String::new(), kind: LimitState::Strength, factors };
            new.name = usual_name(truss, &new);
            all.push(new);
        }
        let help = "In place of these: those of EN 1990, or of ASCE 7 for the AISC. A case with self-weight, or named dead, \
                    permanent, services or finishes, is permanent. One that is named wind or does not act down is wind. Check them against your national rules";
        if ui.button("Use the code's usual ones").on_hover_text(help).clicked() {
            all = truss.usual_combinations();
        }
    });
    if differs(&all, &truss.combinations) {
        desk.edit(ui, "the change to the combinations", |truss| truss.combinations = all);
    }
}

fn usual_name(truss: &Truss, own: &Combination) -> String {
    let sum = Combination::name_of(
        truss.load_cases.iter().filter_map(|case| Some((case.name.as_str(), *own.factors.get(&case.name)?))),
    );
    if own.kind == LimitState::Service { format!("{sum} (service)") } else { sum }
}

/// A name that only says the factors follows them.
fn table(ui: &mut Ui, truss: &Truss, all: &mut Vec<Combination>) {
    ui.label("");
    ui.weak("For");
    truss.loading_names().into_iter().take(truss.load_cases.len()).for_each(|name| drop(ui.weak(name)));
    let mut number = 0;
    all.retain_mut(|own| {
        ui.end_row();
        number += 1;
        let is_kept = !icon_button(ui, "✖", &format!("Remove combination {number}"), true);
        let (before, states) =
            (own.clone(), [LimitState::Strength, LimitState::Service].map(|state| (state, state.name())));
        choice(ui, &format!("Kind of combination {number}"), 80.0, &mut own.kind, &states).on_hover_text(&before.name);
        for case in &truss.load_cases {
            let mut factor = own.factors.remove(&case.name);
            Number::new(&format!("{} in combination {number}", case.name))
                .width(48.0)
                .within(-1e6, 1e6)
                .show(ui, &mut factor);
            own.factors.extend(factor.map(|factor| (case.name.clone(), factor)));
        }
        if *own != before && before.name == usual_name(truss, &before) {
            own.name = usual_name(truss, own);
        }
        is_kept
    });
}
