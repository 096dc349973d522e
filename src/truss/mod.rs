//! Truss design: which bars of a ground structure to keep, in which sections and shape (the thesis's chapter 5).

pub mod analysis;
mod catalogue;
pub mod check;
mod code;
mod design;
pub mod examples;
pub mod export;
pub mod generate;
pub mod layout;
mod model;
pub mod modelling;
pub mod region;
pub mod solve;
pub mod steel;
#[cfg(test)]
mod tests;
pub mod units;
mod validate;
pub mod view;

pub use code::{Aisc, Aisc360, AiscMethod, Code, Curve, Eurocode3};
pub use design::Design;
pub use model::{
    AXES, Bar, Combination, Displacement, Group, LimitState, Limits, Load, LoadCase, Material, Move, Node, Section,
    Truss, Variable, point,
};
pub use region::Region;
pub use units::Units;
pub use validate::{MOST_BARS, MOST_NODES, Part, validate, validate_for_a_layout};

pub type Point = nalgebra::Vector3<f64>;

/// The lowest and the highest corner of the box around some points.
pub fn box_around<const N: usize>(
    points: impl Iterator<Item = nalgebra::SVector<f64, N>>,
) -> Option<(nalgebra::SVector<f64, N>, nalgebra::SVector<f64, N>)> {
    points.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))
}
