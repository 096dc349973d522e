//! `stockyard import`

use super::answers::Answers;
use super::say;
use crate::files::import::Tabular;
use crate::files::{self, Error, Saved, Syntax};
use crate::truss::examples;
use crate::yard::Yard;
use crate::yard::generate::samples;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Cuts, deliveries, reclaimers, products, destinations, tides, trains, dumpers, a stacking log or sections, as CSV, tab-separated text, xlsx, xls or ods
    table: PathBuf,
    /// The yard or truss to take them into [default: an empty yard]
    #[arg(long, value_name = "PROBLEM")]
    into: Option<PathBuf>,
    /// Ends in .ron or .json. It may be the problem's own file
    #[arg(short, long, value_name = "NEW")]
    output: PathBuf,
    /// Remove the records that the table does not list
    #[arg(long)]
    replace: bool,
    /// Print {"file", "imported", "warnings", "changes"} instead of a summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    answers: Answers,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    match &arguments.into {
        Some(path) if super::is_truss(path)? => take(arguments, &examples::load(path)?),
        Some(path) => take(arguments, &**samples::load(path)?.as_written()),
        None => take(arguments, &Yard::begun(&arguments.output.file_stem().unwrap_or_default().to_string_lossy())),
    }
}

fn take<P: Tabular + Saved>(
    Arguments { table, output, replace, json, answers, .. }: &Arguments,
    problem: &P,
) -> Result<ExitCode, Error> {
    const MOST_CHANGES: usize = 200;
    Syntax::for_output(output)?;
    files::check_targets(&[output], P::FORMAT, &[table])?;
    let done = answers.import(problem, table, *replace)?;
    files::save(output, &done.problem)?;
    if *json {
        say(
            serde_json::json!({"file": output.to_string_lossy(), "imported": done.summaries, "warnings": done.warnings, "changes": done.changes}),
        );
    } else {
        say(format_args!("Imported {}", done.summaries.join("\nImported ")));
        done.changes.iter().take(MOST_CHANGES).for_each(|change| say(format_args!("  {change}")));
        if done.changes.len() > MOST_CHANGES {
            say(format_args!("  and {} more changes, which --json lists", done.changes.len() - MOST_CHANGES));
        }
        say(format_args!("Saved {}", output.display()));
    }
    Ok(ExitCode::SUCCESS)
}
