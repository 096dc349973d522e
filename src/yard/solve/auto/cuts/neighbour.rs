//! Random changes to a list of moves. The decoder makes any list valid, so they need not know the rules.

use crate::search::Random;
use crate::yard::site::Site;
use crate::yard::step::{Choice, Move, State};
use rand::RngExt;
use rand::seq::IndexedRandom;

/// Chances within a change. Each rarer kind gains less often than the usual one, and reaches plans that it cannot.
const FAR: f64 = 0.2;
const ENDS_SHORT: f64 = 0.2;
const DISPLACES_NOTHING: f64 = 0.4;
const DIGS_DOWN: f64 = 0.6;
const DISPLACES_AS_MANY: f64 = 0.6;
/// The mean and the most jobs that a change adds to its first. Longer ones get further, and are taken less often.
const MEAN_LENGTH: f64 = 2.2;
const MOST_LENGTH: f64 = 30.0;
/// Added to each relocation when a cut is drawn, so that the nearest does not always win.
const NEARNESS_S: i64 = 30;

/// Changes `list`, which holds the moves from `state` on. It gives how many of them the change reaches.
pub fn change(site: &Site, state: &State, list: &mut Vec<Move>, random: &mut Random) -> Option<usize> {
    let Move::Dig(first) = *list.first()? else {
        // Giving up is tried a job later.
        list.get(1)?;
        list.swap(0, 1);
        return Some(2);
    };
    match random.random_range(0..20) {
        0..=9 => bring_forward(site, state, list, first, random),
        10..=12 => {
            let (length, by) = (
                short(random).min(list.len()),
                short(random) * if random.random_bool(FAR) { short(random) } else { 1 },
            );
            let reach = (length + by).min(list.len());
            list[..reach].rotate_left(length);
            Some(reach)
        }
        13..=15 => {
            // The same among one machine's own jobs.
            let (length, by) = (short(random), short(random));
            let places: Vec<_> = own_places(list, first.machine, 0).take(length + by).collect();
            let mut own: Vec<_> = places.iter().map(|&at| list[at]).collect();
            own.rotate_left(length % places.len());
            places.iter().zip(own).for_each(|(&at, next)| list[at] = next);
            places.last().map(|last| last + 1)
        }
        16 | 17 if site.machines.len() > 1 => {
            let reaching = (0..).zip(&site.machines).filter(|(other, machine)| {
                *other != first.machine && machine.reaches[site.cut(first.cut).stock as usize]
            });
            let (machine, own) = *reaching.collect::<Vec<_>>().choose(random)?;
            list[0] = Move::Dig(Choice { machine, direction: *own.directions.choose(random)?, ..first });
            Some(1)
        }
        18 if site.orders[first.delivery as usize].short_per_t.is_some() && random.random_bool(ENDS_SHORT) => {
            list.insert(0, Move::Forgo(first.delivery));
            Some(1)
        }
        _ => {
            list.drain(..short(random).min(3).min(list.len()));
            Some(0)
        }
    }
}

/// Mostly 1 or 2, and now and then many.
fn short(random: &mut Random) -> usize {
    1 + (-MEAN_LENGTH * random.random::<f64>().ln()).min(MOST_LENGTH) as usize
}

fn own_places(list: &[Move], machine: u16, from: usize) -> impl Iterator<Item = usize> {
    (from..list.len()).filter(move |&at| matches!(list[at], Move::Dig(choice) if choice.machine == machine))
}

/// Has the first job's machine dig a nearby open cut now, and perhaps the run of cuts that followed that one.
fn bring_forward(
    site: &Site,
    state: &State,
    list: &mut Vec<Move>,
    first: Choice,
    random: &mut Random,
) -> Option<usize> {
    let mut drawn: Option<(f64, Choice)> = None;
    state.each_choice(site, first.machine, first.delivery, |choice| {
        let distance = (state.relocation(site, choice) + NEARNESS_S) as f64 * random.random::<f64>();
        drawn = drawn
            .filter(|(nearest, _)| choice == first || *nearest < distance)
            .or((choice != first).then_some((distance, choice)));
    });
    let (_, choice) = drawn?;
    let (length, displaced) = (short(random), if random.random_bool(DISPLACES_NOTHING) { 0 } else { short(random) });
    let later = list.iter().position(|next| matches!(next, Move::Dig(other) if other.cut == choice.cut));
    let (mut run, mut vacated) = (vec![choice], Vec::new());
    if let Some(Move::Dig(old)) = later.map(|at| list[at]) {
        vacated.extend(own_places(list, old.machine, later?).take(length));
        let followers =
            vacated[1..].iter().filter_map(|&at| if let Move::Dig(next) = list[at] { Some(next) } else { None });
        run.extend(followers.map(|next| Choice { cut: next.cut, direction: next.direction, ..choice }));
    } else {
        let onwards = |last: &Choice| {
            let place = site.cut(last.cut);
            let cut =
                if random.random_bool(DIGS_DOWN) { place.below } else { place.entry[1 - last.direction as usize] };
            (!state.face.is_gone(cut)).then_some(Choice { cut, ..*last })
        };
        run = std::iter::successors(Some(choice), onwards).take(length).collect();
    }
    // The run takes the places of the machine's next jobs, and those go to where the run was.
    let displaced = if displaced > 0 && random.random_bool(DISPLACES_AS_MANY) { run.len() } else { displaced };
    let taken: Vec<_> = own_places(list, first.machine, 0)
        .take(displaced)
        .take_while(|&at| later.is_none_or(|later| at < later))
        .collect();
    let old: Vec<_> = taken.iter().map(|&at| list[at]).collect();
    let reach = vacated.last().or(taken.last()).map_or(0, |last| last + 1) + run.len();
    if let Some(&at) = vacated.first() {
        let Move::Dig(host) = list[at] else { return None };
        let rehomed = old.iter().filter_map(|next| {
            if let Move::Dig(next) = next {
                Some(Choice { cut: next.cut, direction: next.direction, ..host })
            } else {
                None
            }
        });
        replace(list, &vacated, rehomed.map(Move::Dig));
    }
    if taken.is_empty() {
        drop(list.splice(..0, run.into_iter().map(Move::Dig)))
    } else {
        replace(list, &taken, run.into_iter().map(Move::Dig))
    }
    Some(reach)
}

/// Puts `moves` in the rising `places`, one each. Any more follow the last, and places left over are closed up.
fn replace(list: &mut Vec<Move>, places: &[usize], mut moves: impl Iterator<Item = Move>) {
    let filled = places.iter().zip(moves.by_ref()).map(|(&at, next)| list[at] = next).count();
    places[filled..].iter().rev().for_each(|&at| _ = list.remove(at));
    if let Some(last) = places.last().filter(|_| filled == places.len()) {
        list.splice(last + 1..last + 1, moves);
    }
}
