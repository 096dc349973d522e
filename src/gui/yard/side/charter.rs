//! The parts of a delivery's editor that the line-up works with: berths, turns, tonnes, its own piles and laytime.

use super::fields::{self, NOT_NEGATIVE};
use crate::clock::hours_to_s;
use crate::figures::short_tonnes;
use crate::gui::widgets::{Form, lasting_menu, section};
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::{Delivery, Laytime};
use egui::Ui;

/// One of the destinations, or any that the planner likes.
pub fn berth_row(form: &mut Form, review: &Review, delivery: &mut Delivery) {
    let (yard, old) = (&review.yard, Vec::from_iter(delivery.berths().cloned()));
    let all = Vec::from_iter(yard.destinations.iter().map(|place| place.name.clone()));
    let mut options = Vec::from_iter(all.iter().map(|name| (vec![name.clone()], name.clone())));
    options.extend((old.len() > 1 && old != all).then(|| (old.clone(), old.join(" or "))));
    let could_choose = all.len() > 1 && (old == all || yard.can_be_lined_up() && delivery.loaded.is_none());
    options.extend(could_choose.then(|| (all, "Any; the plan chooses".into())));
    options.push((Vec::new(), "None".into()));
    let mut new = old.clone();
    form.choice(
        review.words.destination,
        "Each loads its own in the order of the list, unless they may overtake.",
        &mut new,
        &options,
    );
    if new != old {
        delivery.set_berths(new);
    }
}

pub fn show(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    let has_laytime = delivery.laytime.is_some() || delivery.despatch_per_h > 0.0;
    let has_a_place = delivery.tidal
        || delivery.overtakes.is_some()
        || delivery.tonnes_range.is_some()
        || !delivery.from_piles.is_empty()
        || delivery.deviation_per_t > 0.0;
    let is_at_a_port = review.yard.rules.is_to_the_tonne() && delivery.berths().next().is_some();
    if has_laytime || is_at_a_port {
        section(ui, "Laytime and despatch", has_laytime, |ui| laytime(ui, review, delivery));
    }
    if has_a_place || is_at_a_port {
        section(ui, "Line-up", has_a_place, |ui| Form::show(ui, "line-up", |form| line_up(form, review, delivery)));
    }
}

fn laytime(ui: &mut Ui, review: &Review, delivery: &mut Delivery) {
    let mut has_laytime = delivery.laytime.is_some();
    if ui.checkbox(&mut has_laytime, "Its due time follows from laytime").changed() {
        // Either way it keeps the due time that it had.
        let (due_s, arrives_s) = (delivery.due_s(), hours_to_s(delivery.earliest_h));
        let allowed_s = due_s.map(|due_s| due_s - arrives_s).filter(|allowed_s| *allowed_s > 0).unwrap_or(2 * 86_400);
        let rate_tpd = (86_400.0 * delivery.tonnes / allowed_s as f64).round().max(1.0);
        delivery.laytime = has_laytime.then_some(Laytime { rate_tpd, ..Laytime::default() });
        delivery.due_h = due_s.filter(|_| !has_laytime).map(|due_s| due_s as f64 / 3600.0);
    }
    Form::show(ui, "laytime", |form| {
        if let Some(terms) = &mut delivery.laytime {
            form.number(
                "Charter rate",
                "t a day",
                "Its tonnes at this rate give the time allowed.",
                &mut terms.rate_tpd,
            );
            form.number("Turn time", "h", "From its arrival until laytime counts.", &mut terms.turn_h);
            let help = "If it arrives sooner, it counts as arriving then. It may be blank.";
            times::optional_start_row(form, "Laycan opens", help, review.clock, &mut terms.laycan_from_h);
        }
        let mut despatch = Some(delivery.despatch_per_h).filter(|rate| *rate > 0.0);
        fields::price_of_time(
            form,
            review,
            "Despatch",
            "Earned for the time by which it is full before it is due.",
            &mut despatch,
        );
        delivery.despatch_per_h = despatch.unwrap_or(0.0);
    });
}

fn line_up(form: &mut Form, review: &Review, delivery: &mut Delivery) {
    let yard = &review.yard;
    if yard.destinations.len() > 2 && delivery.loaded.is_none() {
        let mut berths = Vec::from_iter(delivery.berths().cloned());
        if form.row("May load at", "", |ui| fields::some_destinations(ui, review, &mut berths)) {
            delivery.set_berths(berths);
        }
    }
    let help = "How many that are listed after it may load before it. Blank takes the figure under Rules.";
    form.number("May be overtaken", "times", help, &mut delivery.overtakes);
    form.row("Tide", "The tides are in its berth's form.", |ui| {
        ui.checkbox(&mut delivery.tidal, "Sails only on a tide")
    });
    let before = delivery.tonnes_range.map_or([None; 2], |range| range.map(Some));
    let (mut range, help) = (before, "The plan chooses its tonnes between these. Blank means just its tonnes.");
    form.number("Least tonnes", "t", help, &mut range[0]);
    form.number("Most tonnes", "t", help, &mut range[1]);
    if crate::gui::widgets::differs(&before, &range) {
        let ends = range.map(|end| end.unwrap_or(delivery.tonnes));
        delivery.tonnes_range = Some(ends).filter(|ends| *ends != [delivery.tonnes; 2]);
    }
    if delivery.tonnes_range.is_some() || delivery.deviation_per_t != 0.0 {
        let help = "For each tonne more or less than its tonnes.";
        form.bounded("More or less costs", &yard.price_per("tonne"), help, NOT_NEGATIVE, &mut delivery.deviation_per_t);
    }
    form.row("Takes ore from", "", |ui| piles_menu(ui, review, delivery, &[]));
}

/// Keeps a delivery to some piles, or bans one. `in_the_recipe` are those that the plan gives it.
pub fn piles_menu(ui: &mut Ui, review: &Review, delivery: &mut Delivery, in_the_recipe: &[usize]) {
    let (all, own) = (&review.yard.stockpiles, delivery.from_piles.clone());
    let label = match own.len() {
        0 => "Any pile".into(),
        1..=3 => format!("Only {}", own.join(", ")),
        count => format!("Only {count} piles"),
    };
    let menu = lasting_menu(ui, &format!("{label} ⏷"), |ui| {
        let could_take =
            Vec::from_iter(all.iter().filter(|pile| delivery.materials().any(|name| *name == pile.material)));
        let names = |piles: &mut dyn Iterator<Item = &crate::yard::Stockpile>| {
            Vec::from_iter(piles.map(|pile| pile.name.clone()))
        };
        if ui.add_enabled(!own.is_empty(), egui::Button::new("Allow every pile")).clicked() {
            delivery.from_piles.clear();
        }
        if !in_the_recipe.is_empty() && ui.button("Keep it to this recipe's piles").clicked() {
            delivery.from_piles = names(&mut in_the_recipe.iter().map(|&pile| &all[pile]));
        }
        ui.weak("Untick a pile to ban it.");
        let (is_taken, height) = (|name: &String| own.is_empty() || own.contains(name), ui.spacing().interact_size.y);
        egui::ScrollArea::vertical().max_height(260.0).show_rows(ui, height, could_take.len(), |ui, rows| {
            for pile in &could_take[rows] {
                let (mut taken, is_the_last) =
                    (is_taken(&pile.name), could_take.len() == 1 || own == [pile.name.as_str()]);
                let tick = egui::Checkbox::new(&mut taken, format!("{}, {}", pile.name, short_tonnes(pile.tonnes())));
                if ui.add_enabled(!is_the_last || !is_taken(&pile.name), tick).changed() {
                    let is_kept = |other: &&crate::yard::Stockpile| {
                        if other.name == pile.name { taken } else { is_taken(&other.name) }
                    };
                    let kept = names(&mut could_take.iter().copied().filter(is_kept));
                    delivery.from_piles = if kept.len() == could_take.len() { Vec::new() } else { kept };
                }
            }
        });
    });
    menu.on_hover_text("Keep it to some piles, or ban one");
}
