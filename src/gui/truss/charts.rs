//! How the search goes: its weights, its swarm, and every topology that it has sized.

use super::desk::Desk;
use super::review::Review;
use crate::gui::theme::palette;
use crate::gui::widgets::{bit_rows, line, placeholder, plot};
use crate::truss::solve::Found;
use egui::Ui;
use egui_plot::{HoverPosition, Points};

pub fn search(ui: &mut Ui, found: &Found, seconds: f64) {
    let (colour, swarm) = (palette(ui).accent, &found.swarm);
    ui.columns(if swarm.bits.is_empty() { 1 } else { 3 }, |columns| {
        let ends = found.curve.iter().skip(1).map(|(seconds, _)| *seconds).chain([seconds]);
        let steps = found.curve.iter().zip(ends).flat_map(|(&(from, weight), to)| [[from, weight], [to, weight]]);
        let weights =
            (format!("Lightest so far ({})", found.ground.truss.units.weight), "Seconds of search", steps.collect());
        let novelty = (
            "Mean novelty (groups)".into(),
            "Iteration",
            (1..).zip(&swarm.novelty).map(|(at, mean)| [f64::from(at), *mean]).collect(),
        );
        for (ui, (title, across, points)) in columns.iter_mut().zip([weights, novelty]) {
            ui.label(&title);
            let shown = plot(ui, across, across)
                .include_x(0.0)
                .show(ui, |plot| plot.line(line(&title, points).color(colour).width(2.0)));
            shown.response.accessible_name(format!("Plot of {title}"));
        }
        if let Some(ui) = columns.get_mut(2) {
            ui.label("Groups that each particle keeps")
                .on_hover_text("A row for each particle, and a column for each group");
            bit_rows(ui, "The swarm's bits", swarm.bits.iter().map(|bits| (bits.as_slice(), colour)));
        }
    });
}

/// The thesis's plot of weight against Hamming distance from the ground structure.
pub fn topologies(ui: &mut Ui, found: &Found, review: &Review, desk: &mut Desk) {
    if found.candidates.is_empty() {
        return placeholder(ui, "No feasible topology has been found.");
    }
    let (palette, unit) = (palette(ui), &found.ground.truss.units.weight);
    let advice = if desk.live.is_none() { " Click one to show it." } else { "" };
    ui.label(format!("Weight ({unit}) of the {} lightest topologies.{advice}", found.candidates.len()));
    let points: Vec<_> = found.candidates.iter().map(|each| [each.removed() as f64, each.weight]).collect();
    let shown = review
        .design()
        .zip(review.report())
        .map(|(design, report)| [review.groups.len() as f64 - design.areas.len() as f64, report.weight]);
    let chart = plot(ui, "topologies", "Groups removed (Hamming distance from the ground structure)").label_formatter(
        |hover| match hover {
            HoverPosition::NearDataPoint { position, .. } => {
                Some(format!("{}\n{} groups removed", review.show_weight(position.y), position.x))
            }
            HoverPosition::Elsewhere { .. } => None,
        },
    );
    let chart = chart.include_x(0.0).show(ui, |plot| {
        plot.points(Points::new("Topology", points.clone()).radius(2.5).color(palette.accent));
        plot.points(Points::new("Shown", Vec::from_iter(shown)).radius(6.5).filled(false).color(palette.text));
    });
    let distance =
        |point: &[f64; 2], click: egui::Pos2| chart.transform.position_from_point(&(*point).into()).distance(click);
    if let Some(click) =
        chart.response.interact_pointer_pos().filter(|_| chart.response.clicked() && desk.live.is_none())
        && let Some((index, _)) = points
            .iter()
            .map(|point| distance(point, click))
            .enumerate()
            .filter(|(_, far)| *far < 14.0)
            .min_by(|a, b| a.1.total_cmp(&b.1))
    {
        let design = found.candidates[index].design(&found.ground);
        desk.shown = review.designs.iter().position(|other| *other == design).unwrap_or_else(|| {
            desk.edit_designs(ui, "adding a design", |designs| designs.push(design));
            review.designs.len()
        });
    }
    chart.response.accessible_name("Plot of weight against groups removed");
}
