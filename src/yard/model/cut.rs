//! One cut of a pile.

use crate::files::{is_default, whole};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cut {
    #[serde(deserialize_with = "whole::one")]
    pub bench: u32,
    #[serde(deserialize_with = "whole::one")]
    pub position: u32,
    pub tonnes: f64,
    pub grades: Vec<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub available_h: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub held: bool,
    /// How much of its length is gone, at its lower end and at its higher.
    #[serde(default, skip_serializing_if = "is_default")]
    pub dug_m: [f64; 2],
}

impl Cut {
    /// What is left of a length of `whole_m`.
    pub fn length_m(&self, whole_m: f64) -> f64 {
        (whole_m - self.dug_m[0] - self.dug_m[1]).max(0.0)
    }
}
