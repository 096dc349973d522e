//! A grid of cells, from whichever kind of file.

use crate::files::{Cell, Error, Fault, Table};
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// In all the sheets of a file.
pub(super) const MOST_CELLS: usize = 8_000_000;
pub(super) const MOST_ROWS: usize = 600_000;
pub(super) const MOST_COLUMNS: usize = 1000;

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// Of a text file.
    pub separator: Option<u8>,
    /// Of a text file that is not Unicode, and whose encoding nobody has named.
    pub assumed_encoding: Option<&'static str>,
    /// Those that hold something, each with its number in the spreadsheet.
    pub rows: Vec<(usize, Vec<Cell>)>,
    pub(super) marks: Marks,
}

/// What a workbook shows besides its values. Rows go by their numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    pub hidden_rows: HashSet<usize>,
    pub struck: HashSet<(usize, usize)>,
    /// Each cell of a merged block but its first, with whether the block holds a figure.
    pub merged: HashMap<(usize, usize), bool>,
}

impl Sheet {
    pub fn cell(&self, row: usize, column: usize) -> &Cell {
        self.rows[row].1.get(column).unwrap_or(&Cell::Empty)
    }

    /// Under a block's first cell, such a cell repeats its value. Beside that, it is empty.
    pub(super) fn is_merged(&self, row: usize, column: usize) -> bool {
        self.marks.merged.contains_key(&(self.rows[row].0, column))
    }

    pub(super) fn spreads_a_figure(&self, row: usize, column: usize) -> bool {
        self.marks.merged.get(&(self.rows[row].0, column)) == Some(&true)
    }

    pub fn is_struck(&self, row: usize, column: usize) -> bool {
        self.marks.struck.contains(&(self.rows[row].0, column))
    }

    pub(super) fn is_hidden_row(&self, row: usize) -> bool {
        self.marks.hidden_rows.contains(&self.rows[row].0)
    }

    /// A page of notes does not.
    pub(super) fn looks_like_a_table(&self) -> bool {
        let is_record = |cells: &[Cell]| cells.len() > 1 && cells.iter().any(super::numbers::is_figure);
        self.rows.iter().skip(1).take(50).any(|(_, cells)| is_record(cells))
    }
}

/// Refuses tables that would be too large to import again.
pub fn check_size(path: &Path, tables: &[(&str, Table)]) -> Result<(), Error> {
    let cells: usize = tables.iter().map(|(_, table)| (1 + table.rows.len()) * table.headings.len()).sum();
    let fits = |(_, table): &(&str, Table)| table.rows.len() < MOST_ROWS && table.headings.len() <= MOST_COLUMNS;
    let refusal = || Error::about(path, format!("it could not be imported again: {}", too_large().cause));
    (cells <= MOST_CELLS && tables.iter().all(fits)).then_some(()).ok_or_else(refusal)
}

pub(super) fn too_large() -> Fault {
    Fault::new(
        "",
        format!("the limit is {} million cells, {MOST_ROWS} rows and {MOST_COLUMNS} columns", MOST_CELLS / 1_000_000),
    )
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new("", format!("this is not a workbook that can be read; it may be damaged or have a password ({cause})"))
}

/// Without the spaces around it, and with each space and accent in one spelling.
pub(super) fn text_cell(text: &str) -> Cell {
    use unicode_normalization::UnicodeNormalization;
    let is_blank = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{feff}' | '\u{200b}');
    match text.trim_matches(is_blank) {
        "" => Cell::Empty,
        text if text.is_ascii() => Cell::Text(text.to_owned()),
        text => Cell::Text(text.nfc().map(|c| if c.is_whitespace() && c != '\n' { ' ' } else { c }).collect()),
    }
}
