//! Random changes to the line-up that a list of draws stands for: a delivery's berth, its turn and its tonnes.

use super::change::Change;
use super::draw::Draw;
use super::turns::{queues_of, turns};
use crate::yard::NOTHING_T;
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The chances of a further turn and of an exchange. Both get further than a plain move, and are taken less often.
const GOES_FURTHER: f64 = 0.4;
const EXCHANGES: f64 = 0.4;

impl Change<'_, '_> {
    /// Moves all of a delivery to another turn or another berth, or has two change places.
    pub(super) fn reberth(&mut self, at: usize) -> Option<()> {
        let (ground, own) = (self.ground, self.draws[at]);
        let there = self.near(at);
        let there = if self.chance(GOES_FURTHER) { self.near(there) } else { there };
        let other = self.draws[there];
        let may_use = |draw: Draw, berth: usize| ground.site.orders[draw.delivery as usize].berths.contains(&berth);
        let is_swap =
            other.delivery != own.delivery && self.chance(EXCHANGES) && self.stretch.holds_all_of(other.delivery);
        if is_swap && may_use(own, other.berth()) && may_use(other, own.berth()) {
            self.exchange([own, other])?;
        } else {
            let berth = *ground.site.orders[own.delivery as usize].berths.choose(self.random)?;
            self.move_to(own.delivery, berth, there)?;
        }
        let [before, after] = self.stretch.turns_outside();
        queues_of(ground, before.iter().copied().chain(turns(self.draws)).chain(after.iter().copied())).map(drop)
    }

    /// Its draws, as they would be at `berth`.
    fn sent_to(&self, delivery: u32, berth: usize) -> Option<Vec<Draw>> {
        let own = self.draws.iter().filter(|draw| draw.delivery == delivery);
        own.map(|draw| self.ground.sent_to(*draw, berth)).collect()
    }

    /// To the gap between two deliveries of `berth` that is next before or after the draw `there`.
    fn move_to(&mut self, delivery: u32, berth: usize, there: usize) -> Option<()> {
        let (moved, goes_after) = (self.sent_to(delivery, berth)?, self.chance(0.5));
        let mut there = self.draws[..there].iter().filter(|draw| draw.delivery != delivery).count();
        self.draws.retain(|draw| draw.delivery != delivery);
        if let Some(host) = self.draws[there..].iter().find(|draw| draw.berth() == berth).map(|draw| draw.delivery) {
            let mut hosts = (0..self.draws.len()).filter(|&at| self.draws[at].delivery == host);
            there = if goes_after { hosts.next_back()? + 1 } else { there.min(hosts.next()?) };
        }
        self.draws.splice(there..there, moved);
        Some(())
    }

    /// Each goes where the other's first draw was.
    fn exchange(&mut self, pair: [Draw; 2]) -> Option<()> {
        let mut guests =
            [self.sent_to(pair[1].delivery, pair[0].berth())?, self.sent_to(pair[0].delivery, pair[1].berth())?];
        for draw in std::mem::take(self.draws) {
            match pair.iter().position(|host| host.delivery == draw.delivery) {
                Some(host) => self.draws.append(&mut guests[host]),
                None => self.draws.push(draw),
            }
        }
        Some(())
    }

    /// Gives a delivery other tonnes within its range: to finish a pile or spare one, or to go to an end of the range.
    pub(super) fn vary_cargo(&mut self, at: usize) -> Option<()> {
        let (ground, draw) = (self.ground, self.draws[at]);
        let ([below, above], extra_t) = (ground.leeway(draw.delivery), -self.unasked_t(draw.delivery));
        let wished_t = match self.random.random_range(0..10) {
            0..3 => extra_t + self.room(draw.pile, draw.pattern),
            3 => extra_t - draw.tonnes,
            4 | 5 => ground.under_nominal_t(draw.delivery),
            6 => -below,
            7 => above,
            8 => extra_t + self.few_cuts(),
            _ => extra_t - self.few_cuts(),
        };
        let more_t = (wished_t.clamp(-below, above) - extra_t).max(-draw.tonnes);
        (below + above > 0.0 && more_t.abs() >= NOTHING_T).then_some(())?;
        self.take(at, -more_t);
        self.relieve(draw.pile, draw.pile, draw.delivery)
    }
}
