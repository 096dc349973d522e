//! Fewer members for a little more volume.
//!
//! A charge by area cannot tell one member from two of half the size, and with several load cases there are many such ties.
//! So each member also pays a fixed charge. That is spread over its last area, and the program is solved again, until the
//! thin members have priced themselves out (slope scaling: Kim and Pardalos, 1999).

use super::interior::{Interior, Start};
use super::program::Program;
use super::{Layout, Problem};
use crate::search::Round;

/// The fixed charge is the joint length times this share of the largest area. More gives fewer members and more volume.
const FIXED_CHARGE: f64 = 0.25;
/// By pass, the share of the largest area that every member is taken to have beyond its own. It starts high, so that a
/// member that is thin by chance can still grow.
const GRACES: [f64; 7] = [0.1, 0.03, 0.01, 0.003, 0.001, 0.001, 0.001];
/// A thinner share of the largest area carries only what the interior point left in it.
const TRACE: f64 = 1e-6;
/// The charges differ by up to this share. Mirror images would otherwise share their load for ever.
const NUDGE: f64 = 0.02;

pub fn simplified(problem: &Problem, mut layout: Layout, round: &Round) -> Layout {
    let largest = layout.largest_area();
    let charge = FIXED_CHARGE * problem.joint_length * largest;
    let cost = |layout: &Layout| layout.cost(problem) + charge * layout.members.len() as f64;
    let mut best = layout.clone();
    for grace in GRACES.into_iter().take_while(|_| charge > 0.0 && !round.interrupted()) {
        let ends = Vec::from_iter(layout.members.iter().map(|member| member.ends));
        let mut program = Program::new(problem, &layout.at, &ends);
        for (index, (column, member)) in program.columns.iter_mut().zip(&layout.members).enumerate() {
            let nudge = 1.0 + NUDGE * index as f64 / ends.len() as f64;
            column.price += nudge * charge / (member.area + grace * largest) / problem.size;
        }
        let Some(mut interior) = Interior::new(program, Start::blind()) else { break };
        interior.solve(1e-9, round);
        layout = Layout::of(problem, layout.at.clone(), &ends, &interior);
        let mut lean = Layout { members: layout.stouter_than(TRACE).cloned().collect(), at: layout.at.clone() };
        if !lean.is_balanced(problem) {
            continue;
        } else if problem.source != super::Source::Bars {
            lean.merge_in_line(problem);
        }
        // Merging drops the little that a kink carried.
        if lean.is_balanced(problem) && cost(&lean) < cost(&best) {
            best = lean;
        }
    }
    best
}
