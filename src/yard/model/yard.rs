//! The yard as its file holds it. `docs/yard-format.md` explains each field.

use super::trains::{read_stackers, write_stackers};
use super::{Arrival, Build, Dumper, Finished, Laytime, Limits, Loaded, Parcel, Plan, Product, Span};
use crate::clock::Clock;
use crate::files::{Fault, Saved, is_default, whole};
use crate::id::Id;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Less than this, of a cut or of a need, counts as nothing.
pub const NOTHING_T: f64 = 0.001;
/// By this much, feeds may add up to more than their destination takes. It allows for rounding.
pub const NOTHING_TPH: f64 = 1e-6;
/// A machine that waits for longer than this between two jobs begins a new run.
pub const LONGEST_WAIT_IN_A_RUN_S: i64 = 600;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Yard {
    pub format: String,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: Option<String>,
    /// The wall-clock time of hour 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<String>,
    /// Such as `Australia/Perth`. Without one, the clocks never change.
    #[serde(default, skip_serializing_if = "is_default")]
    pub time_zone: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub currency: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shifts: Shifts,
    pub minerals: Vec<String>,
    /// One for each mineral, for display only.
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub grade_sd: Option<Vec<f64>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rules: Rules,
    #[serde(default, skip_serializing_if = "is_default")]
    pub destinations: Vec<Destination>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub products: Vec<Product>,
    pub deliveries: Vec<Delivery>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub dumpers: Vec<Dumper>,
    /// Each dumper takes its own in this order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arrivals: Vec<Arrival>,
    pub reclaimers: Vec<Reclaimer>,
    #[serde(default, skip_serializing_if = "is_default")]
    #[serde(serialize_with = "write_stackers", deserialize_with = "read_stackers")]
    pub stackers: Vec<Reclaimer>,
    pub stockpiles: Vec<Stockpile>,
    /// The deliveries that have gone. Shared, so that a year of them costs an edit nothing.
    #[serde(default, skip_serializing_if = "is_default")]
    pub history: Arc<Vec<Finished>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub what_ifs: Vec<WhatIf>,
}

/// A named version of a yard, with its own plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WhatIf {
    pub name: String,
    pub yard: Arc<Yard>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub plan: Option<Arc<Plan>>,
}

/// How the shift sheet divides the orders. It has no say in a plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Shifts {
    pub hours: f64,
    /// The hour of the day at which one begins. Without a `start`, one begins at hour 0.
    pub from: f64,
}

impl Default for Shifts {
    fn default() -> Self {
        Self { hours: 12.0, from: 6.0 }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stockpile {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    #[serde(deserialize_with = "whole::one")]
    pub row: i32,
    pub material: String,
    pub from_m: f64,
    pub cut_length_m: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub held: bool,
    /// Saves the good ore, or pays for rehandling.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cost_per_t: f64,
    /// With this, its ground can be stacked once it is empty.
    #[serde(default, skip_serializing_if = "is_default")]
    pub build: Option<Build>,
    /// What lies in a build that is still open, in the order stacked.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stacked: Vec<Parcel>,
    /// Shared, so that undo copies only the pile that changed.
    pub cuts: Arc<Vec<Cut>>,
}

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Destination {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_tph: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub changeover_min: f64,
    /// When it has changed over from the delivery that it loaded last.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ready_h: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outages: Vec<Span>,
    /// The windows in which a tidal delivery may leave.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sailing: Vec<Span>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Delivery {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    pub material: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub also_takes: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub product: Option<String>,
    pub tonnes: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub destination: Option<String>,
    /// In place of `destination`: those that the plan may choose from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub destinations: Vec<String>,
    /// In place of the yard's figure.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "whole::maybe")]
    pub overtakes: Option<u32>,
    /// It sails only in one of its destination's windows.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tidal: bool,
    /// The only piles that it takes. Empty means any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub from_piles: Vec<String>,
    /// The least and the most that the plan may give it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tonnes_range: Option<[f64; 2]>,
    /// For each tonne between those and `tonnes`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub deviation_per_t: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub earliest_h: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub due_h: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub laytime: Option<Laytime>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub window_limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub loaded: Option<Loaded>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub late_per_h: Option<f64>,
    /// Earned for each hour by which it is full before its due time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub despatch_per_h: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub short_per_t: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub penalties: Vec<Penalty>,
    /// The number of its colour in drawings, once that is no longer its place in the list.
    #[serde(default, skip_serializing_if = "is_default")]
    pub colour: Option<u16>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Penalty {
    pub mineral: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub below: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub above: Option<f64>,
    pub per_t: f64,
}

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

impl Yard {
    /// A yard with nothing in it.
    pub fn named(name: &str) -> Self {
        Self {
            format: Self::FORMAT.to_owned(),
            name: name.to_owned(),
            source: None,
            start: None,
            time_zone: None,
            currency: None,
            shifts: Shifts::default(),
            minerals: Vec::new(),
            units: None,
            grade_sd: None,
            rules: Rules::default(),
            destinations: Vec::new(),
            products: Vec::new(),
            deliveries: Vec::new(),
            dumpers: Vec::new(),
            arrivals: Vec::new(),
            reclaimers: Vec::new(),
            stackers: Vec::new(),
            stockpiles: Vec::new(),
            history: Arc::default(),
            what_ifs: Vec::new(),
        }
    }

    pub fn clock(&self) -> Clock {
        Clock::new(self.start.as_deref(), self.time_zone.as_deref())
    }

    pub fn mineral(&self, name: &str) -> Option<usize> {
        self.minerals.iter().position(|mineral| mineral == name)
    }

    pub fn moisture(&self) -> Option<usize> {
        self.mineral(self.rules.moisture.as_ref()?)
    }

    /// Empty where the yard does not say.
    pub fn unit(&self, mineral: usize) -> &str {
        self.units.as_ref().and_then(|units| units.get(mineral)).map_or("", String::as_str)
    }

    /// "Fe (%)".
    pub fn mineral_heading(&self, mineral: usize) -> String {
        let (name, unit) = (&self.minerals[mineral], self.unit(mineral));
        if unit.is_empty() { name.clone() } else { format!("{name} ({unit})") }
    }

    pub fn destination_of(&self, delivery: &Delivery) -> Option<usize> {
        let name = delivery.destination.as_ref()?;
        self.destinations.iter().position(|destination| destination.name == *name)
    }

    /// When a delivery is in and, unless it is loading already, its destination has changed over.
    pub fn ready_h(&self, delivery: &Delivery) -> f64 {
        self.ready_h_at(delivery, self.destination_of(delivery))
    }

    pub fn ready_h_at(&self, delivery: &Delivery, destination: Option<usize>) -> f64 {
        let is_loading = delivery.loaded.as_ref().is_some_and(|loaded| loaded.since_h.is_some());
        let place = destination.filter(|_| !is_loading);
        delivery.earliest_h.max(place.map_or(0.0, |place| self.destinations[place].ready_h))
    }

    /// Whether any plan could cost money.
    pub fn has_prices(&self) -> bool {
        let is_priced = |each: &Delivery| {
            each.late_per_h.or(each.short_per_t).is_some() || each.despatch_per_h + each.deviation_per_t > 0.0
        };
        self.rules.has_handling_prices()
            || self.deliveries.iter().any(is_priced)
            || self.terms().any(|(_, penalties)| !penalties.is_empty())
            || self.arrivals.iter().any(|train| train.late_per_h.or(train.short_per_t).is_some())
            || self.machines().any(|machine| machine.cost_per_h.is_some())
            || self.stockpiles.iter().any(|pile| pile.cost_per_t > 0.0)
    }

    pub fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.stockpiles.iter().flat_map(|pile| pile.cuts.iter())
    }

    /// The machines on the same rail as this one, itself included, in their fixed order along it.
    pub fn rail_fleet(&self, machine: usize) -> Vec<usize> {
        let Some(rail) = self.machine(machine).rail() else { return vec![machine] };
        let mut fleet: Vec<_> = (0..self.machine_count()).filter(|&m| self.machine(m).rail() == Some(rail)).collect();
        // Adding zero turns -0 into 0, so the two tie and keep their listed order.
        fleet.sort_by(|&a, &b| (self.machine(a).at_m + 0.0).total_cmp(&(self.machine(b).at_m + 0.0)));
        fleet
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

impl Stockpile {
    pub fn centre_m(&self, position: u32) -> f64 {
        self.from_m + (f64::from(position) - 0.5) * self.cut_length_m
    }

    /// Its ground, or else from the near edge of its first cut to the far edge of its last.
    pub fn extent_m(&self) -> Option<(f64, f64)> {
        if let Some(build) = &self.build {
            return Some((self.from_m, self.from_m + 2.0 * self.ground_m(build).1));
        }
        let positions = || self.cuts.iter().map(|cut| cut.position);
        let half = self.cut_length_m / 2.0;
        Some((self.centre_m(positions().min()?) - half, self.centre_m(positions().max()?) + half))
    }

    pub fn tonnes(&self) -> f64 {
        let stacked_t = self.stacked.iter().fold(0.0, |sum, parcel| sum + parcel.tonnes);
        self.cuts.iter().fold(stacked_t, |sum, cut| sum + cut.tonnes)
    }
}

impl Cut {
    /// What is left of a length of `whole_m`.
    pub fn length_m(&self, whole_m: f64) -> f64 {
        (whole_m - self.dug_m[0] - self.dug_m[1]).max(0.0)
    }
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

impl Delivery {
    pub fn materials(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.material).chain(&self.also_takes)
    }

    pub fn has_limits(&self) -> bool {
        [&self.limits, &self.window_limits]
            .iter()
            .flat_map(|limits| &limits.0)
            .any(|(_, limit)| limit.bounds().next().is_some())
    }

    /// Hour 0 stands for "from the start", so a due time before that is only overdue.
    pub fn is_due_before_it_arrives(&self) -> bool {
        self.earliest_h > 0.0 && self.due_h.is_some_and(|due| due < self.earliest_h)
    }

    pub fn loaded_t(&self) -> f64 {
        self.loaded.as_ref().map_or(0.0, |loaded| loaded.tonnes)
    }
}

impl Saved for Yard {
    const FORMAT: &'static str = "yard/1";
    #[rustfmt::skip]
    const FIELDS: &'static [&'static str] = &[
        "format", "name", "source", "start", "currency", "minerals", "units", "grade_sd", "rules", "destinations",
        "deliveries", "reclaimers", "stockpiles", "row", "material", "from_m", "cut_length_m", "held", "cuts", "bench",
        "position", "tonnes", "grades", "available_h", "rows", "at_m", "rate_tph", "travel_m_per_min", "directions",
        "bench_change_min", "row_change_min", "turn_min", "rail", "cost_per_h", "outages", "from_h", "to_h", "pause",
        "max_tph", "changeover_min", "also_takes", "destination", "earliest_h", "due_h", "limits", "window_limits",
        "min", "max", "loaded", "late_per_h", "short_per_t", "penalties", "mineral", "below", "above", "per_t", "fill",
        "window", "safety_m", "cost", "tolerance", "moisture", "confidence", "max_job_t", "window_t", "shifts", "hours",
        "from", "run_cost", "pile_change_cost", "open_pile_cost", "cost_per_t", "min_rate_tph", "route_change_min",
        "products", "product", "time_zone", "colour", "dug_m", "ready_h", "parts", "stockpile", "to_come_t", "since_h",
        "planned", "actual", "start_h", "end_h", "on_spec", "history", "what_ifs", "yard", "plan", "overtakes", "sailing",
        "feeds", "belt", "tidal", "from_piles", "tonnes_range", "deviation_per_t", "despatch_per_h", "laytime",
        "rate_tpd", "turn_h", "laycan_from_h", "deviation_cost", "dumpers", "arrivals", "dumper", "to_piles", "stackers",
        "stack_tph", "mode_change_min", "build", "capacity_t", "benches", "positions", "method", "min_t", "stacked",
        "arrival",
    ];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        super::validate(self).into_iter().map(|(_, fault)| fault).collect()
    }
}
