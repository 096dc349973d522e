//! Tries every plan, depth first. It is the proof of optimality on tiny yards.
//!
//! Every rule only asks a job to start late enough, so timing each job as early as it can go loses nothing. The
//! exceptions are slower feeds, which it does not try, and a price on runs, which a later start can save.

use super::scales::Scales;
use crate::search::{Flow, Round};
use crate::yard::solve::{Best, Schedule, Task};
use crate::yard::step::{Move, State};
use crate::yard::{Rank, Score};

/// Ever longer attempts to try every plan.
pub struct Proof {
    /// The moves that the next attempt may make. It is 0 where there is no hope.
    budget: usize,
}

impl Proof {
    /// Bounding cuts off nearly all plans, but not enough of more than this many.
    const MOST_PLANS: f64 = 1e17;
    const MOST_MOVES: usize = 10_000_000;

    pub fn new(task: &Task, scales: &Scales) -> Self {
        let (site, mut choices) = (&task.site, 1.0_f64);
        for machine in 0..site.machines.len() as u16 {
            let open = task.start.open_deliveries(site, machine);
            open.for_each(|delivery| task.start.each_choice(site, machine, delivery, |_| choices += 1.0));
        }
        Self { budget: if choices.powf(scales.jobs) <= Self::MOST_PLANS { 5_000 } else { 0 } }
    }

    pub fn attempt(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        if !(1..Self::MOST_MOVES).contains(&self.budget) || !(round.index + 1).is_power_of_two() {
            return Flow::Continue;
        }
        let (found, is_proved) = exhaust(task, best.schedule.clone(), self.budget, || round.interrupted());
        best.offer(&found, round);
        self.budget *= 4;
        if is_proved { Flow::Optimal } else { Flow::Continue }
    }
}

/// Gives the best plan, which is `known` unless one is better, and whether that was proved within `budget` moves.
pub fn exhaust(task: &Task, known: Schedule, budget: usize, stop: impl Fn() -> bool) -> (Schedule, bool) {
    let mut search = Search { task, best: known, moves: Vec::new(), budget, stop };
    let is_complete = search.extend(&task.start).is_some();
    (search.best, is_complete && !task.site.can_share_a_berth() && task.site.rules.run_cost == 0.0)
}

/// Whether it was shown, within `budget` moves, that every plan leaves something short, off grade or late.
pub fn has_no_clean_plan(task: &Task, budget: usize, stop: impl Fn() -> bool) -> bool {
    // Only a clean plan beats this rank, so any miss ends a branch.
    let bar = Rank([0.0, 0.0, 0.0, 0.0, f64::INFINITY, 0.0, 0.0, 0.0]);
    let best = Schedule { moves: Vec::new(), score: Score::default(), rank: bar };
    let mut search = Search { task, best, moves: Vec::new(), budget, stop };
    let feeds_could_help = task.site.can_share_a_berth() && task.site.orders.iter().any(|order| order.due_s.is_some());
    !feeds_could_help && search.extend(&task.start).is_some() && search.best.rank == bar
}

struct Search<'a, F> {
    task: &'a Task,
    best: Schedule,
    moves: Vec<Move>,
    budget: usize,
    stop: F,
}

impl<F: Fn() -> bool> Search<'_, F> {
    fn extend(&mut self, state: &State) -> Option<()> {
        /// Deeper than any search that could end, and well within the stack.
        const DEEPEST: usize = 200;
        let (site, mut options) = (&self.task.site, Vec::new());
        self.budget = self
            .budget
            .checked_sub(1)
            .filter(|left| self.moves.len() < DEEPEST && (left % 1024 > 0 || !(self.stop)()))?;
        // No part of the committed score ever falls.
        if site.rank(&state.committed(site)).with_runs(state.handling.runs) >= self.best.rank {
            return Some(());
        }
        // Stopping here is a plan too.
        let (score, rank) = state.ranked(site);
        if rank < self.best.rank {
            self.best = Schedule { moves: self.moves.clone(), score, rank };
        }
        for machine in 0..site.machines.len() as u16 {
            for delivery in state.open_deliveries(site, machine) {
                state.each_choice(site, machine, delivery, |choice| options.push(Move::Dig(choice)));
                let forgo = Move::Forgo(delivery);
                options.extend(
                    (site.orders[delivery as usize].short_per_t.is_some() && !options.contains(&forgo))
                        .then_some(forgo),
                );
            }
        }
        let mut child = state.clone();
        for next in options {
            child.clone_from(state);
            child.make(site, next);
            self.moves.push(next);
            self.extend(&child)?;
            self.moves.pop();
        }
        Some(())
    }
}
