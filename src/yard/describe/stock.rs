//! The stock of each material as a plan goes on, the room that is left for it, and what the plan leaves behind.

use crate::clock::hours_to_s;
use crate::figures::short_tonnes;
use crate::yard::check::Verdict;
use crate::yard::{NOTHING_T, Yard};
use std::sync::Arc;

const STEPS: usize = 400;

/// One material at even steps of time, from the start to the plan's end.
pub struct Stock {
    pub material: String,
    /// Ore counts once it is stacked.
    pub tonnes: Vec<(i64, f64)>,
    /// What its open builds and its empty ground could take. It is empty where no train brings it.
    pub room: Vec<(i64, f64)>,
    /// When it is nearly out while ships are still to load, or nearly full while trains are still to come.
    pub warnings: Vec<(i64, String)>,
}

/// `yard` is the one that was planned.
pub fn over_time(yard: &Yard, verdict: &Verdict) -> Vec<Stock> {
    let (materials, step_s) = (yard.materials(), (verdict.score.makespan_s / STEPS as i64 + 1).max(1));
    let kinds = Vec::from_iter(yard.stockpiles.iter().map(|pile| materials.binary_search(&pile.material).unwrap_or(0)));
    let mut changes = vec![vec![[0.0; 2]; STEPS + 1]; materials.len()];
    let mut add = |pile: usize, time_s: i64, [tonnes, room]: [f64; 2]| {
        let step = (time_s.max(0) + step_s - 1) / step_s;
        changes[kinds[pile]].get_mut(step as usize).into_iter().for_each(|own| *own = [own[0] + tonnes, own[1] + room]);
    };
    for (index, pile) in yard.stockpiles.iter().enumerate() {
        pile.cuts.iter().for_each(|cut| add(index, hours_to_s(cut.available_h), [cut.tonnes, 0.0]));
        let room = |capacity_t: f64| if pile.held { 0.0 } else { capacity_t - pile.tonnes() };
        pile.open_build().into_iter().for_each(|build| add(index, 0, [pile.tonnes(), room(build.capacity_t)]));
    }
    verdict.jobs.iter().for_each(|job| add(job.pile, job.end_s, [-job.tonnes, 0.0]));
    verdict.tips.iter().for_each(|tip| add(tip.pile, tip.end_s, [tip.tonnes, -tip.tonnes]));
    for build in &verdict.builds {
        let (life, ground) = (build.life(verdict), &yard.stockpiles[build.pile]);
        let capacity_t = ground.build.map_or(0.0, |own| own.capacity_t);
        let unused_t = if build.number == 0 && !ground.cuts.is_empty() { 0.0 } else { capacity_t - life.tonnes };
        life.dug_s.into_iter().for_each(|(from_s, _)| add(build.pile, from_s, [0.0, -unused_t]));
        life.emptied_s.into_iter().for_each(|time_s| add(build.pile, time_s, [0.0, capacity_t]));
    }
    let stock = |(material, changes): (String, Vec<[f64; 2]>)| {
        let levels = |part: usize| {
            let level = |so_far: &mut f64, (step, change): (i64, &[f64; 2])| {
                *so_far += change[part];
                Some((step * step_s, so_far.max(0.0)))
            };
            Vec::from_iter((0..).zip(&changes).scan(0.0, level))
        };
        let is_brought = yard.arrivals.iter().any(|train| train.material == material);
        let mut stock = Stock {
            material,
            tonnes: levels(0),
            room: if is_brought { levels(1) } else { Vec::new() },
            warnings: Vec::new(),
        };
        stock.warnings = if yard.has_trains() { stock.warnings(verdict) } else { Vec::new() };
        stock
    };
    materials.into_iter().zip(changes).map(stock).collect()
}

impl Stock {
    fn warnings(&self, verdict: &Verdict) -> Vec<(i64, String)> {
        let (yard, material) = (&verdict.yard, &self.material);
        // Each is its tonnes, when it comes, and when it begins if it is served in full.
        let ships =
            yard.deliveries.iter().enumerate().filter(|(_, ship)| ship.material == *material).map(|(index, ship)| {
                let start_s = verdict.start_s(index).filter(|_| verdict.deliveries[index].short_t == 0.0);
                (ship.tonnes - ship.loaded_t(), hours_to_s(ship.earliest_h), start_s)
            });
        let trains = yard.arrivals.iter().zip(&verdict.trains).filter(|(train, _)| train.material == *material).map(
            |(train, own)| {
                let start_s = own.tips.first().map(|&tip| verdict.tips[tip].start_s).filter(|_| own.short_t == 0.0);
                (train.tonnes, hours_to_s(train.earliest_h), start_s)
            },
        );
        // A dip that nobody waits through does no harm. One that leaves somebody unserved is told before a squeeze.
        let first_low = |levels: &[(i64, f64)], coming: Vec<(f64, i64, Option<i64>)>| {
            let dip = |(tonnes, comes_s, start_s): (f64, i64, Option<i64>)| {
                let first = levels.partition_point(|(time_s, _)| *time_s <= comes_s).saturating_sub(1);
                let mut waiting =
                    levels[first..].iter().take_while(|(time_s, _)| start_s.is_none_or(|own| *time_s <= own));
                let &(time_s, level) = waiting.find(|(_, level)| *level + NOTHING_T < tonnes)?;
                Some(((start_s.is_some(), time_s.max(comes_s)), level))
            };
            let ((_, time_s), level) = coming.into_iter().filter_map(dip).min_by_key(|(order, _)| *order)?;
            Some((time_s, short_tonnes(level), yard.clock().show(time_s)))
        };
        let ship = yard.words().delivery.to_lowercase();
        let low = first_low(&self.tonnes, ships.collect()).map(|(time_s, left, when)| {
            (time_s, format!("{material} runs low {when}: {left}, less than the next {ship} takes"))
        });
        let full = first_low(&self.room, trains.collect()).map(|(time_s, left, when)| {
            (
                time_s,
                format!("the ground for {material} is full {when}: room for {left}, less than the next train brings"),
            )
        });
        low.into_iter().chain(full).collect()
    }
}

/// The yard with the cuts that are left at the plan's end. A build that is still open is given as its cuts too.
pub fn left_by(verdict: &Verdict) -> Yard {
    let mut later = Yard::clone(&verdict.yard);
    for job in &verdict.jobs {
        let cut = &mut Arc::make_mut(&mut later.stockpiles[job.pile].cuts)[job.cut];
        cut.tonnes = ((cut.tonnes - job.tonnes) * 1e6).round() / 1e6;
    }
    for pile in &mut later.stockpiles {
        pile.stacked.clear();
        pile.sweep_up();
    }
    later
}
