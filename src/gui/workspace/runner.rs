//! A workspace's search, and the buttons that start and stop it.

use crate::gui::shell::Shell;
use crate::gui::shell::commands::Command;
use crate::gui::widgets::theme::palette;
use crate::search::{Budget, Control, Ending, Method, Options, Progress, Report, Run};
use egui::{Button, RichText, Ui};

/// `S` is what its search reports.
pub struct Runner<S> {
    pub budget: Budget,
    pub seed: u32,
    /// Seconds between iterations.
    pub rest: f64,
    run: Option<Run<S>>,
    pub progress: Progress,
}

impl<S> Default for Runner<S> {
    fn default() -> Self {
        Self::new(Budget::Seconds(10.0))
    }
}

impl<S> Runner<S> {
    pub fn new(budget: Budget) -> Self {
        Self { budget, seed: 1, rest: 0.0, run: None, progress: Progress::default() }
    }

    pub fn start<M: Method<Snapshot = S>>(
        &mut self,
        shell: &Shell,
        paused: bool,
        build: impl FnOnce() -> M + Send + 'static,
    ) where
        S: Send + 'static,
    {
        let (control, context) = (Control::default(), shell.context.clone());
        control.set_paused(paused);
        control.set_delay(std::time::Duration::from_secs_f64(self.rest));
        let options = Options { budget: self.budget, seed: self.seed.into(), threads: None };
        self.run = Some(Run::start(build, options, control, move || context.request_repaint()));
        self.progress = Progress::default();
    }

    /// Ends the search, and forgets what it found.
    pub fn abandon(&mut self) {
        self.run = None;
    }

    pub fn control(&self) -> Option<&Control> {
        self.run.as_ref().map(Run::control)
    }

    /// The newest snapshot, with the ending if it is the last.
    pub fn poll(&mut self, shell: &mut Shell) -> Option<(S, Option<Ending>)> {
        let (snapshot, progress, ending) = match self.run.as_ref()?.take()? {
            Report::Running(snapshot, progress) => (snapshot, progress, None),
            Report::Ended(snapshot, progress, ending) => (snapshot, progress, Some(ending)),
            Report::Failed(message) => {
                shell.report_fault("The search failed", message);
                self.run = None;
                return None;
            }
        };
        self.progress = progress;
        self.run.take_if(|_| ending.is_some());
        Some((snapshot, ending))
    }

    /// Only while a search runs.
    pub fn bar(&self, ui: &mut Ui, width: f32) {
        if self.run.is_some() {
            let Progress { iterations, seconds, fraction } = self.progress;
            let bar = egui::ProgressBar::new(fraction as f32).desired_width(width).text(format!("{seconds:.0} s"));
            ui.add(bar).accessible_name("Progress").on_hover_text(crate::figures::counted(
                iterations as usize,
                "step",
                "steps",
            ));
        }
    }

    /// `verb` is the word on the button that starts the search.
    pub fn buttons(&self, ui: &mut Ui, shell: &mut Shell, verb: &str) {
        let (running, paused) = (self.run.is_some(), self.control().is_some_and(Control::is_paused));
        let start =
            Button::new(RichText::new(format!("▶ {verb}")).color(palette(ui).on_accent)).fill(palette(ui).accent);
        let mut buttons = vec![(Command::Run, start.min_size([84.0, 26.0].into()), !running)];
        buttons.push((Command::Stop, Button::new("⏹ Stop"), running));
        buttons.push((Command::Pause, Button::new(if paused { "▶ Resume" } else { "⏸ Pause" }), running));
        buttons.extend(paused.then(|| (Command::Step, Button::new("Step"), true)));
        for (command, button, enabled) in buttons {
            let help = format!("{} ({})", command.label(), command.keys(ui.ctx()));
            if ui.add_enabled(enabled, button).on_hover_text(help).clicked() {
                shell.commands.push(command);
            }
        }
    }
}
