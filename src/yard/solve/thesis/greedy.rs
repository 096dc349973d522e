//! The deterministic and the randomised greedy algorithm (the thesis's algorithms 6.1 and 6.2).

use super::heuristic::{Wheel, greediest};
use crate::search::{Flow, Parameter, Range, Round, Settings};
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Best, Schedule, Solver, Task, trim::trim};
use crate::yard::step::{Job, State};
use rayon::prelude::*;

pub const LAMBDA: Parameter = Parameter {
    name: "lambda",
    label: "Greed λ",
    help: "The higher, the more surely the best-looking job is taken. At 0 every job is as likely as any other.",
    range: Range::Real(0.0, 100.0),
    default: 10.0,
};

pub struct Dga;

pub fn greedy(task: &Task) -> Schedule {
    Draft::new(task).complete(|state, jobs| greediest(&task.site, state, jobs))
}

impl Solver for Dga {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        best.offer(&trim(task, greedy(task), round), round);
        Flow::Finished
    }
}

pub struct Rga(Wheel);

impl Rga {
    /// As many as a generation has ants, so that equal iterations are equal work.
    const PLANS_AN_ITERATION: usize = 10;

    pub fn new(task: &Task, settings: &Settings) -> Self {
        Self(Wheel::new(&task.site, settings, settings.get(&LAMBDA)))
    }
}

impl Solver for Rga {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        let plans = walk_in_parallel(task, round, Self::PLANS_AN_ITERATION, &self.0, |_, _, _| {});
        if let Some(schedule) = plans.into_iter().next() {
            best.offer(&trim(task, schedule, round), round);
        }
        Flow::Continue
    }
}

/// Up to `count` plans, the best first, each built by spinning `wheel`. `bias` may scale the shares of the eligible jobs.
pub fn walk_in_parallel(
    task: &Task,
    round: &Round,
    count: usize,
    wheel: &Wheel,
    bias: impl Fn(&State, &[Job], &mut [f64]) + Sync,
) -> Vec<Schedule> {
    let walk = |walker: usize| {
        let (mut draft, mut wheel, mut random) = (Draft::new(task), wheel.clone(), round.random(walker));
        let must_finish = round.index == 0 && walker == 0;
        loop {
            if draft.moves.len().is_multiple_of(256) && !must_finish && round.interrupted() {
                return None;
            }
            let extended = draft.extend(|state, jobs| {
                bias(state, jobs, wheel.rate(&task.site, state, jobs));
                wheel.spin(&mut random)
            });
            if !extended {
                return Some(draft.schedule());
            }
        }
    };
    let mut plans: Vec<_> = (0..count).into_par_iter().with_max_len(1).filter_map(walk).collect();
    plans.sort_by(|a, b| a.rank.order(&b.rank));
    plans
}
