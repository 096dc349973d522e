//! Fields that behave as a spreadsheet's cells do: a click selects all, and Escape puts the old value back.
//!
//! A value changes with each keystroke that makes sense, so nothing is lost when the user moves on.
//! Text that makes no sense is marked, and changes nothing.

use super::theme::palette;
use crate::figures::grouped;
use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Id, Response, TextEdit, Ui};

/// The field that has the keyboard.
#[derive(Clone)]
struct Typing {
    field: Id,
    text: String,
    original: String,
    complaint: Option<String>,
    /// The pass in which it got the keyboard, which names the gesture.
    began: u64,
    seen: u64,
}

/// The spell of typing that changed a value in this pass, if one did. Undo takes it as one step.
pub fn gesture(context: &egui::Context) -> Option<u64> {
    let (pass, began) = context.data(|data| data.get_temp::<(u64, u64)>(Id::unique("gesture")))?;
    (pass == context.cumulative_pass_nr()).then_some(began)
}

/// `take` is given each new text, and may refuse it with a reason.
fn field(
    ui: &mut Ui,
    name: &str,
    shown: String,
    style: impl FnOnce(TextEdit<'_>) -> TextEdit<'_>,
    mut take: impl FnMut(&str) -> Result<(), String>,
) -> Response {
    let (id, pass) = (ui.scope_id().with(name), ui.cumulative_pass_nr());
    let typing =
        ui.data(|data| data.get_temp::<Typing>(id)).filter(|typing| typing.field == id && typing.seen + 1 >= pass);
    let is_fresh = typing.is_none();
    let mut typing = typing.unwrap_or(Typing {
        field: id,
        text: shown.clone(),
        original: shown,
        complaint: None,
        began: pass,
        seen: pass,
    });
    let colour = typing.complaint.as_ref().map(|_| palette(ui).bad);
    let mut output =
        style(TextEdit::singleline(&mut typing.text).id(id).text_color_opt(colour).margin([5, 3])).show(ui);
    let response = Response::clone(&output.response).accessible_name(name);
    let escaped = !is_fresh && typing.text != typing.original && ui.input(|input| input.key_pressed(egui::Key::Escape));
    if response.changed() || escaped {
        typing.complaint = take(if escaped { &typing.original } else { &typing.text }).err();
        ui.data_mut(|data| data.insert_temp(Id::unique("gesture"), (pass, typing.began)));
    }
    if !response.has_focus() {
        // What was refused is taken back whole, not left at its last sensible keystroke.
        if typing.complaint.is_some() && take(&typing.original).is_ok() {
            ui.data_mut(|data| data.insert_temp(Id::unique("gesture"), (pass, typing.began)));
        }
        ui.data_mut(|data| data.remove::<Typing>(id));
        return response;
    }
    let just_clicked = response.clicked() && ui.data(|data| data.get_temp::<bool>(id)) == Some(true);
    if is_fresh && !response.changed() || just_clicked {
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(typing.text.chars().count()));
        output.state.cursor.set_char_range(Some(all));
        output.state.store(ui.ctx(), id);
    }
    // The press that gave the focus moves the cursor again when it is released.
    let pressing =
        response.is_pointer_button_down_on() && (is_fresh || ui.data(|data| data.get_temp(id)) == Some(true));
    if let Some(complaint) = &typing.complaint {
        response.show_tooltip_text(complaint);
    }
    ui.data_mut(|data| {
        data.insert_temp(id, pressing);
        data.insert_temp(id, Typing { seen: pass, ..typing });
    });
    response
}

/// Any text. `take` may refuse it with a reason.
pub fn text_field(
    ui: &mut Ui,
    name: &str,
    width: f32,
    shown: &str,
    hint: &'static str,
    take: impl FnMut(&str) -> Result<(), String>,
) -> Response {
    field(
        ui,
        name,
        shown.to_owned(),
        |edit| edit.desired_width(width).min_size([width, 0.0].into()).hint_text(hint),
        take,
    )
}

/// Any text, without the spaces around it.
pub fn free_text(ui: &mut Ui, name: &str, width: f32, hint: &'static str, value: &mut String) -> Response {
    text_field(ui, name, width, &value.clone(), hint, |text| {
        *value = text.trim().into();
        Ok(())
    })
}

/// A name that is neither blank nor one that `is_taken`.
pub fn name_field(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: &mut String,
    is_taken: impl Fn(&str) -> bool,
) -> Response {
    let old = value.clone();
    text_field(ui, name, width, &old, "", |text| match text.trim() {
        "" => Err("It cannot be blank".into()),
        text if text != old && is_taken(text) => Err(format!("There is already a {text}")),
        text => {
            *value = text.into();
            Ok(())
        }
    })
}

/// What a [`Number`] can edit.
pub trait Figure: Copy {
    fn get(self) -> Option<f64>;
    fn from(value: Option<f64>) -> Result<Self, &'static str>;
}

impl Figure for Option<f64> {
    fn get(self) -> Option<f64> {
        self
    }

    fn from(value: Option<f64>) -> Result<Self, &'static str> {
        Ok(value)
    }
}

impl Figure for Option<u32> {
    fn get(self) -> Option<f64> {
        self.map(Into::into)
    }

    fn from(value: Option<f64>) -> Result<Self, &'static str> {
        value.map(|_| <u32 as Figure>::from(value)).transpose()
    }
}

impl Figure for f64 {
    fn get(self) -> Option<f64> {
        Some(self)
    }

    fn from(value: Option<f64>) -> Result<Self, &'static str> {
        value.ok_or("Type a number")
    }
}

macro_rules! whole_figure {
    ($type:ty, $complaint:literal) => {
        impl Figure for $type {
            fn get(self) -> Option<f64> {
                Some(self.into())
            }

            fn from(value: Option<f64>) -> Result<Self, &'static str> {
                value.filter(|&value| value == value as Self as f64).map(|value| value as Self).ok_or($complaint)
            }
        }
    };
}
whole_figure!(u32, "Type a whole number from 0");
whole_figure!(i32, "Type a whole number");

pub struct Number<'a> {
    name: &'a str,
    width: f32,
    range: (f64, f64),
    show: fn(f64) -> String,
}

impl<'a> Number<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, width: 84.0, range: (f64::MIN, f64::MAX), show: show_number }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    /// Shows one that was worked out with no more digits than could be measured.
    pub fn measured(self) -> Self {
        Self { show: crate::figures::measured, ..self }
    }

    pub fn within(self, low: f64, high: f64) -> Self {
        Self { range: (low, high), ..self }
    }

    pub fn show<T: Figure>(self, ui: &mut Ui, value: &mut T) -> Response {
        let shown = value.get().map_or_else(String::new, self.show);
        field(
            ui,
            self.name,
            shown,
            |edit| edit.desired_width(self.width).min_size([self.width, 0.0].into()).align(Align2::RIGHT_CENTER),
            |text| {
                let ((low, high), number) = (self.range, read_number(text)?);
                match number {
                    Some(number) if number < low => Err(format!("It must be at least {}", show_number(low))),
                    Some(number) if number > high => Err(format!("It must be at most {}", show_number(high))),
                    _ => T::from(number).map(|number| *value = number).map_err(String::from),
                }
            },
        )
    }
}

/// With thousands marks, and without the noise of binary fractions.
pub fn show_number(value: f64) -> String {
    if value != 0.0 && !(1e-9..1e15).contains(&value.abs()) {
        return format!("{value:e}");
    }
    let text = grouped(value, crate::figures::decimals_for(value, 12).max(1));
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `None` for a blank. A comma is a thousands mark before three digits, and otherwise a decimal comma.
pub fn read_number(text: &str) -> Result<Option<f64>, String> {
    let text = text.trim().replace(' ', "");
    let whole = text.split('.').next().unwrap_or_default().trim_start_matches('-');
    let has_thousands = whole.split(',').skip(1).all(|group| group.len() == 3) && !whole.starts_with(['0', ',']);
    let number =
        text.replace(',', if has_thousands { "" } else { "." }).parse::<f64>().ok().filter(|number| number.is_finite());
    if number.is_some() || text.is_empty() { Ok(number) } else { Err("That is not a number".into()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for (text, number) in
            [("150,000", 150_000.0), ("61,5", 61.5), ("0,085", 0.085), (" -1 200.5", -1200.5), ("1e3", 1000.0)]
        {
            assert_eq!(read_number(text), Ok(Some(number)), "{text}");
        }
        assert!(["6l", "inf", "1,2,3", "-"].iter().all(|text| read_number(text).is_err()));
        assert_eq!([0.1 + 0.2, 150_000.0, 0.0].map(show_number), ["0.3", "150,000", "0"]);
    }
}
