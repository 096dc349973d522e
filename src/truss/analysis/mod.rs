//! Linear elastic analysis of a pin-jointed truss, and how near each result is to its limit.

mod frame;
mod ground;
mod limits;
mod ordering;
mod skyline;
mod stability;

pub use frame::Frame;
pub use ground::{Ground, Profile};
pub use limits::{Allowed, Governs};
