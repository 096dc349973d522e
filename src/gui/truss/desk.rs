//! What the truss's views share and may change.

use crate::gui::document::Document;
use crate::gui::storage::Storage;
use crate::gui::widgets::gesture;
use crate::truss::{Design, Part, Truss};
use std::sync::Arc;

/// A truss and its designs, which are undone and saved together.
#[derive(Clone)]
pub struct Work {
    pub truss: Arc<Truss>,
    pub designs: Arc<Vec<Design>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Designs,
    Members,
    Search,
    Topologies,
    Problems,
}

/// What a click in the drawing does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Bar,
    Support,
    Load,
    Erase,
}

pub struct Desk {
    pub document: Document<Work>,
    /// The running search's designs, shown in place of the document's.
    pub live: Option<Arc<Vec<Design>>>,
    /// The design in the drawing, and the one that its differences from are marked.
    pub shown: usize,
    pub compared: Option<usize>,
    pub selected: Part,
    pub case: usize,
    pub tool: Tool,
    pub tab: Tab,
}

impl Desk {
    pub fn new(work: Work, storage: Storage) -> Self {
        let tool = if work.truss.nodes.is_empty() { Tool::Bar } else { Tool::Select };
        let document = Document::new(work, storage);
        Self { document, live: None, shown: 0, compared: None, selected: Part::Whole, case: 0, tool, tab: Tab::Designs }
    }

    pub fn designs(&self) -> &Arc<Vec<Design>> {
        self.live.as_ref().unwrap_or(&self.document.value().designs)
    }

    /// `change` names the step, to follow "Undo".
    pub fn edit(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Truss)) {
        self.document.edit(change, gesture(ui.ctx()), |work| apply(Arc::make_mut(&mut work.truss)));
        ui.request_repaint();
    }

    /// Not while a search runs, whose next report would replace the change.
    pub fn edit_designs(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Vec<Design>)) {
        if self.live.is_none() {
            self.document.edit(change, gesture(ui.ctx()), |work| apply(Arc::make_mut(&mut work.designs)));
            ui.request_repaint();
        }
    }
}
