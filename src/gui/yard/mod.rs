//! The yard workspace.

mod curve;
mod cuts;
mod desk;
mod grades;
mod jobs;
mod map;
mod money;
mod playback;
mod problems;
mod review;
mod side;
mod storage;
mod timeline;

use super::document::History;
use super::frame::{self, Frame};
use super::runner::Runner;
use super::shell::Shell;
use super::widgets;
use super::workspace::{Words, Workspace};
use crate::files::Error;
use crate::search::{Choice, Control, Ending};
use crate::yard::samples::SAMPLES;
use crate::yard::solve::{Found, Method, Planner, Task};
use crate::yard::{Plan, Yard};
use desk::{Desk, Tab, Work};
use egui::{Panel, Ui};
use review::Review;
use std::path::Path;
use std::sync::Arc;

const WORDS: Words = Words {
    tab: "Yard",
    document: "yard",
    result: "plan",
    exports: &[("JSON", "json"), ("RON", "ron")],
    help: &[
        "Pick a yard from Samples, open your own, or start one with File > New yard.",
        "On the left, set each delivery's tonnes, times and grade limits, and the reclaimers and piles.",
        "Press Plan. The plan improves as you watch; Stop keeps the best so far.",
        "Play it under the drawing. Click a cut, a bar or a row to find it in every view.",
        "Problems lists whatever is not met. Save keeps the yard and, beside it, the plan.",
    ],
};

pub struct YardSpace {
    pub(super) desk: Desk,
    pub(super) review: Review,
    pub(super) runner: Runner<Found, Method>,
    /// The running search's best plan, shown in place of the document's.
    live: Option<Arc<Plan>>,
    files: storage::Files,
    views: Views,
}

/// What each view remembers.
#[derive(Default)]
struct Views {
    side: side::Side,
    map: map::Map,
    timeline: timeline::Timeline,
    grades: grades::Grades,
    curve: curve::Curves,
}

impl Default for YardSpace {
    fn default() -> Self {
        let work = Work { yard: Arc::new(Yard::starter()), plan: None };
        Self {
            review: Review::new(work.yard.clone()),
            desk: Desk::new(work, None),
            runner: Runner::default(),

            live: None,
            files: storage::Files::default(),
            views: Views::default(),
        }
    }
}

impl YardSpace {
    fn replace(&mut self, work: Work, files: storage::Files) {
        self.runner.abandon();
        self.desk = Desk::new(work, files.yard_path().map(Path::to_owned));
        (self.live, self.files, self.views) = (None, files, Views::default());
        self.recheck();
    }

    /// Whatever changed, yard or plan, the two are held against each other before they are shown or saved.
    fn recheck(&mut self) {
        let work = self.desk.document.value();
        self.review.update(&work.yard, self.live.as_ref().or(work.plan.as_ref()));
    }
}

impl Frame for YardSpace {
    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.runner.toolbar(ui, shell, "Plan");
        if frame::headline(ui, self.review.headline()) {
            self.desk.tab = Tab::Problems;
        }
    }

    fn side(&mut self, ui: &mut Ui) {
        self.views.side.show(ui, &self.review, &mut self.desk);
        self.recheck();
    }

    fn picture(&mut self, ui: &mut Ui) {
        let margins = egui::Frame::NONE.inner_margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
        Panel::bottom("playback")
            .frame(margins)
            .show_separator_line(false)
            .show(ui, |ui| self.desk.playback.show(ui, &self.review));
        self.views.map.show(ui, &self.review, &mut self.desk);
    }

    fn lower(&mut self, ui: &mut Ui) {
        let (review, desk, views) = (&self.review, &mut self.desk, &mut self.views);
        let problems = frame::problems_tab(review.problems.len());
        let mut tabs =
            vec![(Tab::Timeline, "Timeline"), (Tab::Grades, "Grades"), (Tab::Jobs, "Jobs"), (Tab::Cuts, "Cuts")];
        tabs.extend((review.has_prices || desk.tab == Tab::Money).then_some((Tab::Money, "Money")));
        tabs.extend([(Tab::Search, "Search"), (Tab::Problems, &problems)]);
        ui.horizontal(|ui| {
            widgets::tabs(ui, &mut desk.tab, &tabs);
            if let Some(words) = review.against_bound() {
                let label = egui::Label::new(egui::RichText::new(words).small().weak()).truncate();
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| ui.add(label));
            }
        });
        match (desk.tab, &review.checked) {
            (Tab::Problems, _) => problems::show(ui, review, desk),
            (Tab::Search, _) => views.curve.show(ui, review),
            (Tab::Cuts, _) => cuts::show(ui, review, desk),
            (_, None) if review.faults.is_empty() => {
                widgets::placeholder(ui, "There is no plan yet. Press Plan to make one.")
            }
            (_, None) => widgets::placeholder(ui, "The yard has faults. Problems lists them."),
            (Tab::Timeline, Some(checked)) => views.timeline.show(ui, review, checked, desk),
            (Tab::Grades, Some(checked)) => views.grades.show(ui, review, checked, desk),
            (Tab::Jobs, Some(checked)) => jobs::show(ui, review, checked, desk),
            (Tab::Money, Some(checked)) => money::show(ui, review, checked, desk),
        }
    }
}

impl Workspace for YardSpace {
    fn words(&self) -> &'static Words {
        &WORDS
    }

    fn name(&self) -> &str {
        &self.desk.document.value().yard.name
    }

    fn history(&mut self) -> &mut dyn History {
        &mut self.desk.document
    }

    fn samples(&self) -> Vec<(&'static str, &'static str)> {
        SAMPLES.iter().map(|sample| (sample.title, sample.shows)).collect()
    }

    fn start(&mut self, sample: Option<usize>) -> Result<(), Error> {
        let yard = sample.map_or_else(|| Ok(Yard::starter()), |index| SAMPLES[index].yard())?;
        self.replace(Work { yard: Arc::new(yard), plan: None }, storage::Files::default());
        Ok(())
    }

    fn reads(&self, format: &str) -> bool {
        format.starts_with("yard/") || format.starts_with("plan/")
    }

    fn open(&mut self, path: &Path, text: &str, shell: &mut Shell) -> Result<(), Error> {
        let (work, files) = self.files.open(path, text, &self.desk.document.value().yard, shell)?;
        self.replace(work, files);
        if !self.review.faults.is_empty() {
            self.desk.tab = Tab::Problems;
        }
        Ok(())
    }

    fn save(&mut self, path: &Path) -> Result<String, Error> {
        self.recheck();
        let saved = self.files.save(path, &self.review.yard, self.review.plan_to_save().as_ref())?;
        self.desk.document.mark_saved(path.to_owned());
        Ok(saved)
    }

    fn has_result(&self) -> bool {
        self.review.checked.is_some()
    }

    fn export(&mut self, path: &Path) -> Result<(), Error> {
        self.review.plan_to_save().map_or(Ok(()), |plan| self.files.export(path, &self.review.yard, &plan))
    }

    fn run(&mut self, paused: bool, shell: &mut Shell) {
        self.recheck();
        if !self.review.faults.is_empty() {
            self.desk.tab = Tab::Problems;
            return shell.tell("The yard has faults. Mend them, and then plan.");
        }
        let yard = self.review.yard.clone();
        let plan = self.review.checked.as_ref().filter(|checked| checked.holds()).map(|checked| checked.plan.clone());
        let task = move || plan.iter().fold(Task::new(yard), |task, plan| task.resuming(plan));
        self.runner.start(shell, paused, move |method, settings| Planner::new(task(), method, settings));
        self.views.curve.begin(self.runner.method.description().0);
        self.desk.playback = playback::Playback::default();
    }

    fn control(&self) -> Option<&Control> {
        self.runner.control()
    }

    fn keep_result(&mut self) {
        let kept = self.desk.document.value().plan.as_ref();
        if let Some(plan) = self.live.clone().filter(|live| kept.is_none_or(|kept| !Arc::ptr_eq(kept, live))) {
            self.desk.document.edit("planning", None, |work| work.plan = Some(plan));
        }
    }

    fn poll(&mut self, shell: &mut Shell) {
        if let Some((found, ending)) = self.runner.poll(shell) {
            self.views.curve.update(found.curve, self.runner.progress.seconds);
            self.live = Some(found.plan);
            if ending == Some(Ending::Optimal) {
                shell.tell("This plan is optimal: no better one exists.");
            }
        }
        if self.runner.control().is_none() {
            self.keep_result();
            self.live = None;
        }
    }

    fn show(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.recheck();
        frame::show(ui, shell, self, 0.4);
    }
}
