//! The thesis's local searches (sections 6.2.3 and 7.2): reorder a few jobs, and keep the change if it helps.

use crate::search::{Parameter, Range, Round};
use crate::yard::site::Site;
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::{Move, State};
use crate::yard::{Rank, Score};

pub const REACH: Parameter = Parameter {
    name: "reach",
    label: "Reach of a move",
    help: "How far apart in the list two jobs may be for the local search to reorder them.",
    range: Range::Whole(1, 50),
    default: 3.0,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbours {
    Swap,
    /// The second job goes just ahead of the first.
    Insert,
    /// The jobs from the first to the second are reversed.
    Inverse,
    /// One machine's successive jobs for one delivery are swapped, and the best swap is taken first.
    Adjacent,
}

impl Neighbours {
    /// Makes the move on the jobs from its first to its second.
    pub fn rearrange(self, jobs: &mut [Move]) {
        match self {
            Self::Swap | Self::Adjacent => jobs.swap(0, jobs.len() - 1),
            Self::Insert => jobs.rotate_right(1),
            Self::Inverse => jobs.reverse(),
        }
    }
}

/// Improves `schedule` until no neighbour is better.
pub fn descend(task: &Task, schedule: Schedule, neighbours: Neighbours, reach: usize, round: &Round) -> Schedule {
    let mut descent = Descent::new(task, schedule);
    loop {
        let before = descent.current.rank;
        descent.rewind();
        while descent.at < descent.current.moves.len() && !round.interrupted() {
            match neighbours {
                Neighbours::Adjacent => descent.improve_stretch(round),
                _ => descent.improve_here(neighbours, reach),
            }
        }
        if descent.current.rank >= before {
            return descent.current;
        }
    }
}

/// Sweeps along a schedule, holding the state at `at` so that a change is decoded only from there.
struct Descent<'a> {
    task: &'a Task,
    current: Schedule,
    /// How the current schedule stands after each of its moves.
    partial_ranks: Vec<Rank>,
    at: usize,
    state: State,
    trial: Draft<'a>,
    changed: Vec<Move>,
}

impl<'a> Descent<'a> {
    fn new(task: &'a Task, current: Schedule) -> Self {
        let (state, trial) = (task.start.clone(), Draft::new(task));
        let mut descent = Self { task, current, partial_ranks: Vec::new(), at: 0, state, trial, changed: Vec::new() };
        descent.note_outlooks();
        descent
    }

    fn rewind(&mut self) {
        self.at = 0;
        self.state.clone_from(&self.task.start);
    }

    fn advance(&mut self) {
        if let Some(&next) = self.current.moves.get(self.at) {
            self.state.make(&self.task.site, next);
            self.at += 1;
        }
    }

    fn improve_here(&mut self, neighbours: Neighbours, reach: usize) {
        for second in self.at + 1..=self.at + reach {
            if let Some(better) = self.try_move(neighbours, self.at, second) {
                self.accept(better);
            }
        }
        self.advance();
    }

    /// Takes the best swap among the jobs from here on that serve one delivery, or moves past them if none helps.
    fn improve_stretch(&mut self, round: &Round) {
        let owner =
            |next: &Move| if let Move::Dig(choice) = next { Some((choice.delivery, choice.machine)) } else { None };
        let (from, state) = (self.at, self.state.clone());
        let delivery = |next: &Move| owner(next).map(|(delivery, _)| delivery);
        let first = delivery(&self.current.moves[from]);
        let mut best: Option<Schedule> = None;
        while self.current.moves.get(self.at).is_some_and(|next| delivery(next) == first) && !round.interrupted() {
            let (at, moves) = (self.at, &self.current.moves);
            let second =
                (at + 1..moves.len()).take(self.lookahead() * 2).find(|&j| owner(&moves[j]) == owner(&moves[at]));
            let found = second.and_then(|second| self.try_move(Neighbours::Swap, at, second));
            best = Schedule::best_of(best.into_iter().chain(found));
            self.advance();
        }
        if let Some(better) = best {
            (self.at, self.state) = (from, state);
            self.accept(better);
        }
    }

    /// How many jobs it takes for the effect of a change on windows and waits to show.
    fn lookahead(&self) -> usize {
        self.task.site.rules.window.min(20) as usize + self.task.site.machines.len()
    }

    /// The schedule that the move gives, if it is better.
    fn try_move(&mut self, neighbours: Neighbours, first: usize, second: usize) -> Option<Schedule> {
        let (moves, span) = (&self.current.moves, second - first);
        moves.get(second)?;
        let end = moves.len().min(second + 1 + self.lookahead());
        self.changed.clear();
        self.changed.extend(&moves[first..end]);
        neighbours.rearrange(&mut self.changed[..=span]);
        self.trial.state.clone_from(&self.state);
        self.trial.moves.clear();
        self.changed.iter().for_each(|&request| self.trial.follow(request));
        // Most changes are refused here, without decoding the rest of the plan.
        if end < moves.len() && partial_rank(&self.task.site, &self.trial.state) >= self.partial_ranks[end - 1] {
            return None;
        }
        let mut schedule = self.trial.decode(&moves[end..]);
        (schedule.rank < self.current.rank).then(|| {
            schedule.moves.splice(..0, moves[..first].iter().copied());
            schedule
        })
    }

    /// `better` must begin as the current schedule does, up to `at`.
    fn accept(&mut self, better: Schedule) {
        self.current = better;
        self.note_outlooks();
    }

    fn note_outlooks(&mut self) {
        let (site, state) = (&self.task.site, &mut self.trial.state);
        state.clone_from(&self.state);
        self.partial_ranks.truncate(self.at);
        self.partial_ranks.extend(self.current.moves[self.at..].iter().map(|&next| {
            state.make(site, next);
            partial_rank(site, state)
        }));
    }
}

/// Compares two partial plans that have done about the same work.
fn partial_rank(site: &Site, state: &State) -> Rank {
    site.rank(&Score { makespan_s: state.last_jobs.iter().map(|last_job| last_job.end).sum(), ..state.committed(site) })
}
