//! The manager's page: what the plan ships, what it costs, how hard it works the plant, and what it leaves.

use super::Handover;
use crate::clock::{hours_to_s, show_date};
use crate::figures::{grouped, measured};
use crate::files::markup::{page, table};
use crate::files::{Cell, Table};
use crate::yard::check::{Assessment, Dug, Tipped, Unloading};
use crate::yard::describe::stock;
use crate::yard::describe::summary::{Kind, all_misses};
use maud::html;

/// The name of each of its tables, its title, and its first column of figures.
pub const REPORT: [(&str, &str, usize); 5] = [
    ("totals", "Totals", 1),
    ("line-up", "Line-up", 2),
    ("costs", "Loading and costs", 3),
    ("use", "Use of the plant", 1),
    ("closing stock", "Stock", 1),
];

fn whole(figure: f64) -> Cell {
    Cell::Number(figure.round() + 0.0)
}

fn hours(seconds: i64) -> Cell {
    Cell::Number((seconds as f64 / 360.0).round() / 10.0)
}

impl Handover<'_> {
    pub fn report(&self) -> String {
        let (yard, clock) = (self.yard, self.yard.clock());
        let period = format!(
            "{} to {} · issued {}",
            clock.show(0),
            clock.show(self.verdict.score.makespan_s),
            show_date(clock.now())
        );
        let section = |(name, title, first_figure): (&str, &str, usize)| {
            let text = |cell: &Cell| match cell {
                Cell::Number(number) => measured(*number),
                Cell::Date(date) => {
                    clock.hours_at(*date).map(|hours| clock.show(hours_to_s(hours))).unwrap_or_default()
                }
                _ => cell.to_string(),
            };
            let Table { headings, rows } = self.table(name);
            html! { h2 { (title) } (table(&headings, first_figure, rows.iter().map(|row| row.iter().map(text).collect()))) }
        };
        let used = REPORT.into_iter().filter(|(name, ..)| self.table_names().contains(name));
        let body = html! { section .sheet { p .faint { (period) } @for own in used { (section(own)) } } };
        page(&format!("{}: the plan in figures", yard.name), body)
    }

    pub(super) fn in_money(&self, name: &str) -> String {
        self.yard.currency.as_ref().map_or(name.into(), |currency| format!("{name} ({currency})"))
    }

    pub(super) fn totals_table(&self) -> Table {
        let rows = self.totals().into_iter().map(|(name, figure)| vec![name.as_str().into(), figure]);
        Table { headings: vec!["Figure".into(), "Plan".into()], rows: rows.collect() }
    }

    /// Each with its name. Costs that the yard has no price for are left out.
    pub fn totals(&self) -> Vec<(String, Cell)> {
        let (yard, verdict, words) = (self.yard, self.verdict, self.yard.words());
        let (misses, sum) =
            (all_misses(yard, verdict), |of: fn(&Assessment) -> f64| verdict.deliveries.iter().map(of).sum());
        let meeting = |asks: fn(&crate::yard::Delivery) -> bool, kinds: &[Kind]| {
            let asking = || yard.deliveries.iter().zip(&misses).filter(|(each, _)| asks(each));
            let met = asking().filter(|(_, own)| own.iter().all(|miss| !kinds.contains(&miss.kind))).count();
            Cell::from(format!("{} of {}", grouped(met as f64, 0), grouped(asking().count() as f64, 0)).as_str())
        };
        let mut all = vec![
            ("Tonnes shipped".into(), whole(sum(|found| found.shipped_t))),
            ("Tonnes short".into(), whole(sum(|found| found.short_t))),
            (format!("{} on time", words.deliveries), meeting(|each| each.due_h.is_some(), &[Kind::Late])),
            (format!("{} on spec", words.deliveries), meeting(|each| each.has_limits(), &[Kind::Grade, Kind::Window])),
        ];
        let of_trains = |of: fn(&Unloading) -> f64| verdict.trains.iter().map(of).sum::<f64>();
        if yard.has_trains() {
            let on_time = verdict.trains.iter().filter(|own| own.late_s == 0 && own.short_t == 0.0).count();
            all.push(("Tonnes stacked".into(), whole(verdict.tips.iter().map(|tip| tip.tonnes).sum())));
            all.push((
                "Trains emptied on time".into(),
                format!("{on_time} of {}", verdict.trains.len()).as_str().into(),
            ));
        }
        let any = |is_priced: fn(&crate::yard::Delivery) -> bool| yard.deliveries.iter().any(is_priced);
        let costs = [
            (words.late, sum(|found| found.money.late), yard.has_prices()),
            ("Despatch earned", sum(|found| found.money.despatch), any(|each| each.despatch_per_h > 0.0)),
            (
                "Deviation from nominal tonnes",
                sum(|found| found.money.deviation),
                any(|each| each.deviation_per_t > 0.0),
            ),
            ("Penalties", sum(|found| found.money.penalties.iter().sum()), any(|each| !each.penalties.is_empty())),
            ("Shortfall", sum(|found| found.money.short), any(|each| each.short_per_t.is_some())),
            (
                "Trains late or not emptied",
                of_trains(|own| own.money.late + own.money.short),
                yard.arrivals.iter().any(|each| each.late_per_h.or(each.short_per_t).is_some()),
            ),
            (
                "Machine time",
                sum(|found| found.money.machines) + of_trains(|own| own.money.machines),
                yard.machines().any(|machine| machine.cost_per_h.is_some()),
            ),
            ("Total cost", verdict.real_money(), yard.has_prices()),
        ];
        let priced = costs.into_iter().filter(|(.., is_priced)| *is_priced);
        all.extend(priced.map(|(name, cost, _)| (self.in_money(name), whole(cost))));
        all.push(("Runs".into(), whole(verdict.runs.len() as f64)));
        all.push(("Pile changes".into(), whole(verdict.handling.pile_changes.0 as f64)));
        all.push(("Ends".into(), yard.clock().show(verdict.score.makespan_s).as_str().into()));
        all
    }

    pub(super) fn costs_table(&self) -> Table {
        let (yard, words, misses) = (self.yard, self.yard.words(), all_misses(self.yard, self.verdict));
        let mut headings = [words.delivery, "Product", "Grade", "Tonnes"].map(String::from).to_vec();
        headings.extend([self.time_heading("Ends"), "Late (h)".into()]);
        let has_despatch = yard.deliveries.iter().any(|each| each.despatch_per_h > 0.0);
        let costs = [words.late].into_iter().chain(has_despatch.then_some("Despatch")).chain(["Penalties", "Total"]);
        headings.extend(costs.map(|name| self.in_money(name)));
        let rows =
            yard.deliveries.iter().zip(&self.verdict.deliveries).zip(&misses).map(|((delivery, found), misses)| {
                let is_off = misses.iter().any(|miss| matches!(miss.kind, Kind::Grade | Kind::Window));
                let grade = if is_off {
                    "✖ off spec"
                } else if delivery.has_limits() {
                    "on spec"
                } else {
                    "no limits"
                };
                let texts = [&delivery.name, delivery.product.as_ref().unwrap_or(&delivery.material), grade];
                let money = [found.money.late].into_iter().chain(has_despatch.then_some(found.money.despatch));
                let money = money.chain([found.money.penalties.iter().sum(), found.money.total()]);
                let figures =
                    [whole(found.shipped_t), found.end_s.map(|end_s| self.time(end_s)).into(), hours(found.late_s)];
                texts.map(Cell::from).into_iter().chain(figures).chain(money.map(whole)).collect()
            });
        Table { headings, rows: rows.collect() }
    }

    pub(super) fn use_table(&self) -> Table {
        let (yard, verdict, all_s) = (self.yard, self.verdict, self.verdict.score.makespan_s);
        let row = |name: &str, is_its: &dyn Fn(&Dug) -> bool, is_its_tip: &dyn Fn(&Tipped) -> bool| {
            let tips = || verdict.tips.iter().filter(|tip| is_its_tip(tip));
            let dug = verdict.jobs.iter().filter(|job| is_its(job)).map(|job| job.tonnes);
            let tonnes = dug.chain(tips().map(|tip| tip.tonnes)).sum();
            let busy_s = verdict.busy_s(0..all_s, is_its) + tips().map(|tip| tip.end_s - tip.start_s).sum::<i64>();
            vec![name.into(), whole(tonnes), hours(busy_s), whole(100.0 * busy_s as f64 / all_s.max(1) as f64)]
        };
        let places = yard.destinations.iter().map(|place| {
            row(&place.name, &|job| yard.deliveries[job.delivery].destination.as_ref() == Some(&place.name), &|_| false)
        });
        let machines = yard
            .machines()
            .enumerate()
            .map(|(index, each)| row(&each.name, &|job| job.reclaimer == index, &|tip| tip.machine == index));
        let dumpers = yard
            .dumpers
            .iter()
            .enumerate()
            .map(|(index, each)| row(&each.name, &|_| false, &|tip| tip.dumper == index));
        let first = if yard.has_stacking() {
            "Plant".into()
        } else if yard.destinations.is_empty() {
            "Reclaimer".into()
        } else {
            format!("{} or reclaimer", yard.words().destination)
        };
        let headings = [&first, "Tonnes", "At work (h)", "Of the plan's time (%)"].map(String::from).into();
        Table { headings, rows: places.chain(machines).chain(dumpers).collect() }
    }

    pub(super) fn closing_stock_table(&self) -> Table {
        let (yard, verdict) = (self.yard, self.verdict);
        let left = stock::left_by(verdict);
        let row = |material: String| {
            let is_its = |pile: usize| yard.stockpiles[pile].material == material;
            let closing: f64 =
                left.stockpiles.iter().filter(|pile| pile.material == material).map(|pile| pile.tonnes()).sum();
            let dug: f64 = verdict.jobs.iter().filter(|job| is_its(job.pile)).map(|job| job.tonnes).sum();
            let stacked: f64 = verdict.tips.iter().filter(|tip| is_its(tip.pile)).map(|tip| tip.tonnes).sum();
            let tonnes =
                [closing + dug - stacked].into_iter().chain(yard.has_trains().then_some(stacked)).chain([dug, closing]);
            [material.as_str().into()].into_iter().chain(tonnes.map(whole)).collect()
        };
        let headings = ["Material", "Opening (t)"].into_iter().chain(yard.has_trains().then_some("Stacked (t)"));
        let headings = headings.chain(["Reclaimed (t)", "Closing (t)"]).map(String::from).collect();
        Table { headings, rows: yard.materials().into_iter().map(row).collect() }
    }
}
