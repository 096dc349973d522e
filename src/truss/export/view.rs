//! How a truss is turned to be drawn flat, on the screen or on paper, and where its labels and arrows go.

use crate::truss::Point;
use nalgebra::Rotation3;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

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
        Rotation3::from_axis_angle(&Point::x_axis(), self.tilt - FRAC_PI_2)
            * Rotation3::from_axis_angle(&Point::z_axis(), -self.turn)
    }
}

/// Where a drawing looks from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Viewpoint {
    Front,
    Side,
    Plan,
    Oblique,
}

impl Viewpoint {
    pub const ALL: [Self; 4] = [Self::Front, Self::Side, Self::Plan, Self::Oblique];

    pub fn name(self) -> &'static str {
        ["Front elevation", "Side elevation", "Plan", "Oblique view"][self as usize]
    }

    pub fn orbit(self) -> Orbit {
        match self {
            Self::Front => Orbit { turn: 0.0, tilt: 0.0 },
            Self::Side => Orbit { turn: FRAC_PI_2, tilt: 0.0 },
            Self::Plan => Orbit { turn: 0.0, tilt: FRAC_PI_2 },
            Self::Oblique => Orbit::default(),
        }
    }
}

/// The angle from `way` to the nearest of the `taken` ones. All are in radians, as a drawing has them.
fn clearance(way: f64, taken: &[f64]) -> f64 {
    taken.iter().map(|other| ((way - other + PI).rem_euclid(TAU) - PI).abs()).fold(PI, f64::min)
}

/// The direction from a node that has most room for a label, or `usual` if that has enough.
pub fn clearest(taken: &[f64], usual: f64) -> f64 {
    let room = |way: &f64| clearance(*way, taken).min(0.7) - 0.02 * clearance(*way, &[usual]);
    (0..24).map(|step| usual + TAU * f64::from(step) / 24.0).max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or(usual)
}

/// On which side of its node the arrow of a force along `way` is clear of the bars: 1 ahead, or -1 behind. With 0
/// neither is, and it must be set beside them.
pub fn side_for_an_arrow(way: f64, taken: &[f64]) -> i8 {
    let [ahead, behind] = [way, way + PI].map(|own| clearance(own, taken).min(1.0));
    if ahead.max(behind) < 0.2 {
        0
    } else if ahead > behind {
        1
    } else {
        -1
    }
}
