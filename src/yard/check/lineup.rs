//! Reads a plan's line-up, and gives each delivery the berth, the turn, the tonnes and the due time that follow.

use crate::figures::{counted, grouped};
use crate::files::Fault;
use crate::yard::{Call, Delivery, NOTHING_T, Plan, ValidYard, Yard};
use std::collections::HashMap;
use std::sync::Arc;

pub struct LinedUp {
    pub yard: Arc<Yard>,
    /// Every delivery once. Each destination loads its own in this order.
    pub order: Vec<usize>,
    pub faults: Vec<Fault>,
}

/// Where the line-up has faults, the nearest one without them stands in, so that the jobs can still be followed.
pub fn read(valid: &ValidYard, plan: &Plan) -> LinedUp {
    let (mut yard, mut faults) = (valid.shared().clone(), Vec::new());
    let mut order = Vec::from_iter(0..yard.deliveries.len());
    if valid.is_lined_up() {
        let listed: HashMap<_, _> = valid.deliveries.iter().map(|each| &each.name).zip(0..).collect();
        faults = listing_faults(valid, &listed, &plan.lineup);
        let (calls, deliveries) = (plan.lineup_for(valid), &mut Arc::make_mut(&mut yard).deliveries);
        order = calls.iter().map(|call| listed[&call.delivery]).collect();
        calls.iter().zip(&order).for_each(|(call, &index)| settle(&mut deliveries[index], call));
        faults.extend(overtaken(&yard, &order));
    } else if !plan.lineup.is_empty() {
        faults.push(Fault::new("line-up", "the plan has one, and the yard leaves nothing in it to choose"));
    }
    if yard.deliveries.iter().any(|each| each.laytime.is_some()) {
        for each in &mut Arc::make_mut(&mut yard).deliveries {
            each.due_h = each.due_s().map(|due_s| due_s as f64 / 3600.0);
        }
    }
    LinedUp { yard, order, faults }
}

fn settle(delivery: &mut Delivery, call: &Call) {
    let berth = delivery.berths().find(|name| **name == call.destination).or(delivery.berths().next());
    (delivery.destination, delivery.destinations) = (berth.cloned(), Vec::new());
    delivery.tonnes = call.tonnes.filter(|tonnes| is_allowed(delivery, *tonnes)).unwrap_or(delivery.tonnes);
}

fn is_allowed(delivery: &Delivery, tonnes: f64) -> bool {
    let [least, most] = delivery.tonnes_allowed();
    least - NOTHING_T < tonnes && tonnes < most + NOTHING_T
}

fn listing_faults(yard: &Yard, listed: &HashMap<&String, usize>, calls: &[Call]) -> Vec<Fault> {
    let (mut faults, mut is_listed) = (Vec::new(), vec![false; listed.len()]);
    if calls.is_empty() && !listed.is_empty() {
        return vec![Fault::new("line-up", "the plan has none, and this yard needs one")];
    }
    for call in calls {
        let mut add = |cause: String| faults.push(Fault::new(format!("line-up, {}", call.delivery), cause));
        let Some(&index) = listed.get(&call.delivery) else {
            add("the yard has no such delivery".into());
            continue;
        };
        let delivery = &yard.deliveries[index];
        if std::mem::replace(&mut is_listed[index], true) {
            add("it is listed more than once".into());
        }
        if delivery.berths().all(|name| *name != call.destination) {
            add(format!("it may not load at {}", call.destination));
        }
        if let Some(tonnes) = call.tonnes.filter(|tonnes| !is_allowed(delivery, *tonnes)) {
            let [tonnes, least, most] = [tonnes, delivery.tonnes_allowed()[0], delivery.tonnes_allowed()[1]];
            let [tonnes, least, most] = [tonnes, least, most].map(|tonnes| grouped(tonnes, 0));
            add(format!("it gets {tonnes} t, and takes from {least} to {most} t"));
        }
    }
    let missing = yard.deliveries.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed);
    faults.extend(missing.map(|(each, _)| Fault::new("line-up", format!("{} is not in it", each.name))));
    faults
}

/// By delivery, how many that the yard lists after it load before it at its destination.
pub fn times_overtaken(yard: &Yard, order: &[usize]) -> Vec<usize> {
    let (mut ahead, mut counts) = (HashMap::<_, Vec<usize>>::new(), vec![0; order.len()]);
    for &index in order {
        let sorted = ahead.entry(&yard.deliveries[index].destination).or_default();
        let place = sorted.partition_point(|other| *other < index);
        counts[index] = sorted.len() - place;
        sorted.insert(place, index);
    }
    counts
}

fn overtaken(yard: &Yard, order: &[usize]) -> impl Iterator<Item = Fault> {
    yard.deliveries.iter().zip(times_overtaken(yard, order)).filter_map(|(delivery, count)| {
        let (most, times) = (yard.overtakes_of(delivery) as usize, counted(count, "time", "times"));
        let cause = || format!("it is overtaken {times}, and the most allowed is {most}");
        (count > most).then(|| Fault::new(format!("line-up, {}", delivery.name), cause()))
    })
}
