//! What an xls file shows besides its values, and how many cells it would unfold into. The records are those of
//! Microsoft's [MS-XLS].

use super::looks::{Look, Looks, one_cell};
use crate::files::Fault;
use crate::files::import::sheet::damaged;
use std::collections::HashMap;
use std::io::{Cursor, Read};

const SHEET_BEGINS: usize = 0x809;
const SHEET_LISTED: usize = 0x85;
const FONT: usize = 0x31;
const FORMAT: usize = 0x41E;
const STYLE: usize = 0xE0;
const ROW: usize = 0x208;
const MERGED: usize = 0xE5;
const SEVERAL_NUMBERS: usize = 0xBD;
/// The records that hold cells. Each begins with its row, its column and its style.
const CELLS: [usize; 7] = [0x6, SEVERAL_NUMBERS, 0xFD, 0x203, 0x204, 0x205, 0x27E];

struct Record<'a> {
    /// In the stream.
    offset: usize,
    kind: usize,
    data: &'a [u8],
}

impl Record<'_> {
    fn word(&self, at: usize) -> usize {
        self.data.get(at..at + 2).map_or(0, |pair| usize::from(pair[0]) + 256 * usize::from(pair[1]))
    }

    fn cell_count(&self) -> usize {
        if self.kind == SEVERAL_NUMBERS {
            self.data.len().saturating_sub(6) / 6
        } else {
            usize::from(CELLS.contains(&self.kind))
        }
    }

    /// Its letters take one byte each or two.
    fn format_code(&self) -> String {
        let size = 1 + self.word(4) % 2;
        let letters = self
            .data
            .get(5..)
            .unwrap_or_default()
            .chunks_exact(size)
            .map(|bytes| bytes.iter().rev().fold(0, |all, byte| 256 * all + u32::from(*byte)));
        letters.filter_map(char::from_u32).collect()
    }
}

fn stream(bytes: &[u8]) -> Result<Vec<u8>, Fault> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?, Vec::new());
    let name = if file.exists("/Workbook") { "/Workbook" } else { "/Book" };
    file.open_stream(name).and_then(|own| own.take(bytes.len() as u64).read_to_end(&mut stream)).map_err(damaged)?;
    Ok(stream)
}

fn records(stream: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let at = |offset: usize| {
        let head = Record { offset, kind: 0, data: stream.get(offset..offset + 4)? };
        Some(Record {
            offset,
            kind: head.word(0),
            data: &stream[offset + 4..stream.len().min(offset + 4 + head.word(2))],
        })
    };
    std::iter::successors(at(0), move |last| at(last.offset + 4 + last.data.len()))
}

/// Each sheet is held as a whole rectangle.
pub fn cells(bytes: &[u8]) -> Result<usize, Fault> {
    let (mut total, mut size) = (0, (0, 0));
    for record in records(&stream(bytes)?) {
        if record.kind == SHEET_BEGINS {
            (total, size) = (total + size.0 * size.1, (0, 0));
        } else if record.cell_count() > 0 {
            size = (size.0.max(record.word(0) + 1), size.1.max(record.word(2) + record.cell_count()));
        }
    }
    Ok(total + size.0 * size.1)
}

/// By the sheet's place in the workbook.
pub fn looks(bytes: &[u8]) -> Result<HashMap<usize, Looks>, Fault> {
    let built_in =
        [9, 10].map(|id| (id, Look::Percent)).into_iter().chain([14, 15, 16].map(|id| (id, Look::DateAlone)));
    let mut formats: HashMap<_, _> = built_in.map(|(id, look)| (id, Some(look))).collect();
    let (mut struck_fonts, mut styles, mut offsets) = (Vec::new(), Vec::new(), HashMap::new());
    let (mut sheets, mut sheet) = (HashMap::<usize, Looks>::new(), usize::MAX);
    for record in records(&stream(bytes)?) {
        sheet = offsets.get(&record.offset).copied().unwrap_or(sheet);
        let looks = sheets.entry(sheet).or_default();
        match record.kind {
            SHEET_LISTED => _ = offsets.insert(record.word(0) + (record.word(2) << 16), offsets.len()),
            // No font has the index 4.
            FONT => struck_fonts.extend(vec![record.word(2) & 8 != 0; 1 + usize::from(struck_fonts.len() == 3)]),
            FORMAT => _ = formats.insert(record.word(0), Look::of_format(&record.format_code())),
            STYLE => styles.push((record.word(0), record.word(2))),
            ROW if record.word(12) & 0x20 != 0 => looks.push((one_cell(record.word(0), 0), Look::HiddenRows)),
            MERGED => {
                let block = |at: usize| {
                    (record.word(at)..record.word(at + 2) + 1, record.word(at + 4)..record.word(at + 6) + 1)
                };
                looks.extend((2..record.data.len()).step_by(8).map(|at| (block(at), Look::Merged)));
            }
            _ => {}
        }
        for (index, (font, format)) in
            (0..record.cell_count()).filter_map(|index| Some((index, styles.get(record.word(4 + 6 * index))?)))
        {
            let own = formats
                .get(format)
                .cloned()
                .flatten()
                .into_iter()
                .chain((struck_fonts.get(*font) == Some(&true)).then_some(Look::Struck));
            looks.extend(own.map(|look| (one_cell(record.word(0), record.word(2) + index), look)));
        }
    }
    Ok(sheets)
}
