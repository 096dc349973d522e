//! The member schedule: a row for each kept bar.

use crate::figures::to_digits;
use crate::files::{Cell, Table};
use crate::truss::Truss;
use crate::truss::check::Report;

fn figure(value: f64) -> Cell {
    Cell::Number(to_digits(value, 10))
}

pub fn schedule(truss: &Truss, report: &Report) -> Table {
    let units = &truss.units;
    let with = |name: &str, unit: &str| if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") };
    let mut headings = ["Bar", "Group", "From", "To", "Section"].map(String::from).to_vec();
    headings.extend([with("Area", &units.area()), with("Length", &units.length), with("Weight", &units.weight)]);
    headings.extend(["Use of limit (%)", "Governing limit"].map(String::from));
    headings.extend((1..=truss.load_cases.len()).map(|case| with(&format!("Force {case}"), &units.force)));
    let rows = truss.bars.iter().zip(&report.bars).filter_map(|(bar, found)| {
        let (found, mut row) = (
            found.as_ref()?,
            [bar.id, bar.group, bar.nodes[0], bar.nodes[1]].map(|id| Cell::Number(id.into())).to_vec(),
        );
        let area = found.section.area;
        row.push(Cell::Text(found.section.name.clone().unwrap_or_default()));
        row.extend([area, found.length, truss.material.density * area * found.length].map(figure));
        row.push(found.usage.map_or(Cell::Empty, |(ratio, _)| figure(100.0 * ratio)));
        row.push(found.usage.map_or(Cell::Empty, |(_, governs)| Cell::Text(governs.name().into())));
        row.extend(
            (0..truss.load_cases.len())
                .map(|case| found.stresses.get(case).map_or(Cell::Empty, |stress| figure(stress * area))),
        );
        Some(row)
    });
    Table { headings, rows: rows.collect() }
}
