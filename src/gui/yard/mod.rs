//! The yard workspace.

mod compare;
mod curve;
mod cuts;
mod desk;
mod grades;
mod jobs;
mod map;
mod money;
mod opening;
mod overrule;
mod playback;
mod problems;
mod review;
mod side;
mod timeline;
mod times;
mod why;

use super::document::History;
use super::frame::{self, Frame};
use super::importer::{Importer, Source};
use super::methods::Methods;
use super::runner::Runner;
use super::shell::{Alert, Shell};
use super::storage::{Contents, Storage};
use super::widgets;
use super::workspace::{Words, Workspace};
use crate::files::import::{Tabular, blank_tables};
use crate::files::{self, Error, Syntax, Table};
use crate::search::{Choice, Control, Ending};
use crate::study::Solved;
use crate::yard::handover::{self, Handover};
use crate::yard::samples::SAMPLES;
use crate::yard::solve::{Found, Method, Planner, Task};
use crate::yard::{Plan, Yard};
use desk::{Desk, Made, Tab, Work};
use egui::{Panel, Ui};
use review::Review;
use std::path::Path;
use std::sync::Arc;

const WORDS: Words = Words {
    tab: "Yard",
    document: "yard",
    result: "plan",
    imports_tables: true,
    exports: handover::KINDS,
    help: &[
        "Pick a yard from Samples or open your own. File > Import a table reads a stock survey or a ship list; so does pasting its cells.",
        "On the left, set each delivery's tonnes, times and grade limits, and the reclaimers and piles.",
        "Press Plan. The plan improves as you watch; Stop keeps the best so far. Why explains whatever is not met.",
        "To overrule it, click a run in the timeline and drag one of its cuts, or right-click a cut in the yard to hold it. Up to here locks the plan, or advances the yard.",
        "File > Export gives the shift sheet. Save keeps the yard and, beside it, the plan.",
    ],
};

pub struct YardSpace {
    pub(super) desk: Desk,
    pub(super) review: Review,
    pub(super) runner: Runner<Found>,
    pub(super) methods: Methods<Method>,
    /// The running search's best plan, shown in place of the document's.
    live: Option<Arc<Plan>>,
    importer: Option<Importer<Yard>>,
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
    why: why::Why,
    compare: compare::Compare,
}

impl Default for YardSpace {
    fn default() -> Self {
        let work = Work::new(Arc::new(Yard::starter()), None);
        Self {
            review: Review::new(work.yard.clone()),
            desk: Desk::new(work, Storage::default()),
            runner: Runner::default(),
            importer: None,
            methods: Methods::default(),
            live: None,
            views: Views::default(),
        }
    }
}

impl YardSpace {
    fn replace(&mut self, work: Work, storage: Storage) {
        self.runner.abandon();
        self.desk = Desk::new(work, storage);
        (self.live, self.importer, self.views) = (None, None, Views::default());
        self.recheck();
    }

    /// Whatever changed, yard or plan, the two are held against each other before they are shown or saved.
    fn recheck(&mut self) {
        let work = self.desk.document.value();
        self.review.update(&work.yard, self.live.as_ref().or(work.plan.as_ref()));
        self.desk.is_searching = self.runner.control().is_some();
    }

    fn plan(&mut self, paused: bool, stays_close: bool, shell: &mut Shell) {
        self.recheck();
        let Some(yard) = self.review.valid.clone() else {
            self.desk.tab = Tab::Problems;
            return shell.tell("The yard has faults. Mend them, and then plan.");
        };
        let plan = self.desk.document.value().plan.clone();
        self.desk.playback = playback::Playback::default();
        self.desk.playback.time_s = 3600.0 * plan.as_ref().and_then(|plan| plan.locked_h).unwrap_or(0.0);
        let (method, settings) = (self.methods.chosen, self.methods.settings.clone());
        self.runner.start(shell, paused, move || {
            let go_on = |task: Task, plan: &Arc<Plan>| task.keeping(plan, plan.locked_h.unwrap_or(0.0)).resuming(plan);
            let task = plan.iter().fold(Task::new(yard), go_on);
            if stays_close { Planner::staying_close(task) } else { Planner::new(task, method, &settings) }
        });
        self.views.curve.begin(if stays_close { "Staying close" } else { self.methods.chosen.description().0 });
        self.desk.tab = if stays_close { Tab::Compare } else { self.desk.tab };
    }

    /// The plan, if it holds.
    fn handover(&self) -> Option<Handover<'_>> {
        let checked = self.review.checked.as_ref().filter(|checked| checked.holds())?;
        Some(Handover { yard: &checked.yard, plan: &checked.plan, verdict: &checked.verdict })
    }
}

impl Frame for YardSpace {
    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.methods.toolbar(ui, shell, &mut self.runner, "Plan");
        let (headline, has_changed) = (self.review.headline(), self.desk.document.value().has_changed_since_planning());
        let suffers = self.review.checked.is_some() && headline.0 != widgets::Status::Good;
        let help =
            "Plans again, changing as few jobs as meeting the deliveries allows. Plan itself may change them all.";
        if suffers
            && has_changed
            && !self.desk.is_searching
            && ui.button("Replan, staying close").on_hover_text(help).clicked()
        {
            self.plan(false, true, shell);
        }
        if self.review.checked.is_some() && self.review.yard.lacks_handling() && !self.desk.is_searching {
            let help = "This yard counts a change of pile as free. This gives it the usual handling prices, and move \
                        times to machines that have none, and plans again. Rules shows the prices.";
            if ui.button("Prefer long runs").on_hover_text(help).clicked() {
                self.desk.edit(ui, "the handling prices", Yard::take_usual_handling);
                self.plan(false, false, shell);
            }
        }
        if frame::headline(ui, headline) {
            self.desk.tab = if self.handover().is_some() { Tab::Why } else { Tab::Problems };
        }
    }

    fn side(&mut self, ui: &mut Ui) {
        self.views.side.show(ui, &self.review, &mut self.desk);
        self.recheck();
    }

    fn picture(&mut self, ui: &mut Ui) {
        let margins = egui::Frame::NONE.inner_margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
        Panel::bottom("playback").frame(margins).show_separator_line(false).show(ui, |ui| {
            ui.horizontal(|ui| {
                self.desk.playback.show(ui, &self.review);
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    overrule::up_to_here(ui, &self.review, &mut self.desk)
                });
            })
        });
        self.views.map.show(ui, &self.review, &mut self.desk);
    }

    fn lower(&mut self, ui: &mut Ui) {
        let (review, desk, views) = (&self.review, &mut self.desk, &mut self.views);
        let problems = frame::problems_tab(review.problems.len());
        let mut tabs =
            vec![(Tab::Timeline, "Timeline"), (Tab::Grades, "Grades"), (Tab::Jobs, "Runs"), (Tab::Cuts, "Cuts")];
        tabs.extend((review.has_prices || desk.tab == Tab::Money).then_some((Tab::Money, "Money")));
        tabs.extend([
            (Tab::Why, "Why"),
            (Tab::Compare, "Compare"),
            (Tab::Search, "Search"),
            (Tab::Problems, &problems),
        ]);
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
            (Tab::Why, Some(checked)) => views.why.show(ui, review, checked, desk),
            (Tab::Compare, Some(checked)) => views.compare.show(ui, review, checked, desk),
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
        self.replace(Work::new(Arc::new(yard), None), Storage::default());
        Ok(())
    }

    fn reads(&self, format: &str) -> bool {
        format.starts_with("yard/") || format.starts_with("plan/")
    }

    fn open(&mut self, path: &Path, text: &str, shell: &mut Shell) -> Result<(), Error> {
        let (work, storage) = opening::open(path, text, &self.desk.document, shell)?;
        self.replace(work, storage);
        if !self.review.faults.is_empty() {
            self.desk.tab = Tab::Problems;
        }
        Ok(())
    }

    fn adopt(&mut self, solved: Solved) {
        if let Solved::Yard(yard, plan) = solved {
            self.replace(Work::new(yard.as_written().clone(), Some(Arc::unwrap_or_clone(plan))), Storage::default());
        }
    }

    fn contents(&mut self) -> Contents {
        self.recheck();
        Contents::of(&self.review.yard)
            .with("plan", self.review.plan_to_save(), |plan, path, yard| files::output(path, &plan.naming(yard, path)))
    }

    fn has_result(&self) -> bool {
        self.review.checked.is_some()
    }

    fn export(&self, path: &Path) -> Result<Vec<u8>, Error> {
        match (self.review.plan_to_save(), self.handover()) {
            (Some(plan), _) if Syntax::for_output(path).is_ok() => {
                let named = self.desk.document.storage.file_of(&self.review.yard).map(|yard| plan.naming(yard, path));
                files::to_text(path, &named.unwrap_or(plan)).map(String::into_bytes)
            }
            (_, Some(handover)) => handover.contents(path),
            _ => Err(Error::about(path, "the plan is out of date; plan again before it is handed over")),
        }
    }

    fn tables(&self) -> Vec<&'static str> {
        self.review
            .yard
            .kinds_in_use()
            .into_iter()
            .chain(self.handover().into_iter().flat_map(|_| handover::TABLES))
            .collect()
    }

    fn table(&self, name: &str) -> Table {
        let handover = self.handover().filter(|_| handover::TABLES.contains(&name));
        handover.map_or_else(|| self.review.yard.table(name), |handover| handover.table(name))
    }

    fn blank_tables(&self) -> Vec<(&'static str, Table)> {
        blank_tables(&*self.review.yard)
    }

    fn import(&mut self, source: Source, shell: &Shell) {
        self.importer = Some(Importer::new(source, self.desk.document.value().yard.clone().for_import(), shell));
    }

    /// A plan to compare with.
    fn picked(&mut self, path: &Path) -> Result<(), Error> {
        let made = Made { yard: self.review.yard.clone(), plan: Arc::new(files::load(path)?) };
        self.desk
            .document
            .edit("opening a plan to compare", None, |work| (work.earlier, work.is_pinned) = (Some(made), true));
        Ok(())
    }

    fn run(&mut self, paused: bool, shell: &mut Shell) {
        self.plan(paused, false, shell);
    }

    fn control(&self) -> Option<&Control> {
        self.runner.control()
    }

    fn keep_result(&mut self) {
        let kept = self.desk.document.value().plan.as_ref();
        if let Some(plan) = self.live.clone().filter(|live| kept.is_none_or(|kept| !Arc::ptr_eq(kept, live))) {
            self.desk.document.edit("planning", None, |work| work.set_plan(plan));
        }
    }

    fn poll(&mut self, shell: &mut Shell) {
        if let Some((found, ending)) = self.runner.poll(shell) {
            self.views.curve.update(found.curve, self.runner.progress.seconds);
            self.live = Some(found.plan);
            if ending.is_some() && !found.dropped.is_empty() {
                let lines = found.dropped.iter().map(ToString::to_string).collect();
                shell.alert = Some(Alert { title: "Some locked jobs no longer hold, and were dropped".into(), lines });
            } else if ending == Some(Ending::Optimal) {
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
        if let Some((yard, change)) = Importer::show(&mut self.importer, shell) {
            self.desk.edit_work(ui, change, |work| work.yard = Arc::new(yard));
        }
        side::ask_about_start(ui, &mut self.desk);
        shell.commands.append(&mut self.desk.commands);
        self.desk.notice.take().into_iter().for_each(|notice| shell.tell(notice));
    }
}
