//! The shift sheet's first page, for the whole plan.

use super::Handover;
use crate::clock::hours_to_s;
use crate::figures::{decimals_for, grouped};
use crate::files::markup::table;
use crate::yard::Limit;
use crate::yard::describe::cargo;
use crate::yard::describe::summary::{all_misses, headline};
use maud::{Markup, html};

impl Handover<'_> {
    pub(super) fn overview(&self) -> Markup {
        let (yard, words, misses) = (self.yard, self.yard.words(), all_misses(self.yard, self.verdict));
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
        html! {
            h2 { "The whole plan" }
            p { (headline(yard, self.verdict, &misses)) }
            (self.timeline(0, self.verdict.score.makespan_s.max(3600)))
            (table(&[words.delivery, "Product", "From", "Outcome", "Starts", "Ends", "Due", "Tonnes"], 4, rows))
            (self.grades())
        }
    }

    /// Each mean with its limits, a few minerals to a table so that it fits the page.
    fn grades(&self) -> Markup {
        let (yard, minerals) = (self.yard, Vec::from_iter(0..self.yard.minerals.len()));
        let of_some = |minerals: &[usize]| {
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
            table(&Vec::from_iter([yard.words().delivery.to_owned()].into_iter().chain(names)), 1, rows)
        };
        let size = minerals.len().div_ceil(minerals.len().div_ceil(4).max(1)).max(1);
        html! {
            @if !minerals.is_empty() { h3 { "Grades against limits" } }
            @for some in minerals.chunks(size) { (of_some(some)) }
        }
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
