//! Spans of time, and a charter party's laytime.

use crate::clock::{hours_to_s, whole_seconds};
use crate::files::is_default;
use serde::{Deserialize, Serialize};

/// A stretch of time: a berth's outage, or a tide on which ships may sail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub from_h: f64,
    pub to_h: f64,
}

/// The time that a charter allows for loading. It takes the place of a due time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Laytime {
    pub rate_tpd: f64,
    /// From arrival until laytime counts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub turn_h: f64,
    /// A ship that arrives sooner counts as arriving then.
    #[serde(default, skip_serializing_if = "is_default")]
    pub laycan_from_h: Option<f64>,
}

impl Span {
    pub fn seconds(self) -> (i64, i64) {
        (hours_to_s(self.from_h), hours_to_s(self.to_h))
    }
}

impl Laytime {
    /// When it begins to count, for a ship that arrives at `arrival_s`.
    pub fn commences_s(self, arrival_s: i64) -> i64 {
        self.laycan_from_h.map_or(arrival_s, |hours| arrival_s.max(hours_to_s(hours))) + hours_to_s(self.turn_h)
    }

    #[inline]
    pub fn allowed_s(self, tonnes: f64) -> i64 {
        whole_seconds((86_400.0 * tonnes / self.rate_tpd).min(1e15))
    }
}
