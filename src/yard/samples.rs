//! The sample yards, built into the program. `stockyard generate yard --preset NAME` wrote each of them.

use super::Yard;
use crate::files;

pub struct Sample {
    /// Its file's name in `sample_yards`, without `.ron`.
    pub name: &'static str,
    pub title: &'static str,
    pub shows: &'static str,
    text: &'static str,
}

macro_rules! sample {
    ($name:literal, $title:literal, $shows:literal) => {
        Sample {
            name: $name,
            title: $title,
            shows: $shows,
            text: include_str!(concat!("../../sample_yards/", $name, ".ron")),
        }
    };
}

/// The program opens on the first.
pub const SAMPLES: [Sample; 8] = [
    sample!("port-week", "Port week", "Eight ships with due times, outages, and a pile that is still being stacked"),
    sample!("two-berths", "Two berths", "Ships side by side, two machines on one rail, meal breaks and prices"),
    sample!("coal-terminal", "Coal terminal", "Ash, sulphur and energy on wet coal, loaded to the tonne"),
    sample!("crusher-pad", "Crusher pad", "One loader blends two ores into a crusher, shift by shift"),
    sample!("three-reclaimers", "Three reclaimers", "The thesis's chapter 7: machines that must keep their distance"),
    sample!("scenario-1", "Scenario 1: travel only", "The thesis's simplest case: one reclaimer and no grade limits"),
    sample!("scenario-2", "Scenario 2: mean grades", "Each delivery's mean grades must meet their limits"),
    sample!("scenario-3", "Scenario 3: steady grades", "Every three cuts in a row must meet limits too"),
];

impl Sample {
    pub fn named(name: &str) -> Result<&'static Self, files::Error> {
        SAMPLES.iter().find(|sample| sample.name == name).ok_or_else(|| {
            let names = SAMPLES.map(|sample| sample.name).join(", ");
            files::Error::usage(format!("there is no sample {name}; there are {names}"))
        })
    }

    pub fn yard(&self) -> Result<Yard, files::Error> {
        files::parse(format!("{}.ron", self.name).as_ref(), self.text)
    }
}

/// A yard's file, or `sample:NAME`.
pub fn load(path: &std::path::Path) -> Result<Yard, files::Error> {
    files::sample_name(path).map_or_else(|| files::load(path), |name| Sample::named(name)?.yard())
}
