//! A document's files: its problem and, beside that, its result, as in `port.ron` and `port.plan.ron`.

use crate::files::{self, Error, Fault, Output, Saved};
use crate::gui::shell::{Shell, file_name};
use serde::{Deserialize, Serialize};
use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;

type Problem = Arc<dyn Any + Send + Sync>;
/// From a file's own path and the problem's, to what the file holds.
type Write = Box<dyn Fn(&Path, &Path) -> Result<Output, Error> + Send>;

/// What a workspace would save now.
pub struct Contents {
    problem: Problem,
    write: Write,
    /// With the word in its file's name.
    result: Option<(&'static str, Write)>,
}

/// Where a document was opened from or last saved. The autosave keeps it, so it is a saved format too.
#[derive(Clone, Serialize, Deserialize)]
pub struct Storage {
    format: String,
    path: Option<PathBuf>,
    result_path: Option<PathBuf>,
    /// The fingerprint of each file as it then was.
    known: Vec<(PathBuf, String)>,
    /// The problem that `path` holds.
    #[serde(skip)]
    holds: Option<Problem>,
}

impl Contents {
    pub fn of<T: Saved + Send + Sync + 'static>(problem: &Arc<T>) -> Self {
        Self::placed(problem, |problem, path| files::output(path, problem))
    }

    /// For a problem whose text depends on where it is saved.
    pub fn placed<T: Send + Sync + 'static>(problem: &Arc<T>, write: fn(&T, &Path) -> Result<Output, Error>) -> Self {
        let own = problem.clone();
        Self { problem: problem.clone(), write: Box::new(move |path, _| write(&own, path)), result: None }
    }

    /// `write` is given the result's path and the problem's.
    pub fn with<T: Send + 'static>(
        self,
        word: &'static str,
        result: Option<T>,
        write: fn(&T, &Path, &Path) -> Result<Output, Error>,
    ) -> Self {
        let boxed = |result| Box::new(move |path: &Path, problem: &Path| write(&result, path, problem)) as Write;
        Self { result: result.map(|result| (word, boxed(result))), ..self }
    }
}

impl Default for Storage {
    fn default() -> Self {
        Self { format: Self::FORMAT.into(), path: None, result_path: None, known: Vec::new(), holds: None }
    }
}

impl Storage {
    pub fn opened<T: Send + Sync + 'static>(path: &Path, problem: &Arc<T>, result_path: Option<&Path>) -> Self {
        Self::at(path, problem.clone(), result_path)
    }

    fn at(path: &Path, problem: Problem, result_path: Option<&Path>) -> Self {
        let (path, result_path) = (whole(path), result_path.map(whole));
        let known = [&path]
            .into_iter()
            .chain(&result_path)
            .filter_map(|file| Some((file.clone(), fingerprint(file)?)))
            .collect();
        Self { path: Some(path), result_path, known, holds: Some(problem), ..Self::default() }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The file that holds this very problem, if one does.
    pub fn file_of<T>(&self, problem: &Arc<T>) -> Option<&Path> {
        self.path().filter(|_| {
            self.holds.as_ref().is_some_and(|held| std::ptr::addr_eq(Arc::as_ptr(held), Arc::as_ptr(problem)))
        })
    }

    /// The same, with its result opened from another file.
    pub fn with_result(&self, path: &Path) -> Self {
        let mut known = self.known.clone();
        known.extend(fingerprint(path).map(|print| (whole(path), print)));
        Self { result_path: Some(whole(path)), known, ..self.clone() }
    }

    /// The files that a save would replace, and that are not as this document left them.
    pub fn strange_files(&self, path: &Path, contents: &Contents) -> Vec<PathBuf> {
        let is_strange =
            |file: &PathBuf| fingerprint(file).is_some_and(|print| !self.known.contains(&(whole(file), print)));
        [path.to_owned()].into_iter().chain(self.result_path_for(path, contents)).filter(is_strange).collect()
    }

    /// Saves all of its files or none, and gives their names.
    pub fn save(&mut self, path: &Path, contents: &Contents) -> Result<String, Error> {
        let is_held = self.path == Some(whole(path))
            && self.holds.as_ref().is_some_and(|held| Arc::ptr_eq(held, &contents.problem));
        // An unchanged problem is left alone, with whatever comments were written into its file.
        let is_there = is_held && fingerprint(path).is_some_and(|print| self.known.contains(&(whole(path), print)));
        let (result_path, mut outputs) = (self.result_path_for(path, contents), Vec::new());
        if !is_there {
            outputs.push((contents.write)(path, path)?);
        }
        if let Some(((_, write), own)) = contents.result.as_ref().zip(result_path.as_ref()) {
            outputs.push(write(own, path)?);
        }
        files::save_all(&outputs)?;
        // A result that has been undone stays on the disk, and is still this document's to replace.
        let earlier = self.result_path.clone().filter(|_| self.path == Some(whole(path)));
        *self = Self::at(path, contents.problem.clone(), result_path.or(earlier).as_deref());
        let names: Vec<_> = outputs.iter().map(|(path, _)| file_name(path)).collect();
        Ok(if names.is_empty() { file_name(path) } else { names.join(" and ") })
    }

    fn result_path_for(&self, path: &Path, contents: &Contents) -> Option<PathBuf> {
        let (word, _) = contents.result.as_ref()?;
        Some(
            self.result_path
                .clone()
                .filter(|_| self.path == Some(whole(path)))
                .unwrap_or_else(|| files::companion(path, word)),
        )
    }
}

impl Saved for Storage {
    const FORMAT: &'static str = "autosave/1";
    const FIELDS: &'static [&'static str] = &["format", "path", "result_path", "known"];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        Vec::new()
    }
}

/// A problem with the result beside it.
pub struct Opened<P, R> {
    pub problem: Arc<P>,
    /// The problem opens without a result that cannot be read.
    pub result: Option<Result<R, Error>>,
    pub storage: Storage,
}

impl<P: Saved + Send + Sync + 'static, R: Saved> Opened<P, R> {
    /// `word` is the one in the name of the result's file.
    pub fn read(path: &Path, text: &str, word: &str) -> Result<Self, Error> {
        let (problem, beside) = (Arc::new(files::parse_draft::<P>(path, text)?), files::companion(path, word));
        let result = beside.is_file().then(|| files::load(&beside));
        let storage = Storage::opened(path, &problem, matches!(result, Some(Ok(_))).then_some(&beside));
        Ok(Self { problem, result, storage })
    }

    /// Tells of one that could not be read.
    pub fn take_result(&mut self, word: &str, shell: &mut Shell) -> Option<R> {
        self.result.take()?.map_err(|error| shell.fail(&format!("Its {word} could not be opened"), &error)).ok()
    }
}

fn whole(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// Of the contents, since times of change are too coarse on some shared drives. `None` where there is no file.
fn fingerprint(path: &Path) -> Option<String> {
    path.is_file().then(|| {
        files::read_text(path).map_or_else(|_| "unreadable".into(), |text| files::fingerprint(text.as_bytes()))
    })
}
