//! What the bounds cost: which is tighter where, and how far each lies above the real chance of overflow.

use crate::figures::{grouped, significant};
use crate::gui::widgets::theme::{category, palette};
use crate::gui::widgets::{Sign, line, plot, swatch};
use crate::knapsack::Setup;
use crate::knapsack::bounds::{Excesses, TailBound};
use crate::knapsack::comparison::Standings;
use crate::search::{Choice, random};
use egui::Ui;
use egui_plot::{LineStyle, VLine};
use std::collections::HashMap;

/// Sampled weights, by the number of items and δ.
#[derive(Default)]
pub struct Costs(HashMap<(usize, u64), Excesses>);

impl Costs {
    pub fn show(&mut self, ui: &mut Ui, setup: &Setup, standings: Option<&Standings>) {
        let count = standings.map_or(setup.items.len() / 4, |standings| standings.entrants[0].best.totals.count).max(1);
        ui.columns_const(|[left, right]| {
            margins(left, setup, count);
            match standings {
                Some(standings) => self.chances(right, standings),
                None => drop(right.weak("During a run, the real chance of overflow is sampled here.")),
            }
        });
    }

    fn chances(&mut self, ui: &mut Ui, standings: &Standings) {
        let experiment = &standings.arena.setup.experiment;
        ui.label("Chance that the best selection overflows now");
        self.0.retain(|(count, _), _| {
            standings.entrants.iter().any(|entrant| entrant.best.totals.count.abs_diff(*count) < 30)
        });
        egui::Grid::new("chances").striped(true).spacing([12.0, 5.0]).show(ui, |ui| {
            ["", "Room left", "The bound says", "Sampled"].into_iter().for_each(|heading| drop(ui.weak(heading)));
            for entrant in &standings.entrants {
                let (count, room) = (entrant.best.totals.count, standings.capacity - entrant.best.totals.weight);
                let draws = (1_000_000 / count.max(1) / 100 * 100).clamp(100, 20_000);
                let sample = || Excesses::sample(count, experiment.delta, draws, &mut random(1, 0, 0));
                let sampled = self.0.entry((count, experiment.delta.to_bits())).or_insert_with(sample);
                ui.end_row();
                ui.label(entrant.algorithm.description().0);
                ui.label(grouped(room, 0));
                ui.label(format!(
                    "≤ {} %",
                    significant(100.0 * experiment.bound.chance(count, experiment.delta, room).max(1e-8))
                ));
                ui.label(format!(
                    "{} in {}",
                    grouped(sampled.chance(room) * sampled.draws() as f64, 0),
                    grouped(sampled.draws() as f64, 0)
                ));
            }
        });
        ui.weak("A bound must hold for any weights like these, so it leaves far more room than these need.");
    }
}

/// The lower curve is the tighter bound.
fn margins(ui: &mut Ui, setup: &Setup, count: usize) {
    let (experiment, ink) = (&setup.experiment, palette(ui).faint_text);
    ui.horizontal(|ui| {
        ui.label(format!("Room for {count} items"))
            .on_hover_text("What each bound keeps free. The lower is the tighter");
        TailBound::BOTH
            .into_iter()
            .for_each(|(bound, name)| swatch(ui, name, Sign::Line, category(1 + 6 * bound as usize)));
    });
    let chart = plot(ui, "margins", "Risk of overflow α").include_y(0.0).x_axis_formatter(|mark, _| {
        if (mark.value - mark.value.round()).abs() < 1e-6 {
            grouped(10_f64.powf(mark.value), (-mark.value).round().clamp(0.0, 16.0) as usize)
        } else {
            String::new()
        }
    });
    let chart = chart.label_formatter(|hover| match hover {
        egui_plot::HoverPosition::NearDataPoint { plot_name, position, .. } => {
            Some(format!("{plot_name}\n{} at α = {}", significant(position.y), significant(10_f64.powf(position.x))))
        }
        egui_plot::HoverPosition::Elsewhere { .. } => None,
    });
    let own = experiment.alpha.clamp(1e-15, 0.999).log10();
    let shown = chart.show(ui, |plot| {
        let powers = || (0..=100).map(|step| (own - 0.3).min(-3.0) * (1.0 - f64::from(step) / 103.0));
        for (bound, name) in TailBound::BOTH {
            let points = powers().map(|power| [power, bound.margin(count, experiment.delta, 10_f64.powf(power))]);
            plot.line(
                line(name, points.filter(|point| point[1].is_finite()).collect())
                    .color(category(1 + 6 * bound as usize))
                    .width(2.0),
            );
        }
        plot.vline(VLine::new("This set-up", own).color(ink).style(LineStyle::dashed_loose()));
    });
    shown.response.accessible_name("Plot of the room that each bound keeps");
}
