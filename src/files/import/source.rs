//! From a file or the clipboard to sheets.

use super::{Sheet, delimited, workbook};
use crate::files::{self, Error, Fault, text};
use std::path::Path;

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
