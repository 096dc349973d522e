//! Yards and plans.

use super::Search;
use crate::files::{self, Error, Fault};
use crate::search::{self, Choice, Control};
use crate::yard::generate::samples::Sample;
use crate::yard::solve::{Method, Planner, Task};
use crate::yard::{self, Score};
use std::path::Path;
use std::sync::Arc;

/// A stockyard with its reclaimers and deliveries. It has no faults.
///
/// ```
/// use stockyard_planner::{Budget, Search, Yard};
///
/// let yard = Yard::sample("scenario-2")?;
/// let plan = yard.plan(&Search::new().method("mmas").budget(Budget::Iterations(20)))?;
/// let verdict = yard.check(&plan);
/// assert!(verdict.faults.is_empty());
/// assert_eq!(verdict.score.short_t, 0.0);
/// # Ok::<(), stockyard_planner::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Yard(yard::ValidYard);

/// Which cuts each reclaimer digs, and when.
#[derive(Clone, Debug)]
pub struct Plan(Arc<yard::Plan>);

/// What [`Yard::check`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The rules that the plan breaks. A missed grade is no fault: it shows in the score.
    pub faults: Vec<Fault>,
    pub score: Score,
}

impl Yard {
    /// Reads a RON or JSON file. The error lists every fault.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        yard::generate::samples::load_file(path.as_ref()).map(Self)
    }

    /// A built-in yard, by the name of its file in `sample_yards` without `.ron`.
    pub fn sample(name: &str) -> Result<Self, Error> {
        Sample::named(name)?.valid().map(Self)
    }

    /// Saves as RON or JSON, as the name asks, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::save(path.as_ref(), self.0.as_written())
    }

    /// The best plan found. It fails only on a method, parameter or budget that makes no sense.
    pub fn plan(&self, search: &Search) -> Result<Plan, Error> {
        let method: Method = search.chosen_method()?;
        let (settings, options) = search.resolve(method.default_settings(), method.default_budget())?;
        let build = || Planner::new(Task::new(self.0.clone()), method, &settings);
        Ok(Plan(search::drive(build, options, &Control::default(), |_, _| {}).result.plan))
    }

    pub fn check(&self, plan: &Plan) -> Verdict {
        let verdict = yard::check::check(&self.0, &plan.0);
        Verdict { faults: verdict.faults.into_iter().map(|(_, fault)| fault).collect(), score: verdict.score }
    }
}

impl Plan {
    /// Reads a RON or JSON file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::load(path.as_ref()).map(Arc::new).map(Self)
    }

    /// Saves as RON or JSON, as the name asks, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::save(path.as_ref(), &self.0)
    }
}
