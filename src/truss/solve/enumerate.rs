//! Exact enumeration: every topology that passes the counting tests is sized, the nearest to the ground structure first.

use super::archive::is_allowed;
use super::repair::defects;
use super::sizing::{RUNS, size_all};
use super::{Archive, Solver};
use crate::search::{Flow, Round, Settings};
use crate::truss::analysis::Ground;

pub const MOST_GROUPS: usize = 12;
const AN_ITERATION: usize = 8;
pub const MOST_ITERATIONS: u64 = ((1 << MOST_GROUPS) / AN_ITERATION) as u64;

pub struct Enumeration {
    /// The next is the last.
    waiting: Vec<Vec<bool>>,
    runs: usize,
}

impl Enumeration {
    pub fn new(ground: &Ground, settings: &Settings) -> Self {
        let mut masks: Vec<u32> = (1..1 << ground.groups.len().min(MOST_GROUPS)).collect();
        masks.sort_by_key(|mask| mask.count_ones());
        let all = masks
            .into_iter()
            .map(|mask| (0..ground.groups.len()).map(|group| mask >> group & 1 == 1).collect::<Vec<_>>());
        // Where joints move, only sizing can tell whether bars clash.
        let at = ground.places(&[]);
        let has_its_groups = |kept: &[bool]| ground.rules.iter().zip(kept).all(|(rule, kept)| *kept || !rule.keep);
        let may_be_built =
            |kept: &[bool]| if ground.moves.is_empty() { is_allowed(ground, kept, &at) } else { has_its_groups(kept) };
        Self {
            waiting: all.filter(|kept| defects(ground, kept) == [0; 3] && may_be_built(kept)).collect(),
            runs: settings.get(&RUNS) as usize,
        }
    }
}

impl Solver for Enumeration {
    fn iterate(&mut self, ground: &Ground, round: &Round, archive: &mut Archive) -> Flow {
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(AN_ITERATION));
        size_all(ground, &batch, self.runs, round, archive);
        if self.waiting.is_empty() { Flow::Finished } else { Flow::Continue }
    }
}
