//! Lower bounds on the money and the cost of any plan that fills every delivery. They ignore limits, so the best plan lies above them.

mod money;

use super::site::{Machine, NO_CUT, Order, Site};
use super::step::{Ore, State};
use super::{Cost, NOTHING_T, Score};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LowerBound {
    pub money: f64,
    pub makespan_s: i64,
    pub utility: f64,
    cost: Cost,
}

impl LowerBound {
    pub fn of(site: &Site) -> Self {
        let start = State::new(site);
        let ore = &*start.ore;
        let open: Vec<_> = site.orders.iter().filter(|order| least_need(order) >= NOTHING_T).collect();
        let mut kinds: Vec<_> = open.iter().map(|order| &order.stocks).collect();
        kinds.sort();
        kinds.dedup();
        let of_kind = |stocks: &Vec<u32>| {
            by_fleet(site, ore, &Vec::from_iter(open.iter().copied().filter(|order| order.stocks == *stocks)))
        };
        let ends = earliest_ends(site, &start);
        let makespan_s = kinds
            .into_iter()
            .map(of_kind)
            .chain([by_fleet(site, ore, &open), ends.iter().copied().flatten().max().unwrap_or(0)])
            .max()
            .unwrap_or(0);
        let late = site.orders.iter().zip(ends).map(|(order, end)| {
            let money = order.timeliness(order.tonnes_allowed[1], end.unwrap_or(order.earliest_s), true).money;
            // One that may do without a job need pay nothing, and could still earn despatch.
            if end.is_some() || order.need_allowed()[1] >= NOTHING_T && money < 0.0 { money } else { 0.0 }
        });
        // These two go by the piles as they stand, which says nothing where trains refill them.
        let (digging, utility) = if site.is_refilled {
            (0.0, 0.0)
        } else {
            (money::least_for_digging(site, ore, &open), least_utility(site, ore, &open))
        };
        Self { money: late.sum::<f64>() + digging, makespan_s, utility, cost: site.rules.cost }
    }

    /// The share by which a plan's cost lies above the bound.
    pub fn gap(&self, score: &Score) -> f64 {
        let (cost, least) = if self.cost == Cost::Utility {
            (score.utility, self.utility)
        } else {
            (score.makespan_s as f64, self.makespan_s as f64)
        };
        if least > 0.0 { cost / least - 1.0 } else { 0.0 }
    }
}

/// Whatever tonnes a line-up gives it.
fn least_need(order: &Order) -> f64 {
    order.need_allowed()[0]
}

fn reaches(machine: &Machine, order: &Order) -> bool {
    order.stocks.iter().any(|&stock| machine.reaches[stock as usize])
}

/// Each job's time is rounded, by up to half a second. This many jobs can share in that.
fn most_jobs(site: &Site, ore: &Ore, tonnes: f64, orders: usize) -> f64 {
    let smallest = ore.smallest_t;
    let small_jobs = site.rules.max_job_t.map_or(0.0, |most| tonnes / most);
    // A build begins with a train's first job, or with a later one that follows a full build.
    let builds = site.piles.iter().filter_map(|pile| Some((pile.cuts.len() as f64, pile.build?.capacity_t)));
    let (most_cuts, least_t) = builds.fold((0.0, f64::MAX), |(cuts, least), own| (own.0.max(cuts), own.1.min(least)));
    let new_cuts = most_cuts * site.trains.iter().map(|train| 2.0 + train.tonnes / least_t).sum::<f64>();
    let cuts = if site.is_refilled {
        site.cuts.len() as f64 + new_cuts
    } else {
        (tonnes / smallest).min(site.cuts.len() as f64)
    };
    cuts + small_jobs + (2 * orders + site.orders.len()) as f64
}

/// From any delivery's arrival on, the machines that reach the ore must dig all that arrives from then.
fn by_fleet(site: &Site, ore: &Ore, orders: &[&Order]) -> i64 {
    let fleet: Vec<_> =
        site.machines.iter().filter(|machine| orders.iter().any(|order| reaches(machine, order))).collect();
    let (largest, fastest) = (ore.largest_t, fleet.iter().map(|m| m.spec.rate_tph).fold(0.0, f64::max));
    let shortest_m = site.yard.stockpiles.iter().map(|pile| pile.cut_length_m).fold(f64::MAX, f64::min) - 1e-6;
    let moves: Vec<_> =
        fleet.iter().map(|machine| if site.is_refilled { 0.0 } else { least_move_s(machine, shortest_m) }).collect();
    // Every cut but a machine's first costs a move, and none holds more than the largest.
    let capacity = |from: i64, to: i64| -> f64 {
        let each = |(machine, move_s): (&&Machine, &f64)| {
            (machine.calendar.working_s(from, to) as f64 + move_s) / (3600.0 / machine.spec.rate_tph + move_s / largest)
        };
        fleet.iter().zip(&moves).map(each).sum()
    };
    let mut by_arrival: Vec<_> =
        orders.iter().map(|order| (order.earliest_s.max(0), least_need(order) - 2.0 * NOTHING_T)).collect();
    by_arrival.sort_by_key(|(arrival, _)| std::cmp::Reverse(*arrival));
    let (rounding_t, mut tonnes, mut bound) =
        (most_jobs(site, ore, by_arrival.iter().map(|each| each.1).sum(), orders.len()) * fastest / 7200.0, 0.0, 0);
    for (arrival, need) in by_arrival.into_iter().filter(|_| !fleet.is_empty()) {
        tonnes += need;
        let (mut low, mut high) = (arrival.max(bound), 1 << 50);
        while low < high && capacity(arrival, low) < tonnes - rounding_t {
            let middle = low + (high - low) / 2;
            (low, high) =
                if capacity(arrival, middle) < tonnes - rounding_t { (middle + 1, high) } else { (low + 1, middle) };
        }
        bound = low;
    }
    bound
}

fn least_move_s(machine: &Machine, shortest_m: f64) -> f64 {
    let spec = &machine.spec;
    let to_another_row = if spec.rows.iter().any(|row| *row != spec.rows[0]) { spec.row_change_min } else { f64::MAX };
    // With both pauses and outages, a move may hide in the two.
    let can_hide = spec.outages.iter().any(|outage| outage.pause) && spec.outages.iter().any(|outage| !outage.pause);
    if can_hide {
        0.0
    } else {
        (60.0 * (shortest_m / spec.travel_m_per_min).min(spec.bench_change_min).min(to_another_row)).floor()
    }
}

/// By delivery, the soonest that it can be full. A destination loads one after another, no faster than it takes ore.
/// Where the turns can be chosen, each could be first, and at its fastest berth.
fn earliest_ends(site: &Site, start: &State) -> Vec<Option<i64>> {
    let (mut ends, has_fixed_turns) = (vec![None; site.orders.len()], !site.has_turns_to_choose());
    for (berth, queue) in site.berths.iter().zip(&start.lineup.queues) {
        let mut ready = 0;
        for &delivery in queue.iter().filter(|&&delivery| least_need(&site.orders[delivery as usize]) >= NOTHING_T) {
            let order = &site.orders[delivery as usize];
            let rates =
                site.machines.iter().filter(|machine| reaches(machine, order)).map(|machine| machine.spec.rate_tph);
            let max_tph = order.berths.iter().map(|&berth| site.berths[berth].max_tph).fold(0.0, f64::max);
            let work = 3600.0 * (least_need(order) - 2.0 * NOTHING_T) / rates.sum::<f64>().min(max_tph).max(0.001);
            let work = (work - most_jobs(site, &start.ore, order.need_allowed()[1], 1) / 2.0).max(0.0) as i64;
            let end = order.earliest_s.max(ready).saturating_add(work);
            ends[delivery as usize] = Some(end);
            if berth.destination.is_some() && has_fixed_turns {
                ready = berth.leaves(order.is_tidal, end).saturating_add(berth.changeover_s);
            }
        }
    }
    ends
}

/// Digging a whole cut adds the same to utility whatever it holds, so the fewest cuts that hold the tonnes bound it.
fn least_utility(site: &Site, ore: &Ore, orders: &[&Order]) -> f64 {
    let is_wanted: Vec<_> =
        (0..site.stocks.len() as u32).map(|stock| orders.iter().any(|order| order.stocks.contains(&stock))).collect();
    // A cut can be dug only after those above it, so a column is split into stretches that get ever poorer.
    let mut stretches: Vec<(f64, f64)> = Vec::new();
    for (top, _) in (0..).zip(&site.cuts).filter(|(_, cut)| cut.above == NO_CUT && is_wanted[cut.stock as usize]) {
        let first = stretches.len();
        for cut in std::iter::successors(Some(top), |&cut| Some(site.cut(cut).below).filter(|&below| below != NO_CUT))
            .take_while(|&cut| site.cut(cut).diggable)
        {
            let mut own = (ore.tonnes(cut), 1.0);
            while let Some(above) = stretches[first..].last().filter(|above| above.0 / above.1 < own.0 / own.1) {
                own = (own.0 + above.0, own.1 + above.1);
                stretches.pop();
            }
            stretches.push(own);
        }
    }
    stretches.sort_by(|a, b| (b.0 / b.1).total_cmp(&(a.0 / a.1)));
    let tonnes: f64 = orders.iter().map(|order| least_need(order) - NOTHING_T).sum();
    let dig = |(left, count): (f64, f64), (held, cuts): &(f64, f64)| {
        ((left - held).max(0.0), count + cuts * (left / held).min(1.0))
    };
    let (cuts, fastest) = (
        stretches.iter().fold((tonnes, 0.0), dig).1,
        site.machines.iter().map(|m| m.spec.rate_tph).fold(0.001, f64::max),
    );
    let smallest = ore.smallest_t;
    ((cuts - 1e-3) * 3600.0 / fastest - most_jobs(site, ore, tonnes, orders.len()) / (2.0 * smallest)).max(0.0)
}
