//! Simulated annealing on a list of acts: by the estimator, and at the last by the step itself.

use super::act::{Act, Call};
use super::change::change;
use super::decode::decode;
use super::estimate::{Estimator, Progress};
use super::horizon::Horizon;
use super::tally::{Energy, Tally};
use crate::search::{Random, Round};
use crate::yard::solve::Schedule;
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The share of changes that begin at a ship that is off grade.
const AT_A_MISS: f64 = 0.3;
/// The weights adapt after this many tries.
const BATCH: usize = 200;
/// In draws, about how far the estimate of a change can be out.
const DOUBT: f64 = 0.5;
/// Estimated changes that take as long as one decoded exactly.
const TRIES_PER_BATCH: usize = 20;
/// The most that the estimate's known error adds to the doubt. More decodes changes that are plainly worse.
const MOST_ERROR: f64 = 3.0;
/// While a plan misses a window or a due time, which the estimate sees badly, far more changes are decoded.
const DOUBT_AT_A_MISS: f64 = 10.0;

#[derive(Clone)]
pub struct Chain {
    pub acts: Vec<Act>,
    pub energy: Energy,
}

/// A list of acts with the plan that it makes.
#[derive(Clone)]
pub struct Decoded {
    pub acts: Vec<Act>,
    pub schedule: Schedule,
    /// What it misses, as its rank has that, and then its cost in draws.
    pub merit: ([f64; 4], f64),
    /// The estimator saw no miss.
    pub seems_clean: bool,
}

/// One iteration's worth of annealing.
pub struct Spell<'a> {
    pub horizon: &'a Horizon,
    pub round: &'a Round<'a>,
    /// In draws.
    pub temperature: f64,
    /// Under a budget in seconds, it ends then; and otherwise after so many batches.
    pub until_s: f64,
    pub batches: usize,
}

impl Spell<'_> {
    fn goes_on(&self, batch: usize) -> bool {
        let is_over = if self.round.seconds_left().is_some() {
            self.round.seconds() > self.until_s
        } else {
            batch >= self.batches
        };
        !is_over && !self.round.interrupted()
    }
}

/// A list as the estimator has made it whole.
struct Walker<'a> {
    estimator: Estimator<'a>,
    acts: Vec<Act>,
    calls: Vec<Call>,
    tally: Tally,
    trial: Vec<Act>,
}

impl<'a> Walker<'a> {
    fn new(horizon: &'a Horizon, acts: &[Act]) -> Self {
        let estimator = Estimator::new(horizon);
        let mut walker =
            Self { estimator, acts: Vec::new(), calls: Vec::new(), tally: Tally::default(), trial: Vec::new() };
        walker.estimator.estimate(acts);
        walker.accept();
        walker
    }

    /// Estimates a change, and gives its `level` if that is no higher than `threshold`.
    #[inline]
    fn try_a_change(&mut self, threshold: f64, level: impl Fn(&Tally) -> f64, random: &mut Random) -> Option<f64> {
        let horizon = self.estimator.horizon;
        let aim = self.tally.off_grade.choose(random).filter(|_| random.random_bool(AT_A_MISS)).map(|(ship, _)| *ship);
        self.trial.clone_from(&self.acts);
        change(horizon, &mut self.trial, aim, random)?;
        // Only despatch can take anything off later.
        let has_despatch = horizon.has_despatch;
        self.estimator
            .estimate_while(&self.trial, |now: &Progress| has_despatch || level(&now.tally) <= threshold)
            .then_some(())?;
        let (now, turn) = (&self.estimator.now, |call: &Call| (call.ship, call.berth));
        let is_allowed = || {
            now.calls.iter().map(turn).eq(self.calls.iter().map(turn))
                || horizon.queues(now.calls.iter().map(turn)).is_some()
        };
        Some(level(&now.tally)).filter(|level| *level <= threshold && is_allowed())
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.acts, &mut self.estimator.done);
        std::mem::swap(&mut self.calls, &mut self.estimator.now.calls);
        std::mem::swap(&mut self.tally, &mut self.estimator.now.tally);
    }
}

impl Chain {
    /// Gives the best list that it met.
    pub fn walk(&mut self, spell: &Spell, random: &mut Random) -> Option<Decoded> {
        let mut walker = Walker::new(spell.horizon, &self.acts);
        let mut best = (self.energy.strictly(&walker.tally), walker.acts.clone());
        for _ in (0..).take_while(|&batch| spell.goes_on(batch) && !self.acts.is_empty()) {
            self.energy.adapt(&walker.tally, walker.calls.iter().map(|call| call.ship));
            let mut level = self.energy.of(&walker.tally);
            for _ in (0..BATCH).take_while(|count| count % 16 > 0 || !spell.round.interrupted()) {
                let threshold = level - spell.temperature * random.random::<f64>().ln();
                let Some(found) = walker.try_a_change(threshold, |tally| self.energy.of(tally), random) else {
                    continue;
                };
                walker.accept();
                level = found;
                let merit = self.energy.strictly(&walker.tally);
                if merit < best.0 {
                    best.0 = merit;
                    best.1.clone_from(&walker.acts);
                }
            }
        }
        self.acts = walker.acts;
        Decoded::new(spell.horizon, &self.energy, &best.1)
    }

    /// The same, but each change that looks good is put to the step.
    pub fn polish(&mut self, spell: &Spell, random: &mut Random) -> Option<Decoded> {
        let (horizon, energy, mut walker) = (spell.horizon, &self.energy, Walker::new(spell.horizon, &self.acts));
        let mut best = Decoded::of(horizon, energy, &walker.acts, &walker.calls, &walker.tally)?;
        let mut merit = best.merit;
        for _ in (0..).take_while(|&tries| spell.goes_on(tries / TRIES_PER_BATCH) && !self.acts.is_empty()) {
            let allowance = -spell.temperature * random.random::<f64>().ln();
            let level = energy.strictly(&walker.tally);
            // The step could find that the change has closed the gap between the estimate and the truth.
            let gap = merit.1
                - energy.of_costs(walker.tally.money + walker.tally.extra, walker.tally.makespan_s, walker.tally.runs);
            let doubt = if merit.0[2..] == [0.0; 2] {
                (DOUBT + gap.clamp(0.0, MOST_ERROR)) * random.random::<f64>().powi(2)
            } else {
                DOUBT_AT_A_MISS * DOUBT
            };
            if walker.try_a_change(level + allowance + doubt, |tally| energy.strictly(tally), random).is_none() {
                continue;
            }
            let (acts, now) = (&walker.estimator.done, &walker.estimator.now);
            let found =
                (*acts != walker.acts).then(|| Decoded::of(horizon, energy, acts, &now.calls, &now.tally)).flatten();
            if let Some(found) = found.filter(|found| found.merit <= (merit.0, merit.1 + allowance)) {
                walker.accept();
                merit = found.merit;
                best = if found.merit < best.merit { found } else { best };
            }
        }
        self.acts = walker.acts;
        Some(best)
    }
}

impl Decoded {
    /// `None` if the yard forbids its line-up.
    pub fn new(horizon: &Horizon, energy: &Energy, acts: &[Act]) -> Option<Self> {
        let walker = Walker::new(horizon, acts);
        Self::of(horizon, energy, &walker.acts, &walker.calls, &walker.tally)
    }

    fn of(horizon: &Horizon, energy: &Energy, acts: &[Act], calls: &[Call], tally: &Tally) -> Option<Self> {
        let schedule = decode(horizon, acts, calls)?;
        let [short, average, window, late, .., runs] = schedule.rank.0;
        let costs = energy.of_costs(schedule.score.money + tally.extra, schedule.score.makespan_s, runs as i32);
        let seems_clean = tally.off_grade.is_empty() && tally.short_t == 0.0 && tally.late_s == 0;
        Some(Self { acts: acts.to_vec(), schedule, merit: ([short, average, window, late], costs), seems_clean })
    }
}
