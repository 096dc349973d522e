//! A partial plan, reduced to what its future depends on.

use super::face::Face;
use super::{Cargo, NO_CUT, Site};
use crate::yard::{Direction, NOTHING_T, Score};

/// A job before it is timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub cut: u32,
    pub delivery: u32,
    pub machine: u16,
    pub direction: Direction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Dig(Choice),
    /// Give no more to a delivery that has a price for going short.
    Forgo(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Job {
    pub choice: Choice,
    pub tonnes: f64,
    pub start: i64,
    pub end: i64,
    /// Seconds of each, pauses not counted.
    pub relocation: i64,
    pub work: i64,
}

/// A machine's latest job. Jobs are listed by start, so these are the only ones that can still be under way.
#[derive(Clone, Copy, Debug)]
pub struct Post {
    /// [`NO_CUT`] before its first job.
    pub cut: u32,
    pub x: f64,
    pub row: i32,
    pub bench: u32,
    pub direction: Direction,
    pub end: i64,
    pub(super) queue: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Berth {
    /// How many of the queue's first deliveries are closed.
    head: u32,
    pub loading: Option<u32>,
    /// When the changeover to `loading` was done.
    pub ready: i64,
    pub last_end: i64,
}

/// Where a machine on a shared rail worked, and until when.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub machine: u16,
    pub x: f64,
    pub end: i64,
}

pub struct State {
    pub face: Face,
    pub posts: Vec<Post>,
    /// No job may start before this.
    pub now: i64,
    /// The score of all jobs so far, and of the deliveries that are closed.
    pub settled: Score,
    /// The tonnes dug that were owed: an overfill does not count.
    pub delivered_t: f64,
    /// The deliveries that are begun and not closed.
    pub cargoes: Vec<Cargo>,
    closed: Vec<bool>,
    /// By queue.
    pub(super) berths: Vec<Berth>,
    /// The stops recent enough to be in another machine's way.
    pub(super) trail: Vec<Stop>,
}

clone_in_place!(State: face, posts, now, settled, delivered_t, cargoes, closed, berths, trail);

impl Job {
    pub fn utility(&self, site: &Site) -> f64 {
        (self.relocation + self.work) as f64 / site.cut(self.choice.cut).tonnes
    }
}

impl State {
    pub fn new(site: &Site) -> Self {
        let post = |x| Post { cut: NO_CUT, x, row: 0, bench: 0, direction: Direction::Forward, end: 0, queue: 0 };
        let on_rails = (0..).zip(&site.machines).filter(|(_, machine)| machine.rail.is_some());
        let mut state = Self {
            face: Face::new(site),
            posts: site.machines.iter().map(|machine| post(machine.spec.at_m)).collect(),
            now: 0,
            settled: Score::default(),
            delivered_t: 0.0,
            cargoes: Vec::new(),
            closed: vec![false; site.orders.len()],
            berths: vec![Berth::default(); site.queues.len()],
            trail: on_rails.map(|(machine, each)| Stop { machine, x: each.spec.at_m, end: 0 }).collect(),
        };
        let full = (0..).zip(&site.orders).filter(|(_, order)| order.is_full_at_start());
        full.for_each(|(delivery, _)| state.close(site, delivery));
        state
    }

    pub fn is_closed(&self, delivery: u32) -> bool {
        self.closed[delivery as usize]
    }

    /// For a delivery that is not closed.
    #[inline]
    pub fn cargo<'a>(&'a self, site: &'a Site, delivery: u32) -> &'a Cargo {
        let begun = self.cargoes.iter().find(|cargo| cargo.delivery == delivery);
        begun.unwrap_or(&site.orders[delivery as usize].cargo)
    }

    /// The delivery of `queue` that a job of `machine` would serve.
    #[inline]
    pub fn serves(&self, site: &Site, machine: u16, queue: usize) -> Option<u32> {
        let reaches = &site.machines[machine as usize].reaches;
        // A destination loads one delivery at a time, so there it is enough that any machine reaches the ore.
        let by_any = site.queues[queue].destination.is_some();
        let waiting = &site.queues[queue].deliveries[self.berths[queue].head as usize..];
        waiting.iter().copied().find(|&delivery| {
            let mut stocks = site.orders[delivery as usize].stocks.iter();
            !self.is_closed(delivery) && stocks.any(|&s| (by_any || reaches[s as usize]) && self.face.has_stock(s))
        })
    }

    /// The delivery that each queue has open for `machine`.
    #[inline]
    pub fn open_deliveries(&self, site: &Site, machine: u16) -> impl Iterator<Item = u32> {
        (0..site.queues.len()).filter_map(move |queue| self.serves(site, machine, queue))
    }

    /// Visits every job that `machine` could do next for a delivery that it serves.
    #[inline]
    pub fn each_choice(&self, site: &Site, machine: u16, delivery: u32, mut visit: impl FnMut(Choice)) {
        let own = &site.machines[machine as usize];
        for &stock in site.orders[delivery as usize].stocks.iter().filter(|&&stock| own.reaches[stock as usize]) {
            for &direction in &own.directions {
                let cuts = site.stocks[stock as usize].cuts.clone();
                self.face.each_open(cuts, direction, |cut| visit(Choice { cut, delivery, machine, direction }));
            }
        }
    }

    /// Whether the rules let `choice` be the next job.
    pub fn allows(&self, site: &Site, choice: Choice) -> bool {
        let machine = &site.machines[choice.machine as usize];
        machine.reaches[site.cut(choice.cut).stock as usize]
            && machine.directions.contains(&choice.direction)
            && self.face.is_open(choice.cut, choice.direction)
            && site.takes(choice.delivery, choice.cut)
            && self.serves(site, choice.machine, site.orders[choice.delivery as usize].queue) == Some(choice.delivery)
    }

    /// Makes a move that is allowed, a job at its earliest start.
    #[inline]
    pub fn make(&mut self, site: &Site, next: Move) -> Option<Job> {
        match next {
            Move::Dig(choice) => {
                let job = self.time(site, choice);
                self.push(site, &job);
                Some(job)
            }
            Move::Forgo(delivery) => {
                debug_assert!(site.orders[delivery as usize].short_per_t.is_some() && !self.is_closed(delivery));
                self.close(site, delivery);
                None
            }
        }
    }

    /// Appends a job that [`Self::time`] has timed.
    pub fn push(&mut self, site: &Site, job: &Job) {
        let Choice { cut, delivery, machine, direction } = job.choice;
        debug_assert!(self.allows(site, job.choice), "{job:?}");
        let (place, order, own) = (site.cut(cut), &site.orders[delivery as usize], &site.machines[machine as usize]);
        self.now = job.start;
        self.face.dig(site, cut, job.tonnes);
        let (x, row, bench, end) = (place.x, place.row, place.bench, job.end);
        self.posts[machine as usize] = Post { cut, x, row, bench, direction, end, queue: order.queue as u32 };
        if own.rail.is_some() {
            let matters = |stop: &Stop| stop.end + site.longest_make_way_s > job.start;
            self.trail.retain(|stop| matters(stop) && (stop.machine, stop.x) != (machine, x));
            self.trail.push(Stop { machine, x, end });
        }
        if site.queues[order.queue].destination.is_some() {
            let ready = self.berth_ready(site, order.queue, delivery);
            let berth = &mut self.berths[order.queue];
            (berth.loading, berth.ready, berth.last_end) = (Some(delivery), ready, berth.last_end.max(end));
        }
        self.settled.makespan_s = self.settled.makespan_s.max(end);
        self.settled.utility += job.utility(site);
        self.settled.money += (job.relocation + job.work) as f64 * own.cost_per_s;

        let slot = self.cargoes.iter().position(|cargo| cargo.delivery == delivery).unwrap_or_else(|| {
            self.cargoes.push(order.cargo.clone());
            self.cargoes.len() - 1
        });
        self.delivered_t += job.tonnes.min(self.cargoes[slot].need);
        self.cargoes[slot].load(site, job);
        if self.cargoes[slot].need < NOTHING_T {
            self.close(site, delivery);
        }
    }

    /// The score of the plan if it ended here.
    pub fn score(&self, site: &Site) -> Score {
        let mut score = self.settled;
        let open = (0..site.orders.len() as u32).filter(|&delivery| !self.is_closed(delivery));
        open.for_each(|delivery| score.add(&self.cargo(site, delivery).settle(site)));
        score
    }

    /// The part of the score that no later job can undo.
    pub fn committed(&self) -> Score {
        let window = self.cargoes.iter().fold(self.settled.window, |sum, cargo| sum + cargo.window_miss);
        Score { window, ..self.settled }
    }

    fn close(&mut self, site: &Site, delivery: u32) {
        self.settled.add(&self.cargo(site, delivery).settle(site));
        self.cargoes.retain(|cargo| cargo.delivery != delivery);
        self.closed[delivery as usize] = true;
        let queue = site.orders[delivery as usize].queue;
        let head = &mut self.berths[queue].head;
        while site.queues[queue].deliveries.get(*head as usize).is_some_and(|&next| self.closed[next as usize]) {
            *head += 1;
        }
    }
}
