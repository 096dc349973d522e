//! One run of one algorithm against a moving capacity, scored after every iteration.

use super::algorithms::Population;
use super::arena::Arena;
use super::choice::Algorithm;
use super::thinning::Thinned;
use crate::search::Random;
use rand::RngExt;

pub struct Trial {
    pub population: Box<dyn Population>,
    pub capacity: f64,
    random: Random,
    /// A stream of its own, so that the same run of every algorithm meets the same capacities.
    walk: Random,
    /// At this capacity: the optimum with no uncertainty, and the best that the bound allows.
    optimum: f64,
    allowed: f64,
    scored: u32,
    /// Counts down to its next iteration, from `pace`.
    wait: u32,
    pace: u32,
    /// Summed over the scored iterations: the error, the part of it that no algorithm could avoid, and the part that is
    /// the penalty for not fitting.
    errors: [f64; 3],
    /// Only a first run is traced.
    pub trace: Option<Trace>,
}

#[derive(Clone, Default)]
pub struct Trace {
    pub capacity: Thinned,
    pub optimum: Thinned,
    pub allowed: Thinned,
    /// 0 while the best selection is not feasible.
    pub profit: Thinned,
}

impl Trial {
    pub fn new(arena: &Arena, algorithm: Algorithm, mut random: Random, walk: Random, is_traced: bool) -> Self {
        let capacity = arena.problem.first_capacity;
        let (population, trace) =
            (algorithm.start(&arena.problem, capacity, &mut random), is_traced.then(Trace::default));
        let ((optimum, allowed), pace) =
            (arena.targets(capacity), algorithm.evaluations() / arena.setup.experiment.effort_of(algorithm));
        Self {
            population,
            capacity,
            random,
            walk,
            optimum,
            allowed,
            scored: 0,
            wait: pace,
            pace,
            errors: [0.0; 3],
            trace,
        }
    }

    #[inline]
    fn tick(&mut self, arena: &Arena) {
        self.wait -= 1;
        if self.wait == 0 {
            self.population.iterate(&arena.problem, self.capacity, &mut self.random);
            self.wait = self.pace;
        }
    }

    pub fn warm_up(&mut self, arena: &Arena, iterations: u32) {
        (0..iterations).for_each(|_| self.tick(arena));
    }

    pub fn set_capacity(&mut self, arena: &Arena, capacity: f64) {
        self.capacity = capacity.clamp(0.0, arena.most_capacity);
        (self.optimum, self.allowed) = arena.targets(self.capacity);
        self.population.capacity_changed(&arena.problem, self.capacity, &mut self.random);
    }

    pub fn advance(&mut self, arena: &Arena, iterations: u32, walks: bool) {
        let (problem, reach) = (&arena.problem, i64::from(arena.setup.experiment.r));
        for _ in 0..iterations {
            if walks && self.scored.is_multiple_of(arena.setup.experiment.tau) {
                let step = self.walk.random_range(-reach..=reach);
                self.set_capacity(arena, self.capacity + step as f64);
            }
            self.tick(arena);
            let best = self.population.best(self.capacity).totals;
            let violation = problem.violation(&best, self.capacity);
            self.errors[0] +=
                if violation == 0.0 { self.optimum - best.profit } else { (1.0 + violation) * self.optimum };
            self.errors[1] += self.optimum - self.allowed;
            self.errors[2] += violation * self.optimum;
            self.scored += 1;
            if let Some(trace) = &mut self.trace {
                trace.capacity.push(self.capacity);
                trace.optimum.push(self.optimum);
                trace.allowed.push(self.allowed);
                trace.profit.push(if violation == 0.0 { best.profit } else { 0.0 });
            }
        }
    }

    /// The offline error so far, the bound's share of it, and the penalty's.
    pub fn offline_errors(&self) -> [f64; 3] {
        self.errors.map(|sum| sum / f64::from(self.scored.max(1)))
    }
}
