//! Tables that build only the rows in view.

use crate::gui::theme::ROW_HEIGHT;
use egui::{Align, Layout, Ui};
use egui_extras::{Column, TableBuilder, TableRow};

/// Each column is a heading and a width; a negative width sets it to the right, for figures.
/// It scrolls to the `selected` row when that changes, and gives the row that was clicked.
pub fn table(
    ui: &mut Ui,
    id: &str,
    columns: &[(String, f32)],
    rows: usize,
    selected: Option<usize>,
    mut fill: impl FnMut(usize, &mut TableRow),
) -> Option<usize> {
    let memory = ui.scope_id().with(id);
    let moved = selected.filter(|_| ui.data(|data| data.get_temp(memory)) != Some(selected));
    ui.data_mut(|data| data.insert_temp(memory, selected));
    let (mut clicked, was_clicked) =
        (None, ui.ui_contains_pointer() || ui.rect_contains_pointer(ui.available_rect_before_wrap()));
    egui::ScrollArea::horizontal().id_salt(id).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(11.0, 1.0);
        let mut table = TableBuilder::new(ui).id_salt((id, columns.len())).striped(true).sense(egui::Sense::click());
        table =
            table.cell_layout(Layout::left_to_right(Align::Center)).min_scrolled_height(0.0).auto_shrink([true, false]);
        table = columns.iter().fold(table, |table, (_, width)| table.column(Column::exact(width.abs())));
        table = moved
            .into_iter()
            .fold(table, |table, row| table.scroll_to_row(row, (!was_clicked).then_some(Align::Center)));
        let table = table.header(ROW_HEIGHT, |mut header| {
            for (heading, width) in columns {
                let layout = if *width < 0.0 { Layout::right_to_left } else { Layout::left_to_right };
                let heading = egui::Label::new(egui::RichText::new(heading).strong()).truncate();
                header.col(|ui| drop(ui.with_layout(layout(Align::Center), |ui| ui.add(heading))));
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT + 1.0, rows, |mut row| {
                let index = row.index();
                row.set_selected(selected == Some(index));
                fill(index, &mut row);
                clicked = clicked.or(row.response().clicked().then_some(index));
            });
        });
    });
    clicked
}

pub fn cell(row: &mut TableRow, text: impl Into<egui::WidgetText>) {
    row.col(|ui| drop(ui.add(egui::Label::new(text).truncate())));
}

/// A cell that is set to the right.
pub fn figure(row: &mut TableRow, text: impl Into<egui::WidgetText>) {
    row.col(|ui| {
        drop(ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(egui::Label::new(text).truncate())))
    });
}
