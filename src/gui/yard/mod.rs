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
use super::runner::Runner;
use super::shell::Shell;
use super::widgets::{self, Status};
use super::workspace::{Words, Workspace};
use crate::files::Error;
use crate::search::{Control, Ending, Settings};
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
    pub(super) runner: Runner<Found>,
    method: Method,
    settings: Settings,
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
            method: Method::Auto,
            settings: Settings::default(),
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

    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.runner.buttons(ui, shell, "Plan");
        ui.separator();
        ui.add_enabled_ui(self.runner.control().is_none(), |ui| {
            let list = egui::ComboBox::from_id_salt("method").selected_text(self.method.description().0).height(400.0);
            let list = list.show_ui(ui, |ui| {
                for &method in Method::all() {
                    let (label, help) = method.description();
                    if ui.selectable_value(&mut self.method, method, label).on_hover_text(help).changed() {
                        self.settings = method.default_settings();
                    }
                }
            });
            list.response.accessible_name("Method").on_hover_text(self.method.description().1);
        });
        self.runner.set_up(ui, &mut self.settings);
        ui.separator();
        let (status, headline) = self.review.headline();
        let text = egui::RichText::new(format!("{} {headline}", status.sign()).trim_start()).color(status.colour(ui));
        let label = ui.add(egui::Label::new(text).truncate().sense(egui::Sense::click()));
        if status >= Status::Warning && label.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            self.desk.tab = Tab::Problems;
        }
    }

    fn lower_panel(&mut self, ui: &mut Ui) {
        let (review, desk, views) = (&self.review, &mut self.desk, &mut self.views);
        let problems = if review.problems.is_empty() {
            "Problems".into()
        } else {
            format!("Problems ({})", review.problems.len())
        };
        let mut tabs =
            vec![(Tab::Timeline, "Timeline"), (Tab::Grades, "Grades"), (Tab::Jobs, "Jobs"), (Tab::Cuts, "Cuts")];
        tabs.extend((review.has_prices || desk.tab == Tab::Money).then_some((Tab::Money, "Money")));
        tabs.extend([(Tab::Search, "Search"), (Tab::Problems, &problems)]);
        widgets::tabs(ui, &mut desk.tab, &tabs);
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
        let (yard, method, settings) = (self.review.yard.clone(), self.method, self.settings.clone());
        self.runner.start(shell, paused, move || Planner::new(Task::new(yard), method, &settings));
        self.views.curve.begin(method.description().0);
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
        let bar = egui::Frame::side_top_panel(ui.style()).inner_margin([8, 6]);
        Panel::top("yard toolbar").frame(bar).show(ui, |ui| ui.horizontal(|ui| self.toolbar(ui, shell)));
        Panel::left("yard side").frame(bar).default_size(410.0).size_range(410.0..=700.0).show(ui, |ui| {
            self.views.side.show(ui, &self.review, &mut self.desk);
        });
        self.recheck();
        let height = ui.available_height();
        let lower = Panel::bottom("yard lower").frame(bar).resizable(true).default_size(0.4 * height);
        lower.size_range(150.0..=(height - 170.0).max(150.0)).show(ui, |ui| {
            ui.set_min_size(ui.available_size());
            self.lower_panel(ui);
        });
        Panel::bottom("playback").frame(bar).show_separator_line(false).show(ui, |ui| {
            self.desk.playback.show(ui, &self.review);
        });
        let frame = bar.inner_margin(egui::Margin { bottom: 0, ..bar.inner_margin });
        egui::CentralPanel::default().frame(frame).show(ui, |ui| self.views.map.show(ui, &self.review, &mut self.desk));
    }
}
