//! Random changes to a list of draws. They keep each delivery's tonnes, and ask no pile for more than it holds.

use super::draw::{Draw, Ground};
use super::estimate::Estimator;
use super::tally::{LATE, Miss};
use crate::search::Random;
use crate::yard::NOTHING_T;
use crate::yard::solve::auto::tape::Pattern;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use std::ops::Range;

/// The share of changes that are to turns, and that to tonnes, where those can be chosen.
const OF_THE_LINE_UP: f64 = 0.1;
/// The share of a draw that is split off. Smaller parts are seldom worth their own run.
const SPLIT: Range<f64> = 0.1..0.9;
/// The chance of a further change in the same try. It gets over ridges, but most pairs are refused.
const ONE_MORE: f64 = 0.2;
/// The least and the mean extra of a few cuts. Small amounts tune a grade, and large ones save a run.
const FEWEST_CUTS: f64 = 0.5;
const MEAN_MORE_CUTS: f64 = 1.6;
/// Chances within a change. Each favours the form that is taken more often, and leaves the other within reach.
const SLIDES_PAST_ONE: f64 = 0.7;
const SWAPS_TURNS: f64 = 0.6;
const TAKES_OVER: f64 = 0.6;
const FOR_THE_WHOLE_PILE: f64 = 0.4;
const FILLS_FROM_ANY_PILE: f64 = 0.7;
const SWAPS_PILES: f64 = 0.15;
const STILL_FINISHES: f64 = 0.6;
const GOES_BACK: f64 = 0.55;
const KEEPS_THE_PILES_MACHINE: f64 = 0.7;
const SLIDES_THE_NEW: f64 = 0.3;

pub struct Change<'a, 'b> {
    pub(super) ground: Ground<'a>,
    pub(super) stretch: &'b Estimator<'a>,
    pub(super) draws: &'b mut Vec<Draw>,
    pub(super) random: &'b mut Random,
}

/// It begins at one of the `misses`, or anywhere if there is none. `None` if it came to nothing, which spoils the draws.
pub fn change(stretch: &Estimator, draws: &mut Vec<Draw>, misses: &[Miss], random: &mut Random) -> Option<()> {
    let mut change = Change { ground: stretch.ground, stretch, draws, random };
    let mut at = change.beside_one_of(misses).unwrap_or_else(|| change.random.random_range(0..change.draws.len()));
    loop {
        change.once(at)?;
        if !change.chance(ONE_MORE) {
            return Some(());
        }
        at = change.near(at);
    }
}

/// How many draws of its berth come before those of its delivery.
fn turn_of(draws: &[Draw], own: Draw) -> usize {
    draws.iter().take_while(|draw| draw.delivery != own.delivery).filter(|draw| draw.berth == own.berth).count()
}

impl Change<'_, '_> {
    fn once(&mut self, at: usize) -> Option<()> {
        let draw = self.draws[at];
        let is_whole = self.stretch.holds_all_of(draw.delivery);
        if is_whole && self.ground.chooses_turns && self.chance(OF_THE_LINE_UP) {
            return self.reberth(at);
        } else if is_whole && self.ground.chooses_tonnes && self.chance(OF_THE_LINE_UP) {
            return self.vary_cargo(at);
        }
        match self.random.random_range(0..100) {
            0..20 => self.slide(at),
            20..28 => self.give_to_another_machine(at),
            28..31 => self.dig_another_way(draw.pile),
            _ if !is_whole => None,
            31..34 => self.blend_or_not(draw.delivery),
            34..39 => self.swap_piles(at),
            39..41 => self.split(at),
            41..45 if self.resize(at).is_some() => Some(()),
            45..53 if self.ground.site.berths.len() > 2 => self.take_another_turn(at),
            _ => self.trade(at),
        }
    }

    fn beside_one_of(&mut self, misses: &[Miss]) -> Option<usize> {
        let &(delivery, part, _) = misses.choose(self.random)?;
        let at = self.any(|_, draw| draw.delivery == delivery)?;
        // Lateness is as often the doing of those that hold its machines.
        Some(if part == LATE && self.chance(0.5) { self.near(at) } else { at })
    }

    pub(super) fn chance(&mut self, chance: f64) -> bool {
        self.random.random_bool(chance)
    }

    pub(super) fn near(&mut self, at: usize) -> usize {
        let reach = 3 + 2 * self.ground.site.berths.len();
        self.random.random_range(at.saturating_sub(reach)..=at + reach).min(self.draws.len() - 1)
    }

    fn any(&mut self, is_wanted: impl Fn(usize, &Draw) -> bool) -> Option<usize> {
        (0..self.draws.len()).filter(|&at| is_wanted(at, &self.draws[at])).choose(self.random)
    }

    /// Mostly one or two cuts' worth.
    pub(super) fn few_cuts(&mut self) -> f64 {
        self.ground.scales.job_t * (FEWEST_CUTS - MEAN_MORE_CUTS * self.random.random::<f64>().max(1e-9).ln())
    }

    /// Moves a draw earlier or later, among those of other berths and those of its own delivery.
    fn slide(&mut self, mut at: usize) -> Option<()> {
        let (draw, is_later) = (self.draws[at], self.chance(0.5));
        let (from, mut passes) = (at, if self.chance(SLIDES_PAST_ONE) { 1 } else { self.random.random_range(2..5) });
        while passes > 0 {
            let next = if is_later { at + 1 } else { at.wrapping_sub(1) };
            let Some(&other) = self.draws.get(next) else { break };
            if other.delivery != draw.delivery && other.berth == draw.berth {
                break;
            }
            self.draws.swap(at, next);
            // Passing a draw that shares nothing with it changes nothing.
            passes -= i32::from(
                other.delivery == draw.delivery
                    || other.machine == draw.machine
                    || other.pile == draw.pile
                    || self.ground.clash(&draw, &other),
            );
            at = next;
        }
        (at != from).then_some(())
    }

    /// Moves all of a delivery to where one of another berth is, and mostly moves that one here. With many berths,
    /// the order in which they get the machines decides who is late.
    fn take_another_turn(&mut self, at: usize) -> Option<()> {
        let there = self.near(at);
        let (own, other) = (self.draws[at], self.draws[there]);
        let is_swap = self.chance(SWAPS_TURNS) && self.stretch.holds_all_of(other.delivery);
        let (ground, takes_over) = (self.ground, self.chance(TAKES_OVER));
        (own.berth != other.berth).then_some(())?;
        let turns = |draws: &[Draw]| [own, other].map(|draw| turn_of(draws, draw));
        let old = std::mem::take(self.draws);
        for (index, &draw) in old.iter().enumerate() {
            let guest =
                [(there, own), (at, other)][..1 + usize::from(is_swap)].iter().find(|(to, _)| *to == index).copied();
            for &moved in old.iter().filter(|each| guest.is_some_and(|(_, guest)| each.delivery == guest.delivery)) {
                let can_take_over =
                    takes_over && ground.can_serve(draw.machine, moved.pile, moved.pattern, moved.berth());
                self.draws.push(Draw { machine: if can_take_over { draw.machine } else { moved.machine }, ..moved });
            }
            if draw.delivery != own.delivery && !(is_swap && draw.delivery == other.delivery) {
                self.draws.push(draw);
            }
        }
        (turns(self.draws) == turns(&old)).then_some(())
    }

    fn give_to_another_machine(&mut self, at: usize) -> Option<()> {
        let old = self.draws[at];
        let machine = self
            .ground
            .machines_for(old.pile, old.pattern, old.berth())
            .filter(|other| *other != old.machine)
            .choose(self.random)?;
        self.draws[at].machine = machine;
        if self.chance(FOR_THE_WHOLE_PILE) {
            let feeds = &self.ground.site.machines[machine as usize].feeds;
            self.draws
                .iter_mut()
                .filter(|other| (other.pile, other.machine) == (old.pile, old.machine) && feeds[other.berth()])
                .for_each(|other| other.machine = machine);
        }
        Some(())
    }

    fn dig_another_way(&mut self, pile: u32) -> Option<()> {
        let pattern = Pattern::numbered(self.random.random_range(0..Pattern::COUNT));
        for draw in self.draws.iter_mut().filter(|draw| draw.pile == pile) {
            if !self.ground.can_dig(draw.machine, pile, pattern) {
                draw.machine = self.ground.machines_for(pile, pattern, draw.berth()).choose(self.random)?;
            }
            draw.pattern = pattern;
        }
        (self.stretch.outside(pile).is_none() && self.room(pile, pattern) > -NOTHING_T).then_some(())
    }

    fn blend_or_not(&mut self, delivery: u32) -> Option<()> {
        let can_slow = |draw: &Draw| self.ground.site.machines[draw.machine as usize].spec.min_rate_tph.is_some();
        self.draws.iter().find(|draw| draw.delivery == delivery && (draw.blends || can_slow(draw)))?;
        self.draws.iter_mut().filter(|draw| draw.delivery == delivery).for_each(|draw| draw.blends ^= true);
        Some(())
    }

    /// Every draw on one pile goes to another, and that one's come here.
    fn swap_piles(&mut self, at: usize) -> Option<()> {
        let (own, other) = (self.draws[at].pile, self.any_pile(self.draws[at].delivery)?);
        let patterns = [self.draws[at].pattern, self.pattern_of(other)?];
        for at in 0..self.draws.len() {
            let draw = self.draws[at];
            if [own, other].contains(&draw.pile) && self.stretch.holds_all_of(draw.delivery) {
                let (pile, pattern) = if draw.pile == own { (other, patterns[1]) } else { (own, patterns[0]) };
                self.ground.takes(draw.delivery, pile).then_some(())?;
                let machine = if self.ground.can_dig(draw.machine, pile, pattern) {
                    draw.machine
                } else {
                    self.machine_for(at, pile, pattern)?
                };
                self.draws[at] = Draw { pile, pattern, machine, ..draw };
            }
        }
        self.relieve(own, other, u32::MAX)?;
        self.relieve(other, own, u32::MAX)
    }

    /// So that two piles can take turns within a delivery, or two machines share one.
    fn split(&mut self, at: usize) -> Option<()> {
        let draw = self.draws[at];
        let tonnes = draw.tonnes * self.random.random_range(SPLIT);
        (draw.tonnes > 1.5 * self.ground.scales.job_t).then_some(())?;
        self.draws[at].tonnes -= tonnes;
        self.draws.insert(at, Draw { tonnes, ..draw });
        self.slide(at)
    }

    /// Of what the task's line-up leaves to come.
    pub(super) fn unasked_t(&self, delivery: u32) -> f64 {
        self.ground.need(delivery)
            - self.draws.iter().filter(|draw| draw.delivery == delivery).map(|draw| draw.tonnes).sum::<f64>()
    }

    /// Gives more to a delivery that is short, or less to one that has a price for that.
    fn resize(&mut self, at: usize) -> Option<()> {
        let draw = self.draws[at];
        let lacking = self.unasked_t(draw.delivery) - self.ground.leeway(draw.delivery)[0];
        let tonnes = if self.chance(0.5) { f64::MAX } else { self.few_cuts() };
        if lacking >= NOTHING_T && self.chance(FILLS_FROM_ANY_PILE) {
            let pile = self.any_pile(draw.delivery)?;
            let pattern = self.pattern_of(pile)?;
            let tonnes = tonnes.min(lacking).min(self.room(pile, pattern));
            return (tonnes >= NOTHING_T).then(|| self.add(at, pile, tonnes))?;
        }
        self.ground.site.orders[draw.delivery as usize].short_per_t?;
        self.take(at, tonnes.min(draw.tonnes));
        Some(())
    }

    /// Moves some of a draw to another pile, and then evens out the piles by moving other deliveries' tonnes.
    fn trade(&mut self, at: usize) -> Option<()> {
        let draw = self.draws[at];
        let pile = self.other_pile(at)?;
        let pattern = self.pattern_of(pile)?;
        let tonnes = match self.random.random_range(0..20) {
            0..7 => draw.tonnes,
            7..13 => self.few_cuts(),
            13..15 => Some(self.room(pile, pattern)).filter(|room| *room >= NOTHING_T).unwrap_or(draw.tonnes),
            15..17 => self.any(|_, other| other.pile == pile).map_or(draw.tonnes, |other| self.draws[other].tonnes),
            _ => draw.tonnes * self.random.random::<f64>(),
        };
        let was_finished = self.room(draw.pile, draw.pattern) < 0.5 * self.ground.scales.job_t;
        let tonnes = tonnes.min(draw.tonnes);
        self.shift(at, pile, tonnes)?;
        if self.chance(SWAPS_PILES) {
            let other = self.movable_on(pile, draw.delivery, Some(draw.pile))?;
            self.shift(other, draw.pile, tonnes.min(self.draws[other].tonnes))?;
        }
        self.relieve(pile, draw.pile, draw.delivery)?;
        if was_finished && self.chance(STILL_FINISHES) { self.finish(draw) } else { Some(()) }
    }

    /// A draw on `pile` of another delivery than `spared`, and of one that takes the pile `to` if that is given.
    fn movable_on(&mut self, pile: u32, spared: u32, to: Option<u32>) -> Option<usize> {
        let (ground, stretch) = (self.ground, self.stretch);
        self.any(|_, draw| {
            draw.pile == pile
                && draw.delivery != spared
                && draw.tonnes > 0.0
                && stretch.holds_all_of(draw.delivery)
                && to.is_none_or(|to| ground.takes(draw.delivery, to))
        })
    }

    /// Pushes what `pile` lacks onto other piles, at best `origin`, which has just been spared.
    pub(super) fn relieve(&mut self, pile: u32, origin: u32, spared: u32) -> Option<()> {
        /// Longer chains hardly ever pay.
        const MOST_PUSHES: usize = 4;
        let mut overdrawn = vec![(pile, spared)];
        for _ in 0..=MOST_PUSHES {
            let (pile, spared, excess) = loop {
                let Some((pile, spared)) = overdrawn.pop() else { return Some(()) };
                let pattern = self.pattern_of(pile)?;
                match -self.room(pile, pattern) {
                    excess if excess >= NOTHING_T => break (pile, spared, excess),
                    _ => {}
                }
            };
            let at = self.movable_on(pile, spared, None)?;
            let draw = self.draws[at];
            let goes_back = pile != origin && self.ground.takes(draw.delivery, origin) && self.chance(GOES_BACK);
            let to = if goes_back { origin } else { self.other_pile(at)? };
            self.shift(at, to, excess.min(draw.tonnes))?;
            overdrawn.extend([(to, draw.delivery), (pile, spared)]);
        }
        None
    }

    /// Has another delivery take up what `spared` has left of its pile, in place of ore from a pile that stays open.
    fn finish(&mut self, spared: Draw) -> Option<()> {
        let (room, ground) = (self.room(spared.pile, spared.pattern), self.ground);
        let Some(on_it) = self.movable_on(spared.pile, spared.delivery, None).filter(|_| room >= NOTHING_T) else {
            return Some(());
        };
        let delivery = self.draws[on_it].delivery;
        let Some(at) = self.any(|_, draw| draw.delivery == delivery && draw.pile != spared.pile) else {
            return Some(());
        };
        debug_assert!(ground.takes(delivery, spared.pile));
        self.shift(at, spared.pile, room.min(self.draws[at].tonnes))
    }

    /// Mostly one that would cost no new draw, or no change of pile.
    fn other_pile(&mut self, at: usize) -> Option<u32> {
        let (draw, ground) = (self.draws[at], self.ground);
        let fits = |other: &Draw| other.pile != draw.pile && ground.takes(draw.delivery, other.pile);
        let reach = 4 + 3 * ground.site.berths.len();
        let found = match self.random.random_range(0..10) {
            0..4 => self.any(|_, other| other.delivery == draw.delivery && other.pile != draw.pile),
            4..7 => self.any(|index, other| index.abs_diff(at) <= reach && fits(other)),
            _ => None,
        };
        found
            .map(|other| self.draws[other].pile)
            .or_else(|| self.any_pile(draw.delivery))
            .filter(|pile| *pile != draw.pile)
    }

    fn any_pile(&mut self, delivery: u32) -> Option<u32> {
        let site = self.ground.site;
        let order = &site.orders[delivery as usize];
        let piles = match &order.own_piles {
            Some(own) => own,
            None => &site.stocks[*order.stocks.choose(self.random)? as usize].piles,
        };
        let pile = *piles.choose(self.random)?;
        (!site.piles[pile as usize].cuts.is_empty()).then_some(pile)
    }

    fn pattern_of(&self, pile: u32) -> Option<Pattern> {
        let own = self.draws.iter().find(|draw| draw.pile == pile).map(|draw| draw.pattern);
        own.or(self.stretch.outside(pile).map(|(pattern, _)| pattern)).or_else(|| self.ground.usual_pattern(pile))
    }

    /// The tonnes of `pile` that no draw asks for.
    pub(super) fn room(&self, pile: u32, pattern: Pattern) -> f64 {
        let asked: f64 = self.draws.iter().filter(|draw| draw.pile == pile).map(|draw| draw.tonnes).sum();
        self.ground.tape(pile, pattern).tonnes() - asked - self.stretch.outside(pile).map_or(0.0, |(_, tonnes)| tonnes)
    }

    /// Mostly the one that digs the pile nearest to `at` in the list.
    fn machine_for(&mut self, at: usize, pile: u32, pattern: Pattern) -> Option<u16> {
        let on_it = self.draws.iter().enumerate().filter(|(_, draw)| draw.pile == pile);
        let nearest = on_it.min_by_key(|(index, _)| index.abs_diff(at)).map(|(_, draw)| draw.machine);
        let berth = self.draws[at].berth();
        let usual = nearest.filter(|&machine| {
            self.ground.can_serve(machine, pile, pattern, berth) && self.random.random_bool(KEEPS_THE_PILES_MACHINE)
        });
        usual.or_else(|| self.ground.machines_for(pile, pattern, berth).choose(self.random))
    }

    /// Moves tonnes of the draw `at` to `pile`, within its delivery.
    fn shift(&mut self, at: usize, pile: u32, tonnes: f64) -> Option<()> {
        let (count, draw) = (self.draws.len(), self.draws[at]);
        let added = self.add_beside(at, pile, tonnes)?;
        let is_new = self.draws.len() > count;
        let at = at + usize::from(is_new && added <= at);
        let is_removed = self.take(at, tonnes);
        if is_new && self.chance(SLIDES_THE_NEW) {
            _ = self.slide(added - usize::from(is_removed && at < added));
        }
        (draw.pile != pile).then_some(())
    }

    fn add(&mut self, at: usize, pile: u32, tonnes: f64) -> Option<()> {
        self.add_beside(at, pile, tonnes).map(drop)
    }

    /// Adds to the delivery's draw on `pile`, or makes one beside the draw `at`. It gives that draw's place.
    fn add_beside(&mut self, at: usize, pile: u32, tonnes: f64) -> Option<usize> {
        let model = self.draws[at];
        if let Some(own) = self.any(|_, draw| (draw.delivery, draw.pile) == (model.delivery, pile)) {
            self.draws[own].tonnes += tonnes;
            return Some(own);
        }
        let pattern = self.pattern_of(pile)?;
        let (machine, place) = (self.machine_for(at, pile, pattern)?, at + usize::from(self.chance(0.5)));
        self.draws.insert(place, Draw { pile, pattern, machine, tonnes, ..model });
        Some(place)
    }

    /// True if that was the end of the draw. A delivery keeps its last one, which holds its place in the list.
    pub(super) fn take(&mut self, at: usize, tonnes: f64) -> bool {
        self.draws[at].tonnes -= tonnes;
        let draw = self.draws[at];
        let is_spent =
            draw.tonnes < 1e-6 && self.draws.iter().filter(|other| other.delivery == draw.delivery).count() > 1;
        if is_spent {
            self.draws.remove(at);
        }
        is_spent
    }
}
