//! Ctrl-C, SIGTERM and SIGHUP. They end a search, whose best result is then saved. Before any search they end the program.

use crate::search::Control;
use std::sync::OnceLock;

/// A process has one handler, and a command may search more than once.
static CONTROL: OnceLock<Control> = OnceLock::new();
/// As a shell reports an interrupted program.
const INTERRUPTED: i32 = 130;

pub fn listen() {
    // SAFETY: both calls only set a signal's disposition to a constant, and no other thread has begun.
    #[cfg(unix)]
    let is_under_nohup = unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) == libc::SIG_IGN };
    let answer = || CONTROL.get().map_or_else(|| crate::files::exit_between_saves(INTERRUPTED), Control::cancel);
    if ctrlc::set_handler(answer).is_err() {
        super::warn("warning: Ctrl-C will end the program without saving");
    }
    #[cfg(unix)]
    if is_under_nohup {
        // SAFETY: as above; the handler's thread only waits.
        unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    }
}

/// For a search that a signal is to end.
pub fn control() -> &'static Control {
    CONTROL.get_or_init(Control::default)
}
