//! One selection against a population, on a knapsack whose capacity jumps.

use super::{Maker, Picture, Slide};
use crate::figures::grouped;
use crate::knapsack::algorithms::Algorithm;
use crate::knapsack::arena::Arena;
use crate::knapsack::comparison::{Comparison, Steering};
use crate::knapsack::generate::{Kind, generate};
use crate::search::{Caption, Chart, Method};
use std::sync::{Arc, Mutex};

const NAMES: [&str; 2] = ["POSDC", "(1+1)-EA"];
/// Iterations in a slide, and between jumps.
const STRIDE: u32 = 100;
const BETWEEN_JUMPS: u32 = 500;

pub fn maker(jump: f64) -> Result<Maker, String> {
    let mut setup = generate(Kind::Uncorrelated, 50, 1);
    // In the middle, the walk seldom reaches a capacity that holds nothing or everything.
    setup.capacity = 0.4 * setup.items.iter().map(|item| item.weight).sum::<f64>();
    let own = &mut setup.experiment;
    (own.r, own.tau, own.runs, own.iterations) = (jump as u32, BETWEEN_JUMPS, 1, 10_000);
    // Certain weights keep the lesson to one idea.
    (own.delta, own.algorithms) = (0.0, vec![Algorithm::Posdc, Algorithm::OnePlusOne]);
    let steering = Arc::new(Mutex::new(Steering { stride: Some(STRIDE), ..Steering::default() }));
    let mut comparison = Comparison::new(Arena::new(Arc::new(setup), false)?, steering);
    let mut charts = vec![
        Chart::new("Mean profit lost", "Iteration", &NAMES),
        Chart::new("Mean penalty for not fitting", "Iteration", &NAMES),
    ];
    Ok(Box::new(move |round| {
        let (flow, standings) = (comparison.iterate(round), comparison.snapshot());
        let penalties = Vec::from_iter(
            standings.entrants.iter().map(|own| own.penalty_curve.last().map_or(0.0, |[_, mean]| *mean)),
        );
        let losses = standings.entrants.iter().zip(&penalties).map(|(own, penalty)| own.offline_errors[0] - penalty);
        charts[0].add(standings.scored.into(), losses);
        charts[1].add(standings.scored.into(), penalties);
        let (totals, capacity) = (standings.entrants[1].best.totals, standings.capacity);
        let (optimum, violation) =
            (standings.arena.optimum.at(capacity), standings.arena.problem.violation(&totals, capacity));
        let [best, profit, lost] = [optimum, totals.profit, optimum - totals.profit].map(|own| grouped(own, 0));
        let formula = match violation == 0.0 {
            true => format!("The (1+1)-EA fits, so it loses optimum − profit = {best} − {profit} = {lost}"),
            false => format!(
                "The (1+1)-EA is too heavy: it loses all {best}, and its penalty is (1 + excess) × optimum = {violation:.0} × {best}"
            ),
        };
        let has_jumped = standings.scored % BETWEEN_JUMPS == STRIDE && jump > 0.0;
        let verb = if has_jumped { "has jumped to" } else { "is" };
        let note =
            format!("Iteration {}. The capacity {verb} {}", grouped(standings.scored.into(), 0), grouped(capacity, 0));
        let caption = Caption { note, formula, line: if has_jumped { 3 } else { 1 } };
        (Slide { caption, picture: Picture::Knapsack(Box::new(standings)), charts: charts.clone() }, flow)
    }))
}
