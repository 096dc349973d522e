//! The level of runs: which machine digs which stretch of which pile, and when.
//!
//! It starts from the recipes and anneals a list of draws, in cycles that each cool from the best list so far.

mod anneal;
mod change;
mod decode;
mod draw;
mod estimate;
mod first;
mod reberth;
mod recover;
mod tally;
mod turns;

pub use tally::draw_money;

use super::berthing::{Berthing, Timetable};
use super::issued::Issued;
use super::recipe::recipes;
use super::scales::Scales;
use super::tape::Tapes;
use super::tasks;
use crate::search::Round;
use crate::yard::solve::{Schedule, Task};
use anneal::{Chain, Decoded, Spell};
use draw::{Draw, Ground};
use rayon::prelude::*;
use std::sync::Arc;
use tally::Energy;

/// In draws: at the first, a change that costs one more draw is often taken; at the last, one that costs a run seldom is.
const HOT: f64 = 0.7;
const COLD: f64 = 0.02;
/// The share of the time that goes to short cycles, which give a good plan soon.
const OPENING: f64 = 0.1;
/// An iteration lasts about this long, so that the window stays lively.
const SPELL_S: f64 = 0.04;
/// The tries that the level of the line-up has in about that time. It has more at first, and where nothing else counts.
const BERTHING_TRIES: usize = 80_000;
/// From this share of its time the search stops trading one miss for another, and spends the rest on money.
const SETTLES_MISSES_FROM: f64 = 0.7;
/// Tries for each draw in a batch. Windows need the step itself, which is slow.
const EXACT_TRIES: usize = 40;
const ESTIMATED_TRIES: usize = 200;
/// The first cycle may take so many spells, since a plan cut off while hot is poor.
const SPELLS_AT_FIRST: f64 = 5.0;
/// A misjudged estimate is checked by the step only this late in a cycle, when it is cool enough to matter.
const VERIFIES_FROM: f64 = 0.8;
/// With more than this share of the budget left, two cycles do better than one slow one.
const ROOM_FOR_TWO_CYCLES: f64 = 0.6;

pub struct Runs {
    tapes: Tapes,
    /// The plan that it starts from and keeps to, if there is one.
    issued: Option<Arc<Issued>>,
    berthing: Option<Berthing>,
    chains: Vec<Chain>,
    /// By merit, which would rather have one delivery miss than several.
    best: Option<Decoded>,
    /// Of all that have been the best by merit, the first in rank.
    ranked: Option<Decoded>,
    cycle: Cycle,
    /// How many cycles have begun.
    cycles: u32,
}

#[derive(Clone, Copy)]
enum Cycle {
    /// So many iterations done, of so many.
    Counted(u32, u32),
    /// Between these shares of the budget.
    Timed(f64, f64),
}

/// The earlier plan's runs, with their tonnes fitted to the yard as it now is.
pub fn refitted(task: &Task) -> Schedule {
    let (scales, tapes) = (Scales::new(task), Tapes::new(&task.site));
    let ground = Ground::new(task, &scales, &tapes, None);
    recovered(task, ground).schedule
}

/// The old times of its runs suit a plan whose line-up is unchanged, and estimated ones suit one that is not.
fn recovered(task: &Task, ground: Ground) -> Decoded {
    let (draws, queues) = (recover::recovered_draws(task, ground), &task.start.lineup.queues);
    let starts = task.site.has_turns_to_choose().then(|| Timetable::new(task, ground.scales).starts(task, queues));
    let [old, new] = [Some(draws.clone()), starts.map(|starts| turns::relined(ground, &draws, queues, &starts))]
        .map(|draws| draws.map(|draws| Decoded::new(task, ground, &Energy::new(&ground), draws)));
    old.into_iter().chain(new).min_by(|a, b| a.merit.total_cmp(&b.merit)).expect("there is the old one")
}

/// From the recipes, and in the best line-up so far.
fn first(task: &Task, ground: Ground, berthing: Option<&Berthing>, round: &Round) -> Vec<Draw> {
    let draws_for = |task: &Task| {
        let ground = Ground { start: &task.start, ..ground };
        first::first_draws(ground, &recipes(task, ground.scales, round))
    };
    let lineup = berthing.map(|own| task.start.lineup.changed(&task.site, own.queues().clone(), []));
    let draws = lineup.map(|lineup| draws_for(&task.relined(&lineup.into())));
    draws.filter(|draws| turns::queues_of(ground, turns::turns(draws)).is_some()).unwrap_or_else(|| draws_for(task))
}

impl Runs {
    pub fn new(task: &Task, scales: &Scales) -> Self {
        Self {
            tapes: Tapes::new(&task.site),
            issued: None,
            berthing: Berthing::new(task, scales),
            chains: Vec::new(),
            best: None,
            ranked: None,
            cycle: Cycle::Counted(0, 0),
            cycles: 0,
        }
    }

    pub fn keeping_to(task: &Task, scales: &Scales, issued: Arc<Issued>) -> Self {
        Self { issued: Some(issued), ..Self::new(task, scales) }
    }

    pub fn best(&self) -> Option<&Schedule> {
        self.ranked.as_ref().map(|best| &best.schedule)
    }

    /// It expects to go on until the share `until` of the budget is spent.
    pub fn iterate(&mut self, task: &Task, scales: &Scales, round: &Round, until: f64) {
        let has_new_lineup = self.berthing.as_mut().is_some_and(|berthing| {
            let spells = if self.best.is_none() || berthing.is_all_that_counts { 5 } else { 1 };
            berthing.iterate(task, round, spells * BERTHING_TRIES)
        });
        if self.best.is_none() {
            let ground = Ground::new(task, scales, &self.tapes, self.issued.as_deref());
            let draws = match self.issued {
                Some(_) => recovered(task, ground).draws,
                None => first(task, ground, self.berthing.as_ref(), round),
            };
            let energy = Energy::new(&ground);
            self.best = Some(Decoded::new(task, ground, &energy, draws.clone()));
            self.chains = vec![Chain { draws, energy }; tasks(round)];
        }
        if has_new_lineup {
            self.try_the_new_lineup(task, scales);
        }
        if round.fraction() > SETTLES_MISSES_FROM * until {
            self.keep_to_the_least_miss(round.fraction(), until);
        }
        let (from, to) = self.next_spell(round, until);
        let ground = Ground::new(task, scales, &self.tapes, self.issued.as_deref());
        let Some(best) = &mut self.best else { return };
        let has_windows = task.site.orders.iter().any(|order| !order.window_limits.is_empty());
        let spell = Spell {
            task,
            ground,
            round,
            temperatures: (HOT * (COLD / HOT).powf(from), HOT * (COLD / HOT).powf(to)),
            tries_per_draw: if has_windows { EXACT_TRIES } else { ESTIMATED_TRIES },
            until_s: round.seconds() + if self.cycles == 1 { SPELLS_AT_FIRST } else { 1.0 } * SPELL_S,
            is_exact: has_windows,
            is_to_verify: best.was_misjudged && from > VERIFIES_FROM,
        };
        let walk = |(index, chain): (usize, &mut Chain)| {
            (!chain.draws.is_empty()).then(|| chain.walk(&spell, &mut round.random(index + 100)))
        };
        for found in self.chains.par_iter_mut().enumerate().filter_map(walk).collect::<Vec<_>>() {
            if found.merit < best.merit {
                *best = found;
            }
        }
        if self.ranked.as_ref().is_none_or(|ranked| best.schedule.rank < ranked.schedule.rank) {
            self.ranked = Some(best.clone());
        }
    }

    /// With the best plan's runs. Their grades will seldom survive it, so one chain is left to mend them.
    fn try_the_new_lineup(&mut self, task: &Task, scales: &Scales) {
        let ground = Ground::new(task, scales, &self.tapes, self.issued.as_deref());
        let (Some(berthing), Some(best), Some(chain)) = (&mut self.berthing, &mut self.best, self.chains.last_mut())
        else {
            return;
        };
        let draws = turns::relined(
            ground,
            &best.draws,
            berthing.queues(),
            &berthing.timetable().starts(task, berthing.queues()),
        );
        if turns::queues_of(ground, turns::turns(&draws)).is_none() {
            return;
        }
        let found = Decoded::new(task, ground, &chain.energy, draws);
        berthing.is_all_that_counts = berthing.accounts_for(found.schedule.score.money);
        if found.schedule.score.money < best.schedule.score.money
            || found.schedule.score.late_s < best.schedule.score.late_s
        {
            chain.draws.clone_from(&found.draws);
        }
        if self.ranked.as_ref().is_none_or(|ranked| found.schedule.rank < ranked.schedule.rank) {
            self.ranked = Some(found.clone());
        }
        if found.merit < best.merit {
            *best = found;
        }
    }

    /// A plan that misses a hair less than the best by merit outranks it, whatever it costs. So the last cycle makes
    /// that plan cheap, and lets it miss no more.
    fn keep_to_the_least_miss(&mut self, spent: f64, until: f64) {
        let (Some(best), Some(ranked)) = (&mut self.best, &self.ranked) else { return };
        if ranked.schedule.rank.0[..3] < best.schedule.rank.0[..3] {
            *best = ranked.clone();
            let [short, average, window, _] = best.schedule.score.misses();
            let is_first = self.chains[0].energy.ceiling.is_none();
            for chain in &mut self.chains {
                chain.energy.ceiling = Some([
                    short + 1e-6,
                    average + 1e-12,
                    if average > 0.0 { f64::MAX } else { window + 1e-12 },
                    f64::MAX,
                ]);
                chain.draws.clone_from(&best.draws);
            }
            self.cycle = if is_first { Cycle::Timed(spent, until.max(spent + 0.01)) } else { self.cycle };
        }
    }

    /// How far its cycle has cooled at the start and the end of this iteration, from 0 to 1.
    fn next_spell(&mut self, round: &Round, until: f64) -> (f64, f64) {
        let spent = round.fraction();
        let is_over = match self.cycle {
            Cycle::Counted(done, count) => done >= count,
            Cycle::Timed(_, end) => spent >= end,
        };
        if is_over {
            self.cycle = match self.cycle {
                Cycle::Counted(_, count) if spent < OPENING / 2.0 => Cycle::Counted(0, (3 * count).max(1)),
                _ if until - spent > ROOM_FOR_TWO_CYCLES => Cycle::Timed(spent, (spent + until) / 2.0),
                _ => Cycle::Timed(spent, until.max(spent + 0.01)),
            };
            self.cycles += 1;
            if let Some(best) = &self.best {
                self.chains.iter_mut().for_each(|chain| chain.draws.clone_from(&best.draws));
            }
        }
        match &mut self.cycle {
            Cycle::Counted(done, count) => {
                *done += 1;
                (f64::from(*done - 1) / f64::from(*count), f64::from(*done) / f64::from(*count))
            }
            Cycle::Timed(begin, end) => {
                let cooled = |spent: f64| ((spent - *begin) / (*end - *begin)).min(1.0);
                (cooled(spent), cooled(round.at(round.index + 1).fraction()))
            }
        }
    }
}
