//! The ways in which a scheduler overrules the plan: holds, a lock, moving a job, and moving on in time.

use super::desk::Desk;
use super::review::{Checked, Review};
use super::times::required_time_row;
use crate::clock::hours_to_s;
use crate::gui::widgets::{Form, choice, lasting_menu};
use crate::yard::describe::summary;
use crate::yard::solve::overrule;
use crate::yard::{Plan, PlannedJob, Subject};
use egui::{Button, Ui};
use std::sync::Arc;

/// Changes the first of some of the verdict's jobs, which the others follow, and retimes the plan, or says why not.
pub fn change_job(ui: &Ui, review: &Review, desk: &mut Desk, jobs: &[usize], change: impl FnOnce(&mut PlannedJob)) {
    let job = jobs[0];
    let changed = match review.checked.as_ref() {
        _ if desk.is_searching() || !review.is_of(desk.result()) => Err("the search is still running".into()),
        Some(checked) if checked.holds() => {
            let mut wanted = checked.plan.jobs[job].clone();
            change(&mut wanted);
            overrule(checked.yard.clone(), &checked.plan, jobs, &wanted).map(|plan| (&checked.yard, plan, wanted))
        }
        _ => Err("the plan is out of date".into()),
    };
    match changed {
        Err(why) => desk.notice = Some(format!("That cannot be done: {why}.")),
        Ok((yard, plan, wanted)) => {
            let verdict = crate::yard::check::check(yard, &plan);
            let headline = summary::headline(yard, &verdict, &summary::all_misses(yard, &verdict));
            desk.notice = Some(format!("Retimed: {headline}. Compare shows what changed."));
            if let Some(pile) = review.yard.stockpiles.iter().find(|pile| pile.name == wanted.stockpile) {
                desk.selected = match wanted.build > 0 || pile.cuts.is_empty() {
                    true => Subject::Build { pile: pile.id.key(), number: wanted.build },
                    false => Subject::Cut { pile: pile.id.key(), bench: wanted.bench, position: wanted.position },
                };
            }
            desk.edit_work(
                ui,
                if jobs.len() > 1 { "moving a run".into() } else { format!("moving job {}", job + 1) },
                |work| work.set_plan(Arc::new(plan)),
            );
        }
    }
}

/// What dragging a job does, for the keyboard.
pub fn job_controls(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, job: usize) {
    let (jobs, own) = (&checked.verdict.jobs, checked.verdict.jobs[job].reclaimer);
    let (mut machine, mut start_s) = (own, None);
    Form::show(ui, "job", |form| {
        form.row(
            "Move the job",
            "Or drag it in the timeline. To swap its cut, right-click another in the drawing.",
            |ui| {
                let names = review.yard.reclaimers.iter().map(|each| &each.name).enumerate();
                choice(ui, "Reclaimer of the job", 70.0, &mut machine, &names.collect::<Vec<_>>());
                let before = jobs[..job].iter().rfind(|other| other.reclaimer == own).map(|other| other.start_s);
                let after = jobs[job + 1..].iter().find(|other| other.reclaimer == own).map(|other| other.start_s + 1);
                for (label, to_s) in [("Earlier", before), ("Later", after)] {
                    start_s = start_s.or(to_s.filter(|_| ui.add(Button::new(label)).clicked()));
                }
            },
        )
    });
    if machine != own || start_s.is_some() {
        change_job(ui, review, desk, &[job], |wanted| {
            wanted.reclaimer.clone_from(&review.yard.reclaimers[machine].name);
            wanted.start_s = start_s.unwrap_or(wanted.start_s);
        });
    }
}

/// The menu of a right-click on a pile or a cut in the drawing.
pub fn context_menu(ui: &mut Ui, review: &Review, desk: &mut Desk, subject: Subject) {
    let Some(pile) = review.pile_of(subject) else { return ui.close() };
    let (own, verb) = (&review.yard.stockpiles[pile], |held: bool| if held { "Release" } else { "Hold" });
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    if let Some((_, index)) = review.cut_of(subject) {
        let (cut, name) = (&own.cuts[index], review.cut_name(pile, index));
        if ui.button(format!("{} {name}", verb(cut.held))).clicked() {
            desk.edit(ui, format!("the hold on {name}"), |yard| {
                Arc::make_mut(&mut yard.stockpiles[pile].cuts)[index].held ^= true
            });
        }
        if ui.button(format!("{} bench {} of {}", verb(cut.held), cut.bench, own.name)).clicked() {
            desk.edit(ui, format!("the hold on a bench of {}", own.name), |yard| {
                let cuts = Arc::make_mut(&mut yard.stockpiles[pile].cuts).iter_mut();
                cuts.filter(|other| other.bench == cut.bench).for_each(|other| other.held = !cut.held);
            });
        }
    }
    if ui.button(format!("{} all of pile {}", verb(own.held), own.name)).clicked() {
        desk.edit(ui, format!("the hold on {}", own.name), |yard| yard.stockpiles[pile].held ^= true);
    }
    if let (Subject::Cut { bench, position, .. }, Some(job)) =
        (subject, desk.selected_job(review).filter(|_| desk.selected != subject))
    {
        ui.separator();
        if ui.button(format!("Swap this cut into job {}", job + 1)).clicked() {
            change_job(ui, review, desk, &[job], |wanted| {
                (wanted.stockpile, wanted.build, wanted.bench, wanted.position) = (own.name.clone(), 0, bench, position)
            });
        }
    }
}

/// Locks the plan, or advances the yard, up to the playback's time.
pub fn up_to_here(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let Some(checked) = &review.checked else { return drop(ui.add_enabled(false, Button::new("Up to here…"))) };
    let label = if checked.plan.locked_h.is_some() { "🔒 Up to here…" } else { "Up to here…" };
    let menu = lasting_menu(ui, label, |ui| {
        let mut hours = (desk.playback.time_s / 60.0).round() / 60.0;
        Form::show(ui, "up to", |form| required_time_row(form, "Up to", "", review.clock, &mut hours));
        let (hours, lock) =
            (hours.clamp(0.0, 1e6), |hours| Arc::new(Plan { locked_h: hours, ..Plan::clone(&checked.plan) }));
        desk.playback.time_s = 3600.0 * hours;
        let can = hours > 0.0 && !desk.is_searching();
        let mut pressed = |enabled: bool, label: &str, help: &str| {
            let clicked = ui.add_enabled(enabled, Button::new(label)).on_hover_text(help).clicked();
            clicked.then(|| ui.close()).is_some()
        };
        let locks = pressed(
            can,
            "Lock the plan up to here",
            "Planning again keeps the jobs that start before this, and starts no other",
        );
        let unlocks = checked.plan.locked_h.is_some_and(|locked| {
            pressed(
                !desk.is_searching(),
                &format!("Unlock it (locked to {})", review.clock.show(hours_to_s(locked))),
                "Planning again may change every job",
            )
        });
        let advances =
            pressed(can, "Advance the yard to here…", "Asks what was really dug up to this time, which becomes hour 0");
        if locks || unlocks {
            desk.edit_work(ui, "the lock", |work| work.plan = Some(lock(locks.then_some(hours))));
        } else if advances {
            desk.advances_to = Some(hours_to_s(hours));
        }
    });
    menu.on_hover_text("Lock the plan, or advance the yard, up to the time shown");
}
