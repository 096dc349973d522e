//! The four algorithms of chapter 4 and the automatic tracker, a file each.

mod archive;
mod gsemo;
mod nsga2;
mod one_plus_one;
mod posdc;
mod tracker;

pub use super::choice::Algorithm;
use super::problem::{Problem, Selection, Totals};
use crate::search::Random;

/// An algorithm at work.
pub trait Population: Send {
    fn iterate(&mut self, problem: &Problem, capacity: f64, random: &mut Random);

    fn capacity_changed(&mut self, _: &Problem, _capacity: f64, _: &mut Random) {}

    /// The most profitable member that is feasible, or else the nearest to being so.
    fn best(&self, capacity: f64) -> &Selection;

    fn members(&self) -> Vec<Totals>;
}

impl Algorithm {
    pub fn start(self, problem: &Problem, capacity: f64, random: &mut Random) -> Box<dyn Population> {
        match self {
            Self::OnePlusOne => Box::new(one_plus_one::OnePlusOne::new(problem.random_selection(random))),
            Self::Gsemo => Box::new(gsemo::Gsemo::new(problem.random_selection(random))),
            Self::Posdc => Box::new(posdc::Posdc::new(problem, capacity, random)),
            Self::Nsga2 => Box::new(nsga2::Nsga2::new(problem, capacity, random)),
            Self::Auto => Box::new(tracker::Tracker::new(problem, capacity)),
        }
    }

    /// How many new selections an iteration judges.
    pub fn evaluations(self) -> u32 {
        if self == Self::Nsga2 { nsga2::SIZE as u32 } else { 1 }
    }
}
