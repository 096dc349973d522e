//! `stockyard check`

use super::plan::{describe, load_yard};
use super::say;
use crate::figures::counted;
use crate::files::{self, Error};
use crate::yard::Plan;
use crate::yard::check::check;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A yard file, or a built-in yard such as sample:port-week
    problem: PathBuf,
    /// A plan for it
    solution: PathBuf,
    /// Print {"valid", "score", "faults"} instead of a summary
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let yard = load_yard(&arguments.problem)?;
    let verdict = check(&yard, &files::load::<Plan>(&arguments.solution)?);
    let faults: Vec<_> = verdict.faults.iter().map(|(_, fault)| fault.to_string()).collect();
    if arguments.json {
        say(serde_json::json!({"valid": faults.is_empty(), "score": verdict.score, "faults": faults}));
    } else if faults.is_empty() {
        say(format_args!("The plan keeps every rule.\n{}", describe(&yard, &verdict)));
    } else {
        say(format_args!("The plan has {}:\n  {}", counted(faults.len(), "fault", "faults"), faults.join("\n  ")));
    }
    Ok(ExitCode::from(u8::from(!faults.is_empty())))
}
