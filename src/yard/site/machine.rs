//! A machine: where it can work, how fast, and how long it takes to get there.

use super::ground::{NO_CUT, Place};
use super::{Berth, Calendar, Stock};
use crate::clock::whole_seconds;
use crate::yard::{Direction, Reclaimer, Stockpile, Yard};

pub struct Machine {
    pub spec: Reclaimer,
    pub directions: Vec<Direction>,
    /// By stock.
    pub reaches: Vec<bool>,
    /// By berth.
    pub feeds: Vec<bool>,
    /// The first machine on its belt, which stands for the belt.
    pub belt: Option<usize>,
    pub calendar: Calendar,
    pub rail: Option<Rail>,
    pub cost_per_s: f64,
}

/// A machine's place on a rail that it shares.
#[derive(Clone, Copy)]
pub struct Rail {
    /// The first machine on it, which stands for the rail.
    pub leader: usize,
    pub place: i32,
    pub slowest_m_per_min: f64,
}

/// What a machine has to change between two jobs, or between many added up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Changes {
    pub metres: f64,
    pub benches: u32,
    pub rows: u32,
    pub turns: u32,
    pub routes: u32,
    /// Between digging and stacking.
    pub modes: u32,
}

impl Machine {
    pub(super) fn new(yard: &Yard, index: usize, stocks: &[Stock], berths: &[Berth]) -> Self {
        let spec = yard.machine(index).clone();
        let fleet = yard.rail_fleet(index);
        let rail = (fleet.len() > 1).then(|| Rail {
            leader: fleet[0],
            place: fleet.iter().take_while(|&&other| other != index).count() as i32,
            slowest_m_per_min: fleet.iter().map(|&m| yard.machine(m).travel_m_per_min).fold(f64::INFINITY, f64::min),
        });
        let feeds = |berth: &Berth| berth.destination.is_none_or(|place| spec.can_feed(&yard.destinations[place].name));
        Self {
            feeds: berths.iter().map(feeds).collect(),
            belt: spec.belt().and_then(|belt| yard.machines().position(|other| other.belt() == Some(belt))),
            directions: Direction::BOTH.into_iter().filter(|direction| spec.directions.contains(direction)).collect(),
            reaches: stocks.iter().map(|stock| spec.rows.contains(&stock.row)).collect(),
            calendar: Calendar::new(&spec.outages),
            rail,
            cost_per_s: spec.cost_per_h.unwrap_or(0.0) / 3600.0,
            spec,
        }
    }

    #[inline]
    pub fn relocation_s(&self, changes: Changes) -> i64 {
        let spec = &self.spec;
        let minutes = changes.metres / spec.travel_m_per_min
            + spec.bench_change_min * f64::from(changes.benches)
            + spec.row_change_min * f64::from(changes.rows)
            + spec.turn_min * f64::from(changes.turns)
            + spec.route_change_min * f64::from(changes.routes)
            + spec.mode_change_min * f64::from(changes.modes);
        whole_seconds(60.0 * minutes)
    }

    pub fn stacks_in(&self, stock: u32) -> bool {
        self.spec.stack_tph.is_some() && self.reaches[stock as usize]
    }

    /// The least and the usual rate at which it feeds a destination that takes `max_tph`.
    #[inline]
    pub fn rates(&self, max_tph: f64) -> (f64, f64) {
        let usual = self.spec.rate_tph.min(max_tph);
        (self.spec.min_rate_tph.map_or(usual, |least| least.min(usual)), usual)
    }
}

/// The longest that a machine on a shared rail can take to make way.
pub(super) fn longest_make_way_s<'a>(yard: &Yard, machines: impl Iterator<Item = &'a Machine>) -> i64 {
    let ends = Vec::from_iter(yard.stockpiles.iter().filter_map(Stockpile::extent_m).flat_map(<[f64; 2]>::from));
    let places = || ends.iter().copied().chain(yard.machines().map(|machine| machine.at_m));
    let span = places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min);
    let rails = machines.filter_map(|machine| machine.rail);
    let make_way = |rail: Rail| 60.0 * (span + f64::from(rail.place) * yard.rules.safety_m) / rail.slowest_m_per_min;
    rails.map(|rail| whole_seconds(make_way(rail)) + 1).max().unwrap_or(0)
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
