//! What lies behind the truss: the drawing grid, the ground, the region and the axes.

use crate::figures::{measured, round_step, to_digits};
use crate::gui::truss::sketch::Sketch;
use crate::gui::widgets::theme::small_font;
use crate::truss::{AXES, Point, box_around};
use egui::{Align2, Pos2, Rect, Stroke, vec2};

fn step(sketch: &Sketch) -> f64 {
    round_step(26.0 / sketch.view.scale)
}

/// The nearest point of the drawing grid.
pub fn snapped(sketch: &Sketch, place: Pos2) -> Point {
    sketch.view.back(place).map(|value| (value / step(sketch)).round() * step(sketch) + 0.0)
}

/// Paints the drawing grid, and gives its point nearest to the pointer.
pub fn grid(sketch: &Sketch, rect: Rect, pointer: Option<Pos2>) -> Option<Point> {
    let (view, faint) = (sketch.view, Stroke::new(1.0, sketch.palette.idle.gamma_multiply(0.6)));
    let (step, snapped) = (step(sketch), |place: Pos2| snapped(sketch, place));
    let (corner, pitch) = (view.at(&snapped(rect.left_top())), (step * view.scale) as f32);
    for line in (0..200).map(|index| corner + vec2(pitch, pitch) * index as f32) {
        sketch.painter.vline(line.x, rect.y_range(), faint);
        sketch.painter.hline(rect.x_range(), line.y, faint);
    }
    pointer.map(snapped)
}

/// Where a click would put a node.
pub fn pen_place(sketch: &Sketch, at: &Point) {
    let (truss, accent) = (&sketch.review.truss, sketch.palette.accent);
    let coordinates = Vec::from_iter(at.iter().take(truss.dimensions()).map(|value| measured(to_digits(*value, 6))));
    sketch.painter.circle_filled(sketch.view.at(at), 3.0, accent);
    let label = format!("{} {}", coordinates.join("; "), truss.units.length);
    let label = sketch.painter.layout_no_wrap(label, small_font(), accent);
    let corner =
        (sketch.view.at(at) + vec2(14.0, 10.0)).min(sketch.painter.clip_rect().max - label.size() - vec2(4.0, 4.0));
    sketch.painter.galley(corner, label, accent);
}

/// The outline and the holes that a layout of this truss kept to.
pub fn region(sketch: &Sketch) {
    let stroke = Stroke::new(1.0, sketch.palette.faint_text.gamma_multiply(0.6));
    for side in sketch.review.truss.region.iter().flat_map(|region| region.edges()) {
        sketch.painter.extend(egui::Shape::dashed_line(&side.map(|end| sketch.view.at(&end)), stroke, 5.0, 4.0));
    }
}

/// A grid under a space truss, which shows how it is turned.
pub fn ground_plane(sketch: &Sketch, points: &[Point]) {
    let corners = box_around(points.iter().copied());
    let Some((low, high)) =
        corners.filter(|(low, high)| sketch.review.truss.dimensions() == 3 && (high - low).max().is_normal())
    else {
        return;
    };
    let step = round_step((high - low).max() / 14.0);
    let (first, last) = (low.map(|own| (own / step - 0.5).floor()), high.map(|own| (own / step + 0.5).ceil()));
    for (axis, line) in
        (0..2).flat_map(|axis| (0..=(last - first)[axis].min(40.0) as u32).map(move |line| (axis, line)))
    {
        let ends = [first, last].map(|mut end| {
            end[axis] = first[axis] + f64::from(line);
            sketch.view.at(&Point::new(end.x * step, end.y * step, low.z))
        });
        sketch.painter.line_segment(ends, Stroke::new(1.0, sketch.palette.idle.gamma_multiply(0.7)));
    }
}

pub fn axes(sketch: &Sketch, rect: Rect) {
    let origin = rect.left_bottom() + vec2(26.0, -20.0);
    for (axis, name) in AXES.iter().enumerate().take(sketch.review.truss.dimensions()) {
        let way = sketch.view.way(&Point::ith(axis, 22.0));
        if way.length() < 4.0 {
            continue;
        }
        sketch.painter.line_segment([origin, origin + way], Stroke::new(1.0, sketch.palette.faint_text));
        sketch.painter.text(origin + way * 1.35, Align2::CENTER_CENTER, name, small_font(), sketch.palette.faint_text);
    }
}
