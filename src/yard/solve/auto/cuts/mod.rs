//! The level of cuts: windows, lots and the last seconds.
//!
//! Narrow beams first tune the weights that guide them, wide beams then use those weights, and annealing reworks the
//! best plan to the end.

mod anneal;
mod beam;
mod guide;
mod neighbour;
mod scarcity;
mod sieve;
mod weights;

pub use neighbour::change;

use super::scales::Scales;
use super::tasks;
use crate::search::{Random, Round, leading_place};
use crate::yard::solve::{Schedule, Task, trim::trim};
use crate::yard::{Rank, Score};
use anneal::Chain;
use rand::RngExt;
use rayon::prelude::*;
use scarcity::Scarcity;
use weights::Weights;

/// The jobs of the plans on which the shares of time below were tuned. Longer plans get longer beams and less
/// annealing, in proportion.
const USUAL_JOBS: f64 = 300.0;
/// The share of beams that may leave a priced delivery short. They waste their time where that never pays.
const MAY_GO_SHORT: f64 = 0.25;
/// The share of wide beams that keep the front of the best plan. They are quicker, and cannot mend that part.
const FROM_THE_BEST: f64 = 0.6;
/// How often the first narrow beam keeps near the weights that the misses have steered, in place of the tuned ones.
const NEAR_THE_STEERED: f64 = 0.6;
/// When tuning and the wide beams end, as shares of the budget: while windows are missed, for one machine, for a fleet.
const ENDS_FOR_WINDOWS: (f64, f64) = (0.1, 0.92);
const ENDS_ALONE: (f64, f64) = (0.1, 0.5);
const END_OF_TUNING: f64 = 0.2;
/// A fleet's share for annealing at the usual number of jobs, and its range. Long plans gain more from beams.
const ANNEALING: f64 = 0.6;
const LEAST_ANNEALING: f64 = 0.1;
const MOST_ANNEALING: f64 = 0.3;
/// Widths of a tuning beam, and of a wide one when no clock runs. Narrow ones try more weights, and judge them worse.
const WIDEST_TO_TUNE: f64 = 12.0;
const COUNTED_WIDTH: f64 = 150.0;
const MOST_COUNTED_STATES: f64 = 40_000.0;
/// A wide beam's share of the budget, how the plan's length scales it, and how far it may run into the annealing's.
const BEAM_SHARE: f64 = 0.04;
const SHORTEST_BEAM: f64 = 0.3;
const LONGEST_BEAM: f64 = 4.0;
const OVERRUN: f64 = 0.02;
const MOST_BEAM_S: f64 = 6.0;
/// An epoch of annealing, in seconds. Longer ones waste less, and show progress less often.
const SHORTEST_EPOCH_S: f64 = 0.005;
const LONGEST_EPOCH_S: f64 = 0.1;
/// A beam's state costs as much as so many steps of annealing.
const STEPS_PER_STATE: usize = 25;
/// Sizes of mutation. Tuning explores; a wide beam is too dear to spend on a wild guess.
const MUTATION_FOR_WINDOWS: f64 = 0.3;
const MUTATION_OF_THE_STEERED: f64 = 0.1;
const MUTATION_TO_TUNE: f64 = 0.8;
const MUTATION_TO_WIDEN: f64 = 0.4;
/// How much of the best plan a beam keeps. Keeping more widens the beam for the rest, and can mend less.
const LEAST_TO_REDO: f64 = 0.15;
const MOST_KEPT: f64 = 0.9;
const KEEPS_FROM: f64 = 0.2;
const KEPT_PER_SPENT: std::ops::Range<f64> = 0.6..1.25;
/// One slow round lowers the estimate of speed only to this share, since it may have been a busy machine.
const PACE_MEMORY: f64 = 0.7;
/// The pull on grades eases after a beam on grade and tightens twice as fast after one off it, so a third miss.
const EASING: f64 = 0.4;
const TIGHTENING: f64 = 0.8;
const MOST_EASE: f64 = 8.0;
/// Sets of weights kept as parents. More averages out luck, and follows gains more slowly.
const MOST_PARENTS: usize = 12;

pub struct Cuts {
    best: Option<Schedule>,
    /// The weights that have done best on narrow beams, with how they did; the best first.
    tuned: Vec<(Weights, Rank)>,
    /// Adjusted after every beam, towards whatever its plan missed.
    steered: Weights,
    /// For wide beams while the windows are the first part of the score that is missed.
    for_windows: Weights,
    /// A wide beam meets the grades with less pull than the narrow ones needed. This much less, by trial.
    ease: f64,
    scarcity: Scarcity,
    chains: Vec<Chain>,
    /// Partial plans expanded in a second by one task. Only a budget in seconds reads it.
    pace: f64,
    /// Its latest iteration, and the share of the budget at which its unbroken turn began.
    latest: u64,
    began: f64,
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
    /// How the weights did. It is from before the trim, which can hide any miss by leaving a delivery short at a price.
    lesson: Rank,
    untrimmed: Schedule,
    expanded: usize,
}

/// What one iteration works with.
struct Work<'a> {
    task: &'a Task,
    scales: &'a Scales,
    round: &'a Round<'a>,
}

impl Cuts {
    pub fn new(task: &Task, scales: &Scales) -> Self {
        Self {
            best: None,
            steered: Weights::new(task, scales),
            for_windows: Weights::for_windows(task, scales),
            tuned: Vec::new(),
            ease: 0.0,
            scarcity: Scarcity::new(task, scales),
            chains: Vec::new(),
            pace: 0.0,
            latest: 0,
            began: 0.0,
        }
    }

    pub fn best(&self) -> Option<&Schedule> {
        self.best.as_ref()
    }

    /// Takes a plan to improve on, if it beats its own.
    pub fn adopt(&mut self, schedule: &Schedule) {
        if schedule.rank < self.best.as_ref().map_or(Rank::WORST, |best| best.rank) {
            self.best = Some(schedule.clone());
        }
    }

    /// For a change of line-up. Its weights still hold, and its plans do not.
    pub fn forget_its_plans(&mut self) {
        (self.best, self.chains) = (None, Vec::new());
    }

    /// If it `must_finish`, its first iteration leaves a plan even when it is interrupted.
    pub fn iterate(&mut self, task: &Task, scales: &Scales, round: &Round, must_finish: bool) {
        let work = Work { task, scales, round };
        if round.index != self.latest + 1 && round.index > 0 {
            self.began = round.fraction();
        }
        self.latest = round.index;
        let (tuning, widening) = self.stage_ends(&work);
        match self.spent(round) {
            spent if spent < tuning || self.tuned.is_empty() => self.run_beams(&work, Stage::Tune, must_finish),
            spent if spent < widening => self.run_beams(&work, Stage::Widen, false),
            _ => self.run_chains(&work),
        }
    }

    /// The share of its own time that is over. If the level of runs has had a turn alone, its stages begin again after that.
    fn spent(&self, round: &Round) -> f64 {
        (round.fraction() - self.began) / (1.0 - self.began).max(1e-9)
    }

    /// When the tuning and the wide beams end, as shares of the budget. Annealing suits one machine and short plans.
    fn stage_ends(&self, work: &Work) -> (f64, f64) {
        let &Work { task, scales, .. } = work;
        if self.misses_windows_first(work) {
            return ENDS_FOR_WINDOWS;
        }
        let annealing = (ANNEALING * USUAL_JOBS / scales.jobs).clamp(LEAST_ANNEALING, MOST_ANNEALING);
        if task.site.machines.len() == 1 { ENDS_ALONE } else { (END_OF_TUNING, 1.0 - annealing) }
    }

    fn misses_windows_first(&self, &Work { scales, .. }: &Work) -> bool {
        let is_so = |best: &Schedule| best.rank.0[1] == 0.0 && best.rank.0[2] > 0.0;
        self.best.as_ref().is_some_and(is_so) && !scales.is_hopeless.contains(&true)
    }

    /// How many partial plans one task may expand in this iteration.
    fn effort(&self, work: &Work, stage: Stage) -> f64 {
        let &Work { scales, round, .. } = work;
        if self.tuned.is_empty() {
            return 0.0;
        }
        let narrow = scales.jobs * (2.0 + round.index as f64).min(WIDEST_TO_TUNE);
        let Some(left) = round.seconds_left() else {
            return if stage == Stage::Tune { narrow } else { (COUNTED_WIDTH * scales.jobs).min(MOST_COUNTED_STATES) };
        };
        let whole = left / (1.0 - self.spent(round)).max(1e-6);
        let until_annealing = left - whole * (1.0 - self.stage_ends(work).1);
        match stage {
            Stage::Tune => narrow.min(self.pace * whole / 100.0),
            Stage::Widen => {
                // A long plan is better served by few wide beams, and a short one by many.
                let seconds = whole * BEAM_SHARE * (scales.jobs / USUAL_JOBS).clamp(SHORTEST_BEAM, LONGEST_BEAM);
                self.pace * seconds.min(until_annealing + OVERRUN * whole).min(MOST_BEAM_S)
            }
            Stage::Anneal => self.pace * (whole / 100.0).clamp(SHORTEST_EPOCH_S, LONGEST_EPOCH_S),
        }
    }

    fn beam(&self, work: &Work, stage: Stage, index: usize, must_finish: bool) -> Option<Beam> {
        let (&Work { task, scales, round }, mut random) = (work, work.round.random(index));
        let mut weights = match stage == Stage::Widen && self.misses_windows_first(work) {
            true => self.for_windows.mutated(MUTATION_FOR_WINDOWS, &mut random),
            false => self.pick_weights(stage, index, &mut random),
        };
        // Giving up is an easy way to be clean, which would teach the tuning nothing. So few beams may.
        weights.may_forgo = index > 0
            && task.site.orders.iter().any(|order| order.short_per_t.is_some())
            && random.random_bool(MAY_GO_SHORT);
        let best = self.best.as_ref().map_or(&[][..], |best| &best.moves);
        let kept = (self.share_to_keep(work, stage, &mut random) * best.len() as f64) as usize;
        let width = (self.effort(work, stage) / (scales.jobs - kept as f64).max(LEAST_TO_REDO * scales.jobs))
            .min(scales.widest);
        let search = beam::Search::new(task, scales, &weights.with(&self.scarcity), (width as usize).max(1));
        // On a long plan some delivery always goes wrong, and it is cheaper to go back a little than to begin again.
        let is_patient = index == 0 && self.best.as_ref().is_none_or(|best| !best.rank.is_clean()) && search.width == 1;
        let (schedule, expanded) = match is_patient {
            true => search.run_patiently(&best[..kept], || round.interrupted(), must_finish && self.best.is_none())?,
            false => search.run(&best[..kept], || round.interrupted())?,
        };
        Some(Beam {
            lesson: avoidable(work, &schedule),
            schedule: trim(task, schedule.clone(), round),
            untrimmed: schedule,
            weights,
            expanded,
        })
    }

    /// Of the best plan, for a beam to go on from.
    fn share_to_keep(&self, work: &Work, stage: Stage, random: &mut Random) -> f64 {
        match stage {
            // Misses add up along the plan, so it is settled from the front, with ever wider beams for what is left.
            Stage::Widen if self.misses_windows_first(work) => {
                (self.spent(work.round) - KEEPS_FROM).max(0.0) * random.random_range(KEPT_PER_SPENT)
            }
            Stage::Widen if random.random_bool(FROM_THE_BEST) => MOST_KEPT * random.random::<f64>(),
            _ => 0.0,
        }
    }

    fn pick_weights(&self, stage: Stage, index: usize, random: &mut Random) -> Weights {
        if self.tuned.is_empty() || stage == Stage::Tune && index == 0 && random.random_bool(NEAR_THE_STEERED) {
            return self.steered.mutated(if index == 0 { MUTATION_OF_THE_STEERED } else { MUTATION_TO_TUNE }, random);
        }
        // A single beam's result is mostly luck, so the mean of several good sets is a better guess than the best.
        let parents: Vec<_> = (0..3).map(|_| &self.tuned[leading_place(random, self.tuned.len(), 2)].0).collect();
        match stage {
            Stage::Tune => Weights::mean(&parents).mutated(MUTATION_TO_TUNE, random),
            _ => Weights::mean(&parents).mutated(MUTATION_TO_WIDEN, random).eased(self.ease),
        }
    }

    fn run_beams(&mut self, work: &Work, stage: Stage, must_finish: bool) {
        let round = work.round;
        let began = round.seconds();
        let beams: Vec<_> =
            (0..tasks(round)).into_par_iter().map(|index| self.beam(work, stage, index, must_finish)).collect();
        let most = beams.iter().flatten().map(|beam| beam.expanded).max().unwrap_or(0);
        self.pace = (most as f64 / (round.seconds() - began).max(1e-6)).max(PACE_MEMORY * self.pace);
        for (index, beam) in beams.into_iter().enumerate().filter_map(|(index, beam)| Some((index, beam?))) {
            if beam.weights.is_for_windows && beam.schedule.score.average > 0.0 {
                self.for_windows.steer(beam.schedule.rank, false);
            }
            self.adopt(&beam.schedule);
            let was_starved = !beam.weights.may_forgo
                && !beam.weights.is_for_windows
                && self.scarcity.learn(work.task, work.scales, &beam.untrimmed);
            if stage == Stage::Widen && !beam.weights.may_forgo {
                let is_on_grade = beam.lesson.0[1..3] == [0.0; 2];
                self.ease = (self.ease + if is_on_grade { EASING } else { -TIGHTENING }).clamp(0.0, MOST_EASE);
            } else if stage == Stage::Tune && !beam.weights.may_forgo {
                let rank = beam.lesson;
                if index == 0 {
                    self.steered.steer(rank, was_starved);
                }
                self.tuned.insert(self.tuned.partition_point(|(_, other)| *other <= rank), (beam.weights, rank));
                self.tuned.truncate((2 + round.index as usize / 4).min(MOST_PARENTS));
            }
        }
    }

    fn run_chains(&mut self, work: &Work) {
        let (&Work { task, scales, round }, Some(best)) = (work, &self.best) else { return };
        let (from, effort) = (self.stage_ends(work).1, self.effort(work, Stage::Anneal));
        let spent = ((self.spent(round) - from) / (1.0 - from)).clamp(0.0, 1.0);
        self.chains.resize_with(tasks(round), Chain::default);
        let walk = |(index, chain): (usize, &mut Chain)| {
            let epoch = anneal::Epoch { task, scales, round, best, spent, steps: STEPS_PER_STATE * effort as usize };
            chain.walk(&epoch, &mut round.random(index))
        };
        let found: Vec<_> = self.chains.par_iter_mut().enumerate().filter_map(walk).collect();
        found.into_iter().for_each(|schedule| self.adopt(&trim(task, schedule, round)));
    }
}

/// The rank of a plan without the misses of grade that no plan could avoid, which would drown all the rest.
fn avoidable(&Work { task, scales, .. }: &Work, schedule: &Schedule) -> Rank {
    if !scales.is_hopeless.contains(&true) {
        return schedule.rank;
    }
    let (site, mut state, mut score) =
        (&task.site, task.start.clone(), Score { average: 0.0, window: 0.0, ..schedule.score });
    for &next in &schedule.moves {
        let before = state.committed(site);
        if state.make(site, next).is_some_and(|job| !scales.is_hopeless[job.choice.delivery as usize]) {
            let after = state.committed(site);
            score.average += after.average - before.average;
            score.window += after.window - before.window;
        }
    }
    site.rank(&score)
}
