//! The truss workspace.

mod camera;
mod charts;
mod desk;
mod drawing;
mod gallery;
mod members;
mod review;
mod side;
mod sketch;
mod tools;

use super::actions::{Acting, Action, Place};
use super::document::History;
use super::frame::{self, Frame};
use super::holder::Holder;
use super::importer::{Importer, Source};
use super::methods::Methods;
use super::shell::{Shell, file_name};
use super::storage::{Contents, Opened, Storage};
use super::widgets::{self, Entry, Status};
use super::workspace::{Slow, Words, Workspace};
use crate::files::import::{Tabular, blank_tables};
use crate::files::{self, Error, Table};
use crate::search::Control;
use crate::study::Solved;
use crate::truss::examples::{self, EXAMPLES};
use crate::truss::solve::{Designer, Found, Method};
use crate::truss::{Design, Part, Truss, export};
use desk::{Desk, Tab, Work};
use egui::Ui;
use review::Review;
use std::path::Path;
use std::sync::Arc;

const WORDS: Words = Words {
    tab: "Truss",
    document: "truss",
    result: "design",
    imports_tables: true,
    exports: export::KINDS,
    help: &[
        "Pick a truss from Samples, open your own, or draw one after File > New truss.",
        "Draw every bar that may be used: the ground structure. Add supports and loads, and set the limits.",
        "Press Run. The search keeps some bars, drops the rest and picks their sections.",
        "Designs shows the lightest different topologies. Pick one, and change its sections under Groups.",
        "Export gives a member schedule, a drawing or DXF. Save keeps the truss and, beside it, the designs.",
    ],
};

/// How many designs the gallery shows.
const GALLERY: usize = 8;

pub struct TrussSpace {
    pub(super) desk: Desk,
    pub(super) review: Review,
    pub(super) methods: Methods<Method>,
    /// The last search's newest snapshot.
    found: Option<Found>,
    importer: Option<Importer<Truss>>,
    side: side::Side,
    drawing: drawing::Drawing,
}

impl Default for TrussSpace {
    fn default() -> Self {
        let work = Work { truss: Arc::new(Truss::blank()), designs: Arc::default() };
        let review = Review::new(work.truss.clone());
        Self {
            desk: Desk::new(Holder::new(work, Storage::default())),
            review,
            found: None,
            importer: None,
            methods: Methods::default(),
            side: Default::default(),
            drawing: Default::default(),
        }
    }
}

impl TrussSpace {
    fn replace(&mut self, truss: Arc<Truss>, designs: Vec<Design>, storage: Storage) {
        self.desk = Desk::new(self.desk.succeeded_by(Work { truss, designs: Arc::new(designs) }, storage));
        (self.found, self.importer, self.side, self.drawing) = Default::default();
        self.recheck();
    }

    fn recheck(&mut self) {
        self.review.update(&self.desk.document.value().truss, self.desk.designs(), self.desk.shown);
    }

    fn problems(&mut self, ui: &mut Ui) {
        let (review, of_design) = (&self.review, self.review.report().map_or(&[][..], |report| &report.faults));
        let count = review.faults.len() + of_design.len();
        if count == 0 {
            return widgets::placeholder(ui, "Nothing is wrong.");
        }
        let entry = |index: usize| {
            let fault =
                review.faults.get(index).map_or_else(|| &of_design[index - review.faults.len()], |(_, fault)| fault);
            Entry { status: Status::Bad, colour: None, name: fault.place.clone(), detail: fault.cause.clone() }
        };
        if let Some((part, _)) =
            widgets::list(ui, "problems", count, None, 190.0, entry).and_then(|index| review.faults.get(index))
        {
            self.desk.selected = *part;
        }
    }
}

const TABS: [(Tab, &str); 4] =
    [(Tab::Designs, "Designs"), (Tab::Members, "Members"), (Tab::Search, "Search"), (Tab::Topologies, "Topologies")];

impl Acting for TrussSpace {
    fn actions(&self, with_things: bool) -> Vec<Action<Self>> {
        let tabs = TABS.into_iter().chain([(Tab::Problems, "Problems")]);
        let mut all = Vec::from_iter(tabs.map(|(tab, name)| {
            Action::new(Place::Found("Tab"), name, move |space: &mut Self, _| space.desk.tab = tab)
        }));
        let truss = &self.review.truss;
        let nodes = truss.nodes.iter().map(|node| ("Node", node.id, Part::Node(node.id)));
        let parts =
            nodes.chain(truss.bars.iter().map(|bar| ("Bar", bar.id, Part::Bar(bar.id)))).take_while(|_| with_things);
        all.extend(parts.map(|(kind, id, part)| {
            Action::new(Place::Found(kind), format!("{kind} {id}"), move |space: &mut Self, _| {
                space.desk.selected = part
            })
        }));
        all
    }
}

impl Frame for TrussSpace {
    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.methods.toolbar(ui, shell, &mut self.desk.runner, "Run");
        if frame::headline(ui, self.review.headline()) {
            self.desk.tab = Tab::Problems;
        }
    }

    fn side(&mut self, ui: &mut Ui) {
        self.side.show(ui, &self.review, &mut self.desk);
        self.recheck();
    }

    fn lower(&mut self, ui: &mut Ui) {
        let problems = frame::problems_tab(
            self.review.faults.len() + self.review.report().map_or(0, |report| report.faults.len()),
        );
        widgets::tabs(ui, &mut self.desk.tab, &[&TABS[..], &[(Tab::Problems, &problems)]].concat());
        match (self.desk.tab, &self.found) {
            (Tab::Designs, _) => gallery::show(ui, &self.review, &mut self.desk, self.drawing.orbit()),
            (Tab::Members, _) => members::show(ui, &self.review, &mut self.desk),
            (Tab::Problems, _) => self.problems(ui),
            (_, None) => widgets::placeholder(ui, "Press Run to search."),
            (Tab::Search, Some(found)) => charts::search(ui, found, self.desk.runner.progress.seconds),
            (Tab::Topologies, Some(found)) => charts::topologies(ui, found, &self.review, &mut self.desk),
        }
        self.recheck();
    }

    fn picture(&mut self, ui: &mut Ui) {
        self.drawing.show(ui, &self.review, &mut self.desk);
    }
}

impl Workspace for TrussSpace {
    fn words(&self) -> &'static Words {
        &WORDS
    }

    fn name(&self) -> &str {
        &self.desk.document.value().truss.name
    }

    fn history(&mut self) -> &mut dyn History {
        &mut self.desk.document
    }

    fn samples(&self) -> Vec<(&'static str, &'static str)> {
        EXAMPLES.iter().map(|example| (example.name, example.shows)).collect()
    }

    fn start(&mut self, sample: Option<usize>) -> Result<(), Error> {
        let truss = sample.map_or_else(|| Ok(Truss::blank()), |index| examples::named(EXAMPLES[index].name))?;
        self.replace(Arc::new(truss), Vec::new(), Storage::default());
        Ok(())
    }

    fn reads(&self, format: &str) -> bool {
        format.starts_with("truss")
    }

    /// A design names no file, so it goes with the truss beside it, or else with the one that is open.
    fn open(&mut self, path: &Path, text: &str, shell: &mut Shell) -> Result<(), Error> {
        if !files::format_of(text).is_some_and(|format| format.starts_with("truss-design/")) {
            let mut opened = Opened::read(path, text, "design")?;
            let designs = opened.take_result("design", shell).map(Design::unfolded).unwrap_or_default();
            self.replace(opened.problem, designs, opened.storage);
            return Ok(());
        }
        let (designs, owner) = (
            files::parse::<Design>(path, text)?.unfolded(),
            path.with_file_name(file_name(path).replace(".design.", ".")),
        );
        if owner != path && owner.is_file() {
            return self.open(&owner, &files::read_text(&owner)?, shell);
        }
        let example = designs[0]
            .problem
            .as_deref()
            .filter(|name| *name != self.name())
            .and_then(|name| examples::named(name).ok());
        match example {
            Some(truss) => self.replace(Arc::new(truss), designs, Storage::default()),
            None => self.desk.document.edit("opening a design", None, |work| work.designs = Arc::new(designs)),
        }
        self.desk.shown = 0;
        Ok(())
    }

    fn adopt(&mut self, solved: Solved) {
        if let Solved::Truss(truss, design) = solved {
            self.replace(truss, vec![design], Storage::default());
        }
    }

    fn contents(&mut self) -> Contents {
        self.recheck();
        let designs = Vec::from_iter((0..self.review.designs.len()).map(|index| self.review.design_to_save(index)));
        Contents::of(&self.review.truss)
            .with("design", Design::with_alternatives(&designs), |design, path, _| files::output(path, design))
    }

    fn has_result(&self) -> bool {
        self.review.design().is_some()
    }

    fn export(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let ground = self.review.ground.as_ref().filter(|_| self.has_result());
        let ground = ground.ok_or_else(|| Error::about(path, "there is no design to export"))?;
        export::contents(path, ground, &self.review.design_to_save(self.review.shown))
    }

    fn tables(&self) -> Vec<&'static str> {
        Truss::KINDS.into()
    }

    fn tabulating(&self, names: Vec<&'static str>) -> Slow<Vec<(&'static str, Table)>> {
        let truss = self.review.truss.clone();
        Box::new(move || Ok(names.into_iter().map(|name| (name, truss.table(name))).collect()))
    }

    fn blank_tables(&self) -> Vec<(&'static str, Table)> {
        blank_tables(&*self.desk.document.value().truss)
    }

    fn import(&mut self, source: Source, shell: &Shell) {
        self.importer = Some(Importer::new(source, self.desk.document.value().truss.clone(), shell));
    }

    fn run(&mut self, paused: bool, shell: &mut Shell) {
        self.recheck();
        let Some(ground) = self.review.ground.clone() else {
            self.desk.tab = Tab::Problems;
            return shell.tell("The truss has faults. Mend them, and then run.");
        };
        if let Err(error) = self.methods.chosen.suits(&ground) {
            return shell.fail("The method does not suit this truss", &error);
        }
        let (method, settings) = (self.methods.chosen, self.methods.settings.clone());
        self.desk.runner.start(shell, paused, move || Designer::new(ground, method, &settings));
        (self.desk.shown, self.desk.compared, self.desk.tool) = (0, None, desk::Tool::Select);
        self.desk.tab = if self.desk.tab == Tab::Problems { Tab::Designs } else { self.desk.tab };
    }

    fn control(&self) -> Option<&Control> {
        self.desk.runner.control()
    }

    fn keep_result(&mut self) {
        self.desk.keep_result();
    }

    fn poll(&mut self, shell: &mut Shell) {
        let (last, mut has_failed) = (&mut self.found, false);
        self.desk.poll(shell, |holder, _, found, ending| {
            let shown = |found: &Found| {
                found.candidates.iter().take(GALLERY).chain([&found.closest]).map(Arc::as_ptr).collect::<Vec<_>>()
            };
            if holder.live.is_none() || last.as_ref().is_none_or(|old| shown(old) != shown(&found)) {
                let designs = Some(found.designs(GALLERY)).filter(|designs| !designs.is_empty());
                holder.live = Some(Arc::new(designs.unwrap_or_else(|| vec![found.closest.design(&found.ground)])));
            }
            has_failed = ending.is_some() && found.candidates.is_empty();
            *last = Some(found);
        });
        if has_failed {
            shell.tell("No feasible design was found. Problems lists what stops the closest one.");
            self.desk.tab = Tab::Problems;
        }
    }

    fn show(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.recheck();
        frame::show(ui, shell, self, 0.33);
        if let Some((truss, change)) = Importer::show(&mut self.importer, shell) {
            self.desk.edit(ui, change, |old| *old = truss);
        }
    }
}
