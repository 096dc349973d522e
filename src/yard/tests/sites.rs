//! The automatic planner on generated terminals, where a plain clean plan is known.

use super::*;
use crate::yard::generate::{Preset, Recipe, generate_with_plan};
use crate::yard::{Cost, Score};

const ITERATIONS: u64 = 25;

/// A small terminal, and the score of the plan that it was drawn around.
fn terminal(seed: u64, demand: f64) -> (Yard, Score) {
    let recipe =
        Recipe { rows: 3, piles_per_row: 3, reclaimers: 2, deliveries: 8, demand, seed, ..Preset::Terminal.recipe() };
    let (yard, plan) = generate_with_plan(&recipe);
    let verdict = check(&yard, &plan.unwrap());
    assert!(
        verdict.faults.is_empty() && verdict.score.rank(&yard.rules).is_clean(),
        "seed {seed}: {:?}",
        verdict.score
    );
    (yard, verdict.score)
}

fn by_auto(yard: &Yard) -> Verdict {
    check(yard, &plan_with(yard, Method::Auto, ITERATIONS, 1, 2))
}

#[test]
fn it_is_clean_and_cheaper_than_the_plain_plan_even_where_ore_is_scarce() {
    for (seed, demand) in [(1, 0.6), (2, 0.8), (3, 0.97)] {
        let (yard, plain) = terminal(seed, demand);
        let found = by_auto(&yard).score;
        assert!(found.rank(&yard.rules).is_clean() && found.money < plain.money, "seed {seed}: {found:?}, {plain:?}");
    }
}

#[test]
fn sixty_ships_at_ten_berths_are_all_met_though_nearly_all_the_ore_is_shipped() {
    let (berths, reclaimers, rows, deliveries) = (10, 11, 12, 60);
    let recipe =
        Recipe { berths, reclaimers, rows, piles_per_row: 4, deliveries, demand: 0.97, ..Preset::Terminal.recipe() };
    let (yard, _) = generate_with_plan(&recipe);
    let score = plan_with(&yard, Method::Auto, 2, 1, 2).score.unwrap();
    assert!(score.rank(&yard.rules).is_clean(), "{score:?}");
}

#[test]
fn neither_an_impossible_ship_nor_waste_nor_the_choice_of_cost_harms_the_rest() {
    let (yard, plain) = terminal(4, 0.7);
    let [mut impossible, mut with_waste, mut by_utility] = [yard.clone(), yard.clone(), yard];
    impossible.deliveries[2].limits = iron_at_least(69.0);
    let mut waste = Stockpile { name: "Waste".into(), from_m: 3000.0, ..with_waste.stockpiles[0].clone() };
    Arc::make_mut(&mut waste.cuts).iter_mut().for_each(|cut| cut.grades[0] = 20.0);
    with_waste.stockpiles.push(waste);
    by_utility.rules.cost = Cost::Utility;
    for (yard, off_grade) in [(impossible, 1), (with_waste, 0), (by_utility, 0)] {
        let verdict = by_auto(&yard);
        assert_eq!(verdict.deliveries.iter().filter(|ship| ship.average > 0.0).count(), off_grade);
        assert!(verdict.score.short_t == 0.0 && verdict.score.money < plain.money, "{:?}, {plain:?}", verdict.score);
    }
}

#[test]
fn of_two_plans_with_one_score_it_takes_that_with_fewer_runs() {
    // Moves take no time, so every order of digging has the same score.
    let piles = ["A", "B"].into_iter().zip([0.0, 100.0]).map(|(name, at)| pile(name, 1, at, &[(100.0, 60.0); 4]));
    let machine = Reclaimer { travel_m_per_min: 1e6, ..machine("R1", 1, 0.0) };
    let yard = yard_of(piles.collect(), vec![machine], vec![order("D1", 800.0)]);
    assert_eq!(by_auto(&yard).runs.len(), 2);
}
