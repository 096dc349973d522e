//! The shift sheet: a first page for the whole plan, then a page or more for each machine.

use super::{Handover, Order};
use crate::clock::hours_to_s;
use crate::figures::{decimals_for, grouped};
use crate::files::markup::{element, html_table, page};
use crate::yard::summary::{all_misses, headline};
use crate::yard::{Limit, Reclaimer};

impl Handover<'_> {
    pub(super) fn sheet(&self) -> String {
        let (yard, orders) = (self.yard, self.orders());
        let misses = all_misses(yard, self.verdict);
        let mut body = element("p", &format!("From {} · {}", self.moment(0), headline(yard, self.verdict, &misses)));
        body += &(element("h2", "Timeline") + &self.timeline() + &element("h2", "Deliveries"));
        let rows =
            yard.deliveries.iter().zip(&self.verdict.deliveries).zip(&misses).map(|((delivery, found), misses)| {
                let words: Vec<_> = misses.iter().map(|miss| miss.text.as_str()).collect();
                let times = [
                    found.jobs.first().map(|&job| self.verdict.jobs[job].start_s),
                    found.end_s,
                    delivery.due_h.map(hours_to_s),
                ];
                let mut row = vec![delivery.name.clone(), delivery.material.clone()];
                row.push(if words.is_empty() { "met".into() } else { format!("✖ {}", words.join("; ")) });
                row.extend(times.map(|time_s| time_s.map_or_else(String::new, |time_s| yard.clock().show(time_s))));
                row.into_iter().chain([grouped(found.shipped_t, 0)]).collect()
            });
        let headings = ["Delivery", "Material", "Outcome", "Begins", "Ends", "Due", "Tonnes"].map(String::from);
        body += &(html_table(&headings, 3, &rows.collect::<Vec<_>>()) + &self.grades());
        for (index, machine) in yard.reclaimers.iter().enumerate() {
            let own: Vec<_> = orders.iter().filter(|order| order.job.reclaimer == index).collect();
            body += &format!("<section class=\"sheet\">\n{}</section>\n", self.machine(machine, &own));
        }
        page(&format!("{}: shift sheet", yard.name), &body)
    }

    /// Each mean with its limits, a few minerals to a table so that it fits the page.
    fn grades(&self) -> String {
        let (yard, minerals) = (self.yard, Vec::from_iter(0..self.yard.minerals.len()));
        let table = |minerals: &[usize]| {
            let names = minerals.iter().flat_map(|&mineral| [yard.mineral_heading(mineral), "Limits".into()]);
            let rows =
                yard.deliveries.iter().zip(&self.verdict.deliveries).enumerate().map(|(index, (delivery, found))| {
                    let cells = minerals.iter().flat_map(|&mineral| {
                        let sign = if self.is_within(index, mineral) == Some(false) { "✖ " } else { "" };
                        let mean = found
                            .means
                            .get(mineral)
                            .map(|&mean| sign.to_owned() + &grouped(mean, decimals_for(mean, 4)));
                        [mean.unwrap_or_default(), limit_words(delivery.limits.get(&yard.minerals[mineral]))]
                    });
                    [delivery.name.clone()].into_iter().chain(cells).collect()
                });
            html_table(
                &["Delivery".to_owned()].into_iter().chain(names).collect::<Vec<_>>(),
                1,
                &rows.collect::<Vec<_>>(),
            )
        };
        let size = minerals.len().div_ceil(minerals.len().div_ceil(4).max(1)).max(1);
        let tables: String = minerals.chunks(size).map(table).collect();
        if tables.is_empty() { tables } else { element("h2", "Grades against limits") + &tables }
    }

    fn machine(&self, machine: &Reclaimer, orders: &[&Order]) -> String {
        let mut text = element("h2", &format!("Reclaimer {}", machine.name));
        text.extend(orders.is_empty().then(|| element("p", "It has no jobs in this plan.")));
        for shift in orders.chunk_by(|a, b| a.shift_s == b.shift_s) {
            let (from_s, clock) = (shift[0].shift_s, self.yard.clock());
            let to_s = clock.time_at_wall(clock.wall_s(from_s) + hours_to_s(self.yard.shifts.hours));
            let tonnes = grouped(shift.iter().map(|order| order.job.tonnes).sum(), 0);
            let title = format!("{} · {} to {} · {tonnes} t", machine.name, self.moment(from_s), self.clock_time(to_s));
            text += &format!("<div class=\"whole\">\n{}", element("h3", &title));
            for outage in
                machine.outages.iter().filter(|each| hours_to_s(each.from_h) < to_s && hours_to_s(each.to_h) > from_s)
            {
                let [from, to] = [outage.from_h, outage.to_h].map(|hours| self.yard.clock().show(hours_to_s(hours)));
                let what = if outage.pause { "Break" } else { "Out of service" };
                text += &element("p class=\"faint\"", &format!("{what} from {from} to {to}"));
            }
            // A run that goes on into the next shift is listed in both, each with its own part.
            let runs: Vec<_> = shift.chunk_by(|a, b| a.run == b.run).collect();
            text += &self.stretches(&runs);
            if runs.len() < shift.len() {
                let cuts = self.stretches(&Vec::from_iter(shift.chunks(1)));
                text += &format!("<details>\n{}{cuts}</details>\n", element("summary", "Cut by cut"));
            }
            text += "</div>\n";
        }
        text
    }

    /// A row for each stretch of one run's jobs.
    fn stretches(&self, stretches: &[&[&Order]]) -> String {
        let (yard, mut headings) = (self.yard, vec!["Run", "Start", "End", "Delivery"]);
        let (has_places, has_rates) =
            (yard.destinations.len() > 1, self.plan.jobs.iter().any(|job| job.rate_tph.is_some()));
        headings.extend(has_places.then_some("Destination"));
        headings.push("Pile");
        let words = headings.len();
        headings.extend(
            ["Bench", "From (m)", "To (m)", "Tonnes"].into_iter().chain(has_rates.then_some("t/h")).chain(["Done"]),
        );
        let rows = stretches.iter().map(|orders| {
            let (first, last) = (orders[0], orders[orders.len() - 1]);
            let (listed, delivery) = (&self.plan.jobs[first.job.job], &yard.deliveries[first.job.delivery]);
            let mut row = vec![
                (first.run + 1).to_string(),
                self.clock_time(first.job.start_s),
                self.clock_time(last.job.end_s),
                delivery.name.clone(),
            ];
            row.extend(has_places.then(|| delivery.destination.clone().unwrap_or_default()));
            row.extend([
                listed.stockpile.clone(),
                listed.bench.to_string(),
                grouped(first.from_m, 1),
                grouped(last.to_m, 1),
            ]);
            row.push(grouped(orders.iter().map(|order| order.job.tonnes).sum(), 0));
            row.into_iter().chain(has_rates.then(|| grouped(first.job.rate_tph, 0))).chain(["☐".into()]).collect()
        });
        html_table(&Vec::from_iter(headings.into_iter().map(String::from)), words, &rows.collect::<Vec<_>>())
    }

    fn moment(&self, time_s: i64) -> String {
        let date = self.yard.clock().date(time_s);
        date.map_or_else(
            || format!("hour {}", self.clock_time(time_s)),
            |date| date.format("%a %-d %b %Y, %H:%M").to_string(),
        )
    }

    /// By the wall clock, or in hours and minutes from the start.
    fn clock_time(&self, time_s: i64) -> String {
        let date = self.yard.clock().date(time_s);
        date.map_or_else(
            || format!("{}:{:02}", time_s / 3600, time_s / 60 % 60),
            |date| date.format("%H:%M").to_string(),
        )
    }
}

fn limit_words(limit: Limit) -> String {
    match (limit.min, limit.max) {
        (Some(min), Some(max)) => format!("{min} to {max}"),
        (Some(min), None) => format!("≥ {min}"),
        (None, Some(max)) => format!("≤ {max}"),
        (None, None) => "–".into(),
    }
}
