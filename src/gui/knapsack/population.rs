//! What the algorithms hold at this moment of the first run.

use super::colour;
use crate::figures::grouped;
use crate::gui::widgets::theme::palette;
use crate::gui::widgets::{Sign, bit_rows, line, plot, swatch};
use crate::knapsack::Setup;
use crate::knapsack::algorithms::Algorithm;
use crate::knapsack::comparison::Standings;
use crate::search::Choice;
use egui::Ui;
use egui_plot::{LineStyle, MarkerShape, Points, VLine};

#[derive(Default)]
pub struct Population {
    /// The middle of the view. It moves only when the capacity nears an edge, so the line is seen to jump.
    centre: f64,
    shows_all: bool,
}

impl Population {
    /// Gives the capacity while the user drags it.
    pub fn show(&mut self, ui: &mut Ui, standings: &Standings, is_running: bool) -> Option<f64> {
        let palette = palette(ui);
        ui.horizontal(|ui| {
            ui.label("Population");
            swatch(ui, "Fits", Sign::Dot, palette.faint_text);
            swatch(ui, "Too heavy", Sign::Ring, palette.faint_text);
            ui.checkbox(&mut self.shows_all, "All capacities");
        });
        self.plot(ui, standings, is_running)
    }

    pub fn plot(&mut self, ui: &mut Ui, standings: &Standings, is_running: bool) -> Option<f64> {
        let (palette, arena, capacity) = (palette(ui), &standings.arena, standings.capacity);
        let half = (3.0 * arena.problem.reach).max(arena.most_capacity / 40.0).max(1.0);
        self.centre = if (capacity - self.centre).abs() > 0.7 * half && !ui.input(|input| input.pointer.any_down()) {
            capacity
        } else {
            self.centre
        };
        let (from, to) = if self.shows_all {
            (0.0, 1.05 * arena.most_capacity + 1.0)
        } else {
            (self.centre - half, self.centre + half)
        };
        let members = || {
            standings
                .entrants
                .iter()
                .flat_map(|entrant| &entrant.members)
                .filter(|each| (from..=to).contains(&each.need))
        };
        let (low, high) = (
            members().map(|each| each.profit).fold(arena.optimum.at(from.max(0.0)), f64::min),
            arena.optimum.at(to) + 1.0,
        );
        let label = if is_running { "Capacity needed. Drag the line to move the capacity" } else { "Capacity needed" };
        let chart = plot(ui, "population", label)
            .y_axis_label(egui::RichText::new("Profit").small())
            .allow_drag(false)
            .allow_zoom(false)
            .allow_boxed_zoom(false);
        let shown = chart.show(ui, |plot| {
            plot.set_plot_bounds_x(from..=to);
            plot.set_plot_bounds_y(low - 0.05 * (high - low)..=high);
            let across = || {
                (0..=200)
                    .map(|step| from + (to - from) * f64::from(step) / 200.0)
                    .filter(|at| (0.0..=arena.most_capacity).contains(at))
            };
            for (name, front, ink) in [
                ("Optimum", Some(&arena.optimum), palette.text),
                ("Best the bound allows", arena.allowed.as_ref(), palette.faint_text),
            ] {
                plot.line(
                    line(name, front.iter().flat_map(|front| across().map(|at| [at, front.at(at)])).collect())
                        .color(ink)
                        .width(1.0),
                );
            }
            for edge in [-1.0, 1.0].map(|side| capacity + side * arena.problem.reach) {
                plot.vline(
                    VLine::new("Edge of POSDC's sets", edge).color(palette.faint_text).style(LineStyle::dotted_loose()),
                );
            }
            plot.vline(VLine::new("Capacity", capacity).color(palette.text).width(2.5));
            for (entrant, fits) in standings.entrants.iter().flat_map(|entrant| [(entrant, true), (entrant, false)]) {
                let own = entrant
                    .members
                    .iter()
                    .filter(|each| (each.need <= capacity) == fits && (from..=to).contains(&each.need));
                let (name, points) =
                    (entrant.algorithm.description().0, Vec::from_iter(own.map(|each| [each.need, each.profit])));
                let (shape, radius) = [
                    (MarkerShape::Diamond, 7.0),
                    (MarkerShape::Circle, 2.0),
                    (MarkerShape::Circle, 3.5),
                    (MarkerShape::Square, 4.0),
                    (MarkerShape::Up, 4.0),
                ][entrant.algorithm as usize];
                let name = if entrant.algorithm == Algorithm::Posdc {
                    format!("{name}, set S{}", if fits { "−" } else { "+" })
                } else {
                    name.into()
                };
                plot.points(
                    Points::new(name, points).shape(shape).radius(radius).filled(fits).color(colour(entrant.algorithm)),
                );
            }
        });
        let pointer = shown.response.interact_pointer_pos().filter(|_| is_running);
        shown.response.accessible_name("Plot of the population");
        pointer.map(|pointer| shown.transform.value_from_position(pointer).x.clamp(from, to).round())
    }
}

/// Before any run, the items themselves.
pub fn instance(ui: &mut Ui, setup: &Setup) {
    ui.label("The items. Those high on the left are the bargains.");
    let points: Vec<_> =
        setup.items.iter().step_by(1 + setup.items.len() / 5000).map(|item| [item.weight, item.profit]).collect();
    let (colour, chart) =
        (palette(ui).accent, plot(ui, "items", "Weight").y_axis_label(egui::RichText::new("Profit").small()));
    chart
        .show(ui, |plot| plot.points(Points::new("Item", points).radius(3.0).color(colour)))
        .response
        .accessible_name("Plot of the items");
}

pub fn items(ui: &mut Ui, standings: &Standings) {
    let items = &standings.arena.problem.items;
    let mut order: Vec<_> = (0..items.len()).collect();
    order.sort_by(|&a, &b| (items[b].profit / items[b].weight).total_cmp(&(items[a].profit / items[a].weight)));
    ui.weak("Each algorithm's best selection in run 1. From left to right, the items give ever less profit for their weight.");
    let height = ui.available_height() / standings.entrants.len() as f32 - ui.spacing().item_spacing.y;
    for entrant in &standings.entrants {
        let (name, totals) = (entrant.algorithm.description().0, entrant.best.totals);
        let bits: Vec<_> = order.iter().map(|&item| entrant.best.has(item)).collect();
        ui.allocate_ui_with_layout(
            [ui.available_width(), height.min(48.0)].into(),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.add_sized(
                    [140.0, 30.0],
                    egui::Label::new(
                        egui::RichText::new(format!(
                            "{name}\n{} items, profit {}",
                            totals.count,
                            grouped(totals.profit, 0)
                        ))
                        .small(),
                    ),
                );
                bit_rows(
                    ui,
                    &format!("Items that {name} packs"),
                    [(bits.as_slice(), colour(entrant.algorithm))].into_iter(),
                );
            },
        );
    }
}
