//! The list of problems.

use crate::gui::widgets::{Entry, list, placeholder, widest};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::review::problems::Problem;
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let problems = &review.problems;
    match &review.checked {
        None if !review.is_done => return placeholder(ui, "Checking…"),
        None if problems.is_empty() => return placeholder(ui, "The yard has no faults. Press Plan."),
        Some(_) if problems.is_empty() => return placeholder(ui, "Nothing is short, off grade or late."),
        Some(checked) if !checked.holds() => {
            drop(ui.label("The plan stops fitting the yard here. Plan again, or undo the change."))
        }
        _ => {}
    }
    let entry = |index: usize| {
        let Problem { status, place, cause, .. } = &problems[index];
        Entry { status: *status, colour: None, name: place.clone(), detail: cause.clone() }
    };
    let width = widest(ui, problems.iter().map(|problem| &problem.place)).min(0.4 * ui.available_width());
    if let Some(subject) =
        list(ui, "problems", problems.len(), None, width, entry).and_then(|index| problems[index].subject)
    {
        desk.light(subject);
    }
}
