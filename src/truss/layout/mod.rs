//! Plastic layouts: the least volume of members, of any area, whose forces balance the loads within two stresses.

mod adding;
mod bracing;
mod candidates;
mod file;
mod interior;
mod members;
mod moving;
mod normal;
mod problem;
mod program;
mod simplify;

pub use adding::Adding;
pub use candidates::Candidates;
pub use file::LayoutFile;
pub use members::{Layout, Member};
pub use moving::MOST_MEMBERS as MOST_TO_MOVE;
pub use problem::{Asked, Problem, Source};

use super::analysis::Ground;
use crate::files::Fault;
use crate::search::{Flow, Method, Round};
use moving::Moving;
use std::sync::Arc;

/// The share by which a layout is proved to be at most above the least.
const PROVED_WITHIN: f64 = 1e-4;

/// Finds a layout, a round at a time.
pub struct Finder {
    ground: Arc<Ground>,
    moves_joints: bool,
    stage: Stage,
    found: Found,
}

enum Stage {
    Listing,
    Adding(Box<Adding>),
    Moving(Box<Moving>),
    Done,
}

/// What a [`Finder`] shows while it runs, and gives back at its end.
#[derive(Clone)]
pub struct Found {
    pub problem: Arc<Problem>,
    /// The latest that carries the loads.
    pub layout: Option<Arc<Layout>>,
    /// While the joints move, where they are now. It may be out of balance.
    pub moving: Option<Arc<Layout>>,
    pub candidates: usize,
    pub rounds: Vec<Record>,
    /// The volume of the finished layout on the grid, before any joint moves.
    pub least: Option<f64>,
    /// Why there is no layout.
    pub refusal: Option<Fault>,
}

/// One round of member adding. Its volumes include the charge for joints.
#[derive(Clone, Copy)]
pub struct Record {
    pub tried: usize,
    pub volume: f64,
    pub bound: f64,
}

impl Finder {
    pub fn new(ground: Arc<Ground>, problem: Problem, moves_joints: bool) -> Self {
        let (layout, moving, candidates, rounds, least, refusal) = Default::default();
        let found = Found { problem: Arc::new(problem), layout, moving, candidates, rounds, least, refusal };
        Self { ground, moves_joints, stage: Stage::Listing, found }
    }

    fn advance(&mut self, round: &Round) -> Result<Stage, Fault> {
        let (problem, found) = (&*self.found.problem.clone(), &mut self.found);
        Ok(match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Listing => {
                let candidates = Candidates::of(problem, &self.ground, round);
                found.candidates = candidates.count();
                Stage::Adding(Box::new(Adding::new(problem, candidates, PROVED_WITHIN)?))
            }
            Stage::Adding(mut adding) => {
                let (tried, is_done) = (adding.active.len(), adding.round(problem, round)?);
                let Some(mut layout) = adding.layout.clone() else { return Ok(Stage::Adding(adding)) };
                found.rounds.push(Record { tried, volume: layout.cost(problem), bound: adding.bound });
                if is_done && problem.source != Source::Bars {
                    layout.merge_in_line(problem);
                }
                if is_done {
                    layout = simplify::simplified(problem, layout, round);
                }
                found.least = is_done.then(|| layout.volume());
                found.layout = Some(Arc::new(layout.clone()));
                match (is_done, self.moves_joints && layout.members.len() <= MOST_TO_MOVE) {
                    (false, _) => Stage::Adding(adding),
                    (true, true) => Stage::Moving(Box::new(Moving::new(problem, layout))),
                    (true, false) => Stage::Done,
                }
            }
            Stage::Moving(mut moving) => {
                let is_done = moving.advance(problem, round);
                found.layout = Some(Arc::new(moving.layout.clone()));
                found.moving = (!is_done).then(|| Arc::new(moving.trial.clone()));
                if is_done { Stage::Done } else { Stage::Moving(moving) }
            }
            Stage::Done => Stage::Done,
        })
    }
}

impl Method for Finder {
    type Snapshot = Found;

    fn iterate(&mut self, round: &Round) -> Flow {
        match self.advance(round) {
            Ok(stage) => self.stage = stage,
            Err(fault) => (self.found.layout, self.found.refusal) = (None, Some(fault)),
        }
        if matches!(self.stage, Stage::Done) { Flow::Finished } else { Flow::Continue }
    }

    fn snapshot(&self) -> Found {
        self.found.clone()
    }

    /// The gap to the bound closes by about the same factor in each round.
    fn share_done(&self) -> Option<f64> {
        let gap = self.found.rounds.last().map_or(1.0, |own| (own.volume / own.bound - 1.0).clamp(PROVED_WITHIN, 1.0));
        Some(gap.ln() / PROVED_WITHIN.ln() * if self.moves_joints { 0.8 } else { 1.0 })
    }
}
