//! Synthetic instances of the two kinds that the thesis uses.

use super::{Item, Setup};
use crate::search::random;
use rand::RngExt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// Profits and weights are independent, from 1 to 1,000
    Uncorrelated,
    /// Each profit is its weight plus 100, and items come in bundles of 1, 2 and 4
    BoundedStronglyCorrelated,
}

/// The built-in examples, and what each shows.
pub const SAMPLES: [(&str, &str, Kind, usize); 7] = [
    ("uncorrelated-100", "100 items whose profits have nothing to do with their weights", Kind::Uncorrelated, 100),
    (
        "correlated-100",
        "100 items whose profits follow their weights, which is harder",
        Kind::BoundedStronglyCorrelated,
        100,
    ),
    ("uncorrelated-20", "Few enough items to follow each change by eye", Kind::Uncorrelated, 20),
    ("uncorrelated-300", "The thesis's middle size", Kind::Uncorrelated, 300),
    ("correlated-300", "The same size, and harder", Kind::BoundedStronglyCorrelated, 300),
    ("uncorrelated-500", "The thesis's largest size", Kind::Uncorrelated, 500),
    ("correlated-500", "The same size, and harder", Kind::BoundedStronglyCorrelated, 500),
];

pub fn sample(name: &str) -> Result<Setup, crate::files::Error> {
    let unknown =
        || format!("there is no sample knapsack {name}; there are {}", SAMPLES.map(|sample| sample.0).join(", "));
    let &(_, _, kind, count) =
        SAMPLES.iter().find(|sample| sample.0 == name).ok_or_else(|| crate::files::Error::usage(unknown()))?;
    Ok(generate(kind, count, 1))
}

/// The knapsack holds about a quarter of the items' weight.
pub fn generate(kind: Kind, count: usize, seed: u64) -> Setup {
    let (mut random, mut items) = (random(seed, 0, 0), Vec::new());
    while items.len() < count {
        let [weight, profit] = [(); 2].map(|()| f64::from(random.random_range(1..=1000)));
        let bundles = [1.0, 2.0, 4.0].into_iter().take(random.random_range(1..=3));
        match kind {
            Kind::Uncorrelated => items.push(Item { profit, weight }),
            Kind::BoundedStronglyCorrelated => {
                items.extend(bundles.map(|size| Item { profit: size * (weight + 100.0), weight: size * weight }))
            }
        }
    }
    items.truncate(count);
    let capacity = (items.iter().map(|item| item.weight).sum::<f64>() / 4.0).round();
    let name =
        format!("{}, {count} items", if kind == Kind::Uncorrelated { "Uncorrelated" } else { "Strongly correlated" });
    Setup {
        source: Some(format!("Synthetic: made by the program's generator, seed {seed}.")),
        ..Setup::new(&name, capacity, items)
    }
}
