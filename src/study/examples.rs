//! The thesis's experiments, built into the program, on its samples.

use super::Study;
use crate::files::{self, Error};

/// Its name, what it shows, and its text.
pub type Example = (&'static str, &'static str, &'static str);

macro_rules! example {
    ($name:literal, $shows:literal) => {
        ($name, $shows, include_str!(concat!("../../assets/studies/", $name, ".ron")))
    };
}

pub const EXAMPLES: [Example; 10] = [
    example!("chapter-6-quick", "One reclaimer: the rule of thumb, greedy methods and ant colonies. About a minute"),
    example!("chapter-7-quick", "Several reclaimers. About a minute"),
    example!("tuning-quick", "Tunes the ant colony for three reclaimers. About a minute"),
    example!("chapter-5-quick", "Truss methods. About a minute"),
    example!("chapter-4-quick", "Knapsack algorithms under both bounds. About a minute"),
    example!("chapter-6-full", "The thesis's size: 50 seeds of 1,000 generations"),
    example!("chapter-7-full", "The thesis's size: 51 seeds of 1,000 generations"),
    example!("tuning-full", "The thesis's size: 5,000 runs"),
    example!("chapter-5-full", "The thesis's size: 30 seeds on six trusses"),
    example!("chapter-4-full", "The thesis's size: 144 settings, 30 runs of a million iterations"),
];

pub fn named(name: &str) -> Result<Study, Error> {
    let missing = || {
        Error::usage(format!("there is no sample study {name}; there are {}", EXAMPLES.map(|each| each.0).join(", ")))
    };
    let (.., text) = EXAMPLES.iter().find(|example| example.0 == name).ok_or_else(missing)?;
    files::parse(format!("{name}.ron").as_ref(), text)
}
