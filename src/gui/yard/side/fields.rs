//! Fields that several of the yard's editors use.

use super::lists::Listed;
use crate::gui::widgets::{Form, differs, icon_button, name_field};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::Span;

pub const NOT_NEGATIVE: (f64, f64) = (0.0, f64::MAX);

pub fn name<T: Listed>(form: &mut Form, review: &Review, value: &mut String) {
    let is_taken = |name: &str| T::all(&review.yard).iter().any(|other| T::name(other) == name);
    form.row("Name", "", |ui| name_field(ui, "Name", 170.0, value, is_taken));
}

/// A row for each mineral. A grade that a file left out shows as blank.
pub fn grades(form: &mut Form, review: &Review, grades: &mut Vec<f64>) {
    let minerals = &review.yard.minerals;
    for (index, mineral) in minerals.iter().enumerate() {
        let mut grade = grades.get(index).copied();
        form.measured(mineral, review.yard.unit(index), &mut grade);
        if let Some(grade) = grade.filter(|grade| grades.get(index).is_none_or(|old| old.to_bits() != grade.to_bits()))
        {
            grades.resize(minerals.len(), f64::NAN);
            grades[index] = grade;
        }
    }
}

/// A price an hour, shown for the stretch of time that the yard's people quote it for.
pub fn price_of_time(form: &mut Form, review: &Review, label: &str, help: &str, per_h: &mut Option<f64>) {
    let (per, hours) = review.words.late_per;
    let before = per_h.map(|price| crate::figures::to_digits(price * hours, 12));
    let mut price = before;
    form.bounded(label, &review.yard.price_per(per), help, NOT_NEGATIVE, &mut price);
    if differs(&before, &price) {
        *per_h = price.map(|price| price / hours);
    }
}

/// A tick for each destination. The last one cannot be taken away. True if it changed `names`.
pub fn some_destinations(ui: &mut egui::Ui, review: &Review, names: &mut Vec<String>) -> bool {
    let (all, before) = (review.yard.destinations.iter().map(|place| &place.name), names.clone());
    ui.horizontal_wrapped(|ui| {
        for name in all.clone() {
            let mut is_in = before.contains(name);
            if ui.add_enabled(before != [name.as_str()], egui::Checkbox::new(&mut is_in, name)).changed() {
                *names = all
                    .clone()
                    .filter(|other| if *other == name { is_in } else { before.contains(other) })
                    .cloned()
                    .collect();
            }
        }
    });
    *names != before
}

/// One line of a list of outages or tides. True if it is to be removed.
pub fn span_row(
    ui: &mut egui::Ui,
    review: &Review,
    name: &str,
    [from_h, to_h]: [&mut f64; 2],
    more: impl FnOnce(&mut egui::Ui),
) -> bool {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        times::required_time(ui, &format!("Start of {name}"), review.clock, from_h);
        ui.label("to");
        times::required_time(ui, &format!("End of {name}"), review.clock, to_h);
        if review.clock.date(0).is_none() {
            ui.weak("h");
        }
        more(ui);
        icon_button(ui, "✖", &format!("Remove {name}"), true)
    });
    row.inner
}

/// The button that adds an outage, and the outage once it is pressed.
pub fn new_outage(ui: &mut egui::Ui, desk: &Desk) -> Option<Span> {
    let is_pressed =
        ui.button("+ Add outage").on_hover_text("It starts at the time shown, or where the lock ends").clicked();
    let locked_h = desk.document.value().plan.as_ref().and_then(|plan| plan.locked_h);
    let from_h = (desk.playback.time_s / 3600.0).round().max(locked_h.unwrap_or(0.0));
    is_pressed.then_some(Span { from_h, to_h: from_h + 4.0 })
}
