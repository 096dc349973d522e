//! How long the window takes over a frame while a search runs, and how soon Stop answers.
//!
//! `cargo bench --features internals --bench window -- FILE...`

use eframe::App as _;
use egui::{Event, Key, Modifiers, RawInput, Rect};
use std::time::{Duration, Instant};
use stockyard_planner::internals::App;

struct Window {
    context: egui::Context,
    app: App,
}

impl Window {
    /// Lays a frame out and turns it into triangles, which is all but the graphics card's share.
    fn frame(&mut self, key: Option<Key>) -> Duration {
        let press =
            |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE };
        let screen_rect = Some(Rect::from_min_size([0.0, 0.0].into(), [1280.0, 720.0].into()));
        let input = RawInput { screen_rect, events: key.map(press).into_iter().collect(), ..RawInput::default() };
        let (began, mut frame) = (Instant::now(), eframe::Frame::_new_kittest());
        let mut output = self.context.run_ui(input, |ui| {
            self.app.logic(ui.ctx(), &mut frame);
            self.app.ui(ui, &mut frame);
        });
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        let spent = began.elapsed();
        std::thread::sleep(Duration::from_millis(16).saturating_sub(spent));
        spent
    }
}

fn main() {
    println!("| file | median frame | 99th percentile | Stop |\n| --- | --- | --- | --- |");
    for file in std::env::args().skip(1).filter(|word| !word.starts_with("--")) {
        let context = egui::Context::default();
        let app = App::new(
            &eframe::CreationContext::_new_kittest(context.clone()),
            Some(file.clone().into()),
            std::env::temp_dir(),
        );
        let mut window = Window { context, app };
        window.frame(None);
        window.frame(Some(Key::F5));
        let mut frames: Vec<_> = (0..300).map(|_| window.frame(None)).collect();
        frames.sort();
        assert!(window.app.is_searching(), "the search on {file} did not last");
        let asked = Instant::now();
        window.frame(Some(Key::F6));
        while window.app.is_searching() {
            window.frame(None);
        }
        println!("| {file} | {:.1?} | {:.1?} | {:.0?} |", frames[150], frames[297], asked.elapsed());
    }
}
