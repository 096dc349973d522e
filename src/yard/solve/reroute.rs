//! A scheduler's own change to a train: it goes on another pile, and is pinned there.

use super::Task;
use super::reberth::fitted;
use crate::clock::hours_to_s;
use crate::yard::{Plan, PlannedTip, ValidYard};

/// Where a train is to go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rerouted {
    pub train: usize,
    pub pile: usize,
}

impl Rerouted {
    /// Why it cannot go there, if that is plain without a search.
    pub fn refusal(self, yard: &ValidYard, plan: &Plan) -> Option<String> {
        let (train, pile, locked_s) =
            (&yard.arrivals[self.train], &yard.stockpiles[self.pile], hours_to_s(plan.locked_h.unwrap_or(0.0)));
        let is_locked = plan.stacking.iter().any(|tip| tip.arrival == train.name && tip.start_s < locked_s);
        train
            .refusal_of(pile)
            .or_else(|| self.machine(yard).is_none().then(|| format!("no machine can stack in row {}", pile.row)))
            .or_else(|| is_locked.then(|| format!("{} has begun in the locked part of the plan", train.name)))
    }

    fn machine(self, yard: &ValidYard) -> Option<&String> {
        let row = yard.stockpiles[self.pile].row;
        yard.machines().filter(|own| own.stack_tph.is_some() && own.rows.contains(&row)).last().map(|own| &own.name)
    }

    /// The plan with that one change, and with the other trains and the runs changed no more than it calls for.
    pub fn replanned(self, yard: &ValidYard, plan: &Plan) -> Result<Plan, String> {
        self.refusal(yard, plan).map_or(Ok(()), Err)?;
        let (train, pile, mut requested) = (&yard.arrivals[self.train], &yard.stockpiles[self.pile], plan.clone());
        let is_its = |tip: &PlannedTip| tip.arrival == train.name;
        let first_s = hours_to_s(train.earliest_h.max(plan.locked_h.unwrap_or(0.0)));
        let start_s = plan.stacking.iter().find(|tip| is_its(tip)).map_or(first_s, |tip| tip.start_s);
        let (arrival, stockpile, machine) =
            (train.name.clone(), pile.name.clone(), self.machine(yard).cloned().unwrap_or_default());
        requested.stacking.retain(|tip| !is_its(tip));
        let tip =
            PlannedTip { machine, arrival, stockpile, build: 0, tonnes: None, start_s, end_s: start_s, pinned: true };
        requested.stacking.insert(requested.stacking.partition_point(|other| other.start_s < start_s), tip);
        let found = fitted(|| Task::new(yard.clone()).going_on_from(&requested));
        let is_there = found.stacking.iter().any(|tip| is_its(tip) && tip.pinned);
        if is_there { Ok(found) } else { Err(format!("{} has no room for it at any time", pile.name)) }
    }
}
