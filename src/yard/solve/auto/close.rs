//! Replanning that stays close to the old plan: it meets what it can, and then changes as few jobs as it can.

use super::{Auto, change};
use crate::search::{Flow, Random, Round};
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Best, Schedule, Solver, Task};
use crate::yard::step::{Choice, Move};
use crate::yard::{Direction, Rank};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::collections::HashSet;

const CHAINS: usize = 4;
/// For a delivery that stays late, one change is worth this much of its lateness.
const SECONDS_A_CHANGE: f64 = 600.0;
/// The share of changes that go back to the old plan. They undo needless changes, and find nothing new.
const BACK_TO_THE_OLD: f64 = 0.1;
/// Jobs decoded in one climb. More lets a chain get further before the chains are compared.
const JOBS_PER_CLIMB: usize = 40_000;

pub struct StayClose {
    old: HashSet<Assignment>,
    /// Ranked by [`StayClose::judged`].
    chains: Vec<Schedule>,
    /// Pays no heed to the old plan. It runs while no close plan meets everything, and wins if it meets more.
    free: (Auto, Best),
}

/// What an operator would notice a change in.
#[derive(PartialEq, Eq, Hash)]
enum Assignment {
    Dig { cut: u32, machine: u16, delivery: u32, direction: Direction },
    Next { cut: u32, after: u32 },
}

fn assignments(task: &Task, moves: &[Move]) -> impl Iterator<Item = Assignment> {
    let mut last = vec![u32::MAX; task.site.machines.len()];
    let digs = moves.iter().filter_map(|next| if let Move::Dig(choice) = next { Some(*choice) } else { None });
    digs.flat_map(move |Choice { cut, machine, delivery, direction, .. }| {
        let after = std::mem::replace(&mut last[usize::from(machine)], cut);
        [Assignment::Dig { cut, machine, delivery, direction }, Assignment::Next { cut, after }]
    })
}

/// Of those that have no price for it.
fn late_deliveries(task: &Task, schedule: &Schedule) -> usize {
    let mut state = task.start_of(schedule);
    let jobs = schedule.moves.iter().filter_map(|&next| state.make(&task.site, next));
    let late = jobs.filter(|job| {
        let (delivery, order) = (job.choice.delivery, &task.site.orders[job.choice.delivery as usize]);
        order.timeliness(schedule.lineup.cargo(delivery).tonnes, job.end, false).late_s > 0
    });
    // A kept job may be the one that is late.
    late.map(|job| job.choice.delivery).collect::<HashSet<_>>().len().max(1)
}

impl StayClose {
    pub fn new(task: &Task) -> Self {
        let old = assignments(task, &task.earlier).collect();
        Self { old, chains: Vec::new(), free: (Auto::new(task), Best::new(task)) }
    }

    /// The changed jobs rank after the misses, and before money and time.
    fn judged(&self, task: &Task, schedule: Schedule) -> Schedule {
        let changed = assignments(task, &schedule.moves).filter(|order| !self.old.contains(order)).count();
        let has_moved = |&each: &u32| schedule.lineup.pin(each) != task.start.lineup.pin(each);
        let changed = changed + (0..task.site.orders.len() as u32).filter(has_moved).count();
        let [short, average, window, late_s, money, cost, _, runs] = schedule.rank.0;
        let late = if late_s > 0.0 { late_deliveries(task, &schedule) } else { 0 };
        let changed = changed as f64 + late_s / SECONDS_A_CHANGE;
        Schedule { rank: Rank([short, average, window, late as f64, changed, money, cost, runs]), ..schedule }
    }

    fn climb(&self, task: &Task, mut current: Schedule, round: &Round, random: &mut Random) -> Schedule {
        let tries = (JOBS_PER_CLIMB / (current.moves.len() + 20)).max(1);
        for _ in (0..tries).take_while(|_| !round.interrupted()) {
            let (mut draft, at) =
                (Draft::lined_up(task, &current.lineup), random.random_range(0..current.moves.len().max(1)));
            current.moves[..at].iter().for_each(|&next| draft.make(next));
            let mut rest = current.moves[at..].to_vec();
            match task.earlier.get(at..).filter(|_| random.random_bool(BACK_TO_THE_OLD)) {
                Some(old) if random.random_bool(0.5) => rest = old.to_vec(),
                Some(old) => rest.splice(..0, old[..old.len().min(3)].choose(random).copied()).for_each(drop),
                None if change(&task.site, &draft.state, &mut rest, random).is_none() => continue,
                None => {}
            }
            let trial = self.judged(task, draft.decode(&rest));
            current = if trial.rank <= current.rank { trial } else { current };
        }
        current
    }
}

impl Solver for StayClose {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        if self.chains.is_empty() {
            task.intact().into_iter().for_each(|intact| best.offer(&self.judged(task, intact.clone()), round));
            if best.schedule.rank.is_clean() {
                return Flow::Finished;
            }
            let starts = [Draft::new(task).decode(&task.earlier), overtaking(task)].map(|each| self.judged(task, each));
            starts.iter().for_each(|schedule| best.offer(schedule, round));
            self.chains = starts.into_iter().cycle().take(CHAINS).collect();
        }
        let chains = std::mem::take(&mut self.chains).into_par_iter().enumerate();
        // Counted down from the top, to stay clear of the free search's numbers.
        self.chains =
            chains.map(|(index, each)| self.climb(task, each, round, &mut round.random(usize::MAX - index))).collect();
        self.chains.iter().for_each(|schedule| best.offer(schedule, round));
        if !self.chains.iter().any(|schedule| schedule.rank.is_clean()) {
            let (auto, found) = &mut self.free;
            auto.iterate(task, round, found);
            let found = self.judged(task, self.free.1.schedule.clone());
            best.offer(&found, round);
        }
        if round.index % 8 == 7 {
            // One chain works on the best plan, wherever that came from.
            self.chains[CHAINS - 1] = best.schedule.clone();
        }
        Flow::Continue
    }
}

/// The old jobs, each machine in its own order, with none waiting for a machine that is held up.
fn overtaking(task: &Task) -> Schedule {
    let (site, mut draft, mut left) = (&task.site, Draft::new(task), task.earlier.clone());
    while !left.is_empty() {
        let mut seen = HashSet::new();
        let is_next = |choice: &Choice| seen.insert(choice.machine) && draft.state.allows(site, *choice);
        let ahead =
            left.iter().take(64).map_while(|next| if let Move::Dig(choice) = next { Some(*choice) } else { None });
        let soonest = ahead.filter(is_next).min_by_key(|&choice| draft.state.evaluate(site, choice).start);
        let at = soonest.and_then(|choice| left.iter().position(|next| *next == Move::Dig(choice)));
        draft.follow(left.remove(at.unwrap_or(0)));
    }
    draft.decode(&[])
}
