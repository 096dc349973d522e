//! The estimator's own choices, where a list names no pile or no machine that will do.

use super::act::Act;
use super::estimate::{Estimator, off_grade};
use crate::yard::NOTHING_T;

/// The jobs' time that a train waits for a part-built pile before it takes new ground, which is scarce.
const WAIT_TO_SAVE_GROUND: f64 = 40.0;
/// Harms of a pile for a ship, where opening it counts 1: a job's time of waiting, and cutting its build short.
const PER_JOB_WAITED: f64 = 0.3;
const FOR_ENDING_A_BUILD: f64 = 4.0;
const ROOM_WORTH_FILLING: f64 = 0.1;

impl Estimator<'_> {
    /// With its own machine if that can do it, or else with the one that is free first.
    #[inline]
    pub(super) fn with_a_machine(&self, act: Act) -> Option<Act> {
        if self.horizon.is_workable(&act) { Some(act) } else { self.soonest(act).map(|(_, act)| act) }
    }

    /// With the machine that is free first, and when both that and the pile are.
    fn soonest(&self, act: Act) -> Option<(i64, Act)> {
        let free_s = |machine: u16| (self.now.timing.free_s(machine), machine);
        let (free_s, machine) = match act.is_tip() {
            true => self.horizon.piles[act.pile as usize].stackers.iter().copied().map(free_s).min(),
            false => self.horizon.diggers(act.pile, act.berth).map(free_s).min(),
        }?;
        Some((free_s.max(self.now.heaps.get(act.pile).free_s), Act { machine, ..act }))
    }

    /// Where the train is soonest done, and there on a build that is begun.
    pub(super) fn likely_tip(&self, act: &Act) -> Option<Act> {
        let (horizon, heaps) = (self.horizon, &self.now.heaps);
        let train = &horizon.site().trains[act.number() as usize];
        let piles = train.piles.iter().filter(|&&pile| heaps.room_t(horizon, pile) >= NOTHING_T);
        let options = piles.filter_map(|&pile| self.soonest(Act { pile, ..*act }));
        let wait_s = |(free_s, act): &(i64, Act)| {
            let new_ground_s =
                if heaps.get(act.pile).is_part_built() { 0.0 } else { WAIT_TO_SAVE_GROUND * horizon.sizes.job_s };
            (free_s - train.earliest_s).max(0) + new_ground_s as i64
        };
        options.min_by_key(wait_s).map(|(_, act)| act)
    }

    /// For a ship that lacks `need_t`: from the pile that does least harm to its grades, its time and the yard.
    pub(super) fn likely_draw(&mut self, act: &Act, need_t: f64) -> Option<Act> {
        let (horizon, width, sizes) = (self.horizon, self.scratch.len(), &self.horizon.sizes);
        let (order, mut best) = (&horizon.site().orders[act.number() as usize], None::<(f64, Act)>);
        for &pile in horizon.piles_for(act.owner) {
            let (heap, tonnes) = (self.now.heaps.get(pile), self.now.heaps.diggable_t(horizon, pile).min(need_t));
            let Some((free_s, act)) =
                (tonnes >= NOTHING_T).then(|| self.soonest(Act { pile, tonnes, ..*act })).flatten()
            else {
                continue;
            };
            self.scratch.copy_from_slice(&self.now.cargoes[usize::from(act.berth) * width..][..width]);
            self.now.heaps.sample(horizon, pile, tonnes, &mut self.scratch);
            let wait_s = (free_s - self.now.timing.berth_free_s(self.now.berthed[usize::from(act.berth)]?)).max(0);
            let harm = off_grade(horizon, &order.limits, &self.scratch)
                + PER_JOB_WAITED * wait_s as f64 / sizes.job_s
                + f64::from(!heap.is_begun)
                + FOR_ENDING_A_BUILD
                    * f64::from(self.now.heaps.room_t(horizon, pile) > ROOM_WORTH_FILLING * heap.left_t())
                + f64::from(tonnes < need_t);
            best = best.filter(|(other, _)| *other <= harm).or(Some((harm, act)));
        }
        best.map(|(_, act)| act)
    }
}
