//! What each cut holds before it is dug.

use crate::clock::hours_to_s;
use crate::yard::NOTHING_T;
use crate::yard::site::{Site, blend};

#[derive(Clone)]
pub struct Ore {
    tonnes: Vec<f64>,
    available_s: Vec<i64>,
    contents: Vec<f64>,
    /// By delivery, where the contents of its loaded parts begin. They are numbered on from the cuts.
    first_parts: Vec<u32>,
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
        let (mut assays, mut first_parts) = (Vec::from_iter(cuts().map(|cut| &cut.grades)), Vec::new());
        for delivery in &site.yard.deliveries {
            first_parts.push(assays.len() as u32);
            assays.extend(delivery.loaded.iter().flat_map(|loaded| &loaded.parts).map(|part| &part.grades));
        }
        Self {
            first_parts,
            tonnes: cuts().map(|cut| cut.tonnes).collect(),
            available_s: cuts().map(|cut| hours_to_s(cut.available_h)).collect(),
            contents: assays.into_iter().flat_map(|grades| blend::content(&site.yard, grades)).collect(),
            slots: site.slots(),
            smallest_t: cuts().map(|cut| cut.tonnes).fold(f64::MAX, f64::min),
            largest_t: cuts().map(|cut| cut.tonnes).fold(NOTHING_T, f64::max),
        }
    }

    /// What [`Self::content`] knows the first of a delivery's loaded parts by.
    pub(super) fn first_part(&self, delivery: u32) -> u32 {
        self.first_parts[delivery as usize]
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
