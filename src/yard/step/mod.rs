//! The home of the yard's rules: a step that appends a job to a partial plan.
//!
//! A [`State`] lists the jobs that could come next, evaluates one and applies it. Solvers assume nothing more, and
//! price nothing themselves. The checker of finished plans shares no code with this on purpose.

/// Implements `Clone` so that `clone_from` reuses the fields' allocations, which `derive` does not.
macro_rules! clone_in_place {
    ($type:ident: $($field:ident),+) => {
        impl Clone for $type {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone()),+ }
            }

            fn clone_from(&mut self, source: &Self) {
                $(self.$field.clone_from(&source.$field);)+
            }
        }
    };
}

mod candidates;
mod cargo;
mod evaluate;
mod face;
mod lineup;
mod moves;
mod ore;
mod refusal;
mod replay;
mod shared;
mod state;

pub use cargo::Cargo;
pub use lineup::{Lineup, Pin, first_wronged, is_admissible};
pub use moves::{Choice, FULL_FEED, Job, Move};
pub use ore::Ore;
pub use replay::{Lookup, waits, wishes_of};
pub use shared::Shared;
pub use state::State;
