//! Keeps a plan's jobs up to a time, so that a search changes only what comes after.

use super::Task;
use crate::clock::hours_to_s;
use crate::files::Fault;
use crate::yard::site::Site;
use crate::yard::step::{Lookup, State};
use crate::yard::{NOTHING_T, Plan, PlannedJob};

impl Task {
    /// Starts after the jobs of `plan` that begin before `until_h`. Those that no longer hold go into `dropped`.
    pub fn keeping(mut self, plan: &Plan, until_h: f64) -> Self {
        let (until_s, lookup, clock) = (hours_to_s(until_h), Lookup::new(&self.site), self.site.yard.clock());
        for (index, planned) in plan.jobs.iter().enumerate().filter(|(_, job)| job.start_s < until_s) {
            match redo(&self.site, &lookup, &mut self.start, planned) {
                Ok(()) => self.kept.push(planned.clone()),
                Err(cause) => {
                    let place = format!("job {} ({} at {})", index + 1, planned.reclaimer, clock.show(planned.start_s));
                    self.dropped.push(Fault::new(place, cause));
                }
            }
        }
        self.start.now = self.start.now.max(until_s);
        self.locked_h = (until_h > 0.0).then_some(until_h);
        self
    }
}

/// Appends a job just as it was planned, or leaves `state` alone and says why not.
fn redo(site: &Site, lookup: &Lookup, state: &mut State, planned: &PlannedJob) -> Result<(), String> {
    let choice = lookup.choice(planned).ok_or("its cut, reclaimer or delivery is no longer in the yard")?;
    if let Some(forgo) = state.passed_over(site, choice) {
        let mut later = state.clone();
        later.make(site, forgo);
        return redo(site, lookup, &mut later, planned).map(|()| *state = later);
    }
    state.refusal(site, choice).map_or(Ok(()), Err)?;
    let mut last_wait = None;
    let job = state.evaluate_from(site, choice, planned.start_s.max(state.now), |why, _| last_wait = Some(why));
    if job.start != planned.start_s {
        let why = last_wait.map_or_else(|| "its machine to get there".into(), |why| why.words(site, choice));
        return Err(format!("it would now have to wait for {why}"));
    }
    if planned.rate_tph.is_some_and(|rate| rate != job.rate_tph) {
        return Err("its machine can no longer run at that rate".into());
    }
    if job.end != planned.end_s || planned.tonnes.is_some_and(|tonnes| (tonnes - job.tonnes).abs() >= NOTHING_T) {
        return Err("its tonnes or its duration are no longer the same".into());
    }
    state.apply(site, &job);
    Ok(())
}
