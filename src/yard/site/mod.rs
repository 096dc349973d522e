//! What no plan changes, in the indexed form that searches work on: ground, machines, berths, orders and prices.

pub mod blend;
mod calendar;
mod ground;
mod machine;
mod order;
mod prices;

pub use blend::{Bound, DRY, FIRST_MINERAL, WET};
pub use calendar::Calendar;
pub use ground::{NO_CUT, Pile, Place, Stock};
pub use machine::{Changes, Machine};
pub use order::Order;
pub use prices::Handling;

use super::{Averaging, Rank, Rules, Score, ValidYard};
use crate::clock::whole_seconds;
use std::collections::HashMap;

pub struct Site {
    pub yard: ValidYard,
    pub rules: Rules,
    /// By stock, then along the rail, then from the top down.
    pub cuts: Vec<Place>,
    /// As the yard lists them.
    pub piles: Vec<Pile>,
    pub stocks: Vec<Stock>,
    pub machines: Vec<Machine>,
    /// One for each delivery.
    pub orders: Vec<Order>,
    /// Those that have deliveries. The step keeps a queue for each.
    pub berths: Vec<Berth>,
    pub longest_make_way_s: i64,
    /// By the kind of an order and then by machine, the order's stocks that the machine reaches.
    in_reach: Vec<Vec<Vec<u32>>>,
}

/// A destination, or the lack of one.
pub struct Berth {
    pub destination: Option<usize>,
    pub max_tph: f64,
    pub changeover_s: i64,
}

impl Site {
    pub fn new(yard: ValidYard) -> Self {
        let (mut cuts, piles, stocks) = ground::index(&yard);
        let machines: Vec<_> = (0..yard.reclaimers.len()).map(|index| Machine::new(&yard, index, &stocks)).collect();
        ground::mark_shut_in_cuts(&mut cuts, &stocks, &machines);
        let mut orders: Vec<_> = yard.deliveries.iter().map(|delivery| Order::new(&yard, delivery, &stocks)).collect();
        let (mut kinds, mut in_reach) = (HashMap::new(), Vec::new());
        for order in &mut orders {
            order.kind = *kinds.entry(order.stocks.clone()).or_insert_with(|| {
                let reached = |by: &Machine| order.stocks.iter().copied().filter(|&s| by.reaches[s as usize]).collect();
                in_reach.push(machines.iter().map(reached).collect());
                in_reach.len() - 1
            });
        }
        Self {
            rules: yard.rules.clone(),
            orders,
            in_reach,
            berths: berths(&yard),
            longest_make_way_s: machine::longest_make_way_s(&yard, &cuts, &machines),
            yard,
            cuts,
            piles,
            stocks,
            machines,
        }
    }

    /// What a job of `tonnes` weighs in a mean.
    #[inline]
    pub fn weight(&self, tonnes: f64) -> f64 {
        if self.rules.grades == Averaging::Thesis { 1.0 } else { tonnes }
    }

    /// The length of a blend.
    pub fn slots(&self) -> usize {
        FIRST_MINERAL + self.yard.minerals.len()
    }

    #[inline]
    pub fn cut(&self, cut: u32) -> &Place {
        &self.cuts[cut as usize]
    }

    pub fn takes(&self, delivery: u32, cut: u32) -> bool {
        self.orders[delivery as usize].stocks.binary_search(&self.cut(cut).stock).is_ok()
    }

    /// The stocks that `machine` reaches and `delivery` takes.
    #[inline]
    pub fn stocks_for(&self, machine: u16, delivery: u32) -> &[u32] {
        &self.in_reach[self.orders[delivery as usize].kind][machine as usize]
    }

    pub fn rank(&self, score: &Score) -> Rank {
        score.rank(&self.rules)
    }

    /// Whether slowing a machine down could let another feed the same berth.
    pub fn can_share_a_berth(&self) -> bool {
        let slows = |berth: &Berth, machine: &Machine| {
            let (least, usual) = machine.rates(berth.max_tph);
            least < usual && least < berth.max_tph && berth.max_tph.is_finite()
        };
        self.machines.len() > 1 && self.berths.iter().any(|berth| self.machines.iter().any(|each| slows(berth, each)))
    }

    /// "A1, bench 2, position 7".
    pub fn cut_name(&self, cut: u32) -> String {
        let place = self.cut(cut);
        format!(
            "{}, bench {}, position {}",
            self.yard.stockpiles[place.pile as usize].name, place.bench, place.position
        )
    }
}

fn berths(yard: &ValidYard) -> Vec<Berth> {
    let mut berths: Vec<Berth> = Vec::new();
    for destination in yard.deliveries.iter().map(|delivery| yard.destination_of(delivery)) {
        if berths.iter().all(|berth| berth.destination != destination) {
            let place = destination.map(|index| &yard.destinations[index]);
            berths.push(Berth {
                destination,
                max_tph: place.and_then(|place| place.max_tph).unwrap_or(f64::INFINITY),
                changeover_s: place.map_or(0, |place| whole_seconds(60.0 * place.changeover_min)),
            });
        }
    }
    berths
}
