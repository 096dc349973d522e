//! The parts of an automatic method, with what each has gained.

use super::{cell, table};
use crate::search::Level;
use egui::Ui;

pub fn levels(ui: &mut Ui, levels: &[Level], is_running: bool) {
    let columns = [("Level", 130.0), ("Gains", 54.0), ("In all", 270.0), ("What it decides", 360.0)];
    table(ui, "levels", &columns.map(|(name, width)| (name.to_owned(), width)), levels.len(), None, |index, row| {
        let Level { name, does, is_working, gains, gained } = &levels[index];
        cell(
            row,
            if *is_working && is_running {
                egui::RichText::new(format!("▶ {name}")).strong()
            } else {
                (*name).into()
            },
        );
        cell(row, gains.to_string());
        cell(row, gained);
        cell(row, *does);
    });
}
