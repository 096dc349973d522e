//! `stockyard explain`

use super::{plan, say, search};
use crate::files::Error;
use crate::search::{Budget, Choice, Options};
use crate::yard::check::check;
use crate::yard::explain::{self, Explainer, USUAL_SECONDS};
use crate::yard::generate::samples;
use crate::yard::solve::{Method, Planner, Task};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

/// --seconds is for all of it, and planning first takes half. Each delivery that misses takes a few short searches.
#[derive(clap::Args)]
pub struct Arguments {
    /// A yard file, or a built-in yard such as sample:port-week
    yard: PathBuf,
    /// A plan for it; without one, the yard is planned first
    plan: Option<PathBuf>,
    /// Print {"deliveries": [{"name", "verdict", "reasons", "with", "cures"}]}, and any "trains" that miss, instead of a summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: search::Flags,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let (yard, method) = (samples::load(&arguments.yard)?, Method::Auto);
    let [planning, explaining] = match arguments.search.options(Budget::ENDLESS).budget {
        Budget::ENDLESS => [method.default_budget(), Budget::Seconds(USUAL_SECONDS)],
        Budget::Seconds(all) => [Budget::Seconds(if arguments.plan.is_some() { all } else { all / 2.0 }); 2],
        iterations => [iterations, Budget::ENDLESS],
    };
    let options = Options { budget: planning, ..arguments.search.options(planning) };
    let settings = arguments.search.settings(method.default_settings())?;
    let plan = match &arguments.plan {
        Some(path) => Arc::new(plan::load_holding(&yard, path)?.0),
        None => search::run(|| Planner::new(Task::new(yard.clone()), method, &settings), options).result.plan,
    };
    let iterations = if let Budget::Iterations(count) = options.budget { Some(count) } else { None };
    let options = Options { budget: explaining, ..options };
    let trains = explain::trains(&yard, &plan, &check(&yard, &plan));
    let explanations = search::run(|| Explainer::new(yard, plan, iterations), options).result;
    if arguments.json {
        say(match trains.is_empty() {
            true => serde_json::json!({"deliveries": explanations}),
            false => serde_json::json!({"deliveries": explanations, "trains": trains}),
        });
        return Ok(ExitCode::SUCCESS);
    }
    let indented = |reasons: &[String]| reasons.iter().map(|reason| format!("\n  {reason}")).collect::<String>();
    explanations
        .iter()
        .for_each(|each| say(format_args!("{} {}.{}", each.name, each.verdict.words(), indented(&each.reasons))));
    trains
        .iter()
        .for_each(|each| say(format_args!("{} is not emptied on time.{}", each.name, indented(&each.reasons))));
    Ok(ExitCode::SUCCESS)
}
