//! The shift sheet's first page, for the whole plan.

use super::Handover;
use crate::clock::hours_to_s;
use crate::figures::{decimals_for, grouped};
use crate::files::markup::{element, html_table};
use crate::yard::summary::{all_misses, headline};
use crate::yard::{Limit, cargo};

impl Handover<'_> {
    pub(super) fn overview(&self) -> String {
        let (yard, words, misses) = (self.yard, self.yard.words(), all_misses(self.yard, self.verdict));
        let mut body = element("h2", "The whole plan") + &element("p", &headline(yard, self.verdict, &misses));
        body += &self.timeline(0, self.verdict.score.makespan_s.max(3600));
        let rows =
            yard.deliveries.iter().zip(&self.verdict.deliveries).enumerate().map(|(index, (delivery, found))| {
                let outcome = match Vec::from_iter(misses[index].iter().map(|miss| miss.text.as_str())).join("; ") {
                    missed if !missed.is_empty() => format!("✖ {missed}"),
                    _ if delivery.has_limits() => "met".into(),
                    _ => "no limits".into(),
                };
                let times = [
                    found.jobs.first().map(|&job| self.verdict.jobs[job].start_s),
                    found.end_s,
                    delivery.due_h.map(hours_to_s),
                ];
                let mut row =
                    vec![delivery.name.clone(), delivery.product.as_ref().unwrap_or(&delivery.material).clone()];
                row.extend([cargo::in_words(yard, &cargo::recipe(yard, self.verdict, index)), outcome]);
                row.extend(times.map(|time_s| time_s.map_or_else(String::new, |time_s| yard.clock().show(time_s))));
                row.into_iter().chain([grouped(found.shipped_t, 0)]).collect()
            });
        let headings =
            [words.delivery, "Product", "From", "Outcome", "Starts", "Ends", "Due", "Tonnes"].map(String::from);
        body + &html_table(&headings, 4, &rows.collect::<Vec<_>>()) + &self.grades()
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
                &[yard.words().delivery.to_owned()].into_iter().chain(names).collect::<Vec<_>>(),
                1,
                &rows.collect::<Vec<_>>(),
            )
        };
        let size = minerals.len().div_ceil(minerals.len().div_ceil(4).max(1)).max(1);
        let tables: String = minerals.chunks(size).map(table).collect();
        if tables.is_empty() { tables } else { element("h3", "Grades against limits") + &tables }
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
