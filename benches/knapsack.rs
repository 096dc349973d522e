//! Millions of iterations a second of each algorithm on one core, at three sizes.
//!
//! `cargo bench --features internals --bench knapsack`

use std::time::Instant;
use stockyard_planner::internals::{Choice, knapsack::*, random};

fn main() {
    println!("| algorithm | 100 items | 500 items | 5,000 items |\n| --- | --- | --- | --- |");
    for &algorithm in Algorithm::all() {
        let rates = [100, 500, 5000].map(|items| {
            let (problem, mut random) = (Problem::new(&generate(Kind::Uncorrelated, items, 1)), random(1, 0, 0));
            let (capacity, mut count) = (problem.first_capacity, 0.0);
            let mut population = algorithm.start(&problem, capacity, &mut random);
            (0..10_000).for_each(|_| population.iterate(&problem, capacity, &mut random));
            let began = Instant::now();
            while began.elapsed().as_secs_f64() < 0.4 {
                (0..1000).for_each(|_| population.iterate(&problem, capacity, &mut random));
                count += 0.001;
            }
            format!("{:.2}", count / began.elapsed().as_secs_f64())
        });
        println!("| {} | {} |", algorithm.description().0, rates.join(" | "));
    }
}
