//! `stockyard export`

use super::{plan, say};
use crate::files::import::Tabular;
use crate::files::{self, Error};
use crate::truss::examples;
use crate::yard::handover::{Handover, TABLES};
use crate::yard::samples;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A yard or a truss
    problem: PathBuf,
    /// A plan for the yard, to hand over
    plan: Option<PathBuf>,
    /// Ends in .xlsx or .csv, or with a plan in .html for the shift sheet
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Just this table; the last four need a plan [default: all in a workbook, and the first in CSV]
    #[arg(long, value_parser = ["cuts", "deliveries", "reclaimers", "sections", "orders", "grades", "stock-left", "runs"])]
    table: Option<String>,
    /// Print {"file"} instead of a summary
    #[arg(long)]
    json: bool,
}

pub fn run(Arguments { problem, plan, output, table, json }: &Arguments) -> Result<ExitCode, Error> {
    files::check_target(output, &[problem, plan.as_ref().unwrap_or(problem)])?;
    let wanted = table.as_ref().map(|name| name.replace('-', " "));
    let contents = match plan {
        Some(plan) => {
            let yard = samples::load(problem)?;
            let (plan, verdict) = plan::load_holding(&yard, plan)?;
            let handover = Handover { yard: &yard, plan: &plan, verdict: &verdict };
            match wanted.as_deref() {
                None => handover.contents(output),
                Some(name) if TABLES.contains(&name) => files::tables_file(output, &[(name, handover.table(name))]),
                name => tables(&**yard.as_written(), name, output),
            }
        }
        None if super::is_truss(problem)? => tables(&examples::load(problem)?, wanted.as_deref(), output),
        None => tables(&**samples::load(problem)?.as_written(), wanted.as_deref(), output),
    };
    files::save_all(&[(output.clone(), contents?)])?;
    match json {
        true => say(serde_json::json!({"file": output.to_string_lossy()})),
        false => say(format_args!("Saved {}", output.display())),
    }
    Ok(ExitCode::SUCCESS)
}

fn tables<P: Tabular>(problem: &P, wanted: Option<&str>, path: &Path) -> Result<Vec<u8>, Error> {
    let kinds = P::KINDS.iter().filter(|kind| wanted.is_none_or(|wanted| wanted == **kind));
    match &Vec::from_iter(kinds.map(|&kind| (kind, problem.table(kind))))[..] {
        [] => Err(Error::usage(format!("--table must be {} here", P::KINDS.join(" or ")))),
        tables => files::tables_file(path, tables),
    }
}
