//! The stock of each material as the plan runs.

use crate::figures::{grouped, short_tonnes};
use crate::gui::widgets::theme::{category, palette};
use crate::gui::widgets::{Sign, Status, line, plot, swatch};
use crate::gui::yard::review::{Checked, Review};
use crate::gui::yard::timeline::step_s;
use crate::yard::describe::stock::Stock;
use egui::Ui;
use egui_plot::{GridMark, HoverPosition, LineStyle, VLine};

pub fn show(ui: &mut Ui, review: &Review, checked: &Checked) {
    let clock = review.clock;
    ui.horizontal_wrapped(|ui| {
        ui.label("Stock (kt)");
        for (index, Stock { material, tonnes: levels, .. }) in checked.stock.iter().enumerate().take(30) {
            let [first, last] = [levels[0].1, levels[levels.len() - 1].1].map(short_tonnes);
            swatch(ui, &format!("{material}: {first}, then {last}"), Sign::Line, category(index));
        }
        if review.yard.has_trains() {
            swatch(ui, "The most that its ground could hold then", Sign::Dashes, palette(ui).faint_text);
        }
    });
    let (warnings, amber) = (checked.stock.iter().flat_map(|stock| &stock.warnings), palette(ui).warning);
    warnings.clone().take(4).for_each(|(_, words)| drop(Status::Warning.label(ui, words)));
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
        let point = |&(time_s, tonnes): &(i64, f64)| [time_s as f64, tonnes / 1000.0];
        for (index, Stock { material, tonnes, room, .. }) in checked.stock.iter().enumerate() {
            plot.line(line(material, tonnes.iter().map(point).collect()).color(category(index)).width(2.0));
            let most = tonnes.iter().zip(room).map(|(level, room)| point(&(level.0, level.1 + room.1))).collect();
            plot.line(
                line(format!("Ground for {material}"), most).color(category(index)).style(LineStyle::dashed_dense()),
            );
        }
        warnings.for_each(|(time_s, _)| plot.vline(VLine::new("Warning", *time_s as f64).color(amber)));
    });
    shown.response.accessible_name("Plot of the stock");
}
