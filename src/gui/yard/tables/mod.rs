//! The yard's records in the grid, and what is done with the cells that are typed there.

mod results;
mod sheet;

use super::desk::Desk;
use super::review::Review;
use crate::figures::counted;
use crate::files::import::{Refusal, Value};
use crate::gui::grid::{Edit, Grid, Rows, date_order};
use crate::gui::widgets::{icon_button, tabs};
use crate::yard::tables::register::{Kind, Register};
use crate::yard::{Subject, Yard};
use egui::{Align, Button, Id, Layout, Panel, Ui};
use sheet::{Inputs, Sheet};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

#[derive(Default)]
pub struct Tables {
    grids: HashMap<Kind, Grid>,
    inputs: Option<Inputs>,
    /// The yard that the last refused cells were typed into.
    marked_on: Option<Arc<Yard>>,
    pub must_commit: bool,
    /// Cells with a header, for the importer.
    pub pasted: Option<String>,
}

impl Tables {
    pub fn take_the_keys(&mut self, kind: Kind) {
        self.grids.entry(kind).or_default().take_the_keys();
    }

    pub fn show(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        let (kind, yard) = (desk.table, &review.yard);
        // After an undo, what was refused in the paste goes with the rest of it.
        if self.marked_on.take_if(|known| !Arc::ptr_eq(known, yard)).is_some() {
            self.grids.values_mut().for_each(Grid::clear_marks);
        }
        self.inputs.take_if(|inputs| inputs.kind != kind || !Arc::ptr_eq(&inputs.yard, yard));
        let inputs = self.inputs.get_or_insert_with(|| Inputs::new(yard, kind));
        let (grid, name) =
            (self.grids.entry(kind).or_default(), format!("Table of {}", kind.title(yard).to_lowercase()));
        if std::mem::take(&mut desk.has_opened_a_table) {
            grid.take_the_keys();
        }
        let selected = inputs.row_of(desk.selected);
        let sheet = Sheet::new(review, inputs);
        grid.keep_up(ui, &name, &sheet);
        ui.horizontal(|ui| {
            let is_used = |each: &Kind| {
                *each == kind || each.suits(yard) && (*each != Kind::Products || !yard.products.is_empty())
            };
            tabs(
                ui,
                &mut desk.table,
                &Vec::from_iter(Kind::ALL.into_iter().filter(is_used).map(|each| (each, each.title(yard)))),
            );
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let label = if desk.is_table_large { "Back to the plan" } else { "Enlarge" };
                desk.has_opened_a_table = ui.button(label).on_hover_text("Ctrl+T").clicked();
                desk.is_table_large ^= desk.has_opened_a_table;
                grid.controls(ui, &name, &sheet);
            });
        });
        let margins = egui::Frame::NONE.inner_margin(egui::Margin { top: 5, ..egui::Margin::ZERO });
        let lower = Panel::bottom("under the table").frame(margins).show_separator_line(false).show(ui, |ui| {
            ui.horizontal(|ui| {
                buttons(ui, grid, &sheet, kind, desk);
                grid.status_line(ui, &sheet)
            })
        });
        let mut outcome = grid.show(ui, &name, &sheet, selected, self.must_commit);
        if !Arc::ptr_eq(yard, &desk.document.value().yard) {
            return;
        }
        outcome.edits.extend(lower.inner.inner);
        outcome.selected.into_iter().for_each(|row| desk.light(sheet.inputs.register.subjects[row]));
        (desk.notice, self.pasted) = (outcome.notice.or(desk.notice.take()), outcome.table);
        if let Some(order) = outcome.order {
            desk.edit(ui, "moving rows", |yard| kind.reorder(yard, &order));
        } else if !outcome.edits.is_empty() {
            apply(ui, grid, &sheet, &outcome.edits, desk);
            self.marked_on = Some(desk.document.value().yard.clone());
        }
    }
}

fn buttons(ui: &mut Ui, grid: &mut Grid, sheet: &Sheet, kind: Kind, desk: &mut Desk) {
    let rows = grid.selected_rows();
    if sheet.is_a_list() && ui.button("+ Add a row").clicked() {
        desk.edit(ui, "adding a row", |yard| _ = kind.add(yard));
        let subjects = Register::new(&desk.document.value().yard, kind).subjects;
        desk.selected = subjects.last().copied().unwrap_or(Subject::Yard);
        grid.take_the_keys();
    }
    let what = if let [only] = rows[..] { sheet.name(only) } else { counted(rows.len(), "row", "rows") };
    if icon_button(ui, "🗑", &format!("Remove {what}"), !rows.is_empty()) {
        desk.edit(ui, format!("removing {what}"), |yard| kind.remove(yard, &rows));
    }
    let help =
        "Sorting only changes the view. This makes it the yard's own order, in which ships load and trains are dumped.";
    if let Some(order) = grid.sorted_order(sheet)
        && ui.add(Button::new("Keep this order")).on_hover_text(help).clicked()
    {
        desk.edit(ui, "the new order", |yard| kind.reorder(yard, order));
        grid.unsort();
    }
}

/// "+6" is six hours later than the time that is there.
fn slipped(text: &str, old: Value) -> Option<Value> {
    let hours: f64 = text.trim().strip_prefix('+')?.trim_end_matches('h').trim().parse().ok()?;
    (0.0..1e5).contains(&hours).then_some(Value::Number(old.number()? + hours))
}

/// As one step. A cell that cannot be taken is marked, and the others are taken all the same.
fn apply(ui: &Ui, grid: &mut Grid, sheet: &Sheet, edits: &[Edit], desk: &mut Desk) {
    let Inputs { register, kind, yard: old, .. } = sheet.inputs;
    let (mut yard, mut count, mut by_column) = (Yard::clone(old), sheet.count(), BTreeMap::<_, Vec<_>>::new());
    while edits.iter().any(|edit| edit.row >= count) && kind.add(&mut yard) {
        count += 1;
    }
    edits.iter().filter(|edit| edit.row < count).for_each(|edit| by_column.entry(edit.column).or_default().push(edit));
    let (mut verdicts, mut has_changed) = (Vec::new(), count > sheet.count());
    for (column, edits) in by_column {
        let Some(field) = sheet.field_of(column) else { continue };
        let texts = Vec::from_iter(edits.iter().map(|edit| edit.text.as_str()));
        for (edit, value) in edits.iter().zip(register.fields[field].read_all(&texts, date_order(ui))) {
            let is_a_time = register.fields[field].is_time() && edit.row < sheet.count();
            let value =
                is_a_time.then(|| slipped(&edit.text, register.value(edit.row, field))).flatten().map_or(value, Ok);
            // What is shown rounded, and left as it is, must not come back rounded.
            let is_same = edit.row < sheet.count()
                && (edit.text == sheet.text_to_edit(edit.row, column)
                    || value.as_ref() == Ok(&register.value(edit.row, field)));
            let set = |value| {
                register
                    .set(&mut yard, edit.row, field, &value)
                    .map_err(|cause| Refusal::from(cause.replace("{}", edit.text.trim())))
            };
            let refusal = if is_same { None } else { value.and_then(set).err() };
            has_changed |= !is_same && refusal.is_none();
            verdicts.push((edit.row, column, refusal.map(|refusal| (edit.text.clone(), refusal))));
        }
    }
    let yard = Arc::new(yard);
    let longer = (count > sheet.count()).then(|| Register::new(&yard, *kind));
    for (row, column, refused) in verdicts {
        grid.mark(
            Id::unique(longer.as_ref().unwrap_or(register).subjects[row]),
            &sheet.columns()[column].heading,
            refused,
        );
    }
    if edits.iter().any(|edit| edit.row >= count) {
        desk.notice = Some(format!("The table takes no more than {count} rows, so the rest were left out."));
    }
    let change = match edits {
        [only] if only.row < sheet.count() => format!("the change to {}", sheet.name(only.row)),
        _ => format!("the change to {}", counted(edits.len(), "cell", "cells")),
    };
    if has_changed {
        desk.edit_work(ui, change, |work| work.yard = yard);
    }
}
