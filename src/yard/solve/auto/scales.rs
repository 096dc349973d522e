//! A yard's natural sizes. Every weight is given in these, so that one set of defaults suits any ore and any fleet.

use crate::yard::site::{Bound, FIRST_MINERAL, WET};
use crate::yard::solve::Task;
use crate::yard::{Fill, NOTHING_T};
use std::collections::HashMap;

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
    /// The widest beam that fits in memory.
    pub widest: f64,
}

/// The ore that a delivery can draw on.
#[derive(Clone)]
pub struct Ore {
    /// The blend of one unit of weight of it.
    pub mean: Vec<f64>,
    /// By slot of a blend, the standard deviation between cuts.
    pub spread: Vec<f64>,
    /// Deliveries that take the same stocks have the same kind.
    pub kind: usize,
    /// The share of that kind's demand that comes after this delivery.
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
        Self {
            job_t,
            job_s: (3600.0 * job_t / rate).max(1.0),
            jobs: (demand.min(stock) / job_t + 0.5 * open as f64).max(1.0),
            worth: rates.iter().map(|own| own / rate).collect(),
            miss: (sum / count.max(1.0)).exp(),
            widest: (3e7 / (site.cuts.len() / 2 + site.orders.len() + 2000) as f64).max(1.0),
            ores,
        }
    }
}

impl Ore {
    /// How far beyond `bound` its mean lies, in standard deviations.
    pub fn beyond(&self, bound: &Bound) -> f64 {
        bound.excess(&self.mean) / self.spread[bound.slot]
    }

    fn of(task: &Task, stocks: &[u32], kind: usize) -> Self {
        let (site, ore) = (&task.site, &task.start.ore);
        let cuts = || {
            stocks
                .iter()
                .flat_map(|&stock| site.stocks[stock as usize].cuts.clone())
                .filter(|&cut| site.cut(cut).diggable)
        };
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
                .max(1e-4 * grade.abs())
                .max(1e-9)
        };
        Self { spread: (0..mean.len()).map(spread).collect(), mean, kind, later: 0.0 }
    }
}

fn ores(task: &Task, needs: &[f64]) -> Vec<Ore> {
    let (mut kinds, mut demands) = (HashMap::new(), vec![0.0; needs.len()]);
    let of_kind = task.site.orders.iter().map(|order| {
        let next = kinds.len();
        kinds.entry(&order.stocks).or_insert_with(|| Ore::of(task, &order.stocks, next)).clone()
    });
    let mut ores: Vec<_> = of_kind.collect();
    for (ore, need) in ores.iter_mut().zip(needs).rev() {
        ore.later = demands[ore.kind];
        demands[ore.kind] += need;
    }
    ores.iter_mut().for_each(|ore| ore.later /= demands[ore.kind].max(NOTHING_T));
    ores
}
