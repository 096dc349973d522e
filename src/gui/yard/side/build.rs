//! One build of a pile: what it is at any moment, and its trains, running grade and ships.

use crate::figures::{grouped, short_tonnes};
use crate::gui::widgets::theme::ROW_HEIGHT;
use crate::gui::widgets::{cell, figure, table, widest};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::builds::{story, title};
use crate::gui::yard::review::{Checked, Review};
use crate::yard::Subject;
use crate::yard::check::Built;
use crate::yard::describe::cargo::ships_of;
use egui::Ui;

/// In the side panel.
pub fn show(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, index: usize) {
    let (verdict, yard, build) = (&checked.verdict, &review.yard, &checked.verdict.builds[index]);
    ui.horizontal(|ui| {
        ui.strong(title(review, build));
        if ui.button(format!("Edit pile {}", yard.stockpiles[build.pile].name)).clicked() {
            desk.selected = Subject::Pile(yard.stockpiles[build.pile].id.key());
        }
    });
    if let Some(job) = desk.selected_job(review) {
        ui.label(checked.job_lines(review.clock, job));
        crate::gui::yard::overrule::job_controls(ui, review, checked, desk, job);
    }
    story(review, checked, build).into_iter().for_each(|line| drop(ui.label(line)));
    ui.horizontal_wrapped(|ui| {
        for (ship, tonnes) in ships_of(verdict, build) {
            let (status, name) = (checked.status(ship), &yard.deliveries[ship].name);
            if ui.button(format!("{} {name} takes {}", status.sign(), short_tonnes(tonnes))).clicked() {
                desk.light(Subject::Delivery(yard.deliveries[ship].id.key()));
            }
        }
    });
    running_grade(ui, review, checked, desk, build);
}

/// Each train, with the tonnes and the grades of the build once it is in.
fn running_grade(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, build: &Built) {
    let (yard, tips) = (&review.yard, &checked.verdict.tips);
    let parcels = build.parcels(yard, tips);
    let earlier = parcels.len() - build.tips.len();
    let train = |row: usize| row.checked_sub(earlier).map(|at| &yard.arrivals[tips[build.tips[at]].train]);
    let name = |row: usize| match train(row) {
        Some(train) => train.name.clone(),
        None => yard.stockpiles[build.pile].stacked[row].arrival.clone().unwrap_or("Already there".into()),
    };
    let names = Vec::from_iter((0..parcels.len()).map(name));
    if names.is_empty() {
        return;
    }
    ui.weak("The build so far, after each train");
    let columns = [("Train".into(), widest(ui, names.iter()).clamp(40.0, 130.0)), ("Tonnes".into(), -54.0)];
    let columns = Vec::from_iter(columns.into_iter().chain(yard.minerals.iter().map(|name| (name.clone(), -44.0))));
    let size = egui::vec2(ui.available_width(), (ROW_HEIGHT + 2.0) * (names.len().min(12) as f32 + 2.4));
    let clicked = ui.allocate_ui(size, |ui| {
        table(ui, "running grade", &columns, names.len(), None, |index, row| {
            let so_far = parcels[..=index].iter().copied();
            cell(row, &names[index]);
            figure(row, grouped(so_far.clone().map(|(tonnes, _)| tonnes).sum(), 0));
            yard.blend(so_far)
                .into_iter()
                .enumerate()
                .for_each(|(at, grade)| figure(row, review.show_grade(at, grade)));
        })
    });
    clicked.inner.and_then(train).into_iter().for_each(|train| desk.selected = Subject::Train(train.id.key()));
}
