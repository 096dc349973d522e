//! The one thread for whatever can outlast a frame: opening, saving, importing and checking.

use crate::search::panic_message;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

#[derive(Clone)]
pub struct Worker {
    jobs: Sender<Box<dyn FnOnce() + Send>>,
    context: egui::Context,
    /// How long a frame waits for a new job. Most are done by then, so a small yard never shows that it is busy.
    pub patience: Duration,
}

/// A job's answer, still to come. Dropping it cancels a job that has not begun, and forgets one that has.
pub struct Pending<T> {
    answer: Receiver<Result<T, String>>,
    patience: Duration,
    _wanted: Arc<()>,
}

impl Worker {
    pub fn new(context: egui::Context) -> Self {
        let (jobs, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        std::thread::spawn(move || queue.into_iter().for_each(|job| job()));
        // Tests follow the window step by step, whatever else the machine is doing.
        Self { jobs, context, patience: Duration::from_millis(if cfg!(test) { 600_000 } else { 4 }) }
    }

    pub fn start<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Pending<T> {
        let ((sender, answer), wanted, context) = (mpsc::channel(), Arc::new(()), self.context.clone());
        let is_wanted = Arc::downgrade(&wanted);
        self.queue(move || {
            if is_wanted.strong_count() > 0 {
                sender.send(catch_unwind(AssertUnwindSafe(job)).map_err(panic_message)).ok();
                context.request_repaint();
            }
        });
        Pending { answer, patience: self.patience, _wanted: wanted }
    }

    /// Freeing a large plan takes as long as drawing it.
    pub fn discard(&self, value: impl Send + 'static) {
        self.queue(move || drop(value));
    }

    fn queue(&self, job: impl FnOnce() + Send + 'static) {
        self.jobs.send(Box::new(job)).expect("the worker outlives every job's panic");
    }
}

impl<T> Pending<T> {
    /// For a job that the frame is not to wait for at all.
    pub fn unhurried(self) -> Self {
        Self { patience: if cfg!(test) { self.patience } else { Duration::ZERO }, ..self }
    }

    /// Empties `slot` once the job is done. The error is the message of a panic.
    pub fn take(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let pending = slot.as_mut()?;
        let answer = pending.answer.recv_timeout(std::mem::take(&mut pending.patience)).ok()?;
        *slot = None;
        Some(answer)
    }
}
