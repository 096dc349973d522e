//! What the truss's views share and may change.

use crate::gui::holder::{Holder, Solvable};
use crate::truss::solve::Found;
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
    holder: Holder<Work>,
    /// The design in the drawing, and the one that its differences from are marked.
    pub shown: usize,
    pub compared: Option<usize>,
    pub selected: Part,
    pub case: usize,
    pub tool: Tool,
    pub tab: Tab,
}

impl Solvable for Work {
    type Snapshot = Found;
    type Result = Vec<Design>;
    const SEARCHING: &str = "the search";

    fn result(&self) -> Option<&Arc<Vec<Design>>> {
        Some(&self.designs)
    }

    fn keep(&mut self, designs: Arc<Vec<Design>>) {
        self.designs = designs;
    }
}

crate::gui::holder::holds!(Desk, Work);

impl Desk {
    pub fn new(holder: Holder<Work>) -> Self {
        let tool = if holder.document.value().truss.nodes.is_empty() { Tool::Bar } else { Tool::Select };
        Self { holder, shown: 0, compared: None, selected: Part::Whole, case: 0, tool, tab: Tab::Designs }
    }

    pub fn designs(&self) -> &Arc<Vec<Design>> {
        self.result().unwrap_or(&self.document.value().designs)
    }

    /// `change` names the step, to follow "Undo".
    pub fn edit(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Truss)) {
        self.change(ui, change, |work| apply(Arc::make_mut(&mut work.truss)));
    }

    /// Not while a search runs, whose next report would replace the change.
    pub fn edit_designs(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Vec<Design>)) {
        if self.live.is_none() {
            self.change(ui, change, |work| apply(Arc::make_mut(&mut work.designs)));
        }
    }
}
