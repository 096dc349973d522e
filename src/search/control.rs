//! The handle by which a running search is stopped, paused, stepped or slowed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

#[derive(Default)]
pub struct Control {
    cancelled: AtomicBool,
    pace: Mutex<Pace>,
    changed: Condvar,
}

#[derive(Default)]
struct Pace {
    paused: bool,
    /// Iterations that may run although paused.
    steps: u32,
    delay: Duration,
}

impl Control {
    /// Ends the search within an iteration. It still returns its best result.
    pub fn cancel(&self) {
        self.change(|_| self.cancelled.store(true, Ordering::Relaxed));
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub fn set_paused(&self, paused: bool) {
        self.change(|pace| (pace.paused, pace.steps) = (paused, 0));
    }

    pub fn is_paused(&self) -> bool {
        self.pace().paused
    }

    /// Runs one more iteration, and stays paused.
    pub fn step(&self) {
        self.change(|pace| (pace.paused, pace.steps) = (true, pace.steps + 1));
    }

    /// Rests this long between iterations, so that people can follow them.
    pub fn set_delay(&self, delay: Duration) {
        self.change(|pace| pace.delay = delay);
    }

    /// Whether [`Self::wait_for_turn`] has anything to do.
    pub(super) fn holds_back(&self) -> bool {
        let pace = self.pace();
        pace.paused || !pace.delay.is_zero()
    }

    pub(super) fn wait_for_turn(&self) {
        let pace = self.pace();
        let delay = if pace.paused { Duration::ZERO } else { pace.delay };
        let resting = |pace: &mut Pace| pace.delay == delay && !pace.paused && !self.is_cancelled();
        let (pace, _) = self.changed.wait_timeout_while(pace, delay, resting).unwrap_or_else(PoisonError::into_inner);
        let held = |pace: &mut Pace| pace.paused && pace.steps == 0 && !self.is_cancelled();
        let mut pace = self.changed.wait_while(pace, held).unwrap_or_else(PoisonError::into_inner);
        pace.steps = pace.steps.saturating_sub(1);
    }

    fn pace(&self) -> MutexGuard<'_, Pace> {
        self.pace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, change: impl FnOnce(&mut Pace)) {
        change(&mut self.pace());
        self.changed.notify_all();
    }
}
