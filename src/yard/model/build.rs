//! A piece of ground that is filled again and again, and the cuts that the ore stacked there makes.

use super::{Cut, NOTHING_T, Stockpile, Yard};
use crate::files::{is_default, whole};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Build {
    pub capacity_t: f64,
    #[serde(deserialize_with = "whole::one")]
    pub benches: u32,
    #[serde(deserialize_with = "whole::one")]
    pub positions: u32,
    pub method: Stacking,
    /// It may not be dug with less in it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub min_t: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stacking {
    /// Every cut has the grades of the whole build.
    #[default]
    Chevron,
    /// Each bench has its own.
    Layers,
    /// Each position has its own.
    Cones,
}

/// Ore that lies in an open build.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Parcel {
    pub tonnes: f64,
    pub grades: Vec<f64>,
    /// The train that brought it, for people to read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arrival: Option<String>,
}

impl Stacking {
    pub const ALL: [Self; 3] = [Self::Chevron, Self::Layers, Self::Cones];

    pub fn name(self) -> &'static str {
        match self {
            Self::Chevron => "chevron",
            Self::Layers => "layers",
            Self::Cones => "cones",
        }
    }
}

impl Build {
    /// How many slices it has, and how many cuts share each.
    pub fn slicing(&self) -> (u32, u32) {
        if self.method == Stacking::Cones { (self.positions, self.benches) } else { (self.benches, self.positions) }
    }

    /// The cuts that these tonnes and grades make, in the order stacked.
    pub fn cuts(&self, yard: &Yard, stacked: &[(f64, &[f64])]) -> Vec<Cut> {
        let ((count, spots), mut cuts) = (self.slicing(), Vec::new());
        let whole = yard.blend(stacked.iter().copied());
        for (number, slice) in (0..count).zip(sliced(stacked, self.capacity_t / f64::from(count))) {
            let tonnes = slice.iter().fold(0.0, |sum, (tonnes, _)| sum + tonnes) / f64::from(spots);
            let grades = if self.method == Stacking::Chevron { whole.clone() } else { yard.blend(slice.into_iter()) };
            cuts.extend((1..=spots).filter(|_| tonnes >= NOTHING_T).map(|spot| {
                let is_cone = self.method == Stacking::Cones;
                let (bench, position) = if is_cone { (spot, number + 1) } else { (self.benches - number, spot) };
                Cut { bench, position, tonnes, grades: grades.clone(), ..Cut::default() }
            }));
        }
        cuts
    }
}

/// The parts end to end, divided into slices of `size_t`.
fn sliced<'a>(parts: &[(f64, &'a [f64])], size_t: f64) -> Vec<Vec<(f64, &'a [f64])>> {
    let (mut slices, mut slice, mut room_t) = (Vec::new(), Vec::new(), size_t);
    for &(mut rest_t, grades) in parts {
        while rest_t >= NOTHING_T {
            if room_t < NOTHING_T {
                slices.push(std::mem::take(&mut slice));
                room_t = size_t;
            }
            let tonnes = rest_t.min(room_t);
            slice.push((tonnes, grades));
            (rest_t, room_t) = (rest_t - tonnes, room_t - tonnes);
        }
    }
    slices.push(slice);
    slices
}

impl Stockpile {
    /// Its build, if that is open to stacking at hour 0.
    pub fn open_build(&self) -> Option<&Build> {
        self.build.as_ref().filter(|_| self.cuts.is_empty())
    }

    pub fn parcels(&self) -> Vec<(f64, &[f64])> {
        self.stacked.iter().map(|parcel| (parcel.tonnes, &parcel.grades[..])).collect()
    }

    /// As surveyed, or as its open build would be dug at hour 0. The pile must be valid.
    pub fn standing_cuts(&self, yard: &Yard) -> Cow<'_, [Cut]> {
        self.open_build().map_or(Cow::Borrowed(&self.cuts[..]), |build| build.cuts(yard, &self.parcels()).into())
    }

    /// The middle of its ground, and how far that reaches to either side.
    pub fn ground_m(&self, build: &Build) -> (f64, f64) {
        let reach = f64::from(build.positions) * self.cut_length_m / 2.0;
        (self.from_m + reach, reach)
    }
}

impl Yard {
    /// The grades of these tonnes and grades together: by dry tonnes where moisture is measured. With no ore they are NaN.
    pub fn blend<'a>(&self, parts: impl Iterator<Item = (f64, &'a [f64])>) -> Vec<f64> {
        let (moisture, mut sums) = (self.moisture(), vec![(0.0, 0.0); self.minerals.len()]);
        for (tonnes, grades) in parts.filter(|(tonnes, _)| *tonnes > 0.0) {
            let dry = tonnes * (1.0 - moisture.and_then(|at| grades.get(at)).unwrap_or(&0.0) / 100.0);
            for (mineral, ((sum, all), grade)) in sums.iter_mut().zip(grades).enumerate() {
                let weight = if moisture == Some(mineral) { tonnes } else { dry };
                (*sum, *all) = (*sum + weight * grade, *all + weight);
            }
        }
        sums.into_iter().map(|(sum, all)| sum / all).collect()
    }
}
