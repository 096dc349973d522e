//! The list of all that is wrong: with the yard, with the plan, and with each delivery.

use super::desk::Desk;
use super::review::Review;
use crate::gui::widgets::{Entry, Status, list, placeholder};
use crate::yard::Subject;
use egui::Ui;

pub struct Problem {
    status: Status,
    subject: Option<Subject>,
    place: String,
    cause: String,
}

pub fn gather(review: &Review) -> Vec<Problem> {
    let problem = |status, subject, place: &str, cause: &str| Problem {
        status,
        subject,
        place: place.into(),
        cause: cause.into(),
    };
    let faults =
        review.faults.iter().map(|(subject, fault)| problem(Status::Bad, Some(*subject), &fault.place, &fault.cause));
    let mut problems: Vec<_> = faults.collect();
    let Some(checked) = &review.checked else { return problems };
    for (job, fault) in &checked.verdict.faults {
        let dug = job.and_then(|job| checked.verdict.jobs.binary_search_by_key(&job, |dug| dug.job).ok());
        let subject = dug.map(|dug| checked.verdict.jobs[dug]).map(|dug| review.cut_subject(dug.pile, dug.cut));
        problems.push(problem(Status::Warning, subject, &fault.place, &fault.cause));
    }
    for (delivery, misses) in review.yard.deliveries.iter().zip(&checked.misses) {
        for miss in misses {
            let (status, note) = if miss.priced { (Status::Warning, ", at a price") } else { (Status::Bad, "") };
            problems.push(problem(
                status,
                Some(Subject::Delivery(delivery.id.key())),
                &delivery.name,
                &(miss.text.clone() + note),
            ));
        }
    }
    problems
}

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
