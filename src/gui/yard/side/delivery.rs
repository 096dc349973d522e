//! The editor of a delivery.

use super::fields::{self, NOT_NEGATIVE};
use super::{charter, limits, penalties};
use crate::figures::grouped;
use crate::gui::widgets::{Form, Status, differs, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::describe::cargo;
use crate::yard::{Delivery, Limits, Loaded, Subject};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.deliveries[index];
    let mut new = old.clone();
    Form::show(ui, "delivery", |form| basics(form, review, index, &mut new));
    if new.product != old.product {
        let material = new.product.as_ref().and_then(|name| review.yard.material_of(name));
        material.into_iter().for_each(|material| new.material.clone_from(material));
    }
    if old.is_due_before_it_arrives() {
        Status::Warning.label(ui, &format!("Its {} is after its due time", review.words.earliest));
    }
    outcome(ui, review, index);
    let product = review.yard.product_of(&new);
    limits::show(ui, review, Some(index), [&mut new.limits, &mut new.window_limits], product);
    product_offer(ui, review, desk, index);
    let has_prices = old.late_per_h.or(old.short_per_t).is_some() || !old.penalties.is_empty();
    section(ui, "Prices", has_prices, |ui| prices(ui, review, &mut new));
    charter::show(ui, review, &mut new);
    section(ui, "Other materials it takes", !old.also_takes.is_empty(), |ui| also_takes(ui, review, &mut new));
    section(ui, "Already on board", old.loaded.is_some(), |ui| loaded(ui, review, &mut new));
    if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| yard.deliveries[index] = new);
    }
}

fn basics(form: &mut Form, review: &Review, index: usize, delivery: &mut Delivery) {
    let yard = &review.yard;
    fields::name::<Delivery>(form, review, &mut delivery.name);
    let materials: Vec<_> = review.facts.materials.iter().map(|name| (name.clone(), name)).collect();
    form.choice(
        "Material",
        "The ore that it is loaded from. Piles name the materials.",
        &mut delivery.material,
        &materials,
    );
    if !yard.products.is_empty() || delivery.product.is_some() {
        let products = yard.products.iter().map(|product| (Some(product.name.clone()), product.name.as_str()));
        let products: Vec<_> = products.chain([(None, "None")]).collect();
        let help = "It has its product's limits and penalties, but for those that are changed here.";
        form.choice("Product", help, &mut delivery.product, &products);
    }
    let mut tonnes = delivery.tonnes;
    form.number("Tonnes", "t", "", &mut tonnes);
    if differs(&tonnes, &delivery.tonnes) {
        delivery.set_tonnes(tonnes);
    }
    if !yard.destinations.is_empty() || delivery.berths().next().is_some() {
        charter::berth_row(form, review, delivery);
    }
    times::required_time_row(
        form,
        review.words.earliest,
        "Loading cannot start sooner.",
        review.clock,
        &mut delivery.earliest_h,
    );
    // Laytime counts the tonnes that the plan gives it.
    let settled = review.holding().map_or(&*delivery, |checked| &checked.verdict.yard.deliveries[index]);
    match settled.due_s().filter(|_| delivery.laytime.is_some() && delivery.due_h.is_none()) {
        Some(due_s) => {
            drop(form.row("Due", "", |ui| ui.label(format!("{}, by its laytime", review.clock.show(due_s)))))
        }
        None => times::due_row(form, "Leave it blank if there is no deadline.", review.clock, &mut delivery.due_h),
    }
}

fn outcome(ui: &mut Ui, review: &Review, index: usize) {
    let Some(checked) = review.checked.as_ref().filter(|checked| checked.holds()) else { return };
    let found = &checked.verdict.deliveries[index];
    if let Some(end_s) = found.end_s {
        let status = if checked.misses[index].is_empty() { Status::Good } else { Status::Unknown };
        let recipe = cargo::in_words(&review.yard, &checked.recipes[index]);
        let (own, settled) = (&review.yard.deliveries[index], &checked.verdict.yard.deliveries[index]);
        let tonnes = (settled.tonnes != own.tonnes).then(|| format!(" with {} t", grouped(settled.tonnes, 0)));
        let berth =
            settled.destination.as_ref().filter(|_| own.destination.is_none()).map(|name| format!(" at {name}"));
        let how = String::from_iter(berth.into_iter().chain(tonnes));
        status.label(ui, &format!("Loaded{how} by {}, from {recipe}", review.clock.show(end_s)));
    }
    for miss in &checked.misses[index] {
        (if miss.priced { Status::Warning } else { Status::Bad }).label(ui, &miss.text);
    }
}

fn prices(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    Form::show(ui, "prices", |form| {
        let help = "With a price, being late is weighed against other costs; blank, it is avoided first.";
        fields::price_of_time(form, review, review.words.late, help, &mut delivery.late_per_h);
        let help = "With a price, the delivery may go short; blank, it is filled at any cost.";
        form.bounded(
            "Price of shortfall",
            &review.yard.price_per("tonne"),
            help,
            NOT_NEGATIVE,
            &mut delivery.short_per_t,
        );
    });
    let mut shown = review.yard.in_full(delivery);
    if delivery.penalties.is_empty() && !shown.penalties.is_empty() {
        ui.weak("These penalties are its product's. A change makes them its own.");
    }
    let before = shown.penalties.clone();
    penalties::show(ui, review, &shown.limits, &mut shown.penalties);
    if differs(&before, &shown.penalties) {
        delivery.penalties = shown.penalties;
    }
}

/// Offers to share a delivery's limits, or to give up those in which it differs from its product.
fn product_offer(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let (yard, delivery) = (&review.yard, &review.yard.deliveries[index]);
    let has_terms =
        !(delivery.limits.0.is_empty() && delivery.window_limits.0.is_empty() && delivery.penalties.is_empty());
    let plain = |product| Delivery {
        product,
        limits: Limits::default(),
        window_limits: Limits::default(),
        penalties: Vec::new(),
        ..delivery.clone()
    };
    if !has_terms || !yard.rules.is_to_the_tonne() {
        return;
    }
    if let Some(product) = yard.product_of(delivery) {
        if ui.button(format!("Use only the terms of {}", product.name)).clicked() {
            desk.edit(ui, format!("the change to {}", delivery.name), |yard| {
                yard.deliveries[index] = plain(delivery.product.clone())
            });
        }
    } else {
        let help = "A product holds limits and penalties for many deliveries. Those with the same terms get it too.";
        if ui.button("Make these limits a product").on_hover_text(help).clicked() {
            let product = yard.next_product(Some(delivery));
            desk.selected = Subject::Product(product.id.key());
            desk.edit(ui, format!("adding {}", product.name), |yard| yard.add_product(product));
        }
    }
}

fn also_takes(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    let others: Vec<_> =
        review.facts.materials.iter().filter(|material| **material != delivery.material).cloned().collect();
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
        delivery.loaded = has_load.then_some(Loaded::new((delivery.tonnes / 10.0).ceil(), grades));
    }
    if let Some(loaded) = &mut delivery.loaded {
        Form::show(ui, "loaded", |form| {
            form.measured("On board", "t", &mut loaded.tonnes);
            fields::grades(form, review, &mut loaded.grades);
        });
    }
}
