//! Opens a yard with its plan.

use super::desk::Work;
use crate::files::{self, Error};
use crate::gui::document::Document;
use crate::gui::shell::Shell;
use crate::gui::storage::{Storage, open_with_result};
use crate::yard::Plan;
use std::path::Path;
use std::sync::Arc;

/// A yard with the plan beside it, or a plan with the yard it names, or else with the `current` one.
pub fn open(path: &Path, text: &str, current: &Document<Work>, shell: &mut Shell) -> Result<(Work, Storage), Error> {
    if !files::format_of(text).is_some_and(|format| format.starts_with("plan/")) {
        let (yard, plan, storage) = open_with_result(path, text, "plan", shell)?;
        return Ok((Work::new(yard, plan), storage));
    }
    let plan: Plan = files::parse(path, text)?;
    let Some(own) = plan.yard.as_ref().map(|name| path.with_file_name("").join(name)) else {
        let yard = current.value().yard.clone();
        shell.tell(format!("The plan names no yard, so it is shown on {}", yard.name));
        return Ok((Work::new(yard, Some(plan)), current.storage.with_result(path)));
    };
    let yard = Arc::new(files::parse_draft(&own, &files::read_text(&own)?)?);
    let storage = Storage::opened(&own, &yard, Some(path));
    Ok((Work::new(yard, Some(plan)), storage))
}
