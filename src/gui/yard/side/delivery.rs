//! The editor of a delivery.

use super::fields::{self, NOT_NEGATIVE, currency};
use super::limits;
use crate::figures::grouped;
use crate::gui::widgets::{Form, Number, Status, choice, differs, icon_button, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::{Delivery, Loaded, Penalty};
use egui::Ui;
use std::sync::Arc;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.deliveries[index];
    let mut new = old.clone();
    Form::show(ui, "delivery", |form| basics(form, review, &mut new));
    limits::show(ui, review, index, &mut new);
    outcome(ui, review, index);
    let has_prices = old.late_per_h.or(old.short_per_t).is_some() || !old.penalties.is_empty();
    section(ui, "Prices", has_prices, |ui| prices(ui, review, &mut new));
    section(ui, "Other materials it takes", !old.also_takes.is_empty(), |ui| also_takes(ui, review, &mut new));
    section(ui, "Already on board", old.loaded.is_some(), |ui| loaded(ui, review, &mut new));
    if differs(old, &new) {
        desk.edit_work(ui, format!("the change to {}", new.name), |work| {
            work.rename_in_plan(|job| &mut job.delivery, &old.name, &new.name);
            Arc::make_mut(&mut work.yard).deliveries[index] = new;
        });
    }
}

fn basics(form: &mut Form, review: &Review, delivery: &mut Delivery) {
    let yard = &review.yard;
    fields::name::<Delivery>(form, review, &mut delivery.name);
    let materials: Vec<_> = yard.materials().into_iter().map(|name| (name.clone(), name)).collect();
    form.choice(
        "Material",
        "The ore that it is loaded from. Piles name the materials.",
        &mut delivery.material,
        &materials,
    );
    form.number("Tonnes", "t", "", &mut delivery.tonnes);
    if !yard.destinations.is_empty() || delivery.destination.is_some() {
        let places = yard.destinations.iter().map(|place| (Some(place.name.clone()), place.name.as_str()));
        let places: Vec<_> = places.chain([(None, "None")]).collect();
        form.choice(
            "Destination",
            "Each destination loads its deliveries in the order of the list.",
            &mut delivery.destination,
            &places,
        );
    }
    times::required_time_row(
        form,
        "Ready from",
        "Loading cannot start sooner.",
        review.clock,
        &mut delivery.earliest_h,
    );
    times::time_row(form, "Due", "Leave it blank if there is no deadline.", review.clock, &mut delivery.due_h, true);
}

fn outcome(ui: &mut Ui, review: &Review, index: usize) {
    let Some(checked) = review.checked.as_ref().filter(|checked| checked.holds()) else { return };
    let found = &checked.verdict.deliveries[index];
    if let Some(end_s) = found.end_s {
        let status = if checked.misses[index].is_empty() { Status::Good } else { Status::Unknown };
        status.label(ui, &format!("The plan loads {} t by {}", grouped(found.shipped_t, 0), review.clock.show(end_s)));
    }
    for miss in &checked.misses[index] {
        (if miss.priced { Status::Warning } else { Status::Bad }).label(ui, &miss.text);
    }
}

fn prices(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    let money = currency(review);
    Form::show(ui, "prices", |form| {
        let help = "Demurrage. With a price, being late is weighed against other costs; blank, it is avoided first.";
        form.bounded("Price of delay", &format!("{money} an hour"), help, NOT_NEGATIVE, &mut delivery.late_per_h);
        let help = "With a price, the delivery may go short; blank, it is filled at any cost.";
        form.bounded("Price of shortfall", &format!("{money} a tonne"), help, NOT_NEGATIVE, &mut delivery.short_per_t);
    });
    let minerals: Vec<_> = review.yard.minerals.iter().map(|name| (name.clone(), name)).collect();
    let mut number = 0;
    delivery.penalties.retain_mut(|penalty| {
        number += 1;
        let row = ui.push_id(number, |ui| ui.horizontal(|ui| penalty_row(ui, number, penalty, &minerals)).inner);
        !row.inner
    });
    let Some((mineral, _)) = minerals.first() else { return };
    ui.horizontal(|ui| {
        if ui.button("+ Add grade penalty").clicked() {
            let below = delivery.limits.get(mineral).min.or(review
                .yard
                .stockpiles
                .first()
                .and_then(|pile| pile.mean_grade(0))
                .map(f64::round));
            delivery.penalties.push(Penalty {
                mineral: mineral.clone(),
                below: below.or(Some(0.0)),
                above: None,
                per_t: 1.0,
            });
        }
        ui.weak(format!("{money} a tonne for each unit of grade"));
    });
}

/// True when it is to be removed.
fn penalty_row(ui: &mut Ui, number: usize, penalty: &mut Penalty, minerals: &[(String, &String)]) -> bool {
    choice(ui, &format!("Mineral of penalty {number}"), 70.0, &mut penalty.mineral, minerals);
    let before = (penalty.above.is_none(), penalty.below.or(penalty.above));
    let (mut is_below, mut grade) = before;
    choice(ui, &format!("Side of penalty {number}"), 66.0, &mut is_below, &[(true, "below"), (false, "above")]);
    Number::new(&format!("Grade of penalty {number}")).width(52.0).show(ui, &mut grade);
    if differs(&before, &(is_below, grade)) && grade.is_some() {
        (penalty.below, penalty.above) = if is_below { (grade, None) } else { (None, grade) };
    }
    ui.label("costs");
    Number::new(&format!("Price of penalty {number}")).width(48.0).within(0.0, f64::MAX).show(ui, &mut penalty.per_t);
    icon_button(ui, "✖", &format!("Remove penalty {number}"), true)
}

fn also_takes(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    let others: Vec<_> =
        review.yard.materials().into_iter().filter(|material| *material != delivery.material).collect();
    ui.horizontal_wrapped(|ui| {
        for material in &others {
            let mut taken = delivery.also_takes.contains(material);
            if ui.checkbox(&mut taken, material).changed() {
                delivery.also_takes.retain(|other| other != material);
                delivery.also_takes.extend(taken.then(|| material.clone()));
            }
        }
        if others.is_empty() {
            ui.weak("The yard has no other material.");
        }
    });
}

fn loaded(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    let mut has_load = delivery.loaded.is_some();
    if ui.checkbox(&mut has_load, "Part of it is loaded before the plan starts").changed() {
        let pile = review.yard.stockpiles.iter().find(|pile| pile.material == delivery.material);
        let grade =
            |mineral| pile.and_then(|pile| pile.mean_grade(mineral)).map_or(0.0, |mean| (mean * 1e3).round() / 1e3);
        let grades = (0..review.yard.minerals.len()).map(grade).collect();
        delivery.loaded = has_load.then_some(Loaded { tonnes: (delivery.tonnes / 10.0).ceil(), grades });
    }
    if let Some(loaded) = &mut delivery.loaded {
        Form::show(ui, "loaded", |form| {
            form.number("On board", "t", "", &mut loaded.tonnes);
            fields::grades(form, review, &mut loaded.grades);
        });
    }
}
