//! Tests of the knapsack as a whole.

use super::arena::Arena;
use super::bounds::{Excesses, TailBound};
use super::choice::Algorithm;
use super::comparison::{Comparison, Standings};
use super::generate::{Kind, generate};
use super::optimum::Front;
use super::problem::{Mutation, Problem, Totals};
use super::*;
use crate::figures::mean_and_sd;
use crate::search::{Choice, Control, Options, drive, random};
use rand::RngExt;
use std::path::Path;
use std::sync::Arc;

fn compare(setup: &Setup, threads: usize) -> Standings {
    let options = Options { budget: Algorithm::Posdc.default_budget(), seed: 1, threads: Some(threads) };
    let arena = Arena::new(Arc::new(setup.clone()), true).unwrap();
    drive(|| Comparison::new(arena, Arc::default()), options, &Control::default(), |_, _| {}).result
}

#[test]
fn the_optimum_and_the_best_allowed_equal_brute_force() {
    for seed in 0..60 {
        // Whole weights go to the table; fractional and huge ones to the list.
        let (mut random, unit) = (random(seed, 0, 0), [1.0, 0.125, 1e8][seed as usize % 3]);
        let item = |_| Item {
            profit: random.random_range(0..50).into(),
            weight: unit * f64::from(random.random_range(0..40)),
        };
        let items: Vec<_> = (0..1 + seed % 11).map(item).collect();
        let margins: Vec<_> = (0..=items.len()).map(|count| TailBound::Chernoff.margin(count, unit, 0.1)).collect();
        let (exact, allowed) =
            (Front::exact(&items, 150.0 * unit).unwrap(), Front::allowed(&items, &margins, 150.0 * unit).unwrap());
        let totals = (0..1_u32 << items.len()).map(|mask| {
            let packed = || items.iter().enumerate().filter(|(index, _)| mask >> index & 1 == 1).map(|(_, item)| item);
            (
                packed().map(|item| item.profit).sum::<f64>(),
                packed().map(|item| item.weight).sum::<f64>(),
                margins[packed().count()],
            )
        });
        let totals: Vec<_> = totals.collect();
        for capacity in (0..=150).map(|step| unit * f64::from(step)) {
            let best = |share: f64| {
                totals
                    .iter()
                    .filter(|(_, weight, margin)| weight + share * margin <= capacity)
                    .fold(0.0, |most, each| each.0.max(most))
            };
            assert_eq!((exact.at(capacity), allowed.at(capacity)), (best(0.0), best(1.0)), "seed {seed}");
        }
    }
}

#[test]
fn an_instance_beyond_both_exact_methods_is_refused_with_the_limit() {
    let items: Vec<_> =
        (0..40).map(|power| 1.7_f64.powi(power) + 0.5).map(|size| Item { profit: size, weight: size }).collect();
    assert!(Front::exact(&items, 1e12).unwrap_err().contains("up to 2000000 of them"));
}

#[test]
fn each_margin_gives_its_alpha_and_no_sampled_chance_passes_a_bound() {
    assert_eq!(
        TailBound::BOTH.map(|(bound, _)| format!("{:.3}", bound.margin(30, 25.0, 0.01))),
        ["786.607", "669.441"]
    );
    for (count, (bound, _)) in [1, 2, 5, 30].into_iter().flat_map(|count| TailBound::BOTH.map(|bound| (count, bound))) {
        assert!((bound.chance(count, 25.0, bound.margin(count, 25.0, 0.03)) - 0.03).abs() < 1e-12);
        let sampled = Excesses::sample(count, 25.0, 20_000, &mut random(1, 0, count as u64));
        assert!((sampled.chance(0.0) - 0.5).abs() < 0.02);
        for room in (1..60).map(|step| 5.0 * f64::from(step)) {
            let most = bound.chance(count, 25.0, room);
            assert!(sampled.chance(room) <= most + 4.0 * (most * (1.0 - most) / 20_000.0).sqrt());
        }
    }
}

#[test]
fn a_mutation_flips_one_bit_on_average_and_keeps_true_totals() {
    let (problem, mut random) = (Problem::new(&generate(Kind::Uncorrelated, 70, 1)), random(1, 0, 0));
    let (mut selection, mut mutation, mut counts) =
        (problem.random_selection(&mut random), Mutation::default(), Vec::new());
    for _ in 0..40_000 {
        problem.mutate(&selection, &mut mutation, &mut random);
        selection.apply(&mutation);
        counts.push(mutation.flips.len() as f64);
    }
    let [mean, sd] = mean_and_sd(&counts);
    assert!((mean - 1.0).abs() < 0.02 && (sd * sd - 69.0 / 70.0).abs() < 0.04);
    assert_eq!(
        selection.totals.weight,
        (0..70).filter(|&item| selection.has(item)).map(|item| problem.items[item].weight).sum::<f64>()
    );
}

#[test]
fn each_archive_holds_only_what_its_definition_allows() {
    let (problem, mut random) = (Problem::new(&generate(Kind::Uncorrelated, 60, 2)), random(3, 0, 0));
    let is_front =
        |set: &[Totals]| set.windows(2).all(|pair| pair[0].need < pair[1].need && pair[0].profit < pair[1].profit);
    for &algorithm in Algorithm::all() {
        let mut capacity = problem.first_capacity;
        let mut population = algorithm.start(&problem, capacity, &mut random);
        for _ in 0..60 {
            capacity = problem.first_capacity + random.random_range(-800.0..800.0);
            population.capacity_changed(&problem, capacity, &mut random);
            (0..200).for_each(|_| population.iterate(&problem, capacity, &mut random));
            let (members, best) = (population.members(), population.best(capacity).totals);
            let (under, over): (Vec<_>, Vec<_>) = members.iter().partition(|each| each.need <= capacity);
            let best_of_all = under.last().or(over.first()) == Some(&best);
            assert!(match algorithm {
                Algorithm::OnePlusOne => members == [best],
                Algorithm::Gsemo => is_front(&members) && best_of_all,
                Algorithm::Posdc =>
                    is_front(&under)
                        && is_front(&over)
                        && best_of_all
                        && members.iter().all(|each| (each.need - capacity).abs() <= 500.0),
                Algorithm::Auto => best.need <= capacity && members.contains(&best),
                Algorithm::Nsga2 => members.len() == 20 && members.contains(&best),
            });
        }
    }
}

#[test]
fn all_meet_the_same_capacities_and_a_population_tracks_them_better() {
    let mut setup = generate(Kind::Uncorrelated, 60, 1);
    (setup.experiment.runs, setup.experiment.iterations, setup.experiment.warm_up) = (3, 20_000, 2000);
    setup.experiment.algorithms = Algorithm::all().into();
    let standings = compare(&setup, 2);
    let errors: Vec<_> = standings.entrants.iter().map(|entrant| mean_and_sd(&entrant.offline_errors)[0]).collect();
    assert!(
        standings
            .entrants
            .iter()
            .all(|each| each.trace.capacity.points() == standings.entrants[0].trace.capacity.points())
    );
    assert!(errors[2] < errors[0] && errors[3] < errors[0], "{errors:?}");
    assert!(errors.iter().all(|error| *error >= standings.unavoidable.unwrap()));

    setup.experiment.algorithms = vec![Algorithm::Posdc];
    assert_eq!(compare(&setup, 1).entrants[0].offline_errors, standings.entrants[2].offline_errors);
}

#[test]
fn every_published_format_gives_the_same_instance() {
    let pisinger = "one\r\nn 2\r\nc 9\r\nz 7\r\ntime 0.00\r\n1,7,4,1\r\n2,3,6,0\r\n-----\r\n\r\n";
    let thief = "PROBLEM NAME: x\nNUMBER OF ITEMS: \t2\nCAPACITY OF KNAPSACK: 9\nNODE_COORD_SECTION\t(INDEX, X, Y): \n1 0 0\nITEMS SECTION (…):\n1\t7\t4\t2\n2\t3\t6\t2";
    let resaved = pisinger.replace(',', "\";\"").replace("\r\n", "\"\n\"") + "\";;\n";
    for text in
        [thief, &pisinger.repeat(2), &resaved, "2 9\n7 4\n3 6\n1 0\n", "2 \n9\n7 4\n3 6", "2\n0 7 4\n1 3 6\n9\n"]
    {
        let found = read::instances(Path::new("a"), text).unwrap().pop().unwrap();
        assert_eq!(
            (found.capacity, &found.items[..]),
            (9.0, &[Item { profit: 7.0, weight: 4.0 }, Item { profit: 3.0, weight: 6.0 }][..])
        );
    }
    for (text, words) in [
        ("2 9\n7 4\n3 x\n", "line 3: the weight is \"x\""),
        ("3 9\n7 4\n3 6\n", "ends before item 3 of 3"),
        ("1 9\n7 4\n3 6\n", "line 3: there is more after the 1 items"),
        ("2 9\n7\n3 6\n", "line 2: item 1 of 2 needs 2 values"),
        ("99999999999 9\n", "from 1 to 100000"),
    ] {
        assert!(read::instances(Path::new("a"), text).unwrap_err().to_string().contains(words), "{words}");
    }
}

fn standings(setup: Setup) -> super::comparison::Standings {
    use crate::search::{Budget, Control, Options, drive};
    let (arena, options) = (
        super::arena::Arena::new(std::sync::Arc::new(setup), true).unwrap(),
        Options { budget: Budget::ENDLESS, seed: 1, threads: Some(1) },
    );
    drive(|| super::comparison::Comparison::new(arena, Default::default()), options, &Control::default(), |_, _| {})
        .result
}

#[test]
fn the_tracker_always_fits_and_has_under_half_of_posdcs_avoidable_error() {
    use super::generate::{Kind, generate};
    for (seed, kind) in (1..).zip(<Kind as clap::ValueEnum>::value_variants()) {
        let mut setup = generate(*kind, 40, seed);
        let own = &mut setup.experiment;
        (own.algorithms, own.runs, own.iterations, own.tau) = (vec![Algorithm::Auto, Algorithm::Posdc], 3, 40_000, 200);
        let found = standings(setup);
        let [auto, posdc] =
            [0, 1].map(|at| found.entrants[at].error_curve.last().unwrap()[1] - found.unavoidable.unwrap());
        assert!((-1e-6..posdc / 2.0).contains(&auto), "{seed}: {auto} against {posdc}");
        assert!(found.entrants[0].penalty_curve.iter().all(|[_, penalty]| *penalty == 0.0));
    }
}

#[test]
fn on_equal_evaluations_nsga2_has_a_generation_for_every_twenty() {
    let best = |equal_evaluations, count: u32| {
        let mut setup = super::generate::generate(super::generate::Kind::Uncorrelated, 40, 1);
        let own = &mut setup.experiment;
        (own.algorithms, own.runs, own.r, own.equal_evaluations) = (vec![Algorithm::Nsga2], 1, 0, equal_evaluations);
        (own.warm_up, own.iterations) = (count, count);
        standings(setup).entrants.remove(0).members
    };
    assert_eq!(best(true, 200), best(false, 10));
}

#[test]
fn a_shifted_capacity_can_be_typed_back() {
    let setup = super::generate::generate(super::generate::Kind::Uncorrelated, 40, 1);
    for capacity in [0.0, 3.0, 777.0, 4000.0, 1e6] {
        let own = Setup { capacity, ..setup.clone() };
        assert_eq!(own.capacity_that_shifts_to(own.shifted_capacity()), capacity);
    }
}
