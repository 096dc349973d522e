//! Short guided demonstrations, in which the real solvers work on small problems from a fixed seed.

mod script;
mod swarm;
mod yard;

pub use script::LESSONS;

use super::commands::Command;
use super::knapsack::{curves, population::Population};
use super::runner::Runner;
use super::shell::Shell;
use super::widgets::{choice, placeholder};
use crate::knapsack::comparison::Standings;
use crate::search::{Budget, Control, Flow, Method, Round};
use crate::truss::solve::Found;
use crate::yard::solve::demo::Scene;
use egui::{Button, Panel, RichText, Ui};
use script::{Knob, Lesson};
use std::time::Duration;

/// What a lesson's solver has to show.
pub enum Sight {
    Yard(Scene),
    Swarm(Found),
    Knapsack(Standings),
}

/// Any solver, with the way from its snapshot to a sight.
struct Shown<M: Method>(M, fn(M::Snapshot) -> Sight);

impl<M: Method> Method for Shown<M> {
    type Snapshot = Sight;

    fn iterate(&mut self, round: &Round) -> Flow {
        self.0.iterate(round)
    }

    fn snapshot(&self) -> Sight {
        self.1(self.0.snapshot())
    }
}

type Demonstration = Box<dyn Method<Snapshot = Sight>>;

pub struct Classroom {
    lesson: &'static Lesson,
    page: usize,
    knob: f64,
    steps_a_second: f64,
    runner: Runner<Result<Sight, String>>,
    pub sight: Option<Sight>,
    population: Population,
}

impl Classroom {
    pub fn new(lesson: &'static Lesson, shell: &Shell) -> Self {
        let (runner, population) = (Runner::new(Budget::Iterations(lesson.steps)), Population::default());
        let mut room = Self {
            lesson,
            page: 0,
            knob: lesson.usual,
            steps_a_second: lesson.steps_a_second,
            runner,
            sight: None,
            population,
        };
        room.start(true, shell);
        room
    }

    pub fn title(&self) -> &'static str {
        self.lesson.title
    }

    pub fn control(&self) -> Option<&Control> {
        self.runner.control()
    }

    pub fn start(&mut self, paused: bool, shell: &Shell) {
        let (build, knob) = (self.lesson.build, self.knob);
        self.runner.rest = 1.0 / self.steps_a_second;
        self.runner.start(shell, paused, move || build(knob));
    }

    fn is_playing(&self) -> bool {
        self.control().is_some_and(|control| !control.is_paused())
    }

    /// False once the user has closed it.
    pub fn show(&mut self, ui: &mut Ui, shell: &mut Shell) -> bool {
        match self.runner.poll(shell) {
            Some((Ok(sight), _)) => self.sight = Some(sight),
            Some((Err(cause), _)) => shell.tell(cause),
            None => {}
        }
        let margins = egui::Frame::side_top_panel(ui.style()).inner_margin([10, 8]);
        let stays = Panel::top("lesson toolbar")
            .frame(margins)
            .show(ui, |ui| ui.horizontal(|ui| self.toolbar(ui, shell)).inner)
            .inner;
        let side = Panel::left("lesson text")
            .frame(margins)
            .resizable(false)
            .exact_size((0.3 * ui.available_width()).clamp(270.0, 430.0));
        side.show(ui, |ui| egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.text(ui, shell)));
        let lower =
            Panel::bottom("lesson plot").frame(margins).resizable(false).exact_size(0.36 * ui.available_height());
        let lower = lower.show(ui, |ui| match &self.sight {
            Some(Sight::Yard(scene)) => yard::chart(ui, scene),
            Some(Sight::Swarm(found)) => swarm::charts(ui, found),
            Some(Sight::Knapsack(standings)) => curves::errors(ui, standings),
            None => {}
        });
        let upper = egui::CentralPanel::default().frame(margins).show(ui, |ui| match &self.sight {
            Some(Sight::Yard(scene)) => yard::boards(ui, scene),
            Some(Sight::Swarm(found)) => swarm::particles(ui, found),
            Some(Sight::Knapsack(standings)) => ui.columns_const(|[left, right]| {
                curves::chase(left, standings);
                self.population.show(right, standings, false);
            }),
            None => placeholder(ui, "Setting up…"),
        });
        shell.regions = [upper.response.rect, lower.response.rect];
        stays
    }

    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) -> bool {
        let (label, command) =
            if self.is_playing() { ("⏸ Pause", Command::Pause) } else { ("▶ Play", Command::Run) };
        for (button, command) in
            [(Button::new(label).min_size([84.0, 26.0].into()), command), (Button::new("Step"), Command::Step)]
        {
            let pressed =
                ui.add(button).on_hover_text(format!("{} ({})", command.label(), command.keys(ui.ctx()))).clicked();
            shell.commands.extend(pressed.then_some(command));
        }
        if ui.button("⏮ Start again").on_hover_text("The seed is fixed, so the same happens again").clicked() {
            self.start(true, shell);
        }
        ui.label("Speed");
        let speed = egui::Slider::new(&mut self.steps_a_second, 0.5..=60.0).logarithmic(true).show_value(false);
        if ui.add(speed).accessible_name("Speed of the lesson").changed() {
            self.control()
                .iter()
                .for_each(|control| control.set_delay(Duration::from_secs_f64(1.0 / self.steps_a_second)));
        }
        ui.separator();
        super::theme::projector_switch(ui);
        !ui.button("Close the lesson").clicked()
    }

    fn text(&mut self, ui: &mut Ui, shell: &Shell) {
        let (pages, before) = (self.lesson.pages, self.knob);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.label(RichText::new(self.lesson.title).size(21.0).strong());
        ui.horizontal(|ui| {
            self.page -= usize::from(ui.add_enabled(self.page > 0, Button::new("Back")).clicked());
            self.page += usize::from(ui.add_enabled(self.page + 1 < pages.len(), Button::new("Next")).clicked());
            ui.weak(format!("{} of {}", self.page + 1, pages.len()));
        });
        ui.label(RichText::new(pages[self.page]).size(17.0));
        ui.separator();
        let (label, knob) = &self.lesson.knob;
        ui.strong(*label);
        ui.spacing_mut().slider_width = 180.0;
        match *knob {
            Knob::Range(low, high, step) => {
                let slider =
                    egui::Slider::new(&mut self.knob, low..=high).step_by(step).clamping(egui::SliderClamping::Edits);
                let shown = format!("{:.*}", usize::from(step < 1.0), before);
                ui.horizontal(|ui| {
                    ui.add(slider.show_value(false)).accessible_name(format!("Set {label}")) | ui.label(shown)
                })
                .inner
            }
            Knob::Choice(names) => {
                choice(ui, label, 160.0, &mut self.knob, &Vec::from_iter((0..).map(f64::from).zip(names)))
            }
        };
        if self.knob != before {
            self.start(self.control().is_some_and(Control::is_paused), shell);
        }
    }
}
