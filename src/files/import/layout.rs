//! Finds which sheet holds which kind of table, where its header is, and which column is which.

use super::field::{Field, Fit};
use super::heading::{Heading, squashed};
use super::{Mapping, Sheet, Tabular, numbers, units};
use crate::files::{Cell, Fault, suggestion};

/// How far down a header is looked for, in rows that hold something.
const DEEPEST_HEADER: usize = 40;

#[derive(Clone, Debug)]
pub struct Layout {
    pub sheet: usize,
    pub kind: &'static str,
    /// Indices into the sheet's rows. The records follow them.
    pub header: std::ops::Range<usize>,
    pub headings: Vec<Heading>,
    pub fields: Vec<Field>,
    /// By field: its column, and the unit that the header gives.
    pub columns: Vec<Option<(usize, String)>>,
    pub faults: Vec<Fault>,
    /// Higher for a likelier layout.
    score: i32,
}

/// A, B, and after Z, AA.
pub fn column_letter(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letter(column / 26 - 1)) }
}

impl Layout {
    /// One for each sheet that holds a table; or, where none does, the one that comes closest, with its faults.
    pub fn find<P: Tabular>(problem: &P, sheets: &[Sheet], mapping: &Mapping) -> Result<Vec<Self>, String> {
        let is_wanted =
            |wanted: &Option<String>, name: &str| wanted.as_ref().is_none_or(|w| w.eq_ignore_ascii_case(name));
        let kinds: Vec<_> = P::KINDS.iter().filter(|kind| is_wanted(&mapping.kind, kind)).collect();
        if kinds.is_empty() {
            return Err(format!("the kind of table must be {}", P::KINDS.join(" or ")));
        }
        let chosen = sheets.iter().enumerate().filter(|(_, sheet)| is_wanted(&mapping.sheet, &sheet.name));
        let chosen: Vec<_> = chosen.filter(|(_, sheet)| mapping.sheet.is_some() || !sheet.is_hidden).take(50).collect();
        if let Some(name) = mapping.sheet.as_ref().filter(|_| chosen.is_empty()) {
            let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
            return Err(format!("there is no sheet {name}; there are {}", names.join(", ")));
        }
        let best_of = |&(index, sheet): &(usize, &Sheet)| {
            let headers = headers(sheet, mapping);
            let of_kind = |&&kind: &&&'static str| {
                let usual = problem.fields(kind, mapping);
                let layouts = headers.iter().map(|(rows, headings)| {
                    let own = problem.fields_under(kind, headings, mapping, usual.clone());
                    Self::matched(index, kind, rows.clone(), headings.clone(), own, mapping)
                });
                first_best(layouts)
            };
            first_best(kinds.iter().filter_map(of_kind))
        };
        let (whole, partial): (Vec<_>, Vec<_>) = chosen.iter().filter_map(best_of).partition(Self::is_table);
        let closest = || first_best(partial.into_iter()).map(|layout| vec![layout]);
        Some(whole).filter(|whole| !whole.is_empty()).or_else(closest).ok_or_else(|| match mapping.header_row {
            Some(row) => format!("row {row} is empty, so it cannot be the header"),
            None => "the table is empty".into(),
        })
    }

    pub fn field_in(&self, column: usize) -> Option<usize> {
        self.columns.iter().position(|own| own.as_ref().is_some_and(|(at, _)| *at == column))
    }

    /// "E (Fe)".
    pub fn column_name(&self, column: usize) -> String {
        match self.headings.get(column).filter(|heading| !heading.text.is_empty()) {
            Some(heading) => format!("{} ({})", column_letter(column), heading.text),
            None => column_letter(column),
        }
    }

    /// A sheet with most of a table's columns is one, so that a missing column is reported and not passed over.
    fn is_table(&self) -> bool {
        self.score >= 6 || self.faults.is_empty() && self.columns.iter().flatten().count() >= self.fields.len().min(2)
    }

    fn matched(
        sheet: usize,
        kind: &'static str,
        header: std::ops::Range<usize>,
        headings: Vec<Heading>,
        fields: Vec<Field>,
        mapping: &Mapping,
    ) -> Self {
        let columns = vec![None; fields.len()];
        let mut layout = Self { sheet, kind, header, headings, fields, columns, faults: Vec::new(), score: 0 };
        let settled = layout.obey(mapping);
        let mut claims = vec![Vec::new(); layout.fields.len()];
        for (column, heading) in layout.headings.iter().enumerate().filter(|(at, _)| layout.field_in(*at).is_none()) {
            let fits = layout.fields.iter().enumerate().rev().filter_map(|(at, field)| Some((at, field.fit(heading)?)));
            if let Some((field, (fit, unit))) = fits.max_by_key(|(_, (fit, _))| *fit) {
                claims[field].push((fit > Fit::Weak, column, unit));
            }
        }
        for (index, mut claims) in claims.into_iter().enumerate().filter(|(index, _)| !settled.contains(index)) {
            let (field, has_strong) = (&layout.fields[index], claims.iter().any(|(strong, ..)| *strong));
            claims.retain(|(strong, ..)| *strong || !has_strong || field.is_grade());
            let (label, flag) = (&field.label, format!("--column \"{}=", field.label));
            let cause = match &claims[..] {
                [] if field.is_required => Some(format!("no column is {label}; if one is, say which ({flag}LETTER\")")),
                [(_, a, _), (_, b, _), ..] => {
                    let (first, second, letter) = (layout.column_name(*a), layout.column_name(*b), column_letter(*a));
                    Some(format!("columns {first} and {second} could both be {label}; say which ({flag}{letter}\")"))
                }
                _ => None,
            };
            // Without the column that names its rows, a table is hardly of this kind.
            let lack = i32::from(field.is_required) * if index == 0 { 3 } else { 1 };
            layout.score += if claims.is_empty() { -lack } else { 1 + i32::from(has_strong) };
            layout.columns[index] = claims.into_iter().next().filter(|_| cause.is_none()).map(|(_, at, u)| (at, u));
            layout.faults.extend(cause.map(|cause| Fault::new("header", cause)));
        }
        layout
    }

    /// Gives the fields that the user has settled.
    fn obey(&mut self, mapping: &Mapping) -> Vec<usize> {
        let mut settled = Vec::new();
        let names = mapping.columns.keys().chain(mapping.units.keys());
        for name in Vec::from_iter(names.filter(|name| self.field(name).is_none())) {
            let close = suggestion(name, self.fields.iter().map(|field| field.label.as_str()));
            self.faults.push(Fault::new("", format!("a table of {} has no field {name}{close}", self.kind)));
        }
        for (name, wanted) in &mapping.columns {
            let Some(index) = self.field(name) else { continue };
            let by_heading = || self.headings.iter().position(|own| squashed(&own.text) == squashed(wanted));
            let column = (0..self.headings.len()).find(|&at| column_letter(at) == *wanted).or_else(by_heading);
            match column.filter(|_| !wanted.is_empty()) {
                Some(column) => {
                    let heading = &self.headings[column];
                    let unit = self.fields[index].fit(heading).map(|(_, unit)| unit);
                    let bracketed = || heading.readings.last().map(|(_, unit)| unit.clone()).unwrap_or_default();
                    (self.columns[index], self.score) =
                        (Some((column, unit.unwrap_or_else(bracketed))), self.score + 2);
                }
                None if !wanted.is_empty() => self.faults.push(Fault::new("header", format!("no column is {wanted}"))),
                None if self.fields[index].is_required => {
                    self.faults.push(Fault::new("header", format!("{name} needs a column")))
                }
                None => {}
            }
            settled.push(index);
        }
        settled
    }

    pub(super) fn field(&self, name: &str) -> Option<usize> {
        let exact = self.fields.iter().position(|field| field.label == name);
        exact.or_else(|| self.fields.iter().position(|field| field.is_called(name)))
    }
}

fn first_best(layouts: impl Iterator<Item = Layout>) -> Option<Layout> {
    layouts.reduce(|best, next| if next.score > best.score { next } else { best })
}

/// Each row that could be the header, alone and with the row below it.
fn headers(sheet: &Sheet, mapping: &Mapping) -> Vec<(std::ops::Range<usize>, Vec<Heading>)> {
    let width = sheet.rows.iter().take(1000).map(|(_, cells)| cells.len()).max().unwrap_or(0);
    if mapping.header_row == Some(0) {
        return vec![(0..0, vec![Heading::new(String::new()); width])];
    }
    let is_wanted =
        |&row: &usize| mapping.header_row.map_or(row < DEEPEST_HEADER, |number| number == sheet.rows[row].0);
    let has_figures = |row: usize| sheet.rows[row].1.iter().any(numbers::is_figure);
    let mut found = Vec::new();
    for row in (0..sheet.rows.len()).filter(is_wanted) {
        // Rows of figures are not worth matching, unless a heading such as 2027 is among words.
        let figures = sheet.rows[row].1.iter().filter(|cell| numbers::is_figure(cell)).count();
        if !found.is_empty() && 3 * figures > sheet.rows[row].1.len() {
            continue;
        }
        let upper: Vec<_> = sheet.rows[row].1.iter().map(Cell::to_string).collect();
        let mut both = vec![(row..row + 1, upper.iter().cloned().map(Heading::new).collect())];
        if row + 1 < sheet.rows.len() && !has_figures(row + 1) {
            let lower: Vec<_> = sheet.rows[row + 1].1.iter().map(Cell::to_string).collect();
            let are_units = are_units(&lower);
            let joined = (row..row + 2, joined(&upper, &lower, are_units).into_iter().map(Heading::new).collect());
            // A row of units adds no match, and so has to come first to win.
            both.insert(usize::from(!are_units), joined);
        }
        found.extend(both);
    }
    found
}

/// "min" alone may be minutes; beside "max" it is not.
fn are_units(row: &[String]) -> bool {
    let given = || row.iter().filter(|text| !squashed(text).is_empty());
    let known = given().filter(|text| units::is_known(text)).count();
    known > 0 && 2 * known >= given().count() && !row.iter().any(|text| text.eq_ignore_ascii_case("max"))
}

/// A merged heading, such as Fe over min and max, is only in its first cell.
fn joined(upper: &[String], lower: &[String], are_units: bool) -> Vec<String> {
    let mut merged = "";
    let join = |column: usize| {
        let [above, below] = [upper, lower].map(|row| row.get(column).map_or("", String::as_str));
        merged = if above.is_empty() && !below.is_empty() && !are_units { merged } else { above };
        match below.trim_matches(['(', ')', '[', ']']) {
            below if squashed(below).is_empty() => merged.to_owned(),
            below if are_units || units::is_known(below) && squashed(below) != "min" => with_unit(merged, below),
            _ => format!("{merged} {below}").trim().to_owned(),
        }
    };
    (0..upper.len().max(lower.len())).map(join).collect()
}

/// A heading may already end in a unit. Joined as they are, m over m would spell mm.
fn with_unit(heading: &str, unit: &str) -> String {
    let bracketed = heading.strip_suffix([')', ']']).and_then(|open| open.rsplit_once(['(', '[']));
    let last_word = heading.rsplit_once([' ', '_']).map(|(_, word)| squashed(word));
    match bracketed.and_then(|(name, own)| Some((name, own, units::factor(own, unit)?))) {
        Some((_, _, 1.0)) => heading.to_owned(),
        Some((name, own, _)) => format!("{name}({own}{}{unit})", units::EITHER),
        None if last_word == Some(squashed(unit)) => heading.to_owned(),
        None => format!("{heading} ({unit})"),
    }
}
