//! RON or JSON text to a checked value.

use super::text::LARGEST_FILE_MB;
use super::{Error, Fault, Saved, Syntax, read_text, suggestion};
use serde::Deserializer;
use serde_ignored::Path as Trail;
use std::collections::BTreeMap;
use std::path::Path;

pub fn load<T: Saved>(path: &Path) -> Result<T, Error> {
    parse(path, &read_text(path)?)
}

/// Reads `text`, which came from `path`, and refuses it with all its faults if it has any.
pub fn parse<T: Saved>(path: &Path, text: &str) -> Result<T, Error> {
    let (value, mut faults) = read_fields::<T>(path, text)?;
    faults.extend(value.faults());
    if faults.is_empty() { Ok(value) } else { Err(Error::new(path, faults)) }
}

/// Like [`parse`], but lets through what an editor can show and mend. An unknown field is still refused,
/// because the next save would drop it.
pub fn parse_draft<T: Saved>(path: &Path, text: &str) -> Result<T, Error> {
    let (value, unknown) = read_fields::<T>(path, text)?;
    if unknown.is_empty() { Ok(value) } else { Err(Error::new(path, [unknown, value.faults()].concat())) }
}

/// The `format` field, found without parsing, so that even a damaged file is sent to the right reader.
pub fn format_of(text: &str) -> Option<&str> {
    text.match_indices("format").find_map(|(at, word)| {
        let line = text[..at].rsplit(['\n', ',', '{', '(']).next().unwrap_or_default();
        let rest = text[at + word.len()..].trim_start_matches('"').trim_start().strip_prefix(':')?;
        let (format, _) = rest.trim_start().strip_prefix('"')?.split_once('"')?;
        (matches!(line.trim(), "" | "\"") && format.contains('/') && format.len() < 40).then_some(format)
    })
}

pub(super) fn check_size(text: &str) -> Result<(), String> {
    // A short value, such as "", takes many times its own size in memory.
    const MOST_VALUES: usize = 12_000_000;
    if text.len() as u64 > LARGEST_FILE_MB << 20 {
        Err(format!("it is larger than the limit of {LARGEST_FILE_MB} MB"))
    } else if text.len() > MOST_VALUES && text.bytes().filter(|&byte| byte == b',').count() > MOST_VALUES {
        Err(format!("it has more than the limit of {} million values", MOST_VALUES / 1_000_000))
    } else {
        Ok(())
    }
}

fn read_fields<T: Saved>(path: &Path, text: &str) -> Result<(T, Vec<Fault>), Error> {
    if text.trim().is_empty() {
        return Err(Error::about(path, "the file is empty"));
    }
    check_size(text).map_err(|cause| Error::about(path, cause))?;
    let mut unknown = Unknown::default();
    let read = match Syntax::of_input(path, text) {
        Syntax::Json => from_json::<T>(text, &mut unknown),
        Syntax::Ron => from_ron::<T>(text, &mut unknown),
    };
    let format = read.as_ref().map_or_else(|_| format_of(text), |value| Some(value.format()));
    if let Some(format) = format.filter(|format| *format != T::FORMAT) {
        return Err(Error::new(path, vec![wrong_format(format, T::FORMAT)]));
    }
    let mut faults = unknown.faults(text, T::FIELDS);
    match read {
        Ok(value) => Ok((value, faults)),
        Err(fault) => {
            faults.push(fault);
            Err(Error::new(path, faults))
        }
    }
}

fn wrong_format(found: &str, wanted: &str) -> Fault {
    let same_kind = found.split('/').next() == wanted.split('/').next();
    let advice = if same_kind { "; a newer version of the program may read it" } else { "" };
    Fault::new("format", format!("this is a {found} file, and {wanted} is needed{advice}"))
}

fn from_json<T: Saved>(text: &str, unknown: &mut Unknown) -> Result<T, Fault> {
    let located = |field: &str, error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
        let cause = if error.is_eof() { "the file ends too soon" } else { cause };
        Fault::new(place(error.line(), error.column(), field), plain_words(cause))
    };
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = tracked(&mut reader, unknown).map_err(|(field, error)| located(&field, error))?;
    reader.end().map_err(|error| located("", error))?;
    Ok(value)
}

fn from_ron<T: Saved>(text: &str, unknown: &mut Unknown) -> Result<T, Fault> {
    let located = |field: &str, error: ron::error::SpannedError| {
        Fault::new(place(error.span.start.line, error.span.start.col, field), plain_words(&error.code.to_string()))
    };
    let mut reader = ron::Deserializer::from_str_with_options(text, &ron_options()).map_err(|e| located("", e))?;
    let value = tracked(&mut reader, unknown).map_err(|(field, error)| located(&field, reader.span_error(error)))?;
    reader.end().map_err(|error| located("", reader.span_error(error)))?;
    Ok(value)
}

/// Deserialises, noting unknown fields on the way and, on failure, the field that failed.
fn tracked<'de, T: Saved, D: Deserializer<'de>>(reader: D, unknown: &mut Unknown) -> Result<T, (String, D::Error)> {
    let mut track = serde_path_to_error::Track::new();
    let reader = serde_path_to_error::Deserializer::new(reader, &mut track);
    serde_ignored::deserialize(reader, |trail| unknown.note(&trail)).map_err(|error| {
        let steps = track.path();
        let steps = steps.iter().filter_map(|step| match step {
            serde_path_to_error::Segment::Seq { index } => Some(format!("no. {}", index + 1)),
            serde_path_to_error::Segment::Map { key } => Some(key.clone()),
            _ => None,
        });
        (steps.collect::<Vec<_>>().join(" "), error)
    })
}

fn place(line: usize, column: usize, field: &str) -> String {
    let field = if field.is_empty() { String::new() } else { format!(" ({field})") };
    format!("line {line}, column {column}{field}")
}

fn plain_words(cause: &str) -> String {
    match cause {
        "expected value" => "expected a number, a quoted text, a list or an object".into(),
        _ => cause.chars().take(300).collect::<String>().replace("expected f64", "expected a number"),
    }
}

/// Each unknown field name, with where it first stood and how often.
#[derive(Default)]
struct Unknown(BTreeMap<String, (String, usize)>);

impl Unknown {
    /// Each costs a pass over the text to find its line.
    const MOST_NAMES: usize = 100;

    fn note(&mut self, trail: &Trail) {
        let mut steps = steps(trail);
        let name = steps.pop().unwrap_or_default();
        if self.0.len() < Self::MOST_NAMES || self.0.contains_key(&name) {
            self.0.entry(name).or_insert_with(|| (steps.join(" "), 0)).1 += 1;
        }
    }

    fn faults(self, text: &str, known: &[&str]) -> Vec<Fault> {
        let fault = |(name, (owner, count)): (String, (String, usize))| {
            let times = if count > 1 { format!(" ({count} times)") } else { String::new() };
            if known.contains(&name.as_str()) {
                return Fault::new(owner, format!("the field `{name}` does not belong here{times}"));
            }
            let place = match (line_of_field(text, &name), owner.is_empty()) {
                (Some(line), true) => format!("line {line}"),
                (Some(line), false) => format!("line {line} ({owner})"),
                (None, _) => owner,
            };
            Fault::new(place, format!("unknown field `{name}`{times}{}", suggestion(&name, known.iter().copied())))
        };
        self.0.into_iter().map(fault).collect()
    }
}

fn steps(trail: &Trail) -> Vec<String> {
    let (parent, step) = match trail {
        Trail::Root => return Vec::new(),
        Trail::Seq { parent, index } => (parent, Some(format!("no. {}", index + 1))),
        Trail::Map { parent, key } => (parent, Some(key.clone())),
        Trail::Some { parent } | Trail::NewtypeStruct { parent } | Trail::NewtypeVariant { parent } => (parent, None),
    };
    let mut steps = steps(parent);
    steps.extend(step);
    steps
}

fn line_of_field(text: &str, name: &str) -> Option<usize> {
    let (at, _) = text.match_indices(name).find(|(at, _)| {
        !text[..*at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && text[at + name.len()..].trim_start_matches('"').trim_start().starts_with(':')
    })?;
    Some(1 + text[..at].matches('\n').count())
}

pub(super) fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}
