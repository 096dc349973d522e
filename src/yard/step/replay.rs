//! Between the jobs of a plan file, which use names, and the step's, which use indices.

use super::{Choice, FULL_FEED, Job, Move, Pin, Placing, State, Tip};
use crate::yard::site::Site;
use crate::yard::{NOTHING_T, Plan, PlannedJob, PlannedTip, Work};
use std::collections::HashMap;

/// Finds the parts of a site by name.
pub struct Lookup<'a> {
    cuts: HashMap<(&'a str, u32, u32), u32>,
    machines: HashMap<&'a str, u16>,
    deliveries: HashMap<&'a str, u32>,
    trains: HashMap<&'a str, u32>,
    piles: HashMap<&'a str, u32>,
    reclaimers: usize,
}

impl<'a> Lookup<'a> {
    pub fn new(site: &'a Site) -> Self {
        let yard = &site.yard;
        let cuts =
            site.cuts.iter().map(|cut| (yard.stockpiles[cut.pile as usize].name.as_str(), cut.bench, cut.position));
        Self {
            cuts: cuts.zip(0..).collect(),
            machines: yard.machines().map(|machine| machine.name.as_str()).zip(0..).collect(),
            trains: yard.arrivals.iter().map(|train| train.name.as_str()).zip(0..).collect(),
            piles: yard.stockpiles.iter().map(|pile| pile.name.as_str()).zip(0..).collect(),
            reclaimers: yard.reclaimers.len(),
            deliveries: yard.deliveries.iter().map(|delivery| delivery.name.as_str()).zip(0..).collect(),
        }
    }

    pub fn choice(&self, job: &PlannedJob) -> Option<Choice> {
        Some(Choice {
            cut: *self.cuts.get(&(job.stockpile.as_str(), job.bench, job.position))?,
            delivery: *self.deliveries.get(job.delivery.as_str())?,
            machine: *self.machines.get(job.reclaimer.as_str()).filter(|own| usize::from(**own) < self.reclaimers)?,
            direction: job.direction,
            feed_tph: job.rate_tph.unwrap_or(FULL_FEED),
        })
    }

    pub fn placing(&self, tip: &PlannedTip) -> Option<Placing> {
        Some(Placing {
            train: *self.trains.get(tip.arrival.as_str())?,
            pile: *self.piles.get(tip.stockpile.as_str())?,
            machine: *self.machines.get(tip.machine.as_str())?,
        })
    }
}

impl Tip {
    /// `state` is just after it.
    pub fn named(&self, site: &Site, state: &State) -> PlannedTip {
        let (yard, Placing { train, pile, machine }) = (&site.yard, self.placing);
        PlannedTip {
            machine: yard.machine(machine.into()).name.clone(),
            arrival: yard.arrivals[train as usize].name.clone(),
            stockpile: yard.stockpiles[pile as usize].name.clone(),
            build: state.inflow.build_of(pile),
            tonnes: Some(self.tonnes),
            start_s: self.start,
            end_s: self.end,
            pinned: false,
        }
    }
}

/// Adds to `plan` the jobs that `moves` make from `state` on.
pub fn named(site: &Site, mut state: State, moves: &[Move], plan: &mut Plan) {
    for &next in moves {
        if let Move::Stack(placing) = next {
            let tip = state.evaluate_tip(site, placing);
            state.apply_tip(site, &tip);
            plan.stacking.push(tip.named(site, &state));
        } else if let Some(job) = state.make(site, next) {
            plan.jobs.push(job.named(site, &state));
        }
    }
}

impl Job {
    /// `state` is just before it or just after.
    pub fn named(&self, site: &Site, state: &State) -> PlannedJob {
        let berth = &site.berths[state.lineup.berth_of(self.choice.delivery)];
        let (_, usual_tph) = site.machines[self.choice.machine as usize].rates(berth.max_tph);
        let (yard, cut) = (&site.yard, site.cut(self.choice.cut));
        PlannedJob {
            reclaimer: yard.reclaimers[self.choice.machine as usize].name.clone(),
            stockpile: yard.stockpiles[cut.pile as usize].name.clone(),
            build: state.inflow.build_of(cut.pile),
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

    /// Passes over the deliveries before that of `choice`, and gives it back if it is then allowed.
    pub fn reach(&mut self, site: &Site, choice: Choice) -> Option<Choice> {
        while let Some(forgo) = self.passed_over(site, choice) {
            self.make(site, forgo);
        }
        self.allows(site, choice).then_some(choice)
    }

    /// The move that must come before `choice`, when it passes over a delivery that it may.
    pub fn passed_over(&self, site: &Site, choice: Choice) -> Option<Move> {
        let first = self.serves_for(site, choice.machine, choice.delivery)?;
        (self.lineup.turn_of(first) < self.lineup.turn_of(choice.delivery) && site.may_be_passed(first))
            .then_some(Move::Forgo(first))
    }
}

/// What a machine waited for before one job, and until when.
pub type Waits = Vec<(String, i64)>;

/// For each digging job of a plan, and for each stacking job. They end where the plan stops holding.
pub fn waits(site: &Site, plan: &Plan) -> (Vec<Waits>, Vec<Waits>) {
    let (lookup, mut state) = (Lookup::new(site), State::for_plan(site, plan).0);
    let (mut of_jobs, mut of_tips) = (Vec::new(), Vec::new());
    let mut follow = |work: Work, start_s: i64| {
        let (mut waits, from) = (Vec::new(), start_s.max(state.now));
        match work {
            Work::Dig(index) => {
                let choice = state.reach(site, lookup.choice(&plan.jobs[index])?)?;
                state.evaluate_from(site, choice, state.now, |why, until| {
                    waits.push((why.words(site, &state, choice), until))
                });
                let job =
                    Some(state.evaluate_from(site, choice, from, |_, _| {})).filter(|job| job.start == start_s)?;
                state.apply(site, &job);
                of_jobs.push(waits);
            }
            Work::Stack(index) => {
                let placing = lookup.placing(&plan.stacking[index]).filter(|own| state.allows_tip(site, *own))?;
                state.evaluate_tip_from(site, placing, state.now, |why, until| {
                    waits.push((why.words_for_tip(site, placing), until))
                });
                let tip =
                    Some(state.evaluate_tip_from(site, placing, from, |_, _| {})).filter(|tip| tip.start == start_s)?;
                state.apply_tip(site, &tip);
                of_tips.push(waits);
            }
        }
        Some(())
    };
    _ = plan.in_order().try_for_each(|(work, start_s)| follow(work, start_s));
    (of_jobs, of_tips)
}

/// The jobs of a plan from `from_s` on whose names the yard still knows. The rules may no longer allow them.
pub fn requests_of(site: &Site, state: &State, plan: &Plan, from_s: i64) -> Vec<Move> {
    let lookup = Lookup::new(site);
    let requests =
        Vec::from_iter(plan.in_order().filter(|(_, start_s)| *start_s >= from_s).filter_map(|(work, _)| match work {
            Work::Dig(index) => lookup.choice(&plan.jobs[index]).map(Move::Dig),
            Work::Stack(index) => lookup.placing(&plan.stacking[index]).map(Move::Stack),
        }));
    let of_dig = |(index, request): (usize, &Move)| {
        if let Move::Dig(choice) = request { Some((choice.delivery, index)) } else { None }
    };
    let last_jobs: HashMap<_, _> = requests.iter().enumerate().filter_map(of_dig).collect();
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
    for (index, &request) in requests.iter().enumerate() {
        let Move::Dig(choice) = request else {
            moves.push(request);
            continue;
        };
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
