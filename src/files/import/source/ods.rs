//! What an ods file shows besides its values, and how many cells it would unfold into.

use super::archive::{Archive, attribute, each_event};
use super::looks::{Look, Looks};
use crate::files::Fault;
use crate::files::import::sheet::{MOST_CELLS, damaged, too_large};
use quick_xml::events::{BytesStart, Event};
use std::collections::{HashMap, HashSet};
use std::io::Cursor;

const CONTENT: &str = "content.xml";

/// One element may stand for many rows or columns.
fn count(tag: &BytesStart, name: &str) -> f64 {
    attribute(tag, name).map_or(1.0, |value| value.parse::<f64>().unwrap_or(f64::MAX).abs())
}

/// Each sheet is held as a whole rectangle.
pub fn cells(archive: &mut Archive) -> Result<usize, Fault> {
    let (mut total, mut size, mut row, mut column, mut rows, mut copies) = (0.0, (0.0, 0.0), 0.0, 0.0, 1.0, 1.0);
    each_event(archive, CONTENT, |event| match event {
        Event::Text(text) => total += copies * (text.len() / 32) as f64,
        Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
            "table:table" => (total, size, row) = (total + size.0 * size.1, (0.0, 0.0), 0.0),
            "table:table-row" => {
                rows = count(tag, "number-rows-repeated");
                (row, column) = (row + rows, 0.0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let columns = count(tag, "number-columns-repeated");
                (column, copies) = (column + columns, rows * columns);
                if ["value", "formula"].iter().any(|word| tag.contains(word)) {
                    size = (row, f64::max(size.1, column));
                    total += copies * (tag.len() / 256) as f64;
                }
            }
            "text:s" => total += copies * count(tag, "c") / 32.0,
            _ => {}
        },
        _ => {}
    })?;
    Ok((total + size.0 * size.1) as usize)
}

/// The looks that named styles give.
#[derive(Default)]
struct Styles {
    /// The style whose element is open.
    open: String,
    struck: HashSet<String>,
    /// By a cell style, its number style; and by that, its text after the number.
    number_styles: HashMap<String, String>,
    literals: HashMap<String, String>,
    scaled: HashSet<String>,
    is_in_literal: bool,
}

impl Styles {
    fn note(&mut self, event: &Event) {
        match event {
            Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
                "style:style"
                | "number:number-style"
                | "number:date-style"
                | "number:time-style"
                | "number:currency-style" => {
                    self.open = attribute(tag, "name").unwrap_or_default();
                    self.number_styles.extend(attribute(tag, "data-style-name").map(|name| (self.open.clone(), name)));
                }
                "style:text-properties"
                    if attribute(tag, "text-line-through-style").is_some_and(|line| line != "none") =>
                {
                    self.struck.insert(self.open.clone());
                }
                "number:number" if attribute(tag, "display-factor").is_some() => {
                    _ = self.scaled.insert(self.open.clone())
                }
                "number:text" => self.is_in_literal = matches!(event, Event::Start(_)),
                _ => {}
            },
            Event::Text(text) if self.is_in_literal => {
                self.literals.entry(self.open.clone()).or_default().extend(text.chars().take(40))
            }
            Event::End(_) => self.is_in_literal = false,
            _ => {}
        }
    }

    fn format(&self, style: &str) -> Option<Look> {
        let number_style = self.number_styles.get(style)?;
        if self.scaled.contains(number_style) {
            Some(Look::Scaled)
        } else {
            Look::of_format(&format!("0\"{}\"", self.literals.get(number_style)?))
        }
    }
}

/// By the sheet's place in the workbook.
pub fn looks(bytes: &[u8]) -> Result<HashMap<usize, Looks>, Fault> {
    let (mut archive, mut styles) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, Styles::default());
    each_event(&mut archive, "styles.xml", |event| styles.note(event))?;
    let (mut sheets, mut rows, mut columns, mut found) = (Vec::<Looks>::new(), 0..0, 0..0, 0);
    // A cell that names no style has its column's. Each is listed with the column at which it ends.
    let mut column_styles = Vec::<(usize, Option<String>)>::new();
    let after = |from: usize, tag: &BytesStart, name: &str| {
        from..from.saturating_add(count(tag, name) as usize).min(usize::MAX / 2)
    };
    each_event(&mut archive, CONTENT, |event| {
        styles.note(event);
        let (Event::Start(tag) | Event::Empty(tag)) = event else { return };
        match (tag.name().as_ref(), sheets.last_mut()) {
            ("table:table", _) => {
                (rows, column_styles) = (0..0, Vec::new());
                sheets.push(Looks::new());
            }
            ("table:table-column", _) => {
                let own = after(column_styles.last().map_or(0, |last| last.0), tag, "number-columns-repeated");
                column_styles.push((own.end, attribute(tag, "default-cell-style-name")));
            }
            ("table:table-row", Some(looks)) => {
                (rows, columns) = (after(rows.end, tag, "number-rows-repeated"), 0..0);
                let is_hidden = attribute(tag, "visibility").is_some_and(|how| how != "visible");
                looks.extend(is_hidden.then(|| ((rows.clone(), 0..1), Look::HiddenRows)));
            }
            ("table:table-cell" | "table:covered-table-cell", Some(looks)) if found <= MOST_CELLS => {
                columns = after(columns.end, tag, "number-columns-repeated");
                let (kind, before) = (attribute(tag, "value-type"), looks.len());
                let of_column =
                    || column_styles.get(column_styles.partition_point(|(end, _)| *end <= columns.start))?.1.clone();
                let style = attribute(tag, "style-name").or_else(of_column).unwrap_or_default();
                let format = match kind.as_deref() {
                    Some("percentage") => Some(Look::Percent),
                    Some("float") => styles.format(&style),
                    None if matches!(event, Event::Empty(_)) => attribute(tag, "formula").map(|_| Look::Valueless),
                    _ => None,
                };
                let own = format
                    .into_iter()
                    .chain((kind.is_some() && styles.struck.contains(&style)).then_some(Look::Struck));
                looks.extend(own.map(|look| ((rows.clone(), columns.clone()), look)));
                let block = (
                    after(rows.start, tag, "number-rows-spanned"),
                    after(columns.start, tag, "number-columns-spanned"),
                );
                looks.extend((block.0.len() > 1 || block.1.len() > 1).then_some((block, Look::Merged)));
                found += looks.len() - before;
            }
            _ => {}
        }
    })?;
    if found > MOST_CELLS { Err(too_large()) } else { Ok(sheets.into_iter().enumerate().collect()) }
}
