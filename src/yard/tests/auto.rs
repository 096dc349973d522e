//! The automatic planner and the lower bound, against exhaustive search.

use super::random::{lined_up_yard, random_yard};
use super::*;
use crate::search::Ending;
use crate::yard::bound::LowerBound;
use crate::yard::generate::samples::SAMPLES;
use crate::yard::solve::{Schedule, exhaust};
use crate::yard::{Cost, Rank, Score};

fn nothing(task: &Task) -> Schedule {
    Schedule { lineup: task.start.lineup.clone(), moves: Vec::new(), score: Score::default(), rank: Rank::WORST }
}

fn optimum(task: &Task) -> Option<Schedule> {
    Some(exhaust(task, nothing(task), 30_000, || false)).filter(|(_, is_proved)| *is_proved).map(|(best, _)| best)
}

fn auto(task: Task, iterations: u64) -> (Plan, Ending) {
    let options = Options { budget: Budget::Iterations(iterations), seed: 1, threads: Some(2) };
    let outcome = drive(
        || Planner::new(task, Method::Auto, &Method::Auto.default_settings()),
        options,
        &Control::default(),
        |_, _| {},
    );
    (Plan::clone(&outcome.result.plan), outcome.ending)
}

#[test]
fn no_plan_that_fills_every_delivery_beats_the_lower_bound() {
    let (mut filled, mut tight) = (0, 0);
    for seed in 0..1500 {
        // With nothing but the cost to care for, the optimum is the cheapest full plan.
        let mut yard = random_yard(seed, 2, 3);
        yard.reclaimers.iter_mut().for_each(|machine| (machine.cost_per_h, machine.min_rate_tph) = (None, None));
        yard.stockpiles.iter_mut().for_each(|pile| pile.cost_per_t = 0.0);
        (yard.rules.run_cost, yard.rules.pile_change_cost, yard.rules.open_pile_cost) = (0.0, 0.0, 0.0);
        for each in &mut yard.deliveries {
            (each.limits, each.window_limits, each.product, each.penalties, each.short_per_t) = Default::default();
            (each.due_h, each.laytime, each.tonnes_range) = Default::default();
        }
        let task = Task::new(valid(&yard));
        let Some(best) = optimum(&task).filter(|best| best.score.short_t == 0.0) else { continue };
        let bound = LowerBound::of(&task.site);
        assert!(
            bound.makespan_s <= best.score.makespan_s && bound.utility <= best.score.utility,
            "seed {seed}: {bound:?}, {:?}",
            best.score
        );
        (filled, tight) = (filled + 1, tight + usize::from(bound.gap(&best.score) < 0.15));
    }
    assert!(filled > 150 && tight > filled / 10, "{filled} filled, {tight} tight");
}

#[test]
fn no_plan_that_fills_every_delivery_costs_less_money_than_the_bound() {
    let (mut priced, mut tight) = (0, 0);
    for seed in 0..1500 {
        let mut yard = random_yard(seed, 3, 2);
        yard.products.clear();
        for each in &mut yard.deliveries {
            (each.limits, each.window_limits, each.product, each.short_per_t) = Default::default();
            if each.late_per_h.is_none() {
                (each.due_h, each.laytime) = (None, None);
            }
        }
        let task = Task::new(valid(&yard));
        let (best, least) = (exhaust(&task, nothing(&task), 3000, || false).0.score, LowerBound::of(&task.site).money);
        if best.short_t == 0.0 && least != 0.0 {
            assert!(least <= best.money + 1e-6, "seed {seed}: {least}, {best:?}");
            (priced, tight) = (priced + 1, tight + usize::from(best.money - least < 0.3 * best.money.abs()));
        }
    }
    assert!(priced > 80 && tight > priced / 5, "{priced} priced, {tight} tight");
}

#[test]
fn the_bound_counts_arrivals_outages_and_moves() {
    let mut yard = simple(&[(1800.0, 60.0); 4], 7200.0);
    (yard.deliveries[0].earliest_h, yard.reclaimers[0].bench_change_min, yard.rules.cost) = (1.0, 1.0, Cost::Makespan);
    yard.reclaimers[0].outages.push(crate::yard::Outage { from_h: 2.0, to_h: 3.0, pause: true });
    let (bound, best) = (LowerBound::of(&Task::new(valid(&yard)).site), planned(&yard, Method::Auto).1.score);
    assert!(
        best.makespan_s == 4 * 3600 + 60 && (best.makespan_s - 10..=best.makespan_s).contains(&bound.makespan_s),
        "{bound:?}"
    );
}

#[test]
fn on_tiny_yards_auto_proves_an_optimum_that_no_other_method_beats() {
    let mut proved = 0;
    for seed in 0..120 {
        let yard = if seed % 2 == 0 { random_yard(seed, 2, 2) } else { lined_up_yard(seed, 2, 2) };
        let (plan, ending) = auto(Task::new(valid(&yard)), 2);
        let rank = |plan: &Plan| check(&yard, plan).score.rank(&yard.rules);
        if ending == Ending::Optimal {
            proved += 1;
            assert!(
                [Method::Rga, Method::Ils]
                    .iter()
                    .all(|&method| rank(&plan) <= rank(&plan_with(&yard, method, 10, seed, 1))),
                "seed {seed}"
            );
        }
    }
    assert!(proved > 50, "{proved}");
}

#[test]
fn auto_meets_every_sample_and_never_loses_the_plan_that_it_resumes() {
    for sample in &SAMPLES {
        let yard = Arc::new(sample.yard().unwrap());
        let (plan, _) = auto(Task::new(valid(&yard)), 10);
        let (verdict, rank) = (check(&yard, &plan), |plan: &Plan| plan.score.unwrap().rank(&yard.rules));
        assert!(verdict.faults.is_empty() && rank(&plan).is_clean(), "{}: {:?}", sample.name, verdict.score);
        assert!(rank(&auto(Task::new(valid(&yard)).resuming(&plan), 1).0) <= rank(&plan), "{}", sample.name);
    }
}
