//! Standard output and standard error.

use crate::files::Error;
use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

static FAILURE: OnceLock<String> = OnceLock::new();

/// A reader that has gone, as `head` does, is no failure.
pub fn say(text: impl std::fmt::Display) {
    let mut output = std::io::stdout().lock();
    let written = writeln!(output, "{}", harmless(text.to_string().trim_end())).and_then(|()| output.flush());
    if let Some(error) = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe) {
        FAILURE.get_or_init(|| error.to_string());
    }
}

pub fn warn(text: impl std::fmt::Display) {
    writeln!(std::io::stderr(), "{}", harmless(&text.to_string())).ok();
}

/// An error unless all that was said has been written.
pub fn finish() -> Result<(), Error> {
    FAILURE.get().map_or(Ok(()), |cause| Err(Error::usage(format!("standard output cannot be written: {cause}"))))
}

/// A name could hold codes that a terminal obeys. They are spelt as JSON spells them, which leaves JSON's meaning alone.
fn harmless(text: &str) -> String {
    let is_code = |letter: char| {
        letter.is_control() && !matches!(letter, '\n' | '\t')
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut plain = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_code(letter) { plain += &format!("\\u{:04x}", u32::from(letter)) } else { plain.push(letter) }
    }
    plain
}
