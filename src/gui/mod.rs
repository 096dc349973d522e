//! The window. Nothing outside this folder knows egui.

mod app;
mod grid;
mod importer;
mod knapsack;
mod lessons;
mod shell;
mod study;
#[cfg(test)]
mod tests;
mod truss;
mod widgets;
mod workspace;
mod yard;

pub use app::App;

use crate::files::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

const TITLE: &str = "Stockyard Planner";
const APP_ID: &str = "stockyard";

/// Opens the window, on `file` or on a sample yard, and returns when it is closed.
pub fn open(file: Option<PathBuf>) -> Result<(), Error> {
    // wgpu has DirectX and Metal; glow runs on old OpenGL. The first failure is the telling one.
    let Err(cause) = run(file.clone(), eframe::Renderer::Wgpu) else { return Ok(()) };
    run(file, eframe::Renderer::Glow).map_err(|_| {
        let reason = if cause.contains("DISPLAY") { "there is no display".to_owned() } else { cause };
        Error::usage(format!(
            "the window cannot open: {reason}\n\
             Everything also works without one, for example:\n  stockyard plan sample:port-week -o plan.json\n\
             `stockyard --help` lists the commands, and the README the libraries that the window needs."
        ))
    })
}

fn run(file: Option<PathBuf>, renderer: eframe::Renderer) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default().with_title(TITLE).with_app_id(APP_ID).with_icon(icon);
    let viewport = viewport.with_inner_size([1440.0, 900.0]).with_min_inner_size([900.0, 560.0]);
    let options = eframe::NativeOptions { viewport, renderer, ..Default::default() };
    // The default menu's Quit would not ask about unsaved work.
    #[cfg(target_os = "macos")]
    let options = eframe::NativeOptions {
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..options
    };
    let mut began = false;
    let create: eframe::AppCreator = Box::new(|context| {
        began = true;
        let data = eframe::storage_dir(APP_ID).unwrap_or_else(|| std::env::temp_dir().join(APP_ID));
        Ok(Box::new(App::new(context, file, data)))
    });
    match catch_unwind(AssertUnwindSafe(|| eframe::run_native(TITLE, options, create))) {
        Ok(outcome) => outcome.map_err(|error| error.to_string()),
        Err(panic) if began => std::panic::resume_unwind(panic),
        // winit panics when a keyboard library is missing.
        Err(_) => Err("a system library is missing".into()),
    }
}
