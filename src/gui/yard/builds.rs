//! One build of a pile: what it is at any moment, and its trains, running grade and ships.

use super::desk::Desk;
use super::review::{Checked, Review};
use crate::figures::{counted, grouped, short_tonnes};
use crate::gui::theme::ROW_HEIGHT;
use crate::gui::widgets::{cell, figure, table, widest};
use crate::yard::cargo::ships_of;
use crate::yard::check::Built;
use crate::yard::{Cut, Subject};
use egui::Ui;
use std::borrow::Cow;

/// What lies on a pile's ground at one moment, with nothing taken off for digging.
pub struct Standing<'a> {
    pub cuts: Cow<'a, [Cut]>,
    /// The index of the first of them in the pile of the verdict's yard.
    pub first: Option<usize>,
    /// The number of their build. Surveyed cuts have none.
    pub build: Option<u32>,
    pub is_open: bool,
}

impl<'a> Standing<'a> {
    pub fn of(review: &'a Review, pile: usize, time_s: f64) -> Self {
        let own = &review.yard.stockpiles[pile];
        let surveyed = Self { cuts: Cow::Borrowed(&own.cuts), first: Some(0), build: None, is_open: false };
        let (Some(shape), Some(_)) = (own.build, &review.valid) else { return surveyed };
        let planned = review.checked.as_ref().and_then(|checked| {
            let (verdict, all) = (&checked.verdict, checked.builds_of[pile].iter());
            let has_begun = |build: &&Built| {
                build.number == 0 || build.tips.first().is_some_and(|&tip| verdict.tips[tip].start_s as f64 <= time_s)
            };
            Some((verdict, all.map(|&build| &verdict.builds[build]).rfind(has_begun)?))
        });
        let Some((verdict, build)) = planned.filter(|(_, build)| build.number > 0 || own.cuts.is_empty()) else {
            let is_open = own.cuts.is_empty();
            return Self {
                cuts: own.standing_cuts(&review.yard),
                first: (!is_open).then_some(0),
                build: is_open.then_some(0),
                is_open,
            };
        };
        let is_open = build.jobs.first().is_none_or(|&job| verdict.jobs[job].start_s as f64 > time_s);
        let cuts = if is_open {
            let mut parcels = build.parcels(&review.yard, &verdict.tips);
            for ((tonnes, _), tip) in
                parcels.iter_mut().rev().zip(build.tips.iter().rev().map(|&tip| &verdict.tips[tip]))
            {
                *tonnes *= ((time_s - tip.start_s as f64) / (tip.end_s - tip.start_s).max(1) as f64).clamp(0.0, 1.0);
            }
            Cow::Owned(shape.cuts(&review.yard, &parcels))
        } else {
            Cow::Borrowed(&verdict.yard.stockpiles[pile].cuts[build.cuts.clone()])
        };
        // What is stacked so far never has more cuts than the whole build, unless the plan is out of date.
        let first = (cuts.len() <= build.cuts.len()).then_some(build.cuts.start);
        Self { cuts, first, build: Some(build.number), is_open }
    }
}

/// "A3, build 2", where the first is the one that lies there at the start.
pub fn title(review: &Review, build: &Built) -> String {
    let name = &review.yard.stockpiles[build.pile].name;
    let is_there = build.number == 0 && review.yard.stockpiles[build.pile].tonnes() > 0.0;
    if is_there { format!("{name}, present build") } else { format!("{name}, build {}", build.number) }
}

/// How much it holds and of what grade, and when it is stacked and dug.
pub fn story(review: &Review, checked: &Checked, build: &Built) -> Vec<String> {
    let (verdict, clock, pile) = (&checked.verdict, review.clock, &review.yard.stockpiles[build.pile]);
    let (life, span) =
        (build.life(verdict), |(from_s, to_s)| format!("{} to {}", clock.show(from_s), clock.show(to_s)));
    if life.tonnes == 0.0 {
        return vec!["The plan stacks nothing here.".into()];
    }
    let trains = counted(build.tips.len(), "train", "trains");
    let mut lines = vec![
        format!("{} t of {}", grouped(life.tonnes, 0), pile.material),
        review.show_grades(&build.grades(&verdict.yard)),
    ];
    lines.extend(life.stacked_s.map(|times| format!("Stacked {}, from {trains}", span(times))));
    let ships = ships_of(verdict, build).into_iter().map(|(ship, _)| &verdict.yard.deliveries[ship].name[..]);
    lines.push(match life.dug_s {
        Some(times) => format!("Dug {}, for {}", span(times), Vec::from_iter(ships).join(", ")),
        None => "The plan does not dig it".into(),
    });
    lines
}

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
        super::overrule::job_controls(ui, review, checked, desk, job);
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
