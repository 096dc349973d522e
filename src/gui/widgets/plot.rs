//! Plots with one look: a quiet grid at round values, each of them labelled.

use super::theme::palette;
use crate::figures::{grouped, round_step, significant};
use egui_plot::{GridInput, GridMark, HoverPosition, Line, Plot};

/// The wheel is left to scroll the panel; dragging moves the plot, and Ctrl with the wheel zooms it.
pub fn plot<'a>(ui: &egui::Ui, id: impl egui::AsIdSalt, x_label: &str) -> Plot<'a> {
    let plot =
        Plot::new(id).x_axis_label(egui::RichText::new(x_label).small()).allow_scroll(false).y_axis_min_width(26.0);
    let plot = plot.grid_spacing(20.0..=21.0).grid_color(palette(ui).idle);
    let plot = plot.x_grid_spacer(|input| marks(&input, 3.2)).y_grid_spacer(|input| marks(&input, 1.25));
    plot.x_axis_formatter(|mark, _| label(mark)).y_axis_formatter(|mark, _| label(mark)).label_formatter(|hover| {
        match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                Some(format!("{plot_name}\n{} at {}", significant(position.y), significant(position.x)))
            }
            HoverPosition::Elsewhere { .. } => None,
        }
    })
}

/// egui_plot fades the labels of small steps, so each mark claims a step this much larger than it has.
const BOAST: f64 = 10.0;

fn marks(input: &GridInput, room: f64) -> Vec<GridMark> {
    let step = round_step(room * input.base_step_size);
    let values = (0..100).map(|index| ((input.bounds.0 / step).ceil() + f64::from(index)) * step);
    values
        .take_while(|value| *value <= input.bounds.1)
        .map(|value| GridMark { value, step_size: BOAST * step })
        .collect()
}

fn label(mark: GridMark) -> String {
    grouped(mark.value, crate::figures::decimals_for(1.01 * mark.step_size / BOAST, 1))
}

/// Left to itself, egui_plot draws a line with upright stretches as a fat band.
pub fn line(name: impl Into<String>, points: Vec<[f64; 2]>) -> Line<'static> {
    Line::new(name, points).allow_band(false)
}
