//! Turns draws into jobs through the step, which gives their true times and score.

use super::draw::{Dig, Draw, Ground};
use super::tally::Tally;
use super::turns::lineup_of;
use crate::yard::NOTHING_TPH;
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::{Choice, Job, Move};
use std::collections::VecDeque;

struct Decoder<'a> {
    ground: Ground<'a>,
    draws: &'a [Draw],
    digs: &'a [Dig],
    draft: Draft<'a>,
    /// The unfinished draws of each machine, pile and delivery, in order.
    of_machines: Vec<VecDeque<usize>>,
    of_piles: Vec<VecDeque<usize>>,
    of_deliveries: Vec<Vec<usize>>,
    is_begun: Vec<bool>,
    /// By pile, the first step of its tape that may not be gone.
    steps: Vec<usize>,
    /// By delivery, and for them all: the misses that no later job can undo.
    missed: Vec<[f64; 4]>,
    missed_by_all: [f64; 4],
}

/// `digs` are what the estimator made of `draws`.
pub fn decode(task: &Task, ground: Ground, draws: &[Draw], digs: &[Dig]) -> (Schedule, Tally) {
    let site = ground.site;
    let mut decoder = Decoder {
        ground,
        draws,
        digs,
        draft: Draft::lined_up(task, &lineup_of(ground, draws, digs)),
        of_machines: vec![VecDeque::new(); site.machines.len()],
        of_piles: vec![VecDeque::new(); site.piles.len()],
        of_deliveries: vec![Vec::new(); site.orders.len()],
        is_begun: vec![false; draws.len()],
        steps: vec![0; site.piles.len()],
        missed: vec![[0.0; 4]; site.orders.len()],
        missed_by_all: task.start.committed(site).misses(),
    };
    for (index, draw) in draws.iter().enumerate().filter(|(index, _)| digs[*index].tonnes > 0.0) {
        decoder.of_machines[draw.machine as usize].push_back(index);
        decoder.of_piles[draw.pile as usize].push_back(index);
        decoder.of_deliveries[draw.delivery as usize].push(index);
    }
    while decoder.advance() {}
    decoder.finish()
}

impl Decoder<'_> {
    /// Makes the job that can start first. False when no draw is left.
    fn advance(&mut self) -> bool {
        let mut first: Option<(usize, Job)> = None;
        for machine in 0..self.of_machines.len() {
            let Some(&index) = self.of_machines[machine].front() else { continue };
            let Some(choice) = self.next_choice(index) else {
                self.end(index);
                return true;
            };
            let (site, state) = (self.ground.site, &self.draft.state);
            let cannot_be_first =
                first.is_some_and(|(_, job)| job.start <= state.last_jobs[machine].end.max(state.now));
            if !cannot_be_first && self.may_go_on(index) && state.allows(site, choice) {
                let job = state.evaluate(site, choice);
                first = first.filter(|(_, other)| other.start <= job.start).or(Some((index, job)));
            }
        }
        if let Some((index, job)) = first {
            self.is_begun[index] = true;
            self.apply(&job);
            return true;
        }
        // The first draw of all can wait only for an earlier delivery that its own draws have left open.
        let Some(index) = self.of_machines.iter().filter_map(|own| own.front().copied()).min() else { return false };
        let draw = self.draws[index];
        let open = self.draft.state.serves_for(self.ground.site, draw.machine, draw.delivery);
        if !open.is_some_and(|open| open != draw.delivery && self.see_off(open)) {
            self.end(index);
        }
        true
    }

    /// `None` once the draw is over.
    fn next_choice(&mut self, index: usize) -> Option<Choice> {
        let (draw, dig, state) = (&self.draws[index], &self.digs[index], &self.draft.state);
        let (steps, at) = (&self.ground.tape(draw.pile, draw.pattern).steps, &mut self.steps[draw.pile as usize]);
        while state.face.is_gone(steps.get(*at)?.cut) {
            *at += 1;
        }
        let Draw { delivery, machine, .. } = *draw;
        let choice =
            Choice { cut: steps[*at].cut, delivery, machine, direction: steps[*at].direction, feed_tph: dig.rate_tph };
        (!state.is_closed(delivery) && (dig.closes || *at <= dig.last)).then_some(choice)
    }

    /// A draw waits for those before it that it would otherwise take turns with, job by job.
    fn may_go_on(&self, index: usize) -> bool {
        let (draw, dig) = (&self.draws[index], &self.digs[index]);
        let earlier = || self.of_deliveries[draw.delivery as usize].iter().copied().take_while(|other| *other < index);
        // Only a delivery's last job can take part of a cut.
        if dig.closes && self.steps[draw.pile as usize] >= dig.last && earlier().next().is_some() {
            return false;
        }
        let max_tph = self.ground.site.berths[draw.berth()].max_tph;
        let is_in_the_way = |&other: &usize| self.ground.clash(draw, &self.draws[other]);
        let machine = &self.ground.site.machines[draw.machine as usize];
        self.is_begun[index]
            || self.of_piles[draw.pile as usize].front() == Some(&index)
                && earlier().all(|other| self.is_begun[other])
                && earlier().map(|other| self.digs[other].rate_tph).sum::<f64>() + dig.rate_tph <= max_tph + NOTHING_TPH
                && !((machine.rail.is_some() || machine.belt.is_some())
                    && self
                        .of_machines
                        .iter()
                        .flat_map(|own| own.iter().take_while(|other| **other < index))
                        .any(is_in_the_way))
    }

    fn end(&mut self, index: usize) {
        let draw = self.draws[index];
        self.of_machines[draw.machine as usize].pop_front();
        self.of_piles[draw.pile as usize].retain(|other| *other != index);
        self.of_deliveries[draw.delivery as usize].retain(|other| *other != index);
        let is_over =
            self.of_deliveries[draw.delivery as usize].is_empty() && !self.draft.state.is_closed(draw.delivery);
        if is_over && self.ground.site.orders[draw.delivery as usize].short_per_t.is_some() {
            self.see_off(draw.delivery);
        }
    }

    /// Closes a delivery that has a price for going short, and gives any other the cheapest job nearby.
    fn see_off(&mut self, delivery: u32) -> bool {
        let (site, state) = (self.ground.site, &self.draft.state);
        if site.orders[delivery as usize].short_per_t.is_some() {
            self.draft.make(Move::Forgo(delivery));
            self.account(delivery);
            return true;
        }
        let mut best: Option<([f64; 3], Job)> = None;
        for machine in
            (0..site.machines.len() as u16).filter(|&own| state.serves_for(site, own, delivery) == Some(delivery))
        {
            state.each_choice_nearby(site, machine, delivery, 3, |choice| {
                let job = state.evaluate(site, choice);
                let average = state.cargo(delivery).average_with(site, &state.ore, choice.cut, job.tonnes);
                let merit = [average, job.money(&site.rules), job.end as f64];
                best = best.filter(|(other, _)| *other <= merit).or(Some((merit, job)));
            });
        }
        best.inspect(|(_, job)| self.apply(job)).is_some()
    }

    fn apply(&mut self, job: &Job) {
        self.draft.apply(job);
        self.account(job.choice.delivery);
    }

    /// Whatever the latest move added to the misses is `delivery`'s.
    fn account(&mut self, delivery: u32) {
        let all = self.draft.state.committed(self.ground.site).misses();
        for ((own, before), now) in self.missed[delivery as usize].iter_mut().zip(self.missed_by_all).zip(all) {
            *own += if now - before > 1e-10 { now - before } else { 0.0 };
        }
        self.missed_by_all = all;
    }

    fn finish(mut self) -> (Schedule, Tally) {
        let site = self.ground.site;
        for delivery in 0..site.orders.len() as u32 {
            while !self.draft.state.is_closed(delivery) && self.see_off(delivery) {}
        }
        let (schedule, state) = (self.draft.schedule(), &self.draft.state);
        let idle_draws = self.digs.iter().filter(|dig| dig.tonnes == 0.0).count() as i32;
        let mut tally = Tally { score: schedule.score, runs: state.handling.runs, idle_draws, ..Tally::default() };
        for (delivery, missed) in (0..).zip(self.missed) {
            tally.note(
                delivery,
                if state.is_closed(delivery) { missed } else { state.cargo(delivery).settle(site).misses() },
            );
        }
        (schedule, tally)
    }
}
