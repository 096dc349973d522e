//! A problem's document, the search that runs on it, and how that search's results come to be kept.

use super::document::Document;
use super::runner::Runner;
use super::storage::Storage;
use crate::gui::shell::Shell;
use crate::gui::widgets::gesture;
use crate::search::Ending;
use std::sync::Arc;

/// A problem with its result, which are undone and saved together.
pub trait Solvable: Clone {
    type Snapshot;
    type Result;
    /// Follows "Undo".
    const SEARCHING: &str;

    fn result(&self) -> Option<&Arc<Self::Result>>;
    fn keep(&mut self, result: Arc<Self::Result>);
}

pub struct Holder<W: Solvable> {
    pub document: Document<W>,
    pub runner: Runner<W::Snapshot>,
    /// The running search's best, shown in place of the document's.
    pub live: Option<Arc<W::Result>>,
}

impl<W: Solvable> Holder<W> {
    pub fn new(work: W, storage: Storage) -> Self {
        Self { document: Document::new(work, storage), runner: Runner::default(), live: None }
    }

    /// One for another document. It takes over the budget and the seed, and any search here ends.
    pub fn succeeded_by(&mut self, work: W, storage: Storage) -> Self {
        self.runner.abandon();
        Self { runner: std::mem::take(&mut self.runner), ..Self::new(work, storage) }
    }

    pub fn is_searching(&self) -> bool {
        self.runner.control().is_some()
    }

    pub fn result(&self) -> Option<&Arc<W::Result>> {
        self.live.as_ref().or(self.document.value().result())
    }

    /// `change` names the step, to follow "Undo".
    pub fn change(&mut self, context: &egui::Context, change: impl Into<String>, apply: impl FnOnce(&mut W)) {
        self.document.edit(change, gesture(context), apply);
        context.request_repaint();
    }

    /// Makes a running search's best so far part of the document.
    pub fn keep_result(&mut self) {
        let kept = self.document.value().result();
        if let Some(live) = self.live.clone().filter(|live| kept.is_none_or(|kept| !Arc::ptr_eq(kept, live))) {
            self.document.edit(W::SEARCHING, None, |work| work.keep(live));
        }
    }

    /// `take` is given what the search has sent, and may bring the live result up to date. The last one is kept.
    pub fn poll(&mut self, shell: &mut Shell, take: impl FnOnce(&mut Self, &mut Shell, W::Snapshot, Option<Ending>)) {
        if let Some((snapshot, ending)) = self.runner.poll(shell) {
            take(self, shell, snapshot, ending);
        }
        if !self.is_searching() {
            self.keep_result();
            self.live = None;
        }
    }
}

/// Lets a workspace's desk stand for the [`Holder`] in its field `holder`.
macro_rules! holds {
    ($desk:ty, $work:ty) => {
        impl std::ops::Deref for $desk {
            type Target = Holder<$work>;

            fn deref(&self) -> &Self::Target {
                &self.holder
            }
        }

        impl std::ops::DerefMut for $desk {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.holder
            }
        }
    };
}
pub(in crate::gui) use holds;
