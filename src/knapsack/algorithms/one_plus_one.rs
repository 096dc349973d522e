//! The (1+1)-EA: less violation wins, and then no less profit.

use super::Population;
use crate::knapsack::problem::{Mutation, Problem, Selection, Totals};
use crate::search::Random;

pub struct OnePlusOne {
    pub current: Selection,
    child: Mutation,
}

impl OnePlusOne {
    pub fn new(current: Selection) -> Self {
        Self { current, child: Mutation::default() }
    }
}

impl Population for OnePlusOne {
    fn iterate(&mut self, problem: &Problem, capacity: f64, random: &mut Random) {
        problem.mutate(&self.current, &mut self.child, random);
        let fitness = |totals: &Totals| (problem.violation(totals, capacity), -totals.profit);
        if fitness(&self.child.totals) <= fitness(&self.current.totals) {
            self.current.apply(&self.child);
        }
    }

    fn best(&self, _: f64) -> &Selection {
        &self.current
    }

    fn members(&self) -> Vec<Totals> {
        vec![self.current.totals]
    }
}
