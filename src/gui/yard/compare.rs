//! The plan beside an earlier one: how each delivery fares, and the jobs that changed.

use super::desk::{Desk, Made};
use super::review::{Checked, Review};
use crate::gui::commands::Command;
use crate::gui::widgets::{cell, placeholder, table, tabs};
use crate::yard::check::check;
use crate::yard::compare::{Comparison, Side};
use crate::yard::{Subject, ValidYard};
use egui::{RichText, Ui};

#[derive(Default)]
pub struct Compare {
    /// The two plans, their comparison and its summary.
    known: Option<([Made; 2], Comparison, String)>,
    shows_jobs: bool,
}

impl Compare {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
        let work = desk.document.value().clone();
        let present = Made { yard: review.yard.clone(), plan: checked.plan.clone() };
        // A running search's plan is held against the one that it would replace.
        let earlier = if desk.is_searching && !work.is_pinned { work.made() } else { work.earlier.clone() };
        let both = earlier.map(|earlier| [earlier, present]);
        if self.known.as_ref().map(|(known, ..)| known) != both.as_ref() {
            self.known = both.map(|both| {
                let [Made { yard, plan }, _] = &both;
                // A plan that was opened with a faulty yard is judged on the mended one.
                let yard = &ValidYard::new(yard.clone()).unwrap_or_else(|_| checked.yard.clone());
                let verdict = &check(yard, plan);
                let after = Side { yard: &checked.yard, plan: &checked.plan, verdict: &checked.verdict };
                let comparison = Comparison::new(Side { yard, plan, verdict }, after);
                let summary = comparison.summary(after.verdict.score.makespan_s - verdict.score.makespan_s);
                (both, comparison, summary)
            });
        }
        ui.horizontal(|ui| {
            tabs(ui, &mut self.shows_jobs, &[(false, "By delivery"), (true, "Changed jobs")]);
            let mut is_pinned = work.is_pinned;
            let help = "Go on comparing with the same plan. Otherwise each plan is compared with the one before it.";
            if ui.checkbox(&mut is_pinned, "Pin").on_hover_text(help).changed() {
                desk.edit_work(ui, "pinning a plan", |work| {
                    (work.earlier, work.is_pinned) = (work.earlier.clone().or(work.made()), is_pinned)
                });
            }
            if ui.button("Open a plan…").on_hover_text("Compare with a saved plan for this yard").clicked() {
                desk.commands.push(Command::Pick);
            }
            self.known.iter().for_each(|(.., summary)| drop(ui.add(egui::Label::new(summary).truncate())));
        });
        let Some((_, comparison, _)) = &self.known else {
            return placeholder(ui, "Plan again or move a job, and the new plan is compared with this one.");
        };
        let rest = |first: f32| ((ui.available_width() - first - 45.0) / 2.0).max(150.0);
        let first = if self.shows_jobs { ("Cut", 190.0) } else { ("Delivery", 130.0) };
        let columns =
            [first, ("Before", rest(first.1)), ("Now", rest(first.1))].map(|(name, width)| (name.to_owned(), width));
        let count = if self.shows_jobs { comparison.jobs.len() } else { comparison.deliveries.len() };
        let clicked = table(ui, "comparison", &columns, count, None, |index, row| {
            let (name, before, after) =
                match (self.shows_jobs, comparison.jobs.get(index), comparison.deliveries.get(index)) {
                    (true, Some(job), _) => (&job.cut, &job.before, &job.after),
                    (_, _, Some(each)) => (&each.name, &each.before, &each.after),
                    _ => return,
                };
            cell(row, name);
            for words in [before, after] {
                let text = RichText::new(if words.is_empty() { "–" } else { words });
                cell(row, if before == after { text.weak() } else { text });
            }
        });
        let job = clicked.filter(|_| self.shows_jobs).and_then(|index| comparison.jobs[index].job);
        match (job.and_then(|job| checked.verdict.jobs.iter().position(|dug| dug.job == job)), clicked) {
            (Some(job), _) => desk.select_job(review, checked, job),
            (_, Some(index)) if !self.shows_jobs && index < review.yard.deliveries.len() => {
                desk.selected = Subject::Delivery(review.yard.deliveries[index].id.key())
            }
            _ => {}
        }
    }
}
