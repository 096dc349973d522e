//! The sample yards, built into the program. `stockyard generate yard --preset NAME` wrote each of them.

use crate::files;
use crate::yard::{ValidYard, Yard};
use std::path::Path;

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
            text: include_str!(concat!("../../../sample_yards/", $name, ".ron")),
        }
    };
}

/// The program opens on the first.
pub const SAMPLES: [Sample; 11] = [
    sample!("terminal", "Ore terminal", "Twenty ships, two products and two berths, planned in long runs"),
    sample!("line-up", "Tidal port", "Sixteen ships whose berths and turns are planned, under tides and laytime"),
    sample!(
        "rail-port",
        "Rail port",
        "Trains refill the piles as ten ships empty them, and are sorted to make the grades"
    ),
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

    pub fn valid(&self) -> Result<ValidYard, files::Error> {
        parse(format!("{}.ron", self.name).as_ref(), self.text)
    }

    /// To edit.
    pub fn yard(&self) -> Result<Yard, files::Error> {
        self.valid().map(|yard| Yard::clone(yard.as_written()))
    }
}

/// A yard's file, or `sample:NAME`.
pub fn load(path: &Path) -> Result<ValidYard, files::Error> {
    files::sample_name(path).map_or_else(|| load_file(path), |name| Sample::named(name)?.valid())
}

pub fn load_file(path: &Path) -> Result<ValidYard, files::Error> {
    parse(path, &files::read_text(path)?)
}

pub fn parse(path: &Path, text: &str) -> Result<ValidYard, files::Error> {
    ValidYard::checked(files::parse_draft::<Yard>(path, text)?).map_err(|faults| files::Error::new(path, faults))
}
