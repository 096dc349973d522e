//! Which column under a header is which field. A column is taken on the evidence of its heading and its cells, and
//! one that only looks like a field is asked about.

use super::field::Name;
use super::finding::{Findings, Objection};
use super::header::Header;
use super::heading::{Heading, Reading};
use super::wording::squashed;
use super::{Answer, Field, Holds, Mapping, Need, Sheet, dates, numbers, units};
use crate::files::Cell;
use std::collections::HashMap;

/// How many of a column's cells are looked at.
const SAMPLE: usize = 60;

/// A header, and the columns of each field under it.
#[derive(Clone, Debug)]
pub struct Columns {
    pub header: Header,
    /// By field. Most have one source at most.
    pub sources: Vec<Vec<Source>>,
    pub(super) questions: Findings,
    /// Higher for a likelier header.
    pub(super) score: i32,
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub column: usize,
    /// As the heading gives it, which may be not at all.
    pub unit: String,
    pub(super) needs_unit: bool,
    /// Where the time of day is, if the column has only dates.
    pub(super) time_column: Option<usize>,
    /// The user has chosen it.
    pub is_settled: bool,
}

struct Claim {
    field: usize,
    source: Source,
    /// Lower is better: for a unit that does not suit, the name's rank, and the captions left out.
    rank: (bool, u8, usize),
    is_exact: bool,
    is_weak: bool,
}

/// The names of some fields, to look headings up in.
pub(super) struct Directory<'a> {
    pub fields: &'a [Field],
    names: HashMap<&'a str, Vec<(usize, &'a Name)>>,
    /// One field for each set of idle words.
    idlers: Vec<&'a Field>,
    exact: HashMap<String, usize>,
}

/// A, B, and after Z, AA.
pub fn column_letter(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letter(column / 26 - 1)) }
}

impl Field {
    /// Whether the heading gives a unit that this field could be in.
    pub fn suits_the_unit_of(&self, heading: &Heading) -> bool {
        heading.readings.iter().any(|reading| !reading.unit.is_empty() && self.takes_unit(&reading.unit))
    }

    pub fn answers_to(&self, heading: &Heading) -> bool {
        !Directory::new(std::slice::from_ref(self)).claims(0, heading).is_empty()
    }
}

/// The field that the user calls `name`.
pub(super) fn field_called(fields: &[Field], name: &str) -> Option<usize> {
    fields
        .iter()
        .position(|field| field.label == name)
        .or_else(|| fields.iter().position(|field| field.is_called(name)))
}

impl<'a> Directory<'a> {
    pub fn new(fields: &'a [Field]) -> Self {
        let (mut names, mut idlers) = (HashMap::<_, Vec<_>>::new(), Vec::<&Field>::new());
        for (index, field) in fields.iter().enumerate() {
            field.names.iter().for_each(|name| names.entry(name.letters.as_str()).or_default().push((index, name)));
            idlers.extend(idlers.iter().all(|known| known.idle != field.idle).then_some(field));
        }
        let exact = fields.iter().enumerate().rev().map(|(index, field)| (field.heading(), index)).collect();
        Self { fields, names, idlers, exact }
    }

    /// Whether `text` is a heading for the column that names the records.
    pub fn names_records(&self, text: &str) -> bool {
        let letters = squashed(text);
        self.fields[0].names.iter().any(|name| !name.is_weak && letters.starts_with(&name.letters))
            && !text.contains(|c: char| c.is_ascii_digit())
    }

    /// The fields that it could be, where it says most about them. The best comes first.
    fn claims(&self, column: usize, heading: &Heading) -> Vec<Claim> {
        if let Some(&field) = self.exact.get(&heading.text) {
            let own = &self.fields[field];
            let unit = if heading.text == own.label { "" } else { own.measured_in() };
            let source = Source { column, unit: unit.into(), ..Source::default() };
            return vec![Claim { field, source, rank: (false, 0, 0), is_exact: true, is_weak: false }];
        }
        let mut claims = Vec::new();
        for reading in &heading.readings {
            for idler in [None].into_iter().chain(self.idlers.iter().map(Some)) {
                let busy = reading.words.iter().filter(|word| !idler.is_some_and(|field| field.is_idle(word)));
                let named = self.names.get(busy.map(String::as_str).collect::<String>().as_str()).into_iter().flatten();
                let named = named.filter(|(field, _)| idler.is_none_or(|idler| idler.idle == self.fields[*field].idle));
                claims.extend(named.filter_map(|&(field, name)| self.claim(field, name, column, reading)));
            }
        }
        claims.sort_by_key(|claim| (claim.rank.0, claim.rank.2, claim.rank.1, claim.source.unit.is_empty()));
        let best = claims.first().map(|claim| (claim.rank.0, claim.rank.2));
        claims.retain(|claim| Some((claim.rank.0, claim.rank.2)) == best);
        claims
    }

    fn claim(&self, index: usize, name: &Name, column: usize, reading: &Reading) -> Option<Claim> {
        let (field, has_unit) = (&self.fields[index], !reading.unit.is_empty());
        let is_borne_out = has_unit && field.takes_unit(&reading.unit);
        let is_odd = has_unit && !is_borne_out;
        let is_another_thing = !reading.is_set_apart
            || units::is_known(&reading.unit) && (name.is_weak || name.needs_unit || field.holds == Holds::Text);
        let is_symbol = name.symbol.as_ref().is_none_or(|symbol| is_borne_out || *symbol == reading.name && !has_unit);
        if is_odd && is_another_thing || !is_symbol || name.letters.is_empty() && !is_borne_out {
            return None;
        }
        let unit = if matches!(field.holds, Holds::Text | Holds::YesOrNo) { "" } else { &reading.unit };
        let source = Source { column, unit: unit.into(), needs_unit: name.needs_unit, ..Source::default() };
        Some(Claim {
            field: index,
            source,
            rank: (is_odd, name.rank, reading.captions),
            is_exact: false,
            is_weak: name.is_weak,
        })
    }

    /// The fields whose name it begins or ends with.
    fn look_alikes(&self, heading: &Heading) -> impl Iterator<Item = usize> {
        let words = &heading.words[..heading.words.len().min(12)];
        let parts = (1..words.len()).flat_map(|at| [words[..at].concat(), words[at..].concat()]);
        let named = parts.filter_map(|part| self.names.get(part.as_str())).flatten();
        named.filter(|(_, name)| !name.is_weak && !name.needs_unit && name.symbol.is_none()).map(|(field, _)| *field)
    }
}

impl Columns {
    pub(super) fn new(sheet: &Sheet, header: Header, directory: &Directory, mapping: &Mapping) -> Self {
        let (fields, questions) = (directory.fields, Findings::default());
        let mut columns = Self { header, sources: vec![Vec::new(); fields.len()], questions, score: 0 };
        let mut is_settled = columns.obey(directory, mapping);
        let open = columns.header.headings.iter().enumerate().filter(|(column, _)| columns.field_in(*column).is_none());
        let mut claims: Vec<_> = open.flat_map(|(column, heading)| directory.claims(column, heading)).collect();
        claims.retain(|claim| {
            let holds = fields[claim.field].holds;
            let needs_cells = claim.is_weak && fields[claim.field].need != Need::Always || holds == Holds::Limits;
            !is_settled[claim.field] && (!needs_cells || columns.suits(sheet, claim.source.column, holds))
        });
        claims.sort_by_key(|claim| (claim.rank, !claim.is_exact));
        let mut ranks = vec![None; fields.len()];
        for Claim { field, source, rank, is_weak, .. } in claims {
            if columns.field_in(source.column).is_none() && *ranks[field].get_or_insert(rank) == rank {
                columns.score += if columns.sources[field].is_empty() { 2 - i32::from(is_weak) } else { 0 };
                columns.sources[field].push(source);
            }
        }
        for (index, field) in fields.iter().enumerate() {
            columns.sources[index].sort_by_key(|source| source.column);
            if let Holds::Time(..) = field.holds {
                columns.join_date_and_time(sheet, index);
            }
            is_settled[index] |= !columns.sources[index].is_empty();
            columns.ask_which(index, field);
        }
        columns.ask_about_look_alikes(sheet, directory, &mut is_settled);
        for (field, _) in
            fields.iter().zip(is_settled).filter(|(field, has_one)| field.need == Need::Always && !has_one)
        {
            let cause = format!("no column is {}; if one is, say which", field.label);
            let question = match columns.lies_on_its_side(sheet, directory) {
true => "the headings run down the first column; turn the table, so that each record has a row (Paste Special > Transpose)".into(),
false => Objection::new(cause).or([Answer::AnyColumn(field.label.clone())]),
};
            columns.questions.add_at("header", question);
            columns.score -= 3;
        }
        columns
    }

    pub fn field_in(&self, column: usize) -> Option<usize> {
        let has_it = |source: &Source| source.column == column || source.time_column == Some(column);
        self.sources.iter().position(|own| own.iter().any(has_it))
    }

    /// "E (Fe)".
    pub fn name_of(&self, column: usize) -> String {
        match self.header.headings.get(column).filter(|heading| !heading.text.is_empty()) {
            Some(heading) => format!("{} ({})", column_letter(column), heading.text),
            None => column_letter(column),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.sources.iter().filter(|own| !own.is_empty()).count()
    }

    /// By field, whether the user has settled it.
    fn obey(&mut self, directory: &Directory, mapping: &Mapping) -> Vec<bool> {
        let (fields, headings) = (directory.fields, &self.header.headings);
        let mut is_settled = vec![false; fields.len()];
        for (name, wanted) in &mapping.columns {
            let Some(index) = field_called(fields, name) else { continue };
            is_settled[index] = !wanted.is_empty() || fields[index].need != Need::Always;
            let by = |is_it: &dyn Fn(usize) -> bool| {
                Some(Vec::from_iter((0..headings.len()).filter(|&at| is_it(at)))).filter(|all| !all.is_empty())
            };
            let found = by(&|at| column_letter(at) == *wanted)
                .or_else(|| by(&|at| headings[at].text == *wanted))
                .or_else(|| by(&|at| headings[at].readings.iter().any(|reading| reading.name == *wanted)))
                .or_else(|| by(&|at| squashed(&headings[at].text) == squashed(wanted)));
            if found.is_none() && !wanted.is_empty() {
                self.questions.add_at("header", format!("no column is {wanted}"));
            }
            for column in found.filter(|_| !wanted.is_empty()).into_iter().flatten() {
                let own = directory.claims(column, &headings[column]).into_iter().find(|claim| claim.field == index);
                let unnamed =
                    || Source { column, unit: stated_unit(&fields[index], &headings[column]), ..Source::default() };
                self.sources[index].push(Source { is_settled: true, ..own.map_or_else(unnamed, |claim| claim.source) });
                self.score += 2;
            }
        }
        is_settled
    }

    fn sample<'a>(&self, sheet: &'a Sheet, column: usize) -> impl Iterator<Item = &'a Cell> + Clone + use<'a> {
        let cells = (self.header.rows.end..sheet.rows.len()).take(20 * SAMPLE).map(move |row| sheet.cell(row, column));
        cells.filter(|cell| **cell != Cell::Empty && !cell.text().is_some_and(numbers::is_no_value)).take(SAMPLE)
    }

    fn mostly(&self, sheet: &Sheet, column: usize, is_so: impl Fn(&Cell) -> bool) -> bool {
        let cells = self.sample(sheet, column);
        2 * cells.clone().filter(|cell| is_so(cell)).count() >= cells.count().max(1)
    }

    fn lies_on_its_side(&self, sheet: &Sheet, directory: &Directory) -> bool {
        let headings = || self.header.side_headings(sheet).iter();
        self.count() == 0 && headings().filter(|heading| !directory.claims(0, heading).is_empty()).count() > 1
    }

    fn suits(&self, sheet: &Sheet, column: usize, holds: Holds) -> bool {
        self.mostly(sheet, column, |cell| match holds {
            Holds::Text | Holds::YesOrNo | Holds::Spans(_) => !numbers::is_figure(cell),
            Holds::Time(..) => numbers::is_figure(cell) || dates::is_date(cell) || dates::time_of_day(cell).is_some(),
            Holds::Limits => cell.text().and_then(numbers::limits).is_some(),
            _ => numbers::is_measure(cell) && !dates::is_date(cell),
        })
    }

    /// The time of day may have a heading like the date's, or stand just after it under one such as "Time". Or it
    /// has the field's heading, and the day stands before it under "Date".
    fn join_date_and_time(&mut self, sheet: &Sheet, field: usize) {
        let has_dates = |source: &Source| self.mostly(sheet, source.column, dates::is_date);
        let has_times = |column: usize| self.mostly(sheet, column, |cell| dates::in_a_column_of_times(cell).is_some());
        let joined = match &self.sources[field][..] {
            [a, b] => [(a, b), (b, a)].into_iter().find(|(date, time)| has_dates(date) && has_times(time.column)).map(
                |(date, time)| {
                    let zone = Some(&time.unit).filter(|unit| !unit.is_empty() && !units::is_known(unit));
                    Source { time_column: Some(time.column), unit: zone.unwrap_or(&date.unit).clone(), ..date.clone() }
                },
            ),
            [date] if has_dates(date) && self.field_in(date.column + 1).is_none() => {
                let (next, own) = (self.header.headings.get(date.column + 1), &self.header.headings[date.column]);
                let is_plain = |word: &String| {
                    ["time", "hour", "hours", "hrs", "lt", "local", "hh", "mm"].contains(&word.as_str())
                };
                let is_time = next.is_none_or(|next| {
                    next.words.iter().all(|word| is_plain(word) || own.words.contains(word))
                        || date.is_settled && next.words.iter().any(is_plain)
                });
                (is_time && has_times(date.column + 1))
                    .then(|| Source { time_column: Some(date.column + 1), ..date.clone() })
            }
            [time] if self.mostly(sheet, time.column, |cell| dates::time_of_day(cell).is_some()) => {
                let is_the_day = |&column: &usize| {
                    self.field_in(column).is_none()
                        && ["date", "day"].contains(&squashed(&self.header.headings[column].text).as_str())
                        && self.mostly(sheet, column, dates::is_date)
                };
                (0..time.column).rfind(is_the_day).map(|column| Source {
                    column,
                    time_column: Some(time.column),
                    ..time.clone()
                })
            }
            _ => None,
        };
        joined.into_iter().for_each(|source| self.sources[field] = vec![source]);
    }

    fn ask_which(&mut self, index: usize, field: &Field) {
        let ([first, second, ..], false) =
            (&self.sources[index][..], matches!(field.holds, Holds::Least | Holds::Spans(_)))
        else {
            return;
        };
        let (first, second) = (self.name_of(first.column), self.name_of(second.column));
        let answers = self.sources[index]
            .iter()
            .take(4)
            .map(|source| Answer::Column(field.label.clone(), column_letter(source.column)));
        let question = Objection::new(format!("columns {first} and {second} could both be {}; say which", field.label));
        self.questions.add_at("header", question.or(answers));
    }

    /// A column of figures such as "Tonnes lbs" is not passed over while its field has none.
    fn ask_about_look_alikes(&mut self, sheet: &Sheet, directory: &Directory, is_settled: &mut [bool]) {
        for column in Vec::from_iter((0..self.header.headings.len()).filter(|&column| self.field_in(column).is_none()))
        {
            let could_be = |&index: &usize| match directory.fields[index].holds {
                Holds::Text | Holds::Whole | Holds::YesOrNo | Holds::Limits | Holds::Spans(_) => false,
                _ if is_settled[index] => false,
                Holds::Time(..) => self.mostly(sheet, column, dates::is_date),
                holds => self.suits(sheet, column, holds),
            };
            let Some(index) = directory.look_alikes(&self.header.headings[column]).find(could_be) else { continue };
            let field = &directory.fields[index];
            let letters = [column_letter(column)].into_iter().chain((field.need != Need::Always).then(String::new));
            let cause = format!("column {} may be {}, or something else; say which", self.name_of(column), field.label);
            self.questions.add_at(
                "header",
                Objection::new(cause).or(letters.map(|letter| Answer::Column(field.label.clone(), letter))),
            );
            is_settled[index] = true;
        }
    }
}

/// Of a heading that does not name the field: the longest unit in it that suits, or else whatever stands in brackets.
fn stated_unit(field: &Field, heading: &Heading) -> String {
    let stands_alone =
        |reading: &&Reading| reading.words.iter().all(|word| heading.words.contains(word)) && !reading.words.is_empty();
    let readings = || heading.readings.iter().filter(stands_alone).filter(|reading| !reading.unit.is_empty());
    let suiting = readings().filter(|reading| field.takes_unit(&reading.unit)).max_by_key(|reading| reading.unit.len());
    let is_remark = |reading: &Reading| super::words(&reading.unit).iter().all(|word| field.is_idle(word));
    let bracketed =
        readings().find(|reading| reading.is_set_apart && !is_remark(reading) && !field.measured_in().is_empty());
    suiting.or(bracketed).map_or_else(String::new, |reading| reading.unit.clone())
}
