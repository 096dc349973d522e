//! The automatic designer. Explorers walk among topologies, rating each by a quick sizing with areas free to take
//! any value. Refiners turn the promising ones into catalogue sections, and keep reworking the lightest designs.

mod explore;
mod merit;
mod minimise;
mod mutate;
mod refine;
mod relax;
mod seed;
mod splice;

use super::{Archive, Candidate, Solver};
use crate::search::{Flow, Random, Round};
use crate::truss::analysis::{Frame, Ground};
use explore::{Explorer, Pool};
use rayon::prelude::*;
use relax::Sketch;

/// Fixed, so that the result does not depend on the number of threads.
const EXPLORERS: usize = 4;
const REFINERS: usize = 4;
/// In groups.
const MOST_TO_THIN_OUT: usize = 100;
/// Multiplications for one task in one iteration, on a small truss: some tens of milliseconds.
const WORK: usize = 15_000_000;

pub struct Auto {
    explorers: [Explorer; EXPLORERS],
    pool: Pool,
    /// Multiplications for one task in one iteration.
    allowance: usize,
    /// By task, how far it has overspent. It sits iterations out until that is made up.
    debts: [usize; EXPLORERS + REFINERS],
}

/// Whether topologies are best built up from a few bars, since thinning the ground structure out would be too slow or
/// would break the rules of detailing.
fn builds_up(ground: &Ground) -> bool {
    ground.limits_topology() || ground.groups.len() > MOST_TO_THIN_OUT
}

impl Auto {
    pub fn new(ground: &Ground) -> Self {
        let allowance = (500 * Frame::new(ground, &vec![true; ground.groups.len()]).work()).clamp(WORK, 8 * WORK);
        let allowance = if builds_up(ground) { 2 * WORK } else { allowance };
        Self { explorers: Default::default(), pool: Pool::default(), allowance, debts: Default::default() }
    }
}

/// What one task has to work with, and what it has found.
struct Shift<'a> {
    ground: &'a Ground,
    round: &'a Round<'a>,
    random: Random,
    work: usize,
    allowance: usize,
    sketches: Vec<Sketch>,
    candidates: Vec<Candidate>,
}

impl Shift<'_> {
    fn goes_on(&self) -> bool {
        self.work < self.allowance && !self.round.interrupted()
    }

    /// Moves that need no analysis must end the shift too.
    fn charge_for_a_move(&mut self) {
        self.work += 3000 + 30 * self.ground.links.len();
    }

    /// Laying a frame out costs about as much as ten analyses.
    fn charge(&mut self, frame: &Frame) {
        self.work += (frame.analyses + 10) * frame.work();
    }
}

impl Solver for Auto {
    fn iterate(&mut self, ground: &Ground, round: &Round, archive: &mut Archive) -> Flow {
        // Early on, few sketches are worth the refiners' time. Once the topologies are known, only sizing gains.
        let is_explored = ground.moves.is_empty() && self.pool.is_saturated();
        let allowance = |task: usize| {
            let is_slack = if task < EXPLORERS { is_explored } else { round.fraction() < 0.6 && !is_explored };
            if is_slack { self.allowance / 4 } else { self.allowance }
        };
        let shift = |task: usize| {
            let (random, work, allowance) = (round.random(task), self.debts[task], allowance(task));
            Shift { ground, round, random, work, allowance, sketches: Vec::new(), candidates: Vec::new() }
        };
        // Every other refiner begins with new sketches.
        let share = |task: usize| {
            if task.is_multiple_of(2) && shift(task).goes_on() {
                1 + 2 * usize::from(ground.moves.is_empty())
            } else {
                0
            }
        };
        let promising: Vec<_> =
            (EXPLORERS..EXPLORERS + REFINERS).map(|task| self.pool.take_promising(share(task))).collect();
        let (pool, known) = (&self.pool, &*archive);
        let refining =
            promising.par_iter().enumerate().map(|(task, own)| refine::refine(shift(EXPLORERS + task), own, known));
        let exploring =
            self.explorers.par_iter_mut().enumerate().map(|(task, explorer)| explorer.walk(shift(task), pool));
        let shifts: Vec<_> = exploring.chain(refining).with_max_len(1).collect();
        for (shift, debt) in shifts.into_iter().zip(&mut self.debts) {
            *debt = shift.work.saturating_sub(shift.allowance);
            shift.sketches.into_iter().for_each(|sketch| self.pool.add(sketch));
            shift.candidates.into_iter().for_each(|candidate| archive.offer(candidate, round));
        }
        Flow::Continue
    }
}
