//! Paints the cells that are in sight, and follows the pointer.

use super::keys::ALL_KEYS;
use super::{Cell, Grid, Outcome, Place, Rows};
use crate::gui::widgets::Status;
use crate::gui::widgets::theme::{ROW_HEIGHT, palette, small_font};
use egui::text::{CCursor, CCursorRange, LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Id, Painter, Pos2, Rangef, Rect, Response, Sense, Stroke, StrokeKind, TextEdit, Ui,
    WidgetInfo, pos2, vec2,
};
use std::ops::Range;

pub const PADDING: f32 = 6.0;

/// Where rows and columns lie on the screen. The header and the first column do not scroll.
pub struct Frame {
    screen: Rect,
    scrolled: egui::Vec2,
    /// Of each column, and after the last. Before the first are the rows' numbers.
    edges: Vec<f32>,
    rows: usize,
}

impl Frame {
    pub fn header(&self) -> Rect {
        self.screen.with_max_y(self.screen.top() + ROW_HEIGHT)
    }

    fn body(&self) -> Rect {
        self.screen.with_min_y(self.header().bottom())
    }

    pub fn across(&self, column: usize) -> Rangef {
        let left = self.screen.left() - if column == 0 { 0.0 } else { self.scrolled.x };
        Rangef::new(left + self.edges[column], left + self.edges[column + 1])
    }

    /// The part that is not under the first column.
    pub fn seen(&self, column: usize) -> Rangef {
        let least = if column == 0 { self.screen.left() } else { self.across(0).max };
        self.across(column).intersection(Rangef::new(least, self.screen.right()))
    }

    fn down(&self, row: usize) -> Rangef {
        let top = self.body().top() + (row as f64 * f64::from(ROW_HEIGHT) - f64::from(self.scrolled.y)) as f32;
        Rangef::new(top, top + ROW_HEIGHT)
    }

    fn cell(&self, (row, column): Place) -> Rect {
        Rect::from_x_y_ranges(self.across(column), self.down(row))
    }

    pub fn columns_in_sight(&self) -> impl Iterator<Item = usize> {
        (0..self.edges.len() - 1).filter(|&column| self.seen(column).span() > 0.0)
    }

    fn rows_in_sight(&self) -> Range<usize> {
        self.row_at(self.body().top()) as usize..(self.row_at(self.screen.bottom()).ceil() as usize).min(self.rows)
    }

    fn row_at(&self, y: f32) -> f32 {
        (y - self.body().top() + self.scrolled.y) / ROW_HEIGHT
    }

    fn place_at(&self, pointer: Pos2) -> Place {
        let column = self.columns_in_sight().take_while(|&column| self.seen(column).min <= pointer.x).last();
        (self.row_at(pointer.y) as usize, column.unwrap_or(0))
    }
}

/// It gives the width that the whole text needs.
pub fn write(painter: &Painter, rect: Rect, text: String, colour: Color32, to_the_right: bool) -> f32 {
    let (font, room) = (FontId::proportional(14.0), rect.shrink2(vec2(PADDING, 0.0)));
    let mut job = LayoutJob::simple_singleline(text, font, colour);
    let mut galley = painter.layout_job(job.clone());
    let needed = galley.size().x;
    if needed > room.width() + 0.5 {
        job.wrap = TextWrapping::truncate_at_width(room.width());
        galley = painter.layout_job(job);
    }
    let side = if to_the_right { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
    painter.galley(side.align_size_within_rect(galley.size(), room).min, galley, colour);
    needed
}

impl Grid {
    /// With what was refused there in place of its own text.
    pub(super) fn cell(&self, rows: &dyn Rows, row: usize, column: usize) -> Cell {
        match self.refusal(rows, row, column) {
            Some((text, refusal)) => Cell {
                text: text.chars().take(80).collect(),
                mark: Some((Status::Bad, refusal.cause.clone())),
                is_faint: false,
            },
            None => rows.cell(row, column),
        }
    }

    pub(super) fn paint(&mut self, ui: &mut Ui, id: Id, name: &str, rows: &dyn Rows, outcome: &mut Outcome) {
        let mut edges = vec![26.0 + 7.0 * rows.count().max(1).ilog10() as f32];
        for &column in &self.view.columns {
            edges.push(edges[edges.len() - 1] + self.view.width(&rows.columns()[column].heading));
        }
        egui::ScrollArea::both().id_salt(id).auto_shrink(false).animated(false).show_viewport(ui, |ui, viewport| {
            let size = vec2(edges[edges.len() - 1], (self.view.rows.len() + 1) as f32 * ROW_HEIGHT);
            let screen = viewport.translate(ui.max_rect().min.to_vec2());
            ui.set_min_size(size);
            let frame = Frame { screen, scrolled: viewport.min.to_vec2(), edges, rows: self.view.rows.len() };
            self.page_rows = (screen.height() / ROW_HEIGHT - 2.0) as usize;
            let response = ui.interact(frame.body(), id, Sense::click_and_drag());
            response.widget_info(|| WidgetInfo::labeled(egui::Role::Table, true, name));
            self.point(ui, &response, rows, &frame, outcome);
            self.body(ui, id, rows, &frame);
            self.header(ui, id, rows, &frame);
            self.outline(ui, &frame);
            self.editor(ui, id, rows, &frame);
            if self.has_keys && self.editor.is_none() {
                response.request_focus();
                ui.memory_mut(|memory| memory.set_focus_lock_filter(id, ALL_KEYS));
            }
            if std::mem::take(&mut self.must_reveal) {
                self.reveal(ui, &frame);
            }
        });
    }

    fn reveal(&self, ui: &Ui, frame: &Frame) {
        let (cell, body) = (frame.cell(self.cursor), frame.body());
        let shift = |own: Rangef, room: Rangef| (room.max - own.max).min(0.0).max(room.min - own.min);
        let across = if self.cursor.1 == 0 {
            0.0
        } else {
            shift(cell.x_range(), Rangef::new(frame.across(0).max, body.right()))
        };
        ui.scroll_with_delta_animation(
            vec2(across, shift(cell.y_range(), body.y_range())),
            egui::style::ScrollAnimation::none(),
        );
        ui.request_repaint();
    }

    fn point(&mut self, ui: &Ui, response: &Response, rows: &dyn Rows, frame: &Frame, outcome: &mut Outcome) {
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let (origin, is_pressed, extends) =
            ui.input(|input| (input.pointer.press_origin(), input.pointer.primary_pressed(), input.modifiers.shift));
        let place = frame.place_at(pointer);
        if is_pressed {
            let origin = origin.unwrap_or(pointer);
            let (place, is_on_a_number) = (frame.place_at(origin), origin.x < frame.across(0).min);
            self.commit(outcome);
            (self.has_keys, self.home_column, self.is_moving_rows) = (true, None, is_on_a_number && rows.is_a_list());
            if !is_on_a_number {
                self.go_to(place, extends);
            } else if !self.span()[0].contains(&place.0) || self.span()[1].len() < self.view.columns.len() {
                self.go_to((place.0, 0), extends);
                self.anchor.1 = self.view.columns.len() - 1;
            }
            outcome.selected = self.row_at_cursor();
        } else if self.is_moving_rows && (response.dragged() || response.drag_stopped()) {
            let gap = (frame.row_at(pointer.y).round() as usize).min(self.view.rows.len());
            let line = Stroke::new(3.0, palette(ui).accent);
            ui.layer_painter(egui::LayerId::new(egui::Order::Tooltip, response.id)).hline(
                frame.screen.x_range(),
                frame.down(gap).min,
                line,
            );
            let beyond = pointer.y - pointer.y.clamp(frame.body().top(), frame.body().bottom().max(frame.body().top()));
            ui.scroll_with_delta_animation(vec2(0.0, -beyond / 3.0), egui::style::ScrollAnimation::none());
            if response.drag_stopped() {
                self.move_rows(rows, gap, outcome);
            }
        } else if response.dragged() {
            self.go_to(place, true);
        }
        if response.double_clicked() {
            self.open_editor(rows);
        }
    }

    fn body(&mut self, ui: &Ui, id: Id, rows: &dyn Rows, frame: &Frame) {
        let (palette, [down, across], body) = (palette(ui), self.span(), frame.body());
        let (painter, rule) = (ui.painter().with_clip_rect(body), Stroke::new(1.0, palette.idle));
        let right = frame.across(self.view.columns.len() - 1).max;
        for at in frame.columns_in_sight() {
            let (index, clip) = (self.view.columns[at], Rect::from_x_y_ranges(frame.seen(at), body.y_range()));
            let (column, painter, mut widest) = (&rows.columns()[index], painter.with_clip_rect(clip), 0.0_f32);
            for place in frame.rows_in_sight() {
                let (row, rect) = (self.view.rows[place], frame.cell((place, at)));
                let Cell { text, mark, is_faint } = self.cell(rows, row, index);
                let fill = match down.contains(&place) {
                    true if across.contains(&at) => palette.selected_row,
                    true => palette.canvas.lerp_to_gamma(palette.selected_row, 0.35),
                    false if column.is_input => palette.canvas,
                    false => palette.panel,
                };
                painter.rect_filled(rect, 0.0, fill);
                painter.vline(rect.right() - 0.5, rect.y_range(), rule);
                let plain = if is_faint { palette.faint_text } else { palette.text };
                let (text, colour) = mark.as_ref().map_or((text.clone(), plain), |(status, _)| {
                    (format!("{} {text}", status.sign()), status.colour(ui))
                });
                let response = ui.interact(rect.intersect(clip), id.with((place, at)), Sense::hover());
                response.widget_info(|| {
                    WidgetInfo::labeled(
                        egui::Role::Label,
                        true,
                        format!("{} of {}: {text}", column.heading, rows.name(row)),
                    )
                });
                if let Some((_, why)) = mark.filter(|(_, why)| !why.is_empty()) {
                    response.on_hover_text(why);
                }
                widest = widest.max(write(&painter, rect, text, colour, column.is_figure));
            }
            if self.view.make_room(&column.heading, widest + 2.0 * PADDING) {
                ui.request_repaint();
            }
        }
        for place in frame.rows_in_sight() {
            let (row, band) = (self.view.rows[place], frame.down(place));
            let number = pos2(frame.across(0).min - 4.0, band.center());
            painter.text(number, Align2::RIGHT_CENTER, row + 1, small_font(), palette.faint_text);
            painter.hline(body.left()..=right, band.max - 0.5, rule);
            if let Some(colour) = rows.colour(row) {
                painter.rect_filled(
                    Rect::from_x_y_ranges(body.left()..=body.left() + 8.0, band.shrink(4.0)),
                    2.0,
                    colour,
                );
            }
        }
    }

    fn outline(&self, ui: &Ui, frame: &Frame) {
        let clip = Rect::from_x_y_ranges(frame.seen(self.cursor.1), frame.body().y_range());
        let edge = Stroke::new(if self.has_keys { 2.0 } else { 1.0 }, palette(ui).accent);
        if self.row_at_cursor().is_some() {
            ui.painter().with_clip_rect(clip).rect_stroke(frame.cell(self.cursor), 0.0, edge, StrokeKind::Inside);
        }
    }

    fn editor(&mut self, ui: &mut Ui, id: Id, rows: &dyn Rows, frame: &Frame) {
        let (Some(at), id) = (self.edit_at(self.cursor, String::new()), id.with("editor")) else { return };
        let Some(editor) = &mut self.editor else { return };
        if !std::mem::replace(&mut editor.is_drawn, true) {
            let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(editor.text.chars().count()))));
            state.store(ui, id);
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let cell = frame.cell(self.cursor);
        let rect =
            cell.with_max_x(cell.right().max(cell.left() + 8.0 * editor.text.chars().count().min(70) as f32 + 24.0));
        let edit = TextEdit::singleline(&mut editor.text).id(id).event_filter(ALL_KEYS).return_key(None);
        let name = format!("{} of {}", rows.columns()[at.column].heading, rows.name(at.row));
        ui.place(rect, edit.desired_width(rect.width()).margin([5, 3])).accessible_name(name);
    }
}
