//! The member schedule of the design that is shown.

use super::desk::Desk;
use super::review::Review;
use crate::figures::significant;
use crate::files::Cell;
use crate::gui::widgets::{cell, figure, placeholder, table};
use crate::truss::Part;
use crate::truss::export::schedule;

pub fn show(ui: &mut egui::Ui, review: &Review, desk: &mut Desk) {
    let Some(report) = review.design().and(review.report()) else { return placeholder(ui, "There is no design yet.") };
    let sheet = schedule(&review.truss, report);
    let bars: Vec<_> = review
        .truss
        .bars
        .iter()
        .zip(&report.bars)
        .filter(|(_, found)| found.is_some())
        .map(|(bar, _)| Part::Bar(bar.id))
        .collect();
    let is_text = |column: usize| matches!(sheet.rows.first().map(|row| &row[column]), Some(Cell::Text(_)));
    let width = |column: usize, heading: &str| {
        let texts = sheet.rows.iter().filter_map(|row| row[column].text()).chain([heading]);
        let width = 9.0 + 6.2 * texts.map(|text| text.chars().count()).max().unwrap_or(0).min(24) as f32;
        if is_text(column) { width } else { -width }
    };
    let columns: Vec<_> =
        sheet.headings.iter().enumerate().map(|(column, heading)| (heading.clone(), width(column, heading))).collect();
    let clicked =
        table(ui, "members", &columns, bars.len(), bars.iter().position(|bar| *bar == desk.selected), |index, row| {
            for (column, value) in sheet.rows[index].iter().enumerate() {
                match value {
                    Cell::Number(id) if column < 4 => figure(row, id.to_string()),
                    Cell::Number(number) => figure(row, significant(if number.abs() < 1e-7 { 0.0 } else { *number })),
                    Cell::Text(text) => cell(row, text),
                    _ => cell(row, ""),
                }
            }
        });
    desk.selected = clicked.map_or(desk.selected, |index| bars[index]);
}
