//! From relaxed areas to catalogue sections: hold a few groups at a time, and let the rest make up for them.

use super::mutate::mutate;
use super::relax::{Relaxation, Sketch};
use super::splice::splice_some;
use super::{MOST_TO_THIN_OUT, Shift, WORK, builds_up};
use crate::search::leading_place;
use crate::truss::analysis::Ground;
use crate::truss::solve::archive::FORBIDDEN;
use crate::truss::solve::{Archive, Candidate, discrete};
use rand::RngExt;
use rand::seq::SliceRandom;
use std::ops::Range;

/// The share of reworkings that change the topology too. They fail more often, and gain more.
const CHANGES_TOPOLOGY: f64 = 0.35;
/// Of the others, with no shape to move, the share that anneal the sections in place of rounding them again.
const ANNEALS: f64 = 0.8;
/// The share of the groups that are rounded again. More can gain more, and loses what was tuned.
const FREED_IF_CHANGED: Range<f64> = 0.3..1.0;
const FREED: Range<f64> = 0.05..0.6;
/// How far towards the next section an area is rounded up. Lower is heavier, and more surely feasible.
const ROUNDS_UP_FROM: Range<f64> = 0.1..0.6;
/// A refiner starts from one of so many lightest designs. More gives variety, and less polish.
const STARTS_AMONG: usize = 40;
/// A design this much heavier is still followed, so that a refiner can cross a plateau.
const TOLERATED: f64 = 1.002;
const LOG_TOLERATED: f64 = 0.002;
/// Groups are held heaviest first, after their weights are scaled by one of these, in so many batches. More is slower.
const LUCK_OF_THE_ORDER: Range<f64> = 0.2..1.0;
const BATCHES: usize = 10;
/// Each section is tried where this share of the weight hangs on the choice, or among so few groups. Trials are slow.
const WORTH_TRIALS: f64 = 0.003;
const FEW_GROUPS: usize = 64;
/// Chance in a trial's rating and in the rounding, so that two refiners of one sketch end differently.
const LUCK_OF_A_TRIAL: f64 = 0.004;
const LUCK_OF_ROUNDING: Range<f64> = 0.3..1.7;
/// Steps of sizing between choices stop at this gain. They only guide, so they need not be exact.
const ROUGHLY: f64 = 2e-5;

/// Rounds the `promising` sketches, and spends the rest of the shift reworking the lightest designs.
pub fn refine<'a>(mut shift: Shift<'a>, promising: &[Sketch], archive: &Archive) -> Shift<'a> {
    for sketch in promising {
        if shift.goes_on() {
            let relaxation = Relaxation::new(shift.ground, sketch.clone());
            let found = round_off(&mut shift, relaxation, f64::INFINITY);
            shift.candidates.extend(found);
        }
    }
    if shift.ground.moves.is_empty() {
        splice_some(&mut shift, archive);
    }
    let rank = leading_place(&mut shift.random, archive.lightest.len().min(STARTS_AMONG), 3);
    let mut current = Candidate::clone(archive.lightest.get(rank).unwrap_or(&archive.closest));
    // The archive begins with every bar at the largest section, which on a large truss is too slow a place to start.
    let is_small = shift.ground.groups.len() <= MOST_TO_THIN_OUT;
    let has_a_start = is_small && !archive.curve.is_empty()
        || !builds_up(shift.ground)
        || current.removed() > 0 && current.ratio < FORBIDDEN;
    while has_a_start && shift.goes_on() {
        shift.work += 100 * shift.ground.links.len().saturating_sub(1000);
        let Some(found) = rework(&mut shift, &current) else { continue };
        if found.beats(&current) || found.is_feasible() && found.weight < TOLERATED * current.weight {
            current = found.clone();
        }
        shift.candidates.push(found);
    }
    shift
}

/// Frees some groups of a design, perhaps changes its topology too, and rounds it again.
fn rework(shift: &mut Shift, design: &Candidate) -> Option<Candidate> {
    let (ground, sketch) = (shift.ground, Sketch::of(shift.ground, design));
    let changed = shift.random.random_bool(CHANGES_TOPOLOGY).then(|| mutate(shift, &sketch)).flatten();
    let is_changed = changed.is_some();
    let mut relaxation = Relaxation::new(ground, changed.unwrap_or(sketch));
    if !relaxation.has_shape() && !is_changed && shift.random.random_bool(ANNEALS) {
        let found = discrete::anneal(&mut relaxation.frame, design, WORK, &mut shift.random, shift.round);
        shift.charge(&relaxation.frame);
        return Some(found);
    }
    let members = relaxation.frame.members.iter().filter(|member| design.kept[ground.links[member.link].group]);
    let mut groups = Vec::from_iter(std::collections::BTreeSet::from_iter(members.map(|member| member.group)));
    groups.shuffle(&mut shift.random);
    let share = if is_changed { shift.random.random_range(FREED_IF_CHANGED) } else { shift.random.random_range(FREED) };
    let freed = ((share * groups.len() as f64) as usize + 1).min(groups.len());
    if !relaxation.has_shape() && freed < groups.len() && shift.random.random_bool(0.5) {
        // The neighbours of the pushed group are the ones that can make up for it.
        ground.sort_around(groups[0], &mut groups);
        groups[..=freed].rotate_left(1);
    }
    for (place, &group) in groups.iter().enumerate().skip(freed) {
        // One group is pushed to another section, or the rounding would tend to come back to where it was.
        let push = if place == freed && !is_changed { shift.random.random_range(-1..=1_i32) } else { 0 };
        relaxation.hold(
            group,
            design.sections[group].saturating_add_signed(push as isize).min(ground.catalogue(group).largest()),
        );
    }
    round_off(shift, relaxation, if design.is_feasible() { design.weight.ln() + LOG_TOLERATED } else { f64::INFINITY })
}

/// `None` once the promise is `hopeless`.
fn round_off(shift: &mut Shift, mut relaxation: Relaxation, hopeless: f64) -> Option<Candidate> {
    let found = dive(shift, &mut relaxation, hopeless).map(|sections| {
        let shape = relaxation.sketch.shape.clone();
        discrete::polish(&mut relaxation.frame, sections, &shape, &mut shift.random, shift.round)
    });
    shift.charge(&relaxation.frame);
    found
}

fn dive(shift: &mut Shift, relaxation: &mut Relaxation, hopeless: f64) -> Option<Vec<usize>> {
    let (ground, round, random) = (shift.ground, shift.round, &mut shift.random);
    let mut free: Vec<_> =
        relaxation.frame.groups.iter().copied().filter(|&group| relaxation.held[group].is_none()).collect();
    // The heaviest go first, while there are still many others to make up for them.
    let mut keys = vec![0.0; ground.groups.len()];
    relaxation
        .frame
        .members
        .iter()
        .for_each(|member| keys[member.group] += relaxation.sketch.areas[member.group] * member.length);
    let total: f64 = keys.iter().sum();
    keys.iter_mut().for_each(|key| *key *= random.random_range(LUCK_OF_THE_ORDER));
    free.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    let (batch, caution) = (free.len().div_ceil(BATCHES), random.random_range(ROUNDS_UP_FROM));
    // With few sections allowed, most of these choices are undone later.
    let is_worth_trials = relaxation.frame.groups.len() <= FEW_GROUPS && ground.truss.limits.max_sections.is_none();
    let mut promise = relaxation.settle(hopeless, round);
    while !free.is_empty() && promise < hopeless {
        for group in free.split_off(free.len().saturating_sub(batch)) {
            let (area, share) = (relaxation.sketch.areas[group], keys[group] / total);
            let catalogue = ground.catalogue(group);
            let (down, up) = (catalogue.down(area), catalogue.up(area));
            let (low, high) = (catalogue.area(down), catalogue.area(up));
            let options = options(ground, group, down, up);
            // Where much weight hangs on the choice, each option is tried.
            if share * (high / low - 1.0) > WORTH_TRIALS && relaxation.has_shape()
                || options.len() > 2 && is_worth_trials
            {
                let trials = options.into_iter().map(|section| {
                    let mut trial = relaxation.clone();
                    trial.hold(group, section);
                    trial.improve(15, ROUGHLY, round);
                    (trial.improve(10, ROUGHLY, round) + LUCK_OF_A_TRIAL * random.random::<f64>(), trial)
                });
                let trials: Vec<_> = trials.collect();
                let analyses = relaxation.frame.analyses;
                let spent: usize = trials.iter().map(|(_, trial)| trial.frame.analyses - analyses).sum();
                (_, *relaxation) = trials.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
                relaxation.frame.analyses = analyses + spent;
            } else {
                relaxation.hold(
                    group,
                    if area - low > (high - low) * caution * random.random_range(LUCK_OF_ROUNDING) { up } else { down },
                );
            }
        }
        relaxation.improve(20, ROUGHLY, round);
        promise = relaxation.improve(12, ROUGHLY, round);
    }
    (promise < hopeless).then_some(())?;
    if relaxation.has_shape() {
        relaxation.set_firmness(100.0);
        for _ in 0..12 {
            if relaxation.improve(40, 1e-7, round) > hopeless + 0.01 || relaxation.worst() <= 1.0 + 1e-10 {
                break;
            }
        }
    }
    Some(relaxation.held.iter().map(|section| section.unwrap_or(0)).collect())
}

/// The sections on either side of an area, and where buckling counts the nearest stiffer ones too.
fn options(ground: &Ground, group: usize, down: usize, up: usize) -> Vec<usize> {
    let mut options = vec![down, up];
    if ground.code.is_some() && down != up {
        let gyration = |section: &usize| ground.section(group, *section).gyration;
        let stiffest_below = (0..=down).max_by(|a, b| gyration(a).total_cmp(&gyration(b))).unwrap_or(down);
        options.extend(
            (up..=ground.catalogue(group).largest()).find(|section| gyration(section) > gyration(&stiffest_below)),
        );
        options.push(stiffest_below);
    }
    options.sort_unstable();
    options.dedup();
    options
}
