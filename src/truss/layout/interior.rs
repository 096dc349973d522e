//! Mehrotra's predictor and corrector, shaped to layouts.
//!
//! In each case a column has two slacks, `tension × area − force` and `compression × area + force`, and a shift has the
//! room on either side of it. Their duals and the column's own unknowns are eliminated by hand. What is left has the
//! pattern of a stiffness matrix, with a row for each axis and case, and its unknowns are virtual displacements.

use super::normal::{MOST_TERMS, Normal};
use super::program::Program;
use crate::search::Round;

/// No layout has needed half as many.
const MOST_STEPS: usize = 120;
/// How much of the way to the nearest bound a step goes.
const DARING: f64 = 0.99;
/// The share of a column's stiffness that acts across it too, so that a mechanism can be factorised.
const SIDEWAYS: f64 = 1e-13;

/// A point, or a step from one.
#[derive(Clone, Default)]
pub struct Values {
    /// By column and then case; and after those, the shifts.
    pub forces: Vec<f64>,
    /// The duals of balance.
    pub moved: Vec<f64>,
    /// A pair for each of `forces`.
    slacks: Vec<[f64; 2]>,
    duals: Vec<[f64; 2]>,
}

/// A guess at the answer.
pub struct Start {
    /// As in [`Values`]. What they leave out is 0.
    pub forces: Vec<f64>,
    pub moved: Vec<f64>,
    pub cost: f64,
    /// How far inside its bounds the guess is pushed, as a share of the cost.
    pub doubt: f64,
}

pub struct Interior {
    pub program: Program,
    pub at: Values,
    normal: Normal,
    /// The shares that are left of the start's imbalance and of its duals' error.
    errors: [f64; 2],
    steps: usize,
}

/// How the forces answer to stretching, at one point.
struct Response {
    /// For each force: its own stiffness, and how it follows its column's area.
    stiffness: Vec<f64>,
    following: Vec<f64>,
    /// By column, how its area resists change.
    resistance: Vec<f64>,
}

impl Start {
    pub fn blind() -> Self {
        Self { forces: Vec::new(), moved: Vec::new(), cost: 10.0, doubt: 1.0 }
    }
}

impl Interior {
    /// `None` if it would take too much memory.
    pub fn new(program: Program, start: Start) -> Option<Self> {
        let (cases, [tension, compression]) = (program.cases, program.stresses);
        let sizes = program.columns.iter().map(|own| own.entries.len() * cases);
        let sizes = sizes.chain(program.shifts.iter().map(|own| own.entries.len()));
        let terms = Some(sizes.map(|size| size * (size + 1) / 2).sum()).filter(|terms| *terms <= MOST_TERMS)?;
        let mut pattern = Vec::with_capacity(terms);
        each_term(&program, None, |row, column, _| pattern.push([row as u32, column as u32]));
        let normal = Normal::new(program.loads.len(), pattern.into_iter().map(|own| own.map(|at| at as usize)))?;

        let mut at = Values { forces: start.forces, moved: start.moved, ..Values::default() };
        at.forces.resize(program.columns.len() * cases, 0.0);
        at.moved.resize(program.loads.len(), 0.0);
        let margin = start.doubt * start.cost / program.columns.len() as f64;
        for (column, forces) in program.columns.iter().zip(at.forces.chunks(cases)) {
            let stretches = (0..cases).map(|case| column.stretch(&at.moved, cases, case));
            let work: f64 = stretches.clone().map(|own| (tension * own).max(-compression * own)).sum();
            let spare =
                (column.price - work).max(start.doubt * column.price) / (cases as f64 * (tension + compression));
            let area = program.area_for(forces) + margin / column.price;
            at.slacks.extend(forces.iter().map(|force| [tension * area - force, compression * area + force]));
            at.duals.extend(stretches.map(|own| [own.max(0.0) + spare, (-own).max(0.0) + spare]));
        }
        for shift in &program.shifts {
            let [ahead, back] = shift.room;
            at.forces.push((ahead - back) / 2.0);
            at.slacks.push([(ahead + back) / 2.0; 2]);
            at.duals.push([margin / (ahead + back); 2]);
        }
        Some(Self { program, at, normal, errors: [1.0; 2], steps: 0 })
    }

    /// The price of the areas that the columns' forces need: of the members, and of the props.
    pub fn costs(&self) -> [f64; 2] {
        let (program, mut costs) = (&self.program, [0.0; 2]);
        for (index, (column, forces)) in program.columns.iter().zip(self.at.forces.chunks(program.cases)).enumerate() {
            costs[usize::from(index >= program.members)] += column.price * program.area_for(forces);
        }
        costs
    }

    /// The loads' virtual work. It bounds the cost from below, if no column could do more work than its price.
    pub fn work(&self) -> f64 {
        self.program.loads.iter().zip(&self.at.moved).map(|(load, moved)| load * moved).sum()
    }

    /// Steps until the cost is within a share of the least. False if it was interrupted, or could get no nearer.
    pub fn solve(&mut self, within: f64, round: &Round) -> bool {
        loop {
            let gap = products(&self.at, None) / self.costs().iter().sum::<f64>();
            if gap <= within && self.errors[0] < 1e-2 * within.max(1e-5) && self.errors[1] < within.max(1e-5) {
                return true;
            } else if round.interrupted() || self.steps >= MOST_STEPS || self.step().is_none() {
                return false;
            }
        }
    }

    fn step(&mut self) -> Option<()> {
        let (response, mut values, count) = (self.response(), Vec::new(), 2.0 * self.at.slacks.len() as f64);
        each_term(&self.program, Some(&response), |_, _, value| values.push(value));
        self.normal.factorise(&values)?;
        self.steps += 1;
        let predictor = self.direction(&response, |_, _| 0.0);
        let (now, then) = (products(&self.at, None), products(&self.at, Some((&predictor, self.reach(&predictor)))));
        let target = (then / now).powi(3).clamp(1e-4, 1.0) * now / count;
        let step =
            self.direction(&response, |at, side| target - predictor.slacks[at][side] * predictor.duals[at][side]);
        let [primal, dual] = self.reach(&step);
        step.moved.iter().chain(&step.forces).all(|own| own.is_finite()).then_some(())?;
        let add = |own: &mut [f64], step: &[f64], length: f64| {
            own.iter_mut().zip(step).for_each(|(own, step)| *own += length * step)
        };
        add(&mut self.at.forces, &step.forces, primal);
        add(self.at.slacks.as_flattened_mut(), step.slacks.as_flattened(), primal);
        add(&mut self.at.moved, &step.moved, dual);
        add(self.at.duals.as_flattened_mut(), step.duals.as_flattened(), dual);
        self.errors = [self.errors[0] * (1.0 - primal), self.errors[1] * (1.0 - dual)];
        Some(())
    }

    fn weights(&self, at: usize) -> [f64; 2] {
        [0, 1].map(|side| self.at.duals[at][side] / self.at.slacks[at][side])
    }

    fn response(&self) -> Response {
        let ([tension, compression], count) = (self.program.stresses, self.at.forces.len());
        let (mut stiffness, mut following) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut resistance = vec![0.0; self.program.columns.len()];
        for at in 0..count {
            let [pulled, pushed] = self.weights(at);
            stiffness.push(1.0 / (pulled + pushed));
            following.push((tension * pulled - compression * pushed) * stiffness[at]);
            if let Some(own) = resistance.get_mut(at / self.program.cases) {
                *own += (tension + compression).powi(2) * pulled * pushed * stiffness[at];
            }
        }
        Response { stiffness, following, resistance }
    }

    /// Newton's step towards a `target` for the product of each slack and its dual.
    fn direction(&mut self, response: &Response, target: impl Fn(usize, usize) -> f64) -> Values {
        let aims = (0..self.at.slacks.len()).map(|at| [0, 1].map(|side| target(at, side) / self.at.slacks[at][side]));
        let (aims, program) = (Vec::from_iter(aims), &self.program);
        let (still, cases) = (self.eliminated(response, &aims, &self.at.moved), program.cases);
        let (mut moved, mut forces) =
            (program.loads.clone(), self.at.forces.iter().zip(&still.forces).map(|(a, b)| a + b));
        for column in &program.columns {
            (0..cases).zip(&mut forces).for_each(|(case, force)| column.carry(force, cases, case, &mut moved));
        }
        program.shifts.iter().zip(forces).for_each(|(shift, distance)| shift.carry(distance, &mut moved));
        self.normal.solve(&mut moved);
        let reached = Vec::from_iter(self.at.moved.iter().zip(&moved).map(|(own, step)| own + step));
        Values { moved, ..self.eliminated(response, &aims, &reached) }
    }

    /// The step in all else that goes with displacements `moved`.
    fn eliminated(&self, response: &Response, aims: &[[f64; 2]], moved: &[f64]) -> Values {
        let (cases, [tension, compression]) = (self.program.cases, self.program.stresses);
        let (mut forces, mut slacks) = (Vec::with_capacity(aims.len()), Vec::with_capacity(aims.len()));
        for (index, column) in self.program.columns.iter().enumerate() {
            let (own, mut pressure) = (index * cases..(index + 1) * cases, -column.price);
            for (case, at) in own.clone().enumerate() {
                let excess = column.stretch(moved, cases, case) - (aims[at][0] - aims[at][1]);
                pressure += tension * aims[at][0] + compression * aims[at][1] + response.following[at] * excess;
                forces.push(excess * response.stiffness[at]);
            }
            let area = pressure / response.resistance[index];
            for at in own {
                forces[at] += response.following[at] * area;
                slacks.push([tension * area - forces[at], compression * area + forces[at]]);
            }
        }
        for (at, shift) in (forces.len()..).zip(&self.program.shifts) {
            forces.push((shift.stretch(moved) - shift.price - (aims[at][0] - aims[at][1])) * response.stiffness[at]);
            slacks.push([-forces[at], forces[at]]);
        }
        let dual = |at: usize| {
            let weights = self.weights(at);
            [0, 1].map(|side| aims[at][side] - self.at.duals[at][side] - weights[side] * slacks[at][side])
        };
        Values { duals: (0..aims.len()).map(dual).collect(), forces, slacks, moved: Vec::new() }
    }

    /// How much of a step keeps the slacks positive, and how much keeps their duals so.
    fn reach(&self, step: &Values) -> [f64; 2] {
        [(&self.at.slacks, &step.slacks), (&self.at.duals, &step.duals)].map(|(own, step)| {
            let falls = own.as_flattened().iter().zip(step.as_flattened()).map(|(own, step)| -step / own);
            DARING / falls.fold(DARING, f64::max)
        })
    }
}

/// The sum of each slack times its dual, perhaps after a step of a primal and a dual length.
fn products(at: &Values, step: Option<(&Values, [f64; 2])>) -> f64 {
    let (step, [primal, dual]) = step.unwrap_or((at, [0.0; 2]));
    let slacks = at.slacks.as_flattened().iter().zip(step.slacks.as_flattened());
    let duals = at.duals.as_flattened().iter().zip(step.duals.as_flattened());
    slacks.zip(duals).map(|((s, ds), (z, dz))| (s + primal * ds) * (z + dual * dz)).sum()
}

/// Gives the row, column and value of each term of the normal equations. Without a `response` the values mean nothing.
fn each_term(program: &Program, response: Option<&Response>, mut take: impl FnMut(usize, usize, f64)) {
    let cases = program.cases;
    for (index, column) in program.columns.iter().enumerate() {
        for (one, other) in (0..cases).flat_map(|one| (0..=one).map(move |other| (one, other))) {
            let (a, b) = (index * cases + one, index * cases + other);
            let stiffness = response.map_or(0.0, |own| {
                own.following[a] * own.following[b] / own.resistance[index] + f64::from(a == b) * own.stiffness[a]
            });
            for (place, (row, cosine)) in column.entries.iter().enumerate() {
                for (across, share) in &column.entries[..if a == b { place + 1 } else { column.entries.len() }] {
                    let sideways = if a == b && row == across { SIDEWAYS } else { 0.0 };
                    take(row * cases + one, across * cases + other, stiffness * (cosine * share + sideways));
                }
            }
        }
    }
    for (at, shift) in (program.columns.len() * cases..).zip(&program.shifts) {
        let stiffness = response.map_or(0.0, |own| own.stiffness[at]);
        for (place, (row, share)) in shift.entries.iter().enumerate() {
            shift.entries[..=place].iter().for_each(|(across, other)| take(*row, *across, stiffness * share * other));
        }
    }
}
