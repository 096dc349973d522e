//! The settings that hold for the whole yard.

use crate::files::{is_default, whole};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    pub grades: Averaging,
    pub fill: Fill,
    #[serde(deserialize_with = "whole::one")]
    pub window: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub safety_m: f64,
    pub cost: Cost,
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub moisture: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub confidence: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub max_job_t: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub window_t: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub run_cost: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub pile_change_cost: f64,
    /// For each pile that a plan digs and leaves with ore in it.
    #[serde(skip_serializing_if = "is_default")]
    pub open_pile_cost: f64,
    /// How many deliveries that are listed after one may load before it.
    #[serde(skip_serializing_if = "is_default", deserialize_with = "whole::one")]
    pub overtakes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Averaging {
    ByTonnes,
    /// A plain mean over cuts, and no check of a delivery's first window.
    Thesis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fill {
    Exact,
    WholeCuts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cost {
    Makespan,
    Utility,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            grades: Averaging::ByTonnes,
            fill: Fill::Exact,
            window: 3,
            safety_m: 0.0,
            cost: Cost::Makespan,
            tolerance: 0.0,
            moisture: None,
            confidence: None,
            max_job_t: None,
            window_t: None,
            run_cost: 0.0,
            pile_change_cost: 0.0,
            open_pile_cost: 0.0,
            overtakes: 0,
        }
    }
}

impl Rules {
    /// Whether grades are weighted by tonnes and deliveries filled to the tonne, which the fields of a port need.
    pub fn is_to_the_tonne(&self) -> bool {
        (self.grades, self.fill) == (Averaging::ByTonnes, Fill::Exact)
    }

    pub fn has_handling_prices(&self) -> bool {
        self.run_cost + self.pile_change_cost + self.open_pile_cost > 0.0
    }

    /// How many standard deviations of assay error a mean must keep from its limits.
    pub fn z(&self) -> f64 {
        use statrs::distribution::{ContinuousCDF, Normal};
        self.confidence.map_or(0.0, |confidence| Normal::standard().inverse_cdf(confidence))
    }
}
