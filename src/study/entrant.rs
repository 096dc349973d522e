//! A method with its settings and its budget.

use super::Kind;
use crate::search::{Budget, Settings};

/// A method with one choice of settings.
#[derive(Clone)]
pub struct Entrant {
    pub name: String,
    pub method: String,
    pub settings: Settings,
    pub budget: Budget,
}

impl Entrant {
    /// Its name as people read it: "Ant colony (MMAS), beta 7" for `mmas beta=7`.
    pub fn label(&self, kind: Kind) -> String {
        let (method, rest) =
            (kind.method(&self.method).map_or(self.method.as_str(), |own| own.label), &self.name[self.method.len()..]);
        let words = rest
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .map(|word| word.trim_start_matches("bound=").replace('=', " "));
        Vec::from_iter([method.to_owned()].into_iter().chain(words)).join(", ")
    }
}
