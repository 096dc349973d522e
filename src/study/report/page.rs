//! The report as one HTML page.

use super::ranking::budget_words;
use super::{RANKING_HEADINGS, Report, SUMMARY_HEADINGS, charts, summary_row};
use crate::figures::counted;
use crate::files::markup::{element, html_table, page};

const RANKING: &str = "A lower place is better. Wins and losses count the significant differences from another method on a problem. \
    The last column is the effect size: how often one of its runs beats one of another method, where 50 % is no difference.";
const METHOD: &str = "Runs are ranked by their whole score, part by part; lower is better. A figure alone is a run's cost, \
    and otherwise the first part that outranks the cost is named. A run succeeds when it misses nothing. One that misses is marked ✖, and is left out of mean costs and of plots of cost. Each pair is \
    compared by the Mann-Whitney test with Bonferroni's correction, at 5 %, where the Kruskal-Wallis test finds a difference.";

impl Report<'_> {
    pub(super) fn page(&self) -> String {
        let (results, study) = (self.results, &self.results.roster.study);
        let budget = budget_words(study.budget, self.tick());
        let seeds = counted(study.seeds as usize, "seed", "seeds");
        let mut body =
            self.conclusion().map_or_else(String::new, |words| element("p style=\"font-size: 1.2em\"", &words));
        body += &element(
            "p",
            &format!("{seeds} of {budget}, by version {} of Stockyard Planner.", env!("CARGO_PKG_VERSION")),
        );
        if results.left > 0 {
            body += &element(
                "p class=\"bad\"",
                &format!("It is not complete: {} still to be made.", counted(results.left, "run is", "runs are")),
            );
        }
        body += &(element("h2", "Over all problems")
            + &html_table(&RANKING_HEADINGS.map(String::from), 1, &self.ranking_rows()));
        body += &element("p class=\"faint\"", RANKING);
        body += &element("h2", "Methods and their settings");
        body += &html_table(
            &["Method", "In the files", "Each run takes", "Settings"].map(String::from),
            4,
            &self.settings_rows(),
        );
        body += &element("p class=\"faint\"", METHOD);
        if let Some((tuner, words)) = results.tuner.as_ref().zip(self.tuning_words()) {
            body += &(element("h2", "Tuning") + &element("p", &words) + &charts::parallel_coordinates(tuner));
        }
        for (instance, analysis) in results.roster.instances.iter().zip(&self.analyses) {
            let entrants = || 0..analysis.samples.len();
            body += &element("h2", &instance.name);
            body += &element(
                "p",
                &format!(
                    "The cost is {}; lower is better. {}.",
                    analysis.parts.labels[analysis.parts.cost],
                    analysis.test_words()
                ),
            );
            body += &html_table(
                &SUMMARY_HEADINGS.map(String::from),
                1,
                &Vec::from_iter(entrants().map(|at| summary_row(analysis, at))),
            );
            body += &charts::boxes_and_curves(analysis);
            let row = |a: usize| {
                let sign = |b: usize| {
                    let sign = analysis.verdict(a, b).map_or("", |wins| if wins { " +" } else { " −" });
                    if a == b { String::new() } else { format!("{:.0} %{sign}", 100.0 * analysis.effects[a][b]) }
                };
                [format!("{}  {}", a + 1, analysis.samples[a].label)].into_iter().chain(entrants().map(sign)).collect()
            };
            let headings = ["How often it beats each; + and − are significant".to_owned()].into_iter();
            let headings: Vec<_> = headings.chain(entrants().map(|at| (at + 1).to_string())).collect();
            body += &html_table(&headings, 1, &Vec::from_iter(entrants().map(row)));
        }
        page(&study.name, &body)
    }
}
