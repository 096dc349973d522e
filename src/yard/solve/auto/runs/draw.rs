//! What the level of runs searches over: a list of draws, and the yard as it sees it.

use crate::yard::site::Site;
use crate::yard::solve::Task;
use crate::yard::solve::auto::issued::Issued;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::solve::auto::tape::{Pattern, Tape, Tapes};
use crate::yard::step::{Pin, State};

/// One machine takes some tonnes of one pile for one delivery.
///
/// In a list of draws, each machine and each pile has its own in the listed order, and each berth has all of one
/// delivery's before any of the next one's. So the list stands for a line-up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Draw {
    pub delivery: u32,
    pub pile: u32,
    pub machine: u16,
    /// The same in every draw for the delivery.
    pub berth: u8,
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
    pub pins: &'a [Pin],
    pub chooses_turns: bool,
    pub chooses_tonnes: bool,
    /// Time can then take money off the score.
    pub has_despatch: bool,
    pub(super) tapes: &'a Tapes,
}

/// A draw, worked out.
#[derive(Clone, Copy, Default)]
pub struct Dig {
    /// 0 for a draw that comes to nothing.
    pub tonnes: f64,
    /// Steps of its tape.
    pub first: usize,
    pub last: usize,
    /// It fills its delivery.
    pub closes: bool,
    pub rate_tph: f64,
    pub start: i64,
    pub end: i64,
    /// The delivery's dig before it.
    pub earlier: Option<usize>,
}

impl Draw {
    #[inline]
    pub fn berth(&self) -> usize {
        self.berth.into()
    }
}

impl<'a> Ground<'a> {
    pub fn new(task: &'a Task, scales: &'a Scales, tapes: &'a Tapes, issued: Option<&'a Issued>) -> Self {
        let (site, start, pins) = (&*task.site, &task.start, &task.pins[..]);
        let chooses_turns = site.has_turns_to_choose() && pins.len() < site.orders.len();
        let has_despatch = site.orders.iter().any(|order| order.despatch_per_h > 0.0);
        Self {
            site,
            start,
            scales,
            issued,
            pins,
            chooses_turns,
            chooses_tonnes: site.has_tonnes_to_choose(),
            has_despatch,
            tapes,
        }
    }

    #[inline]
    pub fn tape(&self, pile: u32, pattern: Pattern) -> &'a Tape {
        self.tapes.get(self.site, self.start, pile, pattern)
    }

    pub fn need(&self, delivery: u32) -> f64 {
        self.start.cargo(delivery).need
    }

    /// How many tonnes less, and how many more, a delivery may get than the task's line-up gives it.
    #[inline]
    pub fn leeway(&self, delivery: u32) -> [f64; 2] {
        if !self.chooses_tonnes || self.start.has_had_its_turn(delivery) || self.start.is_closed(delivery) {
            return [0.0; 2];
        }
        let (cargo, [least, most]) = (self.start.cargo(delivery), self.site.orders[delivery as usize].tonnes_allowed);
        // It keeps a tonne to come, so that it keeps a job and a turn.
        [(cargo.tonnes - least).min(cargo.need - 1.0).max(0.0), (most - cargo.tonnes).max(0.0)]
    }

    /// The nominal tonnes less those of the task's line-up.
    #[inline]
    pub fn under_nominal_t(&self, delivery: u32) -> f64 {
        self.site.orders[delivery as usize].tonnes - self.start.lineup.cargo(delivery).tonnes
    }

    /// The tonnes to settle on, and how many are then lacking, if its draws leave `lacking_t` of the task's.
    #[inline]
    pub fn settled(&self, delivery: u32, lacking_t: f64) -> (f64, f64) {
        let [below, above] = self.leeway(delivery);
        let extra_t = (-lacking_t).clamp(-below, above);
        (self.start.lineup.cargo(delivery).tonnes + extra_t, lacking_t + extra_t)
    }

    pub fn takes(&self, delivery: u32, pile: u32) -> bool {
        self.site.takes_pile(delivery, pile)
    }

    /// The same draw at `berth`, by another machine if its own does not feed that.
    pub fn sent_to(&self, draw: Draw, berth: usize) -> Option<Draw> {
        let machine = self.machines_for(draw.pile, draw.pattern, berth).min_by_key(|other| *other != draw.machine)?;
        Some(Draw { machine, berth: berth as u8, ..draw })
    }

    pub fn can_serve(&self, machine: u16, pile: u32, pattern: Pattern, berth: usize) -> bool {
        self.site.machines[machine as usize].feeds[berth] && self.can_dig(machine, pile, pattern)
    }

    pub fn can_dig(&self, machine: u16, pile: u32, pattern: Pattern) -> bool {
        let machine = &self.site.machines[machine as usize];
        machine.reaches[self.site.piles[pile as usize].stock as usize]
            && self.tape(pile, pattern).suits(&machine.directions)
    }

    pub fn machines_for(self, pile: u32, pattern: Pattern, berth: usize) -> impl Iterator<Item = u16> + 'a {
        (0..self.site.machines.len() as u16).filter(move |&machine| self.can_serve(machine, pile, pattern, berth))
    }

    /// The first of the plain patterns that some machine can dig.
    pub fn usual_pattern(&self, pile: u32) -> Option<Pattern> {
        let can_be_dug =
            |pattern: &Pattern| (0..self.site.machines.len() as u16).any(|each| self.can_dig(each, pile, *pattern));
        [Pattern::TO_AND_FRO].into_iter().chain(Pattern::ONE_WAY).find(can_be_dug)
    }

    /// Whether two draws are for different deliveries, and their machines on one belt.
    #[inline]
    pub fn share_a_belt(&self, (machine, delivery): (u16, u32), (other, others_delivery): (u16, u32)) -> bool {
        let belt = |machine: u16| self.site.machines[machine as usize].belt;
        belt(machine).is_some() && belt(machine) == belt(other) && delivery != others_delivery
    }

    /// Whether one of two draws must end before the other begins, for the rail or the belt that they share.
    #[inline]
    pub fn clash(&self, draw: &Draw, other: &Draw) -> bool {
        self.cross((draw.machine, draw.pile), (other.machine, other.pile))
            || self.share_a_belt((draw.machine, draw.delivery), (other.machine, other.delivery))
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
