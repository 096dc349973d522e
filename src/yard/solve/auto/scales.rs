//! A yard's natural sizes. Every weight is given in these, so that one set of defaults suits any ore and any fleet.

use crate::yard::site::{DRY, FIRST_MINERAL, GradeLimit, Order, Site, WET};
use crate::yard::solve::Task;
use crate::yard::{Fill, NOTHING_T};
use std::collections::HashMap;

/// The numbers that a beam's states may hold between them. It trades width for memory.
const NUMBERS_IN_A_BEAM: f64 = 3e7;
const NUMBERS_IN_ANY_STATE: usize = 2000;
/// The least spread of a grade, as a share of it, so that even ore does not make a limit weigh without bound.
const LEAST_SPREAD: f64 = 1e-4;
/// Cuts looked at to find a median. More is slower to start, and no better a guide.
const SAMPLED_CUTS: usize = 2000;
/// How much of each price one job can change. They set only the scale of money against time and grades.
const OF_PENALTIES: f64 = 0.3;
const OF_SHORTFALL: f64 = 0.01;
const OF_A_PILE_CHANGE: f64 = 0.2;
const OF_AN_OPEN_PILE: f64 = 0.02;

pub struct Scales {
    /// Of a typical job.
    pub job_t: f64,
    pub job_s: f64,
    /// About how many a plan has.
    pub jobs: f64,
    /// By machine, its rate over the fleet's mean: what a second of its time is worth.
    pub worth: Vec<f64>,
    /// By delivery.
    pub ores: Vec<Ore>,
    /// The score of a typical miss of one standard deviation.
    pub miss: f64,
    /// About how much money hangs on one job: its running cost, its delay, its effect on penalties and its handling.
    pub money: f64,
    /// By delivery, whether it has a limit that even the best of all the ore would miss.
    pub is_hopeless: Vec<bool>,
    /// The widest beam that fits in memory.
    pub widest: f64,
}

/// The ore that a delivery could use.
#[derive(Clone)]
pub struct Ore {
    /// The blend of one unit of weight of it.
    pub mean: Vec<f64>,
    /// By slot of a blend, the standard deviation between cuts.
    pub spread: Vec<f64>,
    /// Deliveries that take the same stocks have the same kind.
    pub kind: usize,
    /// The share of that kind's demand that is this delivery's, and the share that comes after it.
    pub share: f64,
    pub later: f64,
}

impl Scales {
    pub fn new(task: &Task) -> Self {
        let site = &task.site;
        let diggable =
            || (0..).zip(&site.cuts).filter(|(_, place)| place.diggable).map(|(cut, _)| task.start.ore.tonnes(cut));
        let needs: Vec<_> = (0..site.orders.len() as u32)
            .map(|each| if task.start.is_closed(each) { 0.0 } else { task.start.cargo(each).need })
            .collect();
        let (stock, demand, open) =
            (diggable().sum::<f64>(), needs.iter().sum::<f64>(), needs.iter().filter(|need| **need > 0.0).count());
        let mut job_t = (stock / diggable().count().max(1) as f64).min(site.rules.max_job_t.unwrap_or(f64::MAX));
        if site.rules.fill == Fill::Exact {
            job_t = job_t.min(demand / open.max(1) as f64);
        }
        let job_t = job_t.max(NOTHING_T);
        let ceiling = site.berths.iter().map(|queue| queue.max_tph).fold(0.001, f64::max);
        let rates: Vec<_> = site.machines.iter().map(|machine| machine.spec.rate_tph.min(ceiling)).collect();
        let rate = rates.iter().sum::<f64>().max(0.001) / rates.len().max(1) as f64;
        let ores = ores(task, &needs);
        let misses = site.orders.iter().zip(&ores).flat_map(|(order, ore)| {
            order.limits.iter().chain(&order.window_limits).map(|bound| (bound.scale * ore.spread[bound.slot]).ln())
        });
        let (sum, count) = misses.fold((0.0, 0.0_f64), |(sum, count), each| (sum + each, count + 1.0));
        let job_s = (3600.0 * job_t / rate).max(1.0);
        Self {
            job_t,
            job_s,
            money: money_of_a_job(site, &ores, job_t, job_s),
            is_hopeless: hopeless(task, &ores, &needs),
            jobs: (demand.min(stock) / job_t + 0.5 * open as f64).max(1.0),
            worth: rates.iter().map(|own| own / rate).collect(),
            miss: (sum / count.max(1.0)).exp(),
            widest: (NUMBERS_IN_A_BEAM / (site.cuts.len() / 2 + site.orders.len() + NUMBERS_IN_ANY_STATE) as f64)
                .max(1.0),
            ores,
        }
    }
}

impl Ore {
    /// How far beyond `bound` its mean lies, in standard deviations.
    pub fn beyond(&self, bound: &GradeLimit) -> f64 {
        bound.excess(&self.mean) / self.spread[bound.slot]
    }

    fn of(task: &Task, cuts: &[u32], kind: usize) -> Self {
        let (site, ore) = (&task.site, &task.start.ore);
        let cuts = || cuts.iter().copied();
        let total = cuts().map(|cut| site.weight(ore.tonnes(cut))).sum::<f64>().max(NOTHING_T);
        let average = |value: &dyn Fn(&[f64]) -> f64| {
            cuts().map(|cut| site.weight(ore.tonnes(cut)) * value(ore.content(cut))).sum::<f64>() / total
        };
        let mean: Vec<_> =
            (0..FIRST_MINERAL + site.yard.minerals.len()).map(|slot| average(&|content| content[slot])).collect();
        let spread = |slot: usize| {
            let weight = if site.yard.moisture().is_some_and(|index| FIRST_MINERAL + index == slot) { WET } else { 0 };
            let grade = mean[slot] / mean[weight].max(1e-9);
            average(&|content| (content[slot] - grade * content[weight]).powi(2))
                .sqrt()
                .max(LEAST_SPREAD * grade.abs())
                .max(1e-9)
        };
        Self { spread: (0..mean.len()).map(spread).collect(), mean, kind, share: 0.0, later: 0.0 }
    }
}

/// The cuts that `orders` take, less any waste: ore so far beyond a limit, and from the rest, that it would set the
/// scale for all. None is left out if the orders need it for their tonnes.
fn usable(task: &Task, orders: &[&Order], need: f64) -> Vec<u32> {
    /// In median deviations. Normal grades reach about five.
    const FAR: f64 = 9.0;
    let (ore, all) = (&task.start.ore, Vec::from_iter(task.site.cuts_for(orders[0])));
    let mut bounds: Vec<_> = orders
        .iter()
        .flat_map(|order| order.limits.iter().chain(&order.window_limits).chain(&order.penalties))
        .collect();
    // The loosest on each side of each mineral.
    bounds.sort_by(|a, b| {
        (a.slot, a.side > 0.0).cmp(&(b.slot, b.side > 0.0)).then((b.side * b.limit).total_cmp(&(a.side * a.limit)))
    });
    bounds.dedup_by_key(|bound| (bound.slot, bound.side > 0.0));
    let median = |mut values: Vec<f64>| {
        values.sort_unstable_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    };
    let mut kept = all.clone();
    for bound in bounds {
        let beyond = |cut: &u32| bound.excess(ore.content(*cut)) / ore.content(*cut)[bound.weight].max(1e-9);
        let sample = || all.iter().step_by(1 + all.len() / SAMPLED_CUTS).map(beyond);
        let middle = median(sample().collect());
        let deviation = median(sample().map(|each| (each - middle).abs()).collect());
        kept.retain(|cut| deviation == 0.0 || beyond(cut) <= middle.max(0.0) + FAR * deviation);
    }
    if kept.iter().map(|&cut| ore.tonnes(cut)).sum::<f64>() >= need { kept } else { all }
}

fn hopeless(task: &Task, ores: &[Ore], needs: &[f64]) -> Vec<bool> {
    let (site, ore) = (&task.site, &task.start.ore);
    let mut best_first = HashMap::new();
    let is_hopeless = |(delivery, order): (usize, &Order)| {
        let out_of_reach = |bound: &GradeLimit| {
            let cuts: &Vec<u32> = best_first.entry((order.kind, bound.slot, bound.side > 0.0)).or_insert_with(|| {
                let grade = |cut: &u32| bound.side * ore.content(*cut)[bound.slot] / ore.content(*cut)[bound.weight];
                let mut cuts = Vec::from_iter(site.cuts_for(order));
                cuts.retain(|&cut| !task.start.face.is_gone(cut));
                cuts.sort_by(|a, b| grade(a).total_cmp(&grade(b)));
                cuts
            });
            let (mut need, mut excess) = (needs[delivery], bound.excess(&task.start.cargo(delivery as u32).blend));
            for &cut in cuts {
                let tonnes = task.start.tonnes_left(cut).min(need);
                (need, excess) = (need - tonnes, excess + site.weight(tonnes) * bound.excess(ore.content(cut)));
                if need < NOTHING_T {
                    break;
                }
            }
            excess * bound.scale > 1e-9 * needs[delivery]
        };
        let is_in_doubt = |bound: &&GradeLimit| ores[delivery].beyond(bound) > 0.0 || order.loaded[DRY] > 0.0;
        needs[delivery] > 0.0 && order.limits.iter().chain(&order.window_limits).filter(is_in_doubt).any(out_of_reach)
    };
    site.orders.iter().enumerate().map(is_hopeless).collect()
}

fn money_of_a_job(site: &Site, ores: &[Ore], job_t: f64, job_s: f64) -> f64 {
    let mean = |sum: f64, count: usize| sum / count.max(1) as f64;
    let running = mean(site.machines.iter().map(|machine| machine.cost_per_s).sum(), site.machines.len());
    let ore = mean(site.piles.iter().map(|pile| pile.cost_per_t).sum(), site.piles.len());
    let of_order = |(order, ore): (&Order, &Ore)| {
        let penalties: f64 = order.penalties.iter().map(|penalty| penalty.scale * ore.spread[penalty.slot]).sum();
        order.late_per_h.unwrap_or(0.0).max(order.despatch_per_h) / 3600.0 * job_s
            + (OF_PENALTIES * (penalties + order.deviation_per_t) + OF_SHORTFALL * order.short_per_t.unwrap_or(0.0))
                * job_t
    };
    let handling = site.rules.run_cost
        + OF_A_PILE_CHANGE * site.rules.pile_change_cost
        + OF_AN_OPEN_PILE * site.rules.open_pile_cost;
    let orders = mean(site.orders.iter().zip(ores).map(of_order).sum(), site.orders.len());
    (running * job_s + ore * job_t + orders + handling).max(1e-3)
}

fn ores(task: &Task, needs: &[f64]) -> Vec<Ore> {
    let (orders, mut demands) = (&task.site.orders, vec![0.0; needs.len()]);
    let mut kinds = vec![(Vec::new(), 0.0); orders.iter().map(|order| order.kind + 1).max().unwrap_or(0)];
    for (order, need) in orders.iter().zip(needs) {
        kinds[order.kind].0.push(order);
        kinds[order.kind].1 += need;
    }
    let of_kind =
        |(kind, (orders, need)): (usize, &(Vec<&Order>, f64))| Ore::of(task, &usable(task, orders, *need), kind);
    let kinds: Vec<_> = kinds.iter().enumerate().map(of_kind).collect();
    let mut ores: Vec<_> = orders.iter().map(|order| kinds[order.kind].clone()).collect();
    for (ore, need) in ores.iter_mut().zip(needs).rev() {
        (ore.share, ore.later) = (*need, demands[ore.kind]);
        demands[ore.kind] += need;
    }
    for ore in &mut ores {
        let demand = demands[ore.kind].max(NOTHING_T);
        (ore.share, ore.later) = (ore.share / demand, ore.later / demand);
    }
    ores
}
