//! Points in a plane or in space.

pub type Point = nalgebra::Vector3<f64>;

pub const MOST_NODES: usize = 5_000;

pub const MOST_BARS: usize = 100_000;

/// The lowest and the highest corner of the box around some points.
pub fn box_around<const N: usize>(
    points: impl Iterator<Item = nalgebra::SVector<f64, N>>,
) -> Option<(nalgebra::SVector<f64, N>, nalgebra::SVector<f64, N>)> {
    points.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))
}

/// Two or three coordinates, with the missing ones 0.
pub fn point(coordinates: &[f64]) -> Point {
    Point::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0))
}
