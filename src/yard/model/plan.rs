//! The plan as its file holds it.

use super::{Direction, Score};
use crate::files::{Fault, Saved, is_default, whole};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub format: String,
    /// The yard's file, relative to the plan's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub yard: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub score: Option<Score>,
    /// Planning again keeps the jobs that start before this.
    #[serde(default, skip_serializing_if = "is_default")]
    pub locked_h: Option<f64>,
    /// It has been handed to a shift, so a replan should keep to it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub issued: bool,
    /// Only where the yard is lined up. Each destination loads its deliveries in this order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub lineup: Vec<Call>,
    /// Both lists are in the order in which they start.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stacking: Vec<PlannedTip>,
    pub jobs: Vec<PlannedJob>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedJob {
    pub reclaimer: String,
    pub stockpile: String,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "whole::one")]
    pub build: u32,
    #[serde(deserialize_with = "whole::one")]
    pub bench: u32,
    #[serde(deserialize_with = "whole::one")]
    pub position: u32,
    pub direction: Direction,
    pub delivery: String,
    /// The rules fix it, so a file may leave it out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tonnes: Option<f64>,
    /// Only for a job that runs slower than its machine usually would.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rate_tph: Option<f64>,
    #[serde(deserialize_with = "whole::one")]
    pub start_s: i64,
    #[serde(deserialize_with = "whole::one")]
    pub end_s: i64,
}

/// A stacking job: one train, or what fits of it, goes on one pile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedTip {
    pub machine: String,
    pub arrival: String,
    pub stockpile: String,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "whole::one")]
    pub build: u32,
    /// The rules fix it, so a file may leave it out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tonnes: Option<f64>,
    #[serde(deserialize_with = "whole::one")]
    pub start_s: i64,
    #[serde(deserialize_with = "whole::one")]
    pub end_s: i64,
    /// Planning again keeps the train on this pile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
}

/// A job of either kind, by its index in the list of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Work {
    Dig(usize),
    Stack(usize),
}

/// One delivery's place in a plan's line-up.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Call {
    pub delivery: String,
    pub destination: String,
    /// Only where they are not the nominal ones.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tonnes: Option<f64>,
    /// Planning again keeps its destination and its turn there.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
}

impl Plan {
    pub fn new(jobs: Vec<PlannedJob>, score: Option<Score>) -> Self {
        Self {
            format: Self::FORMAT.to_owned(),
            yard: None,
            score,
            locked_h: None,
            issued: false,
            lineup: Vec::new(),
            stacking: Vec::new(),
            jobs,
        }
    }

    /// All its jobs with their starts, as the rules read them: merged by start, and stacking first in a tie.
    pub fn in_order(&self) -> impl Iterator<Item = (Work, i64)> {
        let mut tips = self.stacking.iter().enumerate().map(|(at, tip)| (Work::Stack(at), tip.start_s)).peekable();
        let mut digs = self.jobs.iter().enumerate().map(|(at, job)| (Work::Dig(at), job.start_s)).peekable();
        std::iter::from_fn(move || {
            tips.next_if(|tip| digs.peek().is_none_or(|dig| tip.1 <= dig.1)).or_else(|| digs.next())
        })
    }

    /// The plan as it should be saved at `path`, naming the yard saved at `yard`.
    pub fn naming(&self, yard: &std::path::Path, path: &std::path::Path) -> Self {
        Self { yard: Some(crate::files::relative_to(yard, path)), ..self.clone() }
    }
}

impl Saved for Plan {
    const FORMAT: &'static str = "plan/1";
    #[rustfmt::skip]
    const FIELDS: &'static [&'static str] = &[
        "format", "yard", "score", "jobs", "reclaimer", "stockpile", "bench", "position", "direction", "delivery",
        "tonnes", "start_s", "end_s", "short_t", "average", "window", "late_s", "money", "makespan_s", "utility",
        "locked_h", "rate_tph", "issued", "lineup", "destination", "pinned", "stacking", "machine", "arrival", "build",
    ];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        // Past the end of any valid yard's plan, and far enough from the clock's limit to add to.
        const LATEST_S: u64 = 1 << 52;
        let jobs = (1..).zip(&self.jobs).map(|(number, job)| ("job", number, job.start_s, job.end_s));
        let tips = (1..).zip(&self.stacking).map(|(number, tip)| ("stacking job", number, tip.start_s, tip.end_s));
        jobs.chain(tips)
            .filter(|(.., start_s, end_s)| start_s.unsigned_abs().max(end_s.unsigned_abs()) > LATEST_S)
            .map(|(kind, number, ..)| Fault::new(format!("{kind} {number}"), "its times would overflow the clock"))
            .chain(
                self.locked_h
                    .filter(|hours| !(0.0..=1e6).contains(hours))
                    .map(|_| Fault::new("locked_h", "it must be from 0 to 1,000,000")),
            )
            .collect()
    }
}
