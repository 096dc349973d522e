//! A slide's charts, over the paler curves of earlier settings.

use crate::gui::widgets::theme::{category, palette};
use crate::gui::widgets::{Sign, line, plot, swatch};
use crate::search::Chart;
use egui::Ui;
use egui_plot::{HLine, LineStyle, Points};

const STYLES: [(LineStyle, Sign); 3] = [
    (LineStyle::Solid, Sign::Line),
    (LineStyle::Dashed { length: 6.0 }, Sign::Dashes),
    (LineStyle::Dotted { spacing: 5.0 }, Sign::Dot),
];

pub fn show(ui: &mut Ui, charts: &[Chart], earlier: &[(String, Vec<Chart>)]) {
    let (palette, is_shared) = (palette(ui), charts.len() > 1 && charts[0].curves.len() == charts[1].curves.len());
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal(|ui| {
        (charts.len() == 1).then(|| ui.label(charts[0].title));
        for (index, (name, _)) in charts[0].curves.iter().enumerate() {
            swatch(ui, name, Sign::Line, category(index));
        }
        charts[0].limit.into_iter().for_each(|(name, _)| swatch(ui, name, Sign::Dashes, palette.text));
        (!earlier.is_empty()).then(|| ui.small("Earlier:"));
        earlier.iter().rev().zip(STYLES).for_each(|((name, _), (_, sign))| swatch(ui, name, sign, palette.line));
    });
    ui.columns(charts.len(), |columns| {
        for (index, (ui, chart)) in columns.iter_mut().zip(charts).enumerate() {
            (charts.len() > 1).then(|| ui.small(chart.title));
            let colour = |curve: usize| category(if index == 0 || is_shared { curve } else { 2 });
            let frame = plot(ui, chart.title, chart.across).include_x(0.0).include_x(10.0);
            let is_blank =
                chart.limit.is_none() && earlier.is_empty() && chart.curves.iter().all(|(_, own)| own.is_empty());
            let shown = if is_blank { frame.include_y(0.0).include_y(100.0) } else { frame }.show(ui, |plot| {
                for ((setting, old), (style, _)) in earlier.iter().rev().zip(STYLES) {
                    for (curve, (name, points)) in old[index].curves.iter().enumerate() {
                        plot.line(
                            line(format!("{name}, {setting}"), points.clone())
                                .style(style)
                                .width(1.5)
                                .color(colour(curve).gamma_multiply(0.4)),
                        );
                    }
                }
                for (curve, (name, points)) in chart.curves.iter().enumerate().rev() {
                    plot.line(line(*name, points.clone()).width(2.5).color(colour(curve)));
                    plot.points(
                        Points::new(*name, Vec::from_iter(points.last().copied())).radius(4.0).color(colour(curve)),
                    );
                }
                chart.limit.into_iter().for_each(|(name, at)| {
                    plot.hline(HLine::new(name, at).color(palette.text).style(LineStyle::dashed_loose()))
                });
            });
            shown.response.accessible_name(format!("Plot of {}", chart.title));
        }
    });
}
