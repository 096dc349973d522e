//! The knapsack workspace.

mod costs;
pub(super) mod curves;
pub(super) mod population;
mod side;

use super::shell::Shell;
use super::widgets::theme::category;
use super::widgets::{self, Status, choice};
use super::workspace::actions::{Acting, Action, Place};
use super::workspace::document::{Document, History};
use super::workspace::frame::{self, Frame};
use super::workspace::runner::Runner;
use super::workspace::storage::{Contents, Storage};
use super::workspace::{Words, Workspace};
use crate::figures::{grouped, mean_and_sd};
use crate::files::{self, Error, Fault, Saved};
use crate::knapsack::algorithms::Algorithm;
use crate::knapsack::arena::Arena;
use crate::knapsack::comparison::{Comparison, Standings, Steering};
use crate::knapsack::generate::{self, SAMPLES};
use crate::knapsack::{Setup, read};
use crate::search::{Budget, Choice, Control};
use crate::study::Solved;
use egui::Ui;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const WORDS: Words = Words {
    tab: "Knapsack",
    document: "set-up",
    result: "curves",
    imports_tables: false,
    exports: &[("CSV", "csv"), ("Workbook", "xlsx")],
    help: &[
        "Pick an instance from Samples, or open a published one. Tick the algorithms to compare.",
        "Press Run. The capacity keeps moving, and each algorithm chases the best profit for it.",
        "Slow it down, pause or step. Drag the capacity's line in the population plot to move it yourself.",
        "The offline error is how far, on average, an algorithm stays below the optimum. Lower is better.",
        "Part of it is the price of the guarantee against overflow. Bounds shows how large that is.",
    ],
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Error,
    Items,
    Bounds,
}

/// The pause between steps at any speed but the full one.
const BEAT: Duration = Duration::from_millis(50);
/// Iterations in each step.
const SPEEDS: [(Option<u32>, &str); 4] =
    [(None, "Full speed"), (Some(500), "Fast"), (Some(25), "Slow"), (Some(1), "One by one")];

pub struct KnapsackSpace {
    pub(super) document: Document<Arc<Setup>>,
    /// With the revision that it is of.
    first_fault: Option<(u64, Option<Fault>)>,
    /// It reports why it could not start, where the exact optimum is out of reach.
    pub(super) runner: Runner<Result<Standings, String>>,
    pub(super) standings: Option<Standings>,
    /// All the instances of the file that was opened.
    instances: Vec<Setup>,
    steering: Arc<Mutex<Steering>>,
    speed: Option<u32>,
    held: bool,
    tab: Tab,
    population: population::Population,
    costs: costs::Costs,
    errors: curves::Errors,
}

fn colour(algorithm: Algorithm) -> egui::Color32 {
    category([1, 7, 0, 3, 2][algorithm as usize])
}

impl Default for KnapsackSpace {
    fn default() -> Self {
        Self {
            document: Document::new(
                Arc::new(generate::generate(generate::Kind::Uncorrelated, 100, 1)),
                Storage::default(),
            ),
            first_fault: None,
            runner: Runner::new(Budget::ENDLESS),
            standings: None,
            instances: Vec::new(),
            steering: Arc::default(),
            speed: SPEEDS[1].0,
            held: false,
            tab: Tab::default(),
            population: Default::default(),
            costs: Default::default(),
            errors: Default::default(),
        }
    }
}

impl KnapsackSpace {
    fn replace(&mut self, setup: Setup, path: Option<&Path>, instances: Vec<Setup>) {
        let setup = Arc::new(setup);
        let storage = path.map(|path| Storage::opened(path, &setup, None)).unwrap_or_default();
        *self = Self { document: Document::new(setup, storage), instances, speed: self.speed, ..Self::default() };
    }

    /// Passes the speed, the hold and perhaps a new capacity on to the search.
    fn steer(&self, capacity: Option<f64>) {
        let mut steering = self.steering.lock().unwrap_or_else(PoisonError::into_inner);
        *steering = Steering { stride: self.speed, held: self.held, capacity: capacity.or(steering.capacity) };
        if let Some(control) = self.runner.control() {
            control.set_delay(self.speed.map_or(Duration::ZERO, |_| BEAT));
        }
    }

    fn headline(&mut self) -> (Status, String) {
        let (revision, setup) = (self.document.revision(), self.document.value());
        self.first_fault.take_if(|(known, _)| *known != revision);
        if let (_, Some(fault)) = self.first_fault.get_or_insert_with(|| (revision, setup.faults().into_iter().next()))
        {
            return (Status::Bad, fault.cause.clone());
        }
        let Some(standings) = &self.standings else { return (Status::Unknown, "Not run yet".into()) };
        let means = standings.entrants.iter().map(|entrant| (mean_and_sd(&entrant.offline_errors)[0], entrant));
        let Some((_, first)) = means.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return (Status::Unknown, String::new());
        };
        // The same run of every algorithm meets the same capacities, so they can be compared run by run.
        let (leader, runs) = (first.algorithm, first.offline_errors.len());
        let leads =
            |run: &usize| standings.entrants.iter().all(|own| first.offline_errors[*run] <= own.offline_errors[*run]);
        let wins = format!("{} of {}", (0..runs).filter(leads).count(), crate::figures::counted(runs, "run", "runs"));
        let experiment = &standings.arena.setup.experiment;
        let least = experiment.algorithms.iter().map(|own| experiment.effort_of(*own)).min().unwrap_or(1);
        let (status, favour) = match experiment.effort_of(leader) / least {
            1 => (Status::Unknown, String::new()),
            times => (Status::Warning, format!(", with {times} times the evaluations")),
        };
        let (tick, leader) =
            (if experiment.equal_evaluations { "Evaluation" } else { "Iteration" }, leader.description().0);
        let stale =
            if *standings.arena.setup == **self.document.value() { "" } else { " · the set-up has changed since" };
        (
            status,
            format!(
                "{tick} {} · {leader} has the least error in {wins}{favour}{stale}",
                grouped(standings.scored.into(), 0)
            ),
        )
    }
}

const TABS: [(Tab, &str); 3] = [(Tab::Error, "Offline error"), (Tab::Items, "Packed items"), (Tab::Bounds, "Bounds")];

impl Acting for KnapsackSpace {
    fn actions(&self, _: bool) -> Vec<Action<Self>> {
        TABS.map(|(tab, name)| Action::new(Place::Found("Tab"), name, move |space: &mut Self, _| space.tab = tab))
            .into()
    }
}

impl Frame for KnapsackSpace {
    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.runner.buttons(ui, shell, "Run");
        ui.separator();
        choice(ui, "Speed", 104.0, &mut self.speed, &SPEEDS)
            .on_hover_text("How fast the iterations go, and how many one step takes");
        ui.checkbox(&mut self.held, "Hold the capacity").on_hover_text("It then moves only when you drag it");
        self.runner.bar(ui, 110.0);
        frame::headline(ui, self.headline());
    }

    fn side(&mut self, ui: &mut Ui) {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            side::show(ui, &mut self.document, &self.instances, self.standings.as_ref(), &mut self.runner.seed);
        });
    }

    fn lower(&mut self, ui: &mut Ui) {
        widgets::tabs(ui, &mut self.tab, &TABS);
        match (self.tab, &self.standings) {
            (Tab::Bounds, standings) => self.costs.show(ui, self.document.value(), standings.as_ref()),
            (_, None) => widgets::placeholder(ui, "Press Run to compare the algorithms."),
            (Tab::Error, Some(standings)) => self.errors.show(ui, standings),
            (Tab::Items, Some(standings)) => population::items(ui, standings),
        }
    }

    fn picture(&mut self, ui: &mut Ui) {
        let dragged = match &self.standings {
            None => return population::instance(ui, self.document.value()),
            Some(standings) => ui.columns_const(|[left, right]| {
                curves::chase(left, standings);
                self.population.show(right, standings, self.runner.control().is_some())
            }),
        };
        self.steer(dragged);
    }
}

impl Workspace for KnapsackSpace {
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
        SAMPLES.iter().map(|sample| (sample.0, sample.1)).collect()
    }

    /// A smaller experiment than the thesis's, which suits watching.
    fn start(&mut self, sample: Option<usize>) -> Result<(), Error> {
        let mut setup = generate::sample(SAMPLES[sample.unwrap_or(0)].0)?;
        (setup.experiment.runs, setup.experiment.iterations, setup.experiment.equal_evaluations) = (5, 200_000, true);
        self.replace(setup, None, Vec::new());
        Ok(())
    }

    fn reads(&self, format: &str) -> bool {
        format.starts_with("knapsack/") || format == super::workspace::PLAIN_TEXT
    }

    /// A published instance takes on the present experiment, and is never saved over.
    fn open(&mut self, path: &Path, text: &str, _: &mut Shell) -> Result<(), Error> {
        if files::format_of(text).is_some() {
            return files::parse_draft(path, text).map(|setup| self.replace(setup, Some(path), Vec::new()));
        }
        let instances = read::instances(path, text)?;
        self.replace(
            Setup { experiment: self.document.value().experiment.clone(), ..instances[0].clone() },
            None,
            instances,
        );
        Ok(())
    }

    fn adopt(&mut self, solved: Solved) {
        if let Solved::Knapsack(setup, seed) = solved {
            self.replace(setup, None, Vec::new());
            self.runner.seed = seed;
        }
    }

    fn contents(&mut self) -> Contents {
        Contents::of(self.document.value())
    }

    fn has_result(&self) -> bool {
        self.standings.is_some()
    }

    fn export(&self, path: &Path) -> Result<Vec<u8>, Error> {
        files::tables_file(path, &Vec::from_iter(self.standings.iter().map(|standings| ("curves", standings.curves()))))
    }

    fn run(&mut self, paused: bool, shell: &mut Shell) {
        let setup = self.document.value().clone();
        if let Some(fault) = setup.faults().first() {
            return shell.tell(format!("It cannot run: {fault}"));
        }
        self.steering = Arc::default();
        self.steer(None);
        let steering = self.steering.clone();

        self.runner.start(shell, paused, move || Arena::new(setup, true).map(|arena| Comparison::new(arena, steering)));
        self.steer(None);
    }

    fn control(&self) -> Option<&Control> {
        self.runner.control()
    }

    /// Curves are exported, not saved: the set-up and its seed give them again.
    fn keep_result(&mut self) {}

    fn poll(&mut self, shell: &mut Shell) {
        match self.runner.poll(shell) {
            Some((Ok(standings), _)) => self.standings = Some(standings),
            Some((Err(cause), _)) => shell.fail("The instance is too large", &Error::usage(cause)),
            None => {}
        }
    }

    fn show(&mut self, ui: &mut Ui, shell: &mut Shell) {
        frame::show(ui, shell, self, 0.38);
    }
}
