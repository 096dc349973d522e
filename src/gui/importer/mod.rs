//! The preview of a table that is about to be imported, in which each question is answered.

mod findings;
mod grid;
mod settings;

use super::shell::dialogs::sized_modal;
use super::shell::worker::{Pending, Worker};
use super::shell::{Shell, file_name};
use super::widgets::Status;
use crate::files::import::{Layout, Mapping, Preview, Sheet, Tabular, sheets_of, sheets_to_read};
use crate::files::{self, Error, Fault};
use egui::Ui;
use std::path::Path;
use std::sync::Arc;

/// A table from a file or from the clipboard.
pub struct Source {
    name: String,
    sheets: Arc<Vec<Sheet>>,
    /// Of text that is not Unicode: its bytes, and the encoding that they are read in.
    legacy: Option<(Vec<u8>, &'static str)>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::of(file_name(path), files::read_bytes(path)?).map_err(|fault| Error::new(path, vec![fault]))
    }

    pub fn pasted(text: &str) -> Result<Self, Error> {
        Self::of("the pasted cells".into(), text.into()).map_err(|fault| Error::usage(fault.to_string()))
    }

    fn of(name: String, bytes: Vec<u8>) -> Result<Self, Fault> {
        let sheets = sheets_of(&bytes, None)?;
        let legacy = sheets.iter().any(|sheet| sheet.assumed_encoding.is_some()).then_some((bytes, "windows-1252"));
        Ok(Self { name, sheets: sheets.into(), legacy })
    }
}

pub struct Importer<P> {
    source: Source,
    problem: Arc<P>,
    mapping: Mapping,
    preview: Result<Preview<P>, String>,
    /// What the problem would then have wrong. It can be mended afterwards.
    later_faults: Vec<Fault>,
    /// The headings as first found, under which the mapping is remembered.
    signature: String,
    /// The sheets that have been imported or passed over, and how many others hold a table.
    done: Vec<String>,
    waiting: usize,
    scroll_to: Option<usize>,
    worker: Worker,
    /// The preview for the mapping as it now is, with its later faults.
    reading: Option<Pending<Reading<P>>>,
}

type Reading<P> = (Result<Preview<P>, String>, Vec<Fault>);

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Import,
    Skip,
    Cancel,
}

impl<P: Tabular> Importer<P> {
    pub fn new(source: Source, problem: Arc<P>, shell: &Shell) -> Self {
        let (mapping, signature, later_faults, done, waiting, scroll_to) = Default::default();
        let mut importer = Self {
            source,
            problem,
            mapping,
            preview: Err(String::new()),
            later_faults,
            signature,
            done,
            waiting,
            scroll_to,
            worker: shell.worker.clone(),
            reading: None,
        };
        let first = importer.sheets_left().into_iter().next();
        importer.turn_to(first, shell);
        importer
    }

    /// Shows the dialog, if there is one. It gives the problem and the change's name once the user agrees.
    pub fn show(slot: &mut Option<Self>, shell: &mut Shell) -> Option<(P, String)> {
        let (importer, context) = (slot.as_mut()?, shell.context.clone());
        let (size, title) =
            (context.content_rect().size() - egui::vec2(90.0, 130.0), format!("Import {}", importer.source.name));
        let (choice, escaped) =
            sized_modal(&context, &title, size.x.min(1300.0), |ui| importer.contents(ui, size.y.min(800.0), shell));
        let outcome = importer
            .preview
            .as_mut()
            .ok()
            .filter(|_| choice == Some(Choice::Import))
            .and_then(|preview| preview.outcome.take());
        if let Some((problem, summary)) = &outcome {
            shell.preferences.remember_mapping(&importer.signature, &importer.mapping);
            shell.tell(format!("Imported {summary}"));
            importer.problem = Arc::new(problem.clone());
        }
        if matches!(choice, Some(Choice::Import | Choice::Skip)) {
            importer.done.extend(importer.mapping.sheet.clone());
            match importer.sheets_left().into_iter().next() {
                Some(next) => importer.turn_to(Some(next), shell),
                None => *slot = None,
            }
        } else if choice.is_some() || escaped {
            *slot = None;
        }
        outcome.map(|(problem, _)| (problem, "the import".into()))
    }

    /// It is asked afresh after each, since a sheet of limits is known only once the minerals are.
    fn sheets_left(&self) -> Vec<String> {
        let layouts = sheets_to_read(&*self.problem, &self.source.sheets, &Mapping::default()).unwrap_or_default();
        let names = layouts.iter().map(|layout| self.source.sheets[layout.sheet].name.clone());
        names.filter(|name| !self.done.contains(name)).collect()
    }

    fn turn_to(&mut self, sheet: Option<String>, shell: &Shell) {
        let plain = Mapping { sheet: sheet.clone(), ..Mapping::default() };
        let found = Layout::find(&*self.problem, &self.source.sheets, &plain).unwrap_or_default();
        let headings = found.iter().take(1).flat_map(|layout| &layout.headers[0].header.headings);
        self.signature = headings.map(|heading| heading.text.as_str()).collect::<Vec<_>>().join("\t");
        self.waiting = if self.source.sheets.len() > 1 {
            self.sheets_left().iter().filter(|name| Some(*name) != sheet.as_ref()).count()
        } else {
            0
        };
        let Mapping { start, time_zone, replace, .. } = std::mem::take(&mut self.mapping);
        self.preview = Err(String::new());
        self.mapping = Mapping { sheet, start, time_zone, replace, ..shell.preferences.mapping(&self.signature) };
        self.read();
    }

    fn read(&mut self) {
        let (problem, sheets, mapping) = (self.problem.clone(), self.source.sheets.clone(), self.mapping.clone());
        let is_last = self.waiting == 0;
        self.reading = Some(self.worker.start(move || {
            let layout = Layout::find(&*problem, &sheets, &mapping).map(|mut layouts| layouts.swap_remove(0));
            let preview = layout.map(|layout| Preview::new(&*problem, &sheets, layout, &mapping));
            // What a later sheet may bring is not yet missed.
            let outcome = preview.iter().filter_map(|preview| preview.outcome.as_ref()).filter(|_| is_last);
            let later_faults = outcome.flat_map(|(problem, _)| problem.later_faults()).take(100).collect();
            (preview, later_faults)
        }));
        self.take_reading();
    }

    fn take_reading(&mut self) {
        if let Some(read) = Pending::take(&mut self.reading) {
            let (preview, later_faults) =
                read.unwrap_or_else(|panic| (Err(format!("The program failed on it: {panic}")), Vec::new()));
            self.worker.discard(std::mem::replace(&mut self.preview, preview));
            self.later_faults = later_faults;
        }
    }

    fn contents(&mut self, ui: &mut Ui, height: f32, shell: &Shell) -> Option<Choice> {
        self.take_reading();
        let (before, mut sheet) = (self.mapping.clone(), self.mapping.sheet.clone());
        let settings = ui.horizontal_wrapped(|ui| self.settings(ui, &mut sheet)).response.rect.height();
        let (width, room) = (ui.available_width(), (height - settings - 66.0).max(220.0));
        let lower = (0.4 * room).clamp(100.0, 230.0);
        ui.allocate_ui(egui::vec2(width, room - lower - 20.0), |ui| {
            egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| self.grid(ui))
        });
        ui.separator();
        ui.allocate_ui(egui::vec2(width, lower), |ui| self.findings(ui, lower));
        let choice = ui.horizontal(|ui| self.buttons(ui)).inner;
        if sheet != before.sheet {
            self.turn_to(sheet, shell);
        } else if self.mapping != before {
            self.read();
        }
        choice
    }

    fn buttons(&self, ui: &mut Ui) -> Option<Choice> {
        let summary = self
            .preview
            .iter()
            .find_map(|preview| Some(&preview.outcome.as_ref()?.1))
            .filter(|_| self.reading.is_none());
        let import = ui.add_enabled(summary.is_some(), egui::Button::new("Import")).clicked();
        let skip = self.waiting > 0 && ui.button("Skip this sheet").clicked();
        let cancel = ui.button(if self.done.is_empty() { "Cancel" } else { "Stop here" }).clicked();
        match summary {
            _ if self.reading.is_some() => ui.weak("Reading…"),
            Some(summary) => Status::Good.label(ui, summary),
            None => Status::Bad.label(ui, "Answer the questions above, or mend the table and import it again."),
        };
        if self.waiting > 0 {
            ui.weak("More sheets follow.");
        }
        [(import, Choice::Import), (skip, Choice::Skip), (cancel, Choice::Cancel)]
            .into_iter()
            .find_map(|(is_pressed, choice)| is_pressed.then_some(choice))
    }
}
