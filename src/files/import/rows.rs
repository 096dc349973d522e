//! Which of the rows under a header are records, and which are totals, notes or decoration.

use super::heading::words;
use super::numbers::{DecimalMark, Written, is_figure};
use super::{Holds, Layout, Sheet, squashed};
use crate::files::Cell;

/// Checking a sum takes a pass over the table. No real one has this many totals that only their sums give away.
const MOST_SUMS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum RowKind {
    Record,
    /// A record whose name begins like a total's, as a ship's may.
    NamedTotal,
    Total,
    Note,
    /// A rule, a comment, the header again, or nothing in any column that is read.
    Idle,
}

impl RowKind {
    pub fn is_record(self) -> bool {
        matches!(self, Self::Record | Self::NamedTotal)
    }
}

/// Is given the rows from the top down.
pub struct Sorter<'a> {
    sheet: &'a Sheet,
    layout: &'a Layout,
    /// The records so far.
    pub records: Vec<usize>,
    sums_checked: usize,
}

impl<'a> Sorter<'a> {
    pub fn new(sheet: &'a Sheet, layout: &'a Layout) -> Self {
        Self { sheet, layout, records: Vec::new(), sums_checked: 0 }
    }

    pub fn sort(&mut self, row: usize) -> RowKind {
        let kind = self.kind_of(row);
        self.records.extend(kind.is_record().then_some(row));
        kind
    }

    fn kind_of(&mut self, row: usize) -> RowKind {
        let (sheet, layout, cells) = (self.sheet, self.layout, &self.sheet.rows[row].1);
        let given: Vec<_> = cells.iter().filter(|cell| **cell != Cell::Empty).collect();
        let mapped = || layout.columns.iter().flatten().map(|(column, _)| sheet.cell(row, *column));
        let first = given.first().and_then(|cell| cell.text()).unwrap_or_default();
        let is_rule =
            given.iter().all(|cell| cell.text().is_some_and(|text| text.chars().all(|c| "-=_*:+".contains(c))));
        let is_header = sheet.rows[layout.header.clone()].iter().any(|(_, header)| header == cells);
        if is_rule || is_header || first.starts_with("# ") || mapped().all(|cell| *cell == Cell::Empty) {
            return RowKind::Idle;
        }
        let labels = || given.iter().take(2).filter_map(|cell| cell.text());
        let (places, filled) = self.places(row);
        // A pile may be called Total: its rows have their bench and position, and stand together.
        let neighbours = [row.wrapping_sub(1), row + 1].map(|other| sheet.rows.get(other));
        let is_pile = || filled == 2 && neighbours.iter().flatten().any(|(_, other)| other.contains(given[0]));
        if labels().any(ends_like_a_total) && !is_pile() {
            return RowKind::Total;
        }
        if !mapped().any(is_figure) && given.len() <= 2 && (first.contains(':') || first.split(' ').count() > 3) {
            return RowKind::Note;
        }
        let is_nameless = layout.fields[0].is_required && mapped().next() == Some(&Cell::Empty);
        if is_nameless && filled == 0 && given.iter().all(|cell| is_figure(cell)) && self.adds_up(row, None) {
            return RowKind::Total;
        }
        match labels().find_map(after_total).filter(|_| !is_pile()) {
            None => RowKind::Record,
            Some(subject) if places == 2 && filled == 0 || self.adds_up(row, Some(&subject)) => RowKind::Total,
            Some(_) => RowKind::NamedTotal,
        }
    }

    /// How many of a cut's bench and position the table has columns for, and how many of those the row fills.
    fn places(&self, row: usize) -> (usize, usize) {
        let columns = self.columns(Holds::Whole).take(2).flatten();
        columns.fold((0, 0), |(all, filled), at| (all + 1, filled + usize::from(is_figure(self.sheet.cell(row, at)))))
    }

    fn columns(&self, holds: Holds) -> impl Iterator<Item = Option<usize>> + use<'a> {
        let fields = self.layout.fields.iter().zip(&self.layout.columns).filter(move |(field, _)| field.holds == holds);
        fields.map(|(_, own)| own.as_ref().map(|(column, _)| *column))
    }

    /// Whether a figure of the row is the sum of the records just above it, or of those that name its `subject`.
    fn adds_up(&mut self, row: usize, subject: Option<&str>) -> bool {
        self.sums_checked += 1;
        if self.sums_checked > MOST_SUMS {
            return false;
        }
        let names_it = |&&above: &&usize| {
            let mut texts = self.sheet.rows[above].1.iter().filter_map(Cell::text);
            subject.is_some_and(|subject| texts.any(|text| squashed(text) == subject))
        };
        let of_subject: Vec<_> = self.records.iter().filter(names_it).copied().collect();
        let is_sum = |column: usize, mark: DecimalMark, rows: &[usize], least: usize| {
            let figure = |row: usize| match self.sheet.cell(row, column) {
                Cell::Number(number) => Some(*number),
                cell => Written::of(cell.text()?)?.value(Some(mark)).ok(),
            };
            let Some(total) = figure(row).filter(|total| *total > 0.0) else { return false };
            let sums = rows.iter().rev().scan(0.0, |sum, &above| {
                *sum += figure(above).unwrap_or(0.0);
                Some(*sum)
            });
            // The figures may be shown rounded.
            sums.skip(least.min(rows.len()).saturating_sub(1)).any(|sum| (sum / total - 1.0).abs() < 1e-3)
        };
        // Two ships of one size are common, so one row is not enough unless it is named or the only one.
        let mut readings = self.columns(Holds::Figure).flatten().flat_map(|column| MARKS.map(|mark| (column, mark)));
        readings.any(|(column, mark)| is_sum(column, mark, &self.records, 2) || is_sum(column, mark, &of_subject, 1))
    }
}

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];
const TOTALS: [&str; 10] =
    ["total", "totals", "subtotal", "sum", "average", "mean", "avg", "summe", "gesamt", "totaal"];

/// "Total", "A1 subtotal" or "Weighted average".
fn ends_like_a_total(text: &str) -> bool {
    let last = text.rsplit([' ', '/']).find(|word| !word.is_empty()).unwrap_or_default();
    TOTALS.contains(&squashed(last).as_str()) || squashed(text).starts_with("subtotal")
}

/// What follows the word in "Total fines", "Grand total (wmt)" or a ship's "Total Energy", [`squashed`].
fn after_total(text: &str) -> Option<String> {
    let words = Some(text).filter(|text| text.len() > 4).map(words)?;
    let at = words.iter().take(2).position(|word| TOTALS.contains(&word.as_str()))?;
    Some(words[at + 1..].concat())
}
