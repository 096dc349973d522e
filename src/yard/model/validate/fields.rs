//! The ranges of a yard's figures, and the tests that many kinds of part share.

use crate::files::{Faults, suggestion};
use crate::id::Key;
use crate::yard::model::{Averaging, NOTHING_T, Stockpile, Yard};
use std::ops::RangeInclusive;

/// The part of a yard that something is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Its name, minerals and rules.
    Yard,
    Delivery(Key),
    Destination(Key),
    Product(Key),
    Reclaimer(Key),
    Stacker(Key),
    Dumper(Key),
    Train(Key),
    Pile(Key),
    /// One filling of a pile, as a plan numbers it.
    Build {
        pile: Key,
        number: u32,
    },
    Cut {
        pile: Key,
        bench: u32,
        position: u32,
    },
}

pub const HOURS: RangeInclusive<f64> = -1e6..=1e6;

pub const MINUTES: RangeInclusive<f64> = 0.0..=1e4;

pub const METRES: RangeInclusive<f64> = -1e7..=1e7;

pub const TONNES: RangeInclusive<f64> = NOTHING_T..=1e10;

pub const RATE: RangeInclusive<f64> = 0.001..=1e9;

pub const GRADE: RangeInclusive<f64> = -1e12..=1e12;

pub const PRICE: RangeInclusive<f64> = 0.0..=1e12;

/// For any one job or move: about eleven years.
pub(super) const LONGEST_H: f64 = 1e5;

pub const MOST_BENCHES: u32 = 1_000;

pub const MOST_POSITIONS: u32 = 100_000;

pub(super) type Found = Faults<Subject>;

/// What sets the longest job and the longest move.
pub struct Extremes {
    pub largest_cut_t: f64,
    pub largest_train_t: f64,
    /// Of the ground that has piles on it.
    pub ends_m: Vec<f64>,
}

impl Extremes {
    pub fn of(yard: &Yard) -> Self {
        let ends = yard.stockpiles.iter().filter_map(Stockpile::extent_m).flat_map(|(from, to)| [from, to]);
        let ends = ends.filter(|x| METRES.contains(x));
        let builds = yard.stockpiles.iter().filter_map(|pile| pile.build);
        let built = builds.map(|build| build.capacity_t / f64::from(build.benches) / f64::from(build.positions));
        let (cuts, trains) = (yard.cuts().map(|cut| cut.tonnes), yard.arrivals.iter().map(|train| train.tonnes));
        Self {
            largest_cut_t: cuts.chain(built).filter(|t| TONNES.contains(t)).fold(0.0, f64::max),
            largest_train_t: trains.filter(|t| TONNES.contains(t)).fold(0.0, f64::max),
            ends_m: ends.clone().reduce(f64::min).into_iter().chain(ends.reduce(f64::max)).collect(),
        }
    }
}

/// `largest` are the most tonnes that one job can have, and `what` holds them.
pub(super) fn working_rate((what, largest): (&str, f64), field: &str, rate: f64, found: &mut Found) {
    if found.within(field, rate, RATE) && largest / rate > LONGEST_H {
        found.add(format!("at a {field} of {rate}, {what} of {largest} t would take over {LONGEST_H} hours"));
    }
}

pub(super) fn grades(yard: &Yard, field: &str, grades: &[f64], found: &mut Found) {
    one_for_each_mineral(yard, field, grades.len(), found);
    for (&grade, mineral) in grades.iter().zip(&yard.minerals) {
        if found.within(mineral, grade, GRADE)
            && yard.rules.moisture.as_ref() == Some(mineral)
            && !(0.0..100.0).contains(&grade)
        {
            found.add(format!("{mineral} is {grade}; moisture must be from 0 to under 100 %"));
        }
    }
}

pub(super) fn one_for_each_mineral(yard: &Yard, field: &str, count: usize, found: &mut Found) {
    if count != yard.minerals.len() {
        found.add(format!("{field} needs one value for each of the {} minerals, and has {count}", yard.minerals.len()));
    }
}

pub(super) fn known_mineral(yard: &Yard, field: &str, name: &str, found: &mut Found) {
    if yard.mineral(name).is_none() {
        let close = suggestion(name, yard.minerals.iter().map(String::as_str));
        found.add(format!("{field} names {name}, which is not among the minerals{close}"));
    }
}

pub(super) fn needs_tonnes(yard: &Yard, field: &str, found: &mut Found) {
    if yard.rules.grades == Averaging::Thesis {
        found.add(format!("{field} needs grades averaged by tonnes (rules.grades: by_tonnes)"));
    }
}

/// A price or a time that only a yard loaded to the tonne may have.
pub(super) fn port_figure(yard: &Yard, field: &str, value: f64, range: RangeInclusive<f64>, found: &mut Found) {
    if found.within(field, value, range) && value != 0.0 {
        needs_a_port(yard, field, found);
    }
}

pub(super) fn needs_a_port(yard: &Yard, field: &str, found: &mut Found) {
    if !yard.rules.is_to_the_tonne() {
        found.add(format!(
            "{field} needs grades averaged by tonnes and deliveries filled exactly \
             (rules.grades: by_tonnes, rules.fill: exact)"
        ));
    }
}
