//! The plots against iterations or evaluations.

use super::colour;
use crate::figures::grouped;
use crate::gui::widgets::theme::palette;
use crate::gui::widgets::{Sign, line, plot, swatch};
use crate::knapsack::Thinned;
use crate::knapsack::comparison::Standings;
use crate::search::Choice;
use egui::Ui;
use egui_plot::{FilledArea, LineStyle};

/// Past so many moves of the capacity, single ones cannot be told apart, and the plots show means.
const MOST_MOVES: u32 = 60;
const MEANS: usize = 140;

fn ticks(standings: &Standings) -> &'static str {
    if standings.arena.setup.experiment.equal_evaluations { "Evaluations" } else { "Iterations" }
}

/// Its points, and how many values each stands for.
fn readable(standings: &Standings, curve: &Thinned) -> (Vec<[f64; 2]>, u64) {
    if standings.scored / standings.arena.setup.experiment.tau > MOST_MOVES {
        curve.means(MEANS)
    } else {
        (curve.points(), 1)
    }
}

/// Each algorithm's profit under the optimum, and below that the capacity that they chase.
pub fn chase(ui: &mut Ui, standings: &Standings) {
    let (ink, first) = (palette(ui).text, [0.0, standings.arena.problem.first_capacity]);
    profits(ui, standings, Some(0.56 * ui.available_height()));
    ui.label("Capacity in run 1");
    let points = [vec![first], readable(standings, &standings.entrants[0].trace.capacity).0].concat();
    let chart = plot(ui, "capacity", ticks(standings))
        .y_axis_min_width(48.0)
        .link_axis(egui::Id::unique("iterations"), [true, false]);
    chart
        .show(ui, |plot| plot.line(line("Capacity", points).color(ink).width(1.5)))
        .response
        .accessible_name("Plot of capacity");
}

/// With a `height`, it leaves its axis to the plot below.
pub fn profits(ui: &mut Ui, standings: &Standings, height: Option<f32>) {
    let (palette, shared) = (palette(ui), &standings.entrants[0].trace);
    let (optimum, each) = readable(standings, &shared.optimum);
    ui.horizontal_wrapped(|ui| {
        let title = if each > 1 {
            format!("Profit in run 1, in means of {}", grouped(each as f64, 0))
        } else {
            "Profit in run 1".into()
        };
        ui.label(title).on_hover_text("An algorithm earns nothing while it has nothing that fits");
        swatch(ui, "Optimum", Sign::Line, palette.text);
        standings
            .unavoidable
            .into_iter()
            .for_each(|_| swatch(ui, "Best the bound allows", Sign::Line, palette.faint_text));
    });
    let profits = Vec::from_iter(standings.entrants.iter().map(|entrant| readable(standings, &entrant.trace.profit).0));
    // The drops to nothing would squeeze all else into the top of the plot.
    let feasible = profits.iter().flatten().chain(&optimum).map(|point| point[1]).filter(|profit| *profit > 0.0);
    let (low, high) = feasible.fold((f64::MAX, 1.0_f64), |(low, high), profit| (low.min(profit), high.max(profit)));
    let chart = match height {
        Some(height) => plot(ui, "profit", "")
            .height(height)
            .link_axis(egui::Id::unique("iterations"), [true, false])
            .show_axes([false, true]),
        None => plot(ui, "profit alone", ticks(standings)),
    };
    let shown = chart.y_axis_min_width(48.0).include_x(0.0).allow_drag([true, false]).allow_zoom([true, false]).show(
        ui,
        |plot| {
            let room = 0.05 * (high - low.min(high)) + 1.0;
            plot.set_plot_bounds_y(low.min(high) - room..=high + room);
            let allowed = standings.unavoidable.map_or_else(Vec::new, |_| readable(standings, &shared.allowed).0);
            plot.line(line("Best the bound allows", allowed).color(palette.faint_text.gamma_multiply(0.6)).width(4.0));
            for (entrant, points) in standings.entrants.iter().zip(profits) {
                plot.line(line(entrant.algorithm.description().0, points).color(colour(entrant.algorithm)).width(1.3));
            }
            plot.line(line("Optimum", optimum).color(palette.text).width(1.5));
        },
    );
    shown.response.accessible_name("Plot of profit");
}

/// How the plot of errors is drawn.
#[derive(Default)]
pub struct Errors {
    by_evaluations: bool,
    with_penalty: bool,
}

impl Errors {
    pub fn show(&mut self, ui: &mut Ui, standings: &Standings) {
        let (palette, experiment) = (palette(ui), &standings.arena.setup.experiment);
        let is_unequal = standings.entrants.iter().any(|own| experiment.effort_of(own.algorithm) > 1);
        ui.horizontal_wrapped(|ui| {
            standings
                .entrants
                .iter()
                .for_each(|own| swatch(ui, own.algorithm.description().0, Sign::Line, colour(own.algorithm)));
            standings
                .unavoidable
                .into_iter()
                .for_each(|_| swatch(ui, "Price of the guarantee", Sign::Dashes, palette.text));
            let help =
                "The thesis's offline error adds a penalty while nothing fits, which can be many times the optimum";
            ui.checkbox(&mut self.with_penalty, "With the penalty for not fitting").on_hover_text(help);
            (self.with_penalty && experiment.runs > 1)
                .then(|| swatch(ui, "± one standard deviation", Sign::Block, palette.idle));
            is_unequal.then(|| ui.checkbox(&mut self.by_evaluations, "Against evaluations"));
        });
        let (by_evaluations, title) =
            (self.by_evaluations && is_unequal, if self.with_penalty { "Offline error" } else { "Mean profit lost" });
        let chart = plot(ui, "errors", if by_evaluations { "Evaluations" } else { ticks(standings) });
        let shown = chart.y_axis_label(egui::RichText::new(title).small()).include_x(0.0).show(ui, |plot| {
            for entrant in &standings.entrants {
                let (name, colour, curve) =
                    (entrant.algorithm.description().0, colour(entrant.algorithm), &entrant.error_curve);
                let effort = if by_evaluations { experiment.effort_of(entrant.algorithm).into() } else { 1.0 };
                let across = Vec::from_iter(curve.iter().map(|[at, ..]| at * effort));
                if self.with_penalty {
                    let [low, high] = [-1.0, 1.0]
                        .map(|side| Vec::from_iter(curve.iter().map(|[_, mean, sd]| (mean + side * sd).max(0.0))));
                    plot.add(FilledArea::new(name, &across, &low, &high).fill_color(colour.gamma_multiply(0.2)));
                }
                let means = curve
                    .iter()
                    .zip(&entrant.penalty_curve)
                    .map(|([_, mean, _], [_, penalty])| mean - f64::from(!self.with_penalty) * penalty);
                plot.line(
                    line(name, across.iter().zip(means).map(|(at, mean)| [*at, mean]).collect())
                        .color(colour)
                        .width(2.0),
                );
            }
            // Against unequal evaluations, each algorithm would have its own.
            if standings.unavoidable.is_some() && !by_evaluations {
                let price = line("Price of the guarantee", standings.price_curve.clone());
                plot.line(price.color(palette.text).style(LineStyle::dashed_loose()));
            }
        });
        shown.response.accessible_name("Plot of the offline error");
    }
}
