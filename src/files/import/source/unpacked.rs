//! A workbook's parts, and how large they would be in memory. That is found first: a small file can unpack to gigabytes.

use super::{ods, xls};
use crate::files::Fault;
use crate::files::import::sheet::{MOST_CELLS, damaged, too_large};
use std::io::{Cursor, Read};

const MOST_UNPACKED_MB: u64 = 300;

#[derive(Clone, Copy)]
pub enum Kind {
    Xlsx,
    Xls,
    Ods,
}

pub fn measure(bytes: &[u8]) -> Result<Kind, Fault> {
    let within = |cells: usize, kind| if cells > MOST_CELLS { Err(too_large()) } else { Ok(kind) };
    if !bytes.starts_with(b"PK") {
        return within(xls::cells(bytes)?, Kind::Xls);
    }
    let (mut archive, mut room) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, MOST_UNPACKED_MB << 20);
    for index in 0..archive.len() {
        // The sizes that the archive states may be false.
        let mut part = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        let refusal = || Fault::new("", format!("it unpacks to more than the limit of {MOST_UNPACKED_MB} MB"));
        room = room.checked_sub(size).ok_or_else(refusal)?;
    }
    match archive.index_for_name("content.xml") {
        Some(_) => within(ods::cells(&mut archive)?, Kind::Ods),
        None => Ok(Kind::Xlsx),
    }
}
