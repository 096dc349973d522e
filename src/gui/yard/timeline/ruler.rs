//! The times along the top of the timeline, and their grid.

use crate::figures::round_step;
use crate::gui::theme::{Palette, small_font};
use crate::gui::widgets::Axis;
use crate::yard::clock::Clock;
use chrono::Timelike;
use egui::{Align2, Painter, Rect, Stroke, pos2};

pub fn paint(painter: &Painter, palette: &Palette, axis: &Axis, clock: Clock, rect: Rect, height: f32) {
    let least_h = axis.units(72.0) / 3600.0;
    let steps_h = [1.0 / 12.0, 0.25, 0.5, 1.0, 2.0, 3.0, 6.0, 12.0, 24.0];
    let step_h = steps_h.into_iter().find(|step| *step >= least_h).unwrap_or_else(|| 24.0 * round_step(least_h / 24.0));
    // Ticks fall on round times of the wall clock, not of the plan.
    let offset = clock.date(0).map_or(0.0, |start| -f64::from(start.num_seconds_from_midnight()));
    for time_s in axis.ticks(rect.x_range(), (3600.0 * step_h).round(), offset) {
        let label = match clock.date(time_s as i64) {
            Some(date) if date.num_seconds_from_midnight() == 0 => date.format("%a %-d %b").to_string(),
            Some(date) => date.format("%a %H:%M").to_string(),
            None => format!("{} h", (time_s / 36.0).round() / 100.0),
        };
        let x = axis.x(time_s);
        painter.vline(x, rect.top() + 4.0..=rect.bottom(), Stroke::new(1.0, palette.idle));
        if x + 6.0 * label.len() as f32 <= rect.right() + 8.0 {
            painter.text(
                pos2(x + 3.0, rect.top() + height / 2.0),
                Align2::LEFT_CENTER,
                label,
                small_font(),
                palette.faint_text,
            );
        }
    }
}
