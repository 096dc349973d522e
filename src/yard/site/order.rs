//! What a delivery asks for, and what it costs to give it less, or worse, or later.

use super::Stock;
use super::blend::{self, Bound, FIRST_MINERAL, WET};
use crate::clock::hours_to_s;
use crate::yard::{Delivery, NOTHING_T, Score, Yard};

pub struct Order {
    /// Those of its materials.
    pub stocks: Vec<u32>,
    /// The same for orders that take the same stocks, and counted from 0.
    pub kind: usize,
    /// The tonnes still to come at hour 0, and the blend that is on board by then.
    pub need: f64,
    pub loaded: Vec<f64>,
    pub earliest_s: i64,
    pub due_s: Option<i64>,
    pub limits: Vec<Bound>,
    pub window_limits: Vec<Bound>,
    pub penalties: Vec<Bound>,
    pub late_per_h: Option<f64>,
    pub short_per_t: Option<f64>,
}

impl Order {
    pub(super) fn new(yard: &Yard, delivery: &Delivery, stocks: &[Stock]) -> Self {
        let taken = |(_, stock): &(u32, &Stock)| delivery.materials().any(|material| *material == stock.material);
        let penalties = delivery.penalties.iter().filter_map(|penalty| {
            let bound = penalty.below.map(|grade| (grade, -1.0)).or(penalty.above.map(|grade| (grade, 1.0)))?;
            Some(Bound { scale: penalty.per_t, ..Bound::new(yard, &penalty.mineral, bound, 0.0)? })
        });
        let loaded = delivery.loaded.as_ref();
        let loaded = loaded.map(|part| blend::content(yard, &part.grades).map(|each| each * part.tonnes).collect());
        Self {
            stocks: (0..).zip(stocks).filter(taken).map(|(index, _)| index).collect(),
            kind: 0,
            need: delivery.tonnes - delivery.loaded_t(),
            loaded: loaded.unwrap_or_else(|| vec![0.0; FIRST_MINERAL + yard.minerals.len()]),
            earliest_s: hours_to_s(yard.ready_h(delivery)),
            due_s: delivery.due_h.map(hours_to_s),
            limits: Bound::all(yard, &delivery.limits, yard.rules.z()),
            window_limits: Bound::all(yard, &delivery.window_limits, 0.0),
            penalties: penalties.collect(),
            late_per_h: delivery.late_per_h,
            short_per_t: delivery.short_per_t,
        }
    }

    pub fn is_full_at_start(&self) -> bool {
        self.need < NOTHING_T
    }

    /// Its share of the score, windows aside, if it leaves with `blend` on board and `lacking` tonnes short. `roots`
    /// set the assay error, and `end` is that of its last job, if it has any.
    #[inline]
    pub fn share(&self, blend: &[f64], roots: [f64; 2], lacking: f64, end: Option<i64>) -> Score {
        let mut score = Score::default();
        match self.short_per_t {
            _ if lacking < NOTHING_T => {}
            Some(price) => score.money += price * lacking,
            None => score.short_t = lacking,
        }
        if blend[WET] > 0.0 {
            score.average = blend::miss(&self.limits, |slot| blend[slot], roots);
            for penalty in &self.penalties {
                let beyond = penalty.excess(blend).max(0.0) / blend[penalty.weight];
                score.money += penalty.scale * beyond * blend[WET];
            }
        }
        score.add(&end.map_or_else(Score::default, |end| self.lateness(end)));
        score
    }

    /// What it adds to the score if its last job ends at `end`.
    #[inline]
    pub fn lateness(&self, end: i64) -> Score {
        let late = self.due_s.map_or(0, |due| (end - due).max(0));
        match self.late_per_h {
            Some(price) => Score { money: late as f64 * price / 3600.0, ..Score::default() },
            None => Score { late_s: late, ..Score::default() },
        }
    }
}
