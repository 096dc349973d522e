//! How long the window takes over a frame while a file opens and while a search runs, and how soon Stop answers.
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
    fn frame(&mut self, key: Option<(Modifiers, Key)>) -> Duration {
        let press = |(modifiers, key)| {
            [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
        };
        let screen_rect = Some(Rect::from_min_size([0.0, 0.0].into(), [1920.0, 1080.0].into()));
        let input = RawInput { screen_rect, events: key.into_iter().flat_map(press).collect(), ..RawInput::default() };
        let (began, mut frame) = (own_time(), eframe::Frame::_new_kittest());
        let mut output = self.context.run_ui(input, |ui| {
            self.app.logic(ui.ctx(), &mut frame);
            self.app.ui(ui, &mut frame);
        });
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        let spent = own_time() - began;
        std::thread::sleep(Duration::from_millis(16).saturating_sub(spent));
        spent
    }

    fn report(&mut self, file: &str, what: &str, mut goes_on: impl FnMut(&mut App, usize) -> bool) {
        let mut frames = vec![self.frame(None)];
        while goes_on(&mut self.app, frames.len()) {
            frames.push(self.frame(None));
        }
        frames.sort();
        let at = |share: f64| frames[(share * (frames.len() - 1) as f64).round() as usize];
        println!("| {file} | {what} | {} | {:.1?} | {:.1?} |", frames.len(), at(0.5), at(0.99));
    }
}

/// Time that has passed, less that in which this thread waited for a core that the search had. Only Linux tells that.
fn own_time() -> Duration {
    static BEGAN: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    let waited = figures.split(' ').nth(1).and_then(|nanoseconds| nanoseconds.parse().ok()).unwrap_or(0);
    (BEGAN.elapsed() + Duration::from_secs(3600)) - Duration::from_nanos(waited)
}

fn main() {
    println!("| file | while | frames | median | 99th percentile |\n| --- | --- | --- | --- | --- |");
    for file in std::env::args().skip(1).filter(|word| !word.starts_with("--")) {
        let (context, data) = (egui::Context::default(), tempfile::tempdir().expect("there is a temporary folder"));
        let app = App::new(&eframe::CreationContext::_new_kittest(context.clone()), None, data.path().into());
        let mut window = Window { context, app };
        // The first frames draw the fonts.
        (0..5).for_each(|_| _ = window.frame(None));
        window.app.open(file.as_ref());
        window.report(&file, "it opens", |app, frames| app.is_busy() || frames < 100);
        window.frame(Some((Modifiers::NONE, Key::F5)));
        window.report(&file, "a search runs", |_, frames| frames < 300);
        window.frame(Some((Modifiers::COMMAND, Key::T)));
        window.report(&file, "it runs, in Tables", |_, frames| frames < 150);
        assert!(window.app.is_searching(), "the search on {file} did not last");
        let asked = Instant::now();
        window.frame(Some((Modifiers::NONE, Key::F6)));
        while window.app.is_searching() {
            window.frame(None);
        }
        println!("| {file} | Stop answers | | {:.0?} | |", asked.elapsed());
    }
}
