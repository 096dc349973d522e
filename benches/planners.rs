//! Runs the yard's methods for the same time on every yard in a folder, over several seeds.
//!
//! `cargo bench --features internals --bench planners -- FOLDER --seconds 10 --seeds 5`

use clap::Parser;
use std::path::PathBuf;
use stockyard_planner::internals::{Choice, Control, Options, drive, yard::*};
use stockyard_planner::{Budget, Error, Score};

#[derive(Parser)]
struct Arguments {
    #[arg(default_value = "sample_yards")]
    folder: PathBuf,
    #[arg(long, default_value_t = 2.0)]
    seconds: f64,
    #[arg(long, default_value_t = 3)]
    seeds: u64,
    /// Separated by commas [default: all]
    #[arg(long, value_enum, value_delimiter = ',')]
    methods: Vec<Method>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// The first part of a score that is not 0.
fn headline(score: &Score, yard: &Yard) -> String {
    let misses =
        [("short", score.short_t), ("average", score.average), ("window", score.window), ("late", score.late_s as f64)];
    match misses.into_iter().find(|(_, amount)| *amount > 0.0) {
        Some((name, amount)) => format!("{name} {amount:.4}"),
        None if score.money > 0.0 => format!("money {:.0}", score.money),
        None if yard.rules.cost == Cost::Utility => format!("{:.3}", score.utility),
        None => format!("{} s", score.makespan_s),
    }
}

fn main() -> Result<(), Error> {
    let Arguments { folder, seconds, seeds, methods, .. } = Arguments::parse();
    let mut files: Vec<_> =
        folder.read_dir().expect("the folder can be read").flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|end| end == "ron" || end == "json"));
    files.sort();
    println!(
        "| yard | method | median score | clean | first clean | above the bound |\n| --- | --- | --- | --- | --- | --- |"
    );
    for file in files {
        let yard = load(&file)?;
        let (site, name) = (Task::new(yard.clone()).site, file.file_stem().unwrap_or_default().display());
        for &method in if methods.is_empty() { Method::all() } else { &methods } {
            let run = |seed| {
                let options = Options { budget: Budget::Seconds(seconds), seed, threads: None };
                let build = || Planner::new(Task::new(yard.clone()), method, &method.default_settings());
                drive(build, options, &Control::default(), |_, _| {}).result.curve
            };
            let curves: Vec<_> = (1..=seeds.max(1)).map(run).collect();
            let mut scores: Vec<_> = curves.iter().filter_map(|curve| Some(curve.last()?.1)).collect();
            scores.sort_by(|a, b| site.rank(a).order(&site.rank(b)));
            let first_clean = |curve: &Vec<(f64, Score)>| {
                curve.iter().find(|(_, score)| site.rank(score).is_clean()).map(|(at, _)| *at)
            };
            let mut cleaned: Vec<_> = curves.iter().filter_map(first_clean).collect();
            cleaned.sort_by(f64::total_cmp);
            let (median, soon) =
                (scores[scores.len() / 2], cleaned.get(scores.len() / 2).map_or("–".into(), |at| format!("{at:.2} s")));
            let (score, gap) = (headline(&median, &yard), 100.0 * LowerBound::of(&site).gap(&median));
            println!(
                "| {name} | {} | {score} | {} of {} | {soon} | {gap:.1} % |",
                method.name(),
                cleaned.len(),
                scores.len()
            );
        }
    }
    Ok(())
}
