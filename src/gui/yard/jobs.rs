//! The plan as a table of runs. The selected run opens into its cuts.

use super::desk::Desk;
use super::review::{Checked, Review};
use crate::figures::{counted, grouped};
use crate::gui::widgets::{cell, figure, table};
use egui::{RichText, Ui};
use egui_extras::TableRow;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Run(usize),
    Job(usize),
}

pub fn show(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
    let (runs, selected) = (&checked.verdict.runs, desk.selected_job(review));
    let open = selected.map(|job| checked.runs_of_jobs[job]);
    let cuts = open.map(|run| &runs[run].jobs[..]).filter(|jobs| jobs.len() > 1).unwrap_or_default();
    let line = |index: usize| match open.and_then(|run| index.checked_sub(run + 1)) {
        None => Line::Run(index),
        Some(below) => cuts.get(below).map_or_else(|| Line::Run(index - cuts.len()), |&job| Line::Job(job)),
    };
    let marked = open.map(|run| cuts.iter().position(|&job| Some(job) == selected).map_or(run, |at| run + 1 + at));
    let has_rates = checked.plan.jobs.iter().any(|job| job.rate_tph.is_some());
    let clicked = table(ui, "runs", &columns(review, has_rates), runs.len() + cuts.len(), marked, |index, row| {
        match line(index) {
            Line::Run(run) => run_cells(row, review, checked, run, open == Some(run), has_rates),
            Line::Job(job) => job_cells(row, review, checked, job, has_rates),
        }
    });
    match clicked.map(line) {
        Some(Line::Run(run)) if open == Some(run) && !cuts.is_empty() => {
            desk.selected = crate::yard::Subject::Delivery(review.yard.deliveries[runs[run].delivery].id.key());
        }
        Some(Line::Run(run)) => desk.select_job(review, checked, runs[run].jobs[0]),
        Some(Line::Job(job)) => desk.select_job(review, checked, job),
        None => {}
    }
}

fn columns(review: &Review, has_rates: bool) -> Vec<(String, f32)> {
    let time = if review.end_s() < 6.0 * 86_400.0 { 76.0 } else { 120.0 };
    let longest = review.yard.deliveries.iter().map(|delivery| delivery.name.chars().count()).max().unwrap_or(0);
    let who = [
        ("Run", 46.0),
        ("Start", time),
        ("End", time),
        ("Reclaimer", 62.0),
        ("Delivery", (7.0 * longest as f32).clamp(56.0, 130.0)),
    ];
    let what = [("Pile", 44.0), ("Bench", -40.0), ("Metres", 84.0), ("Cuts", 68.0), ("Tonnes", -52.0)];
    let columns = who.into_iter().chain(what).chain(has_rates.then_some(("t/h", -46.0)));
    let grades = (0..review.yard.minerals.len()).map(|mineral| grade_column(review, mineral));
    columns.map(|(heading, width)| (heading.to_owned(), width)).chain(grades).collect()
}

fn run_cells(row: &mut TableRow, review: &Review, checked: &Checked, index: usize, is_open: bool, has_rates: bool) {
    let (yard, run) = (&review.yard, &checked.verdict.runs[index]);
    let sign = if run.jobs.len() == 1 {
        "   "
    } else if is_open {
        "⏷"
    } else {
        "⏵"
    };
    cell(row, format!("{sign} {}", index + 1));
    [run.start_s, run.end_s].into_iter().for_each(|time_s| cell(row, review.clock.show(time_s)));
    cell(row, &yard.reclaimers[run.reclaimer].name);
    cell(row, &yard.deliveries[run.delivery].name);
    cell(row, &yard.stockpiles[run.pile].name);
    figure(row, run.bench.to_string());
    cell(row, show_metres(run.metres(&checked.metres)));
    let mut cuts: Vec<_> = run.jobs.iter().map(|&job| checked.verdict.jobs[job].cut).collect();
    cuts.dedup();
    cell(row, counted(cuts.len(), "cut", "cuts"));
    figure(row, grouped(run.tonnes, 0));
    if has_rates {
        figure(row, grouped(run.rate_tph, 0));
    }
    for mineral in 0..yard.minerals.len() {
        figure(row, review.show_grade(mineral, run.grade(yard, &checked.verdict.jobs, mineral)));
    }
}

/// What it shares with its run is left blank.
fn job_cells(row: &mut TableRow, review: &Review, checked: &Checked, index: usize, has_rates: bool) {
    let (job, weak) = (&checked.verdict.jobs[index], |text: String| RichText::new(text).weak());
    let cut = &review.yard.stockpiles[job.pile].cuts[job.cut];
    cell(row, "");
    [job.start_s, job.end_s].into_iter().for_each(|time_s| cell(row, weak(review.clock.show(time_s))));
    (0..4).for_each(|_| cell(row, ""));
    cell(row, weak(show_metres(checked.metres[index])));
    cell(row, weak(format!("position {}", cut.position)));
    figure(row, weak(grouped(job.tonnes, 0)));
    if has_rates {
        cell(row, "");
    }
    cut.grades.iter().enumerate().for_each(|(mineral, grade)| figure(row, weak(review.show_grade(mineral, *grade))));
}

/// In the direction of digging.
pub fn show_metres((from_m, to_m): (f64, f64)) -> String {
    format!("{from_m:.0} to {to_m:.0}")
}

pub fn grade_column(review: &Review, mineral: usize) -> (String, f32) {
    let heading = review.yard.mineral_heading(mineral);
    let width = (7.5 * heading.chars().count() as f32).clamp(64.0, 130.0);
    (heading, -width)
}
