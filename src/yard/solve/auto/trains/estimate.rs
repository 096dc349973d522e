//! Follows a list of acts once, and gives the list that was really followed, with its cost.

use super::act::{ANYWHERE, Act, Call, Owner};
use super::heaps::Heaps;
use super::horizon::Horizon;
use super::tally::Tally;
use super::timing::Timing;
use crate::yard::NOTHING_T;
use crate::yard::site::{GradeLimit, WET};
use crate::yard::solve::auto::issued::{IssuedDraw, Turn};

/// In draws: for each job of a train after its first, for breaking a pin, and for a ship that loses its turn.
const PER_SPLIT: f64 = 0.1;
const PER_BROKEN_PIN: f64 = 200.0;
const PER_OVERTAKING: f64 = 0.15;
/// In draws, for one cut of what is left at the horizon that lies one standard deviation off.
const PER_POOR_CUT: f64 = 0.1;
/// A window's miss against a whole cargo's. It is only guessed here, so it counts for less.
const OF_A_WINDOW: f64 = 0.2;
/// Ore left on the ground counts as poor from this many spreads inside the next ship's limit.
const POOR_WITHIN: f64 = 0.5;

/// The yard part of the way through a list.
pub struct Progress {
    pub(super) heaps: Heaps,
    pub(super) timing: Timing,
    pub calls: Vec<Call>,
    /// By berth, its latest call and the blend on board there, with its squares.
    pub(super) berthed: Vec<Option<usize>>,
    pub(super) cargoes: Vec<f64>,
    /// By dumper: how many trains have left, what is on the next, and when its latest job ends.
    pub(super) dumping: Vec<(usize, f64, Option<i64>)>,
    pub tally: Tally,
}

clone_in_place!(Progress: heaps, timing, calls, berthed, cargoes, dumping, tally);

pub struct Estimator<'a> {
    pub horizon: &'a Horizon,
    start: Progress,
    pub now: Progress,
    /// The list as it was followed.
    pub done: Vec<Act>,
    waiting: Vec<Act>,
    /// By ship, where its call would be. What is left from another list names another ship there.
    call_of: Vec<usize>,
    pub(super) scratch: Vec<f64>,
}

impl<'a> Estimator<'a> {
    pub fn new(horizon: &'a Horizon) -> Self {
        let (site, state) = (horizon.site(), &horizon.task.start);
        let dumping = |dumper: usize| {
            let (own, head) = (state.inflow.dumping(dumper), state.inflow.waiting(site, dumper).first());
            (own.turn, own.aboard_t, own.last.filter(|(train, _)| Some(train) == head).map(|(_, end)| end))
        };
        let start = Progress {
            heaps: Heaps::new(horizon),
            timing: Timing::new(horizon),
            calls: Vec::new(),
            berthed: vec![None; site.berths.len()],
            cargoes: vec![0.0; site.berths.len() * (site.slots() + 2)],
            dumping: (0..site.sidings.len()).map(dumping).collect(),
            tally: Tally::default(),
        };
        let (call_of, scratch) = (vec![0; site.orders.len()], vec![0.0; site.slots() + 2]);
        Self { horizon, now: start.clone(), start, done: Vec::new(), waiting: Vec::new(), call_of, scratch }
    }

    pub fn estimate(&mut self, acts: &[Act]) {
        self.estimate_while(acts, |_| true);
    }

    /// It gives up, and says so, as soon as `is_hopeful` does not hold after a ship has left.
    #[inline]
    pub fn estimate_while(&mut self, acts: &[Act], is_hopeful: impl Fn(&Progress) -> bool) -> bool {
        self.now.clone_from(&self.start);
        self.done.clear();
        self.waiting.clear();
        for act in acts {
            let (before, is_held_up) = (self.done.len(), self.is_held_up(act, self.waiting.len()));
            if let Some(rest) = if is_held_up { Some(*act) } else { self.attempt(act) } {
                self.waiting.push(rest);
            }
            // An owner may leave without another act, which frees its berth or its dumper all the same.
            if !self.waiting.is_empty() && (self.done.len() > before || act.is_last) {
                self.try_those_waiting();
            }
            if act.is_last && !act.is_tip() && !is_hopeful(&self.now) {
                return false;
            }
        }
        while !self.waiting.is_empty() {
            self.give_up_one();
            self.try_those_waiting();
        }
        self.finish();
        true
    }

    /// Whether one of the first `count` acts that wait must come before `act`.
    #[inline]
    fn is_held_up(&self, act: &Act, count: usize) -> bool {
        let is_ahead = |other: &Act| {
            other.owner == act.owner
                || !act.is_tip() && !other.is_tip() && other.berth == act.berth && self.call(act.number()).is_none()
        };
        // In a full yard thousands of trains may wait, and each would otherwise look through all the others.
        let is_queued = || {
            let train = &self.horizon.site().trains[act.number() as usize];
            train.turn > self.now.dumping[train.dumper].0
        };
        act.is_tip() && is_queued() || self.waiting[..count].iter().any(is_ahead)
    }

    fn try_those_waiting(&mut self) {
        let (mut at, mut before) = (0, (self.done.len(), self.waiting.len()));
        while let Some(&act) = self.waiting.get(at) {
            match if self.is_held_up(&act, at) { Some(act) } else { self.attempt(&act) } {
                Some(rest) => (self.waiting[at], at) = (rest, at + 1),
                None => _ = self.waiting.remove(at),
            }
            let now = (self.done.len(), self.waiting.len());
            if at == self.waiting.len() && std::mem::replace(&mut before, now) != now {
                at = 0;
            }
        }
    }

    /// Nothing can go on, so the first ship or train that waits at its berth or dumper leaves as it is.
    fn give_up_one(&mut self) {
        let is_there = |act: &Act| match act.owner {
            Owner::Train(train) => self.is_at_its_dumper(train),
            Owner::Ship(ship) => self.call(ship).is_some(),
        };
        let act = self.waiting.remove(self.waiting.iter().position(is_there).unwrap_or(0));
        match act.owner {
            Owner::Train(train) if self.is_at_its_dumper(train) => {
                if self.awaits_its_pin(train) {
                    self.now.tally.extra += PER_BROKEN_PIN * self.horizon.sizes.draw_money;
                    self.tip_anywhere(&act);
                }
                self.send_off(&act)
            }
            Owner::Ship(ship) => self.call(ship).into_iter().for_each(|call| self.sail(call)),
            Owner::Train(_) => {}
        }
    }

    /// Gives what is left of `act` to do, if that must wait.
    #[inline]
    fn attempt(&mut self, act: &Act) -> Option<Act> {
        match act.owner {
            Owner::Train(train) => self.attempt_tip(train, act),
            Owner::Ship(ship) => self.attempt_draw(ship, act),
        }
    }

    fn is_at_its_dumper(&self, train: u32) -> bool {
        let train = &self.horizon.site().trains[train as usize];
        train.turn == self.now.dumping[train.dumper].0
    }

    #[inline]
    fn awaits_its_pin(&self, train: u32) -> bool {
        self.horizon.placed[train as usize] != ANYWHERE
            && self.now.dumping[self.horizon.site().trains[train as usize].dumper].2.is_none()
    }

    #[inline]
    fn attempt_tip(&mut self, train: u32, act: &Act) -> Option<Act> {
        let (horizon, own) = (self.horizon, &self.horizon.site().trains[train as usize]);
        if !self.is_at_its_dumper(train) {
            return (own.turn > self.now.dumping[own.dumper].0).then_some(*act);
        }
        let is_pinned = self.awaits_its_pin(train);
        let pile = if is_pinned { horizon.placed[train as usize] } else { act.pile };
        if horizon.suits(act.owner, pile) && self.now.heaps.room_t(horizon, pile) >= NOTHING_T {
            self.with_a_machine(Act { pile, ..*act }).iter().for_each(|act| self.tip(act));
        } else if is_pinned {
            return Some(*act);
        }
        if act.is_last && !(act.settles && own.short_per_t.is_some()) {
            self.tip_anywhere(act);
            if self.now.dumping[own.dumper].1 >= NOTHING_T && !own.piles.is_empty() {
                return Some(*act);
            }
        }
        if act.is_last || self.now.dumping[own.dumper].1 < NOTHING_T {
            self.send_off(act);
        }
        None
    }

    #[inline]
    fn tip_anywhere(&mut self, act: &Act) {
        let dumper = self.horizon.site().trains[act.number() as usize].dumper;
        while self.now.dumping[dumper].1 >= NOTHING_T
            && let Some(act) = self.likely_tip(act)
        {
            self.tip(&act);
        }
    }

    #[inline]
    fn tip(&mut self, act: &Act) {
        let (horizon, now) = (self.horizon, &mut self.now);
        let train = &horizon.site().trains[act.number() as usize];
        let (_, aboard_t, last_end) = &mut now.dumping[train.dumper];
        let tonnes = aboard_t.min(now.heaps.room_t(horizon, act.pile));
        now.heaps.stack(horizon, act.pile, tonnes, &train.content);
        let mut act = Act { tonnes, is_last: false, ..*act };
        let end = now.timing.tip(horizon, &mut act, last_end.is_some(), &mut now.heaps, &mut now.tally);
        now.tally.extra += PER_SPLIT * horizon.sizes.draw_money * f64::from(last_end.replace(end).is_some());
        now.tally.extra += horizon.issued.as_ref().map_or(0.0, |issued| issued.rerouting(act.number(), act.pile));
        *aboard_t -= tonnes;
        self.done.push(act);
    }

    #[inline]
    fn send_off(&mut self, act: &Act) {
        let site = self.horizon.site();
        let train = &site.trains[act.number() as usize];
        let (turn, aboard_t, end) = self.now.dumping[train.dumper];
        let next = site.sidings[train.dumper].trains.get(turn + 1);
        self.now.dumping[train.dumper] = (turn + 1, next.map_or(0.0, |&next| site.trains[next as usize].tonnes), None);
        self.now.tally.add(&train.share(aboard_t, end));
        match self
            .done
            .iter_mut()
            .rev()
            .take(if end.is_some() { usize::MAX } else { 0 })
            .find(|own| own.owner == act.owner)
        {
            Some(last) => last.is_last = true,
            None => self.done.push(Act { pile: ANYWHERE, is_last: true, ..*act }),
        }
    }

    #[inline]
    fn call(&self, ship: u32) -> Option<usize> {
        Some(self.call_of[ship as usize]).filter(|&at| self.now.calls.get(at).is_some_and(|call| call.ship == ship))
    }

    /// Its call, which begins here if its berth is free.
    #[inline]
    fn berth(&mut self, ship: u32, act: &Act) -> Option<usize> {
        if let Some(call) = self.call(ship) {
            return Some(call);
        }
        let (now, Act { berth, is_gentle, settles, .. }, at) = (&mut self.now, *act, usize::from(act.berth));
        let (after, cargo) = (now.berthed[at], self.horizon.task.start.cargo(ship));
        after.is_none_or(|after| now.calls[after].is_over).then_some(())?;
        let (given_t, tonnes, first_act) = (0.0, cargo.tonnes, self.done.len());
        let call =
            Call { ship, berth, is_gentle, settles, given_t, tonnes, is_over: false, is_full: false, after, first_act };
        (self.call_of[ship as usize], now.berthed[at]) = (now.calls.len(), Some(now.calls.len()));
        now.timing.berth(self.horizon, &call, after.map(|after| now.calls[after].ship));
        now.calls.push(call);
        let (sums, squares) =
            now.cargoes[at * self.scratch.len()..][..self.scratch.len()].split_at_mut(cargo.blend.len());
        sums.copy_from_slice(&cargo.blend);
        squares.copy_from_slice(&cargo.roots().map(|root| root * root));
        now.berthed[at]
    }

    #[inline]
    fn attempt_draw(&mut self, ship: u32, act: &Act) -> Option<Act> {
        let Some(at) = self.berth(ship, act) else { return Some(*act) };
        let (horizon, call) = (self.horizon, self.now.calls[at]);
        if call.is_over {
            return None;
        }
        let act = Act { berth: call.berth, is_gentle: call.is_gentle, settles: call.settles, ..*act };
        let [least_t, usual_t, most_t] = horizon.needs(ship);
        let (least_t, most_t) = if call.settles { (least_t, most_t) } else { (usual_t, usual_t) };
        let may_go_short = call.settles && horizon.site().orders[ship as usize].short_per_t.is_some();
        if horizon.suits(act.owner, act.pile) {
            let (there_t, [least_t, most_t]) =
                (self.now.heaps.diggable_t(horizon, act.pile), [least_t, most_t].map(|own| own - call.given_t));
            let wanted_t = if act.takes_all { there_t } else { act.tonnes.min(there_t) };
            let wanted_t = if act.is_last && !may_go_short { wanted_t.max(least_t).min(there_t) } else { wanted_t };
            // Only the job that fills a ship can take part of a cut.
            let can_fill = act.is_last && wanted_t >= least_t || there_t < NOTHING_T;
            let tonnes =
                if can_fill { wanted_t } else { self.now.heaps.in_whole_cuts(horizon, act.pile, wanted_t) }.min(most_t);
            if tonnes >= NOTHING_T
                && let Some(act) = self.with_a_machine(act)
            {
                self.draw(at, &Act { tonnes, ..act });
            }
        }
        while act.is_last && !may_go_short && least_t - self.now.calls[at].given_t >= NOTHING_T {
            let Some(more) = self.likely_draw(&act, least_t - self.now.calls[at].given_t) else {
                return Some(Act { pile: ANYWHERE, ..act });
            };
            self.draw(at, &more);
        }
        if act.is_last || most_t - self.now.calls[at].given_t < NOTHING_T {
            self.sail(at);
        }
        None
    }

    #[inline]
    fn draw(&mut self, call: usize, act: &Act) {
        let (horizon, now, width) = (self.horizon, &mut self.now, self.scratch.len());
        let cargo = &mut now.cargoes[usize::from(act.berth) * width..][..width];
        now.heaps.sample(horizon, act.pile, act.tonnes, cargo);
        let windows = &horizon.site().orders[act.number() as usize].window_limits;
        if !windows.is_empty() {
            // A window is short beside a draw, so it has about the draw's own grades.
            self.scratch.fill(0.0);
            now.heaps.sample(horizon, act.pile, act.tonnes, &mut self.scratch);
            now.tally.add_off_grade(act.number(), OF_A_WINDOW * off_grade(horizon, windows, &self.scratch));
        }
        let stretch = now.heaps.dig(horizon, act.pile, act.tonnes);
        let mut act = Act { is_last: false, takes_all: now.heaps.get(act.pile).left_t() < NOTHING_T, ..*act };
        now.timing.draw(horizon, call, &mut act, &stretch, &mut now.heaps, &mut now.tally);
        now.calls[call].given_t += act.tonnes;
        self.done.push(act);
    }

    #[inline]
    fn sail(&mut self, at: usize) {
        let (horizon, now, width) = (self.horizon, &mut self.now, self.scratch.len());
        let (call, slots) = (&mut now.calls[at], width - 2);
        let (order, [least_t, _, most_t]) = (&horizon.site().orders[call.ship as usize], horizon.needs(call.ship));
        let (need_t, cargo) =
            (call.given_t.clamp(least_t, most_t), &now.cargoes[usize::from(call.berth) * width..][..width]);
        if least_t < most_t {
            call.tonnes += need_t - horizon.task.start.cargo(call.ship).need;
        }
        (call.is_over, call.is_full) = (true, need_t - call.given_t < NOTHING_T);
        let roots = if horizon.site().rules.confidence.is_some() {
            [cargo[slots].sqrt(), cargo[slots + 1].sqrt()]
        } else {
            [0.0; 2]
        };
        let share = order.share(call.tonnes, &cargo[..slots], roots, need_t - call.given_t);
        now.tally.add(&share);
        if share.average > 0.0 {
            now.tally.add_off_grade(call.ship, off_grade(horizon, &order.limits, cargo));
        }
        let (owner, own) = (Owner::Ship(call.ship), &mut self.done[call.first_act..]);
        if let Some(issued) = &horizon.issued {
            let draws = own.iter().filter(|act| act.owner == owner);
            let orders =
                draws.map(|&Act { pile, machine, tonnes, start, .. }| IssuedDraw { pile, machine, tonnes, start });
            now.tally.extra += issued.upheaval(call.ship, orders);
        }
        match own.iter_mut().rev().find(|act| act.owner == owner) {
            Some(last) => last.is_last = true,
            None => self
                .done
                .push(Act { settles: call.settles, ..Act::open(owner, call.berth.into(), now.timing.ready_s(at)) }),
        }
    }

    /// A tip may have held up a ship that had left the list, so lateness is counted only now.
    fn finish(&mut self) {
        let (horizon, Progress { heaps, timing, calls, tally, .. }) = (self.horizon, &mut self.now);
        let (site, draw_money) = (horizon.site(), horizon.sizes.draw_money);
        for (at, call) in calls.iter().enumerate() {
            if let Some(end) = timing.end_s(at) {
                tally.add(&site.orders[call.ship as usize].timeliness(call.tonnes, end, call.is_full));
                tally.makespan_s = tally.makespan_s.max(end);
            }
            let after = call.after.map(|after| calls[after].ship);
            tally.extra += PER_OVERTAKING * draw_money * f64::from(after.is_some_and(|after| after > call.ship));
            if let Some(issued) = &horizon.issued {
                let (berth, start) = (usize::from(call.berth), timing.ready_s(at));
                let after = after.or(horizon.task.start.berth_use(berth).0);
                tally.extra += issued.reshuffle(call.ship, Turn { berth, after, start });
            }
        }
        for (pile, ground) in (0..).zip(&horizon.piles) {
            tally.money += site.rules.open_pile_cost * f64::from(heaps.counts_as_open(horizon, pile));
            if !ground.next_limits.is_empty() && heaps.get(pile).left_t() >= 1.0 {
                self.scratch.fill(0.0);
                heaps.sample(horizon, pile, heaps.get(pile).left_t(), &mut self.scratch);
                let off = |bound: &GradeLimit| {
                    bound.excess(&self.scratch) / self.scratch[WET] / horizon.sizes.spread[bound.slot]
                };
                let poorness: f64 =
                    ground.next_limits.iter().map(|bound| (off(bound) + POOR_WITHIN).max(0.0).powi(2)).sum();
                tally.extra += PER_POOR_CUT * draw_money * poorness * self.scratch[WET] / horizon.sizes.job_t;
            }
        }
    }
}

/// How far `cargo` lies beyond `bounds`: in cuts that are each one standard deviation off.
#[inline]
pub fn off_grade(horizon: &Horizon, bounds: &[GradeLimit], cargo: &[f64]) -> f64 {
    let squares = &cargo[cargo.len() - 2..];
    let excess = |bound: &GradeLimit| {
        bound.excess(cargo) + if bound.error > 0.0 { bound.error * squares[bound.weight].sqrt() } else { 0.0 }
    };
    let all: f64 = bounds.iter().map(|bound| excess(bound).max(0.0) / horizon.sizes.spread[bound.slot]).sum();
    all / horizon.sizes.job_t
}

#[cfg(test)]
mod tests {
    use super::super::horizon::Sizes;
    use super::super::{change::change, recover};
    use super::*;
    use crate::yard::ValidYard;
    use crate::yard::generate::samples::Sample;
    use crate::yard::solve::Task;

    #[test]
    fn no_ship_and_no_train_drops_out_however_a_list_is_changed() {
        let task = Task::new(ValidYard::checked(Sample::named("rail-port").unwrap().yard().unwrap()).unwrap());
        let horizon = Horizon::new(task.at(task.start.clone()), Sizes::new(&task.site, &task.start), None);
        let (mut estimator, mut acts) = (Estimator::new(&horizon), recover::acts(&task, &[], &[]));
        let mut random = crate::search::random(1, 0, 0);
        for _ in 0..30_000 {
            estimator.estimate(&acts);
            acts.clone_from(&estimator.done);
            assert_eq!(acts.iter().filter(|act| act.is_last).count(), task.site.orders.len() + task.site.trains.len());
            change(&horizon, &mut acts, None, &mut random);
        }
    }
}
