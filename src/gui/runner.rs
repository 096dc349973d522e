//! A workspace's search, and the toolbar that starts, stops and sets it up.

use super::commands::Command;
use super::shell::{Alert, Shell};
use super::theme::palette;
use super::widgets::{Form, Number, lasting_menu};
use crate::figures::counted;
use crate::search::{Budget, Choice, Control, Ending, Method, Options, Progress, Range, Report, Run, Settings};
use egui::{Button, RichText, Ui};

/// `S` is what its search reports, and `C` lists the methods.
pub struct Runner<S, C> {
    pub method: C,
    settings: Settings,
    pub budget: Budget,
    pub seed: u32,
    /// Seconds between iterations.
    pub rest: f64,
    run: Option<Run<S>>,
    pub progress: Progress,
}

impl<S, C: Choice> Default for Runner<S, C> {
    fn default() -> Self {
        Self {
            method: C::default(),
            settings: C::default().default_settings(),
            budget: Budget::Seconds(10.0),
            seed: 1,
            rest: 0.0,
            run: None,
            progress: Progress::default(),
        }
    }
}

impl<S: Send + 'static, C: Choice + Send> Runner<S, C> {
    pub fn start<M: Method<Snapshot = S>>(
        &mut self,
        shell: &Shell,
        paused: bool,
        build: impl FnOnce(C, &Settings) -> M + Send + 'static,
    ) {
        let (control, context) = (Control::default(), shell.context.clone());
        control.set_paused(paused);
        control.set_delay(std::time::Duration::from_secs_f64(self.rest));
        let options = Options { budget: self.budget, seed: self.seed.into(), threads: None };
        let (method, settings) = (self.method, self.settings.clone());
        self.run =
            Some(Run::start(move || build(method, &settings), options, control, move || context.request_repaint()));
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
                let advice =
                    "This is a fault in the program. Your work is unharmed, and the best result so far is kept.";
                shell.alert = Some(Alert { title: "The search failed".into(), lines: vec![advice.into(), message] });
                self.run = None;
                return None;
            }
        };
        self.progress = progress;
        self.run.take_if(|_| ending.is_some());
        Some((snapshot, ending))
    }

    /// `verb` is the word on the button that starts the search.
    pub fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell, verb: &str) {
        self.buttons(ui, shell, verb);
        ui.separator();
        ui.add_enabled_ui(self.run.is_none(), |ui| {
            let list = egui::ComboBox::from_id_salt("method").selected_text(self.method.description().0).height(400.0);
            let list = list.show_ui(ui, |ui| {
                for &method in C::all() {
                    let (label, help) = method.description();
                    if ui.selectable_value(&mut self.method, method, label).on_hover_text(help).changed() {
                        self.settings = method.default_settings();
                    }
                }
            });
            list.response.accessible_name("Method").on_hover_text(self.method.description().1);
        });
        self.set_up(ui);
    }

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

    /// The budget and the method's settings, or while the search runs how far it has come.
    fn set_up(&mut self, ui: &mut Ui) {
        if self.run.is_some() {
            let Progress { iterations, seconds, fraction } = self.progress;
            let bar = egui::ProgressBar::new(fraction as f32).desired_width(170.0).text(format!("{seconds:.0} s"));
            ui.add(bar).accessible_name("Progress").on_hover_text(counted(
                iterations as usize,
                "iteration",
                "iterations",
            ));
            return;
        }
        ui.label("for");
        let unit = match &mut self.budget {
            Budget::Seconds(seconds) => {
                Number::new("Seconds to search").width(44.0).within(0.01, 1e6).show(ui, seconds);
                "s"
            }
            Budget::Iterations(count) => {
                let mut whole = *count as u32;
                Number::new("Iterations to search").width(64.0).within(1.0, 1e9).show(ui, &mut whole);
                *count = whole.into();
                "iterations"
            }
        };
        ui.label(unit);
        lasting_menu(ui, "Advanced", |ui| self.advanced(ui))
            .on_hover_text("The seed, the kind of budget and the method's settings");
    }

    fn advanced(&mut self, ui: &mut Ui) {
        Form::show(ui, "advanced", |form| {
            form.row("Stop after", "With iterations, a seed always gives the same result.", |ui| {
                let timed = matches!(self.budget, Budget::Seconds(_));
                for (label, is_timed, budget) in
                    [("seconds", true, Budget::Seconds(10.0)), ("iterations", false, Budget::Iterations(1000))]
                {
                    if ui.radio(timed == is_timed, label).clicked() && timed != is_timed {
                        self.budget = budget;
                    }
                }
            });
            form.number("Seed", "", "Another seed gives another search.", &mut self.seed);
            form.bounded(
                "Slow motion",
                "s",
                "A rest after each iteration, to follow the search by eye.",
                (0.0, 10.0),
                &mut self.rest,
            );
            for (parameter, value) in self.settings.iter_mut() {
                form.row(parameter.label, parameter.help, |ui| match parameter.range {
                    Range::Real(low, high) => drop(Number::new(parameter.label).within(low, high).show(ui, value)),
                    Range::Whole(low, high) => {
                        let mut whole = *value as u32;
                        Number::new(parameter.label).within(low.into(), high.into()).show(ui, &mut whole);
                        *value = whole.into();
                    }
                    Range::Choice(names) => {
                        (0..).zip(names).for_each(|(index, name)| drop(ui.radio_value(value, f64::from(index), *name)));
                    }
                });
            }
        });
        if !self.settings.is_empty() && ui.button("Back to the defaults").clicked() {
            self.settings = self.method.default_settings();
        }
    }
}
