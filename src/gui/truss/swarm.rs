//! A swarm seen from inside: its particles as small trusses, their bits, and what steers them.

use super::camera::Projection;
use crate::figures::{brief, counted};
use crate::gui::widgets::theme::{category, palette, small_font};
use crate::gui::widgets::{bit_rows, canvas, line, plot};
use crate::truss::export::view::Orbit;
use crate::truss::solve::{Found, Swarm};
use egui::{Align2, Rect, Stroke, Ui, vec2};
use egui_plot::Points;

const MOST_DRAWN: usize = 30;

/// Each over its novelty and its weight.
pub fn particles(ui: &mut Ui, found: &Found, name: &str) {
    let ((response, painter), ground, palette) =
        (canvas(ui, &format!("The particles' topologies: {name}")), &found.ground, palette(ui));
    let (at, rotation) = (ground.places(&ground.first_shape()), Orbit::default().rotation(ground.dimensions));
    let count = found.swarm.particles.len().min(MOST_DRAWN).min(1 + 30_000 / ground.links.len());
    let cell = |columns: usize| response.rect.size() / vec2(columns as f32, count.div_ceil(columns) as f32);
    let drawing = |cell: Rect| Rect::from_min_max(cell.min + vec2(6.0, 4.0), cell.max - vec2(6.0, 19.0));
    let scale = |columns: &usize| {
        Projection::fitting(&at, rotation, drawing(Rect::from_min_size(response.rect.min, cell(*columns)))).scale
    };
    let columns = (1..=count)
        .filter(|&own| own == 1 || cell(own).x >= 84.0)
        .max_by(|a, b| scale(a).total_cmp(&scale(b)))
        .unwrap_or(1);
    for (index, particle) in found.swarm.particles.iter().take(count).enumerate() {
        let own = Rect::from_min_size(
            response.rect.min + cell(columns) * vec2((index % columns) as f32, (index / columns) as f32),
            cell(columns),
        );
        let view = Projection::fitting(&at, rotation, drawing(own));
        for is_kept in [false, true] {
            let stroke = if is_kept {
                Stroke::new(if ground.links.len() > 60 { 1.0 } else { 2.0 }, palette.accent)
            } else {
                Stroke::new(1.0, palette.idle)
            };
            let links = ground.links.iter().filter(|link| particle.bits[link.group] == is_kept);
            links.for_each(|link| _ = painter.line_segment(link.ends.map(|joint| view.at(&at[joint])), stroke));
        }
        let supports = ground.joints.iter().zip(&at).filter(|(joint, _)| joint.fixed != [false; 3]);
        supports.for_each(|(_, at)| _ = painter.circle_filled(view.at(at), 2.2, palette.text));
        let weight =
            particle.weight.map_or("–".into(), |own| format!("{} {}", brief(own), ground.truss.units.weight));
        painter.text(
            own.center_bottom() - vec2(0.0, 2.0),
            Align2::CENTER_BOTTOM,
            format!("{:.1} · {weight}", particle.novelty),
            small_font(),
            palette.text,
        );
    }
}

pub fn plots(ui: &mut Ui, found: &Found) {
    let (swarm, colour) = (&found.swarm, palette(ui).accent);
    ui.columns_const(|[left, second, middle, right]| {
        bits(left, found);
        archive(second, found);
        middle.add(egui::Label::new("Mean novelty").truncate())
            .on_hover_text("By how many groups a particle differs from the nearest in the archive of all that were seen");
        let points = (1..).zip(&swarm.novelty).map(|(at, mean)| [f64::from(at), *mean]).collect();
        let shown = plot(middle, "novelty", "Iteration").include_x(0.0).include_y(0.0).show(middle, |plot| plot.line(line("Novelty", points).color(colour).width(2.0)));
        shown.response.accessible_name("Plot of novelty");
        right.add(egui::Label::new(format!("Chance to keep (%), φ = {:.1}", swarm.softness)).truncate())
            .on_hover_text("The transfer function. It steepens as the budget is spent. The dots are the first particle's groups. A particle that could not stand is then repaired, so more groups end up kept");
        let point = |velocity: f64| [velocity, 100.0 * Swarm::chance(velocity, swarm.softness)];
        let shown = plot(right, "transfer", "Velocity").include_y(0.0).include_y(100.0).show(right, |plot| {
            plot.line(line("Chance", (-30..=30).map(|step| point(f64::from(step) / 5.0)).collect()).color(colour).width(2.0));
            plot.points(Points::new("Particle 1", Vec::from_iter(swarm.particles[0].velocity.iter().copied().map(point))).radius(2.5).color(category(1)));
        });
        shown.response.accessible_name("Plot of the transfer function");
    });
}

/// The topologies seen so far that have a design, and this iteration's particles among them.
fn archive(ui: &mut Ui, found: &Found) {
    let (seen, unit, faint) =
        (counted(found.swarm.seen, "topology", "topologies"), &found.ground.truss.units.weight, palette(ui).faint_text);
    ui.add(egui::Label::new(format!("Archive of {seen} ({unit})")).truncate())
        .on_hover_text("The lightest of those that have a design. The larger dots are the particles");
    let known = Vec::from_iter(found.candidates.iter().map(|own| [own.removed() as f64, own.weight]));
    let removed = |bits: &[bool]| bits.iter().filter(|is_kept| !**is_kept).count() as f64;
    let flying = Vec::from_iter(found.swarm.particles.iter().filter_map(|own| Some([removed(&own.bits), own.weight?])));
    let shown = plot(ui, "archive", "Groups removed").include_x(0.0).show(ui, |plot| {
        plot.points(Points::new("Seen", known).radius(1.8).color(faint));
        plot.points(Points::new("Particle", flying).radius(3.0).color(category(1)));
    });
    shown.response.accessible_name("Plot of the archive");
}

/// A row for each particle and a column for each group, numbered as far as there is room.
fn bits(ui: &mut Ui, found: &Found) {
    let (groups, particles, palette) = (&found.ground.groups, &found.swarm.particles, palette(ui));
    ui.add(egui::Label::new("Groups kept, after repair").truncate());
    let whole = ui.available_rect_before_wrap();
    let area = Rect::from_min_max(whole.min + vec2(24.0, 14.0), whole.max);
    let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(area));
    bit_rows(&mut inner, "The swarm's bits", particles.iter().map(|own| (own.bits.as_slice(), palette.accent)));
    let (area, counts) = (area.shrink(3.0), vec2(groups.len() as f32, particles.len() as f32));
    let cell = area.size() / counts;
    for (column, id) in groups.iter().enumerate().step_by((24.0 / cell.x).ceil().max(1.0) as usize) {
        ui.painter().text(
            area.min + vec2(cell.x * (column as f32 + 0.5), -3.0),
            Align2::CENTER_BOTTOM,
            id,
            small_font(),
            palette.faint_text,
        );
    }
    for row in (0..particles.len()).step_by((13.0 / cell.y).ceil().max(1.0) as usize) {
        ui.painter().text(
            area.min + vec2(-6.0, cell.y * (row as f32 + 0.5)),
            Align2::RIGHT_CENTER,
            row + 1,
            small_font(),
            palette.faint_text,
        );
    }
}
