//! A horizontal axis that is zoomed with the wheel and moved by dragging.

use egui::{Rangef, Response};

#[derive(Clone, Copy, Default)]
pub struct Axis {
    /// The part in view, or `None` to follow the whole.
    zoomed: Option<(f64, f64)>,
    from: f64,
    points_per_unit: f64,
    left: f32,
    /// Something in the drawing is being dragged, and not the drawing itself.
    pub is_held: bool,
}

impl Axis {
    /// Lays `whole` over `screen` and obeys the pointer. No less than `least` is ever in view.
    pub fn update(&mut self, response: &Response, screen: Rangef, whole: (f64, f64), least: f64) {
        let (width, span) = (f64::from(screen.span().max(1.0)), (whole.1 - whole.0).max(least));
        let (mut from, mut seen) = self.zoomed.filter(|_| !response.double_clicked()).unwrap_or((whole.0, span));
        let mut pan = if self.is_held { 0.0 } else { response.drag_delta().x };
        if let Some(pointer) = response.hover_pos() {
            let (scroll, pinch) = response.ctx.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            let zoomed = (seen / f64::from(pinch * (scroll.y / 250.0).exp())).clamp(least, span);
            from += (seen - zoomed) * f64::from(pointer.x - screen.min) / width;
            (seen, pan) = (zoomed, pan + scroll.x);
        }
        seen = seen.min(span);
        from = (from - f64::from(pan) * seen / width).min(whole.0 + span - seen).max(whole.0);
        *self = Self {
            zoomed: (seen < span).then_some((from, seen)),
            from,
            points_per_unit: width / seen,
            left: screen.min,
            is_held: self.is_held,
        };
    }

    /// Moves, if it must, to bring `value` into view.
    pub fn reveal(&mut self, value: f64) {
        if let Some((from, seen)) = self.zoomed.as_mut().filter(|(from, seen)| !(*from..*from + *seen).contains(&value))
        {
            *from = value - *seen / 2.0;
        }
    }

    pub fn x(&self, value: f64) -> f32 {
        self.left + ((value - self.from) * self.points_per_unit).clamp(-1e6, 1e6) as f32
    }

    pub fn range(&self, from: f64, to: f64) -> Rangef {
        Rangef::new(self.x(from), self.x(to))
    }

    pub fn value(&self, x: f32) -> f64 {
        self.from + f64::from(x - self.left) / self.points_per_unit
    }

    /// How many units `points` on the screen stand for.
    pub fn units(&self, points: f32) -> f64 {
        f64::from(points) / self.points_per_unit
    }

    /// The values on `screen` that are `offset` plus a multiple of `step`.
    pub fn ticks(&self, screen: Rangef, step: f64, offset: f64) -> impl Iterator<Item = f64> + use<> {
        let (first, last) = (((self.value(screen.min) - offset) / step).ceil(), self.value(screen.max));
        (0..200).map(move |index| (first + f64::from(index)) * step + offset).take_while(move |tick| *tick <= last)
    }
}
