//! Tables for spreadsheets, and text for markup. In both, what a user typed stays text.

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64),
}

pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// With a byte-order mark, without which Excel misreads UTF-8.
pub fn to_csv(table: &Table) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer("\u{feff}".as_bytes().to_vec());
    let show = |cell: &Cell| match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => defused(text),
        Cell::Number(number) => number.to_string(),
    };
    // Writing to memory cannot fail.
    writer.write_record(table.headings.iter().map(|heading| defused(heading))).ok();
    table.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(show))).ok();
    writer.into_inner().unwrap_or_default()
}

/// A spreadsheet would run text that begins like a formula.
fn defused(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}

/// For HTML and SVG, which also cannot hold control characters.
pub fn escape_markup(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
