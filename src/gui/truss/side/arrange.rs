//! What is done to the selected nodes and bars together: move, copy, mirror, divide and group.

use super::quantity::Quantity;
use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Form, Number, choice, section};
use crate::truss::modelling::Selection;
use crate::truss::units::Measure;
use crate::truss::{AXES, Point, Truss};
use egui::{Button, Ui};

pub struct Arranging {
    by: Point,
    copies: u32,
    axis: usize,
    /// Where the mirror stands. `None` is the far edge of the selection.
    mirror: Option<f64>,
    parts: u32,
}

impl Default for Arranging {
    fn default() -> Self {
        Self { by: Point::zeros(), copies: 1, axis: 0, mirror: None, parts: 2 }
    }
}

impl Arranging {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        let (truss, selection) = (&review.truss, desk.selection());
        let Some((_, high)) = selection.bounds(truss) else {
            let drag = if truss.dimensions() == 2 { "drag" } else { "Shift-drag" };
            ui.horizontal_wrapped(|ui| {
                ui.weak(format!("Click a node or a bar, Shift-click to add more, or {drag} a box."));
                ui.button("Select all").clicked().then(|| desk.select(Selection::everything(truss)));
            });
            return;
        };
        section(ui, "Move, copy, mirror and divide", selection.count() > 1, |ui| {
            Form::show(ui, "arranging", |form| {
                self.moving(form, truss, &selection, desk);
                self.mirroring(form, truss, &selection, high, desk);
                (!selection.bars.is_empty()).then(|| self.dividing(form, truss, &selection, desk));
            })
        });
    }

    fn moving(&mut self, form: &mut Form, truss: &Truss, selection: &Selection, desk: &mut Desk) {
        for (axis, name) in AXES.iter().enumerate().take(truss.dimensions()) {
            Quantity(&truss.units, Measure::Length).row(form, &format!("By, along {name}"), "", &mut self.by[axis]);
        }
        form.row("", "", |ui| {
            let (by, can) = (self.by, self.by.iter().take(truss.dimensions()).any(|own| *own != 0.0));
            if ui.add_enabled(can, Button::new("Move")).clicked() {
                desk.edit(ui, "the move", |truss| selection.shift(truss, by));
            }
            if ui.add_enabled(can, Button::new("Copy")).on_hover_text("Supports and loads are not copied").clicked() {
                apply(ui, truss, desk, "the copy", |truss| selection.copy(truss, by, self.copies));
            }
            Number::new("Copies").width(32.0).within(1.0, 500.0).show(ui, &mut self.copies);
            ui.weak("times");
        });
    }

    fn mirroring(&mut self, form: &mut Form, truss: &Truss, selection: &Selection, high: Point, desk: &mut Desk) {
        self.axis = self.axis.min(truss.up());
        form.row("Mirror at", "It adds the mirror image. A bar and its image are in one group.", |ui| {
            let (axes, before) =
                (Vec::from_iter((0..truss.dimensions()).map(|axis| (axis, format!("{} =", AXES[axis])))), self.axis);
            choice(ui, "Axis of the mirror", 44.0, &mut self.axis, &axes);
            self.mirror.take_if(|_| self.axis != before);
            let usual = self.mirror.unwrap_or(high[self.axis]);
            let mut at = usual;
            Quantity(&truss.units, Measure::Length).required(ui, "Place of the mirror", 64.0, &mut at);
            self.mirror = if at == usual { self.mirror } else { Some(at) };
            if ui.button("Mirror").clicked() {
                apply(ui, truss, desk, "mirroring", |truss| selection.mirror(truss, self.axis, at));
                self.mirror = None;
            }
        });
    }

    fn dividing(&mut self, form: &mut Form, truss: &Truss, selection: &Selection, desk: &mut Desk) {
        form.row("Divide each bar in", "", |ui| {
            Number::new("Parts of a bar").width(32.0).within(2.0, 200.0).show(ui, &mut self.parts);
            if ui.button("Divide").clicked() {
                apply(ui, truss, desk, "dividing", |truss| selection.divide(truss, self.parts));
            }
        });
        if selection.bars.len() > 1 {
            form.row("", "", |ui| {
                let help = "They then share a section, and are kept or removed together. Name the group under Groups";
                ui.button("Make these bars one group")
                    .on_hover_text(help)
                    .clicked()
                    .then(|| desk.edit(ui, "grouping", |truss| selection.group_together(truss)))
            });
        }
    }
}

/// What `change` makes is then selected.
fn apply(
    ui: &Ui,
    old: &Truss,
    desk: &mut Desk,
    name: &str,
    change: impl FnOnce(&mut Truss) -> Result<Selection, String>,
) {
    let mut new = old.clone();
    match change(&mut new) {
        Ok(made) => {
            desk.edit(ui, name, |truss| *truss = new);
            desk.select(made);
        }
        Err(why) => desk.notice = Some(format!("That cannot be done: {why}.")),
    }
}
