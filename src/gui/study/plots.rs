//! The box plot, in which each dot is a run, and the median curves.

use super::Requests;
use crate::figures::{decimals_for, grouped, round_step};
use crate::gui::widgets::theme::{category, palette, small_font};
use crate::gui::widgets::{Axis, canvas, line, plot};
use crate::study::analysis::{Analysis, Measure};
use egui::{Align2, Rangef, Rect, Stroke, StrokeKind, Ui, pos2, vec2};

pub fn show(ui: &mut Ui, analysis: &Analysis, measure: Measure, requests: &mut Requests) {
    let size = vec2(0.58 * ui.available_width(), ui.available_height());
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(size, egui::Layout::top_down(egui::Align::Min), |ui| {
            boxes(ui, analysis, measure, requests)
        });
        ui.vertical(|ui| curves(ui, analysis, measure.unwrap_or(analysis.parts.cost)));
    });
}

fn boxes(ui: &mut Ui, analysis: &Analysis, measure: Measure, requests: &mut Requests) {
    ui.add(
        egui::Label::new(format!(
            "Each run's {}; lower is better. Click one to open it",
            analysis.measure_name(measure)
        ))
        .truncate(),
    );
    let ((response, painter), palette) = (canvas(ui, "Box plot of the runs"), palette(ui));
    let longest = analysis.samples.iter().map(|sample| sample.label.chars().count()).max().unwrap_or(0);
    let names = (6.2 * longest as f32 + 14.0).min(0.45 * response.rect.width());
    let gutter =
        if analysis.samples.iter().any(|sample| sample.missing_words(measure).is_some()) { 76.0 } else { 12.0 };
    let area = Rect::from_min_max(response.rect.min + vec2(names, 4.0), response.rect.max - vec2(gutter, 18.0));
    let values = analysis.samples.iter().flat_map(|sample| sample.plotted(measure));
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    if low > high {
        painter.text(
            response.rect.center(),
            Align2::CENTER_CENTER,
            "No run meets its limits, so none has a cost to plot",
            small_font(),
            palette.text,
        );
        return;
    }
    let (margin, id) = ((0.04 * (high - low)).max(1e-4 * high.abs()).max(1e-9), response.id.with(measure));
    let mut axis: Axis = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    axis.update(&response, area.x_range(), (low - margin, high + margin), margin / 100.0);
    ui.data_mut(|data| data.insert_temp(id, axis));
    let step = round_step(axis.units(62.0));
    for value in axis.ticks(area.x_range(), step, 0.0) {
        painter.vline(axis.x(value), area.y_range(), Stroke::new(1.0, palette.idle));
        let label = grouped(value, decimals_for(step, 1));
        painter.text(
            pos2(axis.x(value), area.bottom() + 2.0),
            Align2::CENTER_TOP,
            label,
            small_font(),
            palette.faint_text,
        );
    }
    let (height, inside, mut nearest) =
        (area.height() / analysis.samples.len() as f32, painter.with_clip_rect(area), None);
    for (index, sample) in analysis.samples.iter().enumerate() {
        let (y, half, colour) =
            (area.top() + height * (index as f32 + 0.5), (0.36 * height).min(16.0), category(index));
        if height >= 10.0 {
            painter.text(pos2(area.left() - 6.0, y), Align2::RIGHT_CENTER, &sample.label, small_font(), palette.text);
        }
        if let Some(words) = sample.missing_words(measure).filter(|_| height >= 10.0) {
            painter.text(pos2(area.right() + 6.0, y), Align2::LEFT_CENTER, words, small_font(), palette.bad);
        }
        let Some([least, lower, median, upper, most]) = sample.quartiles(measure) else { continue };
        let body = Rect::from_x_y_ranges(axis.range(lower, upper).expand(1.0), Rangef::point(y).expand(half));
        inside.hline(axis.range(least, most), y, Stroke::new(1.5, colour));
        inside.rect(body, 1.0, colour.gamma_multiply(0.45), Stroke::new(1.5, colour), StrokeKind::Middle);
        inside.vline(axis.x(median), body.y_range(), Stroke::new(2.0, palette.text));
        for (run, value) in sample.runs.iter().zip(sample.plotted(measure)).step_by(1 + sample.runs.len() / 300) {
            // Spread by seed, so that equal runs do not hide each other.
            let place = pos2(axis.x(value), y + half * ((run.seed as f32 * 0.618).fract() - 0.5) * 1.6);
            inside.circle_filled(place, 1.8, palette.text);
            let distance = response.hover_pos().map_or(f32::MAX, |pointer| pointer.distance(place));
            if distance < nearest.map_or(9.0, |(least, _, _, _)| least) {
                nearest = Some((distance, place, index, run));
            }
        }
    }
    if let Some((_, place, index, run)) = nearest {
        inside.circle_stroke(place, 5.0, Stroke::new(2.0, palette.accent));
        requests.run_to_open = response.clicked().then_some((index, run.seed));
        response.on_hover_text_at_pointer(format!(
            "{}, seed {}\n{}",
            analysis.samples[index].label,
            run.seed,
            analysis.show(run)
        ));
    }
}

fn curves(ui: &mut Ui, analysis: &Analysis, part: usize) {
    let memory = ui.scope_id().with("by seconds");
    let mut by_seconds = ui.data(|data| data.get_temp(memory)).unwrap_or(false);
    ui.horizontal(|ui| {
        analysis.counts_evaluations().then(|| ui.checkbox(&mut by_seconds, "By seconds"));
        let title = egui::Label::new(format!("The median run's {}", analysis.parts.labels[part])).truncate();
        ui.add(title).on_hover_text("A cost is drawn only while that run meets its limits");
    });
    ui.data_mut(|data| data.insert_temp(memory, by_seconds));
    let by_evaluations = analysis.counts_evaluations() && !by_seconds;
    let across = if by_evaluations { "Evaluations" } else { "Seconds of search" };
    let shown = plot(ui, ("median curves", part, across), across).include_x(0.0).show(ui, |plot| {
        for (index, sample) in analysis.samples.iter().enumerate() {
            let points = sample.median_curve(part, by_evaluations);
            plot.points(
                egui_plot::Points::new(&sample.label, Vec::from_iter(points.last().copied()))
                    .radius(3.0)
                    .color(category(index)),
            );
            plot.line(line(&sample.label, points).width(1.8).color(category(index)));
        }
    });
    shown.response.accessible_name("Plot of the median curves");
}
