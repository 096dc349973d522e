//! Several runs of several algorithms, advanced side by side.

use super::arena::Arena;
use super::choice::Algorithm;
use super::problem::{Selection, Totals};
use super::trial::{Trace, Trial};
use crate::figures::mean_and_sd;
use crate::files::{Cell, Table};
use crate::search::{Choice, Flow, Method, Round};
use rayon::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

/// How a viewer steers a comparison while it runs.
#[derive(Clone, Copy, Default)]
pub struct Steering {
    /// Iterations in one step of the driver, at most.
    pub stride: Option<u32>,
    /// Taken once, by every run.
    pub capacity: Option<f64>,
    /// The capacity does not walk.
    pub held: bool,
}

pub struct Comparison {
    arena: Arc<Arena>,
    steering: Arc<Mutex<Steering>>,
    /// By algorithm, then run.
    trials: Vec<Trial>,
    warmed: u32,
    scored: u32,
    /// Scored iterations, and each algorithm's errors by then.
    errors: Vec<(u32, Vec<Errors>)>,
    /// The least number of iterations between two of those.
    spacing: u32,
}

/// The offline error over an algorithm's runs, and the mean parts of it that are its penalty and the bound's price.
struct Errors {
    mean: f64,
    sd: f64,
    penalty: f64,
    price: f64,
}

/// What a comparison shows while it runs, and gives back at its end.
#[derive(Clone)]
pub struct Standings {
    pub arena: Arc<Arena>,
    pub scored: u32,
    /// In the first run.
    pub capacity: f64,
    /// The part of the offline error that is the bound's price.
    pub unavoidable: Option<f64>,
    /// The same as it stood at each point of the error curves.
    pub price_curve: Vec<[f64; 2]>,
    pub entrants: Vec<Entrant>,
}

#[derive(Clone)]
pub struct Entrant {
    pub algorithm: Algorithm,
    /// By run.
    pub offline_errors: Vec<f64>,
    /// Scored iterations, and the mean and standard deviation of the offline error then.
    pub error_curve: Vec<[f64; 3]>,
    /// Scored iterations, and the part of that mean which is the penalty for not fitting. The rest is profit lost.
    pub penalty_curve: Vec<[f64; 2]>,
    /// These three are of the first run.
    pub trace: Trace,
    pub members: Vec<Totals>,
    pub best: Selection,
}

impl Comparison {
    pub fn new(arena: Arena, steering: Arc<Mutex<Steering>>) -> Self {
        Self {
            arena: Arc::new(arena),
            steering,
            trials: Vec::new(),
            warmed: 0,
            scored: 0,
            errors: Vec::new(),
            spacing: 1,
        }
    }

    fn by_algorithm(&self) -> impl Iterator<Item = &[Trial]> {
        self.trials.chunks(self.arena.setup.experiment.runs as usize)
    }

    /// Long enough to be worth sharing between threads, and short enough to stop at once.
    fn stride(&self) -> u32 {
        let experiment = &self.arena.setup.experiment;
        let cost = |algorithm: &Algorithm| {
            if *algorithm == Algorithm::Nsga2 { 100 + self.arena.problem.items.len() / 20 } else { 1 }
        };
        let repairs = 1 + 10_000 / experiment.tau as usize / 8;
        (1_000_000 / (experiment.algorithms.iter().map(cost).sum::<usize>().max(repairs) * experiment.runs as usize))
            .clamp(1, 20_000) as u32
    }

    fn note_errors(&mut self) {
        if self.errors.len() >= 1000 {
            self.errors = std::mem::take(&mut self.errors).into_iter().step_by(2).collect();
            self.spacing = self.scored / 500;
        }
        // The last entry always shows the present, until it is far enough from the one before to stay.
        if matches!(self.errors[..], [.., (before, _), (last, _)] if last - before < self.spacing) {
            self.errors.pop();
        }
        let of = |runs: &[Trial]| {
            let [[mean, sd], [price, _], [penalty, _]] = [0, 1, 2].map(|part| mean_and_sd(&offline_errors(runs, part)));
            Errors { mean, sd, penalty, price }
        };
        self.errors.push((self.scored, self.by_algorithm().map(of).collect()));
    }
}

fn offline_errors(runs: &[Trial], part: usize) -> Vec<f64> {
    runs.iter().map(|trial| trial.offline_errors()[part]).collect()
}

impl Method for Comparison {
    type Snapshot = Standings;

    fn iterate(&mut self, round: &Round) -> Flow {
        let (arena, experiment) = (&*self.arena, &self.arena.setup.experiment);
        if self.trials.is_empty() {
            let all: Vec<_> = experiment
                .algorithms
                .iter()
                .flat_map(|&algorithm| (0..experiment.runs as usize).map(move |run| (algorithm, run)))
                .collect();
            let start = |(algorithm, run)| {
                Trial::new(
                    arena,
                    algorithm,
                    round.random(8 * run + 1 + algorithm as usize),
                    round.random(8 * run),
                    run == 0,
                )
            };
            self.trials = all.into_par_iter().map(start).collect();
        }
        let stride = self.stride();
        while self.warmed < experiment.warm_up && !round.interrupted() {
            let iterations = stride.min(experiment.warm_up - self.warmed);
            self.trials.par_iter_mut().with_max_len(1).for_each(|trial| trial.warm_up(arena, iterations));
            self.warmed += iterations;
        }
        let mut shared = self.steering.lock().unwrap_or_else(PoisonError::into_inner);
        let steering = Steering { capacity: shared.capacity.take(), ..*shared };
        drop(shared);
        let iterations = steering.stride.unwrap_or(stride).min(stride).min(experiment.iterations - self.scored);
        self.trials.par_iter_mut().with_max_len(1).for_each(|trial| {
            steering.capacity.into_iter().for_each(|capacity| trial.set_capacity(arena, capacity));
            trial.advance(arena, iterations, !steering.held && steering.capacity.is_none());
        });
        self.scored += iterations;
        let is_done = self.scored == experiment.iterations;
        self.note_errors();
        if is_done { Flow::Finished } else { Flow::Continue }
    }

    fn share_done(&self) -> Option<f64> {
        // A comparison by the clock is given the most iterations that there can be.
        Some(self.arena.setup.experiment.iterations)
            .filter(|all| *all < u32::MAX)
            .map(|all| f64::from(self.scored) / f64::from(all))
    }

    fn snapshot(&self) -> Standings {
        let entrants = self.by_algorithm().zip(&self.arena.setup.experiment.algorithms).enumerate().map(
            |(index, (runs, &algorithm))| Entrant {
                algorithm,
                offline_errors: offline_errors(runs, 0),
                error_curve: self
                    .errors
                    .iter()
                    .map(|(at, all)| [f64::from(*at), all[index].mean, all[index].sd])
                    .collect(),
                penalty_curve: self.errors.iter().map(|(at, all)| [f64::from(*at), all[index].penalty]).collect(),
                trace: runs[0].trace.clone().unwrap_or_default(),
                members: runs[0].population.members(),
                best: runs[0].population.best(runs[0].capacity).clone(),
            },
        );
        let unavoidable = self
            .arena
            .allowed
            .as_ref()
            .and(self.by_algorithm().next())
            .map(|runs| mean_and_sd(&offline_errors(runs, 1))[0]);
        Standings {
            arena: self.arena.clone(),
            scored: self.scored,
            capacity: self.trials[0].capacity,
            unavoidable,
            price_curve: self.errors.iter().map(|(at, all)| [f64::from(*at), all[0].price]).collect(),
            entrants: entrants.collect(),
        }
    }
}

impl Standings {
    /// Every curve, a row a point, as a spreadsheet's pivot table likes it.
    pub fn curves(&self) -> Table {
        let mut rows = Vec::new();
        let mut add = |curve: &str, algorithm: &str, points: Vec<[f64; 2]>| {
            let row = |[at, value]: [f64; 2]| {
                vec![Cell::Text(curve.into()), Cell::Text(algorithm.into()), Cell::Number(at), Cell::Number(value)]
            };
            rows.extend(points.into_iter().map(row));
        };
        let shared = &self.entrants[0].trace;
        add("capacity in run 1", "", shared.capacity.points());
        add("optimum in run 1", "", shared.optimum.points());
        add("best allowed in run 1", "", self.unavoidable.map_or_else(Vec::new, |_| shared.allowed.points()));
        for entrant in &self.entrants {
            let name = entrant.algorithm.name();
            add("profit in run 1", &name, entrant.trace.profit.points());
            add("offline error mean", &name, entrant.error_curve.iter().map(|&[at, mean, _]| [at, mean]).collect());
            add("offline error sd", &name, entrant.error_curve.iter().map(|&[at, _, sd]| [at, sd]).collect());
            add("penalty mean", &name, entrant.penalty_curve.clone());
        }
        Table { headings: ["Curve", "Algorithm", "Iteration", "Value"].map(String::from).into(), rows }
    }
}
