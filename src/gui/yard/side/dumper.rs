//! The editor of a dumper.

use super::destination::spans;
use super::fields::{self, NOT_NEGATIVE};
use crate::gui::widgets::{Form, differs, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::yard::Dumper;
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.dumpers[index];
    let mut new = old.clone();
    Form::show(ui, "dumper", |form| {
        fields::name::<Dumper>(form, review, &mut new.name);
        form.number("Highest rate", "t/h", "Blank means as fast as the stacker goes.", &mut new.max_tph);
        let help = "From the end of one train to the start of the next.";
        form.bounded("Changeover", "min", help, NOT_NEGATIVE, &mut new.changeover_min);
    });
    ui.weak("It takes its trains in the order of the list under Trains.");
    section(ui, "Outages", !old.outages.is_empty(), |ui| {
        spans(ui, review, "outage", &mut new.outages);
        new.outages.extend(fields::new_outage(ui, desk));
    });
    if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| yard.replace_dumper(index, new));
    }
}
