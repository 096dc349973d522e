//! A study with its grids spelt out and its problems loaded.

use super::entrant::Entrant;
use super::model::combinations;
use super::{Problem, Study};
use crate::files::{Error, Saved, fingerprint};
use std::path::Path;
use std::sync::Arc;

pub struct Roster {
    pub study: Arc<Study>,
    pub instances: Vec<Arc<Instance>>,
    /// The tuned method is not yet among them.
    pub entrants: Vec<Arc<Entrant>>,
}

/// A problem in one of its variations.
pub struct Instance {
    pub name: String,
    pub problem: Problem,
    fingerprint: String,
}

#[derive(Clone)]
pub struct Job {
    pub instance: Arc<Instance>,
    pub entrant: Arc<Entrant>,
    pub seed: u32,
}

impl Job {
    /// Changes with anything that could change the result, so that a stale run is never found.
    pub fn key(&self) -> String {
        let Entrant { method, settings, budget, .. } = &*self.entrant;
        let settings: Vec<_> =
            settings.iter().map(|(parameter, value)| format!("{}={value}", parameter.name)).collect();
        let how = format!("{} {method} {settings:?} {budget:?}", env!("CARGO_PKG_VERSION"));
        format!("{}-{}-{}", self.instance.fingerprint, fingerprint(how.as_bytes()), self.seed)
    }
}

impl Roster {
    /// The study must have no faults, and its files must be [resolved](Study::resolved).
    pub fn new(study: Arc<Study>) -> Result<Self, Error> {
        debug_assert_eq!(study.faults(), []);
        let (mut instances, mut entrants) = (Vec::<Arc<Instance>>::new(), Vec::<Arc<Entrant>>::new());
        let plain = study.tune.iter().filter(|tune| !study.has_defaults_of(&tune.method));
        let plain: Vec<_> =
            plain.map(|tune| super::Entry { method: tune.method.clone(), ..Default::default() }).collect();
        for entry in study.methods.iter().chain(&plain) {
            let parameters = study.kind.method(&entry.method).map_err(Error::usage)?.parameters;
            for (settings, words) in combinations(&entry.set, parameters) {
                let name = named(&entry.method, &words, entrants.iter().map(|other| &other.name));
                let budget = entry.budget.unwrap_or(study.budget);
                entrants.push(Arc::new(Entrant { name, method: entry.method.clone(), settings, budget }));
            }
        }
        for source in &study.problems {
            let path = Path::new(&source.file);
            let (mut problem, name) = Problem::load(study.kind, path)?;
            if let Problem::Knapsack(setup) = &mut problem {
                Arc::make_mut(setup).experiment.equal_evaluations = study.equal_evaluations;
            }
            entrants
                .iter()
                .try_for_each(|entrant| problem.suits(&entrant.method))
                .map_err(|e| Error::about(path, e.to_string()))?;
            for (settings, words) in combinations(&source.set, study.kind.variations()) {
                let problem = problem.varied(&settings).map_err(|cause| Error::about(path, cause))?;
                let name = named(&name, &words, instances.iter().map(|other| &other.name));
                instances.push(Arc::new(Instance { name, fingerprint: fingerprint(&problem.contents()), problem }));
            }
        }
        Ok(Self { study, instances, entrants })
    }
}

fn named<'a>(stem: &str, words: &[String], taken: impl Iterator<Item = &'a String>) -> String {
    let (name, taken): (_, Vec<_>) = ([&[stem.to_owned()], words].concat().join(" "), taken.collect());
    let numbered = (2..).map(|number| format!("{name} ({number})"));
    [name.clone()].into_iter().chain(numbered).find(|name| !taken.contains(&name)).unwrap_or_default()
}
