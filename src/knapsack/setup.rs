//! An instance and the experiment on it, as their file holds them. `docs/knapsack.md` explains each field.

use super::bounds::TailBound;
use super::choice::Algorithm;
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
    pub bound: TailBound,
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
    /// The counts above are of evaluations, so an algorithm that makes many in an iteration waits for the others.
    #[serde(skip_serializing_if = "is_default")]
    pub equal_evaluations: bool,
}

impl Default for Experiment {
    fn default() -> Self {
        Self {
            algorithms: vec![Algorithm::Posdc, Algorithm::OnePlusOne],
            bound: TailBound::Chebyshev,
            r: 500,
            tau: 1000,
            delta: 25.0,
            alpha: 0.01,
            shift: 100.0,
            runs: 30,
            iterations: 1_000_000,
            warm_up: 10_000,
            equal_evaluations: false,
        }
    }
}

impl Experiment {
    /// What it counts.
    pub fn tick(&self) -> &'static str {
        if self.equal_evaluations { "evaluation" } else { "iteration" }
    }

    /// How many evaluations an algorithm makes for each that is counted.
    pub fn effort_of(&self, algorithm: Algorithm) -> u32 {
        if self.equal_evaluations { 1 } else { algorithm.evaluations() }
    }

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

    /// The weight of the lightest item, of the lightest two, and so on.
    fn lightest_loads(&self) -> impl Iterator<Item = f64> {
        let mut weights = Vec::from_iter(self.items.iter().map(|item| item.weight));
        weights.sort_by(f64::total_cmp);
        weights.into_iter().scan(0.0, |sum, weight| {
            *sum += weight;
            Some(*sum)
        })
    }

    /// The capacity that a run starts from. It is shifted for as many items as could fit.
    pub fn shifted_capacity(&self) -> f64 {
        self.capacity
            + self.experiment.shift * self.lightest_loads().take_while(|sum| *sum < self.capacity).count() as f64
    }

    /// The reverse. The shift comes in whole steps, so it may fall a little short.
    pub fn capacity_that_shifts_to(&self, shifted: f64) -> f64 {
        let shift = self.experiment.shift;
        let mut loads = (0..).map(f64::from).zip(self.lightest_loads().chain([f64::INFINITY]));
        let (count, next) = loads.find(|(count, next)| next + shift * (count + 1.0) >= shifted).unwrap_or_default();
        (shifted - shift * count).min(next).max(0.0)
    }
}

impl Saved for Setup {
    const FORMAT: &'static str = "knapsack/1";
    #[rustfmt::skip]
    const FIELDS: &'static [&'static str] = &[
        "format", "name", "source", "capacity", "experiment", "items", "profit", "weight", "algorithms", "bound", "r",
        "tau", "delta", "alpha", "shift", "runs", "iterations", "warm_up", "equal_evaluations",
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
