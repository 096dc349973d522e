//! Keeps the few cuts with the lowest charge, of many that may each be offered more than once.

use crate::yard::step::Choice;

const KEPT: usize = 6;

#[derive(Default)]
pub struct Sieve {
    /// By cut, the turn in which it was last seen. Counting turns saves clearing the list for each.
    seen: Vec<u32>,
    turn: u32,
    /// The lowest first.
    kept: Vec<(f64, Choice)>,
}

impl Sieve {
    pub fn begin(&mut self, cuts: usize) {
        self.seen.resize(cuts, 0);
        self.turn += 1;
        self.kept.clear();
    }

    #[inline]
    pub fn is_new(&mut self, cut: u32) -> bool {
        std::mem::replace(&mut self.seen[cut as usize], self.turn) != self.turn
    }

    /// The charge that a cut must beat.
    #[inline]
    pub fn threshold(&self) -> f64 {
        self.kept.get(KEPT - 1).map_or(f64::INFINITY, |(charge, _)| *charge)
    }

    #[inline]
    pub fn offer(&mut self, choice: Choice, charge: f64) {
        if charge < self.threshold() {
            self.kept.truncate(KEPT - 1);
            self.kept.insert(self.kept.partition_point(|(other, _)| *other <= charge), (charge, choice));
        }
    }

    pub fn kept(&self) -> impl Iterator<Item = Choice> {
        self.kept.iter().map(|(_, choice)| *choice)
    }
}
