//! Judges a finished plan against a yard, both as their files hold them.
//!
//! It shares no rule with the step that the searches use, and the tests hold the two against each other.

mod assess;
mod reach;
mod rules;

pub use assess::{Assessment, Part};

use super::{Plan, Score, Yard};
use crate::files::Fault;

/// A job of the plan, with its names found in the yard.
#[derive(Clone, Copy, Debug)]
pub struct Dug {
    /// Its index in the plan.
    pub job: usize,
    pub reclaimer: usize,
    pub pile: usize,
    /// Its index in the pile.
    pub cut: usize,
    pub delivery: usize,
    pub x: f64,
    pub tonnes: f64,
    pub start_s: i64,
    pub end_s: i64,
    pub relocation_s: i64,
    pub work_s: i64,
}

pub struct Verdict {
    /// Each with the index of its job, if it has one.
    pub faults: Vec<(Option<usize>, Fault)>,
    pub score: Score,
    /// The jobs that could be made sense of, in the plan's order.
    pub jobs: Vec<Dug>,
    /// One for each delivery.
    pub deliveries: Vec<Assessment>,
}

/// `yard` must have no faults.
pub fn check(yard: &Yard, plan: &Plan) -> Verdict {
    let (jobs, mut faults) = rules::follow(yard, plan);
    let (deliveries, score) = assess::assess(yard, &jobs);
    for ((part, claimed), (_, actual)) in plan.score.iter().flat_map(Score::parts).zip(score.parts()) {
        let agrees = (claimed - actual).abs() <= (1e-6 * actual.abs()).max(1e-8);
        if !agrees {
            faults.push((None, Fault::new("score", format!("{part} is given as {claimed}, and should be {actual}"))));
        }
    }
    Verdict { faults, score, jobs, deliveries }
}
