//! How ore comes into a yard: trains, their dumpers, and the machines that stack.

use super::{Outage, Reclaimer, Span, Stockpile, Yard};
use crate::clock::hours_to_s;
use crate::files::{is_default, whole};
use crate::id::Id;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A train, or any other load that is to be stacked.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Arrival {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    pub material: String,
    pub tonnes: f64,
    pub grades: Vec<f64>,
    pub dumper: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub earliest_h: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub due_h: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub late_per_h: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub short_per_t: Option<f64>,
    /// The only piles that it may go on. Empty means any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub to_piles: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Dumper {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_tph: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub changeover_min: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outages: Vec<Span>,
}

impl Arrival {
    /// A usual time from a train's arrival to its release.
    pub const TURNAROUND_H: f64 = 6.0;

    pub fn may_stand_idle(&self) -> bool {
        self.earliest_h > 0.0 && self.due_h.is_none()
    }

    pub fn due_s(&self) -> Option<i64> {
        self.due_h.map(hours_to_s)
    }

    /// Whether the pile is of its material, and among its own if it names some.
    pub fn suits(&self, pile: &Stockpile) -> bool {
        pile.material == self.material && (self.to_piles.is_empty() || self.to_piles.contains(&pile.name))
    }

    /// Why it could never go on `pile`, if that is so.
    pub fn refusal_of(&self, pile: &Stockpile) -> Option<String> {
        Some(if pile.material != self.material {
            format!("{} brings {}, and {} is {}", self.name, self.material, pile.name, pile.material)
        } else if !self.suits(pile) {
            format!("{} is not one of the piles that {} may go on", pile.name, self.name)
        } else if pile.build.is_none() {
            format!("{} is not ground that can be stacked", pile.name)
        } else if pile.held || pile.cuts.iter().any(|cut| cut.held) {
            format!("{} is on hold", pile.name)
        } else {
            return None;
        })
    }
}

impl Yard {
    pub fn has_trains(&self) -> bool {
        !self.arrivals.is_empty()
    }

    /// Whether it has anything to do with stacking, though its trains may all have gone.
    pub fn has_stacking(&self) -> bool {
        self.has_trains()
            || !self.dumpers.is_empty()
            || !self.stackers.is_empty()
            || self.stockpiles.iter().any(|pile| pile.build.is_some())
    }

    /// The reclaimers, and then the stackers. A machine's number is its place in this order.
    pub fn machines(&self) -> impl Iterator<Item = &Reclaimer> + Clone {
        self.reclaimers.iter().chain(&self.stackers)
    }

    pub fn machines_mut(&mut self) -> impl Iterator<Item = &mut Reclaimer> {
        self.reclaimers.iter_mut().chain(&mut self.stackers)
    }

    pub fn machine(&self, number: usize) -> &Reclaimer {
        self.reclaimers.get(number).unwrap_or_else(|| &self.stackers[number - self.reclaimers.len()])
    }

    pub fn machine_count(&self) -> usize {
        self.reclaimers.len() + self.stackers.len()
    }

    pub fn dumper_of(&self, train: &Arrival) -> Option<usize> {
        self.dumpers.iter().position(|dumper| dumper.name == train.dumper)
    }

    /// Changes every time of the trains and of their dumpers.
    pub fn retime_the_trains(&mut self, new: impl Fn(f64) -> f64) {
        for span in self.dumpers.iter_mut().flat_map(|dumper| &mut dumper.outages) {
            *span = Span { from_h: new(span.from_h), to_h: new(span.to_h) };
        }
        for train in &mut self.arrivals {
            // Hour 0 stands for "from the start", whenever that is.
            train.earliest_h = if train.earliest_h == 0.0 { 0.0 } else { new(train.earliest_h) };
            train.due_h = train.due_h.map(&new);
        }
    }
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
