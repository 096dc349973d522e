//! Tail bounds on the chance that uniform weights overflow, and that chance itself by sampling.

use crate::search::Random;
use rand::RngExt;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum TailBound {
    Chebyshev,
    Chernoff,
}

impl TailBound {
    pub const BOTH: [(Self, &str); 2] = [(Self::Chebyshev, "Chebyshev"), (Self::Chernoff, "Chernoff")];

    /// At most this is the chance that `count` items overflow when their mean weight leaves `room`.
    pub fn chance(self, count: usize, delta: f64, room: f64) -> f64 {
        let count = count as f64;
        match self {
            _ if count * delta == 0.0 => f64::from(room < 0.0),
            _ if room <= 0.0 => 1.0,
            Self::Chebyshev => delta * delta * count / (delta * delta * count + 3.0 * room * room),
            Self::Chernoff => (-3.0 * room * room / (4.0 * delta * (3.0 * delta * count + room))).exp(),
        }
    }

    /// The room at which that chance is `alpha`. The thesis's equation 4.1 lacks the count under its root.
    pub fn margin(self, count: usize, delta: f64, alpha: f64) -> f64 {
        let (count, surprise) = (count as f64, -alpha.ln());
        match self {
            _ if count == 0.0 => 0.0,
            Self::Chebyshev => delta * (count * (1.0 - alpha) / (3.0 * alpha)).sqrt(),
            Self::Chernoff => 2.0 / 3.0 * delta * (surprise + (surprise * surprise + 9.0 * surprise * count).sqrt()),
        }
    }
}

/// Draws of how much `count` items weigh beyond their mean, in rising order.
pub struct Excesses(Vec<f64>);

impl Excesses {
    pub fn sample(count: usize, delta: f64, draws: usize, random: &mut Random) -> Self {
        let draw = |_| delta * (0..count).map(|_| 2.0 * random.random::<f64>() - 1.0).sum::<f64>();
        let mut excesses: Vec<_> = (0..draws).map(draw).collect();
        excesses.sort_by(f64::total_cmp);
        Self(excesses)
    }

    pub fn draws(&self) -> usize {
        self.0.len()
    }

    /// The share of the draws that overflow `room`.
    pub fn chance(&self, room: f64) -> f64 {
        (self.0.len() - self.0.partition_point(|excess| *excess <= room)) as f64 / self.0.len() as f64
    }
}
