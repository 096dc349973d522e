//! The report's plots, as SVG.

use crate::figures::{decimals_for, grouped, round_step};
use crate::files::markup::{category_rgb, colour, tenths};
use crate::study::analysis::Analysis;
use crate::study::tuning::Tuner;
use maud::{Markup, html};

const GRID: &str = "#dde1e6";
/// Of a plot, under its title.
const TOP: f64 = 18.0;
const INK: &str = "#12181f";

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

fn text(x: f64, y: f64, anchor: &str, words: &str) -> Markup {
    html! { text x=(tenths(x)) y=(tenths(y)) text-anchor=(anchor) { (words) } }
}

fn polyline(points: impl IntoIterator<Item = [f64; 2]>, colour: &str, width: f64) -> Markup {
    let points = String::from_iter(points.into_iter().map(|[x, y]| format!("{x:.1},{y:.1} ")));
    html! { polyline points=(points) fill="none" stroke=(colour) stroke-width=(width) {} }
}

/// The lines and labels of an axis that runs across a plot.
fn axis(scale: &Scale, title: &str, bottom: f64) -> Markup {
    html! {
        @for (x, label) in scale.ticks() { (polyline([[x, TOP], [x, bottom]], GRID, 1.0)) (text(x, bottom + 13.0, "middle", &label)) }
        (text((scale.places.0 + scale.places.1) / 2.0, bottom + 28.0, "middle", title))
    }
}

/// The box plot's names and colours are the curves' legend too.
pub fn boxes_and_curves(analysis: &Analysis) -> Markup {
    let bottom = (20.0 * analysis.samples.len() as f64).max(130.0) + TOP;
    html! {
        svg viewBox={ "0 0 860 " (bottom + 34.0) } role="img" aria-label="Box plot and median curves" {
            (boxes(analysis, bottom))
            // Only this line depends on the clock.
            "\n" g .times { (curves(analysis, bottom)) } "\n"
        }
    }
}

fn boxes(analysis: &Analysis, bottom: f64) -> Markup {
    let (measure, samples) = (analysis.telling_measure(), &analysis.samples);
    let x = Scale::new(samples.iter().flat_map(|sample| sample.plotted(measure)), (230.0, 480.0));
    html! {
        (text(230.0, 11.0, "start", "Least, quartiles and greatest; lower is better"))
        (axis(&x, analysis.measure_name(measure), bottom))
        @for (index, sample) in samples.iter().enumerate() {
            @let y = TOP + (bottom - TOP) * (index as f64 + 0.5) / samples.len() as f64;
            @let own = colour(category_rgb(index));
            (text(224.0, y + 4.0, "end", &sample.label))
            @if let Some(words) = sample.missing_words(measure) { (text(484.0, y + 4.0, "start", &words)) }
            @if let Some([least, lower, median, upper, most]) = sample.quartiles(measure).map(|all| all.map(|value| x.at(value))) {
                (polyline([[least, y], [most, y]], &own, 1.5))
                (polyline([[lower - 2.0, y], [upper + 2.0, y]], &own, 12.0))
                (polyline([[median, y - 7.0], [median, y + 7.0]], INK, 1.0))
            }
        }
    }
}

fn curves(analysis: &Analysis, bottom: f64) -> Markup {
    let (cost, counts) = (analysis.parts.cost, analysis.counts_evaluations());
    let all = Vec::from_iter(analysis.samples.iter().map(|sample| sample.median_curve(cost, counts)));
    let x = Scale::new(all.iter().flatten().map(|point| point[0]).chain([0.0]), (570.0, 850.0));
    let y = Scale::new(all.iter().flatten().map(|point| point[1]), (bottom, TOP));
    html! {
        (text(570.0, 11.0, "start", &format!("The median run's {}", analysis.parts.labels[cost])))
        (axis(&x, if counts { "evaluations" } else { "seconds" }, bottom))
        @for (y, label) in y.ticks() { (polyline([[570.0, y], [850.0, y]], GRID, 1.0)) (text(566.0, y + 4.0, "end", &label)) }
        @for (index, curve) in all.iter().enumerate() {
            @let own = colour(category_rgb(index));
            (polyline(curve.iter().map(|&[at, value]| [x.at(at), y.at(value)]), &own, 1.6))
            @if let Some(&[at, value]) = curve.last() { circle cx=(tenths(x.at(at))) cy=(tenths(y.at(value))) r="3" fill=(own) {} }
        }
    }
}

pub fn parallel_coordinates(tuner: &Tuner) -> Markup {
    let x = |axis: usize| 70.0 + 720.0 * (axis as f64 + 0.5) / tuner.axes.len() as f64;
    let line = |index: usize, colour: &str, width: f64| {
        let shares = tuner.axes.iter().map(|axis| axis.share(&tuner.candidates[index].settings)).enumerate();
        let points = shares.flat_map(|(axis, share)| [-3.0, 3.0].map(|side| [x(axis) + side, 200.0 - 165.0 * share]));
        polyline(points, colour, width)
    };
    html! {
        svg viewBox="0 0 860 220" role="img" aria-label="Parallel coordinates of the candidates" {
            @for index in 0..tuner.candidates.len() { (line(index, "#c3cad3", 0.6)) }
            @for &index in tuner.alive.iter().skip(1) { (line(index, "#0072b2", 1.5)) }
            @if let Some(&winner) = tuner.alive.first() { (line(winner, "#d55e00", 3.0)) }
            @for (index, axis) in tuner.axes.iter().enumerate() {
                @let ((low, high), x) = (axis.ends(), x(index));
                (polyline([[x, 35.0], [x, 200.0]], INK, 1.0))
                (text(x, 12.0, "middle", axis.parameter.name))
                (text(x, 30.0, "middle", &axis.parameter.show(high)))
                (text(x, 213.0, "middle", &axis.parameter.show(low)))
            }
        }
        p .faint { "Each line is a candidate. The thick one won, and the dark ones survived with it." }
    }
}
