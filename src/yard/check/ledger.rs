//! Follows a plan job by job, and keeps what the rules need to know of the jobs so far.

use super::reach::diggable;
use super::{Broken, Built, Dug, Stay, Tipped};
use crate::clock::Clock;
use crate::files::Fault;
use crate::yard::{Cut, Plan, Work, Yard};
use std::collections::HashMap;

/// The jobs that could be made sense of, and the faults of all.
#[derive(Default)]
pub struct Followed {
    pub jobs: Vec<Dug>,
    pub tips: Vec<Tipped>,
    pub stays: Vec<Stay>,
    pub builds: Vec<Built>,
    /// By pile, the cuts that stacking has made. They are numbered on from the surveyed ones.
    pub new_cuts: Vec<Vec<Cut>>,
    pub faults: Vec<(Broken, Fault)>,
}

/// `yard` is as the line-up settles it, and `order` has its deliveries in turn.
pub fn follow(yard: &Yard, plan: &Plan, order: &[usize], is_lined_up: bool, clock: Option<Clock>) -> Followed {
    let mut ledger = Ledger::new(yard, plan, order, is_lined_up, clock);
    for (work, _) in plan.in_order() {
        let mut causes = Vec::new();
        let outcome = match work {
            Work::Dig(index) => ledger.dig(index, &mut causes),
            Work::Stack(index) => ledger.stack(index, &mut causes),
        };
        let faults = causes.into_iter().chain(outcome.err()).map(|cause| Fault::new(place(plan, work), cause));
        ledger.done.faults.extend(faults.map(|fault| (Broken::Job(work), fault)));
    }
    (0..yard.stockpiles.len()).for_each(|pile| ledger.close_build(pile));
    ledger.done
}

fn place(plan: &Plan, work: Work) -> String {
    match work {
        Work::Dig(index) => {
            let (job, number) = (&plan.jobs[index], index + 1);
            format!(
                "job {number} ({} on {}, bench {}, position {})",
                job.reclaimer, job.stockpile, job.bench, job.position
            )
        }
        Work::Stack(index) => {
            let tip = &plan.stacking[index];
            format!("stacking job {} ({} with {} on {})", index + 1, tip.machine, tip.arrival, tip.stockpile)
        }
    }
}

pub(super) struct CutLeft {
    pub tonnes: f64,
    pub worked_until: i64,
    pub diggable: bool,
}

#[derive(Default)]
pub(super) struct PileLeft {
    /// Where each bench and position of its present build is in `cuts`.
    pub index: HashMap<(u32, u32), usize>,
    /// Those of every build so far.
    pub cuts: Vec<CutLeft>,
    /// Its present build, among all of them.
    pub build: Option<usize>,
    /// The tonnes in that, while it is open to stacking.
    pub open_t: Option<f64>,
    pub worked_until: i64,
}

pub(super) struct Ledger<'a> {
    pub yard: &'a Yard,
    pub plan: &'a Plan,
    pub order: &'a [usize],
    pub is_lined_up: bool,
    /// For the times in its faults.
    clock: Option<Clock>,
    pub pile_names: HashMap<&'a str, usize>,
    pub delivery_names: HashMap<&'a str, usize>,
    pub train_names: HashMap<&'a str, usize>,
    pub piles: Vec<PileLeft>,
    /// How many diggable cuts are left of each material in each row, for a yard that is not lined up.
    pub left: HashMap<(i32, &'a str), usize>,
    pub need: Vec<f64>,
    /// By delivery, when it would sail if it got no more.
    pub leaves: Vec<Option<i64>>,
    /// By train.
    pub aboard: Vec<f64>,
    /// By dumper, its latest job.
    pub dumping: Vec<Option<Tipped>>,
    /// By machine.
    pub stays_of: Vec<Vec<Stay>>,
    pub done: Followed,
}

impl<'a> Ledger<'a> {
    fn new(yard: &'a Yard, plan: &'a Plan, order: &'a [usize], is_lined_up: bool, clock: Option<Clock>) -> Self {
        let (mut piles, mut left, mut builds) = (Vec::new(), HashMap::new(), Vec::new());
        for (number, pile) in yard.stockpiles.iter().enumerate() {
            let index = pile.cuts.iter().map(|cut| (cut.bench, cut.position)).zip(0..).collect();
            let free = diggable(yard, pile, &index);
            *left.entry((pile.row, pile.material.as_str())).or_default() += free.iter().filter(|&&free| free).count();
            let whole = pile.cuts.iter().zip(free);
            let cuts = whole.map(|(cut, diggable)| CutLeft { tonnes: cut.tonnes, worked_until: 0, diggable }).collect();
            let (build, open_t) = (pile.build.map(|_| builds.len()), pile.open_build().map(|_| pile.tonnes()));
            builds.extend(build.map(|_| Built { pile: number, cuts: 0..pile.cuts.len(), ..Built::default() }));
            piles.push(PileLeft { index, cuts, build, open_t, worked_until: 0 });
        }
        Self {
            yard,
            plan,
            order,
            is_lined_up,
            clock,
            pile_names: yard.stockpiles.iter().map(|pile| pile.name.as_str()).zip(0..).collect(),
            delivery_names: yard.deliveries.iter().map(|delivery| delivery.name.as_str()).zip(0..).collect(),
            train_names: yard.arrivals.iter().map(|train| train.name.as_str()).zip(0..).collect(),
            done: Followed { builds, new_cuts: vec![Vec::new(); piles.len()], ..Followed::default() },
            piles,
            left,
            need: yard.deliveries.iter().map(|delivery| delivery.tonnes - delivery.loaded_t()).collect(),
            leaves: vec![None; yard.deliveries.len()],
            aboard: yard.arrivals.iter().map(|train| train.tonnes).collect(),
            dumping: vec![None; yard.dumpers.len()],
            stays_of: vec![Vec::new(); yard.machine_count()],
        }
    }

    pub fn time(&self, time_s: i64) -> String {
        self.clock.map_or_else(|| format!("{time_s} s"), |clock| clock.show(time_s))
    }

    pub fn too_soon(&self, stay: &Stay, earliest: i64, what: &str, causes: &mut Vec<String>) {
        if stay.start_s < earliest {
            causes.push(format!("it starts at {}, before {what} at {}", self.time(stay.start_s), self.time(earliest)));
        }
    }

    pub fn pile_named(&self, name: &str) -> Result<usize, String> {
        self.pile_names.get(name).copied().ok_or_else(|| missing("pile", name))
    }

    /// The number of a pile's present build.
    pub fn build_of(&self, pile: usize) -> u32 {
        self.piles[pile].build.map_or(0, |build| self.done.builds[build].number)
    }

    pub fn record_stay(&mut self, stay: Stay) {
        let until = &mut self.piles[stay.pile].worked_until;
        *until = stay.end_s.max(*until);
        self.stays_of[stay.machine].push(stay);
        self.done.stays.push(stay);
    }
}

pub(super) fn missing(what: &str, name: &str) -> String {
    format!("the yard has no {what} {name}")
}
