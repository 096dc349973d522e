//! Sums and ranges over a yard's piles.

use crate::yard::{Stockpile, Yard};

/// What takes one look at every cut, and is needed to draw the yard at all.
pub struct Facts {
    /// By mineral, the least and greatest grade of any cut, and of all but the most extreme trains.
    pub grade_ranges: Vec<(f64, f64)>,
    pub has_prices: bool,
    pub has_holds: bool,
    pub materials: Vec<String>,
    /// By pile: its benches and positions, and its ends.
    pub sizes: Vec<(u32, u32)>,
    pub extents_m: Vec<Option<(f64, f64)>>,
    /// The deliveries' products, or materials where they have none, once each.
    pub products: Vec<String>,
    /// By delivery: its own colour, and its product's.
    pub colours: Vec<usize>,
    pub product_colours: Vec<usize>,
}

impl Facts {
    pub(super) fn of(yard: &Yard) -> Self {
        let (mut grade_ranges, mut has_holds) = (vec![(f64::INFINITY, f64::NEG_INFINITY); yard.minerals.len()], false);
        for cut in yard.cuts() {
            has_holds |= cut.held;
            grade_ranges
                .iter_mut()
                .zip(&cut.grades)
                .for_each(|((low, high), grade)| (*low, *high) = (low.min(*grade), high.max(*grade)));
        }
        let parcels = yard.stockpiles.iter().flat_map(|pile| &pile.stacked).map(|parcel| &parcel.grades);
        let loads = parcels.chain(yard.arrivals.iter().map(|train| &train.grades));
        for (mineral, (low, high)) in grade_ranges.iter_mut().enumerate() {
            // A build blends its trains, so it seldom comes near the worst of them.
            let mut grades = Vec::from_iter(loads.clone().filter_map(|own| own.get(mineral)).copied());
            grades.sort_by(f64::total_cmp);
            for grade in &grades[grades.len() / 10..grades.len() - grades.len() / 10] {
                (*low, *high) = (low.min(*grade), high.max(*grade));
            }
        }
        let size = |pile: &Stockpile| {
            let (own, ground) = (pile.size(), pile.build.map_or((0, 0), |build| (build.benches, build.positions)));
            (own.0.max(ground.0.min(1000)), own.1.max(ground.1))
        };
        let of_each = || yard.deliveries.iter().map(|each| each.product.as_ref().unwrap_or(&each.material));
        let products = Vec::from_iter(std::collections::BTreeSet::from_iter(of_each()).into_iter().cloned());
        Self {
            grade_ranges,
            has_prices: yard.has_prices(),
            has_holds: has_holds || yard.stockpiles.iter().any(|pile| pile.held),
            materials: yard.materials(),
            sizes: yard.stockpiles.iter().map(size).collect(),
            extents_m: yard.stockpiles.iter().map(|pile| pile.extent_m()).collect(),
            colours: yard.colours(),
            product_colours: of_each().map(|name| products.binary_search(name).unwrap_or(0)).collect(),
            products,
        }
    }
}
