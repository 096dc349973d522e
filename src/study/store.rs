//! The folder of finished runs. Each is a file named by its [key](Job::key), so many processes can share the folder.

use super::Solved;
use super::record::{Record, thinned};
use super::roster::Job;
use crate::files::{self, Error, Saved};
use crate::search::{Control, Ending};
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Store(PathBuf);

impl Store {
    pub fn create(folder: &Path) -> Result<Self, Error> {
        let runs = folder.join("runs");
        std::fs::create_dir_all(&runs).map_err(|error| Error::about(folder, format!("cannot be made: {error}")))?;
        Ok(Self(runs))
    }

    /// A damaged file is as good as none, and its run is made again.
    pub fn find(&self, job: &Job) -> Option<Record> {
        let record: Record = files::load(&self.file(job, "json")).ok()?;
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
        self.0.join(format!("{}.{ending}", job.key()))
    }
}
