//! The first list of draws: each recipe in turn, given to whichever machines are free.

use super::draw::{Draw, Ground};
use crate::yard::solve::auto::recipe::Recipe;

/// `recipes` are by delivery.
pub fn first_draws(ground: Ground, recipes: &[Recipe]) -> Vec<Draw> {
    let (site, start) = (ground.site, ground.start);
    let mut waiting: Vec<_> = start
        .lineup
        .queues
        .iter()
        .map(|queue| queue.iter().copied().filter(|&each| !start.is_closed(each)).peekable())
        .collect();
    let mut berths_free = vec![start.now; site.berths.len()];
    let mut machines: Vec<_> = start.posts.iter().map(|post| (post.end, u32::MAX)).collect();
    let mut draws = Vec::new();
    loop {
        let next = waiting.iter_mut().zip(&berths_free).enumerate().filter_map(|(berth, (queue, free))| {
            Some((site.orders[*queue.peek()? as usize].earliest_s.max(*free), berth))
        });
        let Some((mut time, berth)) = next.min() else { return draws };
        let Some(delivery) = waiting[berth].next() else { return draws };
        let (max_tph, mut recipe, mut end) = (site.berths[berth].max_tph, recipes[delivery as usize].clone(), time);
        // A pile that a machine is on goes first. The largest part goes last, where it can make up the exact tonnes.
        let is_manned = |pile: u32| machines.iter().any(|machine| machine.1 == pile);
        recipe.sort_by(|a, b| is_manned(b.0).cmp(&is_manned(a.0)).then(a.1.total_cmp(&b.1)));
        for (pile, tonnes) in recipe {
            let Some(pattern) = ground.usual_pattern(pile) else { continue };
            let wait = |&machine: &u16| (machines[machine as usize].0.max(time), machines[machine as usize].1 != pile);
            let Some(machine) = ground.machines_for(pile, pattern).min_by_key(wait) else { continue };
            let (begins, rate) = (wait(&machine).0, site.machines[machine as usize].rates(max_tph).1);
            machines[machine as usize] = (begins + (3600.0 * tonnes / rate) as i64, pile);
            end = end.max(machines[machine as usize].0);
            time = if 2.0 * rate > max_tph { end } else { begins };
            draws.push(Draw { delivery, pile, machine, pattern, blends: false, tonnes });
        }
        berths_free[berth] = end + site.berths[berth].changeover_s;
    }
}
