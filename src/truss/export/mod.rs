//! A design as a file: itself, a calculation report, its schedules, or a drawing.

mod dxf;
pub mod layout;
mod member_checks;
mod report;
mod schedule;
mod sheet;
mod svg;
pub mod view;

pub use schedule::{bill, displacements, reactions, schedule};

use super::Design;
use super::analysis::Ground;
use super::check::check;
use crate::files::{self, Error};
use sheet::Sheet;
use std::path::Path;

pub const KINDS: &[(&str, &str)] = &[
    ("Calculation report", "html"),
    ("Workbook of results", "xlsx"),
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
        "html" => report::page(ground, &report).into_bytes(),
        "xlsx" => {
            let tables = [
                ("members", schedule as fn(_, _) -> _),
                ("bill of steel", bill),
                ("reactions", reactions),
                ("displacements", displacements),
            ];
            files::tables_file(path, &tables.map(|(name, table)| (name, table(truss, &report))))?
        }
        "csv" => files::to_csv(&schedule(truss, &report)),
        "svg" => svg::file(&Sheet::of_a_design(ground, &report)).into_bytes(),
        "dxf" => dxf::drawing(ground, &report).map_err(|error| Error::about(path, error.to_string()))?,
        _ => files::to_text(path, design)?.into_bytes(),
    })
}
