//! Finds which sheet holds which kind of table, and where its headers are.

use super::columns::{Columns, Directory};
use super::header::Header;
use super::wording::squashed;
use super::{Field, Mapping, Need, Sheet, Tabular, numbers};
use crate::files::Cell;
use std::collections::HashSet;

/// How far down the first header is looked for, in rows that hold something.
const DEEPEST_HEADER: usize = 40;
/// Of headers that differ from the one before. Any after these is refused as a bad row.
const MOST_HEADERS: usize = 200;

#[derive(Clone, Debug)]
pub struct Layout {
    pub sheet: usize,
    pub kind: &'static str,
    /// The first names the records.
    pub fields: Vec<Field>,
    /// From the top down. Each holds as far as the next.
    pub headers: Vec<Columns>,
    /// The row at which a table of another kind begins, and that kind.
    pub next_table: Option<(usize, &'static str)>,
    score: i32,
}

impl Layout {
    /// One for each sheet that holds a table; or, where none does, the one that comes closest, with its questions.
    pub fn find<P: Tabular>(problem: &P, sheets: &[Sheet], mapping: &Mapping) -> Result<Vec<Self>, String> {
        let is_wanted =
            |wanted: &Option<String>, name: &str| wanted.as_ref().is_none_or(|w| w.eq_ignore_ascii_case(name));
        let kinds: Vec<_> = P::KINDS.iter().copied().filter(|kind| is_wanted(&mapping.kind, kind)).collect();
        if kinds.is_empty() {
            return Err(format!("the kind of table must be {}", P::KINDS.join(" or ")));
        }
        let chosen = sheets.iter().enumerate().filter(|(_, sheet)| is_wanted(&mapping.sheet, &sheet.name));
        let chosen: Vec<_> = chosen.filter(|(_, sheet)| mapping.sheet.is_some() || !sheet.is_hidden).take(50).collect();
        if let Some(name) = mapping.sheet.as_ref().filter(|_| chosen.is_empty()) {
            let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
            return Err(format!("there is no sheet {name}; there are {}", names.join(", ")));
        }
        // One column is never a table, and a sheet of notes is slow to try as one.
        let is_wide = |(_, sheet): &(usize, &Sheet)| sheet.rows.iter().any(|(_, cells)| cells.len() > 1);
        let chosen = if chosen.iter().any(is_wide) { chosen.into_iter().filter(is_wide).collect() } else { chosen };
        let best_of = |&(index, sheet): &(usize, &Sheet)| {
            let mapping = mapping.on(&sheet.name, sheets.iter().map(|each| each.name.as_str()));
            let headers = first_headers(sheet, &mapping);
            let of_kind = |&kind: &&'static str| Self::best_under(&headers, problem, kind, (index, sheet), &mapping);
            let mut layout = first_best(kinds.iter().filter_map(of_kind))?;
            layout.find_other_headers(problem, sheet, &headers, &mapping);
            Some(layout)
        };
        let (mut whole, partial): (Vec<_>, Vec<_>) = chosen.iter().filter_map(best_of).partition(Self::is_table);
        whole.sort_by_key(|layout| P::turn(layout.kind));
        let closest = || first_best(partial.into_iter()).map(|layout| vec![layout]);
        Some(whole).filter(|whole| !whole.is_empty()).or_else(closest).ok_or_else(|| match mapping.header_row {
            Some(row) => format!("row {row} is empty, so it cannot be the header"),
            None => "the table is empty".into(),
        })
    }

    /// Those that hold for `row`. The first header's do for any row above it.
    pub fn columns_at(&self, row: usize) -> &Columns {
        &self.headers[self.headers.partition_point(|each| each.header.rows.start <= row).saturating_sub(1)]
    }

    pub fn has_rows(&self, sheets: &[Sheet]) -> bool {
        self.headers[0].header.rows.end < sheets[self.sheet].rows.len()
    }

    /// A sheet with most of a table's columns is one, so that a missing column is reported and not passed over.
    fn is_table(&self) -> bool {
        self.headers[0].score >= 5 || is_whole(&self.headers[0], &self.fields)
    }

    fn best_under<P: Tabular>(
        headers: &[Header],
        problem: &P,
        kind: &'static str,
        (index, sheet): (usize, &Sheet),
        mapping: &Mapping,
    ) -> Option<Self> {
        let (usual, known) = (problem.fields(kind, mapping), problem.names(kind));
        let (directory, known) = (Directory::new(&usual), HashSet::<_>::from_iter(known.into_iter().map(squashed)));
        let mut best: Option<(i32, Columns, Option<Vec<Field>>)> = None;
        for header in headers {
            let own = problem.fields_under(kind, &header.headings, mapping, &usual);
            let columns = match &own {
                Some(own) => Columns::new(sheet, header.clone(), &Directory::new(own), mapping),
                None => Columns::new(sheet, header.clone(), &directory, mapping),
            };
            let names = columns.sources[0].iter().flat_map(|source| {
                (header.rows.end..sheet.rows.len())
                    .take(50)
                    .map(|row| squashed(&sheet.cell(row, source.column).to_string()))
            });
            // A table of new records is hardly of this kind without what they need.
            let fields = own.as_ref().unwrap_or(&usual).iter().zip(&columns.sources);
            let lacking = fields.filter(|(field, sources)| field.need == Need::ForNew && sources.is_empty()).count();
            let knows_some = names.into_iter().any(|name| known.contains(&name));
            let score = columns.score + if knows_some { 1 } else { -(lacking.min(3) as i32) };
            // Of equals, the header that leaves out a title is the better, and so is one that leaves out a row below.
            let is_better = |(other, known, _): &(i32, Columns, _)| {
                let has_a_title = || {
                    sheet.rows[known.header.rows.start]
                        .1
                        .iter()
                        .skip(1)
                        .all(|cell| *cell == Cell::Empty || *cell == sheet.rows[known.header.rows.start].1[0])
                };
                score > *other
                    || score == *other
                        && header.rows.end == known.header.rows.end
                        && (columns.questions.is_empty() || has_a_title())
            };
            if best.as_ref().is_none_or(is_better) {
                best = Some((score, columns, own));
            }
        }
        let (score, columns, own) = best?;
        Some(Self { sheet: index, kind, fields: own.unwrap_or(usual), headers: vec![columns], next_table: None, score })
    }

    /// A line-up often has a header for the ships at the berths, and another for those expected.
    fn find_other_headers<P: Tabular>(&mut self, problem: &P, sheet: &Sheet, firsts: &[Header], mapping: &Mapping) {
        let best = self.headers[0].header.clone();
        let others =
            P::KINDS.iter().filter(|kind| **kind != self.kind).map(|&kind| (kind, problem.fields(kind, mapping)));
        let kinds: Vec<_> = [(self.kind, self.fields.clone())].into_iter().chain(others).collect();
        let directories: Vec<_> = kinds.iter().map(|(_, fields)| Directory::new(fields)).collect();
        // What the user settles by letter holds under every header that has the same heading.
        let mut mapping = mapping.clone();
        for wanted in mapping.columns.values_mut() {
            let settled = (0..best.headings.len()).find(|&column| super::column_letter(column) == *wanted);
            settled.into_iter().for_each(|column| wanted.clone_from(&best.headings[column].text));
        }
        let (mut row, mut found) = (firsts.first().map_or(0, |first| first.rows.start), Vec::<Columns>::new());
        while row < sheet.rows.len() && found.len() < MOST_HEADERS && !best.rows.is_empty() {
            let is_again = found.last().is_some_and(|last| sheet.rows[last.header.rows.start].1 == sheet.rows[row].1);
            let next = if row == best.rows.start {
                Some((0, self.headers[0].clone()))
            } else {
                (!is_again).then(|| header_at(sheet, row, &directories, &mapping)).flatten()
            };
            let is_clear =
                |(_, columns): &(usize, Columns)| row >= best.rows.start || columns.header.rows.end < best.rows.start;
            match next.filter(is_clear) {
                Some((0, columns)) => {
                    row = columns.header.rows.end - 1;
                    found.push(columns);
                }
                Some((kind, _)) if row > best.rows.start => {
                    self.next_table = Some((row, kinds[kind].0));
                    break;
                }
                _ => {}
            }
            row += 1;
        }
        self.headers = Some(found).filter(|found| !found.is_empty()).unwrap_or_else(|| self.headers.clone());
    }
}

fn is_whole(columns: &Columns, fields: &[Field]) -> bool {
    let has_all = fields.iter().zip(&columns.sources).all(|(field, own)| field.need != Need::Always || !own.is_empty());
    has_all && columns.count() + usize::from(!columns.questions.is_empty()) >= 2
}

/// The best that begins at `row`, with the index of its kind.
fn header_at(sheet: &Sheet, row: usize, kinds: &[Directory], mapping: &Mapping) -> Option<(usize, Columns)> {
    let cells = &sheet.rows[row].1;
    let texts = || cells.iter().filter_map(Cell::text);
    if cells.iter().any(numbers::is_plain_figure)
        || cells.iter().any(numbers::is_figure)
        || texts().count() < 2
        || !texts().any(|text| kinds.iter().any(|kind| kind.names_records(text)))
    {
        return None;
    }
    let (mut best, plain) = (None::<(usize, Columns)>, Mapping::default());
    for header in Header::all_from(sheet, row) {
        let has_it =
            |wanted: &String| wanted.is_empty() || header.headings.iter().any(|heading| heading.text == *wanted);
        let own = Mapping {
            columns: mapping.columns.clone().into_iter().filter(|(_, wanted)| has_it(wanted)).collect(),
            ..Mapping::default()
        };
        for (kind, directory) in kinds.iter().enumerate() {
            let columns = Columns::new(sheet, header.clone(), directory, if kind == 0 { &own } else { &plain });
            if is_whole(&columns, directory.fields) && best.as_ref().is_none_or(|(_, best)| columns.score > best.score)
            {
                best = Some((kind, columns));
            }
        }
    }
    best
}

fn first_best(layouts: impl Iterator<Item = Layout>) -> Option<Layout> {
    layouts.reduce(|best, next| if next.score > best.score { next } else { best })
}

/// Each that could be the table's main header.
fn first_headers(sheet: &Sheet, mapping: &Mapping) -> Vec<Header> {
    if mapping.header_row == Some(0) {
        return vec![Header::none(sheet)];
    }
    let is_wanted =
        |&row: &usize| mapping.header_row.map_or(row < DEEPEST_HEADER, |number| number == sheet.rows[row].0);
    let mut found = Vec::new();
    for row in (0..sheet.rows.len()).filter(is_wanted) {
        // Rows of figures are not worth matching, unless a heading such as 2027 is among words.
        let figures = sheet.rows[row].1.iter().filter(|cell| numbers::is_figure(cell)).count();
        if found.is_empty() || 4 * figures <= sheet.rows[row].1.len() {
            found.extend(Header::all_from(sheet, row));
        }
    }
    found
}
