//! Many runs of many methods, compared by rank tests; and the tuning of a method by racing.

pub mod analysis;
mod campaign;
mod entrant;
pub mod examples;
mod model;
mod problem;
mod record;
pub mod report;
mod roster;
pub mod statistics;
mod store;
#[cfg(test)]
mod tests;
pub mod tuning;

pub use campaign::{Campaign, Results, Shard};
pub use model::{Entry, Grid, Kind, Source, Study, Tune, Value};
pub use problem::{Problem, Solved};
pub use record::Record;
pub use roster::Roster;
pub use store::Store;
