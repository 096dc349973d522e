//! Plots with one look: a quiet grid at round values, each of them labelled.

use super::theme::palette;
use crate::figures::{grouped, round_step, significant};
use egui_plot::{GridInput, GridMark, HoverPosition, Line, Plot};

/// Between lines of the grid, on the screen.
const LEAST_STEP: f32 = 20.0;

/// The wheel is left to scroll the panel; dragging moves the plot, and Ctrl with the wheel zooms it.
pub fn plot<'a>(ui: &egui::Ui, id: impl egui::AsIdSalt, x_label: &str) -> Plot<'a> {
    let plot =
        Plot::new(id).x_axis_label(egui::RichText::new(x_label).small()).allow_scroll(false).y_axis_min_width(26.0);
    let plot = plot.grid_spacing(LEAST_STEP..=LEAST_STEP + 1.0).grid_color(palette(ui).idle);
    let plot = plot
        .x_grid_spacer(|input| marks(&input, 3.2).into_iter().filter(|mark| has_room(&input, *mark)).collect())
        .y_grid_spacer(|input| marks(&input, 1.25));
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

/// Whether its label ends before the panel's edge would cut it.
fn has_room(input: &GridInput, mark: GridMark) -> bool {
    let (half_letter, margin) = (3.6, 7.0);
    let room = (input.bounds.1 - mark.value) / input.base_step_size * f64::from(LEAST_STEP);
    half_letter * label(mark).len() as f64 <= room + margin
}

fn label(mark: GridMark) -> String {
    grouped(mark.value, crate::figures::decimals_for(1.01 * mark.step_size / BOAST, 1))
}

/// Left to itself, egui_plot draws a line with upright stretches as a fat band.
pub fn line(name: impl Into<String>, points: Vec<[f64; 2]>) -> Line<'static> {
    Line::new(name, points).allow_band(false)
}
