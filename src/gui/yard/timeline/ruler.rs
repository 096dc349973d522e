//! The times along the top of the timeline, and their grid.

use crate::clock::Clock;
use crate::figures::round_step;
use crate::gui::widgets::Axis;
use crate::gui::widgets::theme::{Palette, small_font};
use egui::{Align2, Painter, Rect, Stroke, pos2};

/// The least round stretch of time that is at least so long.
pub fn step_s(least_s: f64) -> f64 {
    let (least_h, steps_h) = (least_s / 3600.0, [1.0 / 12.0, 0.25, 0.5, 1.0, 2.0, 3.0, 6.0, 12.0, 24.0]);
    (3600.0 * steps_h.into_iter().find(|step| *step >= least_h).unwrap_or_else(|| 24.0 * round_step(least_h / 24.0)))
        .round()
}

pub fn paint(painter: &Painter, palette: &Palette, axis: &Axis, clock: Clock, rect: Rect, height: f32) {
    // Ticks fall on round times of the wall clock, not of the plan.
    let first_s = clock.wall_s(0) as f64;
    for nominal_s in axis.ticks(rect.x_range(), step_s(axis.units(72.0)), -first_s) {
        let (time_s, label) = clock.tick((nominal_s + first_s).round() as i64);
        let x = axis.x(time_s as f64);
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
