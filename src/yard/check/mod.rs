//! Judges a finished plan against a yard, both as their files hold them.
//!
//! It shares no rule with the step that the searches use, and the tests hold the two against each other.

mod assess;
mod reach;
mod rules;
mod runs;

pub use assess::{Assessment, Part};
pub use runs::{HandlingBill, Run, metres};

use super::{Plan, Score, ValidYard};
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
    pub rate_tph: f64,
    pub start_s: i64,
    pub end_s: i64,
    pub relocation_s: i64,
    pub work_s: i64,
    /// It goes on with the run of its machine's job before it.
    pub goes_on: bool,
}

pub struct Verdict {
    /// Each with the index of its job, if it has one.
    pub faults: Vec<(Option<usize>, Fault)>,
    pub score: Score,
    /// The jobs that could be made sense of, in the plan's order.
    pub jobs: Vec<Dug>,
    /// One for each delivery.
    pub deliveries: Vec<Assessment>,
    /// In the order in which they start.
    pub runs: Vec<Run>,
    pub handling: HandlingBill,
}

impl Verdict {
    /// Demurrage, penalties, shortfall and machine time: the score's money without the handling prices.
    pub fn real_money(&self) -> f64 {
        self.deliveries.iter().fold(0.0, |sum, delivery| sum + delivery.money.total())
    }

    /// The seconds of `span` in which any of some jobs is under way.
    pub fn busy_s(&self, span: std::ops::Range<i64>, is_wanted: impl Fn(&Dug) -> bool) -> i64 {
        let add = |(busy_s, until_s): (i64, i64), job: &Dug| {
            let end_s = job.end_s.min(span.end);
            (busy_s + (end_s - job.start_s.max(until_s)).max(0), until_s.max(end_s))
        };
        self.jobs.iter().filter(|job| is_wanted(job)).fold((0, span.start), add).0
    }

    /// By job, the index of its run.
    pub fn runs_of_jobs(&self) -> Vec<usize> {
        let mut of_job = vec![0; self.jobs.len()];
        for (index, run) in self.runs.iter().enumerate() {
            run.jobs.iter().for_each(|&job| of_job[job] = index);
        }
        of_job
    }
}

pub fn check(yard: &ValidYard, plan: &Plan) -> Verdict {
    let (jobs, mut faults) = rules::follow(yard, plan);
    let (deliveries, mut score) = assess::assess(yard, &jobs);
    let runs = runs::gather(yard, plan, &jobs);
    let handling = HandlingBill::new(yard, &jobs, &runs);
    score.money += handling.total();
    for ((part, claimed), (_, actual)) in plan.score.iter().flat_map(Score::parts).zip(score.parts()) {
        let agrees = (claimed - actual).abs() <= (1e-6 * actual.abs()).max(1e-8);
        if !agrees {
            faults.push((None, Fault::new("score", format!("{part} is given as {claimed}, and should be {actual}"))));
        }
    }
    Verdict { faults, score, jobs, deliveries, runs, handling }
}
