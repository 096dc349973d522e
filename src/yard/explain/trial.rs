//! Short searches that only ask whether something can be done.

use crate::search::{Budget, Choice, Control, Flow, Method, Options, Round, drive};
use crate::yard::solve::{self, Found, Planner, Task};
use crate::yard::{Arrival, Delivery, Plan, Score, ValidYard, Yard};
use std::sync::Arc;

pub struct Trials<'a> {
    pub round: &'a Round<'a>,
    pub effort: Budget,
}

/// A planner that stops once its plan is good enough, or the explanation is no longer wanted.
struct Until<'a, F> {
    planner: Planner,
    outer: &'a Round<'a>,
    is_enough: F,
    /// Of its budget, before it stops for being good enough.
    least_share: f64,
}

impl<F: Fn(&Score) -> bool + Send> Method for Until<'_, F> {
    type Snapshot = Found;

    fn iterate(&mut self, round: &Round) -> Flow {
        let flow = self.planner.iterate(round);
        if (self.is_enough)(&self.planner.score()) && round.fraction() >= self.least_share || self.outer.interrupted() {
            Flow::Finished
        } else {
            flow
        }
    }

    fn snapshot(&self) -> Found {
        self.planner.snapshot()
    }
}

impl Trials<'_> {
    /// The best plan found for `task`, which misses nothing but `short_t` tonnes if any such was found.
    /// One that `is_steady` keeps to the plan that the task resumes, and is given time to be cheap too.
    pub fn plan(&self, task: impl FnOnce() -> Task + Send, short_t: f64, is_steady: bool) -> Arc<Plan> {
        let build = || {
            let (task, method) = (task(), solve::Method::Auto);
            let rules = task.site.rules.clone();
            let is_enough =
                move |score: &Score| score.short_t < short_t + 0.001 && score.rank(&rules).0[1..4] == [0.0; 3];
            let planner =
                if is_steady { Planner::steady(task) } else { Planner::new(task, method, &method.default_settings()) };
            Until { planner, outer: self.round, is_enough, least_share: if is_steady { 0.4 } else { 0.0 } }
        };
        let budget = match (self.effort, self.round.seconds_left()) {
            (Budget::Seconds(own), Some(left)) => Budget::Seconds(own.min(left).max(0.001)),
            (effort, _) => effort,
        };
        let options = Options { budget, seed: self.round.seed(), threads: Some(rayon::current_num_threads()) };
        drive(build, options, &Control::default(), |_, _| {}).result.plan
    }

    /// A plan that meets the delivery when it is the only one.
    pub fn alone(&self, yard: &ValidYard, index: usize) -> Option<Arc<Plan>> {
        let alone = only(yard, index).filter(|_| !self.round.interrupted())?;
        Some(self.plan(|| Task::new(alone), 0.0, false))
            .filter(|plan| plan.score.is_some_and(|s| s.rank(&yard.rules).is_clean()))
    }
}

/// With no prices, so that every miss counts as one. `delivery` must have its product's limits already.
pub fn unpriced(delivery: &Delivery) -> Delivery {
    Delivery { product: None, late_per_h: None, short_per_t: None, penalties: Vec::new(), ..delivery.clone() }
}

/// The yard with just one of its deliveries. Its trains ask for nothing, and are there to be used.
pub fn only(yard: &ValidYard, index: usize) -> Option<ValidYard> {
    let optional = |train: &Arrival| Arrival { due_h: None, late_per_h: None, short_per_t: Some(0.0), ..train.clone() };
    let arrivals = yard.arrivals.iter().map(optional).collect();
    ValidYard::new(Yard { deliveries: vec![unpriced(&yard.deliveries[index])], arrivals, ..Yard::clone(yard) }).ok()
}
