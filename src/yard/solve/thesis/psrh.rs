//! The Pilgrim Step Reclaiming Heuristic: one pile at a time, column by column, from the top down.
//! It is the rule of thumb of the trade, and pays no heed to grades.

use crate::search::{Flow, Round};
use crate::yard::Direction;
use crate::yard::site::{NO_CUT, Site};
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Best, Solver, Task, trim::trim};
use crate::yard::step::{Job, State};

pub struct Psrh;

impl Solver for Psrh {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        let next = |state: &State, jobs: &[Job]| {
            (0..jobs.len()).min_by_key(|&index| habit(&task.site, state, &jobs[index])).unwrap_or(0)
        };
        best.offer(&trim(task, Draft::new(task).complete(next), round), round);
        Flow::Finished
    }
}

/// The lower, the sooner the rule of thumb takes this job.
fn habit(site: &Site, state: &State, job: &Job) -> impl Ord + use<> {
    let (cut, direction) = (site.cut(job.choice.cut), job.choice.direction);
    let last = state.last_jobs[job.choice.machine as usize].cut;
    let leaves_its_pile = last == NO_CUT || site.cut(last).pile != cut.pile;
    let along = if direction == Direction::Forward { i64::from(cut.position) } else { -i64::from(cut.position) };
    (direction as u8, leaves_its_pile, cut.pile, along, cut.bench)
}
