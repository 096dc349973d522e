//! From the truss's space to the screen, and back.

use crate::truss::export::view::Orbit;
use crate::truss::{Point, box_around};
use egui::{Pos2, Rect, Response, Vec2, vec2};
use nalgebra::Rotation3;
use std::f64::consts::FRAC_PI_2;

#[derive(Clone, Copy)]
pub struct Projection {
    rotation: Rotation3<f64>,
    /// The turned point that lands on `middle`.
    centre: Point,
    /// Points on the screen for each unit of length.
    pub scale: f64,
    middle: Pos2,
}

impl Projection {
    /// Fits `points` into `rect`.
    pub fn fitting(points: &[Point], rotation: Rotation3<f64>, rect: Rect) -> Self {
        let turned = points.iter().map(|point| rotation * point).filter(|point| point.norm() < 1e16);
        let (low, high) = box_around(turned).unwrap_or_default();
        let scale = (f64::from(rect.width().max(1.0)) / (high.x - low.x))
            .min(f64::from(rect.height().max(1.0)) / (high.y - low.y));
        Self {
            rotation,
            centre: (low + high) / 2.0,
            scale: if scale.is_finite() { scale } else { 0.05 },
            middle: rect.center(),
        }
    }

    pub fn at(&self, point: &Point) -> Pos2 {
        let offset = ((self.rotation * point - self.centre) * self.scale)
            .map(|value| if value.is_nan() { 0.0 } else { value.clamp(-1e5, 1e5) });
        self.middle + vec2(offset.x as f32, -offset.y as f32)
    }

    /// A direction, as long on the screen as it is in space if it lies flat.
    pub fn way(&self, direction: &Point) -> Vec2 {
        let turned = self.rotation * direction;
        vec2(turned.x as f32, -turned.y as f32)
    }

    /// Greater is nearer.
    pub fn depth(&self, point: &Point) -> f64 {
        (self.rotation * point).z
    }

    /// The point of a plane truss that is at `place`.
    pub fn back(&self, place: Pos2) -> Point {
        let offset = place - self.middle;
        self.centre + Point::new(offset.x.into(), (-offset.y).into(), 0.0) / self.scale
    }
}

#[derive(Default)]
pub struct Camera {
    pub orbit: Orbit,
    /// `None` follows the whole truss.
    held: Option<Projection>,
}

impl Camera {
    /// With `hold` the view stays where it is, as it must while something is drawn in it. While a box is drawn
    /// round a selection, a drag does not move it.
    pub fn update(
        &mut self,
        response: &Response,
        points: &[Point],
        dimensions: usize,
        hold: bool,
        is_boxing: bool,
    ) -> Projection {
        let rect = response.rect.shrink2(vec2(64.0, (0.2 * response.rect.height()).min(72.0)));
        let turns = dimensions == 3 && response.dragged_by(egui::PointerButton::Primary);
        let drag = if is_boxing { Vec2::ZERO } else { response.drag_delta() };
        if turns {
            self.orbit.turn -= f64::from(drag.x) / 120.0;
            self.orbit.tilt = (self.orbit.tilt + f64::from(drag.y) / 120.0).clamp(-FRAC_PI_2, FRAC_PI_2);
        }
        self.held.take_if(|_| response.double_clicked() && !hold);
        let rotation = self.orbit.rotation(dimensions);
        let mut view = self.held.unwrap_or_else(|| Projection::fitting(points, rotation, rect));
        view = Projection {
            centre: rotation * (view.rotation.inverse() * view.centre),
            rotation,
            middle: rect.center(),
            ..view
        };
        let mut moved = if turns { Vec2::ZERO } else { drag };
        if let Some(pointer) = response.hover_pos() {
            let zoom = response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
            moved += (view.middle - pointer) * (zoom - 1.0);
            view.scale = (view.scale * f64::from(zoom)).clamp(1e-14, 1e14);
        }
        view.centre -= Point::new(moved.x.into(), (-moved.y).into(), 0.0) / view.scale;
        if hold || moved != Vec2::ZERO || self.held.is_some() {
            self.held = Some(view);
        }
        view
    }

    pub fn fit(&mut self) {
        self.held = None;
    }
}
