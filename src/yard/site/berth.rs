//! A destination as a search sees it: its rate, its changeover, its outages and its tides.

use super::Calendar;
use crate::clock::{hours_to_s, whole_seconds};
use crate::yard::{Destination, Yard};

/// A destination, or the lack of one.
pub struct Berth {
    pub destination: Option<usize>,
    pub max_tph: f64,
    pub changeover_s: i64,
    /// When it has changed over from a delivery before hour 0.
    pub ready_s: i64,
    /// `None` if it is never shut.
    pub outages: Option<Calendar>,
    /// Sorted, and none overlaps another.
    tides: Vec<(i64, i64)>,
}

impl Berth {
    /// Those that some delivery may use, in the order of first mention.
    pub fn all(yard: &Yard) -> Vec<Self> {
        let mut berths: Vec<Self> = Vec::new();
        for destination in yard.deliveries.iter().flat_map(|delivery| destinations_of(yard, delivery)) {
            if berths.iter().all(|berth| berth.destination != destination) {
                let nowhere = Destination::default();
                berths.push(Self::new(destination, destination.map_or(&nowhere, |index| &yard.destinations[index])));
            }
        }
        berths
    }

    fn new(destination: Option<usize>, place: &Destination) -> Self {
        let mut tides = Vec::from_iter(place.sailing.iter().map(|tide| tide.seconds()));
        tides.sort_unstable();
        tides.dedup_by(|later, earlier| {
            let overlaps = later.0 <= earlier.1;
            earlier.1 = if overlaps { earlier.1.max(later.1) } else { earlier.1 };
            overlaps
        });
        Self {
            destination,
            max_tph: place.max_tph.unwrap_or(f64::INFINITY),
            changeover_s: whole_seconds(60.0 * place.changeover_min),
            ready_s: hours_to_s(place.ready_h),
            outages: (!place.outages.is_empty()).then(|| Calendar::shut_in(&place.outages)),
            tides,
        }
    }

    /// When a ship that is loaded at `end` leaves. Past the last tide it does so at once.
    #[inline]
    pub fn leaves(&self, is_tidal: bool, end: i64) -> i64 {
        let next = || self.tides.get(self.tides.partition_point(|tide| tide.1 < end));
        is_tidal.then(next).flatten().map_or(end, |tide| tide.0.max(end))
    }
}

/// Those that it may use, or else the lack of one.
pub(super) fn destinations_of(yard: &Yard, delivery: &crate::yard::Delivery) -> Vec<Option<usize>> {
    let place = |name: &String| yard.destinations.iter().position(|place| place.name == *name);
    Some(Vec::from_iter(delivery.berths().map(place))).filter(|all| !all.is_empty()).unwrap_or_else(|| vec![None])
}
