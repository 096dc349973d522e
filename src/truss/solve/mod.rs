//! The ways to design a truss, a file each, and what they share.

mod archive;
mod assemble;
mod auto;
mod discrete;
mod enumerate;
mod novelty;
mod repair;
mod resize;
mod sizing;
mod variety;

pub use archive::Candidate;

use super::Design;
use super::analysis::Ground;
use crate::files::Error;
use crate::search::{self, Budget, Flow, Parameter, Round, Settings};
use archive::Archive;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    #[default]
    Auto,
    Enumerate,
    NoveltyPso,
}

impl search::Choice for Method {
    fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Auto => ("Automatic", "The strongest search. It has no settings but time."),
            Self::Enumerate => ("Every topology", "Sizes each possible set of groups in turn. For up to 12 groups."),
            Self::NoveltyPso => {
                ("Novelty swarm", "The thesis's binary PSO, which looks for topologies unlike those it has seen.")
            }
        }
    }

    fn parameters(self) -> &'static [Parameter] {
        match self {
            Self::Auto => &[],
            Self::Enumerate => &[sizing::RUNS],
            Self::NoveltyPso => &[novelty::PARTICLES, novelty::NEIGHBOURS, novelty::RESIZED, sizing::RUNS],
        }
    }

    fn default_budget(self) -> Budget {
        match self {
            Self::Auto => Budget::Seconds(10.0),
            Self::Enumerate => Budget::Iterations(enumerate::MOST_ITERATIONS),
            Self::NoveltyPso => Budget::Iterations(300),
        }
    }
}

impl Method {
    pub fn suits(self, ground: &Ground) -> Result<(), Error> {
        let (groups, most) = (ground.groups.len(), enumerate::MOST_GROUPS);
        match self {
            Self::Enumerate if groups > most => Err(Error::usage(format!(
                "enumerating takes up to {most} groups, and this truss has {groups}; choose another method"
            ))),
            _ => Ok(()),
        }
    }
}

trait Solver: Send {
    fn iterate(&mut self, ground: &Ground, round: &Round, archive: &mut Archive) -> Flow;

    fn swarm(&self) -> Swarm {
        Swarm::default()
    }
}

/// Empty for a method that has none.
#[derive(Clone, Default)]
pub struct Swarm {
    /// By particle and group.
    pub bits: Vec<Vec<bool>>,
    /// The particles' mean novelty in each iteration.
    pub novelty: Vec<f64>,
}

/// What a search shows while it runs, and gives back at its end.
#[derive(Clone)]
pub struct Found {
    pub ground: Arc<Ground>,
    /// Feasible, each with another topology, the lightest first.
    pub candidates: Vec<Arc<Candidate>>,
    /// Each lighter weight, with the second at which it was found.
    pub curve: Vec<(f64, f64)>,
    pub swarm: Swarm,
    /// The design that breaks its limits least, to show what stands in the way when none is feasible.
    pub closest: Arc<Candidate>,
}

/// Any [`Method`] at work on a truss.
pub struct Designer {
    ground: Arc<Ground>,
    solver: Box<dyn Solver>,
    archive: Archive,
}

impl Found {
    pub fn designs(&self, most: usize) -> Vec<Design> {
        self.candidates.iter().take(most).map(|candidate| candidate.design(&self.ground)).collect()
    }
}

impl Designer {
    /// The method must [suit](Method::suits) the problem.
    pub fn new(ground: Arc<Ground>, method: Method, settings: &Settings) -> Self {
        let solver: Box<dyn Solver> = match method {
            Method::Auto => Box::new(auto::Auto::new(&ground)),
            Method::Enumerate => Box::new(enumerate::Enumeration::new(&ground, settings)),
            Method::NoveltyPso => Box::new(novelty::NoveltySwarm::new(settings)),
        };
        Self { archive: Archive::new(&ground), ground, solver }
    }
}

impl search::Method for Designer {
    type Snapshot = Found;

    fn iterate(&mut self, round: &Round) -> Flow {
        self.solver.iterate(&self.ground, round, &mut self.archive)
    }

    fn snapshot(&self) -> Found {
        let Archive { lightest, curve, closest, .. } = &self.archive;
        let (ground, swarm) = (self.ground.clone(), self.solver.swarm());
        Found { ground, candidates: lightest.clone(), curve: curve.clone(), swarm, closest: closest.clone() }
    }
}
