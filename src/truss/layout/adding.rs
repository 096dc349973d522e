//! Member adding (Gilbert and Tyas, 2003): solve on a few candidates, add those that the duals call for, and repeat.

use super::candidates::Candidates;
use super::interior::{Interior, Start};
use super::program::Program;
use super::{Layout, Problem};
use crate::files::Fault;
use crate::search::Round;
use crate::truss::Point;
use rayon::prelude::*;
use std::collections::HashSet;

/// No sensible layout costs this much, and a prop that carries a hundredth of a load does.
const ABSURD: f64 = 1e4;
/// The share of the largest load that the props may carry unnoticed.
const UNPROPPED: f64 = 1e-5;
/// The share by which the members may grow in a round. More means fewer rounds, each with a denser factor.
const GROWTH: f64 = 0.15;
/// How closely the first round is solved. Later ones go by how much the best candidate could still gain.
const ROUGHLY: f64 = 0.05;
/// How much more exactly it solves when no member helps and there is still no proof, and the most exactly it can.
const TIGHTENING: f64 = 5.0;
const FINEST: f64 = 1e-7;
/// Each round is solved to this share of what members could still gain. More exactly would be wasted.
const OF_THE_GAIN: f64 = 0.2;
/// How far inside its bounds a warm start is put, for that gain. Nearer saves steps, until it jams.
const DOUBT_PER_GAIN: f64 = 0.3;
const LEAST_DOUBT: f64 = 0.003;
const MOST_DOUBT: f64 = 0.1;
/// So that a small problem does not creep.
const FEWEST_ADDED: usize = 100;
/// Members thinner than a share of the stoutest are dropped. The largest share that still balances is used.
const WISPS: [f64; 6] = [3e-3, 1e-3, 1e-4, 1e-5, 1e-6, 0.0];

pub struct Adding {
    candidates: Candidates,
    /// The candidates that are solved for.
    pub active: Vec<[usize; 2]>,
    interior: Interior,
    /// The share by which the cost may end above the least.
    wanted: f64,
    /// How closely this round is solved. Early rounds need only rough duals.
    within: f64,
    /// No layout of these candidates has less volume, with the charge for joints.
    pub bound: f64,
    /// The last that carried the loads.
    pub layout: Option<Layout>,
}

fn too_large() -> Fault {
    Fault::new("", "this layout would need over 1 GB of memory; use fewer nodes or fewer load cases")
}

impl Adding {
    pub fn new(problem: &Problem, candidates: Candidates, wanted: f64) -> Result<Self, Fault> {
        let active = candidates.shortest(problem);
        let interior = Interior::new(Program::new(problem, &problem.places(), &active), Start::blind());
        Ok(Self {
            candidates,
            active,
            interior: interior.ok_or_else(too_large)?,
            wanted,
            within: ROUGHLY,
            bound: 0.0,
            layout: None,
        })
    }

    /// True once the layout is the least, as nearly as was wanted or as rounding allows.
    pub fn round(&mut self, problem: &Problem, round: &Round) -> Result<bool, Fault> {
        let is_solved = self.interior.solve(self.within, round);
        if round.interrupted() {
            return Ok(false);
        }
        let ([cost, of_props], moved) =
            (self.interior.costs(), self.interior.program.by_joint(&self.interior.at.moved));
        let (helpful, most_worth) = self.helpful(problem, &moved);
        let bound = self.interior.work() / most_worth.max(1.0);
        self.bound = self.bound.max(bound * problem.unit_volume());
        let excess = (cost + of_props) * problem.unit_volume() / self.bound - 1.0;
        let is_done = excess <= self.wanted || helpful.is_empty() && (!is_solved || self.within < FINEST);
        match propped(&self.interior) {
            Some([joint, axis, case]) if is_done || bound > ABSURD => {
                return Err(problem.cannot_carry([joint, axis, case], self.candidates.is_in_parts()));
            }
            Some(_) => {}
            None => self.layout = Some(Layout::of(problem, problem.places(), &self.active, &self.interior)),
        }
        if is_done {
            let lean = self.layout.as_ref().and_then(|layout| without_wisps(problem, layout, self.wanted, round));
            self.layout = lean.or(self.layout.take());
        } else if helpful.is_empty() || most_worth - 1.0 < self.wanted / 2.0 {
            self.within /= TIGHTENING;
        } else {
            self.within = self.within.min((OF_THE_GAIN * (most_worth - 1.0)).max(self.wanted / 4.0));
            let mut forces = std::mem::take(&mut self.interior.at.forces);
            forces.truncate(self.active.len() * problem.cases.len());
            self.active.extend(helpful);
            let program = Program::new(problem, &problem.places(), &self.active);
            let doubt = (DOUBT_PER_GAIN * (most_worth - 1.0)).clamp(LEAST_DOUBT, MOST_DOUBT);
            let warm = Start { forces, moved: program.by_row(&moved), cost, doubt };
            let start = if is_solved && of_props < cost { warm } else { Start::blind() };
            self.interior = Interior::new(program, start).ok_or_else(too_large)?;
        }
        Ok(is_done)
    }

    /// A candidate's worth is the virtual work that it could do, over its price. This gives those to add, and the greatest
    /// worth of all.
    fn helpful(&self, problem: &Problem, moved: &[Point]) -> (Vec<[usize; 2]>, f64) {
        let (cases, [tension, compression]) = (problem.cases.len(), self.interior.program.stresses);
        let (at, active) = (problem.places(), HashSet::<_>::from_iter(&self.active));
        let worth = |from: usize, to: usize| {
            let (span, length) = (at[to] - at[from], (at[to] - at[from]).norm());
            let stretches = (0..cases).map(|case| span.dot(&(moved[to * cases + case] - moved[from * cases + case])));
            let work: f64 = stretches.map(|own| (tension * own).max(-compression * own)).sum();
            work * problem.size / (length * (length + problem.joint_length))
        };
        let most = (GROWTH * self.active.len() as f64) as usize + FEWEST_ADDED;
        let best_of = |(from, later): (usize, &Vec<u16>)| {
            let all = later.iter().map(|&to| (worth(from, to.into()), [from, to.into()]));
            let mut best = Vec::from_iter(all.filter(|(worth, _)| *worth > 1.0));
            best.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            let greatest = best.first().map_or(0.0, |(worth, _)| *worth);
            (Vec::from_iter(best.into_iter().filter(|(_, ends)| !active.contains(ends)).take(most)), greatest)
        };
        let (named, worths): (Vec<_>, Vec<_>) = self.candidates.0.par_iter().enumerate().map(best_of).unzip();
        let mut named = named.concat();
        named.sort_by(|a, b| b.0.total_cmp(&a.0));
        named.truncate(most);
        (named.into_iter().map(|(_, ends)| ends).collect(), worths.into_iter().fold(0.0, f64::max))
    }
}

/// The joint, axis and case of the prop that carries most, if any carries anything.
fn propped(interior: &Interior) -> Option<[usize; 3]> {
    let (program, forces) = (&interior.program, &interior.at.forces);
    let of_props = program.members * program.cases..program.columns.len() * program.cases;
    let row = |at: usize| program.columns[at / program.cases].entries[0].0;
    // A prop that one case needs is there for the others too, though they may have no load on it.
    let is_loaded = |at: usize| program.loads[row(at) * program.cases + at % program.cases] != 0.0;
    let working = of_props.filter(|&at| forces[at].abs() > UNPROPPED);
    let most = working.max_by_key(|&at| (is_loaded(at), forces[at].abs().to_bits()))?;
    let place = program.rows.as_flattened().iter().position(|own| *own == Some(row(most)))?;
    Some([place / 3, place % 3, most % program.cases])
}

/// An interior point leaves a trace of force in every member. This solves again with only those that matter.
fn without_wisps(problem: &Problem, layout: &Layout, wanted: f64, round: &Round) -> Option<Layout> {
    WISPS.into_iter().find_map(|share| {
        let members = Vec::from_iter(layout.stouter_than(share).map(|member| member.ends));
        let mut interior = Interior::new(Program::new(problem, &layout.at, &members), Start::blind())?;
        interior.solve(1e-8, round);
        let mut lean = Layout::of(problem, layout.at.clone(), &members, &interior);
        lean.members = lean.stouter_than(1e-6).cloned().collect();
        let is_as_good = lean.cost(problem) <= layout.cost(problem) * (1.0 + wanted / 2.0);
        (is_as_good && lean.is_balanced(problem)).then_some(lean)
    })
}
