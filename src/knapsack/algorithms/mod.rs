//! The four algorithms of chapter 4 and the automatic tracker, a file each.

mod archive;
mod gsemo;
mod nsga2;
mod one_plus_one;
mod posdc;
mod tracker;

use super::problem::{Problem, Selection, Totals};
use crate::search::{Budget, Choice, Parameter, Random};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    OnePlusOne,
    Gsemo,
    #[default]
    Posdc,
    Nsga2,
    Auto,
}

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

impl Choice for Algorithm {
    fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Auto => (
                "Automatic",
                "Starts from the items of most profit for their weight, and keeps the best for every capacity.",
            ),
            Self::OnePlusOne => ("(1+1)-EA", "Keeps one selection, and replaces it with any child that is no worse."),
            Self::Gsemo => ("G-SEMO", "Keeps the best selection that it has found for every capacity."),
            Self::Posdc => ("POSDC", "Keeps the best selections just under and just over the capacity."),
            Self::Nsga2 => {
                ("NSGA-II", "Breeds twenty selections near the capacity. An iteration makes twenty children.")
            }
        }
    }

    fn parameters(self) -> &'static [Parameter] {
        &[]
    }

    /// A comparison counts its own iterations, and ends itself.
    fn default_budget(self) -> Budget {
        Budget::ENDLESS
    }
}
