//! Between a list of draws and the line-up that it stands for.

use super::draw::{Dig, Draw, Ground};
use crate::yard::solve::auto::berthing::Queues;
use crate::yard::step::{Lineup, Shared, is_admissible};

/// The queues in which these deliveries, each given with its berth once or many times running, take their turns.
/// `None` if the rules or a pin forbid that.
pub fn queues_of(ground: Ground, turns: impl Iterator<Item = (u32, usize)>) -> Option<Queues> {
    let (site, pins) = (ground.site, ground.pins);
    let (mut queues, mut is_placed) = (vec![Vec::new(); site.berths.len()], vec![false; site.orders.len()]);
    for (delivery, berth) in turns {
        if queues[berth].last() != Some(&delivery) {
            (!std::mem::replace(&mut is_placed[delivery as usize], true)).then_some(())?;
            queues[berth].push(delivery);
        }
    }
    // One without a draw is closed, or has no ore. It stays at its berth, and nothing overtakes it.
    let mut absent_pins =
        Vec::from_iter(pins.iter().filter(|pin| !std::mem::replace(&mut is_placed[pin.delivery as usize], true)));
    for delivery in (0..site.orders.len() as u32).filter(|&each| !is_placed[each as usize]) {
        let queue = &mut queues[ground.start.lineup.berth_of(delivery)];
        queue.insert(queue.iter().position(|other| *other > delivery).unwrap_or(queue.len()), delivery);
    }
    absent_pins.sort_by_key(|pin| pin.turn);
    for pin in absent_pins {
        let queue = &mut queues[pin.berth];
        queue.insert(pin.turn.min(queue.len()), pin.delivery);
    }
    queues.iter().enumerate().all(|(berth, queue)| is_admissible(site, pins, berth, queue)).then_some(queues)
}

pub fn turns(draws: &[Draw]) -> impl Iterator<Item = (u32, usize)> {
    draws.iter().map(|draw| (draw.delivery, draw.berth()))
}

/// `digs` are what the estimator made of `draws`. No change is taken unless it has admissible queues, so draws
/// without them are still in the task's own order.
pub fn lineup_of(ground: Ground, draws: &[Draw], digs: &[Dig]) -> Shared<Lineup> {
    let (site, old) = (ground.site, &ground.start.lineup);
    if !ground.chooses_turns && !ground.chooses_tonnes {
        return old.clone();
    }
    let queues = ground.chooses_turns.then(|| queues_of(ground, turns(draws))).flatten();
    let mut lacking_t = Vec::from_iter((0..site.orders.len() as u32).map(|delivery| ground.need(delivery)));
    draws.iter().zip(digs).for_each(|(draw, dig)| lacking_t[draw.delivery as usize] -= dig.tonnes);
    let varied = (0..).zip(lacking_t).filter(|(delivery, _)| ground.leeway(*delivery) != [0.0; 2]);
    let tonnes = varied.map(|(delivery, lacking_t)| {
        let [least, most] = site.orders[delivery as usize].tonnes_allowed;
        (delivery, ((ground.settled(delivery, lacking_t).0 * 1e4).round() / 1e4).clamp(least, most))
    });
    old.changed(site, queues.unwrap_or_else(|| old.queues.clone()), tonnes).into()
}

/// Each delivery's draws at its berth in `queues`, in the order of the deliveries' `starts`, which rise along a queue.
pub fn relined(ground: Ground, draws: &[Draw], queues: &Queues, starts: &[i64]) -> Vec<Draw> {
    let mut places = vec![(0, 0); starts.len()];
    for (berth, queue) in queues.iter().enumerate() {
        queue.iter().enumerate().for_each(|(turn, &delivery)| places[delivery as usize] = (berth, turn));
    }
    let mut moved =
        Vec::from_iter(draws.iter().filter_map(|draw| ground.sent_to(*draw, places[draw.delivery as usize].0)));
    moved.sort_by_key(|draw| (starts[draw.delivery as usize], places[draw.delivery as usize]));
    moved
}
