//! A table's rows, read field by field, with every question and warning that reading them gives.

use super::columns::{Source, field_called};
use super::fate::{Fate, Reason};
use super::finding::{Change, Findings, Objection, Spot};
use super::numbers::Written;
use super::reader::Reader;
use super::record::Record;
use super::sheet::{MOST_CELLS, too_large};
use super::{Answer, DateOrder, DecimalMark, Field, Heading, Holds, Layout, Mapping, Sheet, Value, dates, rows, times};
use crate::files::Cell;
use rayon::prelude::*;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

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
    pub(super) is_export: bool,
    pub(super) faults: RefCell<Findings>,
    pub(super) warnings: RefCell<Findings>,
    pub(super) changes: RefCell<Vec<Change>>,
}

/// What a table shows of how it writes its numbers and dates.
struct Habits {
    /// By column.
    marks: HashMap<usize, Vec<DecimalMark>>,
    everywhere: Vec<DecimalMark>,
    order: Option<DateOrder>,
}

impl<'a> Records<'a> {
    /// `known` are the problem's names for such records, and `exported` the headings that every export of them has.
    pub(super) fn read(
        sheet: &'a Sheet,
        layout: &'a Layout,
        mapping: &'a Mapping,
        known: Vec<&str>,
        exported: &[String],
    ) -> Self {
        let (fates, (labels, faults, warnings, changes)) =
            (rows::fates(sheet, layout, mapping, known), Default::default());
        let rows = (0..fates.len()).filter(|&row| fates[row] == Fate::Read).collect();
        let is_export =
            exported.iter().all(|text| layout.headers[0].header.headings.iter().any(|own| own.text == *text));
        let values = vec![Vec::new(); layout.fields.len()];
        let mut records =
            Self { mapping, sheet, layout, fates, rows, labels, values, is_export, faults, warnings, changes };
        records.account_for_rows();
        if records.rows.is_empty() && records.faults.borrow().is_empty() {
            records.refuse("", "there are no rows under the header");
        } else if records.rows.len() * layout.headers.iter().map(|each| each.count()).sum::<usize>() > MOST_CELLS {
            records.refuse("", too_large().cause);
            records.rows.clear();
        }
        let habits = records.habits();
        for (field, source, range) in Vec::from_iter(records.sources()) {
            let read = records.read_column(field, source, range.clone(), &habits);
            records.labels.insert(&layout.fields[field].label, field);
            records.values[field].resize(records.rows.len(), Value::Absent);
            records.values[field][range].iter_mut().zip(read).for_each(|(known, more)| combine(known, more));
        }
        for (index, field) in layout.fields.iter().enumerate() {
            let is_bare = records.columns(&field.label).first().is_some_and(|(source, _)| source.unit.is_empty());
            if is_bare && records.settled_unit(index).is_none() {
                records.question_remarked_unit(field);
            }
        }
        let reads_only_names = layout.headers.iter().all(|each| each.count() == 1 && !each.sources[0].is_empty());
        if reads_only_names
            && mapping.columns.is_empty()
            && records.unread().any(|(_, letter)| records.has_figures(&letter))
        {
            let cause = "no column but the names can be read, so nothing would change; say what another column is";
            records.refuse("header", Objection::new(cause).or([Answer::AnyColumn("FIELD".into())]));
        }
        for columns in &layout.headers {
            let is_idle = |&column: &usize| {
                columns.field_in(column).is_none() && !columns.header.headings[column].text.is_empty()
            };
            let idle: Vec<_> =
                (0..columns.header.headings.len()).filter(is_idle).map(|at| columns.name_of(at)).collect();
            if !idle.is_empty() {
                records.warn(format!("not read: column {}", idle.join(", column ")));
            }
        }
        records
    }

    /// Each field's columns, with the records that they hold for.
    fn sources(&self) -> impl Iterator<Item = (usize, &'a Source, Range<usize>)> {
        let headers = &self.layout.headers;
        let first = |header: usize| match headers.get(header) {
            Some(_) if header == 0 => 0,
            Some(columns) => self.rows.partition_point(|row| *row < columns.header.rows.start),
            None => self.rows.len(),
        };
        headers.iter().enumerate().flat_map(move |(header, columns)| {
            let (range, sources) = (first(header)..first(header + 1), columns.sources.iter().enumerate());
            sources
                .flat_map(move |(field, own)| Vec::from_iter(own.iter().map(|source| (field, source, range.clone()))))
        })
    }

    fn habits(&self) -> Habits {
        let (sheet, mut marks, mut order) = (self.sheet, HashMap::<usize, Vec<_>>::new(), None);
        for (field, source, range) in self.sources() {
            let texts = self.rows[range].par_iter().filter_map(|&row| sheet.cell(row, source.column).text());
            let shown = match self.layout.fields[field].holds {
                Holds::Text => continue,
                Holds::Time(clock, _) | Holds::Spans(clock) => {
                    let heading =
                        self.layout.headers.iter().find_map(|each| order_in(each.header.headings.get(source.column)?));
                    let of_cell = |text: &str| {
                        super::parts(text).take(20).find_map(|text| dates::evidence(text, times::first_day(clock)))
                    };
                    order = order.or_else(|| texts.find_map_first(of_cell)).or(heading);
                    continue;
                }
                _ => texts.filter_map(|text| Written::of(text)?.evidence()).collect::<Vec<_>>(),
            };
            marks.entry(source.column).or_default().extend(kinds(&shown));
        }
        Habits { everywhere: kinds(&Vec::from_iter(marks.values().flatten().copied())), marks, order }
    }

    fn read_column(&self, index: usize, source: &Source, range: Range<usize>, habits: &Habits) -> Vec<Value> {
        let (sheet, rows, field) = (self.sheet, &self.rows[range.clone()], &self.layout.fields[index]);
        let marks = habits.marks.get(&source.column).map(|own| kinds(own)).filter(|own| !own.is_empty());
        let (marks, is_csv) = (marks.unwrap_or_else(|| habits.everywhere.clone()), sheet.separator == Some(b','));
        let mut cells: Vec<_> = rows.iter().map(|&row| sheet.cell(row, source.column)).collect();
        for at in (1..cells.len()).filter(|_| index > 0) {
            let is_ditto = |text: &str| ["\"", "''", "”", "〃", "-\"-", "-do-", "ditto"].contains(&text);
            cells[at] = cells[at - usize::from(cells[at].text().is_some_and(is_ditto))];
        }
        // Nobody gives 75 tonnes as 75.000, and no percentage is in the thousands.
        let is_padded =
            || cells.iter().filter_map(|cell| cell.text()).any(|text| text.contains('.') && text.ends_with("00"));
        let trusts_points = match field.holds {
            Holds::Amount | Holds::Price => is_csv && !is_padded(),
            _ => is_csv || sheet.separator != Some(b';') && (field.measured_in() == "%" || field.holds == Holds::Least),
        };
        let reader = Reader {
            field,
            unit: self.settled_unit(index).unwrap_or(&source.unit),
            needs_unit: source.needs_unit && (!source.is_settled || field.holds == Holds::Price),
            decimal: self.mapping.decimal.or(marks.first().copied().filter(|_| marks.len() == 1)),
            trusts: [trusts_points, is_csv].map(|trusts| trusts && marks.is_empty()),
            dates: self.mapping.dates.or(habits.order),
        };
        if let Some(objection) = reader.objection_to_unit() {
            let place =
                format!("column {}", self.layout.columns_at(rows.first().copied().unwrap_or(0)).name_of(source.column));
            self.refuse(place, objection);
            return vec![Value::Bad; rows.len()];
        }
        let time = |row: usize| source.time_column.map_or(&Cell::Empty, |column| sheet.cell(row, column));
        let read: Vec<_> = rows.par_iter().zip(&cells).map(|(&row, cell)| reader.read(cell, time(row))).collect();
        if let Some((at, doubt)) = reader.doubt(&cells).filter(|_| !reader.needs_unit) {
            self.note(!self.is_export, rows[at], source.column, doubt);
        }
        let values = read.into_iter().zip(range).map(|(read, record)| {
            let (record, row) = (Record { all: self, index: record }, self.rows[record]);
            let (value, remark) =
                read.map_err(|objection| self.note(true, row, source.column, objection)).unwrap_or((Value::Bad, None));
            remark.into_iter().for_each(|remark| self.note(false, row, source.column, remark.into()));
            record.doubt_its_looks(field, source.column, &value);
            value
        });
        values.collect()
    }

    fn settled_unit(&self, field: usize) -> Option<&'a str> {
        let mut units =
            self.mapping.units.iter().filter(|(name, _)| field_called(&self.layout.fields, name) == Some(field));
        units.next_back().map(|(_, unit)| unit.as_str())
    }

    /// Warns of each row that is passed over, and asks about each that is in doubt.
    fn account_for_rows(&self) {
        let (sheet, layout) = (self.sheet, self.layout);
        for (row, (fate, (number, cells))) in self.fates.iter().zip(&sheet.rows).enumerate() {
            if let Some(objection) = fate.objection(*number) {
                let findings = if let Fate::InDoubt(_) = fate { &self.faults } else { &self.warnings };
                let name = layout.columns_at(row).sources[0].iter().map(|source| sheet.cell(row, source.column));
                let first =
                    || name.chain(cells).find(|cell| **cell != Cell::Empty).map(Cell::to_string).unwrap_or_default();
                findings.borrow_mut().add(Spot { row: Some((row, *number)), column: None }, objection, || {
                    (format!("row {number}"), first())
                });
            }
            let last = cells.iter().rposition(|cell| *cell != Cell::Empty).filter(|_| *fate == Fate::Read);
            let beyond = last.filter(|last| *last >= layout.columns_at(row).header.headings.len());
            if let Some(column) = beyond.filter(|_| sheet.separator.is_some_and(|separator| separator != b'\t')) {
                self.note(
                    true,
                    row,
                    column,
                    "the row has more cells than the header; a separator may have split one".into(),
                );
            }
        }
        if let Some((number, kind)) = layout.next_table.map(|(row, kind)| (sheet.rows[row].0, kind)) {
            let cause = format!("a table of {kind} begins here, and is not read; import it by itself");
            self.warnings
                .borrow_mut()
                .add_at(format!("row {number}"), Objection::new(cause).or([Answer::HeaderRow(number)]));
        }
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

    pub(super) fn note(&self, is_fault: bool, row: usize, column: usize, objection: Objection) {
        let (findings, number) = (if is_fault { &self.faults } else { &self.warnings }, self.sheet.rows[row].0);
        let place = || format!("row {number}, column {}", self.layout.columns_at(row).name_of(column));
        let spot = Spot { row: Some((row, number)), column: Some(column) };
        findings.borrow_mut().add(spot, objection, || (place(), self.sheet.cell(row, column).to_string()));
    }
}

/// From a heading such as "ETA (dd/mm/yyyy)".
fn order_in(heading: &Heading) -> Option<DateOrder> {
    let [day, month] = ["dd", "mm"].map(|word| heading.words.iter().position(|own| own == word));
    Some(if day? < month? { DateOrder::DayFirst } else { DateOrder::MonthFirst })
}

/// The different ones.
fn kinds(marks: &[DecimalMark]) -> Vec<DecimalMark> {
    [DecimalMark::Point, DecimalMark::Comma].into_iter().filter(|mark| marks.contains(mark)).collect()
}

/// For a field that has several columns.
fn combine(known: &mut Value, more: Value) {
    match (&mut *known, more) {
        (Value::Number(least), Value::Number(other)) => *least = least.min(other),
        (Value::Spans(spans), Value::Spans(more)) => spans.extend(more),
        (Value::Absent | Value::Blank, more) | (_, more @ Value::Bad) => *known = more,
        _ => {}
    }
}

impl Records<'_> {
    /// Each heading that stands alone in a row, with that row's number.
    pub fn groups(&self) -> Vec<(usize, String)> {
        let rows = self.sheet.rows.iter().zip(&self.fates).filter(|(_, fate)| **fate == Fate::Skipped(Reason::Group));
        rows.map(|((number, cells), _)| (*number, cells.iter().map(Cell::to_string).collect())).collect()
    }
}
