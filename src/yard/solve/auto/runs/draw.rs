//! What the level of runs searches over: a list of draws, and the yard as it sees it.

use super::tape::{Pattern, Tape, Tapes};
use crate::yard::site::Site;
use crate::yard::solve::Task;
use crate::yard::solve::auto::issued::Issued;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::step::State;

/// One machine takes some tonnes of one pile for one delivery.
///
/// In a list of draws, each machine and each pile has its own in the listed order, and each berth has all of one
/// delivery's before any of the next one's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Draw {
    pub delivery: u32,
    pub pile: u32,
    pub machine: u16,
    /// The same in every draw on the pile.
    pub pattern: Pattern,
    /// The delivery's machines slow down to feed it side by side. The same in every draw for it.
    pub blends: bool,
    /// Roughly: a draw ends with a whole cut, unless it fills its delivery.
    pub tonnes: f64,
}

#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub site: &'a Site,
    pub start: &'a State,
    pub scales: &'a Scales,
    pub issued: Option<&'a Issued>,
    tapes: &'a Tapes,
}

impl<'a> Ground<'a> {
    pub fn new(task: &'a Task, scales: &'a Scales, tapes: &'a Tapes, issued: Option<&'a Issued>) -> Self {
        Self { site: &task.site, start: &task.start, scales, issued, tapes }
    }

    #[inline]
    pub fn tape(&self, pile: u32, pattern: Pattern) -> &'a Tape {
        self.tapes.get(self.site, self.start, pile, pattern)
    }

    #[inline]
    pub fn berth(&self, delivery: u32) -> usize {
        self.start.lineup.berth_of(delivery)
    }

    pub fn need(&self, delivery: u32) -> f64 {
        self.start.cargo(delivery).need
    }

    pub fn takes(&self, delivery: u32, pile: u32) -> bool {
        self.site.orders[delivery as usize].stocks.binary_search(&self.site.piles[pile as usize].stock).is_ok()
    }

    pub fn can_dig(&self, machine: u16, pile: u32, pattern: Pattern) -> bool {
        let machine = &self.site.machines[machine as usize];
        machine.reaches[self.site.piles[pile as usize].stock as usize]
            && self.tape(pile, pattern).suits(&machine.directions)
    }

    pub fn machines_for(self, pile: u32, pattern: Pattern) -> impl Iterator<Item = u16> + 'a {
        (0..self.site.machines.len() as u16).filter(move |&machine| self.can_dig(machine, pile, pattern))
    }

    /// The first of the plain patterns that some machine can dig.
    pub fn usual_pattern(&self, pile: u32) -> Option<Pattern> {
        let can_be_dug = |pattern: &Pattern| self.machines_for(pile, *pattern).next().is_some();
        [Pattern::TO_AND_FRO].into_iter().chain(Pattern::ONE_WAY).find(can_be_dug)
    }

    /// Whether two machines of one rail would have to pass each other, or come too near, to dig these two piles.
    pub fn cross(&self, (machine, pile): (u16, u32), (other, other_pile): (u16, u32)) -> bool {
        let rails = [machine, other].map(|machine| self.site.machines[machine as usize].rail);
        let [Some(own), Some(others)] = rails else { return false };
        let (near, far) = if own.place < others.place { (pile, other_pile) } else { (other_pile, pile) };
        let [near, far] = [near, far].map(|pile| &self.site.piles[pile as usize].cuts);
        let room = f64::from(own.place.abs_diff(others.place)) * self.site.rules.safety_m;
        machine != other
            && own.leader == others.leader
            && self.site.cut(near.end - 1).x + room > self.site.cut(far.start).x
    }
}
