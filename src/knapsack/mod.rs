//! The knapsack with uncertain weights and a capacity that keeps moving (the thesis's chapter 4).

pub mod algorithms;
pub mod arena;
pub mod bounds;
mod choice;
pub mod comparison;
pub mod generate;
pub mod optimum;
pub mod problem;
pub mod read;
mod setup;
#[cfg(test)]
mod tests;
mod thinning;
mod trial;

pub use setup::{Item, Setup};
#[cfg(feature = "gui")]
pub use thinning::Thinned;
