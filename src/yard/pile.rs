//! A pile as a whole: its size, sums and means, and changes that reach all of its cuts.

use super::{Cut, NOTHING_T, Stockpile};
use crate::figures::to_digits;
use std::collections::HashMap;
use std::sync::Arc;

/// Few enough for a file that people read, and enough that typing digit by digit loses nothing.
const DIGITS: usize = 8;

impl Stockpile {
    /// Its greatest bench and position.
    pub fn size(&self) -> (u32, u32) {
        self.cuts.iter().fold((0, 0), |(benches, positions), cut| (cut.bench.max(benches), cut.position.max(positions)))
    }

    /// By tonnes, or `None` for an empty pile.
    pub fn mean_grade(&self, mineral: usize) -> Option<f64> {
        let parts = self.cuts.iter().map(|cut| (cut.tonnes, &cut.grades[..])).chain(self.parcels());
        let sum: f64 = parts.map(|(tonnes, grades)| tonnes * grades.get(mineral).unwrap_or(&0.0)).sum();
        Some(sum / self.tonnes()).filter(|mean| mean.is_finite())
    }

    /// When its last cut is stacked.
    pub fn stacked_h(&self) -> f64 {
        self.cuts.iter().map(|cut| cut.available_h).filter(|hours| hours.is_finite()).fold(0.0, f64::max)
    }

    pub fn set_stacked_h(&mut self, hours: f64) {
        Arc::make_mut(&mut self.cuts).iter_mut().for_each(|cut| cut.available_h = hours);
    }

    /// Every cut is scaled to match.
    pub fn set_tonnes(&mut self, tonnes: f64) {
        let factor = Some(tonnes / self.tonnes()).filter(|factor| factor.is_finite()).unwrap_or(1.0);
        Arc::make_mut(&mut self.cuts).iter_mut().for_each(|cut| cut.tonnes = to_digits(cut.tonnes * factor, DIGITS));
        self.stacked.iter_mut().for_each(|parcel| parcel.tonnes = to_digits(parcel.tonnes * factor, DIGITS));
    }

    /// Every cut is shifted to match, so that they keep their differences.
    pub fn set_mean_grade(&mut self, mineral: usize, wanted: f64) {
        let Some(mean) = self.mean_grade(mineral) else { return };
        let grades = self.assays_mut().filter_map(|grades| grades.get_mut(mineral));
        grades.for_each(|grade| *grade = to_digits(*grade + wanted - mean, DIGITS));
    }

    /// The grades of its cuts, or of what is stacked there.
    pub fn assays_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let cuts = Arc::make_mut(&mut self.cuts).iter_mut().map(|cut| &mut cut.grades);
        cuts.chain(self.stacked.iter_mut().map(|parcel| &mut parcel.grades))
    }

    /// Removes the cuts that have been dug away.
    pub fn sweep_up(&mut self) {
        if self.cuts.iter().any(|cut| cut.tonnes < NOTHING_T) {
            Arc::make_mut(&mut self.cuts).retain(|cut| cut.tonnes >= NOTHING_T);
        }
    }

    /// Turns an open build into its cuts. One that is over its capacity has larger slices.
    pub fn close_build(&mut self, yard: &super::Yard) {
        if let Some(&build) = self.open_build() {
            let is_over = self.tonnes() >= build.capacity_t + NOTHING_T;
            let build = if is_over { super::Build { capacity_t: self.tonnes(), ..build } } else { build };
            self.cuts = Arc::new(build.cuts(yard, &self.parcels()));
            self.stacked.clear();
        }
    }

    /// Cuts the pile down or builds it out. A new cut copies the nearest old one on the pile's edge.
    pub fn resize(&mut self, benches: u32, positions: u32, minerals: usize) {
        let (old_benches, old_positions) = self.size();
        let old: HashMap<_, _> = self.cuts.iter().map(|cut| ((cut.bench, cut.position), cut)).collect();
        let first = Cut { tonnes: 3000.0, grades: vec![0.0; minerals], ..Cut::default() };
        let places = (1..=benches).flat_map(|bench| (1..=positions).map(move |position| (bench, position)));
        let cuts = places.filter_map(|(bench, position)| {
            let model =
                if old.is_empty() { &first } else { *old.get(&(bench.min(old_benches), position.min(old_positions)))? };
            Some(Cut { bench, position, ..model.clone() })
        });
        self.cuts = Arc::new(cuts.collect());
    }
}
