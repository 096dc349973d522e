//! Finds a command, or a part of the problem, by some letters of its name.

use super::{App, Leaving, menu};
use crate::gui::shell::commands::{Command, Region};
use crate::gui::shell::dialogs::modal;
use crate::gui::widgets::theme::ROW_HEIGHT;
use crate::gui::widgets::{Entry, Status, list};
use crate::gui::workspace::actions::Place;
use egui::{Key, Modifiers};

#[derive(Clone, Copy)]
pub enum Request {
    Command(Command),
    Sample(usize),
    Workspace(usize),
    Lesson(usize),
    None,
}

struct Found {
    name: String,
    /// Its keys, or what kind of thing it is.
    detail: String,
    request: Request,
}

pub struct Palette {
    all: Vec<Found>,
    typed: String,
    /// Indices into `all`, the best first.
    matching: Vec<usize>,
    marked: usize,
}

impl Palette {
    pub fn new(app: &mut App) -> Self {
        let (context, mut all) = (app.shell.context.clone(), Vec::new());
        let own = if app.lesson.is_some() { Vec::new() } else { app.current().0.listed(true) };
        for (index, action) in own.into_iter().enumerate().filter(|(_, action)| action.is_enabled) {
            let keys = action.keys.map(|keys| context.format_shortcut(&keys)).unwrap_or_default();
            let detail = if let Place::Found(kind) = action.place { kind.into() } else { keys };
            all.push(Found { name: action.label, detail, request: Request::Command(Command::Own(index)) });
        }
        let first_thing =
            app.current().0.listed(false).iter().filter(|action| action.is_enabled).count().min(all.len());
        let more =
            [Command::SaveBlank, Command::ExportTable(None), Command::SavePicture(Region::Window), Command::Welcome];
        let mut shared = Vec::new();
        for command in Command::ALL.into_iter().chain(more).filter(|command| *command != Command::Palette) {
            let name = match command {
                Command::ExportTable(_) => "Export all the tables…".into(),
                Command::SavePicture(_) => "Save a picture of the window…".into(),
                _ => menu::label(app, command),
            };
            shared.extend(app.can(command).then(|| Found {
                name,
                detail: command.keys(&context),
                request: Request::Command(command),
            }));
        }
        let samples = app.current().0.samples().into_iter().enumerate();
        shared.extend(samples.map(|(index, (title, _))| Found {
            name: title.into(),
            detail: "Sample".into(),
            request: Request::Sample(index),
        }));
        let tabs = app.parts().0.map(|space| space.words().tab).into_iter().enumerate();
        shared.extend(tabs.map(|(index, tab)| Found {
            name: tab.into(),
            detail: "Workspace".into(),
            request: Request::Workspace(index),
        }));
        let lessons = crate::lessons::LESSONS.iter().enumerate();
        shared.extend(lessons.map(|(index, own)| Found {
            name: own.title.into(),
            detail: "Lesson".into(),
            request: Request::Lesson(index),
        }));
        all.splice(first_thing..first_thing, shared);
        Self { matching: (0..all.len()).collect(), all, typed: String::new(), marked: 0 }
    }

    /// `None` while it is open.
    pub fn show(&mut self, context: &egui::Context) -> Option<Request> {
        let (chosen, escaped) = modal(context, "Find", |ui| {
            let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
                .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
            let edit = egui::TextEdit::singleline(&mut self.typed).hint_text("A command, a ship, a pile…");
            let field = ui.add(edit.desired_width(f32::INFINITY)).accessible_name("What to find");
            field.request_focus();
            if field.changed() {
                self.search();
            }
            self.marked = (self.marked + down).saturating_sub(up).min(self.matching.len().saturating_sub(1));
            let entry = |at: usize| {
                let Found { name, detail, .. } = &self.all[self.matching[at]];
                Entry { status: Status::Unknown, colour: None, name: name.clone(), detail: detail.clone() }
            };
            let clicked = ui.allocate_ui([ui.available_width(), 12.0 * ROW_HEIGHT].into(), |ui| {
                if self.matching.is_empty() {
                    ui.weak("Nothing has that in its name.");
                }
                list(ui, "found", self.matching.len(), Some(self.marked), 380.0, entry)
            });
            clicked.inner.or((enter > 0).then_some(self.marked))
        });
        chosen
            .and_then(|at| self.matching.get(at))
            .map(|&index| self.all[index].request)
            .or(escaped.then_some(Request::None))
    }

    /// Every word must be there. A whole name comes first, and then one that begins so.
    fn search(&mut self) {
        let typed = self.typed.trim().to_lowercase();
        let rank = |found: &Found| {
            let (name, detail) = (found.name.to_lowercase(), found.detail.to_lowercase());
            let has_all = typed.split_whitespace().all(|word| name.contains(word) || detail.contains(word));
            has_all.then(|| (name != typed, !name.starts_with(&typed), !name.contains(&typed)))
        };
        let mut ranked: Vec<_> =
            self.all.iter().enumerate().filter_map(|(index, found)| Some((rank(found)?, index))).collect();
        ranked.sort_unstable();
        (self.matching, self.marked) = (ranked.into_iter().map(|(_, index)| index).collect(), 0);
    }
}

impl App {
    pub(super) fn grant(&mut self, request: Request) {
        match request {
            Request::Command(command) => self.shell.commands.push(command),
            Request::Sample(index) => self.ask_before(Leaving::Start(Some(index))),
            Request::Workspace(index) => self.turn_to(index),
            Request::Lesson(index) => self.lesson = Some(crate::gui::lessons::Classroom::new(index, &self.shell)),
            Request::None => {}
        }
    }
}
