//! A file that the worker is opening or saving. The window goes on drawing, and takes no edits meanwhile.

use super::App;
use crate::gui::shell::dialogs::modal;
use crate::gui::shell::worker::Pending;

type Then = Box<dyn FnOnce(&mut App) + Send>;

pub struct Chore {
    title: String,
    /// A save that has begun is seen through.
    may_be_cancelled: bool,
    pending: Option<Pending<Then>>,
}

impl App {
    /// `slow` runs on the worker, and `then` here with what it gave.
    pub(super) fn in_background<T: Send + 'static>(
        &mut self,
        title: String,
        may_be_cancelled: bool,
        slow: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let pending = self.shell.worker.start(move || {
            let done = slow();
            Box::new(move |app: &mut Self| then(app, done)) as Then
        });
        self.chore = Some(Chore { title, may_be_cancelled, pending: Some(pending) });
        self.finish_chore();
    }

    pub(super) fn finish_chore(&mut self) {
        let Some(answer) = self.chore.as_mut().and_then(|chore| Pending::take(&mut chore.pending)) else { return };
        self.chore = None;
        self.shell.context.request_repaint();
        match answer {
            Ok(then) => then(self),
            Err(message) => self.shell.report_fault("That could not be done", message),
        }
    }

    pub(super) fn show_chore(&mut self, context: &egui::Context) {
        self.chore.take_if(|chore| {
            let (is_cancelled, escaped) = modal(context, "One moment", |ui| {
                ui.horizontal(|ui| (ui.spinner(), ui.label(&chore.title)));
                chore.may_be_cancelled && ui.button("Cancel").clicked()
            });
            is_cancelled || escaped && chore.may_be_cancelled
        });
    }
}
