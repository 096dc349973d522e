//! Controls and drawing aids that the workspaces share.

mod axis;
mod field;
mod form;
mod levels;
mod list;
mod paint;
mod plot;
mod table;
pub mod theme;

pub use axis::Axis;
pub use field::{Number, free_text, gesture, name_field, read_number, show_number, text_field};
pub use form::{Form, choice, differs, icon_button, lasting_menu, section};
pub use levels::levels;
pub use list::{Entry, Status, list, tabs, widest};
pub use paint::{Sign, bit_rows, canvas, hatch, placeholder, pointer, scale_legend, swatch};
pub use plot::{line, plot};
pub use table::{Row, cell, figure, table};
