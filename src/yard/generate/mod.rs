//! Synthetic yards: for the samples, for benchmarks, and for trying the program before there is a survey.

mod orders;
mod ore;
mod presets;
mod rail;
pub mod samples;
mod shipping;
mod terminal;

pub use ore::Ore;
pub use presets::Preset;

use super::{Cut, Direction, Plan, Reclaimer, Stockpile, Yard, pile_name};
use crate::search::{Random, random};
use rand::RngExt;
use std::sync::Arc;

/// The size of a yard, and what is in it.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub preset: Preset,
    pub ore: Ore,
    pub rows: u32,
    pub piles_per_row: u32,
    pub benches: u32,
    pub positions: u32,
    pub reclaimers: u32,
    pub deliveries: u32,
    /// Only a terminal's can be chosen.
    pub berths: u32,
    /// The share of the stock that the deliveries ask for. For a rail port, the share of their tonnes that trains bring.
    pub demand: f64,
    /// Room around the limits. At 1 they are tight but usually can be met; at 0 they hardly ever can.
    pub slack: f64,
    pub seed: u64,
}

const CUT_LENGTH_M: f64 = 15.0;
const GAP_M: f64 = 30.0;

pub fn generate(recipe: &Recipe) -> Yard {
    generate_with_plan(recipe).0
}

/// A terminal's limits and due times are drawn around a plan, which is given too. It shows that all can be met.
pub fn generate_with_plan(recipe: &Recipe) -> (Yard, Option<Plan>) {
    let mut random = random(recipe.seed, 0, 0);
    let mut yard = Yard::named(recipe.preset.title());
    yard.source =
        Some(format!("Synthetic: every figure is invented by the program's generator, seed {}.", recipe.seed));
    yard.minerals = recipe.ore.qualities().iter().map(|quality| quality.name.to_owned()).collect();
    yard.units = Some(recipe.ore.qualities().iter().map(|quality| quality.unit.to_owned()).collect());
    for row in 0..recipe.rows {
        yard.stockpiles.extend((0..recipe.piles_per_row).map(|place| pile(recipe, row, place, &mut random)));
    }
    yard.reclaimers = (0..recipe.reclaimers).map(|index| reclaimer(recipe, index)).collect();
    recipe.preset.shape_yard(&mut yard, recipe, &mut random);
    if recipe.preset == Preset::RailPort {
        rail::add_trains(&mut yard, recipe, &mut random);
        return (yard, None);
    } else if recipe.preset.is_a_terminal() {
        let plan = terminal::add_ships(&mut yard, recipe, &mut random);
        if recipe.preset == Preset::LineUp {
            shipping::add_charters(&mut yard, &mut random);
            return (yard, None);
        }
        return (yard, plan);
    }
    orders::add_deliveries(&mut yard, recipe, &mut random);
    recipe.preset.add_terms(&mut yard, recipe);
    (yard, None)
}

fn pitch_m(recipe: &Recipe) -> f64 {
    f64::from(recipe.positions) * CUT_LENGTH_M + GAP_M
}

fn pile(recipe: &Recipe, row: u32, place: u32, random: &mut Random) -> Stockpile {
    let materials = recipe.preset.materials(recipe.ore);
    let kind = (row + place) as usize % materials.len();
    let grades = recipe.ore.stack(recipe.benches, recipe.positions, kind, recipe.preset.stacking(), random);
    let places = (1..=recipe.benches).flat_map(|bench| (1..=recipe.positions).map(move |position| (bench, position)));
    let cuts = places.zip(grades).map(|((bench, position), grades)| {
        // A pile is wider at its foot.
        let depth = (f64::from(bench) - 0.5) / f64::from(recipe.benches);
        let tonnes = ((1900.0 + 3000.0 * depth) * random.random_range(0.92..1.08)).round();
        Cut { bench, position, tonnes, grades, ..Cut::default() }
    });
    Stockpile {
        name: pile_name(row, place),
        row: row as i32 + 1,
        material: materials[kind].to_owned(),
        from_m: f64::from(place) * pitch_m(recipe),
        cut_length_m: CUT_LENGTH_M,
        cuts: Arc::new(cuts.collect()),
        ..Stockpile::default()
    }
}

/// Between them the machines reach every row, and neighbours share one.
fn reclaimer(recipe: &Recipe, index: u32) -> Reclaimer {
    let gaps = recipe.rows - 1;
    let (first, last) = (index * gaps / recipe.reclaimers, ((index + 1) * gaps).div_ceil(recipe.reclaimers));
    Reclaimer {
        name: format!("R{}", index + 1),
        rows: (first..=last).map(|row| row as i32 + 1).collect(),
        at_m: if index.is_multiple_of(2) { 0.0 } else { f64::from(recipe.piles_per_row) * pitch_m(recipe) - GAP_M },
        rate_tph: [6400.0, 6000.0, 5600.0][index as usize % 3],
        travel_m_per_min: 25.0,
        directions: Direction::BOTH.to_vec(),
        bench_change_min: 1.5,
        row_change_min: 8.0,
        turn_min: 6.0,
        ..Reclaimer::default()
    }
}

fn rounded(value: f64, decimals: usize) -> f64 {
    let scale = 10_f64.powi(decimals as i32);
    (value * scale).round() / scale
}
