//! A set of selections of which none covers another: none is both as profitable and as easily fitted.

use crate::knapsack::problem::{Selection, Totals};

/// By rising need, and so by rising profit.
#[derive(Default)]
pub struct Archive(pub Vec<Selection>);

impl Archive {
    #[inline]
    pub fn covers(&self, totals: &Totals) -> bool {
        self.within(totals.need).last().is_some_and(|member| member.totals.profit >= totals.profit)
    }

    /// Adds a selection that is not covered, and removes what it covers.
    pub fn add(&mut self, selection: Selection) {
        let from = self.0.partition_point(|member| member.totals.need < selection.totals.need);
        let covered =
            self.0[from..].iter().take_while(|member| member.totals.profit <= selection.totals.profit).count();
        self.0.splice(from..from + covered, [selection]);
    }

    /// The members that are feasible at `capacity`.
    #[inline]
    pub fn within(&self, capacity: f64) -> &[Selection] {
        &self.0[..self.0.partition_point(|member| member.totals.need <= capacity)]
    }

    pub fn totals(&self) -> impl Iterator<Item = Totals> {
        self.0.iter().map(|member| member.totals)
    }
}
