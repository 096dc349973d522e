//! Ends a delivery early where it has a price for going short, and that beats what its last jobs would do to it.

use super::construct::Draft;
use super::{Schedule, Task};
use crate::search::Round;
use crate::yard::step::Move;

pub fn trim(task: &Task, mut schedule: Schedule, round: &Round) -> Schedule {
    let priced = (0..).zip(&task.site.orders).filter(|(_, order)| order.short_per_t.is_some());
    for (delivery, _) in priced.take_while(|_| !round.interrupted()) {
        let Some(end) = best_end(task, &schedule, delivery) else { continue };
        let (before, after) = schedule.moves.split_at(end);
        let others = after.iter().filter(|next| !serves(next, delivery));
        let list: Vec<_> = before.iter().chain(&[Move::Forgo(delivery)]).chain(others).copied().collect();
        let trimmed = Draft::new(task).decode(&list);
        if trimmed.rank < schedule.rank {
            schedule = trimmed;
        }
    }
    schedule
}

fn serves(next: &Move, delivery: u32) -> bool {
    matches!(next, Move::Dig(choice) if choice.delivery == delivery)
}

/// The job of `delivery` before which its own share of the score, machine time included, is the best.
fn best_end(task: &Task, schedule: &Schedule, delivery: u32) -> Option<usize> {
    let (site, mut state) = (&task.site, task.start.clone());
    let (mut ends, mut machines) = (Vec::new(), 0.0);
    for (index, &next) in schedule.moves.iter().enumerate() {
        let share = serves(&next, delivery).then(|| state.cargo(delivery).settle(site));
        if let (Some(job), Some(mut share)) = (state.make(site, next), share) {
            share.money += machines;
            ends.push((site.rank(&share), index));
            machines += job.money(&site.rules);
        }
    }
    ends.into_iter().min_by(|a, b| a.0.order(&b.0)).map(|(_, index)| index)
}
