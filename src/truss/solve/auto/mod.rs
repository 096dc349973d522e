//! The automatic designer. Explorers walk among topologies, rating each by a quick sizing with areas free to take
//! any value. Refiners turn the promising ones into catalogue sections, and keep reworking the lightest designs.

mod discrete;
mod explore;
mod merit;
mod minimise;
mod mutate;
mod refine;
mod relax;

use super::{Archive, Candidate, Solver};
use crate::search::{Flow, Random, Round};
use crate::truss::analysis::{Frame, Ground};
use explore::{Explorer, Pool};
use rayon::prelude::*;
use relax::Sketch;

/// Fixed, so that the result does not depend on the number of threads.
const EXPLORERS: usize = 4;
const REFINERS: usize = 4;
/// Multiplications for one task in one iteration: some tens of milliseconds.
const WORK: usize = 15_000_000;

#[derive(Default)]
pub struct Auto {
    explorers: [Explorer; EXPLORERS],
    pool: Pool,
}

/// What one task has to work with, and what it has found.
struct Shift<'a> {
    ground: &'a Ground,
    round: &'a Round<'a>,
    random: Random,
    work: usize,
    sketches: Vec<Sketch>,
    candidates: Vec<Candidate>,
}

impl Shift<'_> {
    fn goes_on(&self) -> bool {
        self.work < WORK && !self.round.interrupted()
    }

    /// Laying a frame out costs about as much as ten analyses.
    fn charge(&mut self, frame: &Frame) {
        self.work += (frame.analyses + 10) * frame.work();
    }
}

impl Solver for Auto {
    fn iterate(&mut self, ground: &Ground, round: &Round, archive: &mut Archive) -> Flow {
        let shift = |task| Shift {
            ground,
            round,
            random: round.random(task),
            work: 0,
            sketches: Vec::new(),
            candidates: Vec::new(),
        };
        let promising = self.pool.take_promising(REFINERS / 2 * if ground.moves.is_empty() { 3 } else { 1 });
        let (pool, known) = (&self.pool, &*archive);
        let exploring =
            self.explorers.par_iter_mut().enumerate().map(|(task, explorer)| explorer.walk(shift(task), pool));
        let refining = (0..REFINERS).into_par_iter().map(|task| {
            let own = promising.iter().skip(task / 2).step_by(REFINERS / 2).filter(|_| task % 2 == 0);
            // Early on, few sketches are worth the refiners' time.
            let work = if round.fraction() < 0.5 { WORK / 4 * 3 } else { 0 };
            refine::refine(Shift { work, ..shift(EXPLORERS + task) }, own, known)
        });
        let shifts: Vec<_> = exploring.chain(refining).with_max_len(1).collect();
        for shift in shifts {
            shift.sketches.into_iter().for_each(|sketch| self.pool.add(sketch));
            shift.candidates.into_iter().for_each(|candidate| archive.offer(candidate, round));
        }
        Flow::Continue
    }
}
