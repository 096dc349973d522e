//! Copying, pasting and filling.

use super::{Edit, Grid, Outcome, Rows};
use crate::files::{from_clipboard, to_clipboard};
use egui::Ui;
use std::collections::HashMap;

impl Grid {
    /// The selection, or the `whole` table under its headings.
    pub(super) fn copy(&self, ui: &Ui, rows: &dyn Rows, whole: bool) {
        let [down, across] = if whole { [0..self.view.rows.len(), 0..self.view.columns.len()] } else { self.span() };
        let (all, columns) = (rows.columns(), &self.view.columns[across]);
        let headings = whole.then(|| columns.iter().map(|&column| (all[column].heading.clone(), true)).collect());
        let line =
            |&row: &usize| columns.iter().map(|&column| (rows.text(row, column), !all[column].is_figure)).collect();
        ui.copy_text(to_clipboard(headings.into_iter().chain(self.view.rows[down].iter().map(line))));
    }

    /// Gives each selected input the `text` for its place.
    pub(super) fn fill(&self, rows: &dyn Rows, outcome: &mut Outcome, text: impl Fn(usize, usize) -> Option<String>) {
        let [down, across] = self.span();
        let places = down.flat_map(|row| across.clone().map(move |column| (row, column)));
        let edits = places.filter_map(|place| self.edit_at(place, text(place.0, place.1)?));
        outcome.edits.extend(edits.filter(|edit| rows.columns()[edit.column].is_input));
    }

    /// From the selection's first row, or into a single row from the one above it.
    pub(super) fn fill_down(&self, rows: &dyn Rows, outcome: &mut Outcome) {
        let down = self.span()[0].clone();
        let Some(source) = (if down.len() > 1 { Some(down.start) } else { down.start.checked_sub(1) }) else { return };
        self.fill(rows, outcome, |row, column| {
            (row != source).then(|| rows.text(self.view.rows[source], self.view.columns[column]))
        });
    }

    pub(super) fn paste(&mut self, rows: &dyn Rows, text: String, outcome: &mut Outcome) {
        let (block, [down, across]) = (from_clipboard(&text), self.span());
        let Some(first) = block.first() else { return };
        if block.len() > 1 && first.iter().filter(|cell| rows.is_a_heading(cell)).count() > 1 {
            return outcome.table = Some(text);
        } else if block.len() == 1 && first.len() == 1 {
            return self.fill(rows, outcome, |_, _| Some(first[0].clone()));
        }
        // A column is often copied with its heading.
        let block = &block[usize::from(block.len() > 1 && first.len() == 1 && rows.is_a_heading(&first[0]))..];
        let by_name = (across.start == 0 && rows.is_a_list()).then(|| rows_named(rows, block)).flatten();
        outcome.notice = by_name.as_ref().map(|_| "Each pasted row went to the row of the same name.".into());
        let new = (rows.count()..).take_while(|_| rows.is_a_list() && across.start == 0);
        let targets = by_name
            .clone()
            .unwrap_or_else(|| self.view.rows[down.start..].iter().copied().chain(new).take(block.len()).collect());
        let (columns, width) = (&self.view.columns[across.start..], block.iter().map(Vec::len).max().unwrap_or(0));
        if targets.len() < block.len() || columns.len() < width {
            let (room, size) = ((self.view.rows.len() - down.start, columns.len()), (block.len(), width));
            let words = format!(
                "Nothing was pasted: {} × {} cells do not fit in the {} × {} from here.",
                size.0, size.1, room.0, room.1
            );
            return outcome.notice = Some(words);
        }
        for (&row, cells) in targets.iter().zip(block) {
            let inputs = columns.iter().zip(cells).filter(|(column, _)| rows.columns()[**column].is_input);
            outcome.edits.extend(inputs.map(|(&column, text)| Edit { row, column, text: text.clone() }));
        }
        if by_name.is_none() {
            (self.cursor, self.anchor) = (
                (down.start, across.start),
                self.inside((down.start + block.len().max(1) - 1, across.start + width.max(1) - 1)),
            );
        }
    }
}

/// Where some lines begin with the names of rows, each goes to its own, and the others to new rows. By place, a list in
/// another order would give each ship the figures of another.
fn rows_named(rows: &dyn Rows, block: &[Vec<String>]) -> Option<Vec<usize>> {
    let tidy = |name: &str| name.trim().to_lowercase();
    let known: HashMap<_, _> = (0..rows.count()).map(|row| (tidy(&rows.text(row, 0)), row)).collect();
    let found = Vec::from_iter(block.iter().map(|cells| known.get(&tidy(cells.first()?)).copied()));
    let mut new = rows.count()..;
    found.iter().any(Option::is_some).then(|| found.iter().filter_map(|row| row.or_else(|| new.next())).collect())
}
