//! POSDC (the thesis's algorithm 4.1): an archive just under the capacity and one just over it.

use super::Population;
use super::archive::Archive;
use super::one_plus_one::OnePlusOne;
use crate::knapsack::problem::{Mutation, Problem, Selection, Totals};
use crate::search::Random;
use rand::RngExt;

const MOST_REPAIR_STEPS: usize = 10_000;

pub struct Posdc {
    /// The thesis's S⁻ and S⁺. They are never both empty.
    sets: [Archive; 2],
    child: Mutation,
}

/// The set whose range holds `totals`.
fn set_for(problem: &Problem, totals: &Totals, capacity: f64) -> Option<usize> {
    ((totals.need - capacity).abs() <= problem.reach).then_some(usize::from(totals.need > capacity))
}

impl Posdc {
    pub fn new(problem: &Problem, capacity: f64, random: &mut Random) -> Self {
        let mut posdc = Self { sets: Default::default(), child: Mutation::default() };
        posdc.repair(problem.random_selection(random), problem, capacity, random);
        posdc
    }

    /// The result is kept even if it is still out of range, which at a small capacity may be out of reach.
    fn repair(&mut self, selection: Selection, problem: &Problem, capacity: f64, random: &mut Random) {
        let mut climber = OnePlusOne::new(selection);
        for _ in 0..MOST_REPAIR_STEPS {
            if set_for(problem, &climber.current.totals, capacity).is_some() {
                break;
            }
            climber.iterate(problem, capacity, random);
        }
        self.sets[usize::from(climber.current.totals.need > capacity)].add(climber.current);
    }
}

impl Population for Posdc {
    fn iterate(&mut self, problem: &Problem, capacity: f64, random: &mut Random) {
        let [under, over] = &self.sets;
        let drawn = random.random_range(0..under.0.len() + over.0.len());
        let parent = under.0.get(drawn).unwrap_or_else(|| &over.0[drawn - under.0.len()]);
        problem.mutate(parent, &mut self.child, random);
        if let Some(set) =
            set_for(problem, &self.child.totals, capacity).filter(|&set| !self.sets[set].covers(&self.child.totals))
        {
            let child = parent.child(&self.child);
            self.sets[set].add(child);
        }
    }

    fn capacity_changed(&mut self, problem: &Problem, capacity: f64, random: &mut Random) {
        let previous_best = self.best(capacity).clone();
        for member in std::mem::take(&mut self.sets).into_iter().flat_map(|set| set.0) {
            if let Some(set) =
                set_for(problem, &member.totals, capacity).filter(|&set| !self.sets[set].covers(&member.totals))
            {
                self.sets[set].add(member);
            }
        }
        if self.sets.iter().all(|set| set.0.is_empty()) {
            self.repair(previous_best, problem, capacity, random);
        }
    }

    fn best(&self, _: f64) -> &Selection {
        self.sets[0].0.last().unwrap_or_else(|| &self.sets[1].0[0])
    }

    fn members(&self) -> Vec<Totals> {
        self.sets.iter().flat_map(Archive::totals).collect()
    }
}
