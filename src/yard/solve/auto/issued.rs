//! The orders that a shift has been given, and a price for departing from them. The sooner, the dearer.

use crate::clock::hours_to_s;
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::{Lineup, Lookup, Move};

/// A change further off than this is free.
const WEEK_S: f64 = 7.0 * 86_400.0;
/// Of the next shift's price, that of a change just after it.
const AFTER_THE_SHIFT: f64 = 0.12;
/// Of the price of a new order, that of doubling the tonnes of an old one.
const FOR_OTHER_TONNES: f64 = 0.4;

/// Of the price of a new order, that of giving a delivery another berth, and of putting another one ahead of it.
const FOR_ANOTHER_BERTH: f64 = 2.0;
const FOR_ANOTHER_TURN: f64 = 1.0;
/// The same for sending a train to another pile.
const FOR_ANOTHER_PILE: f64 = 0.7;

/// One machine digs one pile for one delivery.
#[derive(Clone, Copy)]
pub struct IssuedDraw {
    pub pile: u32,
    pub machine: u16,
    pub tonnes: f64,
    pub start: i64,
}

/// A delivery's berth, the delivery that loads there just before it, and its start.
#[derive(Clone, Copy)]
pub struct Turn {
    pub berth: usize,
    pub after: Option<u32>,
    pub start: i64,
}

pub struct Issued {
    /// By delivery. It is empty where the line-up cannot change.
    turns: Vec<Option<Turn>>,
    /// By delivery, each with its price.
    orders: Vec<Vec<(IssuedDraw, f64)>>,
    /// By train, the piles that it was to go on, each with when.
    tips: Vec<Vec<(u32, i64)>>,
    /// In money, of one order given or withdrawn in the next shift.
    price: f64,
    from_s: i64,
    shift_s: i64,
}

impl Issued {
    pub fn new(task: &Task, price: f64) -> Self {
        let (from_s, shift_s) = (task.start.now, hours_to_s(task.site.yard.shifts.hours));
        let jobs = task.earlier_jobs();
        let starts = jobs.iter().map(|(choice, _, start)| (choice.delivery, *start));
        let turns = if task.site.has_turns_to_choose() { turns(task, &task.start.lineup, starts) } else { Vec::new() };
        let (lookup, mut tips) = (Lookup::new(&task.site), vec![Vec::new(); task.site.trains.len()]);
        for (placing, start) in task.later_tips().filter_map(|tip| Some((lookup.placing(tip)?, tip.start_s))) {
            tips[placing.train as usize].push((placing.pile, start));
        }
        let mut issued = Self { turns, tips, orders: vec![Vec::new(); task.site.orders.len()], price, from_s, shift_s };
        for (choice, tonnes, start) in jobs {
            let (delivery, pile, machine) = (choice.delivery, task.site.cut(choice.cut).pile, choice.machine);
            let (price, own) = (issued.price_at(start), &mut issued.orders[delivery as usize]);
            match own.iter_mut().find(|(order, _)| (order.pile, order.machine) == (pile, machine)) {
                Some((order, _)) => order.tonnes += tonnes,
                None => own.push((IssuedDraw { pile, machine, tonnes, start }, price)),
            }
        }
        issued
    }

    fn price_at(&self, time_s: i64) -> f64 {
        let ahead_s = time_s - self.from_s;
        self.price
            * if ahead_s < self.shift_s { 1.0 } else { AFTER_THE_SHIFT * (1.0 - ahead_s as f64 / WEEK_S).max(0.0) }
    }

    /// For all the orders that `delivery` now has. Other times alone cost nothing.
    #[inline]
    pub fn upheaval(&self, delivery: u32, orders: impl Iterator<Item = IssuedDraw> + Clone) -> f64 {
        let (old, is_same) = (&self.orders[delivery as usize], |a: &IssuedDraw, b: &IssuedDraw| {
            (a.pile, a.machine) == (b.pile, b.machine)
        });
        let new = orders.clone().filter(|order| !old.iter().any(|(own, _)| is_same(own, order)));
        let of_old = old.iter().filter(|(_, price)| *price > 0.0).map(|(own, price)| {
            match orders.clone().filter(|order| is_same(own, order)).map(|order| order.tonnes).reduce(|a, b| a + b) {
                Some(tonnes) => price * FOR_OTHER_TONNES * ((tonnes - own.tonnes).abs() / own.tonnes).min(1.0),
                None => *price,
            }
        });
        new.map(|order| self.price_at(order.start)).chain(of_old).sum()
    }

    /// For the place that `delivery` now has in the line-up.
    #[inline]
    pub fn reshuffle(&self, delivery: u32, new: Turn) -> f64 {
        let Some(old) = self.turns.get(delivery as usize).copied().flatten() else { return 0.0 };
        let share = if old.berth != new.berth {
            FOR_ANOTHER_BERTH
        } else {
            FOR_ANOTHER_TURN * f64::from(old.after != new.after)
        };
        share * self.price_at(old.start.min(new.start))
    }

    /// For putting `train` on `pile`.
    #[inline]
    pub fn rerouting(&self, train: u32, pile: u32) -> f64 {
        let old = &self.tips[train as usize];
        let first = old.first().filter(|_| old.iter().all(|(own, _)| *own != pile));
        first.map_or(0.0, |(_, start)| FOR_ANOTHER_PILE * self.price_at(*start))
    }

    /// With its upheaval ranked as money.
    pub fn judged(&self, task: &Task, schedule: &Schedule) -> Schedule {
        let (mut state, mut orders) = (task.start_of(schedule), vec![Vec::<IssuedDraw>::new(); self.orders.len()]);
        let jobs = Vec::from_iter(schedule.moves.iter().filter_map(|&next| state.make(&task.site, next)));
        let turns = turns(task, &schedule.lineup, jobs.iter().map(|job| (job.choice.delivery, job.start)));
        for job in jobs {
            let (delivery, pile, machine) =
                (job.choice.delivery, task.site.cut(job.choice.cut).pile, job.choice.machine);
            let own = &mut orders[delivery as usize];
            match own.iter_mut().find(|order| (order.pile, order.machine) == (pile, machine)) {
                Some(order) => order.tonnes += job.tonnes,
                None => own.push(IssuedDraw { pile, machine, tonnes: job.tonnes, start: job.start }),
            }
        }
        let of_turns = (0..).zip(turns).filter_map(|(delivery, turn)| Some(self.reshuffle(delivery, turn?)));
        let of_tips = schedule.moves.iter().map(|next| match next {
            Move::Stack(placing) => self.rerouting(placing.train, placing.pile),
            _ => 0.0,
        });
        let upheaval = (0..)
            .zip(&orders)
            .map(|(delivery, own)| self.upheaval(delivery, own.iter().copied()))
            .chain(of_turns.chain(of_tips))
            .sum();
        let rank = task.site.rank(&schedule.score).with_runs(state.handling.runs).dearer_by(upheaval);
        Schedule { rank, ..schedule.clone() }
    }
}

/// By delivery, for those that have any of these jobs, which are given as their deliveries and starts.
fn turns(task: &Task, lineup: &Lineup, jobs: impl Iterator<Item = (u32, i64)>) -> Vec<Option<Turn>> {
    let mut starts = vec![None; task.site.orders.len()];
    jobs.for_each(|(delivery, start)| _ = starts[delivery as usize].get_or_insert(start));
    let mut turns = vec![None; starts.len()];
    for (berth, queue) in lineup.queues.iter().enumerate() {
        let mut after = task.start.berth_use(berth).0;
        for &delivery in queue {
            turns[delivery as usize] =
                starts[delivery as usize].map(|start| Turn { berth, after: after.replace(delivery), start });
        }
    }
    turns
}
