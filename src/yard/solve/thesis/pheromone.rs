//! Pheromone on the edges from a machine's last cut to its next cut and direction.
//!
//! Only edges that an ant has marked lately are stored. All the others evaporate together, as one number.

use super::heuristic::raised;
use crate::yard::site::NO_CUT;
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::{Choice, Move};

pub struct Pheromone {
    /// By the node that they leave: a cut, or after the cuts a machine's starting place.
    marked: Vec<Vec<Edge>>,
    /// The nodes that have marked edges.
    trodden: Vec<usize>,
    pub unmarked: f64,
    /// The least level. The most is 1 less this.
    floor: f64,
    cuts: usize,
}

struct Edge {
    to: u32,
    level: f64,
    /// Its level over an unmarked edge's, to the power α.
    pull: f64,
}

impl Pheromone {
    pub fn new(task: &Task) -> Self {
        let cuts = task.site.cuts.len();
        let marked = (0..cuts + task.site.machines.len()).map(|_| Vec::new()).collect();
        Self { marked, trodden: Vec::new(), unmarked: 0.5, floor: 1.0 / cuts.max(2) as f64, cuts }
    }

    /// How much likelier than by an unmarked edge a machine goes from `last_cut` to `choice`.
    #[inline]
    pub fn pull(&self, last_cut: u32, choice: Choice) -> f64 {
        let edges = &self.marked[self.node(last_cut, choice)];
        edges.iter().find(|edge| edge.to == target(choice)).map_or(1.0, |edge| edge.pull)
    }

    pub fn level(&self, last_cut: u32, choice: Choice) -> f64 {
        let edges = &self.marked[self.node(last_cut, choice)];
        edges.iter().find(|edge| edge.to == target(choice)).map_or(self.unmarked, |edge| edge.level)
    }

    /// The least and the most that an edge may have.
    pub fn bounds(&self) -> [f64; 2] {
        [self.floor, 1.0 - self.floor]
    }

    /// Evaporates a share `rho` everywhere, and lays as much on the edges of `schedule`.
    pub fn update(&mut self, task: &Task, schedule: &Schedule, rho: f64, alpha: f64) {
        self.unmarked *= 1.0 - rho;
        for &node in &self.trodden {
            self.marked[node].iter_mut().for_each(|edge| edge.level *= 1.0 - rho);
        }
        let mut last_cuts: Vec<u32> = task.start.last_jobs.iter().map(|last_job| last_job.cut).collect();
        for next in &schedule.moves {
            let Move::Dig(choice) = *next else { continue };
            let node = self.node(std::mem::replace(&mut last_cuts[choice.machine as usize], choice.cut), choice);
            let edges = &mut self.marked[node];
            if edges.is_empty() {
                self.trodden.push(node);
            }
            match edges.iter_mut().find(|edge| edge.to == target(choice)) {
                Some(edge) => edge.level += rho,
                None => edges.push(Edge { to: target(choice), level: self.unmarked + rho, pull: 1.0 }),
            }
        }
        self.unmarked = self.unmarked.max(self.floor);
        self.trodden.retain(|&node| {
            self.marked[node].retain_mut(|edge| {
                edge.level = edge.level.min(1.0 - self.floor);
                edge.pull = raised(edge.level / self.unmarked, alpha);
                edge.level > self.unmarked
            });
            !self.marked[node].is_empty()
        });
    }

    /// The marked edges from a cut to a cut, each with its level.
    pub fn trails(&self) -> Vec<(u32, u32, f64)> {
        let from_cuts = self.trodden.iter().filter(|&&node| node < self.cuts);
        from_cuts
            .flat_map(|&node| self.marked[node].iter().map(move |edge| (node as u32, edge.to / 2, edge.level)))
            .collect()
    }

    fn node(&self, last_cut: u32, choice: Choice) -> usize {
        if last_cut == NO_CUT { self.cuts + choice.machine as usize } else { last_cut as usize }
    }
}

fn target(choice: Choice) -> u32 {
    2 * choice.cut + choice.direction as u32
}
