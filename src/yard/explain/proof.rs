//! Proofs that no plan meets a delivery, whatever becomes of the others.

use super::Case;
use super::relaxation::Relaxation;
use super::trial::{Trials, only, unpriced};
use crate::figures::{apart, grouped};
use crate::yard::bound::LowerBound;
use crate::yard::describe::summary::{breaks, with_unit};
use crate::yard::site::{FIRST_MINERAL, GradeLimit, Site};
use crate::yard::solve::{Task, has_no_clean_plan};
use crate::yard::{Delivery, NOTHING_T, ValidYard, Yard};

/// Each proof in words; none if nothing is proved.
pub fn proofs(yard: &ValidYard, index: usize, trials: &Trials) -> Vec<String> {
    let Some(site) = only(yard, index).map(Site::new) else { return Vec::new() };
    let (order, relaxation) = (&site.orders[0], Relaxation::new(&site, !shares_ore(yard, index)));
    if order.need_allowed()[1] < NOTHING_T {
        return vec!["It is full already, so no job can change its grades.".into()];
    }
    let mut proofs = Vec::new();
    if relaxation.tonnes() <= order.need_allowed()[0] - 2.0 * NOTHING_T {
        let (stock, need) = (grouped(relaxation.tonnes(), 0), grouped(order.need_allowed()[0], 0));
        let (material, when) = (&yard.deliveries[index].material, order.due_s.map_or("", |_| " by its due time"));
        let trains = if site.is_refilled_for(order) { ", counting every train" } else { "" };
        let from = if order.own_piles.is_some() { " from its own piles" } else { "" };
        return vec![format!("It needs {need} t, and only {stock} t of {material} can be dug{from}{when}{trains}.")];
    }
    let (soonest, clock) = (LowerBound::of(&site).makespan_s, yard.clock());
    if let Some(due) = order.latest_due_s().filter(|due| soonest > *due) {
        let (soonest, due) = (clock.show(soonest), clock.show(due));
        proofs.push(format!("With every machine to itself it could not end before {soonest}, and it is due {due}."));
    }
    let is_beyond = |bound: &GradeLimit, best: f64| bound.side * (best - bound.limit) > relaxation.allowance(bound);
    let going_on = || order.limits.iter().enumerate().take_while(|_| !trials.round.interrupted());
    let singly = going_on().filter_map(|(_, bound)| {
        let best = relaxation.best(bound, &[])??;
        is_beyond(bound, best).then(|| format!("No blend of the ore in reach has {}.", reach(yard, bound, best)))
    });
    let singly: Vec<_> = singly.collect();
    let jointly = going_on().filter(|_| singly.is_empty() && order.limits.len() > 1).find_map(|(at, bound)| {
        let best = relaxation.best(bound, &[&order.limits[..at], &order.limits[at + 1..]].concat())??;
        is_beyond(bound, best)
            .then(|| format!("No blend that keeps its other limits has {}.", reach(yard, bound, best)))
    });
    proofs.extend(singly.into_iter().chain(jointly));
    if proofs.is_empty() && order.limits.len() > 2 && relaxation.best(&order.limits[0], &order.limits) == Some(None) {
        proofs.push("No blend of the ore in reach keeps all of its limits at once.".into());
    }
    proofs
}

/// Tries every plan of a small yard in which the others ask for nothing, and may take whatever is in its way.
pub fn exhaustive(yard: &ValidYard, index: usize, trials: &Trials) -> Option<String> {
    let optional = |(other, delivery): (usize, &Delivery)| match unpriced(delivery) {
        own if other == index => own,
        own => {
            let (limits, window_limits) = Default::default();
            Delivery {
                limits,
                window_limits,
                due_h: None,
                laytime: None,
                despatch_per_h: 0.0,
                short_per_t: Some(0.0),
                ..own
            }
        }
    };
    let open = if yard.has_trains() {
        return None;
    } else if shares_ore(yard, index) || yard.deliveries[index].has_due_time() {
        let deliveries = yard.deliveries.iter().enumerate().map(optional).collect();
        ValidYard::new(Yard { deliveries, ..Yard::clone(yard) }).ok()?
    } else {
        only(yard, index)?
    };
    has_no_clean_plan(&Task::new(open), 2_000_000, || trials.round.interrupted())
        .then(|| "Every order of digging was tried, and none meets it.".into())
}

/// For each limit on a mean that the plan misses, the best that any plan could do while it keeps the others.
pub fn best_grades(case: &Case, index: usize, trials: &Trials) -> Vec<String> {
    let Some(site) = only(&case.yard, index).map(Site::new) else { return Vec::new() };
    let found = &case.verdict.deliveries[index];
    let (limits, relaxation) = (&site.orders[0].limits, Relaxation::new(&site, !shares_ore(&case.yard, index)));
    let is_missed = |(_, bound): &(usize, &GradeLimit)| {
        let mineral = bound.slot - FIRST_MINERAL;
        found
            .means
            .get(mineral)
            .is_some_and(|mean| breaks(mean + bound.side * found.margins[mineral], bound.limit, bound.side))
    };
    let missed = limits.iter().enumerate().filter(is_missed).take_while(|_| !trials.round.interrupted());
    let best = missed.filter_map(|(at, bound)| {
        let best = relaxation.best(bound, &[&limits[..at], &limits[at + 1..]].concat())??;
        Some(format!("With first pick of the ore, no plan could give it {}.", reach(&case.yard, bound, best)))
    });
    best.collect()
}

/// "Fe above 61.84 % (it needs at least 62.00)".
fn reach(yard: &Yard, bound: &GradeLimit, best: f64) -> String {
    let (mineral, (best, limit)) = (bound.slot - FIRST_MINERAL, apart(best, bound.limit));
    let (beyond, side) = if bound.side < 0.0 { ("above", "least") } else { ("below", "most") };
    format!("{} {beyond} {} (it needs at {side} {limit})", yard.minerals[mineral], with_unit(best, yard.unit(mineral)))
}

fn shares_ore(yard: &Yard, index: usize) -> bool {
    let others = yard.deliveries.iter().enumerate().filter(|(other, _)| *other != index);
    others
        .flat_map(|(_, other)| other.materials())
        .any(|theirs| yard.deliveries[index].materials().any(|own| own == theirs))
}
