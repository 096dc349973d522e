//! What the estimator counts, and the one number that annealing makes of it.

use super::horizon::Horizon;
use crate::yard::Score;

/// A job's time, in draws, with handling prices and without.
const TIME_BESIDE_MONEY: f64 = 0.002;
const TIME_ALONE: f64 = 0.3;
/// Weights start at so many times their least. Higher meets limits sooner, and explores less.
const FIRST_WEIGHT: f64 = 4.0;
/// When plans are compared, weights are so many times their most, so that no saving buys a miss.
const STRICT: f64 = 10.0;
/// A run only breaks ties.
const PER_RUN: f64 = 0.01;
/// A weight grows while its limit is missed, and else shrinks. Their ratio sets the time spent off limits.
const GROWTH: f64 = 1.03;
const DECAY: f64 = 0.995;

#[derive(Default)]
pub struct Tally {
    pub money: f64,
    /// In money, for what the score does not see: upheaval, split trains, broken pins and poor ore at the horizon.
    pub extra: f64,
    pub short_t: f64,
    pub late_s: i64,
    pub makespan_s: i64,
    pub runs: i32,
    /// Ships, each with how far it is off grade.
    pub off_grade: Vec<(u32, f64)>,
}

clone_in_place!(Tally: money, extra, short_t, late_s, makespan_s, runs, off_grade);

impl Tally {
    #[inline]
    pub fn add(&mut self, share: &Score) {
        self.money += share.money;
        self.short_t += share.short_t;
        self.late_s = self.late_s.saturating_add(share.late_s);
    }

    #[inline]
    pub fn add_off_grade(&mut self, ship: u32, cuts: f64) {
        if cuts > 0.0 {
            self.off_grade.push((ship, cuts));
        }
    }
}

/// In draws, the least and the most that a miss of one cut's worth may weigh. The most keeps the parts in their order.
const SHORT: (f64, f64) = (1.0, 3000.0);
const GRADE: (f64, f64) = (0.1, 100.0);
const LATE: (f64, f64) = (0.3, 10.0);
/// Any miss at all spoils a clean plan, so each counts this many cuts' worth more than it is.
const FOR_ANY_MISS: f64 = 0.3;

/// Weighs a tally in draws: 1 is about what one more draw costs a plan.
#[derive(Clone)]
pub struct Energy {
    per_money: f64,
    per_second: f64,
    cuts_per_t: f64,
    cuts_per_s: f64,
    short: f64,
    late: f64,
    /// By ship.
    grade: Vec<f64>,
}

impl Energy {
    pub fn new(horizon: &Horizon) -> Self {
        let (site, sizes) = (horizon.site(), &horizon.sizes);
        Self {
            per_money: 1.0 / sizes.draw_money,
            // Time only breaks ties in money, so it must weigh little wherever money is at stake.
            per_second: if site.rules.has_handling_prices() { TIME_BESIDE_MONEY } else { TIME_ALONE } / sizes.job_s,
            cuts_per_t: 1.0 / sizes.job_t,
            cuts_per_s: 1.0 / sizes.job_s,
            short: FIRST_WEIGHT * SHORT.0,
            late: FIRST_WEIGHT * LATE.0,
            grade: vec![FIRST_WEIGHT * GRADE.0; site.orders.len()],
        }
    }

    /// With the weights as they stand, which let a search pass through plans that miss.
    #[inline]
    pub fn of(&self, tally: &Tally) -> f64 {
        self.with(tally, [self.short, self.late], |ship| self.grade[ship as usize])
    }

    /// With every weight beyond its most, to choose between plans.
    pub fn strictly(&self, tally: &Tally) -> f64 {
        self.with(tally, [STRICT * SHORT.1, STRICT * LATE.1], |_| STRICT * GRADE.1)
    }

    /// What is left of that once nothing is missed.
    #[inline]
    pub fn of_costs(&self, money: f64, makespan_s: i64, runs: i32) -> f64 {
        self.per_money * money + self.per_second * makespan_s as f64 + PER_RUN * f64::from(runs)
    }

    #[inline]
    fn with(&self, tally: &Tally, [short, late]: [f64; 2], grade: impl Fn(u32) -> f64) -> f64 {
        let miss = |cuts: f64| if cuts > 0.0 { cuts + FOR_ANY_MISS } else { 0.0 };
        tally.off_grade.iter().map(|&(ship, cuts)| grade(ship) * miss(cuts)).sum::<f64>()
            + short * miss(self.cuts_per_t * tally.short_t)
            + late * miss(self.cuts_per_s * tally.late_s as f64)
            + self.of_costs(tally.money + tally.extra, tally.makespan_s, tally.runs)
    }

    /// What `tally` misses comes to weigh more, and whatever else these ships could miss a little less.
    pub fn adapt(&mut self, tally: &Tally, ships: impl Iterator<Item = u32>) {
        let adapt = |weight: &mut f64, is_missed: bool, (least, most): (f64, f64)| {
            *weight = (*weight * if is_missed { GROWTH } else { DECAY }).clamp(least, most);
        };
        adapt(&mut self.short, tally.short_t > 0.0, SHORT);
        adapt(&mut self.late, tally.late_s > 0, LATE);
        for ship in ships {
            adapt(&mut self.grade[ship as usize], tally.off_grade.iter().any(|(own, _)| *own == ship), GRADE);
        }
    }
}
