//! A plan as the shift gets it: a sheet to print, and the same as tables.

mod sheet;
mod tables;
mod timeline;

use super::check::{Dug, Verdict, metres};
use super::{Plan, Yard};
use crate::clock::hours_to_s;
use crate::files::{self, Error};
use std::path::Path;

pub const KINDS: &[(&str, &str)] = &[
    ("Shift sheet", "html"),
    ("Workbook", "xlsx"),
    ("Orders as CSV", "csv"),
    ("Plan as JSON", "json"),
    ("Plan as RON", "ron"),
];

/// The tables that a plan has, as [`Handover::table`] knows them.
pub const TABLES: [&str; 4] = ["orders", "grades", "stock left", "runs"];

/// A plan that holds.
pub struct Handover<'a> {
    pub yard: &'a Yard,
    pub plan: &'a Plan,
    pub verdict: &'a Verdict,
}

/// A job as its operator needs it.
struct Order<'a> {
    job: &'a Dug,
    /// Its index in the verdict.
    run: usize,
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

    /// When the shift that `time_s` lies in begins.
    fn shift_of(&self, time_s: i64) -> i64 {
        let (shifts, clock) = (self.yard.shifts, self.yard.clock());
        let (wall_s, first_s) = (clock.wall_s(time_s), if clock.has_dates() { hours_to_s(shifts.from) } else { 0 });
        clock.time_at_wall(wall_s - (wall_s - first_s).rem_euclid(hours_to_s(shifts.hours)))
    }

    /// By machine, then time.
    fn orders(&self) -> Vec<Order<'_>> {
        let places = metres(self.yard, self.plan, &self.verdict.jobs).into_iter().zip(self.verdict.runs_of_jobs());
        let orders = self.verdict.jobs.iter().zip(places).map(|(job, ((from_m, to_m), run))| Order {
            job,
            run,
            shift_s: self.shift_of(job.start_s),
            from_m,
            to_m,
        });
        let mut orders: Vec<_> = orders.collect();
        orders.sort_by_key(|order| order.job.reclaimer);
        orders
    }
}
