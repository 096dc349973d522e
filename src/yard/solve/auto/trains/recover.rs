//! Makes a list of acts from jobs that were planned before, and gives an act to every ship and train that has none.

use super::act::{ANYWHERE, Act, Owner};
use crate::yard::Work;
use crate::yard::solve::Task;
use crate::yard::step::{FULL_FEED, Lookup, Move};

/// A job, with its tonnes and its start.
pub type Earlier = (Move, f64, i64);

/// The jobs of the plan that `task` resumes.
pub fn resumed(task: &Task) -> Vec<Earlier> {
    let (Some(plan), lookup) = (&task.resumed, Lookup::new(&task.site)) else { return Vec::new() };
    let usual_t = |cut: u32| task.start.ore.tonnes(cut).max(task.start.ore.largest_t / 2.0);
    let later = plan.in_order().filter(|(_, start_s)| *start_s >= task.start.now);
    let known = later.filter_map(|(work, start_s)| match work {
        Work::Stack(index) => Some((Move::Stack(lookup.placing(&plan.stacking[index])?), 0.0, start_s)),
        Work::Dig(index) => {
            let (choice, tonnes) = (lookup.choice(&plan.jobs[index])?, plan.jobs[index].tonnes);
            Some((
                Move::Dig(choice),
                tonnes.filter(|own| (0.0..1e11).contains(own)).unwrap_or(usual_t(choice.cut)),
                start_s,
            ))
        }
    });
    known.collect()
}

/// In the line-up of the task's start. The acts `beyond` come after the jobs.
pub fn acts(task: &Task, jobs: &[Earlier], beyond: &[Act]) -> Vec<Act> {
    let (site, start) = (&*task.site, &task.start);
    let (mut acts, mut latest) = (Vec::<Act>::new(), vec![None::<usize>; site.piles.len()]);
    for &(next, tonnes, start_s) in jobs {
        let act = match next {
            Move::Stack(own) if start.inflow.aboard_t(site, own.train) > 0.0 => {
                Act { pile: own.pile, machine: own.machine, ..Act::open(Owner::Train(own.train), 0, start_s) }
            }
            Move::Dig(own) if !start.is_closed(own.delivery) => {
                let (berth, pile, machine) = (start.lineup.berth_of(own.delivery), site.cut(own.cut).pile, own.machine);
                let is_gentle = own.feed_tph != FULL_FEED
                    && own.feed_tph < site.machines[machine as usize].rates(site.berths[berth].max_tph).1;
                Act { pile, machine, tonnes, is_gentle, ..Act::open(Owner::Ship(own.delivery), berth, start_s) }
            }
            _ => continue,
        };
        match latest[act.pile as usize].map(|at| &mut acts[at]) {
            Some(before) if !act.is_tip() && (before.owner, before.machine) == (act.owner, act.machine) => {
                before.tonnes += tonnes
            }
            before => {
                before.into_iter().for_each(|before| before.takes_all = act.is_tip() && !before.is_tip());
                latest[act.pile as usize] = Some(acts.len());
                acts.push(act);
            }
        }
    }
    acts.extend(beyond.iter().filter(|act| act.is_tip() || !start.is_closed(act.number())));
    completed(task, acts)
}

fn completed(task: &Task, mut acts: Vec<Act>) -> Vec<Act> {
    let (site, start) = (&*task.site, &task.start);
    let (mut of_ships, mut of_trains) = (vec![Vec::new(); site.orders.len()], vec![Vec::new(); site.trains.len()]);
    for (at, act) in acts.iter().enumerate() {
        (if act.is_tip() { &mut of_trains } else { &mut of_ships })[act.number() as usize].push(at);
    }
    // Each follows the one before it in its queue. `work_s` spaces out those that have no times of their own.
    let place = |acts: &mut Vec<Act>, own: &[usize], open: Act, work_s: f64, after_s: &mut (i64, i64)| {
        if own.is_empty() {
            let start = open.start.max(after_s.1);
            *after_s = (start + 1, start.saturating_add(1 + work_s.min(1e9) as i64));
            return acts.push(Act { pile: ANYWHERE, start, ..open });
        }
        let is_gentle = own.iter().any(|&at| acts[at].is_gentle);
        for &at in own {
            let (start, is_last) = (acts[at].start.max(after_s.0), own.last() == Some(&at));
            acts[at] = Act { start, is_last, is_gentle, settles: open.settles, ..acts[at] };
            *after_s = (start + 1, start + 1);
        }
    };
    for (dumper, siding) in site.sidings.iter().enumerate() {
        let mut after_s = (start.now, start.now);
        for &train in start.inflow.waiting(site, dumper) {
            let own = &site.trains[train as usize];
            let rate_tph = site.fleet().map(|(_, machine)| siding.rate_tph(machine)).fold(1e-3, f64::max);
            let open = Act::open(Owner::Train(train), 0, own.earliest_s);
            place(&mut acts, &of_trains[train as usize], open, 3600.0 * own.tonnes / rate_tph, &mut after_s);
        }
    }
    for (berth, queue) in start.lineup.queues.iter().enumerate() {
        let mut after_s = (start.now, start.now);
        for &ship in queue.iter().filter(|ship| !start.is_closed(**ship)) {
            let (order, cargo, own) = (&site.orders[ship as usize], start.cargo(ship), &of_ships[ship as usize]);
            let lacking_t = own.iter().fold(cargo.need, |need, &at| need - acts[at].tonnes);
            let settles =
                !own.is_empty() && (cargo.tonnes != order.tonnes || order.short_per_t.is_some() && lacking_t > 1.0);
            let open = Act { settles, ..Act::open(Owner::Ship(ship), berth, site.ready_s(ship, berth)) };
            place(&mut acts, own, open, 3600.0 * cargo.need / site.loading_tph(ship, berth).max(1e-3), &mut after_s);
        }
    }
    acts.sort_by_key(|act| act.start);
    acts
}
