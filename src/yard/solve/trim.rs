//! Ends a delivery early where it has a price for going short, and that beats what its last jobs would do to it.

use super::construct::Draft;
use super::{Schedule, Task};
use crate::search::Round;
use crate::yard::Rank;
use crate::yard::step::{Cargo, Move};

/// Where trimming them all does harm, this many are tried one by one. Each try decodes the whole plan.
const SINGLE_TRIES: usize = 4;

pub fn trim(task: &Task, mut schedule: Schedule, round: &Round) -> Schedule {
    if task.site.orders.iter().all(|order| order.short_per_t.is_none()) || round.interrupted() {
        return schedule;
    }
    let ends = best_ends(task, &schedule);
    let singles = ends.chunks(1).take(if ends.len() > 1 { SINGLE_TRIES } else { 0 });
    for (turn, ends) in [&ends[..]].into_iter().chain(singles).enumerate() {
        if ends.is_empty() || round.interrupted() {
            break;
        }
        let trimmed = Draft::new(task).decode(&cut_short(task, &schedule.moves, ends));
        if trimmed.rank < schedule.rank {
            schedule = trimmed;
            if turn == 0 {
                break;
            }
        }
    }
    schedule
}

/// `ends` are deliveries, each with how many of its jobs it keeps.
fn cut_short(task: &Task, moves: &[Move], ends: &[(u32, u32)]) -> Vec<Move> {
    let mut left = vec![i64::MAX; task.site.orders.len()];
    ends.iter().for_each(|&(delivery, jobs)| left[delivery as usize] = jobs.into());
    let kept = moves.iter().filter_map(|&next| {
        let Move::Dig(choice) = next else { return Some(next) };
        left[choice.delivery as usize] -= 1;
        match left[choice.delivery as usize] {
            0.. => Some(next),
            -1 => Some(Move::Forgo(choice.delivery)),
            _ => None,
        }
    });
    kept.collect()
}

/// The priced deliveries whose own share of the score, with the cost of their jobs, is best before their last job,
/// each with how many jobs it has by then.
fn best_ends(task: &Task, schedule: &Schedule) -> Vec<(u32, u32)> {
    let (site, mut state) = (&task.site, task.start.clone());
    let mut ends = vec![End { jobs: 0, spent: 0.0, best: (Rank::WORST, 0) }; site.orders.len()];
    for &next in &schedule.moves {
        let priced = match next {
            Move::Dig(choice) if site.orders[choice.delivery as usize].short_per_t.is_some() => Some(choice.delivery),
            _ => None,
        };
        let cargo = priced.map(|delivery| state.cargo(delivery).clone());
        let (Some(job), Some(mut cargo)) = (state.make(site, next), cargo) else { continue };
        let end = &mut ends[cargo.delivery as usize];
        if end.jobs == 0 {
            end.consider(task, &cargo);
        }
        cargo.load(site, &state.ore, &job);
        (end.jobs, end.spent) = (end.jobs + 1, end.spent + job.money(&site.rules));
        end.consider(task, &cargo);
    }
    (0..).zip(ends).filter(|(_, end)| end.best.1 < end.jobs).map(|(delivery, end)| (delivery, end.best.1)).collect()
}

#[derive(Clone)]
struct End {
    jobs: u32,
    spent: f64,
    best: (Rank, u32),
}

impl End {
    fn consider(&mut self, task: &Task, cargo: &Cargo) {
        let mut share = cargo.settle(&task.site);
        share.money += self.spent;
        if task.site.rank(&share) <= self.best.0 {
            self.best = (task.site.rank(&share), self.jobs);
        }
    }
}
