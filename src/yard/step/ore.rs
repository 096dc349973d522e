//! What each cut holds before it is dug.

use crate::clock::hours_to_s;
use crate::yard::site::{NO_CUT, Site, WET, blend};
use crate::yard::{Build, Cut, NOTHING_T, Stacking};

#[derive(Clone)]
pub struct Ore {
    /// It is 0 at a place where nothing lies.
    tonnes: Vec<f64>,
    available_s: Vec<i64>,
    contents: Vec<f64>,
    /// By delivery, where the contents of its loaded parts begin. They are numbered on from the cuts.
    first_parts: Vec<u32>,
    slots: usize,
    /// Of any cut at hour 0.
    pub smallest_t: f64,
    pub largest_t: f64,
}

impl Ore {
    /// As it lies at hour 0.
    pub fn surveyed(site: &Site) -> Self {
        let yard = &*site.yard;
        let standing = Vec::from_iter(yard.stockpiles.iter().map(|pile| pile.standing_cuts(yard)));
        let nothing = Cut { grades: vec![0.0; yard.minerals.len()], ..Cut::default() };
        let cuts = || {
            site.cuts
                .iter()
                .map(|at| if at.listed == NO_CUT { &nothing } else { &standing[at.pile as usize][at.listed as usize] })
        };
        let (mut assays, mut first_parts) = (Vec::from_iter(cuts().map(|cut| &cut.grades)), Vec::new());
        for delivery in &yard.deliveries {
            first_parts.push(assays.len() as u32);
            assays.extend(delivery.loaded.iter().flat_map(|loaded| &loaded.parts).map(|part| &part.grades));
        }
        Self {
            first_parts,
            tonnes: cuts().map(|cut| cut.tonnes).collect(),
            available_s: cuts().map(|cut| hours_to_s(cut.available_h)).collect(),
            contents: assays.into_iter().flat_map(|grades| blend::content(yard, grades)).collect(),
            slots: site.slots(),
            smallest_t: cuts().map(|cut| cut.tonnes).filter(|tonnes| *tonnes > 0.0).fold(f64::MAX, f64::min),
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

    /// Keeps a cut's content under a new number, for a window that still holds it when its place is built over.
    pub(super) fn set_aside(&mut self, cut: u32) -> u32 {
        self.contents.extend_from_within(cut as usize * self.slots..(cut as usize + 1) * self.slots);
        (self.contents.len() / self.slots - 1) as u32
    }

    /// Gives a pile the cuts of a build. `stacked` are its tonnes and their contents, in order.
    pub(super) fn lay<'a>(
        &mut self,
        site: &Site,
        (pile, build): (u32, &Build),
        stacked: impl Iterator<Item = (f64, &'a [f64])>,
        available_s: i64,
    ) {
        let ((count, spots), slots) = (build.slicing(), self.slots);
        let size_t = build.capacity_t / f64::from(count);
        let (mut whole, mut slices, mut room_t) = (vec![0.0; slots], vec![0.0; slots], size_t);
        for (mut rest_t, content) in stacked {
            blend::add(&mut whole, content, rest_t);
            while rest_t >= NOTHING_T {
                if room_t < NOTHING_T {
                    slices.resize(slices.len() + slots, 0.0);
                    room_t = size_t;
                }
                let (tonnes, last) = (rest_t.min(room_t), slices.len() - slots);
                blend::add(&mut slices[last..], content, tonnes);
                (rest_t, room_t) = (rest_t - tonnes, room_t - tonnes);
            }
        }
        for cut in site.piles[pile as usize].cuts.clone().map(|cut| cut as usize) {
            let (place, is_cone) = (&site.cuts[cut], build.method == Stacking::Cones);
            let number = build.benches.checked_sub(place.bench).map(|up| if is_cone { place.position - 1 } else { up });
            let slice = number.and_then(|number| slices.chunks(slots).nth(number as usize));
            let slice = slice.filter(|slice| slice[WET] / f64::from(spots) >= NOTHING_T);
            (self.tonnes[cut], self.available_s[cut]) =
                (slice.map_or(0.0, |own| own[WET] / f64::from(spots)), available_s);
            if let Some(sums) = slice.map(|own| if build.method == Stacking::Chevron { &whole[..] } else { own }) {
                self.contents[cut * slots..].iter_mut().zip(sums).for_each(|(each, sum)| *each = sum / sums[WET]);
            }
        }
    }
}
