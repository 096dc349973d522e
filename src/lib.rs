//! Plans which cuts of which ore stockpiles each reclaimer digs, and when, so that every delivery meets its
//! grades on time.
//!
//! [`Yard`], [`Truss`] and [`Knapsack`] each have an example. Everything else that the program does is reached through
//! its command line.

// Much of the model has helpers that only the window calls.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod api;
mod cli;
mod clock;
mod figures;
mod files;
#[cfg(any(test, feature = "internals"))]
mod fuzzing;
#[cfg(feature = "gui")]
mod gui;
mod id;
mod knapsack;
#[cfg(any(test, feature = "gui", feature = "internals"))]
mod lessons;
mod names;
mod search;
mod study;
mod truss;
mod yard;

pub use api::{Design, DesignVerdict, Knapsack, Plan, Search, Truss, Verdict, Yard};
pub use cli::run as run_command_line;
pub use files::{Error, Fault};
pub use search::Budget;
pub use yard::Score;

/// For the benchmarks and the fuzzers. It promises nothing.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::files::load;
    #[cfg(feature = "gui")]
    pub use crate::gui::App;
    pub use crate::search::{Choice, Control, Options, drive, random};

    pub mod fuzzing {
        pub use crate::fuzzing::{drawing, knapsack, problem, table};
    }

    pub mod lessons {
        pub use crate::lessons::{LESSONS, Picture, Slide};
    }

    pub mod yard {
        pub use crate::yard::advance::Followed;
        pub use crate::yard::bound::LowerBound;
        pub use crate::yard::check::check;
        pub use crate::yard::compare::runs_not_in;
        pub use crate::yard::generate::samples::load;
        pub use crate::yard::generate::{Preset, Recipe, generate_with_plan};
        pub use crate::yard::solve::{Method, Planner, Task};
        pub use crate::yard::{Cost, Outage, Plan, ValidYard, Yard};
    }

    pub mod truss {
        pub use crate::truss::analysis::{Frame, Ground};
        pub use crate::truss::{Design, examples::named};
    }

    pub mod knapsack {
        pub use crate::knapsack::algorithms::Algorithm;
        pub use crate::knapsack::generate::{Kind, generate};
        pub use crate::knapsack::problem::Problem;
    }
}
