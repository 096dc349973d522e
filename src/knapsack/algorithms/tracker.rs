//! The automatic tracker. It uses what is known of the problem: each item's profit and weight, and the bound.
//!
//! The best selection for a capacity is nearly the items of most profit for their weight, and differs from those only
//! near the first that does not fit. So one pass lays a ladder of such selections, of which one always fits, and each
//! iteration tries one exchange near the top of the best for a capacity close to the present one.

use super::Population;
use crate::knapsack::problem::{Mutation, Problem, Selection, Totals};
use crate::search::Random;
use rand::RngExt;

/// The capacities are divided into about this many shelves for each item, and each keeps one selection.
const SHELVES_AN_ITEM: usize = 24;
/// In all, which keeps a large instance's selections to some megabytes.
const MOST_BITS: usize = 1 << 27;

pub struct Tracker {
    /// The items, from the most profit for their weight to the least.
    order: Vec<usize>,
    /// What the first 0, 1, 2, … of those need and earn.
    ladder: Vec<Totals>,
    /// By need: the most profitable selection seen, or none.
    shelves: Vec<Selection>,
    shelf_width: f64,
    /// It fits the capacity.
    best: Selection,
    child: Mutation,
}

impl Tracker {
    pub fn new(problem: &Problem, capacity: f64) -> Self {
        // An item also costs the room that the bound asks for one more.
        let (items, count) = (&problem.items, problem.items.len());
        let packed = ((count as f64 * capacity / problem.total_weight.max(1.0)) as usize).min(count - 1);
        let room = problem.margins[packed + 1] - problem.margins[packed];
        let worth = |item: usize| items[item].profit / (items[item].weight + room).max(1e-300);
        let mut order = Vec::from_iter(0..count);
        order.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
        let mut ladder = vec![Totals::default()];
        order.iter().enumerate().for_each(|(at, &item)| ladder.push(problem.toggled(ladder[at], item, false)));
        let shelves = vec![Selection::default(); (SHELVES_AN_ITEM * count).min(MOST_BITS / count) + 1];
        let shelf_width = ladder[count].need.max(1.0) / (shelves.len() - 1) as f64;
        let mut tracker =
            Self { order, ladder, shelves, shelf_width, best: Selection::default(), child: Mutation::default() };
        tracker.look_up(capacity);
        tracker
    }

    fn shelf_for(&self, need: f64) -> usize {
        ((need / self.shelf_width) as usize).min(self.shelves.len() - 1)
    }

    /// Takes the best that is known to fit. It evaluates nothing new.
    fn look_up(&mut self, capacity: f64) {
        let (rung, top) = (self.ladder.partition_point(|own| own.need <= capacity) - 1, self.shelf_for(capacity));
        let near = self.shelves[top.saturating_sub(2 * SHELVES_AN_ITEM)..=top]
            .iter()
            .filter(|own| own.totals.need <= capacity);
        match near.max_by(|a, b| a.totals.profit.total_cmp(&b.totals.profit)) {
            Some(kept) if kept.totals.profit > self.ladder[rung].profit => self.best.clone_from(kept),
            _ => {
                self.best = Selection { bits: vec![0; self.order.len().div_ceil(64)], totals: self.ladder[rung] };
                self.order[..rung].iter().for_each(|item| self.best.bits[item / 64] |= 1 << (item % 64));
            }
        }
    }
}

impl Population for Tracker {
    fn iterate(&mut self, problem: &Problem, capacity: f64, random: &mut Random) {
        let draw: u64 = random.random();
        let offset = (draw >> 8) as usize % (2 * SHELVES_AN_ITEM);
        let shelf = self.shelves.get((self.shelf_for(capacity) + offset).saturating_sub(SHELVES_AN_ITEM));
        let parent = shelf.filter(|own| draw & 3 > 0 && !own.bits.is_empty()).unwrap_or(&self.best);
        self.child.flips.clear();
        self.child.totals = parent.totals;
        // Items go in while there is room and out while there is none, each from near where the order stops fitting.
        for _ in 0..[1, 2, 2, 2, 3, 3, 4, 4][(draw >> 2) as usize & 7] {
            let (is_over, bits) = (self.child.totals.need > capacity, random.random::<u64>());
            let depth = (bits >> 8) as usize & ((2 << (bits as u8 % (self.order.len().ilog2() as u8 + 1))) - 1);
            let edge = parent.totals.count;
            let from = if is_over { edge + 3 } else { edge.saturating_sub(3) };
            let from = if is_over { from.saturating_sub(depth) } else { from + depth }.min(self.order.len() - 1);
            let is_fit = |item: &&usize| parent.has(**item) == is_over && !self.child.flips.contains(item);
            let item = match is_over {
                true => self.order[..=from].iter().rev().take(8).find(is_fit),
                false => self.order[from..].iter().take(8).find(is_fit),
            };
            if let Some(&item) = item {
                self.child.flips.push(item);
                self.child.totals = problem.toggled(self.child.totals, item, is_over);
            }
        }
        let (totals, shelf) = (self.child.totals, self.shelf_for(self.child.totals.need));
        let is_best = totals.need <= capacity && totals.profit > self.best.totals.profit;
        let kept = self.shelves[shelf].totals;
        let is_kept = (totals.profit, -totals.need) > (kept.profit, -kept.need);
        if is_best || is_kept {
            let child = parent.child(&self.child);
            is_best.then(|| self.best.clone_from(&child));
            is_kept.then(|| self.shelves[shelf] = child);
        }
    }

    fn capacity_changed(&mut self, _: &Problem, capacity: f64, _: &mut Random) {
        self.look_up(capacity);
    }

    fn best(&self, _: f64) -> &Selection {
        &self.best
    }

    fn members(&self) -> Vec<Totals> {
        let mut most = 0.0;
        let kept = self.shelves.iter().map(|own| own.totals).filter(|own| {
            let is_a_gain = own.profit > most;
            most = own.profit.max(most);
            is_a_gain
        });
        kept.chain([self.best.totals]).collect()
    }
}
