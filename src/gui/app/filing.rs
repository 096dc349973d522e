//! Opening, saving, importing and exporting, and leaving without losing work.

use super::App;
use super::prompts::{Prompt, Purpose};
use crate::files::import;
use crate::files::{self, Error};
use crate::gui::autosave::LeftBehind;
use crate::gui::importer::Source;
use crate::gui::shell::file_name;
use crate::gui::workspace::{PLAIN_TEXT, Workspace};
use crate::study::Solved;
use std::path::{Path, PathBuf};

const UNOPENED: &str = "The file could not be opened";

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

impl App {
    pub(in crate::gui) fn open(&mut self, path: &Path) {
        // Some published knapsacks are CSV.
        if import::is_table(path) && (!self.current().0.reads(PLAIN_TEXT) || files::extension(path) != "csv") {
            return self.import(Source::open(path));
        }
        let text = match files::read_text(path) {
            Ok(text) => text,
            Err(error) => return self.shell.fail(UNOPENED, &error),
        };
        let format =
            files::format_of(&text).unwrap_or(if files::Syntax::for_output(path).is_ok() { "" } else { PLAIN_TEXT });
        if !format.starts_with("preset/") {
            self.turn_to_reader_of(format);
            return self.ask_before(Leaving::Open(path.to_owned(), text));
        }
        match files::parse(path, &text) {
            Ok(preset) => self.shell.keep_preset(preset),
            Err(error) => self.shell.fail(UNOPENED, &error),
        }
    }

    pub(super) fn turn_to_reader_of(&mut self, format: &str) {
        let index = self.parts().0.iter().position(|space| space.reads(format));
        self.turn_to(index.unwrap_or(self.showing));
    }

    pub(super) fn pick(&mut self, path: &Path) {
        let (space, shell) = self.current();
        space.picked(path).unwrap_or_else(|error| shell.fail(UNOPENED, &error));
    }

    pub(super) fn paste(&mut self, text: &str) {
        self.import(Source::pasted(text));
    }

    /// Into the yard, unless the workspace in view has tables of its own.
    pub(super) fn import(&mut self, source: Result<Source, Error>) {
        let index = if self.current().0.words().imports_tables { self.showing } else { 0 };
        self.turn_to(index);
        let (space, shell) = self.current();
        match source {
            Ok(source) => space.import(source, shell),
            Err(error) => shell.fail("The table could not be read", &error),
        }
        shell.context.request_repaint();
    }

    /// Goes ahead, unless that would lose work.
    pub(in crate::gui) fn ask_before(&mut self, leaving: Leaving) {
        self.lesson = None;
        let (space, shell) = self.current();
        space.keep_result();
        shell.context.request_repaint();
        if space.history().is_unsaved() { self.prompt = Some(Prompt::Unsaved(leaving)) } else { self.leave(leaving) }
    }

    pub(super) fn leave(&mut self, leaving: Leaving) {
        let (space, shell) = self.current();
        shell.context.request_repaint();
        let opened = match leaving {
            Leaving::Start(sample) => space.start(sample),
            Leaving::Open(path, text) => space.open(&path, &text, shell).map(|()| shell.preferences.remember(&path)),
            Leaving::Adopt(solved) => return space.adopt(solved),
            Leaving::Quit(index) => return self.quit(index + 1),
        };
        opened.unwrap_or_else(|error| shell.fail(UNOPENED, &error));
    }

    /// Asks about each workspace from `first` on that has unsaved work, and then closes the window.
    pub(super) fn quit(&mut self, first: usize) {
        let is_unsaved = |space: &mut dyn Workspace| {
            space.keep_result();
            space.history().is_unsaved()
        };
        let unsaved = self.parts().0.into_iter().skip(first).position(is_unsaved);
        if let Some(later) = unsaved {
            self.turn_to(first + later);
            self.prompt = Some(Prompt::Unsaved(Leaving::Quit(first + later)));
        } else {
            self.may_close = true;
            self.autosave.close();
            self.shell.context.send_viewport_cmd(egui::ViewportCommand::Close);
        }
    }

    pub(super) fn recover(&mut self, found: LeftBehind) {
        let (spaces, shell) = self.parts();
        let mut restored = Ok(None);
        for (index, space) in spaces.into_iter().enumerate().rev() {
            restored = found
                .restore(space, shell)
                .and_then(|has_work| restored.map(|first| has_work.then_some(index).or(first)));
        }
        match restored {
            Err(error) => self.shell.fail("Some of the work could not be brought back", &error),
            Ok(first) => {
                self.turn_to(first.unwrap_or(self.showing));
                self.autosave.take_over(found);
            }
        }
    }

    pub(super) fn save(&mut self, then: Option<Leaving>) {
        match self.current().0.history().storage().path().map(Path::to_owned) {
            Some(path) if files::Syntax::for_output(&path).is_ok() => self.save_unless_changed(path, false, then),
            _ => self.ask_for_file(Purpose::Save(then)),
        }
    }

    /// Asks first about any file that it would replace and does not know. Of one that `was_chosen`, the dialog has asked.
    pub(super) fn save_unless_changed(&mut self, path: PathBuf, was_chosen: bool, then: Option<Leaving>) {
        let (space, _) = self.current();
        space.keep_result();
        let contents = space.contents();
        let mut strange = space.history().storage().strange_files(&path, &contents);
        strange.retain(|file| !was_chosen || *file != path);
        if strange.is_empty() {
            self.save_at(&path, then)
        } else {
            self.prompt = Some(Prompt::Overwrite(strange, path, then))
        }
    }

    pub(super) fn save_at(&mut self, path: &Path, then: Option<Leaving>) {
        let (space, shell) = self.current();
        let contents = space.contents();
        match space.history().save(path, &contents) {
            Err(error) => shell.fail("Nothing was saved", &error),
            Ok(saved) => {
                shell.preferences.remember(path);
                shell.tell(format!("Saved {saved}"));
                then.into_iter().for_each(|leaving| self.leave(leaving));
            }
        }
    }

    pub(super) fn export(&mut self, path: &Path, contents: impl FnOnce(&dyn Workspace) -> Result<Vec<u8>, Error>) {
        let (space, shell) = self.current();
        let own = space.history().storage().path().map(Path::to_owned);
        let contents =
            files::check_targets(&[path], "", &Vec::from_iter(own.as_deref())).and_then(|()| contents(space));
        match contents.and_then(|contents| files::save_all(&[(path.to_owned(), contents)])) {
            Ok(()) => shell.tell(format!("Exported {}", file_name(path))),
            Err(error) => shell.fail("Nothing was exported", &error),
        }
    }

    pub(super) fn export_tables(&mut self, path: &Path, wanted: Option<&str>) {
        self.export(path, |space| {
            let names = space.tables().into_iter().filter(|name| wanted.is_none_or(|wanted| wanted == *name));
            let tables = Vec::from_iter(names.map(|name| (name, space.table(name))));
            import::check_size(path, &tables).and_then(|()| files::tables_file(path, &tables))
        });
    }
}
