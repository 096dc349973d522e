//! What other programs may rely on. The types are opaque, so that the inside can change.

use crate::files::{self, Error, Fault};
use crate::search::{self, Budget, Choice, Control, Options, Settings};
use crate::yard::samples::Sample;
use crate::yard::solve::{Method, Planner, Task};
use crate::yard::{self, Score};
use std::path::Path;
use std::sync::Arc;

/// A stockyard with its reclaimers and deliveries. It has no faults.
#[derive(Clone, Debug)]
pub struct Yard(Arc<yard::Yard>);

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

/// How to search. The names of methods and parameters are those of the command line.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Search {
    method: Option<String>,
    budget: Option<Budget>,
    seed: Option<u64>,
    threads: Option<usize>,
    settings: Vec<(String, String)>,
}

impl Yard {
    /// Reads a RON or JSON file. The error lists every fault.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::load(path.as_ref()).map(Arc::new).map(Self)
    }

    /// A built-in yard, by the name of its file in `sample_yards` without `.ron`.
    pub fn sample(name: &str) -> Result<Self, Error> {
        Sample::named(name)?.yard().map(Arc::new).map(Self)
    }

    /// Saves as RON or JSON, as the name asks, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::save(path.as_ref(), &self.0)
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

impl Search {
    /// The automatic method with its usual budget, seed 1, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    pub fn method(self, name: &str) -> Self {
        Self { method: Some(name.to_owned()), ..self }
    }

    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets a parameter of the method, as `--set` does.
    pub fn set(mut self, name: &str, value: impl ToString) -> Self {
        self.settings.push((name.to_owned(), value.to_string()));
        self
    }

    fn chosen_method<M: Choice>(&self) -> Result<M, Error> {
        let Some(name) = &self.method else { return Ok(M::default()) };
        M::from_str(name, false).map_err(|_| Error::usage(format!("there is no method {name}")))
    }

    fn resolve(&self, mut settings: Settings, usual: Budget) -> Result<(Settings, Options), Error> {
        self.settings.iter().try_for_each(|(name, value)| settings.set(name, value)).map_err(Error::usage)?;
        let budget = self.budget.unwrap_or(usual);
        if matches!(budget, Budget::Seconds(seconds) if !seconds.is_finite() || seconds <= 0.0) {
            return Err(Error::usage("a budget in seconds must be a number above 0"));
        }
        Ok((settings, Options { budget, seed: self.seed.unwrap_or(1), threads: self.threads }))
    }
}
