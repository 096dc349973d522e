//! A plan as the shift gets it: a sheet to print, and the same as tables.

mod sheet;
mod tables;
mod timeline;

use super::check::{Dug, Verdict};
use super::clock::{Clock, hours_to_s};
use super::{Direction, Plan, Yard};
use crate::files::{self, Error};
use chrono::Timelike;
use std::path::Path;

pub const KINDS: &[(&str, &str)] = &[
    ("Shift sheet", "html"),
    ("Workbook", "xlsx"),
    ("Orders as CSV", "csv"),
    ("Plan as JSON", "json"),
    ("Plan as RON", "ron"),
];

/// The tables that a plan has, as [`Handover::table`] knows them.
pub const TABLES: [&str; 3] = ["orders", "grades", "stock left"];

/// A plan that holds.
pub struct Handover<'a> {
    pub yard: &'a Yard,
    pub plan: &'a Plan,
    pub verdict: &'a Verdict,
}

/// A job as its operator needs it.
struct Order<'a> {
    job: &'a Dug,
    /// When the shift in which it starts begins.
    shift_s: i64,
    /// Along the rail, in the direction of digging.
    from_m: f64,
    to_m: f64,
}

impl Handover<'_> {
    /// What the name of `path` asks for.
    pub fn contents(&self, path: &Path) -> Result<Vec<u8>, Error> {
        files::check_kind(path, KINDS)?;
        match files::extension(path).as_str() {
            "html" => Ok(self.sheet().into_bytes()),
            "csv" => Ok(files::to_csv(&self.table(TABLES[0]))),
            "xlsx" => files::tables_file(path, &TABLES.map(|name| (name, self.table(name)))),
            _ => files::to_text(path, self.plan).map(String::into_bytes),
        }
    }

    /// By machine, then time. A job that takes part of a cut takes that share of its length, from where it enters.
    fn orders(&self) -> Vec<Order<'_>> {
        let (shifts, midnight) = (self.yard.shifts, Clock::of(self.yard).date(0));
        let first_s =
            midnight.map_or(0, |start| hours_to_s(shifts.from) - i64::from(start.num_seconds_from_midnight()));
        let mut dug = std::collections::HashMap::new();
        let orders = self.verdict.jobs.iter().map(|job| {
            let pile = &self.yard.stockpiles[job.pile];
            let metres = |tonnes: f64| pile.cut_length_m * tonnes / pile.cuts[job.cut].tonnes;
            let [low, high]: &mut [f64; 2] =
                dug.entry((job.pile, job.cut)).or_insert([-0.5, 0.5].map(|half| job.x + half * pile.cut_length_m));
            let (edge, way) =
                if self.plan.jobs[job.job].direction == Direction::Forward { (low, 1.0) } else { (high, -1.0) };
            let from_m = std::mem::replace(edge, *edge + way * metres(job.tonnes));
            let shift_s = job.start_s - (job.start_s - first_s).rem_euclid(hours_to_s(shifts.hours));
            Order { job, shift_s, from_m, to_m: *edge }
        });
        let mut orders: Vec<_> = orders.collect();
        orders.sort_by_key(|order| order.job.reclaimer);
        orders
    }
}
