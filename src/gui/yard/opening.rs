//! Opens a yard with its plan.

use super::desk::Work;
use super::review::Review;
use crate::files::{self, Error};
use crate::gui::workspace::storage::{Opened, Storage};
use crate::yard::{Plan, Yard};
use std::path::Path;
use std::sync::Arc;

pub struct Read {
    pub work: Work,
    pub storage: Storage,
    pub review: Review,
    /// Of the plan beside the yard.
    pub failure: Option<Error>,
    /// The plan names no yard, and is shown on the one that was open.
    pub is_an_orphan: bool,
}

/// A yard with the plan beside it, or a plan with the yard it names, or else with the `current` one.
pub fn read(path: &Path, text: &str, current: (Arc<Yard>, Storage)) -> Result<Read, Error> {
    let (mut failure, mut is_an_orphan) = (None, false);
    let (work, storage) = if files::format_of(text).is_some_and(|format| format.starts_with("plan/")) {
        let plan: Plan = files::parse(path, text)?;
        is_an_orphan = plan.yard.is_none();
        match plan.yard.as_ref().map(|name| path.with_file_name("").join(name)) {
            None => (Work::new(current.0, Some(plan)), current.1.with_result(path)),
            Some(own) => {
                let yard = Arc::new(files::parse_draft(&own, &files::read_text(&own)?)?);
                let storage = Storage::opened(&own, &yard, Some(path));
                (Work::new(yard, Some(plan)), storage)
            }
        }
    } else {
        let Opened { problem, result, storage } = Opened::read(path, text, "plan")?;
        (Work::new(problem, result.and_then(|read| read.map_err(|error| failure = Some(error)).ok())), storage)
    };
    let review = Review::draft(work.yard.clone()).completed(work.plan.clone());
    Ok(Read { work, storage, review, failure, is_an_orphan })
}
