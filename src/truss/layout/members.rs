//! A layout: members of any area, and their forces.

use super::Problem;
use super::interior::Interior;
use crate::truss::Point;
use std::collections::{BTreeMap, BTreeSet};

/// The share of the largest load by which a joint may be out of balance.
const IMBALANCE: f64 = 1e-4;
/// A force under this share of a member's largest does not count as a change of sense.
const TRACE: f64 = 0.02;
/// Two members that meet within this angle, in radians, are one.
const STRAIGHT: f64 = 1e-3;

#[derive(Clone)]
pub struct Layout {
    /// By joint of the problem.
    pub at: Vec<Point>,
    pub members: Vec<Member>,
}

#[derive(Clone)]
pub struct Member {
    pub ends: [usize; 2],
    pub area: f64,
    /// By case of the problem. Tension is positive.
    pub forces: Vec<f64>,
}

impl Member {
    /// Whether some case pulls it, and whether some case pushes it, by more than a trace.
    pub fn senses(&self) -> [bool; 2] {
        let trace = TRACE * self.forces.iter().fold(0.0, |most: f64, force| most.max(force.abs()));
        [1.0, -1.0].map(|sign| self.forces.iter().any(|force| sign * force > trace))
    }
}

impl Layout {
    pub(super) fn of(problem: &Problem, at: Vec<Point>, ends: &[[usize; 2]], solved: &Interior) -> Self {
        let member = |(&ends, forces): (_, &[f64])| Member {
            ends,
            area: solved.program.area_for(forces) * problem.force / problem.stresses[0],
            forces: forces.iter().map(|force| force * problem.force).collect(),
        };
        Self { at, members: ends.iter().zip(solved.at.forces.chunks(problem.cases.len())).map(member).collect() }
    }

    pub fn span(&self, member: &Member) -> Point {
        self.at[member.ends[1]] - self.at[member.ends[0]]
    }

    pub fn volume(&self) -> f64 {
        self.members.iter().map(|member| member.area * self.span(member).norm()).sum()
    }

    /// Its volume, with the charge for joints.
    pub fn cost(&self, problem: &Problem) -> f64 {
        self.volume() + problem.joint_length * self.members.iter().map(|member| member.area).sum::<f64>()
    }

    pub fn largest_area(&self) -> f64 {
        self.members.iter().map(|member| member.area).fold(0.0, f64::max)
    }

    /// Those with more than a share of the largest area.
    pub fn stouter_than(&self, share: f64) -> impl Iterator<Item = &Member> {
        let least = share * self.largest_area();
        self.members.iter().filter(move |member| member.area > least)
    }

    /// Those that a member ends at.
    pub fn joints(&self) -> BTreeSet<usize> {
        self.members.iter().flat_map(|member| member.ends).collect()
    }

    pub fn is_balanced(&self, problem: &Problem) -> bool {
        problem.cases.iter().enumerate().all(|(index, case)| {
            let mut rest = vec![Point::zeros(); self.at.len()];
            case.loads.iter().for_each(|(joint, force)| rest[*joint] += force);
            for member in &self.members {
                let pull = self.span(member).normalize() * member.forces[index];
                rest[member.ends[0]] += pull;
                rest[member.ends[1]] -= pull;
            }
            let mut axes = rest.iter().zip(&problem.joints).flat_map(|(rest, joint)| rest.iter().zip(joint.fixed));
            axes.all(|(rest, is_fixed)| is_fixed || rest.abs() <= IMBALANCE * problem.force)
        })
    }

    /// Makes one member of two that meet, alone, at a free joint with no load. They can only be in line.
    pub fn merge_in_line(&mut self, problem: &Problem) {
        let mut at_joints = BTreeMap::<usize, Vec<usize>>::new();
        for (index, member) in self.members.iter().enumerate() {
            member.ends.into_iter().for_each(|joint| at_joints.entry(joint).or_default().push(index));
        }
        let mut is_gone = vec![false; self.members.len()];
        let is_plain = |joint: &usize| !problem.joints[*joint].is_anchor && problem.joints[*joint].fixed == [false; 3];
        for joint in self.joints().into_iter().filter(is_plain) {
            let [kept, gone] = at_joints[&joint][..] else { continue };
            let [near, far] = [kept, gone].map(|index| self.members[index].ends.iter().sum::<usize>() - joint);
            let line = [self.at[near], self.at[far]];
            let is_straight = (self.at[joint] - line[0]).angle(&(line[1] - self.at[joint])) < STRAIGHT;
            if is_straight && problem.region().is_none_or(|region| region.has_line(line)) {
                (self.members[kept].ends, is_gone[gone]) = ([near, far], true);
                at_joints.entry(far).or_default().iter_mut().filter(|own| **own == gone).for_each(|own| *own = kept);
            }
        }
        let mut is_gone = is_gone.into_iter();
        self.members.retain(|_| is_gone.next() == Some(false));
    }
}
