//! Each delivery's berth, turn and tonnes.

use super::{Cargo, Ore};
use crate::yard::site::Site;
use crate::yard::{Call, NOTHING_T, Plan};
use std::collections::HashMap;

#[derive(Clone)]
pub struct Lineup {
    /// By berth, its deliveries in turn.
    pub queues: Vec<Vec<u32>>,
    /// By delivery, its berth and its turn there.
    places: Vec<(usize, usize)>,
    cargoes: Vec<Cargo>,
}

/// A delivery that a search must leave where it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    pub delivery: u32,
    pub berth: usize,
    pub turn: usize,
}

impl Lineup {
    /// As the yard lists them, each at the berth where it would be loaded first.
    pub fn listed(site: &Site, ore: &Ore) -> Self {
        let (mut queues, mut free) = (vec![Vec::new(); site.berths.len()], vec![0; site.berths.len()]);
        for delivery in 0..site.orders.len() as u32 {
            let order = &site.orders[delivery as usize];
            let end = |berth: usize| {
                let work_s = 3600.0 * order.need.max(0.0) / site.loading_tph(delivery, berth).max(1e-3);
                free[berth].max(site.ready_s(delivery, berth)).saturating_add(work_s as i64)
            };
            let berth = match order.berths[..] {
                [only] => only,
                _ => order.berths.iter().copied().min_by_key(|&berth| end(berth)).unwrap_or(0),
            };
            if site.is_lined_up {
                free[berth] = end(berth).saturating_add(site.berths[berth].changeover_s);
            }
            queues[berth].push(delivery);
        }
        let cargoes = (0..site.orders.len() as u32).map(|each| Cargo::at_start(site, ore, each)).collect();
        Self { places: places(&queues), queues, cargoes }
    }

    /// With other `queues`, and the `tonnes` given for some deliveries.
    pub fn changed(&self, site: &Site, queues: Vec<Vec<u32>>, tonnes: impl IntoIterator<Item = (u32, f64)>) -> Self {
        let mut cargoes = self.cargoes.clone();
        tonnes.into_iter().for_each(|(delivery, tonnes)| cargoes[delivery as usize].set_tonnes(site, tonnes));
        Self { places: places(&queues), queues, cargoes }
    }

    /// As near to the line-up of `plan` as the yard now allows. Where that says nothing, this one stands.
    pub fn after(&self, site: &Site, plan: &Plan) -> (Self, Vec<Pin>) {
        let yard = &site.yard;
        let listed: HashMap<_, _> = yard.deliveries.iter().map(|each| &each.name).zip(0..).collect();
        let named: HashMap<_, _> = plan.lineup.iter().map(|call| (&call.delivery, &call.destination)).collect();
        let (mut queues, mut tonnes, mut pinned) = (vec![Vec::new(); site.berths.len()], Vec::new(), Vec::new());
        for call in plan.lineup_for(yard) {
            let delivery: u32 = listed[&call.delivery];
            let order = &site.orders[delivery as usize];
            let is_named =
                |&berth: &usize| named.get(&call.delivery).is_some_and(|name| **name == site.berth_name(berth));
            queues[order.berths.iter().copied().find(is_named).unwrap_or(self.berth_of(delivery))].push(delivery);
            let [least, most] = yard.deliveries[delivery as usize].tonnes_allowed();
            tonnes.extend(call.tonnes.filter(|own| own.is_finite()).map(|own| (delivery, own.clamp(least, most))));
            pinned.extend(call.pinned.then_some(delivery));
        }
        let queues = queues.into_iter().map(|requested| made_fair(site, requested)).collect();
        let lineup = self.changed(site, queues, tonnes);
        let pins = pinned.into_iter().map(|delivery| lineup.pin(delivery)).collect();
        (lineup, pins)
    }

    /// In its file's form. It is empty for a yard that is not lined up.
    pub fn calls(&self, site: &Site, pinned: &[u32]) -> Vec<Call> {
        // The queues are merged as nearly into the yard's own order as they allow.
        let highest = |most: &mut u32, &delivery: &u32| {
            *most = delivery.max(*most);
            Some((*most, delivery))
        };
        let mut all =
            Vec::from_iter(self.queues.iter().filter(|_| site.is_lined_up).flat_map(|own| own.iter().scan(0, highest)));
        all.sort_by_key(|(highest, _)| *highest);
        let call = |(_, delivery): (u32, u32)| {
            let (own, tonnes) = (&site.yard.deliveries[delivery as usize], self.cargo(delivery).tonnes);
            Call {
                delivery: own.name.clone(),
                destination: site.berth_name(self.berth_of(delivery)).into(),
                tonnes: (tonnes != own.tonnes).then_some(tonnes),
                pinned: pinned.contains(&delivery),
            }
        };
        all.into_iter().map(call).collect()
    }

    #[inline]
    pub fn berth_of(&self, delivery: u32) -> usize {
        self.places[delivery as usize].0
    }

    #[inline]
    pub fn turn_of(&self, delivery: u32) -> usize {
        self.places[delivery as usize].1
    }

    /// Where it is now.
    pub fn pin(&self, delivery: u32) -> Pin {
        Pin { delivery, berth: self.berth_of(delivery), turn: self.turn_of(delivery) }
    }

    /// Before its first job.
    #[inline]
    pub fn cargo(&self, delivery: u32) -> &Cargo {
        &self.cargoes[delivery as usize]
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let has_same_tonnes = |(own, other): (&Cargo, &Cargo)| (own.tonnes - other.tonnes).abs() < 1e-3 * NOTHING_T;
        std::ptr::eq(self, other)
            || self.queues == other.queues && self.cargoes.iter().zip(&other.cargoes).all(has_same_tonnes)
    }
}

fn places(queues: &[Vec<u32>]) -> Vec<(usize, usize)> {
    let mut places = vec![(0, 0); queues.iter().map(Vec::len).sum()];
    for (berth, queue) in queues.iter().enumerate() {
        queue.iter().enumerate().for_each(|(turn, &delivery)| places[delivery as usize] = (berth, turn));
    }
    places
}

/// Whether `berth` may load `queue`: none is overtaken too often, and each pin is in its place.
pub fn is_admissible(site: &Site, pins: &[Pin], berth: usize, queue: &[u32]) -> bool {
    let is_kept = |pin: &Pin| pin.berth != berth || queue.get(pin.turn) == Some(&pin.delivery);
    pins.iter().all(is_kept) && first_wronged(site, queue).is_none()
}

/// The first in `queue` that is overtaken too often.
pub fn first_wronged(site: &Site, queue: &[u32]) -> Option<u32> {
    // By turn, the highest number so far. Counting back can stop where that is lower than one's own.
    let mut highest = Vec::<u32>::new();
    for (turn, &delivery) in queue.iter().enumerate() {
        let most = site.orders[delivery as usize].overtakes as usize;
        if most >= turn {
            continue;
        }
        while highest.len() < turn {
            highest.push(queue[highest.len()].max(highest.last().copied().unwrap_or(0)));
        }
        let ahead = (0..turn).rev().take_while(|&at| highest[at] > delivery).filter(|&at| queue[at] > delivery);
        if ahead.take(most + 1).count() > most {
            return Some(delivery);
        }
    }
    None
}

/// In the `requested` order, but for each that has been overtaken as often as it may be, which then goes next.
fn made_fair(site: &Site, requested: Vec<u32>) -> Vec<u32> {
    if first_wronged(site, &requested).is_none() {
        return requested;
    }
    let patience = |delivery: u32| (delivery, site.orders[delivery as usize].overtakes);
    let (mut waiting, mut queue) = (Vec::from_iter(requested.into_iter().map(patience)), Vec::new());
    while let Some(&(first, _)) = waiting.first() {
        let spent = waiting.iter().filter(|(other, left)| *other < first && *left == 0);
        let next = spent.map(|(other, _)| *other).min().unwrap_or(first);
        waiting.retain(|(other, _)| *other != next);
        waiting.iter_mut().filter(|(other, _)| *other < next).for_each(|(_, left)| *left -= 1);
        queue.push(next);
    }
    queue
}
