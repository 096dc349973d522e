//! Annealing among determinate topologies. It tries a hundred for each that an explorer could rate, which is what a
//! ground structure of thousands of bars needs.
//!
//! Annealing cannot change a truss's depth or its general form, so the start decides most. At first each chain quenches one
//! start after another, with short links alone, among which good changes are found sooner. The two best are then cooled slowly,
//! each with short links and with all. So more candidates cost little where they do not help.

use super::Shift;
use super::determinate::{Lattice, Sized};
use super::explore::rate;
use super::rearrange::Rearrangement;
use super::relax::Sketch;
use super::seed::{Restraint, from_a_layout, from_stiffness};
use crate::truss::analysis::Frame;
use crate::truss::solve::discrete;
use rand::RngExt;

pub const CHAINS: usize = 4;
/// The longest link that counts as short, in spacings of the joints. It takes in the diagonal of a cube.
pub const SHORT: f64 = 1.8;
/// The shares of the budget at which the quenching ends, at which all links are opened to all chains, and at which the
/// cooling ends.
const QUENCHED: f64 = 0.45;
const OPENED: f64 = 0.72;
pub const COOLED: f64 = 0.94;
/// Temperatures, as shares of the mean weight of a bar: at the start of a quench and of the cooling, and at the end of both.
const WARM: f64 = 0.6;
const HOT: f64 = 1.3;
const COLD: f64 = 0.04;
/// A quench takes the lightest of so many starts, and tries so many changes for each bar. More of either judges fewer
/// starts, and each more surely.
const STARTS: usize = 2;
const QUENCH: usize = 40;
/// A chain that is heavier than its leader by this share takes the leader's place.
const LAG: f64 = 0.015;
/// Changes between looks at the clock.
const BATCH: usize = 100;
/// How much longer its links may be after a start that could not stand. Long links are many, and slow each change.
const LENGTHENING: f64 = 1.5;
/// Until this near the end of the cooling, a topology is judged only at this share of the last one's weight.
const NEARLY: f64 = 0.05;
const WORTH_JUDGING: f64 = 0.98;
/// Sections start a little under the estimate, since sizing adds more readily than it takes away.
const UNDERSIZED: f64 = 0.97;

#[derive(Clone)]
pub struct Topology {
    bars: Vec<Sized>,
    weight: f64,
    /// Of the layout that it started from.
    restraint: Restraint,
}

#[derive(Default)]
pub struct Chain {
    /// Of the links that it may use.
    longest: f64,
    current: Option<Topology>,
    best: Option<Topology>,
    /// That of the best start of any chain.
    hint: Option<Restraint>,
    /// How many changes the present quench has tried.
    tried: usize,
    is_cooling: bool,
    /// The weight of the last that was offered as a design.
    offered: Option<f64>,
}

/// Lets the chains learn from each other. It says whether all links are open. Half of the chains are then enough.
pub fn regroup(chains: &mut [Chain], fraction: f64) -> bool {
    let own = |chain: &Chain| if chain.is_cooling { chain.current.clone() } else { chain.best.clone() };
    let (mut leaders, is_open) = (Vec::from_iter(chains.iter().filter_map(own)), fraction >= OPENED);
    leaders.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let Some(leader) = leaders.first() else { return false };
    for (index, chain) in chains.iter_mut().enumerate() {
        chain.hint = Some(leader.restraint);
        if fraction >= QUENCHED && !chain.is_cooling {
            (chain.current, chain.is_cooling) = (leaders.get(index / 2).or(Some(leader)).cloned(), true);
        }
        if is_open || chain.is_cooling && index % 2 == 1 {
            chain.longest = f64::INFINITY;
        }
        if is_open && own(chain).is_none_or(|own| own.weight > leader.weight * (1.0 + LAG)) {
            chain.current = Some(leader.clone());
        }
    }
    is_open
}

impl Chain {
    pub fn new(longest: f64) -> Self {
        Self { longest, ..Self::default() }
    }

    pub(super) fn run<'a>(&mut self, mut shift: Shift<'a>, lattice: &Lattice) -> Shift<'a> {
        while shift.goes_on() {
            if let Some(current) = self.current.take() {
                self.current = self.walk(&mut shift, lattice, current);
                continue;
            }
            let starts = (0..STARTS).filter_map(|_| start(&mut shift, lattice, self.longest, self.hint));
            (self.current, self.tried) = (starts.min_by(|a, b| a.weight.total_cmp(&b.weight)), 0);
            self.best = self.best.take().or(self.current.clone());
            // Its short links may not carry the loads at all.
            self.longest *= if self.current.is_none() { LENGTHENING } else { 1.0 };
        }
        // Judging costs as much as a thousand changes, so small gains wait for the end.
        let enough = if shift.round.fraction() < COOLED - NEARLY { WORTH_JUDGING } else { 1.0 };
        if let Some(best) =
            self.best.as_ref().filter(|best| self.offered.is_none_or(|last| best.weight < enough * last))
        {
            offer(&mut shift, best);
            self.offered = Some(best.weight);
        }
        shift
    }

    /// `None` at the end of a quench.
    fn walk(&mut self, shift: &mut Shift, lattice: &Lattice, mut current: Topology) -> Option<Topology> {
        let (ground, count) = (shift.ground, current.bars.len());
        let (first, progress) = match self.is_cooling {
            true => (HOT, (shift.round.fraction() - QUENCHED) / (COOLED - QUENCHED)),
            false => (WARM, self.tried as f64 / (QUENCH * count) as f64),
        };
        let temperature = first * (COLD / first).powf(progress.min(1.0)) / count as f64;
        let mut luck = crate::search::random(shift.random.random(), 0, 0);
        let mut change = Rearrangement::new(ground, lattice, self.longest, &mut shift.random);
        for _ in 0..BATCH {
            let most = current.weight * (1.0 - temperature * luck.random::<f64>().ln());
            let weight = change
                .change(&current.bars)
                .and_then(|()| lattice.size(ground, &mut change.bars, most, &mut shift.work));
            weight.into_iter().for_each(|weight| current = Topology { bars: change.bars.clone(), weight, ..current });
            if self.best.as_ref().is_none_or(|best| current.weight < best.weight * (1.0 - 1e-9)) {
                self.best = Some(current.clone());
            }
        }
        (self.tried, shift.work) = (self.tried + BATCH, shift.work + BATCH * (1000 + 20 * count));
        (self.is_cooling || progress < 1.0).then_some(current)
    }
}

fn start(shift: &mut Shift, lattice: &Lattice, longest: f64, hint: Option<Restraint>) -> Option<Topology> {
    shift.charge_for_a_move();
    (!shift.round.interrupted()).then_some(())?;
    // The further the quenching has got, the more starts keep near the best.
    let is_near = shift.random.random::<f64>() < shift.round.fraction() / QUENCHED;
    let restraint = Restraint::drawn(hint.filter(|_| is_near), &mut shift.random);
    let (ground, sketch) = (shift.ground, from_a_layout(shift, longest, restraint).or_else(|| from_stiffness(shift))?);
    let kept = ground.links.iter().enumerate().filter(|(_, link)| sketch.kept[link.group]);
    let mut bars = Vec::from_iter(kept.map(|(index, link)| (index, sketch.areas[link.group])));
    let weight = lattice.size(ground, &mut bars, f64::INFINITY, &mut shift.work)?;
    Some(Topology { bars, weight, restraint })
}

/// Judges it by every limit, as a sketch for the refiners and as a design.
fn offer(shift: &mut Shift, topology: &Topology) {
    let (ground, groups) = (shift.ground, shift.ground.groups.len());
    let (mut kept, mut areas) = (vec![false; groups], vec![0.0_f64; groups]);
    for &(link, area) in &topology.bars {
        let group = ground.links[link].group;
        let leader = ground.rules[group].leader;
        (kept[group], areas[leader]) = (true, areas[leader].max(area));
    }
    let sections = (0..groups)
        .map(|group| if areas[group] > 0.0 { ground.catalogue(group).up(areas[group] * UNDERSIZED) } else { 0 });
    let mut frame = Frame::new(ground, &kept);
    let found = discrete::polish(&mut frame, sections.collect(), &[], &mut shift.random, shift.round);
    shift.charge(&frame);
    shift.candidates.push(found);
    rate(shift, Sketch { kept, areas, shape: Vec::new(), promise: 0.0, pressures: Vec::new() }, f64::INFINITY);
}
