//! Choosing at random from a list that has its best first.

use super::Random;
use rand::RngExt;

/// A place among the first `count`. A `bias` of 1 favours none, and a greater one the front.
pub fn leading_place(random: &mut Random, count: usize, bias: i32) -> usize {
    (random.random::<f64>().powi(bias) * count as f64) as usize
}
