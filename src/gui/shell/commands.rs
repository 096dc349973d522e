//! Everything that the menus, the keys and the toolbar can ask for, listed once.

use egui::{Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    SaveAs,
    Save,
    Import,
    Export,
    /// The table of this name, or all of them.
    ExportTable(Option<&'static str>),
    SaveBlank,
    /// Saves the pages that the workspace has chosen, and if so opens them in the browser.
    Print(bool),
    /// The workspace's action with this index.
    Own(usize),
    Palette,
    Welcome,
    /// Asks for a file on a workspace's behalf.
    Pick,
    SavePicture(Region),
    Quit,
    Redo,
    Undo,
    Run,
    Stop,
    Pause,
    Step,
    Help,
}

/// A part of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Upper,
    Lower,
    Window,
}

impl Region {
    pub const ALL: [Self; 3] = [Self::Upper, Self::Lower, Self::Window];

    pub fn label(self) -> &'static str {
        ["The drawing or plot in the middle…", "The panel below it…", "The whole window…"][self as usize]
    }
}

impl Command {
    /// A shortcut with Shift comes before the same one without, which would match it too.
    pub const ALL: [Self; 15] = [
        Self::New,
        Self::Open,
        Self::SaveAs,
        Self::Save,
        Self::Import,
        Self::Export,
        Self::Quit,
        Self::Redo,
        Self::Undo,
        Self::Run,
        Self::Stop,
        Self::Pause,
        Self::Step,
        Self::Help,
        Self::Palette,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Open => "Open…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Export => "Export…",
            Self::Import => "Import a table…",
            Self::ExportTable(_) => "Export a table",
            Self::SaveBlank => "Save a blank workbook to fill in…",
            Self::Pick | Self::Print(_) | Self::Own(_) => "",
            Self::Palette => "Find a command, a ship or a pile…",
            Self::Welcome => "Three ways to begin",
            Self::SavePicture(region) => region.label(),
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Run => "Start the search",
            Self::Stop => "Stop and keep the best",
            Self::Pause => "Pause or resume",
            Self::Step => "Take one step",
            Self::Help => "Getting started",
        }
    }

    /// The first is the one shown.
    pub fn shortcuts(self) -> Vec<KeyboardShortcut> {
        let plain = |key| KeyboardShortcut::new(Modifiers::NONE, key);
        let control = |key| KeyboardShortcut::new(Modifiers::COMMAND, key);
        let shifted = |key| KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key);
        match self {
            Self::New => vec![control(Key::N)],
            Self::Open => vec![control(Key::O)],
            Self::Save => vec![control(Key::S)],
            Self::SaveAs => vec![shifted(Key::S)],
            Self::Export => vec![control(Key::E)],
            Self::Import => vec![control(Key::I)],
            Self::ExportTable(_)
            | Self::SaveBlank
            | Self::Pick
            | Self::SavePicture(_)
            | Self::Print(_)
            | Self::Own(_)
            | Self::Welcome => Vec::new(),
            Self::Palette => vec![control(Key::K)],
            Self::Quit => vec![control(Key::Q)],
            Self::Undo => vec![control(Key::Z)],
            Self::Redo => vec![control(Key::Y), shifted(Key::Z)],
            Self::Run => vec![plain(Key::F5)],
            Self::Stop => vec![plain(Key::F6)],
            Self::Pause => vec![plain(Key::F7)],
            Self::Step => vec![plain(Key::F8)],
            Self::Help => vec![plain(Key::F1)],
        }
    }

    pub fn keys(self, context: &egui::Context) -> String {
        self.shortcuts().first().map(|keys| context.format_shortcut(keys)).unwrap_or_default()
    }

    pub fn pressed(context: &egui::Context) -> Option<Self> {
        let is_down =
            |command: &Self| command.shortcuts().iter().any(|keys| context.input_mut(|i| i.consume_shortcut(keys)));
        Self::ALL.into_iter().find(is_down)
    }
}

#[cfg(test)]
mod tests {
    use super::Command;

    #[test]
    fn no_shortcut_is_hidden_by_an_earlier_one() {
        let all: Vec<_> = Command::ALL.into_iter().flat_map(Command::shortcuts).collect();
        for (index, keys) in all.iter().enumerate() {
            let hides = |earlier: &egui::KeyboardShortcut| {
                earlier.logical_key == keys.logical_key && keys.modifiers.matches_logically(earlier.modifiers)
            };
            assert!(!all[..index].iter().any(hides), "{keys:?}");
        }
    }
}
