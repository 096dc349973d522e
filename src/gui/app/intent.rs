//! What the user was doing when the window had to ask something.

use crate::gui::shell::commands::Region;
use crate::study::Solved;
use std::path::PathBuf;
use std::sync::Arc;

/// Something that would replace a workspace's document, or close it.
#[derive(Clone)]
pub enum Leaving {
    /// For a sample, or with `None` a new document.
    Start(Option<usize>),
    Open(PathBuf, Arc<str>),
    /// For a new yard, made from the tables in this file.
    Tables(PathBuf),
    Adopt(Solved),
    /// The workspaces before this one have been dealt with.
    Quit(usize),
}

pub enum Purpose {
    Open,
    Import,
    /// For a new yard.
    Spreadsheets,
    /// Whether the browser then opens it.
    Print(bool),
    Pick,
    Save(Option<Leaving>),
    Export,
    ExportTable(Option<&'static str>),
    Blank,
    Picture(Region),
}
