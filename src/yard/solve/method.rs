//! The list of methods, with their names and parameters.

use super::auto::{Auto, Trains};
use super::thesis::descent::{Neighbours, REACH};
use super::thesis::greedy::{Dga, LAMBDA, Rga};
use super::thesis::heuristic::{HEURISTIC, PRESSURE};
use super::thesis::ils::{Ils, PATIENCE, STRENGTH};
use super::thesis::mmas::{ALPHA, ANTS, BETA, DEPOSIT, Mmas, RHO};
use super::thesis::psrh::Psrh;
use super::{Solver, Task};
use crate::search::{Budget, Choice, Parameter, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Method {
    #[default]
    Auto,
    Psrh,
    Dga,
    Rga,
    Mmas,
    MmasSwap,
    MmasInsert,
    MmasInverse,
    MmasLocal,
    Ils,
}

impl Choice for Method {
    fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Auto => ("Automatic", "The strongest search. It has no settings but time."),
            Self::Psrh => ("Rule of thumb (PSRH)", "One pile at a time, end to end, with no heed to grades."),
            Self::Dga => ("Greedy (DGA)", "Always takes the job that looks best now."),
            Self::Rga => ("Random greedy (RGA)", "Builds many plans, leaning towards jobs that look good."),
            Self::Mmas => {
                ("Ant colony (MMAS)", "Builds many plans, each generation learning from the best of the last.")
            }
            Self::MmasSwap => ("Ant colony + swap", "Improves each generation's best plan by exchanging jobs."),
            Self::MmasInsert => ("Ant colony + insert", "Improves each generation's best plan by moving jobs earlier."),
            Self::MmasInverse => {
                ("Ant colony + inverse", "Improves each generation's best plan by reversing runs of jobs.")
            }
            Self::MmasLocal => ("Ant colony + local", "MMAS-local: also swaps each machine's successive jobs."),
            Self::Ils => ("Iterated local search", "Shakes one plan and improves it, again and again."),
        }
    }

    fn parameters(self) -> &'static [Parameter] {
        match self {
            Self::Auto | Self::Psrh | Self::Dga => &[],
            Self::Rga => &[LAMBDA, HEURISTIC, PRESSURE],
            Self::Mmas | Self::MmasLocal => &[ANTS, ALPHA, BETA, RHO, DEPOSIT, HEURISTIC, PRESSURE],
            Self::MmasSwap | Self::MmasInsert | Self::MmasInverse => {
                &[ANTS, ALPHA, BETA, RHO, DEPOSIT, HEURISTIC, PRESSURE, REACH]
            }
            Self::Ils => &[STRENGTH, PATIENCE, REACH],
        }
    }

    fn default_budget(self) -> Budget {
        match self {
            Self::Auto | Self::Ils => Budget::Seconds(10.0),
            _ => Budget::Iterations(1000),
        }
    }
}

impl Method {
    pub(super) fn solver(self, task: &Task, settings: &Settings) -> Box<dyn Solver> {
        let colony = |local_search| Box::new(Mmas::new(task, settings, local_search));
        match self {
            Self::Psrh => Box::new(Psrh),
            Self::Dga => Box::new(Dga),
            Self::Rga => Box::new(Rga::new(task, settings)),
            Self::Mmas => colony(None),
            Self::MmasSwap => colony(Some(Neighbours::Swap)),
            Self::MmasInsert => colony(Some(Neighbours::Insert)),
            Self::MmasInverse => colony(Some(Neighbours::Inverse)),
            Self::MmasLocal => colony(Some(Neighbours::Adjacent)),
            Self::Ils => Box::new(Ils::new(task, settings)),
            Self::Auto if task.site.is_refilled => Box::new(Trains::new(task)),
            Self::Auto => Box::new(Auto::new(task)),
        }
    }
}
