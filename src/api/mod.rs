//! What other programs may rely on. The types are opaque, so that the inside can change.

mod knapsack;
mod search;
mod truss;
mod yard;

pub use knapsack::Knapsack;
pub use search::Search;
pub use truss::{Design, DesignVerdict, Truss};
pub use yard::{Plan, Verdict, Yard};
