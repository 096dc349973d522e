//! An instance and the experiment on it, as their file holds them. `docs/knapsack.md` explains each field.

use super::algorithms::Algorithm;
use super::bounds::Bound;
use crate::files::{Fault, Faults, Saved, is_default, whole};
use crate::search::Budget;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const MOST_ITEMS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub format: String,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: Option<String>,
    pub capacity: f64,
    #[serde(default)]
    pub experiment: Experiment,
    pub items: Arc<Vec<Item>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub profit: f64,
    pub weight: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Experiment {
    pub algorithms: Vec<Algorithm>,
    pub bound: Bound,
    /// The most that the capacity moves at once.
    #[serde(deserialize_with = "whole::one")]
    pub r: u32,
    /// Iterations between moves.
    #[serde(deserialize_with = "whole::one")]
    pub tau: u32,
    /// Each weight is uniform within this of its mean.
    pub delta: f64,
    /// The greatest chance of overflow that is accepted.
    pub alpha: f64,
    /// Added to every weight, so that none can be negative.
    pub shift: f64,
    #[serde(deserialize_with = "whole::one")]
    pub runs: u32,
    #[serde(deserialize_with = "whole::one")]
    pub iterations: u32,
    #[serde(deserialize_with = "whole::one")]
    pub warm_up: u32,
}

impl Default for Experiment {
    fn default() -> Self {
        Self {
            algorithms: vec![Algorithm::Posdc, Algorithm::OnePlusOne],
            bound: Bound::Chebyshev,
            r: 500,
            tau: 1000,
            delta: 25.0,
            alpha: 0.01,
            shift: 100.0,
            runs: 30,
            iterations: 1_000_000,
            warm_up: 10_000,
        }
    }
}

impl Experiment {
    /// A comparison counts its own iterations, so it takes those of `budget`, and gives the budget to run under.
    pub fn take_budget(&mut self, budget: Budget) -> Result<Budget, String> {
        let count = if let Budget::Iterations(count) = budget { count } else { u32::MAX.into() };
        self.iterations = count.try_into().map_err(|_| format!("iterations may be {} at most", u32::MAX))?;
        Ok(if let Budget::Iterations(_) = budget { Budget::ENDLESS } else { budget })
    }
}

impl Setup {
    pub fn new(name: &str, capacity: f64, items: Vec<Item>) -> Self {
        let (format, experiment) = (Self::FORMAT.into(), Experiment::default());
        Self { format, name: name.into(), source: None, capacity, experiment, items: Arc::new(items) }
    }
}

impl Saved for Setup {
    const FORMAT: &'static str = "knapsack/1";
    #[rustfmt::skip]
    const FIELDS: &'static [&'static str] = &[
        "format", "name", "source", "capacity", "experiment", "items", "profit", "weight", "algorithms", "bound", "r",
        "tau", "delta", "alpha", "shift", "runs", "iterations", "warm_up",
    ];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        // Sums of whole numbers this size are still exact.
        const SIZES: std::ops::RangeInclusive<f64> = 0.0..=5e10;
        let (mut found, experiment) = (Faults::new(()), &self.experiment);
        found.within("capacity", self.capacity, 0.0..=1e15);
        found.within("the number of items", self.items.len() as f64, 1.0..=MOST_ITEMS as f64);
        for (number, item) in (1..)
            .zip(self.items.iter())
            .filter(|(_, item)| !(SIZES.contains(&item.profit) && SIZES.contains(&item.weight)))
        {
            found.at((), format!("item {number}"));
            found.within("profit", item.profit, SIZES);
            found.within("weight", item.weight, SIZES);
        }
        found.at((), "experiment");
        found.within("tau", experiment.tau.into(), 1.0..=f64::MAX);
        found.within("delta", experiment.delta, SIZES);
        found.within("alpha", experiment.alpha, 1e-15..=0.999);
        found.within("shift", experiment.shift, 0.0..=1e10);
        found.within("runs", experiment.runs.into(), 1.0..=1000.0);
        found.within("iterations", experiment.iterations.into(), 1.0..=f64::MAX);
        if experiment.algorithms.is_empty() {
            found.add("no algorithm is chosen");
        } else if (1..experiment.algorithms.len())
            .any(|at| experiment.algorithms[..at].contains(&experiment.algorithms[at]))
        {
            found.add("an algorithm is listed more than once");
        }
        found.finish().into_iter().map(|((), fault)| fault).collect()
    }
}
