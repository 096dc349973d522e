//! Lists of things to pick from, and the tabs above them.

use super::theme::{ROW_HEIGHT, palette};
use egui::text::{LayoutJob, TextWrapping};
use egui::{Color32, Rect, Sense, Stroke, TextStyle, Ui, WidgetInfo, pos2, vec2};

/// A verdict. Each has its own sign, so that none is told by colour alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Unknown,
    Good,
    Warning,
    Bad,
}

impl Status {
    pub fn sign(self) -> &'static str {
        ["", "✔", "⚠", "✖"][self as usize]
    }

    pub fn colour(self, ui: &Ui) -> Color32 {
        let palette = palette(ui);
        [palette.faint_text, palette.good, palette.warning, palette.bad][self as usize]
    }

    pub fn label(self, ui: &mut Ui, text: &str) -> egui::Response {
        ui.colored_label(self.colour(ui), format!("{} {text}", self.sign()).trim_start())
    }
}

pub struct Entry {
    pub status: Status,
    pub colour: Option<Color32>,
    pub name: String,
    pub detail: String,
}

/// Builds only the rows in view, and gives the one that was clicked. `name_width` is the room for names.
pub fn list(
    ui: &mut Ui,
    id: &str,
    count: usize,
    selected: Option<usize>,
    name_width: f32,
    entry: impl Fn(usize) -> Entry,
) -> Option<usize> {
    let memory = ui.scope_id().with(id);
    let moved = selected.filter(|_| ui.data(|data| data.get_temp(memory)) != Some(selected));
    ui.data_mut(|data| data.insert_temp(memory, selected));
    let rows = ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().id_salt(id).auto_shrink(false).show_rows(ui, ROW_HEIGHT, count, |ui, range| {
            if let Some(index) = moved {
                let top = ui.max_rect().top() + (index as f32 - range.start as f32) * ROW_HEIGHT;
                ui.scroll_to_rect(Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + ROW_HEIGHT), None);
            }
            range.filter(|&index| row(ui, &entry(index), selected == Some(index), name_width)).last()
        })
    });
    rows.inner.inner
}

fn row(ui: &mut Ui, entry: &Entry, selected: bool, name_width: f32) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    let words = format!("{}: {}", entry.name, entry.detail);
    response.widget_info(|| WidgetInfo::selected(egui::Role::Button, true, selected, &words));
    let (painter, palette) = (ui.painter(), palette(ui));
    if selected || response.hovered() || response.has_focus() {
        painter.rect_filled(rect, 3.0, if selected { palette.selected_row } else { palette.button });
    }
    let write = |text: &str, left: f32, width: f32, colour: Color32| {
        let mut job = LayoutJob::simple_singleline(text.to_owned(), TextStyle::Body.resolve(ui.style()), colour);
        job.wrap = TextWrapping::truncate_at_width(width);
        let galley = painter.layout_job(job);
        painter.galley(pos2(left, rect.center().y - galley.size().y / 2.0), galley.clone(), colour);
        galley.elided
    };
    let mut left = rect.left() + 4.0;
    if let Some(colour) = entry.colour {
        painter.rect_filled(
            Rect::from_min_size(pos2(left, rect.top() + 4.0), vec2(8.0, ROW_HEIGHT - 8.0)),
            2.0,
            colour,
        );
        left += 13.0;
    }
    write(entry.status.sign(), left, 20.0, entry.status.colour(ui));
    let detail = if entry.status >= Status::Warning { entry.status.colour(ui) } else { palette.faint_text };
    let from = left + 24.0 + name_width;
    let elided = write(&entry.name, left + 19.0, name_width, palette.text)
        | write(&entry.detail, from, rect.right() - from, detail);
    (if elided { response.on_hover_text(words) } else { response }).clicked()
}

/// The room that the longest of `names` needs. Of very many, only the first are looked at.
pub fn widest<'a>(ui: &Ui, names: impl Iterator<Item = &'a String>) -> f32 {
    let (longest, font) =
        (names.take(2000).max_by_key(|name| name.chars().count()), TextStyle::Body.resolve(ui.style()));
    // Another name of that length may have wider letters.
    longest.map_or(0.0, |name| 1.08 * ui.painter().layout_no_wrap(name.clone(), font, palette(ui).text).size().x + 6.0)
}

/// True when another tab was chosen.
pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, current: &mut T, tabs: &[(T, impl AsRef<str>)]) -> bool {
    let before = *current;
    let font = TextStyle::Button.resolve(ui.style());
    let width = |label: &str| ui.painter().layout_no_wrap(label.into(), font.clone(), Color32::PLACEHOLDER).size().x;
    let spare = ui.available_width() - tabs.iter().map(|(_, label)| width(label.as_ref()) + 2.0).sum::<f32>();
    let padding = (spare / (2 * tabs.len()) as f32).floor();
    let contents = |ui: &mut Ui| {
        ui.spacing_mut().button_padding.x = ui.spacing().button_padding.x.min(padding.max(3.0));
        ui.spacing_mut().item_spacing.x = 0.0;
        for (tab, label) in tabs {
            let colour = if *tab == before { palette(ui).text } else { palette(ui).faint_text };
            let response =
                ui.add(egui::Button::new(egui::RichText::new(label.as_ref()).color(colour)).frame_when_inactive(false));
            if *tab == before {
                ui.painter().hline(
                    response.rect.x_range().shrink(4.0),
                    response.rect.bottom(),
                    Stroke::new(2.5, palette(ui).accent),
                );
            }
            *current = if response.clicked() { *tab } else { *current };
        }
    };
    _ = if padding < 3.0 { ui.horizontal_wrapped(contents) } else { ui.horizontal(contents) };
    *current != before
}
