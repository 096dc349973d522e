//! The editor of a train, and where the plan puts it.

use super::fields::{self, NOT_NEGATIVE};
use crate::figures::grouped;
use crate::gui::widgets::{Form, Status, choice, differs, section};
use crate::gui::yard::desk::{Desk, Request};
use crate::gui::yard::review::{Checked, Review, builds, status_of};
use crate::gui::yard::times;
use crate::yard::solve::Rerouted;
use crate::yard::{Arrival, Yard};
use egui::Ui;
use std::sync::Arc;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let (yard, old) = (&review.yard, &review.yard.arrivals[index]);
    let mut new = old.clone();
    Form::show(ui, "train", |form| {
        fields::name::<Arrival>(form, review, &mut new.name);
        review.holding().into_iter().for_each(|checked| pile_row(form, review, checked, desk, index));
        let materials = Vec::from_iter(review.facts.materials.iter().map(|name| (name.clone(), name)));
        form.choice("Material", "It goes only on piles of this.", &mut new.material, &materials);
        form.number("Tonnes", "t", "", &mut new.tonnes);
        if yard.dumpers.len() > 1 || yard.dumper_of(old).is_none() {
            let dumpers = Vec::from_iter(yard.dumpers.iter().map(|each| (each.name.clone(), &each.name)));
            form.choice("Dumper", "", &mut new.dumper, &dumpers);
        }
        times::required_time_row(form, "ETA", "Dumping cannot start sooner.", review.clock, &mut new.earliest_h);
        times::due_row(form, "It should be empty by then. Blank means no deadline.", review.clock, &mut new.due_h);
    });
    review.holding().into_iter().for_each(|checked| outcome(ui, review, checked, desk, index));
    if let Some((_, words)) = yard.trains_out_of_turn() {
        Status::Warning.label(ui, &words);
        if ui.button("Put the trains in order of ETA").clicked() {
            return desk.edit(ui, "the order of the trains", Yard::sort_trains);
        }
    }
    if let Some((_, words)) = yard.train_without_due() {
        Status::Warning.label(ui, &words);
        if ui.button(format!("Make each due {} h after its ETA", crate::yard::Arrival::TURNAROUND_H)).clicked() {
            return desk.edit(ui, "when the trains are due", Yard::hurry_trains);
        }
    }
    section(ui, "Grades", true, |ui| Form::show(ui, "grades", |form| fields::grades(form, review, &mut new.grades)));
    section(ui, "Prices", old.late_per_h.or(old.short_per_t).is_some(), |ui| {
        Form::show(ui, "prices", |form| {
            let help = "With a price, being late is weighed against other costs; blank, it is avoided first.";
            form.bounded("Price of delay", &yard.price_per("hour"), help, NOT_NEGATIVE, &mut new.late_per_h);
            let help = "With a price, the train may leave with ore on it; blank, it is emptied at any cost.";
            form.bounded("Price of ore left", &yard.price_per("tonne"), help, NOT_NEGATIVE, &mut new.short_per_t);
        })
    });
    section(ui, "Piles that it may go on", !old.to_piles.is_empty(), |ui| own_piles(ui, review, &mut new));
    if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| yard.arrivals[index] = new);
    }
}

/// What dragging it does, for the keyboard.
fn pile_row(form: &mut Form, review: &Review, checked: &Checked, desk: &mut Desk, index: usize) {
    let (train, verdict) = (&review.yard.arrivals[index], &checked.verdict);
    let first = verdict.trains[index].tips.first().map(|&tip| &verdict.tips[tip]);
    form.row("Goes on", "Or drag it in the Ground chart. Either way it is then pinned.", |ui| {
        let piles = review.yard.stockpiles.iter().enumerate().filter(|(_, pile)| train.refusal_of(pile).is_none());
        let mut pile = first.map(|tip| tip.pile);
        choice(
            ui,
            "Pile of the train",
            100.0,
            &mut pile,
            &Vec::from_iter(piles.map(|(at, own)| (Some(at), &own.name))),
        );
        if let Some(pile) = pile.filter(|pile| first.is_none_or(|tip| tip.pile != *pile)) {
            desk.requested = Some(Request::Train(Rerouted { train: index, pile }));
        }
        let (Some(first), mut is_pinned) = (first, checked.is_train_pinned(index)) else { return };
        let pin = ui.add_enabled(!desk.is_searching(), egui::Checkbox::new(&mut is_pinned, "Pin"));
        if pin.on_hover_text("Planning again keeps it on this pile").changed() {
            desk.edit_work(ui, format!("the pin on {}", train.name), |work| {
                let tips = work.plan.iter_mut().flat_map(|plan| Arc::make_mut(plan).stacking.iter_mut().enumerate());
                tips.filter(|(_, tip)| tip.arrival == train.name)
                    .for_each(|(at, tip)| tip.pinned = is_pinned && at == first.tip);
            });
        }
    });
}

fn outcome(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, index: usize) {
    let (verdict, clock) = (&checked.verdict, review.clock);
    for tip in verdict.trains[index].tips.iter().map(|&tip| &verdict.tips[tip]) {
        let (machine, build) = (&review.yard.machine(tip.machine).name, &verdict.builds[tip.build]);
        ui.horizontal_wrapped(|ui| {
            ui.label(format!("{machine} stacks {} t from {}, in", grouped(tip.tonnes, 0), clock.show(tip.start_s)));
            if ui.link(builds::title(review, build)).clicked() {
                desk.selected = review.build_subject(build);
            }
        });
    }
    for miss in &checked.train_misses[index] {
        status_of(std::slice::from_ref(miss)).label(ui, &miss.text);
    }
}

/// With none ticked, it may go on any.
fn own_piles(ui: &mut Ui, review: &Review, train: &mut Arrival) {
    ui.weak("Tick some to keep it to those. With none, the plan chooses among all.");
    let is_offered = |pile: &&crate::yard::Stockpile| {
        pile.build.is_some() && pile.material == train.material || train.to_piles.contains(&pile.name)
    };
    let piles = Vec::from_iter(review.yard.stockpiles.iter().filter(is_offered).take(200));
    ui.horizontal_wrapped(|ui| {
        for pile in piles {
            super::reclaimer::member(ui, &mut train.to_piles, pile.name.clone(), &pile.name);
        }
    });
}
