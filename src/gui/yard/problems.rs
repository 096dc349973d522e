//! The list of all that is wrong.

use super::desk::Desk;
use super::review::{Problem, Review};
use crate::gui::widgets::{Entry, list, placeholder};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let problems = &review.problems;
    match &review.checked {
        None if problems.is_empty() => return placeholder(ui, "The yard has no faults. Press Plan."),
        Some(_) if problems.is_empty() => return placeholder(ui, "Every delivery is full, on grade and on time."),
        Some(checked) if !checked.holds() => {
            drop(ui.label("The plan does not fit the yard as it now is. Plan again, or undo the change."))
        }
        _ => {}
    }
    let longest = problems.iter().take(200).map(|problem| problem.place.chars().count()).max().unwrap_or(0);
    let entry = |index: usize| {
        let Problem { status, place, cause, .. } = &problems[index];
        Entry { status: *status, colour: None, name: place.clone(), detail: cause.clone() }
    };
    let clicked = list(ui, "problems", problems.len(), None, (7.0 * longest as f32 + 12.0).min(290.0), entry);
    if let Some(subject) = clicked.and_then(|index| problems[index].subject) {
        desk.selected = subject;
    }
}
