//! What a workspace edits: a value with undo, redo and the knowledge of whether it is saved.

use std::path::PathBuf;

const MOST_STEPS: usize = 200;

/// `T` must be cheap to clone: each step keeps a whole copy, sharing what did not change.
/// It may hold a draft that is not yet valid.
pub struct Document<T> {
    pub path: Option<PathBuf>,
    current: Version<T>,
    undo: Vec<Version<T>>,
    redo: Vec<Version<T>>,
    saved: u64,
    revisions: u64,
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

impl<T: Clone> Document<T> {
    pub fn new(value: T, path: Option<PathBuf>) -> Self {
        let current = Version { value, revision: 0, change: String::new() };
        Self { path, current, undo: Vec::new(), redo: Vec::new(), saved: 0, revisions: 0, gesture: None }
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
        self.revisions += 1;
        (self.current.revision, self.current.change, self.gesture) = (self.revisions, change.into(), gesture);
        self.redo.clear();
    }

    pub fn to_undo(&self) -> Option<&str> {
        self.undo.last().map(|_| self.current.change.as_str())
    }

    pub fn to_redo(&self) -> Option<&str> {
        self.redo.last().map(|version| version.change.as_str())
    }

    pub fn undo(&mut self) {
        self.redo.extend(self.undo.pop().map(|older| std::mem::replace(&mut self.current, older)));
        self.gesture = None;
    }

    pub fn redo(&mut self) {
        self.undo.extend(self.redo.pop().map(|newer| std::mem::replace(&mut self.current, newer)));
        self.gesture = None;
    }

    pub fn mark_saved(&mut self, path: PathBuf) {
        (self.path, self.saved, self.gesture) = (Some(path), self.current.revision, None);
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved != self.current.revision
    }
}

/// A document of any type, as the menus see it.
pub trait History {
    fn path(&self) -> Option<&std::path::Path>;
    fn is_unsaved(&self) -> bool;
    /// The change that would be undone, or with `forward` redone.
    fn next_step(&self, forward: bool) -> Option<&str>;
    fn step(&mut self, forward: bool);
}

impl<T: Clone> History for Document<T> {
    fn path(&self) -> Option<&std::path::Path> {
        self.path.as_deref()
    }

    fn is_unsaved(&self) -> bool {
        Self::is_unsaved(self)
    }

    fn next_step(&self, forward: bool) -> Option<&str> {
        if forward { self.to_redo() } else { self.to_undo() }
    }

    fn step(&mut self, forward: bool) {
        if forward { self.redo() } else { self.undo() }
    }
}

#[cfg(test)]
mod tests {
    use super::Document;

    #[test]
    fn a_spell_of_typing_is_one_step_and_undoing_to_the_saved_version_is_saved() {
        let mut document = Document::new(0, None);
        for (value, gesture) in [(6, Some(1)), (61, Some(1)), (7, Some(2))] {
            document.edit("typing", gesture, |old| *old = value);
        }
        document.undo();
        assert_eq!((*document.value(), document.is_unsaved()), (61, true));
        document.undo();
        assert_eq!((*document.value(), document.is_unsaved(), document.to_undo()), (0, false, None));
        document.redo();
        document.edit("a click", None, |old| *old += 1);
        assert_eq!((*document.value(), document.to_redo()), (62, None));
    }
}
