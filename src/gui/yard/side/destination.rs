//! The editor of a destination.

use super::fields::{self, NOT_NEGATIVE};
use crate::gui::widgets::{Form, differs};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::yard::Destination;

pub const PURPOSE: &str = "A destination is a berth, a train loader or a crusher. Each has its own queue of deliveries, \
                           so two can load side by side. Without any, the deliveries are filled one after another.";

pub fn show(ui: &mut egui::Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.destinations[index];
    let mut new = old.clone();
    Form::show(ui, "destination", |form| {
        fields::name::<Destination>(form, review, &mut new.name);
        form.number("Highest rate", "t/h", "From all machines together. Blank means any rate.", &mut new.max_tph);
        form.bounded(
            "Changeover",
            "min",
            "From the end of one delivery to the start of the next.",
            NOT_NEGATIVE,
            &mut new.changeover_min,
        );
    });
    let words = review.words;
    ui.weak(format!(
        "Send a {} here with its {} field, under {}.",
        words.delivery.to_lowercase(),
        words.destination,
        words.deliveries
    ));
    if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| {
            yard.redirect(&old.name, Some(&new.name));
            yard.destinations[index] = new;
        });
    }
}
