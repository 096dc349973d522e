//! Keeps a plan's jobs: up to a time, so that a search changes only what comes after, or as far as they hold.

use super::{Schedule, Task};
use crate::clock::hours_to_s;
use crate::files::Fault;
use crate::yard::site::Site;
use crate::yard::step::{Choice, Lookup, Move, State};
use crate::yard::{NOTHING_T, Plan, PlannedJob, PlannedTip, Work};

const ANOTHER_BUILD: &str = "its pile is at another build by then";
const OTHER_TONNES: &str = "its tonnes or its duration are no longer the same";

impl Task {
    /// Starts after the jobs of `plan` that begin before `until_h`. Those that no longer hold go into `dropped`.
    pub fn keeping(mut self, plan: &Plan, until_h: f64) -> Self {
        self.take_lineup_of(plan);
        let (until_s, lookup, clock) = (hours_to_s(until_h), Lookup::new(&self.site), self.site.yard.clock());
        for (work, start_s) in plan.in_order().filter(|(_, start_s)| *start_s < until_s) {
            let (site, state, kept) = (&self.site, &mut self.start, &mut self.kept);
            let (kind, index, machine, outcome) = match work {
                Work::Dig(index) => {
                    let job = &plan.jobs[index];
                    ("job", index, &job.reclaimer, redo(site, &lookup, state, job).map(|_| kept.jobs.push(job.clone())))
                }
                Work::Stack(index) => {
                    let tip = &plan.stacking[index];
                    let outcome = redo_tip(site, &lookup, state, tip).map(|_| kept.stacking.push(tip.clone()));
                    ("stacking job", index, &tip.machine, outcome)
                }
            };
            let place = || format!("{kind} {} ({machine} at {})", index + 1, clock.show(start_s));
            self.dropped.extend(outcome.err().map(|cause| Fault::new(place(), cause)));
        }
        let begun = (0..self.site.orders.len() as u32).filter(|&each| self.start.has_had_its_turn(each));
        let fixed = begun.filter(|each| self.site.is_lined_up && !self.pinned.contains(each));
        self.pins.extend(fixed.map(|delivery| self.start.lineup.pin(delivery)));
        self.start.now = self.start.now.max(until_s);
        self.locked_h = (until_h > 0.0).then_some(until_h);
        self
    }

    /// Keeps what `plan` has locked, and resumes the rest.
    pub fn going_on_from(self, plan: &Plan) -> Self {
        self.keeping(plan, plan.locked_h.unwrap_or(0.0)).resuming(plan)
    }

    /// Those of the resumed plan that come after the kept ones.
    pub(super) fn later_jobs(&self) -> impl Iterator<Item = &PlannedJob> {
        self.resumed.iter().flat_map(|plan| &plan.jobs).filter(|job| job.start_s >= self.start.now)
    }

    pub(super) fn later_tips(&self) -> impl Iterator<Item = &PlannedTip> {
        self.resumed.iter().flat_map(|plan| &plan.stacking).filter(|tip| tip.start_s >= self.start.now)
    }

    /// Of the digging jobs among those, the ones whose names the yard knows, each with its tonnes and its start.
    pub(super) fn earlier_jobs(&self) -> Vec<(Choice, f64, i64)> {
        let lookup = Lookup::new(&self.site);
        let known = self.later_jobs().filter_map(|job| Some((lookup.choice(job)?, job)));
        let tonnes = |choice: Choice, job: &PlannedJob| {
            job.tonnes.filter(|tonnes| (NOTHING_T..1e11).contains(tonnes)).unwrap_or(self.start.ore.tonnes(choice.cut))
        };
        known.map(|(choice, job)| (choice, tonnes(choice, job), job.start_s)).collect()
    }

    /// The resumed plan, if every job of it holds just as it stands.
    pub(super) fn intact(&self) -> Option<&Schedule> {
        let follow = || {
            let (lookup, mut state, mut moves) = (Lookup::new(&self.site), self.start.clone(), Vec::new());
            let plan = self.resumed.as_ref()?;
            for (work, _) in plan.in_order().filter(|(_, start_s)| *start_s >= self.start.now) {
                moves.extend(match work {
                    Work::Dig(index) => redo(&self.site, &lookup, &mut state, &plan.jobs[index]).ok()?,
                    Work::Stack(index) => redo_tip(&self.site, &lookup, &mut state, &plan.stacking[index]).ok()?,
                });
            }
            Some(Schedule::new(&self.site, &state, moves))
        };
        self.intact.get_or_init(follow).as_ref()
    }

    /// The jobs of `plan` and no others, none before its time. `None` if the rules refuse one.
    pub fn following(&self, plan: &Plan) -> Option<Plan> {
        let (site, lookup, mut state) = (&self.site, Lookup::new(&self.site), self.start.clone());
        let mut new = Plan::new(Vec::new(), None);
        for (work, start_s) in plan.in_order() {
            let from = start_s.max(state.now);
            match work {
                Work::Dig(index) => {
                    let choice = state.reach(site, lookup.choice(&plan.jobs[index])?)?;
                    let job = state.evaluate_from(site, choice, from, |_, _| {});
                    state.apply(site, &job);
                    new.jobs.push(job.named(site, &state));
                }
                Work::Stack(index) => {
                    let placing = lookup.placing(&plan.stacking[index]).filter(|own| state.allows_tip(site, *own))?;
                    let tip = state.evaluate_tip_from(site, placing, from, |_, _| {});
                    state.apply_tip(site, &tip);
                    new.stacking.push(tip.named(site, &state));
                }
            }
        }
        self.mark_pinned_trains(&mut new);
        Some(Plan { lineup: state.lineup.calls(site, &self.pinned), score: Some(state.score(site)), ..new })
    }
}

/// Appends a job just as it was planned and gives the moves that this took, or leaves `state` alone and says why not.
fn redo(site: &Site, lookup: &Lookup, state: &mut State, planned: &PlannedJob) -> Result<Vec<Move>, String> {
    let choice = lookup.choice(planned).ok_or("its cut, reclaimer or delivery is no longer in the yard")?;
    if let Some(forgo) = state.passed_over(site, choice) {
        let mut later = state.clone();
        later.make(site, forgo);
        let moves = redo(site, lookup, &mut later, planned)?;
        *state = later;
        return Ok([vec![forgo], moves].concat());
    }
    state.refusal(site, choice).map_or(Ok(()), Err)?;
    if planned.build != state.inflow.build_of(site.cut(choice.cut).pile) {
        return Err(ANOTHER_BUILD.into());
    }
    let mut last_wait = None;
    let job = state.evaluate_from(site, choice, planned.start_s.max(state.now), |why, _| last_wait = Some(why));
    if job.start != planned.start_s {
        let why = last_wait.map_or_else(|| "its machine to get there".into(), |why| why.words(site, state, choice));
        return Err(format!("it would now have to wait for {why}"));
    }
    if planned.rate_tph.is_some_and(|rate| rate != job.rate_tph) {
        return Err("its machine can no longer run at that rate".into());
    }
    if job.end != planned.end_s || planned.tonnes.is_some_and(|tonnes| (tonnes - job.tonnes).abs() >= NOTHING_T) {
        return Err(OTHER_TONNES.into());
    }
    state.apply(site, &job);
    Ok(vec![Move::Dig(choice)])
}

/// The same for a stacking job.
fn redo_tip(site: &Site, lookup: &Lookup, state: &mut State, planned: &PlannedTip) -> Result<Vec<Move>, String> {
    let placing = lookup.placing(planned).ok_or("its train, pile or machine is no longer in the yard")?;
    state.refusal_of_tip(site, placing).map_or(Ok(()), Err)?;
    if planned.build != state.inflow.build_of(placing.pile) + u32::from(!state.is_open(placing.pile)) {
        return Err(ANOTHER_BUILD.into());
    }
    let mut last_wait = None;
    let tip = state.evaluate_tip_from(site, placing, planned.start_s.max(state.now), |why, _| last_wait = Some(why));
    if tip.start != planned.start_s {
        let why = last_wait.map_or_else(|| "its machine to get there".into(), |why| why.words_for_tip(site, placing));
        return Err(format!("it would now have to wait for {why}"));
    }
    if tip.end != planned.end_s || planned.tonnes.is_some_and(|tonnes| (tonnes - tip.tonnes).abs() >= NOTHING_T) {
        return Err(OTHER_TONNES.into());
    }
    state.apply_tip(site, &tip);
    Ok(vec![Move::Stack(placing)])
}
