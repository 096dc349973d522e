//! Fields for a time, which take a date or hours from the start as a table's cell does.

use crate::clock::{Clock, hours_to_s};
use crate::figures::measured;
use crate::files::import::{Edge, Field, Holds, Value};
use crate::gui::grid::date_order;
use crate::gui::widgets::{Form, text_field};
use egui::Ui;

/// `optional` says which end of a day is meant by the day alone, for a time that may be blank.
fn time(ui: &mut Ui, name: &str, clock: Clock, hours: &mut Option<f64>, optional: Option<Edge>) {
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
        let field = Field::new(name, "h", Holds::Time(clock, optional.unwrap_or(Edge::Start)), "");
        *hours = match field.read_all(&[text], order).remove(0) {
            _ if text == shown => before,
            Ok(Value::Number(hours)) => Some(hours),
            Ok(Value::Blank) if optional.is_some() => None,
            Err(refusal) if refusal.asks_date_order => return Err("Write the month as a word, such as 5 Mar".into()),
            _ => return Err(advice.into()),
        };
        Ok(())
    });
    field.on_hover_text(advice);
}

pub fn required_time(ui: &mut Ui, name: &str, clock: Clock, hours: &mut f64) {
    let mut value = Some(*hours);
    time(ui, name, clock, &mut value, None);
    *hours = value.unwrap_or(*hours);
}

fn time_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut Option<f64>, optional: Option<Edge>) {
    form.row(label, help, |ui| {
        time(ui, label, clock, hours, optional);
        ui.weak(if clock.has_dates() { "" } else { "h from the start" });
    });
}

pub fn due_row(form: &mut Form, help: &str, clock: Clock, hours: &mut Option<f64>) {
    time_row(form, "Due", help, clock, hours, Some(Edge::End));
}

pub fn optional_start_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut Option<f64>) {
    time_row(form, label, help, clock, hours, Some(Edge::Start));
}

pub fn required_time_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut f64) {
    let mut value = Some(*hours);
    time_row(form, label, help, clock, &mut value, None);
    *hours = value.unwrap_or(*hours);
}
