//! `stockyard import`

use super::{say, warn};
use crate::files::import::{DateOrder, DecimalMark, Mapping, Tabular, import, read_sheets};
use crate::files::{self, Error, Syntax};
use crate::truss::examples;
use crate::yard::Yard;
use crate::yard::samples;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Cuts, deliveries, reclaimers or sections, as CSV, tab-separated text, xlsx, xls or ods
    table: PathBuf,
    /// The yard or truss to take them into [default: an empty yard]
    #[arg(long, value_name = "PROBLEM")]
    into: Option<PathBuf>,
    /// Ends in .ron or .json. It may be the problem's own file
    #[arg(short, long, value_name = "NEW")]
    output: PathBuf,
    /// Remove the piles, deliveries or reclaimers that the table does not list
    #[arg(long)]
    replace: bool,
    /// Print {"file", "imported", "warnings"} instead of a summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    guesses: Guesses,
}

#[derive(clap::Args)]
#[command(next_help_heading = "In place of a guess")]
struct Guesses {
    /// The sheet to read [default: each that holds a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// What the table lists
    #[arg(long, value_parser = ["cuts", "deliveries", "reclaimers", "sections"])]
    kind: Option<String>,
    /// The row of the header; 0 if there is none
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// The column of a field, by heading or letter, as in Fe=H; with nothing after =, none is read; may be repeated
    #[arg(long = "column", value_name = "FIELD=COLUMN", value_parser = pair)]
    columns: Vec<(String, String)>,
    /// The unit of a field's column, as in Fe=fraction or Tonnes=kt; as-is skips every doubt; may be repeated
    #[arg(long = "unit", value_name = "FIELD=UNIT", value_parser = pair)]
    units: Vec<(String, String)>,
    /// The decimal mark, for figures such as 2,150
    #[arg(long, value_enum, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// For dates such as 01/02/2027
    #[arg(long, value_enum, value_name = "ORDER")]
    dates: Option<DateOrder>,
    /// The date and time of hour 0, for a yard that has none
    #[arg(long, value_name = "DATE")]
    start: Option<String>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.trim().into(), value.trim().into())).ok_or("it needs an = in it")
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    match &arguments.into {
        Some(path) if super::is_truss(path)? => take(arguments, &examples::load(path)?),
        Some(path) => take(arguments, &**samples::load(path)?.as_written()),
        None => take(arguments, &Yard::begun(&arguments.output.file_stem().unwrap_or_default().to_string_lossy())),
    }
}

fn take(
    Arguments { table, output, replace, json, guesses, .. }: &Arguments,
    problem: &impl Tabular,
) -> Result<ExitCode, Error> {
    Syntax::for_output(output)?;
    files::check_target(output, &[table])?;
    let mapping = Mapping {
        sheet: guesses.sheet.clone(),
        kind: guesses.kind.clone(),
        header_row: guesses.header_row,
        columns: guesses.columns.iter().cloned().collect(),
        units: guesses.units.iter().cloned().collect(),
        decimal: guesses.decimal,
        dates: guesses.dates,
        start: guesses.start.clone(),
        replace: *replace,
    };
    let done = import(problem, table, &read_sheets(table)?, &mapping)?;
    files::save(output, &done.problem)?;
    done.warnings.iter().for_each(|warning| warn(format_args!("warning: {}: {warning}", table.display())));
    match json {
        true => say(
            serde_json::json!({"file": output.to_string_lossy(), "imported": done.summaries, "warnings": done.warnings}),
        ),
        false => say(format_args!("Imported {}\nSaved {}", done.summaries.join("\nImported "), output.display())),
    }
    Ok(ExitCode::SUCCESS)
}
