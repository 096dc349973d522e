//! Grades of stacked ore. Neighbouring cuts are alike, and so are qualities with a common cause.

use super::rounded;
use crate::search::Random;
use rand::RngExt;
use rand_distr::StandardNormal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Ore {
    Iron,
    Coal,
}

/// How much of a grade's deviation belongs to the pile, drifts along and down it, and belongs to the cut.
#[derive(Clone, Copy)]
pub struct Stacking {
    pile: f64,
    drift: f64,
    cut: f64,
}

impl Stacking {
    /// As the ore came.
    pub const ROUGH: Self = Self { pile: 0.52, drift: 0.77, cut: 0.37 };
    /// In thin layers, which even out most of it.
    pub const BLENDED: Self = Self { pile: 0.6, drift: 0.14, cut: 0.06 };
}

pub struct Quality {
    pub name: &'static str,
    pub unit: &'static str,
    pub mean: f64,
    pub sd: f64,
    pub decimals: usize,
    /// -1 where customers set a minimum, 1 where they set a maximum, and 0 where they set none.
    pub side: f64,
    /// Its correlation with the share of waste rock.
    waste: f64,
}

const IRON: [Quality; 5] = [
    Quality { name: "Fe", unit: "%", mean: 61.8, sd: 1.3, decimals: 2, side: -1.0, waste: -0.95 },
    Quality { name: "SiO2", unit: "%", mean: 4.4, sd: 0.95, decimals: 2, side: 1.0, waste: 0.85 },
    Quality { name: "Al2O3", unit: "%", mean: 2.2, sd: 0.42, decimals: 2, side: 1.0, waste: 0.6 },
    Quality { name: "P", unit: "%", mean: 0.085, sd: 0.016, decimals: 4, side: 1.0, waste: 0.1 },
    Quality { name: "LOI", unit: "%", mean: 4.1, sd: 0.7, decimals: 2, side: 0.0, waste: 0.4 },
];

const COAL: [Quality; 4] = [
    Quality { name: "Energy", unit: "kcal/kg", mean: 6100.0, sd: 210.0, decimals: 0, side: -1.0, waste: -0.93 },
    Quality { name: "Ash", unit: "%", mean: 13.5, sd: 2.1, decimals: 2, side: 1.0, waste: 0.95 },
    Quality { name: "Sulphur", unit: "%", mean: 0.62, sd: 0.12, decimals: 3, side: 1.0, waste: 0.25 },
    Quality { name: "Moisture", unit: "%", mean: 9.5, sd: 1.0, decimals: 2, side: 0.0, waste: 0.2 },
];

impl Ore {
    pub fn qualities(self) -> &'static [Quality] {
        match self {
            Self::Iron => &IRON,
            Self::Coal => &COAL,
        }
    }

    pub fn products(self) -> &'static [&'static str] {
        match self {
            Self::Iron => &["fines", "lump"],
            Self::Coal => &["thermal", "semi-soft"],
        }
    }

    /// The grades of one pile, bench by bench. The second `kind` of product is a little richer than the first.
    pub(super) fn stack(
        self,
        benches: u32,
        positions: u32,
        kind: usize,
        stacking: Stacking,
        random: &mut Random,
    ) -> Vec<Vec<f64>> {
        let waste = field(benches as usize, positions as usize, stacking, random);
        let mut grades = vec![Vec::new(); waste.len()];
        for quality in self.qualities() {
            let own = field(benches as usize, positions as usize, stacking, random);
            for ((grades, waste), own) in grades.iter_mut().zip(&waste).zip(own) {
                let deviation =
                    quality.waste * (waste - 0.6 * kind as f64) + (1.0 - quality.waste.powi(2)).sqrt() * own;
                grades.push(rounded(quality.mean + quality.sd * deviation.clamp(-3.5, 3.5), quality.decimals));
            }
        }
        grades
    }
}

/// Normal values: a part for the pile, a part that drifts along and down it, and a part for the cut.
fn field(benches: usize, positions: usize, stacking: Stacking, random: &mut Random) -> Vec<f64> {
    let mut normal = || random.sample::<f64, _>(StandardNormal);
    let follow =
        |before: f64, fresh: f64, likeness: f64| likeness * before + (1.0 - likeness * likeness).sqrt() * fresh;
    let mut drift: Vec<f64> = (0..benches * positions).map(|_| normal()).collect();
    for at in (0..drift.len()).filter(|at| at % positions > 0) {
        drift[at] = follow(drift[at - 1], drift[at], 0.75);
    }
    for at in positions..drift.len() {
        drift[at] = follow(drift[at - positions], drift[at], 0.5);
    }
    let pile = normal();
    drift.into_iter().map(|drift| stacking.pile * pile + stacking.drift * drift + stacking.cut * normal()).collect()
}
