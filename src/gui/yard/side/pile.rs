//! The editor of a pile.

use super::fields;
use crate::figures::{counted, to_digits};
use crate::gui::widgets::{Form, Number, differs, name_field, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::tables::register::Kind;
use crate::yard::{NOTHING_T, Stockpile};
use egui::Ui;
use std::sync::Arc;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.stockpiles[index];
    let mut new = old.clone();
    Form::show(ui, "pile", |form| {
        fields::name::<Stockpile>(form, review, &mut new.name);
        form.row("Material", "Deliveries ask for ore by this name.", |ui| {
            name_field(ui, "Material", 170.0, &mut new.material, |_| false)
        });
        form.number("Row", "", "", &mut new.row);
        form.number("Begins at", "m", "Where position 1 begins, along the rail.", &mut new.from_m);
        form.number("Length of a cut", "m", "", &mut new.cut_length_m);
        if review.facts.has_prices && review.yard.rules.is_to_the_tonne() || old.cost_per_t != 0.0 {
            let unit = review.yard.price_per("tonne");
            let help = "A price on each tonne dug here. It saves the good ore, or pays for rehandling.";
            form.bounded("Price of its ore", &unit, help, fields::NOT_NEGATIVE, &mut new.cost_per_t);
        }
        form.row("Hold", "", |ui| ui.checkbox(&mut new.held, "Keep the pile out of the plan"));
    });
    section(ui, "Cuts", true, |ui| {
        Form::show(ui, "cuts", |form| {
            size(form, review, &mut new);
            all_cuts(form, review, &mut new);
        });
        if ui.button(format!("Show its {} in a table", counted(old.cuts.len(), "cut", "cuts"))).clicked() {
            desk.show_table(Kind::Cuts, false);
        }
    });
    let head = |pile: &Stockpile| Stockpile { cuts: Arc::default(), ..pile.clone() };
    if !Arc::ptr_eq(&old.cuts, &new.cuts) || differs(&head(old), &head(&new)) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| yard.stockpiles[index] = new);
    }
}

/// A new size waits for its button, since the "1" of a typed "12" would throw cuts away.
fn size(form: &mut Form, review: &Review, pile: &mut Stockpile) {
    form.row("Benches × positions", "New cuts copy the nearest old one.", |ui| {
        let (id, now) = (ui.scope_id().with(pile.size()), pile.size());
        let mut wanted = ui.data(|data| data.get_temp(id)).unwrap_or(now);
        Number::new("Benches").width(40.0).within(1.0, 50.0).show(ui, &mut wanted.0);
        ui.label("×");
        Number::new("Positions").width(40.0).within(1.0, 500.0).show(ui, &mut wanted.1);
        let is_sane = (1..=50).contains(&wanted.0) && (1..=500).contains(&wanted.1);
        if ui.add_enabled(wanted != now && is_sane, egui::Button::new("Resize")).clicked() {
            pile.resize(wanted.0, wanted.1, review.yard.minerals.len());
            wanted = now;
        }
        ui.data_mut(|data| data.insert_temp(id, wanted));
    });
}

/// Figures for the whole pile. Changing one changes every cut, and keeps their differences.
fn all_cuts(form: &mut Form, review: &Review, pile: &mut Stockpile) {
    let tonnes = pile.tonnes();
    if !(tonnes > 0.0 && tonnes.is_finite()) {
        return;
    }
    let mut total = tonnes.round();
    form.bounded("Total", "t", "Every cut is scaled to match.", (NOTHING_T, 1e12), &mut total);
    if total != tonnes.round() {
        pile.set_tonnes(total);
    }
    for (mineral, name) in review.yard.minerals.iter().enumerate() {
        let Some(mean) = pile.mean_grade(mineral) else { continue };
        let shown = to_digits(mean, 4);
        let mut wanted = shown;
        form.bounded(
            &format!("Mean {name}"),
            review.yard.unit(mineral),
            "Every cut is shifted to match.",
            (-1e9, 1e9),
            &mut wanted,
        );
        if wanted != shown {
            pile.set_mean_grade(mineral, wanted);
        }
    }
    let first = pile.stacked_h();
    let mut ready = first;
    times::required_time_row(form, "Stacked by", "No cut is dug sooner.", review.clock, &mut ready);
    if ready != first {
        pile.set_stacked_h(ready);
    }
}
