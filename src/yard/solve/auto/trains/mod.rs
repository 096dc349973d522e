//! The level of trains: which pile each train goes on, and which builds each ship digs, decided together.
//!
//! It anneals one list of acts. A long list is planned a stage at a time: the acts up to a horizon are searched, the
//! first jobs of the best plan are kept, and the horizon rolls on.

mod act;
mod anneal;
mod change;
mod decode;
mod estimate;
mod heaps;
mod horizon;
mod likely;
mod recover;
mod tally;
mod timing;

use super::issued::Issued;
use super::{steady, tasks};
use crate::search::{Flow, Round};
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Best, Schedule, Solver, Task};
use crate::yard::step::Move;
use act::Act;
use anneal::{Chain, Decoded, Spell};
use horizon::{Horizon, Sizes};
use rayon::prelude::*;
use std::collections::HashSet;
use std::sync::Arc;
use tally::Energy;

/// In draws: at the first, a change that costs one more draw is sometimes taken; at the last, one that costs a run seldom is.
const HOT: f64 = 0.4;
const COLD: f64 = 0.04;
/// An iteration lasts about this long, so that the window stays lively.
const SPELL_S: f64 = 0.04;
/// In acts: how far a stage looks, how much of that it keeps, and the most that are planned in one stage.
const HORIZON: usize = 120;
const KEPT: usize = 40;
const ONE_STAGE: usize = 180;
/// For money, a broken pin counts as this many draws.
const BROKEN_PIN: f64 = 200.0;
/// The temperatures of the last cycle. Its tries are exact and slow, so it only polishes.
const POLISHING: (f64, f64) = (0.1, 0.02);
/// How much dearer a change is when staying close than in a steady replan.
const STAYING_CLOSE: f64 = 20.0;

pub struct Trains {
    sizes: Sizes,
    issued: Option<Arc<Issued>>,
    /// An earlier plan that is still clean is then the answer.
    stays_close: bool,
    /// The moves that earlier stages have kept.
    kept: Vec<Move>,
    stage: Option<Stage>,
}

struct Stage {
    horizon: Horizon,
    chains: Vec<Chain>,
    best: Decoded,
    /// Between these shares of the budget.
    span: (f64, f64),
    cycle: usize,
    /// It has been given more time, for the lack of a clean plan.
    is_extended: bool,
}

/// The earlier plan's acts, with their tonnes fitted to the yard as it now is.
pub fn refitted(task: &Task) -> Schedule {
    let horizon = Horizon::new(task.at(task.start.clone()), Sizes::new(&task.site, &task.start), None);
    first(&horizon, &recover::resumed(task), &[]).schedule
}

fn first(horizon: &Horizon, jobs: &[recover::Earlier], beyond: &[Act]) -> Decoded {
    let found = Decoded::new(horizon, &Energy::new(horizon), &recover::acts(&horizon.task, jobs, beyond));
    found.unwrap_or_else(|| {
        let schedule = Draft::new(&horizon.task).decode(&[]);
        Decoded { acts: Vec::new(), schedule, merit: ([f64::MAX; 4], 0.0), seems_clean: true }
    })
}

impl Trains {
    pub fn new(task: &Task) -> Self {
        Self {
            sizes: Sizes::new(&task.site, &task.start),
            issued: None,
            stays_close: false,
            kept: Vec::new(),
            stage: None,
        }
    }

    pub fn steady(task: &Task) -> Self {
        Self::new(task).keeping_to(task, steady::PRICE)
    }

    pub fn staying_close(task: &Task) -> Self {
        Self { stays_close: true, ..Self::new(task).keeping_to(task, STAYING_CLOSE * steady::PRICE) }
    }

    /// `price` is that of a change in the next shift, in draws.
    fn keeping_to(self, task: &Task, price: f64) -> Self {
        Self { issued: Some(Arc::new(Issued::new(task, price * self.sizes.draw_money))), ..self }
    }

    /// `schedule` goes on from the kept moves.
    fn offer(&self, task: &Task, schedule: &Schedule, round: &Round, best: &mut Best) {
        let whole = Schedule { moves: [&self.kept[..], &schedule.moves].concat(), ..schedule.clone() };
        let whole = self.issued.as_ref().map(|issued| issued.judged(task, &whole)).unwrap_or(whole);
        let is_kept = |&(&train, &pile): &(&u32, &u32)| {
            task.start.inflow.aboard_t(&task.site, train) < task.site.trains[train as usize].tonnes
                || whole
                    .moves
                    .iter()
                    .any(|next| matches!(next, Move::Stack(own) if (own.train, own.pile) == (train, pile)))
        };
        let broken = task.placed.iter().filter(|pin| !is_kept(pin)).count();
        best.offer(
            &Schedule { rank: whole.rank.dearer_by(broken as f64 * BROKEN_PIN * self.sizes.draw_money), ..whole },
            round,
        );
    }

    /// The stage that begins at the start of `from`, with a first plan for all that is left.
    fn begin(&self, from: Task, jobs: &[recover::Earlier], beyond: &[Act], round: &Round) -> (Stage, Schedule) {
        let mut horizon = Horizon::new(from, self.sizes.clone(), self.issued.clone());
        let mut whole = first(&horizon, jobs, beyond);
        let (spent, energy, count) = (round.fraction(), Energy::new(&horizon), whole.acts.len());
        let (plan, mut stages) = (whole.schedule.clone(), 1);
        if count > ONE_STAGE {
            let owners: HashSet<_> = whole.acts[..HORIZON].iter().map(|act| (act.is_tip(), act.number())).collect();
            let (near, beyond): (Vec<_>, _) =
                whole.acts.iter().partition(|act| owners.contains(&(act.is_tip(), act.number())));
            horizon.set_beyond(beyond);
            match Decoded::new(&horizon, &energy, &near) {
                Some(found) => (whole, stages) = (found, 2 + (count - HORIZON).div_ceil(KEPT)),
                None => horizon.set_beyond(Vec::new()),
            }
        }
        let chains = vec![Chain { acts: whole.acts.clone(), energy }; tasks(round)];
        let span = (spent, spent + (1.0 - spent) / stages as f64);
        (Stage { horizon, chains, best: whole, span, cycle: 0, is_extended: false }, plan)
    }

    /// Keeps the first jobs of the stage's best plan, and begins the next stage after them.
    fn roll(&mut self, task: &Task, stage: Stage, round: &Round) -> (Stage, Schedule) {
        let (site, schedule) = (&*task.site, &stage.best.schedule);
        let mut starts = Vec::from_iter(stage.best.acts.iter().map(|act| act.start));
        starts.sort_unstable();
        let until_s = starts.get(KEPT).copied().unwrap_or(i64::MAX);
        let (mut state, mut later, mut from) = (stage.horizon.task.start_of(schedule), Vec::new(), None);
        for (index, &next) in schedule.moves.iter().enumerate() {
            if from.is_none() && state.now >= until_s && index > 0 {
                from = Some(state.clone());
            }
            let tonnes = state.make(site, next).map_or(0.0, |job| job.tonnes);
            if from.is_some() { later.push((next, tonnes, state.now)) } else { self.kept.push(next) }
        }
        self.begin(task.at(from.unwrap_or(state)), &later, &stage.horizon.beyond, round)
    }
}

impl Stage {
    /// The shares of its time at which its cycles end. Each cools from the best list so far, and the last is exact.
    fn cycles(&self) -> Vec<f64> {
        let has_windows = self.horizon.site().orders.iter().any(|order| !order.window_limits.is_empty());
        match (self.horizon.beyond.is_empty(), has_windows) {
            (true, false) => vec![0.03, 0.45, 0.85, 1.0],
            (true, true) => vec![0.03, 0.5, 1.0],
            (false, _) => vec![0.85, 1.0],
        }
    }

    fn search(&mut self, round: &Round) {
        let (ends, done) =
            (self.cycles(), ((round.fraction() - self.span.0) / (self.span.1 - self.span.0).max(1e-9)).clamp(0.0, 1.0));
        let cycle = ends.partition_point(|end| *end <= done).min(ends.len() - 1);
        if std::mem::replace(&mut self.cycle, cycle) != cycle {
            self.chains.iter_mut().for_each(|chain| chain.acts.clone_from(&self.best.acts));
        }
        let (begun, is_exact) = (cycle.checked_sub(1).map_or(0.0, |before| ends[before]), cycle == ends.len() - 1);
        let (hot, cold) = if is_exact { POLISHING } else { (HOT, COLD) };
        let temperature = hot * (cold / hot).powf((done - begun) / (ends[cycle] - begun));
        let spell =
            Spell { horizon: &self.horizon, round, temperature, until_s: round.seconds() + SPELL_S, batches: 5 };
        let walk = |(index, chain): (usize, &mut Chain)| {
            let random = &mut round.random(index);
            if is_exact { chain.polish(&spell, random) } else { chain.walk(&spell, random) }
        };
        for found in self.chains.par_iter_mut().enumerate().filter_map(walk).collect::<Vec<_>>() {
            if found.merit < self.best.merit {
                self.best = found;
            }
        }
    }
}

impl Solver for Trains {
    fn iterate(&mut self, task: &Task, round: &Round, best: &mut Best) -> Flow {
        best.working.push(crate::yard::solve::workings::Stage::Trains);
        let (mut stage, whole) = match self.stage.take() {
            None => {
                task.intact().into_iter().for_each(|intact| self.offer(task, intact, round, best));
                if self.stays_close && best.schedule.rank.is_clean() {
                    return Flow::Finished;
                }
                let (stage, whole) = self.begin(task.at(task.start.clone()), &recover::resumed(task), &[], round);
                (stage, Some(whole))
            }
            Some(mut stage) if round.fraction() >= stage.span.1 && !stage.horizon.beyond.is_empty() => {
                if !stage.best.seems_clean && !stage.is_extended {
                    let (from, to) = stage.span;
                    (stage.span, stage.is_extended) = ((to, (2.0 * to - from).min(1.0)), true);
                    (stage, None)
                } else {
                    let (stage, whole) = self.roll(task, stage, round);
                    (stage, Some(whole))
                }
            }
            Some(stage) => (stage, None),
        };
        whole.iter().for_each(|whole| self.offer(task, whole, round, best));
        let before = stage.best.merit;
        stage.search(round);
        if stage.horizon.beyond.is_empty() && stage.best.merit < before {
            self.offer(task, &stage.best.schedule, round, best);
        }
        self.stage = Some(stage);
        Flow::Continue
    }
}
