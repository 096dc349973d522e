//! All that the views show about a yard and its plan, worked out once for each change and not for each frame.

use crate::clock::Clock;
use crate::figures::{counted, grouped};
use crate::files::Fault;
use crate::gui::widgets::Status;
use crate::yard::bound::LowerBound;
use crate::yard::check::{Verdict, check, metres};
use crate::yard::motion::Motion;
use crate::yard::site::Site;
use crate::yard::step::waits;
use crate::yard::summary::{self, Miss};
use crate::yard::{Plan, Subject, ValidYard, Yard};
use std::cell::OnceCell;
use std::sync::Arc;

pub struct Review {
    pub yard: Arc<Yard>,
    /// `None` while it has faults.
    pub valid: Option<ValidYard>,
    pub clock: Clock,
    pub faults: Vec<(Subject, Fault)>,
    /// By mineral, the least and greatest grade of any cut.
    pub grade_ranges: Vec<(f64, f64)>,
    pub has_prices: bool,
    site: OnceCell<Site>,
    bound: OnceCell<LowerBound>,
    plan: Option<Arc<Plan>>,
    /// `None` without a plan, and while the yard has faults.
    pub checked: Option<Checked>,
    pub problems: Vec<Problem>,
}

pub struct Checked {
    /// Here each delivery has its product's limits and penalties.
    pub yard: ValidYard,
    pub plan: Arc<Plan>,
    pub verdict: Verdict,
    /// By delivery.
    pub misses: Vec<Vec<Miss>>,
    pub motion: Motion,
    /// By job, its run, and from where to where it digs.
    pub runs_of_jobs: Vec<usize>,
    pub metres: Vec<(f64, f64)>,
    /// By pile and cut, its first job.
    first_jobs: Vec<Vec<Option<u32>>>,
    /// By job, the next on the same cut.
    next_jobs: Vec<Option<u32>>,
    waits: OnceCell<Vec<Vec<(String, i64)>>>,
}

impl Review {
    pub fn new(yard: Arc<Yard>) -> Self {
        let mut grade_ranges = vec![(f64::INFINITY, f64::NEG_INFINITY); yard.minerals.len()];
        for cut in yard.cuts() {
            grade_ranges
                .iter_mut()
                .zip(&cut.grades)
                .for_each(|((low, high), grade)| (*low, *high) = (low.min(*grade), high.max(*grade)));
        }
        let (valid, faults) = match ValidYard::new(yard.clone()) {
            Ok(valid) => (Some(valid), Vec::new()),
            Err(faults) => (None, faults),
        };
        let mut review = Self {
            clock: yard.clock(),
            has_prices: yard.has_prices(),
            yard,
            valid,
            faults,
            grade_ranges,
            site: OnceCell::new(),
            bound: OnceCell::new(),
            plan: None,
            checked: None,
            problems: Vec::new(),
        };
        review.problems = problems(&review);
        review
    }

    pub fn update(&mut self, yard: &Arc<Yard>, plan: Option<&Arc<Plan>>) {
        if !Arc::ptr_eq(yard, &self.yard) {
            *self = Self::new(yard.clone());
        }
        if plan.map(Arc::as_ptr) != self.plan.as_ref().map(Arc::as_ptr) {
            self.plan = plan.cloned();
            self.checked = self.valid.as_ref().zip(plan).map(|(yard, plan)| Checked::new(yard, plan.clone()));
            self.problems = problems(self);
        }
    }

    pub fn headline(&self) -> (Status, String) {
        match &self.checked {
            None if self.faults.is_empty() => (Status::Unknown, "No plan yet".into()),
            None => (Status::Bad, format!("The yard has {}", counted(self.faults.len(), "fault", "faults"))),
            Some(checked) if !checked.holds() => (Status::Warning, "The plan is out of date".into()),
            Some(checked) => {
                let worst = (0..checked.misses.len()).map(|delivery| checked.status(delivery)).max();
                (worst.unwrap_or(Status::Good), summary::headline(&checked.yard, &checked.verdict, &checked.misses))
            }
        }
    }

    fn site(&self, checked: &Checked) -> &Site {
        self.site.get_or_init(|| Site::new(checked.yard.clone()))
    }

    pub fn against_bound(&self) -> Option<String> {
        let checked = self.checked.as_ref().filter(|checked| checked.holds())?;
        let bound = self.bound.get_or_init(|| LowerBound::of(self.site(checked)));
        summary::against_bound(&checked.yard, bound, &checked.verdict)
    }

    /// With the score that it has on the yard as it now is, or with none if it no longer holds.
    pub fn plan_to_save(&self) -> Option<Plan> {
        let score = self.checked.as_ref().filter(|checked| checked.holds()).map(|checked| checked.verdict.score);
        Some(Plan { score, yard: None, ..Plan::clone(self.plan.as_ref()?) })
    }

    /// The place of a subject in its own list. For a cut, that of its pile.
    pub fn index_of(&self, subject: Subject) -> Option<usize> {
        let yard = &self.yard;
        match subject {
            Subject::Yard => None,
            Subject::Delivery(key) => yard.deliveries.iter().position(|each| each.id.key() == key),
            Subject::Product(key) => yard.products.iter().position(|each| each.id.key() == key),
            Subject::Destination(key) => yard.destinations.iter().position(|each| each.id.key() == key),
            Subject::Reclaimer(key) => yard.reclaimers.iter().position(|each| each.id.key() == key),
            Subject::Pile(key) | Subject::Cut { pile: key, .. } => {
                yard.stockpiles.iter().position(|each| each.id.key() == key)
            }
        }
    }

    /// The pile that is the subject, or that holds it.
    pub fn pile_of(&self, subject: Subject) -> Option<usize> {
        self.index_of(subject).filter(|_| matches!(subject, Subject::Pile(_) | Subject::Cut { .. }))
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

    /// "A1, bench 2, position 7".
    pub fn cut_name(&self, pile: usize, cut: usize) -> String {
        let pile = &self.yard.stockpiles[pile];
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
        let (low, high) = self.grade_ranges[mineral];
        let size = if low <= high { low.abs().max(high.abs()) } else { grade };
        crate::figures::grouped(
            grade,
            crate::figures::decimals_for(size, if size < 10.0 { 3 } else { 4 }).max(usize::from(size < 1.0) * 4),
        )
    }

    pub fn end_s(&self) -> f64 {
        self.checked.as_ref().map_or(0.0, |checked| checked.verdict.score.makespan_s as f64)
    }
}

impl Checked {
    fn new(yard: &ValidYard, plan: Arc<Plan>) -> Self {
        let mut verdict = check(yard, &plan);
        // A changed limit changes the score that the plan was saved with, and the plan still holds.
        verdict.faults.retain(|(job, _)| job.is_some());
        let mut first_jobs: Vec<_> = yard.stockpiles.iter().map(|pile| vec![None; pile.cuts.len()]).collect();
        let mut next_jobs = vec![None; verdict.jobs.len()];
        for (index, job) in verdict.jobs.iter().enumerate().rev() {
            next_jobs[index] = first_jobs[job.pile][job.cut].replace(index as u32);
        }
        let (misses, motion) = (summary::all_misses(yard, &verdict), Motion::new(yard, &verdict.jobs));
        let (runs_of_jobs, metres) = (verdict.runs_of_jobs(), metres(yard, &plan, &verdict.jobs));
        Self {
            yard: yard.clone(),
            runs_of_jobs,
            metres,
            plan,
            verdict,
            misses,
            motion,
            first_jobs,
            next_jobs,
            waits: OnceCell::new(),
        }
    }

    pub fn holds(&self) -> bool {
        self.verdict.faults.is_empty()
    }

    pub fn jobs_on(&self, pile: usize, cut: usize) -> impl Iterator<Item = usize> + use<'_> {
        std::iter::successors(self.first_jobs[pile][cut], |&job| self.next_jobs[job as usize]).map(|job| job as usize)
    }

    /// Who digs how much of a cut for whom, and when.
    pub fn job_lines(&self, clock: Clock, job: usize) -> String {
        let dug = &self.verdict.jobs[job];
        let (listed, tonnes) = (&self.plan.jobs[dug.job], grouped(dug.tonnes, 0));
        let what = format!("{} digs {tonnes} t {} for {}", listed.reclaimer, listed.direction.name(), listed.delivery);
        format!("Job {}: {what}\n{} to {}", dug.job + 1, clock.show(dug.start_s), clock.show(dug.end_s))
    }

    /// A miss that has a price is only a warning.
    pub fn status(&self, delivery: usize) -> Status {
        self.misses[delivery]
            .iter()
            .map(|miss| if miss.priced { Status::Warning } else { Status::Bad })
            .max()
            .unwrap_or(Status::Good)
    }

    /// What held a job's machine up, and until when.
    pub fn waits(&self, review: &Review, job: usize) -> &[(String, i64)] {
        let all = self.waits.get_or_init(|| waits(review.site(self), &self.plan));
        all.get(self.verdict.jobs[job].job).map_or(&[], Vec::as_slice)
    }
}

pub struct Problem {
    pub status: Status,
    pub subject: Option<Subject>,
    pub place: String,
    pub cause: String,
}

/// All that is wrong: with the yard, with the plan, and with each delivery.
fn problems(review: &Review) -> Vec<Problem> {
    let problem = |status, subject, place: &str, cause: &str| Problem {
        status,
        subject,
        place: place.into(),
        cause: cause.into(),
    };
    let faults =
        review.faults.iter().map(|(subject, fault)| problem(Status::Bad, Some(*subject), &fault.place, &fault.cause));
    let mut problems: Vec<_> = faults.collect();
    let Some(checked) = &review.checked else { return problems };
    for (job, fault) in &checked.verdict.faults {
        let dug = job.and_then(|job| checked.verdict.jobs.binary_search_by_key(&job, |dug| dug.job).ok());
        let subject = dug.map(|dug| checked.verdict.jobs[dug]).map(|dug| review.cut_subject(dug.pile, dug.cut));
        problems.push(problem(Status::Warning, subject, &fault.place, &fault.cause));
    }
    for (delivery, misses) in review.yard.deliveries.iter().zip(&checked.misses) {
        for miss in misses {
            let (status, note) = if miss.priced { (Status::Warning, ", at a price") } else { (Status::Bad, "") };
            problems.push(problem(
                status,
                Some(Subject::Delivery(delivery.id.key())),
                &delivery.name,
                &(miss.text.clone() + note),
            ));
        }
    }
    problems
}
