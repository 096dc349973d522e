//! The editor of a reclaimer or a stacker.

use super::fields::{self, NOT_NEGATIVE};
use crate::gui::widgets::{Form, differs, name_field, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::edit::recurring::Breaks;
use crate::yard::{Direction, Outage, Reclaimer, Span};
use egui::Ui;
use std::collections::BTreeSet;

/// `index` counts the reclaimers, and then the stackers.
pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let (old, digs) = (review.yard.machine(index), index < review.yard.reclaimers.len());
    let mut new = old.clone();
    Form::show(ui, "reclaimer", |form| {
        let is_taken = |name: &str| review.yard.machines().any(|other| other.name == name);
        form.row("Name", "", |ui| name_field(ui, "Name", 170.0, &mut new.name, is_taken));
        rows(form, review, &mut new);
        if digs { of_a_reclaimer(form, review, &mut new) } else { of_a_stacker(form, &mut new) }
    });
    section(ui, "Outages", true, |ui| outages(ui, review, desk, &mut new.outages));
    let mut for_all = None;
    section(ui, "Repeating breaks", Breaks::of(&old.outages).is_some(), |ui| {
        for_all = breaks(ui, review, &mut new.outages)
    });
    section(ui, "Shared rail and cost", old.rail.is_some() || old.cost_per_h.is_some(), |ui| {
        Form::show(ui, "terminal", |form| {
            form.optional_text(
                "Rail",
                "its own",
                "Machines that name the same rail cannot pass each other.",
                &mut new.rail,
            );
            let unit = review.yard.price_per("hour");
            form.bounded("Running cost", &unit, "While it travels or works.", NOT_NEGATIVE, &mut new.cost_per_h);
        });
    });
    let has_conveyors = !old.feeds.is_empty() || old.belt().is_some();
    if !digs {
        let help = "Machines that name the same belt do not stack at the same time.";
        section(ui, "Conveyors", has_conveyors, |ui| {
            Form::show(ui, "conveyors", |form| form.optional_text("Belt", "its own", help, &mut new.belt))
        });
    } else if has_conveyors || review.yard.rules.is_to_the_tonne() && review.yard.destinations.len() > 1 {
        section(ui, "Conveyors", has_conveyors, |ui| {
            Form::show(ui, "conveyors", |form| conveyors(form, review, &mut new))
        });
    }
    if let Some(series) = for_all {
        desk.edit(ui, "giving all the same breaks", |yard| {
            yard.machines_mut().for_each(|each| series.replace_pauses(&mut each.outages))
        });
    } else if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| {
            yard.machines_mut().nth(index).into_iter().for_each(|own| own.clone_from(&new))
        });
    }
}

fn rows(form: &mut Form, review: &Review, machine: &mut Reclaimer) {
    let rows: BTreeSet<_> =
        review.yard.stockpiles.iter().map(|pile| pile.row).chain(machine.rows.iter().copied()).collect();
    form.row("Rows", "The rows of piles that it can reach.", |ui| {
        ui.horizontal_wrapped(|ui| {
            rows.into_iter().for_each(|row| member(ui, &mut machine.rows, row, &row.to_string()))
        });
    });
}

fn of_a_stacker(form: &mut Form, machine: &mut Reclaimer) {
    form.number("Stack rate", "t/h", "", machine.stack_tph.get_or_insert(0.0));
    travel(form, machine);
}

fn travel(form: &mut Form, machine: &mut Reclaimer) {
    form.number("Starts at", "m", "Its place along the rail when the plan starts.", &mut machine.at_m);
    form.number("Travel speed", "m/min", "", &mut machine.travel_m_per_min);
    form.bounded("Row change", "min", "To slew to another row.", NOT_NEGATIVE, &mut machine.row_change_min);
}

fn of_a_reclaimer(form: &mut Form, review: &Review, machine: &mut Reclaimer) {
    form.row("Digs", "Forward is towards higher metres.", |ui| {
        Direction::BOTH
            .into_iter()
            .for_each(|direction| member(ui, &mut machine.directions, direction, direction.name()));
    });
    form.number("Digging rate", "t/h", "", &mut machine.rate_tph);
    let is_a_port = review.yard.rules.is_to_the_tonne();
    let could_share =
        review.yard.reclaimers.len() > 1 && review.yard.destinations.iter().any(|place| place.max_tph.is_some());
    if is_a_port && could_share || machine.min_rate_tph.is_some() {
        let help = "With this it can slow down, so that two machines share a loader and blend on the belt.";
        form.number("Can slow to", "t/h", help, &mut machine.min_rate_tph);
    }
    if review.yard.has_stacking() || machine.stack_tph.is_some() {
        form.number(
            "Stack rate",
            "t/h",
            "For a stacker-reclaimer. Blank means that it only digs.",
            &mut machine.stack_tph,
        );
    }
    if machine.stack_tph.is_some() || machine.mode_change_min != 0.0 {
        let help = "To go from digging to stacking, or back.";
        form.bounded("Mode change", "min", help, NOT_NEGATIVE, &mut machine.mode_change_min);
    }
    travel(form, machine);
    form.bounded(
        "Bench change",
        "min a bench",
        "To raise or lower its boom.",
        NOT_NEGATIVE,
        &mut machine.bench_change_min,
    );
    form.bounded("Turn", "min", "To change its direction of digging.", NOT_NEGATIVE, &mut machine.turn_min);
    if is_a_port && review.yard.destinations.len() > 1 || machine.route_change_min != 0.0 && !is_a_port {
        let help = "To set the conveyors for another destination.";
        form.bounded("Route change", "min", help, NOT_NEGATIVE, &mut machine.route_change_min);
    }
}

pub fn member<T: PartialEq>(ui: &mut Ui, set: &mut Vec<T>, item: T, label: &str) {
    let mut is_in = set.contains(&item);
    if ui.checkbox(&mut is_in, label).changed() {
        set.retain(|other| *other != item);
        set.extend(is_in.then_some(item));
    }
}

fn outages(ui: &mut Ui, review: &Review, desk: &Desk, outages: &mut Vec<Outage>) {
    let (repeats, mut number) = (Breaks::of(outages).is_some(), 0);
    outages.retain_mut(|outage| {
        if repeats && outage.pause {
            return true;
        }
        number += 1;
        let is_a_break = |ui: &mut Ui| {
            let help = "A job stops for a break and then goes on. No job may span an outage.";
            ui.checkbox(&mut outage.pause, "break").on_hover_text(help);
        };
        !fields::span_row(ui, review, &format!("outage {number}"), [&mut outage.from_h, &mut outage.to_h], is_a_break)
    });
    outages.extend(fields::new_outage(ui, desk).map(|Span { from_h, to_h }| Outage { from_h, to_h, pause: false }));
}

fn conveyors(form: &mut Form, review: &Review, machine: &mut Reclaimer) {
    let all = Vec::from_iter(review.yard.destinations.iter().map(|place| place.name.clone()));
    let mut fed = if machine.feeds.is_empty() { all.clone() } else { machine.feeds.clone() };
    if form.row("Feeds", "Where its conveyors lead.", |ui| fields::some_destinations(ui, review, &mut fed)) {
        machine.feeds = if fed == all { Vec::new() } else { fed };
    }
    let help = "Machines that name the same belt work at the same time only for the same delivery.";
    form.optional_text("Belt", "its own", help, &mut machine.belt);
}

/// Gives the series when every reclaimer is to have it.
fn breaks(ui: &mut Ui, review: &Review, outages: &mut Vec<Outage>) -> Option<Breaks> {
    let before = Breaks::of(outages);
    let mut repeats = before.is_some();
    let has_others = !repeats && outages.iter().any(|outage| outage.pause);
    let toggle = ui.checkbox(
        &mut repeats,
        if has_others { "Replace its breaks with regular ones" } else { "It takes regular breaks" },
    );
    let mut series = before.unwrap_or(Breaks { first_h: 6.0, minutes: 30.0, every_h: 6.0, count: 56 });
    if !repeats {
        outages.retain(|outage| !(toggle.changed() && outage.pause));
        return None;
    }
    Form::show(ui, "breaks", |form| {
        form.bounded("Each lasts", "min", "", (0.1, 1e4), &mut series.minutes);
        form.bounded("Every", "h", "", (0.01, 1e4), &mut series.every_h);
        times::required_time_row(form, "First break", "", review.clock, &mut series.first_h);
        let days = format!("breaks, over {:.1} days", f64::from(series.count) * series.every_h / 24.0);
        form.bounded("How many", &days, "", (2.0, 2000.0), &mut series.count);
    });
    if before != Some(series) {
        series.replace_pauses(outages);
    }
    let every = if review.yard.stackers.is_empty() { "reclaimer" } else { "machine" };
    (review.yard.machine_count() > 1 && ui.button(format!("Give every {every} these breaks")).clicked())
        .then_some(series)
}
