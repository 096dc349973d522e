//! A scheduler's own change to the line-up: one delivery goes to another turn or another berth.

use super::{Planner, Task};
use crate::clock::hours_to_s;
use crate::figures::counted;
use crate::search::{Budget, Control, Options, drive};
use crate::yard::check::{check, times_overtaken};
use crate::yard::{Call, Plan, ValidYard};

/// Enough to fit the runs to the new line-up, and soon enough to follow a drag.
const SECONDS: f64 = 0.5;

/// Where a delivery is to go.
#[derive(Clone, Debug, PartialEq)]
pub struct Berthed {
    pub delivery: usize,
    pub destination: String,
    /// How many others are to load there before it.
    pub turn: usize,
}

impl Berthed {
    /// The plan's line-up with the delivery pinned there, whether or not the yard allows it.
    pub fn lineup(&self, yard: &ValidYard, plan: &Plan) -> Vec<Call> {
        let (mut calls, name) = (plan.lineup_for(yard), &yard.deliveries[self.delivery].name);
        let Some(own) = calls.iter().position(|call| call.delivery == *name).map(|at| calls.remove(at)) else {
            return calls;
        };
        let mut there = (0..calls.len()).filter(|&at| calls[at].destination == self.destination);
        let place = there.nth(self.turn).unwrap_or(calls.len());
        calls.insert(place, Call { destination: self.destination.clone(), pinned: true, ..own });
        calls
    }

    /// Why it cannot go there, if it cannot. `plan` holds.
    pub fn refusal(&self, yard: &ValidYard, plan: &Plan) -> Option<String> {
        let (own, words) = (&yard.deliveries[self.delivery], yard.words());
        if own.berths().all(|name| *name != self.destination) {
            return Some(format!("{} may not load at {}", own.name, self.destination));
        } else if !yard.is_lined_up() {
            return Some(format!(
                "{} load in the order of their list; Rules can let them overtake",
                words.deliveries.to_lowercase()
            ));
        }
        let [old, new] = [plan.lineup.clone(), self.lineup(yard, plan)]
            .map(|lineup| check(yard, &Plan { lineup, ..Plan::new(Vec::new(), None) }));
        let locked_s = hours_to_s(plan.locked_h.unwrap_or(0.0));
        let is_locked = |name: &String| plan.jobs.iter().any(|job| job.start_s < locked_s && job.delivery == *name);
        let counts = times_overtaken(&new.yard, &new.lineup);
        yard.deliveries.iter().enumerate().find_map(|(index, each)| {
            let most = yard.overtakes_of(each) as usize;
            let has_moved = || {
                old.yard.deliveries[index].destination != new.yard.deliveries[index].destination
                    || old.ahead_of(index) != new.ahead_of(index)
            };
            match most {
                _ if counts[index] <= most && locked_s > 0 && is_locked(&each.name) && has_moved() => {
                    Some(format!("{} has begun in the locked part of the plan", each.name))
                }
                _ if counts[index] <= most => None,
                0 if each.loaded.is_some() => Some(format!("{} is loading already", each.name)),
                0 => Some(format!("{} may not be overtaken", each.name)),
                _ => Some(format!("{} may be overtaken only {}", each.name, counted(most, "time", "times"))),
            }
        })
    }

    /// The plan with that one change to its line-up, and its runs changed no more than that calls for.
    pub fn replanned(&self, yard: &ValidYard, plan: &Plan) -> Result<Plan, String> {
        self.refusal(yard, plan).map_or(Ok(()), Err)?;
        let requested = Plan { lineup: self.lineup(yard, plan), ..plan.clone() };
        Ok(fitted(|| Task::new(yard.clone()).going_on_from(&requested)))
    }
}

/// A short, steady search that leaves the line-up as it is.
pub(super) fn fitted(task: impl FnOnce() -> Task + Send) -> Plan {
    let options = Options { budget: Budget::Seconds(SECONDS), seed: 1, threads: None };
    let found = drive(|| Planner::steady(task().with_every_turn_fixed()), options, &Control::default(), |_, _| {});
    Plan::clone(&found.result.plan)
}
