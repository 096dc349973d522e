//! A grid of cells, from whichever kind of file.

use crate::files::{Cell, Fault};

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
    /// Those that hold something, each with its number in the spreadsheet.
    pub rows: Vec<(usize, Vec<Cell>)>,
}

impl Sheet {
    pub fn cell(&self, row: usize, column: usize) -> &Cell {
        self.rows[row].1.get(column).unwrap_or(&Cell::Empty)
    }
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
