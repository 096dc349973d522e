//! Simulated annealing on a list of draws.

use super::change::change;
use super::decode::decode;
use super::draw::{Draw, Ground};
use super::estimate::Estimator;
use super::tally::{Energy, Miss, Tally};
use crate::search::{Random, Round};
use crate::yard::solve::{Schedule, Task};
use rand::RngExt;

/// A longer list is worked on a stretch at a time, so that a change costs the same in a plan of any length.
const HORIZON: usize = 100;
/// In draws, the most heat that such a list is given.
const WARM: f64 = 0.3;
/// The share of changes that begin at a delivery that misses. Among many, it would seldom get its turn.
const AT_A_MISS: f64 = 0.3;
/// Batches of mending by the estimate and by the step, and the tries in each. Mending holds up the chain, so it is short.
const MENDING_BATCHES: usize = 100;
const MENDING_TRIES: usize = 100;
const EXACT_MENDING_BATCHES: usize = 10;
/// An estimate that is out by more than this share of a draw's cost has later plans checked by the step.
const MISJUDGED_BY: f64 = 0.1;

#[derive(Clone)]
pub struct Chain {
    pub draws: Vec<Draw>,
    pub energy: Energy,
}

/// A list of draws with the plan that it makes.
#[derive(Clone)]
pub struct Decoded {
    pub draws: Vec<Draw>,
    pub schedule: Schedule,
    /// [`Energy::strictly`].
    pub merit: f64,
    /// The estimate was so far out that only the step can be trusted with this yard.
    pub was_misjudged: bool,
    misses_more_than_guessed: bool,
}

/// One iteration's worth of annealing.
pub struct Spell<'a> {
    pub task: &'a Task,
    pub ground: Ground<'a>,
    pub round: &'a Round<'a>,
    /// At its start and at its end, in draws.
    pub temperatures: (f64, f64),
    pub tries_per_draw: usize,
    /// Under a budget in seconds, it ends then at the latest.
    pub until_s: f64,
    /// Each change that looks good is put to the step.
    pub is_exact: bool,
    /// The same, if the list is short enough to afford it.
    pub is_to_verify: bool,
}

/// How one stretch is walked.
#[derive(Clone, Copy)]
struct Pace {
    /// The weights adapt between batches.
    batches: usize,
    /// In each batch. `None` is four for each draw.
    tries: Option<usize>,
    temperatures: (f64, f64),
    is_exact: bool,
    /// It changes only what misses, and stops when nothing does.
    is_mending: bool,
}

impl Chain {
    /// Gives the best list that it met.
    pub fn walk(&mut self, spell: &Spell, random: &mut Random) -> Decoded {
        self.sort_by_start(spell.ground);
        let site = spell.ground.site;
        // Every berth may have a delivery that straddles each end of a stretch, and those keep their tonnes.
        let at_once = site.berths.len() * self.draws.len() / site.orders.len();
        let horizon = HORIZON.max(at_once * 5 / 2);
        let (batches, temperatures) = (spell.tries_per_draw.div_ceil(4), spell.temperatures);
        let pace = Pace { batches, tries: None, temperatures, is_exact: spell.is_exact, is_mending: false };
        if spell.is_exact || self.draws.len() <= horizon * 3 / 2 {
            let pace = Pace { is_exact: spell.is_exact || spell.is_to_verify, ..pace };
            let best = self.walk_stretch(spell, 0..self.draws.len(), pace, random);
            return Decoded::new(spell.task, spell.ground, &self.energy, best);
        }
        // A long list gets few sweeps, too few to undo what great heat does.
        let temperatures = (temperatures.0.min(WARM), temperatures.1.min(WARM));
        let pace = Pace { batches: batches / 2, temperatures, ..pace };
        // A change moves the later draws along their piles, so the stretches are taken from first to last.
        let (mut from, mut length) = (0, random.random_range(horizon / 2..=horizon));
        while from < self.draws.len() && !spell.round.interrupted() {
            let stretch = from..(from + length).min(self.draws.len());
            let after = self.draws.len() - stretch.end;
            let best = self.walk_stretch(spell, stretch, pace, random);
            let (end, step) = (self.draws.len() - after, best.len() * 2 / 3);
            self.draws.splice(from..end, best);
            (from, length) = (if after == 0 { usize::MAX } else { from + step.max(1) }, horizon);
        }
        self.mend(spell, random)
    }

    /// What the stretches have left to miss needs ore from another part of the list, so this works on all of it.
    fn mend(&mut self, spell: &Spell, random: &mut Random) -> Decoded {
        let mut stern = Self { draws: std::mem::take(&mut self.draws), energy: self.energy.stern() };
        let cold = spell.temperatures.1.min(WARM);
        let pace = Pace {
            batches: MENDING_BATCHES,
            tries: Some(MENDING_TRIES),
            temperatures: (cold, cold),
            is_exact: false,
            is_mending: true,
        };
        stern.draws = stern.walk_stretch(spell, 0..stern.draws.len(), pace, random);
        let mut found = Decoded::new(spell.task, spell.ground, &self.energy, stern.draws.clone());
        if found.misses_more_than_guessed {
            let pace = Pace { batches: EXACT_MENDING_BATCHES, is_exact: true, ..pace };
            stern.draws = stern.walk_stretch(spell, 0..stern.draws.len(), pace, random);
            found = Decoded::new(spell.task, spell.ground, &self.energy, stern.draws.clone());
        }
        self.draws = stern.draws;
        found
    }

    /// Neighbours in the list are then neighbours in time, which the changes count on.
    fn sort_by_start(&mut self, ground: Ground) {
        let mut estimator = Estimator::new(ground, &[], &[]);
        estimator.estimate(&self.draws, &mut Tally::default());
        let (site, mut keyed) = (ground.site, Vec::new());
        let mut latest = [site.berths.len(), site.machines.len(), site.piles.len()].map(|count| vec![0; count]);
        for (draw, dig) in self.draws.iter().zip(&estimator.digs) {
            let places = [draw.berth(), draw.machine as usize, draw.pile as usize];
            let start = latest.iter().zip(places).map(|(latest, at)| latest[at]).fold(dig.start, i64::max);
            latest.iter_mut().zip(places).for_each(|(latest, at)| latest[at] = start);
            keyed.push((start, *draw));
        }
        keyed.sort_by_key(|(start, _)| *start);
        self.draws = keyed.into_iter().map(|(_, draw)| draw).collect();
    }

    /// Leaves the stretch where the walk ended, and gives the best that it was.
    fn walk_stretch(
        &mut self,
        spell: &Spell,
        stretch: std::ops::Range<usize>,
        pace: Pace,
        random: &mut Random,
    ) -> Vec<Draw> {
        let mut estimator = Estimator::new(spell.ground, &self.draws[..stretch.start], &self.draws[stretch.end..]);
        let is_timed = stretch.len() == self.draws.len() && !pace.is_mending && spell.round.seconds_left().is_some();
        let (mut current, mut trial) = (self.draws[stretch.clone()].to_vec(), Vec::new());
        let (mut guessed, mut tally) = (Tally::default(), Tally::default());
        let mut deliveries: Vec<_> = current.iter().map(|draw| draw.delivery).collect();
        deliveries.sort_unstable();
        deliveries.dedup();
        let exactly = |draws: &[Draw], estimator: &Estimator, &Tally { upheaval, overtaken, .. }: &Tally| {
            pace.is_exact.then(|| Tally {
                upheaval,
                overtaken,
                ..decode(spell.task, spell.ground, draws, &estimator.digs).1
            })
        };
        estimator.estimate(&current, &mut guessed);
        let mut exact = exactly(&current, &estimator, &guessed);
        let mut best = (self.energy.strictly(exact.as_ref().unwrap_or(&guessed)), current.clone());
        let (batches, (hot, cold)) = (pace.batches, pace.temperatures);
        let curable = |tally: &Tally, misses: &mut Vec<Miss>| {
            misses.clear();
            misses.extend(tally.misses.iter().filter(|miss| !spell.ground.scales.is_hopeless[miss.0 as usize]));
        };
        let mut misses = Vec::new();
        curable(exact.as_ref().unwrap_or(&guessed), &mut misses);
        'walk: for batch in 0..batches {
            let temperature = hot * (cold / hot).powf(batch as f64 / batches as f64);
            self.energy.adapt(exact.as_ref().unwrap_or(&guessed), deliveries.iter().copied());
            let mut level = self.energy.of(exact.as_ref().unwrap_or(&guessed));
            let mut guessed_level = self.energy.of(&guessed);
            for count in 0..pace.tries.unwrap_or(4 * current.len()) {
                let is_over = || spell.round.interrupted() || is_timed && spell.round.seconds() > spell.until_s;
                if count % 32 == 0 && is_over() || pace.is_mending && misses.is_empty() {
                    break 'walk;
                }
                let aims = if pace.is_mending || !misses.is_empty() && random.random_bool(AT_A_MISS) {
                    &misses[..]
                } else {
                    &[]
                };
                trial.clone_from(&current);
                if change(&estimator, &mut trial, aims, random).is_none() {
                    continue;
                }
                let allowance = -temperature * random.random::<f64>().ln();
                // The step could find that the change has closed the gap between the estimate and the truth.
                let threshold = allowance + if pace.is_exact { level.max(guessed_level) } else { level };
                estimator.weigh(&trial, &mut tally);
                if !spell.ground.has_despatch && self.energy.of(&tally) > threshold {
                    continue;
                }
                estimator.time(&trial, &mut tally);
                let trial_level = self.energy.of(&tally);
                if trial_level > threshold {
                    continue;
                }
                let found = exactly(&trial, &estimator, &tally);
                let true_level = found.as_ref().map_or(trial_level, |found| self.energy.of(found));
                if true_level <= level + allowance {
                    std::mem::swap(&mut current, &mut trial);
                    std::mem::swap(&mut guessed, &mut tally);
                    (exact, level, guessed_level) = (found, true_level, trial_level);
                    curable(exact.as_ref().unwrap_or(&guessed), &mut misses);
                    let merit = self.energy.strictly(exact.as_ref().unwrap_or(&guessed));
                    if merit < best.0 {
                        best.0 = merit;
                        best.1.clone_from(&current);
                    }
                }
            }
        }
        self.draws.splice(stretch, current);
        best.1
    }
}

impl Decoded {
    pub fn new(task: &Task, ground: Ground, energy: &Energy, draws: Vec<Draw>) -> Self {
        let (mut estimator, mut guessed) = (Estimator::new(ground, &[], &[]), Tally::default());
        estimator.estimate(&draws, &mut guessed);
        let (mut schedule, mut tally) = decode(task, ground, &draws, &estimator.digs);
        (schedule.rank, tally.upheaval) = (schedule.rank.dearer_by(guessed.upheaval), guessed.upheaval);
        tally.overtaken = guessed.overtaken;
        let merit = energy.strictly(&tally);
        Self {
            draws,
            schedule,
            merit,
            was_misjudged: (merit - energy.strictly(&guessed)).abs() > MISJUDGED_BY,
            misses_more_than_guessed: tally.misses.len() > guessed.misses.len(),
        }
    }
}
