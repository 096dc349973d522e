//! Turns a terminal into one that is fed by rail, and whose ships take more than it holds.

use super::ore::Stacking as Spread;
use super::{Recipe, rounded};
use crate::search::Random;
use crate::yard::{Arrival, Build, Delivery, Dumper, Limit, Product, Reclaimer, Stacking, Yard};
use rand::RngExt;
use std::sync::Arc;

/// The share of one reclaimer's rate at which ore goes through the port.
const BUSY: f64 = 0.85;
/// However many ships there are, the trains bring all but this share of the stock for them.
const MOST_DRAWN_DOWN: f64 = 0.5;
const STACK_TPH: f64 = 9000.0;
/// About this many trains make a build.
const TRAINS_A_BUILD: f64 = 6.0;

pub fn add_trains(yard: &mut Yard, recipe: &Recipe, random: &mut Random) {
    let capacity_t = (3.4 * f64::from(recipe.benches * recipe.positions)).ceil() * 1000.0;
    for (index, pile) in yard.stockpiles.iter_mut().enumerate() {
        let method =
            [Stacking::Chevron, Stacking::Chevron, Stacking::Layers, Stacking::Chevron, Stacking::Cones][index % 5];
        pile.build = Some(Build {
            capacity_t,
            benches: recipe.benches,
            positions: recipe.positions,
            method,
            min_t: (capacity_t / 3000.0).floor() * 1000.0,
        });
        if index / 2 % 2 == 1 {
            pile.cuts = Arc::default();
        }
    }
    add_plant(yard, recipe);
    let (materials, pace_tph) = (yard.materials(), BUSY * 8000.0);
    let mut clock_h = 0.0_f64;
    for index in 0..recipe.deliveries as usize {
        let (material, tonnes) = (
            &materials[index % materials.len()],
            (capacity_t * random.random_range(0.8..1.25) / 1000.0).round() * 1000.0,
        );
        let earliest_h = (clock_h + random.random_range(-5.0..5.0)).max(0.0).round() * f64::from(index > 0);
        yard.deliveries.push(Delivery {
            name: format!("Ship {}", index + 1),
            material: material.clone(),
            product: Some(format!("{} {material}", if index % 5 < 3 { "Standard" } else { "Premium" })),
            tonnes,
            destination: Some(yard.destinations[index % yard.destinations.len()].name.clone()),
            earliest_h,
            due_h: Some(earliest_h + (tonnes / 8000.0 + 4.0 + 4.0 * recipe.slack).ceil()),
            late_per_h: Some(100.0 * f64::from(random.random_range(8..=14))),
            ..Delivery::default()
        });
        clock_h += tonnes / pace_tph;
    }
    let train_t = capacity_t / TRAINS_A_BUILD;
    let stock_t: f64 = yard.stockpiles.iter().map(|pile| pile.tonnes()).sum();
    let brought_t = (recipe.demand * clock_h * pace_tph).max(clock_h * pace_tph - MOST_DRAWN_DOWN * stock_t);
    for index in 0..(brought_t / train_t).round().min(crate::yard::MOST_TRAINS as f64) as usize {
        let (kind, tonnes) =
            (index % materials.len(), (train_t * random.random_range(0.93..1.03) / 100.0).round() * 100.0);
        let earliest_h = rounded(1.5 + index as f64 * train_t / pace_tph + random.random_range(-1.0..1.0), 1);
        yard.arrivals.push(Arrival {
            name: format!("Train {}", index + 1),
            material: materials[kind].clone(),
            tonnes,
            grades: recipe.ore.stack(1, 1, kind, Spread::ROUGH, random).remove(0),
            dumper: yard.dumpers[0].name.clone(),
            earliest_h,
            due_h: Some((earliest_h + tonnes / STACK_TPH + 1.5).ceil()),
            late_per_h: Some(300.0),
            ..Arrival::default()
        });
    }
    add_products(yard, recipe);
}

/// The last reclaimer stacks too, and a stacker serves the other rows.
fn add_plant(yard: &mut Yard, recipe: &Recipe) {
    yard.dumpers.push(Dumper {
        name: "Dumper 1".into(),
        max_tph: Some(STACK_TPH),
        changeover_min: 20.0,
        ..Dumper::default()
    });
    let Some(both) = yard.reclaimers.last_mut() else { return };
    (both.name, both.stack_tph, both.mode_change_min) = (format!("S{}", both.name), Some(STACK_TPH), 15.0);
    let rows = Vec::from_iter(1..recipe.rows as i32);
    let stacker = Reclaimer { rows, stack_tph: Some(STACK_TPH), ..yard.next_stacker() };
    yard.stackers.extend(Some(stacker).filter(|own| !own.rows.is_empty()));
}

/// A premium cargo must be richer than the ore that comes in, which takes sorting the trains.
fn add_products(yard: &mut Yard, recipe: &Recipe) {
    for (material, (grade, room)) in
        yard.materials().iter().flat_map(|own| [("Standard", 0.3), ("Premium", -0.3)].map(|kind| (own, kind)))
    {
        let piles = yard.stockpiles.iter().filter(|pile| pile.material == *material).flat_map(|pile| pile.cuts.iter());
        let trains = yard
            .arrivals
            .iter()
            .filter(|train| train.material == *material)
            .map(|train| (train.tonnes, &train.grades[..]));
        let means = yard.blend(piles.map(|cut| (cut.tonnes, &cut.grades[..])).chain(trains));
        let mut product = Product { name: format!("{grade} {material}"), ..Product::default() };
        for (index, (quality, mean)) in
            recipe.ore.qualities().iter().zip(means).enumerate().filter(|(_, own)| own.0.side != 0.0)
        {
            let room = if index < 2 { room } else { 0.3 } + 0.1 * recipe.slack;
            let bound = Some(rounded(mean + quality.side * room * quality.sd, quality.decimals))
                .filter(|bound| bound.is_finite());
            product.limits.set(
                quality.name,
                Limit { min: bound.filter(|_| quality.side < 0.0), max: bound.filter(|_| quality.side > 0.0) },
            );
        }
        yard.products.push(product);
    }
}
