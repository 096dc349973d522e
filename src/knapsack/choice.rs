//! The list of algorithms, with their names.

use crate::search::{Budget, Choice, Parameter};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    OnePlusOne,
    Gsemo,
    #[default]
    Posdc,
    Nsga2,
    Auto,
}

impl Choice for Algorithm {
    fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Auto => (
                "Automatic",
                "Starts from the items of most profit for their weight, and keeps the best for every capacity.",
            ),
            Self::OnePlusOne => ("(1+1)-EA", "Keeps one selection, and replaces it with any child that is no worse."),
            Self::Gsemo => ("G-SEMO", "Keeps the best selection that it has found for every capacity."),
            Self::Posdc => ("POSDC", "Keeps the best selections just under and just over the capacity."),
            Self::Nsga2 => {
                ("NSGA-II", "Breeds twenty selections near the capacity. An iteration makes twenty children.")
            }
        }
    }

    fn parameters(self) -> &'static [Parameter] {
        &[]
    }

    /// A comparison counts its own iterations, and ends itself.
    fn default_budget(self) -> Budget {
        Budget::ENDLESS
    }
}
