//! Truss design: which bars of a ground structure to keep, in which sections and shape (the thesis's chapter 5).

pub mod analysis;
mod catalogue;
pub mod check;
mod design;
pub mod edit;
pub mod examples;
pub mod export;
pub mod generate;
mod model;
pub mod solve;
#[cfg(test)]
mod tests;
mod validate;
pub mod view;

pub use design::Design;
pub use model::{
    AXES, Aisc, Bar, Displacement, Limits, Load, LoadCase, Material, Move, Node, Section, Truss, Units, Variable,
};
pub use validate::{Part, validate};

pub type Point = nalgebra::Vector3<f64>;
