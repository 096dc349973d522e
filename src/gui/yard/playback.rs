//! The moment of the plan that the drawing shows, and the controls that move it.

use super::review::Review;
use crate::gui::widgets::{choice, icon_button};
use egui::Ui;

pub struct Playback {
    pub time_s: f64,
    playing: bool,
    /// Seconds of the plan for each second on the screen.
    speed: u32,
}

impl Default for Playback {
    fn default() -> Self {
        Self { time_s: 0.0, playing: false, speed: 7200 }
    }
}

impl Playback {
    pub fn show(&mut self, ui: &mut Ui, review: &Review) {
        let end_s = review.end_s();
        if self.playing {
            self.time_s += f64::from(ui.input(|input| input.stable_dt).min(0.25)) * f64::from(self.speed);
            self.playing = self.time_s < end_s;
            ui.request_repaint();
        }
        self.time_s = self.time_s.min(end_s);
        ui.add_enabled_ui(end_s > 0.0, |ui| ui.horizontal(|ui| self.controls(ui, review, end_s)));
    }

    fn controls(&mut self, ui: &mut Ui, review: &Review, end_s: f64) {
        if icon_button(ui, "⏮", "Back to the start", true) {
            self.time_s = 0.0;
        }
        let (sign, name) = if self.playing { ("⏸", "Pause the playback") } else { ("▶", "Play the plan") };
        if icon_button(ui, sign, name, true) {
            self.playing = !self.playing;
            self.time_s = if self.time_s >= end_s { 0.0 } else { self.time_s };
        }
        let speeds = [(300, "5 min/s"), (1800, "30 min/s"), (7200, "2 h/s"), (28_800, "8 h/s")];
        choice(ui, "Playback speed", 84.0, &mut self.speed, &speeds).on_hover_text("Playback speed");
        ui.spacing_mut().slider_width = (ui.available_width() - 290.0).max(40.0);
        let slider = egui::Slider::new(&mut self.time_s, 0.0..=end_s.max(1.0))
            .show_value(false)
            .smart_aim(false)
            .trailing_fill(true);
        ui.add(slider).accessible_name("Time");
        ui.label(review.clock.show(self.time_s as i64));
    }
}
