//! How to search, for any of the problems.

use crate::files::Error;
use crate::search::{Budget, Choice, Options, Settings};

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

impl Search {
    /// The problem's usual method with its usual budget, seed 1, on every core.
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

    pub(super) fn chosen_method<M: Choice>(&self) -> Result<M, Error> {
        let Some(name) = &self.method else { return Ok(M::default()) };
        M::from_str(name, false).map_err(|_| Error::usage(format!("there is no method {name}")))
    }

    pub(super) fn resolve(&self, mut settings: Settings, usual: Budget) -> Result<(Settings, Options), Error> {
        self.settings.iter().try_for_each(|(name, value)| settings.set(name, value)).map_err(Error::usage)?;
        let budget = self.budget.unwrap_or(usual);
        if matches!(budget, Budget::Seconds(seconds) if !seconds.is_finite() || seconds <= 0.0) {
            return Err(Error::usage("a budget in seconds must be a number above 0"));
        }
        if budget == Budget::Iterations(0) || self.threads.is_some_and(|threads| !(1..=1024).contains(&threads)) {
            return Err(Error::usage("a search needs an iteration, and from 1 to 1,024 threads"));
        }
        Ok((settings, Options { budget, seed: self.seed.unwrap_or(1), threads: self.threads }))
    }
}
