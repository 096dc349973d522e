//! How a truss is turned to be drawn flat, on the screen or on paper.

use super::Point;
use nalgebra::Rotation3;

/// In radians. A space truss stands with z up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub turn: f64,
    pub tilt: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self { turn: 0.5, tilt: 0.35 }
    }
}

impl Orbit {
    /// It takes a point to x rightwards, y upwards and z towards the viewer. A plane truss is left as it is.
    pub fn rotation(self, dimensions: usize) -> Rotation3<f64> {
        if dimensions == 2 {
            return Rotation3::identity();
        }
        Rotation3::from_axis_angle(&Point::x_axis(), self.tilt - std::f64::consts::FRAC_PI_2)
            * Rotation3::from_axis_angle(&Point::z_axis(), -self.turn)
    }
}
