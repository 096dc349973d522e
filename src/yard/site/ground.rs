//! Where the piles and their cuts lie, and which cuts cover which.

use crate::yard::{Build, NOTHING_T, Stockpile, Yard};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub const NO_CUT: u32 = u32::MAX;

/// Where a cut lies. What it holds is the step's.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub x: f64,
    pub row: i32,
    pub bench: u32,
    pub position: u32,
    pub pile: u32,
    /// Its index among the pile's standing cuts, or [`NO_CUT`] if nothing lies here at hour 0.
    pub listed: u32,
    pub stock: u32,
    pub above: u32,
    pub below: u32,
    /// By direction, the neighbour on the side that the cut is entered from.
    pub entry: [u32; 2],
    /// Not held, and not shut in by a cut that is.
    pub diggable: bool,
}

#[derive(Clone, Default)]
pub struct Pile {
    pub stock: u32,
    pub cuts: Range<u32>,
    pub cost_per_t: f64,
    /// Only where a train could be put on it. It then has a place for every cut that a build may have.
    pub build: Option<Build>,
    /// The middle of its ground, and how far that reaches to either side.
    pub x: f64,
    pub reach_m: f64,
}

/// The cuts of one material in one row.
pub struct Stock {
    pub row: i32,
    pub material: String,
    pub cuts: Range<u32>,
    /// Along the rail.
    pub piles: Vec<u32>,
}

/// Each place of a pile: its position, its bench, what it is listed as, and whether it may be dug.
fn places_of(yard: &Yard, pile: &Stockpile, refilled: Option<Build>) -> Vec<(u32, u32, u32, bool)> {
    let standing = pile.standing_cuts(yard);
    let Some(build) = refilled else {
        let is_free = !pile.held && pile.open_build().is_none_or(|build| pile.tonnes() > build.min_t - NOTHING_T);
        let all =
            (0..).zip(standing.iter()).map(|(listed, cut)| (cut.position, cut.bench, listed, is_free && !cut.held));
        let mut all = Vec::from_iter(all);
        all.sort_unstable();
        return all;
    };
    let listed: HashMap<_, _> = standing.iter().map(|cut| (cut.position, cut.bench)).zip(0..).collect();
    let benches = build.benches.max(pile.size().0);
    let all = (1..=build.positions).flat_map(|position| (1..=benches).map(move |bench| (position, bench)));
    all.map(|at| (at.0, at.1, listed.get(&at).copied().unwrap_or(NO_CUT), true)).collect()
}

pub(super) fn index(yard: &Yard) -> (Vec<Place>, Vec<Pile>, Vec<Stock>) {
    // By where the ore lies, since a pile's first positions may be gone and another pile may stand there.
    let begins =
        |index: usize| yard.stockpiles[index].extent_m().map_or(yard.stockpiles[index].from_m, |(from, _)| from);
    let mut listed: Vec<_> =
        yard.stockpiles.iter().enumerate().map(|(index, pile)| (index, pile, begins(index))).collect();
    listed.sort_by(|(_, a, at), (_, b, bt)| (a.row, &a.material).cmp(&(b.row, &b.material)).then(at.total_cmp(bt)));
    let (mut places, mut piles, mut stocks) = (Vec::new(), vec![Pile::default(); listed.len()], Vec::<Stock>::new());
    let is_refilled = refilled_piles(yard);
    for (pile_index, pile, _) in listed {
        let first = places.len() as u32;
        if stocks.last().is_none_or(|stock| (stock.row, &stock.material) != (pile.row, &pile.material)) {
            stocks.push(Stock {
                row: pile.row,
                material: pile.material.clone(),
                cuts: first..first,
                piles: Vec::new(),
            });
        }
        let stock = stocks.len() - 1;
        let build = pile.build.filter(|_| is_refilled[pile_index]);
        let cuts = places_of(yard, pile, build);
        let index: HashMap<_, _> = cuts.iter().map(|&(position, bench, ..)| (bench, position)).zip(first..).collect();
        let at = |bench: u32, position: u32| index.get(&(bench, position)).copied().unwrap_or(NO_CUT);
        places.extend(cuts.into_iter().map(|(position, bench, listed, diggable)| Place {
            x: pile.centre_m(position),
            row: pile.row,
            bench,
            position,
            pile: pile_index as u32,
            listed,
            stock: stock as u32,
            above: at(bench - 1, position),
            below: at(bench + 1, position),
            entry: [at(bench, position - 1), at(bench, position + 1)],
            diggable,
        }));
        let (end, (from_m, to_m)) = (places.len() as u32, pile.extent_m().unwrap_or((pile.from_m, pile.from_m)));
        let (x, reach_m) = build.map_or(((from_m + to_m) / 2.0, (to_m - from_m) / 2.0), |build| pile.ground_m(&build));
        piles[pile_index] =
            Pile { stock: stock as u32, cuts: first..end, cost_per_t: pile.cost_per_t, build, x, reach_m };
        stocks[stock].cuts.end = end;
        stocks[stock].piles.push(pile_index as u32);
    }
    (places, piles, stocks)
}

/// By pile, whether some train could ever be put on it.
pub(super) fn refilled_piles(yard: &Yard) -> Vec<bool> {
    let free = yard.arrivals.iter().filter(|train| train.to_piles.is_empty());
    let materials: HashSet<_> = free.map(|train| &train.material).collect();
    let named = yard.arrivals.iter().flat_map(|train| train.to_piles.iter().map(|pile| (&train.material, pile)));
    let named: HashSet<_> = named.collect();
    let rows: HashSet<_> = yard.machines().filter(|own| own.stack_tph.is_some()).flat_map(|own| &own.rows).collect();
    let is_refilled = |pile: &Stockpile| {
        pile.build.is_some()
            && (materials.contains(&pile.material) || named.contains(&(&pile.material, &pile.name)))
            && rows.contains(&pile.row)
            && !pile.held
            && pile.cuts.iter().all(|cut| !cut.held)
    };
    yard.stockpiles.iter().map(is_refilled).collect()
}
