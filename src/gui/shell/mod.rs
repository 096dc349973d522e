//! What a workspace may ask of the window around it, and what the window remembers between runs.

pub mod commands;
pub mod dialogs;
pub mod worker;

use crate::files::Error;
use crate::files::import::Mapping;
use crate::search::Preset;
use crate::study::Solved;
use commands::Command;
use std::path::{Path, PathBuf};
use worker::Worker;

#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub recent: Vec<PathBuf>,
    /// For a system whose file dialog does not work.
    pub types_paths: bool,
    /// A scheduler need never see a truss.
    pub hides_other_workspaces: bool,
    pub has_been_welcomed: bool,
    pub presets: Vec<Preset>,
    /// By a table's headings, how it was last read; the newest first.
    mappings: Vec<(String, Mapping)>,
}

impl Preferences {
    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(10);
    }

    pub fn mapping(&self, headings: &str) -> Mapping {
        self.mappings
            .iter()
            .find(|(known, _)| known == headings)
            .map(|(_, mapping)| mapping.clone())
            .unwrap_or_default()
    }

    /// What holds only for one day's file is left out.
    pub fn remember_mapping(&mut self, headings: &str, mapping: &Mapping) {
        self.mappings.retain(|(known, _)| known != headings);
        self.mappings.insert(0, (headings.into(), mapping.lasting()));
        self.mappings.truncate(50);
    }

    /// Where a file dialog starts.
    pub fn folder(&self) -> PathBuf {
        let recent = self.recent.iter().filter_map(|path| path.parent()).find(|folder| folder.is_dir());
        recent.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default()
    }
}

/// Something that went wrong, shown until the user closes it.
pub struct Alert {
    pub title: String,
    pub lines: Vec<String>,
}

pub struct Shell {
    pub context: egui::Context,
    pub preferences: Preferences,
    pub worker: Worker,
    /// Carried out at the end of the frame.
    pub commands: Vec<Command>,
    pub to_open: Option<Solved>,
    pub alert: Option<Alert>,
    /// The folder for the program's own files.
    pub data: PathBuf,
    /// Where the picture and the panel below it were last drawn.
    pub regions: [egui::Rect; 2],
    /// A passing message, and the time at which it goes.
    toast: Option<(String, f64)>,
}

impl Shell {
    pub fn new(context: egui::Context, preferences: Preferences, data: PathBuf) -> Self {
        Self {
            worker: Worker::new(context.clone()),
            context,
            preferences,
            commands: Vec::new(),
            to_open: None,
            alert: None,
            data,
            regions: [egui::Rect::NOTHING; 2],
            toast: None,
        }
    }

    pub fn tell(&mut self, message: impl Into<String>) {
        let message = message.into();
        let seconds = (message.len() as f64 / 12.0).clamp(4.0, 12.0);
        self.toast = Some((message, self.context.input(|input| input.time) + seconds));
        self.context.request_repaint();
    }

    /// It replaces any of the same name.
    pub fn keep_preset(&mut self, preset: Preset) {
        self.tell(format!("{} is now among the methods beside the Plan or Run button", preset.name));
        self.preferences.presets.retain(|other| other.name != preset.name);
        self.preferences.presets.push(preset);
    }

    pub fn fail(&mut self, title: &str, error: &Error) {
        let file = error.file().map(|file| file.display().to_string());
        let lines = file.into_iter().chain(error.faults().iter().map(ToString::to_string)).collect();
        self.alert = Some(Alert { title: title.into(), lines });
        self.context.request_repaint();
    }

    /// Of a panic on another thread.
    pub fn report_fault(&mut self, title: &str, message: String) {
        let advice = "This is a fault in the program. Your work is unharmed, and the best result so far is kept.";
        self.alert = Some(Alert { title: title.into(), lines: vec![advice.into(), message] });
    }

    pub fn show_toast(&mut self) {
        let now = self.context.input(|input| input.time);
        self.toast.take_if(|(_, until)| *until <= now);
        let Some((message, until)) = &self.toast else { return };
        self.context.request_repaint_after_secs((until - now) as f32);
        let area = egui::Area::new(egui::Id::unique("toast")).anchor(egui::Align2::RIGHT_BOTTOM, [-16.0, -16.0]);
        area.order(egui::Order::Foreground).interactable(false).show(&self.context, |ui| {
            egui::Frame::popup(ui.style()).inner_margin(10.0).show(ui, |ui| {
                ui.set_max_width(520.0);
                ui.label(message)
            });
        });
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
