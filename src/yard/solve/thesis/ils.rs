//! Iterated local search: perturb the plan, descend, and accept the result unless it is worse.

use super::descent::{Neighbours, REACH, descend};
use super::greedy::greedy;
use super::heuristic::Wheel;
use crate::search::{Flow, Logbook, Parameter, Random, Range, Round, Settings};
use crate::yard::solve::construct::Draft;
use crate::yard::solve::workings::{Kick, Outcome, Workings};
use crate::yard::solve::{Best, Schedule, Solver, Task, trim::trim};
use crate::yard::step::Move;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::cmp::Ordering;
use std::sync::Arc;

pub const STRENGTH: Parameter = Parameter {
    name: "strength",
    label: "Perturbation",
    help: "The most jobs that one perturbation picks afresh.",
    range: Range::Whole(1, 200),
    default: 6.0,
};

pub const PATIENCE: Parameter = Parameter {
    name: "patience",
    label: "Patience",
    help: "After this many iterations without a gain, a worse plan is accepted.",
    range: Range::Whole(1, 100_000),
    default: 50.0,
};

/// Fixed, so that the result does not depend on the number of threads.
const TRIALS: usize = 4;
/// How strongly a kick leans to the greedy choice. Less strays further, and takes longer to descend from.
const KICK_PRESSURE: std::ops::Range<f64> = 0.0..4.0;
/// The share of kicks that begin with any job at all. These escape more, and fail more.
const ANY_JOB: f64 = 0.25;

pub struct Ils {
    settings: Settings,
    current: Schedule,
    stalled: u32,
    last: Option<(Arc<[Schedule; 3]>, Outcome)>,
    kicks: Logbook<([f64; 3], Outcome)>,
}

impl Ils {
    pub fn new(task: &Task, settings: &Settings) -> Self {
        Self { settings: settings.clone(), current: greedy(task), stalled: 0, last: None, kicks: Logbook::default() }
    }

    /// Picks a few jobs afresh at one place, and carries on with the old list.
    fn perturb(&self, task: &Task, random: &mut Random) -> Schedule {
        let (kept, rest) = self.current.moves.split_at(random.random_range(0..self.current.moves.len()));
        let mut draft = Draft::new(task);
        kept.iter().for_each(|&next| draft.make(next));
        let mut wheel = Wheel::new(&task.site, &self.settings, random.random_range(KICK_PRESSURE));
        let fresh = random.random_range(1..=self.settings.get(&STRENGTH) as usize);
        // The thesis's construction never waits for better ore, so now and then any job at all is tried.
        if random.random_bool(ANY_JOB) && !task.site.machines.is_empty() {
            let (machine, mut choices) = (random.random_range(0..task.site.machines.len()) as u16, Vec::new());
            for delivery in draft.state.open_deliveries(&task.site, machine) {
                draft.state.each_choice(&task.site, machine, delivery, |choice| choices.push(choice));
            }
            choices.choose(random).into_iter().for_each(|&choice| draft.make(Move::Dig(choice)));
        }
        for _ in 0..fresh {
            draft.extend(|state, jobs| {
                wheel.rate(&task.site, state, jobs);
                wheel.spin(random)
            });
        }
        draft.decode(&rest[random.random_range(0..=fresh).min(rest.len())..])
    }
}

impl Solver for Ils {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        best.offer(&self.current, round);
        if self.current.moves.is_empty() {
            // Nothing can be dug, so the empty plan is the only one.
            return Flow::Optimal;
        }
        let trial = |index: usize| {
            let perturbed = self.perturb(task, &mut round.random(index));
            let neighbours = [Neighbours::Swap, Neighbours::Insert][index % 2];
            let descended = descend(task, perturbed.clone(), neighbours, self.settings.get(&REACH) as usize, round);
            (perturbed, trim(task, descended, round))
        };
        let trials: Vec<_> = (0..TRIALS).into_par_iter().map(trial).collect();
        let Some((kicked, found)) = trials.into_iter().min_by(|a, b| a.1.rank.order(&b.1.rank)) else {
            return Flow::Finished;
        };
        best.offer(&found, round);
        self.stalled = if found.rank < self.current.rank { 0 } else { self.stalled + 1 };
        let outcome = match found.rank.order(&self.current.rank) {
            Ordering::Less => Outcome::Better,
            Ordering::Equal => Outcome::Equal,
            Ordering::Greater if self.stalled >= self.settings.get(&PATIENCE) as u32 => Outcome::Forced,
            Ordering::Greater => Outcome::Refused,
        };
        let plans = Arc::new([self.current.clone(), kicked, found]);
        if outcome != Outcome::Refused {
            self.current = plans[2].clone();
        }
        self.stalled = if outcome == Outcome::Forced { 0 } else { self.stalled };
        self.kicks
            .note(round.index + 1, ([&self.current, &plans[1], &plans[2]].map(|plan| plan.cost(&task.site)), outcome));
        self.last = Some((plans, outcome));
        Flow::Continue
    }

    fn workings(&self, task: &Task) -> Option<Workings> {
        let (plans, outcome) = self.last.clone()?;
        Some(Workings::Kick(Kick { site: task.site.clone(), plans, outcome, kicks: self.kicks.clone() }))
    }
}
