//! Labelled rows of fields.

use super::field::{Figure, Number};
use egui::{Response, Ui};

pub struct Form<'a> {
    ui: &'a mut Ui,
}

const LABEL_WIDTH: f32 = 128.0;

impl Form<'_> {
    pub fn show(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Form)) {
        ui.push_id(id, |ui| rows(&mut Form { ui }));
    }

    /// `help` shows when the pointer rests on the label. It may be empty.
    pub fn row<T>(&mut self, label: &str, help: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
        let row = self.ui.push_id(label, |ui| {
            ui.horizontal(|ui| {
                let size = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
                ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.set_min_size(size);
                    let label = ui.add(egui::Label::new(label).truncate());
                    if !help.is_empty() {
                        label.on_hover_text(help);
                    }
                });
                contents(ui)
            })
        });
        row.inner.inner
    }

    pub fn number<T: Figure>(&mut self, label: &str, unit: &str, help: &str, value: &mut T) {
        self.bounded(label, unit, help, (f64::MIN, f64::MAX), value);
    }

    /// For a grade or a weight, which may have been worked out.
    pub fn measured<T: Figure>(&mut self, label: &str, unit: &str, value: &mut T) {
        self.row(label, "", |ui| (Number::new(label).measured().show(ui, value), ui.weak(unit)));
    }

    pub fn bounded<T: Figure>(&mut self, label: &str, unit: &str, help: &str, (low, high): (f64, f64), value: &mut T) {
        self.row(label, help, |ui| {
            let field = Number::new(label).within(low, high).show(ui, value);
            if !help.is_empty() {
                field.on_hover_text(help);
            }
            ui.weak(unit);
        });
    }

    pub fn choice<T: Clone + PartialEq>(
        &mut self,
        label: &str,
        help: &str,
        value: &mut T,
        options: &[(T, impl AsRef<str>)],
    ) {
        self.row(label, help, |ui| choice(ui, label, 170.0, value, options));
    }

    /// Text that may be left out.
    pub fn optional_text(&mut self, label: &str, hint: &'static str, help: &str, value: &mut Option<String>) {
        let mut text = value.clone().unwrap_or_default();
        self.row(label, help, |ui| super::free_text(ui, label, 170.0, hint, &mut text));
        if text != value.as_deref().unwrap_or_default() {
            *value = Some(text).filter(|text| !text.is_empty());
        }
    }
}

/// A drop-down list.
pub fn choice<T: Clone + PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: &mut T,
    options: &[(T, impl AsRef<str>)],
) -> Response {
    let shown = options.iter().find(|(option, _)| option == value).map_or("", |(_, label)| label.as_ref());
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).width(width).height(420.0).show_ui(ui, |ui| {
        options.iter().for_each(|(option, label)| drop(ui.selectable_value(value, option.clone(), label.as_ref())));
    });
    list.response.accessible_name(name)
}

/// A menu with fields in it, which stays open until a click outside it.
pub fn lasting_menu(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) -> Response {
    use egui::containers::menu::{MenuButton, MenuConfig};
    let config = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(label).config(config.style(|_: &mut egui::Style| {})).ui(ui, contents).0
}

/// A part of a form that stays folded until it is `in_use` or wanted.
pub fn section(ui: &mut Ui, title: &str, in_use: bool, contents: impl FnOnce(&mut Ui)) {
    let id = ui.scope_id().with((title, "in use"));
    let was_in_use = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, false), in_use));
    let header = egui::CollapsingHeader::new(egui::RichText::new(title).strong()).default_open(in_use);
    header.open((in_use && !was_in_use).then_some(true)).show_unindented(ui, contents);
}

/// A button that shows a sign, and says `name` to a tooltip and a screen reader.
pub fn icon_button(ui: &mut Ui, sign: &str, name: &str, enabled: bool) -> bool {
    ui.add_enabled(enabled, egui::Button::new(sign)).accessible_name(name).on_hover_text(name).clicked()
}

/// Unlike `!=`, it finds no change in a value that holds a NaN, as a draft may.
pub fn differs<T: PartialEq + std::fmt::Debug>(old: &T, new: &T) -> bool {
    old != new && format!("{old:?}") != format!("{new:?}")
}
