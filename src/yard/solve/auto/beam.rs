//! Beam search: grow many partial plans a job at a time, and keep the most promising at each step.

use super::guide::Guide;
use super::scales::Scales;
use super::weights::{Gene, Weights};
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::{Job, Move, State};
use crate::yard::{Rank, Score};
use std::collections::HashSet;

pub struct Search<'a> {
    pub task: &'a Task,
    pub scales: &'a Scales,
    pub weights: &'a Weights,
    pub width: usize,
}

struct Node {
    state: State,
    charges: f64,
    /// Stands for the ore dug, in any order.
    dug: u64,
    /// Its last move in the trail.
    last: u32,
}

#[derive(Clone, Copy)]
struct Child {
    promise: f64,
    charges: f64,
    parent: u32,
    step: Step,
}

#[derive(Clone, Copy)]
enum Step {
    Dig(Job),
    Forgo(u32),
}

/// The best children of one level. It holds twice the width, since many turn out to be twins.
struct Shortlist {
    children: Vec<Child>,
    keep: usize,
    bar: f64,
    /// The most by which a job has gained on its parent, relocation aside; and the same at the level before.
    gains: [f64; 2],
}

const NO_MOVE: u32 = u32::MAX;

impl Search<'_> {
    /// Completes `prefix`. It gives the best plan and how many partial ones it expanded, or `None` if told to stop.
    pub fn run(&self, prefix: &[Move], stop: impl Fn() -> bool) -> Option<(Schedule, usize)> {
        let (site, guide) = (&self.task.site, Guide::new(self.task, self.scales, self.weights));
        let mut state = self.task.start.clone();
        prefix.iter().for_each(|&next| _ = state.make(site, next));
        let (mut level, mut spare) = (vec![Node { state, charges: 0.0, dug: 0, last: NO_MOVE }], Vec::new());
        let mut list =
            Shortlist { children: Vec::new(), keep: 2 * self.width - 1, bar: f64::INFINITY, gains: [f64::INFINITY; 2] };
        let (mut trail, mut best, mut expanded) = (Vec::new(), (Rank::WORST, Score::default(), NO_MOVE), 0);
        let mut machines: Vec<u16> = (0..site.machines.len() as u16).collect();
        while !level.is_empty() {
            list.begin_level();
            for (parent, node) in (0..).zip(&level) {
                expanded += 1;
                if expanded % 256 == 0 && stop() {
                    return None;
                }
                if !self.expand(&guide, node, parent, &mut machines, &mut list) {
                    let (score, rank) = node.state.ranked(site);
                    best = if rank < best.0 { (rank, score, node.last) } else { best };
                }
            }
            level = self.next_level(level, &mut list, &mut spare, &mut trail);
        }
        let steps = std::iter::successors(trail.get(best.2 as usize), |(earlier, _)| trail.get(*earlier as usize));
        let mut moves: Vec<_> = steps.map(|(_, next)| *next).chain(prefix.iter().rev().copied()).collect();
        moves.reverse();
        Some((Schedule { moves, score: best.1, rank: best.0 }, expanded))
    }

    /// Offers the jobs of the machines that are free first. False when the plan is complete.
    fn expand(&self, guide: &Guide, node: &Node, parent: u32, machines: &mut [u16], list: &mut Shortlist) -> bool {
        let (site, state) = (&self.task.site, &node.state);
        let (promise, horizon) =
            (node.charges + guide.time(state, None), (self.weights.get(Gene::Horizon) * self.scales.job_s) as i64);
        let (mut first_start, mut busy) = (i64::MAX, 0);
        machines.sort_unstable_by_key(|&machine| (state.posts[machine as usize].end, machine));
        for &machine in machines.iter() {
            let (free, per_relocation) =
                (state.posts[machine as usize].end.max(state.now), guide.per_relocation(machine));
            if free > first_start.saturating_add(horizon) || busy >= 3 && free > first_start {
                break;
            }
            let mut has_jobs = false;
            for delivery in state.open_deliveries(site, machine) {
                let outlook = guide.outlook(state, delivery);
                state.each_choice(site, machine, delivery, |choice| {
                    // Most cuts are too far away to make the list, and that is quickly seen.
                    let travel = (state.posts[machine as usize].end + state.relocation(site, choice) - free).max(0)
                        as f64
                        * per_relocation;
                    if has_jobs && promise + travel - list.gains[0].max(list.gains[1]) > list.bar {
                        return;
                    }
                    let job = state.evaluate(site, choice);
                    (has_jobs, first_start) = (true, first_start.min((job.start - job.relocation).max(free)));
                    let charges = node.charges + guide.charge(&outlook, &job);
                    let child = Child {
                        promise: charges + guide.time(state, Some(&job)),
                        charges,
                        parent,
                        step: Step::Dig(job),
                    };
                    list.gains[0] = list.gains[0].max(promise + travel - child.promise);
                    list.offer(child);
                });
                if busy == 0 && has_jobs && site.orders[delivery as usize].short_per_t.is_some() {
                    let charge = guide.forgoing(&outlook);
                    list.offer(Child {
                        promise: promise + charge,
                        charges: node.charges + charge,
                        parent,
                        step: Step::Forgo(delivery),
                    });
                }
            }
            busy += usize::from(has_jobs);
        }
        busy > 0
    }

    /// Of children that have dug the same ore and left the machines in the same places, only the best is kept.
    fn next_level(
        &self,
        mut level: Vec<Node>,
        list: &mut Shortlist,
        spare: &mut Vec<State>,
        trail: &mut Vec<(u32, Move)>,
    ) -> Vec<Node> {
        let (site, mut seen) = (&self.task.site, HashSet::with_capacity(self.width));
        list.children.sort_unstable_by(|a, b| a.promise.total_cmp(&b.promise));
        list.children
            .retain(|child| seen.len() < self.width && seen.insert(child.keys(&level[child.parent as usize]).1));
        let mut heirs = vec![0; level.len()];
        list.children.iter().for_each(|child| heirs[child.parent as usize] += 1);
        let mut next = Vec::with_capacity(list.children.len());
        for child in &list.children {
            let (parent, mut state) =
                (&mut level[child.parent as usize], spare.pop().unwrap_or_else(|| self.task.start.clone()));
            let dug = child.keys(parent).0;
            heirs[child.parent as usize] -= 1;
            // The last child inherits its parent's state, which saves a copy.
            if heirs[child.parent as usize] == 0 {
                std::mem::swap(&mut state, &mut parent.state)
            } else {
                state.clone_from(&parent.state)
            }
            trail.push((parent.last, child.step.make(site, &mut state)));
            next.push(Node { state, charges: child.charges, dug, last: trail.len() as u32 - 1 });
        }
        spare.extend(level.into_iter().map(|node| node.state));
        next
    }
}

impl Step {
    fn make(self, site: &crate::yard::site::Site, state: &mut State) -> Move {
        match self {
            Self::Dig(job) => {
                state.apply(site, &job);
                Move::Dig(job.choice)
            }
            Self::Forgo(delivery) => {
                state.make(site, Move::Forgo(delivery));
                Move::Forgo(delivery)
            }
        }
    }
}

fn scrambled(value: u64) -> u64 {
    let value = (value ^ value >> 31).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl Child {
    /// For the ore dug, and for that together with where the machines stand.
    fn keys(&self, parent: &Node) -> (u64, u64) {
        let (step, moved) = match self.step {
            Step::Dig(job) => (u64::from(job.choice.cut) << 32 ^ job.tonnes as u64, Some(job.choice)),
            Step::Forgo(delivery) => (!u64::from(delivery), None),
        };
        let dug = parent.dug.wrapping_add(scrambled(step));
        let places = (0..).zip(&parent.state.posts).map(|(machine, post)| {
            moved
                .filter(|choice| choice.machine == machine)
                .map_or((post.cut, post.direction), |choice| (choice.cut, choice.direction))
        });
        (dug, places.fold(dug, |key, (cut, direction)| scrambled(key ^ (2 * u64::from(cut) + direction as u64))))
    }
}

impl Shortlist {
    fn begin_level(&mut self) {
        self.children.clear();
        (self.bar, self.gains) = (f64::INFINITY, [0.0, self.gains[0]]);
    }

    #[inline]
    fn offer(&mut self, child: Child) {
        if child.promise >= self.bar && !self.children.is_empty() {
            return;
        }
        self.children.push(child);
        if self.children.len() > self.keep + self.keep / 2 {
            self.bar =
                self.children.select_nth_unstable_by(self.keep - 1, |a, b| a.promise.total_cmp(&b.promise)).1.promise;
            self.children.truncate(self.keep);
        }
    }
}
