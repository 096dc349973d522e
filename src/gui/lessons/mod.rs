//! The window in which a lesson is given: its pages, its slides, and the keys of a presenter's remote.

mod charts;
mod pictures;
mod yard;

use super::shell::Shell;
use super::shell::commands::Command;
use super::widgets::theme::palette;
use super::widgets::{Number, placeholder};
use super::workspace::runner::Runner;
use crate::lessons::{LESSONS, Lesson, Slide};
use crate::search::{Budget, Chart};
use egui::{Button, Key, Modifiers, Panel, RichText, Ui};
use std::sync::Arc;

const KEYS: &str = "Space plays and pauses.\nLeft and Right step.\nPage Up and Page Down turn the pages, and go on to the next lesson.\n\
    Up and Down change the parameter, and S the seed.\nHome starts again, and End goes to the end.\nL makes it large, and Escape closes it.";
/// Of the earlier runs whose curves stay.
const MOST_EARLIER: usize = 3;

pub struct Classroom {
    number: usize,
    page: usize,
    knob: f64,
    steps_a_second: f64,
    runner: Runner<Result<Vec<Arc<Slide>>, String>>,
    /// Those recorded so far, and the one that is wanted.
    slides: Vec<Arc<Slide>>,
    pub step: usize,
    /// While it plays, when the next step is due.
    due: Option<f64>,
    /// The charts as they stood before each change, with what was set then.
    pub earlier: Vec<(String, Vec<Chart>)>,
    pictures: pictures::Pictures,
}

impl Classroom {
    /// `number` is its place among the lessons.
    pub fn new(number: usize, shell: &Shell) -> Self {
        let (lesson, (page, slides, step, due, earlier, pictures)) = (&LESSONS[number], Default::default());
        let (knob, steps_a_second, runner) =
            (lesson.usual, lesson.steps_a_second, Runner::new(Budget::Iterations(lesson.steps)));
        let mut room = Self { number, page, knob, steps_a_second, runner, slides, step, due, earlier, pictures };
        room.record(shell);
        room
    }

    fn lesson(&self) -> &'static Lesson {
        &LESSONS[self.number]
    }

    pub fn title(&self) -> &'static str {
        self.lesson().title
    }

    pub fn slide(&self) -> Option<&Arc<Slide>> {
        self.slides.get(self.step).or(self.slides.last())
    }

    fn record(&mut self, shell: &Shell) {
        let (lesson, knob) = (self.lesson(), self.knob);
        self.runner.start(shell, false, move || lesson.recording(knob));
    }

    pub fn is_recorded(&self) -> bool {
        self.runner.control().is_none()
    }

    fn last_step(&self) -> usize {
        if self.is_recorded() { self.slides.len().saturating_sub(1) } else { self.lesson().steps as usize - 1 }
    }

    /// The step stays, so that the same moment is seen with the new setting.
    fn change(&mut self, knob: f64, seed: u32, shell: &Shell) {
        let (low, high, _) = self.lesson().knob.1.range();
        let knob = crate::figures::to_digits(knob.clamp(low, high), 6);
        if (knob, seed) == (self.knob, self.runner.seed) {
            return;
        }
        let name = if seed == self.runner.seed {
            self.lesson().knob.1.show(self.knob)
        } else {
            format!("seed {}", self.runner.seed)
        };
        if let Some(slide) = self.slide().filter(|_| self.step > 0 && self.is_recorded()).cloned() {
            self.earlier.retain(|(other, _)| *other != name);
            self.earlier.push((name, slide.charts.clone()));
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_EARLIER));
        }
        self.step =
            if self.step == self.last_step() && self.step > 0 { self.lesson().steps as usize - 1 } else { self.step };
        (self.knob, self.runner.seed) = (knob, seed);
        self.record(shell);
    }

    fn go_to(&mut self, step: usize) {
        (self.step, self.due) = (step.min(self.last_step()), None);
    }

    /// Run, Pause, Stop or Step.
    pub fn obey(&mut self, command: Command) {
        match command {
            Command::Step => self.go_to(self.step + 1),
            Command::Stop => self.due = None,
            Command::Pause if self.due.is_some() => self.due = None,
            _ => (self.step, self.due) = (if self.step == self.last_step() { 0 } else { self.step }, Some(0.0)),
        }
    }

    fn play(&mut self, ui: &Ui) {
        let now = ui.input(|input| input.time);
        self.step = self.step.min(self.last_step());
        self.due.take_if(|_| self.step == self.slides.len().saturating_sub(1) && self.runner.control().is_none());
        if let Some(due) = &mut self.due {
            if now >= *due && self.step + 1 < self.slides.len() {
                (self.step, *due) = (self.step + 1, now + 1.0 / self.steps_a_second);
            }
            ui.request_repaint_after_secs((*due - now).max(0.01) as f32);
        }
    }

    /// Past either end of its pages is another lesson.
    fn turn(&mut self, is_forward: bool, shell: &Shell) {
        match is_forward {
            true if self.page + 1 < self.lesson().pages.len() => self.page += 1,
            true if self.number + 1 < LESSONS.len() => *self = Self::new(self.number + 1, shell),
            false if self.page > 0 => self.page -= 1,
            false if self.number > 0 => {
                *self = Self { page: LESSONS[self.number - 1].pages.len() - 1, ..Self::new(self.number - 1, shell) }
            }
            _ => {}
        }
    }

    /// False for Escape.
    fn take_keys(&mut self, ui: &Ui, shell: &Shell) -> bool {
        if ui.text_edit_focused() || ui.any_popup_open() || ui.memory(|memory| memory.top_modal_layer().is_some()) {
            return true;
        }
        use Key::*;
        let ((.., notch), seed) = (self.lesson().knob.1.range(), self.runner.seed);
        for key in [Space, ArrowRight, ArrowLeft, PageDown, PageUp, ArrowUp, ArrowDown, Home, End, S, L, Escape] {
            for _ in 0..ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) {
                match key {
                    Space => self.obey(Command::Pause),
                    ArrowRight => self.go_to(self.step + 1),
                    ArrowLeft => self.go_to(self.step.saturating_sub(1)),
                    PageDown | PageUp => self.turn(key == PageDown, shell),
                    ArrowUp => self.change(self.knob + notch, seed, shell),
                    ArrowDown => self.change(self.knob - notch, seed, shell),
                    Home | End => self.go_to(if key == End { usize::MAX } else { 0 }),
                    S => self.change(self.knob, seed.wrapping_add(1), shell),
                    L => super::widgets::theme::set_large(ui, !super::widgets::theme::is_large(ui)),
                    _ => return false,
                }
            }
        }
        true
    }

    /// False once the user has closed it.
    pub fn show(&mut self, ui: &mut Ui, shell: &mut Shell) -> bool {
        match self.runner.poll(shell) {
            // A change keeps the old picture until the new one has caught up.
            Some((Ok(slides), ending)) if ending.is_some() || slides.len() > self.step || self.slides.is_empty() => {
                self.slides = slides
            }
            Some((Err(cause), _)) => shell.tell(cause),
            _ => {}
        }
        let mut stays = self.take_keys(ui, shell);
        self.play(ui);
        let margins = egui::Frame::side_top_panel(ui.style()).inner_margin([8, 5]);
        Panel::top("lesson toolbar").frame(margins).show(ui, |ui| ui.horizontal(|ui| stays &= self.toolbar(ui, shell)));
        let side = Panel::left("lesson text")
            .frame(margins)
            .resizable(false)
            .exact_size((0.3 * ui.available_width()).clamp(290.0, 430.0));
        side.show(ui, |ui| egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.text(ui, shell)));
        let Some(slide) = self.slide().cloned() else {
            egui::CentralPanel::default().show(ui, |ui| placeholder(ui, "Setting up…"));
            return stays;
        };
        let lower =
            Panel::bottom("lesson plot").frame(margins).resizable(false).exact_size(0.35 * ui.available_height());
        let lower = lower.show(ui, |ui| charts::show(ui, &slide.charts, &self.earlier));
        let upper = egui::CentralPanel::default().frame(margins).show(ui, |ui| {
            ui.add(egui::Label::new(RichText::new(&slide.caption.note).size(16.0).strong()).truncate());
            let formula =
                Panel::bottom("lesson formula").frame(egui::Frame::NONE).show_separator_line(false).resizable(false);
            formula.exact_size(40.0).show(ui, |ui| {
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add(egui::Label::new(RichText::new(&slide.caption.formula).size(15.0)).wrap())
                })
            });
            let picture = egui::CentralPanel::default().frame(egui::Frame::NONE);
            picture.show(ui, |ui| self.pictures.show(ui, &slide.picture));
        });
        shell.regions = [upper.response.rect, lower.response.rect];
        stays
    }

    fn toolbar(&mut self, ui: &mut Ui, shell: &Shell) -> bool {
        let play = Button::new(if self.due.is_some() { "⏸ Pause" } else { "▶ Play" }).min_size([76.0, 24.0].into());
        ui.add(play).on_hover_text("Space").clicked().then(|| self.obey(Command::Pause));
        for (label, key, step) in [
            ("⏮", "Start again (Home)", 0),
            ("Step back", "Left", self.step.saturating_sub(1)),
            ("Step", "Right", self.step + 1),
        ] {
            ui.button(label).on_hover_text(key).clicked().then(|| self.go_to(step));
        }
        ui.label("Speed");
        ui.spacing_mut().slider_width = 64.0;
        let speed = egui::Slider::new(&mut self.steps_a_second, 0.5..=60.0).logarithmic(true).show_value(false);
        ui.add(speed).accessible_name("Speed of the lesson");
        ui.label("Seed");
        let mut seed = self.runner.seed;
        Number::new("Seed of the lesson").width(34.0).show(ui, &mut seed);
        self.change(self.knob, seed, shell);
        super::widgets::theme::projector_switch(ui);
        ui.menu_button("Keys", |ui| ui.add(egui::Label::new(KEYS).extend()));
        !ui.button("Close the lesson").clicked()
    }

    fn text(&mut self, ui: &mut Ui, shell: &Shell) {
        let (lesson, is_roomy) = (self.lesson(), ui.available_height() > 560.0);
        let (size, pages) = (if is_roomy { 18.0 } else { 15.0 }, lesson.pages);
        ui.label(RichText::new(lesson.title).size(size + 3.0).strong());
        ui.horizontal(|ui| {
            ui.add_enabled(self.page > 0 || self.number > 0, Button::new("Back"))
                .clicked()
                .then(|| self.turn(false, shell));
            let (is_last, has_more) = (self.page + 1 == pages.len(), self.number + 1 < LESSONS.len());
            let next = Button::new(if is_last && has_more { "Next lesson" } else { "Next" });
            ui.add_enabled(!is_last || has_more, next).clicked().then(|| self.turn(true, shell));
            ui.weak(format!("{} of {}", self.page + 1, pages.len()));
        });
        let lesson = self.lesson();
        // The pages differ in length, and what is under them must not jump.
        ui.allocate_ui([ui.available_width(), 0.0].into(), |ui| {
            ui.set_min_height(7.6 * size);
            ui.label(RichText::new(lesson.pages[self.page]).size(size));
        });
        ui.separator();
        let ((label, kind), mut knob) = (&lesson.knob, self.knob);
        let (low, high, notch) = kind.range();
        ui.horizontal(|ui| {
            ui.strong(*label);
            ui.spacing_mut().slider_width = 96.0;
            let slider = egui::Slider::new(&mut knob, low..=high).step_by(notch).clamping(egui::SliderClamping::Edits);
            ui.add(slider.show_value(false)).accessible_name(format!("Set {label}"));
            ui.label(kind.show(knob));
        });
        self.change(knob, self.runner.seed, shell);
        ui.separator();
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, line) in lesson.pseudocode.iter().enumerate() {
            let is_lit = self.slide().is_some_and(|slide| slide.caption.line == index);
            let fill = if is_lit { palette(ui).selected_row } else { egui::Color32::TRANSPARENT };
            egui::Frame::NONE.fill(fill).inner_margin([4, 1]).corner_radius(3).show(ui, |ui| {
                ui.set_min_width(ui.available_width());
                ui.label(RichText::new(*line).size(size - 1.0).color(if is_lit {
                    palette(ui).text
                } else {
                    palette(ui).faint_text
                }));
            });
        }
    }
}
