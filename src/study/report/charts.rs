//! The report's plots, as SVG.

use crate::figures::{decimals_for, grouped, round_step};
use crate::files::markup::{category_rgb, element};
use crate::study::analysis::Analysis;
use crate::study::tuning::{Axis, Tuner};

const GRID: &str = "stroke=\"#dde1e6\"";

/// From values to places on the page.
struct Scale {
    values: (f64, f64),
    places: (f64, f64),
}

impl Scale {
    fn new(values: impl Iterator<Item = f64>, places: (f64, f64)) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        let margin = (0.04 * (high - low)).max(1e-4 * high.abs()).max(1e-9);
        Self { values: (low - margin, high + margin), places }
    }

    fn at(&self, value: f64) -> f64 {
        self.places.0 + (self.places.1 - self.places.0) * (value - self.values.0) / (self.values.1 - self.values.0)
    }

    /// Each with its place and its label.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let step = round_step((self.values.1 - self.values.0) / 4.5);
        let values = (0..6).map(move |index| ((self.values.0 / step).ceil() + f64::from(index)) * step);
        values
            .filter(|value| *value <= self.values.1)
            .map(move |value| (self.at(value), grouped(value, decimals_for(step, 1))))
    }
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    element(&format!("text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\""), words)
}

fn polyline(points: impl Iterator<Item = [f64; 2]>, style: &str) -> String {
    format!(
        "<polyline points=\"{}\" fill=\"none\" {style}/>\n",
        points.map(|[x, y]| format!("{x:.1},{y:.1} ")).collect::<String>()
    )
}

fn svg(label: &str, height: f64, contents: &str) -> String {
    format!("<svg viewBox=\"0 0 860 {height}\" role=\"img\" aria-label=\"{label}\">\n{contents}</svg>\n")
}

/// The box plot's names and colours are the curves' legend too.
pub fn boxes_and_curves(analysis: &Analysis) -> String {
    let (measure, samples, cost) = (analysis.telling_measure(), &analysis.samples, analysis.parts.cost);
    let bottom = (20.0 * samples.len() as f64).max(130.0) + 18.0;
    let across = |scale: &Scale, title: &str| {
        let tick = |(x, label): (f64, String)| {
            polyline([[x, 18.0], [x, bottom]].into_iter(), GRID) + &text(x, bottom + 13.0, "middle", &label)
        };
        scale.ticks().map(tick).collect::<String>()
            + &text((scale.places.0 + scale.places.1) / 2.0, bottom + 28.0, "middle", title)
    };
    let x = Scale::new(samples.iter().flat_map(|sample| sample.plotted(measure)), (230.0, 480.0));
    let mut boxes = text(230.0, 11.0, "start", "Least, quartiles and greatest; lower is better")
        + &across(&x, analysis.measure_name(measure));
    let curves: Vec<_> =
        samples.iter().map(|sample| sample.median_curve(cost, analysis.counts_evaluations())).collect();
    let seconds = Scale::new(curves.iter().flatten().map(|point| point[0]).chain([0.0]), (570.0, 850.0));
    let y = Scale::new(curves.iter().flatten().map(|point| point[1]), (bottom, 18.0));
    let mut lines = text(570.0, 11.0, "start", &format!("The median run's {}", analysis.parts.labels[cost]))
        + &across(&seconds, if analysis.counts_evaluations() { "evaluations" } else { "seconds" });
    lines.extend(
        y.ticks().map(|(y, label)| {
            polyline([[570.0, y], [850.0, y]].into_iter(), GRID) + &text(566.0, y + 4.0, "end", &label)
        }),
    );
    for (index, (sample, curve)) in samples.iter().zip(&curves).enumerate() {
        let (middle, colour) = (
            18.0 + (bottom - 18.0) * (index as f64 + 0.5) / samples.len() as f64,
            format!("#{:06x}", category_rgb(index)),
        );
        boxes += &text(224.0, middle + 4.0, "end", &sample.label);
        boxes.extend(sample.missing_words(measure).map(|words| text(484.0, middle + 4.0, "start", &words)));
        let Some([least, lower, median, upper, most]) =
            sample.quartiles(measure).map(|all| all.map(|value| x.at(value)))
        else {
            continue;
        };
        let stroke = |width: f64| format!("stroke=\"{colour}\" stroke-width=\"{width}\"");
        boxes += &polyline([[least, middle], [most, middle]].into_iter(), &stroke(1.5));
        boxes += &polyline([[lower - 2.0, middle], [upper + 2.0, middle]].into_iter(), &stroke(12.0));
        boxes += &polyline([[median, middle - 7.0], [median, middle + 7.0]].into_iter(), "stroke=\"#12181f\"");
        let points = || curve.iter().map(|&[at, value]| [seconds.at(at), y.at(value)]);
        lines += &polyline(points(), &stroke(1.6));
        lines.extend(
            points()
                .next_back()
                .map(|[x, y]| format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3\" fill=\"{colour}\"/>\n")),
        );
    }
    svg(
        "Box plot and median curves",
        bottom + 34.0,
        &format!("{boxes}<g class=\"times\">{}</g>\n", lines.replace('\n', "")),
    )
}

pub fn parallel_coordinates(tuner: &Tuner) -> String {
    let x = |axis: usize| 70.0 + 720.0 * (axis as f64 + 0.5) / tuner.axes.len() as f64;
    let line = |index: usize, style: &str| {
        let shares = tuner.axes.iter().map(|axis| axis.share(&tuner.candidates[index].settings));
        let points = shares
            .enumerate()
            .flat_map(|(axis, share)| [-3.0, 3.0].map(|side| [x(axis) + side, 200.0 - 165.0 * share]));
        polyline(points, style)
    };
    let mut contents: String =
        (0..tuner.candidates.len()).map(|index| line(index, "stroke=\"#c3cad3\" stroke-width=\".6\"")).collect();
    for (place, &index) in tuner.alive.iter().enumerate().rev() {
        contents += &line(
            index,
            if place == 0 {
                "stroke=\"#d55e00\" stroke-width=\"3\""
            } else {
                "stroke=\"#0072b2\" stroke-width=\"1.5\""
            },
        );
    }
    for (index, axis @ Axis { parameter, .. }) in tuner.axes.iter().enumerate() {
        let ((low, high), x) = (axis.ends(), x(index));
        contents += &(polyline([[x, 35.0], [x, 200.0]].into_iter(), "stroke=\"#12181f\"")
            + &text(x, 12.0, "middle", parameter.name));
        contents += &(text(x, 30.0, "middle", &parameter.show(high)) + &text(x, 213.0, "middle", &parameter.show(low)));
    }
    let legend = "Each line is a candidate. The thick one won, and the dark ones survived with it.";
    svg("Parallel coordinates of the candidates", 220.0, &contents) + &element("p class=\"faint\"", legend)
}
