//! The ten benchmark trusses of the thesis, built into the program. Each file names the source of its figures.

use super::Truss;
use crate::files::{self, Error};

pub struct Example {
    pub name: &'static str,
    pub shows: &'static str,
    text: &'static str,
}

macro_rules! example {
    ($name:literal, $shows:literal) => {
        Example { name: $name, shows: $shows, text: include_str!(concat!("../../assets/trusses/", $name, ".ron")) }
    };
}

pub const EXAMPLES: [Example; 10] = [
    example!("10-bar", "A plane cantilever, held back by its deflection"),
    example!("15-bar", "A plane roof with three load cases"),
    example!("25-bar-1", "A transmission tower in space, with one load case"),
    example!("25-bar-2", "The same tower with two load cases"),
    example!("52-bar", "A plane tower under stress limits alone"),
    example!("72-bar", "A four-storey tower in space"),
    example!("200-bar", "A large plane frame in 29 groups"),
    example!("47-bar", "A plane pylon whose joints may move, with Euler buckling"),
    example!("68-bar", "A cantilever in which every bar and joint is free"),
    example!("224-bar", "A pyramid of steel pipes under the AISC rules"),
];

pub fn named(name: &str) -> Result<Truss, Error> {
    let example = EXAMPLES.iter().find(|example| example.name == name).ok_or_else(|| {
        Error::usage(format!(
            "there is no sample truss {name}; there are {}",
            EXAMPLES.map(|example| example.name).join(", ")
        ))
    })?;
    files::parse(format!("{name}.ron").as_ref(), example.text)
}

/// A truss's file, or `sample:NAME`.
pub fn load(path: &std::path::Path) -> Result<Truss, files::Error> {
    files::sample_name(path).map_or_else(|| files::load(path), named)
}
