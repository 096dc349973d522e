//! How attractive each eligible job is: the thesis's f and η (sections 6.2.1 and 7.2.2).

use crate::search::{Parameter, Random, Range, Settings};
use crate::yard::site::Site;
use crate::yard::step::{Job, State};
use rand::RngExt;

pub const HEURISTIC: Parameter = Parameter {
    name: "heuristic",
    label: "Heuristic",
    help: "How jobs are rated: by chapter 6's three sets, or by chapter 7's ranking. \
           As in the thesis, by-yard takes sets for one reclaimer and ranking for several.",
    range: Range::Choice(&["by-yard", "sets", "ranking"]),
    default: 0.0,
};

pub const PRESSURE: Parameter = Parameter {
    name: "pressure",
    label: "Selection pressure",
    help: "Under ranking, how much likelier the best job is than the middle one.",
    range: Range::Real(1.0, 2.0),
    default: 2.0,
};

/// The delivery's `average` and `window` misses with this job, and its utility. Lower is better, in that order.
fn merit(site: &Site, state: &State, job: &Job) -> [f64; 3] {
    let (cargo, cut) = (state.cargo(job.choice.delivery), job.choice.cut);
    let tolerated = |miss: f64| if miss <= site.rules.tolerance { 0.0 } else { miss };
    let (average, window) =
        (cargo.average_with(site, &state.ore, cut, job.tonnes), cargo.window_with(site, &state.ore, cut, job.tonnes));
    // A move of no time still gets a finite 1/u.
    [tolerated(average), tolerated(window), job.utility.max(1e-12)]
}

/// None is negative, so their bits sort as they do.
fn sortable(merit: &[f64; 3]) -> [u64; 3] {
    merit.map(f64::to_bits)
}

/// The index of the job with the best merit.
pub fn greediest(site: &Site, state: &State, jobs: &[Job]) -> usize {
    (0..jobs.len()).min_by_key(|&index| sortable(&merit(site, state, &jobs[index]))).unwrap_or(0)
}

/// A roulette wheel on which each job has a share of η to some power.
#[derive(Clone)]
pub struct Wheel {
    /// `None` rates by chapter 6's sets.
    pressure: Option<f64>,
    power: f64,
    merits: Vec<[f64; 3]>,
    order: Vec<([u64; 3], usize)>,
    shares: Vec<f64>,
}

impl Wheel {
    pub fn new(site: &Site, settings: &Settings, power: f64) -> Self {
        let ranks = [site.machines.len() > 1, false, true][settings.get(&HEURISTIC) as usize];
        let pressure = ranks.then(|| settings.get(&PRESSURE));
        Self { pressure, power, merits: Vec::new(), order: Vec::new(), shares: Vec::new() }
    }

    /// Gives each job its share. The caller may scale them before it spins.
    pub fn rate(&mut self, site: &Site, state: &State, jobs: &[Job]) -> &mut [f64] {
        self.merits.clear();
        self.merits.extend(jobs.iter().map(|job| merit(site, state, job)));
        self.shares.clear();
        match self.pressure {
            None => self.by_sets(),
            Some(_) if self.merits.iter().all(|merit| merit[..2] == [0.0; 2]) => {
                self.shares.extend(self.merits.iter().map(|merit| 1.0 / merit[2]));
            }
            Some(pressure) => self.by_rank(pressure),
        }
        // Relative to the best, so that no power overflows.
        let per_best = 1.0 / self.shares.iter().copied().fold(0.0, f64::max);
        self.shares.iter_mut().for_each(|share| *share = raised(*share * per_best, self.power));
        &mut self.shares
    }

    pub fn spin(&self, random: &mut Random) -> usize {
        let mut left = random.random::<f64>() * self.shares.iter().sum::<f64>();
        let reached = |share: &f64| {
            left -= share;
            left < 0.0
        };
        self.shares.iter().position(reached).unwrap_or(0)
    }

    fn by_sets(&mut self) {
        let set = |merit: &[f64; 3]| if merit[0] > 0.0 { 2 } else { usize::from(merit[1] > 0.0) };
        let mut spans = [[(f64::INFINITY, 0.0_f64); 3]; 3];
        for merit in &self.merits {
            for ((low, high), &part) in spans[set(merit)].iter_mut().zip(merit) {
                (*low, *high) = (low.min(part), high.max(part));
            }
        }
        self.shares.extend(self.merits.iter().map(|merit| {
            let parts = spans[set(merit)].iter().zip(merit).filter(|((low, high), _)| high > low);
            let normalised: f64 = parts.map(|((low, high), part)| (part - low) / (high - low)).sum();
            1.0 / (normalised + [1.0, 11.0, 111.0][set(merit)])
        }));
    }

    fn by_rank(&mut self, pressure: f64) {
        let count = self.merits.len();
        self.order.clear();
        self.order.extend(self.merits.iter().map(sortable).zip(0..));
        self.order.sort_unstable();
        self.shares.resize(count, 1.0);
        if count > 1 {
            // The thesis's formula times the count, which the wheel divides out. Rank 0 is the worst job.
            let step = 2.0 * (pressure - 1.0) / (count - 1) as f64;
            for (rank, (_, index)) in self.order.iter().rev().enumerate() {
                self.shares[*index] = 2.0 - pressure + step * rank as f64;
            }
        }
    }
}

/// `powf` is slow, and the usual powers are small whole numbers.
#[inline]
pub fn raised(base: f64, power: f64) -> f64 {
    match power {
        1.0 => base,
        2.0 => base * base,
        _ => base.powf(power),
    }
}
