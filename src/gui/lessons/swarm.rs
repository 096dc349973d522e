//! A swarm's particles as small trusses, and how far it has spread.

use crate::figures::{counted, significant};
use crate::gui::theme::palette;
use crate::gui::widgets::{canvas, line, plot};
use crate::truss::solve::Found;
use egui::{Rect, Stroke, Ui, pos2, vec2};

pub fn particles(ui: &mut Ui, found: &Found) {
    let (ground, bits, palette) = (&found.ground, &found.swarm.bits, palette(ui));
    let lightest = found.candidates.first().map_or_else(String::new, |best| {
        format!("; the lightest weighs {} {}", significant(best.weight), ground.truss.units.weight)
    });
    let note = format!("Strong enough so far: {}{lightest}", counted(found.candidates.len(), "topology", "topologies"));
    ui.add(egui::Label::new(egui::RichText::new(note).size(16.0).strong()).truncate());
    let (response, painter) = canvas(ui, "The particles' topologies");
    let joints: Vec<_> = ground.truss.nodes.iter().map(|node| pos2(node.at[0] as f32, -node.at[1] as f32)).collect();
    let (outline, columns) = (Rect::from_points(&joints), (bits.len() as f32).sqrt().ceil().max(1.0));
    let cell = response.rect.size() / vec2(columns, (bits.len() as f32 / columns).ceil().max(1.0));
    let scale = 0.85 * (cell / outline.size()).min_elem();
    for (index, kept) in bits.iter().enumerate() {
        let centre =
            response.rect.min + cell * vec2(index as f32 % columns + 0.5, (index as f32 / columns).floor() + 0.5);
        for link in &ground.links {
            let stroke =
                if kept[link.group] { Stroke::new(2.5, palette.accent) } else { Stroke::new(1.0, palette.idle) };
            painter.line_segment(link.ends.map(|joint| centre + scale * (joints[joint] - outline.center())), stroke);
        }
        for (node, joint) in ground.truss.nodes.iter().zip(&joints) {
            let (at, ink) = (centre + scale * (*joint - outline.center()), Stroke::new(1.0, palette.text));
            if !node.fixed.is_empty() {
                painter.add(egui::Shape::closed_line(vec![at, at + vec2(5.0, 8.0), at + vec2(-5.0, 8.0)], ink));
            }
            if ground.truss.load_on(0, node.id).norm() > 0.0 {
                painter.arrow(at - vec2(0.0, 14.0), vec2(0.0, 14.0), ink);
            }
        }
    }
}

pub fn charts(ui: &mut Ui, found: &Found) {
    let colour = palette(ui).accent;
    ui.columns_const(|[left, right]| {
        left.label(format!("Weight of each topology ({})", found.ground.truss.units.weight));
        let points: Vec<_> = found.candidates.iter().map(|each| [each.removed() as f64, each.weight]).collect();
        let shown = plot(left, "cloud", "Bars removed").include_x(0.0).show(left, |plot| {
            plot.points(egui_plot::Points::new("Topology", points).radius(2.5).color(colour));
        });
        shown.response.accessible_name("Plot of weight against bars removed");
        right.label("Mean novelty (bars that differ)");
        let points = (1..).zip(&found.swarm.novelty).map(|(at, mean)| [f64::from(at), *mean]).collect();
        let shown = plot(right, "novelty", "Step").include_x(0.0).include_y(0.0).show(right, |plot| {
            plot.line(line("Novelty", points).width(2.5).color(colour));
        });
        shown.response.accessible_name("Plot of novelty");
    });
}
