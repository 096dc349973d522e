//! Weighted means of grades, and how far they miss their limits.
//!
//! A blend is a row of sums: dry weight, wet weight, then each mineral's grade times its weight.
//! Adding ore to it is then one multiply-add over the row.

use crate::yard::{Averaging, Limits, Yard};

pub const DRY: usize = 0;
pub const WET: usize = 1;
pub const FIRST_MINERAL: usize = 2;

/// One side of one limit.
#[derive(Clone, Copy, Debug)]
pub struct GradeLimit {
    /// The mineral's place in a blend.
    pub slot: usize,
    /// The place of the weight that its sum is divided by.
    pub weight: usize,
    pub limit: f64,
    /// -1 for a minimum, 1 for a maximum.
    pub side: f64,
    /// Score, or money per tonne, for each unit of grade beyond the limit.
    pub scale: f64,
    /// The assay error of one cut times the confidence's quantile.
    pub error: f64,
}

impl GradeLimit {
    pub(super) fn new(yard: &Yard, mineral: &str, (limit, side): (f64, f64), z: f64) -> Option<Self> {
        let index = yard.mineral(mineral)?;
        Some(Self {
            slot: FIRST_MINERAL + index,
            weight: if yard.moisture() == Some(index) { WET } else { DRY },
            limit,
            side,
            scale: if limit == 0.0 { 1.0 } else { 1.0 / limit.abs() },
            error: yard.grade_sd.as_ref().map_or(0.0, |errors| z * errors[index]),
        })
    }

    pub(super) fn all(yard: &Yard, limits: &Limits, z: f64) -> Vec<Self> {
        let sides = limits.0.iter().flat_map(|(mineral, limit)| limit.bounds().map(move |bound| (mineral, bound)));
        sides.filter_map(|(mineral, bound)| Self::new(yard, mineral, bound, z)).collect()
    }

    /// How far `blend` lies beyond the limit, times its weight. It is negative inside, and adds up over jobs.
    pub fn excess(&self, blend: &[f64]) -> f64 {
        self.side * (blend[self.slot] - self.limit * blend[self.weight])
    }
}

/// The blend of one unit of weight of ore with these grades.
pub fn content<'a>(yard: &Yard, grades: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    let moisture = yard.moisture().filter(|_| yard.rules.grades == Averaging::ByTonnes);
    let dry = moisture.map_or(1.0, |index| 1.0 - grades[index] / 100.0);
    let sums =
        grades.iter().enumerate().map(move |(index, grade)| if moisture == Some(index) { *grade } else { grade * dry });
    [dry, 1.0].into_iter().chain(sums)
}

#[inline]
pub fn add(blend: &mut [f64], content: &[f64], weight: f64) {
    blend.iter_mut().zip(content).for_each(|(sum, each)| *sum += weight * each);
}

/// The score for missing `bounds`, of the blend whose sums `sum` gives. `roots` are the square roots of
/// the sums of squared dry and wet weights, which set the assay error of the mean.
#[inline]
pub fn miss(bounds: &[GradeLimit], sum: impl Fn(usize) -> f64, roots: [f64; 2]) -> f64 {
    let per = [1.0 / sum(DRY), 1.0 / sum(WET)];
    bounds.iter().fold(0.0, |total, bound| {
        let (per, root) = (per[bound.weight & 1], roots[bound.weight & 1]);
        let term = (bound.side * (sum(bound.slot) * per - bound.limit) + bound.error * root * per) * bound.scale;
        total + if term >= 1e-9 { term } else { 0.0 }
    })
}
