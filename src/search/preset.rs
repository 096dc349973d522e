//! A method with its settings, under a name.

use super::{Choice, Settings};
use crate::files::{Fault, Saved};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preset {
    pub format: String,
    pub name: String,
    pub method: String,
    /// As after `--set`.
    pub set: BTreeMap<String, String>,
}

impl Preset {
    pub fn new(name: &str, method: &str, settings: &Settings) -> Self {
        let set =
            settings.iter().map(|(parameter, value)| (parameter.name.to_owned(), parameter.show(value))).collect();
        Self { format: Self::FORMAT.into(), name: name.into(), method: method.into(), set }
    }

    pub fn resolve<C: Choice>(&self) -> Result<(C, Settings), String> {
        let method = C::from_str(&self.method, false)
            .map_err(|_| format!("{} is not a method for this problem", self.method))?;
        let mut settings = method.default_settings();
        self.set.iter().try_for_each(|(name, value)| settings.set(name, value))?;
        Ok((method, settings))
    }
}

impl Saved for Preset {
    const FORMAT: &'static str = "preset/1";
    const FIELDS: &'static [&'static str] = &["format", "name", "method", "set"];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        Vec::from_iter(self.name.trim().is_empty().then(|| Fault::new("name", "it is blank")))
    }
}
