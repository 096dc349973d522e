//! A search on a thread of its own.

use super::{Control, Ending, Method, Options, Progress, drive};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

pub enum Report<S> {
    Running(S, Progress),
    Ended(S, Progress, Ending),
    /// The method panicked, with this message.
    Failed(String),
}

pub fn panic_message(panic: Box<dyn std::any::Any + Send>) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message").to_owned()
}

/// Dropping it cancels the search.
pub struct Run<S> {
    control: Arc<Control>,
    /// Only the newest report is kept, so a slow reader never slows the search.
    latest: Arc<Mutex<Option<Report<S>>>>,
}

impl<S: Send + 'static> Run<S> {
    /// `wake` is called whenever there is a new report to [`take`](Self::take).
    pub fn start<M: Method<Snapshot = S>>(
        build: impl FnOnce() -> M + Send + 'static,
        options: Options,
        control: Control,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let run = Self { control: Arc::new(control), latest: Arc::default() };
        let (control, latest) = (run.control.clone(), run.latest.clone());
        std::thread::spawn(move || {
            let send = |report| {
                *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(report);
                wake();
            };
            let observe = |method: &M, progress| send(Report::Running(method.snapshot(), progress));
            send(match catch_unwind(AssertUnwindSafe(|| drive(build, options, &control, observe))) {
                Ok(outcome) => Report::Ended(outcome.result, outcome.progress, outcome.ending),
                Err(panic) => Report::Failed(panic_message(panic)),
            });
        });
        run
    }
}

impl<S> Run<S> {
    pub fn control(&self) -> &Control {
        &self.control
    }

    pub fn take(&self) -> Option<Report<S>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl<S> Drop for Run<S> {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::{Budget, Flow, Round};
    use std::sync::mpsc;

    /// Counts its iterations, and panics at the given one.
    struct Counter(u64, u64);

    impl Method for Counter {
        type Snapshot = u64;

        fn iterate(&mut self, _: &Round) -> Flow {
            self.0 += 1;
            assert_ne!(self.0, self.1, "broken method");
            Flow::Continue
        }

        fn snapshot(&self) -> u64 {
            self.0
        }
    }

    fn start(panic_at: u64, budget: Budget) -> (Run<u64>, impl Fn(&Run<u64>) -> Report<u64>) {
        let (wake, woken) = mpsc::channel();
        let control = Control::default();
        control.set_paused(true);
        let options = Options { budget, seed: 1, threads: Some(1) };
        let run = Run::start(move || Counter(0, panic_at), options, control, move || wake.send(()).unwrap_or(()));
        (run, move |run: &Run<u64>| woken.iter().find_map(|()| run.take()).unwrap())
    }

    #[test]
    fn a_paused_run_takes_single_steps_and_keeps_its_result_when_stopped() {
        let (run, next) = start(0, Budget::Seconds(1e6));
        assert!(matches!(next(&run), Report::Running(1, _)));
        run.control().step();
        assert!(matches!(next(&run), Report::Running(2, _)));
        run.control().cancel();
        assert!(matches!(next(&run), Report::Ended(2, _, Ending::Stopped)));
    }

    #[test]
    fn a_resumed_run_spends_exactly_its_iterations() {
        let (run, next) = start(0, Budget::Iterations(500));
        run.control().set_paused(false);
        let last = std::iter::repeat_with(|| next(&run)).find(|report| !matches!(report, Report::Running(..)));
        assert!(matches!(last, Some(Report::Ended(500, _, Ending::OutOfBudget))));
    }

    #[test]
    fn a_panic_becomes_a_report() {
        let (run, next) = start(1, Budget::Iterations(5));
        assert!(matches!(next(&run), Report::Failed(message) if message.contains("broken method")));
    }
}
