//! The stockyard: which cuts of which piles each reclaimer digs, and when (the thesis's chapters 6 and 7).

pub mod advance;
pub mod bound;
pub mod check;
pub mod compare;
pub mod edit;
pub mod explain;
pub mod generate;
pub mod handover;
mod model;
pub mod motion;
pub mod samples;
pub mod site;
pub mod solve;
pub mod step;
pub mod summary;
mod tables;
#[cfg(test)]
mod tests;

pub use model::{
    Averaging, Cost, Cut, Delivery, Destination, Direction, Fill, LONGEST_WAIT_IN_A_RUN_S, Limit, Limits, Loaded,
    MOST_CUTS, NOTHING_T, NOTHING_TPH, Outage, Penalty, Plan, PlannedJob, Product, Rank, Reclaimer, Rules, Score,
    Stockpile, Subject, ValidYard, Yard,
};
