//! The plan beside an earlier one: how each delivery fares, and the jobs that changed.

use crate::gui::shell::commands::Command;
use crate::gui::shell::worker::{Pending, Worker};
use crate::gui::widgets::{cell, placeholder, table, tabs, widest};
use crate::gui::yard::desk::{Desk, Made};
use crate::gui::yard::review::{Checked, Review};
use crate::yard::ValidYard;
use crate::yard::check::check;
use crate::yard::compare::{Comparison, NextShift, Side};
use egui::{RichText, Ui};

#[derive(Default)]
pub struct Compare {
    /// The two plans that were last sent to the worker.
    asked: Option<[Made; 2]>,
    pending: Option<Pending<Known>>,
    known: Option<Known>,
    pub page: Page,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Page {
    #[default]
    Deliveries,
    NextShift,
    Jobs,
}

/// With its summary, and the lines about the next shift.
type Known = (Comparison, String, Vec<String>);

impl Compare {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, worker: &Worker) {
        let work = desk.document.value().clone();
        let present = Made { yard: review.yard.clone(), plan: checked.plan.clone() };
        // A running search's plan is held against the one that it would replace.
        let earlier = if desk.is_searching() && !work.is_pinned { work.made() } else { work.earlier.clone() };
        let both = earlier.map(|earlier| [earlier, present]);
        if self.asked != both && self.pending.is_none() {
            (self.asked, self.known) = (both.clone(), self.known.take().filter(|_| both.is_some()));
            let yard = checked.yard.clone();
            self.pending = both.map(|both| worker.start(move || compared(&both, &yard)));
        }
        if let Some(done) = Pending::take(&mut self.pending) {
            worker.discard(std::mem::replace(&mut self.known, done.ok()));
        }
        ui.horizontal(|ui| {
            tabs(
                ui,
                &mut self.page,
                &[
                    (Page::Deliveries, review.words.deliveries),
                    (Page::NextShift, "Next shift"),
                    (Page::Jobs, "Changed jobs"),
                ],
            );
            let mut is_pinned = work.is_pinned;
            let help = "Go on comparing with the same plan. Otherwise each plan is compared with the one before it.";
            if ui.checkbox(&mut is_pinned, "Pin").on_hover_text(help).changed() {
                desk.edit_work(ui, "pinning a plan", |work| {
                    (work.earlier, work.is_pinned) = (work.earlier.clone().or(work.made()), is_pinned)
                });
            }
            if ui
                .button("Open a plan…")
                .on_hover_text("Compare with a saved plan, judged by the yard that it names")
                .clicked()
            {
                desk.commands.push(Command::Pick);
            }
            self.known.iter().for_each(|(_, summary, _)| drop(ui.add(egui::Label::new(summary).truncate())));
        });
        let Some((comparison, _, next_shift)) = &self.known else {
            return placeholder(ui, "Plan again or move a job, and the new plan is compared with this one.");
        };
        if self.page == Page::NextShift {
            let height = ui.text_style_height(&egui::TextStyle::Body);
            egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, next_shift.len(), |ui, rows| {
                let text = |line: &String| {
                    if line.starts_with(' ') { RichText::new(line) } else { RichText::new(line).strong() }
                };
                next_shift[rows].iter().for_each(|line| drop(ui.add(egui::Label::new(text(line)).truncate())));
            });
            return;
        }
        let shows_jobs = self.page == Page::Jobs;
        let rest = |first: f32| ((ui.available_width() - first - 70.0) / 2.0).max(150.0);
        let first = if shows_jobs {
            ("Cut", 190.0)
        } else {
            (review.words.delivery, widest(ui, review.yard.deliveries.iter().map(|each| &each.name)).clamp(70.0, 260.0))
        };
        let columns =
            [first, ("Before", rest(first.1)), ("Now", rest(first.1))].map(|(name, width)| (name.to_owned(), width));
        let count = if shows_jobs { comparison.jobs.len() } else { comparison.deliveries.len() };
        let clicked = table(ui, "comparison", &columns, count, None, |index, row| {
            let (name, before, after) = match (shows_jobs, comparison.jobs.get(index), comparison.deliveries.get(index))
            {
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
        let job = clicked.filter(|_| shows_jobs).and_then(|index| comparison.jobs[index].job);
        match (job.and_then(|job| checked.verdict.jobs.iter().position(|dug| dug.job == job)), clicked) {
            (Some(job), _) => desk.select_job(review, checked, job),
            (_, Some(index)) if !shows_jobs && index < review.yard.deliveries.len() => {
                desk.click_delivery(review, index)
            }
            _ => {}
        }
    }
}

/// `yard` is the second plan's.
fn compared([before, after]: &[Made; 2], yard: &ValidYard) -> Known {
    // A plan that was opened with a faulty yard is judged on the mended one.
    let old = &ValidYard::new(before.yard.clone()).unwrap_or_else(|_| yard.clone());
    let verdicts = [check(old, &before.plan), check(yard, &after.plan)];
    let comparison = Comparison::new(Side::new(&before.plan, &verdicts[0]), Side::new(&after.plan, &verdicts[1]));
    let summary = comparison.summary(verdicts[1].score.makespan_s - verdicts[0].score.makespan_s);
    let next_shift = match old.start == yard.start {
        true => NextShift::new(yard, &before.plan, &after.plan).lines(),
        false => vec!["The two plans start at different times.".into()],
    };
    (comparison, summary, next_shift)
}
