//! What held up a late delivery.

use super::Case;
use crate::clock::hours_to_s;
use crate::figures::{grouped, show_duration};
use crate::yard::check::Dug;
use crate::yard::describe::motion::Motion;
use crate::yard::site::{Calendar, Site};
use crate::yard::step::waits;
use crate::yard::{Reclaimer, Work};
use std::collections::BTreeMap;

pub fn causes(case: &Case, index: usize) -> Vec<String> {
    let (yard, verdict, clock) = (&*case.verdict.yard, &case.verdict, case.yard.clock());
    let (delivery, found) = (&yard.deliveries[index], &verdict.deliveries[index]);
    let (Some(&first), Some(end_s)) = (found.jobs.first(), found.end_s) else { return Vec::new() };
    let (start_s, ready_s) = (verdict.jobs[first].start_s, hours_to_s(delivery.earliest_h).max(0));
    let tonnes = found.shipped_t - delivery.loaded_t();
    let mut causes = vec![format!(
        "It is ready {}, begins {} and takes {}, at {} t/h.",
        clock.show(ready_s),
        clock.show(start_s),
        show_duration(end_s - start_s),
        grouped(3600.0 * tonnes / (end_s - start_s).max(1) as f64, 0)
    )];
    let times = |other: usize| Some((verdict.deliveries[other].sails_s?, verdict.deliveries[other].end_s?, other));
    let last_ahead = verdict.ahead_of(index).into_iter().filter_map(times).max();
    if let Some((sails_s, until_s, other)) = last_ahead.filter(|(sails_s, ..)| *sails_s > ready_s) {
        let tide = if sails_s > until_s {
            format!(" and waits for the tide until {}", clock.show(sails_s))
        } else {
            String::new()
        };
        causes.push(format!(
            "It queues behind {}, which is loading until {}{tide}.",
            yard.deliveries[other].name,
            clock.show(until_s)
        ));
    }
    let outages = yard.destination_of(delivery).into_iter().flat_map(|place| &yard.destinations[place].outages);
    for (from_s, to_s) in
        outages.map(|outage| outage.seconds()).filter(|(from, to)| *from < end_s && *to > ready_s).take(2)
    {
        let berth = delivery.destination.as_deref().unwrap_or_default();
        causes.push(format!("{berth} is shut from {} to {}.", clock.show(from_s), clock.show(to_s)));
    }
    let (all, mut idle) = (waits(&Site::new(case.yard.clone()), &case.plan).0, BTreeMap::new());
    for leg in Motion::new(yard, &verdict.stays).legs.iter().flatten() {
        let Work::Dig(job) = leg.work else { continue };
        let Some(job) = Some(&verdict.jobs[job]).filter(|job| job.delivery == index) else { continue };
        let mut since = (leg.free_s + job.relocation_s).max(ready_s);
        for (why, until) in all.get(job.job).into_iter().flatten() {
            *idle.entry((&yard.reclaimers[job.reclaimer].name, why)).or_insert(0) += (until - since).max(0);
            since = since.max(*until);
        }
    }
    let mut idle: Vec<_> = idle.into_iter().filter(|(_, seconds)| *seconds >= 300).collect();
    idle.sort_by_key(|(_, seconds)| -seconds);
    let words = |((machine, why), seconds)| format!("{machine} waits {} for {why}.", show_duration(seconds));
    causes.extend(idle.into_iter().take(2).map(words));
    causes.extend(last_train(case, index, ready_s));
    causes.extend(unused(case, index, ready_s..end_s));
    causes
}

/// The train that is stacked last of those whose ore it takes, if that is after the delivery is in.
fn last_train(case: &Case, index: usize, ready_s: i64) -> Option<String> {
    let (verdict, clock) = (&case.verdict, case.yard.clock());
    let builds = verdict.deliveries[index].jobs.iter().filter_map(|&job| verdict.jobs[job].build);
    let tips = builds.filter_map(|build| verdict.builds[build].tips.last()).map(|&tip| &verdict.tips[tip]);
    let tip = tips.max_by_key(|tip| tip.end_s).filter(|tip| tip.end_s > ready_s)?;
    let (train, pile) = (&case.yard.arrivals[tip.train], &case.yard.stockpiles[tip.pile].name);
    let [comes, stacked] = [hours_to_s(train.earliest_h).max(0), tip.end_s].map(|time_s| clock.show(time_s));
    Some(format!("Its ore on {pile} needs {}, which is in {comes} and stacked by {stacked}.", train.name))
}

/// The berth and the machine that do least while the delivery is in, if that is less than half of the time.
fn unused(case: &Case, index: usize, stay: std::ops::Range<i64>) -> Vec<String> {
    let (yard, own, whole_s) = (&case.verdict.yard, &case.yard.deliveries[index], stay.end - stay.start);
    let idle_s = |is_its: &dyn Fn(&Dug) -> bool| whole_s - case.verdict.busy_s(stay.clone(), is_its);
    let places = yard.destinations.iter().map(|place| {
        (idle_s(&|job| yard.deliveries[job.delivery].destination.as_ref() == Some(&place.name)), &place.name)
    });
    let reaches_its_ore = |(_, machine): &(usize, &Reclaimer)| {
        yard.stockpiles.iter().any(|pile| machine.rows.contains(&pile.row) && own.takes_pile(pile))
    };
    let machines = yard.reclaimers.iter().enumerate().filter(reaches_its_ore).map(|(at, machine)| {
        let stopped_s = whole_s - Calendar::new(&machine.outages).working_s(stay.start, stay.end);
        let tips = case.verdict.tips.iter().filter(|tip| tip.machine == at);
        let stacking_s: i64 = tips.map(|tip| (tip.end_s.min(stay.end) - tip.start_s.max(stay.start)).max(0)).sum();
        (idle_s(&|job| job.reclaimer == at) - stopped_s - stacking_s, &machine.name)
    });
    let idlest = [places.max(), machines.max()].into_iter().flatten().filter(|(idle_s, _)| 2 * idle_s > whole_s);
    let words = |(idle_s, name)| {
        format!("{name} stands idle for {} of the {} that it is in.", show_duration(idle_s), show_duration(whole_s))
    };
    idlest.map(words).collect()
}
