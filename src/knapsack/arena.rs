//! The problem with its exact optima, which all the runs of a comparison share.

use super::Setup;
use super::optimum::Front;
use super::problem::Problem;
use std::sync::Arc;

pub struct Arena {
    pub setup: Arc<Setup>,
    pub problem: Problem,
    pub most_capacity: f64,
    pub optimum: Front,
    /// The best that the bound allows, where that was asked for and could be worked out.
    pub allowed: Option<Front>,
}

impl Arena {
    /// `setup` must have no faults. It fails when the exact optimum is out of reach.
    pub fn new(setup: Arc<Setup>, with_allowed: bool) -> Result<Self, String> {
        let problem = Problem::new(&setup);
        let most_capacity = most_capacity(&setup, &problem);
        let optimum = Front::exact(&problem.items, most_capacity)?;
        let allowed = with_allowed.then(|| Front::allowed(&problem.items, &problem.margins, most_capacity)).flatten();
        Ok(Self { setup, problem, most_capacity, optimum, allowed })
    }

    /// Whether a table holds the exact optima, which is known without working them out.
    pub fn fits_a_table(setup: &Setup) -> bool {
        let problem = Problem::new(setup);
        Front::fits_a_table(&problem.items, most_capacity(setup, &problem))
    }

    pub(super) fn targets(&self, capacity: f64) -> (f64, f64) {
        let optimum = self.optimum.at(capacity);
        (optimum, self.allowed.as_ref().map_or(optimum, |allowed| allowed.at(capacity)))
    }
}

/// A large instance is solved only as far as the walk can go: eight standard deviations.
fn most_capacity(setup: &Setup, problem: &Problem) -> f64 {
    if Front::fits_a_table(&problem.items, 4.0 * problem.total_weight) {
        return problem.total_weight;
    }
    let moves = f64::from(setup.experiment.iterations.div_ceil(setup.experiment.tau));
    problem.total_weight.min(problem.first_capacity + (8.0 * (moves / 3.0).sqrt() * problem.reach).ceil())
}
