//! Errors that name the file, the place and the cause.

use std::collections::HashSet;
use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// One thing that is wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// Such as `reclaimer R1` or `line 12, column 5`. Empty when the whole file is meant.
    pub place: String,
    pub cause: String,
}

impl Fault {
    pub(crate) fn new(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { place: place.into(), cause: cause.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.place.is_empty() { write!(f, "{}", self.cause) } else { write!(f, "{}: {}", self.place, self.cause) }
    }
}

/// Why input was refused or a file could not be saved. It lists every fault that was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<PathBuf>,
    faults: Vec<Fault>,
}

impl Error {
    pub(crate) fn new(file: &Path, faults: Vec<Fault>) -> Self {
        Self { file: Some(file.to_owned()), faults }
    }

    pub(crate) fn about(file: &Path, cause: impl Into<String>) -> Self {
        Self::new(file, vec![Fault::new("", cause)])
    }

    /// An error that concerns no file.
    pub(crate) fn usage(cause: impl Into<String>) -> Self {
        Self { file: None, faults: vec![Fault::new("", cause)] }
    }

    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        if let [only] = self.faults.as_slice() {
            return write!(f, "{only}");
        }
        write!(f, "{} faults", self.faults.len())?;
        self.faults.iter().try_for_each(|fault| write!(f, "\n  {fault}"))
    }
}

impl std::error::Error for Error {}

/// Gathers the faults of a problem. `S` says which of its parts each one is about, so a list can link to it.
pub struct Faults<S> {
    found: Vec<(S, Fault)>,
    subject: S,
    place: String,
}

impl<S: Clone> Faults<S> {
    pub fn new(subject: S) -> Self {
        Self { found: Vec::new(), subject, place: String::new() }
    }

    /// Sets what the faults that follow are about.
    pub fn at(&mut self, subject: S, place: impl Into<String>) {
        self.subject = subject;
        self.place = place.into();
    }

    pub fn add(&mut self, cause: impl Into<String>) {
        const MOST: usize = 10_000;
        match self.found.len() {
            ..MOST => self.found.push((self.subject.clone(), Fault::new(&self.place, cause))),
            MOST => self.found.push((self.subject.clone(), Fault::new("", "there are more faults further on"))),
            _ => {}
        }
    }

    /// Demands a number in a range, and tells whether it is.
    pub fn within(&mut self, field: &str, value: f64, range: RangeInclusive<f64>) -> bool {
        if !value.is_finite() {
            self.add(format!("{field} is {value}, which is not a finite number"));
        } else if value < *range.start() {
            self.add(format!("{field} is {}; it must be at least {}", brief(value), brief(*range.start())));
        } else if value > *range.end() {
            self.add(format!("{field} is {}; it must be at most {}", brief(value), brief(*range.end())));
        }
        range.contains(&value)
    }

    /// Moves on to the next of a list of named things, each `seen` in turn, and demands a name of its own for it.
    pub fn at_named<'a>(&mut self, subject: S, kind: &str, name: &'a str, seen: &mut HashSet<&'a str>) {
        self.at(
            subject,
            if name.trim().is_empty() { format!("a {kind} without a name") } else { format!("{kind} {name}") },
        );
        self.distinct(name, seen);
    }

    /// Demands a name that is not blank and not among those `seen` so far.
    pub fn distinct<'a>(&mut self, name: &'a str, seen: &mut HashSet<&'a str>) {
        if name.trim().is_empty() {
            self.add("the name is blank");
        } else if !seen.insert(name) {
            self.add(format!("the name {name} is used more than once"));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn finish(self) -> Vec<(S, Fault)> {
        self.found
    }
}

/// Rust prints 1e-300 with all its zeros.
fn brief(value: f64) -> String {
    if value == 0.0 || (1e-6..1e10).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// "; did you mean Fe?" when one of `known` is close to `wrong`, and otherwise nothing.
pub fn suggestion<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let wrong: String = wrong.to_lowercase().chars().take(64).collect();
    known
        .into_iter()
        .map(|name| (strsim::jaro_winkler(&wrong, &name.to_lowercase()), name))
        .filter(|(likeness, _)| *likeness > 0.82)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, name)| format!("; did you mean {name}?"))
}
