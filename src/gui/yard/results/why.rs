//! Why each delivery is not met, worked out in the background, with cures that one click applies.

use crate::gui::widgets::{Status, placeholder};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::{Checked, Review, status_of};
use crate::search::{Budget, Control, Options, Report, Run};
use crate::yard::explain::{Explainer, Explanation, Finding, USUAL_SECONDS};
use crate::yard::{Plan, Subject, Yard};
use egui::Ui;
use std::sync::Arc;

#[derive(Default)]
pub struct Why {
    about: Option<(Arc<Yard>, Arc<Plan>)>,
    run: Option<Run<Vec<Explanation>>>,
    explanations: Vec<Explanation>,
    /// How many of the deliveries that miss have been looked into.
    done: usize,
    failure: Option<String>,
    /// The selected delivery that was last brought into view.
    revealed: Option<usize>,
}

impl Why {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
        if desk.is_searching() {
            *self = Self::default();
            return placeholder(ui, "The plan is explained once the search has ended.");
        } else if !checked.holds() {
            return placeholder(ui, "The plan is out of date. Plan again, and it is explained here.");
        } else if checked.misses.iter().chain(&checked.train_misses).all(Vec::is_empty) {
            return placeholder(ui, "Nothing is short, off grade or late.");
        }
        self.follow(ui, review, checked);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let failing = self.explanations.iter().enumerate().filter(|(_, each)| each.verdict != Finding::Met);
            for (index, explanation) in failing.take(self.done.min(100)) {
                let shown =
                    ui.push_id(index, |ui| explanation_of(ui, review, checked.status(index), index, explanation, desk));
                if desk.selected_delivery(review) == Some(index) && self.revealed.replace(index) != Some(index) {
                    shown.response.scroll_to_me(None);
                }
            }
            if self.run.is_some() {
                ui.weak("Looking into it, by planning each delivery alone and trying cures…");
            }
            trains(ui, review, checked, desk);
            self.failure.iter().for_each(|message| drop(Status::Bad.label(ui, message)));
        });
    }

    fn follow(&mut self, ui: &Ui, review: &Review, checked: &Checked) {
        if self
            .about
            .as_ref()
            .is_none_or(|(yard, plan)| !Arc::ptr_eq(yard, &review.yard) || !Arc::ptr_eq(plan, &checked.plan))
        {
            let (yard, plan, context) = (checked.yard.clone(), checked.plan.clone(), ui.ctx().clone());
            let options = Options { budget: Budget::Seconds(USUAL_SECONDS), seed: 1, threads: None };
            *self = Self { about: Some((review.yard.clone(), plan.clone())), ..Self::default() };
            let wake = move || context.request_repaint();
            self.run = Some(Run::start(|| Explainer::new(yard, plan, None), options, Control::default(), wake));
        }
        match self.run.as_ref().and_then(Run::take) {
            Some(Report::Running(found, progress)) => {
                (self.explanations, self.done) = (found, progress.iterations as usize)
            }
            Some(Report::Ended(found, ..)) => (self.explanations, self.done, self.run) = (found, usize::MAX, None),
            Some(Report::Failed(message)) => {
                (self.failure, self.run) = (Some(format!("Explaining failed: {message}")), None)
            }
            None => {}
        }
    }
}

fn trains(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
    let missing = review.yard.arrivals.iter().zip(&checked.train_misses).filter(|(_, misses)| !misses.is_empty());
    for ((train, misses), explanation) in missing.zip(&checked.train_reasons).take(100) {
        if title(ui, status_of(misses), &train.name) {
            desk.selected = Subject::Train(train.id.key());
        }
        ui.indent(train.id.key(), |ui| {
            explanation.reasons.iter().for_each(|reason| drop(ui.label(format!("• {reason}"))))
        });
    }
}

/// True when it is clicked.
fn title(ui: &mut Ui, status: Status, words: &str) -> bool {
    let text = egui::RichText::new(format!("{} {words}", status.sign())).color(status.colour(ui));
    ui.add(egui::Button::new(text).frame(false)).clicked()
}

fn explanation_of(
    ui: &mut Ui,
    review: &Review,
    status: Status,
    index: usize,
    explanation: &Explanation,
    desk: &mut Desk,
) {
    if title(ui, status, &format!("{} {}", explanation.name, explanation.verdict.words())) {
        desk.click_delivery(review, index);
    }
    ui.indent("reasons", |ui| {
        let reasons = &explanation.reasons[..explanation.reasons.len() - explanation.cures.len()];
        reasons.iter().for_each(|reason| drop(ui.label(format!("• {reason}"))));
        for cure in &explanation.cures {
            ui.horizontal_wrapped(|ui| {
                let button = ui.button("Apply").accessible_name(format!("Apply: {}", cure.words));
                if button.on_hover_text("Makes the change, and takes the plan that was found with it").clicked() {
                    desk.edit_work(ui, format!("the cure for {}", explanation.name), |work| {
                        work.yard = cure.yard.as_written().clone();
                        work.set_plan(cure.plan.clone());
                    });
                }
                ui.strong(format!("Cure: {}.", cure.words));
                let (runs, own) = cure.effects.split_last().map_or(("", &[][..]), |(runs, own)| (runs, own));
                let more = own.len().checked_sub(6).filter(|more| *more > 0).map(|more| format!("{more} more"));
                let shown = Vec::from_iter(own.iter().take(6).map(String::as_str).chain(more.as_deref()).chain([runs]));
                ui.weak(shown.join(" · ")).on_hover_text(cure.effects.join("\n"));
            });
        }
    });
    ui.add_space(4.0);
}
