//! What is left of the piles, and which cuts lie open. It takes half a byte a cut, so it is cheap to copy.

use super::Ore;
use crate::yard::site::{NO_CUT, Site};
use crate::yard::{Direction, NOTHING_T};
use std::ops::Range;

/// The first two flags say, by direction, that a cut can be entered.
const GONE: usize = 2;
const PART_DUG: usize = 3;

pub struct Face {
    /// Four flags for each of 64 cuts.
    flags: Vec<[u64; 4]>,
    /// The tonnes left of each part-dug cut.
    remains: Vec<(u32, f64)>,
    /// By stock, how many diggable cuts are left.
    in_stock: Vec<u32>,
    /// By pile, how many cuts are left, and whether it has been dug. It is kept only where an open pile has a price,
    /// or piles are refilled.
    in_pile: Vec<(u32, bool)>,
}

clone_in_place!(Face: flags, remains, in_stock, in_pile);

impl Face {
    pub fn new(site: &Site, ore: &Ore) -> Self {
        let flags = vec![[0; 4]; site.cuts.len().div_ceil(64)];
        let priced = site.piles.iter().filter(|_| site.rules.open_pile_cost > 0.0 || site.is_refilled);
        let in_pile = priced.map(|pile| (pile.cuts.len() as u32, false)).collect();
        let mut face = Self { flags, remains: Vec::new(), in_stock: vec![0; site.stocks.len()], in_pile };
        for (cut, place) in (0..).zip(&site.cuts) {
            face.in_stock[place.stock as usize] += u32::from(place.diggable);
            Direction::BOTH.into_iter().for_each(|direction| face.open_if_bare(site, cut, direction));
        }
        for (pile, (ground, listed)) in (0..).zip(site.piles.iter().zip(&site.yard.stockpiles)) {
            if let Some(build) = ground.build {
                face.lay(site, ore, pile, !listed.cuts.is_empty() || listed.tonnes() > build.min_t - NOTHING_T);
            }
        }
        face
    }

    /// Gives a pile the cuts that `ore` has there, or none as long as it has too little to be dug.
    pub(super) fn lay(&mut self, site: &Site, ore: &Ore, pile: u32, has_enough: bool) {
        let (ground, mut count) = (&site.piles[pile as usize], 0);
        for cut in ground.cuts.clone() {
            let (is_there, counts) = (has_enough && ore.tonnes(cut) > 0.0, u32::from(site.cut(cut).diggable));
            self.in_stock[ground.stock as usize] += counts * u32::from(is_there);
            self.in_stock[ground.stock as usize] -= counts * u32::from(!self.is_gone(cut));
            self.clear(cut);
            if is_there { count += 1 } else { self.set(cut, GONE) }
        }
        self.in_pile[pile as usize] = (count, false);
        for cut in ground.cuts.clone() {
            Direction::BOTH.into_iter().for_each(|direction| self.open_if_bare(site, cut, direction));
        }
    }

    /// These two are for a site whose piles are refilled.
    pub fn is_begun(&self, pile: u32) -> bool {
        self.in_pile[pile as usize].1
    }

    pub fn is_empty(&self, pile: u32) -> bool {
        self.in_pile[pile as usize].0 == 0
    }

    #[inline]
    pub fn is_open(&self, cut: u32, direction: Direction) -> bool {
        self.flag(cut, direction as usize)
    }

    /// A cut that never was counts as gone.
    #[inline]
    pub fn is_gone(&self, cut: u32) -> bool {
        cut == NO_CUT || self.flag(cut, GONE)
    }

    #[inline]
    pub fn has_stock(&self, stock: u32) -> bool {
        self.in_stock[stock as usize] > 0
    }

    /// The tonnes left of a part-dug cut.
    #[inline]
    pub(super) fn remains(&self, cut: u32) -> Option<f64> {
        let part = self.flag(cut, PART_DUG).then(|| self.remains.iter().rfind(|(dug, _)| *dug == cut)).flatten();
        part.map(|(_, tonnes)| *tonnes)
    }

    /// How a job on `pile` changes the count of open piles that have a price: by 1, 0 or -1.
    #[inline]
    pub fn opens(&self, pile: u32, finishes_its_cut: bool) -> i32 {
        let Some(&(left, is_begun)) = self.in_pile.get(pile as usize) else { return 0 };
        i32::from(left > u32::from(finishes_its_cut)) - i32::from(is_begun)
    }

    /// Visits the open cuts in order, for as long as `visit` says to go on.
    #[inline]
    pub fn each_open(&self, cuts: Range<u32>, direction: Direction, mut visit: impl FnMut(u32) -> bool) {
        for word in cuts.start / 64..cuts.end.div_ceil(64) {
            let mut bits = self.open_in(word, &cuts, direction);
            while bits != 0 {
                if !visit(word * 64 + bits.trailing_zeros()) {
                    return;
                }
                bits &= bits - 1;
            }
        }
    }

    #[inline]
    pub fn each_open_from_the_end(&self, cuts: Range<u32>, direction: Direction, mut visit: impl FnMut(u32) -> bool) {
        for word in (cuts.start / 64..cuts.end.div_ceil(64)).rev() {
            let mut bits = self.open_in(word, &cuts, direction);
            while bits != 0 {
                if !visit(word * 64 + bits.ilog2()) {
                    return;
                }
                bits ^= 1 << bits.ilog2();
            }
        }
    }

    /// The flags of those of `cuts` in one word that are open.
    #[inline]
    fn open_in(&self, word: u32, cuts: &Range<u32>, direction: Direction) -> u64 {
        let from = |cut: u32| u64::MAX.unbounded_shl(cut.saturating_sub(64 * word));
        self.flags[word as usize][direction as usize] & from(cuts.start) & !from(cuts.end)
    }

    /// Digs an open cut until it has `left` tonnes.
    pub fn dig(&mut self, site: &Site, cut: u32, left: f64) {
        if let Some((cuts, is_begun)) = self.in_pile.get_mut(site.cut(cut).pile as usize) {
            (*cuts, *is_begun) = (*cuts - u32::from(left < NOTHING_T), true);
        }
        if self.flag(cut, PART_DUG) {
            self.remains.retain(|(dug, _)| *dug != cut);
        }
        if left >= NOTHING_T {
            self.remains.push((cut, left));
            return self.set(cut, PART_DUG);
        }
        let place = site.cut(cut);
        self.clear(cut);
        self.set(cut, GONE);
        self.in_stock[place.stock as usize] -= 1;
        for direction in Direction::BOTH {
            self.open_if_bare(site, place.below, direction);
            self.open_if_bare(site, place.entry[1 - direction as usize], direction);
        }
    }

    fn open_if_bare(&mut self, site: &Site, cut: u32, direction: Direction) {
        if !self.is_gone(cut) {
            let place = site.cut(cut);
            if place.diggable && self.is_gone(place.above) && self.is_gone(place.entry[direction as usize]) {
                self.set(cut, direction as usize);
            }
        }
    }

    #[inline]
    fn flag(&self, cut: u32, flag: usize) -> bool {
        self.flags[cut as usize / 64][flag] >> (cut % 64) & 1 == 1
    }

    fn clear(&mut self, cut: u32) {
        self.flags[cut as usize / 64].iter_mut().for_each(|flags| *flags &= !(1 << (cut % 64)));
    }

    fn set(&mut self, cut: u32, flag: usize) {
        self.flags[cut as usize / 64][flag] |= 1 << (cut % 64);
    }
}
