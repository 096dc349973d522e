//! How large a workbook would be in memory, found before it is opened: a small file can unpack to gigabytes.

use super::sheet::{MOST_CELLS, damaged, too_large};
use crate::files::Fault;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor, Read};

const MOST_UNPACKED_MB: u64 = 300;

pub enum Kind {
    Xlsx,
    Xls,
    Ods,
}

pub fn measure(bytes: &[u8]) -> Result<Kind, Fault> {
    let within = |cells: usize, kind| if cells > MOST_CELLS { Err(too_large()) } else { Ok(kind) };
    if !bytes.starts_with(b"PK") {
        return within(cells_of_xls(bytes).map_err(damaged)?, Kind::Xls);
    }
    let (mut archive, mut room) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, MOST_UNPACKED_MB << 20);
    for index in 0..archive.len() {
        // The sizes that the archive states may be false.
        let mut part = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        let refusal = || Fault::new("", format!("it unpacks to more than the limit of {MOST_UNPACKED_MB} MB"));
        room = room.checked_sub(size).ok_or_else(refusal)?;
    }
    match archive.by_name("content.xml") {
        Ok(content) => within(cells_of_ods(content).map_err(damaged)?, Kind::Ods),
        Err(_) => Ok(Kind::Xlsx),
    }
}

/// Each sheet is held as a whole rectangle, and one element may stand for many rows and columns.
fn cells_of_ods(content: impl Read) -> Result<usize, quick_xml::Error> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let count = |tag: &BytesStart, name: &str| {
        let value = tag.try_get_attribute(name).ok().flatten();
        value.map_or(1.0, |value| value.value.parse::<f64>().unwrap_or(f64::MAX).abs())
    };
    let (mut total, mut size, mut row, mut column, mut rows, mut copies) = (0.0, (0.0, 0.0), 0.0, 0.0, 1.0, 1.0);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok((total + size.0 * size.1) as usize),
            Event::Text(text) => total += copies * (text.len() / 32) as f64,
            Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
                "table:table" => (total, size, row) = (total + size.0 * size.1, (0.0, 0.0), 0.0),
                "table:table-row" => {
                    rows = count(&tag, "table:number-rows-repeated");
                    (row, column) = (row + rows, 0.0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let columns = count(&tag, "table:number-columns-repeated");
                    (column, copies) = (column + columns, rows * columns);
                    if ["value", "formula"].iter().any(|word| tag.contains(word)) {
                        size = (row, f64::max(size.1, column));
                        total += copies * (tag.len() / 256) as f64;
                    }
                }
                "text:s" => total += copies * count(&tag, "text:c") / 32.0,
                _ => {}
            },
            _ => {}
        }
    }
}

fn cells_of_xls(bytes: &[u8]) -> std::io::Result<usize> {
    const SHEET_BEGINS: usize = 0x809;
    /// The records that hold cells. Each begins with its row and column.
    const CELLS: [usize; 7] = [0x6, 0xBD, 0xFD, 0x203, 0x204, 0x205, 0x27E];
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes))?, Vec::new());
    let name = if file.exists("/Workbook") { "/Workbook" } else { "/Book" };
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;
    let word = |at: usize| stream.get(at..at + 2).map(|pair| usize::from(pair[0]) + 256 * usize::from(pair[1]));
    let (mut at, mut total, mut size) = (0, 0, (0, 0));
    while let Some((kind, length)) = word(at).zip(word(at + 2)) {
        if kind == SHEET_BEGINS {
            (total, size) = (total + size.0 * size.1, (0, 0));
        } else if let Some((row, column)) = word(at + 4).zip(word(at + 6)).filter(|_| CELLS.contains(&kind)) {
            size = (size.0.max(row + 1), size.1.max(column + if kind == 0xBD { length / 6 } else { 1 }));
        }
        at += 4 + length;
    }
    Ok(total + size.0 * size.1)
}
