//! What a workspace edits: a value with undo, redo and the knowledge of whether it is saved.

use super::storage::Storage;
use std::sync::atomic::{AtomicU64, Ordering};

const MOST_STEPS: usize = 200;

/// `T` must be cheap to clone: each step keeps a whole copy, sharing what did not change.
/// It may hold a draft that is not yet valid.
pub struct Document<T> {
    pub storage: Storage,
    current: Version<T>,
    undo: Vec<Version<T>>,
    redo: Vec<Version<T>>,
    saved: Option<u64>,
    /// The spell of typing that made the current version.
    gesture: Option<u64>,
}

#[derive(Clone)]
struct Version<T> {
    value: T,
    revision: u64,
    /// The change that led to it, to follow "Undo".
    change: String,
}

/// No two versions share one, even of different documents.
fn new_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl<T: Clone> Document<T> {
    pub fn new(value: T, storage: Storage) -> Self {
        let current = Version { value, revision: new_revision(), change: String::new() };
        Self { storage, saved: Some(current.revision), current, undo: Vec::new(), redo: Vec::new(), gesture: None }
    }

    pub fn value(&self) -> &T {
        &self.current.value
    }

    /// Successive changes of one `gesture` make one step.
    pub fn edit(&mut self, change: impl Into<String>, gesture: Option<u64>, apply: impl FnOnce(&mut T)) {
        if gesture.is_none() || gesture != self.gesture {
            self.undo.push(self.current.clone());
            self.undo.drain(..self.undo.len().saturating_sub(MOST_STEPS));
        }
        apply(&mut self.current.value);
        (self.current.revision, self.current.change, self.gesture) = (new_revision(), change.into(), gesture);
        self.redo.clear();
    }
}

/// A document of any type, as the menus see it.
pub trait History {
    fn storage(&self) -> &Storage;
    fn revision(&self) -> u64;
    fn is_unsaved(&self) -> bool;
    /// The version with this `revision` is now in `storage`.
    fn mark_saved(&mut self, storage: Storage, revision: u64);
    /// It was opened from an autosave, and belongs in `storage`.
    fn mark_recovered(&mut self, storage: Storage);
    /// The change that would be undone, or with `forward` redone.
    fn next_step(&self, forward: bool) -> Option<&str>;
    fn step(&mut self, forward: bool);
}

impl<T: Clone> History for Document<T> {
    fn storage(&self) -> &Storage {
        &self.storage
    }

    fn revision(&self) -> u64 {
        self.current.revision
    }

    fn is_unsaved(&self) -> bool {
        self.saved != Some(self.current.revision)
    }

    fn mark_saved(&mut self, storage: Storage, revision: u64) {
        (self.storage, self.saved, self.gesture) = (storage, Some(revision), None);
    }

    fn mark_recovered(&mut self, storage: Storage) {
        (self.storage, self.saved) = (storage, None);
    }

    fn next_step(&self, forward: bool) -> Option<&str> {
        let version = if forward { self.redo.last() } else { self.undo.last().map(|_| &self.current) };
        version.map(|version| version.change.as_str())
    }

    fn step(&mut self, forward: bool) {
        let (from, to) = if forward { (&mut self.redo, &mut self.undo) } else { (&mut self.undo, &mut self.redo) };
        to.extend(from.pop().map(|other| std::mem::replace(&mut self.current, other)));
        self.gesture = None;
    }
}

#[cfg(test)]
mod tests {
    use super::{Document, History};

    #[test]
    fn a_spell_of_typing_is_one_step_and_undoing_to_the_saved_version_is_saved() {
        let mut document = Document::new(0, Default::default());
        for (value, gesture) in [(6, Some(1)), (61, Some(1)), (7, Some(2))] {
            document.edit("typing", gesture, |old| *old = value);
        }
        document.step(false);
        assert_eq!((*document.value(), document.is_unsaved()), (61, true));
        document.step(false);
        assert_eq!((*document.value(), document.is_unsaved(), document.next_step(false)), (0, false, None));
        document.step(true);
        document.edit("a click", None, |old| *old += 1);
        assert_eq!((*document.value(), document.next_step(true)), (62, None));
    }
}
