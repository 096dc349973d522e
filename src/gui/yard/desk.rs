//! What the yard's views share and may change: the document, the selection and the playback.

use super::playback::Playback;
use super::review::{Checked, Review};
use crate::gui::commands::Command;
use crate::gui::document::Document;
use crate::gui::storage::Storage;
use crate::gui::widgets::gesture;
use crate::yard::{Plan, PlannedJob, Subject, Yard};
use std::sync::Arc;

/// A yard and its plan, which are undone and saved together.
#[derive(Clone)]
pub struct Work {
    pub yard: Arc<Yard>,
    pub plan: Option<Arc<Plan>>,
    /// The yard as it was when the plan was made.
    made_for: Arc<Yard>,
    /// What the plan is compared with: the one before it, unless one is pinned.
    pub earlier: Option<Made>,
    pub is_pinned: bool,
}

/// A plan with the yard that it was made for.
#[derive(Clone)]
pub struct Made {
    pub yard: Arc<Yard>,
    pub plan: Arc<Plan>,
}

impl PartialEq for Made {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.yard, &other.yard) && Arc::ptr_eq(&self.plan, &other.plan)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Timeline,
    Grades,
    Jobs,
    Cuts,
    Money,
    Why,
    Compare,
    Search,
    Problems,
}

pub struct Desk {
    pub document: Document<Work>,
    pub selected: Subject,
    /// Of the jobs on the selected cut, the one that was clicked.
    clicked_job: Option<usize>,
    pub playback: Playback,
    pub tab: Tab,
    /// The plan that is shown is a running search's, and cannot be changed.
    pub is_searching: bool,
    /// A start that has been typed, and is not yet the yard's.
    pub new_start: Option<Option<String>>,
    /// For the window, at the end of the frame.
    pub notice: Option<String>,
    pub commands: Vec<Command>,
}

impl Desk {
    pub fn new(work: Work, storage: Storage) -> Self {
        let selected = work.yard.deliveries.first().map_or(Subject::Yard, |first| Subject::Delivery(first.id.key()));
        Self {
            document: Document::new(work, storage),
            selected,
            clicked_job: None,
            playback: Playback::default(),
            tab: Tab::Timeline,
            is_searching: false,
            new_start: None,
            notice: None,
            commands: Vec::new(),
        }
    }

    /// `change` names the step, to follow "Undo".
    pub fn edit(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Yard)) {
        self.edit_work(ui, change, |work| apply(Arc::make_mut(&mut work.yard)));
    }

    pub fn edit_work(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Work)) {
        self.document.edit(change, gesture(ui.ctx()), apply);
        ui.request_repaint();
    }

    pub fn select_job(&mut self, review: &Review, checked: &Checked, job: usize) {
        let dug = &checked.verdict.jobs[job];
        (self.selected, self.clicked_job) = (review.cut_subject(dug.pile, dug.cut), Some(job));
    }

    pub fn selected_job(&self, review: &Review) -> Option<usize> {
        let (pile, cut) = review.cut_of(self.selected)?;
        let jobs = || review.checked.iter().flat_map(|checked| checked.jobs_on(pile, cut));
        jobs().find(|&job| Some(job) == self.clicked_job).or_else(|| jobs().next())
    }

    /// The delivery that is selected, or that the selected job serves.
    pub fn selected_delivery(&self, review: &Review) -> Option<usize> {
        match self.selected {
            Subject::Delivery(_) => review.index_of(self.selected),
            _ => Some(review.checked.as_ref()?.verdict.jobs[self.selected_job(review)?].delivery),
        }
    }
}

impl Work {
    pub fn new(yard: Arc<Yard>, plan: Option<Plan>) -> Self {
        Self { made_for: yard.clone(), yard, plan: plan.map(Arc::new), earlier: None, is_pinned: false }
    }

    pub fn made(&self) -> Option<Made> {
        Some(Made { yard: self.made_for.clone(), plan: self.plan.clone()? })
    }

    pub fn set_plan(&mut self, plan: Arc<Plan>) {
        self.earlier = if self.is_pinned { self.earlier.take() } else { self.made() };
        (self.plan, self.made_for) = (Some(plan), self.yard.clone());
    }

    pub fn has_changed_since_planning(&self) -> bool {
        self.plan.is_some() && !Arc::ptr_eq(&self.yard, &self.made_for)
    }

    /// Renames something in the plan, so that a new name alone does not put the plan out of date.
    pub fn rename_in_plan(&mut self, field: fn(&mut PlannedJob) -> &mut String, old: &str, new: &str) {
        if let Some(plan) = self.plan.as_mut().filter(|_| old != new) {
            Arc::make_mut(plan)
                .jobs
                .iter_mut()
                .map(field)
                .filter(|name| *name == old)
                .for_each(|name| *name = new.into());
        }
    }
}
