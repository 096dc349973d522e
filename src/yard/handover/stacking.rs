//! The stacking orders and the builds, as tables and on the shift sheet.

use super::Handover;
use super::form::table_to_fill_in;
use super::tables::rounded;
use crate::clock::hours_to_s;
use crate::figures::grouped;
use crate::files::Table;
use crate::yard::check::{Built, Tipped};
use crate::yard::describe::cargo::ships_of;
use maud::{Markup, html};

impl Handover<'_> {
    /// In the order in which they start.
    pub(super) fn stacking_table(&self) -> Table {
        let yard = self.yard;
        let mut headings = ["Train", "Dumper", "Machine", "Pile", "Build"].map(String::from).to_vec();
        headings.extend(["Shift", "ETA", "Start", "End", "Due"].map(|name| self.time_heading(name)));
        headings.extend(["Tonnes", "Rate (t/h)"].map(String::from));
        headings.extend((0..yard.minerals.len()).map(|mineral| yard.mineral_heading(mineral)));
        let row = |tip: &Tipped| {
            let (train, listed) = (&yard.arrivals[tip.train], &self.plan.stacking[tip.tip]);
            let mut row = [&train.name, &train.dumper, &listed.machine, &listed.stockpile]
                .map(|name| name.as_str().into())
                .to_vec();
            row.push(f64::from(listed.build).into());
            let times = [self.shift_of(tip.start_s), hours_to_s(train.earliest_h), tip.start_s, tip.end_s];
            row.extend(
                times
                    .map(|time_s| self.time(time_s))
                    .into_iter()
                    .chain([train.due_s().map(|due_s| self.time(due_s)).into()]),
            );
            row.extend([rounded(tip.tonnes, 3), rounded(tip.rate_tph, 0)]);
            row.extend(train.grades.iter().map(|&grade| rounded(grade, 6)));
            row
        };
        Table { headings, rows: self.verdict.tips.iter().map(row).collect() }
    }

    /// Pile by pile.
    pub(super) fn builds_table(&self) -> Table {
        let (yard, verdict) = (self.yard, self.verdict);
        let mut headings =
            ["Pile", "Build", "Material", "Trains", yard.words().deliveries, "Tonnes"].map(String::from).to_vec();
        headings.extend(["Stacked from", "Stacked by", "Dug from", "Empty"].map(|name| self.time_heading(name)));
        headings.extend((0..yard.minerals.len()).map(|mineral| yard.mineral_heading(mineral)));
        let mut builds = Vec::from_iter(verdict.builds.iter().filter(|build| !build.cuts.is_empty()));
        builds.sort_by_key(|build| build.pile);
        let row = |build: &Built| {
            let (pile, life) = (&yard.stockpiles[build.pile], build.life(verdict));
            let trains =
                Vec::from_iter(build.tips.iter().map(|&tip| yard.arrivals[verdict.tips[tip].train].name.as_str()));
            let ships = Vec::from_iter(
                ships_of(verdict, build).into_iter().map(|(ship, _)| yard.deliveries[ship].name.as_str()),
            );
            let mut row =
                vec![pile.name.as_str().into(), f64::from(build.number).into(), pile.material.as_str().into()];
            row.extend([trains.join("; ").as_str().into(), ships.join("; ").as_str().into(), rounded(life.tonnes, 0)]);
            let times = [
                life.stacked_s.map(|span| span.0),
                life.stacked_s.map(|span| span.1),
                life.dug_s.map(|span| span.0),
                life.emptied_s,
            ];
            row.extend(times.map(|time_s| time_s.map(|time_s| self.time(time_s)).into()));
            row.extend(build.grades(yard).into_iter().map(|grade| rounded(grade, 6)));
            row
        };
        Table { headings, rows: builds.into_iter().map(row).collect() }
    }

    /// For the sheet: the trains that are stacked in a shift, in turn. One that runs over is in both, with its part.
    pub(super) fn stacking_orders(&self, from_s: i64, to_s: i64) -> Markup {
        let yard = self.yard;
        let row = |tip: &Tipped| {
            let (train, pile, build) =
                (&yard.arrivals[tip.train], &yard.stockpiles[tip.pile], &self.verdict.builds[tip.build]);
            let (from_m, to_m) = pile.extent_m().unwrap_or_default();
            let is_new = build.tips.first().is_some_and(|&first| self.verdict.tips[first].tip == tip.tip)
                && (build.number > 0 || pile.stacked.is_empty())
                && tip.start_s >= from_s;
            let how =
                format!("{}{}", if is_new { "new, " } else { "" }, pile.build.map_or("", |own| own.method.name()));
            let (start_s, end_s) = (tip.start_s.max(from_s), tip.end_s.min(to_s));
            let tonnes = tip.tonnes * (end_s - start_s).max(1) as f64 / (tip.end_s - tip.start_s).max(1) as f64;
            let [start, end] = [start_s, end_s].map(|time_s| self.clock_time(time_s));
            let comes_s = hours_to_s(train.earliest_h);
            let eta = if comes_s > from_s { self.clock_time(comes_s) } else { "in".into() };
            let texts = [
                &start,
                &end,
                &train.name,
                &eta,
                &train.dumper,
                &yard.machine(tip.machine).name,
                &train.material,
                &pile.name,
                &how,
            ];
            texts.into_iter().cloned().chain([format!("{from_m:.0} to {to_m:.0}"), grouped(tonnes, 0)]).collect()
        };
        let tips = self.verdict.tips.iter().filter(|tip| tip.start_s < to_s && tip.end_s.max(tip.start_s + 1) > from_s);
        let rows = Vec::from_iter(tips.map(row));
        let caption = html! {
            strong { "Stacking" }
            @if rows.is_empty() { " · none in this shift" }
            @for own in &yard.stackers {
                @if let Some(stop) = self.stops(own, from_s, to_s).next() { " · " (own.name) " " (stop) }
            }
        };
        let headings =
            ["Start", "End", "Train", "ETA", "Dumper", "Machine", "Product", "Pile", "Build", "Metres", "Tonnes"];
        table_to_fill_in(&headings, 9, [(caption, rows)])
    }
}
