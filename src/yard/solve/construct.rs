//! Builds a plan a job at a time, as the thesis does: the machine that is free first picks among its eligible jobs.

use super::{Schedule, Task};
use crate::yard::site::Site;
use crate::yard::step::{Job, Lineup, Move, Shared, State};
use std::collections::HashMap;

/// A plan under construction.
pub struct Draft<'a> {
    pub site: &'a Site,
    pub state: State,
    pub moves: Vec<Move>,
    pub(super) placed: &'a HashMap<u32, u32>,
    eligible: Vec<Job>,
    scratch: Vec<Job>,
    by_free_time: Vec<u16>,
}

impl<'a> Draft<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self::lined_up(task, &task.start.lineup)
    }

    pub fn lined_up(task: &'a Task, lineup: &Shared<Lineup>) -> Self {
        let (site, by_free_time) = (&*task.site, (0..task.site.machines.len() as u16).collect());
        Self {
            site,
            state: task.start.relined(site, lineup),
            moves: Vec::new(),
            placed: &task.placed,
            eligible: Vec::new(),
            scratch: Vec::new(),
            by_free_time,
        }
    }

    pub fn make(&mut self, next: Move) {
        self.state.make(self.site, next);
        self.moves.push(next);
    }

    pub fn apply(&mut self, job: &Job) {
        self.state.apply(self.site, job);
        self.moves.push(Move::Dig(job.choice));
    }

    /// Adds the job that `pick` chooses, by index, among the next machine's. False when no machine has one.
    pub fn extend(&mut self, pick: impl FnOnce(&State, &[Job]) -> usize) -> bool {
        self.find_eligible();
        while self.site.is_refilled {
            let mut eligible = std::mem::take(&mut self.eligible);
            if !self.see_to_the_trains(&eligible) {
                self.spare_open_builds(&mut eligible);
                self.eligible = eligible;
                break;
            }
            self.find_eligible();
        }
        if self.eligible.is_empty() {
            return false;
        }
        let job = self.eligible[pick(&self.state, &self.eligible)];
        self.apply(&job);
        true
    }

    pub fn complete(&mut self, mut pick: impl FnMut(&State, &[Job]) -> usize) -> Schedule {
        while self.extend(&mut pick) {}
        self.schedule()
    }

    pub fn schedule(&self) -> Schedule {
        Schedule::new(self.site, &self.state, self.moves.clone())
    }

    fn find_eligible(&mut self) {
        let (site, state, jobs) = (self.site, &self.state, &mut self.scratch);
        self.eligible.clear();
        self.by_free_time.sort_unstable_by_key(|&machine| (state.last_jobs[machine as usize].end, machine));
        let mut first_to_leave = i64::MAX;
        for &machine in &self.by_free_time {
            if state.last_jobs[machine as usize].end >= first_to_leave {
                break;
            }
            jobs.clear();
            for delivery in state.open_deliveries(site, machine) {
                state.each_choice(site, machine, delivery, |choice| jobs.push(state.evaluate(site, choice)));
            }
            // A machine that is held up, by an outage say, lets the others go first.
            let leaves = jobs.iter().map(|job| job.start - job.relocation).min().unwrap_or(i64::MAX);
            if leaves < first_to_leave {
                first_to_leave = leaves;
                // It never idles for one job while it could be working on another.
                let first_start = jobs.iter().map(|job| job.start).min().unwrap_or(0);
                jobs.retain(|job| job.start - job.relocation <= first_start);
                std::mem::swap(&mut self.eligible, jobs);
            }
        }
    }
}
