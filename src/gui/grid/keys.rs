//! The keyboard, as in a spreadsheet.

use super::{Editor, Grid, Outcome, Rows};
use egui::{Event, EventFilter, FocusDirection, Id, Key, Modifiers, Ui};

/// Tab, the arrows and Escape are the grid's own, and do not move the focus.
pub const ALL_KEYS: EventFilter =
    EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };

impl Editor {
    /// For keys that come faster than frames. Its caret is then put at the end again.
    fn retyped(&mut self) -> &mut String {
        self.is_drawn = false;
        &mut self.text
    }

    fn is_left_by(&self, key: Key) -> bool {
        let is_an_arrow = matches!(key, Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight);
        matches!(key, Key::Enter | Key::Tab | Key::Escape) || self.replaces && is_an_arrow
    }
}

impl Grid {
    /// Takes the frame's typing, but for what an open editor is to get before the key that leaves it.
    pub(super) fn take_events(&mut self, ui: &Ui, id: Id) -> Vec<Event> {
        let (focused, is_covered) = ui.memory(|memory| (memory.focused(), memory.top_modal_layer().is_some()));
        let is_pressed = ui.input(|input| input.pointer.any_pressed());
        self.wants_keys |= is_covered && self.has_keys;
        self.has_keys = !is_covered
            && match focused {
                _ if std::mem::take(&mut self.wants_keys) => true,
                Some(focused) => focused == id || focused == id.with("editor"),
                // Undo and Escape drop the focus.
                None => self.has_keys && !is_pressed,
            };
        if !self.has_keys {
            self.waiting.clear();
            return Vec::new();
        }
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        let pass = ui.cumulative_pass_nr();
        ui.data_mut(|data| data.insert_temp(Id::unique("grid has the keys"), pass));
        let is_typing = |event: &mut Event| {
            matches!(event, Event::Key { .. } | Event::Text(_) | Event::Paste(_) | Event::Copy | Event::Cut)
        };
        let mut events = std::mem::take(&mut self.waiting);
        ui.input_mut(|input| {
            events.extend(input.events.extract_if(.., is_typing));
            if let Some(editor) = self.editor.as_ref().filter(|editor| editor.is_drawn) {
                let leaves =
                    |event: &Event| matches!(event, Event::Key { key, pressed: true, .. } if editor.is_left_by(*key));
                input.events.extend(events.drain(..events.iter().position(leaves).unwrap_or(events.len())));
            }
        });
        events
    }

    pub(super) fn obey(&mut self, ui: &Ui, events: Vec<Event>, rows: &dyn Rows, outcome: &mut Outcome) {
        let mut events = events.into_iter();
        while outcome.edits.is_empty()
            && outcome.order.is_none()
            && let Some(event) = events.next()
        {
            match (event, &mut self.editor) {
                (Event::Text(text) | Event::Paste(text), Some(editor)) => editor.retyped().push_str(&text),
                (Event::Text(text), None) => self.type_over(rows, text, outcome),
                (Event::Paste(text), None) => self.paste(rows, text, outcome),
                (Event::Copy, None) => self.copy(ui, rows, false),
                (Event::Cut, None) => {
                    self.copy(ui, rows, false);
                    self.fill(rows, outcome, |_, _| Some(String::new()));
                }
                (Event::Key { key: Key::Backspace, pressed: true, .. }, Some(editor)) => drop(editor.retyped().pop()),
                (Event::Key { key: Key::Escape, pressed: true, .. }, Some(_)) => self.editor = None,
                (Event::Key { key, pressed: true, modifiers, .. }, editor)
                    if editor.as_ref().is_none_or(|own| own.is_left_by(key)) =>
                {
                    self.commit(outcome);
                    self.press(ui, key, modifiers, rows, outcome);
                }
                _ => {}
            }
            ui.request_repaint();
        }
        self.waiting = events.collect();
    }

    fn type_over(&mut self, rows: &dyn Rows, text: String, outcome: &mut Outcome) {
        let Some(edit) = self.edit_at(self.cursor, text) else { return };
        match &rows.columns()[edit.column] {
            column if !column.is_input => outcome.notice = Some(format!("{} cannot be typed in.", column.heading)),
            column if column.is_a_tick && edit.text == " " => {
                let text = if rows.text(edit.row, edit.column).is_empty() { "yes" } else { "no" };
                self.fill(rows, outcome, |_, _| Some(text.into()));
            }
            _ => {
                (self.editor, self.must_reveal) =
                    (Some(Editor { text: edit.text, replaces: true, is_drawn: false }), true)
            }
        }
    }

    pub(super) fn open_editor(&mut self, rows: &dyn Rows) {
        let Some(at) = self.edit_at(self.cursor, String::new()).filter(|at| rows.columns()[at.column].is_input) else {
            return;
        };
        let refused = self.refusal(rows, at.row, at.column).map(|(text, _)| text.clone());
        let text = refused.unwrap_or_else(|| rows.text_to_edit(at.row, at.column));
        (self.editor, self.must_reveal) = (Some(Editor { text, replaces: false, is_drawn: false }), true);
    }

    fn press(&mut self, ui: &Ui, key: Key, modifiers: Modifiers, rows: &dyn Rows, outcome: &mut Outcome) {
        let ((row, column), Modifiers { shift, command, alt, .. }) = (self.cursor, modifiers);
        let (step, page, last) = (
            if command { usize::MAX / 2 } else { 1 },
            self.page_rows.max(1),
            self.view.columns.len().saturating_sub(1),
        );
        let home = self.home_column;
        let (place, extends) = match key {
            Key::ArrowUp if alt => return self.move_rows(rows, self.span()[0].start.saturating_sub(1), outcome),
            Key::ArrowDown if alt => return self.move_rows(rows, (self.span()[0].end + 1).min(rows.count()), outcome),
            Key::ArrowUp => ((row.saturating_sub(step), column), shift),
            Key::ArrowDown => ((row + step, column), shift),
            Key::ArrowLeft => ((row, column.saturating_sub(step)), shift),
            Key::ArrowRight => ((row, column + step), shift),
            Key::PageUp => ((row.saturating_sub(page), column), shift),
            Key::PageDown => ((row + page, column), shift),
            Key::Home => ((if command { 0 } else { row }, 0), shift),
            Key::End => ((if command { usize::MAX } else { row }, last), shift),
            Key::Enter if shift => ((row.saturating_sub(1), column), false),
            Key::Enter => ((row + 1, home.unwrap_or(column)), false),
            Key::Tab if shift => {
                (if column == 0 && row > 0 { (row - 1, last) } else { (row, column.saturating_sub(1)) }, false)
            }
            Key::Tab => {
                (if column == last && row + 1 < self.view.rows.len() { (row + 1, 0) } else { (row, column + 1) }, false)
            }
            Key::A if command => return (self.anchor, self.cursor) = (self.inside((usize::MAX, last)), (0, 0)),
            Key::D if command => return self.fill_down(rows, outcome),
            Key::F2 => return self.open_editor(rows),
            Key::Delete | Key::Backspace => return self.fill(rows, outcome, |_, _| Some(String::new())),
            Key::Escape => return self.escape(ui, rows),
            _ => return,
        };
        self.home_column = (key == Key::Tab).then(|| home.unwrap_or(column));
        self.go_to(place, extends);
    }

    /// It takes back what was refused in the cell, or else lets Tab go on to the rest of the window.
    fn escape(&mut self, ui: &Ui, rows: &dyn Rows) {
        match self.edit_at(self.cursor, String::new()).filter(|at| self.refusal(rows, at.row, at.column).is_some()) {
            Some(at) => self.mark(rows.key(at.row), &rows.columns()[at.column].heading, None),
            None => {
                (self.has_keys, self.anchor) = (false, self.cursor);
                ui.memory_mut(egui::Memory::stop_text_input);
            }
        }
    }
}
