//! The plan as a table of runs. The selected run opens into its cuts.

use crate::figures::{counted, grouped, show_metres};
use crate::gui::widgets::{Row, cell, figure, table, widest};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::{Checked, Review};
use egui::{RichText, Ui};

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
    let clicked = table(ui, "runs", &columns(ui, review, has_rates), runs.len() + cuts.len(), marked, |index, row| {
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

fn columns(ui: &Ui, review: &Review, has_rates: bool) -> Vec<(String, f32)> {
    let time = widest(ui, [review.clock.show(review.end_s() as i64), review.clock.show(0)].iter()) + 4.0;
    let (yard, words) = (&review.yard, review.words);
    let who = [
        ("Run", 46.0),
        ("Start", time),
        ("End", time),
        ("Reclaimer", widest(ui, yard.reclaimers.iter().map(|each| &each.name)).clamp(62.0, 200.0)),
        (words.delivery, widest(ui, yard.deliveries.iter().map(|each| &each.name)).clamp(56.0, 260.0)),
    ];
    let piles = widest(ui, yard.stockpiles.iter().map(|each| &each.name)).clamp(28.0, 200.0);
    let what = [("Pile", piles), ("Tonnes", -52.0), ("Bench", -40.0), ("Metres", 84.0), ("Cuts", 68.0)];
    let columns = who.into_iter().chain(what).chain(has_rates.then_some(("t/h", -46.0)));
    let grades = (0..review.yard.minerals.len()).map(|mineral| grade_column(review, mineral));
    columns.map(|(heading, width)| (heading.to_owned(), width)).chain(grades).collect()
}

fn run_cells(row: &mut Row, review: &Review, checked: &Checked, index: usize, is_open: bool, has_rates: bool) {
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
    figure(row, grouped(run.tonnes, 0));
    figure(row, run.bench.to_string());
    cell(row, show_metres(run.metres(&checked.metres)));
    let mut cuts: Vec<_> = run.jobs.iter().map(|&job| checked.verdict.jobs[job].cut).collect();
    cuts.dedup();
    cell(row, counted(cuts.len(), "cut", "cuts"));
    if has_rates {
        figure(row, grouped(run.rate_tph, 0));
    }
    for mineral in 0..yard.minerals.len() {
        figure(row, review.show_grade(mineral, run.grade(&checked.verdict.yard, &checked.verdict.jobs, mineral)));
    }
}

/// What it shares with its run is left blank.
fn job_cells(row: &mut Row, review: &Review, checked: &Checked, index: usize, has_rates: bool) {
    let (job, weak) = (&checked.verdict.jobs[index], |text: String| RichText::new(text).weak());
    let cut = checked.verdict.cut(job);
    cell(row, "");
    [job.start_s, job.end_s].into_iter().for_each(|time_s| cell(row, weak(review.clock.show(time_s))));
    (0..3).for_each(|_| cell(row, ""));
    figure(row, weak(grouped(job.tonnes, 0)));
    cell(row, "");
    cell(row, weak(show_metres(checked.metres[index])));
    cell(row, weak(format!("position {}", cut.position)));
    if has_rates {
        cell(row, "");
    }
    cut.grades.iter().enumerate().for_each(|(mineral, grade)| figure(row, weak(review.show_grade(mineral, *grade))));
}

fn grade_column(review: &Review, mineral: usize) -> (String, f32) {
    let heading = review.yard.mineral_heading(mineral);
    let width = (7.5 * heading.chars().count() as f32).clamp(64.0, 130.0);
    (heading, -width)
}
