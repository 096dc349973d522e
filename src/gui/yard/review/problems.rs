//! All that is wrong: with the yard, with the plan, and with each delivery and train.

use super::Review;
use super::checked::{Checked, status_of};
use crate::figures::counted;
use crate::gui::widgets::Status;
use crate::yard::check::Broken;
use crate::yard::describe::summary;
use crate::yard::{Subject, Work};
use std::collections::HashMap;

pub struct Problem {
    pub status: Status,
    pub subject: Option<Subject>,
    pub place: String,
    pub cause: String,
}

pub const DUE_TOO_SOON: &str = "it is due before it arrives";

pub fn problems(review: &Review) -> Vec<Problem> {
    let (yard, mut all) = (&review.yard, of_the_yard(review));
    let about = |index: usize, status, cause: String| {
        let delivery = &yard.deliveries[index];
        Problem { status, subject: Some(Subject::Delivery(delivery.id.key())), place: delivery.name.clone(), cause }
    };
    let too_soon = (0..yard.deliveries.len()).filter(|&index| yard.deliveries[index].is_due_before_it_arrives());
    all.extend(too_soon.map(|index| about(index, Status::Warning, DUE_TOO_SOON.into())));
    all.extend(
        yard.blockers()
            .into_iter()
            .map(|(first, next)| about(first, Status::Warning, yard.blocking_words(first, next))),
    );
    all.extend(review.checked.as_ref().and_then(|checked| out_of_date(review, checked)));
    let tides = review.holding().into_iter().flat_map(|checked| summary::tide_warnings(&checked.verdict));
    all.extend(tides.map(|(index, words)| about(index, Status::Warning, words)));
    for (index, misses) in review.holding().iter().flat_map(|checked| checked.misses.iter().enumerate()) {
        all.extend(misses.iter().map(|miss| about(index, status_of(std::slice::from_ref(miss)), miss_words(miss))));
    }
    all.extend(of_the_trains(review));
    all
}

fn of_the_trains(review: &Review) -> Vec<Problem> {
    let about = |index: usize, status, cause: String| {
        let train = &review.yard.arrivals[index];
        Problem { status, subject: Some(Subject::Train(train.id.key())), place: train.name.clone(), cause }
    };
    let warnings = review
        .valid
        .iter()
        .flat_map(|yard| [yard.train_without_ground(), yard.trains_out_of_turn(), yard.train_without_due()]);
    let mut all = Vec::from_iter(warnings.flatten().map(|(index, words)| about(index, Status::Warning, words)));
    for (index, misses) in review.holding().iter().flat_map(|checked| checked.train_misses.iter().enumerate()) {
        all.extend(misses.iter().map(|miss| about(index, status_of(std::slice::from_ref(miss)), miss_words(miss))));
    }
    all
}

fn miss_words(miss: &summary::Miss) -> String {
    if miss.priced { format!("{}, at a price", miss.text) } else { miss.text.clone() }
}

/// One for each cause in a pile, however many of its cuts have it.
fn of_the_yard(review: &Review) -> Vec<Problem> {
    let (mut all, mut places) = (Vec::<(Problem, usize)>::new(), HashMap::new());
    for (subject, fault) in &review.faults {
        let kind = fault.cause.replace(|c: char| c.is_ascii_digit() || ".,".contains(c), "");
        let pile = if let Subject::Cut { pile, .. } = subject { Some(*pile) } else { None };
        match pile.map(|pile| *places.entry((pile, kind)).or_insert(all.len())).filter(|place| *place < all.len()) {
            Some(place) => all[place].1 += 1,
            None => all.push((
                Problem {
                    status: Status::Bad,
                    subject: Some(*subject),
                    place: fault.place.clone(),
                    cause: fault.cause.clone(),
                },
                0,
            )),
        }
    }
    let counted = |(mut problem, more): (Problem, usize)| {
        problem.cause.extend((more > 0).then(|| format!("; likewise in {}", counted(more, "more cut", "more cuts"))));
        problem
    };
    all.into_iter().map(counted).collect()
}

/// Only the first fault, since the rest mostly follow from it.
fn out_of_date(review: &Review, checked: &Checked) -> Option<Problem> {
    let (part, fault) = checked.verdict.faults.first()?;
    let Broken::Job(work) = *part else {
        return Some(Problem {
            status: Status::Warning,
            subject: None,
            place: fault.place.clone(),
            cause: fault.cause.clone(),
        });
    };
    let (subject, place) = match work {
        Work::Dig(job) => {
            let listed = &checked.plan.jobs[job];
            let delivery = review.yard.deliveries.iter().find(|each| each.name == listed.delivery);
            let place = format!("{} on {} for {}", listed.reclaimer, listed.stockpile, listed.delivery);
            (delivery.map(|each| Subject::Delivery(each.id.key())), place)
        }
        Work::Stack(tip) => {
            let listed = &checked.plan.stacking[tip];
            let train = review.yard.arrivals.iter().find(|each| each.name == listed.arrival);
            (train.map(|each| Subject::Train(each.id.key())), format!("{} on {}", listed.arrival, listed.stockpile))
        }
    };
    Some(Problem { status: Status::Warning, subject, place, cause: fault.cause.clone() })
}
