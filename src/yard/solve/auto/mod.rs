//! The automatic planner. `docs/planners.md` describes it.
//!
//! Narrow beams first tune the weights that guide them, wide beams then use those weights, and annealing
//! reworks the best plan to the end. On a tiny yard an exhaustive search runs too, to prove the optimum.

mod anneal;
mod beam;
mod exhaustive;
mod guide;
mod neighbour;
mod scales;
mod weights;

#[cfg(test)]
pub use exhaustive::exhaust;
pub use exhaustive::has_no_clean_plan;
pub use neighbour::change;

use super::construct::Draft;
use super::{Best, Schedule, Solver, Task, trim::trim};
use crate::search::{Flow, Random, Round, leading_place};
use anneal::Chain;
use rand::RngExt;
use rayon::prelude::*;
use scales::Scales;
use weights::Weights;

pub struct Auto {
    scales: Scales,
    /// The weights that have done best on narrow beams, with how they did; the best first.
    tuned: Vec<(Weights, crate::yard::Rank)>,
    /// Adjusted after every beam, towards whatever its plan missed.
    steered: Weights,
    chains: Vec<Chain>,
    /// Partial plans expanded in a second by one task. Only a budget in seconds reads it.
    pace: f64,
    proof_budget: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Tune,
    Widen,
    Anneal,
}

struct Beam {
    weights: Weights,
    schedule: Schedule,
    expanded: usize,
}

impl Auto {
    pub fn new(task: &Task) -> Self {
        let scales = Scales::new(task);
        Self {
            steered: Weights::new(task, &scales),
            scales,
            tuned: Vec::new(),
            chains: Vec::new(),
            pace: 0.0,
            proof_budget: 5_000,
        }
    }

    /// Under a budget in iterations the number is fixed, so that the result does not depend on the threads.
    fn tasks(round: &Round) -> usize {
        if round.seconds_left().is_some() { rayon::current_num_threads().max(2) } else { 4 }
    }

    /// When the tuning and the wide beams end, as shares of the budget. Annealing suits one machine and short plans.
    fn stage_ends(&self, task: &Task) -> (f64, f64) {
        if task.site.machines.len() == 1 {
            (0.1, 0.5)
        } else {
            (0.2, if self.scales.jobs > 1000.0 { 0.9 } else { 0.7 })
        }
    }

    /// How many partial plans one task may expand in this iteration.
    fn effort(&self, task: &Task, stage: Stage, round: &Round) -> f64 {
        let narrow = self.scales.jobs * (2.0 + round.index as f64).min(12.0);
        let Some(left) = round.seconds_left() else {
            return if stage == Stage::Tune { narrow } else { (150.0 * self.scales.jobs).min(40_000.0) };
        };
        let whole = left / (1.0 - round.fraction()).max(1e-6);
        let until_annealing = left - whole * (1.0 - self.stage_ends(task).1);
        match stage {
            Stage::Tune => narrow.min(self.pace * whole / 100.0),
            Stage::Widen => {
                // A long plan is better served by few wide beams, and a short one by many.
                let seconds = whole * 0.04 * (self.scales.jobs / 300.0).clamp(0.3, 4.0);
                self.pace * seconds.min(until_annealing + 0.02 * whole).min(6.0)
            }
            Stage::Anneal => self.pace * (whole / 100.0).clamp(0.005, 0.1),
        }
    }

    fn beam(&self, task: &Task, round: &Round, best: &Schedule, stage: Stage, index: usize) -> Option<Beam> {
        let mut random = round.random(index);
        let weights = self.pick_weights(stage, index, &mut random);
        let restarts = stage == Stage::Widen && random.random_bool(0.6);
        let kept = if restarts { (random.random::<f64>() * 0.9 * best.moves.len() as f64) as usize } else { 0 };
        let effort = self.effort(task, stage, round);
        let width = (effort / (self.scales.jobs - kept as f64).max(0.15 * self.scales.jobs)).min(self.scales.widest);
        let must_finish = round.index == 0 && index == 0;
        let search = beam::Search { task, scales: &self.scales, weights: &weights, width: (width as usize).max(1) };
        let (schedule, expanded) = search.run(&best.moves[..kept], || !must_finish && round.interrupted())?;
        Some(Beam { schedule: trim(task, schedule, round), weights, expanded })
    }

    fn pick_weights(&self, stage: Stage, index: usize, random: &mut Random) -> Weights {
        if self.tuned.is_empty() || stage == Stage::Tune && index == 0 && random.random_bool(0.6) {
            return self.steered.mutated(if index == 0 { 0.1 } else { 0.8 }, random);
        }
        // A single beam's result is mostly luck, so the mean of several good sets is a better guess than the best.
        let parents: Vec<_> = (0..3).map(|_| &self.tuned[leading_place(random, self.tuned.len(), 2)].0).collect();
        Weights::mean(&parents).mutated(if stage == Stage::Tune { 0.8 } else { 0.4 }, random)
    }

    fn run_beams(&mut self, task: &Task, round: &Round, best: &mut Best, stage: Stage) {
        let began = round.seconds();
        let beams: Vec<_> = (0..Self::tasks(round))
            .into_par_iter()
            .map(|index| self.beam(task, round, &best.schedule, stage, index))
            .collect();
        let most = beams.iter().flatten().map(|beam| beam.expanded).max().unwrap_or(0);
        self.pace = (most as f64 / (round.seconds() - began).max(1e-6)).max(0.7 * self.pace);
        for (index, beam) in beams.into_iter().enumerate().filter_map(|(index, beam)| Some((index, beam?))) {
            best.offer(&beam.schedule, round);
            if stage == Stage::Tune {
                if index == 0 {
                    self.steered.steer(&beam.schedule);
                }
                self.tuned.insert(
                    self.tuned.partition_point(|(_, rank)| *rank <= beam.schedule.rank),
                    (beam.weights, beam.schedule.rank),
                );
                self.tuned.truncate((2 + round.index as usize / 4).min(12));
            }
        }
    }

    fn run_chains(&mut self, task: &Task, round: &Round, best: &mut Best) {
        let (from, effort) = (self.stage_ends(task).1, self.effort(task, Stage::Anneal, round));
        let spent = ((round.fraction() - from) / (1.0 - from)).clamp(0.0, 1.0);
        self.chains.resize_with(Self::tasks(round), Chain::default);
        let walk = |(index, chain): (usize, &mut Chain)| {
            let stint = anneal::Stint {
                task,
                scales: &self.scales,
                round,
                best: &best.schedule,
                spent,
                steps: 25 * effort as usize,
            };
            chain.walk(&stint, &mut round.random(index))
        };
        let found: Vec<_> = self.chains.par_iter_mut().enumerate().filter_map(walk).collect();
        found.into_iter().for_each(|schedule| best.offer(&trim(task, schedule, round), round));
    }
}

impl Solver for Auto {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        let (tuning, widening) = self.stage_ends(task);
        match round.fraction() {
            spent if spent < tuning || round.index == 0 => self.run_beams(task, round, best, Stage::Tune),
            spent if spent < widening => self.run_beams(task, round, best, Stage::Widen),
            _ => self.run_chains(task, round, best),
        }
        if round.index == 0 && !task.earlier.is_empty() {
            let mut draft = Draft::new(task);
            task.earlier.iter().for_each(|&wish| draft.follow(wish));
            best.offer(&draft.schedule(), round);
            best.offer(&draft.decode(&[]), round);
        }
        if self.scales.jobs <= 16.0 && (round.index + 1).is_power_of_two() && self.proof_budget < 10_000_000 {
            let (found, is_proved) =
                exhaustive::exhaust(task, best.schedule.clone(), self.proof_budget, || round.interrupted());
            best.offer(&found, round);
            self.proof_budget *= 4;
            if is_proved {
                return Flow::Optimal;
            }
        }
        Flow::Continue
    }
}
