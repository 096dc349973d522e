//! Between the jobs of a plan file, which use names, and the step's, which use indices.

use super::{Choice, Job, Move, Site, State, Wait};
use crate::yard::{Plan, PlannedJob};
use std::collections::HashMap;

/// Finds the parts of a site by name.
pub struct Lookup<'a> {
    cuts: HashMap<(&'a str, u32, u32), u32>,
    machines: HashMap<&'a str, u16>,
    deliveries: HashMap<&'a str, u32>,
}

impl<'a> Lookup<'a> {
    pub fn new(site: &'a Site) -> Self {
        let yard = &site.yard;
        let cuts =
            site.cuts.iter().map(|cut| (yard.stockpiles[cut.pile as usize].name.as_str(), cut.bench, cut.position));
        Self {
            cuts: cuts.zip(0..).collect(),
            machines: yard.reclaimers.iter().map(|machine| machine.name.as_str()).zip(0..).collect(),
            deliveries: yard.deliveries.iter().map(|delivery| delivery.name.as_str()).zip(0..).collect(),
        }
    }

    pub fn choice(&self, job: &PlannedJob) -> Option<Choice> {
        Some(Choice {
            cut: *self.cuts.get(&(job.stockpile.as_str(), job.bench, job.position))?,
            delivery: *self.deliveries.get(job.delivery.as_str())?,
            machine: *self.machines.get(job.reclaimer.as_str())?,
            direction: job.direction,
        })
    }
}

impl Job {
    pub fn named(&self, site: &Site) -> PlannedJob {
        let (yard, cut) = (&site.yard, site.cut(self.choice.cut));
        PlannedJob {
            reclaimer: yard.reclaimers[self.choice.machine as usize].name.clone(),
            stockpile: yard.stockpiles[cut.pile as usize].name.clone(),
            bench: cut.bench,
            position: cut.position,
            direction: self.choice.direction,
            delivery: yard.deliveries[self.choice.delivery as usize].name.clone(),
            tonnes: Some(self.tonnes),
            start_s: self.start,
            end_s: self.end,
        }
    }
}

impl State {
    /// The move that must come before `choice`, when it passes over a delivery with a price for going short.
    pub fn passed_over(&self, site: &Site, choice: Choice) -> Option<Move> {
        let first = self.serves(site, choice.machine, site.orders[choice.delivery as usize].queue)?;
        (first < choice.delivery && site.orders[first as usize].short_per_t.is_some()).then_some(Move::Forgo(first))
    }
}

/// For each job of a plan, what its machine waited for and until when. It ends where the plan stops holding.
pub fn waits(site: &Site, plan: &Plan) -> Vec<Vec<(Wait, i64)>> {
    let (lookup, mut state) = (Lookup::new(site), State::new(site));
    let waits_of = |planned: &PlannedJob| {
        let choice = lookup.choice(planned)?;
        while let Some(forgo) = state.passed_over(site, choice) {
            state.make(site, forgo);
        }
        state.allows(site, choice).then_some(())?;
        let mut waits = Vec::new();
        state.time_from(site, choice, state.now, |why, until| waits.push((why, until)));
        let job = state.time_from(site, choice, planned.start_s.max(state.now), |_, _| {});
        state.push(site, &job);
        (job.start == planned.start_s).then_some(waits)
    };
    plan.jobs.iter().map_while(waits_of).collect()
}

/// The moves of a plan, up to the first that the rules no longer allow.
pub fn moves_of(site: &Site, plan: &Plan) -> Vec<Move> {
    let (lookup, mut state, mut moves) = (Lookup::new(site), State::new(site), Vec::new());
    for choice in plan.jobs.iter().map_while(|planned| lookup.choice(planned)) {
        while let Some(forgo) = state.passed_over(site, choice) {
            state.make(site, forgo);
            moves.push(forgo);
        }
        if !state.allows(site, choice) {
            break;
        }
        state.make(site, Move::Dig(choice));
        moves.push(Move::Dig(choice));
    }
    moves
}
