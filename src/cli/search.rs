//! What the searching commands share: their flags and the progress bar.

use crate::files::{self, Error};
use crate::search::{self, Budget, Choice, Ending, Method, Options, Outcome, Preset, Progress, Settings};
use std::io::{IsTerminal, Write};

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct Flags {
    /// Search for this long, set-up included
    #[arg(long, value_name = "S", value_parser = seconds, conflicts_with = "iterations")]
    seconds: Option<f64>,
    /// Search for this many iterations; a seed then gives the same result on any number of threads
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    iterations: Option<u64>,
    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Set a parameter of the method; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<String>,
}

/// The method's flags, for a problem that has several.
#[derive(clap::Args)]
pub struct MethodFlags<M: Choice + Send + Sync> {
    /// How to search; with no budget given, each has its own
    #[arg(long, value_enum, default_value_t)]
    method: M,
    /// A method with its settings, as a study's tuning saves it
    #[arg(long, value_name = "FILE", conflicts_with = "method")]
    preset: Option<std::path::PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

impl<M: Choice + Send + Sync> MethodFlags<M> {
    pub fn resolve(&self) -> Result<(M, Settings, Options), Error> {
        let (method, settings) = match &self.preset {
            Some(path) => files::load::<Preset>(path)?.resolve().map_err(|cause| Error::about(path, cause))?,
            None => (self.method, self.method.default_settings()),
        };
        Ok((method, self.flags.settings(settings)?, self.flags.options(method.default_budget())))
    }
}

pub fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds: &f64| *seconds > 0.0 && seconds.is_finite()).ok_or("it must be a number above 0")
}

impl Flags {
    pub fn options(&self, usual: Budget) -> Options {
        let budget = self.seconds.map(Budget::Seconds).or(self.iterations.map(Budget::Iterations)).unwrap_or(usual);
        Options { budget, seed: self.seed, threads: self.threads.map(usize::from) }
    }

    pub fn settings(&self, mut settings: Settings) -> Result<Settings, Error> {
        for pair in &self.settings {
            let set = pair.split_once('=').ok_or_else(|| "write it as NAME=VALUE".to_owned());
            set.and_then(|(name, value)| settings.set(name.trim(), value.trim()))
                .map_err(|cause| Error::usage(format!("--set {pair}: {cause}")))?;
        }
        Ok(settings)
    }
}

/// Runs a search in the foreground. Ctrl-C ends it, and its best result is still returned.
pub fn run<M: Method>(build: impl FnOnce() -> M + Send, options: Options) -> Outcome<M::Snapshot> {
    let on_terminal = std::io::stderr().is_terminal();
    let show = |line: &str| {
        if on_terminal {
            write!(std::io::stderr(), "\r{line:<50}\r").ok();
        }
    };
    let outcome = search::drive(build, options, super::signals::control(), |_, progress| show(&bar(progress)));
    show("");
    outcome
}

fn bar(progress: Progress) -> String {
    let left = progress.seconds_left().map(|left| format!("{} left", crate::figures::show_duration(left as i64)));
    format!("[{:<30}] {}", "#".repeat((30.0 * progress.fraction) as usize), left.unwrap_or_default())
}

/// "1,000 iterations in 3.2 s".
pub fn effort<S>(outcome: &Outcome<S>) -> String {
    let iterations = crate::figures::counted(outcome.progress.iterations as usize, "iteration", "iterations");
    let ending = match outcome.ending {
        Ending::Stopped => ", stopped early",
        Ending::Optimal => ", optimal",
        Ending::OutOfBudget | Ending::Finished => "",
    };
    format!("{iterations} in {:.1} s{ending}", outcome.progress.seconds)
}

pub fn parameters_help<M: Choice>() -> String {
    let mut text = "Parameters for --set:".to_owned();
    let mut seen = Vec::new();
    for parameter in M::all().iter().flat_map(|method| method.parameters()) {
        if !seen.contains(&parameter) {
            seen.push(parameter);
            let users = M::all().iter().filter(|method| method.parameters().contains(parameter));
            let users = users.map(|method| method.name()).collect::<Vec<_>>().join(", ");
            let (name, default) = (parameter.name, parameter.show(parameter.default));
            text += &format!("\n  {name}={default}  {} ({users})\n      {}", parameter.allowed(), parameter.help);
        }
    }
    text
}
