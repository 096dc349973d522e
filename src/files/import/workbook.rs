//! The sheets of an xlsx, xls or ods file.

use super::sheet::{MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Sheet, damaged, text_cell, too_large};
use super::unpacked;
use crate::figures::to_digits;
use crate::files::{Cell, Fault};
use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsx};
use std::collections::BTreeMap;
use std::io::Cursor;

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    // calamine trusts some of a file's own lengths and indices.
    std::panic::catch_unwind(|| read(bytes)).unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let mut book = match unpacked::measure(bytes)? {
        unpacked::Kind::Xlsx => Sheets::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?),
        unpacked::Kind::Xls => Sheets::Xls(Xls::new(Cursor::new(bytes)).map_err(damaged)?),
        unpacked::Kind::Ods => Sheets::Ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?),
    };
    let (mut sheets, mut grid) = (Vec::new(), Grid::default());
    for listed in book.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        if let Sheets::Xlsx(book) = &mut book {
            // Cell by cell, since one stray cell far away would make a range huge.
            let mut cells = book.worksheet_cells_reader(&listed.name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                grid.put(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
        } else {
            let range = book.worksheet_range(&listed.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                grid.put(top as usize + row, left as usize + column, data)?;
            }
        }
        let (rows, is_hidden) = (std::mem::take(&mut grid.rows), listed.visible != SheetVisible::Visible);
        sheets.push(Sheet { name: listed.name, is_hidden, separator: None, rows: rows.into_iter().collect() });
    }
    Ok(sheets)
}

#[derive(Default)]
struct Grid {
    rows: BTreeMap<usize, Vec<Cell>>,
    /// Over all sheets. A long text counts as several cells.
    size: usize,
}

impl Grid {
    fn put(&mut self, row: usize, column: usize, data: &Data) -> Result<(), Fault> {
        let cell = cell(data);
        if cell == Cell::Empty {
            return Ok(());
        }
        let (is_full, cells) = (self.rows.len() > MOST_ROWS, self.rows.entry(row + 1).or_default());
        self.size += (column + 1).saturating_sub(cells.len()) + cell.text().map_or(0, |text| text.len() / 32);
        if is_full || self.size > MOST_CELLS || column >= MOST_COLUMNS {
            return Err(too_large());
        }
        cells.resize(cells.len().max(column + 1), Cell::Empty);
        cells[column] = cell;
        Ok(())
    }
}

fn cell(data: &Data) -> Cell {
    match data {
        Data::Int(number) => Cell::Number(*number as f64),
        // A spreadsheet keeps fifteen digits; the rest is noise, as in 0.07099999999999999.
        Data::Float(number) => match to_digits(*number, 15) {
            rounded if rounded.to_string().len() < 14 => Cell::Number(rounded),
            _ => Cell::Number(*number),
        },
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (86_400.0 * time.as_f64()).round() as i64;
            Cell::Text(format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60))
        }
        Data::DateTime(time) => time.as_datetime().map_or_else(|| Cell::Text("#NUM!".into()), Cell::Date),
        other => text_cell(&other.to_string()),
    }
}
