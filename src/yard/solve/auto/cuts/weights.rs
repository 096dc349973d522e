//! The weights that steer a beam. They only guide: plans are always chosen by their true score.

use super::scarcity::Scarcity;
use crate::search::Random;
use crate::yard::Rank;
use crate::yard::site::FIRST_MINERAL;
use crate::yard::solve::Task;
use crate::yard::solve::auto::scales::Scales;
use rand::RngExt;
use rand_distr::StandardNormal;

/// The range of a gene's logarithm. Outside it one term of the guide hides all the others.
const LEAST_GENE: f64 = -9.0;
const MOST_GENE: f64 = 14.0;
/// How far a mutation moves the grades' genes together, an ore's price, and a delivery's urgency.
const STEP_OF_GRADES: f64 = 0.5;
const STEP_OF_A_PRICE: f64 = 0.02;
const STEP_OF_URGENCY: f64 = 0.1;
/// Steps in the logarithm of the grades' genes after each outcome. Larger ones reach grade sooner, and overshoot.
const IF_CLEAN: f64 = 0.25;
const IF_STARVED: f64 = 0.15;
const THRIFT_IF_STARVED: f64 = 0.05;
const IF_OFF_GRADE: f64 = 0.5;
const REACH_IF_OFF_GRADE: f64 = 0.1;
const IF_A_WINDOW_IS_MISSED: f64 = 0.3;
const GRADES_IF_A_WINDOW_IS_MISSED: f64 = 0.2;
const IF_LATE: f64 = 0.3;

#[derive(Clone, Copy)]
pub enum Gene {
    /// How hard a running mean is drawn towards its limits.
    Pull,
    /// The charges for a miss of the mean and of a window.
    Average,
    Window,
    Late,
    Money,
    /// What a tonne still owed will cost, over the bare time of digging it.
    Overhead,
    /// How far inside its limits a running mean is aimed.
    Reserve,
    /// How much later than the first free machine another may be, and still go first.
    Horizon,
    /// Under utility, how much a large cut is preferred. It is no gain when nearly all must be dug anyway.
    Appetite,
    /// How many open cuts a machine looks at on each side of it.
    Reach,
    /// Where windows are the aim: the charge for taking ore that is better than they need, as a share of a miss.
    Thrift,
    /// And the charge for ending on poor ore, which the next window must make up for.
    Tail,
}

/// The logarithm of each gene's first value, and how far a mutation moves it.
const GENES: [(f64, f64); 12] = [
    (-0.7, 0.7),
    (2.5, 0.7),
    (1.0, 0.7),
    (0.0, 0.7),
    (0.2, 0.7),
    (-2.8, 0.6),
    (-2.0, 0.6),
    (-0.3, 0.5),
    (-0.7, 0.8),
    (2.3, 0.1),
    (-3.0, 0.4),
    (-1.4, 1.0),
];

#[derive(Clone)]
pub struct Weights {
    genes: [f64; 12],
    /// No plan has met the windows, so missing them least is the aim, and time only breaks ties.
    pub is_for_windows: bool,
    /// Whether a delivery with a price for going short may be given up.
    pub may_forgo: bool,
    /// By kind of ore and slot of a blend: the charge for taking more of it, which later deliveries then lack.
    prices: Vec<f64>,
    slots: usize,
    /// By delivery, the logarithm of how much more its tonnes press than others'. It matters between queues.
    urgencies: Vec<f64>,
}

impl Weights {
    pub fn new(task: &Task, scales: &Scales) -> Self {
        let (site, kinds) = (&task.site, scales.ores.iter().map(|ore| ore.kind + 1).max().unwrap_or(0));
        let (slots, queued) =
            (FIRST_MINERAL + site.yard.minerals.len(), if site.berths.len() > 1 { site.orders.len() } else { 0 });
        Self {
            genes: GENES.map(|(first, _)| first),
            is_for_windows: false,
            may_forgo: false,
            prices: vec![0.0; kinds * slots],
            slots,
            urgencies: vec![0.0; queued],
        }
    }

    pub fn for_windows(task: &Task, scales: &Scales) -> Self {
        let mut weights = Self { is_for_windows: true, ..Self::new(task, scales) };
        weights.raise(&[Gene::Average, Gene::Window], 6.0);
        weights.raise(&[Gene::Pull], 2.5);
        weights.raise(&[Gene::Horizon], 1.8);
        weights.raise(&[Gene::Reserve], 0.8);
        weights
    }

    pub fn get(&self, gene: Gene) -> f64 {
        self.genes[gene as usize].exp()
    }

    pub fn price(&self, kind: usize, slot: usize) -> f64 {
        self.prices[kind * self.slots + slot]
    }

    pub fn urgency(&self, delivery: usize) -> f64 {
        self.urgencies.get(delivery).map_or(1.0, |urgency| urgency.exp())
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut f64> {
        self.genes.iter_mut().chain(&mut self.prices).chain(&mut self.urgencies)
    }

    pub fn mean(parents: &[&Self]) -> Self {
        let mut mean = parents[0].clone();
        for (count, parent) in (2..).zip(&parents[1..]) {
            mean.numbers()
                .zip(Self::clone(parent).numbers())
                .for_each(|(own, other)| *own += (*other - *own) / f64::from(count));
        }
        mean
    }

    pub fn mutated(&self, strength: f64, random: &mut Random) -> Self {
        let (mut child, mut step) = (self.clone(), || strength * random.sample::<f64, _>(StandardNormal));
        child
            .genes
            .iter_mut()
            .zip(GENES)
            .for_each(|(gene, (_, size))| *gene = (*gene + size * step()).clamp(LEAST_GENE, MOST_GENE));
        child.raise(&[Gene::Pull, Gene::Average, Gene::Window], STEP_OF_GRADES * step());
        let size = STEP_OF_A_PRICE * child.get(Gene::Pull).sqrt();
        child.prices.iter_mut().for_each(|price| *price += size * step());
        child.urgencies.iter_mut().for_each(|urgency| *urgency += STEP_OF_URGENCY * step());
        child
    }

    /// Leans on each part of the score that a plan of this rank missed, or eases off when it missed none.
    /// Where a delivery `was_starved`, a harder pull would only have the earlier ones take still better ore.
    pub fn steer(&mut self, rank: Rank, was_starved: bool) {
        let [average, window, late] = [1, 2, 3].map(|part| rank.0[part] > 0.0);
        if rank.is_clean() {
            self.raise(&[Gene::Pull, Gene::Average, Gene::Window], -IF_CLEAN);
        } else if average && was_starved {
            self.raise(&[Gene::Pull, Gene::Average], IF_STARVED);
            self.raise(&[Gene::Reserve, Gene::Money], -THRIFT_IF_STARVED);
        } else if average {
            self.raise(&[Gene::Pull, Gene::Average], IF_OFF_GRADE);
            self.raise(&[Gene::Reach], REACH_IF_OFF_GRADE);
        } else if window {
            self.raise(&[Gene::Window], IF_A_WINDOW_IS_MISSED);
            self.raise(&[Gene::Pull, Gene::Average, Gene::Window], GRADES_IF_A_WINDOW_IS_MISSED);
        }
        if late {
            self.raise(&[Gene::Late], IF_LATE);
        }
        // Beyond these a narrow beam does worse, misses again, and would be steered further still.
        for (gene, most) in [(Gene::Pull, 5.0), (Gene::Average, 11.0), (Gene::Reach, 3.7)] {
            self.genes[gene as usize] = self.genes[gene as usize].min(most);
        }
    }

    pub fn with(&self, scarcity: &Scarcity) -> Self {
        let mut priced = self.clone();
        priced.prices.iter_mut().zip(&scarcity.prices).for_each(|(own, more)| *own += more);
        priced
    }

    /// With less of a pull on the grades, which leaves more say to time and money.
    pub fn eased(mut self, by: f64) -> Self {
        self.raise(&[Gene::Pull], -by);
        self.raise(&[Gene::Average], -by * 0.5);
        self
    }

    fn raise(&mut self, genes: &[Gene], by: f64) {
        genes.iter().for_each(|&gene| {
            self.genes[gene as usize] = (self.genes[gene as usize] + by).clamp(LEAST_GENE, MOST_GENE)
        });
    }
}
