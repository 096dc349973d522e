//! Each delivery's berth, turn and tonnes.

use super::{Cargo, Ore};
use crate::yard::site::Site;

#[derive(Clone)]
pub struct Lineup {
    /// By berth, its deliveries in turn.
    pub queues: Vec<Vec<u32>>,
    /// By delivery.
    berths: Vec<usize>,
    cargoes: Vec<Cargo>,
}

impl Lineup {
    /// As the yard lists them.
    pub fn listed(site: &Site, ore: &Ore) -> Self {
        let (mut queues, mut berths) = (vec![Vec::new(); site.berths.len()], Vec::new());
        for (index, delivery) in (0..).zip(&site.yard.deliveries) {
            let destination = site.yard.destination_of(delivery);
            let berth = site.berths.iter().take_while(|berth| berth.destination != destination).count();
            queues[berth].push(index);
            berths.push(berth);
        }
        Self {
            queues,
            berths,
            cargoes: (0..site.orders.len() as u32).map(|each| Cargo::at_start(site, ore, each)).collect(),
        }
    }

    #[inline]
    pub fn berth_of(&self, delivery: u32) -> usize {
        self.berths[delivery as usize]
    }

    /// Before its first job.
    #[inline]
    pub(super) fn cargo(&self, delivery: u32) -> &Cargo {
        &self.cargoes[delivery as usize]
    }
}
