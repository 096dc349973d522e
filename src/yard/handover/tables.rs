//! The runs, the orders, the deliveries' grades and the stock that remains, with real numbers and dates.

use super::Handover;
use crate::files::import::Tabular;
use crate::files::{Cell, Table};
use crate::yard::check::metres;
use crate::yard::describe::stock;
use crate::yard::describe::summary::breaks;

pub(super) fn rounded(value: f64, decimals: i32) -> Cell {
    Cell::Number((value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals))
}

impl Handover<'_> {
    pub fn table(&self, name: &str) -> Table {
        match name {
            "orders" => self.orders_table(),
            "runs" => self.runs_table(),
            "grades" => self.grades_table(),
            "totals" => self.totals_table(),
            "costs" => self.costs_table(),
            "line-up" => self.lineup_table(),
            "laytime" => self.laytime_table(),
            "stacking" => self.stacking_table(),
            "builds" => self.builds_table(),
            "use" => self.use_table(),
            "closing stock" => self.closing_stock_table(),
            _ => stock::left_by(self.verdict).table("cuts"),
        }
    }

    pub(super) fn time(&self, time_s: i64) -> Cell {
        self.yard.clock().date(time_s).map_or_else(|| rounded(time_s as f64 / 3600.0, 4), Cell::Date)
    }

    pub(super) fn time_heading(&self, name: &str) -> String {
        if self.yard.clock().date(0).is_some() { name.into() } else { format!("{name} (h)") }
    }

    /// By machine, then time.
    fn runs_table(&self) -> Table {
        let (yard, jobs) = (self.yard, &self.verdict.jobs);
        let mut headings = vec!["Run".to_owned(), "Reclaimer".to_owned()];
        headings.extend(["Shift", "Start", "End"].map(|name| self.time_heading(name)));
        headings.extend(
            [
                "Pile",
                "Bench",
                "Direction",
                "From (m)",
                "To (m)",
                "Jobs",
                "Tonnes",
                "Rate (t/h)",
                "Delivery",
                "Destination",
            ]
            .map(String::from),
        );
        headings.extend((0..yard.minerals.len()).map(|mineral| yard.mineral_heading(mineral)));
        let (metres, mut runs) = (metres(yard, self.plan, jobs), Vec::from_iter((1..).zip(&self.verdict.runs)));
        runs.sort_by_key(|(_, run)| run.reclaimer);
        let rows = runs.into_iter().map(|(number, run)| {
            let (delivery, (from_m, to_m)) = (&yard.deliveries[run.delivery], run.metres(&metres));
            let mut row = vec![f64::from(number).into(), yard.reclaimers[run.reclaimer].name.as_str().into()];
            row.extend([self.shift_of(run.start_s), run.start_s, run.end_s].map(|time_s| self.time(time_s)));
            row.extend([yard.stockpiles[run.pile].name.as_str().into(), f64::from(run.bench).into()]);
            row.extend([
                run.direction.name().into(),
                rounded(from_m, 1),
                rounded(to_m, 1),
                (run.jobs.len() as f64).into(),
            ]);
            row.extend([rounded(run.tonnes, 3), rounded(run.rate_tph, 0)]);
            row.extend([delivery.name.as_str().into(), delivery.destination.as_deref().into()]);
            row.extend((0..yard.minerals.len()).map(|mineral| rounded(run.grade(yard, jobs, mineral), 6)));
            row
        });
        Table { headings, rows: rows.collect() }
    }

    fn orders_table(&self) -> Table {
        let mut headings = vec!["Reclaimer".to_owned()];
        headings.extend(["Shift", "Start", "End"].map(|name| self.time_heading(name)));
        let others = ["Pile", "Bench", "Position", "Direction", "From (m)", "To (m)", "Tonnes", "Delivery"];
        headings.extend(others.map(String::from));
        headings.extend((0..self.yard.minerals.len()).map(|mineral| self.yard.mineral_heading(mineral)));
        let rows = self.orders().into_iter().map(|order| {
            let (job, listed) = (order.job, &self.plan.jobs[order.job.job]);
            let mut row = vec![listed.reclaimer.as_str().into()];
            row.extend([order.shift_s, job.start_s, job.end_s].map(|time_s| self.time(time_s)));
            row.extend([
                listed.stockpile.as_str().into(),
                f64::from(listed.bench).into(),
                f64::from(listed.position).into(),
            ]);
            row.extend([listed.direction.name().into(), rounded(order.from_m, 1), rounded(order.to_m, 1)]);
            row.extend([rounded(job.tonnes, 3), listed.delivery.as_str().into()]);
            row.extend(self.yard.stockpiles[job.pile].cuts[job.cut].grades.iter().map(|&grade| Cell::Number(grade)));
            row
        });
        Table { headings, rows: rows.collect() }
    }

    fn grades_table(&self) -> Table {
        let mut headings = ["Delivery", "Ordered (t)", "Loaded (t)"].map(String::from).to_vec();
        headings.extend(["End", "Due"].map(|name| self.time_heading(name)));
        headings.extend(["Mineral", "Unit", "Mean", "Least", "Most", "Within limits"].map(String::from));
        let mut rows = Vec::new();
        for (index, (delivery, found)) in self.yard.deliveries.iter().zip(&self.verdict.deliveries).enumerate() {
            let due_s = delivery.due_h.map(crate::clock::hours_to_s);
            let mut own = vec![delivery.name.as_str().into(), delivery.tonnes.into(), rounded(found.shipped_t, 3)];
            own.extend([found.end_s, due_s].map(|time_s| time_s.map(|time_s| self.time(time_s)).into()));
            rows.extend(self.yard.minerals.is_empty().then(|| own.clone()));
            for (mineral, name) in self.yard.minerals.iter().enumerate() {
                let (limit, mean) = (delivery.limits.get(name), found.means.get(mineral));
                let verdict = self.is_within(index, mineral).map(|within| if within { "yes" } else { "no" });
                let mut row = own.clone();
                row.extend([
                    name.as_str().into(),
                    self.yard.unit(mineral).into(),
                    mean.map(|&mean| rounded(mean, 6)).into(),
                ]);
                row.extend([limit.min.into(), limit.max.into(), verdict.into()]);
                rows.push(row);
            }
        }
        Table { headings, rows }
    }

    /// `None` where nothing is on board, or the mineral has no limit.
    pub(super) fn is_within(&self, delivery: usize, mineral: usize) -> Option<bool> {
        let (found, limits) = (&self.verdict.deliveries[delivery], &self.yard.deliveries[delivery].limits);
        let (mean, bounds) = (found.means.get(mineral)?, limits.get(&self.yard.minerals[mineral]).bounds());
        bounds.map(|(limit, side)| !breaks(mean + side * found.margins[mineral], limit, side)).reduce(|a, b| a && b)
    }
}
