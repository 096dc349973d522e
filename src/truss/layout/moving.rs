//! Moves a layout's joints off their grid, and merges those that come together (after He and Gilbert, 2015).
//!
//! Each step is a linear program in the forces and in small moves. A joint's stride halves when it turns back.

use super::interior::{Interior, Start};
use super::program::{Program, Shift};
use super::{Layout, Problem};
use crate::search::Round;
use crate::truss::{Point, box_around};
use std::collections::{BTreeMap, BTreeSet};

/// Past this a step takes seconds, and the layout is too fine to build anyway.
pub const MOST_MEMBERS: usize = 1500;
/// Strides keep their length for the first so many steps, and then all shrink, so that the last leaves no imbalance.
const BOLD_STEPS: i32 = 14;
const STEPS: i32 = 26;
const MOST_MERGES: usize = 12;
/// The share of volume that may be given up for a simpler layout.
const FOR_FEWER_MEMBERS: f64 = 0.005;
/// The price of a prop, in whole layouts. It keeps a step solvable, and must be too dear to be kept.
const FOR_A_PROP: f64 = 20.0;
/// A joint's longest stride, in grid spacings and as a share of its shortest member. The step is linear, so long ones err.
const LONGEST_STRIDE: f64 = 0.15;
const OF_A_MEMBER: f64 = 0.25;
/// A stride is cut when its joint turns back, and else grows, which damps a zigzag.
const IF_TURNED: f64 = 0.5;
const IF_ONWARD: f64 = 1.2;
/// Joints within so many grid spacings are tried as one. Each try costs a solve.
const MERGES_WITHIN: f64 = 0.8;

pub struct Moving {
    /// The last that was in balance.
    pub layout: Layout,
    /// The one that is being moved, and how many steps it has taken.
    pub trial: Layout,
    steps: i32,
    /// By joint and direction: its stride, and its last move.
    strides: BTreeMap<(usize, usize), (f64, f64)>,
    /// From one joint of the problem to the next.
    spacing: f64,
    least_volume: f64,
    /// The pairs of joints that the trial merged, and those that are not to be tried again.
    merged: Vec<[usize; 2]>,
    refused: BTreeSet<[usize; 2]>,
    merges: usize,
}

impl Moving {
    pub fn new(problem: &Problem, mut layout: Layout) -> Self {
        layout.merge_in_line(problem);
        let (joints, least_volume) = (layout.joints(), layout.volume());
        let nearest = |joint: &usize| {
            let distances = layout.at.iter().map(|other| (other - layout.at[*joint]).norm());
            distances.filter(|own| *own > 0.0).fold(problem.size, f64::min)
        };
        let spacing = joints.iter().map(nearest).sum::<f64>() / joints.len() as f64;
        let (steps, strides, merged, refused, merges) = Default::default();
        Self { trial: layout.clone(), layout, steps, strides, spacing, least_volume, merged, refused, merges }
    }

    /// True once there is no more to gain.
    pub fn advance(&mut self, problem: &Problem, round: &Round) -> bool {
        self.steps = if self.step(problem, round).is_some() { self.steps + 1 } else { STEPS };
        if self.steps < STEPS {
            return false;
        }
        self.trial.merge_in_line(problem);
        let is_simpler = self.trial.members.len() < self.layout.members.len();
        let most = if is_simpler { self.least_volume * (1.0 + FOR_FEWER_MEMBERS) } else { self.layout.volume() };
        let mut batch = usize::MAX;
        if self.trial.is_balanced(problem) && self.trial.volume() <= most {
            (self.layout, self.least_volume) = (self.trial.clone(), self.least_volume.min(self.trial.volume()));
        } else if self.merged.len() > 1 {
            batch = self.merged.len() / 2;
        } else {
            self.refused.extend(&self.merged);
        }
        (self.trial, self.steps, self.merges) = (self.layout.clone(), 0, self.merges + 1);
        self.strides.clear();
        self.merge(problem, batch);
        self.merged.is_empty() || self.merges > MOST_MERGES
    }

    fn step(&mut self, problem: &Problem, round: &Round) -> Option<()> {
        let (trial, ends) = (&self.trial, Vec::from_iter(self.trial.members.iter().map(|member| member.ends)));
        let (mut program, cost) = (Program::new(problem, &trial.at, &ends), trial.volume() / problem.unit_volume());
        program.prop_every_row(FOR_A_PROP * cost);
        // The charge for joints has done its work, and would now only bend the members.
        program.columns[..ends.len()].iter_mut().for_each(|own| own.price -= problem.joint_length / problem.size);
        let (longest, mut moves) =
            (LONGEST_STRIDE * self.spacing * 0.55_f64.powi((self.steps - BOLD_STEPS).max(0)), Vec::new());
        for joint in trial.joints() {
            let lengths =
                trial.members.iter().filter(|own| own.ends.contains(&joint)).map(|own| trial.span(own).norm());
            let longest = lengths.fold(longest, |most, length| most.min(OF_A_MEMBER * length));
            for (index, way) in ways(problem, joint).into_iter().enumerate() {
                let stride = self.strides.entry((joint, index)).or_insert((longest, 0.0));
                stride.0 = stride.0.min(longest);
                let room = [1.0, -1.0].map(|sign| room(problem, trial, joint, way * sign, stride.0) / problem.size);
                if room[0] + room[1] > 1e-9 {
                    program.shifts.push(shift(problem, trial, &program, joint, way, room));
                    moves.push((joint, index, way));
                }
            }
        }
        let mut interior = Interior::new(program, Start { cost, ..Start::blind() })?;
        (interior.solve(1e-7, round) || interior.solve(1e-4, round)).then_some(())?;
        let mut next = Layout::of(problem, trial.at.clone(), &ends, &interior);
        // A member that a bold step has no use for may be wanted again by the next.
        if self.steps >= BOLD_STEPS {
            next.members = next.stouter_than(1e-5).cloned().collect();
        }
        let distances = &interior.at.forces[interior.at.forces.len() - moves.len()..];
        for (&(joint, index, way), &distance) in moves.iter().zip(distances) {
            next.at[joint] += way * distance * problem.size;
            let (stride, last) = self.strides.entry((joint, index)).or_default();
            (*stride, *last) = (*stride * if distance * *last < 0.0 { IF_TURNED } else { IF_ONWARD }, distance);
        }
        // Moves that were each allowed alone may together take a member out of the region.
        let strays = |next: &Layout| {
            let is_out = |ends: &[usize; 2]| !is_inside(problem, ends.map(|joint| next.at[joint]));
            let ends = next.members.iter().map(|member| member.ends).filter(is_out).flatten();
            Vec::from_iter(ends.filter(|&joint| next.at[joint] != trial.at[joint]))
        };
        while let Some(joints) = Some(strays(&next)).filter(|joints| !joints.is_empty()) {
            joints.iter().for_each(|&joint| next.at[joint] = trial.at[joint]);
            self.strides.iter_mut().filter(|((joint, _), _)| joints.contains(joint)).for_each(|(_, own)| own.0 /= 2.0);
        }
        self.trial = next;
        Some(())
    }

    /// Merges up to `most` pairs of close joints in the trial, the closest first.
    fn merge(&mut self, problem: &Problem, most: usize) {
        let (trial, joints) = (&mut self.trial, Vec::from_iter(self.layout.joints()));
        let is_held = |joint: usize| problem.joints[joint].fixed != [false; 3];
        let rank = |joint: usize| (problem.joints[joint].is_anchor, is_held(joint), joint);
        let pairs = joints.iter().flat_map(|&gone| joints.iter().map(move |&kept| [gone, kept]));
        let may_merge = |pair @ &[gone, kept]: &[usize; 2]| {
            rank(gone) < rank(kept)
                && !problem.joints[gone].is_anchor
                && is_held(gone) <= is_held(kept)
                && !self.refused.contains(pair)
        };
        let apart =
            pairs.filter(may_merge).map(|[gone, kept]| ((trial.at[gone] - trial.at[kept]).norm(), [gone, kept]));
        let mut close = Vec::from_iter(apart.filter(|(distance, _)| *distance < MERGES_WITHIN * self.spacing));
        close.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.merged.clear();
        for (_, [gone, kept]) in close {
            let is_new = self.merged.as_flattened().iter().all(|joint| ![gone, kept].contains(joint));
            if self.merged.len() < most && is_new && stays_inside(problem, trial, gone, trial.at[kept]) {
                trial
                    .members
                    .iter_mut()
                    .flat_map(|own| &mut own.ends)
                    .filter(|end| **end == gone)
                    .for_each(|end| *end = kept);
                self.merged.push([gone, kept]);
            }
        }
        let mut distinct = BTreeMap::<_, super::Member>::new();
        for member in trial.members.drain(..).filter(|member| member.ends[0] != member.ends[1]) {
            let add = |twin: &mut super::Member| {
                twin.area += member.area;
                twin.forces.iter_mut().zip(&member.forces).for_each(|(own, more)| *own += more);
            };
            distinct.entry(BTreeSet::from(member.ends)).and_modify(add).or_insert(member);
        }
        trial.members.extend(distinct.into_values());
    }
}

/// The directions in which a joint may move. One on a wall slides along it.
fn ways(problem: &Problem, joint: usize) -> Vec<Point> {
    let joint = &problem.joints[joint];
    match problem.region().and_then(|region| region.wall_at(joint.at)) {
        _ if joint.is_anchor => Vec::new(),
        Some([from, to]) => Vec::from_iter((to - from).try_normalize(0.0)),
        None => (0..problem.dimensions).map(|axis| Point::ith(axis, 1.0)).collect(),
    }
}

/// How much of a `stride` a joint may take along `way`.
fn room(problem: &Problem, layout: &Layout, joint: usize, way: Point, stride: f64) -> f64 {
    let may_go = |distance: &f64| {
        let (to, is_free) = (layout.at[joint] + way * *distance, problem.joints[joint].fixed == [false; 3]);
        let is_allowed = match problem.region() {
            Some(region) => is_free || region.wall_at(to).is_some(),
            None => {
                box_around(problem.joints.iter().map(|own| own.at)).is_some_and(|(low, high)| low <= to && to <= high)
            }
        };
        is_allowed && stays_inside(problem, layout, joint, to)
    };
    [stride, stride / 4.0].into_iter().find(may_go).unwrap_or(0.0)
}

fn is_inside(problem: &Problem, line: [Point; 2]) -> bool {
    problem.region().is_none_or(|region| region.has_line(line))
}

/// Whether a joint's members would, if it went `to` another place.
fn stays_inside(problem: &Problem, layout: &Layout, joint: usize, to: Point) -> bool {
    let own = layout.members.iter().filter(|member| member.ends.contains(&joint));
    let mut others = own.map(|member| layout.at[member.ends[0] + member.ends[1] - joint]);
    others.all(|other| other == to || is_inside(problem, [other, to]))
}

/// What a move does at the present forces: its members change in length, and turn their forces with them.
fn shift(problem: &Problem, layout: &Layout, program: &Program, joint: usize, way: Point, room: [f64; 2]) -> Shift {
    let (mut price, mut entries) = (0.0, BTreeMap::<usize, f64>::new());
    for member in layout.members.iter().filter(|member| member.ends.contains(&joint)) {
        let other = member.ends[0] + member.ends[1] - joint;
        let span = (layout.at[joint] - layout.at[other]) / problem.size;
        let along = span.normalize();
        price += member.area * problem.stresses[0] / problem.force * along.dot(&way);
        let turn = (way - along * along.dot(&way)) / span.norm();
        for (row, share) in program.entries(joint, turn).chain(program.entries(other, -turn)) {
            for (case, force) in member.forces.iter().enumerate() {
                *entries.entry(row * program.cases + case).or_default() += share * force / problem.force;
            }
        }
    }
    Shift { price, entries: entries.into_iter().collect(), room }
}
