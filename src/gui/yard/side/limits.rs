//! The grade limits of a delivery or a product as a small sheet, with what the plan reaches beside them.

use crate::gui::widgets::theme::palette;
use crate::gui::widgets::{Number, differs};
use crate::gui::yard::review::Review;
use crate::yard::describe::summary::window_words;
use crate::yard::{Limit, Limits, Product};
use egui::{Align, Layout, Ui, vec2};

const NAME: f32 = 72.0;
const CELL: f32 = 54.0;

/// `own` are the limits on the mean and on each window. Those of `product` show through where they are silent.
pub fn show(
    ui: &mut Ui,
    review: &Review,
    delivery: Option<usize>,
    mut own: [&mut Limits; 2],
    product: Option<&Product>,
) {
    let (yard, window) = (&review.yard, window_words(&review.yard).0);
    let found = review.holding().zip(delivery);
    let shared = [product.map(|product| &product.limits), product.map(|product| &product.window_limits)];
    let span = yard
        .rules
        .window_t
        .map_or_else(|| format!("{} jobs in a row", yard.rules.window), |tonnes| format!("lot of {tonnes} t"));
    ui.add_space(4.0);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        ui.horizontal(|ui| {
            slot(ui, NAME, Align::Min, |ui| ui.strong("Limits"));
            slot(ui, 2.0 * CELL + 3.0, Align::Center, |ui| {
                ui.label("Whole cargo").on_hover_text("Limits on its mean grade")
            });
            slot(ui, 2.0 * CELL + 3.0, Align::Center, |ui| {
                ui.label(format!("Each {window}")).on_hover_text(format!("Limits on every {span}"))
            });
            if delivery.is_some() {
                slot(ui, NAME, Align::Max, |ui| {
                    ui.label("Planned").on_hover_text("The mean grade that the plan gives it")
                });
            }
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
                for ((own, shared), scope) in own.iter_mut().zip(shared).zip(["", " in each window"]) {
                    cells(ui, name, scope, own, shared);
                }
                let Some((checked, index)) = found else { return };
                let Some(&mean) = checked.verdict.deliveries[index].means.get(mineral) else { return };
                let status = review.grade_status(checked, index, mineral, mean);
                let words = review.show_mean(mineral, mean, checked.yard.deliveries[index].limits.get(name));
                slot(ui, NAME, Align::Max, |ui| status.label(ui, &words));
            });
        }
    });
    // A file can name a mineral that the yard lacks, and there is no row for that.
    let is_known = |(name, _): &(String, _)| yard.mineral(name).is_some();
    if !own.iter().flat_map(|limits| &limits.0).all(is_known)
        && ui.button("Remove limits on unknown minerals").clicked()
    {
        own.into_iter().for_each(|limits| limits.0.retain(is_known));
    }
}

/// One mineral's least and most. What comes from the product is faint.
fn cells(ui: &mut Ui, mineral: &str, scope: &str, own: &mut Limits, shared: Option<&Limits>) {
    let inherited = shared.filter(|_| !own.names(mineral));
    let before = inherited.unwrap_or(own).get(mineral);
    let mut limit = before;
    ui.visuals_mut().override_text_color = inherited.map(|_| palette(ui).faint_text);
    for (value, side) in [(&mut limit.min, "min"), (&mut limit.max, "max")] {
        Number::new(&format!("{mineral} {side}{scope}")).width(CELL).show(ui, value);
    }
    ui.visuals_mut().override_text_color = None;
    if differs(&limit, &before) {
        let is_the_products = shared.is_some_and(|shared| shared.get(mineral) == limit);
        own.set(mineral, if is_the_products { Limit::default() } else { limit });
    }
}

fn slot(ui: &mut Ui, width: f32, align: Align, contents: impl FnOnce(&mut Ui) -> egui::Response) {
    ui.allocate_ui_with_layout(vec2(width, 17.0), Layout::top_down(align), |ui| {
        ui.set_width(width);
        contents(ui);
    });
}
