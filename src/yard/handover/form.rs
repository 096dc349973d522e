//! A table of orders, with room to write what was done.

use crate::files::markup::{cells, heading_cells};
use maud::{Markup, html};

/// Each of the `parts` has a caption over its rows.
pub fn table_to_fill_in(
    headings: &[&str],
    first_figure: usize,
    parts: impl IntoIterator<Item = (Markup, Vec<Vec<String>>)>,
) -> Markup {
    let has_room = headings.len() <= 10;
    html! {
        table .orders {
            thead { tr { (heading_cells(headings, first_figure)) th .blank { "Actual tonnes" } th .blank .wide[has_room] { "Remarks" } } }
            tbody {
                @for (caption, rows) in parts {
                    tr .machine { td colspan=(headings.len() + 2) { (caption) } } "\n"
                    @for row in rows { tr { (cells(&row, first_figure)) td .blank {} td .blank {} } "\n" }
                }
            }
        }
    }
}
