//! Deliveries that suit a generated stock: limits close to its mean, so that only a blend meets them.

use super::{Recipe, rounded};
use crate::search::Random;
use crate::yard::{Delivery, Limit, Limits, Yard};
use rand::RngExt;

pub fn add_deliveries(yard: &mut Yard, recipe: &Recipe, random: &mut Random) {
    let mut materials = recipe.preset.materials(recipe.ore).to_vec();
    materials.retain(|material| yard.stockpiles.iter().any(|pile| pile.material == *material));
    let groups = if recipe.preset.mixes_materials() { vec![&materials[..]] } else { materials.chunks(1).collect() };
    let stocks: Vec<_> = groups.iter().map(|group| Stock::of(yard, group)).collect();
    let total: f64 = stocks.iter().map(|stock| stock.tonnes).sum();
    for index in 0..recipe.deliveries as usize {
        let (group, stock) = (groups[index % groups.len()], &stocks[index % groups.len()]);
        let sharers = (recipe.deliveries as usize).div_ceil(groups.len()) as f64;
        let even = (total / f64::from(recipe.deliveries)).min(stock.tonnes / sharers) * recipe.demand;
        let (average_room, window_room) = recipe.preset.room();
        let mut limits = |room: f64| stock.limits(recipe, room * recipe.slack, random);
        let (limits, window_limits) = (average_room.map(&mut limits), window_room.map(&mut limits));
        yard.deliveries.push(Delivery {
            name: format!("{} {}", recipe.preset.cargo_word(), index + 1),
            material: group[0].to_owned(),
            also_takes: group[1..].iter().map(|&material| material.to_owned()).collect(),
            tonnes: ((even * random.random_range(0.85..1.15) / 500.0).floor() * 500.0).max(500.0),
            limits: limits.unwrap_or_default(),
            window_limits: window_limits.unwrap_or_default(),
            ..Delivery::default()
        });
    }
}

struct Stock {
    tonnes: f64,
    means: Vec<f64>,
}

impl Stock {
    fn of(yard: &Yard, materials: &[&str]) -> Self {
        let piles = || yard.stockpiles.iter().filter(|pile| materials.contains(&pile.material.as_str()));
        let cuts = || piles().flat_map(|pile| pile.cuts.iter());
        let tonnes: f64 = cuts().map(|cut| cut.tonnes).sum();
        let mean = |mineral: usize| cuts().map(|cut| cut.tonnes * cut.grades[mineral]).sum::<f64>() / tonnes;
        Self { tonnes, means: (0..yard.minerals.len()).map(mean).collect() }
    }

    /// Limits about `room` standard deviations of a cut on the easy side of the mean.
    fn limits(&self, recipe: &Recipe, room: f64, random: &mut Random) -> Limits {
        let limited = recipe.ore.qualities().iter().zip(&self.means).filter(|(quality, _)| quality.side != 0.0);
        let limits = limited.map(|(quality, mean)| {
            let bound = mean + quality.side * quality.sd * (room + random.random_range(-0.06..0.06));
            let bound = Some(rounded(bound, quality.decimals));
            let limit =
                if quality.side < 0.0 { Limit { min: bound, max: None } } else { Limit { min: None, max: bound } };
            (quality.name.to_owned(), limit)
        });
        Limits(limits.collect())
    }
}
