//! The kinds of yard that the generator knows, and what sets each apart.

use super::ore::Stacking;
use super::{Ore, Recipe, rounded};
use crate::search::Random;
use crate::yard::{Averaging, Cost, Destination, Direction, Fill, Outage, Penalty, Yard};
use rand::RngExt;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Preset {
    /// The thesis's scenario 1: one reclaimer and no limits
    #[value(name = "scenario-1")]
    Scenario1,
    /// Scenario 2: limits on each delivery's mean grades
    #[value(name = "scenario-2")]
    Scenario2,
    /// Scenario 3: limits on every three cuts as well
    #[value(name = "scenario-3")]
    Scenario3,
    /// The thesis's chapter 7: several reclaimers and two products
    ThreeReclaimers,
    /// Ragged piles, ore still being stacked, outages, due times and assay error
    PortWeek,
    /// Wet coal, loaded to the tonne
    CoalTerminal,
    /// Two berths, a shared rail, meal breaks and prices
    TwoBerths,
    /// One loader blends two ores into a crusher
    CrusherPad,
    /// Large ships, two products, blended piles and handling prices; a plan that meets every ship always exists
    Terminal,
    /// A terminal whose ships queue, with berths and turns to choose, tides, laytime and despatch
    LineUp,
    /// A terminal that is fed by trains, whose piles are stacked again as they empty
    RailPort,
}

impl Preset {
    /// Its usual size.
    pub fn recipe(self) -> Recipe {
        let (rows, piles_per_row, benches, positions, reclaimers, deliveries, demand) = match self {
            Self::Scenario1 => (1, 2, 4, 10, 1, 2, 0.85),
            Self::Scenario2 | Self::Scenario3 => (1, 4, 4, 10, 1, 3, 0.55),
            Self::ThreeReclaimers => (4, 4, 4, 10, 3, 6, 0.45),
            Self::PortWeek => (4, 4, 4, 10, 3, 8, 0.55),
            Self::CoalTerminal => (3, 4, 3, 8, 2, 6, 0.5),
            Self::TwoBerths => (3, 4, 3, 8, 3, 6, 0.55),
            Self::CrusherPad => (1, 6, 2, 3, 1, 4, 0.33),
            Self::Terminal => (4, 5, 4, 14, 3, 20, 0.78),
            Self::LineUp => (4, 5, 4, 14, 3, 16, 0.62),
            Self::RailPort => (3, 4, 4, 10, 2, 10, 0.8),
        };
        let ore = if self == Self::CoalTerminal { Ore::Coal } else { Ore::Iron };
        let (preset, berths, slack, seed) = (self, 2, 1.0, 1);
        Recipe {
            preset,
            ore,
            rows,
            piles_per_row,
            benches,
            positions,
            reclaimers,
            deliveries,
            berths,
            demand,
            slack,
            seed,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Scenario1 => "Scenario 1: travel only",
            Self::Scenario2 => "Scenario 2: mean grades",
            Self::Scenario3 => "Scenario 3: steady grades",
            Self::ThreeReclaimers => "Three reclaimers",
            Self::PortWeek => "Port week",
            Self::CoalTerminal => "Coal terminal",
            Self::TwoBerths => "Two berths",
            Self::CrusherPad => "Crusher pad",
            Self::Terminal => "Ore terminal",
            Self::LineUp => "Tidal port",
            Self::RailPort => "Rail port",
        }
    }

    pub fn is_a_terminal(self) -> bool {
        matches!(self, Self::Terminal | Self::LineUp | Self::RailPort)
    }

    fn is_scenario(self) -> bool {
        matches!(self, Self::Scenario1 | Self::Scenario2 | Self::Scenario3)
    }

    pub(super) fn materials(self, ore: Ore) -> &'static [&'static str] {
        match self {
            Self::CrusherPad if ore == Ore::Iron => &["goethite", "hematite"],
            _ if self.is_scenario() => &ore.products()[..1],
            _ => ore.products(),
        }
    }

    pub(super) fn stacking(self) -> Stacking {
        if self.is_a_terminal() { Stacking::BLENDED } else { Stacking::ROUGH }
    }

    pub(super) fn mixes_materials(self) -> bool {
        self == Self::CrusherPad
    }

    pub(super) fn cargo_word(self) -> &'static str {
        match self {
            Self::CrusherPad => "Shift",
            Self::PortWeek | Self::CoalTerminal | Self::TwoBerths => "Ship",
            _ => "Order",
        }
    }

    /// The room that limits on the mean and on windows leave, in standard deviations of a cut.
    pub(super) fn room(self) -> (Option<f64>, Option<f64>) {
        match self {
            Self::Scenario1 => (None, None),
            Self::Scenario2 => (Some(0.2), None),
            Self::Scenario3 => (Some(0.2), Some(1.1)),
            Self::TwoBerths => (Some(0.4), Some(0.9)),
            Self::CrusherPad => (Some(0.15), Some(0.55)),
            Self::PortWeek => (Some(0.16), Some(1.1)),
            _ => (Some(0.1), Some(1.0)),
        }
    }

    /// Rules, piles and machines.
    pub(super) fn shape_yard(self, yard: &mut Yard, recipe: &Recipe, random: &mut Random) {
        if self.is_scenario() {
            (yard.rules.grades, yard.rules.fill, yard.rules.cost) = (Averaging::Thesis, Fill::WholeCuts, Cost::Utility);
            return yard.reclaimers.iter_mut().for_each(|machine| machine.directions = vec![Direction::Forward]);
        }
        yard.start = Some("2027-03-01T06:00".into());
        yard.rules.safety_m = 50.0;
        match self {
            Self::ThreeReclaimers => yard.rules.fill = Fill::WholeCuts,
            Self::PortWeek => {
                yard.rules.confidence = Some(0.95);
                let errors = recipe.ore.qualities().iter().map(|quality| rounded(quality.sd / 4.0, quality.decimals));
                yard.grade_sd = Some(errors.collect());
                weather(yard, recipe, random);
            }
            Self::Terminal | Self::LineUp | Self::RailPort => {
                yard.currency = Some("USD".into());
                for machine in &mut yard.reclaimers {
                    (machine.rate_tph, machine.min_rate_tph, machine.travel_m_per_min) = (8000.0, Some(3000.0), 30.0);
                    machine.set_move_times([0.0; 4]);
                }
                yard.take_usual_handling();
                let berth = |number| Destination {
                    name: format!("Berth {number}"),
                    max_tph: Some(10_000.0),
                    changeover_min: 120.0,
                    ..Destination::default()
                };
                yard.destinations = (1..=recipe.berths).map(berth).collect();
            }
            Self::TwoBerths => yard.rules.window_t = Some(20_000.0),
            Self::CrusherPad => {
                (yard.rules.max_job_t, yard.rules.window_t, yard.rules.safety_m) = (Some(400.0), Some(2000.0), 0.0);
                for (index, loader) in yard.reclaimers.iter_mut().enumerate() {
                    loader.name = format!("Loader {}", index + 1);
                    (loader.rate_tph, loader.travel_m_per_min, loader.bench_change_min) = (1300.0, 180.0, 0.0);
                    (loader.row_change_min, loader.turn_min, loader.directions) = (1.0, 0.0, vec![Direction::Forward]);
                }
            }
            _ => {}
        }
        yard.rules.moisture = yard.minerals.iter().find(|mineral| *mineral == "Moisture").cloned();
    }

    /// Times, destinations and prices, which depend on the deliveries' sizes.
    pub(super) fn add_terms(self, yard: &mut Yard, recipe: &Recipe) {
        let fleet_tph: f64 = yard.reclaimers.iter().map(|machine| machine.rate_tph).sum();
        let place = |name: &str, max_tph, changeover_min| Destination {
            name: name.into(),
            max_tph: Some(max_tph),
            changeover_min,
            ..Destination::default()
        };
        match self {
            Self::PortWeek => {
                let hours = timetable(yard, 0.8 * fleet_tph, 1, 8.0, 4.0);
                for (index, machine) in yard.reclaimers.iter_mut().enumerate().filter(|(index, _)| index % 3 < 2) {
                    let from_h = (hours * [0.15, 0.55][index % 3]).round() + index as f64;
                    machine.outages.push(Outage { from_h, to_h: from_h + (hours / 12.0).ceil(), pause: false });
                }
            }
            Self::CoalTerminal => drop(timetable(yard, 0.88 * fleet_tph, 1, 6.0, 3.0)),
            Self::TwoBerths => {
                yard.destinations = vec![place("Berth 1", 12_500.0, 75.0), place("Berth 2", 12_000.0, 60.0)];
                let hours = timetable(yard, 0.42 * fleet_tph, 2, 3.0, 0.0);
                share_a_rail(yard);
                add_breaks(yard, 6.0, 1.5 * hours);
                add_prices(yard, recipe);
            }
            Self::CrusherPad => {
                yard.destinations = vec![place("Crusher", 1100.0, 0.0)];
                let hours = timetable(yard, 840.0, 1, 0.0, 0.0);
                add_breaks(yard, 4.0, 1.5 * hours);
            }
            _ => {}
        }
    }
}

/// Takes the ends off some piles, as earlier reclaiming does, and leaves the last one still being stacked.
fn weather(yard: &mut Yard, recipe: &Recipe, random: &mut Random) {
    for pile in &mut yard.stockpiles {
        let bite = random.random_range(0..=recipe.benches.min(recipe.positions / 2));
        Arc::make_mut(&mut pile.cuts).retain(|cut| cut.position + cut.bench > bite + 1);
    }
    if let [_, .., last] = yard.stockpiles.as_mut_slice() {
        Arc::make_mut(&mut last.cuts).iter_mut().for_each(|cut| cut.available_h = 24.0);
    }
}

/// Deals the deliveries to `queues` that each load at `pace_tph`, and gives the hour at which the last is due.
fn timetable(yard: &mut Yard, pace_tph: f64, queues: usize, early_h: f64, grace_h: f64) -> f64 {
    let mut clocks = vec![0.0_f64; queues];
    for (index, delivery) in yard.deliveries.iter_mut().enumerate() {
        // Shifted every round, so that each queue sees both products.
        let queue = (index + index / queues) % queues;
        delivery.destination = yard.destinations.get(queue).map(|place| place.name.clone());
        delivery.earliest_h = (clocks[queue] - early_h).max(0.0);
        let most_tph = yard.destinations.get(queue).and_then(|place| place.max_tph).unwrap_or(f64::INFINITY);
        clocks[queue] += (delivery.tonnes / pace_tph.min(0.76 * most_tph)).ceil();
        delivery.due_h = Some(clocks[queue] + grace_h);
    }
    clocks.into_iter().fold(0.0, f64::max) + grace_h
}

/// The second machine joins the first on its rail, and keeps only those of its own rows that no other reaches.
fn share_a_rail(yard: &mut Yard) {
    if let [first, second, others @ ..] = yard.reclaimers.as_mut_slice() {
        second.rows.retain(|row| !first.rows.contains(row) && others.iter().all(|other| !other.rows.contains(row)));
        second.rows.splice(..0, first.rows.iter().copied());
        second.at_m = second.at_m.max(100.0);
        (first.rail, second.rail) = (Some("north".into()), Some("north".into()));
    }
}

fn add_breaks(yard: &mut Yard, every_h: f64, until_h: f64) {
    let starts = (1..=((until_h / every_h) as u32).min(2000)).map(|index| f64::from(index) * every_h);
    let breaks: Vec<_> = starts.map(|from_h| Outage { from_h, to_h: from_h + 0.5, pause: true }).collect();
    yard.reclaimers.iter_mut().for_each(|machine| machine.outages.extend(&breaks));
}

fn add_prices(yard: &mut Yard, recipe: &Recipe) {
    yard.currency = Some("USD".into());
    yard.reclaimers.iter_mut().for_each(|machine| machine.cost_per_h = Some(450.0));
    for delivery in &mut yard.deliveries {
        (delivery.late_per_h, delivery.short_per_t) = (Some(1100.0), Some(30.0));
        // The price falls some way before the limit at which the cargo is rejected.
        let penalties = recipe.ore.qualities().iter().take(2).map(|quality| {
            let inside = |limit: f64| rounded(limit - 0.6 * quality.side * quality.sd, quality.decimals);
            let (limit, per_t) = (delivery.limits.get(quality.name), rounded(1.5 / quality.sd, 3));
            Penalty { mineral: quality.name.into(), below: limit.min.map(inside), above: limit.max.map(inside), per_t }
        });
        delivery.penalties = penalties.collect();
    }
}
