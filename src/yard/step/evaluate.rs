//! Evaluates a choice: its tonnes, its relocation, its earliest start and its costs.

use super::{Choice, Job, Mode, State};
use crate::clock::whole_seconds;
use crate::yard::site::{Changes, Handling, NO_CUT, Site};
use crate::yard::{Fill, LONGEST_WAIT_IN_A_RUN_S, NOTHING_T, NOTHING_TPH};

/// What a machine waits for. A number is another machine's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// The job listed before its own.
    Turn,
    Stacking,
    Arrival,
    Cover(u16),
    Safety(u16),
    Rail(u16),
    Belt(u16),
    Changeover,
    Capacity,
    Outage,
    BerthOutage,
}

impl State {
    /// `choice` at its earliest start.
    #[inline]
    pub fn evaluate(&self, site: &Site, choice: Choice) -> Job {
        self.evaluate_from(site, choice, self.now, |_, _| {})
    }

    /// `choice` at its earliest start from `from` on. `note` hears of each wait, and until when it lasts.
    #[inline]
    pub fn evaluate_from(&self, site: &Site, choice: Choice, from: i64, mut note: impl FnMut(Wait, i64)) -> Job {
        let (place, machine) = (site.cut(choice.cut), &site.machines[choice.machine as usize]);
        let at = self.lineup.berth_of(choice.delivery);
        let (berth, tonnes) = (&site.berths[at], self.tonnes(site, choice));
        let (least, usual) = machine.rates(berth.max_tph);
        let rate = choice.feed_tph.max(least).min(usual);
        let (relocation, work) = (self.relocation(site, choice), whole_seconds(3600.0 * tonnes / rate));

        let arrival = machine.calendar.after(self.last_jobs[choice.machine as usize].end, relocation);
        let mut start = arrival;
        let mut wait = |start: &mut i64, until: i64, why: Wait| {
            if until > *start {
                *start = until;
                note(why, until);
            }
        };
        wait(&mut start, site.ready_s(choice.delivery, at), Wait::Arrival);
        wait(&mut start, self.ore.available_s(choice.cut), Wait::Stacking);
        if berth.destination.is_some() {
            wait(&mut start, self.berth_ready(site, at, choice.delivery), Wait::Changeover);
        }
        for (other, last_job) in (0..).zip(&self.last_jobs) {
            if last_job.end > start && last_job.row == place.row {
                let covers = [choice.cut, place.above, place.entry[choice.direction as usize]];
                if last_job.cut != NO_CUT && covers.contains(&last_job.cut) {
                    wait(&mut start, last_job.end, Wait::Cover(other));
                } else if ((last_job.x - place.x).abs() - last_job.reach_m).max(0.0) < site.rules.safety_m {
                    wait(&mut start, last_job.end, Wait::Safety(other));
                }
            }
        }
        if machine.belt.is_some() {
            for (other, last_job) in
                (0..).zip(&self.last_jobs).filter(|(_, last_job)| last_job.delivery != choice.delivery)
            {
                if site.machine(other).belt == machine.belt {
                    wait(&mut start, last_job.end, Wait::Belt(other));
                }
            }
        }
        if machine.rail.is_some() {
            let (until, other) = self.rail_clear(site, choice.machine, place.x, 0.0);
            wait(&mut start, until, Wait::Rail(other));
        }
        if berth.max_tph.is_finite() {
            let until = self.room_at_destination(site, at, rate, start);
            wait(&mut start, until, Wait::Capacity);
        }
        wait(&mut start, from, Wait::Turn);
        let end = loop {
            let until = machine.calendar.clear_of_outages(start, relocation, work);
            wait(&mut start, until, Wait::Outage);
            let end = machine.calendar.after(start, work);
            match berth.outages.as_ref().and_then(|outages| outages.outage_in(start, end)) {
                Some(until) => wait(&mut start, until, Wait::BerthOutage),
                None => break end,
            }
        };
        let busy = (relocation + work) as f64;
        Job {
            choice,
            tonnes,
            rate_tph: rate,
            start,
            end,
            relocation,
            work,
            utility: busy / self.ore.tonnes(choice.cut),
            running_cost: busy * machine.cost_per_s + tonnes * site.piles[place.pile as usize].cost_per_t,
            handling: self.handling_of(site, choice, tonnes, rate, start - arrival),
        }
    }

    /// For a job that begins `wait_s` after its machine could be there.
    #[inline]
    fn handling_of(&self, site: &Site, choice: Choice, tonnes: f64, rate: f64, wait_s: i64) -> Handling {
        let (last_job, place) = (&self.last_jobs[choice.machine as usize], site.cut(choice.cut));
        let is_next =
            last_job.cut != NO_CUT && [choice.cut, place.entry[choice.direction as usize]].contains(&last_job.cut);
        let goes_on = is_next
            && (last_job.direction, last_job.delivery, last_job.rate_tph) == (choice.direction, choice.delivery, rate)
            && wait_s <= LONGEST_WAIT_IN_A_RUN_S;
        let changes_pile = last_job.last_dug != NO_CUT && last_job.last_dug != place.pile;
        Handling {
            runs: i32::from(!goes_on),
            pile_changes: i32::from(changes_pile),
            open_piles: self.face.opens(place.pile, self.tonnes_left(choice.cut) - tonnes < NOTHING_T),
        }
    }

    #[inline]
    pub fn tonnes(&self, site: &Site, choice: Choice) -> f64 {
        let tonnes = self.tonnes_left(choice.cut).min(site.rules.max_job_t.unwrap_or(f64::INFINITY));
        if site.rules.fill == Fill::Exact { tonnes.min(self.cargo(choice.delivery).need) } else { tonnes }
    }

    #[inline]
    pub fn relocation(&self, site: &Site, choice: Choice) -> i64 {
        let (from, to) = (&self.last_jobs[choice.machine as usize], site.cut(choice.cut));
        let mut changes = Changes { metres: (to.x - from.x).abs(), ..Changes::default() };
        if from.mode == Mode::Stacking {
            (changes.rows, changes.modes) = (u32::from(to.row != from.row), 1);
        } else if from.mode == Mode::Digging {
            changes.benches = to.bench.abs_diff(from.bench);
            changes.rows = u32::from(to.row != from.row);
            changes.turns = u32::from(choice.direction != from.direction);
            changes.routes = u32::from(self.lineup.berth_of(choice.delivery) != from.berth as usize);
        }
        site.machines[choice.machine as usize].relocation_s(changes)
    }

    /// When `berth` has changed over to `delivery`.
    pub fn berth_ready(&self, site: &Site, berth: usize, delivery: u32) -> i64 {
        let queue = &self.queues[berth];
        match queue.loading {
            Some(loading) if loading != delivery => queue.leaves + site.berths[berth].changeover_s,
            _ => queue.ready,
        }
    }

    /// When the others on its rail can have made way for `machine` within `reach_m` of `x`, and which of them is last.
    pub(super) fn rail_clear(&self, site: &Site, machine: u16, x: f64, reach_m: f64) -> (i64, u16) {
        let rail_of = |machine: u16| site.machine(machine).rail;
        let clear = self.trail.iter().filter_map(|stop| {
            let (own, other) = (rail_of(machine)?, rail_of(stop.machine)?);
            let apart = f64::from(other.place - own.place);
            let overlap = (x - stop.x) * apart.signum() + apart.abs() * site.rules.safety_m + (reach_m + stop.reach_m);
            (own.leader == other.leader && apart != 0.0 && overlap > 0.0)
                .then(|| (stop.end + whole_seconds(60.0 * overlap / own.slowest_m_per_min), stop.machine))
        });
        clear.max().unwrap_or((0, machine))
    }

    /// The first time from `start` on when the destination can take `rate` more.
    fn room_at_destination(&self, site: &Site, berth: usize, rate: f64, mut start: i64) -> i64 {
        loop {
            let feeding =
                self.last_jobs.iter().filter(|last_job| last_job.end > start && last_job.berth as usize == berth);
            let (flow, first_end) = feeding
                .fold((0.0, i64::MAX), |(flow, end), last_job| (flow + last_job.rate_tph, end.min(last_job.end)));
            if rate + flow <= site.berths[berth].max_tph + NOTHING_TPH {
                return start;
            }
            start = first_end;
        }
    }
}
