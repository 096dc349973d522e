//! What advancing does to a line-up: a delivery that has begun keeps its berth and its tonnes, and goes first there.

use super::{Done, Followed, tidy};
use crate::yard::{Delivery, Yard};
use std::collections::HashMap;

impl Followed<'_> {
    /// For one that has been given ore, or `is_closed` by the actuals. That may have left with any tonnes in its range.
    pub(super) fn settle(self, index: usize, delivery: &mut Delivery, is_closed: bool) {
        let (settled, [least, most]) = (&self.verdict.yard.deliveries[index], delivery.tonnes_allowed());
        let tonnes = if is_closed { delivery.loaded_t().clamp(least, most) } else { settled.tonnes };
        let cost = tidy(delivery.deviation_per_t * (tonnes - delivery.tonnes).abs());
        delivery.loaded.iter_mut().for_each(|loaded| loaded.deviation_cost += cost);
        delivery.set_berths(Vec::from_iter(settled.destination.clone()));
        (delivery.tonnes, delivery.tonnes_range) = (tonnes, None);
    }

    /// Lists those that have begun first. One that they have overtaken may be overtaken that much less from now on.
    pub(super) fn keep_turns(self, later: &mut Yard, done: &Done) {
        if !self.yard.is_lined_up() {
            return;
        }
        let mut has_begun = vec![false; self.yard.deliveries.len()];
        done.digs.iter().for_each(|dig| has_begun[dig.delivery] = true);
        let begun = Vec::from_iter(self.verdict.lineup.iter().copied().filter(|&index| has_begun[index]));
        let (all, listed) = (&self.verdict.yard.deliveries, self.yard.deliveries.iter().map(|each| &each.name));
        let listed: HashMap<_, usize> = listed.zip(0..).collect();
        for delivery in later.deliveries.iter_mut().filter(|each| each.loaded.is_none()) {
            let index = listed[&delivery.name];
            let times =
                begun.iter().filter(|&&other| other > index && all[other].destination == all[index].destination);
            if let count @ 1.. = times.count() as u32 {
                delivery.overtakes = Some(self.yard.overtakes_of(delivery).saturating_sub(count));
            }
        }
        later.deliveries.sort_by_cached_key(|each| {
            begun.iter().position(|&index| index == listed[&each.name]).unwrap_or(usize::MAX)
        });
    }
}
