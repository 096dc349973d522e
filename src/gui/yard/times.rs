//! Fields for a time, which take a date or hours from the start.

use crate::clock::{Clock, hours_to_s, parse_date};
use crate::gui::widgets::{Form, text_field};
use egui::Ui;

/// Shown as a date where the yard has a start, and typed as a date or as hours from the start.
fn time(ui: &mut Ui, name: &str, clock: Clock, hours: &mut Option<f64>, may_be_blank: bool) {
    let show = |hours: f64| {
        clock
            .date(hours_to_s(hours))
            .map_or_else(|| hours.to_string(), |date| date.format("%Y-%m-%d %H:%M").to_string())
    };
    let has_dates = clock.date(0).is_some();
    let advice = if has_dates {
        "Type a date such as 2027-03-01 18:00, or hours from the start"
    } else {
        "Type hours from the start"
    };
    let field =
        text_field(ui, name, if has_dates { 122.0 } else { 84.0 }, &hours.map_or_else(String::new, show), "", |text| {
            let typed = text.trim().replace(',', ".").parse().ok().filter(|hours: &f64| hours.is_finite());
            let read = typed.or_else(|| clock.hours_at(parse_date(text)?));
            if read.is_none() && !(may_be_blank && text.trim().is_empty()) {
                return Err(advice.into());
            }
            *hours = read;
            Ok(())
        });
    field.on_hover_text(advice);
}

pub fn required_time(ui: &mut Ui, name: &str, clock: Clock, hours: &mut f64) {
    let mut value = Some(*hours);
    time(ui, name, clock, &mut value, false);
    *hours = value.unwrap_or(*hours);
}

/// A row for a time, with its other spelling beside it.
pub fn time_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut Option<f64>, may_be_blank: bool) {
    form.row(label, help, |ui| {
        time(ui, label, clock, hours, may_be_blank);
        ui.weak(match hours.map(|hours| (hours, clock.date(hours_to_s(hours)))) {
            Some((hours, Some(date))) => format!("{}, hour {}", date.format("%a"), (hours * 10.0).round() / 10.0),
            _ if clock.date(0).is_some() => String::new(),
            _ => "h from the start".into(),
        });
    });
}

pub fn required_time_row(form: &mut Form, label: &str, help: &str, clock: Clock, hours: &mut f64) {
    let mut value = Some(*hours);
    time_row(form, label, help, clock, &mut value, false);
    *hours = value.unwrap_or(*hours);
}
