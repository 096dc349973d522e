//! The command line, a file a command.

mod advance;
mod answers;
mod check;
mod compare;
mod completions;
mod convert;
mod explain;
mod export;
mod generate;
mod import;
mod knapsack;
mod layout;
mod plan;
mod risk;
mod search;
mod signals;
mod study;
mod terminal;
mod truss;

use crate::files::{self, Error};
use clap::{CommandFactory, Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;
use terminal::{say, warn};

/// Plans which cuts of which ore stockpiles each reclaimer digs, and when. It also designs trusses and packs knapsacks.
///
/// With no command it opens the window. Exit status: 0 done, even when the best plan misses a limit;
/// 1 `check` found faults, or a truss has no feasible design; 2 bad input or usage, and no file was changed.
#[derive(Parser)]
#[command(name = "stockyard", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A file to open in the window; without it, a sample yard
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Plan a yard
    Plan(plan::Arguments),
    /// Say why each delivery is or is not met, and what would cure it
    Explain(explain::Arguments),
    /// Read a yard's records or a truss's sections from a spreadsheet
    Import(import::Arguments),
    /// Write a problem's tables, or hand a plan over as a shift sheet or tables
    Export(export::Arguments),
    /// Write the yard as it stands after some hours of a plan
    Advance(advance::Arguments),
    /// Set two plans side by side
    Compare(compare::Arguments),
    /// Replay a plan with drawn arrivals, rates and assay errors, to see how safe it is
    Risk(risk::Arguments),
    /// Design a truss
    Truss(truss::Arguments),
    /// Find the layout of members that carries a truss's loads with the least material
    Layout(layout::Arguments),
    /// Run an algorithm on the dynamic chance-constrained knapsack
    Knapsack(knapsack::Arguments),
    /// Run many seeds of many methods, and compare them
    Study(study::Arguments),
    /// Judge a plan against its yard, or a design against its truss, and list every fault
    Check(check::Arguments),
    /// Write a synthetic problem
    #[command(subcommand)]
    Generate(generate::Kind),
    /// Turn a RON file into JSON, or back
    Convert(convert::Arguments),
    /// Print a script with which a shell completes these commands
    Completions(completions::Arguments),
}

/// Runs the program as its command line asks, and gives its exit status.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    signals::listen();
    let outcome = match arguments.command {
        None => open_window(arguments.file),
        Some(Command::Plan(arguments)) => plan::run(&arguments),
        Some(Command::Explain(arguments)) => explain::run(&arguments),
        Some(Command::Import(arguments)) => import::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Advance(arguments)) => advance::run(&arguments),
        Some(Command::Compare(arguments)) => compare::run(&arguments),
        Some(Command::Risk(arguments)) => risk::run(&arguments),
        Some(Command::Truss(arguments)) => truss::run(&arguments),
        Some(Command::Layout(arguments)) => layout::run(&arguments),
        Some(Command::Knapsack(arguments)) => knapsack::run(&arguments),
        Some(Command::Study(arguments)) => study::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Generate(kind)) => generate::run(&kind),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Completions(arguments)) => Ok(completions::run(&arguments, Arguments::command())),
    };
    outcome.and_then(|status| terminal::finish().map(|()| status)).unwrap_or_else(|error| {
        warn(format_args!("error: {error}"));
        ExitCode::from(2)
    })
}

#[cfg(feature = "gui")]
fn open_window(file: Option<PathBuf>) -> Result<ExitCode, Error> {
    if let Some(file) = file.as_ref().filter(|file| !file.exists()) {
        let command = Arguments::command();
        let close = crate::files::suggestion(&file.to_string_lossy(), command.get_subcommands().map(|c| c.get_name()));
        return Err(Error::about(file, format!("there is no such file or command{close}")));
    }
    crate::gui::open(file).map(|()| ExitCode::SUCCESS)
}

#[cfg(not(feature = "gui"))]
fn open_window(_: Option<PathBuf>) -> Result<ExitCode, Error> {
    Err(Error::usage("this build has no window; `stockyard --help` lists the commands"))
}

fn is_truss(problem: &std::path::Path) -> Result<bool, Error> {
    Ok(match files::sample_name(problem) {
        Some(name) => crate::truss::examples::named(name).is_ok(),
        None => files::format_of(&files::read_text(problem)?).is_some_and(|format| format.starts_with("truss")),
    })
}
