//! A set-up made ready for the algorithms, and the selections that they work on.

use super::bounds::TailBound;
use super::{Item, Setup};
use crate::search::Random;
use rand::RngExt;

pub struct Problem {
    /// With their weights shifted.
    pub items: Vec<Item>,
    pub total_weight: f64,
    pub first_capacity: f64,
    /// By the number of items packed, the room that the bound asks for.
    pub margins: Vec<f64>,
    /// How far from the capacity POSDC and NSGA-II keep their members.
    pub reach: f64,
    bound: TailBound,
    delta: f64,
    /// The chances that a mutation flips at most 0, 1, 2, … bits.
    flips: Vec<f64>,
}

/// The sums of a selection.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub count: usize,
    pub profit: f64,
    pub weight: f64,
    /// The least capacity at which it is feasible: the thesis's C*.
    pub need: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    pub bits: Vec<u64>,
    pub totals: Totals,
}

/// A child, as its difference from its parent. Most children are dropped, so they are never copied out.
#[derive(Default)]
pub struct Mutation {
    pub flips: Vec<usize>,
    pub totals: Totals,
}

impl Problem {
    /// `setup` must have no faults.
    pub fn new(setup: &Setup) -> Self {
        let (experiment, count) = (&setup.experiment, setup.items.len());
        let items: Vec<_> =
            setup.items.iter().map(|item| Item { weight: item.weight + experiment.shift, ..*item }).collect();
        let first_capacity = setup.shifted_capacity();
        let total_weight = items.iter().map(|item| item.weight).sum();
        let binomial = statrs::distribution::Binomial::new(1.0 / count as f64, count as u64).ok();
        let flips = binomial.iter().flat_map(|each| {
            (0..count.min(20) as u64).map(|flips| statrs::distribution::DiscreteCDF::cdf(each, flips))
        });
        let margins =
            (0..=count).map(|packed| experiment.bound.margin(packed, experiment.delta, experiment.alpha)).collect();
        let (reach, bound, delta) = (experiment.r.into(), experiment.bound, experiment.delta);
        Self { items, total_weight, first_capacity, margins, reach, bound, delta, flips: flips.collect() }
    }

    pub fn random_selection(&self, random: &mut Random) -> Selection {
        let mut selection = Selection { bits: vec![0; self.items.len().div_ceil(64)], totals: Totals::default() };
        (0..self.items.len()).filter(|_| random.random()).for_each(|item| self.flip(&mut selection, item));
        selection
    }

    pub fn flip(&self, selection: &mut Selection, item: usize) {
        selection.totals = self.toggled(selection.totals, item, selection.has(item));
        selection.bits[item / 64] ^= 1 << (item % 64);
    }

    /// Flips each bit with chance 1/n, by drawing how many flip and then which.
    #[inline]
    pub fn mutate(&self, parent: &Selection, child: &mut Mutation, random: &mut Random) {
        let draw: f64 = random.random();
        let wanted = self.flips.iter().take_while(|at_most| **at_most <= draw).count();
        child.flips.clear();
        child.totals = parent.totals;
        while child.flips.len() < wanted {
            let item = random.random_range(0..self.items.len() as u32) as usize;
            if !child.flips.contains(&item) {
                child.flips.push(item);
                child.totals = self.toggled(child.totals, item, parent.has(item));
            }
        }
    }

    /// 0 when feasible; the bound's chance of overflow when only that is too high; over 1 when the mean overflows.
    #[inline]
    pub fn violation(&self, totals: &Totals, capacity: f64) -> f64 {
        match capacity - totals.weight {
            _ if totals.need <= capacity => 0.0,
            room if room <= 0.0 => 1.0 - room,
            room => self.bound.chance(totals.count, self.delta, room),
        }
    }

    #[inline]
    pub fn toggled(&self, totals: Totals, item: usize, was_packed: bool) -> Totals {
        let (item, sign, count) =
            (self.items[item], if was_packed { -1.0 } else { 1.0 }, totals.count + 1 - 2 * usize::from(was_packed));
        let (profit, weight) = (totals.profit + sign * item.profit, totals.weight + sign * item.weight);
        // Decimals would otherwise leave a trace of weight in an empty knapsack.
        if count == 0 {
            Totals::default()
        } else {
            Totals { count, profit, weight, need: weight + self.margins[count] }
        }
    }
}

impl Selection {
    #[inline]
    pub fn has(&self, item: usize) -> bool {
        self.bits[item / 64] >> (item % 64) & 1 == 1
    }

    pub fn apply(&mut self, mutation: &Mutation) {
        mutation.flips.iter().for_each(|item| self.bits[item / 64] ^= 1 << (item % 64));
        self.totals = mutation.totals;
    }

    pub fn child(&self, mutation: &Mutation) -> Self {
        let mut child = self.clone();
        child.apply(mutation);
        child
    }
}
