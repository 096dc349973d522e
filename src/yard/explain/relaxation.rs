//! A linear relaxation of one delivery: any share of any cut within reach may go into it, and of any train that
//! could be stacked for it.
//!
//! Every plan's cargo is one of its solutions, so what it cannot do, no plan can.

use crate::yard::site::{GradeLimit, NO_CUT, Site, Train};
use crate::yard::step::Ore;
use crate::yard::{Averaging, Fill, NOTHING_T};
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use std::collections::HashMap;
use std::time::Duration;

/// Beyond this, the order of digging is left out, since it adds a row for each cut.
const MOST_ORDERED_CUTS: usize = 1200;

pub struct Relaxation<'a> {
    /// Its only order is the delivery's.
    site: &'a Site,
    ore: Ore,
    /// The cuts, and after all the site's cuts the trains.
    cuts: Vec<u32>,
    /// No other delivery could take away a cut that covers one of these.
    digs_its_own_way: bool,
}

impl<'a> Relaxation<'a> {
    pub fn new(site: &'a Site, digs_its_own_way: bool) -> Self {
        let (order, ore) = (&site.orders[0], Ore::surveyed(site));
        let in_time = |cut: &u32| order.latest_due_s().is_none_or(|due| ore.available_s(*cut) <= due);
        let is_for_it = |train: &Train| {
            order.latest_due_s().is_none_or(|due| train.earliest_s <= due)
                && train.piles.iter().any(|&pile| site.takes_pile(0, pile))
        };
        let trains = (site.cuts.len() as u32..)
            .zip(&site.trains)
            .filter(|(_, train)| is_for_it(train))
            .map(|(number, _)| number);
        let cuts =
            Vec::from_iter(site.cuts_for(order).filter(in_time).filter(|&cut| ore.tonnes(cut) > 0.0).chain(trains));
        let digs_its_own_way = digs_its_own_way && !site.is_refilled && cuts.len() <= MOST_ORDERED_CUTS;
        Self { site, ore, digs_its_own_way, cuts }
    }

    fn train(&self, cut: u32) -> Option<&Train> {
        self.site.trains.get((cut as usize).checked_sub(self.site.cuts.len())?)
    }

    fn tonnes_of(&self, cut: u32) -> f64 {
        self.train(cut).map_or_else(|| self.ore.tonnes(cut), |train| train.tonnes)
    }

    fn content(&self, cut: u32) -> &[f64] {
        self.train(cut).map_or_else(|| self.ore.content(cut), |train| &train.content)
    }

    pub fn tonnes(&self) -> f64 {
        self.cuts.iter().fold(0.0, |sum, &cut| sum + self.tonnes_of(cut))
    }

    /// The best grade for `bound` of any cargo that keeps the `others`. `Some(None)` if there is no such cargo, and
    /// `None` if the solver could not tell.
    pub fn best(&self, bound: &GradeLimit, others: &[GradeLimit]) -> Option<Option<f64>> {
        // A mean is a ratio, so the least excess over a guess gives a better guess (Dinkelbach's method).
        let mut guess = *bound;
        for _ in 0..20 {
            let Some(blend) = self.least_excess(&guess, others)? else { return Some(None) };
            let grade = Some(blend[bound.slot] / blend[bound.weight]).filter(|grade| grade.is_finite())?;
            if (std::mem::replace(&mut guess.limit, grade) - grade).abs() * bound.scale < 1e-9 {
                return Some(Some(grade));
            }
        }
        None
    }

    /// How far beyond a limit a grade may be and still pass, with room for the solver's rounding.
    pub fn allowance(&self, bound: &GradeLimit) -> f64 {
        (self.site.rules.tolerance + 1e-6) / bound.scale
    }

    fn least_excess(&self, bound: &GradeLimit, others: &[GradeLimit]) -> Option<Option<Vec<f64>>> {
        let (site, order) = (self.site, &self.site.orders[0]);
        // In thousandths of a limit for a typical cut, which keeps every coefficient near 1.
        let typical_t = self.tonnes() / self.cuts.len().max(1) as f64;
        let scaled =
            |bound: &GradeLimit, blend: &[f64]| 1e3 * bound.scale * bound.excess(blend) / site.weight(typical_t);
        let excess = |bound: &GradeLimit, cut: u32| site.weight(self.tonnes_of(cut)) * scaled(bound, self.content(cut));
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        problem.set_time_limit(Duration::from_secs(3));
        let shares: Vec<_> =
            self.cuts.iter().map(|&cut| (cut, problem.add_var(excess(bound, cut), (0.0, 1.0)))).collect();
        let row =
            |factor: &dyn Fn(u32) -> f64| shares.iter().map(|&(cut, share)| (share, factor(cut))).collect::<Vec<_>>();
        let tonnes = row(&|cut| self.tonnes_of(cut) / typical_t);
        problem.add_constraint(&tonnes, ComparisonOp::Ge, (order.need_allowed()[0] - 2.0 * NOTHING_T) / typical_t);
        let largest = self.cuts.iter().map(|&cut| self.tonnes_of(cut)).fold(0.0, f64::max);
        let overfill = match (site.rules.fill, site.rules.grades) {
            (Fill::WholeCuts, _) => Some(largest),
            (Fill::Exact, Averaging::ByTonnes) => Some(0.0),
            // A scrap of a cut counts as much as a whole one, so the cuts' tonnes have no ceiling.
            (Fill::Exact, Averaging::Thesis) => None,
        };
        if let Some(overfill) = overfill {
            problem.add_constraint(&tonnes, ComparisonOp::Le, (order.need_allowed()[1] + overfill) / typical_t);
        }
        for other in others {
            let eased = GradeLimit { limit: other.limit + other.side * self.allowance(other), ..*other };
            problem.add_constraint(row(&|cut| excess(&eased, cut)), ComparisonOp::Le, -scaled(&eased, &order.loaded));
        }
        if self.digs_its_own_way {
            self.add_order_of_digging(&mut problem, &shares.iter().copied().collect());
        }
        let solution = match problem.solve() {
            Err(microlp::Error::Infeasible) => return Some(None),
            outcome => outcome.ok().filter(microlp::SolveOutcome::is_optimal)?.into_solution().ok()?,
        };
        let mut blend = order.loaded.clone();
        for (cut, share) in shares {
            let weight = solution.var_value(share) * site.weight(self.tonnes_of(cut));
            blend.iter_mut().zip(self.content(cut)).for_each(|(sum, each)| *sum += weight * each);
        }
        Some(Some(blend))
    }

    /// No more of a cut is dug than of the one above, nor than of the one that it must be entered through.
    fn add_order_of_digging(&self, problem: &mut Problem, shares: &HashMap<u32, Variable>) {
        for &cut in &self.cuts {
            let place = self.site.cut(cut);
            let machines = self.site.machines.iter().filter(|machine| machine.reaches[place.stock as usize]);
            let entries = machines.flat_map(|machine| &machine.directions).map(|&way| place.entry[way as usize]);
            let mut entries: Vec<_> = entries.collect();
            entries.sort_unstable();
            entries.dedup();
            for covers in [vec![place.above], entries].into_iter().filter(|covers| !covers.contains(&NO_CUT)) {
                // A cut may go with either neighbour gone. Less than NOTHING_T of a cover may stay behind.
                let slack = covers.iter().map(|&cover| NOTHING_T / self.tonnes_of(cover)).sum::<f64>();
                let terms = covers.iter().filter_map(|cover| Some((*shares.get(cover)?, -1.0)));
                problem.add_constraint(terms.chain([(shares[&cut], 1.0)]), ComparisonOp::Le, slack);
            }
        }
    }
}
