//! `stockyard check`

use super::{plan, say, truss};
use crate::figures::counted;
use crate::files::{self, Error, Fault};
use crate::truss::examples;
use crate::truss::{Design, analysis::Ground};
use crate::yard::Plan;
use crate::yard::samples;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Arguments {
    /// A yard or a truss: a file, or a built-in one such as sample:port-week
    problem: PathBuf,
    /// A plan or a design for it
    solution: PathBuf,
    /// Print {"valid", "faults"} with the "score" or the "weight", instead of a summary
    #[arg(long)]
    json: bool,
}

struct Judgement {
    noun: &'static str,
    faults: Vec<String>,
    summary: String,
    figure: (&'static str, Value),
}

pub fn run(Arguments { problem, solution, json }: &Arguments) -> Result<ExitCode, Error> {
    let Judgement { noun, faults, summary, figure } =
        if super::is_truss(problem)? { design(problem, solution) } else { plan(problem, solution) }?;
    if *json {
        say(json!({"valid": faults.is_empty(), figure.0: figure.1, "faults": faults}));
    } else if faults.is_empty() {
        say(format_args!("The {noun} keeps every rule.\n{summary}"));
    } else {
        say(format_args!("The {noun} has {}:\n  {}", counted(faults.len(), "fault", "faults"), faults.join("\n  ")));
    }
    Ok(ExitCode::from(u8::from(!faults.is_empty())))
}

fn plan(problem: &Path, solution: &Path) -> Result<Judgement, Error> {
    let yard = samples::load(problem)?;
    let verdict = crate::yard::check::check(&yard, &files::load::<Plan>(solution)?);
    let faults = verdict.faults.iter().map(|(_, fault)| fault.to_string()).collect();
    Ok(Judgement {
        noun: "plan",
        faults,
        summary: plan::describe(&yard, &verdict),
        figure: ("score", json!(verdict.score)),
    })
}

/// Its alternatives are judged too.
fn design(problem: &Path, solution: &Path) -> Result<Judgement, Error> {
    let ground = Ground::new(Arc::new(examples::load(problem)?));
    let designs = files::load::<Design>(solution)?.unfolded();
    let reports: Vec<_> = designs.iter().map(|design| crate::truss::check::check(&ground, design)).collect();
    let name = |index: usize, fault: &Fault| {
        if index == 0 { fault.to_string() } else { format!("alternative {index}, {fault}") }
    };
    let faults = reports
        .iter()
        .enumerate()
        .flat_map(|(index, report)| report.faults.iter().map(move |fault| name(index, fault)));
    let summary = truss::describe(&ground, &reports[0]);
    Ok(Judgement { noun: "design", faults: faults.collect(), summary, figure: ("weight", json!(reports[0].weight)) })
}
