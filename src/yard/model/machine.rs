//! A reclaimer or a stacker.

use crate::files::{is_default, whole};
use crate::id::Id;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reclaimer {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    #[serde(deserialize_with = "whole::list")]
    pub rows: Vec<i32>,
    pub at_m: f64,
    pub rate_tph: f64,
    /// With this it can run slower than its usual rate, and so share a destination.
    #[serde(default, skip_serializing_if = "is_default")]
    pub min_rate_tph: Option<f64>,
    pub travel_m_per_min: f64,
    pub directions: Vec<Direction>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub bench_change_min: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub row_change_min: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub turn_min: f64,
    /// Between jobs for different destinations.
    #[serde(default, skip_serializing_if = "is_default")]
    pub route_change_min: f64,
    /// With this, it can stack too.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stack_tph: Option<f64>,
    /// Between digging and stacking.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mode_change_min: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rail: Option<String>,
    /// The only destinations that it can serve. Empty means all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub feeds: Vec<String>,
    /// Machines on one belt work at the same time only for the same delivery.
    #[serde(default, skip_serializing_if = "is_default")]
    pub belt: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cost_per_h: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outages: Vec<Outage>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    /// Towards higher positions.
    #[default]
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outage {
    pub from_h: f64,
    pub to_h: f64,
    /// A break: a job under way stops for it and then goes on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pause: bool,
}

/// A stacker as its file holds it. In memory it is a machine with no directions to dig in, so that rails, belts,
/// outages and travel are written once.
#[derive(Serialize, Deserialize)]
struct Stacker {
    name: String,
    #[serde(deserialize_with = "whole::list")]
    rows: Vec<i32>,
    at_m: f64,
    stack_tph: f64,
    travel_m_per_min: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    row_change_min: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    rail: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    belt: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    cost_per_h: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    outages: Vec<Outage>,
}

impl Reclaimer {
    pub fn rail(&self) -> Option<&str> {
        self.rail.as_deref().filter(|rail| !rail.is_empty())
    }

    pub fn belt(&self) -> Option<&str> {
        self.belt.as_deref().filter(|belt| !belt.is_empty())
    }

    pub fn can_feed(&self, destination: &str) -> bool {
        self.feeds.is_empty() || self.feeds.iter().any(|own| own == destination)
    }
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn name(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Backward => "backward",
        }
    }
}

pub(super) fn write_stackers<S: Serializer>(machines: &[Reclaimer], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(machines.iter().cloned().map(|own| Stacker {
        name: own.name,
        rows: own.rows,
        at_m: own.at_m,
        stack_tph: own.stack_tph.unwrap_or(0.0),
        travel_m_per_min: own.travel_m_per_min,
        row_change_min: own.row_change_min,
        rail: own.rail,
        belt: own.belt,
        cost_per_h: own.cost_per_h,
        outages: own.outages,
    }))
}

pub(super) fn read_stackers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Reclaimer>, D::Error> {
    let machine = |own: Stacker| Reclaimer {
        name: own.name,
        rows: own.rows,
        at_m: own.at_m,
        stack_tph: Some(own.stack_tph),
        travel_m_per_min: own.travel_m_per_min,
        row_change_min: own.row_change_min,
        rail: own.rail,
        belt: own.belt,
        cost_per_h: own.cost_per_h,
        outages: own.outages,
        ..Reclaimer::default()
    };
    Ok(Vec::deserialize(deserializer)?.into_iter().map(machine).collect())
}
