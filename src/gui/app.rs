//! The window's state, and what each command does to it.

use super::commands::Command;
use super::dialogs::{self, Unsaved};
use super::importer::Source;
use super::knapsack::KnapsackSpace;
use super::picker::{Answer, Question};
use super::shell::{Shell, file_name};
use super::study::StudySpace;
use super::truss::TrussSpace;
use super::workspace::{FileKind, PLAIN_TEXT, PROBLEM_FILES, Workspace};
use super::yard::YardSpace;
use super::{menu, theme};
use crate::files::import::{self, Sheet};
use crate::files::{self, Error};
use crate::study::Solved;
use egui::{Event, ViewportCommand};
use std::path::{Path, PathBuf};

pub struct App {
    pub(super) shell: Shell,
    pub(super) yard: YardSpace,
    pub(super) truss: TrussSpace,
    pub(super) knapsack: KnapsackSpace,
    pub(super) study: StudySpace,
    /// The index of the workspace that is showing.
    pub(super) showing: usize,
    prompt: Option<Prompt>,
    title: String,
    may_close: bool,
}

/// Something that would replace a workspace's document, or close it.
#[derive(Clone)]
pub enum Leaving {
    /// For a sample, or with `None` a new document.
    Start(Option<usize>),
    Open(PathBuf, String),
    Adopt(Solved),
    /// The workspaces before this one have been dealt with.
    Quit(usize),
}

enum Prompt {
    Unsaved(Leaving),
    Open(Question),
    Save(Question, Option<Leaving>),
    Export(Question),
    ExportTable(Question, Option<&'static str>),
    Import(Question),
    Pick(Question),
    Help,
}

impl App {
    pub fn new(creation: &eframe::CreationContext, file: Option<PathBuf>, data: PathBuf) -> Self {
        theme::install(&creation.egui_ctx);
        let preferences = creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        let shell = Shell::new(creation.egui_ctx.clone(), preferences.unwrap_or_default(), data);
        let (yard, truss, knapsack, study) = Default::default();
        let mut app = Self {
            shell,
            yard,
            truss,
            knapsack,
            study,
            showing: 0,
            prompt: None,
            title: String::new(),
            may_close: false,
        };
        for index in (0..app.parts().0.len()).rev() {
            app.showing = index;
            app.leave(Leaving::Start(Some(0)));
        }
        if let Some(path) = file {
            app.open(&path);
        }
        app
    }

    pub(super) fn parts(&mut self) -> ([&mut dyn Workspace; 4], &mut Shell) {
        ([&mut self.yard, &mut self.truss, &mut self.knapsack, &mut self.study], &mut self.shell)
    }

    pub(super) fn current(&mut self) -> (&mut dyn Workspace, &mut Shell) {
        let showing = self.showing;
        let (spaces, shell) = self.parts();
        (spaces.into_iter().nth(showing).expect("the index comes from this list"), shell)
    }

    pub fn is_searching(&mut self) -> bool {
        self.current().0.control().is_some()
    }

    pub(super) fn can(&mut self, command: Command) -> bool {
        match command {
            Command::Undo | Command::Redo => self.current().0.history().next_step(command == Command::Redo).is_some(),
            Command::Export => self.current().0.has_result(),
            Command::Import => self.current().0.words().imports_tables,
            Command::ExportTable(_) => !self.current().0.tables().is_empty(),
            Command::Run => !self.is_searching(),
            Command::Stop | Command::Pause => self.is_searching(),
            _ => true,
        }
    }

    fn obey(&mut self, command: Command) {
        if !self.can(command) {
            return;
        }
        // A field that is being typed in would go on showing its own text.
        self.shell.context.memory_mut(egui::Memory::stop_text_input);
        let (space, shell) = self.current();
        match (command, space.control()) {
            (Command::Stop, Some(control)) => control.cancel(),
            (Command::Pause, Some(control)) => control.set_paused(!control.is_paused()),
            (Command::Step, Some(control)) => control.step(),
            (Command::Run | Command::Step | Command::Stop | Command::Pause, _) => {
                space.run(command == Command::Step, shell)
            }
            (Command::Undo | Command::Redo, _) => {
                let (forward, history) = (command == Command::Redo, space.history());
                let change = history.next_step(forward).unwrap_or_default();
                shell.tell(format!("{} {change}", if forward { "Redid" } else { "Undid" }));
                history.step(forward);
            }
            (Command::New, _) => self.ask_before(Leaving::Start(None)),
            (Command::Quit, _) => self.quit(0),
            (Command::Save, _) => self.save(None),
            (Command::SaveAs, _) => self.save_as(None),
            (Command::Help, _) => self.prompt = Some(Prompt::Help),
            (Command::Open | Command::Import | Command::Pick, _) => {
                let question = Question::ask(shell, command.label().replace('…', ""), shell.preferences.folder(), &[]);
                self.prompt = Some(match command {
                    Command::Open => Prompt::Open(question),
                    Command::Import => Prompt::Import(question),
                    _ => Prompt::Pick(question),
                });
            }
            (Command::Export, _) => {
                let words = space.words();
                self.prompt = Some(Prompt::Export(self.ask_where_to_export(words.result, words.exports)));
            }
            (Command::ExportTable(name), _) => {
                let kinds = &files::TABLE_KINDS[..if name.is_some() { 2 } else { 1 }];
                self.prompt =
                    Some(Prompt::ExportTable(self.ask_where_to_export(name.unwrap_or("tables"), kinds), name));
            }
        }
        self.shell.context.request_repaint();
    }

    fn ask_where_to_export(&mut self, what: &str, kinds: &'static [FileKind]) -> Question {
        let path = self.suggested_path().with_extension("");
        let name = format!("{}-{}.{}", file_name(&path), what.replace(' ', "-"), kinds[0].1);
        Question::ask(&self.shell, format!("Export the {what}"), path.with_file_name(name), kinds)
    }

    fn import(&mut self, name: String, sheets: Result<Vec<Sheet>, Error>) {
        if !self.can(Command::Import) {
            self.showing = 0;
        }
        let (space, shell) = self.current();
        match sheets {
            Ok(sheets) => space.import(Source { name, sheets }, shell),
            Err(error) => shell.fail("The table could not be read", &error),
        }
        shell.context.request_repaint();
    }

    /// Keys, a dropped file, and cells pasted from a spreadsheet.
    fn take_input(&mut self, context: &egui::Context) {
        self.shell.commands.extend(Command::pressed(context));
        if let Some(path) = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.open(&path);
        }
        let is_table = |text: &String| text.contains('\t') || text.trim().contains('\n');
        let pasted = context.input_mut(|input| {
            let at = input.events.iter().position(|event| matches!(event, Event::Paste(text) if is_table(text)))?;
            Some(input.events.remove(at))
        });
        if let Some(Event::Paste(text)) = pasted {
            let sheets = import::pasted(&text).map_err(|fault| Error::usage(fault.to_string()));
            self.import("the pasted cells".into(), sheets);
        }
    }

    pub(super) fn open(&mut self, path: &Path) {
        // Some published knapsacks are CSV.
        if import::is_table(path) && (self.can(Command::Import) || files::extension(path) != "csv") {
            return self.import(file_name(path), import::read_sheets(path));
        }
        match files::read_text(path) {
            Err(error) => self.shell.fail("The file could not be opened", &error),
            Ok(text) if files::format_of(&text).is_some_and(|format| format.starts_with("preset/")) => {
                match files::parse(path, &text) {
                    Ok(preset) => self.shell.keep_preset(preset),
                    Err(error) => self.shell.fail("The file could not be opened", &error),
                }
            }
            Ok(text) => {
                let is_ours = files::Syntax::for_output(path).is_ok();
                let format = files::format_of(&text).unwrap_or(if is_ours { "" } else { PLAIN_TEXT });
                self.turn_to(format);
                self.ask_before(Leaving::Open(path.to_owned(), text));
            }
        }
    }

    /// Shows the workspace that reads `format`.
    fn turn_to(&mut self, format: &str) {
        self.showing = self.parts().0.iter().position(|space| space.reads(format)).unwrap_or(self.showing);
    }

    /// Goes ahead, unless that would lose work.
    pub(super) fn ask_before(&mut self, leaving: Leaving) {
        let (space, _) = self.current();
        space.keep_result();
        if space.history().is_unsaved() { self.prompt = Some(Prompt::Unsaved(leaving)) } else { self.leave(leaving) }
    }

    fn leave(&mut self, leaving: Leaving) {
        let (space, shell) = self.current();
        let opened = match leaving {
            Leaving::Start(sample) => space.start(sample),
            Leaving::Open(path, text) => space.open(&path, &text, shell).map(|()| shell.preferences.remember(&path)),
            Leaving::Adopt(solved) => return space.adopt(solved),
            Leaving::Quit(index) => return self.quit(index + 1),
        };
        opened.unwrap_or_else(|error| shell.fail("The file could not be opened", &error));
        shell.context.request_repaint();
    }

    /// Asks about each workspace from `first` on that has unsaved work, and then closes the window.
    fn quit(&mut self, first: usize) {
        let is_unsaved = |space: &mut dyn Workspace| {
            space.keep_result();
            space.history().is_unsaved()
        };
        let unsaved = self.parts().0.into_iter().skip(first).position(is_unsaved);
        match unsaved.map(|later| first + later) {
            Some(index) => (self.showing, self.prompt) = (index, Some(Prompt::Unsaved(Leaving::Quit(index)))),
            None => {
                self.may_close = true;
                self.shell.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn save(&mut self, then: Option<Leaving>) {
        match self.current().0.history().path().map(Path::to_owned) {
            Some(path) if files::Syntax::for_output(&path).is_ok() => self.save_at(&path, then),
            _ => self.save_as(then),
        }
    }

    fn save_as(&mut self, then: Option<Leaving>) {
        let (title, path) = (format!("Save the {}", self.current().0.words().document), self.suggested_path());
        self.prompt = Some(Prompt::Save(Question::ask(&self.shell, title, path, PROBLEM_FILES), then));
    }

    fn save_at(&mut self, path: &Path, then: Option<Leaving>) {
        let (space, shell) = self.current();
        space.keep_result();
        match space.save(path) {
            Err(error) => shell.fail("Nothing was saved", &error),
            Ok(saved) => {
                shell.preferences.remember(path);
                shell.tell(format!("Saved {saved}"));
                then.into_iter().for_each(|leaving| self.leave(leaving));
            }
        }
    }

    fn export(&mut self, path: &Path, write: impl FnOnce(&mut dyn Workspace) -> Result<(), Error>) {
        let (space, shell) = self.current();
        let own = space.history().path().map(Path::to_owned);
        match files::check_target(path, &Vec::from_iter(own.as_deref())).and_then(|()| write(space)) {
            Ok(()) => shell.tell(format!("Exported {}", file_name(path))),
            Err(error) => shell.fail("Nothing was exported", &error),
        }
    }

    fn suggested_path(&mut self) -> PathBuf {
        let (space, shell) = self.current();
        let words: Vec<_> =
            space.name().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem = if words.is_empty() { "untitled".to_owned() } else { words.join("-").to_lowercase() };
        let own = space.history().path().and_then(|path| std::path::absolute(path).ok());
        own.unwrap_or_else(|| shell.preferences.folder().join(stem + ".ron"))
    }

    /// The file's name, or the document's own where it has no file, with a dot when it is unsaved.
    pub(super) fn document_name(&mut self) -> String {
        let (space, _) = self.current();
        let name = space.history().path().map(file_name).unwrap_or_else(|| space.name().to_owned());
        if space.history().is_unsaved() { name + " •" } else { name }
    }

    fn show_prompt(&mut self, context: &egui::Context) {
        if let Some(alert) = &self.shell.alert {
            let closed = dialogs::alert(context, alert);
            self.shell.alert.take_if(|_| closed);
            return;
        }
        let Some(mut prompt) = self.prompt.take() else { return };
        let answer = match &mut prompt {
            Prompt::Open(question)
            | Prompt::Save(question, _)
            | Prompt::Export(question)
            | Prompt::ExportTable(question, _)
            | Prompt::Import(question)
            | Prompt::Pick(question) => question.show(context),
            Prompt::Help if dialogs::help(context, self.current().0.words()) => Answer::Cancelled,
            Prompt::Help => Answer::Waiting,
            Prompt::Unsaved(leaving) => match dialogs::unsaved(context, self.current().0.name()) {
                Some(Unsaved::Save) => return self.save(Some(leaving.clone())),
                Some(Unsaved::Discard) => return self.leave(leaving.clone()),
                Some(Unsaved::Cancel) => Answer::Cancelled,
                None => Answer::Waiting,
            },
        };
        match (answer, prompt) {
            (Answer::Waiting, prompt) => self.prompt = Some(prompt),
            (Answer::Chosen(path), Prompt::Open(_)) => self.open(&path),
            (Answer::Chosen(path), Prompt::Save(_, then)) => self.save_at(&path, then),
            (Answer::Chosen(path), Prompt::Export(_)) => self.export(&path, |space| space.export(&path)),
            (Answer::Chosen(path), Prompt::ExportTable(_, wanted)) => self.export(&path, |space| {
                let names = space.tables().into_iter().filter(|name| wanted.is_none_or(|wanted| wanted == *name));
                let tables: Vec<_> = names.map(|name| (name, space.table(name))).collect();
                files::save_all(&[(path.clone(), files::tables_file(&path, &tables)?)])
            }),
            (Answer::Chosen(path), Prompt::Import(_)) => self.import(file_name(&path), import::read_sheets(&path)),
            (Answer::Chosen(path), Prompt::Pick(_)) => {
                let (space, shell) = self.current();
                space.picked(&path).unwrap_or_else(|error| shell.fail("The file could not be opened", &error));
            }
            _ => context.request_repaint(),
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        let (spaces, shell) = self.parts();
        spaces.into_iter().for_each(|space| space.poll(shell));
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            self.quit(0);
            if !self.may_close {
                context.send_viewport_cmd(ViewportCommand::CancelClose);
            }
        }
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let context = ui.ctx().clone();
        if self.prompt.is_none() && context.memory(|memory| memory.top_modal_layer().is_none()) {
            self.take_input(&context);
        }
        egui::Panel::top("menu").show(ui, |ui| menu::show(ui, self));
        let (space, shell) = self.current();
        space.show(ui, shell);
        self.show_prompt(&context);
        std::mem::take(&mut self.shell.commands).into_iter().for_each(|command| self.obey(command));
        if let Some(solved) = self.shell.to_open.take() {
            self.turn_to(solved.format());
            self.ask_before(Leaving::Adopt(solved));
            context.request_repaint();
        }
        self.shell.show_toast();
        let title = format!("{} – {}", self.document_name(), super::TITLE);
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.shell.preferences);
    }
}
