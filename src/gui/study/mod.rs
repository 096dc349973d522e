//! The studies workspace.

mod panels;
mod plots;
mod side;
mod tables;
mod tuning;

use super::shell::Shell;
use super::shell::commands::Command;
use super::widgets::Status;
use super::workspace::document::{Document, History};
use super::workspace::runner::Runner;
use super::workspace::storage::{Contents, Storage};
use super::workspace::{Slow, Words, Workspace, frame};
use crate::figures::{counted, show_duration};
use crate::files::{self, Error, Fault, Saved, Table};
use crate::search::{Budget, Control};
use crate::study::analysis::{Analysis, Measure};
use crate::study::examples::{self, EXAMPLES};
use crate::study::report::{self, Report};
use crate::study::{Campaign, Entry, Kind, Problem, Results, Roster, Shard, Source, Store, Study};
use egui::Ui;
use std::path::Path;
use std::sync::Arc;

const WORDS: Words = Words {
    tab: "Studies",
    document: "study",
    result: "report",
    imports_tables: false,
    exports: report::KINDS,
    help: &[
        "Pick one of the thesis's experiments from Samples, or list problems and methods on the left.",
        "Press Run. Each method runs on each problem with every seed, one run to a core.",
        "Each finished run is saved at once. Stop whenever you like: Run goes on from there.",
        "Click a dot in the box plot, or a row of Runs, to open that run's plan or design.",
        "Significance says which differences are more than luck. File > Export gives the report.",
    ],
};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tab {
    #[default]
    Summary,
    Significance,
    Ranking,
    Runs,
}

pub struct StudySpace {
    pub(super) document: Document<Arc<Study>>,
    /// The study that they are of, and its faults.
    faults: (Arc<Study>, Vec<Fault>),
    runner: Runner<Result<Results, Error>>,
    pub(super) results: Option<Results>,
    /// Of the problem that is shown, with the number of runs that it was made from.
    analysis: Option<(usize, Analysis)>,
    /// The conclusion and the ranking, made when they are looked at after a run.
    ranking: Option<(Option<String>, Vec<Vec<String>>)>,
    instance: usize,
    /// `None` until the user chooses.
    measure: Option<Measure>,
    shows_tuning: bool,
    tab: Tab,
    requests: Requests,
}

/// What the views ask for, to be done at the end of the frame.
#[derive(Default)]
struct Requests {
    /// An entrant and a seed.
    run_to_open: Option<(usize, u32)>,
    adds_a_file: bool,
    keeps_preset: bool,
}

fn starter(kind: Kind) -> Study {
    let methods = kind.methods().into_iter().take(1).map(|method| Entry { method: method.name, ..Entry::default() });
    let problems = vec![Source { file: side::samples(kind).swap_remove(0), ..Source::default() }];
    let budget = if kind == Kind::Knapsack { Budget::Iterations(100_000) } else { Budget::Seconds(1.0) };
    Study {
        format: Study::FORMAT.into(),
        name: "New study".into(),
        kind,
        problems,
        methods: methods.collect(),
        seeds: 11,
        budget,
        equal_evaluations: kind == Kind::Knapsack,
        tune: None,
    }
}

impl Default for StudySpace {
    fn default() -> Self {
        Self::on(starter(Kind::Yard), None)
    }
}

impl StudySpace {
    fn on(study: Study, path: Option<&Path>) -> Self {
        let (study, (results, analysis, instance, measure, shows_tuning, tab, requests)) =
            (Arc::new(study), Default::default());
        let storage = path.map(|path| Storage::opened(path, &study, None)).unwrap_or_default();
        let (document, faults) = (Document::new(study.clone(), storage), (study.clone(), study.faults()));
        Self {
            document,
            faults,
            runner: Runner::new(Budget::ENDLESS),
            results,
            analysis,
            ranking: None,
            instance,
            measure,
            shows_tuning,
            tab,
            requests,
        }
    }

    fn recheck(&mut self) {
        let study = self.document.value();
        if !Arc::ptr_eq(study, &self.faults.0) {
            self.faults = (study.clone(), study.faults());
        }
        let Some(results) = &self.results else { return };
        let runs = 2 * (results.made + results.found) + usize::from(results.has_runs());
        if self.analysis.as_ref().is_none_or(|(known, _)| *known != runs) {
            self.instance = self.instance.min(results.roster.instances.len() - 1);
            self.ranking = None;
            self.analysis = Some((runs, Analysis::new(results, self.instance)));
        }
    }

    fn headline(&self) -> (Status, String) {
        let (study, progress) = (self.document.value(), self.runner.progress);
        let total = |runs: usize| counted(runs, "run", "runs");
        match (self.faults.1.first(), &self.results) {
            (Some(fault), _) => (Status::Bad, fault.to_string()),
            (_, Some(results)) if self.runner.control().is_some() => {
                let (done, left) = (results.made + results.found, progress.seconds_left());
                let left =
                    left.map_or_else(String::new, |left| format!(" · about {} left", show_duration(left as i64)));
                (Status::Unknown, format!("{done} of {}{left}", total(done + results.left)))
            }
            (_, Some(results)) if results.roster.study != *study => {
                (Status::Warning, "The study has changed. Run keeps every run that still holds".into())
            }
            (_, Some(results)) if results.left > 0 => {
                (Status::Warning, format!("Stopped with {} left. Press Run to go on", total(results.left)))
            }
            (_, Some(results)) => (Status::Good, format!("{} done", total(results.made + results.found))),
            (_, None) => (Status::Unknown, format!("{} to make", total(study.runs() as usize))),
        }
    }

    fn handle_requests(&mut self, shell: &mut Shell) {
        let Requests { run_to_open, adds_a_file, keeps_preset } = std::mem::take(&mut self.requests);
        shell.commands.extend(adds_a_file.then_some(Command::Pick));
        let Some(results) = &self.results else { return };
        match run_to_open.map(|(entrant, seed)| results.store.solved(&results.job(self.instance, entrant, seed))) {
            Some(Ok(solved)) => shell.to_open = Some(solved),
            Some(Err(error)) => shell.fail("The run could not be opened", &error),
            None => {}
        }
        if let Some(tuner) = results.tuner.as_ref().filter(|_| keeps_preset) {
            shell.keep_preset(tuner.preset(&results.roster.study.name));
        }
    }
}

impl Workspace for StudySpace {
    fn words(&self) -> &'static Words {
        &WORDS
    }

    fn name(&self) -> &str {
        &self.document.value().name
    }

    fn history(&mut self) -> &mut dyn History {
        &mut self.document
    }

    fn samples(&self) -> Vec<(&'static str, &'static str)> {
        EXAMPLES.iter().map(|example| (example.0, example.1)).collect()
    }

    fn start(&mut self, sample: Option<usize>) -> Result<(), Error> {
        *self =
            Self::on(sample.map_or_else(|| Ok(starter(Kind::Yard)), |index| examples::named(EXAMPLES[index].0))?, None);
        Ok(())
    }

    fn reads(&self, format: &str) -> bool {
        format.starts_with("study")
    }

    fn open(&mut self, path: &Path, text: &str, _: &mut Shell) -> Result<(), Error> {
        *self = Self::on(files::parse_draft::<Study>(path, text)?.resolved(path), Some(path));
        Ok(())
    }

    fn contents(&mut self) -> Contents {
        Contents::placed(self.document.value(), |study, path| files::output(path, &study.clone().relative_to(path)))
    }

    fn has_result(&self) -> bool {
        self.results.as_ref().is_some_and(Results::has_runs)
    }

    fn export(&self, path: &Path) -> Result<Vec<u8>, Error> {
        Report::new(self.results.as_ref().ok_or_else(|| Error::about(path, "no run has finished"))?).contents(path)
    }

    fn tables(&self) -> Vec<&'static str> {
        report::TABLES.into_iter().filter(|_| self.has_result()).collect()
    }

    fn tabulating(&self, names: Vec<&'static str>) -> Slow<Vec<(&'static str, Table)>> {
        let report = self.results.as_ref().map(Report::new);
        let tables = names.into_iter().filter_map(|name| Some((name, report.as_ref()?.table(name)))).collect();
        Box::new(|| Ok(tables))
    }

    /// A problem of the user's own.
    fn picked(&mut self, path: &Path) -> Result<(), Error> {
        let (_, name) = Problem::load(self.document.value().kind, path)?;
        let file = std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).to_string_lossy().into_owned();
        self.document.edit(format!("adding {name}"), None, |study| {
            Arc::make_mut(study).problems.push(Source { file, ..Source::default() })
        });
        Ok(())
    }

    /// The runs of `a.ron` go into `a.results`, and those of a study without a file among the program's own data.
    fn run(&mut self, paused: bool, shell: &mut Shell) {
        self.recheck();
        if let Some(fault) = self.faults.1.first() {
            return shell.tell(format!("It cannot run: {fault}"));
        }
        let folder = self
            .document
            .storage
            .path()
            .map_or_else(|| shell.data.join("studies"), |path| path.with_extension("results"));
        let (study, earlier) = (self.document.value().clone(), self.results.take().map(|results| results.store));
        self.runner.start(shell, paused, move || {
            let store = earlier.into_iter().fold(Store::create(&folder)?, Store::borrowing_from);
            Ok(Campaign::new(Roster::new(study)?, store, Shard::WHOLE))
        });
        (self.analysis, self.measure) = (None, None);
    }

    fn control(&self) -> Option<&Control> {
        self.runner.control()
    }

    /// Each run is saved as it ends.
    fn keep_result(&mut self) {}

    fn poll(&mut self, shell: &mut Shell) {
        match self.runner.poll(shell) {
            Some((Ok(results), _)) => {
                results.failure.iter().for_each(|error| shell.fail("The study has stopped", error));
                self.results = Some(results);
            }
            Some((Err(error), _)) => shell.fail("The study cannot run", &error),
            None => {}
        }
    }

    fn show(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.recheck();
        frame::show(ui, shell, self, 0.42);
        self.handle_requests(shell);
    }
}
