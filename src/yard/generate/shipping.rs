//! Turns a terminal's fixed list of ships into a line-up to be planned, under charters and tides.

use crate::search::Random;
use crate::yard::edit::recurring::Tides;
use crate::yard::{Laytime, Span, Yard};
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The ships come this much closer together than a terminal's, so that they queue.
const CROWDING: f64 = 0.65;

pub fn add_charters(yard: &mut Yard, random: &mut Random) {
    let berths = Vec::from_iter(yard.destinations.iter().map(|place| place.name.clone()));
    let mean_t = yard.deliveries.iter().map(|ship| ship.tonnes).sum::<f64>() / yard.deliveries.len().max(1) as f64;
    let end_h = yard.deliveries.iter().filter_map(|ship| ship.due_h).fold(24.0, f64::max);
    for (index, ship) in yard.deliveries.iter_mut().enumerate() {
        let per_day = *[14_400.0, 21_600.0, 28_800.0, 43_200.0].choose(random).expect("there are some");
        let rate_tpd = (mean_t * random.random_range(0.8..1.1) / 5000.0).ceil() * 5000.0;
        (ship.earliest_h, ship.due_h) = ((CROWDING * ship.earliest_h).round(), None);
        ship.laytime = Some(Laytime { rate_tpd, turn_h: 6.0, laycan_from_h: None });
        (ship.late_per_h, ship.despatch_per_h) = (Some(per_day / 24.0), per_day / 48.0);
        // The deep ones need the tide, and the deepest the first berth.
        ship.tidal = ship.tonnes > 0.9 * mean_t;
        ship.set_berths(berths[..if ship.tonnes > 1.2 * mean_t { 1 } else { berths.len() }].to_vec());
        if index % 3 == 1 {
            ship.tonnes_range = Some([0.95, 1.05].map(|share| (share * ship.tonnes).round()));
            ship.deviation_per_t = 0.5;
        }
    }
    let tides = Tides { first_h: 5.25, margin_h: 2.25, days: (1.5 * end_h / 24.0).ceil().min(3000.0), ..Tides::USUAL };
    yard.destinations.iter_mut().for_each(|place| place.sailing = tides.windows());
    yard.destinations.iter_mut().skip(1).for_each(|place| place.max_tph = Some(7500.0));
    let from_h = (0.35 * end_h / 12.0).round() * 12.0;
    yard.destinations.iter_mut().take(1).for_each(|place| place.outages.push(Span { from_h, to_h: from_h + 12.0 }));
    yard.rules.overtakes = 2;
}
