//! A recipe of three piles: guessed, and then solved as a linear program.

use super::{Maker, Picture, Slide};
use crate::search::{Caption, Chart, Flow};
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use rand::RngExt;

/// Each with its iron and its silica in percent, and its price a tonne.
pub const PILES: [(&str, [f64; 3]); 3] =
    [("Cheap", [58.0, 7.0, 60.0]), ("Rich", [65.0, 5.5, 100.0]), ("Clean", [61.0, 2.5, 85.0])];
pub const MOST_SILICA: f64 = 4.5;
const GUESSES: usize = 20;
pub const STEPS: u64 = 21;

/// The share of each pile.
pub type Recipe = [f64; 3];

#[derive(Clone)]
pub struct Recipes {
    pub least_iron: f64,
    pub tried: Vec<Recipe>,
    /// The cheapest guess that passes, and at the end the linear program's answer.
    pub cheapest: Option<Recipe>,
    pub solved: Option<Recipe>,
}

/// Its iron, its silica and its price.
pub fn blended(recipe: Recipe) -> [f64; 3] {
    [0, 1, 2].map(|part| PILES.iter().zip(recipe).map(|((_, pile), share)| share * pile[part]).sum())
}

impl Recipes {
    pub fn passes(&self, recipe: Recipe) -> bool {
        let [iron, silica, _] = blended(recipe);
        iron >= self.least_iron - 1e-9 && silica <= MOST_SILICA + 1e-9
    }
}

fn solve(least_iron: f64) -> Option<Recipe> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let shares = PILES.map(|(_, [.., price])| problem.add_var(price, (0.0, 1.0)));
    problem.add_constraint(shares.map(|share| (share, 1.0)), ComparisonOp::Eq, 1.0);
    for (part, sense, limit) in [(0, ComparisonOp::Ge, least_iron), (1, ComparisonOp::Le, MOST_SILICA)] {
        problem.add_constraint([0, 1, 2].map(|pile| (shares[pile], PILES[pile].1[part])), sense, limit);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    Some(shares.map(|share| solution.var_value(share)))
}

pub fn maker(least_iron: f64) -> Result<Maker, String> {
    let best = solve(least_iron).ok_or("no recipe meets those limits")?;
    let chart = Chart::new("Price of a tonne", "Recipes tried", &["Cheapest guess that passes"]);
    let mut chart = Chart { limit: Some(("Linear program", blended(best)[2])), ..chart };
    let mut recipes = Recipes { least_iron, tried: Vec::new(), cheapest: None, solved: None };
    Ok(Box::new(move |round| {
        let mut random = round.random(0);
        recipes.solved = (round.index + 1 == STEPS).then_some(best);
        for _ in (0..GUESSES).filter(|_| recipes.solved.is_none()) {
            let [a, b] = [(); 2].map(|()| random.random::<f64>());
            recipes.tried.push([a.min(b), (a - b).abs(), 1.0 - a.max(b)]);
        }
        let passing = Vec::from_iter(recipes.tried.iter().copied().filter(|own| recipes.passes(*own)));
        let before = recipes.cheapest;
        recipes.cheapest = passing.iter().copied().min_by(|a, b| blended(*a)[2].total_cmp(&blended(*b)[2]));
        chart.add(recipes.tried.len() as f64, recipes.cheapest.map(|own| blended(own)[2]));
        let shown = recipes.solved.or(recipes.cheapest).unwrap_or(recipes.tried[0]);
        let terms =
            Vec::from_iter(PILES.iter().zip(shown).map(|((_, [iron, ..]), share)| format!("{share:.4} × {iron}")));
        let [iron, silica, price] = blended(shown);
        let formula = format!("Fe = {} = {iron:.1} %. Silica {silica:.2} %, price {price:.2}", terms.join(" + "));
        let (note, line) = match recipes.solved {
            Some(_) => ("The linear program's recipe lies where the two limits meet".into(), 4),
            None => (
                format!("{} of {} guesses pass both limits", passing.len(), recipes.tried.len()),
                2 + usize::from(before != recipes.cheapest),
            ),
        };
        (
            Slide {
                caption: Caption { note, formula, line },
                picture: Picture::Recipes(recipes.clone()),
                charts: vec![chart.clone()],
            },
            Flow::Continue,
        )
    }))
}
