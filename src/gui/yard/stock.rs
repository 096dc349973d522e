//! The stock of each material as the plan runs.

use super::review::{Checked, Review};
use super::timeline::step_s;
use crate::figures::{grouped, short_tonnes};
use crate::gui::theme::category;
use crate::gui::widgets::{Sign, line, plot, swatch};
use egui::Ui;
use egui_plot::{GridMark, HoverPosition};

pub fn show(ui: &mut Ui, review: &Review, checked: &Checked) {
    let clock = review.clock;
    ui.horizontal_wrapped(|ui| {
        ui.label("Stock (kt)");
        for (index, (material, levels)) in checked.stock.iter().enumerate().take(30) {
            let [first, last] = [levels[0].1, levels[levels.len() - 1].1].map(short_tonnes);
            swatch(ui, &format!("{material}: {first}, then {last}"), Sign::Line, category(index));
        }
    });
    // Ticks fall on round times of the wall clock.
    let first_s = clock.wall_s(0) as f64;
    let plot = plot(ui, "stock", "").include_y(0.0).x_grid_spacer(move |input| {
        let step = step_s(4.5 * input.base_step_size);
        let values =
            (0..100).map(|index| (((input.bounds.0 + first_s) / step).ceil() + f64::from(index)) * step - first_s);
        values
            .take_while(|value| *value <= input.bounds.1)
            .map(|value| GridMark { value, step_size: 10.0 * step })
            .collect()
    });
    let plot = plot
        .x_axis_formatter(move |mark, _| clock.tick((mark.value + first_s).round() as i64).1)
        .label_formatter(move |hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                Some(format!("{plot_name}: {} t\n{}", grouped(1000.0 * position.y, 0), clock.show(position.x as i64)))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    let shown = plot.show(ui, |plot| {
        for (index, (material, levels)) in checked.stock.iter().enumerate() {
            let points = levels.iter().map(|&(time_s, tonnes)| [time_s as f64, tonnes / 1000.0]).collect();
            plot.line(line(material, points).color(category(index)).width(2.0));
        }
    });
    shown.response.accessible_name("Plot of the stock");
}
