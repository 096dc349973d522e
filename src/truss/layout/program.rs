//! A layout as a linear program. Lengths are shares of the problem's size, forces of its largest load, and stresses of
//! its tension stress, so that one set of tolerances suits any units.

use super::Problem;
use crate::truss::Point;

/// The price of holding a load up with no member at all. Such a prop lets any set of members be solved, and its duals then
/// call for the members that are missing.
pub const PROP_PRICE: f64 = 1e6;

/// Least total price of the columns' areas and of the shifts, such that every row balances its load in every case.
pub struct Program {
    pub cases: usize,
    /// By joint and axis: its row, unless it is held or has nothing on it.
    pub rows: Vec<[Option<usize>; 3]>,
    /// By row and then case, as are all vectors of this length.
    pub loads: Vec<f64>,
    /// In tension and in compression.
    pub stresses: [f64; 2],
    /// The members, and after them the props.
    pub columns: Vec<Column>,
    pub members: usize,
    pub shifts: Vec<Shift>,
}

pub struct Column {
    /// For a unit of area.
    pub price: f64,
    /// The rows that a unit of tension carries load in, and how much.
    pub entries: Vec<(usize, f64)>,
}

/// A small move of a joint.
pub struct Shift {
    pub price: f64,
    /// Places in the vector of loads, and what a unit of the move carries there.
    pub entries: Vec<(usize, f64)>,
    /// How far it may go forwards, and backwards.
    pub room: [f64; 2],
}

impl Program {
    /// For members between these joints, which are `at` these places. Each loaded row has a prop.
    pub fn new(problem: &Problem, at: &[Point], members: &[[usize; 2]]) -> Self {
        let (cases, mut rows, mut count) = (problem.cases.len(), vec![[None; 3]; at.len()], 0);
        let loaded = problem.cases.iter().flat_map(|case| &case.loads).map(|(joint, _)| joint);
        for &joint in members.iter().flatten().chain(loaded) {
            for axis in (0..problem.dimensions).filter(|&axis| !problem.joints[joint].fixed[axis]) {
                count += usize::from(*rows[joint][axis].get_or_insert(count) == count);
            }
        }
        let stresses = problem.stresses.map(|own| own / problem.stresses[0]);
        let (loads, columns, shifts) = (vec![0.0; count * cases], Vec::new(), Vec::new());
        let mut program = Self { cases, rows, loads, stresses, columns, members: members.len(), shifts };
        for (index, case) in problem.cases.iter().enumerate() {
            for (joint, force) in &case.loads {
                let own = Vec::from_iter(program.entries(*joint, force / problem.force));
                own.into_iter().for_each(|(row, force)| program.loads[row * cases + index] += force);
            }
        }
        for &[from, to] in members {
            let (span, length) = ((at[to] - at[from]).normalize(), (at[to] - at[from]).norm());
            let entries = program.entries(from, -span).chain(program.entries(to, span)).collect();
            program.columns.push(Column { price: (length + problem.joint_length) / problem.size, entries });
        }
        let is_loaded = |row: &usize| program.loads[row * cases..][..cases].iter().any(|load| *load != 0.0);
        let props = Vec::from_iter((0..count).filter(is_loaded).map(|row| Column::prop(row, PROP_PRICE)));
        program.columns.extend(props);
        program
    }

    /// Props every row instead, at a price that a large imbalance is not worth.
    pub fn prop_every_row(&mut self, price: f64) {
        self.columns.truncate(self.members);
        self.columns.extend((0..self.loads.len() / self.cases).map(|row| Column::prop(row, price)));
    }

    /// A vector at a joint, row by row.
    pub fn entries(&self, joint: usize, vector: Point) -> impl Iterator<Item = (usize, f64)> {
        self.rows[joint].into_iter().enumerate().filter_map(move |(axis, row)| Some((row?, vector[axis])))
    }

    /// The area that these forces need, one for each case.
    pub fn area_for(&self, forces: &[f64]) -> f64 {
        forces.iter().fold(0.0, |most, force| (force / self.stresses[0]).max(-force / self.stresses[1]).max(most))
    }

    /// By joint and then case, the vectors that a value for each load makes.
    pub fn by_joint(&self, values: &[f64]) -> Vec<Point> {
        let of =
            |rows: [Option<usize>; 3], case| rows.map(|row| row.map_or(0.0, |row| values[row * self.cases + case]));
        self.rows.iter().flat_map(|rows| (0..self.cases).map(move |case| of(*rows, case).into())).collect()
    }

    /// The reverse of [`Self::by_joint`].
    pub fn by_row(&self, vectors: &[Point]) -> Vec<f64> {
        let mut values = vec![0.0; self.loads.len()];
        for (index, vector) in vectors.iter().enumerate() {
            let (joint, case) = (index / self.cases, index % self.cases);
            self.entries(joint, *vector).for_each(|(row, value)| values[row * self.cases + case] = value);
        }
        values
    }
}

impl Column {
    fn prop(row: usize, price: f64) -> Self {
        Self { price, entries: vec![(row, 1.0)] }
    }

    /// How far it is stretched in one case by displacements `moved`.
    #[inline]
    pub fn stretch(&self, moved: &[f64], cases: usize, case: usize) -> f64 {
        self.entries.iter().map(|(row, cosine)| cosine * moved[row * cases + case]).sum()
    }

    /// Takes what it carries with this `force` off the `loads` of one case.
    #[inline]
    pub fn carry(&self, force: f64, cases: usize, case: usize, loads: &mut [f64]) {
        self.entries.iter().for_each(|(row, cosine)| loads[row * cases + case] -= cosine * force);
    }
}

impl Shift {
    pub fn stretch(&self, moved: &[f64]) -> f64 {
        self.entries.iter().map(|(place, share)| share * moved[*place]).sum()
    }

    pub fn carry(&self, distance: f64, loads: &mut [f64]) {
        self.entries.iter().for_each(|(place, share)| loads[*place] -= share * distance);
    }
}
