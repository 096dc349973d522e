//! A field for a figure with a unit. Another unit may be typed after the figure, as in "80 ft".

use crate::figures::to_digits;
use crate::gui::widgets::{Form, read_number, show_number, text_field};
use crate::truss::Units;
use crate::truss::units::Measure;
use egui::Ui;

#[derive(Clone, Copy)]
pub struct Quantity<'a>(pub &'a Units, pub Measure);

impl Quantity<'_> {
    /// With its unit after it. `is_optional` says whether it may be blank.
    pub fn field(self, ui: &mut Ui, name: &str, width: f32, is_optional: bool, value: &mut Option<f64>) {
        self.hinted(ui, name, width, is_optional.then_some(""), value);
    }

    /// It may be blank if `blank_means` something, which then stands in it faintly.
    pub fn hinted(
        self,
        ui: &mut Ui,
        name: &str,
        width: f32,
        blank_means: Option<&'static str>,
        value: &mut Option<f64>,
    ) {
        let (Self(units, measure), before) = (self, *value);
        let (unit, size) = units.shown(measure);
        let shown = value.map_or_else(String::new, |own| show_number(to_digits(own / size, 7)));
        let field = text_field(ui, name, width, &shown, blank_means.unwrap_or_default(), |text| {
            let figure = text.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
            let figure = text
                .find(|c: char| c.is_alphabetic() && !"eE".contains(c) || "'\"".contains(c))
                .map_or(figure, |at| &text[..at]);
            *value = match read_number(figure)? {
                _ if text == shown => before,
                Some(number) => Some(to_digits(number * units.typed(measure, text[figure.len()..].trim())?, 12)),
                None if blank_means.is_some() && text.trim().is_empty() => None,
                None => return Err("Type a number".into()),
            };
            Ok(())
        });
        field.on_hover_text("Another unit may be typed after the figure");
        ui.weak(unit);
    }

    pub fn optional(self, form: &mut Form, label: &str, help: &str, value: &mut Option<f64>) {
        form.row(label, help, |ui| self.field(ui, label, 84.0, true, value));
    }

    pub fn row(self, form: &mut Form, label: &str, help: &str, value: &mut f64) {
        form.row(label, help, |ui| self.required(ui, label, 84.0, value));
    }

    pub fn required(self, ui: &mut Ui, name: &str, width: f32, value: &mut f64) {
        let mut own = Some(*value);
        self.field(ui, name, width, false, &mut own);
        *value = own.unwrap_or(*value);
    }
}
