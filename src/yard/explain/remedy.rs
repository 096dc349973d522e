//! What an operator could change for a delivery that misses, without touching its contract.

use super::Case;
use crate::clock::hours_to_s;
use crate::yard::summary::Kind;
use crate::yard::{Outage, Yard};
use std::sync::Arc;

/// Of each kind, only the likeliest few are worth a search.
const MOST: usize = 2;

/// The yard after a change, with the change in words.
pub type Remedy = (String, Yard);

/// By kind: holds, outages, other ore, berths and turns.
pub fn remedies(case: &Case, index: usize) -> [Vec<Remedy>; 5] {
    let is_late = case.misses[index].iter().any(|miss| miss.kind == Kind::Late);
    let lacks_ore = case.misses[index].iter().any(|miss| miss.kind != Kind::Late);
    let only_if = |applies: bool, remedies: fn(&Case, usize) -> Vec<Remedy>| {
        if applies { remedies(case, index) } else { Vec::new() }
    };
    [
        holds(case, index),
        only_if(is_late, outages),
        only_if(lacks_ore, other_ore),
        only_if(is_late, berths),
        turns(case, index),
    ]
}

fn changed(case: &Case, words: String, change: impl FnOnce(&mut Yard)) -> Remedy {
    let mut yard = Yard::clone(case.yard.as_written());
    change(&mut yard);
    (words, yard)
}

/// The largest first, and then all of them at once.
fn holds(case: &Case, index: usize) -> Vec<Remedy> {
    let (piles, delivery) = (&case.yard.stockpiles, &case.yard.deliveries[index]);
    let held_t = |pile: usize| -> f64 {
        piles[pile].cuts.iter().filter(|cut| cut.held || piles[pile].held).map(|cut| cut.tonnes).sum()
    };
    let is_its = |pile: &usize| delivery.materials().any(|own| *own == piles[*pile].material) && held_t(*pile) > 0.0;
    let mut held = Vec::from_iter((0..piles.len()).filter(is_its));
    held.sort_by(|a, b| held_t(*b).total_cmp(&held_t(*a)));
    let release = |chosen: &[usize]| {
        let names = Vec::from_iter(chosen.iter().map(|&pile| piles[pile].name.as_str())).join(", ");
        changed(case, format!("release the hold on {names}"), |yard| {
            for &pile in chosen {
                yard.stockpiles[pile].held = false;
                Arc::make_mut(&mut yard.stockpiles[pile].cuts).iter_mut().for_each(|cut| cut.held = false);
            }
        })
    };
    held.chunks(1).take(MOST + 1).chain((2..=8).contains(&held.len()).then_some(&held[..])).map(release).collect()
}

/// Those still to begin that take most of its time, each put off until it has gone.
fn outages(case: &Case, index: usize) -> Vec<Remedy> {
    let (yard, own) = (&case.yard, &case.yard.deliveries[index]);
    let end_h = (case.verdict.deliveries[index].end_s.unwrap_or(0) as f64 / 3600.0).ceil();
    let lost_h = |outage: &Outage| outage.to_h.min(end_h) - outage.from_h.max(own.earliest_h - 12.0);
    let all = yard
        .reclaimers
        .iter()
        .enumerate()
        .flat_map(|(machine, each)| (0..each.outages.len()).map(move |at| (machine, at)));
    let outage = |(machine, at): (usize, usize)| &yard.reclaimers[machine].outages[at];
    let can_move =
        |outage: &Outage| !outage.pause && outage.from_h > case.plan.locked_h.unwrap_or(0.0) && lost_h(outage) > 0.0;
    let mut found = Vec::from_iter(all.filter(|place| can_move(outage(*place))));
    found.sort_by(|a, b| lost_h(outage(*b)).total_cmp(&lost_h(outage(*a))));
    let put_off = |(machine, at): (usize, usize)| {
        let (old, name) = (outage((machine, at)), &yard.reclaimers[machine].name);
        let [from, to] = [old.from_h, end_h].map(|hours| yard.clock().show(hours_to_s(hours)));
        changed(case, format!("move {name}'s outage of {from} to {to}"), |yard| {
            yard.reclaimers[machine].outages[at] =
                Outage { from_h: end_h, to_h: end_h + old.to_h - old.from_h, pause: false }
        })
    };
    found.into_iter().take(MOST).map(put_off).collect()
}

fn other_ore(case: &Case, index: usize) -> Vec<Remedy> {
    let (yard, own) = (&case.yard, &case.yard.deliveries[index]);
    let is_other = |material: &String| {
        own.materials().all(|taken| taken != material) && yard.stockpiles.iter().any(|pile| pile.material == *material)
    };
    let take = |material: String| {
        changed(case, format!("let it take {material} too"), |yard| yard.deliveries[index].also_takes.push(material))
    };
    yard.materials().into_iter().filter(is_other).take(MOST + 1).map(take).collect()
}

/// Those with least to do in its time.
fn berths(case: &Case, index: usize) -> Vec<Remedy> {
    let (yard, own) = (&case.yard, &case.yard.deliveries[index]);
    let others =
        yard.destinations.iter().filter(|place| own.destination.as_ref().is_some_and(|name| *name != place.name));
    let mut others = Vec::from_iter(others.filter(|_| own.loaded.is_none()).map(|place| &place.name));
    let (from_s, to_s) = (hours_to_s(own.earliest_h), case.verdict.deliveries[index].end_s.unwrap_or(0));
    others.sort_by_cached_key(|name| {
        case.verdict.busy_s(from_s..to_s, |job| yard.deliveries[job.delivery].destination.as_ref() == Some(name))
    });
    let send = |name: &String| {
        changed(case, format!("load it at {name}"), |yard| {
            let mut moved = yard.deliveries.remove(index);
            moved.destination = Some(name.clone());
            let comes_later = |other: &crate::yard::Delivery| {
                other.destination == moved.destination && other.loaded.is_none() && other.earliest_h > moved.earliest_h
            };
            let turn = yard.deliveries.iter().position(comes_later).unwrap_or(yard.deliveries.len());
            yard.deliveries.insert(turn, moved);
        })
    };
    others.into_iter().take(MOST).map(send).collect()
}

fn turns(case: &Case, index: usize) -> Vec<Remedy> {
    let all = &case.yard.deliveries;
    let before = (0..index).rev().filter(|&other| all[other].destination == all[index].destination);
    let overtake = |other: usize| {
        changed(case, format!("load it before {}", all[other].name), |yard| {
            yard.deliveries[other..=index].rotate_right(1)
        })
    };
    before.take_while(|&other| all[other].loaded.is_none()).take(1).map(overtake).collect()
}
