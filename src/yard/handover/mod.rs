//! A plan as the shift gets it: a sheet to print, and the same as tables.

mod form;
mod overview;
mod report;
mod sheet;
mod shipping;
mod stacking;
mod tables;
mod timeline;

use super::check::{Dug, Verdict, metres};
use super::{Plan, Yard};
use crate::clock::hours_to_s;
use crate::files::{self, Error};
use std::path::Path;

pub use sheet::Pages;

pub const KINDS: &[(&str, &str)] = &[
    ("Shift sheet", "html"),
    ("Workbook", "xlsx"),
    ("Orders as CSV", "csv"),
    ("Plan as JSON", "json"),
    ("Plan as RON", "ron"),
];

/// The tables that a plan has, as [`Handover::table`] knows them.
pub const TABLES: [&str; 12] = [
    "orders",
    "grades",
    "stock left",
    "runs",
    "totals",
    "costs",
    "use",
    "closing stock",
    "line-up",
    "laytime",
    "stacking",
    "builds",
];

/// A plan that holds.
pub struct Handover<'a> {
    /// As the plan settles it.
    pub yard: &'a Yard,
    pub plan: &'a Plan,
    pub verdict: &'a Verdict,
}

/// A job as its operator needs it.
struct Instruction<'a> {
    job: &'a Dug,
    /// Its index in the verdict.
    run: usize,
    /// When the shift in which it starts begins.
    shift_s: i64,
    /// Along the rail, in the direction of digging.
    from_m: f64,
    to_m: f64,
}

impl<'a> Handover<'a> {
    pub fn new(plan: &'a Plan, verdict: &'a Verdict) -> Self {
        Self { yard: &verdict.yard, plan, verdict }
    }

    /// Those of [`TABLES`] that this plan has a use for.
    pub fn table_names(&self) -> Vec<&'static str> {
        let is_used = |name: &&str| match *name {
            "line-up" => !self.plan.lineup.is_empty() || self.yard.has_shipping(),
            "laytime" => self.yard.deliveries.iter().any(|each| each.laytime.is_some()),
            "stacking" | "builds" => self.yard.has_trains(),
            _ => true,
        };
        TABLES.into_iter().filter(is_used).collect()
    }

    /// What the name of `path` asks for.
    pub fn contents(&self, path: &Path) -> Result<Vec<u8>, Error> {
        files::check_kind(path, KINDS)?;
        match files::extension(path).as_str() {
            "html" => Ok(self.sheet(&Pages::ALL).into_bytes()),
            "csv" => Ok(files::to_csv(&self.table(TABLES[0]))),
            "xlsx" => files::tables_file(
                path,
                &Vec::from_iter(self.table_names().into_iter().map(|name| (name, self.table(name)))),
            ),
            _ => files::to_text(path, self.plan).map(String::into_bytes),
        }
    }

    /// When the shift that `time_s` lies in begins.
    fn shift_of(&self, time_s: i64) -> i64 {
        let (shifts, clock) = (self.yard.shifts, self.yard.clock());
        let (wall_s, first_s) = (clock.wall_s(time_s), if clock.has_dates() { hours_to_s(shifts.from) } else { 0 });
        clock.time_at_wall(wall_s - (wall_s - first_s).rem_euclid(hours_to_s(shifts.hours)))
    }

    /// From when to when each shift lasts, up to the last in which a job starts.
    pub fn shifts(&self) -> Vec<(i64, i64)> {
        const MOST: usize = 5000;
        let (clock, length_s) = (self.yard.clock(), hours_to_s(self.yard.shifts.hours));
        let after = |from_s: i64| clock.time_at_wall(clock.wall_s(from_s) + length_s).max(from_s + 1);
        let mut starts: Vec<_> = self.verdict.stays.iter().map(|job| self.shift_of(job.start_s)).collect();
        starts.dedup();
        let last_s = starts.last().copied().unwrap_or(0);
        let all = std::iter::successors(Some(self.shift_of(0)), |&from_s| Some(after(from_s)));
        let all: Vec<_> = all.take_while(|from_s| *from_s <= last_s).take(MOST + 1).collect();
        // Past so many, the idle ones get no page.
        let mut all = if all.len() > MOST { starts } else { [all, starts].concat() };
        all.sort_unstable();
        all.dedup();
        all.into_iter().map(|from_s| (from_s, after(from_s))).collect()
    }

    /// By machine, then time.
    fn orders(&self) -> Vec<Instruction<'_>> {
        let places = metres(self.yard, self.plan, &self.verdict.jobs).into_iter().zip(self.verdict.runs_of_jobs());
        let orders = self.verdict.jobs.iter().zip(places).map(|(job, ((from_m, to_m), run))| Instruction {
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
