//! The folder of finished runs. Each is a file named by its [key](Job::key), so many processes can share the folder.

use super::Solved;
use super::record::{Record, thinned};
use super::roster::Job;
use crate::files::{self, Error, Saved};
use crate::search::{Control, Ending};
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Store {
    runs: PathBuf,
    /// Other folders of runs, from which any that this one lacks are copied.
    lenders: Vec<PathBuf>,
}

impl Store {
    pub fn create(folder: &Path) -> Result<Self, Error> {
        let runs = folder.join("runs");
        std::fs::create_dir_all(&runs).map_err(|error| Error::about(folder, format!("cannot be made: {error}")))?;
        Ok(Self { runs, lenders: Vec::new() })
    }

    /// For a study that has been saved under another name since its runs were made.
    pub fn borrowing_from(mut self, other: Self) -> Self {
        self.lenders = [other.runs].into_iter().chain(other.lenders).filter(|runs| *runs != self.runs).collect();
        self
    }

    fn borrow(&self, job: &Job, lender: &Path) -> Option<Record> {
        let lender = Self { runs: lender.to_owned(), lenders: Vec::new() };
        let record = lender.find(job)?;
        let copy = |ending| Some((self.file(job, ending), std::fs::read(lender.file(job, ending)).ok()?));
        files::save_all(&Vec::from_iter(["result.json", "json"].into_iter().filter_map(copy))).ok()?;
        Some(record)
    }

    /// A damaged file is as good as none, and its run is made again.
    pub fn find(&self, job: &Job) -> Option<Record> {
        let own = files::load::<Record>(&self.file(job, "json")).ok();
        let record = own.or_else(|| self.lenders.iter().find_map(|lender| self.borrow(job, lender)))?;
        (record.score.len() == job.instance.problem.parts().names.len()).then_some(record)
    }

    /// Makes the run and saves it. `None` if it was stopped, since part of a run is worth nothing.
    pub fn make(&self, job: &Job, control: &Control) -> Result<Option<Record>, Error> {
        let Job { instance, entrant, seed } = job;
        let outcome = instance
            .problem
            .run(entrant, *seed, control)
            .map_err(|cause| Error::usage(format!("{}: {cause}", instance.name)))?;
        if outcome.ending == Ending::Stopped || control.is_cancelled() {
            return Ok(None);
        }
        let (curve, solved) = outcome.result;
        let record = Record {
            format: Record::FORMAT.into(),
            problem: instance.name.clone(),
            method: entrant.name.clone(),
            seed: *seed,
            score: curve.last().map(|(_, score)| score.clone()).unwrap_or_default(),
            iterations: outcome.progress.iterations,
            seconds: outcome.progress.seconds,
            curve: thinned(curve),
        };
        // The record comes last, so that a run is never found without its result.
        let outputs = solved
            .contents(&self.file(job, "result.json"))
            .into_iter()
            .chain([files::output(&self.file(job, "json"), &record)]);
        files::save_all(&outputs.collect::<Result<Vec<_>, _>>()?)?;
        Ok(Some(record))
    }

    pub fn solved(&self, job: &Job) -> Result<Solved, Error> {
        job.instance.problem.solved(&job.entrant, job.seed, &self.file(job, "result.json"))
    }

    fn file(&self, job: &Job, ending: &str) -> PathBuf {
        self.runs.join(format!("{}.{ending}", job.key()))
    }
}
