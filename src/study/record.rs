//! One finished run, as its file holds it.

use crate::files::{Fault, Saved};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// A second of the search, and the score by then.
pub type Point = (f64, Vec<f64>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: String,
    pub problem: String,
    pub method: String,
    pub seed: u32,
    /// Compared part by part, and lower is better.
    pub score: Vec<f64>,
    pub iterations: u64,
    pub seconds: f64,
    pub curve: Vec<Point>,
}

pub fn order(a: &[f64], b: &[f64]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

/// At most about 60 points, kept closer together early on, when a search changes most.
pub fn thinned(curve: Vec<Point>) -> Vec<Point> {
    let end = curve.last().map_or(0.0, |(seconds, _)| *seconds).max(1e-9);
    let slot = |point: &Point| (60.0 * (point.0 / end).sqrt()) as u32;
    curve.chunk_by(|a, b| slot(a) == slot(b)).filter_map(<[_]>::last).cloned().collect()
}

impl Saved for Record {
    const FORMAT: &'static str = "study-run/1";
    const FIELDS: &'static [&'static str] =
        &["format", "problem", "method", "seed", "score", "iterations", "seconds", "curve"];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        let is_even = self.curve.iter().all(|(_, score)| score.len() == self.score.len());
        Vec::from_iter((!is_even).then(|| Fault::new("curve", "its scores do not have the parts of the run's")))
    }
}
