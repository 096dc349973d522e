//! The XML parts of a zipped workbook.

use crate::files::Fault;
use crate::files::import::sheet::damaged;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};

pub type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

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
