//! Lives a month on a generated terminal, a shift at a time: once replanning steadily, and once afresh.
//!
//! `cargo bench --features internals --bench month -- --seconds 2`

use clap::Parser;
use rand::RngExt;
use std::collections::HashMap;
use stockyard_planner::Budget;
use stockyard_planner::internals::{Choice, Control, Options, drive, random, yard::*};

const SHIFT_H: f64 = 12.0;
const SHIFT_S: i64 = 12 * 3600;

#[derive(Parser)]
struct Arguments {
    /// For each replan
    #[arg(long, default_value_t = 2.0)]
    seconds: f64,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Default)]
struct Life {
    demurrage: f64,
    handling: f64,
    /// Runs of the next shift that a replan gave or withdrew.
    changes: usize,
    ships: usize,
    off_spec: usize,
}

fn plan(build: impl FnOnce() -> Planner + Send, seconds: f64, seed: u64) -> Plan {
    let options = Options { budget: Budget::Seconds(seconds), seed, threads: None };
    Plan::clone(&drive(build, options, &Control::default(), |_, _| {}).result.plan)
}

fn afresh(task: Task) -> Planner {
    Planner::new(task, Method::Auto, &Method::Auto.default_settings())
}

/// The same things befall both lives: each is drawn from the shift and the ship's or the machine's number.
fn befall(yard: &mut Yard, seed: u64, shift: u64) {
    for ship in yard.deliveries.iter_mut().filter(|ship| ship.earliest_h > 0.0) {
        let mut random = random(seed, shift, number_in(&ship.name));
        if ship.earliest_h < 96.0 && random.random_bool(0.15) {
            let slip_h = random.random_range(1.0..8.0);
            (ship.earliest_h, ship.due_h) = (ship.earliest_h + slip_h, ship.due_h.map(|due| due + slip_h));
        }
    }
    for (number, machine) in (1000..).zip(&mut yard.reclaimers) {
        let mut random = random(seed, shift, number);
        if random.random_bool(0.05) {
            machine.outages.push(Outage { from_h: 0.0, to_h: random.random_range(2.0..8.0), pause: false });
        }
    }
}

fn number_in(name: &str) -> u64 {
    name.rsplit(' ').next().and_then(|number| number.parse().ok()).unwrap_or(0)
}

fn live(mut yard: ValidYard, mut current: Plan, is_steady: bool, &Arguments { seconds, seed, .. }: &Arguments) -> Life {
    let (mut life, mut latest, whole) = (Life::default(), HashMap::new(), yard.clone());
    for shift in 0.. {
        let verdict = check(&yard, &current);
        assert!(verdict.faults.is_empty(), "shift {shift}: {:?}", verdict.faults);
        if current.jobs.is_empty() {
            break;
        }
        // Handling is counted as it is worked, so a change of pile at the start of a shift is paid for too.
        for run in verdict.runs.iter().filter(|run| run.start_s < SHIFT_S) {
            let (own, rules) = ((run.pile, run.bench, yard.deliveries[run.delivery].name.clone()), &yard.rules);
            let before = latest.insert(run.reclaimer, own.clone());
            life.handling += rules.run_cost * f64::from(before.as_ref() != Some(&own))
                + rules.pile_change_cost * f64::from(before.is_some_and(|before| before.0 != own.0));
        }
        let followed = Followed { yard: &yard, plan: &current, verdict: &verdict, to_s: SHIFT_S };
        let (mut actuals, mut taken_t) = (followed.planned_rows(), HashMap::new());
        for row in &mut actuals {
            let ship = yard.deliveries.iter().find(|ship| ship.name == row.delivery).expect("it is the plan's");
            let pile = yard.stockpiles.iter().find(|pile| pile.name == row.pile).expect("it is the plan's");
            let factor = if random(seed, 500 + shift, number_in(&ship.name)).random_bool(0.5) { 0.9 } else { 1.1 };
            let room = [(&ship.name, ship.tonnes - ship.loaded_t()), (&pile.name, pile.tonnes())];
            let left_t = room.map(|(name, all_t)| all_t - taken_t.get(name).unwrap_or(&0.0));
            row.tonnes = (factor * row.tonnes).min(left_t[0]).min(left_t[1]).max(0.0);
            room.into_iter().for_each(|(name, _)| *taken_t.entry(name).or_insert(0.0) += row.tonnes);
        }
        let advanced = followed.by(&actuals).expect("the actuals fit the yard");
        let mut later = Yard::clone(advanced.yard.as_written());
        befall(&mut later, seed, shift);
        yard = ValidYard::checked(later).expect("slips and outages leave a yard valid");
        let task = || Task::new(yard.clone()).resuming(&advanced.rest);
        current = plan(|| if is_steady { Planner::steady(task()) } else { afresh(task()) }, seconds, seed + shift);
        life.changes +=
            runs_not_in(&current, &advanced.rest, SHIFT_S).len() + runs_not_in(&advanced.rest, &current, SHIFT_S).len();
    }
    let piles = yard.stockpiles.iter().zip(&whole.stockpiles);
    life.handling += yard.rules.open_pile_cost
        * piles.filter(|(now, was)| (1.0..was.tonnes() - 1.0).contains(&now.tonnes())).count() as f64;
    life.demurrage = yard.history.iter().map(|ship| ship.actual.cost).sum();
    (life.ships, life.off_spec) =
        (yard.history.len(), yard.history.iter().filter(|ship| ship.on_spec == Some(false)).count());
    life
}

fn main() {
    let arguments = Arguments::parse();
    let recipe = Recipe { piles_per_row: 11, deliveries: 46, seed: arguments.seed, ..Preset::Terminal.recipe() };
    let yard = ValidYard::checked(generate_with_plan(&recipe).0).expect("the generator makes valid yards");
    let first = plan(|| afresh(Task::new(yard.clone())), 5.0 * arguments.seconds, arguments.seed);
    let days = first.jobs.iter().map(|job| job.end_s).max().unwrap_or(0) as f64 / 86_400.0;
    println!("{days:.0} days, replanned every {SHIFT_H} hours\n");
    println!("| replanning | ships | off spec | demurrage | handling | changed runs |\n{}|", "| --- ".repeat(6));
    let [steady, fresh] = [("steady", true), ("afresh", false)].map(|(name, is_steady)| {
        let life = live(yard.clone(), first.clone(), is_steady, &arguments);
        let Life { demurrage, handling, changes, ships, off_spec } = life;
        println!("| {name} | {ships} | {off_spec} | {demurrage:.0} | {handling:.0} | {changes} |");
        life
    });
    let cost = (steady.demurrage + steady.handling) / (fresh.demurrage + fresh.handling);
    println!(
        "\nSteady costs {cost:.2} of afresh, and changes {:.2} as many runs.",
        steady.changes as f64 / fresh.changes as f64
    );
}
