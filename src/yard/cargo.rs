//! A delivery's recipe: the piles that its cargo comes from, and the blend that other tonnes would give.

use super::check::{Part, Verdict};
use super::{Delivery, Yard};
use crate::figures::short_tonnes;

/// Some tonnes of one pile.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub pile: usize,
    pub tonnes: f64,
    pub grades: Vec<f64>,
}

/// The most tonnes first.
pub fn recipe(yard: &Yard, verdict: &Verdict, delivery: usize) -> Vec<Source> {
    let mut jobs: Vec<_> = verdict.deliveries[delivery].jobs.iter().map(|&job| &verdict.jobs[job]).collect();
    jobs.sort_by_key(|job| job.pile);
    let sources = jobs.chunk_by(|a, b| a.pile == b.pile).map(|own| {
        let parts = own.iter().map(|job| Part::dug(yard, job)).map(|part| (part.tonnes, part.grades));
        Source { pile: own[0].pile, tonnes: own.iter().map(|job| job.tonnes).sum(), grades: blend(yard, parts) }
    });
    let mut sources: Vec<_> = sources.collect();
    sources.sort_by(|a, b| b.tonnes.total_cmp(&a.tonnes));
    sources
}

/// "A4 90 kt, B2 55 kt".
pub fn in_words(yard: &Yard, recipe: &[Source]) -> String {
    let parts = recipe.iter().map(|each| format!("{} {}", yard.stockpiles[each.pile].name, short_tonnes(each.tonnes)));
    Vec::from_iter(parts).join(", ")
}

/// The grades of these tonnes and grades together: by dry tonnes where moisture is measured. With no ore they are NaN.
pub fn blend<'a>(yard: &Yard, parts: impl Iterator<Item = (f64, &'a [f64])>) -> Vec<f64> {
    let (moisture, mut sums) = (yard.moisture(), vec![(0.0, 0.0); yard.minerals.len()]);
    for (tonnes, grades) in parts.filter(|(tonnes, _)| *tonnes > 0.0) {
        let dry = tonnes * (1.0 - moisture.and_then(|at| grades.get(at)).unwrap_or(&0.0) / 100.0);
        for (mineral, ((sum, all), grade)) in sums.iter_mut().zip(grades).enumerate() {
            let weight = if moisture == Some(mineral) { tonnes } else { dry };
            (*sum, *all) = (*sum + weight * grade, *all + weight);
        }
    }
    sums.into_iter().map(|(sum, all)| sum / all).collect()
}

/// With what is on board. Up to its `planned` tonnes a pile gives the planned ore, and beyond them its mean grades.
pub fn tried_blend(yard: &Yard, delivery: &Delivery, planned: &[Source], tried: &[Source]) -> Vec<f64> {
    let parts = tried.iter().flat_map(|each| {
        let own = planned.iter().find(|own| own.pile == each.pile);
        let known = own.map(|own| (own.tonnes.min(each.tonnes), &own.grades[..]));
        known.into_iter().chain([(each.tonnes - known.map_or(0.0, |(tonnes, _)| tonnes), &each.grades[..])])
    });
    blend(yard, parts.chain(delivery.loaded.iter().map(|own| (own.tonnes, &own.grades[..]))))
}

/// By material, its stock in tonnes at even steps of time from the start to the plan's end. Ore counts once it is stacked.
pub fn stock_over_time(yard: &Yard, verdict: &Verdict) -> Vec<(String, Vec<(i64, f64)>)> {
    const STEPS: usize = 400;
    let (materials, step_s) = (yard.materials(), (verdict.score.makespan_s / STEPS as i64 + 1).max(1));
    let kinds = Vec::from_iter(yard.stockpiles.iter().map(|pile| materials.binary_search(&pile.material).unwrap_or(0)));
    let mut changes = vec![vec![0.0; STEPS + 1]; materials.len()];
    let mut add = |pile: usize, time_s: i64, tonnes: f64| {
        let step = (time_s.max(0) + step_s - 1) / step_s;
        changes[kinds[pile]].get_mut(step as usize).into_iter().for_each(|change| *change += tonnes);
    };
    for (index, pile) in yard.stockpiles.iter().enumerate() {
        pile.cuts.iter().for_each(|cut| add(index, crate::clock::hours_to_s(cut.available_h), cut.tonnes));
    }
    verdict.jobs.iter().for_each(|job| add(job.pile, job.end_s, -job.tonnes));
    let levels = |changes: Vec<f64>| {
        let level = |stock: &mut f64, (step, change): (i64, f64)| {
            *stock += change;
            Some((step * step_s, stock.max(0.0)))
        };
        (0..).zip(changes).scan(0.0, level).collect()
    };
    materials.into_iter().zip(changes.into_iter().map(levels)).collect()
}
