//! Why a train is late, or leaves with ore on it.

use crate::clock::hours_to_s;
use crate::figures::show_duration;
use crate::yard::check::Verdict;
use crate::yard::describe::summary::train_misses;
use crate::yard::site::Site;
use crate::yard::step::waits;
use crate::yard::{Plan, ValidYard};

#[derive(Clone, serde::Serialize)]
pub struct TrainExplanation {
    pub name: String,
    pub reasons: Vec<String>,
}

/// For each train that misses something. The plan holds.
pub fn trains(yard: &ValidYard, plan: &Plan, verdict: &Verdict) -> Vec<TrainExplanation> {
    let missing = Vec::from_iter(train_misses(verdict).into_iter().enumerate().filter(|(_, own)| !own.is_empty()));
    let Some(site) = (!missing.is_empty()).then(|| Site::new(yard.clone())) else { return Vec::new() };
    let (all, clock) = (waits(&site, plan).1, yard.clock());
    let explain = |(index, misses): (usize, Vec<_>)| {
        let (train, found) = (&yard.arrivals[index], &verdict.trains[index]);
        let mut reasons = Vec::from_iter(misses.iter().map(super::miss_words));
        let mut since_s = hours_to_s(train.earliest_h).max(0);
        for tip in found.tips.iter().map(|&tip| &verdict.tips[tip]).filter(|_| found.late_s > 0) {
            let (machine, pile) = (&yard.machine(tip.machine).name, &yard.stockpiles[tip.pile].name);
            let why = all.get(tip.tip).and_then(|own| own.iter().rfind(|(why, _)| !why.starts_with("its turn")));
            let why = why.filter(|(_, until_s)| *until_s + 900 > tip.start_s);
            let why = why.map_or_else(|| format!("{machine} to be free and get to {pile}"), |(why, _)| why.clone());
            reasons.extend(
                (tip.start_s > since_s + 60)
                    .then(|| format!("It waits {} for {why}.", show_duration(tip.start_s - since_s))),
            );
            reasons.push(format!(
                "{machine} stacks it on {pile} from {}, which takes {}.",
                clock.show(tip.start_s),
                show_duration(tip.end_s - tip.start_s)
            ));
            since_s = tip.end_s;
        }
        if found.short_t > 0.0 {
            reasons.push(match (&site.trains[index].piles[..], train.short_per_t) {
                ([], _) => format!("No pile can take it. That needs ground for {} with a build capacity, not on hold, and in reach of a machine that stacks.", train.material),
                (_, Some(_)) => "Leaving the ore has a price, and the plan has found nothing cheaper.".into(),
                _ => format!("The plan has no room for more {}: every pile for it is full, or has been dug and is not yet empty.", train.material),
            });
        }
        TrainExplanation { name: train.name.clone(), reasons }
    };
    missing.into_iter().map(explain).collect()
}
