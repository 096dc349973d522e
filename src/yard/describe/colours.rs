//! Which colour each delivery is drawn in.

use crate::yard::Yard;
use std::collections::{HashMap, HashSet};

impl Yard {
    /// By delivery. Those without one of their own take the lowest numbers that are free.
    pub fn colours(&self) -> Vec<usize> {
        let taken: HashSet<usize> = self.deliveries.iter().filter_map(|each| each.colour.map(usize::from)).collect();
        let mut free = (0..).filter(|number| !taken.contains(number));
        self.deliveries.iter().map(|each| each.colour.map(usize::from).or_else(|| free.next()).unwrap_or(0)).collect()
    }

    /// The deliveries that were in `old` too get the colours that they had, where an edit would change them.
    pub fn keep_colours(&mut self, old: &Self) {
        let had: HashMap<_, _> = old.deliveries.iter().map(|each| each.id.key()).zip(old.colours()).collect();
        let now = self.deliveries.iter().zip(self.colours());
        let is_kept = |(each, colour): (&crate::yard::Delivery, usize)| {
            had.get(&each.id.key()).map_or(each.colour.is_none(), |before| *before == colour)
        };
        if !now.into_iter().all(is_kept) {
            for each in &mut self.deliveries {
                each.colour = had.get(&each.id.key()).and_then(|colour| u16::try_from(*colour).ok());
            }
        }
    }
}
