//! The editor of a destination.

use super::fields::{self, NOT_NEGATIVE};
use crate::clock::hours_to_s;
use crate::figures::counted;
use crate::gui::widgets::{Form, differs, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::edit::recurring::Tides;
use crate::yard::{Destination, Span};
use egui::Ui;

pub const PURPOSE: &str = "A destination is a berth, a train loader or a crusher. Each has its own queue of deliveries, \
                           so two can load side by side. Without any, the deliveries are filled one after another.";

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.destinations[index];
    let mut new = old.clone();
    Form::show(ui, "destination", |form| {
        fields::name::<Destination>(form, review, &mut new.name);
        form.number("Highest rate", "t/h", "From all machines together. Blank means any rate.", &mut new.max_tph);
        form.bounded(
            "Changeover",
            "min",
            "From the end of one delivery to the start of the next.",
            NOT_NEGATIVE,
            &mut new.changeover_min,
        );
    });
    let words = review.words;
    ui.weak(format!(
        "Send a {} here with its {} field, under {}.",
        words.delivery.to_lowercase(),
        words.destination,
        words.deliveries
    ));
    let mut is_for_all = false;
    if review.yard.rules.is_to_the_tonne() || !old.outages.is_empty() || !old.sailing.is_empty() {
        section(ui, "Outages", !old.outages.is_empty(), |ui| {
            spans(ui, review, "outage", &mut new.outages);
            new.outages.extend(fields::new_outage(ui, desk));
        });
        section(ui, "Tides", !old.sailing.is_empty(), |ui| is_for_all = tides(ui, review, &mut new.sailing));
    }
    if is_for_all {
        desk.edit(ui, "giving all the same tides", |yard| {
            yard.destinations.iter_mut().for_each(|place| place.sailing.clone_from(&new.sailing))
        });
    } else if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| {
            yard.redirect(&old.name, Some(&new.name));
            yard.destinations[index] = new;
        });
    }
}

pub fn spans(ui: &mut Ui, review: &Review, name: &str, spans: &mut Vec<Span>) {
    const MOST_SHOWN: usize = 120;
    let mut number = 0;
    spans.retain_mut(|Span { from_h, to_h }| {
        number += 1;
        number > MOST_SHOWN || !fields::span_row(ui, review, &format!("{name} {number}"), [from_h, to_h], |_| {})
    });
    if spans.len() > MOST_SHOWN {
        ui.weak(format!("And {} more. To change those, import a table.", spans.len() - MOST_SHOWN));
    }
}

/// True when every destination is to have them.
fn tides(ui: &mut Ui, review: &Review, sailing: &mut Vec<Span>) -> bool {
    let Some(last_h) = sailing.iter().map(|tide| tide.to_h).reduce(f64::max) else {
        ui.weak("Paste a tide table, of sailing windows or of high waters, or read it with File > Import a table. Or start from regular tides:");
        let id = ui.scope_id().with("regular tides");
        let mut regular = ui.data(|data| data.get_temp(id)).unwrap_or(Tides::USUAL);
        Form::show(ui, "tides", |form| {
            times::required_time_row(form, "First high water", "", review.clock, &mut regular.first_h);
            form.bounded("Then every", "h", "", (1.0, 1000.0), &mut regular.every_h);
            form.bounded(
                "Ships sail within",
                "h of it",
                "Before or after high water.",
                (0.01, 24.0),
                &mut regular.margin_h,
            );
            form.bounded("For", "days", "", (0.0, 400.0), &mut regular.days);
        });
        ui.data_mut(|data| data.insert_temp(id, regular));
        if ui.button("Add these tides").clicked() {
            *sailing = regular.windows();
        }
        return false;
    };
    let count = counted(sailing.len(), "sailing window", "sailing windows");
    ui.label(format!("{count}, up to {}.", review.clock.show(hours_to_s(last_h))));
    let buttons = ui.horizontal_wrapped(|ui| {
        if ui.button("Remove the tides").clicked() {
            sailing.clear();
        }
        let every = format!("Give every {} these", review.words.destination.to_lowercase());
        review.yard.destinations.iter().any(|place| place.sailing != *sailing)
            && !sailing.is_empty()
            && ui.button(every).clicked()
    });
    section(ui, "Each window", false, |ui| spans(ui, review, "window", sailing));
    buttons.inner
}
