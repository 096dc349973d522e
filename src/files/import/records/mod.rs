//! A table's rows, read field by field, with every question and warning that reading them gives.

mod reading;
mod record;

pub use record::Record;

use super::columns::{Source, field_called};
use super::fate::{Fate, Reason};
use super::finding::{Change, Findings, Objection, Spot};
use super::{Field, Heading, Layout, Mapping, Sheet, Value};
use crate::files::Cell;
use std::cell::RefCell;
use std::collections::HashMap;

pub struct Records<'a> {
    pub mapping: &'a Mapping,
    pub(super) sheet: &'a Sheet,
    pub(super) layout: &'a Layout,
    /// By row of the sheet.
    pub(super) fates: Vec<Fate>,
    /// The sheet's rows that are records.
    pub(super) rows: Vec<usize>,
    /// By label, the index of each field that has a column.
    labels: HashMap<&'a str, usize>,
    /// By field and record. A field with no column has none.
    pub(super) values: Vec<Vec<Value>>,
    /// It has just the headings of an export, so what looks odd in it is most likely meant.
    is_export: bool,
    pub(super) faults: RefCell<Findings>,
    pub(super) warnings: RefCell<Findings>,
    pub(super) changes: RefCell<Vec<Change>>,
}

impl<'a> Records<'a> {
    fn settled_unit(&self, field: usize) -> Option<&'a str> {
        let mut units =
            self.mapping.units.iter().filter(|(name, _)| field_called(&self.layout.fields, name) == Some(field));
        units.next_back().map(|(_, unit)| unit.as_str())
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Record<'_>> {
        (0..self.rows.len()).map(|index| Record { all: self, index })
    }

    /// Refuses the table if `count` is past the limit, and tells whether it is.
    pub fn exceeds(&self, what: &str, count: usize, most: usize) -> bool {
        if count > most {
            self.refuse("", format!("there are {count} {what}; the limit is {most}"));
        }
        count > most
    }

    pub fn fields(&self) -> &'a [Field] {
        &self.layout.fields
    }

    /// The headings of the columns that are not read, each with its column's letter.
    pub fn unread(&self) -> impl Iterator<Item = (&'a Heading, String)> + use<'a> {
        let columns = &self.layout.headers[0];
        let all = columns.header.headings.iter().enumerate().filter(|(column, _)| columns.field_in(*column).is_none());
        all.map(|(column, heading)| (heading, super::column_letter(column)))
    }

    /// Whether the column of this letter has a figure in any of the first records.
    pub fn has_figures(&self, letter: &str) -> bool {
        let column =
            (0..self.layout.headers[0].header.headings.len()).find(|&column| super::column_letter(column) == letter);
        column.is_some_and(|column| {
            self.rows.iter().take(200).any(|&row| super::numbers::is_figure(self.sheet.cell(row, column)))
        })
    }

    /// The columns that a field is read from under the first header that has any, with their headings.
    pub fn columns(&self, label: &str) -> Vec<(&'a Source, &'a Heading)> {
        let (layout, Some(field)) = (self.layout, self.field(label)) else { return Vec::new() };
        let columns = layout.headers.iter().filter(|each| !each.sources[field].is_empty()).take(1);
        columns
            .flat_map(|each| each.sources[field].iter().map(|source| (source, &each.header.headings[source.column])))
            .collect()
    }

    pub(super) fn field(&self, label: &str) -> Option<usize> {
        self.labels.get(label).copied()
    }

    pub fn has(&self, label: &str) -> bool {
        self.labels.contains_key(label)
    }

    /// The unit that the user has given a field.
    pub fn unit_given(&self, label: &str) -> Option<&'a str> {
        self.settled_unit(self.field(label)?)
    }

    pub fn warn(&self, warning: impl Into<Objection>) {
        self.warnings.borrow_mut().add_at("", warning);
    }

    /// For a fault of no one cell.
    pub fn refuse(&self, place: impl Into<String>, objection: impl Into<Objection>) {
        self.faults.borrow_mut().add_at(place, objection);
    }

    /// Asks about a whole column.
    pub fn question(&self, label: &str, objection: Objection) {
        let Some((source, heading)) = self.columns(label).into_iter().next() else { return };
        self.refuse(format!("column {} ({})", super::column_letter(source.column), heading.text), objection);
    }

    fn note(&self, is_fault: bool, row: usize, column: usize, objection: Objection) {
        let (findings, number) = (if is_fault { &self.faults } else { &self.warnings }, self.sheet.rows[row].0);
        let place = || format!("row {number}, column {}", self.layout.columns_at(row).name_of(column));
        let spot = Spot { row: Some((row, number)), column: Some(column) };
        findings.borrow_mut().add(spot, objection, || (place(), self.sheet.cell(row, column).to_string()));
    }
}

impl Records<'_> {
    /// Each heading that stands alone in a row, with that row's number.
    pub fn groups(&self) -> Vec<(usize, String)> {
        let rows = self.sheet.rows.iter().zip(&self.fates).filter(|(_, fate)| **fate == Fate::Skipped(Reason::Group));
        rows.map(|((number, cells), _)| (*number, cells.iter().map(Cell::to_string).collect())).collect()
    }
}
