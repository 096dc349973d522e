//! A partial plan, reduced to what its future depends on.

use super::face::Face;
use super::inflow::Inflow;
use super::shared::Shared;
use super::{Cargo, Choice, Job, Lineup, Move, Ore};
use crate::yard::site::{Handling, Place, Site};
use crate::yard::{Direction, NOTHING_T, Rank, Score};

/// A machine's latest job. Jobs are listed by start, so these are the only ones that can still be under way.
#[derive(Clone, Copy, Debug)]
pub struct LastJob {
    pub mode: Mode,
    /// `NO_CUT` unless it is digging.
    pub cut: u32,
    pub pile: u32,
    /// The pile of its latest digging job, or `NO_CUT`.
    pub last_dug: u32,
    pub x: f64,
    pub reach_m: f64,
    pub row: i32,
    pub bench: u32,
    pub direction: Direction,
    pub end: i64,
    pub delivery: u32,
    pub berth: u32,
    pub rate_tph: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Before its first job.
    Idle,
    Digging,
    Stacking,
}

impl LastJob {
    pub(super) fn at(x: f64) -> Self {
        let (mode, direction, none) = (Mode::Idle, Direction::Forward, u32::MAX);
        let [cut, pile, last_dug, delivery, berth] = [none; 5];
        Self {
            mode,
            cut,
            pile,
            last_dug,
            x,
            reach_m: 0.0,
            row: 0,
            bench: 0,
            direction,
            end: 0,
            delivery,
            berth,
            rate_tph: 0.0,
        }
    }
}

/// How far a berth has got with its deliveries.
#[derive(Clone, Copy, Default)]
pub(super) struct Queue {
    /// How many of its first deliveries are closed.
    pub head: u32,
    pub loading: Option<u32>,
    /// When the changeover to `loading` was done.
    pub ready: i64,
    /// When `loading` would sail if it got no more.
    pub leaves: i64,
}

/// Where a machine on a shared rail worked, and until when.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub machine: u16,
    pub x: f64,
    pub reach_m: f64,
    pub end: i64,
}

pub struct State {
    pub ore: Shared<Ore>,
    pub lineup: Shared<Lineup>,
    pub inflow: Shared<Inflow>,
    pub face: Face,
    /// By machine. Stackers have one only where piles are refilled.
    pub last_jobs: Vec<LastJob>,
    /// No job may start before this.
    pub now: i64,
    /// When the latest digging job starts.
    pub(super) dug_at: i64,
    /// The score of all jobs so far, handling aside, and of the deliveries and trains that are closed.
    pub(super) settled: Score,
    pub handling: Handling,
    /// The tonnes dug that were owed: an overfill does not count.
    pub delivered_t: f64,
    /// The deliveries that are begun and not closed.
    pub cargoes: Vec<Cargo>,
    closed: Vec<bool>,
    /// How many deliveries are closed.
    pub closings: u32,
    /// By berth.
    pub(super) queues: Vec<Queue>,
    /// The stops recent enough to be in another machine's way.
    pub(super) trail: Vec<Stop>,
}

clone_in_place!(State: ore, lineup, inflow, face, last_jobs, now, dug_at, settled, handling, delivered_t, cargoes, closed, closings, queues, trail);

impl State {
    pub fn new(site: &Site) -> Self {
        let ore = Ore::surveyed(site);
        Self::with_lineup(site, Lineup::listed(site, &ore).into(), ore.into())
    }

    /// Before any job.
    pub fn with_lineup(site: &Site, lineup: Shared<Lineup>, ore: Shared<Ore>) -> Self {
        let on_rails = site.fleet().filter(|(_, machine)| machine.rail.is_some());
        let working = site.machines.iter().chain(site.stackers.iter().filter(|_| site.is_refilled));
        let mut state = Self {
            lineup,
            inflow: Inflow::new(site).into(),
            face: Face::new(site, &ore),
            ore,
            last_jobs: working.map(|machine| LastJob::at(machine.spec.at_m)).collect(),
            now: 0,
            dug_at: -1,
            settled: Score::default(),
            handling: Handling::default(),
            delivered_t: 0.0,
            cargoes: Vec::new(),
            closed: vec![false; site.orders.len()],
            closings: 0,
            queues: vec![Queue::default(); site.berths.len()],
            trail: on_rails.map(|(machine, each)| Stop { machine, x: each.spec.at_m, reach_m: 0.0, end: 0 }).collect(),
        };
        state.close_the_full(site);
        state
    }

    /// With another line-up, which must give each delivery that is begun or closed its old place and tonnes.
    pub fn relined(&self, site: &Site, lineup: &Shared<Lineup>) -> Self {
        let mut state = self.clone();
        if !lineup.is_same_as(&self.lineup) {
            state.lineup = lineup.clone();
            state.queues.iter_mut().for_each(|queue| queue.head = 0);
            (0..site.berths.len()).for_each(|berth| state.pass_the_closed(berth));
            state.close_the_full(site);
        }
        state
    }

    fn close_the_full(&mut self, site: &Site) {
        for delivery in 0..site.orders.len() as u32 {
            if !self.is_closed(delivery) && self.lineup.cargo(delivery).need < NOTHING_T {
                self.close(site, delivery);
            }
        }
    }

    /// Whether a job has been made for it, or for one behind it in its queue.
    pub fn has_had_its_turn(&self, delivery: u32) -> bool {
        let loading = self.queues[self.lineup.berth_of(delivery)].loading;
        loading.is_some_and(|loading| self.lineup.turn_of(delivery) <= self.lineup.turn_of(loading))
    }

    pub fn is_closed(&self, delivery: u32) -> bool {
        self.closed[delivery as usize]
    }

    /// For a delivery that is not closed.
    #[inline]
    pub fn cargo(&self, delivery: u32) -> &Cargo {
        let begun = self.cargoes.iter().find(|cargo| cargo.delivery == delivery);
        begun.unwrap_or_else(|| self.lineup.cargo(delivery))
    }

    /// For a cut that is not gone.
    #[inline]
    pub fn tonnes_left(&self, cut: u32) -> f64 {
        self.face.remains(cut).unwrap_or_else(|| self.ore.tonnes(cut))
    }

    /// The delivery that `berth` loaded last, when it was ready for that one, and when that would sail.
    pub fn berth_use(&self, berth: usize) -> (Option<u32>, i64, i64) {
        let queue = &self.queues[berth];
        (queue.loading, queue.ready, queue.leaves)
    }

    /// Makes a move that is allowed, a job at its earliest start. It gives the job, if that digs.
    #[inline]
    pub fn make(&mut self, site: &Site, next: Move) -> Option<Job> {
        match next {
            Move::Dig(choice) => {
                let job = self.evaluate(site, choice);
                self.apply(site, &job);
                Some(job)
            }
            Move::Stack(placing) => {
                self.apply_tip(site, &self.evaluate_tip(site, placing));
                None
            }
            Move::Forgo(delivery) => {
                debug_assert!(site.may_be_passed(delivery) && !self.is_closed(delivery));
                self.close(site, delivery);
                None
            }
        }
    }

    /// Appends a job that [`Self::evaluate`] has given.
    pub fn apply(&mut self, site: &Site, job: &Job) {
        let Choice { cut, delivery, machine, direction, .. } = job.choice;
        debug_assert!(self.allows(site, job.choice), "{job:?}");
        let (place, berth) = (site.cut(cut), self.lineup.berth_of(delivery));
        while site.is_lined_up && self.head_of(berth) != delivery {
            self.close(site, self.head_of(berth));
        }
        (self.now, self.dug_at) = (job.start, job.start);
        self.face.dig(site, cut, self.tonnes_left(cut) - job.tonnes);
        let (Place { x, row, bench, pile, .. }, end, rate_tph) = (*place, job.end, job.rate_tph);
        let (mode, last_dug) = (Mode::Digging, pile);
        let last_job = LastJob {
            mode,
            cut,
            pile,
            last_dug,
            x,
            reach_m: 0.0,
            row,
            bench,
            direction,
            end,
            delivery,
            berth: berth as u32,
            rate_tph,
        };
        self.set_last_job(site, machine, last_job);
        if site.berths[berth].destination.is_some() {
            let ready = self.berth_ready(site, berth, delivery);
            let leaves = site.berths[berth].leaves(site.orders[delivery as usize].is_tidal, end);
            let queue = &mut self.queues[berth];
            (queue.loading, queue.ready, queue.leaves) = (Some(delivery), ready, queue.leaves.max(leaves));
        }
        self.settled.utility += job.utility;
        self.settled.money += job.running_cost;
        self.handling += job.handling;

        let slot = self.slot_of(delivery);
        self.delivered_t += job.tonnes.min(self.cargoes[slot].need);
        self.cargoes[slot].load(site, &self.ore, job);
        if self.cargoes[slot].need < NOTHING_T {
            self.close(site, delivery);
        }
    }

    #[inline]
    pub(super) fn set_last_job(&mut self, site: &Site, machine: u16, last_job: LastJob) {
        let LastJob { x, reach_m, end, .. } = last_job;
        self.last_jobs[machine as usize] = last_job;
        self.settled.makespan_s = self.settled.makespan_s.max(end);
        if site.machine(machine).rail.is_some() {
            let matters = |stop: &Stop| stop.end + site.longest_make_way_s > self.now;
            self.trail.retain(|stop| matters(stop) && (stop.machine, stop.x, stop.reach_m) != (machine, x, reach_m));
            self.trail.push(Stop { machine, x, reach_m, end });
        }
    }

    /// Where a delivery that is not closed is among the cargoes, to which it is added if need be.
    #[inline]
    pub(super) fn slot_of(&mut self, delivery: u32) -> usize {
        self.cargoes.iter().position(|cargo| cargo.delivery == delivery).unwrap_or_else(|| {
            self.cargoes.push(self.lineup.cargo(delivery).clone());
            self.cargoes.len() - 1
        })
    }

    /// The score of the plan if it ended here.
    pub fn score(&self, site: &Site) -> Score {
        let mut score = Score { money: self.settled.money + self.handling.cost(&site.rules), ..self.settled };
        let open = (0..site.orders.len() as u32).filter(|&delivery| !self.is_closed(delivery));
        open.for_each(|delivery| score.add(&self.cargo(delivery).settle(site)));
        self.inflow.unsettled(site, &mut score);
        score
    }

    /// That score with its rank, in which fewer runs break a tie.
    pub fn ranked(&self, site: &Site) -> (Score, Rank) {
        let score = self.score(site);
        (score, site.rank(&score).with_runs(self.handling.runs))
    }

    /// No way of going on can score less.
    pub fn least_score(&self, site: &Site) -> Score {
        let mut score = self.committed(site);
        for (delivery, order) in (0..).zip(&site.orders).filter(|(_, order)| order.despatch_per_h > 0.0) {
            if !self.is_closed(delivery) {
                let soonest = order.timeliness(self.cargo(delivery).tonnes, self.now.max(order.earliest_s), true);
                score.money += soonest.money.min(0.0);
            }
        }
        score
    }

    /// The score of what is done and closed. An open pile may yet be finished, so none is counted.
    pub fn committed(&self, site: &Site) -> Score {
        let window = self.cargoes.iter().fold(self.settled.window, |sum, cargo| sum + cargo.window_miss);
        let money = self.settled.money + Handling { open_piles: 0, ..self.handling }.cost(&site.rules);
        Score { window, money, ..self.settled }
    }

    fn close(&mut self, site: &Site, delivery: u32) {
        self.settled.add(&self.cargo(delivery).settle(site));
        self.cargoes.retain(|cargo| cargo.delivery != delivery);
        self.closed[delivery as usize] = true;
        self.closings += 1;
        self.pass_the_closed(self.lineup.berth_of(delivery));
    }

    fn head_of(&self, berth: usize) -> u32 {
        self.lineup.queues[berth][self.queues[berth].head as usize]
    }

    fn pass_the_closed(&mut self, berth: usize) {
        let head = &mut self.queues[berth].head;
        while self.lineup.queues[berth].get(*head as usize).is_some_and(|&next| self.closed[next as usize]) {
            *head += 1;
        }
    }
}
