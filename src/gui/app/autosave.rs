//! Copies of unsaved work, to be offered back after a crash.
//!
//! Each running program has a folder, and holds a lock on a file in it. The system lets go of that lock when the
//! program dies, so a folder that can be locked was left behind.

use crate::files::{self, Error};
use crate::gui::shell::{Shell, file_name};
use crate::gui::workspace::Workspace;
use crate::gui::workspace::storage::{Contents, Storage};
use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

const EVERY: Duration = Duration::from_secs(2);
/// In each workspace's folder. The origin is written last, so it marks a copy that is whole.
const WORK: &str = "work.ron";
const ORIGIN: &str = "origin.json";

pub struct Autosave {
    root: PathBuf,
    own: Option<LeftBehind>,
    /// By workspace, the revision that its copy holds.
    copied: HashMap<&'static str, u64>,
    writer: Option<JoinHandle<Result<(), Error>>>,
    /// By the system's clock, since egui's stands still while the window is hidden.
    next_at: Instant,
    is_behind: bool,
    has_failed: bool,
}

/// A locked folder of copies.
pub struct LeftBehind {
    folder: PathBuf,
    lock: File,
}

impl Autosave {
    pub fn new(root: PathBuf) -> Self {
        Self {
            root,
            own: None,
            copied: HashMap::new(),
            writer: None,
            next_at: Instant::now(),
            is_behind: false,
            has_failed: false,
        }
    }

    /// The newest that has work in it. Those with none are cleared away.
    pub fn left_behind(&self) -> Option<LeftBehind> {
        let folders = self.root.read_dir().ok()?.flatten().filter_map(|entry| LeftBehind::lock(entry.path()).ok());
        let (useful, empty): (Vec<_>, Vec<_>) = folders.partition(|found| found.copies().next().is_some());
        empty.into_iter().for_each(LeftBehind::discard);
        useful.into_iter().max_by_key(|found| found.folder.metadata().and_then(|about| about.modified()).ok())
    }

    /// Its copies stay where they are until the work is saved or changed.
    pub fn take_over(&mut self, found: LeftBehind) {
        self.close();
        self.own = Some(found);
    }

    /// Brings the copies up to date, on a thread of its own and not too often.
    pub fn keep_up(&mut self, spaces: [&mut dyn Workspace; 4], shell: &mut Shell) {
        if let Some(Ok(Err(error))) = self.writer.take_if(|writer| writer.is_finished()).map(JoinHandle::join) {
            self.report(&error, shell);
        }
        let revision = |space: &mut dyn Workspace| space.history().is_unsaved().then(|| space.history().revision());
        let all = spaces.into_iter().map(|space| (revision(space), space));
        let stale: Vec<_> =
            all.filter(|(revision, space)| *revision != self.copied.get(space.words().tab).copied()).collect();
        let now = Instant::now();
        self.is_behind = !stale.is_empty();
        if !self.is_behind {
            return;
        } else if self.writer.is_some() || now < self.next_at {
            return shell.context.request_repaint_after(EVERY);
        }
        let mut jobs = Vec::new();
        for (revision, space) in stale {
            let tab = space.words().tab;
            self.copied.remove(tab);
            self.copied.extend(revision.map(|revision| (tab, revision)));
            jobs.push((tab, revision.map(|_| (space.contents(), space.history().storage().clone()))));
        }
        self.next_at = now + EVERY;
        match self.folder() {
            Err(error) => self.report(&Error::about(&self.root, error.to_string()), shell),
            Ok(folder) => {
                let write = move || jobs.into_iter().try_for_each(|(tab, work)| copy(&folder.join(tab), work));
                self.writer = Some(std::thread::spawn(write));
            }
        }
    }

    #[cfg(test)]
    pub fn is_up_to_date(&self) -> bool {
        !self.is_behind && self.writer.is_none()
    }

    /// At an orderly end, when the user has saved or given up all work.
    pub fn close(&mut self) {
        self.writer.take().map(JoinHandle::join);
        self.own.take().into_iter().for_each(LeftBehind::discard);
        self.copied.clear();
    }

    fn folder(&mut self) -> std::io::Result<PathBuf> {
        if self.own.is_none() {
            fs::create_dir_all(&self.root)?;
            let folder = tempfile::Builder::new().prefix("work-").tempdir_in(&self.root)?.keep();
            File::create(folder.join("lock"))?;
            self.own = Some(LeftBehind::lock(folder)?);
        }
        Ok(self.own.as_ref().map(|own| own.folder.clone()).unwrap_or_default())
    }

    fn report(&mut self, error: &Error, shell: &mut Shell) {
        if !std::mem::replace(&mut self.has_failed, true) {
            shell.tell(format!("Your work is not being autosaved, so save it often. {error}"));
        }
    }
}

/// With no `work`, removes the copy.
fn copy(folder: &Path, work: Option<(Contents, Storage)>) -> Result<(), Error> {
    let Some((contents, origin)) = work else {
        fs::remove_dir_all(folder).ok();
        return Ok(());
    };
    fs::create_dir_all(folder).map_err(|error| Error::about(folder, error.to_string()))?;
    let written = Storage::default().save(&folder.join(WORK), &contents)?;
    let others = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    others
        .filter(|file| !file.ends_with(ORIGIN) && !written.contains(&file_name(file)))
        .for_each(|file| drop(fs::remove_file(file)));
    files::save(&folder.join(ORIGIN), &origin)
}

impl LeftBehind {
    fn lock(folder: PathBuf) -> std::io::Result<Self> {
        let lock = File::options().write(true).open(folder.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { folder, lock })
    }

    fn copies(&self) -> impl Iterator<Item = PathBuf> {
        self.folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|own| own.join(ORIGIN).is_file())
    }

    /// "port.ron and your work under Truss".
    pub fn names(&self) -> String {
        let name = |folder: PathBuf| {
            let origin = files::load::<Storage>(&folder.join(ORIGIN)).unwrap_or_default();
            origin.path().map_or_else(|| format!("your work under {}", file_name(&folder)), file_name)
        };
        self.copies().map(name).collect::<Vec<_>>().join(" and ")
    }

    /// Whether it had work for this workspace.
    pub fn restore(&self, space: &mut dyn Workspace, shell: &mut Shell) -> Result<bool, Error> {
        let Some(folder) = self.copies().find(|folder| folder.ends_with(space.words().tab)) else { return Ok(false) };
        let path = folder.join(WORK);
        space.open(&path, &files::read_text(&path)?, shell)?;
        space.history().mark_recovered(files::load(&folder.join(ORIGIN)).unwrap_or_default());
        Ok(true)
    }

    pub fn discard(self) {
        // Windows does not remove a file that is open.
        drop(self.lock);
        fs::remove_dir_all(self.folder).ok();
    }
}
