//! Fields for a time, which take a date or hours from the start as a table's cell does.

use crate::clock::{Clock, hours_to_s};
use crate::figures::measured;
use crate::files::import::{Edge, Field, Holds, Value};
use crate::gui::grid::date_order;
use crate::gui::widgets::{Form, text_field};
use egui::Ui;

/// Only a due time may be blank, and a day alone is then the end of that day.
fn time(ui: &mut Ui, name: &str, clock: Clock, hours: &mut Option<f64>, is_due: bool) {
    let (before, order) = (*hours, date_order(ui));
    let shown =
        hours.map_or_else(
            String::new,
            |hours| if clock.has_dates() { clock.show(hours_to_s(hours)) } else { measured(hours) },
        );
    let advice = if clock.has_dates() {
        "Type a date such as 5 Mar 18:00, or hours from the start"
    } else {
        "Type hours from the start"
    };
    let field = text_field(ui, name, if clock.has_dates() { 128.0 } else { 84.0 }, &shown, "", |text| {
        let field = Field::new(name, "h", Holds::Time(clock, if is_due { Edge::End } else { Edge::Start }), "");
        *hours = match field.read_all(&[text], order).remove(0) {
            _ if text == shown => before,
            Ok(Value::Number(hours)) => Some(hours),
            Ok(Value::Blank) if is_due => None,
            Err(refusal) if refusal.asks_date_order => return Err("Write the month as a word, such as 5 Mar".into()),
            _ => return Err(advice.into()),
        };
        Ok(())
    });
    field.on_hover_text(advice);
}

pub fn required_time(ui: &mut Ui, name: &str, clock: Clock, hours: &mut f64) {
    let mut value = Some(*hours);
    time(ui, name, clock, &mut value, false);
    *hours = value.unwrap_or(*hours);
}

pub fn time_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut Option<f64>, is_due: bool) {
    form.row(label, help, |ui| {
        time(ui, label, clock, hours, is_due);
        ui.weak(if clock.has_dates() { "" } else { "h from the start" });
    });
}

pub fn required_time_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut f64) {
    let mut value = Some(*hours);
    time_row(form, label, help, clock, &mut value, false);
    *hours = value.unwrap_or(*hours);
}
