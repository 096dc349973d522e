//! Sized designs, and the lightest that a search has found for each topology.

use crate::files::Saved;
use crate::search::Round;
use crate::truss::Design;
use crate::truss::analysis::{Frame, Ground, Profile};
use std::sync::Arc;

/// A tenth of the checker's tolerance.
pub const FEASIBLE: f64 = 1.0 + 1e-7;

#[derive(Clone, Debug)]
pub struct Candidate {
    /// By group: whether it is kept, and if so its place in the catalogue.
    pub kept: Vec<bool>,
    pub sections: Vec<usize>,
    pub shape: Vec<f64>,
    pub weight: f64,
    /// Its worst ratio to a limit; infinite for a mechanism.
    pub ratio: f64,
}

impl Candidate {
    /// Analyses a design afresh, and tests its stability: searches drift towards near-mechanisms.
    pub(super) fn judged(frame: &mut Frame, sections: &[usize], shape: &[f64]) -> Self {
        let (ground, profiles) = (frame.ground, profiles(frame.ground, sections));
        let mut kept = vec![false; sections.len()];
        frame.groups.iter().for_each(|&group| kept[group] = true);
        frame.set_shape(shape);
        let stands = super::repair::missing_joints(ground, &ground.degrees(&kept)) == 0
            && frame.is_surely_stable()
            && frame.analyse(&profiles);
        let ratio = if stands { frame.group_usages(&profiles, &mut Vec::new()) } else { f64::INFINITY };
        Self { kept, sections: sections.to_vec(), shape: shape.to_vec(), weight: frame.weight(&profiles), ratio }
    }

    pub fn is_feasible(&self) -> bool {
        self.ratio <= FEASIBLE
    }

    /// Feasible designs by weight, and after them the others by how far off they are.
    pub(super) fn beats(&self, other: &Self) -> bool {
        (self.ratio.max(FEASIBLE), self.weight) < (other.ratio.max(FEASIBLE), other.weight)
    }

    /// Its Hamming distance from the ground structure.
    pub fn removed(&self) -> usize {
        self.kept.iter().filter(|kept| !**kept).count()
    }

    pub fn design(&self, ground: &Ground) -> Design {
        let truss = &ground.truss;
        let shape = truss.shape.iter().map(|variable| variable.name.clone()).zip(self.shape.iter().copied()).collect();
        let (format, problem, weight) = (Design::FORMAT.into(), Some(truss.name.clone()), Some(self.weight));
        let mut design = Design { format, problem, weight, shape, ..Design::default() };
        for group in (0..self.kept.len()).filter(|&group| self.kept[group]) {
            design.set(ground.groups[group], Some(&truss.sections[ground.catalogue[self.sections[group]].1]));
        }
        design
    }
}

pub fn profiles(ground: &Ground, sections: &[usize]) -> Vec<Profile> {
    sections.iter().map(|&section| ground.section(section)).collect()
}

pub struct Archive {
    pub lightest: Vec<Arc<Candidate>>,
    pub curve: Vec<(f64, f64)>,
    pub closest: Arc<Candidate>,
}

impl Archive {
    const MOST: usize = 2000;

    /// It begins with every bar at the largest section, so that even a search stopped at once has something to show.
    pub fn new(ground: &Ground) -> Self {
        let groups = ground.groups.len();
        let (mut frame, largest) = (Frame::new(ground, &vec![true; groups]), vec![ground.catalogue.len() - 1; groups]);
        let closest = Arc::new(Candidate::judged(&mut frame, &largest, &ground.first_shape()));
        Self { lightest: Vec::from_iter(closest.is_feasible().then(|| closest.clone())), curve: Vec::new(), closest }
    }

    pub fn offer(&mut self, candidate: Candidate, round: &Round) {
        let candidate = Arc::new(candidate);
        if candidate.beats(&self.closest) {
            self.curve.extend(candidate.is_feasible().then(|| (round.seconds(), candidate.weight)));
            self.closest = candidate.clone();
        }
        let place = self.lightest.partition_point(|other| other.weight <= candidate.weight);
        let twin = self.lightest.iter().position(|other| other.kept == candidate.kept);
        if candidate.is_feasible() && twin.is_none_or(|twin| twin >= place) {
            twin.map(|twin| self.lightest.remove(twin));
            self.lightest.insert(place, candidate);
            self.lightest.truncate(Self::MOST);
        }
    }
}
