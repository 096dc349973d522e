//! Starting a search, and choosing what it makes of the plan that is there.

use super::desk::Tab;
use super::results::compare;
use super::{YardSpace, playback};
use crate::gui::shell::Shell;
use crate::search::Choice;
use crate::yard::solve::{Method, Planner, Task};
use std::sync::Arc;

/// What a search makes of the plan that is there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Replan {
    Afresh,
    Steady,
    Close,
}

impl YardSpace {
    pub(super) fn plan(&mut self, paused: bool, how: Replan, shell: &mut Shell) {
        self.recheck();
        self.wanted_search = (!self.review.is_done).then_some((paused, how));
        let Some(yard) = self.review.valid.clone() else {
            if self.review.is_done {
                (self.desk.tab, self.desk.is_table_large) = (Tab::Problems, false);
                shell.tell("The yard has faults. Mend them, and then plan.");
            }
            return;
        };
        let plan = self.desk.document.value().plan.clone();
        self.desk.playback = playback::Playback::default();
        self.desk.playback.time_s = 3600.0 * plan.as_ref().and_then(|plan| plan.locked_h).unwrap_or(0.0);
        let (method, settings) = (self.methods.chosen, self.methods.settings.clone());
        self.desk.runner.start(shell, paused, move || {
            let task = plan.iter().fold(Task::new(yard), |task, plan| task.going_on_from(plan));
            match how {
                Replan::Afresh => Planner::new(task, method, &settings),
                Replan::Steady => Planner::steady(task),
                Replan::Close => Planner::staying_close(task),
            }
        });
        self.views.curve.begin([method.description().0, "Steady", "Staying close"][how as usize]);
        (self.views.searched, self.views.was_edited_in_a_search) = (Some(self.review.yard.clone()), false);
        if how != Replan::Afresh {
            self.desk.tab = Tab::Compare;
            self.views.compare.page =
                if how == Replan::Steady { compare::Page::NextShift } else { compare::Page::Deliveries };
        }
    }

    pub(super) fn could_replan(&self) -> bool {
        self.review.checked.is_some() && !self.desk.is_searching()
    }

    /// Once a shift has its orders, the automatic method keeps to them.
    pub(super) fn usual_replan(&self) -> Replan {
        if self.desk.document.value().is_issued() && self.methods.chosen == Method::Auto {
            Replan::Steady
        } else {
            Replan::Afresh
        }
    }

    pub(super) fn lacks_handling(&self) -> bool {
        self.review.checked.is_some() && self.review.yard.lacks_handling() && !self.desk.is_searching()
    }

    pub(super) fn prefer_long_runs(&mut self, shell: &mut Shell) {
        self.desk
            .change(&shell.context, "the handling prices", |work| Arc::make_mut(&mut work.yard).take_usual_handling());
        self.plan(false, Replan::Afresh, shell);
    }
}
