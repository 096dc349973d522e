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
    let mut machines: Vec<_> = start.last_jobs.iter().map(|last_job| (last_job.end, u32::MAX)).collect();
    let (mut draws, latest_starts) = (Vec::new(), latest_starts(ground));
    loop {
        // Of the deliveries that wait when a machine comes free, the most urgent goes first.
        let machine_free = machines.iter().map(|machine| machine.0).min().unwrap_or(0);
        let next = waiting.iter_mut().zip(&berths_free).enumerate().filter_map(|(berth, (queue, free))| {
            let delivery = *queue.peek()? as usize;
            let ready = site.ready_s(delivery as u32, berth).max(*free);
            Some((ready.max(machine_free), latest_starts[delivery], ready, berth))
        });
        let Some((_, _, mut time, berth)) = next.min() else { return draws };
        let Some(delivery) = waiting[berth].next() else { return draws };
        let (max_tph, mut recipe, mut end) = (site.berths[berth].max_tph, recipes[delivery as usize].clone(), time);
        // A pile that a machine is on goes first. The largest part goes last, where it can make up the exact tonnes.
        let is_manned = |pile: u32| machines.iter().any(|machine| machine.1 == pile);
        recipe.sort_by(|a, b| is_manned(b.0).cmp(&is_manned(a.0)).then(a.1.total_cmp(&b.1)));
        for (pile, tonnes) in recipe {
            let Some(pattern) = ground.usual_pattern(pile) else { continue };
            let wait = |&machine: &u16| (machines[machine as usize].0.max(time), machines[machine as usize].1 != pile);
            let Some(machine) = ground.machines_for(pile, pattern, berth).min_by_key(wait) else { continue };
            let (begins, rate) = (wait(&machine).0, site.machines[machine as usize].rates(max_tph).1);
            machines[machine as usize] = (begins + (3600.0 * tonnes / rate) as i64, pile);
            end = end.max(machines[machine as usize].0);
            time = if 2.0 * rate > max_tph { end } else { begins };
            draws.push(Draw { delivery, pile, machine, berth: berth as u8, pattern, blends: false, tonnes });
        }
        berths_free[berth] =
            site.berths[berth].leaves(site.orders[delivery as usize].is_tidal, end) + site.berths[berth].changeover_s;
    }
}

/// By delivery, when it must begin so that neither it nor any behind it in its queue is late.
fn latest_starts(ground: Ground) -> Vec<i64> {
    let (site, scales) = (ground.site, ground.scales);
    let mut starts = vec![i64::MAX; site.orders.len()];
    for (queue, berth) in ground.start.lineup.queues.iter().zip(&site.berths) {
        let mut next = i64::MAX;
        for &delivery in queue.iter().rev() {
            let end =
                site.orders[delivery as usize].due_s.unwrap_or(i64::MAX).min(next.saturating_sub(berth.changeover_s));
            next = end.saturating_sub((ground.need(delivery) / scales.job_t * scales.job_s) as i64);
            starts[delivery as usize] = next;
        }
    }
    starts
}
