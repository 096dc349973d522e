//! The editor of a product.

use super::{fields, limits, penalties};
use crate::gui::widgets::{Form, differs, section};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::yard::Product;

pub fn show(ui: &mut egui::Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.yard.products[index];
    let mut new = old.clone();
    Form::show(ui, "product", |form| fields::name::<Product>(form, review, &mut new.name));
    limits::show(ui, review, None, [&mut new.limits, &mut new.window_limits], None);
    section(ui, "Penalties", !old.penalties.is_empty(), |ui| {
        penalties::show(ui, review, &new.limits, &mut new.penalties);
        ui.weak("For a target, give two penalties at one grade: below it and above it.");
    });
    let words = review.words;
    ui.weak(format!(
        "Give a {} this product with its Product field, under {}.",
        words.delivery.to_lowercase(),
        words.deliveries
    ));
    if differs(old, &new) {
        desk.edit(ui, format!("the change to {}", new.name), |yard| yard.replace_product(index, new));
    }
}
