//! `stockyard advance`

use super::answers::Answers;
use super::{plan, say, warn};
use crate::clock::hours_to_s;
use crate::figures::{counted, grouped};
use crate::files::{self, Error, Saved};
use crate::yard::advance::{Actuals, Advanced, Followed};
use crate::yard::check::check;
use crate::yard::generate::samples;
use crate::yard::{Plan, Stockpile, Yard};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A yard file, or a built-in yard such as sample:port-week
    yard: PathBuf,
    /// The plan that has been followed
    plan: PathBuf,
    /// How many hours of it
    #[arg(long, value_name = "H", value_parser = plan::hours)]
    to_h: f64,
    /// The yard as it then stands; ends in .ron or .json
    #[arg(short, long, value_name = "NEW")]
    output: PathBuf,
    /// Also save what is left of the plan, for `plan NEW --keep REST --steady`
    #[arg(long, value_name = "REST")]
    rest: Option<PathBuf>,
    /// What was really moved since hour 0: rows of delivery or train, pile and tonnes, with any grades and times of finishing
    #[arg(long, value_name = "TABLE")]
    actuals: Option<PathBuf>,
    /// Print {"file", "deliveries", "stock_t", "warnings"} instead of a summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    answers: Answers,
}

pub fn run(
    Arguments { yard: source, plan: followed, to_h, output, rest, actuals, json, answers }: &Arguments,
) -> Result<ExitCode, Error> {
    let (yard, plan) = (samples::load(source)?, files::load::<Plan>(followed)?);
    let inputs = Vec::from_iter([source, followed].into_iter().chain(actuals).map(PathBuf::as_path));
    files::check_targets(&Vec::from_iter([output].into_iter().chain(rest)), Yard::FORMAT, &inputs)?;
    let (verdict, to_s) = (check(&yard, &plan), hours_to_s(*to_h));
    let so_far = Followed { yard: &yard, plan: &plan, verdict: &verdict, to_s };
    let Advanced { yard: later, rest: to_do, warnings } = match actuals {
        None => so_far.as_planned().map_err(|faults| Error::new(followed, faults))?,
        Some(table) => {
            let read = answers.import(&Actuals { yard: yard.clone(), to_s, rows: Vec::new() }, table, true)?;
            so_far.by(&read.problem.rows).map_err(|faults| Error::new(table, faults))?
        }
    };
    let to_do = rest.iter().map(|path| files::output(path, &to_do.naming(output, path)));
    files::save_all(
        &[files::output(output, later.as_written())].into_iter().chain(to_do).collect::<Result<Vec<_>, _>>()?,
    )?;
    warnings.iter().for_each(|warning| warn(format_args!("warning: {warning}")));
    let (open, stock_t) = (later.deliveries.len(), later.stockpiles.iter().map(Stockpile::tonnes).sum::<f64>());
    if *json {
        say(
            serde_json::json!({"file": output.to_string_lossy(), "deliveries": open, "stock_t": stock_t, "warnings": warnings}),
        );
    } else {
        let (now, open) = (yard.clock().show(hours_to_s(*to_h)), counted(open, "delivery is", "deliveries are"));
        say(format_args!("At {now}, {open} still open and {} t are in stock", grouped(stock_t, 0)));
        [output].into_iter().chain(rest).for_each(|path| say(format_args!("Saved {}", path.display())));
    }
    Ok(ExitCode::SUCCESS)
}
