//! Between the jobs of a plan file, which use names, and the step's, which use indices.

use super::{Choice, FULL_FEED, Job, Move, Pin, State};
use crate::yard::site::Site;
use crate::yard::{NOTHING_T, Plan, PlannedJob};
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
            feed_tph: job.rate_tph.unwrap_or(FULL_FEED),
        })
    }
}

impl Job {
    pub fn named(&self, site: &Site, state: &State) -> PlannedJob {
        let berth = &site.berths[state.lineup.berth_of(self.choice.delivery)];
        let (_, usual_tph) = site.machines[self.choice.machine as usize].rates(berth.max_tph);
        let (yard, cut) = (&site.yard, site.cut(self.choice.cut));
        PlannedJob {
            reclaimer: yard.reclaimers[self.choice.machine as usize].name.clone(),
            stockpile: yard.stockpiles[cut.pile as usize].name.clone(),
            bench: cut.bench,
            position: cut.position,
            direction: self.choice.direction,
            delivery: yard.deliveries[self.choice.delivery as usize].name.clone(),
            tonnes: Some(self.tonnes),
            rate_tph: (self.rate_tph < usual_tph).then_some(self.rate_tph),
            start_s: self.start,
            end_s: self.end,
        }
    }
}

impl State {
    /// Before any job, with the line-up of `plan` as nearly as the yard allows; and the pins in that.
    pub fn for_plan(site: &Site, plan: &Plan) -> (Self, Vec<Pin>) {
        let listed = Self::new(site);
        if !site.is_lined_up {
            return (listed, Vec::new());
        }
        let (lineup, pins) = listed.lineup.after(site, plan);
        (Self::with_lineup(site, lineup.into(), listed.ore), pins)
    }

    /// The move that must come before `choice`, when it passes over a delivery that it may.
    pub fn passed_over(&self, site: &Site, choice: Choice) -> Option<Move> {
        let first = self.serves_for(site, choice.machine, choice.delivery)?;
        (self.lineup.turn_of(first) < self.lineup.turn_of(choice.delivery) && site.may_be_passed(first))
            .then_some(Move::Forgo(first))
    }
}

/// For each job of a plan, what its machine waited for and until when. It ends where the plan stops holding.
pub fn waits(site: &Site, plan: &Plan) -> Vec<Vec<(String, i64)>> {
    let (lookup, mut state) = (Lookup::new(site), State::for_plan(site, plan).0);
    let waits_of = |planned: &PlannedJob| {
        let choice = lookup.choice(planned)?;
        while let Some(forgo) = state.passed_over(site, choice) {
            state.make(site, forgo);
        }
        state.allows(site, choice).then_some(())?;
        let mut waits = Vec::new();
        state.evaluate_from(site, choice, state.now, |why, until| waits.push((why.words(site, &state, choice), until)));
        let job = state.evaluate_from(site, choice, planned.start_s.max(state.now), |_, _| {});
        state.apply(site, &job);
        (job.start == planned.start_s).then_some(waits)
    };
    plan.jobs.iter().map_while(waits_of).collect()
}

/// The jobs of a plan from `from_s` on whose names the yard still knows. The rules may no longer allow them.
pub fn wishes_of(site: &Site, state: &State, plan: &Plan, from_s: i64) -> Vec<Move> {
    let (lookup, jobs) = (Lookup::new(site), plan.jobs.iter().filter(|job| job.start_s >= from_s));
    let choices: Vec<_> = jobs.filter_map(|job| lookup.choice(job)).collect();
    let last_jobs: HashMap<_, _> = choices.iter().map(|choice| choice.delivery).zip(0..).collect();
    let mut planned_t = vec![0.0; site.orders.len()];
    for job in &plan.jobs {
        let Some(choice) = lookup.choice(job) else { continue };
        planned_t[choice.delivery as usize] += job.tonnes.unwrap_or(state.ore.tonnes(choice.cut));
    }
    // A delivery that the plan chose to leave short is given up at the same point.
    let is_left_short = |delivery: &u32| {
        let order = &site.orders[*delivery as usize];
        order.short_per_t.is_some() && state.lineup.cargo(*delivery).need - planned_t[*delivery as usize] >= NOTHING_T
    };
    let (mut moves, mut passed) = (Vec::new(), vec![0; site.berths.len()]);
    for (index, &choice) in choices.iter().enumerate() {
        let queue = state.lineup.berth_of(choice.delivery);
        let is_over = |earlier: &&u32| {
            state.lineup.turn_of(**earlier) < state.lineup.turn_of(choice.delivery)
                && last_jobs.get(*earlier).is_none_or(|last| *last < index)
        };
        let over: Vec<_> = state.lineup.queues[queue][passed[queue]..].iter().take_while(is_over).copied().collect();
        passed[queue] += over.len();
        moves.extend(over.into_iter().filter(is_left_short).map(Move::Forgo).chain([Move::Dig(choice)]));
    }
    moves
}
