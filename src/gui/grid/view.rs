//! Which rows and columns are in view, in what order, and how wide.

use super::Rows;
use egui::{Id, Ui};
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap, HashSet};

const WIDEST: f32 = 340.0;

/// What the user has set, by heading. It lasts from one run to the next.
#[derive(Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Columns {
    pub widths: BTreeMap<String, f32>,
    pub shown: BTreeMap<String, bool>,
}

/// A heading, and whether the order is falling.
type Sort = (String, bool);

#[derive(Default)]
pub struct View {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub chosen: Columns,
    pub sort: Option<Sort>,
    pub filter: String,
    /// What `rows` was made for. An edit alone does not sort them again, or a row would jump away as it is typed in.
    made_for: Option<(u64, Option<Sort>, String)>,
    /// By heading, the widest text so far.
    needed: HashMap<String, f32>,
    /// A column stays when its last value is cleared.
    ever_used: HashSet<String>,
}

impl View {
    /// True if the rows have changed.
    pub fn refresh(&mut self, ui: &Ui, id: Id, rows: &dyn Rows) -> bool {
        self.chosen = ui.data_mut(|data| data.get_persisted(id)).unwrap_or_default();
        let all = rows.columns();
        self.ever_used.extend(all.iter().filter(|column| column.is_used).map(|column| column.heading.clone()));
        self.columns = (0..all.len()).filter(|&column| column == 0 || self.shows(&all[column].heading)).collect();
        let wanted = Some((rows.lineage(), self.sort.clone(), self.filter.clone()));
        let is_stale = wanted != self.made_for;
        if is_stale {
            self.made_for = wanted;
            self.arrange(rows);
        }
        is_stale
    }

    pub fn keep(&self, ui: &Ui, id: Id) {
        ui.data_mut(|data| data.insert_persisted(id, self.chosen.clone()));
    }

    pub fn shows(&self, heading: &str) -> bool {
        self.chosen.shown.get(heading).copied().unwrap_or_else(|| self.ever_used.contains(heading))
    }

    pub fn show_all(&mut self, rows: &dyn Rows) {
        self.filter.clear();
        self.arrange(rows);
    }

    pub fn is_rearranged(&self) -> bool {
        self.sort.is_some() || !self.filter.trim().is_empty()
    }

    pub fn width(&self, heading: &str) -> f32 {
        self.chosen.widths.get(heading).or(self.needed.get(heading)).copied().unwrap_or(0.0).max(36.0)
    }

    /// True if the column has grown.
    pub fn make_room(&mut self, heading: &str, width: f32) -> bool {
        let grows = self.needed.get(heading).is_none_or(|needed| *needed < width.min(WIDEST));
        if grows {
            self.needed.insert(heading.into(), width.min(WIDEST).ceil());
        }
        grows
    }

    fn arrange(&mut self, rows: &dyn Rows) {
        let (all, filter) = (rows.columns(), self.filter.to_lowercase());
        let searched = Vec::from_iter(self.columns.iter().filter(|&&column| !all[column].is_figure));
        let has_the_words = |&row: &usize| {
            let text: String =
                searched.iter().map(|&&column| rows.cell(row, column).text.to_lowercase() + "\n").collect();
            filter.split(',').all(|phrase| text.contains(phrase.trim()))
        };
        self.rows = (0..rows.count()).filter(|row| filter.trim().is_empty() || has_the_words(row)).collect();
        let Some((heading, falls)) = &self.sort else { return };
        let Some(column) = all.iter().position(|column| column.heading == *heading) else { return };
        let key = |row: usize| rows.number(row, column).ok_or_else(|| in_natural_order(&rows.text(row, column)));
        let mut keyed = Vec::from_iter(self.rows.iter().map(|&row| (key(row), row)));
        keyed.sort_by(|(a, _), (b, _)| {
            let is_blank = |key: &Result<f64, String>| key.as_ref().is_err_and(String::is_empty);
            let order = match (a, b) {
                (Ok(a), Ok(b)) => a.total_cmp(b),
                (Err(a), Err(b)) => a.cmp(b),
                (Ok(_), Err(_)) => Ordering::Less,
                (Err(_), Ok(_)) => Ordering::Greater,
            };
            is_blank(a).cmp(&is_blank(b)).then(if *falls { order.reverse() } else { order })
        });
        self.rows = keyed.into_iter().map(|(_, row)| row).collect();
    }
}

/// So that Ship 2 comes before Ship 10.
fn in_natural_order(text: &str) -> String {
    let letters = Vec::from_iter(text.to_lowercase().chars());
    let parts = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    parts
        .map(|part| if part.starts_with(|c: char| c.is_ascii_digit()) { format!("{part:0>12}") } else { part })
        .collect()
}
