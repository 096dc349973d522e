//! Tables that build only the rows in view.

use super::theme::ROW_HEIGHT;
use egui::{Align, Layout, Ui};
use egui_extras::{Column, TableBuilder, TableRow};

const COPY_WIDTH: f32 = 26.0;

/// One row, as it is drawn or as it is copied.
pub struct Row<'a, 'b, 'c> {
    drawn: Option<&'a mut TableRow<'b, 'c>>,
    /// Each with whether it is text.
    texts: Vec<(String, bool)>,
}

impl Row<'_, '_, '_> {
    /// A cell with more than a label in it, which is copied as `text`.
    pub fn widget(&mut self, text: impl ToString, contents: impl FnOnce(&mut Ui)) {
        match &mut self.drawn {
            Some(row) => drop(row.col(contents)),
            None => self.texts.push((text.to_string(), true)),
        }
    }
}

/// Each column is a heading and a width; a negative width sets it to the right, for figures.
/// It scrolls to the `selected` row when that changes, and gives the row that was clicked.
pub fn table(
    ui: &mut Ui,
    id: &str,
    columns: &[(String, f32)],
    rows: usize,
    selected: Option<usize>,
    mut fill: impl FnMut(usize, &mut Row),
) -> Option<usize> {
    let memory = ui.scope_id().with(id);
    let moved = selected.filter(|_| ui.data(|data| data.get_temp(memory)) != Some(selected));
    ui.data_mut(|data| data.insert_temp(memory, selected));
    let (mut clicked, was_clicked) =
        (None, ui.ui_contains_pointer() || ui.rect_contains_pointer(ui.available_rect_before_wrap()));
    let whole = ui.available_rect_before_wrap();
    egui::ScrollArea::horizontal().id_salt(id).max_width(whole.width() - COPY_WIDTH).auto_shrink(false).show(
        ui,
        |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(11.0, 1.0);
            let mut table =
                TableBuilder::new(ui).id_salt((id, columns.len())).striped(true).sense(egui::Sense::click());
            table = table
                .cell_layout(Layout::left_to_right(Align::Center))
                .min_scrolled_height(0.0)
                .auto_shrink([true, false]);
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
                    fill(index, &mut Row { drawn: Some(&mut row), texts: Vec::new() });
                    clicked = clicked.or(row.response().clicked().then_some(index));
                });
            });
        },
    );
    let button = egui::Rect::from_x_y_ranges(
        whole.right() - COPY_WIDTH + 2.0..=whole.right(),
        whole.top()..=whole.top() + ROW_HEIGHT,
    );
    let copy =
        ui.place(button, egui::Button::new("🗐").small().frame_when_inactive(false)).accessible_name("Copy the table");
    let is_asked = was_clicked
        && ui.memory(|memory| memory.focused().is_none())
        && ui.input(|input| input.events.contains(&egui::Event::Copy));
    if copy.on_hover_text("Copy the table, for a spreadsheet").clicked() || is_asked {
        let line = |index: usize| {
            let mut row = Row { drawn: None, texts: Vec::new() };
            fill(index, &mut row);
            row.texts
        };
        let headings = columns.iter().map(|(heading, _)| (heading.clone(), true)).collect();
        ui.copy_text(crate::files::to_clipboard([headings].into_iter().chain((0..rows).map(line))));
    }
    clicked
}

pub fn cell(row: &mut Row, text: impl Into<egui::WidgetText>) {
    let text = text.into();
    row.widget(text.clone().text(), |ui| drop(ui.add(egui::Label::new(text).truncate())));
}

/// A cell that is set to the right.
pub fn figure(row: &mut Row, text: impl Into<egui::WidgetText>) {
    let text = text.into();
    if row.drawn.is_none() {
        // Thousands marks would be read as decimal commas in much of the world.
        let plain = text.text().replace(',', "");
        return row.texts.push(if plain.parse::<f64>().is_ok() { (plain, false) } else { (text.text().into(), true) });
    }
    row.widget("", |ui| {
        drop(ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(egui::Label::new(text).truncate())))
    });
}
