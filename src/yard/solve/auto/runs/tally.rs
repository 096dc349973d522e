//! A score that remembers which deliveries miss what, and the one number that annealing makes of it.

use super::draw::Ground;
use crate::yard::site::Handling;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::{Cost, Rules, Score};

/// The last of the four parts of a score that can be missed.
pub const LATE: usize = 3;
/// What a draw costs beside an open pile and beside a job. They set only the scale of money against misses.
const DRAWS_PER_OPEN_PILE: f64 = 20.0;
const LEAST_OF_A_JOB: f64 = 0.05;
const DRAWS_PER_JOB: f64 = 6.0;
/// A job's time, in draws, with handling prices and without.
const TIME_BESIDE_MONEY: f64 = 0.01;
const TIME_ALONE: f64 = 2.0;
/// The weights of time and of utility under each aim. A little of the other breaks ties.
const AIMING_AT_UTILITY: (f64, f64) = (0.02, 1.0);
const AIMING_AT_TIME: (f64, f64) = (1.0, 0.3);
/// Weights start at so many times their least. Higher meets limits sooner, and explores less.
const FIRST_WEIGHT: f64 = 8.0;
/// A run only breaks ties.
const PER_RUN: f64 = 0.01;
/// While mending, weights are at least their most over this. When plans are compared, they are so many times their most.
const LENIENCE_IN_MENDING: f64 = 20.0;
const STRICT: f64 = 10.0;
/// For missing by more than the least miss that is known. No saving outweighs it.
const FOR_A_WORSE_MISS: f64 = 1e6;
/// A weight grows while its limit is missed, and else shrinks. Their ratio sets the time spent off limits.
const GROWTH: f64 = 1.15;
const DECAY: f64 = 0.99;

/// A delivery, one of the first four parts of the score, and by how much it is missed.
pub type Miss = (u32, usize, f64);

#[derive(Clone, Default)]
pub struct Tally {
    pub score: Score,
    pub runs: i32,
    pub misses: Vec<Miss>,
    /// Draws too small to reach the end of a cut. They cost the plan nothing, and the search its speed.
    pub idle_draws: i32,
    /// In money, for departing from an issued plan.
    pub upheaval: f64,
    /// Deliveries that load straight after one that is listed later.
    pub overtaken: i32,
}

impl Tally {
    pub fn clear(&mut self) {
        (self.score, self.runs, self.idle_draws, self.upheaval, self.overtaken) = Default::default();
        self.misses.clear();
    }

    #[inline]
    pub fn add(&mut self, delivery: u32, share: &Score) {
        self.score.add(share);
        self.note(delivery, share.misses());
    }

    #[inline]
    pub fn note(&mut self, delivery: u32, misses: [f64; 4]) {
        for (part, miss) in misses.into_iter().enumerate().filter(|(_, miss)| *miss > 0.0) {
            self.misses.push((delivery, part, miss));
        }
    }

    pub fn add_handling(&mut self, handling: Handling, rules: &Rules) {
        self.score.money += handling.cost(rules);
        self.runs += handling.runs;
    }
}

/// For short, average, window and late: the least and the most that a miss of one cut's worth may weigh, in draws.
/// The most keeps the parts in their order of rank.
const WEIGHTS: [(f64, f64); 4] = [(2.0, 3000.0), (0.3, 1000.0), (0.1, 200.0), (0.3, 40.0)];
/// The most for a limit that no ore can meet. It is low, so that such a delivery spoils no other's grades.
const HOPELESS: f64 = 30.0;
/// Any miss at all spoils a clean plan, so each counts this many cuts' worth more than it is.
const FOR_ANY_MISS: f64 = 0.15;
const PER_IDLE_DRAW: f64 = 0.5;
/// So that no ship loses its turn for next to nothing.
const PER_OVERTAKING: f64 = 0.15;

/// Weighs a tally in draws: 1 is about what one more draw costs a plan.
#[derive(Clone)]
pub struct Energy {
    per_money: f64,
    per_second: f64,
    per_utility: f64,
    per_run: f64,
    /// By delivery and part.
    charges: Vec<[Charge; 4]>,
    /// No plan may miss more than this, part by part.
    pub ceiling: Option<[f64; 4]>,
}

#[derive(Clone, Copy)]
struct Charge {
    /// How many cuts' worth one unit of the score is.
    size: f64,
    weight: f64,
    most: f64,
}

/// About what one more draw costs a plan.
pub fn draw_money(rules: &Rules, scales: &Scales) -> f64 {
    let handling = rules.pile_change_cost + rules.run_cost + rules.open_pile_cost / DRAWS_PER_OPEN_PILE;
    if rules.has_handling_prices() { handling.max(LEAST_OF_A_JOB * scales.money) } else { scales.money / DRAWS_PER_JOB }
}

impl Energy {
    pub fn new(ground: &Ground) -> Self {
        let (site, scales) = (ground.site, ground.scales);
        let (rules, is_handled) = (&site.rules, site.rules.has_handling_prices());
        // Time only breaks ties in money, so it must weigh little wherever money is at stake.
        let per_second = if is_handled { TIME_BESIDE_MONEY } else { TIME_ALONE } / scales.job_s;
        let (of_time, of_utility) = if rules.cost == Cost::Utility { AIMING_AT_UTILITY } else { AIMING_AT_TIME };
        let window_t = rules.window_t.unwrap_or(f64::from(rules.window) * scales.job_t);
        let charges = |delivery: u32| {
            let jobs = (ground.need(delivery) / scales.job_t).max(1.0);
            // Ore goes to the head of a queue first, so it is the last deliveries that must go short.
            let turn = 2.0 - f64::from(delivery) / site.orders.len() as f64;
            let sizes = [
                turn / scales.job_t,
                jobs / scales.miss,
                (window_t / scales.job_t).max(1.0) / scales.miss,
                1.0 / scales.job_s,
            ];
            let mut charges = [0, 1, 2, 3].map(|part| Charge {
                size: sizes[part],
                weight: FIRST_WEIGHT * WEIGHTS[part].0,
                most: WEIGHTS[part].1,
            });
            if scales.is_hopeless[delivery as usize] {
                (charges[1].most, charges[2].most) = (HOPELESS, HOPELESS / 10.0);
            }
            charges
        };
        Self {
            per_money: 1.0 / draw_money(rules, scales),
            per_second: of_time * per_second,
            per_utility: of_utility * per_second * scales.job_t / site.machines.len() as f64,
            per_run: PER_RUN,
            charges: (0..site.orders.len() as u32).map(charges).collect(),
            ceiling: None,
        }
    }

    /// With the weights as they stand, which let a search pass through plans that miss.
    #[inline]
    pub fn of(&self, tally: &Tally) -> f64 {
        self.with(tally, |charge| charge.weight) + PER_IDLE_DRAW * f64::from(tally.idle_draws)
    }

    /// For mending: no miss is then worth a few draws.
    pub fn stern(&self) -> Self {
        let mut stern = self.clone();
        stern
            .charges
            .iter_mut()
            .flatten()
            .for_each(|charge| charge.weight = charge.weight.max(charge.most / LENIENCE_IN_MENDING));
        stern
    }

    /// With every weight at its most, to choose between plans.
    pub fn strictly(&self, tally: &Tally) -> f64 {
        self.with(tally, |charge| STRICT * charge.most)
    }

    #[inline]
    fn with(&self, tally: &Tally, weight: impl Fn(&Charge) -> f64) -> f64 {
        let score = &tally.score;
        let misses = tally.misses.iter().map(|&(delivery, part, miss)| {
            let charge = &self.charges[delivery as usize][part];
            weight(charge) * (charge.size * miss + FOR_ANY_MISS)
        });
        let is_over = |ceiling: [f64; 4]| score.misses().iter().zip(ceiling).any(|(miss, most)| *miss > most);
        misses.sum::<f64>()
            + if self.ceiling.is_some_and(is_over) { FOR_A_WORSE_MISS } else { 0.0 }
            + self.per_money * (score.money + tally.upheaval)
            + self.per_second * score.makespan_s as f64
            + self.per_utility * score.utility
            + PER_OVERTAKING * f64::from(tally.overtaken)
            + self.per_run * f64::from(tally.runs)
    }

    /// What `tally` misses comes to weigh more, and whatever else these deliveries could miss a little less.
    pub fn adapt(&mut self, tally: &Tally, deliveries: impl Iterator<Item = u32>) {
        for delivery in deliveries {
            for (charge, (least, _)) in self.charges[delivery as usize].iter_mut().zip(WEIGHTS) {
                charge.weight = (DECAY * charge.weight).max(least);
            }
        }
        for &(delivery, part, _) in &tally.misses {
            let charge = &mut self.charges[delivery as usize][part];
            charge.weight = (GROWTH * charge.weight).min(charge.most);
        }
    }
}
