//! Handling prices: what a yard charges itself for the moves that make a plan hard to work.

use crate::yard::Rules;

/// How often a plan, or a part of one, does each thing that has a handling price.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handling {
    pub runs: i32,
    pub pile_changes: i32,
    /// Below 0 for a part that finishes more piles than it begins.
    pub open_piles: i32,
}

impl Handling {
    #[inline]
    pub fn cost(self, rules: &Rules) -> f64 {
        rules.run_cost * f64::from(self.runs)
            + rules.pile_change_cost * f64::from(self.pile_changes)
            + rules.open_pile_cost * f64::from(self.open_piles)
    }
}

impl std::ops::AddAssign for Handling {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.runs += other.runs;
        self.pile_changes += other.pile_changes;
        self.open_piles += other.open_piles;
    }
}
