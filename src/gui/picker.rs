//! Asks for a file: with the system's dialog, or by a typed path where there is none.

use super::dialogs::modal;
use super::shell::{Shell, file_name};
use super::theme::palette;
use super::workspace::FileKind;
use crate::files;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

pub enum Answer {
    Waiting,
    Cancelled,
    Chosen(PathBuf),
}

/// A question for a file that is under way.
pub struct Question {
    title: String,
    /// Empty when a file is to be opened.
    saves_as: &'static [FileKind],
    system: Option<(Receiver<Option<PathBuf>>, Instant)>,
    typed: String,
    has_no_dialog: bool,
    takes_focus: bool,
}

/// A missing dialog answers just as Cancel does, but sooner than any person.
const QUICKEST_CANCEL: Duration = Duration::from_millis(800);

impl Question {
    /// `suggested` is a folder when opening, and a file when saving.
    pub fn ask(shell: &Shell, title: String, suggested: PathBuf, saves_as: &'static [FileKind]) -> Self {
        let system = (!shell.preferences.types_paths).then(|| {
            let (send, receive) = channel();
            let dialog = rfd::AsyncFileDialog::new().set_title(&title);
            let choice: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = if saves_as.is_empty() {
                Box::pin(dialog.set_directory(&suggested).pick_file())
            } else {
                let dialog = saves_as.iter().fold(dialog, |dialog, (name, end)| dialog.add_filter(*name, &[end]));
                Box::pin(
                    dialog.set_directory(suggested.with_file_name("")).set_file_name(file_name(&suggested)).save_file(),
                )
            };
            let context = shell.context.clone();
            std::thread::spawn(move || {
                send.send(pollster::block_on(choice).map(|file| file.path().to_owned())).ok();
                context.request_repaint();
            });
            (receive, Instant::now())
        });
        let typed = if saves_as.is_empty() { suggested.join("") } else { suggested }.display().to_string();
        Self { title, saves_as, system, typed, has_no_dialog: false, takes_focus: true }
    }

    pub fn show(&mut self, context: &egui::Context) -> Answer {
        if let Some((receive, asked)) = &self.system {
            match receive.try_recv() {
                Err(TryRecvError::Empty) => return self.show_waiting(context),
                Ok(Some(path)) => {
                    let whole = self.with_extension(path.clone());
                    // The dialog asked about replacing the name without its extension, and not this one.
                    if whole == path || !whole.exists() {
                        return Answer::Chosen(whole);
                    }
                    self.typed = whole.display().to_string();
                }
                Ok(None) if asked.elapsed() > QUICKEST_CANCEL => return Answer::Cancelled,
                Ok(None) | Err(TryRecvError::Disconnected) => self.has_no_dialog = true,
            }
            self.system = None;
        }
        self.show_typed(context)
    }

    fn show_waiting(&mut self, context: &egui::Context) -> Answer {
        let (by_hand, _) = modal(context, &self.title, |ui| {
            ui.label("Choose the file in the system's dialog.");
            ui.button("Type a path instead").clicked()
        });
        self.system.take_if(|_| by_hand);
        Answer::Waiting
    }

    fn show_typed(&mut self, context: &egui::Context) -> Answer {
        let (answer, escaped) = modal(context, &self.title.clone(), |ui| {
            if self.has_no_dialog {
                ui.label(
                    "This system has no file dialog (on Linux, installing zenity adds one). Type the file's path.",
                );
            }
            let field = ui
                .add(egui::TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY))
                .accessible_name("Path");
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if !ui.is_sizing_pass() && std::mem::take(&mut self.takes_focus) {
                field.request_focus();
            }
            let path = self.with_extension(self.typed.trim().trim_matches('"').into());
            let replaces = !self.saves_as.is_empty() && path.is_file();
            if replaces {
                ui.colored_label(palette(ui).warning, format!("⚠ {} exists already.", file_name(&path)));
            }
            let verb = if self.saves_as.is_empty() {
                "Open"
            } else if replaces {
                "Replace"
            } else {
                "Save"
            };
            ui.horizontal(|ui| {
                match (ui.button(verb).clicked() || entered && !replaces, ui.button("Cancel").clicked()) {
                    (true, _) => Answer::Chosen(path),
                    (_, true) => Answer::Cancelled,
                    _ => Answer::Waiting,
                }
            })
            .inner
        });
        if escaped { Answer::Cancelled } else { answer }
    }

    fn with_extension(&self, path: PathBuf) -> PathBuf {
        match self.saves_as.first() {
            Some((_, usual)) if self.saves_as.iter().all(|(_, end)| *end != files::extension(&path)) => {
                path.with_added_extension(usual)
            }
            _ => path,
        }
    }
}
