//! Trusses and designs.

use super::Search;
use crate::files::{self, Error, Fault};
use crate::search::{self, Choice, Control};
use crate::truss::analysis::Ground;
use crate::truss::solve::{Designer, Method};
use crate::truss::{self, examples};
use std::path::Path;
use std::sync::Arc;

/// A ground structure with its loads, limits and catalogue. It has no faults.
///
/// ```
/// use stockyard_planner::{Search, Truss};
///
/// let truss = Truss::sample("25-bar-1")?;
/// let designs = truss.designs(&Search::new().method("enumerate"), 3)?;
/// let verdict = truss.check(&designs[0]);
/// assert!(verdict.faults.is_empty() && verdict.weight < 490.0);
/// # Ok::<(), stockyard_planner::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Truss(Arc<truss::Truss>);

/// Which bars are kept, their sections, and the shape.
#[derive(Clone, Debug)]
pub struct Design(truss::Design);

/// What [`Truss::check`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DesignVerdict {
    /// The limits that the design breaks. With none, it is feasible.
    pub faults: Vec<Fault>,
    pub weight: f64,
}

impl Truss {
    /// Reads a RON or JSON file. The error lists every fault.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::load(path.as_ref()).map(Arc::new).map(Self)
    }

    /// A built-in truss, such as `10-bar`.
    pub fn sample(name: &str) -> Result<Self, Error> {
        examples::named(name).map(Arc::new).map(Self)
    }

    /// Saves as RON or JSON, as the name asks, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::save(path.as_ref(), &self.0)
    }

    /// Up to `most` feasible designs, each with another topology, the lightest first. There may be none.
    pub fn designs(&self, search: &Search, most: usize) -> Result<Vec<Design>, Error> {
        let (method, ground): (Method, _) = (search.chosen_method()?, Arc::new(Ground::new(self.0.clone())));
        let (settings, options) = search.resolve(method.default_settings(), method.default_budget())?;
        method.suits(&ground)?;
        let found =
            search::drive(|| Designer::new(ground, method, &settings), options, &Control::default(), |_, _| {}).result;
        Ok(found.designs(most).into_iter().map(Design).collect())
    }

    pub fn check(&self, design: &Design) -> DesignVerdict {
        let report = truss::check::check(&Ground::new(self.0.clone()), &design.0);
        DesignVerdict { faults: report.faults, weight: report.weight }
    }
}

impl Design {
    /// Reads a RON or JSON file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::load(path.as_ref()).map(Self)
    }

    /// Saves as RON or JSON, as the name asks, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::save(path.as_ref(), &self.0)
    }
}
