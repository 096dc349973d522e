//! `stockyard convert`

use super::say;
use crate::files::{self, Error, Saved};
use crate::knapsack::Setup;
use crate::search::Preset;
use crate::study::{Record, Study};
use crate::truss::layout::LayoutFile;
use crate::truss::{Design, Truss, validate_for_a_layout};
use crate::yard::{Plan, Yard};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file that the program saves
    input: PathBuf,
    /// Ends in .ron or .json
    output: PathBuf,
    /// Print {"file", "format"} instead of a summary
    #[arg(long)]
    json: bool,
}

pub fn run(Arguments { input, output, json }: &Arguments) -> Result<ExitCode, Error> {
    let text = files::read_text(input)?;
    let format = match files::format_of(&text) {
        Some(format) if format.starts_with("plan/") => {
            save(output, &rehomed(files::parse(input, &text)?, input, output))
        }
        Some(format) if format.starts_with("truss/") => save(output, &truss(input, &text)?),
        Some(format) if format.starts_with("layout/") => save(output, &files::parse::<LayoutFile>(input, &text)?),
        Some(format) if format.starts_with("truss-design/") => save(output, &files::parse::<Design>(input, &text)?),
        Some(format) if format.starts_with("knapsack/") => save(output, &files::parse::<Setup>(input, &text)?),
        Some(format) if format.starts_with("study/") => {
            save(output, &files::parse::<Study>(input, &text)?.resolved(input).relative_to(output))
        }
        Some(format) if format.starts_with("study-run/") => save(output, &files::parse::<Record>(input, &text)?),
        Some(format) if format.starts_with("preset/") => save(output, &files::parse::<Preset>(input, &text)?),
        _ => save(output, &files::parse::<Yard>(input, &text)?),
    }?;
    report(output, format, *json);
    Ok(ExitCode::SUCCESS)
}

/// One that has only a region is whole, though it cannot be designed yet.
fn truss(path: &Path, text: &str) -> Result<Truss, Error> {
    let truss: Truss = files::parse_draft(path, text)?;
    let is_a_region = truss.region.is_some() && validate_for_a_layout(&truss).is_empty();
    if is_a_region { Ok(truss) } else { files::parse(path, text) }
}

fn save<T: Saved>(path: &Path, value: &T) -> Result<&'static str, Error> {
    files::save(path, value).map(|()| T::FORMAT)
}

pub fn report(path: &Path, format: &str, json: bool) {
    match json {
        true => say(serde_json::json!({"file": path.to_string_lossy(), "format": format})),
        false => say(format_args!("Saved {}", path.display())),
    }
}

/// A plan names its yard from its own folder, so the name changes when the folder does.
fn rehomed(plan: Plan, from: &Path, to: &Path) -> Plan {
    match plan.yard.as_ref().filter(|_| from.parent() != to.parent()) {
        Some(yard) => plan.naming(&from.with_file_name("").join(yard), to),
        None => plan,
    }
}
