//! The thesis's methods, a file each, and the parts that they share.

pub(super) mod descent;
pub(super) mod greedy;
pub(super) mod heuristic;
pub(super) mod ils;
pub(super) mod mmas;
mod pheromone;
pub(super) mod psrh;
