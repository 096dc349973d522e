//! The Max-Min Ant System (the thesis's algorithm 6.3), with or without a local search on each generation's best ant.

use super::descent::{Neighbours, REACH, descend};
use super::greedy::walk_in_parallel;
use super::heuristic::Wheel;
use super::pheromone::Pheromone;
use crate::search::{Flow, Logbook, Parameter, Range, Round, Settings};
use crate::yard::solve::workings::{Colony, Generation, Workings};
use crate::yard::solve::{Best, Schedule, Solver, Task, trim::trim};
use crate::yard::step::{Job, State};
use std::sync::Arc;

/// Of a generation's ants.
const MOST_SHOWN: usize = 30;

pub const ANTS: Parameter = Parameter {
    name: "ants",
    label: "Ants",
    help: "How many plans each generation builds.",
    range: Range::Whole(1, 1000),
    default: 10.0,
};

pub const ALPHA: Parameter = Parameter {
    name: "alpha",
    label: "Pheromone weight α",
    help: "How strongly ants follow the trail of earlier good plans.",
    range: Range::Real(0.0, 10.0),
    default: 1.0,
};

pub const BETA: Parameter = Parameter {
    name: "beta",
    label: "Heuristic weight β",
    help: "How strongly ants prefer the job that looks best now.",
    range: Range::Real(0.0, 20.0),
    default: 2.0,
};

pub const RHO: Parameter = Parameter {
    name: "rho",
    label: "Evaporation ρ",
    help: "The share of the trail that fades in each generation.",
    range: Range::Real(0.01, 1.0),
    default: 0.5,
};

pub const DEPOSIT: Parameter = Parameter {
    name: "deposit",
    label: "Trail laid by",
    help: "Which ant lays pheromone: the best of its generation, or the best of the whole run.",
    range: Range::Choice(&["iteration-best", "overall-best"]),
    default: 0.0,
};

pub struct Mmas {
    settings: Settings,
    pub wheel: Wheel,
    pub pheromone: Pheromone,
    local_search: Option<Neighbours>,
    /// The last generation's, the best first.
    pub ants: Arc<Vec<Schedule>>,
    pub generations: Logbook<Generation>,
}

impl Mmas {
    pub fn new(task: &Task, settings: &Settings, local_search: Option<Neighbours>) -> Self {
        let wheel = Wheel::new(&task.site, settings, settings.get(&BETA));
        Self {
            settings: settings.clone(),
            wheel,
            pheromone: Pheromone::new(task),
            local_search,
            ants: Arc::default(),
            generations: Logbook::default(),
        }
    }

    /// Scales each job's share of the wheel by the pheromone on the way to it.
    #[inline]
    pub fn bias(&self, state: &State, jobs: &[Job], shares: &mut [f64]) {
        for (share, job) in shares.iter_mut().zip(jobs) {
            *share *= self.pheromone.pull(state.last_jobs[job.choice.machine as usize].cut, job.choice);
        }
    }
}

impl Solver for Mmas {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        let setting = |parameter| self.settings.get(parameter);
        let mut ants = walk_in_parallel(task, round, setting(&ANTS) as usize, &self.wheel, |state, jobs, shares| {
            self.bias(state, jobs, shares)
        });
        let Some(mut leader) = ants.first().cloned() else { return Flow::Continue };
        self.generations.note(round.index + 1, Generation::of(&task.site, &ants));
        ants.truncate(MOST_SHOWN);
        self.ants = Arc::new(ants);
        if let Some(neighbours) = self.local_search {
            leader = descend(task, leader, neighbours, setting(&REACH) as usize, round);
        }
        let leader = trim(task, leader, round);
        best.offer(&leader, round);
        let layer = if setting(&DEPOSIT) == 0.0 { &leader } else { &best.schedule };
        self.pheromone.update(task, layer, setting(&RHO), setting(&ALPHA));
        Flow::Continue
    }

    fn workings(&self, task: &Task) -> Option<Workings> {
        let (site, ants, generations) = (task.site.clone(), self.ants.clone(), self.generations.clone());
        let (trails, elsewhere, bounds) = (self.pheromone.trails(), self.pheromone.unmarked, self.pheromone.bounds());
        Some(Workings::Colony(Colony { site, trails, elsewhere, bounds, ants, generations }))
    }
}
