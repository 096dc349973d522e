//! Where the piles and their cuts lie, and which cuts cover which.

use super::Machine;
use crate::yard::{Direction, Yard};
use std::collections::HashMap;
use std::ops::Range;

pub const NO_CUT: u32 = u32::MAX;

/// Where a cut lies. What it holds is the step's.
#[derive(Clone, Debug)]
pub struct Place {
    pub x: f64,
    pub row: i32,
    pub bench: u32,
    pub position: u32,
    pub pile: u32,
    /// Its index in the yard's pile.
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
}

/// The cuts of one material in one row.
pub struct Stock {
    pub row: i32,
    pub material: String,
    pub cuts: Range<u32>,
    /// Along the rail.
    pub piles: Vec<u32>,
}

pub(super) fn index(yard: &Yard) -> (Vec<Place>, Vec<Pile>, Vec<Stock>) {
    // By where the ore lies, since a pile's first positions may be gone and another pile may stand there.
    let begins =
        |index: usize| yard.stockpiles[index].extent_m().map_or(yard.stockpiles[index].from_m, |(from, _)| from);
    let mut listed: Vec<_> =
        yard.stockpiles.iter().enumerate().map(|(index, pile)| (index, pile, begins(index))).collect();
    listed.sort_by(|(_, a, at), (_, b, bt)| (a.row, &a.material).cmp(&(b.row, &b.material)).then(at.total_cmp(bt)));
    let (mut places, mut piles, mut stocks) = (Vec::new(), vec![Pile::default(); listed.len()], Vec::<Stock>::new());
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
        let mut cuts: Vec<_> = (0..).zip(pile.cuts.iter()).collect();
        cuts.sort_by_key(|(_, cut)| (cut.position, cut.bench));
        let index: HashMap<_, _> = cuts.iter().map(|(_, cut)| (cut.bench, cut.position)).zip(first..).collect();
        let at = |bench: u32, position: u32| index.get(&(bench, position)).copied().unwrap_or(NO_CUT);
        places.extend(cuts.into_iter().map(|(listed, cut)| Place {
            x: pile.centre_m(cut.position),
            row: pile.row,
            bench: cut.bench,
            position: cut.position,
            pile: pile_index as u32,
            listed,
            stock: stock as u32,
            above: at(cut.bench - 1, cut.position),
            below: at(cut.bench + 1, cut.position),
            entry: [at(cut.bench, cut.position - 1), at(cut.bench, cut.position + 1)],
            diggable: !pile.held && !cut.held,
        }));
        let end = places.len() as u32;
        piles[pile_index] = Pile { stock: stock as u32, cuts: first..end, cost_per_t: pile.cost_per_t };
        stocks[stock].cuts.end = end;
        stocks[stock].piles.push(pile_index as u32);
    }
    (places, piles, stocks)
}

/// Takes away every cut that the machines can uncover. What is left is out of their reach.
pub(super) fn mark_shut_in_cuts(cuts: &mut [Place], stocks: &[Stock], machines: &[Machine]) {
    let directions_in = |stock: usize| {
        let dug = |way: &Direction| machines.iter().any(|m| m.reaches[stock] && m.directions.contains(way));
        Direction::BOTH.into_iter().filter(dug).collect::<Vec<_>>()
    };
    let directions: Vec<_> = (0..stocks.len()).map(directions_in).collect();
    let (mut freed, mut waiting) = (vec![false; cuts.len()], Vec::from_iter(0..cuts.len() as u32));
    while let Some(cut) = waiting.pop() {
        let (place, is_off) = (&cuts[cut as usize], |cover: u32| cover == NO_CUT || freed[cover as usize]);
        let can_enter = directions[place.stock as usize].iter().any(|&way| is_off(place.entry[way as usize]));
        if place.diggable && !is_off(cut) && is_off(place.above) && can_enter {
            freed[cut as usize] = true;
            waiting.extend([place.below, place.entry[0], place.entry[1]].into_iter().filter(|&cut| cut != NO_CUT));
        }
    }
    cuts.iter_mut().zip(freed).for_each(|(place, freed)| place.diggable = freed);
}
