//! The level of recipes: the tonnes that each delivery takes from each pile, by linear programming on the piles' means.
//!
//! It sees all the deliveries at once, so it keeps scarce ore for those that need it. A corner of a linear program
//! has few piles to a delivery.

use super::scales::Scales;
use crate::search::Round;
use crate::yard::NOTHING_T;
use crate::yard::site::{GradeLimit, WET, blend};
use crate::yard::solve::Task;
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use std::collections::BTreeMap;

/// Piles and their tonnes.
pub type Recipe = Vec<(u32, f64)>;

/// One program has at most this many deliveries, and each of them about this many piles to choose from. Its time
/// grows much faster than its size.
const DELIVERIES: usize = 32;
const PILES: usize = 40;
/// In standard deviations of a cut, how far inside its limits a recipe is aimed, since runs end with whole cuts.
const MARGIN: f64 = 0.02;

/// After this share, the deliveries that are left take any ore, and the level of runs mends that.
const MOST_OF_THE_BUDGET: f64 = 0.25;
/// Prices in the linear programme, where late ore costs 1. They rank the aims: tonnes, grades, then the margin.
const FOR_PRICED_SHORTFALL: f64 = 50.0;
const FOR_SHORTFALL: f64 = 1e5;
const FOR_A_HOPELESS_GRADE: f64 = 30.0;
const FOR_A_GRADE: f64 = 1000.0;
const FOR_THE_MARGIN: f64 = 10.0;
/// Ore that comes too late to be of use, against ore that only delays the start.
const FOR_TOO_LATE: u8 = 20;
/// Money and the saving of good ore only choose between recipes that are on grade.
const FOR_MONEY: f64 = 0.1;
const MOST_MONEY: f64 = 10.0;
const FOR_GOOD_ORE: f64 = 0.3;
/// A delivery is offered this many times its need. More gives better blends and a slower programme.
const TIMES_THE_NEED: f64 = 3.0;

struct Supply {
    left_t: f64,
    /// The blend of one tonne.
    mean: Vec<f64>,
    available_s: i64,
}

/// By delivery. Deliveries that ask for most go first, where there are too many for one program.
pub fn recipes(task: &Task, scales: &Scales, round: &Round) -> Vec<Recipe> {
    let (site, mut supplies) = (&task.site, supplies(task));
    let mut open: Vec<_> = (0..site.orders.len() as u32).filter(|&each| !task.start.is_closed(each)).collect();
    let hardness = |&delivery: &u32| {
        let (order, ore) = (&site.orders[delivery as usize], &scales.ores[delivery as usize]);
        order.limits.iter().map(|bound| ore.beyond(bound)).fold(-9.0, f64::max)
    };
    // Deliveries that share no stock need not share a program.
    let first_stock = |&delivery: &u32| site.orders[delivery as usize].stocks.first().copied();
    let shares_stocks =
        site.yard.deliveries.iter().any(|each| !each.also_takes.is_empty() || !each.from_piles.is_empty());
    let family = |delivery: &u32| first_stock(delivery).filter(|_| !shares_stocks);
    open.sort_by(|a, b| family(a).cmp(&family(b)).then(hardness(b).total_cmp(&hardness(a))));
    let mut recipes = vec![Recipe::new(); site.orders.len()];
    for family in open.chunk_by(|a, b| family(a) == family(b)) {
        let size = family.len().div_ceil(family.len().div_ceil(DELIVERIES));
        for (turn, deliveries) in family.chunks(size).enumerate() {
            let is_last = (turn + 1) * size >= family.len();
            let program = Program { task, scales, supplies: &supplies, saves_good_ore: !is_last };
            let solved = (!round.interrupted() && round.fraction() < MOST_OF_THE_BUDGET)
                .then(|| program.solve(deliveries))
                .flatten()
                .unwrap_or_default();
            for (delivery, pile, tonnes) in solved {
                let tonnes = tonnes.min(supplies[pile as usize].left_t);
                supplies[pile as usize].left_t -= tonnes;
                recipes[delivery as usize].push((pile, tonnes));
            }
        }
    }
    open.sort_unstable();
    open.into_iter().for_each(|delivery| fill_up(task, delivery, &mut recipes[delivery as usize], &mut supplies));
    recipes
}

fn supplies(task: &Task) -> Vec<Supply> {
    let (site, start) = (&task.site, &task.start);
    let supply = |cuts: std::ops::Range<u32>| {
        let (mut sum, mut available_s) = (vec![0.0; site.slots()], 0);
        for cut in cuts.filter(|&cut| site.cut(cut).diggable && !start.face.is_gone(cut)) {
            blend::add(&mut sum, start.ore.content(cut), start.tonnes_left(cut));
            available_s = start.ore.available_s(cut).max(available_s);
        }
        Supply { left_t: sum[WET], mean: sum.iter().map(|each| each / sum[WET].max(NOTHING_T)).collect(), available_s }
    };
    site.piles.iter().map(|pile| supply(pile.cuts.clone())).collect()
}

fn piles_of(task: &Task, delivery: u32) -> impl Iterator<Item = u32> {
    let (site, berth) = (&task.site, task.start.lineup.berth_of(delivery));
    site.piles_for(&site.orders[delivery as usize]).iter().copied().filter(move |&pile| site.connects(pile, berth))
}

/// Makes the recipe add up to the delivery's tonnes, with any ore that is left.
fn fill_up(task: &Task, delivery: u32, recipe: &mut Recipe, supplies: &mut [Supply]) {
    let mut lacking = task.start.cargo(delivery).need - recipe.iter().map(|part| part.1).sum::<f64>();
    if let Some(largest) = recipe.iter_mut().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| lacking < 1.0) {
        return largest.1 += lacking;
    }
    for pile in piles_of(task, delivery) {
        let tonnes = supplies[pile as usize].left_t.min(lacking);
        if lacking < NOTHING_T {
            return;
        } else if tonnes >= NOTHING_T {
            recipe.push((pile, tonnes));
            (supplies[pile as usize].left_t, lacking) = (supplies[pile as usize].left_t - tonnes, lacking - tonnes);
        }
    }
    // With no ore left it still needs a draw, to which a search can move some.
    let any = piles_of(task, delivery).find(|&pile| supplies[pile as usize].mean[WET] > 0.0);
    recipe.extend(any.filter(|_| recipe.is_empty()).map(|pile| (pile, 0.0)));
}

struct Program<'a> {
    task: &'a Task,
    scales: &'a Scales,
    supplies: &'a [Supply],
    /// Other deliveries are still to come.
    saves_good_ore: bool,
}

impl Program<'_> {
    /// Deliveries, piles and tonnes. Every limit can be broken at a price, so there is always a solution.
    fn solve(&self, deliveries: &[u32]) -> Option<Vec<(u32, u32, f64)>> {
        let (site, start) = (&self.task.site, &self.task.start);
        // Tonnes are counted in mean deliveries, and grades in standard deviations, which keeps the numbers near 1.
        let unit_t = deliveries.iter().map(|&each| start.cargo(each).need).sum::<f64>() / deliveries.len() as f64;
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let (mut shares, mut of_piles) = (Vec::new(), BTreeMap::<u32, Vec<_>>::new());
        for (turn, &delivery) in deliveries.iter().enumerate() {
            let (order, cargo) = (&site.orders[delivery as usize], start.cargo(delivery));
            let piles = self.choice_of_piles(delivery, turn, deliveries.len());
            let own: Vec<_> = piles
                .iter()
                .map(|&pile| (pile, problem.add_var(self.price(delivery, pile), (0.0, f64::INFINITY))))
                .collect();
            let rank = 2.0 - f64::from(delivery) / site.orders.len() as f64;
            let short = problem.add_var(
                rank * if order.short_per_t.is_some() { FOR_PRICED_SHORTFALL } else { FOR_SHORTFALL },
                (0.0, f64::INFINITY),
            );
            problem.add_constraint(
                own.iter().map(|(_, share)| (*share, 1.0)).chain([(short, 1.0)]),
                ComparisonOp::Eq,
                cargo.need / unit_t,
            );
            for bound in &order.limits {
                let spread = self.scales.ores[delivery as usize].spread[bound.slot];
                let error = bound.error * (self.scales.job_t / cargo.need).min(1.0).sqrt() / spread;
                let price = if self.scales.is_hopeless[delivery as usize] { FOR_A_HOPELESS_GRADE } else { FOR_A_GRADE };
                let slacks = [(FOR_THE_MARGIN, MARGIN * cargo.need / unit_t), (price, f64::INFINITY)]
                    .map(|(price, most)| (problem.add_var(price, (0.0, most)), -1.0));
                let ore = own.iter().map(|&(pile, share)| (share, self.beyond(delivery, pile, bound)));
                let room = -bound.excess(&cargo.blend) / spread - (MARGIN + error) * cargo.need;
                problem.add_constraint(ore.chain(slacks), ComparisonOp::Le, room / unit_t);
            }
            for (pile, share) in own {
                of_piles.entry(pile).or_default().push((share, 1.0));
                shares.push((delivery, pile, share));
            }
        }
        for (pile, shares) in of_piles {
            problem.add_constraint(shares, ComparisonOp::Le, self.supplies[pile as usize].left_t / unit_t);
        }
        let solution = problem.solve().ok().filter(microlp::SolveOutcome::is_optimal)?.into_solution().ok()?;
        let parts =
            shares.into_iter().map(|(delivery, pile, share)| (delivery, pile, solution.var_value(share) * unit_t));
        Some(parts.filter(|part| part.2 >= NOTHING_T).collect())
    }

    /// In standard deviations.
    fn beyond(&self, delivery: u32, pile: u32, bound: &GradeLimit) -> f64 {
        bound.excess(&self.supplies[pile as usize].mean) / self.scales.ores[delivery as usize].spread[bound.slot]
    }

    /// Small beside a miss: for ore that is not stacked in time, that would be penalised, or that others may need.
    fn price(&self, delivery: u32, pile: u32) -> f64 {
        let (order, supply) = (&self.task.site.orders[delivery as usize], &self.supplies[pile as usize]);
        let is_late = supply.available_s > order.earliest_s;
        let is_too_late = order.due_s.is_some_and(|due| supply.available_s > due);
        let goodness: f64 = order.limits.iter().map(|bound| -self.beyond(delivery, pile, bound)).sum();
        let penalties: f64 =
            order.penalties.iter().map(|penalty| penalty.scale * penalty.excess(&supply.mean).max(0.0)).sum();
        let money =
            (penalties + self.task.site.piles[pile as usize].cost_per_t) * self.scales.job_t / self.scales.money;
        f64::from(u8::from(is_late) + FOR_TOO_LATE * u8::from(is_too_late))
            + FOR_MONEY * money.min(MOST_MONEY)
            + if self.saves_good_ore { FOR_GOOD_ORE * goodness } else { 0.0 }
    }

    /// All of them, or else the best for each limit and this delivery's share of the rest.
    fn choice_of_piles(&self, delivery: u32, turn: usize, turns: usize) -> Vec<u32> {
        let left_t = |pile: u32| self.supplies[pile as usize].left_t;
        let all: Vec<_> = piles_of(self.task, delivery).filter(|&pile| left_t(pile) >= NOTHING_T).collect();
        if all.len() <= PILES {
            return all;
        }
        let mut chosen = Vec::new();
        for bound in &self.task.site.orders[delivery as usize].limits {
            let beyond = |pile: &&u32| self.beyond(delivery, **pile, bound);
            let own = all.iter().skip(turn % 4).step_by(4);
            chosen.extend(own.min_by(|a, b| beyond(a).total_cmp(&beyond(b))));
        }
        let (from, mut tonnes) = (turn * all.len() / turns, 0.0);
        let enough_t = TIMES_THE_NEED * self.task.start.cargo(delivery).need;
        for (count, &pile) in all[from..].iter().chain(&all[..from]).enumerate() {
            if count >= PILES && tonnes > enough_t || count >= 10 * PILES {
                break;
            }
            chosen.push(pile);
            tonnes += left_t(pile);
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen
    }
}
