//! Learns which ore is scarce, from plans in which the early deliveries take it and a later one goes without.

use crate::yard::site::FIRST_MINERAL;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::solve::{Schedule, Task};

/// A delivery is starved only if at least this share of the demand for its ore comes before it.
const AFTER: f64 = 0.3;
/// How much of a price stays, and what a miss adds. Faster learning would follow the luck of one beam.
const MEMORY: f64 = 0.95;
const LEARNING: f64 = 0.03;

/// By kind of ore and slot of a blend, a price on taking more of it. It is added to those of the weights.
pub struct Scarcity {
    pub prices: Vec<f64>,
    slots: usize,
}

impl Scarcity {
    pub fn new(task: &Task, scales: &Scales) -> Self {
        let (kinds, slots) = (
            scales.ores.iter().map(|ore| ore.kind + 1).max().unwrap_or(0),
            FIRST_MINERAL + task.site.yard.minerals.len(),
        );
        Self { prices: vec![0.0; kinds * slots], slots }
    }

    /// Raises the price of what a late delivery lacked, and lets the others fall. True if one did lack something.
    pub fn learn(&mut self, task: &Task, scales: &Scales, schedule: &Schedule) -> bool {
        let (site, mut pushes) = (&task.site, vec![0.0; self.prices.len()]);
        let blends = if schedule.score.average > 0.0 { self.blends(task, schedule) } else { Vec::new() };
        for (index, blend) in blends.chunks(self.slots).enumerate().filter(|(index, _)| !scales.is_hopeless[*index]) {
            let ore = &scales.ores[index];
            let missed = site.orders[index]
                .limits
                .iter()
                .filter(|bound| bound.excess(blend) > 0.0 && 1.0 - ore.later - ore.share > AFTER);
            missed.for_each(|bound| pushes[ore.kind * self.slots + bound.slot] = -bound.side);
        }
        for (price, push) in self.prices.iter_mut().zip(&pushes) {
            // It levels off at 0.6. Much more, and the late delivery would shun that ore too.
            *price = MEMORY * *price + LEARNING * push;
        }
        pushes.iter().any(|push| *push != 0.0)
    }

    /// Of each delivery in turn, with what it had at the start.
    fn blends(&self, task: &Task, schedule: &Schedule) -> Vec<f64> {
        let (site, mut state) = (&task.site, task.start.clone());
        let mut blends = vec![0.0; site.orders.len() * self.slots];
        for (delivery, blend) in (0..).zip(blends.chunks_mut(self.slots)).filter(|(each, _)| !state.is_closed(*each)) {
            blend.copy_from_slice(&state.cargo(delivery).blend[..self.slots]);
        }
        for job in schedule.moves.iter().filter_map(|&next| state.make(site, next)) {
            let blend = blends[job.choice.delivery as usize * self.slots..].iter_mut();
            blend
                .zip(task.start.ore.content(job.choice.cut))
                .for_each(|(sum, each)| *sum += site.weight(job.tonnes) * each);
        }
        blends
    }
}
