//! `stockyard knapsack`

use super::{say, search};
use crate::figures::{counted, grouped, mean_and_sd};
use crate::files::{self, Error, Saved};
use crate::knapsack::algorithms::Algorithm;
use crate::knapsack::arena::Arena;
use crate::knapsack::bounds::TailBound;
use crate::knapsack::comparison::Comparison;
use crate::knapsack::optimum::Front;
use crate::knapsack::{Setup, read};
use crate::search::{Budget, Choice, Parameter, Range, Settings};
use clap::ValueEnum;
use serde_json::json;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

/// A flag that is left out takes its value from a saved set-up, or else the default shown.
#[derive(clap::Args)]
pub struct Arguments {
    /// An instance in a published format, a saved set-up, or a built-in one such as sample:uncorrelated-100
    file: PathBuf,
    /// Which of the file's instances
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    instance: u32,
    /// dp solves the plain knapsack exactly, as it is written [default: posdc]
    #[arg(long, value_parser = ["auto", "one-plus-one", "gsemo", "posdc", "nsga2", "dp"])]
    algorithm: Option<String>,
    /// The bound on the chance of overflow [default: chebyshev]
    #[arg(long, value_enum)]
    bound: Option<TailBound>,
    /// The most that the capacity moves at once [default: 500]
    #[arg(long)]
    r: Option<u32>,
    /// Iterations between moves [default: 1000]
    #[arg(long)]
    tau: Option<u32>,
    /// Each weight is uniform within this of its mean [default: 25]
    #[arg(long)]
    delta: Option<f64>,
    /// The greatest chance of overflow that is accepted [default: 0.01]
    #[arg(long)]
    alpha: Option<f64>,
    /// How many runs, of a million scored iterations unless --iterations says otherwise [default: 30]
    #[arg(long)]
    runs: Option<u32>,
    /// Iterations before the capacity moves and scoring begins [default: 10000]
    #[arg(long, value_name = "N")]
    warm_up: Option<u32>,
    /// Count evaluations instead of iterations, so that NSGA-II gets no more than the others
    #[arg(long)]
    equal_evaluations: bool,
    /// Also work out the price of the guarantee: the part of the error that no algorithm can avoid
    #[arg(long)]
    price: bool,
    /// Save the curves as .csv
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print {"offline_error": {"mean", "sd", "runs"}, "iterations"}, or for dp {"optimum"}
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: search::Flags,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let (file, mut setup) = (&arguments.file, arguments.setup()?);
    if arguments.algorithm.as_deref() == Some("dp") {
        if arguments.output.is_some() {
            return Err(Error::usage("dp draws no curves, so there is nothing to save with -o"));
        }
        let optimum =
            Front::exact(&setup.items, setup.capacity).map_err(|cause| Error::about(file, cause))?.at(setup.capacity);
        let figure = if optimum.fract() == 0.0 { json!(optimum as u64) } else { json!((optimum * 1e9).round() / 1e9) };
        say(if arguments.json {
            json!({"optimum": figure}).to_string()
        } else {
            format!("{}: the optimum is {figure}", setup.name)
        });
        return Ok(ExitCode::SUCCESS);
    }
    if let Some(path) = &arguments.output {
        files::check_kind(path, &[("Curves", "csv")])?;
        files::check_targets(&[path], "", &[file])?;
    }
    let algorithm = setup.experiment.algorithms[0];
    let mut options = arguments.search.options(Budget::Iterations(setup.experiment.iterations.into()));
    options.budget =
        setup.experiment.take_budget(options.budget).map_err(|cause| Error::usage(format!("--{cause}")))?;
    let arena = Arena::new(Arc::new(setup), arguments.price).map_err(|cause| Error::about(file, cause))?;
    let standings = search::run(|| Comparison::new(arena, Arc::default()), options).result;
    files::save_all(&Vec::from_iter(
        arguments.output.iter().map(|path| (path.clone(), files::to_csv(&standings.curves()))),
    ))?;
    let runs = &standings.entrants[0].offline_errors;
    let [mean, sd] = mean_and_sd(runs);
    if arguments.json {
        let mut answer =
            json!({"offline_error": {"mean": mean, "sd": sd, "runs": runs}, "iterations": standings.scored});
        arguments.price.then(|| answer["price"] = json!(standings.unavoidable));
        say(answer);
    } else {
        let effort = format!(
            "{} of {} {}s",
            counted(runs.len(), "run", "runs"),
            grouped(standings.scored.into(), 0),
            standings.arena.setup.experiment.tick()
        );
        let (name, method) = (&standings.arena.setup.name, algorithm.description().0);
        say(format_args!(
            "{name}, by {method}: offline error {} (standard deviation {}) over {effort}",
            grouped(mean, 1),
            grouped(sd, 1)
        ));
        match standings.unavoidable {
            Some(price) => say(format_args!("Of that, {} is the price of the guarantee.", grouped(price, 1))),
            None if arguments.price => {
                say("The instance is too large for the price of the guarantee to be worked out.")
            }
            None => {}
        }
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    /// The file's, with the flags laid over it.
    fn setup(&self) -> Result<Setup, Error> {
        let all = read::load(&self.file)?;
        let missing = Error::about(
            &self.file,
            format!("it has {}, so no number {}", counted(all.len(), "instance", "instances"), self.instance),
        );
        let mut setup = all.into_iter().nth(self.instance as usize - 1).ok_or(missing)?;
        let own = &mut setup.experiment;
        own.algorithms = vec![
            self.algorithm.as_ref().and_then(|name| Algorithm::from_str(name, false).ok()).unwrap_or(own.algorithms[0]),
        ];
        (own.bound, own.r, own.tau) =
            (self.bound.unwrap_or(own.bound), self.r.unwrap_or(own.r), self.tau.unwrap_or(own.tau));
        (own.delta, own.alpha) = (self.delta.unwrap_or(own.delta), self.alpha.unwrap_or(own.alpha));
        (own.runs, own.warm_up) = (self.runs.unwrap_or(own.runs), self.warm_up.unwrap_or(own.warm_up));
        own.equal_evaluations |= self.equal_evaluations;
        let shift = Parameter { name: "shift", label: "", help: "", range: Range::Real(0.0, 1e10), default: own.shift };
        own.shift = self.search.settings(Settings::defaults(&[shift]))?.get(&shift);
        match setup.faults().first() {
            Some(fault) => Err(Error::usage(format!("--{}", fault.cause))),
            None => Ok(setup),
        }
    }
}
