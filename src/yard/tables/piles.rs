//! Makes up for what a survey leaves out: a new pile's place, and a whole pile's cuts.

use super::row_number;
use crate::files::import::squashed;
use crate::yard::{Build, Cut, Stockpile, Yard};
use std::collections::HashMap;

/// Where the yard has no pile to go by.
const USUAL_CUT_T: f64 = 3000.0;
const USUAL_CUT_M: f64 = 15.0;
/// Between piles that are laid out in a row.
const GAP_M: f64 = 30.0;

/// What is known of the shape that a pile is to have.
pub struct Shape<'a> {
    pub to_m: Option<f64>,
    pub benches: Option<f64>,
    pub positions: Option<f64>,
    /// The build that it had before the table.
    pub ground: Option<Build>,
    pub room_m: &'a dyn Fn() -> f64,
}

/// An empty pile that a machine can reach, of a material that is wanted.
pub fn model(yard: &Yard) -> Stockpile {
    let last = yard.stockpiles.last();
    let material = last.map(|pile| &pile.material).or(yard.deliveries.first().map(|first| &first.material));
    Stockpile {
        row: last.map(|pile| pile.row).or_else(|| yard.reclaimers.first()?.rows.first().copied()).unwrap_or(1),
        material: material.map_or("ore", String::as_str).to_owned(),
        cut_length_m: last.map_or(USUAL_CUT_M, |pile| pile.cut_length_m),
        ..Stockpile::default()
    }
}

/// A heading over some rows may be "Row B", or a material of the yard.
pub fn follow_group(pile: &mut Stockpile, heading: Option<&str>, yard: &Yard) {
    let Some(heading) = heading.map(squashed) else { return };
    pile.row = heading.strip_prefix("row").and_then(row_number).unwrap_or(pile.row);
    let material = yard.materials().into_iter().find(|material| squashed(material) == heading);
    material.into_iter().for_each(|material| pile.material = material);
}

/// How long `pile` may be before it meets the next of the `others` in its row.
pub fn room_m(others: &[Stockpile], pile: &Stockpile) -> f64 {
    let others = others.iter().filter(|other| other.row == pile.row && other.name != pile.name);
    others.map(|other| other.from_m - pile.from_m).filter(|gap| *gap > 0.0).fold(f64::MAX, f64::min)
}

/// The pile's own cuts, each scaled alike, if they still suit its tonnes or some are held or yet to be stacked.
/// Otherwise even cuts, in up to four benches.
pub fn divided(pile: &Stockpile, whole: &Cut, shape: &Shape) -> Vec<Cut> {
    let (factor, is_marked) = (whole.tonnes / pile.tonnes(), |cut: &Cut| cut.held || cut.available_h != 0.0);
    if whole.tonnes == 0.0 {
        return Vec::new();
    } else if shape.benches.or(shape.positions).is_none()
        && ((0.5..=2.0).contains(&factor) || pile.cuts.iter().any(is_marked))
    {
        return pile.cuts.iter().map(|cut| Cut { tonnes: factor * cut.tonnes, ..cut.clone() }).collect();
    }
    let count = (whole.tonnes / USUAL_CUT_T).round().max(1.0);
    let benches = shape.benches.or(shape.ground.map(|own| own.benches.into())).unwrap_or((count / 3.0).ceil().min(4.0));
    let fitting = (shape.to_m.map_or_else(shape.room_m, |to_m| to_m - pile.from_m) / pile.cut_length_m).floor();
    let usual = if shape.to_m.is_some() { fitting } else { (count / benches).ceil().min(fitting) };
    let positions = shape.positions.or(shape.ground.map(|own| own.positions.into())).unwrap_or(usual.clamp(1.0, 500.0));
    let marked: HashMap<_, _> = pile
        .cuts
        .iter()
        .filter(|cut| is_marked(cut))
        .map(|cut| ((cut.bench, cut.position), (cut.held, cut.available_h)))
        .collect();
    let cut = |(bench, position)| {
        let (held, available_h) = marked.get(&(bench, position)).copied().unwrap_or_default();
        Cut {
            bench,
            position,
            tonnes: whole.tonnes / (benches * positions),
            grades: whole.grades.clone(),
            held,
            available_h,
            dug_m: [0.0; 2],
        }
    };
    (1..=benches as u32)
        .flat_map(|bench| (1..=positions as u32).map(move |position| (bench, position)))
        .map(cut)
        .collect()
}

/// `unplaced` are rising indices.
pub fn line_up(yard: &mut Yard, unplaced: &[usize]) {
    let mut free_from = HashMap::new();
    let placed = (0..yard.stockpiles.len()).filter(|place| unplaced.binary_search(place).is_err());
    for (place, is_placed) in placed.map(|place| (place, true)).chain(unplaced.iter().map(|&place| (place, false))) {
        let pile = &mut yard.stockpiles[place];
        let free: &mut f64 = free_from.entry(pile.row).or_default();
        pile.from_m = if is_placed { pile.from_m } else { *free };
        *free = free.max(pile.extent_m().map_or(pile.from_m, |(_, end)| end) + GAP_M);
    }
}
