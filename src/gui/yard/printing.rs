//! Asks which shifts the sheet is for.

use crate::figures::counted;
use crate::gui::shell::Shell;
use crate::gui::shell::commands::Command;
use crate::gui::shell::dialogs::modal;
use crate::gui::widgets::{Form, choice};
use crate::yard::handover::{Handover, Pages};

#[derive(Default)]
pub struct Printing {
    pub is_open: bool,
    /// What is being saved is the manager's page, and not a shift sheet.
    pub is_a_report: bool,
    /// Each with its name, while it is open.
    shifts: Vec<(usize, String)>,
    first: usize,
    last: usize,
    has_overview: bool,
}

impl Printing {
    pub fn pages(&self) -> Pages {
        Pages { shifts: self.first..=self.last, has_overview: self.has_overview }
    }

    /// It offers the shift that `time_s` lies in. True when a sheet is to be saved.
    pub fn show(&mut self, shell: &mut Shell, handover: Option<Handover>, time_s: i64) -> bool {
        let Some(handover) = handover.filter(|_| self.is_open) else {
            (self.is_open, self.shifts) = Default::default();
            return false;
        };
        if self.shifts.is_empty() {
            self.is_a_report = false;
            let shifts = handover.shifts();
            self.first = shifts.iter().rposition(|(from_s, _)| *from_s <= time_s).unwrap_or(0);
            (self.last, self.shifts) =
                (self.first, shifts.into_iter().map(|shift| handover.shift_name(shift)).enumerate().collect());
        }
        let (pressed, escaped) = modal(&shell.context, "Shift sheet", |ui| {
            ui.label("A page for each shift, with every reclaimer's runs and room for what was really dug.");
            Form::show(ui, "shifts", |form| {
                form.row("From the shift", "", |ui| choice(ui, "First shift", 220.0, &mut self.first, &self.shifts));
                self.last = self.last.max(self.first);
                form.row("Up to the shift", "", |ui| {
                    choice(ui, "Last shift", 220.0, &mut self.last, &self.shifts[self.first..]);
                    if ui.button("All").clicked() {
                        (self.first, self.last) = (0, self.shifts.len() - 1);
                    }
                });
            });
            ui.checkbox(&mut self.has_overview, "Begin with the whole plan: its timeline, recipes and grades");
            let buttons = ui.horizontal(|ui| {
                let pressed =
                    ["Save and open to print…", "Just save…", "Cancel"].map(|label| ui.button(label).clicked());
                ui.weak(counted(self.last + 1 - self.first, "shift", "shifts"));
                pressed
            });
            buttons.inner.iter().position(|is_pressed| *is_pressed)
        });
        self.is_open = pressed.is_none() && !escaped;
        shell.commands.extend(pressed.filter(|button| *button < 2).map(|button| Command::Print(button == 0)));
        pressed.is_some_and(|button| button < 2)
    }
}
