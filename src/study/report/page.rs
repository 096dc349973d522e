//! The report as one HTML page.

use super::{Report, SUMMARY_HEADINGS, charts, summary_row};
use crate::figures::counted;
use crate::files::markup::{element, html_table, page};
use crate::search::Budget;

const METHOD: &str = "Runs are ranked by their whole score, part by part; lower is better. A figure alone is a run's cost, \
    and otherwise the first part that outranks the cost is named. A run succeeds when it misses nothing. Each pair is \
    compared by the Mann-Whitney test with Bonferroni's correction, at 5 %, where the Kruskal-Wallis test finds a difference.";

impl Report<'_> {
    pub(super) fn page(&self) -> String {
        let (results, study) = (self.results, &self.results.roster.study);
        let budget = match study.budget {
            Budget::Seconds(seconds) => format!("{seconds} s"),
            Budget::Iterations(count) => counted(count as usize, "iteration", "iterations"),
        };
        let seeds = counted(study.seeds as usize, "seed", "seeds");
        let mut body = element(
            "p",
            &format!("{seeds} of {budget}, by version {} of Stockyard Planner.", env!("CARGO_PKG_VERSION")),
        );
        if results.left > 0 {
            body += &element(
                "p class=\"bad\"",
                &format!("It is not complete: {} still to be made.", counted(results.left, "run is", "runs are")),
            );
        }
        body += &element("p class=\"faint\"", METHOD);
        if let Some((tuner, words)) = results.tuner.as_ref().zip(self.tuning_words()) {
            body += &(element("h2", "Tuning") + &element("p", &words) + &charts::parallel_coordinates(tuner));
        }
        for (instance, analysis) in results.roster.instances.iter().zip(&self.analyses) {
            let entrants = || 0..analysis.samples.len();
            body += &element("h2", &instance.name);
            body += &element(
                "p",
                &format!("The cost is {}. {}.", analysis.parts.names[analysis.parts.cost], analysis.test_words()),
            );
            body += &html_table(
                &SUMMARY_HEADINGS.map(String::from),
                1,
                &Vec::from_iter(entrants().map(|at| summary_row(analysis, at))),
            );
            body += &charts::boxes_and_curves(analysis);
            let row = |a: usize| {
                let sign = |b: usize| {
                    analysis.verdict(a, b).map_or(if a == b { "" } else { "·" }, |wins| if wins { "+" } else { "−" })
                };
                [format!("{}  {}", a + 1, analysis.samples[a].name)]
                    .into_iter()
                    .chain(entrants().map(|b| sign(b).into()))
                    .collect()
            };
            let headings = ["Significantly better (+) or worse (−) than".to_owned()].into_iter();
            let headings: Vec<_> = headings.chain(entrants().map(|at| (at + 1).to_string())).collect();
            body += &html_table(&headings, 1, &Vec::from_iter(entrants().map(row)));
        }
        page(&study.name, &body)
    }
}
