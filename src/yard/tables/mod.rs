//! A yard's cuts, deliveries and reclaimers as tables, in and out.

mod cuts;
mod deliveries;
mod minerals;
mod piles;
mod reclaimers;

use super::Yard;
use super::clock::{Clock, hours_to_s, parse_date};
use super::validate::MOST_DELIVERIES;
use crate::figures::counted;
use crate::files::import::{Field, Heading, Holds, Mapping, Record, Records, Tabular};
use crate::files::{Cell, Table};
use std::collections::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

impl Tabular for Yard {
    const KINDS: &'static [&'static str] = &["cuts", "deliveries", "reclaimers"];

    fn fields(&self, kind: &str, mapping: &Mapping) -> Vec<Field> {
        let time = Holds::Time(self.start.as_deref().or(mapping.start.as_deref()).and_then(parse_date));
        match kind {
            "cuts" => cuts::fields(self, time),
            "deliveries" => deliveries::fields(self, time),
            _ => reclaimers::fields(),
        }
    }

    fn fields_under(&self, kind: &str, headings: &[Heading], mapping: &Mapping, usual: Vec<Field>) -> Vec<Field> {
        if kind == "cuts" { minerals::as_headed(self, headings, mapping, usual) } else { usual }
    }

    fn take(&mut self, kind: &str, records: &Records) -> String {
        if let Some(text) = records.mapping.start.as_deref().filter(|_| self.start.is_none()) {
            self.start = parse_date(text).map(|start| start.format("%Y-%m-%dT%H:%M").to_string());
            if self.start.is_none() {
                records.refuse("start", format!("\"{text}\" is not a date and time such as 2027-03-01 06:00"));
            }
        }
        match kind {
            "cuts" => cuts::take(self, records),
            "deliveries" => deliveries::take(self, records),
            _ => reclaimers::take(self, records),
        }
    }

    fn table(&self, kind: &str) -> Table {
        let columns = match kind {
            "cuts" => cuts::columns(self),
            "deliveries" => deliveries::columns(self),
            _ => reclaimers::columns(self),
        };
        let fields = self.fields(kind, &Mapping::default());
        let heading = |label: &String| fields.iter().find(|field| field.label == *label).map(Field::heading);
        let mut rows = vec![Vec::new(); columns[0].1.len()];
        let headings = columns.iter().filter_map(|(label, _)| heading(label)).collect();
        for (_, cells) in columns {
            rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
        Table { headings, rows }
    }
}

/// Each a field's label and its cells.
type Columns = Vec<(String, Vec<Cell>)>;

fn column<T, C: Into<Cell>>(label: &str, items: &[T], cell: impl Fn(&T) -> C) -> (String, Vec<Cell>) {
    (label.to_owned(), items.iter().map(|item| cell(item).into()).collect())
}

/// A date where the yard has a start and that loses nothing, and otherwise hours.
fn time_cell(clock: Clock, hours: f64) -> Cell {
    let date = clock.date(hours_to_s(hours)).filter(|date| clock.hours_at(*date) == Some(hours));
    date.map_or(Cell::Number(hours), Cell::Date)
}

/// The names in use, so that a table's `FINES` is the yard's `fines`.
struct Spellings {
    exact: HashSet<String>,
    by_letters: HashMap<String, String>,
}

impl Spellings {
    fn of<'a>(names: impl IntoIterator<Item = &'a String>) -> Self {
        let exact: Vec<_> = names.into_iter().cloned().collect();
        let by_letters = exact.iter().rev().map(|name| (Self::letters(name), name.clone())).collect();
        Self { exact: exact.into_iter().collect(), by_letters }
    }

    fn letters(name: &str) -> String {
        name.nfkc().collect::<String>().to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// A new name keeps its first spelling.
    fn settle(&mut self, name: &str) -> String {
        if self.exact.contains(name) {
            return name.to_owned();
        }
        let known = self.by_letters.entry(Self::letters(name)).or_insert_with(|| name.to_owned()).clone();
        self.exact.insert(known.clone());
        known
    }
}

/// Updates the items that the table names, in its order, and adds the rest. `fill` is told whether its item is new.
fn merge<T: Clone + Default>(
    items: &mut Vec<T>,
    records: &Records,
    (label, many): (&str, &str),
    name_of: fn(&mut T) -> &mut String,
    mut fill: impl FnMut(&mut T, Record, bool),
) -> String {
    if records.exceeds("rows", records.iter().count(), MOST_DELIVERIES) {
        return String::new();
    }
    let names: Vec<_> = items.iter_mut().map(|item| name_of(item).clone()).collect();
    let places: HashMap<_, _> = names.iter().zip(0..).collect();
    let (mut spellings, mut rows, mut listed, mut slots) =
        (Spellings::of(&names), HashMap::new(), Vec::new(), Vec::new());
    for record in records.iter() {
        let Some(name) = record.text(label).map(|name| spellings.settle(name)) else {
            record.complain(label, "the name is blank");
            continue;
        };
        if let Some(first) = rows.insert(name.clone(), record.row()) {
            record.complain(label, format!("{name} is listed twice; it is in row {first} too"));
            continue;
        }
        let place: Option<usize> = places.get(&name).copied();
        let mut item = place.map_or_else(T::default, |place| items[place].clone());
        *name_of(&mut item) = name;
        fill(&mut item, record, place.is_none());
        listed.push(item);
        slots.extend(place);
    }
    let (count, kept) = (listed.len(), items.len() - slots.len());
    let mut summary = format!("{}, {} new", counted(count, &label.to_lowercase(), many), count - slots.len());
    if records.mapping.replace {
        *items = listed;
    } else {
        let mut listed = listed.into_iter();
        slots.sort_unstable();
        slots.into_iter().zip(listed.by_ref()).for_each(|(slot, item)| items[slot] = item);
        items.extend(listed);
    }
    if kept > 0 {
        summary += &format!("; {kept} not in the table {}", if records.mapping.replace { "removed" } else { "kept" });
    }
    summary
}

/// The items of a cell that lists several.
fn parts(text: Option<&str>) -> impl Iterator<Item = &str> {
    text.unwrap_or_default().split([';', '\n']).map(str::trim).filter(|part| !part.is_empty())
}

fn listed(parts: impl IntoIterator<Item = String>) -> Cell {
    parts.into_iter().collect::<Vec<_>>().join("; ").as_str().into()
}
