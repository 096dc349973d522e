//! The piles as jobs fill and empty them.

use super::tidy;
use crate::figures::{grouped, to_digits};
use crate::yard::{Direction, NOTHING_T, Parcel, Yard};
use std::sync::Arc;

/// Until it is finished, a cut that is dug away keeps its place in its pile.
pub struct Piles {
    pub yard: Yard,
    /// By pile, how many builds have been begun since hour 0.
    pub builds: Vec<u32>,
    pub warnings: Vec<String>,
}

impl Piles {
    pub fn new(yard: Yard) -> Self {
        Self { builds: vec![0; yard.stockpiles.len()], yard, warnings: Vec::new() }
    }

    /// Whatever is left of a closed build goes into the new one, so that no ore is lost.
    pub fn stack(&mut self, pile: usize, parcel: Parcel) {
        let old = std::mem::take(&mut self.yard.stockpiles[pile].cuts);
        let left = || old.iter().filter(|cut| cut.tonnes >= NOTHING_T).map(|cut| (cut.tonnes, &cut.grades[..]));
        let heel =
            Parcel { tonnes: left().map(|(tonnes, _)| tonnes).sum(), grades: self.yard.blend(left()), arrival: None };
        let own = &mut self.yard.stockpiles[pile];
        self.builds[pile] += u32::from(!old.is_empty());
        if heel.tonnes > 0.0 {
            self.warnings.push(format!(
                "{} is stacked again with {} t left on it, which join its new build",
                own.name,
                grouped(heel.tonnes, 0)
            ));
            own.stacked.push(heel);
        }
        match own.stacked.last_mut().filter(|last| (&last.arrival, &last.grades) == (&parcel.arrival, &parcel.grades)) {
            Some(last) => last.tonnes += parcel.tonnes,
            None if parcel.tonnes < NOTHING_T => {}
            None => own.stacked.push(parcel),
        }
    }

    /// Before a pile is dug.
    pub fn close(&mut self, pile: usize) {
        if self.yard.stockpiles[pile].open_build().is_some() {
            let mut own = self.yard.stockpiles[pile].clone();
            own.close_build(&self.yard);
            Arc::make_mut(&mut own.cuts)
                .iter_mut()
                .flat_map(|cut| &mut cut.grades)
                .for_each(|grade| *grade = to_digits(*grade, 13));
            self.yard.stockpiles[pile] = own;
        }
    }

    pub fn take(&mut self, pile: usize, cut: usize, direction: Direction, tonnes: f64) {
        let pile = &mut self.yard.stockpiles[pile];
        let cut = &mut Arc::make_mut(&mut pile.cuts)[cut];
        let (length_m, end) = (cut.length_m(pile.cut_length_m), usize::from(direction == Direction::Backward));
        cut.dug_m[end] = tidy(cut.dug_m[end] + length_m * tonnes / cut.tonnes.max(NOTHING_T));
        cut.tonnes = tidy(cut.tonnes - tonnes);
    }

    pub fn finish(&mut self) {
        for pile in 0..self.builds.len() {
            let own = &mut self.yard.stockpiles[pile];
            own.sweep_up();
            own.stacked.iter_mut().for_each(|parcel| parcel.tonnes = tidy(parcel.tonnes));
            if own.open_build().is_some_and(|build| own.tonnes() >= build.capacity_t + NOTHING_T) {
                self.warnings.push(format!("{} is over its capacity, so its build is closed", own.name));
                self.close(pile);
            }
        }
    }
}
