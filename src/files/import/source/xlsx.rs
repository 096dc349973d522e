//! An xlsx file's hidden rows, merged blocks and formulas without a value.

use super::archive::{Archive, attribute, each_event};
use super::looks::{Look, Looks, one_cell};
use crate::files::Fault;
use crate::files::import::sheet::{MOST_CELLS, damaged, too_large};
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::Cursor;

/// By the sheet's place in the workbook.
pub fn looks(bytes: &[u8]) -> Result<HashMap<usize, Looks>, Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let book = targets(&mut archive, "")?.into_values().find(|(kind, _)| kind.ends_with("/officeDocument"));
    let book = book.map_or_else(|| "xl/workbook.xml".into(), |(_, part)| part);
    let (mut parts, mut sheets, mut is_uncalculated) = (targets(&mut archive, &book)?, Vec::new(), false);
    each_event(&mut archive, &book, |event| match event {
        Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "sheet" => {
            sheets.push(attribute(tag, "id"))
        }
        Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "calcPr" => {
            is_uncalculated = is_set(tag, "fullCalcOnLoad")
        }
        _ => {}
    })?;
    let own = sheets.into_iter().enumerate().filter_map(|(index, id)| Some((index, parts.remove(&id?)?.1)));
    own.map(|(index, part)| Ok((index, of_sheet(&mut archive, &part, is_uncalculated)?))).collect()
}

/// The parts that `owner` refers to, by their ids, each with its type.
fn targets(archive: &mut Archive, owner: &str) -> Result<HashMap<String, (String, String)>, Fault> {
    let ((folder, name), mut found) = (owner.split_at(owner.rfind('/').map_or(0, |at| at + 1)), HashMap::new());
    each_event(archive, &format!("{folder}_rels/{name}.rels"), |event| {
        let (Event::Start(tag) | Event::Empty(tag)) = event else { return };
        if let [Some(id), Some(kind), Some(target)] = ["Id", "Type", "Target"].map(|name| attribute(tag, name)) {
            found
                .insert(id, (kind, target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), String::from)));
        }
    })?;
    Ok(found)
}

/// A program that cannot calculate saves its formulas with no value, or with 0 and a request to calculate them all.
fn of_sheet(archive: &mut Archive, part: &str, is_uncalculated: bool) -> Result<Looks, Fault> {
    let (mut looks, mut next_row, mut row, mut next_column) = (Looks::new(), 0, 0, 0);
    let (mut cell, mut is_valueless, mut is_in_value) = (None, false, false);
    each_event(archive, part, |event| match event {
        _ if looks.len() > MOST_CELLS => {}
        Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
            "row" => {
                row = attribute(tag, "r")
                    .and_then(|number| number.parse::<u32>().ok()?.checked_sub(1))
                    .map_or(next_row, |row| row as usize);
                (next_row, next_column) = (row + 1, 0);
                let is_flat = attribute(tag, "ht").is_some_and(|height| height.parse() == Ok(0.0));
                looks.extend((is_set(tag, "hidden") || is_flat).then(|| (one_cell(row, 0), Look::HiddenRows)));
            }
            "c" => (cell, next_column) = (Some(tag.clone().into_owned()), next_column + 1),
            "f" => is_valueless = true,
            "v" | "is" => {
                is_in_value = true;
                is_valueless = is_valueless
                    && cell.as_ref().and_then(|cell| attribute(cell, "t")).is_none_or(|kind| !kind.ends_with("tr"));
            }
            "mergeCell" => {
                let corners = attribute(tag, "ref")
                    .and_then(|both| both.split_once(':').and_then(|(first, last)| place(first).zip(place(last))));
                looks.extend(corners.map(|(first, last)| ((first.0..last.0 + 1, first.1..last.1 + 1), Look::Merged)));
            }
            _ => {}
        },
        Event::Text(text) if is_in_value && is_valueless => {
            is_valueless = text.trim().is_empty() || is_uncalculated && text.trim() == "0"
        }
        Event::End(tag) if tag.local_name().as_ref() == "c" => {
            if is_valueless {
                let named = cell.as_ref().and_then(|cell| place(&attribute(cell, "r")?));
                let (row, column) = named.unwrap_or((row, next_column.max(1) - 1));
                looks.push((one_cell(row, column), Look::Valueless));
            }
            (is_valueless, is_in_value) = (false, false);
        }
        _ => {}
    })?;
    if looks.len() > MOST_CELLS { Err(too_large()) } else { Ok(looks) }
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

/// The row and column of "C12", from 0.
fn place(name: &str) -> Option<(usize, usize)> {
    let (letters, digits) =
        name.split_at(name.find(|c: char| !c.is_ascii_uppercase()).filter(|at| (1..4).contains(at))?);
    let column = letters.bytes().fold(0, |column, letter| 26 * column + usize::from(letter - b'A') + 1);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)? as usize, column - 1))
}
