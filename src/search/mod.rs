//! What every search shares: budget, seeds, cancel, pause, single step and progress.
//!
//! A [`Method`] knows no thread and no screen. [`drive`] runs it for the command line, and [`Run`] runs
//! `drive` in the background for the window.

mod background;
mod commentary;
mod control;
mod driver;
mod parameters;
mod preset;
mod ranked;

pub use background::{Report, Run, panic_message};
pub use commentary::{Caption, Chart, Level, Logbook};
pub use control::Control;
pub use driver::{Budget, Ending, Flow, Method, Options, Outcome, Progress, Random, Round, drive, random};
pub use parameters::{Choice, Parameter, Range, Settings};
pub use preset::Preset;
pub use ranked::leading_place;
