//! Paints a region and a layout.

use crate::gui::truss::sketch::{FORCE_LEGEND, REVERSING, Sketch};
use crate::gui::widgets::swatch;
use crate::gui::widgets::theme::category;
use crate::truss::layout::{Layout, Member, Problem};
use crate::truss::modelling::Feature;
use crate::truss::region::{Corner, sides};
use crate::truss::{Point, Region, Truss, point};
use egui::{Color32, Pos2, Stroke, Ui};

/// Of the largest area. A thinner member would not be seen.
const FAINTEST: f64 = 0.002;

fn ring(sketch: &Sketch, corners: &[Corner], stroke: Stroke) {
    sides(corners).for_each(|side| _ = sketch.painter.line_segment(side.map(|end| sketch.view.at(&end)), stroke));
}

/// By level strips, since a painter can fill only what is convex.
fn fill(sketch: &Sketch, corners: &[Corner], colour: Color32) {
    let edges = Vec::from_iter(sides(corners).map(|side| side.map(|end| sketch.view.at(&end))));
    let (mut levels, mut mesh) = (Vec::from_iter(edges.iter().map(|[from, _]| from.y)), egui::Mesh::default());
    levels.sort_by(f32::total_cmp);
    levels.dedup();
    for strip in levels.windows(2) {
        let spanning = edges.iter().filter(|[a, b]| a.y.min(b.y) <= strip[0] && a.y.max(b.y) >= strip[1]);
        let mut cuts =
            Vec::from_iter(spanning.map(|[a, b]| [0, 1].map(|end| a.lerp(*b, (strip[end] - a.y) / (b.y - a.y)))));
        cuts.sort_by(|a: &[Pos2; 2], b| (a[0].x + a[1].x).total_cmp(&(b[0].x + b[1].x)));
        for pair in cuts.as_chunks::<2>().0 {
            let first = mesh.vertices.len() as u32;
            pair.as_flattened().iter().for_each(|at| mesh.colored_vertex(*at, colour));
            mesh.add_triangle(first, first + 1, first + 2);
            mesh.add_triangle(first + 1, first + 2, first + 3);
        }
    }
    sketch.painter.add(mesh);
}

pub fn region(sketch: &Sketch, region: &Region, selected: Option<Feature>) {
    let palette = sketch.palette;
    fill(sketch, &region.outline, palette.idle.gamma_multiply(0.35));
    region.holes.iter().for_each(|hole| fill(sketch, hole, palette.canvas));
    region.rings().for_each(|own| ring(sketch, own, Stroke::new(1.2, palette.faint_text)));
    region.walls.iter().for_each(|own| wall(sketch, region, own.map(|end| point(&end))));
    if let Some(corners) = selected.map(|feature| region.corners_of(feature)) {
        ring(sketch, corners, Stroke::new(2.0, palette.accent));
        corners
            .iter()
            .for_each(|own| _ = sketch.painter.circle_filled(sketch.view.at(&point(own)), 3.0, palette.accent));
    }
}

/// Hatched on the side that is away from the material.
fn wall(sketch: &Sketch, region: &Region, line: [Point; 2]) {
    let ([from, to], ink) = (line.map(|end| sketch.view.at(&end)), sketch.palette.text);
    let (along, middle) = ((to - from).normalized(), from.lerp(to, 0.5));
    let out = along.rot90() * if region.has_point(sketch.view.back(middle + along.rot90() * 3.0)) { -1.0 } else { 1.0 };
    sketch.painter.line_segment([from, to], Stroke::new(2.5, ink));
    for at in (0..=(from.distance(to) / 8.0).min(2000.0) as u32).map(|step| from + along * 8.0 * step as f32) {
        sketch.painter.line_segment([at, at + (out - along) * 8.0], Stroke::new(1.0, ink));
    }
}

/// Where the pointer would leave things.
pub fn draft(sketch: &Sketch, truss: &Truss, ink: Stroke) {
    let (Some(new), Some(old)) = (&truss.region, &sketch.review.truss.region) else { return };
    let changed = new.features().map(|own| (new.corners_of(own), old.corners_of(own))).filter(|(new, old)| new != old);
    changed.for_each(|(corners, _)| ring(sketch, corners, ink));
    for node in truss.nodes.iter().filter(|node| !sketch.review.truss.nodes.contains(node)) {
        sketch.painter.circle_stroke(sketch.view.at(&node.point()), 4.0, ink);
    }
}

/// Every place where a joint may be.
pub fn joints(sketch: &Sketch, problem: &Problem) {
    let dot = |at: Pos2| {
        egui::Shape::rect_filled(egui::Rect::from_center_size(at, egui::Vec2::splat(1.8)), 0.0, sketch.palette.line)
    };
    sketch.painter.extend(problem.joints.iter().map(|joint| dot(sketch.view.at(&joint.at))));
}

pub fn anchors(sketch: &Sketch, selected: Option<u32>) {
    for (node, place) in sketch.review.truss.nodes.iter().zip(&sketch.places) {
        let (radius, ink) =
            if selected == Some(node.id) { (5.5, sketch.palette.accent) } else { (3.5, sketch.palette.text) };
        sketch.painter.circle(*place, radius, sketch.palette.canvas, Stroke::new(1.5, ink));
    }
}

/// Its place in the legend.
fn kind(member: &Member) -> usize {
    match member.senses() {
        [true, true] => 2,
        [_, is_pushed] => usize::from(is_pushed),
    }
}

const LEGEND: [(&str, crate::gui::widgets::Sign, usize); 3] = [FORCE_LEGEND[0], FORCE_LEGEND[1], REVERSING];

/// Width shows area, and what is thinner than a line fades.
pub fn layout(sketch: &Sketch, layout: &Layout) {
    let (mut members, largest) = (Vec::from_iter(layout.stouter_than(FAINTEST)), layout.largest_area());
    members.sort_by(|a, b| a.area.total_cmp(&b.area));
    for member in members {
        let (line, width) = (
            member.ends.map(|joint| sketch.view.at(&layout.at[joint])),
            sketch.thickest * (member.area / largest).sqrt() as f32,
        );
        sketch.bar(
            line,
            width,
            category(LEGEND[kind(member)].2).gamma_multiply((width / 1.2).min(1.0)),
            kind(member) > 0,
        );
    }
}

pub fn legend(ui: &mut Ui, layout: &Layout) {
    let has_either = layout.stouter_than(FAINTEST).any(|member| kind(member) == 2);
    LEGEND[..2 + usize::from(has_either)]
        .iter()
        .for_each(|(name, sign, colour)| swatch(ui, name, *sign, category(*colour)));
}
