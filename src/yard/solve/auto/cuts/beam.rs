//! Beam search: grow many partial plans a job at a time, and keep the most promising at each step.

use super::guide::{CargoSoFar, Guide};
use super::sieve::Sieve;
use super::weights::{Gene, Weights};
use crate::yard::Rank;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::{Job, Move, State};
use std::collections::HashSet;

#[derive(Clone)]
pub struct Search<'a> {
    task: &'a Task,
    scales: &'a Scales,
    guide: Guide<'a>,
    pub width: usize,
    /// How many open cuts a machine looks at on each side of it.
    reach: usize,
    horizon_s: i64,
    /// Time then only breaks ties, so it does not matter where the machines stand.
    is_for_windows: bool,
    may_forgo: bool,
}

/// A stretch of a plan, and where it leads.
struct Stretch {
    moves: Vec<Move>,
    state: State,
    is_last: bool,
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
    threshold: f64,
    /// The most by which a job has gained on its parent, relocation aside; and the same at the level before.
    gains: [f64; 2],
}

const NO_MOVE: u32 = u32::MAX;
/// How many machines' jobs are tried as the next.
const MOST_MACHINES: usize = 3;
/// A beam that misses a grade tries again at these widths, with grades counting so many times as much. Each is slower.
const RETRIES: [(usize, f64); 4] = [(1, 4.0), (4, 10.0), (16, 40.0), (32, 400.0)];

impl<'a> Search<'a> {
    pub fn new(task: &'a Task, scales: &'a Scales, weights: &Weights, width: usize) -> Self {
        let (reach, horizon_s) =
            (weights.get(Gene::Reach) as usize, (weights.get(Gene::Horizon) * scales.job_s) as i64);
        Self {
            task,
            scales,
            guide: Guide::new(task, scales, weights),
            width,
            reach,
            horizon_s,
            is_for_windows: weights.is_for_windows,
            may_forgo: weights.may_forgo,
        }
    }

    /// Completes `prefix`. It gives the best plan and how many partial ones it expanded, or `None` if told to stop.
    pub fn run(&self, prefix: &[Move], stop: impl Fn() -> bool) -> Option<(Schedule, usize)> {
        let mut expanded = 0;
        let Stretch { moves, state, .. } = self.stretch(self.after(prefix), u32::MAX, &stop, &mut expanded)?;
        Some((Schedule::new(&self.task.site, &state, [prefix, &moves].concat()), expanded))
    }

    /// The same a few deliveries at a time. Where those miss their grades, it tries them again, wider and stricter.
    /// If it `must_finish` and is told to stop, it does the rest as fast as it can.
    pub fn run_patiently(
        &self,
        prefix: &[Move],
        stop: impl Fn() -> bool,
        must_finish: bool,
    ) -> Option<(Schedule, usize)> {
        let (site, mut moves, mut state) = (&self.task.site, prefix.to_vec(), self.after(prefix));
        let (mut expanded, mut retried) = (0, 0);
        let grades = |state: &State| site.rank(&state.committed(site)).0[1..3].to_vec();
        loop {
            let (before, closings) = (grades(&state), site.berths.len().max(1) as u32);
            let mut best = match self.stretch(state.clone(), closings, &stop, &mut expanded) {
                None if must_finish => {
                    Self { reach: 0, ..self.clone() }.stretch(state.clone(), u32::MAX, &|| false, &mut expanded)?
                }
                found => found?,
            };
            let is_hopeless =
                |next: &Move| matches!(next, Move::Dig(choice) if self.scales.is_hopeless[choice.delivery as usize]);
            for (width, factor) in RETRIES {
                // A yard whose limits cannot be met must not use up the time.
                if grades(&best.state) == before
                    || retried > 3 * self.scales.jobs as usize
                    || best.moves.iter().any(is_hopeless)
                {
                    break;
                }
                let stricter =
                    Self { guide: self.guide.stricter(factor), width, reach: width * self.reach, ..self.clone() };
                let again = stricter.stretch(state.clone(), closings, &stop, &mut retried);
                best = again.filter(|again| grades(&again.state) < grades(&best.state)).unwrap_or(best);
            }
            moves.append(&mut best.moves);
            state = best.state;
            if best.is_last {
                return Some((Schedule::new(site, &state, moves), expanded + retried));
            }
        }
    }

    fn after(&self, prefix: &[Move]) -> State {
        let mut state = self.task.start.clone();
        prefix.iter().for_each(|&next| _ = state.make(&self.task.site, next));
        state
    }

    /// Goes on until the most promising plan has closed so many more deliveries, or every plan is complete.
    fn stretch(&self, state: State, closings: u32, stop: &dyn Fn() -> bool, expanded: &mut usize) -> Option<Stretch> {
        let (site, enough) = (&self.task.site, state.closings.saturating_add(closings));
        let (mut level, mut spare) = (vec![Node { state, charges: 0.0, dug: 0, last: NO_MOVE }], Vec::new());
        let keep = 2 * self.width - 1;
        let mut list = Shortlist { children: Vec::new(), keep, threshold: f64::INFINITY, gains: [f64::INFINITY; 2] };
        let (mut trail, mut complete) = (Vec::new(), None::<(Rank, State, u32)>);
        let (mut machines, mut sieve) = (Vec::from_iter(0..site.machines.len() as u16), Sieve::default());
        while level.first().is_some_and(|node| node.state.closings < enough) {
            list.begin_level();
            for (parent, node) in (0..).zip(&level) {
                *expanded += 1;
                if expanded.is_multiple_of(64) && stop() {
                    return None;
                }
                machines.sort_unstable_by_key(|&machine| (node.state.last_jobs[machine as usize].end, machine));
                let has_jobs = match self.is_for_windows {
                    true => self.expand_by_grade(node, parent, &machines, &mut sieve, &mut list),
                    false => self.expand(node, parent, &machines, &mut list),
                };
                if !has_jobs {
                    let (_, rank) = node.state.ranked(site);
                    if complete.as_ref().is_none_or(|(best, ..)| rank < *best) {
                        complete = Some((rank, node.state.clone(), node.last));
                    }
                }
            }
            level = self.next_level(level, &mut list, &mut spare, &mut trail);
        }
        let (is_last, open) = (level.is_empty(), level.into_iter().next().map(|node| (node.state, node.last)));
        let (state, last) = open.or(complete.map(|(_, state, last)| (state, last)))?;
        let steps = std::iter::successors(trail.get(last as usize), |(earlier, _)| trail.get(*earlier as usize));
        let mut moves: Vec<_> = steps.map(|(_, next)| *next).collect();
        moves.reverse();
        Some(Stretch { moves, state, is_last })
    }

    /// Offers the jobs of the machines that are free first. False when the plan is complete.
    fn expand(&self, node: &Node, parent: u32, machines: &[u16], list: &mut Shortlist) -> bool {
        let (site, guide, state) = (&self.task.site, &self.guide, &node.state);
        let (promise, horizon) = (node.charges + guide.time(state, None), self.horizon_s);
        let (mut first_start, mut busy) = (i64::MAX, 0);
        for &machine in machines {
            let (free, per_relocation) =
                (state.last_jobs[machine as usize].end.max(state.now), guide.per_relocation(machine));
            if free > first_start.saturating_add(horizon) || busy >= MOST_MACHINES && free > first_start {
                break;
            }
            let mut has_jobs = false;
            for delivery in state.open_deliveries(site, machine) {
                let so_far = guide.so_far(state, delivery);
                state.each_choice_nearby(site, machine, delivery, self.reach, |choice| {
                    // Most cuts are too far away to make the list, and that is quickly seen.
                    let travel = (state.last_jobs[machine as usize].end + state.relocation(site, choice) - free).max(0)
                        as f64
                        * per_relocation;
                    if has_jobs && promise + travel - list.gains[0].max(list.gains[1]) > list.threshold {
                        return;
                    }
                    let job = state.evaluate(site, choice);
                    (has_jobs, first_start) = (true, first_start.min((job.start - job.relocation).max(free)));
                    let child = self.child(node, parent, &so_far, job);
                    list.gains[0] = list.gains[0].max(promise + travel - child.promise);
                    list.offer(child);
                });
                if self.may_forgo && busy == 0 && has_jobs && site.orders[delivery as usize].short_per_t.is_some() {
                    let charge = guide.forgoing(&so_far);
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

    /// Where windows are the aim, a cut is as good by one machine as by another, and only the few that suit the next
    /// window best are worth timing.
    fn expand_by_grade(
        &self,
        node: &Node,
        parent: u32,
        machines: &[u16],
        sieve: &mut Sieve,
        list: &mut Shortlist,
    ) -> bool {
        let (site, guide, state) = (&self.task.site, &self.guide, &node.state);
        let mut open = machines.iter().flat_map(|&machine| state.open_deliveries(site, machine));
        let Some(delivery) = open.next() else { return false };
        let so_far = guide.so_far(state, delivery);
        sieve.begin(site.cuts.len());
        for &machine in machines
            .iter()
            .filter(|&&machine| state.serves_for(site, machine, delivery) == Some(delivery))
            .take(MOST_MACHINES)
        {
            state.each_choice_nearby(site, machine, delivery, self.reach, |choice| {
                if sieve.is_new(choice.cut) {
                    sieve.offer(choice, guide.window_charge(state, &so_far, choice.cut, sieve.threshold()));
                }
            });
        }
        sieve.kept().for_each(|choice| list.offer(self.child(node, parent, &so_far, state.evaluate(site, choice))));
        sieve.kept().next().is_some() || self.expand(node, parent, machines, list)
    }

    #[inline]
    fn child(&self, node: &Node, parent: u32, so_far: &CargoSoFar, job: Job) -> Child {
        let charges = node.charges + self.guide.charge(so_far, &job);
        Child { promise: charges + self.guide.time(&node.state, Some(&job)), charges, parent, step: Step::Dig(job) }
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
        list.children.retain(|child| {
            seen.len() < self.width && seen.insert(child.keys(&level[child.parent as usize], !self.is_for_windows).1)
        });
        let mut heirs = vec![0; level.len()];
        list.children.iter().for_each(|child| heirs[child.parent as usize] += 1);
        let mut next = Vec::with_capacity(list.children.len());
        for child in &list.children {
            let (parent, mut state) =
                (&mut level[child.parent as usize], spare.pop().unwrap_or_else(|| self.task.start.clone()));
            let dug = child.keys(parent, false).0;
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
    /// For the ore dug, and for that together with where the machines stand, or else with the latest job.
    fn keys(&self, parent: &Node, minds_places: bool) -> (u64, u64) {
        let (step, moved) = match self.step {
            Step::Dig(job) => (u64::from(job.choice.cut) << 32 ^ job.tonnes as u64, Some(job.choice)),
            Step::Forgo(delivery) => (!u64::from(delivery), None),
        };
        let dug = parent.dug.wrapping_add(scrambled(step));
        if !minds_places {
            return (dug, scrambled(dug ^ step));
        }
        let places = (0..).zip(&parent.state.last_jobs).map(|(machine, last_job)| {
            moved
                .filter(|choice| choice.machine == machine)
                .map_or((last_job.cut, last_job.direction), |choice| (choice.cut, choice.direction))
        });
        (dug, places.fold(dug, |key, (cut, direction)| scrambled(key ^ (2 * u64::from(cut) + direction as u64))))
    }
}

impl Shortlist {
    fn begin_level(&mut self) {
        self.children.clear();
        (self.threshold, self.gains) = (f64::INFINITY, [0.0, self.gains[0]]);
    }

    #[inline]
    fn offer(&mut self, child: Child) {
        if child.promise >= self.threshold && !self.children.is_empty() {
            return;
        }
        self.children.push(child);
        if self.children.len() > self.keep + self.keep / 2 {
            self.threshold =
                self.children.select_nth_unstable_by(self.keep - 1, |a, b| a.promise.total_cmp(&b.promise)).1.promise;
            self.children.truncate(self.keep);
        }
    }
}
