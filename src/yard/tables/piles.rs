//! Puts surveyed piles into the yard, and makes up for what a table leaves out.

use crate::files::import::Records;
use crate::yard::{Cut, MOST_CUTS, Stockpile, Yard};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Where the yard has no pile to go by.
const USUAL_CUT_T: f64 = 3000.0;
const USUAL_CUT_M: f64 = 15.0;
/// Between piles that are laid out in a row.
const GAP_M: f64 = 30.0;

/// What a table says of one pile.
#[derive(Default)]
pub struct Survey {
    pub name: String,
    pub material: Option<String>,
    pub row: Option<f64>,
    pub from_m: Option<f64>,
    pub to_m: Option<f64>,
    pub cut_length_m: Option<f64>,
    pub benches: Option<f64>,
    pub positions: Option<f64>,
    pub cost_per_t: Option<f64>,
    pub held: bool,
    /// In a table of whole piles, one that stands for them all.
    pub cuts: Vec<Cut>,
}

/// Gives how many cuts the surveyed piles have, and how many of them are new.
pub fn lay_out(yard: &mut Yard, surveys: Vec<Survey>, by_cut: bool, records: &Records) -> (usize, usize) {
    let model = model_pile(yard);
    if records.mapping.replace {
        let listed: HashSet<_> = surveys.iter().map(|survey| &survey.name).collect();
        yard.stockpiles.retain(|pile| listed.contains(&pile.name));
    }
    let places: HashMap<_, _> = yard.stockpiles.iter().map(|pile| pile.name.clone()).zip(0..).collect();
    let (mut cuts, mut unplaced) = (0, Vec::new());
    for mut survey in surveys {
        let place = places.get(&survey.name).copied().unwrap_or(yard.stockpiles.len());
        if place == yard.stockpiles.len() {
            yard.stockpiles.push(Stockpile { id: Default::default(), name: survey.name.clone(), ..model.clone() });
            unplaced.extend(survey.from_m.is_none().then_some(place));
        }
        let mut pile = yard.stockpiles[place].clone();
        pile.row = survey.row.map_or(pile.row, |row| row as i32);
        pile.material = survey.material.take().unwrap_or(pile.material);
        pile.from_m = survey.from_m.unwrap_or(pile.from_m);
        pile.cut_length_m = survey.cut_length_m.unwrap_or(pile.cut_length_m);
        pile.cost_per_t =
            survey.cost_per_t.unwrap_or(if records.has("Price of its ore") { 0.0 } else { pile.cost_per_t });
        pile.held = survey.held || pile.held && !records.has("Pile held") && (by_cut || !records.has("Held"));
        if by_cut {
            keep_holds(&pile, &mut survey.cuts, records);
        } else if let Some(whole) = survey.cuts.pop().filter(|_| cuts <= MOST_CUTS) {
            let is_placed = unplaced.last() != Some(&place);
            survey.cuts =
                divided(&pile, &survey, &whole, if is_placed { room_m(yard, &pile, &places) } else { f64::MAX });
        }
        pile.cuts = Arc::new(survey.cuts);
        if let Some(to_m) = survey.to_m.filter(|_| survey.cut_length_m.is_none() && !pile.cuts.is_empty()) {
            pile.cut_length_m = (to_m - pile.from_m) / f64::from(pile.size().1);
        }
        cuts += pile.cuts.len();
        yard.stockpiles[place] = pile;
    }
    let new = yard.stockpiles.len() - places.len();
    if new > 0 && !records.has("Material") {
        records.warn(format!("the table gives no material, so new piles are {}", model.material));
    }
    if !unplaced.is_empty() {
        records.warn("the table gives no place for its new piles, so they stand at the end of their row".into());
        line_up(yard, &unplaced);
    }
    (cuts, new)
}

/// An empty pile that a machine can reach, of a material that is wanted.
fn model_pile(yard: &Yard) -> Stockpile {
    let last = yard.stockpiles.last();
    let material = last.map(|pile| &pile.material).or(yard.deliveries.first().map(|first| &first.material));
    Stockpile {
        row: last.map(|pile| pile.row).or_else(|| yard.reclaimers.first()?.rows.first().copied()).unwrap_or(1),
        material: material.map_or("ore", String::as_str).to_owned(),
        cut_length_m: last.map_or(USUAL_CUT_M, |pile| pile.cut_length_m),
        ..Stockpile::default()
    }
}

/// A survey that is silent about holds and stacking times does not lift them.
fn keep_holds(old: &Stockpile, cuts: &mut [Cut], records: &Records) {
    let old: HashMap<_, _> = old.cuts.iter().map(|cut| ((cut.bench, cut.position), cut)).collect();
    for cut in cuts {
        let Some(old) = old.get(&(cut.bench, cut.position)) else { continue };
        cut.held = if records.has("Held") { cut.held } else { old.held };
        cut.available_h = if records.has("Stacked by") { cut.available_h } else { old.available_h };
    }
}

/// How long `pile` may be before it meets the next of the `known` ones in its row.
fn room_m(yard: &Yard, pile: &Stockpile, known: &HashMap<String, usize>) -> f64 {
    let others = yard.stockpiles[..known.len()].iter().filter(|other| other.row == pile.row && other.name != pile.name);
    others.map(|other| other.from_m - pile.from_m).filter(|gap| *gap > 0.0).fold(f64::MAX, f64::min)
}

/// Even cuts: in the pile's present shape if that still suits its tonnes, and otherwise in up to four benches.
fn divided(pile: &Stockpile, survey: &Survey, whole: &Cut, room_m: f64) -> Vec<Cut> {
    let is_silent = survey.benches.or(survey.positions).is_none();
    let places: Vec<_> = if is_silent && (0.5..=2.0).contains(&(whole.tonnes / pile.tonnes())) {
        pile.cuts.iter().map(|cut| (cut.bench, cut.position)).collect()
    } else {
        let count = (whole.tonnes / USUAL_CUT_T).round().max(1.0);
        let benches = survey.benches.unwrap_or((count / 3.0).ceil().min(4.0));
        let fitting = (survey.to_m.map_or(room_m, |to_m| to_m - pile.from_m) / pile.cut_length_m).floor();
        let usual = if survey.to_m.is_some() { fitting } else { (count / benches).ceil().min(fitting) };
        let positions = survey.positions.unwrap_or(usual.clamp(1.0, 500.0)) as u32;
        (1..=benches as u32).flat_map(|bench| (1..=positions).map(move |position| (bench, position))).collect()
    };
    let tonnes = whole.tonnes / places.len() as f64;
    places.into_iter().map(|(bench, position)| Cut { bench, position, tonnes, ..whole.clone() }).collect()
}

/// `unplaced` are rising indices.
fn line_up(yard: &mut Yard, unplaced: &[usize]) {
    let mut free_from = HashMap::new();
    let placed = (0..yard.stockpiles.len()).filter(|place| unplaced.binary_search(place).is_err());
    for (place, is_placed) in placed.map(|place| (place, true)).chain(unplaced.iter().map(|&place| (place, false))) {
        let pile = &mut yard.stockpiles[place];
        let free: &mut f64 = free_from.entry(pile.row).or_default();
        pile.from_m = if is_placed { pile.from_m } else { *free };
        *free = free.max(pile.extent_m().map_or(pile.from_m, |(_, end)| end) + GAP_M);
    }
}
