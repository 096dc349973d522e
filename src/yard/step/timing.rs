//! A job's tonnes, its relocation and its earliest start.

use super::{Choice, Job, NO_CUT, Site, State};
use crate::yard::Fill;
use crate::yard::clock::whole_seconds;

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
    Changeover,
    Capacity,
    Outage,
}

impl State {
    /// `choice` at its earliest start.
    #[inline]
    pub fn time(&self, site: &Site, choice: Choice) -> Job {
        self.time_from(site, choice, self.now, |_, _| {})
    }

    /// `choice` at its earliest start from `from` on. `note` hears of each wait, and until when it lasts.
    #[inline]
    pub fn time_from(&self, site: &Site, choice: Choice, from: i64, mut note: impl FnMut(Wait, i64)) -> Job {
        let (place, machine) = (site.cut(choice.cut), &site.machines[choice.machine as usize]);
        let order = &site.orders[choice.delivery as usize];
        let queue = &site.queues[order.queue];
        let (tonnes, rate) = (self.tonnes(site, choice), machine.spec.rate_tph.min(queue.max_tph));
        let (relocation, work) = (self.relocation(site, choice), whole_seconds(3600.0 * tonnes / rate));

        let mut start = machine.calendar.after(self.posts[choice.machine as usize].end, relocation);
        let mut wait = |start: &mut i64, until: i64, why: Wait| {
            if until > *start {
                *start = until;
                note(why, until);
            }
        };
        wait(&mut start, order.earliest_s, Wait::Arrival);
        wait(&mut start, place.available_s, Wait::Stacking);
        if queue.destination.is_some() {
            wait(&mut start, self.berth_ready(site, order.queue, choice.delivery), Wait::Changeover);
        }
        for (other, post) in (0..).zip(&self.posts) {
            if post.end > start && post.row == place.row {
                if [choice.cut, place.above, place.entry[choice.direction as usize]].contains(&post.cut) {
                    wait(&mut start, post.end, Wait::Cover(other));
                } else if (post.x - place.x).abs() < site.rules.safety_m {
                    wait(&mut start, post.end, Wait::Safety(other));
                }
            }
        }
        if machine.rail.is_some() {
            let (until, other) = self.rail_clear(site, choice.machine, place.x);
            wait(&mut start, until, Wait::Rail(other));
        }
        if queue.max_tph.is_finite() {
            let until = self.room_at_destination(site, order.queue, rate, start);
            wait(&mut start, until, Wait::Capacity);
        }
        wait(&mut start, from, Wait::Turn);
        let until = machine.calendar.clear_of_outages(start, relocation, work);
        wait(&mut start, until, Wait::Outage);
        Job { choice, tonnes, start, end: machine.calendar.after(start, work), relocation, work }
    }

    #[inline]
    pub fn tonnes(&self, site: &Site, choice: Choice) -> f64 {
        let tonnes = self.face.tonnes_left(site, choice.cut).min(site.rules.max_job_t.unwrap_or(f64::INFINITY));
        if site.rules.fill == Fill::Exact { tonnes.min(self.cargo(site, choice.delivery).need) } else { tonnes }
    }

    #[inline]
    pub fn relocation(&self, site: &Site, choice: Choice) -> i64 {
        let (from, to) = (&self.posts[choice.machine as usize], site.cut(choice.cut));
        let machine = &site.machines[choice.machine as usize].spec;
        let mut minutes = (to.x - from.x).abs() / machine.travel_m_per_min;
        if from.cut != NO_CUT {
            minutes += machine.bench_change_min * f64::from(to.bench.abs_diff(from.bench));
            minutes += if to.row != from.row { machine.row_change_min } else { 0.0 };
            minutes += if choice.direction != from.direction { machine.turn_min } else { 0.0 };
        }
        whole_seconds(60.0 * minutes)
    }

    /// When the destination of `queue` has changed over to `delivery`.
    pub fn berth_ready(&self, site: &Site, queue: usize, delivery: u32) -> i64 {
        let berth = &self.berths[queue];
        match berth.loading {
            Some(loading) if loading != delivery => berth.last_end + site.queues[queue].changeover_s,
            _ => berth.ready,
        }
    }

    /// When the others on its rail can have made way for `machine` at `x`, and which of them is last.
    fn rail_clear(&self, site: &Site, machine: u16, x: f64) -> (i64, u16) {
        let rail_of = |machine: u16| site.machines[machine as usize].rail;
        let clear = self.trail.iter().filter_map(|stop| {
            let (own, other) = (rail_of(machine)?, rail_of(stop.machine)?);
            let apart = f64::from(other.place - own.place);
            let overlap = (x - stop.x) * apart.signum() + apart.abs() * site.rules.safety_m;
            (own.leader == other.leader && apart != 0.0 && overlap > 0.0)
                .then(|| (stop.end + whole_seconds(60.0 * overlap / own.slowest_m_per_min), stop.machine))
        });
        clear.max().unwrap_or((0, machine))
    }

    /// The first time from `start` on when the destination can take `rate` more.
    fn room_at_destination(&self, site: &Site, queue: usize, rate: f64, mut start: i64) -> i64 {
        let most = site.queues[queue].max_tph;
        loop {
            let posts = self.posts.iter().zip(&site.machines);
            let (flow, first_end) = posts
                .filter(|(post, _)| post.end > start && post.queue as usize == queue)
                .fold((0.0, i64::MAX), |(flow, end), (post, machine)| {
                    (flow + machine.spec.rate_tph.min(most), end.min(post.end))
                });
            if rate + flow <= most {
                return start;
            }
            start = first_end;
        }
    }
}
