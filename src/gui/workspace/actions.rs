//! What a workspace can do beyond the shared commands. Its menus, its keys and the palette all read this list.

use crate::gui::shell::Shell;
use egui::{Key, KeyboardShortcut, Modifiers};

/// Where an action is listed, besides the palette.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    File,
    Run,
    View,
    /// Only in the palette, under this word, such as "Pile".
    Found(&'static str),
}

#[derive(Clone)]
pub struct Listed {
    pub label: String,
    pub place: Place,
    pub keys: Option<KeyboardShortcut>,
    pub is_enabled: bool,
}

type Deed<S> = Box<dyn FnOnce(&mut S, &mut Shell)>;

pub struct Action<S> {
    listed: Listed,
    deed: Deed<S>,
}

impl<S> Action<S> {
    pub fn new(place: Place, label: impl Into<String>, deed: impl FnOnce(&mut S, &mut Shell) + 'static) -> Self {
        Self { listed: Listed { label: label.into(), place, keys: None, is_enabled: true }, deed: Box::new(deed) }
    }

    pub fn on_control(mut self, key: Key) -> Self {
        self.listed.keys = Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
        self
    }

    pub fn only_if(mut self, is_enabled: bool) -> Self {
        self.listed.is_enabled = is_enabled;
        self
    }
}

pub trait Acting: Sized {
    /// The things that the palette finds come last, and only `with_things`, since there may be thousands.
    fn actions(&self, with_things: bool) -> Vec<Action<Self>>;
}

/// The same, as the window sees any workspace.
pub trait Actions {
    fn listed(&self, with_things: bool) -> Vec<Listed>;
    fn act(&mut self, index: usize, shell: &mut Shell);
}

impl<S: Acting> Actions for S {
    fn listed(&self, with_things: bool) -> Vec<Listed> {
        self.actions(with_things).into_iter().map(|action| action.listed).collect()
    }

    fn act(&mut self, index: usize, shell: &mut Shell) {
        if let Some(action) = self.actions(true).into_iter().nth(index).filter(|action| action.listed.is_enabled) {
            (action.deed)(self, shell);
        }
    }
}
