//! The tuner's candidates in parallel coordinates.

use super::Requests;
use crate::gui::widgets::theme::{category, palette, small_font};
use crate::gui::widgets::{Sign, canvas, swatch};
use crate::study::Results;
use crate::study::report::Report;
use egui::{Align2, Stroke, Ui, pos2, vec2};

pub fn show(ui: &mut Ui, results: &Results, requests: &mut Requests) {
    let (Some(tuner), palette) = (&results.tuner, palette(ui)) else { return };
    let verdict = (results.left == 0).then(|| Report::new(results).tuning_words()).flatten();
    ui.label(verdict.unwrap_or_else(|| {
        format!("Race {}, with {} still in it. The best so far: {}", tuner.race, tuner.alive.len(), tuner.words())
    }));
    ui.horizontal(|ui| {
        let keep = ui.add_enabled(results.has_runs(), egui::Button::new("Keep as a preset"));
        requests.keeps_preset |=
            keep.on_hover_text("Adds the winner to the methods beside the Plan or Run button").clicked();
        swatch(ui, "Dropped", Sign::Line, palette.line);
        swatch(ui, "Surviving", Sign::Line, category(0));
        swatch(ui, "Best", Sign::Band, category(5));
    });
    let (response, painter) = canvas(ui, "Parallel coordinates of the candidates");
    let area = egui::Rect::from_min_max(response.rect.min + vec2(0.0, 36.0), response.rect.max - vec2(0.0, 20.0));
    let x = |axis: usize| area.left() + area.width() * (axis as f32 + 0.5) / tuner.axes.len() as f32;
    let draw = |index: usize, stroke: Stroke| {
        let heights = tuner
            .axes
            .iter()
            .map(|axis| area.bottom() - area.height() * axis.share(&tuner.candidates[index].settings) as f32);
        painter.line(
            heights.enumerate().flat_map(|(axis, y)| [pos2(x(axis) - 4.0, y), pos2(x(axis) + 4.0, y)]).collect(),
            stroke,
        );
    };
    (0..tuner.candidates.len()).rev().take(1000).for_each(|index| draw(index, Stroke::new(1.0, palette.line)));
    tuner.alive.iter().for_each(|&index| draw(index, Stroke::new(1.5, category(0))));
    draw(tuner.alive[0], Stroke::new(3.5, category(5)));
    for (index, axis) in tuner.axes.iter().enumerate() {
        let ((low, high), parameter) = (axis.ends(), &axis.parameter);
        painter.vline(x(index), area.y_range(), Stroke::new(1.0, palette.text));
        for (y, text) in [
            (area.top() - 33.0, parameter.label.to_owned()),
            (area.top() - 17.0, parameter.show(high)),
            (area.bottom() + 3.0, parameter.show(low)),
        ] {
            painter.text(pos2(x(index), y), Align2::CENTER_TOP, text, small_font(), palette.text);
        }
    }
}
