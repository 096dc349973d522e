//! A design as a file: itself, a member schedule, a drawing, or lines for CAD.

mod dxf;
mod schedule;
mod svg;

pub use schedule::schedule;

use super::Design;
use super::analysis::Ground;
use super::check::check;
use crate::files::{self, Error};
use std::path::Path;

pub const KINDS: &[(&str, &str)] = &[
    ("Member schedule", "csv"),
    ("Drawing", "svg"),
    ("CAD drawing", "dxf"),
    ("Design as JSON", "json"),
    ("Design as RON", "ron"),
];

/// What the name of `path` asks for. Only JSON and RON hold the design's alternatives.
pub fn contents(path: &Path, ground: &Ground, design: &Design) -> Result<Vec<u8>, Error> {
    files::check_kind(path, KINDS)?;
    let (truss, report) = (&ground.truss, check(ground, design));
    Ok(match files::extension(path).as_str() {
        "csv" => files::to_csv(&schedule(truss, &report)),
        "svg" => svg::drawing(truss, &report).into_bytes(),
        "dxf" => dxf::drawing(truss, &report).into_bytes(),
        _ => files::to_text(path, design)?.into_bytes(),
    })
}
