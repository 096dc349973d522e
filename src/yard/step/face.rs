//! What is left of the piles, and which cuts lie open. It takes half a byte a cut, so it is cheap to copy.

use super::site::{NO_CUT, Site};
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
}

clone_in_place!(Face: flags, remains, in_stock);

impl Face {
    pub fn new(site: &Site) -> Self {
        let flags = vec![[0; 4]; site.cuts.len().div_ceil(64)];
        let mut face = Self { flags, remains: Vec::new(), in_stock: vec![0; site.stocks.len()] };
        for (cut, place) in (0..).zip(&site.cuts) {
            face.in_stock[place.stock as usize] += u32::from(place.diggable);
            Direction::BOTH.into_iter().for_each(|direction| face.open_if_bare(site, cut, direction));
        }
        face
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

    /// For a cut that is not gone.
    #[inline]
    pub fn tonnes_left(&self, site: &Site, cut: u32) -> f64 {
        let part = self.flag(cut, PART_DUG).then(|| self.remains.iter().find(|(dug, _)| *dug == cut)).flatten();
        part.map_or(site.cut(cut).tonnes, |(_, tonnes)| *tonnes)
    }

    #[inline]
    pub fn each_open(&self, cuts: Range<u32>, direction: Direction, mut visit: impl FnMut(u32)) {
        for word in cuts.start / 64..cuts.end.div_ceil(64) {
            let mut bits = self.flags[word as usize][direction as usize];
            while bits != 0 {
                let cut = word * 64 + bits.trailing_zeros();
                bits &= bits - 1;
                if cuts.contains(&cut) {
                    visit(cut);
                }
            }
        }
    }

    pub fn dig(&mut self, site: &Site, cut: u32, tonnes: f64) {
        let left = self.tonnes_left(site, cut) - tonnes;
        if self.flag(cut, PART_DUG) {
            self.remains.retain(|(dug, _)| *dug != cut);
        }
        if left >= NOTHING_T {
            self.remains.push((cut, left));
            return self.set(cut, PART_DUG);
        }
        let place = site.cut(cut);
        self.flags[cut as usize / 64].iter_mut().for_each(|flags| *flags &= !(1 << (cut % 64)));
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

    fn set(&mut self, cut: u32, flag: usize) {
        self.flags[cut as usize / 64][flag] |= 1 << (cut % 64);
    }
}
