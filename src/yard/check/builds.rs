//! What the checker finds of each stacking job, build and train.

use super::{Money, Verdict};
use crate::yard::{NOTHING_T, Yard};
use std::ops::Range;

/// A stacking job of the plan, with its names found in the yard.
#[derive(Clone, Copy, Debug)]
pub struct Tipped {
    /// Its index in the plan.
    pub tip: usize,
    pub machine: usize,
    pub train: usize,
    pub dumper: usize,
    pub pile: usize,
    /// Among the verdict's builds.
    pub build: usize,
    pub tonnes: f64,
    pub rate_tph: f64,
    pub start_s: i64,
    pub end_s: i64,
    pub relocation_s: i64,
    pub work_s: i64,
}

/// One filling of a pile's ground.
#[derive(Clone, Debug, Default)]
pub struct Built {
    pub pile: usize,
    /// From 0, which is what lies there at hour 0.
    pub number: u32,
    /// Among those of its pile in the verdict's yard.
    pub cuts: Range<usize>,
    /// Indices into the verdict's stacking jobs, and into its digging jobs.
    pub tips: Vec<usize>,
    pub jobs: Vec<usize>,
}

/// How one train fares.
#[derive(Clone, Debug, Default)]
pub struct Unloading {
    /// Indices into the verdict's stacking jobs.
    pub tips: Vec<usize>,
    /// These two are given whether or not they have a price.
    pub short_t: f64,
    pub late_s: i64,
    pub end_s: Option<i64>,
    pub money: Money,
}

/// When a build is stacked and dug.
pub struct Life {
    pub tonnes: f64,
    /// From the start of the first such job to the end of the last.
    pub stacked_s: Option<(i64, i64)>,
    pub dug_s: Option<(i64, i64)>,
    /// When its ground is free again.
    pub emptied_s: Option<i64>,
}

impl Built {
    pub fn life(&self, verdict: &Verdict) -> Life {
        let whole = |(from_s, to_s): (i64, i64), (_, end_s): (i64, i64)| (from_s, to_s.max(end_s));
        let (tips, jobs) =
            (self.tips.iter().map(|&tip| &verdict.tips[tip]), self.jobs.iter().map(|&job| &verdict.jobs[job]));
        let tonnes: f64 = verdict.yard.stockpiles[self.pile].cuts[self.cuts.clone()].iter().map(|cut| cut.tonnes).sum();
        let left_t = jobs.clone().fold(tonnes, |left_t, job| left_t - job.tonnes);
        let dug_s = jobs.map(|job| (job.start_s, job.end_s)).reduce(whole);
        let emptied_s = dug_s.filter(|_| left_t < NOTHING_T * self.cuts.len() as f64).map(|(_, end_s)| end_s);
        Life { tonnes, stacked_s: tips.map(|tip| (tip.start_s, tip.end_s)).reduce(whole), dug_s, emptied_s }
    }

    /// Of all its ore.
    pub fn grades(&self, yard: &Yard) -> Vec<f64> {
        yard.blend(yard.stockpiles[self.pile].cuts[self.cuts.clone()].iter().map(|cut| (cut.tonnes, &cut.grades[..])))
    }

    /// The tonnes and grades stacked in it, in order. A surveyed build has none.
    pub fn parcels<'a>(&self, yard: &'a Yard, tips: &[Tipped]) -> Vec<(f64, &'a [f64])> {
        let mut parcels = if self.number == 0 { yard.stockpiles[self.pile].parcels() } else { Vec::new() };
        parcels.extend(self.tips.iter().map(|&tip| (tips[tip].tonnes, &yard.arrivals[tips[tip].train].grades[..])));
        parcels
    }
}
