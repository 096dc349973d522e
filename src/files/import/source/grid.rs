//! A workbook's cells and their looks, gathered into sheets within the limits of size.

use super::looks::{Block, Look};
use crate::files::import::numbers::is_figure;
use crate::files::import::sheet::{MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Marks, Sheet, too_large};
use crate::files::{Cell, Fault};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Grid {
    /// By number, which is from 1.
    rows: BTreeMap<usize, Vec<Cell>>,
    marks: Marks,
    /// Over all sheets. A long text counts as several cells.
    size: usize,
    /// How many cells the looks have covered, which a file can make many times more than it has.
    covered: usize,
}

impl Grid {
    pub fn put(&mut self, row: usize, column: usize, cell: Cell) -> Result<(), Fault> {
        if cell == Cell::Empty {
            return Ok(());
        }
        let (is_full, cells) = (self.rows.len() > MOST_ROWS, self.rows.entry(row + 1).or_default());
        self.size += (column + 1).saturating_sub(cells.len()) + cell.text().map_or(0, |text| text.len() / 32);
        if is_full || self.size > MOST_CELLS || column >= MOST_COLUMNS {
            return Err(too_large());
        }
        cells.resize(cells.len().max(column + 1), Cell::Empty);
        cells[column] = cell;
        Ok(())
    }

    /// For cells that have been put. A merged block must have its other looks first, since it copies its value.
    pub fn dress(&mut self, (rows, columns): Block, look: &Look) -> Result<(), Fault> {
        let (top, left, columns) = (rows.start, columns.start, columns.start..columns.end.min(MOST_COLUMNS));
        if *look == Look::Valueless {
            return self.put(top, left, Cell::Formula);
        }
        let first = self.rows.get(&(top + 1)).and_then(|cells| cells.get(left)).cloned().unwrap_or(Cell::Empty);
        let (is_first_struck, has_figure) =
            (self.marks.struck.contains(&(top + 1, left)), *look == Look::Merged && is_figure(&first));
        let mut below = Vec::new();
        for (&number, cells) in self.rows.range_mut(top + 1..rows.end.max(top).saturating_add(1)) {
            let filled = columns.start.min(cells.len())..columns.end.min(cells.len());
            self.covered += 1 + if *look == Look::Merged { columns.len() } else { filled.len() };
            if self.covered > 3 * MOST_CELLS || self.marks.merged.len() > MOST_CELLS {
                return Err(too_large());
            }
            match look {
                Look::HiddenRows => _ = self.marks.hidden_rows.insert(number),
                Look::Struck => self.marks.struck.extend(filled.map(|column| (number, column))),
                Look::Merged => {
                    let others = columns.clone().filter(|&column| (number, column) != (top + 1, left));
                    self.marks.merged.extend(others.map(|column| ((number, column), has_figure)));
                    below.extend((number > top + 1).then_some(number));
                }
                _ => cells.get_mut(filled).into_iter().flatten().for_each(|cell| look.format(cell)),
            }
        }
        self.marks.struck.extend(below.iter().filter(|_| is_first_struck).map(|&number| (number, left)));
        below.into_iter().try_for_each(|number| self.put(number - 1, left, first.clone()))
    }

    /// Of what has been put since the last one.
    pub fn sheet(&mut self, name: String, is_hidden: bool) -> Sheet {
        let (rows, marks) = (std::mem::take(&mut self.rows).into_iter().collect(), std::mem::take(&mut self.marks));
        Sheet { name, is_hidden, rows, marks, ..Sheet::default() }
    }
}
