//! A workbook's parts, and how large they would be in memory. That is found first: a small file can unpack to gigabytes.

use super::{ods, xls};
use crate::files::Fault;
use crate::files::import::sheet::{MOST_CELLS, damaged, too_large};
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor, Read};

const MOST_UNPACKED_MB: u64 = 300;

pub type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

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

/// Visits a part's XML, if the archive has that part. Some programs spell its name in other capitals.
pub fn each_event(archive: &mut Archive, part: &str, mut visit: impl FnMut(&Event)) -> Result<(), Fault> {
    let is_it = |index: &usize| {
        archive
            .name_for_index(*index)
            .is_some_and(|name| name.is_ok_and(|name| name.replace('\\', "/").eq_ignore_ascii_case(part)))
    };
    let Some(index) = archive.index_for_name(part).or_else(|| (0..archive.len()).find(is_it)) else { return Ok(()) };
    let content = BufReader::new(archive.by_index(index).map_err(damaged)?);
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => visit(&event),
        }
    }
}

/// By its name without a prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = Some(tag).filter(|tag| tag.contains(name))?.attributes();
    all.with_checks(false)
        .flatten()
        .find(|each| each.key.local_name().as_ref() == name)
        .map(|each| each.value.into_owned())
}
