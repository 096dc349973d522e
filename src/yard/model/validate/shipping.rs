//! The faults of what a line-up works with: berths, turns, ranges of tonnes, laytime and tides.

use super::fields::{Found, HOURS, PRICE, RATE, TONNES, needs_a_port, port_figure};
use crate::files::suggestion;
use crate::yard::model::{Delivery, Destination, Reclaimer, Span, Yard};
use std::collections::HashSet;

/// Of one destination: tides twice a day for some thirteen years.
pub const MOST_SPANS: usize = 10_000;

pub fn destination(yard: &Yard, place: &Destination, found: &mut Found) {
    spans(yard, ("outages", "outage"), &place.outages, found);
    spans(yard, ("sailing", "sailing window"), &place.sailing, found);
}

/// `name` is that of one of them.
pub fn spans(yard: &Yard, (field, name): (&str, &str), spans: &[Span], found: &mut Found) {
    if spans.len() > MOST_SPANS {
        found.add(format!("{field} has {} entries; the limit is {MOST_SPANS}", spans.len()));
    } else if !spans.is_empty() {
        needs_a_port(yard, field, found);
        (1..).zip(spans).for_each(|(number, own)| span(&format!("{name} {number}"), *own, found));
    }
}

pub fn span(name: &str, Span { from_h, to_h }: Span, found: &mut Found) {
    let from = found.within(&format!("from_h of {name}"), from_h, HOURS);
    if found.within(&format!("to_h of {name}"), to_h, HOURS) && from && to_h <= from_h {
        found.add(format!("{name} runs from hour {from_h} to {to_h}; it must end after it begins"));
    }
}

pub fn reclaimer(yard: &Yard, machine: &Reclaimer, found: &mut Found) {
    known_destinations(yard, "feeds", &machine.feeds, found);
    if machine.belt().is_some() {
        needs_a_port(yard, "belt", found);
    }
}

/// `piles` are the names of the yard's.
pub fn delivery(yard: &Yard, is_lined_up: bool, piles: &HashSet<&str>, delivery: &Delivery, found: &mut Found) {
    berths(yard, is_lined_up, delivery, found);
    known_piles(yard, piles, "from_piles", &delivery.from_piles, found);
    if let Some([least, most]) = delivery.tonnes_range {
        let are_figures = [least, most].map(|tonnes| found.within("tonnes_range", tonnes, TONNES)) == [true; 2];
        if are_figures && !(least..=most).contains(&delivery.tonnes) {
            found.add(format!("its {} t lie outside its tonnes_range of {least} to {most}", delivery.tonnes));
        }
    }
    port_figure(yard, "deviation_per_t", delivery.deviation_per_t, PRICE, found);
    port_figure(yard, "despatch_per_h", delivery.despatch_per_h, PRICE, found);
    if let Some(laytime) = delivery.laytime {
        if delivery.due_h.is_some() {
            found.add("it has both laytime and due_h; laytime takes the place of a due time");
        }
        found.within("turn_h", laytime.turn_h, HOURS);
        found.within("laycan_from_h", laytime.laycan_from_h.unwrap_or(0.0), HOURS);
        let most_t = delivery.tonnes_allowed()[1];
        if found.within("rate_tpd", laytime.rate_tpd, RATE) && 24.0 * most_t / laytime.rate_tpd > *HOURS.end() {
            found.add(format!("at a rate_tpd of {}, its laytime is over {} hours", laytime.rate_tpd, HOURS.end()));
        }
    }
    let uses = [
        ("laytime", delivery.laytime.is_some()),
        ("tidal", delivery.tidal),
        ("from_piles", !delivery.from_piles.is_empty()),
        ("tonnes_range", delivery.tonnes_range.is_some()),
        ("overtakes", delivery.overtakes.is_some_and(|count| count > 0)),
    ];
    uses.into_iter().filter(|(_, is_used)| *is_used).for_each(|(field, _)| needs_a_port(yard, field, found));
}

fn berths(yard: &Yard, is_lined_up: bool, delivery: &Delivery, found: &mut Found) {
    known_destinations(yard, "destinations", &delivery.destinations, found);
    let has_a_choice = !delivery.destinations.is_empty();
    if has_a_choice && delivery.destination.is_some() {
        found.add("it has both destination and destinations; give one of them");
    } else if has_a_choice && delivery.loaded.is_some() {
        found.add("it is part loaded, so it is at its berth; give it one destination in place of destinations");
    } else if delivery.berths().next().is_none() && is_lined_up {
        found.add("it has no destination, and every delivery needs one in a yard whose line-up is planned");
    } else if delivery.berths().next().is_none() && delivery.tidal {
        found.add("it is tidal, and has no destination whose tides it could sail on");
    }
}

fn known_destinations(yard: &Yard, field: &str, names: &[String], found: &mut Found) {
    let known = || yard.destinations.iter().map(|place| place.name.as_str());
    for name in names.iter().filter(|name| known().all(|own| own != *name)).take(10) {
        found.add(format!("{field} names {name}, and there is no such destination{}", suggestion(name, known())));
    }
    if !names.is_empty() {
        needs_a_port(yard, field, found);
    }
}

pub fn known_piles(yard: &Yard, piles: &HashSet<&str>, field: &str, names: &[String], found: &mut Found) {
    for name in names.iter().filter(|name| !piles.contains(name.as_str())).take(10) {
        let known = yard.stockpiles.iter().take(500).map(|pile| pile.name.as_str());
        found.add(format!("{field} names {name}, and there is no such pile{}", suggestion(name, known)));
    }
}
