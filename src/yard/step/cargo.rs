//! One delivery as it fills: its mean grades, its windows, and its share of the score.

use super::{Job, Ore};
use crate::yard::site::{DRY, Order, Site, WET, blend};
use crate::yard::{Averaging, Loaded, NOTHING_T, Score, Taken};
use std::ops::Range;

pub struct Cargo {
    pub delivery: u32,
    /// What the line-up gives it, and how much of that is still to come.
    pub tonnes: f64,
    pub need: f64,
    /// All that is on board.
    pub blend: Vec<f64>,
    pub jobs: u32,
    /// The score of the windows that are complete.
    pub window_miss: f64,
    /// The part of the next window that is already on board.
    pub tail: Vec<f64>,
    pub last_end: i64,
    /// The cuts and weights that make up `tail`, where windows are runs of jobs.
    recent: Vec<(u32, f64)>,
    /// The tonnes that the present lot still takes.
    pub room: f64,
    has_full_lot: bool,
    /// Over cuts, the sums of squared dry and wet weights. They are kept only under a confidence.
    squares: [f64; 2],
    /// The weight taken from each cut that a small job may come back to.
    shares: Vec<(u32, f64)>,
    /// How many jobs its windows have had, those before hour 0 among them.
    window_jobs: u32,
    /// The cuts whose next job finishes one that its windows have had.
    counted: Vec<u32>,
}

clone_in_place!(Cargo: delivery, tonnes, need, blend, jobs, window_miss, tail, last_end, recent, room, has_full_lot, squares, shares, window_jobs, counted);

impl Cargo {
    pub(super) fn at_start(site: &Site, ore: &Ore, delivery: u32) -> Self {
        let order = &site.orders[delivery as usize];
        let mut cargo = Self {
            delivery,
            tonnes: order.tonnes,
            need: order.need,
            blend: order.loaded.clone(),
            jobs: 0,
            window_miss: 0.0,
            tail: vec![0.0; site.slots()],
            last_end: 0,
            recent: Vec::new(),
            room: site.rules.window_t.unwrap_or(0.0),
            has_full_lot: false,
            squares: [0.0; 2],
            shares: Vec::new(),
            window_jobs: 0,
            counted: Vec::new(),
        };
        site.yard.deliveries[delivery as usize].loaded.iter().for_each(|loaded| cargo.recall(site, ore, loaded));
        cargo
    }

    /// Before its first job. A hair's difference from the nominal tonnes is none.
    pub(super) fn set_tonnes(&mut self, site: &Site, tonnes: f64) {
        let order = self.order(site);
        self.tonnes = if (tonnes - order.tonnes).abs() < 0.5 * NOTHING_T { order.tonnes } else { tonnes };
        self.need = order.need + (self.tonnes - order.tonnes);
    }

    /// Takes up its windows and its assay error where the jobs before hour 0 left them.
    fn recall(&mut self, site: &Site, ore: &Ore, loaded: &Loaded) {
        let cut_of = |taken: &Taken| {
            let (pile, listed) = taken.place(&site.yard)?;
            site.piles[pile].cuts.clone().find(|&cut| site.cut(cut).listed as usize == listed)
        };
        for (part, taken) in (ore.first_part(self.delivery)..).zip(&loaded.parts) {
            self.add_to_windows(site, ore, part, taken.tonnes + taken.to_come_t);
        }
        self.counted = loaded.parts.iter().filter(|taken| taken.to_come_t > 0.0).filter_map(cut_of).collect();
        for (taken, tonnes) in loaded.by_cut().filter(|_| site.rules.confidence.is_some()) {
            let cut = cut_of(taken);
            let dry = cut
                .map_or_else(|| blend::content(&site.yard, &taken.grades).nth(DRY), |cut| Some(ore.content(cut)[DRY]));
            self.squares[DRY] += (tonnes * dry.unwrap_or(1.0)).powi(2);
            self.squares[WET] += tonnes * tonnes;
            self.shares.extend(cut.map(|cut| (cut, tonnes)));
        }
    }

    /// The delivery's `average` if `tonnes` of `cut` were its last job.
    #[inline]
    pub fn average_with(&self, site: &Site, ore: &Ore, cut: u32, tonnes: f64) -> f64 {
        let (content, weight) = (ore.content(cut), site.weight(tonnes));
        let roots = self.roots_with(site, ore, cut, weight);
        blend::miss(&self.order(site).limits, |slot| self.blend[slot] + weight * content[slot], roots)
    }

    /// The square roots of the sums of squared weights.
    pub fn roots(&self) -> [f64; 2] {
        self.squares.map(f64::sqrt)
    }

    /// The same after adding `weight` of `cut`.
    #[inline]
    pub fn roots_with(&self, site: &Site, ore: &Ore, cut: u32, weight: f64) -> [f64; 2] {
        if site.rules.confidence.is_some() { self.squares_with(ore, cut, weight).map(f64::sqrt) } else { [0.0; 2] }
    }

    /// The score of the windows that `tonnes` of `cut` would complete.
    #[inline]
    pub fn window_with(&self, site: &Site, ore: &Ore, cut: u32, tonnes: f64) -> f64 {
        let bounds = &self.order(site).window_limits;
        if bounds.is_empty() || self.counted.contains(&cut) {
            return 0.0;
        }
        let content = ore.content(cut);
        let ending_with = |weight: f64| blend::miss(bounds, |slot| self.tail[slot] + weight * content[slot], [0.0; 2]);
        let Some(lot_t) = site.rules.window_t else {
            let first = site.rules.window + u32::from(site.rules.grades == Averaging::Thesis);
            return if self.window_jobs + 1 >= first { ending_with(site.weight(tonnes)) } else { 0.0 };
        };
        if self.room - tonnes >= NOTHING_T {
            return 0.0;
        }
        let (pure_lots, _) = Self::lots_in(tonnes - self.room, lot_t);
        let pure = if pure_lots > 0.0 { pure_lots * blend::miss(bounds, |slot| content[slot], [0.0; 2]) } else { 0.0 };
        ending_with(tonnes.min(self.room)) + pure
    }

    /// The cut and the weight that the next job pushes out of `tail`, where windows are runs of jobs.
    #[inline]
    pub fn about_to_leave(&self, site: &Site) -> Option<(u32, f64)> {
        self.recent.first().copied().filter(|_| self.recent.len() + 1 >= site.rules.window as usize)
    }

    pub fn load(&mut self, site: &Site, ore: &Ore, job: &Job) {
        let (cut, weight) = (job.choice.cut, site.weight(job.tonnes));
        match self.counted.iter().position(|counted| *counted == cut) {
            Some(at) => _ = self.counted.remove(at),
            None => self.add_to_windows(site, ore, cut, job.tonnes),
        }
        if site.rules.confidence.is_some() {
            self.squares = self.squares_with(ore, cut, weight);
            match self.shares.iter_mut().find(|(shared, _)| *shared == cut) {
                Some((_, share)) => *share += weight,
                None if site.rules.max_job_t.is_some() => self.shares.push((cut, weight)),
                None => {}
            }
        }
        blend::add(&mut self.blend, ore.content(cut), weight);
        self.need -= job.tonnes;
        self.jobs += 1;
        self.last_end = self.last_end.max(job.end);
    }

    pub(super) fn knows(&self, cuts: &Range<u32>) -> bool {
        self.recent.iter().chain(&self.shares).map(|(cut, _)| cut).chain(&self.counted).any(|cut| cuts.contains(cut))
    }

    /// For cuts whose places are to be built over.
    pub(super) fn forget(&mut self, ore: &mut Ore, cuts: &Range<u32>) {
        self.recent.iter_mut().filter(|(cut, _)| cuts.contains(cut)).for_each(|(cut, _)| *cut = ore.set_aside(*cut));
        self.shares.retain(|(cut, _)| !cuts.contains(cut));
        self.counted.retain(|cut| !cuts.contains(cut));
    }

    fn add_to_windows(&mut self, site: &Site, ore: &Ore, cut: u32, tonnes: f64) {
        if !self.order(site).window_limits.is_empty() {
            self.window_miss += self.window_with(site, ore, cut, tonnes);
            match site.rules.window_t {
                Some(lot_t) => self.fill_lots(ore.content(cut), tonnes, lot_t),
                None => self.slide_window(site, ore, cut, site.weight(tonnes)),
            }
            self.window_jobs += 1;
        }
    }

    /// The delivery's whole share of the score, if it got nothing more.
    pub fn settle(&self, site: &Site) -> Score {
        let order = self.order(site);
        let mut score = order.share(self.tonnes, &self.blend, self.roots(), self.need);
        if self.jobs > 0 {
            score.add(&order.timeliness(self.tonnes, self.last_end, self.need < NOTHING_T));
        }
        score.window = self.window_miss;
        if self.tail[WET] > 0.0 && self.unfinished_window_counts(site) {
            score.window += blend::miss(&order.window_limits, |slot| self.tail[slot], [0.0; 2]);
        }
        score
    }

    #[inline]
    fn order<'a>(&self, site: &'a Site) -> &'a Order {
        &site.orders[self.delivery as usize]
    }

    fn unfinished_window_counts(&self, site: &Site) -> bool {
        match site.rules.window_t {
            Some(lot_t) => !self.has_full_lot || self.room <= lot_t / 2.0,
            None => site.rules.grades == Averaging::ByTonnes && self.window_jobs < site.rules.window,
        }
    }

    fn squares_with(&self, ore: &Ore, cut: u32, weight: f64) -> [f64; 2] {
        // Two jobs on one cut share its assay error, so their weights are added before they are squared.
        let before = self.shares.iter().find(|(shared, _)| *shared == cut).map_or(0.0, |(_, share)| *share);
        let growth = weight * (2.0 * before + weight);
        [self.squares[DRY] + growth * ore.content(cut)[DRY].powi(2), self.squares[WET] + growth]
    }

    /// How many whole lots `tonnes` make, and what is over.
    fn lots_in(tonnes: f64, lot_t: f64) -> (f64, f64) {
        let lots = if tonnes < NOTHING_T { 0.0 } else { ((tonnes + NOTHING_T) / lot_t).ceil() - 1.0 };
        (lots, tonnes - lots * lot_t)
    }

    fn fill_lots(&mut self, content: &[f64], mut tonnes: f64, lot_t: f64) {
        if self.room - tonnes < NOTHING_T {
            (_, tonnes) = Self::lots_in(tonnes - self.room, lot_t);
            self.tail.fill(0.0);
            (self.room, self.has_full_lot) = (lot_t, true);
        }
        if tonnes >= NOTHING_T {
            blend::add(&mut self.tail, content, tonnes);
            self.room -= tonnes;
        }
    }

    fn slide_window(&mut self, site: &Site, ore: &Ore, cut: u32, weight: f64) {
        self.recent.push((cut, weight));
        if self.recent.len() >= site.rules.window as usize {
            self.recent.remove(0);
        }
        // Summed afresh, because subtracting would let rounding errors build up.
        self.tail.fill(0.0);
        self.recent.iter().for_each(|&(cut, weight)| blend::add(&mut self.tail, ore.content(cut), weight));
    }
}
