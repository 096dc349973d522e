//! A delivery's grade limits.

use crate::files::is_default;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    #[serde(default, skip_serializing_if = "is_default")]
    pub min: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max: Option<f64>,
}

/// A map in the file. It is held as a list so that a mineral named twice is reported, not overwritten.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Limits(pub Vec<(String, Limit)>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Penalty {
    pub mineral: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub below: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub above: Option<f64>,
    pub per_t: f64,
}

impl Limit {
    /// Each bound with its side: -1 for a minimum, 1 for a maximum.
    pub fn bounds(self) -> impl Iterator<Item = (f64, f64)> {
        self.min.map(|min| (min, -1.0)).into_iter().chain(self.max.map(|max| (max, 1.0)))
    }
}

impl Limits {
    pub fn get(&self, mineral: &str) -> Limit {
        self.0.iter().find(|(name, _)| name == mineral).map_or_else(Limit::default, |(_, limit)| *limit)
    }

    pub fn names(&self, mineral: &str) -> bool {
        self.0.iter().any(|(name, _)| name == mineral)
    }

    /// A limit with neither bound removes the mineral.
    pub fn set(&mut self, mineral: &str, limit: Limit) {
        match self.0.iter_mut().find(|(name, _)| name == mineral) {
            Some((_, old)) => *old = limit,
            None => self.0.push((mineral.to_owned(), limit)),
        }
        self.0.retain(|(name, _)| name != mineral || limit != Limit::default());
    }
}

impl Serialize for Limits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(mineral, limit)| (mineral, limit)))
    }
}

impl<'de> Deserialize<'de> for Limits {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> de::Visitor<'de> for Limits {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a map from minerals to limits")
    }

    fn visit_map<A: de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
