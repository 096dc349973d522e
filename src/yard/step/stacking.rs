//! The step for a stacking job: whether it is allowed, when it can start, and what it leaves on the ground.

use super::evaluate::Wait;
use super::state::{LastJob, Mode};
use super::{Placing, State, Tip};
use crate::clock::whole_seconds;
use crate::yard::NOTHING_T;
use crate::yard::site::{Changes, NO_CUT, Site};

impl State {
    /// Whether a pile that is refilled has a build that has not been dug.
    pub fn is_open(&self, pile: u32) -> bool {
        !self.inflow.heap(pile).is_surveyed && !self.face.is_begun(pile)
    }

    /// What a pile can take now: the rest of its open build, or a whole new one once it is empty.
    pub fn room_t(&self, site: &Site, pile: u32) -> f64 {
        match site.piles[pile as usize].build {
            Some(build) if self.is_open(pile) => build.capacity_t - self.inflow.heap(pile).tonnes,
            Some(build) if self.face.is_empty(pile) => build.capacity_t,
            _ => 0.0,
        }
    }

    /// Whether the rules let `placing` be the next job.
    pub fn allows_tip(&self, site: &Site, Placing { train, pile, machine }: Placing) -> bool {
        site.trains[train as usize].suits(pile)
            && site.machine(machine).stacks_in(site.piles[pile as usize].stock)
            && self.inflow.aboard_t(site, train).min(self.room_t(site, pile)) >= NOTHING_T
    }

    /// `placing` at its earliest start.
    pub fn evaluate_tip(&self, site: &Site, placing: Placing) -> Tip {
        self.evaluate_tip_from(site, placing, self.now, |_, _| {})
    }

    /// The same from `from` on. `note` hears of each wait, and until when it lasts.
    pub fn evaluate_tip_from(&self, site: &Site, placing: Placing, from: i64, mut note: impl FnMut(Wait, i64)) -> Tip {
        let (train, pile) = (&site.trains[placing.train as usize], &site.piles[placing.pile as usize]);
        let (machine, own) = (site.machine(placing.machine), &self.last_jobs[placing.machine as usize]);
        let (siding, row) = (&site.sidings[train.dumper], site.stocks[pile.stock as usize].row);
        let tonnes = self.inflow.aboard_t(site, placing.train).min(self.room_t(site, placing.pile));
        let relocation = machine.relocation_s(Changes {
            metres: (pile.x - own.x).abs(),
            rows: u32::from(own.mode != Mode::Idle && own.row != row),
            modes: u32::from(own.mode == Mode::Digging),
            ..Changes::default()
        });
        let work = whole_seconds(3600.0 * tonnes / siding.rate_tph(machine));

        let mut start = machine.calendar.after(own.end, relocation);
        let mut wait = |start: &mut i64, until: i64, why: Wait| {
            if until > *start {
                *start = until;
                note(why, until);
            }
        };
        wait(&mut start, train.earliest_s, Wait::Arrival);
        if let Some((last, end)) = self.inflow.dumping(train.dumper).last {
            wait(&mut start, end + if last == placing.train { 0 } else { siding.changeover_s }, Wait::Changeover);
        }
        for (other, last_job) in (0..).zip(&self.last_jobs).filter(|(_, last_job)| last_job.mode != Mode::Idle) {
            let gap = ((last_job.x - pile.x).abs() - last_job.reach_m - pile.reach_m).max(0.0);
            if last_job.pile == placing.pile {
                wait(&mut start, last_job.end, Wait::Cover(other));
            } else if last_job.row == row && gap < site.rules.safety_m {
                wait(&mut start, last_job.end, Wait::Safety(other));
            } else if machine.belt.is_some() && site.machine(other).belt == machine.belt {
                wait(&mut start, last_job.end, Wait::Belt(other));
            }
        }
        if machine.rail.is_some() {
            let (until, other) = self.rail_clear(site, placing.machine, pile.x, pile.reach_m);
            wait(&mut start, until, Wait::Rail(other));
        }
        // In a tie a plan is read stacking first, which would change the order of the jobs.
        wait(&mut start, from.max(self.dug_at + 1), Wait::Turn);
        let end = loop {
            let until = machine.calendar.clear_of_outages(start, relocation, work);
            wait(&mut start, until, Wait::Outage);
            let end = machine.calendar.after(start, work);
            match siding.outages.outage_in(start, end) {
                Some(until) => wait(&mut start, until, Wait::BerthOutage),
                None => break end,
            }
        };
        Tip { placing, tonnes, start, end, relocation, work }
    }

    /// Appends a job that [`Self::evaluate_tip`] has given.
    pub fn apply_tip(&mut self, site: &Site, tip: &Tip) {
        let Placing { train, pile, machine } = tip.placing;
        debug_assert!(self.allows_tip(site, tip.placing), "{tip:?}");
        let ground = &site.piles[pile as usize];
        let Some(build) = &ground.build else { return };
        if !self.is_open(pile) {
            self.begin_build(site, pile);
        }
        let inflow = self.inflow.to_mut();
        inflow.unload(site, train, tip.tonnes, tip.end, &mut self.settled);
        let heap = &mut inflow.heaps[pile as usize];
        heap.trains.push((tip.tonnes, train));
        heap.tonnes += tip.tonnes;
        self.ore.to_mut().lay(site, (pile, build), heap.parcels(site), tip.end);
        self.face.lay(site, &self.ore, pile, heap.tonnes > build.min_t - NOTHING_T);

        let (x, reach_m, row) = (ground.x, ground.reach_m, site.stocks[ground.stock as usize].row);
        let (end, last_dug) = (tip.end, self.last_jobs[machine as usize].last_dug);
        self.now = tip.start;
        self.set_last_job(
            site,
            machine,
            LastJob { mode: Mode::Stacking, pile, last_dug, reach_m, row, end, ..LastJob::at(x) },
        );
        self.settled.money += (tip.relocation + tip.work) as f64 * site.machine(machine).cost_per_s;
    }

    /// The places of the old build's cuts will hold other ore, so nothing may go on knowing those cuts by them.
    fn begin_build(&mut self, site: &Site, pile: u32) {
        let (heap, cuts) = (&mut self.inflow.to_mut().heaps[pile as usize], &site.piles[pile as usize].cuts);
        *heap = heap.next();
        self.last_jobs
            .iter_mut()
            .filter(|last_job| cuts.contains(&last_job.cut))
            .for_each(|last_job| last_job.cut = NO_CUT);
        for delivery in 0..site.orders.len() as u32 {
            if !self.is_closed(delivery) && self.cargo(delivery).knows(cuts) {
                let slot = self.slot_of(delivery);
                self.cargoes[slot].forget(self.ore.to_mut(), cuts);
            }
        }
    }
}
