//! A truss problem as its file holds it. `docs/truss.md` explains each field.

use super::Point;
use crate::files::{Fault, Saved, is_default, whole};
use serde::{Deserialize, Serialize};

pub const AXES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Truss {
    pub format: String,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Units,
    pub material: Material,
    #[serde(default)]
    pub limits: Limits,
    pub nodes: Vec<Node>,
    pub bars: Vec<Bar>,
    pub load_cases: Vec<LoadCase>,
    pub sections: Vec<Section>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shape: Vec<Variable>,
}

/// Names only: nothing is converted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Units {
    pub length: String,
    pub force: String,
    pub weight: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Material {
    pub modulus: f64,
    pub density: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Node {
    #[serde(deserialize_with = "whole::one")]
    pub id: u32,
    pub at: Vec<f64>,
    /// The axes that a support holds, such as `xy`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fixed: String,
    /// A design may leave this support unused.
    #[serde(default, skip_serializing_if = "is_default")]
    pub optional: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bar {
    #[serde(deserialize_with = "whole::one")]
    pub id: u32,
    #[serde(deserialize_with = "whole::list")]
    pub nodes: Vec<u32>,
    /// The bars of a group share a section, and are kept or removed together.
    #[serde(deserialize_with = "whole::one")]
    pub group: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LoadCase {
    #[serde(default)]
    pub name: String,
    pub loads: Vec<Load>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Load {
    #[serde(deserialize_with = "whole::one")]
    pub node: u32,
    pub force: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Section {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<String>,
    pub area: f64,
    /// The least radius of gyration.
    #[serde(default, skip_serializing_if = "is_default")]
    pub gyration: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Limits {
    #[serde(skip_serializing_if = "is_default")]
    pub tension: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub compression: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub displacement: Option<Displacement>,
    #[serde(skip_serializing_if = "is_default")]
    pub euler_coefficient: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub aisc_asd: Option<Aisc>,
}

/// An empty list of nodes or axes means all of them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Displacement {
    pub max: f64,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "whole::list")]
    pub nodes: Vec<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub axes: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Aisc {
    pub yield_stress: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_slenderness_tension: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_slenderness_compression: Option<f64>,
}

/// A shape variable. It sets each coordinate that it moves to a factor times its value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub min: f64,
    pub max: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<f64>,
    pub moves: Vec<Move>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Move {
    #[serde(deserialize_with = "whole::one")]
    pub node: u32,
    pub axis: String,
    #[serde(default = "one")]
    pub factor: f64,
}

fn one() -> f64 {
    1.0
}

/// Two or three coordinates, with the missing ones 0.
pub fn point(coordinates: &[f64]) -> Point {
    Point::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0))
}

impl Truss {
    /// 2 for a plane truss, 3 for a space truss.
    pub fn dimensions(&self) -> usize {
        self.nodes.first().map_or(2, |node| node.at.len().clamp(2, 3))
    }

    pub fn node(&self, id: u32) -> Option<&Node> {
        self.nodes.iter().find(|node| node.id == id)
    }

    /// Their ids, in order and once each.
    pub fn groups(&self) -> Vec<u32> {
        self.bars.iter().map(|bar| bar.group).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}

impl Node {
    pub fn point(&self) -> Point {
        point(&self.at)
    }
}

impl Load {
    pub fn vector(&self) -> Point {
        point(&self.force)
    }
}

impl Variable {
    pub fn first_value(&self) -> f64 {
        self.start.unwrap_or((self.min + self.max) / 2.0)
    }
}

impl Units {
    pub fn area(&self) -> String {
        if self.length.is_empty() { String::new() } else { format!("{}²", self.length) }
    }

    pub fn stress(&self) -> String {
        if self.length.is_empty() || self.force.is_empty() {
            String::new()
        } else {
            format!("{}/{}", self.force, self.area())
        }
    }
}

impl Saved for Truss {
    const FORMAT: &'static str = "truss/1";
    #[rustfmt::skip]
    const FIELDS: &'static [&'static str] = &[
        "format", "name", "source", "units", "length", "force", "weight", "material", "modulus", "density", "limits",
        "tension", "compression", "displacement", "max", "axes", "euler_coefficient", "aisc_asd", "yield_stress",
        "max_slenderness_tension", "max_slenderness_compression", "nodes", "id", "at", "fixed", "optional", "bars",
        "group", "load_cases", "loads", "node", "sections", "area", "gyration", "shape", "min", "start", "moves",
        "axis", "factor",
    ];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        super::validate(self).into_iter().map(|(_, fault)| fault).collect()
    }
}
