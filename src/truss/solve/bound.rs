//! The plastic bound: no design of a ground structure's bars is lighter than its least layout.

use crate::search::Round;
use crate::truss::analysis::Ground;
use crate::truss::layout::{Adding, Candidates, Problem, Source};

/// Past so many free axes times cases squared, a layout would take much of a search's time.
const MOST_EFFORT: usize = 12_000;
/// Up to so many bars, the bound is found in one go.
const FEW_BARS: usize = 1000;

/// The layout problem of its bars, if it has one that is quick to solve.
pub fn layout_of(ground: &Ground) -> Option<Problem> {
    let is_quick = |own: &Problem| own.joints.len() * own.dimensions * own.cases.len().pow(2) <= MOST_EFFORT;
    Problem::new(ground, Source::Bars, 0.0).ok().filter(is_quick)
}

pub enum PlasticBound {
    Pending(Box<(Problem, Adding)>),
    /// The weight, where the bound holds.
    Known(Option<f64>),
}

impl PlasticBound {
    /// Moving joints or a helpful self-weight could beat the layout, so with those there is none.
    pub fn new(ground: &Ground) -> Self {
        let holds = ground.moves.is_empty()
            && ground.checked[ground.strength.clone()].iter().all(|&at| ground.loadings[at].gravity.norm() == 0.0);
        let pending = holds.then(|| layout_of(ground)).flatten().and_then(|problem| {
            let candidates = Candidates::listed(&problem, ground.links.iter().map(|link| link.ends));
            Adding::new(&problem, candidates, 1e-4).ok().map(|adding| Box::new((problem, adding)))
        });
        pending.map_or(Self::Known(None), Self::Pending)
    }

    pub fn advance(&mut self, round: &Round) {
        while let Self::Pending(pending) = self {
            let (problem, adding) = &mut **pending;
            match adding.round(problem, round) {
                Ok(true) => *self = Self::Known(Some(adding.bound * problem.truss.material.density)),
                Ok(false) if problem.truss.bars.len() > FEW_BARS || round.interrupted() => break,
                Ok(false) => {}
                Err(_) => *self = Self::Known(None),
            }
        }
    }

    pub fn weight(&self) -> Option<f64> {
        if let Self::Known(weight) = self { *weight } else { None }
    }
}
