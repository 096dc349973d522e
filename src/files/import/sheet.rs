//! A grid of cells, from whichever kind of file.

use super::{delimited, workbook};
use crate::files::{self, Cell, Error, Fault, text};
use std::path::Path;

/// In all the sheets of a file.
pub(super) const MOST_CELLS: usize = 8_000_000;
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
    Fault::new("", format!("the limit is {} million cells and {MOST_COLUMNS} columns", MOST_CELLS / 1_000_000))
}

/// Whether the name is that of a spreadsheet's file.
pub fn is_table(path: &Path) -> bool {
    ["csv", "tsv", "tab", "xlsx", "xlsm", "xls", "ods"].contains(&files::extension(path).as_str())
}

pub fn read_sheets(path: &Path) -> Result<Vec<Sheet>, Error> {
    sheets_of(&text::read_bytes(path)?).map_err(|fault| Error::new(path, vec![fault]))
}

/// The contents decide, since many a program's `.xls` is text.
pub fn sheets_of(bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::sheets(bytes),
        _ => match text::decode(bytes) {
            Ok(text) => pasted(&text),
            Err(fault) if bytes.contains(&0) || bytes.starts_with(b"\xEF\xBB\xBF") => Err(fault),
            // What Excel calls CSV in western Europe and the Americas.
            Err(_) => pasted(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0),
        },
    }
}

pub fn pasted(text: &str) -> Result<Vec<Sheet>, Fault> {
    Ok(vec![delimited::sheet(text)?])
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
