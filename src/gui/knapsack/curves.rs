//! The plots against iterations.

use super::colour;
use crate::gui::theme::palette;
use crate::gui::widgets::{Sign, line, plot, swatch};
use crate::knapsack::comparison::Standings;
use crate::search::Choice;
use egui::Ui;
use egui_plot::{FilledArea, HLine, LineStyle};

/// Each algorithm's profit under the optimum, and below that the capacity that they chase.
pub fn chase(ui: &mut Ui, standings: &Standings) {
    let (palette, shared, link) = (palette(ui), &standings.entrants[0].trace, egui::Id::unique("iterations"));
    ui.horizontal(|ui| {
        ui.label("Profit in run 1")
            .on_hover_text("A line drops off the plot while its algorithm has nothing that fits");
        swatch(ui, "Optimum", Sign::Line, palette.text);
        if standings.unavoidable.is_some() {
            swatch(ui, "Best the bound allows", Sign::Line, palette.faint_text);
        }
    });
    let (optimum, height) = (shared.optimum.points(), ui.available_height());
    let profits: Vec<_> = standings.entrants.iter().map(|entrant| entrant.trace.profit.points()).collect();
    // The drops to nothing would squeeze all else into the top of the plot.
    let feasible = profits.iter().flatten().chain(&optimum).map(|point| point[1]).filter(|profit| *profit > 0.0);
    let (low, high) = feasible.fold((f64::MAX, 1.0_f64), |(low, high), profit| (low.min(profit), high.max(profit)));
    let chart = plot(ui, "profit", "")
        .height(0.6 * height)
        .y_axis_min_width(48.0)
        .link_axis(link, [true, false])
        .show_axes([false, true]);
    let shown = chart.allow_drag([true, false]).allow_zoom([true, false]).show(ui, |plot| {
        let room = 0.05 * (high - low.min(high)) + 1.0;
        plot.set_plot_bounds_y(low.min(high) - room..=high + room);
        for (entrant, points) in standings.entrants.iter().zip(profits) {
            plot.line(line(entrant.algorithm.description().0, points).color(colour(entrant.algorithm)).width(1.2));
        }
        plot.line(
            line("Best the bound allows", standings.unavoidable.map_or_else(Vec::new, |_| shared.allowed.points()))
                .color(palette.faint_text)
                .width(1.0),
        );
        plot.line(line("Optimum", optimum).color(palette.text).width(1.5));
    });
    shown.response.accessible_name("Plot of profit");
    ui.label("Capacity in run 1");
    let chart = plot(ui, "capacity", "Iteration").y_axis_min_width(48.0).link_axis(link, [true, false]);
    chart
        .show(ui, |plot| plot.line(line("Capacity", shared.capacity.points()).color(palette.text).width(1.5)))
        .response
        .accessible_name("Plot of capacity");
}

pub fn errors(ui: &mut Ui, standings: &Standings) {
    let palette = palette(ui);
    ui.horizontal(|ui| {
        standings
            .entrants
            .iter()
            .for_each(|entrant| swatch(ui, entrant.algorithm.description().0, Sign::Line, colour(entrant.algorithm)));
        if standings.arena.setup.experiment.runs > 1 {
            swatch(ui, "± one standard deviation over the runs", Sign::Block, palette.idle);
        }
        if standings.unavoidable.is_some() {
            swatch(ui, "Price of the guarantee", Sign::Dashes, palette.text);
        }
    });
    let shown = plot(ui, "errors", "Iteration")
        .y_axis_label(egui::RichText::new("Mean profit lost").small())
        .include_y(0.0)
        .include_x(0.0)
        .show(ui, |plot| {
            for entrant in &standings.entrants {
                let (name, colour, curve) =
                    (entrant.algorithm.description().0, colour(entrant.algorithm), &entrant.error_curve);
                let [across, low, high] =
                    [|p: &[f64; 3]| p[0], |p: &[f64; 3]| (p[1] - p[2]).max(0.0), |p: &[f64; 3]| p[1] + p[2]]
                        .map(|part| Vec::from_iter(curve.iter().map(part)));
                plot.add(FilledArea::new(name, &across, &low, &high).fill_color(colour.gamma_multiply(0.2)));
                plot.line(line(name, curve.iter().map(|&[at, mean, _]| [at, mean]).collect()).color(colour).width(2.0));
            }
            if let Some(price) = standings.unavoidable {
                plot.hline(
                    HLine::new("Price of the guarantee", price).color(palette.text).style(LineStyle::dashed_loose()),
                );
            }
        });
    shown.response.accessible_name("Plot of the offline error");
}
