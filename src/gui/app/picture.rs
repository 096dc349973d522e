//! Saves a part of the window as a PNG file.

use crate::files::{self, Error};
use crate::gui::shell::commands::Region;
use crate::gui::shell::{Shell, file_name};
use egui::ColorImage;
use image::ImageEncoder;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

pub struct Picture {
    path: PathBuf,
    region: Region,
    frames: u32,
    post: (Sender<Arc<ColorImage>>, Receiver<Arc<ColorImage>>),
}

impl Picture {
    /// The dialog that asked for the file must first be gone from the screen.
    const TAKEN_AT: u32 = 3;

    pub fn new(path: PathBuf, region: Region) -> Self {
        Self { path, region, frames: 0, post: channel() }
    }

    /// Called in each frame, until it gives true.
    pub fn develop(&mut self, shell: &mut Shell) -> bool {
        let context = shell.context.clone();
        self.frames += 1;
        context.request_repaint();
        if self.frames == Self::TAKEN_AT {
            let post = self.post.0.clone();
            let callback = egui::ScreenshotCallback::new(move |image| drop(post.send(image)));
            context.send_viewport_cmd(egui::ViewportCommand::Screenshot(callback));
        }
        let saved = match self.post.1.try_recv().ok() {
            None if self.frames < 200 => return false,
            None => Err(Error::about(&self.path, "the display did not give a picture")),
            Some(whole) => {
                let (screen, scale) = (
                    egui::Rect::from_min_size(
                        egui::Pos2::ZERO,
                        egui::vec2(whole.width() as f32, whole.height() as f32),
                    ),
                    context.pixels_per_point(),
                );
                let rect = shell
                    .regions
                    .get(self.region as usize)
                    .map(|rect| (*rect * scale).intersect(screen))
                    .filter(egui::Rect::is_positive);
                self.save(&whole.region(&rect.unwrap_or(screen), None))
            }
        };
        match saved {
            Ok(()) => shell.tell(format!("Saved {}", file_name(&self.path))),
            Err(error) => shell.fail("The picture was not saved", &error),
        }
        true
    }

    fn save(&self, image: &ColorImage) -> Result<(), Error> {
        let (pixels, mut png) =
            (Vec::from_iter(image.pixels().iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()])), Vec::new());
        image::codecs::png::PngEncoder::new(&mut png)
            .write_image(&pixels, image.width() as u32, image.height() as u32, image::ExtendedColorType::Rgb8)
            .map_err(|error| Error::about(&self.path, error.to_string()))?;
        files::save_all(&[(self.path.clone(), png)])
    }
}
