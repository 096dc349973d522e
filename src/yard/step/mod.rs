//! The home of the yard's rules: a step that appends a job to a partial plan.
//!
//! Solvers ask a [`State`] which delivery a machine serves, which cuts are open and when a job can start,
//! and assume nothing more. The checker of finished plans shares no code with this on purpose.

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

mod blend;
mod calendar;
mod cargo;
mod face;
mod refusal;
mod replay;
mod site;
mod state;
mod timing;

pub use blend::{Bound, FIRST_MINERAL, WET};
pub use calendar::Calendar;
pub use cargo::Cargo;
pub use replay::{Lookup, waits, wishes_of};
pub use site::{Machine, NO_CUT, Order, Site};
pub use state::{Choice, Job, Move, State};
