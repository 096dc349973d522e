//! Tries every plan, depth first. It is the proof of optimality on tiny yards.
//!
//! Every rule only asks a job to start late enough, so timing each job as early as it can go loses nothing. The
//! exceptions are slower feeds and ranges of tonnes, which it does not try, and a price on runs, which a later start
//! can save. It proves nothing where trains are to be placed.

use super::berthing::Queues;
use super::scales::Scales;
use crate::search::{Flow, Round};
use crate::yard::Rank;
use crate::yard::solve::{Best, Schedule, Task};
use crate::yard::step::{Move, State, first_wronged, is_admissible};

/// States tried at first. Few enough that a yard too large for a proof loses no time by it.
const FIRST_BUDGET: usize = 5_000;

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
        Self { budget: if choices.powf(scales.jobs) <= Self::MOST_PLANS { FIRST_BUDGET } else { 0 } }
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
    let is_complete = search.under_every_lineup();
    (
        search.best,
        is_complete && !task.site.is_refilled && !task.site.can_share_a_berth() && task.site.rules.run_cost == 0.0,
    )
}

/// Whether it was shown, within `budget` moves, that every plan leaves something short, off grade or late.
pub fn has_no_clean_plan(task: &Task, budget: usize, stop: impl Fn() -> bool) -> bool {
    // Only a clean plan beats this rank, so any miss ends a branch.
    let threshold = Rank([0.0, 0.0, 0.0, 0.0, f64::INFINITY, 0.0, 0.0, 0.0]);
    let best = Schedule { rank: threshold, ..Schedule::new(&task.site, &task.start, Vec::new()) };
    let mut search = Search { task, best, moves: Vec::new(), budget, stop };
    let feeds_could_help = task.site.can_share_a_berth() && task.site.orders.iter().any(|order| order.due_s.is_some());
    !feeds_could_help && !task.site.is_refilled && search.under_every_lineup() && search.best.rank == threshold
}

/// All that the yard and the pins allow, or `None` if there are too many.
pub fn every_lineup(task: &Task) -> Option<Vec<Queues>> {
    const MOST: usize = 1000;
    let site = &task.site;
    if !site.has_turns_to_choose() {
        return Some(vec![task.start.lineup.queues.clone()]);
    }
    let mut all = vec![vec![Vec::new(); site.berths.len()]];
    for (delivery, order) in (0..).zip(&site.orders) {
        let mut longer = Vec::new();
        for (queues, &berth) in all.iter().flat_map(|queues| order.berths.iter().map(move |berth| (queues, berth))) {
            for turn in (0..=queues[berth].len()).rev() {
                let mut queues: Queues = queues.clone();
                queues[berth].insert(turn, delivery);
                // Further forward it would overtake the same ones, and more.
                if first_wronged(site, &queues[berth]).is_some() {
                    break;
                }
                longer.push(queues);
            }
            (longer.len() <= MOST).then_some(())?;
        }
        all = longer;
    }
    all.retain(|queues| queues.iter().enumerate().all(|(berth, queue)| is_admissible(site, &task.pins, berth, queue)));
    Some(all)
}

struct Search<'a, F> {
    task: &'a Task,
    best: Schedule,
    moves: Vec<Move>,
    budget: usize,
    stop: F,
}

impl<F: Fn() -> bool> Search<'_, F> {
    /// True if it tried them all.
    fn under_every_lineup(&mut self) -> bool {
        let (site, start) = (&self.task.site, &self.task.start);
        let Some(all) = every_lineup(self.task) else { return false };
        let is_tried =
            |queues| self.extend(&start.relined(site, &start.lineup.changed(site, queues, []).into())).is_some();
        all.into_iter().all(is_tried) && !site.has_tonnes_to_choose()
    }

    fn extend(&mut self, state: &State) -> Option<()> {
        /// Deeper than any search that could end, and well within the stack.
        const DEEPEST: usize = 200;
        let (site, mut options) = (&self.task.site, Vec::new());
        self.budget = self
            .budget
            .checked_sub(1)
            .filter(|left| self.moves.len() < DEEPEST && (left % 1024 > 0 || !(self.stop)()))?;
        if site.rank(&state.least_score(site)).with_runs(state.handling.runs) >= self.best.rank {
            return Some(());
        }
        // Stopping here is a plan too.
        if state.ranked(site).1 < self.best.rank {
            self.best = Schedule::new(site, state, self.moves.clone());
        }
        for machine in 0..site.machines.len() as u16 {
            for delivery in state.open_deliveries(site, machine) {
                state.each_choice(site, machine, delivery, |choice| options.push(Move::Dig(choice)));
                let forgo = Move::Forgo(delivery);
                options.extend((site.may_be_passed(delivery) && !options.contains(&forgo)).then_some(forgo));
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
