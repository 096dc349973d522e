//! A layout as its file holds it.

use super::{Layout, Problem};
use crate::files::{Fault, Saved, is_default};
use crate::truss::Units;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LayoutFile {
    pub format: String,
    /// The name of the truss.
    #[serde(default, skip_serializing_if = "is_default")]
    pub problem: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Units,
    pub volume: f64,
    /// Those that the members end at. They may have been moved, or be a region's.
    #[serde(default)]
    pub nodes: Vec<Place>,
    pub members: Vec<Listed>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub id: u32,
    pub at: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    pub nodes: [u32; 2],
    pub area: f64,
    /// One for each strength check.
    pub forces: Vec<f64>,
}

impl LayoutFile {
    pub fn new(problem: &Problem, layout: &Layout) -> Self {
        let id = |joint: usize| problem.joints[joint].id;
        let place =
            |joint: usize| Place { id: id(joint), at: layout.at[joint].as_slice()[..problem.dimensions].into() };
        let listed = |member: &super::Member| Listed {
            nodes: member.ends.map(id),
            area: member.area,
            forces: problem.checks.iter().map(|&(case, share)| share * member.forces[case] + 0.0).collect(),
        };
        Self {
            format: Self::FORMAT.into(),
            problem: Some(problem.truss.name.clone()),
            units: problem.truss.units.clone(),
            volume: layout.volume(),
            nodes: layout.joints().into_iter().map(place).collect(),
            members: layout.members.iter().map(listed).collect(),
        }
    }
}

impl Saved for LayoutFile {
    const FORMAT: &'static str = "layout/1";
    const FIELDS: &'static [&'static str] = &[
        "format", "problem", "units", "length", "force", "weight", "volume", "nodes", "id", "at", "members", "area",
        "forces",
    ];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        let wrong = (1..).zip(&self.members).filter(|(_, member)| !(member.area >= 0.0 && member.area.is_finite()));
        wrong.map(|(number, _)| Fault::new(format!("member {number}"), "its area must be a number from 0")).collect()
    }
}
