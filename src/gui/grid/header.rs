//! The headings, which sort, resize and hide their columns.

use super::paint::{Frame, PADDING, write};
use super::{Grid, Rows};
use crate::gui::widgets::theme::palette;
use egui::{CursorIcon, Id, Rect, Sense, Stroke, Ui, WidgetInfo};

impl Grid {
    pub(super) fn header(&mut self, ui: &Ui, id: Id, rows: &dyn Rows, frame: &Frame) {
        let (palette, band) = (palette(ui), frame.header());
        ui.painter().rect_filled(band, 0.0, palette.button);
        for at in frame.columns_in_sight() {
            let (column, seen) = (&rows.columns()[self.view.columns[at]], frame.seen(at));
            let (heading, whole) = (&column.heading, Rect::from_x_y_ranges(frame.across(at), band.y_range()));
            let (rect, own) = (Rect::from_x_y_ranges(seen, band.y_range()), id.with(heading));
            let falls = self.view.sort.as_ref().filter(|(sorted, _)| sorted == heading).map(|(_, falls)| *falls);
            let text = format!("{heading}{}", falls.map_or("", |falls| if falls { " ⏷" } else { " ⏶" }));
            let (painter, colour) =
                (ui.painter().with_clip_rect(rect), if column.is_input { palette.text } else { palette.accent });
            let needed = write(&painter, whole, text, colour, column.is_figure);
            painter.vline(whole.right() - 0.5, band.y_range(), Stroke::new(1.0, palette.line));
            if self.view.make_room(heading, needed + 2.0 * PADDING) {
                ui.request_repaint();
            }
            let response = ui.interact(rect, own, Sense::CLICK);
            response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, format!("Sort by {heading}")));
            if response.clicked() {
                self.view.sort = (falls != Some(true)).then(|| (heading.clone(), falls.is_some()));
            }
            response.context_menu(|ui| {
                if at > 0 && ui.button(format!("Hide {heading}")).clicked() {
                    self.view.chosen.shown.insert(heading.clone(), false);
                }
                if ui.button("Fit its width to its text").clicked() {
                    self.view.chosen.widths.remove(heading);
                }
            });
            let grip = ui.interact(rect.with_min_x(whole.right() - 6.0), own.with("width"), Sense::DRAG);
            if grip.on_hover_and_drag_cursor(CursorIcon::ResizeColumn).dragged()
                && let Some(pointer) = ui.pointer_interact_pos()
            {
                self.view.chosen.widths.insert(heading.clone(), (pointer.x - whole.left()).clamp(36.0, 600.0));
            }
        }
    }
}
