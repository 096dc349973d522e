//! What a solver may ask of the step, and the job that the step makes of it.

use crate::yard::site::Handling;
use crate::yard::{Direction, Rules};

/// A job before it is evaluated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub cut: u32,
    pub delivery: u32,
    pub machine: u16,
    pub direction: Direction,
    /// The rate that is asked for. The machine runs as near to it as it can.
    pub feed_tph: f64,
}

/// The feed that leaves a machine at its usual rate.
pub const FULL_FEED: f64 = f64::INFINITY;

/// A stacking job before it is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placing {
    pub train: u32,
    pub pile: u32,
    pub machine: u16,
}

/// A placing with its tonnes and times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tip {
    pub placing: Placing,
    pub tonnes: f64,
    pub start: i64,
    pub end: i64,
    pub relocation: i64,
    pub work: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Dig(Choice),
    Stack(Placing),
    /// Give no more to a delivery that [may be passed](crate::yard::site::Site::may_be_passed).
    Forgo(u32),
}

/// A choice with its tonnes, times and costs. What it does to its delivery's grades is the cargo's to say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Job {
    pub choice: Choice,
    pub tonnes: f64,
    pub rate_tph: f64,
    pub start: i64,
    pub end: i64,
    /// Seconds of each, pauses not counted.
    pub relocation: i64,
    pub work: i64,
    pub utility: f64,
    /// For the machine's time and the ore.
    pub running_cost: f64,
    pub handling: Handling,
}

impl Job {
    /// What it adds to the score's money. It is below 0 where finishing a pile saves more than the job costs.
    #[inline]
    pub fn money(&self, rules: &Rules) -> f64 {
        self.running_cost + self.handling.cost(rules)
    }
}
