//! What each cut holds before it is dug.

use crate::clock::hours_to_s;
use crate::yard::NOTHING_T;
use crate::yard::site::{Site, blend};

#[derive(Clone)]
pub struct Ore {
    tonnes: Vec<f64>,
    available_s: Vec<i64>,
    contents: Vec<f64>,
    slots: usize,
    /// Of any cut.
    pub smallest_t: f64,
    pub largest_t: f64,
}

impl Ore {
    /// As the yard's survey has it.
    pub fn surveyed(site: &Site) -> Self {
        let cuts =
            || site.cuts.iter().map(|place| &site.yard.stockpiles[place.pile as usize].cuts[place.listed as usize]);
        Self {
            tonnes: cuts().map(|cut| cut.tonnes).collect(),
            available_s: cuts().map(|cut| hours_to_s(cut.available_h)).collect(),
            contents: cuts().flat_map(|cut| blend::content(&site.yard, &cut.grades)).collect(),
            slots: site.slots(),
            smallest_t: cuts().map(|cut| cut.tonnes).fold(f64::MAX, f64::min),
            largest_t: cuts().map(|cut| cut.tonnes).fold(NOTHING_T, f64::max),
        }
    }

    /// Of the whole cut.
    #[inline]
    pub fn tonnes(&self, cut: u32) -> f64 {
        self.tonnes[cut as usize]
    }

    #[inline]
    pub fn available_s(&self, cut: u32) -> i64 {
        self.available_s[cut as usize]
    }

    /// The blend of one unit of weight of a cut.
    #[inline]
    pub fn content(&self, cut: u32) -> &[f64] {
        &self.contents[cut as usize * self.slots..][..self.slots]
    }
}
