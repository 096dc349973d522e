//! The loop that runs any method.

use super::Control;
use rand::SeedableRng;
use std::time::{Duration, Instant};

/// Documented as portable, so a seed means the same on every system.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// The generator of one task of one round. It does not depend on which thread runs the task.
pub fn random(seed: u64, round: u64, task: u64) -> Random {
    let mix = |state: u64, value: u64| rand::Rng::next_u64(&mut Random::seed_from_u64(state)) ^ value;
    Random::seed_from_u64(mix(mix(seed, round), task))
}

/// How long a search may run.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Budget {
    Seconds(f64),
    /// With this, a seed gives the same result on any machine and any number of threads.
    Iterations(u64),
}

impl Budget {
    /// For a method that ends itself.
    pub(crate) const ENDLESS: Self = Self::Iterations(u64::MAX);
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub budget: Budget,
    pub seed: u64,
    /// `None` uses every core.
    pub threads: Option<usize>,
}

pub trait Method: Send {
    /// What the method shows while it runs, and gives back at the end.
    type Snapshot: Send + 'static;

    /// Does one iteration. The first must leave a usable result, even when it is interrupted.
    fn iterate(&mut self, round: &Round) -> Flow;

    fn snapshot(&self) -> Self::Snapshot;

    /// For a method that ends itself, and so knows this better than the budget does.
    fn share_done(&self) -> Option<f64> {
        None
    }
}

impl<S: Send + 'static> Method for Box<dyn Method<Snapshot = S>> {
    type Snapshot = S;

    fn iterate(&mut self, round: &Round) -> Flow {
        (**self).iterate(round)
    }

    fn snapshot(&self) -> S {
        (**self).snapshot()
    }
}

/// A method that could not be built ends at once, and gives the reason as its result.
impl<M: Method, E: Clone + Send + 'static> Method for Result<M, E> {
    type Snapshot = Result<M::Snapshot, E>;

    fn iterate(&mut self, round: &Round) -> Flow {
        self.as_mut().map_or(Flow::Finished, |method| method.iterate(round))
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.as_ref().map(M::snapshot).map_err(E::clone)
    }

    fn share_done(&self) -> Option<f64> {
        self.as_ref().ok()?.share_done()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    /// The method has nothing more to try.
    Finished,
    /// No better result exists.
    Optimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    OutOfBudget,
    Stopped,
    Finished,
    Optimal,
}

/// What a method may know of the run during one iteration.
pub struct Round<'a> {
    /// Counts from 0.
    pub index: u64,
    options: Options,
    control: &'a Control,
    /// Moved forward by the length of each pause.
    began: Instant,
}

impl Round<'_> {
    pub fn random(&self, task: usize) -> Random {
        random(self.options.seed, self.index, task as u64)
    }

    /// The same run at another iteration, for a method that drives another at its own pace.
    pub fn at(&self, index: u64) -> Self {
        Self { index, ..*self }
    }

    pub fn seed(&self) -> u64 {
        self.options.seed
    }

    /// Long iterations poll this, and give up early.
    pub fn interrupted(&self) -> bool {
        self.control.is_cancelled() || self.seconds_left().is_some_and(|left| left <= 0.0)
    }

    /// `None` under a budget in iterations, where no decision may read the clock.
    pub fn seconds_left(&self) -> Option<f64> {
        match self.options.budget {
            Budget::Seconds(seconds) => Some(seconds - self.seconds()),
            Budget::Iterations(_) => None,
        }
    }

    /// The share of the budget that is spent, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        match self.options.budget {
            Budget::Seconds(seconds) => (self.seconds() / seconds).min(1.0),
            Budget::Iterations(count) => (self.index as f64 / count as f64).min(1.0),
        }
    }

    /// For records of the search, not for its decisions.
    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    fn progress(&self, method: &impl Method) -> Progress {
        Progress {
            iterations: self.index,
            seconds: self.seconds(),
            fraction: method.share_done().unwrap_or_else(|| self.fraction()),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    pub iterations: u64,
    pub seconds: f64,
    pub fraction: f64,
}

impl Progress {
    /// `None` until there is something to go by.
    pub fn seconds_left(&self) -> Option<f64> {
        (self.fraction > 1e-9).then(|| self.seconds * (1.0 - self.fraction) / self.fraction)
    }
}

pub struct Outcome<S> {
    pub result: S,
    pub ending: Ending,
    pub progress: Progress,
}

impl<S> Outcome<S> {
    pub fn map<T>(self, change: impl FnOnce(S) -> T) -> Outcome<T> {
        Outcome { result: change(self.result), ending: self.ending, progress: self.progress }
    }
}

/// Often enough to look alive, seldom enough to cost the search nothing.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// Builds a method and runs it to its end. The budget covers the building too.
pub fn drive<M: Method>(
    build: impl FnOnce() -> M + Send,
    options: Options,
    control: &Control,
    observe: impl FnMut(&M, Progress) + Send,
) -> Outcome<M::Snapshot> {
    let round = Round { index: 0, options, control, began: Instant::now() };
    let run = || iterate(build(), round, observe);
    // A pool of its own, so that one run never queues behind another.
    match rayon::ThreadPoolBuilder::new().num_threads(options.threads.unwrap_or(0)).build() {
        Ok(pool) => pool.install(run),
        Err(_) => run(),
    }
}

fn iterate<M: Method>(mut method: M, mut round: Round, mut observe: impl FnMut(&M, Progress)) -> Outcome<M::Snapshot> {
    let mut reported: Option<Instant> = None;
    let ending = loop {
        let flow = method.iterate(&round);
        round.index += 1;
        match flow {
            Flow::Optimal => break Ending::Optimal,
            Flow::Finished => break Ending::Finished,
            Flow::Continue if round.fraction() >= 1.0 => break Ending::OutOfBudget,
            Flow::Continue => {}
        }
        let held = round.control.holds_back();
        if held || reported.is_none_or(|at| at.elapsed() >= REPORT_EVERY) {
            observe(&method, round.progress(&method));
            reported = Some(Instant::now());
        }
        if held {
            let since = Instant::now();
            round.control.wait_for_turn();
            round.began += since.elapsed();
        }
        if round.control.is_cancelled() {
            break Ending::Stopped;
        }
    };
    Outcome { result: method.snapshot(), ending, progress: round.progress(&method) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::Rng;

    #[test]
    fn each_task_of_each_round_of_each_seed_has_its_own_numbers() {
        let keys = (0..8).flat_map(|seed| (0..8).flat_map(move |round| (0..8).map(move |task| (seed, round, task))));
        let draws: std::collections::HashSet<u64> = keys.map(|(s, r, t)| random(s, r, t).next_u64()).collect();
        assert_eq!(draws.len(), 512);
    }
}
