//! Trains and their dumpers, as a search sees them.

use super::{Calendar, Machine, Pile, blend};
use crate::clock::{hours_to_s, whole_seconds};
use crate::yard::{Dumper, NOTHING_T, Score, Yard};
use std::collections::HashMap;
use std::sync::Arc;

pub struct Train {
    pub tonnes: f64,
    /// The blend of one tonne.
    pub content: Vec<f64>,
    pub dumper: usize,
    /// Its place among that dumper's trains.
    pub turn: usize,
    /// Those that it can be put on, sorted.
    pub piles: Arc<[u32]>,
    pub earliest_s: i64,
    pub due_s: Option<i64>,
    pub late_per_h: Option<f64>,
    pub short_per_t: Option<f64>,
}

/// A dumper with its trains.
pub struct Siding {
    pub trains: Vec<u32>,
    pub max_tph: f64,
    pub changeover_s: i64,
    pub outages: Calendar,
}

impl Train {
    /// Its share of the score, if it leaves with `left_t` on it, and its last job ends at `end`.
    #[inline]
    pub fn share(&self, left_t: f64, end: Option<i64>) -> Score {
        let mut score = Score::default();
        match self.short_per_t {
            _ if left_t < NOTHING_T => {}
            Some(price) => score.money += price * left_t,
            None => score.short_t = left_t,
        }
        let late_s = end.zip(self.due_s).map_or(0, |(end, due)| (end - due).max(0));
        match self.late_per_h {
            Some(price) => score.money += price * late_s as f64 / 3600.0,
            None => score.late_s = late_s,
        }
        score
    }

    pub fn suits(&self, pile: u32) -> bool {
        self.piles.binary_search(&pile).is_ok()
    }
}

impl Siding {
    #[inline]
    pub fn rate_tph(&self, machine: &Machine) -> f64 {
        machine.spec.stack_tph.unwrap_or(0.0).min(self.max_tph)
    }
}

pub(super) fn index(yard: &Yard, piles: &[Pile]) -> (Vec<Train>, Vec<Siding>) {
    let siding = |dumper: &Dumper| Siding {
        trains: Vec::new(),
        max_tph: dumper.max_tph.unwrap_or(f64::INFINITY),
        changeover_s: whole_seconds(60.0 * dumper.changeover_min),
        outages: Calendar::shut_in(&dumper.outages),
    };
    let (mut trains, mut sidings) = (Vec::new(), Vec::from_iter(yard.dumpers.iter().map(siding)));
    let mut kinds = HashMap::new();
    for (number, own) in (0..).zip(&yard.arrivals) {
        let suited = kinds.entry((&own.material, &own.to_piles)).or_insert_with(|| {
            let all = (0..).zip(piles.iter().zip(&yard.stockpiles));
            Arc::from_iter(
                all.filter(|(_, (pile, listed))| pile.build.is_some() && own.suits(listed)).map(|each| each.0),
            )
        });
        let dumper = yard.dumper_of(own).unwrap_or(0);
        trains.push(Train {
            tonnes: own.tonnes,
            content: blend::content(yard, &own.grades).collect(),
            dumper,
            turn: sidings[dumper].trains.len(),
            piles: suited.clone(),
            earliest_s: hours_to_s(own.earliest_h),
            due_s: own.due_s(),
            late_per_h: own.late_per_h,
            short_per_t: own.short_per_t,
        });
        sidings[dumper].trains.push(number);
    }
    (trains, sidings)
}
