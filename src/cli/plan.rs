//! `stockyard plan`

use super::{say, search};
use crate::figures::{counted, grouped};
use crate::files::{self, Error, Syntax};
use crate::search::Choice;
use crate::yard::bound::LowerBound;
use crate::yard::check::{Verdict, check};
use crate::yard::clock::Clock;
use crate::yard::samples::Sample;
use crate::yard::solve::{Method, Planner, Task};
use crate::yard::step::Site;
use crate::yard::{Plan, Yard, summary};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

#[derive(clap::Args)]
#[command(after_long_help = search::parameters_help::<Method>())]
pub struct Arguments {
    /// A yard file, or a built-in yard such as sample:port-week
    yard: PathBuf,
    /// Save the plan as .json or .ron; may be repeated
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// How to search. auto and ils run for 10 s; the thesis's methods for its 1,000 generations
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Print the plan file instead of a summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: search::Flags,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let (method, source) = (arguments.method, &arguments.yard);
    let settings = arguments.search.settings(method.default_settings())?;
    let yard = Arc::new(load_yard(source)?);
    for path in &arguments.output {
        Syntax::for_output(path)?;
        files::check_target(path, &[source])?;
    }
    let build = || Planner::new(Task::new(yard.clone()), method, &settings);
    let outcome = search::run(build, arguments.search.options(method.default_budget()));
    let plan = &outcome.result.plan;
    let text_at = |path: &Path| {
        files::to_text(path, &if source.is_file() { plan.naming(source, path) } else { Plan::clone(plan) })
    };
    let outputs = arguments.output.iter().map(|path| Ok((path.clone(), text_at(path)?.into_bytes())));
    files::save_all(&outputs.collect::<Result<Vec<_>, Error>>()?)?;
    if arguments.json {
        say(text_at(Path::new("plan.json"))?);
    } else {
        say(describe(&yard, &check(&yard, plan)));
        let jobs = counted(plan.jobs.len(), "job", "jobs");
        say(format_args!("{jobs}, found by {} ({})", method.name(), search::effort(&outcome)));
        arguments.output.iter().for_each(|path| say(format_args!("Saved {}", path.display())));
    }
    Ok(ExitCode::SUCCESS)
}

pub fn load_yard(path: &Path) -> Result<Yard, Error> {
    match super::sample_name(path) {
        Some(name) => Sample::named(name)?.yard(),
        None => files::load(path),
    }
}

/// The headline, and a line for each delivery. Of many deliveries, only those that miss something are listed.
pub fn describe(yard: &Yard, verdict: &Verdict) -> String {
    let (clock, misses) = (Clock::of(yard), summary::all_misses(yard, verdict));
    let mut text = format!("{}: {}", yard.name, summary::headline(yard, verdict, &misses));
    let width = yard.deliveries.iter().map(|delivery| delivery.name.chars().count()).max().unwrap_or(0).min(40);
    for ((delivery, found), misses) in yard.deliveries.iter().zip(&verdict.deliveries).zip(&misses) {
        if misses.is_empty() && yard.deliveries.len() > 20 {
            continue;
        }
        let end = found.end_s.map_or_else(String::new, |end| format!("ends {}", clock.show(end)));
        let words: Vec<_> = misses.iter().map(|miss| miss.text.as_str()).collect();
        let words = if words.is_empty() { "met".to_owned() } else { words.join("; ") };
        text += &format!("\n  {:<width$}  {:>9} t  {end}  {words}", delivery.name, grouped(found.shipped_t, 0));
    }
    let bound = LowerBound::of(&Site::new(Arc::new(yard.clone())));
    text + &summary::against_bound(yard, &bound, verdict).map_or_else(String::new, |words| format!("\n{words}"))
}
