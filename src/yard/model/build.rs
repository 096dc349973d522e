//! A piece of ground that is filled again and again.

use crate::files::{is_default, whole};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Build {
    pub capacity_t: f64,
    #[serde(deserialize_with = "whole::one")]
    pub benches: u32,
    #[serde(deserialize_with = "whole::one")]
    pub positions: u32,
    pub method: Stacking,
    /// It may not be dug with less in it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub min_t: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stacking {
    /// Every cut has the grades of the whole build.
    #[default]
    Chevron,
    /// Each bench has its own.
    Layers,
    /// Each position has its own.
    Cones,
}

/// Ore that lies in an open build.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Parcel {
    pub tonnes: f64,
    pub grades: Vec<f64>,
    /// The train that brought it, for people to read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arrival: Option<String>,
}

impl Stacking {
    pub const ALL: [Self; 3] = [Self::Chevron, Self::Layers, Self::Cones];

    pub fn name(self) -> &'static str {
        match self {
            Self::Chevron => "chevron",
            Self::Layers => "layers",
            Self::Cones => "cones",
        }
    }
}

impl Build {
    /// How many slices it has, and how many cuts share each.
    pub fn slicing(&self) -> (u32, u32) {
        if self.method == Stacking::Cones { (self.positions, self.benches) } else { (self.benches, self.positions) }
    }
}
