//! A valid yard in the indexed form that searches work on.

use super::blend::{self, Bound, FIRST_MINERAL};
use super::calendar::Calendar;
use super::cargo::Cargo;
use super::face::Face;
use crate::yard::clock::{hours_to_s, whole_seconds};
use crate::yard::{Averaging, Delivery, Direction, NOTHING_T, Rank, Reclaimer, Rules, Score, Yard};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub const NO_CUT: u32 = u32::MAX;

pub struct Site {
    pub yard: Arc<Yard>,
    pub rules: Rules,
    /// By stock, then along the rail, then from the top down.
    pub cuts: Vec<Place>,
    pub stocks: Vec<Stock>,
    pub machines: Vec<Machine>,
    /// One for each delivery.
    pub orders: Vec<Order>,
    pub queues: Vec<Queue>,
    /// The longest that a machine on a shared rail can take to make way.
    pub(super) longest_make_way_s: i64,
    contents: Vec<f64>,
}

/// A cut, and where it lies.
#[derive(Clone, Debug)]
pub struct Place {
    pub x: f64,
    pub tonnes: f64,
    pub available_s: i64,
    pub row: i32,
    pub bench: u32,
    pub position: u32,
    pub pile: u32,
    pub stock: u32,
    pub above: u32,
    pub below: u32,
    /// By direction, the neighbour on the side that the cut is entered from.
    pub entry: [u32; 2],
    /// Not held, and not shut in by a cut that is.
    pub diggable: bool,
}

/// The cuts of one material in one row.
pub struct Stock {
    pub row: i32,
    pub material: String,
    pub cuts: Range<u32>,
}

pub struct Machine {
    pub spec: Reclaimer,
    pub directions: Vec<Direction>,
    /// By stock.
    pub reaches: Vec<bool>,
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

/// What a delivery asks for.
pub struct Order {
    pub queue: usize,
    /// Those of its materials.
    pub stocks: Vec<u32>,
    pub earliest_s: i64,
    pub due_s: Option<i64>,
    pub limits: Vec<Bound>,
    pub window_limits: Vec<Bound>,
    pub penalties: Vec<Bound>,
    pub late_per_h: Option<f64>,
    pub short_per_t: Option<f64>,
    /// As it stands at hour 0.
    pub cargo: Cargo,
}

/// The deliveries of one destination, or of none.
pub struct Queue {
    pub deliveries: Vec<u32>,
    pub destination: Option<usize>,
    pub max_tph: f64,
    pub changeover_s: i64,
}

impl Site {
    /// `yard` must have no faults.
    pub fn new(yard: Arc<Yard>) -> Self {
        let (cuts, stocks, contents) = index_cuts(&yard);
        let queues = queues(&yard);
        let machines: Vec<_> = (0..yard.reclaimers.len()).map(|index| machine(&yard, index, &stocks)).collect();
        let orders = yard.deliveries.iter().enumerate().map(|each| order(&yard, each, &queues, &stocks)).collect();
        let longest_make_way_s = longest_make_way_s(&yard, &cuts, &machines);
        let rules = yard.rules.clone();
        let mut site = Self { yard, rules, cuts, stocks, machines, orders, queues, longest_make_way_s, contents };
        site.mark_shut_in_cuts();
        site
    }

    /// The blend of one unit of weight of a cut.
    #[inline]
    pub fn content(&self, cut: u32) -> &[f64] {
        let width = FIRST_MINERAL + self.yard.minerals.len();
        &self.contents[cut as usize * width..][..width]
    }

    /// What a job of `tonnes` weighs in a mean.
    #[inline]
    pub fn weight(&self, tonnes: f64) -> f64 {
        if self.rules.grades == Averaging::Thesis { 1.0 } else { tonnes }
    }

    #[inline]
    pub fn cut(&self, cut: u32) -> &Place {
        &self.cuts[cut as usize]
    }

    pub fn takes(&self, delivery: u32, cut: u32) -> bool {
        self.orders[delivery as usize].stocks.contains(&self.cut(cut).stock)
    }

    pub fn rank(&self, score: &Score) -> Rank {
        score.rank(&self.rules)
    }

    /// Digs, in thought, all that the machines can uncover. What is left is out of reach.
    fn mark_shut_in_cuts(&mut self) {
        let mut face = Face::new(self);
        let mut freed = vec![false; self.cuts.len()];
        let directions_in = |stock: usize| {
            let dug = |way: &Direction| self.machines.iter().any(|m| m.reaches[stock] && m.directions.contains(way));
            Direction::BOTH.into_iter().filter(dug).collect::<Vec<_>>()
        };
        let directions: Vec<_> = (0..self.stocks.len()).map(directions_in).collect();
        let mut waiting: Vec<u32> = (0..self.cuts.len() as u32).collect();
        while let Some(cut) = waiting.pop() {
            let place = self.cut(cut);
            if directions[place.stock as usize].iter().any(|&direction| face.is_open(cut, direction)) {
                face.dig(self, cut, place.tonnes);
                freed[cut as usize] = true;
                waiting.extend([place.below, place.entry[0], place.entry[1]].into_iter().filter(|&cut| cut != NO_CUT));
            }
        }
        self.cuts.iter_mut().zip(freed).for_each(|(place, freed)| place.diggable = freed);
    }
}

impl Order {
    pub fn is_full_at_start(&self) -> bool {
        self.cargo.need < NOTHING_T
    }
}

fn index_cuts(yard: &Yard) -> (Vec<Place>, Vec<Stock>, Vec<f64>) {
    let mut piles: Vec<_> = yard.stockpiles.iter().enumerate().collect();
    piles.sort_by(|(_, a), (_, b)| (a.row, &a.material).cmp(&(b.row, &b.material)).then(a.from_m.total_cmp(&b.from_m)));
    let (mut places, mut stocks, mut contents) = (Vec::new(), Vec::<Stock>::new(), Vec::new());
    for (pile_index, pile) in piles {
        let first = places.len() as u32;
        if stocks.last().is_none_or(|stock| (stock.row, &stock.material) != (pile.row, &pile.material)) {
            stocks.push(Stock { row: pile.row, material: pile.material.clone(), cuts: first..first });
        }
        let mut cuts: Vec<_> = pile.cuts.iter().collect();
        cuts.sort_by_key(|cut| (cut.position, cut.bench));
        let index: HashMap<_, _> = cuts.iter().map(|cut| (cut.bench, cut.position)).zip(first..).collect();
        let at = |bench: u32, position: u32| index.get(&(bench, position)).copied().unwrap_or(NO_CUT);
        for cut in cuts {
            let (bench, position) = (cut.bench, cut.position);
            contents.extend(blend::content(yard, &cut.grades));
            places.push(Place {
                x: pile.centre_m(position),
                tonnes: cut.tonnes,
                available_s: hours_to_s(cut.available_h),
                row: pile.row,
                bench,
                position,
                pile: pile_index as u32,
                stock: stocks.len() as u32 - 1,
                above: at(bench - 1, position),
                below: at(bench + 1, position),
                entry: [at(bench, position - 1), at(bench, position + 1)],
                diggable: !pile.held && !cut.held,
            });
        }
        if let Some(stock) = stocks.last_mut() {
            stock.cuts.end = places.len() as u32;
        }
    }
    (places, stocks, contents)
}

fn queues(yard: &Yard) -> Vec<Queue> {
    let mut queues: Vec<Queue> = Vec::new();
    for (index, delivery) in (0..).zip(&yard.deliveries) {
        let destination = yard.destination_of(delivery);
        if let Some(queue) = queues.iter_mut().find(|queue| queue.destination == destination) {
            queue.deliveries.push(index);
            continue;
        }
        let place = destination.map(|index| &yard.destinations[index]);
        queues.push(Queue {
            deliveries: vec![index],
            destination,
            max_tph: place.and_then(|place| place.max_tph).unwrap_or(f64::INFINITY),
            changeover_s: place.map_or(0, |place| whole_seconds(60.0 * place.changeover_min)),
        });
    }
    queues
}

fn machine(yard: &Yard, index: usize, stocks: &[Stock]) -> Machine {
    let spec = yard.reclaimers[index].clone();
    let fleet = yard.rail_fleet(index);
    let rail = (fleet.len() > 1).then(|| Rail {
        leader: fleet[0],
        place: fleet.iter().take_while(|&&other| other != index).count() as i32,
        slowest_m_per_min: fleet.iter().map(|&m| yard.reclaimers[m].travel_m_per_min).fold(f64::INFINITY, f64::min),
    });
    Machine {
        directions: Direction::BOTH.into_iter().filter(|direction| spec.directions.contains(direction)).collect(),
        reaches: stocks.iter().map(|stock| spec.rows.contains(&stock.row)).collect(),
        calendar: Calendar::new(&spec.outages),
        rail,
        cost_per_s: spec.cost_per_h.unwrap_or(0.0) / 3600.0,
        spec,
    }
}

fn order(yard: &Yard, (index, delivery): (usize, &Delivery), queues: &[Queue], stocks: &[Stock]) -> Order {
    let destination = yard.destination_of(delivery);
    let taken = |(_, stock): &(u32, &Stock)| delivery.materials().any(|material| *material == stock.material);
    let penalties = delivery.penalties.iter().filter_map(|penalty| {
        let bound = penalty.below.map(|grade| (grade, -1.0)).or(penalty.above.map(|grade| (grade, 1.0)))?;
        Some(Bound { scale: penalty.per_t, ..Bound::new(yard, &penalty.mineral, bound, 0.0)? })
    });
    Order {
        queue: queues.iter().take_while(|queue| queue.destination != destination).count(),
        stocks: (0..).zip(stocks).filter(taken).map(|(index, _)| index).collect(),
        earliest_s: hours_to_s(delivery.earliest_h),
        due_s: delivery.due_h.map(hours_to_s),
        limits: Bound::all(yard, &delivery.limits, yard.rules.z()),
        window_limits: Bound::all(yard, &delivery.window_limits, 0.0),
        penalties: penalties.collect(),
        late_per_h: delivery.late_per_h,
        short_per_t: delivery.short_per_t,
        cargo: Cargo::at_start(yard, index),
    }
}

fn longest_make_way_s(yard: &Yard, cuts: &[Place], machines: &[Machine]) -> i64 {
    let places = || cuts.iter().map(|cut| cut.x).chain(yard.reclaimers.iter().map(|machine| machine.at_m));
    let span = places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min);
    let rails = machines.iter().filter_map(|machine| machine.rail);
    let make_way = |rail: Rail| 60.0 * (span + f64::from(rail.place) * yard.rules.safety_m) / rail.slowest_m_per_min;
    rails.map(|rail| whole_seconds(make_way(rail)) + 1).max().unwrap_or(0)
}
