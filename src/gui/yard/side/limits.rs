//! A delivery's grade limits as a small sheet, with what the plan reaches beside them.

use crate::gui::widgets::{Number, Status, differs};
use crate::gui::yard::review::Review;
use crate::yard::Delivery;
use crate::yard::summary::{breaks, window_words};
use egui::{Align, Layout, Ui, vec2};

const NAME: f32 = 72.0;
const CELL: f32 = 54.0;

pub fn show(ui: &mut Ui, review: &Review, index: usize, delivery: &mut Delivery) {
    let (yard, window) = (&review.yard, window_words(&review.yard).0);
    let found =
        review.checked.as_ref().filter(|checked| checked.holds()).map(|checked| &checked.verdict.deliveries[index]);
    let span = yard
        .rules
        .window_t
        .map_or_else(|| format!("run of {} jobs", yard.rules.window), |tonnes| format!("lot of {tonnes} t"));
    ui.add_space(4.0);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        ui.horizontal(|ui| {
            slot(ui, NAME, Align::Min, |ui| ui.strong("Limits"));
            slot(ui, 2.0 * CELL + 3.0, Align::Center, |ui| {
                ui.label("Whole delivery").on_hover_text("Limits on its mean grade")
            });
            slot(ui, 2.0 * CELL + 3.0, Align::Center, |ui| {
                ui.label(format!("Each {window}")).on_hover_text(format!("Limits on every {span}"))
            });
            slot(ui, NAME, Align::Max, |ui| ui.label("Planned").on_hover_text("The mean grade that the plan gives it"));
        });
        ui.horizontal(|ui| {
            ui.add_space(NAME + 3.0);
            ["min", "max", "min", "max"].into_iter().for_each(|side| slot(ui, CELL, Align::Center, |ui| ui.weak(side)));
        });
        for (mineral, name) in yard.minerals.iter().enumerate() {
            ui.horizontal(|ui| {
                slot(ui, NAME, Align::Min, |ui| {
                    ui.add(egui::Label::new(review.yard.mineral_heading(mineral)).truncate())
                });
                for (limits, scope) in [(&mut delivery.limits, ""), (&mut delivery.window_limits, " in each window")] {
                    let mut limit = limits.get(name);
                    for (value, side) in [(&mut limit.min, "Least"), (&mut limit.max, "Most")] {
                        Number::new(&format!("{side} {name}{scope}")).width(CELL).show(ui, value);
                    }
                    if differs(&limit, &limits.get(name)) {
                        limits.set(name, limit);
                    }
                }
                let Some((found, &mean)) = found.and_then(|found| Some((found, found.means.get(mineral)?))) else {
                    return;
                };
                let missed = delivery
                    .limits
                    .get(name)
                    .bounds()
                    .map(|(bound, side)| breaks(mean + side * found.margins[mineral], bound, side));
                let status =
                    missed.max().map_or(Status::Unknown, |missed| if missed { Status::Bad } else { Status::Good });
                let words = review.show_mean(mineral, mean, delivery.limits.get(name));
                slot(ui, NAME, Align::Max, |ui| status.label(ui, &words));
            });
        }
    });
    // A file can name a mineral that the yard lacks, and there is no row for that.
    let is_known = |(name, _): &(String, _)| yard.mineral(name).is_some();
    if !delivery.limits.0.iter().chain(&delivery.window_limits.0).all(is_known)
        && ui.button("Remove limits on unknown minerals").clicked()
    {
        [&mut delivery.limits, &mut delivery.window_limits].into_iter().for_each(|limits| limits.0.retain(is_known));
    }
}

fn slot(ui: &mut Ui, width: f32, align: Align, contents: impl FnOnce(&mut Ui) -> egui::Response) {
    ui.allocate_ui_with_layout(vec2(width, 17.0), Layout::top_down(align), |ui| {
        ui.set_width(width);
        contents(ui);
    });
}
