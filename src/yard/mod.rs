//! The stockyard: which cuts of which piles each reclaimer digs, and when (the thesis's chapters 6 and 7).

pub mod advance;
pub mod bound;
pub mod check;
pub mod clock;
pub mod compare;
pub mod edit;
pub mod explain;
pub mod generate;
pub mod handover;
mod limits;
mod model;
pub mod motion;
mod plan;
pub mod samples;
mod score;
pub mod solve;
pub mod step;
pub mod summary;
mod tables;
#[cfg(test)]
mod tests;
mod validate;

pub use limits::{Limit, Limits};
pub use model::{
    Averaging, Cost, Cut, Delivery, Destination, Direction, Fill, Loaded, NOTHING_T, Outage, Penalty, Reclaimer, Rules,
    Stockpile, Yard,
};
pub use plan::{Plan, PlannedJob};
pub use score::{Rank, Score};
pub use validate::{MOST_CUTS, Subject, validate};
