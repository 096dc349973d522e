//! A pile laid out as a tape: its cuts in one order of digging, with running sums.
//!
//! Any stretch of it then has its grades, runs and travel in a few subtractions, however many cuts it holds.

use crate::yard::site::{Changes, DRY, NO_CUT, Site, WET};
use crate::yard::step::State;
use crate::yard::{Direction, NOTHING_T};
use std::sync::OnceLock;

/// An order of digging a pile, always from the top down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern(u8);

impl Pattern {
    /// Sixteen choose a direction for each of four benches. Two more take the near half of every bench first.
    pub const COUNT: u8 = 18;
    pub const TO_AND_FRO: Self = Self(0b1010);
    pub const FRO_AND_TO: Self = Self(0b0101);
    pub const ONE_WAY: [Self; 2] = [Self(0), Self(0b1111)];

    pub fn numbered(number: u8) -> Self {
        Self(number % Self::COUNT)
    }

    /// `depth` counts the benches that are left, from 0.
    #[inline]
    pub fn direction(self, depth: usize) -> Direction {
        let bit = if self.is_in_halves() { 0 } else { depth % 4 };
        Direction::BOTH[usize::from(self.0 >> bit & 1)]
    }

    fn is_in_halves(self) -> bool {
        self.0 >= 16
    }
}

pub struct Tape {
    pub steps: Vec<Step>,
    /// The tonnes before each step, and after the last.
    marks_t: Vec<f64>,
    /// At each mark: the blend so far, then the sums of squared dry and wet weights.
    sums: Vec<f64>,
    /// By direction, whether any step needs it.
    needs: [bool; 2],
    /// No held cut stays behind.
    pub empties_the_pile: bool,
}

/// A cut on a tape, with what it takes to get there from the tape's first.
#[derive(Clone, Copy)]
pub struct Step {
    pub cut: u32,
    pub direction: Direction,
    pub x: f64,
    pub bench: u32,
    pub runs: i32,
    metres: f64,
    benches: u32,
    turns: u32,
    /// When this cut and all before it have been stacked.
    pub available_s: i64,
}

/// Each tape is made when it is first wanted.
pub struct Tapes(Vec<[OnceLock<Box<Tape>>; Pattern::COUNT as usize]>);

impl Tapes {
    pub fn new(site: &Site) -> Self {
        Self(site.piles.iter().map(|_| Default::default()).collect())
    }

    /// Of what is left of `pile` in `start`, which must always be the same state.
    #[inline]
    pub fn get(&self, site: &Site, start: &State, pile: u32, pattern: Pattern) -> &Tape {
        self.0[pile as usize][usize::from(pattern.0)].get_or_init(|| Box::new(Tape::new(site, start, pile, pattern)))
    }
}

impl Tape {
    pub fn new(site: &Site, start: &State, pile: u32, pattern: Pattern) -> Self {
        let (order, width) = (order_of_digging(site, start, pile, pattern), site.slots() + 2);
        let left = site.piles[pile as usize].cuts.clone().filter(|&cut| !start.face.is_gone(cut)).count();
        let needs = Direction::BOTH.map(|way| order.iter().any(|(_, direction)| *direction == way));
        let (mut steps, mut marks_t, mut sums) = (Vec::<Step>::new(), vec![0.0], vec![0.0; width]);
        for &(cut, direction) in &order {
            let (place, tonnes, content) = (site.cut(cut), start.tonnes_left(cut), start.ore.content(cut));
            let (x, bench, available_s) = (place.x, place.bench, start.ore.available_s(cut));
            let mut step = Step { cut, direction, x, bench, runs: 0, metres: 0.0, benches: 0, turns: 0, available_s };
            if let Some(last) = steps.last() {
                let goes_on = last.direction == direction && place.entry[direction as usize] == last.cut;
                step.runs = last.runs + i32::from(!goes_on);
                step.metres = last.metres + (x - last.x).abs();
                step.benches = last.benches + bench.abs_diff(last.bench);
                step.turns = last.turns + u32::from(direction != last.direction);
                step.available_s = available_s.max(last.available_s);
            }
            let squares = [DRY, WET].map(|slot| (tonnes * content[slot]).powi(2));
            for added in content.iter().map(|each| each * tonnes).chain(squares) {
                sums.push(sums[sums.len() - width] + added);
            }
            marks_t.push(marks_t[steps.len()] + tonnes);
            steps.push(step);
        }
        Self { steps, marks_t, sums, needs, empties_the_pile: order.len() == left }
    }

    #[inline]
    pub fn tonnes(&self) -> f64 {
        self.marks_t[self.steps.len()]
    }

    pub fn suits(&self, directions: &[Direction]) -> bool {
        Direction::BOTH.iter().all(|way| !self.needs[*way as usize] || directions.contains(way))
    }

    /// The end of a cut that is nearest to `tonnes`.
    #[inline]
    pub fn nearest_mark(&self, tonnes: f64) -> f64 {
        let after = self.marks_t.partition_point(|mark| *mark < tonnes).min(self.steps.len());
        let (low, high) = (self.marks_t[after.saturating_sub(1)], self.marks_t[after]);
        if tonnes - low < high - tonnes { low } else { high }
    }

    /// The step, from `first` on, in which the tape reaches `tonnes`.
    #[inline]
    pub fn step_reaching(&self, first: usize, tonnes: f64) -> usize {
        let later = &self.marks_t[first + 1..self.steps.len()];
        first + later.partition_point(|mark| *mark < tonnes - NOTHING_T)
    }

    /// The step that digging goes on with, after it stopped at `tonnes` in step `last`.
    #[inline]
    pub fn step_after(&self, last: usize, tonnes: f64) -> usize {
        last + usize::from(self.marks_t[last + 1] - tonnes < NOTHING_T)
    }

    /// Adds `sign` times the sums up to `tonnes`, which lies in `step`.
    #[inline]
    pub fn add_sums(&self, total: &mut [f64], step: usize, tonnes: f64, sign: f64) {
        let share = sign * (tonnes - self.marks_t[step]) / (self.marks_t[step + 1] - self.marks_t[step]);
        let (before, after) = self.sums[step * total.len()..][..2 * total.len()].split_at(total.len());
        for ((total, before), after) in total.iter_mut().zip(before).zip(after) {
            *total += (sign - share) * before + share * after;
        }
    }

    /// All the moves between two steps.
    #[inline]
    pub fn changes(&self, first: usize, last: usize) -> Changes {
        let (first, last) = (&self.steps[first], &self.steps[last]);
        let (benches, turns) = (last.benches - first.benches, last.turns - first.turns);
        Changes { metres: last.metres - first.metres, benches, turns, ..Changes::default() }
    }
}

/// A bench that is blocked by a held cut is finished from its other end, if a machine can dig that way.
fn order_of_digging(site: &Site, start: &State, pile: u32, pattern: Pattern) -> Vec<(u32, Direction)> {
    let pile = &site.piles[pile as usize];
    let mut is_gone: Vec<_> = pile.cuts.clone().map(|cut| start.face.is_gone(cut)).collect();
    let mut left: Vec<_> =
        pile.cuts.clone().filter(|&cut| site.cut(cut).diggable && !start.face.is_gone(cut)).collect();
    left.sort_by_key(|&cut| site.cut(cut).bench);
    let places = || left.iter().map(|&cut| site.cut(cut).x);
    let middle = (places().fold(f64::MAX, f64::min) + places().fold(f64::MIN, f64::max)) / 2.0;
    let fleet = || site.machines.iter().filter(|machine| machine.reaches[pile.stock as usize]);
    let can_dig = Direction::BOTH.map(|way| fleet().any(|machine| machine.directions.contains(&way)));
    let mut order = Vec::new();
    let mut sweep = |bench: &[u32], way: Direction, stops_halfway: bool| {
        for index in 0..bench.len() * usize::from(can_dig[way as usize]) {
            let cut = bench[if way == Direction::Forward { index } else { bench.len() - 1 - index }];
            let (place, is_off) =
                (site.cut(cut), |cut: u32| cut == NO_CUT || is_gone[(cut - pile.cuts.start) as usize]);
            let is_wanted = !stops_halfway || (place.x <= middle) == (way == Direction::Forward);
            if is_wanted && !is_off(cut) && is_off(place.above) && is_off(place.entry[way as usize]) {
                is_gone[(cut - pile.cuts.start) as usize] = true;
                order.push((cut, way));
            }
        }
    };
    let benches = || left.chunk_by(|&a, &b| site.cut(a).bench == site.cut(b).bench).enumerate();
    for (depth, bench) in benches().filter(|_| pattern.is_in_halves()) {
        sweep(bench, pattern.direction(depth), true);
    }
    for (depth, bench) in benches() {
        let way = pattern.direction(depth);
        sweep(bench, way, false);
        sweep(bench, Direction::BOTH[1 - way as usize], false);
    }
    order
}
