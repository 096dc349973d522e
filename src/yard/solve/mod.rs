//! The ways to plan a yard, a file each, and what they share.

mod auto;
mod construct;
mod decode;
mod descent;
mod greedy;
mod heuristic;
mod ils;
mod method;
mod mmas;
mod pheromone;
mod psrh;
mod trim;

#[cfg(test)]
pub use auto::exhaust;
pub use method::Method;

use super::step::{Move, Site, State, moves_of};
use super::{Plan, Rank, Score, Yard};
use crate::search::{self, Flow, Round, Settings};
use std::sync::{Arc, OnceLock};

/// What a solver is given: a site, and the state to go on from.
pub struct Task {
    pub site: Site,
    pub start: State,
    /// The moves of an earlier plan, for the automatic method to improve on.
    earlier: Vec<Move>,
}

/// A complete plan, as the moves that lead to it from the task's start.
#[derive(Clone, Debug)]
pub struct Schedule {
    pub moves: Vec<Move>,
    pub score: Score,
    pub rank: Rank,
}

trait Solver: Send {
    /// Offers `best` what it finds. The first iteration must offer something, even when interrupted.
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow;
}

/// The best schedule so far, and how the search came to it.
struct Best {
    schedule: Schedule,
    curve: Vec<(f64, Score)>,
    /// The schedule in its file form, made only when someone asks.
    plan: OnceLock<Arc<Plan>>,
}

/// What a search shows while it runs, and gives back at its end.
#[derive(Clone)]
pub struct Found {
    pub plan: Arc<Plan>,
    /// Each better score, with the second at which it was found.
    pub curve: Vec<(f64, Score)>,
}

/// Any [`Method`] at work on a yard.
pub struct Planner {
    task: Task,
    solver: Box<dyn Solver>,
    best: Best,
}

impl Task {
    /// `yard` must have no faults.
    pub fn new(yard: Arc<Yard>) -> Self {
        let site = Site::new(yard);
        Self { start: State::new(&site), site, earlier: Vec::new() }
    }

    /// Takes as much of `plan` as still holds.
    pub fn resuming(self, plan: &Plan) -> Self {
        Self { earlier: moves_of(&self.site, plan), ..self }
    }

    pub fn plan(&self, schedule: &Schedule) -> Plan {
        let mut state = self.start.clone();
        let jobs = schedule.moves.iter().filter_map(|&next| state.make(&self.site, next));
        Plan::new(jobs.map(|job| job.named(&self.site)).collect(), Some(schedule.score))
    }
}

impl Schedule {
    /// The first of the best, so that the order of parallel tasks decides ties.
    fn best_of(schedules: impl IntoIterator<Item = Self>) -> Option<Self> {
        schedules.into_iter().min_by(|a, b| a.rank.order(&b.rank))
    }
}

impl Best {
    fn offer(&mut self, schedule: &Schedule, round: &Round) {
        if schedule.rank < self.schedule.rank {
            self.schedule = schedule.clone();
            self.curve.push((round.seconds(), schedule.score));
            self.plan.take();
        }
    }
}

impl Planner {
    pub fn new(task: Task, method: Method, settings: &Settings) -> Self {
        let nothing = Schedule { moves: Vec::new(), score: task.start.score(&task.site), rank: Rank::WORST };
        let best = Best { schedule: nothing, curve: Vec::new(), plan: OnceLock::new() };
        Self { solver: method.solver(&task, settings), task, best }
    }
}

impl search::Method for Planner {
    type Snapshot = Found;

    fn iterate(&mut self, round: &Round) -> Flow {
        self.solver.iterate(&self.task, round, &mut self.best)
    }

    fn snapshot(&self) -> Found {
        let plan = self.best.plan.get_or_init(|| Arc::new(self.task.plan(&self.best.schedule)));
        Found { plan: plan.clone(), curve: self.best.curve.clone() }
    }
}
