//! What a yard remembers from before hour 0: part cargoes, and the deliveries that have gone.

use super::Yard;
use crate::files::{is_default, whole};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What is already on board at hour 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Loaded {
    pub tonnes: f64,
    pub grades: Vec<f64>,
    /// The jobs that brought it, so that windows, lots and assay error go on from them. They have no say in its mean.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parts: Vec<Taken>,
    /// When the first of them began.
    #[serde(default, skip_serializing_if = "is_default")]
    pub since_h: Option<f64>,
    /// What the plan then promised.
    #[serde(default, skip_serializing_if = "is_default")]
    pub planned: Option<Outcome>,
    /// What it cost to settle on other tonnes than the nominal ones, for the history.
    #[serde(default, skip_serializing_if = "is_default")]
    pub deviation_cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Taken {
    pub stockpile: String,
    #[serde(deserialize_with = "whole::one")]
    pub bench: u32,
    #[serde(deserialize_with = "whole::one")]
    pub position: u32,
    pub tonnes: f64,
    /// Of a job that is under way. Windows count these tonnes here, and pass over the next job on the same cut.
    #[serde(default, skip_serializing_if = "is_default")]
    pub to_come_t: f64,
    pub grades: Vec<f64>,
}

/// How a delivery was loaded, or was to be.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub tonnes: f64,
    /// By name, since the yard's minerals may change.
    pub grades: BTreeMap<String, f64>,
    pub start_h: Option<f64>,
    pub end_h: Option<f64>,
    /// Demurrage, penalties, shortfall and deviation, less despatch.
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finished {
    pub name: String,
    /// Its material, where it had no product.
    pub product: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub destination: Option<String>,
    pub tonnes: f64,
    pub earliest_h: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub due_h: Option<f64>,
    /// `None` where it had no limits.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_spec: Option<bool>,
    pub planned: Outcome,
    pub actual: Outcome,
}

impl Loaded {
    pub fn new(tonnes: f64, grades: Vec<f64>) -> Self {
        Self { tonnes, grades, ..Self::default() }
    }

    /// The first part from each cut, with all the tonnes that have come from that cut.
    pub fn by_cut(&self) -> impl Iterator<Item = (&Taken, f64)> {
        let mut cuts = BTreeMap::new();
        for part in &self.parts {
            cuts.entry((&part.stockpile, part.bench, part.position)).or_insert((part, 0.0)).1 += part.tonnes;
        }
        cuts.into_values()
    }
}

impl Taken {
    /// The indices of its pile and of its cut there, if some of that is left.
    pub fn place(&self, yard: &Yard) -> Option<(usize, usize)> {
        let pile = yard.stockpiles.iter().position(|pile| pile.name == self.stockpile)?;
        let cuts = &yard.stockpiles[pile].cuts;
        Some((pile, cuts.iter().position(|cut| (cut.bench, cut.position) == (self.bench, self.position))?))
    }
}

impl Yard {
    /// Changes every time of the past, and those of the berths' changeovers.
    pub fn retime_the_past(&mut self, new: impl Fn(f64) -> f64) {
        let of_outcome = |own: &mut Outcome| (own.start_h, own.end_h) = (own.start_h.map(&new), own.end_h.map(&new));
        for loaded in self.deliveries.iter_mut().flat_map(|each| &mut each.loaded) {
            loaded.since_h = loaded.since_h.map(&new);
            loaded.planned.iter_mut().for_each(of_outcome);
        }
        for each in std::sync::Arc::make_mut(&mut self.history) {
            (each.earliest_h, each.due_h) = (new(each.earliest_h), each.due_h.map(&new));
            [&mut each.planned, &mut each.actual].into_iter().for_each(of_outcome);
        }
        for place in self.destinations.iter_mut().filter(|place| place.ready_h != 0.0) {
            place.ready_h = new(place.ready_h).max(0.0);
        }
    }
}
