//! A build as it stands at some moment, and its life in words.

use super::Review;
use super::checked::Checked;
use crate::figures::{counted, grouped};
use crate::yard::Cut;
use crate::yard::check::Built;
use crate::yard::describe::cargo::ships_of;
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
