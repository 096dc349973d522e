//! Searches among catalogue sections, with the topology and the shape held.

use crate::search::{Random, Round};
use crate::truss::analysis::Frame;
use crate::truss::solve::Candidate;
use crate::truss::solve::archive::{FEASIBLE, profiles};
use crate::truss::solve::resize::{Demand, stiffen};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

/// Grows sections until the design is feasible, and then shrinks each for as long as it stays so.
pub fn polish(
    frame: &mut Frame,
    mut sections: Vec<usize>,
    shape: &[f64],
    random: &mut Random,
    round: &Round,
) -> Candidate {
    let (ground, largest, mut usages) = (frame.ground, frame.ground.catalogue.len() - 1, Vec::new());
    let mut is_feasible = |frame: &mut Frame, sections: &[usize]| {
        let profiles = profiles(ground, sections);
        frame.analyse(&profiles).then(|| frame.group_usages(&profiles, &mut usages) <= FEASIBLE)
    };
    frame.set_shape(shape);
    for _ in 0..40 {
        if is_feasible(frame, &sections) != Some(false) {
            break;
        }
        let (demand, before) = (Demand::of(frame, &profiles(ground, &sections)), sections.clone());
        frame.groups.iter().for_each(|&group| {
            sections[group] = demand.first_passing(frame, group, before[group], largest).unwrap_or(largest)
        });
        stiffen(frame, &demand, &vec![largest; sections.len()], &mut sections);
        if sections == before {
            break;
        }
    }
    let mut groups = if is_feasible(frame, &sections) == Some(true) { frame.groups.clone() } else { Vec::new() };
    groups.shuffle(random);
    for group in groups.into_iter().take_while(|_| !round.interrupted()) {
        while sections[group] > 0 {
            sections[group] -= 1;
            if is_feasible(frame, &sections) != Some(true) {
                sections[group] += 1;
                break;
            }
        }
    }
    Candidate::judged(frame, &sections, shape)
}

/// Simulated annealing that may pass through designs a little over their limits.
pub fn anneal(frame: &mut Frame, start: &Candidate, random: &mut Random, round: &Round) -> Candidate {
    let (ground, groups) = (frame.ground, frame.groups.clone());
    let steps = (super::WORK / frame.work()).min(300 * groups.len());
    let (heat, penalty) = (10_f64.powf(random.random_range(-3.3..-2.2)), random.random_range(0.1..1.2));
    let (mut current, mut best, mut usages) = (start.sections.clone(), start.clone(), Vec::new());
    let mut energy = start.weight.ln() + penalty * start.ratio.max(1.0).ln();
    frame.set_shape(&start.shape);
    for step in (0..steps).take_while(|step| step % 64 > 0 || !round.interrupted()) {
        let mut trial = current.clone();
        for &group in groups.sample(random, 3).take(random.random_range(1..=3)) {
            let stride = if random.random_bool(0.8) { 1 } else { random.random_range(2..=4) };
            trial[group] = if random.random() {
                trial[group].saturating_sub(stride)
            } else {
                (trial[group] + stride).min(ground.catalogue.len() - 1)
            };
        }
        let (profiles, temperature) = (profiles(ground, &trial), heat * 0.05_f64.powf(step as f64 / steps as f64));
        let (weight, bar) = (frame.weight(&profiles), energy - temperature * random.random::<f64>().ln());
        // The weight alone refuses many a trial, with no analysis.
        if weight.ln() > bar || trial == current || !frame.analyse(&profiles) {
            continue;
        }
        let ratio = frame.group_usages(&profiles, &mut usages);
        if (ratio.max(FEASIBLE), weight) < (best.ratio.max(FEASIBLE), best.weight) {
            (best.sections, best.weight, best.ratio) = (trial.clone(), weight, ratio);
        }
        let reached = weight.ln() + penalty * ratio.max(1.0).ln();
        if reached <= bar {
            (current, energy) = (trial, reached);
        }
    }
    Candidate::judged(frame, &best.sections, &best.shape)
}
