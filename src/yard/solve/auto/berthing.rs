//! The level of the line-up: each delivery's berth and turn, by annealing on estimated times.
//!
//! Here a berth loads at one rate and has no need of the others, so a change is weighed in well under a microsecond.
//! The level of runs starts from its line-up, and moves deliveries again when it knows the ore and the machines.

use super::scales::Scales;
use super::tasks;
use crate::search::{Random, Round};
use crate::yard::solve::Task;
use crate::yard::step::is_admissible;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use rayon::prelude::*;

/// In the money that hangs on one delivery's time at its berth.
const HOT: f64 = 0.5;
const COLD: f64 = 0.002;
/// The heat of a short cycle in which one late delivery is put on time, and the share of it for which that one is held.
const WARM: f64 = 0.03;
const HELD: f64 = 0.6;
/// The share of a cycle, at its end, that takes only gains. It undoes the overtaking that gains nothing.
const QUENCH: f64 = 0.1;
/// In the same money, for loading straight after a delivery that is listed later. It only breaks ties.
const FOR_OVERTAKING: f64 = 1e-5;
/// Lateness without a price outranks all money. It weighs this many times the usual price.
const FOR_A_STRICT_DUE_TIME: f64 = 100.0;
/// In the longest cycle, the tries for each delivery and each place that it could take.
const TRIES_PER_PLACE: usize = 150;
/// It stops after so many of the longest cycles without a gain.
const PATIENCE: usize = 8;
/// The price of a squared wait, with due times and without. It spreads waiting evenly, but must not outbid a real price.
const FAIRNESS_WITH_DUE_TIMES: f64 = 1e-3;
const FAIRNESS: f64 = 0.5;
/// Half of all changes of turn stay within so many places, where they are likelier to be taken.
const NEAR_TURNS: usize = 3;
/// The chance that two deliveries exchange turns, which delays fewer others than moving one does.
const EXCHANGES: f64 = 0.4;
/// A change that costs this many temperatures is refused without drawing a number.
const NEVER_TAKEN: f64 = 20.0;
/// The least gain worth reporting, as a share of one overtaking. Each report costs a whole plan.
const LEAST_GAIN: f64 = 0.1;
/// The first cycle's tries for each delivery, and how each cycle grows. Short ones give a line-up early.
const FIRST_TRIES: usize = 300;
const CYCLE_GROWTH: usize = 3;

pub type Queues = Vec<Vec<u32>>;

pub struct Berthing {
    timetable: Timetable,
    walks: Vec<Walk>,
    best: Walk,
    /// In this cycle, the tries that each walk has had, and is to have.
    done: usize,
    length: usize,
    /// How many of the longest cycles have passed since the last gain.
    idle_cycles: usize,
    /// How many short cycles, this one included, are to favour a delivery before the next long one.
    favours: usize,
    /// The line-up alone has decided the money of a plan, so it is worth all the time.
    pub is_all_that_counts: bool,
}

/// Estimates a queue's times and cost.
pub struct Timetable {
    /// By delivery and berth, the seconds that loading takes. `None` where it is not to go.
    work_s: Vec<Option<i64>>,
    berths: usize,
    /// The money that hangs on one delivery's time at its berth, and the seconds of that time.
    unit: f64,
    stay_s: f64,
    /// For the square of the time at which a berth is done, so that the berths end together.
    per_square_s: f64,
    wasted_s: i64,
    /// How many places a delivery can move along its queue.
    reach: usize,
}

#[derive(Clone)]
struct Walk {
    queues: Queues,
    /// By delivery.
    stays: Vec<Stay>,
    cost: f64,
    /// For a while, no change may make this one dearer.
    favoured: Option<u32>,
}

#[derive(Clone, Copy, Default)]
struct Stay {
    berth: usize,
    start: i64,
    /// When the berth can take the next.
    free: i64,
    cost: f64,
}

impl Timetable {
    pub fn new(task: &Task, scales: &Scales) -> Self {
        let (site, start) = (&*task.site, &task.start);
        let (count, berths) = (site.orders.len() as u32, site.berths.len());
        let rates = Vec::from_iter((0..count).flat_map(|delivery| {
            let is_allowed = move |berth: usize| site.orders[delivery as usize].berths.contains(&berth);
            (0..berths).map(move |berth| if is_allowed(berth) { site.loading_tph(delivery, berth) } else { 0.0 })
        }));
        let asked_tph: f64 =
            (0..berths).map(|berth| rates[berth..].iter().step_by(berths).fold(0.0, |a, b| b.max(a))).sum();
        let share = (site.machines.iter().map(|each| each.spec.rate_tph).sum::<f64>() / asked_tph.max(1e-9)).min(1.0);
        let moves_s_per_t = moves_s_per_cut(task) / scales.job_t;
        let work_s = Vec::from_iter(rates.iter().enumerate().map(|(index, &rate)| {
            let (delivery, berth) = ((index / berths) as u32, index % berths);
            let need = if start.is_closed(delivery) { 0.0 } else { start.cargo(delivery).need };
            let work_s = || (need * (3600.0 / (share * rate) + moves_s_per_t)).round().min(1e12) as i64;
            (rate > 0.0).then(work_s).or((start.lineup.berth_of(delivery) == berth).then_some(0))
        }));
        let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len().max(1) as f64;
        let stay_s = mean(work_s.iter().flatten().map(|seconds| *seconds as f64).collect()).max(1.0);
        let prices = site.orders.iter().map(|order| order.late_per_h.unwrap_or(0.0).max(order.despatch_per_h));
        let per_s =
            Some(mean(prices.collect()) / 3600.0).filter(|price| *price > 0.0).unwrap_or(1.0 / FOR_A_STRICT_DUE_TIME);
        let has_due_times = site.orders.iter().any(|order| order.due_s.is_some());
        let horizon_s = stay_s * f64::from(count) / berths as f64;
        let overtakes = site.orders.iter().map(|order| order.overtakes as usize).max().unwrap_or(0);
        Self {
            work_s,
            berths,
            unit: per_s * stay_s,
            stay_s,
            per_square_s: per_s / horizon_s.max(1.0) * if has_due_times { FAIRNESS_WITH_DUE_TIMES } else { FAIRNESS },
            wasted_s: scales.job_s as i64 / 2,
            reach: overtakes.saturating_mul(2).saturating_add(2).min(count as usize),
        }
    }

    /// By delivery, about when it would start.
    pub fn starts(&self, task: &Task, queues: &Queues) -> Vec<i64> {
        self.walk(task, queues.clone()).stays.iter().map(|stay| stay.start).collect()
    }

    #[inline]
    fn work_s(&self, delivery: u32, berth: usize) -> Option<i64> {
        self.work_s[delivery as usize * self.berths + berth]
    }

    /// When `berth` is free for a delivery that no job has been made for.
    fn first_free(task: &Task, berth: usize) -> i64 {
        match task.start.berth_use(berth) {
            (Some(loading), _, leaves) if task.start.is_closed(loading) => {
                leaves + task.site.berths[berth].changeover_s
            }
            _ => 0,
        }
        .max(task.start.now)
    }

    /// `before` is the delivery ahead of it, and `free` when that has left the berth ready.
    #[inline]
    fn stay(&self, task: &Task, berth: usize, (before, free): (u32, i64), delivery: u32) -> Stay {
        let (order, place) = (&task.site.orders[delivery as usize], &task.site.berths[berth]);
        let work_s = self.work_s(delivery, berth).unwrap_or(0);
        if work_s == 0 {
            return Stay { berth, start: free, free, cost: 0.0 };
        }
        let start = free.max(task.site.ready_s(delivery, berth));
        let end =
            place.outages.as_ref().map_or(start + work_s, |shut| shut.after_outages(start, work_s, self.wasted_s).0);
        let score = order.timeliness(task.start.lineup.cargo(delivery).tonnes, end, true);
        let others =
            FOR_A_STRICT_DUE_TIME * score.late_s as f64 / self.stay_s + FOR_OVERTAKING * f64::from(before > delivery);
        let free = place.leaves(order.is_tidal, end) + place.changeover_s;
        Stay { berth, start, free, cost: score.money + self.unit * others }
    }

    fn walk(&self, task: &Task, queues: Queues) -> Walk {
        let (mut stays, mut cost) = (vec![Stay::default(); task.site.orders.len()], 0.0);
        for (berth, queue) in queues.iter().enumerate() {
            let mut before = (0, Self::first_free(task, berth));
            for &delivery in queue {
                let stay = self.stay(task, berth, before, delivery);
                (stays[delivery as usize], before, cost) = (stay, (delivery, stay.free), cost + stay.cost);
            }
            cost += self.per_square_s * (before.1 as f64).powi(2);
        }
        Walk { queues, stays, cost, favoured: None }
    }

    /// What `berth` would cost more with `new` as its queue. It adds each stay that changes to `changed`, and stops
    /// where the queue is back in step with the old one.
    fn more_for(&self, task: &Task, walk: &Walk, berth: usize, new: &[u32], changed: &mut Vec<(u32, Stay)>) -> f64 {
        let old = &walk.queues[berth];
        let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(old, new)| old == new).count();
        let after = |ahead: &[u32]| {
            ahead.last().map_or((0, Self::first_free(task, berth)), |&last| (last, walk.stays[last as usize].free))
        };
        let (mut before, mut more) = (after(&old[..head]), 0.0);
        for (turn, &delivery) in new.iter().enumerate().skip(head) {
            let (was, stay) = (&walk.stays[delivery as usize], self.stay(task, berth, before, delivery));
            changed.push((delivery, stay));
            (before, more) = ((delivery, stay.free), more + stay.cost - was.cost);
            if turn + tail >= new.len() && stay.free == was.free {
                return more;
            }
        }
        more + self.per_square_s * ((before.1 as f64).powi(2) - (after(old).1 as f64).powi(2))
    }

    /// Writes the changed queues to `new`, and gives their berths, which may be the same one twice.
    fn change(&self, task: &Task, walk: &Walk, new: &mut [Vec<u32>; 2], random: &mut Random) -> Option<[usize; 2]> {
        let delivery = random.random_range(0..walk.stays.len() as u32);
        let (stay, [own, other]) = (walk.stays[delivery as usize], new);
        let berth = *task.site.orders[delivery as usize].berths.choose(random)?;
        self.work_s(delivery, berth)?;
        own.clone_from(&walk.queues[stay.berth]);
        let from = own.iter().position(|each| *each == delivery)?;
        if berth == stay.berth {
            let reach = if random.random_bool(0.5) { NEAR_TURNS } else { self.reach };
            let to = random.random_range(from.saturating_sub(reach)..=(from + reach).min(own.len() - 1));
            match random.random_bool(EXCHANGES) {
                _ if to == from => return None,
                true => own.swap(from, to),
                false if to < from => own[to..=from].rotate_right(1),
                false => own[from..=to].rotate_left(1),
            }
            return Some([berth; 2]);
        }
        other.clone_from(&walk.queues[berth]);
        let beside = other.partition_point(|&each| walk.stays[each as usize].start < stay.start);
        let to = random.random_range(beside.saturating_sub(2)..=(beside + 1).min(other.len()));
        let may_go = |moved: &[u32], berth: usize| moved.iter().all(|&each| self.work_s(each, berth).is_some());
        match random.random_range(0..10) {
            0..5 => other.insert(to, own.remove(from)),
            5..9 if may_go(other.get(to..=to)?, stay.berth) => std::mem::swap(&mut own[from], &mut other[to]),
            9 if may_go(&own[from..], berth) && may_go(&other[to..], stay.berth) => {
                let rest = own.split_off(from);
                own.extend(other.splice(to.., rest));
            }
            _ => return None,
        }
        Some([stay.berth, berth])
    }

    /// Makes the `tries` of a cycle of `length`, and gives the best that the walk was, if that is under `threshold`.
    fn anneal(
        &self,
        task: &Task,
        walk: &mut Walk,
        (tries, length): (std::ops::Range<usize>, usize),
        mut threshold: f64,
        random: &mut Random,
    ) -> Option<Queues> {
        let (mut new, mut changed, mut best, mut temperature) = ([Vec::new(), Vec::new()], Vec::new(), None, 0.0);
        let hot = if walk.favoured.is_some() { WARM } else { HOT };
        for (count, done) in tries.enumerate() {
            if count % 64 == 0 {
                let cooled = done as f64 / length as f64 / (1.0 - QUENCH);
                temperature = if cooled < 1.0 { self.unit * hot * (COLD / hot).powf(cooled) } else { 0.0 };
            }
            let Some(berths) = self.change(task, walk, &mut new, random) else { continue };
            let moved = || berths.iter().zip(&new).take(1 + usize::from(berths[0] != berths[1]));
            changed.clear();
            let more: f64 = moved().map(|(&berth, queue)| self.more_for(task, walk, berth, queue, &mut changed)).sum();
            let is_taken =
                more <= 0.0 || more < NEVER_TAKEN * temperature && more < -temperature * random.random::<f64>().ln();
            let is_harmed = |(own, stay): &(u32, Stay)| {
                Some(*own) == walk.favoured && stay.cost > walk.stays[*own as usize].cost + FOR_OVERTAKING * self.unit
            };
            let is_barred = || (done as f64) < HELD * length as f64 && changed.iter().any(is_harmed);
            if is_taken
                && !is_barred()
                && moved().all(|(&berth, queue)| is_admissible(&task.site, &task.pins, berth, queue))
            {
                moved().for_each(|(&berth, queue)| walk.queues[berth].clone_from(queue));
                changed.iter().for_each(|&(delivery, stay)| walk.stays[delivery as usize] = stay);
                walk.cost += more;
                if walk.cost < threshold {
                    (threshold, best) =
                        (walk.cost - LEAST_GAIN * FOR_OVERTAKING * self.unit, Some(walk.queues.clone()));
                }
            }
        }
        best
    }

    /// Heat seldom changes which deliveries are given up as late, since one must then be sacrificed for another. This
    /// puts one that costs money where it is on time.
    fn favouring_one(&self, task: &Task, walk: &Walk, random: &mut Random) -> Option<Walk> {
        let delivery =
            (0..).zip(&walk.stays).filter(|(_, stay)| stay.cost > FOR_OVERTAKING * self.unit).choose(random)?.0;
        let (berth, mut queues) = (walk.stays[delivery as usize].berth, walk.queues.clone());
        let (from, due_s) =
            (queues[berth].iter().position(|each| *each == delivery)?, task.site.orders[delivery as usize].due_s?);
        let work_s = self.work_s(delivery, berth)?;
        let in_time = queues[berth].partition_point(|&other| walk.stays[other as usize].start + work_s <= due_s);
        queues[berth][in_time.saturating_sub(1).min(from)..=from].rotate_right(1);
        is_admissible(&task.site, &task.pins, berth, &queues[berth])
            .then(|| Walk { favoured: Some(delivery), ..self.walk(task, queues) })
    }
}

/// The travel from one cut to the next, which a pile's first cut does not have.
fn moves_s_per_cut(task: &Task) -> f64 {
    let (piles, machines) = (&task.site.yard.stockpiles, &task.site.machines);
    let metres: f64 = piles.iter().map(|pile| pile.cut_length_m * pile.cuts.len().saturating_sub(1) as f64).sum();
    let speed = machines.iter().map(|each| each.spec.travel_m_per_min).sum::<f64>() / machines.len().max(1) as f64;
    60.0 * metres / task.site.cuts.len().max(1) as f64 / speed.max(0.01)
}

impl Berthing {
    /// `None` where there is nothing to choose.
    pub fn new(task: &Task, scales: &Scales) -> Option<Self> {
        (task.site.has_turns_to_choose() && task.pins.len() < task.site.orders.len()).then(|| {
            let timetable = Timetable::new(task, scales);
            let best = timetable.walk(task, task.start.lineup.queues.clone());
            Self {
                timetable,
                walks: Vec::new(),
                best,
                done: 0,
                length: 0,
                idle_cycles: 0,
                favours: 0,
                is_all_that_counts: false,
            }
        })
    }

    pub fn queues(&self) -> &Queues {
        &self.best.queues
    }

    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    pub fn is_done(&self) -> bool {
        let count = self.best.stays.len();
        self.idle_cycles >= if self.is_all_that_counts { count * count / PATIENCE } else { PATIENCE.min(count / 2) }
    }

    /// Whether a plan's `money` is just what this level expected of its best line-up, so that nothing else counts.
    pub fn accounts_for(&self, money: f64) -> bool {
        (self.best.stays.iter().map(|stay| stay.cost).sum::<f64>() - money).abs() <= 0.01 * self.timetable.unit
    }

    fn begin_a_cycle(&mut self, task: &Task, longest: usize, randoms: &mut [Random]) {
        let (count, was_long) = (self.best.stays.len(), self.favours == 0 && self.length == longest);
        let length =
            if self.favours > 0 { longest } else { (CYCLE_GROWTH * self.length).max(FIRST_TRIES * count).min(longest) };
        self.idle_cycles += usize::from(was_long);
        self.favours = if was_long && self.is_all_that_counts { count } else { self.favours.saturating_sub(1) };
        (self.done, self.length) = (0, if self.favours > 0 { FIRST_TRIES * count } else { length });
        let begin =
            |random| (self.favours > 0).then(|| self.timetable.favouring_one(task, &self.best, random)).flatten();
        self.walks = randoms.iter_mut().map(begin).map(|walk| walk.unwrap_or_else(|| self.best.clone())).collect();
    }

    /// Gives each walk about so many `tries`. True if that found a better line-up.
    pub fn iterate(&mut self, task: &Task, round: &Round, tries: usize) -> bool {
        /// Few enough that a search can be stopped between two batches.
        const BATCH: usize = 20_000;
        let (count, mut has_gained, mut left) = (self.best.stays.len(), false, tries);
        let longest = count * self.timetable.reach * TRIES_PER_PLACE;
        let mut randoms = Vec::from_iter((0..tasks(round)).map(|index| round.random(index + 200)));
        while left > 0 && !self.is_done() && !round.interrupted() {
            if self.done == self.length {
                self.begin_a_cycle(task, longest, &mut randoms);
            }
            let tries = self.done..(self.done + left.min(BATCH)).min(self.length);
            (self.done, left) = (tries.end, left - tries.len());
            let (timetable, threshold) =
                (&self.timetable, self.best.cost - LEAST_GAIN * FOR_OVERTAKING * self.timetable.unit);
            let anneal = |(walk, random)| timetable.anneal(task, walk, (tries.clone(), self.length), threshold, random);
            for queues in self.walks.par_iter_mut().zip(&mut randoms).filter_map(anneal).collect::<Vec<_>>() {
                let found = timetable.walk(task, queues);
                if found.cost < self.best.cost {
                    let is_a_tie = self.best.cost - found.cost < count as f64 * FOR_OVERTAKING * timetable.unit;
                    (self.best, has_gained, self.idle_cycles) =
                        (found, true, if is_a_tie { self.idle_cycles } else { 0 });
                }
            }
        }
        has_gained
    }
}
