//! Plans which cuts of which ore stockpiles each reclaimer digs, and when, so that every delivery meets its
//! grades on time.
//!
//! ```
//! use stockyard_planner::{Budget, Search, Yard};
//!
//! let yard = Yard::sample("scenario-2")?;
//! let plan = yard.plan(&Search::new().method("mmas").budget(Budget::Iterations(20)))?;
//! let verdict = yard.check(&plan);
//! assert!(verdict.faults.is_empty());
//! assert_eq!(verdict.score.short_t, 0.0);
//! # Ok::<(), stockyard_planner::Error>(())
//! ```

// Much of the model has helpers that only the window calls.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod api;
mod cli;
mod figures;
mod files;
#[cfg(feature = "gui")]
mod gui;
mod id;
mod knapsack;
mod names;
mod search;
mod study;
mod truss;
mod yard;

pub use api::{Plan, Search, Verdict, Yard};
pub use cli::run as run_command_line;
pub use files::{Error, Fault};
pub use search::Budget;
pub use yard::Score;

/// For the benchmarks. It promises nothing.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::files::{import, load};
    #[cfg(feature = "gui")]
    pub use crate::gui::App;
    pub use crate::search::{Choice, Control, Options, drive, random};

    pub mod yard {
        pub use crate::yard::bound::LowerBound;
        pub use crate::yard::solve::{Method, Planner, Task};
        pub use crate::yard::{Cost, Yard};
    }

    pub mod truss {
        pub use crate::truss::analysis::{Frame, Ground};
        pub use crate::truss::{Design, examples::named};
    }

    pub mod knapsack {
        pub use crate::knapsack::generate::{Kind, generate};
        pub use crate::knapsack::{algorithms::Algorithm, problem::Problem};
    }
}
