//! A drawing for a report: thickness by area, colour by the first load case, and the removed bars faint behind.

use crate::figures::significant;
use crate::files::markup::escape_markup;
use crate::truss::check::Report;
use crate::truss::view::Orbit;
use crate::truss::{Point, Truss};
use std::collections::HashMap;

const SIZE: f64 = 900.0;
const MARGIN: f64 = 70.0;
const TENSION: &str = "#0072b2";
const COMPRESSION: &str = "#d55e00";

pub fn drawing(truss: &Truss, report: &Report) -> String {
    let rotation = Orbit::default().rotation(truss.dimensions());
    let turned: Vec<_> = report.at.iter().map(|at| rotation * at).collect();
    let (low, high) = turned.iter().fold((turned[0], turned[0]), |(low, high), at| (low.inf(at), high.sup(at)));
    let scale = SIZE / (high - low).xy().max().max(1e-300);
    let (width, height) =
        (((high.x - low.x) * scale + 2.0 * MARGIN).max(620.0), (high.y - low.y) * scale + 2.0 * MARGIN + 30.0);
    let on_paper = |at: &Point| (MARGIN + (at.x - low.x) * scale, MARGIN + 30.0 + (high.y - at.y) * scale);
    let places: HashMap<u32, _> = truss.nodes.iter().map(|node| node.id).zip(turned.iter().map(on_paper)).collect();
    let line = |(x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str, width: f64, more: &str| {
        format!(
            r#"<line x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}" stroke="{colour}" stroke-width="{width:.1}"{more}/>"#
        )
    };
    let title = escape_markup(&format!("{}: {} {}", truss.name, significant(report.weight), truss.units.weight));
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height:.0}" font-family="sans-serif" font-size="13" stroke-linecap="round">"#),
        r#"<marker id="tip" viewBox="0 0 8 8" refX="6" refY="4" markerWidth="5" markerHeight="5" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>"#.into(),
        format!(r#"<rect width="100%" height="100%" fill="white"/><text x="16" y="24" font-size="17">{title}</text>"#),
        format!(r#"<text x="16" y="44">Load case 1: <tspan fill="{TENSION}">tension (solid)</tspan>, <tspan fill="{COMPRESSION}">compression (with a light core)</tspan>. Width shows area.</text>"#),
    ];
    let largest = report.bars.iter().flatten().map(|bar| bar.section.area).fold(0.0, f64::max);
    let mut bars: Vec<_> = truss.bars.iter().zip(&report.bars).collect();
    bars.sort_by_key(|(_, found)| found.is_some());
    for (bar, found) in bars {
        let (from, to) = (places[&bar.nodes[0]], places[&bar.nodes[1]]);
        let Some(found) = found else {
            parts.push(line(from, to, "#e3e6ea", 1.0, ""));
            continue;
        };
        let (width, is_pushed) = (
            1.5 + 8.0 * (found.section.area / largest).sqrt(),
            found.stresses.first().is_some_and(|stress| *stress < 0.0),
        );
        parts.push(line(from, to, if is_pushed { COMPRESSION } else { TENSION }, width, ""));
        parts.extend(is_pushed.then(|| line(from, to, "#ffd9bd", width / 3.5, "")));
    }
    for load in truss.load_cases[0].loads.iter().filter(|load| load.vector().norm() > 0.0) {
        let ((x, y), way) = (places[&load.node], rotation * load.vector().normalize() * 45.0);
        parts.push(line((x, y), (x + way.x, y - way.y), "black", 2.0, r#" marker-end="url(#tip)""#));
    }
    let is_used =
        |id: &u32| truss.bars.iter().zip(&report.bars).any(|(bar, found)| found.is_some() && bar.nodes.contains(id));
    for node in truss.nodes.iter().filter(|node| is_used(&node.id)) {
        let (x, y) = places[&node.id];
        parts.extend((!node.fixed.is_empty()).then(|| format!(r#"<path d="M{x:.1} {y:.1}l-9 16h18z" fill="grey"/>"#)));
        parts.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="white" stroke="black"/><text x="{:.1}" y="{:.1}">{}</text>"#, x + 8.0, y - 8.0, node.id));
    }
    parts.join("\n") + "\n</svg>\n"
}
