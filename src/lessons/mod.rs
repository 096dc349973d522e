//! Short demonstrations, in which the real solvers work on small problems. Each is recorded as slides, so that it can be
//! stepped through in both directions.

pub mod blend;
mod capacity;
pub mod chance;
mod script;
mod swarms;
#[cfg(test)]
mod tests;

pub use script::{LESSONS, Lesson};

use crate::knapsack::comparison::Standings;
use crate::search::{Caption, Chart, Flow, Method, Round};
use crate::truss::solve::Found;
use crate::yard::solve::Task;
use crate::yard::solve::demo::{Board, Demo};
use std::sync::Arc;

pub struct Slide {
    pub caption: Caption,
    pub picture: Picture,
    pub charts: Vec<Chart>,
}

pub enum Picture {
    Yard(Arc<Task>, Vec<Board>),
    /// Each with its name.
    Swarms(Box<[(&'static str, Found); 2]>),
    Knapsack(Box<Standings>),
    Loads(chance::Loads),
    Recipes(blend::Recipes),
}

/// Makes a lesson's next slide, and says whether there is another.
type Maker = Box<dyn FnMut(&Round) -> (Slide, Flow) + Send>;

/// Makes all of a lesson's slides.
pub struct Recording {
    maker: Maker,
    slides: Vec<Arc<Slide>>,
}

impl Method for Recording {
    type Snapshot = Vec<Arc<Slide>>;

    fn iterate(&mut self, round: &Round) -> Flow {
        let (slide, flow) = (self.maker)(round);
        self.slides.push(Arc::new(slide));
        flow
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.slides.clone()
    }
}

impl Lesson {
    /// It is to be run for [`Self::steps`] iterations.
    pub fn recording(&self, knob: f64) -> Result<Recording, String> {
        Ok(Recording { maker: (self.maker)(knob)?, slides: Vec::new() })
    }

    /// The whole recording, at once.
    #[cfg(any(test, feature = "internals"))]
    pub fn slides(&self, knob: f64, seed: u64) -> Result<Vec<Arc<Slide>>, String> {
        use crate::search::{Budget, Control, Options, drive};
        let options = Options { budget: Budget::Iterations(self.steps), seed, threads: Some(1) };
        drive(|| self.recording(knob), options, &Control::default(), |_, _| {}).result
    }
}

fn of_a_yard(mut demo: Demo) -> Result<Maker, String> {
    Ok(Box::new(move |round| {
        let (flow, scene) = (demo.iterate(round), demo.snapshot());
        (Slide { caption: scene.caption, picture: Picture::Yard(scene.task, scene.boards), charts: scene.charts }, flow)
    }))
}
