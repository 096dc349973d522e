//! What the runs on one problem say: each entrant's figures, and which differences are significant.

use super::problem::Parts;
use super::record::order;
use super::statistics::{SIGNIFICANT, Test, kruskal_wallis, mann_whitney, ranks};
use super::{Record, Results};
use crate::figures::{decimals_for, grouped, mean_and_sd};
use statrs::statistics::{Data, OrderStatistics};
use std::sync::Arc;

pub struct Analysis {
    pub parts: Parts,
    /// One for each entrant.
    pub samples: Vec<Sample>,
    pub kruskal_wallis: Option<Test>,
    /// By entrant and entrant: p after Bonferroni's correction, and whether the first tends to be the better.
    pub pairs: Vec<Vec<(f64, bool)>>,
}

pub struct Sample {
    pub name: String,
    /// The best first.
    pub runs: Vec<Arc<Record>>,
    /// Of each, among all the runs on the problem.
    pub ranks: Vec<f64>,
}

/// What a plot shows of each run: one part of its score, or with `None` its rank.
pub type Measure = Option<usize>;

impl Analysis {
    pub fn new(results: &Results, instance: usize) -> Self {
        let sample = |(index, entrant): (usize, &Arc<super::roster::Entrant>)| {
            let mut runs = results.runs(instance, index);
            runs.sort_by(|a, b| order(&a.score, &b.score));
            Sample { name: entrant.name.clone(), runs, ranks: Vec::new() }
        };
        let mut samples: Vec<_> = results.entrants.iter().enumerate().map(sample).collect();
        let scores: Vec<Vec<_>> =
            samples.iter().map(|sample| sample.runs.iter().map(|run| &run.score[..]).collect()).collect();
        let tests = (samples.len() * (samples.len() - 1) / 2) as f64;
        let pair =
            |a: &Vec<_>, b: &Vec<_>| Some(mann_whitney(a, b)).map(|(p, is_better)| ((tests * p).min(1.0), is_better));
        let pairs = scores.iter().map(|a| scores.iter().filter_map(|b| pair(a, b)).collect()).collect();
        let (kruskal_wallis, mut all) = (kruskal_wallis(&scores), ranks(&scores.concat()).0.into_iter());
        samples.iter_mut().for_each(|sample| sample.ranks = all.by_ref().take(sample.runs.len()).collect());
        Self { parts: results.roster.instances[instance].problem.parts(), samples, kruskal_wallis, pairs }
    }

    /// Whether `a` is the better, if the two differ significantly.
    pub fn verdict(&self, a: usize, b: usize) -> Option<bool> {
        let (p, is_better) = self.pairs[a][b];
        (p < SIGNIFICANT && self.kruskal_wallis.is_some_and(|test| test.p < SIGNIFICANT)).then_some(is_better)
    }

    /// "better, p 0.003" or "no difference shown".
    pub fn verdict_words(&self, a: usize, b: usize) -> String {
        match self.verdict(a, b) {
            _ if a == b => String::new(),
            Some(is_better) => {
                format!("{} {}", if is_better { "better," } else { "worse," }, show_p(self.pairs[a][b].0))
            }
            None => "not shown".into(),
        }
    }

    pub fn test_words(&self) -> String {
        match self.kruskal_wallis {
            Some(Test { statistic, p }) => format!("Kruskal-Wallis H = {statistic:.2}, {}", show_p(p)),
            None => "There is no difference to test".into(),
        }
    }

    pub fn succeeds(&self, run: &Record) -> bool {
        run.score[..self.parts.misses].iter().all(|miss| *miss == 0.0)
    }

    pub fn success_rate(&self, sample: &Sample) -> f64 {
        sample.runs.iter().filter(|run| self.succeeds(run)).count() as f64 / sample.runs.len() as f64
    }

    /// Of the cost, over all runs.
    pub fn mean_and_sd(&self, sample: &Sample) -> [f64; 2] {
        mean_and_sd(&sample.values(Some(self.parts.cost)))
    }

    /// The cost of a run that has nothing before it; otherwise that first part, by name.
    pub fn show(&self, run: &Record) -> String {
        let part = run.score[..self.parts.cost].iter().position(|part| *part > 0.0);
        let figure = show_figure(run.score[part.unwrap_or(self.parts.cost)], if part.is_some() { 4 } else { 6 });
        part.map_or(figure.clone(), |part| format!("{} {figure}", self.parts.names[part]))
    }

    /// The cost, where nothing that outranks it ever differs from 0, and otherwise the rank.
    pub fn telling_measure(&self) -> Measure {
        let mut runs = self.samples.iter().flat_map(|sample| &sample.runs);
        runs.all(|run| run.score[..self.parts.cost].iter().all(|part| *part == 0.0)).then_some(self.parts.cost)
    }

    pub fn measure_name(&self, measure: Measure) -> &str {
        measure.map_or("rank among all runs", |part| &self.parts.names[part])
    }
}

impl Sample {
    /// The best, the median and the worst run. Of an even number, the median is the better of the middle two.
    pub fn landmarks(&self) -> Option<[&Record; 3]> {
        Some([self.runs.first()?, &self.runs[(self.runs.len() - 1) / 2], self.runs.last()?])
    }

    pub fn values(&self, measure: Measure) -> Vec<f64> {
        measure.map_or_else(|| self.ranks.clone(), |part| self.runs.iter().map(|run| run.score[part]).collect())
    }

    /// The least value, the three quartiles and the greatest.
    pub fn quartiles(&self, measure: Measure) -> Option<[f64; 5]> {
        let mut data = Data::new(self.values(measure));
        (!self.runs.is_empty()).then(|| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| data.quantile(share)))
    }

    /// Against seconds, one part of the score of the run that is the median at that time.
    pub fn median_curve(&self, part: usize) -> Vec<[f64; 2]> {
        let end = self.runs.iter().map(|run| run.seconds).fold(0.0, f64::max);
        let point = |step: u32| {
            let seconds = end * (f64::from(step) / 60.0).powi(2);
            let then = self.runs.iter().filter_map(|run| run.curve.iter().rfind(|(at, _)| *at <= seconds));
            let mut scores: Vec<_> = then.map(|(_, score)| score).collect();
            scores.sort_by(|a, b| order(a, b));
            Some([seconds, scores.get(self.runs.len().checked_sub(1)? / 2)?[part]])
        };
        (1..=60).filter_map(point).collect()
    }
}

pub fn show_figure(value: f64, digits: i32) -> String {
    grouped(value, decimals_for(value, digits))
}

fn show_p(p: f64) -> String {
    if p < 0.001 { "p < 0.001".into() } else { format!("p = {p:.3}") }
}
