//! The plan as a table.

use super::desk::Desk;
use super::review::{Checked, Review};
use crate::figures::grouped;
use crate::gui::widgets::{cell, figure, table};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
    let (yard, jobs) = (&review.yard, &checked.verdict.jobs);
    let time = if review.end_s() < 6.0 * 86_400.0 { 76.0 } else { 120.0 };
    let columns =
        [("Job", -34.0), ("Start", time), ("End", time), ("Reclaimer", 70.0), ("Delivery", 76.0), ("Pile", 52.0)];
    let columns =
        columns.into_iter().chain([("Bench", -42.0), ("Position", -54.0), ("Direction", 66.0), ("Tonnes", -52.0)]);
    let mut columns: Vec<_> = columns.map(|(heading, width)| (heading.to_owned(), width)).collect();
    columns.extend((0..yard.minerals.len()).map(|mineral| grade_column(review, mineral)));
    let clicked = table(ui, "jobs", &columns, jobs.len(), desk.selected_job(review), |index, row| {
        let (job, listed) = (&jobs[index], &checked.plan.jobs[jobs[index].job]);
        figure(row, (job.job + 1).to_string());
        [job.start_s, job.end_s].into_iter().for_each(|time_s| cell(row, review.clock.show(time_s)));
        [&listed.reclaimer, &listed.delivery, &listed.stockpile].into_iter().for_each(|name| cell(row, name));
        [listed.bench, listed.position].into_iter().for_each(|number| figure(row, number.to_string()));
        cell(row, listed.direction.name());
        figure(row, grouped(job.tonnes, 0));
        let grades = yard.stockpiles[job.pile].cuts[job.cut].grades.iter().enumerate();
        grades.for_each(|(mineral, grade)| figure(row, review.show_grade(mineral, *grade)));
    });
    if let Some(job) = clicked {
        desk.select_job(review, checked, job);
    }
}

pub fn grade_column(review: &Review, mineral: usize) -> (String, f32) {
    let heading = review.yard.mineral_heading(mineral);
    let width = (7.5 * heading.chars().count() as f32).clamp(64.0, 130.0);
    (heading, -width)
}
