//! A table's rows, read field by field, with every fault and warning that reading them gives.

use super::numbers::Written;
use super::reader::{Reader, Value};
use super::rows::{RowKind, Sorter};
use super::sheet::{MOST_CELLS, too_large};
use super::{AS_IS, Field, Holds, Layout, Mapping, Sheet, dates, grades};
use crate::files::{Cell, Fault};
use rayon::prelude::*;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::RangeInclusive;

const MOST_FAULTS: usize = 100;

#[derive(Clone, Debug)]
pub struct CellFault {
    /// Indices into the sheet's rows and columns.
    pub cell: Option<(usize, usize)>,
    pub fault: Fault,
}

pub struct Records<'a> {
    pub mapping: &'a Mapping,
    sheet: &'a Sheet,
    layout: &'a Layout,
    /// The sheet's rows that are records.
    rows: Vec<usize>,
    /// By a field's label: its index, and a value for each record.
    values: HashMap<&'a str, (usize, Vec<Value>)>,
    faults: RefCell<Vec<CellFault>>,
    warnings: RefCell<Vec<String>>,
}

/// One row. A cell that is wrong reads as blank or as NaN; its fault has been noted, and nothing will be imported.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    all: &'a Records<'a>,
    index: usize,
}

impl<'a> Records<'a> {
    pub(super) fn read(sheet: &'a Sheet, layout: &'a Layout, mapping: &'a Mapping) -> Self {
        let (faults, warnings) = Default::default();
        let mut records = Self { mapping, sheet, layout, rows: Vec::new(), values: HashMap::new(), faults, warnings };
        records.find_rows();
        if records.rows.is_empty() {
            records.refuse("", "there are no rows under the header");
        } else if records.rows.len() * layout.columns.iter().flatten().count() > MOST_CELLS {
            records.refuse("", too_large().cause);
            records.rows.clear();
        }
        let mapped = || layout.columns.iter().enumerate().filter_map(|(field, own)| Some((field, own.as_ref()?)));
        let texts = |column: usize| records.rows.iter().filter_map(move |&row| sheet.cell(row, column).text());
        let figures = mapped().filter(|(field, _)| layout.fields[*field].holds != Holds::Text);
        let marks: HashMap<_, Vec<_>> = figures
            .map(|(field, (at, _))| (field, kinds(texts(*at).filter_map(|text| Written::of(text)?.evidence()))))
            .collect();
        let times = mapped().filter(|(field, _)| matches!(layout.fields[*field].holds, Holds::Time(_)));
        let orders = kinds(times.flat_map(|(_, (column, _))| texts(*column).filter_map(dates::evidence)));
        let everywhere = kinds(marks.values().flatten().copied());
        for (index, (column, unit)) in mapped() {
            let settled =
                mapping.units.iter().find(|(name, _)| layout.field(name) == Some(index)).map(|(_, unit)| unit);
            let own = marks.get(&index).filter(|own| !own.is_empty()).unwrap_or(&everywhere);
            let reader = Reader {
                field: &layout.fields[index],
                unit: settled.unwrap_or(unit),
                decimal: mapping.decimal.or(own.first().copied().filter(|_| own.len() == 1)),
                trusts: [sheet.separator != Some(b';'), sheet.separator == Some(b',')].map(|t| t && own.is_empty()),
                dates: mapping.dates.or(orders.first().copied()),
            };
            let values = records.read_column(&reader, *column, settled.is_some());
            records.values.insert(&layout.fields[index].label, (index, values));
        }
        let is_idle = |&column: &usize| layout.field_in(column).is_none() && !layout.headings[column].text.is_empty();
        let idle: Vec<_> = (0..layout.headings.len()).filter(is_idle).map(|at| layout.column_name(at)).collect();
        if !idle.is_empty() {
            records.warn(format!("not read: column {}", idle.join(", column ")));
        }
        records
    }

    fn read_column(&self, reader: &Reader, column: usize, unit_is_settled: bool) -> Vec<Value> {
        let whole = |cause| self.refuse(format!("column {}", self.layout.column_name(column)), cause);
        let is_unknown = unit_is_settled && reader.unit != AS_IS && !super::units::is_known(reader.unit);
        if let Some(cause) =
            reader.factor(reader.unit, 1.0).err().or(is_unknown.then(|| format!("{} is not a unit", reader.unit)))
        {
            whole(cause);
            return vec![Value::Bad; self.rows.len()];
        }
        let (sheet, rows) = (self.sheet, &self.rows);
        let read: Vec<_> = rows.par_iter().map(|&row| reader.read(sheet.cell(row, column))).collect();
        let mut remarked = Vec::new();
        let values = read.into_iter().zip(rows).map(|(read, &row)| {
            let (value, remark) = read.map_err(|cause| self.note(row, column, cause)).unwrap_or((Value::Bad, None));
            remarked.extend(remark.map(|remark| (row, remark)));
            value
        });
        let values: Vec<_> = values.collect();
        if let Some(&(row, remark)) = remarked.first() {
            let more = if remarked.len() > 1 { format!(", as are {} more", remarked.len() - 1) } else { String::new() };
            self.warn(format!("{}: {} is {remark}{more}", self.place(row, column), sheet.cell(row, column)));
        }
        if let (Holds::Grade(usual), false) = (&reader.field.holds, reader.unit == AS_IS) {
            for (index, cause) in grades::doubts(reader.field, *usual, &values, unit_is_settled) {
                index.map_or_else(|| whole(cause.clone()), |index| self.note(rows[index], column, cause.clone()));
            }
        }
        values
    }

    /// Picks out the records, and warns of each row that is passed over or in doubt.
    fn find_rows(&mut self) {
        let mut sorter = Sorter::new(self.sheet, self.layout);
        for row in self.layout.header.end..self.sheet.rows.len() {
            let (kind, (number, cells)) = (sorter.sort(row), &self.sheet.rows[row]);
            match kind {
                RowKind::Total => self.warn(format!("row {number} is taken as a total and skipped")),
                RowKind::Note => self.warn(format!("row {number} is taken as a note and skipped")),
                RowKind::NamedTotal => {
                    self.warn(format!("row {number} is read, since it is not the total of the rows above it"))
                }
                RowKind::Record | RowKind::Idle => {}
            }
            let beyond = cells.iter().rposition(|cell| *cell != Cell::Empty);
            let beyond = beyond.filter(|last| kind.is_record() && *last >= self.layout.headings.len());
            if let Some(column) = beyond.filter(|_| self.sheet.separator.is_some_and(|separator| separator != b'\t')) {
                self.note(row, column, "the row has more cells than the header; a separator may have split one".into());
            }
        }
        self.rows = sorter.records;
    }

    pub fn iter(&self) -> impl Iterator<Item = Record<'_>> {
        (0..self.rows.len()).map(|index| Record { all: self, index })
    }

    /// Refuses the table if `count` is past the limit, and tells whether it is.
    pub fn exceeds(&self, what: &str, count: usize, most: usize) -> bool {
        if count > most {
            self.refuse("", format!("there are {count} {what}; the limit is {most}"));
        }
        count > most
    }

    pub fn fields(&self) -> &[Field] {
        &self.layout.fields
    }

    /// The headings of the columns that are not read, each with its letter.
    pub fn unread(&self) -> impl Iterator<Item = (&super::Heading, String)> {
        let all = self.layout.headings.iter().enumerate().filter(|(column, _)| self.layout.field_in(*column).is_none());
        all.map(|(column, heading)| (heading, super::column_letter(column)))
    }

    pub fn has(&self, label: &str) -> bool {
        self.values.contains_key(label)
    }

    pub fn warn(&self, warning: String) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MOST_FAULTS {
            warnings.push(warning);
        }
    }

    /// For a fault of no one cell.
    pub fn refuse(&self, place: impl Into<String>, cause: impl Into<String>) {
        self.faults.borrow_mut().push(CellFault { cell: None, fault: Fault::new(place, cause) });
    }

    fn note(&self, row: usize, column: usize, cause: String) {
        let mut faults = self.faults.borrow_mut();
        if faults.len() < 10 * MOST_FAULTS {
            let cause = cause.chars().take(300).collect::<String>();
            faults.push(CellFault { cell: Some((row, column)), fault: Fault::new(self.place(row, column), cause) });
        }
    }

    fn place(&self, row: usize, column: usize) -> String {
        format!("row {}, column {}", self.sheet.rows[row].0, self.layout.column_name(column))
    }

    pub(super) fn finish(self) -> (Vec<CellFault>, Vec<String>) {
        let mut faults = self.faults.into_inner();
        faults.sort_by_key(|fault| fault.cell);
        faults.dedup_by_key(|fault| fault.cell.ok_or_else(|| fault.fault.clone()));
        if faults.len() > MOST_FAULTS {
            faults.truncate(MOST_FAULTS);
            faults.push(CellFault { cell: None, fault: Fault::new("", "there are more faults further on") });
        }
        (faults, self.warnings.into_inner())
    }
}

/// The different ones, in the order in which they first come.
fn kinds<T: PartialEq>(all: impl Iterator<Item = T>) -> Vec<T> {
    all.fold(Vec::new(), |mut seen, next| {
        if !seen.contains(&next) {
            seen.push(next);
        }
        seen
    })
}

impl<'a> Record<'a> {
    fn value(self, label: &str) -> Option<&'a Value> {
        self.all.values.get(label).map(|(_, values)| &values[self.index])
    }

    /// As the spreadsheet numbers it.
    pub fn row(self) -> usize {
        self.all.sheet.rows[self.all.rows[self.index]].0
    }

    pub fn complain(self, label: &str, cause: impl Into<String>) {
        match self.all.values.get(label).and_then(|(field, _)| self.all.layout.columns[*field].as_ref()) {
            Some((column, _)) => self.all.note(self.all.rows[self.index], *column, cause.into()),
            None if self.all.faults.borrow().len() < MOST_FAULTS => {
                self.all.refuse(format!("row {}", self.row()), cause)
            }
            None => {}
        }
    }

    pub fn text(self, label: &str) -> Option<&'a str> {
        if let Value::Text(text) = self.value(label)? { Some(text) } else { None }
    }

    pub fn number(self, label: &str, range: RangeInclusive<f64>) -> Option<f64> {
        let number = match self.value(label)? {
            Value::Number(number) => *number,
            Value::Bad => return Some(f64::NAN),
            _ => return None,
        };
        if !range.contains(&number) {
            let (side, end) = if number < *range.start() { ("least", range.start()) } else { ("most", range.end()) };
            self.complain(label, format!("{label} is {number}; it must be at {side} {end}"));
        }
        Some(if range.contains(&number) { number } else { f64::NAN })
    }

    pub fn is_yes(self, label: &str) -> bool {
        self.value(label) == Some(&Value::Number(1.0))
    }

    /// Complains unless there is a `value`.
    pub fn needs<T: Default>(self, label: &str, value: Option<T>) -> T {
        match (&value, self.all.has(label)) {
            (None, true) => self.complain(label, format!("{label} is blank")),
            (None, false) => self.complain(label, format!("it is new, so the table needs a column for {label}")),
            _ => {}
        }
        value.unwrap_or_default()
    }

    pub fn needed_number(self, label: &str, range: RangeInclusive<f64>) -> f64 {
        let number = self.number(label, range);
        self.needs(label, number);
        number.unwrap_or(f64::NAN)
    }

    /// Reads a part of the cell of `label`, such as one end of an outage, as a cell of `field` would be.
    pub fn part(self, label: &str, field: &Field, text: &str) -> Option<f64> {
        let Mapping { decimal, dates, .. } = *self.all.mapping;
        match (Reader { field, unit: "", decimal, trusts: [true, false], dates }).read(&Cell::Text(text.trim().into()))
        {
            Ok((Value::Number(number), _)) => return Some(number),
            Ok(_) => self.complain(label, format!("\"{text}\" is not a number")),
            Err(cause) => self.complain(label, cause),
        }
        None
    }
}
