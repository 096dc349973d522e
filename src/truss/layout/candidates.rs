//! Every member that a layout may have, and the short ones that it starts from.

use super::{Problem, Source};
use crate::search::Round;
use crate::truss::analysis::Ground;
use fnv::FnvHashMap;
use rayon::prelude::*;

/// By joint, the later joints that it may be joined to. There may be millions, so they are kept small.
#[derive(Clone)]
pub struct Candidates(pub Vec<Vec<u16>>);

const _: () = assert!(2 * crate::truss::MOST_NODES <= u16::MAX as usize);

impl Candidates {
    pub fn of(problem: &Problem, ground: &Ground, round: &Round) -> Self {
        if problem.source == Source::Bars {
            return Self::listed(problem, ground.links.iter().map(|link| link.ends));
        }
        let from = |joint: usize| if round.interrupted() { Vec::new() } else { seen_from(problem, joint) };
        Self((0..problem.joints.len()).into_par_iter().map(from).collect())
    }

    pub fn listed(problem: &Problem, pairs: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut later = vec![Vec::new(); problem.joints.len()];
        pairs.filter(|ends| has_length(problem, *ends)).for_each(|[a, b]| later[a.min(b)].push(a.max(b) as u16));
        for own in &mut later {
            own.sort_unstable();
            own.dedup();
        }
        Self(later)
    }

    /// Whether there are two candidates that no chain of others joins.
    pub fn is_in_parts(&self) -> bool {
        let mut parts = Vec::from_iter(0..self.0.len());
        let pairs =
            || self.0.iter().enumerate().flat_map(|(from, later)| later.iter().map(move |&to| [from, to.into()]));
        for [from, to] in pairs() {
            let (kept, gone) = (parts[from], parts[to]);
            if kept != gone {
                parts.iter_mut().filter(|part| **part == gone).for_each(|part| *part = kept);
            }
        }
        pairs().next().is_some_and(|[first, _]| pairs().any(|[from, _]| parts[from] != parts[first]))
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.0.iter().enumerate().flat_map(|(from, later)| later.iter().map(move |&to| [from, to.into()]))
    }

    /// Each joint's shortest few. On a square grid they are the sides and diagonals of its cells.
    pub fn shortest(&self, problem: &Problem) -> Vec<[usize; 2]> {
        let length = |[from, to]: [usize; 2]| (problem.joints[to].at - problem.joints[from].at).norm_squared();
        let few = if problem.dimensions == 2 { 5 } else { 8 };
        let mut nearest = vec![vec![f64::INFINITY; few]; self.0.len()];
        for (ends, length) in self.pairs().map(|ends| (ends, length(ends))) {
            for joint in ends {
                if length < nearest[joint][few - 1] {
                    nearest[joint][few - 1] = length;
                    nearest[joint].sort_by(f64::total_cmp);
                }
            }
        }
        let is_near = |ends: &[usize; 2]| ends.iter().any(|&joint| length(*ends) <= 1.0001 * nearest[joint][few - 1]);
        self.pairs().filter(is_near).collect()
    }
}

fn has_length(problem: &Problem, [from, to]: [usize; 2]) -> bool {
    (problem.joints[to].at - problem.joints[from].at).norm() > 1e-9 * problem.size
}

/// A member that passes through a joint does no more than the shorter ones along it, unless joints are charged for.
fn seen_from(problem: &Problem, from: usize) -> Vec<u16> {
    let (joints, region) = (&problem.joints, problem.region());
    let others = (0..joints.len()).filter(|&to| has_length(problem, [from, to]));
    let bearings = Vec::from_iter(others.map(|to| {
        let span = joints[to].at - joints[from].at;
        let length = span.norm();
        (to, [span.x, span.y, span.z].map(|own| (own / length * 1e7).round() as i32), length)
    }));
    let mut nearest = FnvHashMap::with_capacity_and_hasher(joints.len(), Default::default());
    for &(_, bearing, length) in bearings.iter().filter(|_| problem.joint_length == 0.0) {
        nearest.entry(bearing).and_modify(|least: &mut f64| *least = least.min(length)).or_insert(length);
    }
    let is_wanted = |&(to, bearing, length): &(usize, [i32; 3], f64)| {
        to > from
            && nearest.get(&bearing).is_none_or(|least| length <= least * (1.0 + 1e-9))
            && region.is_none_or(|own| own.has_line([joints[from].at, joints[to].at]))
    };
    bearings.into_iter().filter(is_wanted).map(|(to, ..)| to as u16).collect()
}
