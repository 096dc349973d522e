//! NSGA-II (Deb et al., 2002) for more profit and less need, with a population that outlives changes of capacity.

use super::Population;
use crate::knapsack::problem::{Mutation, Problem, Selection, Totals};
use crate::search::Random;
use rand::RngExt;

pub const SIZE: usize = 20;

#[derive(Clone)]
struct Member {
    selection: Selection,
    /// How far from the capacity's range it was born. As in the author's program, later changes do not alter it.
    stray: f64,
    front: usize,
    crowding: f64,
}

pub struct Nsga2 {
    /// The parents, then as many slots for their children.
    members: Vec<Member>,
    mutation: Mutation,
}

fn stray(problem: &Problem, totals: &Totals, capacity: f64) -> f64 {
    ((totals.need - capacity).abs() - problem.reach).max(0.0)
}

/// Lower is better.
fn standing(member: &Member) -> (usize, f64) {
    (member.front, -member.crowding)
}

/// The index of the most profitable feasible member of the first front, or else of its least in need.
fn best_of(members: &[Member], capacity: f64) -> usize {
    let merit = |totals: &Totals| if totals.need <= capacity { totals.profit } else { -1.0 - totals.need };
    let first = members.iter().take_while(|member| member.front == 0).map(|member| merit(&member.selection.totals));
    first.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

impl Nsga2 {
    pub fn new(problem: &Problem, capacity: f64, random: &mut Random) -> Self {
        let born = |selection: Selection| Member {
            stray: stray(problem, &selection.totals, capacity),
            selection,
            front: 0,
            crowding: 0.0,
        };
        let mut members: Vec<_> = (0..SIZE).map(|_| born(problem.random_selection(random))).collect();
        rank(&mut members, capacity);
        members.extend_from_within(..);
        Self { members, mutation: Mutation::default() }
    }
}

impl Population for Nsga2 {
    fn iterate(&mut self, problem: &Problem, capacity: f64, random: &mut Random) {
        let (parents, children) = self.members.split_at_mut(SIZE);
        for pair in children.as_chunks_mut::<2>().0 {
            for child in pair.iter_mut() {
                let [a, b] = [(); 2].map(|()| &parents[random.random_range(0..SIZE as u32) as usize]);
                let winner = &(if standing(b) < standing(a) { b } else { a }).selection;
                child.selection.bits.copy_from_slice(&winner.bits);
                child.selection.totals = winner.totals;
            }
            // Uniform crossover need only visit the bits in which the parents differ.
            for word in 0..pair[0].selection.bits.len() {
                let differing = pair[0].selection.bits[word] ^ pair[1].selection.bits[word];
                let mut swapped = if differing == 0 { 0 } else { differing & random.random::<u64>() };
                while swapped != 0 {
                    pair.iter_mut().for_each(|child| {
                        problem.flip(&mut child.selection, 64 * word + swapped.trailing_zeros() as usize)
                    });
                    swapped &= swapped - 1;
                }
            }
            for child in pair {
                problem.mutate(&child.selection, &mut self.mutation, random);
                child.selection.apply(&self.mutation);
                child.stray = stray(problem, &child.selection.totals, capacity);
            }
        }
        rank(&mut self.members, capacity);
    }

    fn best(&self, capacity: f64) -> &Selection {
        &self.members[best_of(&self.members[..SIZE], capacity)].selection
    }

    fn members(&self) -> Vec<Totals> {
        self.members[..SIZE].iter().map(|member| member.selection.totals).collect()
    }
}

/// Sorts by front, and the front that straddles the cut-off by crowding.
fn rank(members: &mut [Member], capacity: f64) {
    // None is negative, so their bits sort as they do.
    members.sort_unstable_by_key(|each| {
        (each.stray.to_bits(), each.selection.totals.need.to_bits(), !each.selection.totals.profit.to_bits())
    });
    // With two objectives and in this order, only a front's latest member can dominate the next.
    let (mut latest, mut fronts) = ([Totals::default(); 2 * SIZE], 0);
    for alike in members.chunk_by_mut(|a, b| a.stray == b.stray) {
        let first = fronts;
        for member in alike {
            let own = member.selection.totals;
            let dominates =
                |other: &Totals| other.profit > own.profit || other.profit == own.profit && other.need < own.need;
            member.front = first + latest[first..fronts].iter().take_while(|other| dominates(other)).count();
            (latest[member.front], fronts) = (own, fronts.max(member.front + 1));
        }
    }
    members.sort_by_key(|member| member.front);
    let (best, mut before) = (best_of(members, capacity), 0);
    for front in members.chunk_by_mut(|a, b| a.front == b.front) {
        let (low, high) = (front[0].selection.totals, front[front.len() - 1].selection.totals);
        let share = |gap: f64, span: f64| if span > 0.0 { gap / span } else { 0.0 };
        for at in 0..front.len() {
            front[at].crowding = match at.checked_sub(1).zip(front.get(at + 1)).filter(|_| before + at != best) {
                None => f64::INFINITY,
                Some((earlier, later)) => {
                    let (a, b) = (front[earlier].selection.totals, later.selection.totals);
                    share(b.profit - a.profit, high.profit - low.profit) + share(b.need - a.need, high.need - low.need)
                }
            };
        }
        before += front.len();
        if before > SIZE {
            return front.sort_by(|a, b| b.crowding.total_cmp(&a.crowding));
        }
    }
}
