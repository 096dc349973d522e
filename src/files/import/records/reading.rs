//! Reads a table's columns into values, by the habits that the table shows.

use super::{Record, Records};
use crate::files::Cell;
use crate::files::import::columns::Source;
use crate::files::import::fate::Fate;
use crate::files::import::finding::{Objection, Spot};
use crate::files::import::numbers::Written;
use crate::files::import::reader::Reader;
use crate::files::import::sheet::{MOST_CELLS, too_large};
use crate::files::import::{
    Answer, DateOrder, DecimalMark, Heading, Holds, Layout, Mapping, Sheet, Value, dates, rows, times,
};
use rayon::prelude::*;
use std::collections::HashMap;
use std::ops::Range;

/// What a table shows of how it writes its numbers and dates.
struct Habits {
    /// By column.
    marks: HashMap<usize, Vec<DecimalMark>>,
    everywhere: Vec<DecimalMark>,
    order: Option<DateOrder>,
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

impl<'a> Records<'a> {
    /// `known` are the problem's names for such records, and `exported` the headings that every export of them has.
    pub fn read(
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
                        crate::files::import::parts(text)
                            .take(20)
                            .find_map(|text| dates::evidence(text, times::first_day(clock)))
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
}
