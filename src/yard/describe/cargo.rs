//! A delivery's recipe: the piles that its cargo comes from, and the blend that other tonnes would give.

use crate::figures::short_tonnes;
use crate::yard::check::{Built, Part, Verdict};
use crate::yard::{Delivery, Yard};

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
        let parts = own.iter().map(|job| Part::dug(&verdict.yard, job)).map(|part| (part.tonnes, part.grades));
        Source { pile: own[0].pile, tonnes: own.iter().map(|job| job.tonnes).sum(), grades: yard.blend(parts) }
    });
    let mut sources: Vec<_> = sources.collect();
    sources.sort_by(|a, b| b.tonnes.total_cmp(&a.tonnes));
    sources
}

/// The deliveries that dig a build, each with its tonnes, in the order in which they begin.
pub fn ships_of(verdict: &Verdict, build: &Built) -> Vec<(usize, f64)> {
    let mut ships = Vec::<(usize, f64)>::new();
    for job in build.jobs.iter().map(|&job| &verdict.jobs[job]) {
        match ships.iter_mut().find(|(ship, _)| *ship == job.delivery) {
            Some((_, tonnes)) => *tonnes += job.tonnes,
            None => ships.push((job.delivery, job.tonnes)),
        }
    }
    ships
}

/// "A4 90 kt, B2 55 kt".
pub fn in_words(yard: &Yard, recipe: &[Source]) -> String {
    let parts = recipe.iter().map(|each| format!("{} {}", yard.stockpiles[each.pile].name, short_tonnes(each.tonnes)));
    Vec::from_iter(parts).join(", ")
}

/// With what is on board. Up to its `planned` tonnes a pile gives the planned ore, and beyond them its mean grades.
pub fn tried_blend(yard: &Yard, delivery: &Delivery, planned: &[Source], tried: &[Source]) -> Vec<f64> {
    let parts = tried.iter().flat_map(|each| {
        let own = planned.iter().find(|own| own.pile == each.pile);
        let known = own.map(|own| (own.tonnes.min(each.tonnes), &own.grades[..]));
        known.into_iter().chain([(each.tonnes - known.map_or(0.0, |(tonnes, _)| tonnes), &each.grades[..])])
    });
    yard.blend(parts.chain(delivery.loaded.iter().map(|own| (own.tonnes, &own.grades[..]))))
}
