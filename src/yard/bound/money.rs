//! The least that filling every delivery can cost, lateness aside.

use super::{least_need, most_jobs, reaches};
use crate::yard::NOTHING_T;
use crate::yard::site::{Handling, Order, Pile, Site, WET};
use crate::yard::step::Ore;
use std::collections::{BTreeMap, HashMap};

/// What one pile has to offer.
struct Supply {
    tonnes: f64,
    /// No run can be longer.
    largest_bench_t: f64,
    cost_per_t: f64,
}

pub fn least_for_digging(site: &Site, ore: &Ore, orders: &[&Order]) -> f64 {
    let mut kinds: BTreeMap<usize, Vec<&Order>> = BTreeMap::new();
    orders.iter().for_each(|order| kinds.entry(order.kind).or_default().push(order));
    let (mut money, mut runs, mut piles) = (0.0, 0, Vec::new());
    for orders in kinds.values() {
        let supplies = site.piles_for(orders[0]).iter().map(|&pile| supply(site, ore, &site.piles[pile as usize]));
        let (mut supplies, tonnes): (Vec<_>, f64) =
            (supplies.collect(), orders.iter().map(|order| least_need(order) - NOTHING_T).sum());
        let longest_t = supplies.iter().map(|pile| pile.largest_bench_t).fold(NOTHING_T, f64::max);
        runs += orders
            .iter()
            .map(|order| ((least_need(order) - NOTHING_T) / longest_t).ceil().min(1e5) as i32)
            .sum::<i32>();
        supplies.sort_by(|a, b| a.cost_per_t.total_cmp(&b.cost_per_t));
        money += taken(&supplies, tonnes).map(|(pile, tonnes)| pile.cost_per_t * tonnes).sum::<f64>();
        supplies.sort_by(|a, b| b.tonnes.total_cmp(&a.tonnes));
        piles.push((&orders[0].stocks, taken(&supplies, tonnes).count()));
        money += machine_time(site, ore, orders, tonnes) + penalties(site, ore, orders);
    }
    // Kinds that share no stock share no pile. Each machine's first pile is no change.
    piles.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let mut is_counted = vec![false; site.stocks.len()];
    piles.retain(|(stocks, _)| stocks.iter().all(|&stock| !std::mem::replace(&mut is_counted[stock as usize], true)));
    let pile_changes = piles.iter().map(|(_, count)| count).sum::<usize>().saturating_sub(site.machines.len()) as i32;
    money + Handling { runs, pile_changes, open_piles: 0 }.cost(&site.rules)
}

fn supply(site: &Site, ore: &Ore, pile: &Pile) -> Supply {
    let (mut benches, mut tonnes) = (HashMap::<u32, f64>::new(), 0.0);
    for cut in pile.cuts.clone().filter(|&cut| site.cut(cut).diggable) {
        *benches.entry(site.cut(cut).bench).or_default() += ore.tonnes(cut);
        tonnes += ore.tonnes(cut);
    }
    Supply { tonnes, largest_bench_t: benches.into_values().fold(0.0, f64::max), cost_per_t: pile.cost_per_t }
}

/// The first piles that hold `tonnes`, each with its share.
fn taken(supplies: &[Supply], mut tonnes: f64) -> impl Iterator<Item = (&Supply, f64)> {
    supplies.iter().map_while(move |pile| {
        let share = (tonnes > 0.0).then(|| tonnes.min(pile.tonnes))?;
        tonnes -= share;
        Some((pile, share))
    })
}

/// With the cheapest machine digging it all.
fn machine_time(site: &Site, ore: &Ore, orders: &[&Order], tonnes: f64) -> f64 {
    let rounding_s = most_jobs(site, ore, tonnes, orders.len()) / 2.0;
    let fleet = || site.machines.iter().filter(|machine| reaches(machine, orders[0]));
    let per_t = fleet().map(|machine| machine.cost_per_s * 3600.0 / machine.spec.rate_tph).reduce(f64::min);
    let dearest = fleet().map(|machine| machine.cost_per_s).fold(0.0, f64::max);
    (per_t.unwrap_or(0.0) * tonnes - dearest * rounding_s).max(0.0)
}

/// What is due even on the best cut that there is. A part cargo might be better still, so it counts for nothing.
fn penalties(site: &Site, ore: &Ore, orders: &[&Order]) -> f64 {
    let cuts = || orders[0].stocks.iter().flat_map(|&stock| site.stocks[stock as usize].cuts.clone());
    let mut ranges = HashMap::new();
    let mut money = 0.0;
    for order in orders.iter().filter(|order| order.loaded[WET] == 0.0) {
        for penalty in &order.penalties {
            let (low, high) = *ranges.entry(penalty.slot).or_insert_with(|| {
                let grades = cuts().map(|cut| ore.content(cut)[penalty.slot] / ore.content(cut)[penalty.weight]);
                grades.fold((f64::MAX, f64::MIN), |(low, high), grade| (low.min(grade), high.max(grade)))
            });
            let beyond = if penalty.side > 0.0 { low - penalty.limit } else { penalty.limit - high };
            money += if low <= high { penalty.scale * beyond.max(0.0) * (least_need(order) - NOTHING_T) } else { 0.0 };
        }
    }
    money
}
