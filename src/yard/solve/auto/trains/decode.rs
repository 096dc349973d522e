//! Turns acts into jobs through the step, which gives their true times and score.

use super::act::{ANYWHERE, Act, Call, Owner};
use super::horizon::Horizon;
use super::timing::rate_tph;
use crate::yard::site::Changes;
use crate::yard::solve::Schedule;
use crate::yard::solve::auto::tape::Tape;
use crate::yard::solve::construct::Draft;
use crate::yard::step::{Choice, Job, Move, Placing, Tip};
use crate::yard::{Direction, NOTHING_TPH};
use std::collections::VecDeque;

/// The estimator's tonnes are right to well within this.
const HAIR_T: f64 = 0.1;

struct Decoder<'a> {
    horizon: &'a Horizon,
    acts: &'a [Act],
    draft: Draft<'a>,
    /// The unfinished acts of each machine, pile, berth and dumper, in order.
    of_machines: Vec<VecDeque<usize>>,
    of_piles: Vec<VecDeque<usize>>,
    of_berths: Vec<VecDeque<usize>>,
    of_dumpers: Vec<VecDeque<usize>>,
    /// By act, what it has dug.
    dug_t: Vec<f64>,
    /// By pile, the cuts of its present build that are still to be dug, last first. `None` while that is open.
    faces: Vec<Option<Vec<(u32, Direction)>>>,
    /// By ship, whether the estimator filled it.
    is_full: Vec<bool>,
    /// The tips that could be made next.
    ready: Vec<(usize, Tip)>,
}

/// `acts` and `calls` are as the estimator gave them. `None` if the yard forbids their line-up.
pub fn decode(horizon: &Horizon, acts: &[Act], calls: &[Call]) -> Option<Schedule> {
    let (site, task) = (horizon.site(), &horizon.task);
    let queues = horizon.queues(calls.iter().map(|call| (call.ship, call.berth)))?;
    let lineup = task.start.lineup.changed(site, queues, calls.iter().map(|call| (call.ship, call.tonnes)));
    let mut decoder = Decoder {
        horizon,
        acts,
        draft: Draft::lined_up(task, &lineup.into()),
        of_machines: vec![VecDeque::new(); task.start.last_jobs.len()],
        of_piles: vec![VecDeque::new(); site.piles.len()],
        of_berths: vec![VecDeque::new(); site.berths.len()],
        of_dumpers: vec![VecDeque::new(); site.sidings.len()],
        dug_t: vec![0.0; acts.len()],
        faces: horizon.piles.iter().map(|ground| ground.tape.as_ref().map(face)).collect(),
        is_full: vec![false; site.orders.len()],
        ready: Vec::new(),
    };
    calls.iter().for_each(|call| decoder.is_full[call.ship as usize] = call.is_full);
    for index in (0..acts.len()).filter(|&index| acts[index].pile != ANYWHERE) {
        decoder.queues_of(index).into_iter().for_each(|queue| queue.push_back(index));
    }
    while decoder.advance() {}
    Some(decoder.draft.schedule())
}

fn face(tape: &Tape) -> Vec<(u32, Direction)> {
    tape.steps.iter().rev().map(|step| (step.cut, step.direction)).collect()
}

impl Decoder<'_> {
    fn queues_of(&mut self, index: usize) -> [&mut VecDeque<usize>; 3] {
        let act = &self.acts[index];
        let own = match act.owner {
            Owner::Train(train) => &mut self.of_dumpers[self.horizon.site().trains[train as usize].dumper],
            Owner::Ship(_) => &mut self.of_berths[usize::from(act.berth)],
        };
        [own, &mut self.of_machines[act.machine as usize], &mut self.of_piles[act.pile as usize]]
    }

    /// Makes the job that can start first. False when no act is left.
    fn advance(&mut self) -> bool {
        let site = self.horizon.site();
        self.ready.clear();
        for dumper in 0..self.of_dumpers.len() {
            let Some(index) = self.of_dumpers[dumper].front().copied().filter(|&index| self.may_tip(index)) else {
                continue;
            };
            let Act { pile, machine, .. } = self.acts[index];
            let placing = Placing { train: self.acts[index].number(), pile, machine };
            if !self.draft.state.allows_tip(site, placing) {
                return self.end(index);
            }
            self.ready.push((index, self.draft.state.evaluate_tip(site, placing)));
        }
        let tip = self.ready.iter().copied().min_by_key(|(_, tip)| tip.start);
        let mut first: Option<(usize, Job)> = None;
        for machine in 0..site.machines.len() {
            let Some(index) = self.of_machines[machine].front().copied() else { continue };
            let threshold = first.map(|(_, job)| job.start).or(tip.map(|(_, tip)| tip.start)).unwrap_or(i64::MAX);
            if self.acts[index].is_tip()
                || self.draft.state.last_jobs[machine].end >= threshold
                || !self.may_draw(index)
            {
                continue;
            }
            let Some(choice) = self.next_choice(index) else { return self.end(index) };
            let job = self.draft.state.evaluate(site, choice);
            if job.start < threshold
                && !self.is_too_soon_to_fill(index, &job)
                && !self.ready.iter().any(|tip| self.hinders(&job, tip))
            {
                first = Some((index, job));
            }
        }
        if let Some((index, job)) = first {
            self.draft.apply(&job);
            self.dug_t[index] += job.tonnes;
            return self.dug_t[index] < self.acts[index].tonnes - HAIR_T
                || self.next_choice(index).is_some()
                || self.end(index);
        } else if let Some((index, tip)) = tip {
            self.draft.state.apply_tip(site, &tip);
            self.draft.moves.push(Move::Stack(tip.placing));
            self.faces[tip.placing.pile as usize] = None;
            return self.end(index);
        }
        let stuck = self.of_machines.iter().filter_map(|own| own.front().copied()).min();
        stuck.is_some_and(|index| self.end(index))
    }

    fn may_tip(&self, index: usize) -> bool {
        let act = &self.acts[index];
        let is_ahead = |&other: &usize| !act.cuts_in || self.acts[other].is_tip();
        self.of_piles[act.pile as usize].front() == Some(&index)
            && !self.earlier(act.machine, index).any(|other| is_ahead(&other))
            && !self.in_its_way(index).any(|other| is_ahead(&other))
    }

    /// A draw waits for those before it that it would otherwise take turns with, job by job.
    fn may_draw(&self, index: usize) -> bool {
        let act = &self.acts[index];
        let earlier = || self.of_berths[usize::from(act.berth)].iter().take_while(|other| **other < index).copied();
        let flow_tph = || earlier().chain([index]).map(|each| rate_tph(self.horizon, &self.acts[each])).sum::<f64>();
        self.dug_t[index] > 0.0
            || self.of_piles[act.pile as usize].front() == Some(&index)
                && earlier().all(|other| self.acts[other].owner == act.owner)
                && flow_tph() <= self.horizon.site().berths[usize::from(act.berth)].max_tph + NOTHING_TPH
                && self.in_its_way(index).next().is_none()
    }

    /// The unfinished acts of `machine` that are listed before `index`.
    fn earlier(&self, machine: u16, index: usize) -> impl Iterator<Item = usize> {
        self.of_machines[machine as usize].iter().copied().take_while(move |other| *other < index)
    }

    /// Those of other machines that need its belt or its stretch of rail.
    fn in_its_way(&self, index: usize) -> impl Iterator<Item = usize> {
        let (horizon, act) = (self.horizon, &self.acts[index]);
        let all = horizon.partners[act.machine as usize].iter().flat_map(move |&machine| self.earlier(machine, index));
        all.filter(move |&other| {
            let other = &self.acts[other];
            other.owner != act.owner && horizon.share_a_belt(act.machine, other.machine)
                || horizon.cross((act.machine, act.pile), (other.machine, other.pile))
        })
    }

    /// Only a ship's last job can take part of a cut.
    fn is_too_soon_to_fill(&self, index: usize, job: &Job) -> bool {
        let act = &self.acts[index];
        self.dug_t[index] + job.tonnes > act.tonnes + HAIR_T
            && self.of_berths[usize::from(act.berth)].front() != Some(&index)
    }

    /// Whether `job` would keep a train waiting for longer than it can.
    fn hinders(&self, job: &Job, &(index, tip): &(usize, Tip)) -> bool {
        let (horizon, site, Placing { train, pile, machine }) = (self.horizon, self.horizon.site(), tip.placing);
        let (place, ground, own) = (site.cut(job.choice.cut), &site.piles[pile as usize], job.choice.machine);
        let is_alongside = place.row == site.stocks[ground.stock as usize].row;
        let move_s = if own == machine {
            let changes = Changes {
                metres: (place.x - ground.x).abs(),
                rows: u32::from(!is_alongside),
                modes: 1,
                ..Changes::default()
            };
            site.machine(own).relocation_s(changes)
        } else if horizon.share_a_belt(own, machine)
            || horizon.cross((own, place.pile), (machine, pile))
            || is_alongside && (place.x - ground.x).abs() - ground.reach_m < site.rules.safety_m
        {
            0
        } else {
            return false;
        };
        let last_job = &self.draft.state.last_jobs[machine as usize];
        let waits_anyway = tip.start > (last_job.end + tip.relocation).max(self.draft.state.now + 1);
        let planned_s = self.acts[index].start.max(if waits_anyway { tip.start } else { 0 });
        let latest_s = site.trains[train as usize].due_s.map_or(i64::MAX, |due_s| due_s - tip.work);
        job.end + move_s > planned_s.max(latest_s.min(planned_s + job.work))
    }

    /// `None` once the draw is over.
    fn next_choice(&mut self, index: usize) -> Option<Choice> {
        let (horizon, site, act) = (self.horizon, self.horizon.site(), &self.acts[index]);
        let (ship, machine, state) = (act.number(), act.machine, &self.draft.state);
        let is_alone = self.of_berths[usize::from(act.berth)].front() == Some(&index);
        let goes_on = act.takes_all || act.is_last && is_alone && self.is_full[ship as usize];
        (!state.is_closed(ship) && (goes_on || self.dug_t[index] < act.tonnes - HAIR_T)).then_some(())?;
        let pattern = horizon.piles[act.pile as usize].pattern;
        let face =
            self.faces[act.pile as usize].get_or_insert_with(|| face(&Tape::new(site, state, act.pile, pattern)));
        while face.pop_if(|(cut, _)| state.face.is_gone(*cut)).is_some() {}
        let (cut, direction) = *face.last()?;
        let choice = Choice { cut, delivery: ship, machine, direction, feed_tph: rate_tph(horizon, act) };
        while let Some(forgo) = self.draft.state.passed_over(site, choice) {
            self.draft.make(forgo);
        }
        self.draft.state.allows(site, choice).then_some(choice)
    }

    /// It is always true, so that decoding goes on.
    fn end(&mut self, index: usize) -> bool {
        for queue in self.queues_of(index) {
            queue.binary_search(&index).into_iter().for_each(|at| _ = queue.remove(at));
        }
        let act = &self.acts[index];
        let is_its_last =
            || self.of_berths[usize::from(act.berth)].front().is_none_or(|&next| self.acts[next].owner != act.owner);
        if !act.is_tip() && self.is_full[act.number() as usize] && is_its_last() {
            while !self.draft.state.is_closed(act.number()) && self.draft.top_up(act.machine, act.number()) {}
        }
        true
    }
}
