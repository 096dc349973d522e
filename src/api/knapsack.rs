//! The moving knapsack.

use super::Search;
use crate::files::{self, Error};
use crate::knapsack::arena::Arena;
use crate::knapsack::comparison::Comparison;
use crate::knapsack::optimum::Front;
use crate::knapsack::{Setup, generate, read};
use crate::search::{self, Budget, Control, Options, Settings};
use std::path::Path;
use std::sync::Arc;

/// An instance with the experiment on it: the thesis's, unless its file gives another.
///
/// ```
/// use stockyard_planner::{Budget, Knapsack, Search};
///
/// let knapsack = Knapsack::sample("uncorrelated-100")?;
/// let search = Search::new().budget(Budget::Iterations(20_000));
/// let total = |name| knapsack.offline_errors(&search.clone().method(name)).map(|runs| runs.iter().sum::<f64>());
/// assert!(total("posdc")? < total("one-plus-one")?);
/// assert!(knapsack.optimum()? > 0.0);
/// # Ok::<(), stockyard_planner::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Knapsack(Setup);

impl Knapsack {
    /// Reads a saved set-up, or the first instance of a published file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self(read::instances(path.as_ref(), &files::read_text(path.as_ref())?)?.swap_remove(0)))
    }

    /// A built-in instance, such as `uncorrelated-100`.
    pub fn sample(name: &str) -> Result<Self, Error> {
        generate::sample(name).map(Self)
    }

    /// Saves as RON or JSON, as the name asks, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::save(path.as_ref(), &self.0)
    }

    /// The greatest profit with certain weights and the capacity as written. It fails if that is out of reach.
    pub fn optimum(&self) -> Result<f64, Error> {
        Ok(Front::exact(&self.0.items, self.0.capacity).map_err(Error::usage)?.at(self.0.capacity))
    }

    /// For each of the experiment's runs, how far on average the algorithm stayed below the optimum.
    pub fn offline_errors(&self, search: &Search) -> Result<Vec<f64>, Error> {
        let mut setup = self.0.clone();
        let (_, options) =
            search.resolve(Settings::default(), Budget::Iterations(setup.experiment.iterations.into()))?;
        setup.experiment.algorithms = vec![search.chosen_method()?];
        let options =
            Options { budget: setup.experiment.take_budget(options.budget).map_err(Error::usage)?, ..options };
        let arena = Arena::new(Arc::new(setup), false).map_err(Error::usage)?;
        let outcome = search::drive(|| Comparison::new(arena, Arc::default()), options, &Control::default(), |_, _| {});
        Ok(outcome.result.entrants.into_iter().flat_map(|entrant| entrant.offline_errors).collect())
    }
}
