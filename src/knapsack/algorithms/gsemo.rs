//! G-SEMO: one archive for all capacities, which a change of capacity leaves alone.

use super::Population;
use super::archive::Archive;
use crate::knapsack::problem::{Mutation, Problem, Selection, Totals};
use crate::search::Random;
use rand::RngExt;

pub struct Gsemo {
    archive: Archive,
    child: Mutation,
}

impl Gsemo {
    pub fn new(first: Selection) -> Self {
        Self { archive: Archive(vec![first]), child: Mutation::default() }
    }
}

impl Population for Gsemo {
    fn iterate(&mut self, problem: &Problem, _: f64, random: &mut Random) {
        let parent = &self.archive.0[random.random_range(0..self.archive.0.len())];
        problem.mutate(parent, &mut self.child, random);
        if !self.child.flips.is_empty() && !self.archive.covers(&self.child.totals) {
            self.archive.add(parent.child(&self.child));
        }
    }

    fn best(&self, capacity: f64) -> &Selection {
        self.archive.within(capacity).last().unwrap_or(&self.archive.0[0])
    }

    fn members(&self) -> Vec<Totals> {
        self.archive.totals().collect()
    }
}
