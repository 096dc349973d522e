//! The draws of an earlier plan, fitted to the stock and the deliveries as they now are.

use super::draw::{Draw, Ground};
use crate::yard::NOTHING_T;
use crate::yard::solve::Task;
use crate::yard::solve::auto::tape::Pattern;
use crate::yard::step::{Choice, FULL_FEED, Move};

pub fn recovered_draws(task: &Task, ground: Ground) -> Vec<Draw> {
    let (site, start) = (ground.site, ground.start);
    let is_possible = |(choice, ..): &(Choice, f64, i64)| {
        let (cut, delivery) = (site.cut(choice.cut), choice.delivery);
        cut.diggable
            && !start.face.is_gone(choice.cut)
            && !start.is_closed(delivery)
            && ground.takes(delivery, cut.pile)
    };
    let jobs: Vec<_> = task.earlier_jobs().into_iter().filter(is_possible).collect();
    let mut of_piles = vec![Vec::new(); site.piles.len()];
    jobs.iter().for_each(|(choice, ..)| of_piles[site.cut(choice.cut).pile as usize].push(*choice));
    let patterns: Vec<_> = (0..).zip(of_piles).map(|(pile, own)| likest_pattern(ground, pile, own)).collect();
    let (mut timed, mut latest) = (Vec::<(i64, Draw)>::new(), vec![None::<usize>; site.machines.len()]);
    let mut blends = vec![false; site.orders.len()];
    for (Choice { cut, delivery, machine, feed_tph, .. }, tonnes, start_s) in jobs {
        let (pile, tonnes, own) =
            (site.cut(cut).pile, tonnes.min(start.tonnes_left(cut)), &mut latest[machine as usize]);
        let Some(pattern) = patterns[pile as usize] else { continue };
        let berth = start.lineup.berth_of(delivery);
        blends[delivery as usize] |= feed_tph != FULL_FEED;
        if let Some(at) = own.filter(|&at| (timed[at].1.delivery, timed[at].1.pile) == (delivery, pile)) {
            timed[at].1.tonnes += tonnes;
        } else if let Some(machine) = ground.machines_for(pile, pattern, berth).min_by_key(|other| *other != machine) {
            *own = Some(timed.len());
            timed.push((start_s, Draw { delivery, pile, machine, berth: berth as u8, pattern, blends: false, tonnes }));
        }
    }
    fit_tonnes(task, ground, &patterns, &mut timed);
    timed.sort_by_key(|(start_s, _)| *start_s);
    let draws = timed.into_iter().map(|(_, draw)| Draw { blends: blends[draw.delivery as usize], ..draw });
    in_turn(ground, draws.collect())
}

/// The one that digs a pile for longest in the order of these `jobs`.
fn likest_pattern(ground: Ground, pile: u32, mut jobs: Vec<Choice>) -> Option<Pattern> {
    jobs.dedup_by_key(|job| job.cut);
    let Some(first) = jobs.first() else { return ground.usual_pattern(pile) };
    let likeness = |pattern: &Pattern| {
        let steps = ground.tape(pile, *pattern).steps.iter().zip(&jobs);
        steps.take_while(|(step, job)| (step.cut, step.direction) == (job.cut, job.direction)).count()
    };
    let all = (0..Pattern::COUNT).rev().map(Pattern::numbered).chain([Pattern::TO_AND_FRO]);
    let best = all.filter(|pattern| ground.can_dig(first.machine, pile, *pattern)).max_by_key(likeness);
    best.or_else(|| ground.usual_pattern(pile))
}

/// Each delivery gets what it needs, in its old shares as far as its piles hold out, and then from any that do.
fn fit_tonnes(task: &Task, ground: Ground, patterns: &[Option<Pattern>], timed: &mut Vec<(i64, Draw)>) {
    let site = ground.site;
    let room = |(pile, pattern): (u32, &Option<Pattern>)| pattern.map_or(0.0, |own| ground.tape(pile, own).tonnes());
    let (mut room_t, mut asked_t) = (Vec::from_iter((0..).zip(patterns).map(room)), vec![0.0; site.orders.len()]);
    timed.iter().for_each(|(_, draw)| asked_t[draw.delivery as usize] += draw.tonnes);
    let mut lacking_t: Vec<_> = (0..site.orders.len() as u32)
        .map(|each| if ground.start.is_closed(each) { 0.0 } else { ground.need(each) })
        .collect();
    for next in &task.earlier {
        if let Move::Forgo(delivery) = *next {
            lacking_t[delivery as usize] = lacking_t[delivery as usize].min(asked_t[delivery as usize]);
        }
    }
    let factors = Vec::from_iter(lacking_t.iter().zip(&asked_t).map(|(need, asked)| need / asked.max(NOTHING_T)));
    for is_first_pass in [true, false] {
        for (_, draw) in timed.iter_mut() {
            let (room, lacking) = (&mut room_t[draw.pile as usize], &mut lacking_t[draw.delivery as usize]);
            let wanted = if is_first_pass {
                std::mem::take(&mut draw.tonnes) * factors[draw.delivery as usize]
            } else {
                *lacking
            };
            let tonnes = wanted.min(*room).max(0.0);
            (draw.tonnes, *room, *lacking) = (draw.tonnes + tonnes, *room - tonnes, *lacking - tonnes);
        }
    }
    for (delivery, order) in (0..).zip(&site.orders).filter(|(delivery, _)| !ground.start.is_closed(*delivery)) {
        let own = timed.iter().filter(|(_, draw)| draw.delivery == delivery).map(|(start_s, _)| *start_s).max();
        let (mut lacking, mut has_a_draw) = (lacking_t[delivery as usize], own.is_some());
        let (piles, berth) = (site.piles_for(order).iter(), ground.start.lineup.berth_of(delivery));
        let mut piles = Vec::from_iter(piles.copied().take_while(|_| lacking >= NOTHING_T || !has_a_draw));
        piles.sort_by(|a, b| room_t[*b as usize].total_cmp(&room_t[*a as usize]));
        for (pile, pattern) in piles.into_iter().filter_map(|pile| Some((pile, patterns[pile as usize]?))) {
            let (tonnes, machine) =
                (lacking.min(room_t[pile as usize]).max(0.0), ground.machines_for(pile, pattern, berth).next());
            // With no ore left it still needs a draw, to which a search can move some.
            if let Some(machine) = machine.filter(|_| tonnes >= NOTHING_T || !has_a_draw) {
                timed.push((
                    own.unwrap_or(order.earliest_s),
                    Draw { delivery, pile, machine, berth: berth as u8, pattern, blends: false, tonnes },
                ));
                (room_t[pile as usize], lacking, has_a_draw) = (room_t[pile as usize] - tonnes, lacking - tonnes, true);
            }
        }
    }
}

/// Each berth keeps its places in the list, and fills them in the order of its queue.
fn in_turn(ground: Ground, draws: Vec<Draw>) -> Vec<Draw> {
    let mut queues = vec![Vec::new(); ground.site.berths.len()];
    draws.iter().rev().for_each(|draw| queues[draw.berth()].push(*draw));
    queues
        .iter_mut()
        .for_each(|queue| queue.sort_by_key(|draw| std::cmp::Reverse(ground.start.lineup.turn_of(draw.delivery))));
    draws.iter().filter_map(|draw| queues[draw.berth()].pop()).collect()
}
