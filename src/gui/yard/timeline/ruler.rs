//! The times along the top of the timeline, and their grid.

use crate::clock::Clock;
use crate::figures::round_step;
use crate::gui::theme::{Palette, small_font};
use crate::gui::widgets::Axis;
use egui::{Align2, Painter, Rect, Stroke, pos2};

pub fn paint(painter: &Painter, palette: &Palette, axis: &Axis, clock: Clock, rect: Rect, height: f32) {
    let least_h = axis.units(72.0) / 3600.0;
    let steps_h = [1.0 / 12.0, 0.25, 0.5, 1.0, 2.0, 3.0, 6.0, 12.0, 24.0];
    let step_h = steps_h.into_iter().find(|step| *step >= least_h).unwrap_or_else(|| 24.0 * round_step(least_h / 24.0));
    // Ticks fall on round times of the wall clock, not of the plan.
    let first_s = clock.wall_s(0) as f64;
    for nominal_s in axis.ticks(rect.x_range(), (3600.0 * step_h).round(), -first_s) {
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
