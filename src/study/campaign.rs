//! Works through a study's runs, one to a core: first those of the tuning, if any, and then the comparison.

use super::entrant::Entrant;
use super::roster::Job;
use super::tuning::Tuner;
use super::{Record, Roster, Store};
use crate::files::Error;
use crate::search::{Control, Flow, Method, Round, panic_message};
use rayon::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// Share `index` of `count`, counting from 0.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

/// What a study shows while it runs, and gives back at its end.
#[derive(Clone)]
pub struct Results {
    pub roster: Arc<Roster>,
    pub store: Store,
    pub entrants: Vec<Arc<Entrant>>,
    /// By seed, then problem, then entrant. It is empty until the tuning has ended.
    records: Vec<Option<Arc<Record>>>,
    pub tuner: Option<Tuner>,
    /// Runs that were made now, that were found in the folder, and that are still to be made.
    pub made: usize,
    pub found: usize,
    pub left: usize,
    /// What ended the study early.
    pub failure: Option<Error>,
}

type Finished = (usize, Result<Option<Record>, Error>);

pub struct Campaign {
    results: Results,
    shard: Shard,
    /// The jobs of the present step, what is known of them, and those not yet begun.
    jobs: Vec<Job>,
    records: Vec<Option<Arc<Record>>>,
    waiting: VecDeque<usize>,
    running: usize,
    is_comparing: bool,
    control: Arc<Control>,
    post: (Sender<Finished>, Receiver<Finished>),
}

impl Results {
    pub fn job(&self, instance: usize, entrant: usize, seed: u32) -> Job {
        Job { instance: self.roster.instances[instance].clone(), entrant: self.entrants[entrant].clone(), seed }
    }

    /// The finished runs of one entrant on one problem, by seed.
    pub fn runs(&self, instance: usize, entrant: usize) -> Vec<Arc<Record>> {
        let (first, cells) =
            (instance * self.entrants.len() + entrant, self.roster.instances.len() * self.entrants.len());
        self.records.iter().skip(first).step_by(cells).flatten().cloned().collect()
    }

    pub fn has_runs(&self) -> bool {
        self.records.iter().any(Option::is_some)
    }
}

impl Campaign {
    pub fn new(roster: Roster, store: Store, shard: Shard) -> Self {
        let (tuner, entrants) = (Tuner::new(&roster), roster.entrants.clone());
        let (made, found, left, records, failure) = Default::default();
        let results = Results { roster: Arc::new(roster), store, entrants, records, tuner, made, found, left, failure };
        let (jobs, records, waiting, running, control) = Default::default();
        Self { results, shard, jobs, records, waiting, running, is_comparing: false, control, post: channel() }
    }

    /// Moves on to the tuner's next jobs, or after those to the comparison.
    fn begin_step(&mut self) {
        let Results { roster, tuner, entrants, .. } = &mut self.results;
        self.jobs = tuner.as_mut().map_or_else(Vec::new, |tuner| tuner.next_jobs(roster, &self.records));
        let cells = roster.instances.len() * (entrants.len() + usize::from(tuner.is_some()));
        if self.jobs.is_empty() {
            entrants.extend(tuner.as_ref().map(|tuner| Arc::new(tuner.winner())));
            let (results, count) = (&self.results, self.results.entrants.len());
            let of_seed = |seed| (0..cells).map(move |cell| results.job(cell / count, cell % count, seed));
            (self.jobs, self.is_comparing) = ((1..=results.roster.study.seeds).flat_map(of_seed).collect(), true);
        }
        // Each seed shifts the shares by one, so that no shard gets every run of a slow method.
        let (store, Shard { index, count }) = (&self.results.store, self.shard);
        let is_own = |at: &usize| (at / cells + at % cells) % count == index;
        let find = |(at, job): (usize, &Job)| is_own(&at).then(|| store.find(job)).flatten().map(Arc::new);
        self.records = self.jobs.par_iter().enumerate().map(find).collect();
        self.waiting = (0..self.jobs.len()).filter(|at| is_own(at) && self.records[*at].is_none()).collect();
        self.results.found += self.records.iter().flatten().count();
    }

    fn start(&mut self, at: usize) {
        let (job, store, control, post) =
            (self.jobs[at].clone(), self.results.store.clone(), self.control.clone(), self.post.0.clone());
        self.running += 1;
        std::thread::spawn(move || {
            let made = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| store.make(&job, &control)));
            let failed = |panic| {
                Error::usage(format!("{} failed on {}: {}", job.entrant.name, job.instance.name, panic_message(panic)))
            };
            post.send((at, made.unwrap_or_else(|panic| Err(failed(panic))))).ok();
        });
    }

    fn left(&self) -> usize {
        let (study, tuner) = (&self.results.roster.study, self.results.tuner.as_ref().filter(|_| !self.is_comparing));
        self.waiting.len()
            + self.running
            + usize::from(self.results.failure.is_some())
            + tuner.map_or(0, |tuner| (study.runs() as usize).saturating_sub(tuner.spent))
    }
}

impl Method for Campaign {
    type Snapshot = Results;

    fn iterate(&mut self, _: &Round) -> Flow {
        if self.waiting.is_empty() && self.running == 0 {
            if self.is_comparing {
                return Flow::Finished;
            }
            self.begin_step();
        }
        while let Some(at) = self.waiting.pop_front_if(|_| self.running < rayon::current_num_threads()) {
            self.start(at);
        }
        let patience = Duration::from_millis(if self.running > 0 { 50 } else { 0 });
        let Ok((at, made)) = self.post.1.recv_timeout(patience) else { return Flow::Continue };
        self.running -= 1;
        match made {
            Ok(record) => (self.records[at], self.results.made) = (record.map(Arc::new), self.results.made + 1),
            Err(error) => self.results.failure = Some(error),
        }
        if self.results.failure.is_some() { Flow::Finished } else { Flow::Continue }
    }

    fn snapshot(&self) -> Results {
        let records = if self.is_comparing { self.records.clone() } else { Vec::new() };
        Results { records, left: self.left(), ..self.results.clone() }
    }

    fn share_done(&self) -> Option<f64> {
        Some(self.results.made as f64 / (self.results.made + self.left()).max(1) as f64)
    }
}

impl Drop for Campaign {
    fn drop(&mut self) {
        self.control.cancel();
    }
}
