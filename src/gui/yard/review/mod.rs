//! All that the views show about a yard and its plan, worked out once for each change and not for each frame.

pub mod builds;
mod checked;
mod facts;
pub mod problems;

pub use checked::{Checked, status_of};

use crate::clock::Clock;
use crate::figures::counted;
use crate::files::Fault;
use crate::gui::shell::worker::{Pending, Worker};
use crate::gui::widgets::Status;
use crate::yard::bound::LowerBound;
use crate::yard::check::Built;
use crate::yard::describe::summary;
use crate::yard::site::Site;
use crate::yard::words::Words;
use crate::yard::{Plan, Subject, ValidYard, Yard};
use facts::Facts;
use problems::{Problem, problems};
use std::sync::{Arc, OnceLock};

pub struct Review {
    pub yard: Arc<Yard>,
    pub clock: Clock,
    pub words: &'static Words,
    pub facts: Arc<Facts>,
    /// False while the worker has yet to look at the yard. It then has no faults, and is not valid either.
    pub is_done: bool,
    /// `None` while it has faults.
    pub valid: Option<ValidYard>,
    pub faults: Vec<(Subject, Fault)>,
    site: Arc<OnceLock<(Site, LowerBound)>>,
    plan: Option<Arc<Plan>>,
    /// `None` without a plan, and while the yard has faults.
    pub checked: Option<Checked>,
    pub problems: Vec<Problem>,
}

/// Keeps a review up to date, on the worker.
pub struct Reviewer {
    pub worker: Worker,
    pending: Option<Pending<Review>>,
}

impl Reviewer {
    pub fn new(worker: Worker) -> Self {
        Self { worker, pending: None }
    }

    /// The review is at once of this `yard`, since editors write back what they read there. Its plan may lag.
    pub fn update(&mut self, review: &mut Review, yard: &Arc<Yard>, plan: Option<&Arc<Plan>>) -> Result<(), String> {
        let is_new = !Arc::ptr_eq(yard, &review.yard);
        if is_new {
            self.pending = None;
            self.worker.discard(std::mem::replace(review, Review::draft(yard.clone())));
        }
        self.take(review)?;
        // A search may send plans faster than they are checked, so one that is under way is left to finish.
        if self.pending.is_none() && !review.is_of(plan) {
            let (base, plan, is_live) = (review.without_plan(), plan.cloned(), review.checked.is_some());
            let pending = self.worker.start(move || base.completed(plan));
            self.pending = Some(if is_live { pending.unhurried() } else { pending });
            self.take(review)?;
        }
        Ok(())
    }

    fn take(&mut self, review: &mut Review) -> Result<(), String> {
        if let Some(done) = Pending::take(&mut self.pending) {
            self.worker.discard(std::mem::replace(review, done?));
        }
        Ok(())
    }
}

impl Review {
    pub fn draft(yard: Arc<Yard>) -> Self {
        let (is_done, valid, faults, site, plan, checked, problems) = Default::default();
        let (clock, words, facts) = (yard.clock(), yard.words(), Arc::new(Facts::of(&yard)));
        Self { yard, clock, words, facts, is_done, valid, faults, site, plan, checked, problems }
    }

    fn without_plan(&self) -> Self {
        let Self { yard, facts, valid, faults, site, .. } = self;
        let (yard, facts, valid, faults, site) =
            (yard.clone(), facts.clone(), valid.clone(), faults.clone(), site.clone());
        Self { yard, facts, valid, faults, site, plan: None, checked: None, problems: Vec::new(), ..*self }
    }

    /// Slow on a large yard.
    pub fn completed(mut self, plan: Option<Arc<Plan>>) -> Self {
        if !std::mem::replace(&mut self.is_done, true) {
            match ValidYard::new(self.yard.clone()) {
                Ok(valid) => self.valid = Some(valid),
                Err(faults) => self.faults = faults,
            }
        }
        self.checked = self.valid.as_ref().zip(plan.clone()).map(|(yard, plan)| Checked::new(yard, plan));
        self.holding().into_iter().for_each(|checked| _ = self.site(&checked.yard));
        (self.problems, self.plan) = (problems(&self), plan);
        self
    }

    pub fn is_of(&self, plan: Option<&Arc<Plan>>) -> bool {
        self.is_done && plan.map(Arc::as_ptr) == self.plan.as_ref().map(Arc::as_ptr)
    }

    /// The plan, if there is one and it holds.
    pub fn holding(&self) -> Option<&Checked> {
        self.checked.as_ref().filter(|checked| checked.holds())
    }

    pub fn headline(&self) -> (Status, String) {
        match &self.checked {
            None if !self.is_done => (Status::Unknown, "Checking…".into()),
            None if self.faults.is_empty() => (Status::Unknown, "No plan yet".into()),
            None => (Status::Bad, format!("The yard has {}", counted(self.problems.len(), "problem", "problems"))),
            Some(checked) if !checked.holds() => (Status::Warning, "The plan is out of date".into()),
            Some(checked) => {
                let worst = checked.misses.iter().chain(&checked.train_misses).map(|own| status_of(own)).max();
                (worst.unwrap_or(Status::Good), checked.headline.clone())
            }
        }
    }

    fn site(&self, yard: &ValidYard) -> &(Site, LowerBound) {
        self.site.get_or_init(|| {
            let site = Site::new(yard.clone());
            let bound = LowerBound::of(&site);
            (site, bound)
        })
    }

    pub fn against_bound(&self) -> Option<String> {
        let checked = self.holding()?;
        summary::against_bound(&checked.yard, &self.site(&checked.yard).1, &checked.verdict)
    }

    /// The score that `plan` has on the yard as it now is, if it has been checked and holds.
    pub fn score_of(&self, plan: &Arc<Plan>) -> Option<crate::yard::Score> {
        self.holding().filter(|checked| Arc::ptr_eq(&checked.plan, plan)).map(|checked| checked.verdict.score)
    }

    /// The place of a subject in its own list. For a cut or a build, that of its pile.
    pub fn index_of(&self, subject: Subject) -> Option<usize> {
        let yard = &self.yard;
        match subject {
            Subject::Yard => None,
            Subject::Delivery(key) => yard.deliveries.iter().position(|each| each.id.key() == key),
            Subject::Product(key) => yard.products.iter().position(|each| each.id.key() == key),
            Subject::Destination(key) => yard.destinations.iter().position(|each| each.id.key() == key),
            Subject::Reclaimer(key) => yard.reclaimers.iter().position(|each| each.id.key() == key),
            Subject::Stacker(key) => yard.stackers.iter().position(|each| each.id.key() == key),
            Subject::Dumper(key) => yard.dumpers.iter().position(|each| each.id.key() == key),
            Subject::Train(key) => yard.arrivals.iter().position(|each| each.id.key() == key),
            Subject::Pile(key) | Subject::Cut { pile: key, .. } | Subject::Build { pile: key, .. } => {
                yard.stockpiles.iter().position(|each| each.id.key() == key)
            }
        }
    }

    /// The pile that is the subject, or that holds it.
    pub fn pile_of(&self, subject: Subject) -> Option<usize> {
        self.index_of(subject)
            .filter(|_| matches!(subject, Subject::Pile(_) | Subject::Cut { .. } | Subject::Build { .. }))
    }

    /// Among the verdict's builds.
    pub fn build_of(&self, subject: Subject) -> Option<usize> {
        let Subject::Build { number, .. } = subject else { return None };
        self.checked.as_ref()?.builds_of[self.index_of(subject)?].get(number as usize).copied()
    }

    pub fn build_subject(&self, build: &Built) -> Subject {
        Subject::Build { pile: self.yard.stockpiles[build.pile].id.key(), number: build.number }
    }

    /// Reclaimers are numbered first, and then stackers.
    pub fn machine_subject(&self, machine: usize) -> Subject {
        let key = self.yard.machine(machine).id.key();
        if machine < self.yard.reclaimers.len() { Subject::Reclaimer(key) } else { Subject::Stacker(key) }
    }

    /// The indices of the pile and of the cut in it.
    pub fn cut_of(&self, subject: Subject) -> Option<(usize, usize)> {
        let (Subject::Cut { bench, position, .. }, pile) = (subject, self.index_of(subject)?) else { return None };
        Some((
            pile,
            self.yard.stockpiles[pile].cuts.iter().position(|cut| (cut.bench, cut.position) == (bench, position))?,
        ))
    }

    pub fn cut_subject(&self, pile: usize, cut: usize) -> Subject {
        let pile = &self.yard.stockpiles[pile];
        Subject::Cut { pile: pile.id.key(), bench: pile.cuts[cut].bench, position: pile.cuts[cut].position }
    }

    /// "A1, bench 2, position 7". It may be a cut that the plan has yet to stack.
    pub fn cut_name(&self, pile: usize, cut: usize) -> String {
        let pile = &self.checked.as_ref().map_or(&self.yard, |checked| &checked.verdict.yard).stockpiles[pile];
        format!("{}, bench {}, position {}", pile.name, pile.cuts[cut].bench, pile.cuts[cut].position)
    }

    /// With more decimals where a miss would look equal to its limit.
    pub fn show_mean(&self, mineral: usize, mean: f64, limit: crate::yard::Limit) -> String {
        let usual = self.show_grade(mineral, mean);
        let is_hidden = |&(bound, side): &(f64, f64)| {
            summary::breaks(mean, bound, side) && self.show_grade(mineral, bound) == usual
        };
        let hidden = limit.bounds().find(is_hidden);
        hidden.map_or(usual, |(bound, _)| crate::figures::apart(mean, bound).0)
    }

    /// Shows every grade of one mineral with the same decimals.
    pub fn show_grade(&self, mineral: usize, grade: f64) -> String {
        let (low, high) = self.facts.grade_ranges[mineral];
        let size = if low <= high { low.abs().max(high.abs()) } else { grade };
        crate::figures::grouped(
            grade,
            crate::figures::decimals_for(size, if size < 10.0 { 3 } else { 4 }).max(usize::from(size < 1.0) * 4),
        )
    }

    /// "Fe 61.52  SiO2 4.310".
    pub fn show_grades(&self, grades: &[f64]) -> String {
        let all = self.yard.minerals.iter().zip(grades).enumerate();
        Vec::from_iter(all.map(|(at, (name, grade))| format!("{name} {}", self.show_grade(at, *grade)))).join("   ")
    }

    /// How a delivery's mean of one mineral stands against its limits.
    pub fn grade_status(&self, checked: &Checked, delivery: usize, mineral: usize, mean: f64) -> Status {
        let margin = checked.verdict.deliveries[delivery].margins.get(mineral).unwrap_or(&0.0);
        let bounds = checked.yard.deliveries[delivery].limits.get(&self.yard.minerals[mineral]).bounds();
        let missed = bounds.map(|(bound, side)| summary::breaks(mean + side * margin, bound, side)).max();
        missed.map_or(Status::Unknown, |missed| if missed { Status::Bad } else { Status::Good })
    }

    pub fn end_s(&self) -> f64 {
        self.checked.as_ref().map_or(0.0, |checked| checked.verdict.score.makespan_s as f64)
    }
}

/// The heading of a column of deliveries and trains.
pub fn party(yard: &Yard) -> String {
    format!("{}{}", yard.words().delivery, if yard.has_trains() { " or train" } else { "" })
}
