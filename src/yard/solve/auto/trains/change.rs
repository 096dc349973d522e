//! Random changes to a list of acts. The estimator makes any list whole, so they need not know the rules.

use super::act::{ANYWHERE, Act, Owner, mark_last};
use super::horizon::Horizon;
use crate::search::Random;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

/// Chances within a change. Each rarer kind gains less often than the usual one, and reaches lists that it cannot.
const ONLY_TIPS: f64 = 0.2;
const NEW_DRAW_TAKES_ALL: f64 = 0.25;
const NEW_DRAW_COMES_AFTER: f64 = 0.4;
const RESIZE_TAKES_ALL: f64 = 0.15;
/// The mean reach of a change, in acts passed and in cuts moved. Longer ones get further, and are taken less often.
const ACTS_PASSED: f64 = 4.0;
const CUTS_MOVED: f64 = 3.0;

struct Changer<'a> {
    horizon: &'a Horizon,
    acts: &'a mut Vec<Act>,
    random: &'a mut Random,
}

/// `aim` is a ship that misses, whose ore the change should touch. `None` if nothing has changed.
pub fn change(horizon: &Horizon, acts: &mut Vec<Act>, aim: Option<u32>, random: &mut Random) -> Option<()> {
    let mut changer = Changer { horizon, acts, random };
    let at = changer.pick(aim)?;
    if changer.acts[at].is_tip() { changer.change_tip(at) } else { changer.change_draw(at) }
}

impl Changer<'_> {
    /// Tips outnumber draws, and are picked no more often.
    fn pick(&mut self, aim: Option<u32>) -> Option<usize> {
        let (acts, wants_a_tip) = (&*self.acts, self.random.random_bool(0.5));
        let Some(ship) = aim else {
            let mut some = (0..8).map(|_| self.random.random_range(0..acts.len()));
            return some.find(|&at| acts[at].is_tip() == wants_a_tip).or(Some(self.random.random_range(0..acts.len())));
        };
        let draw = (0..acts.len()).filter(|&at| acts[at].owner == Owner::Ship(ship)).choose(self.random)?;
        let on_its_pile = (0..draw).rev().filter(|&at| acts[at].pile == acts[draw].pile);
        let its_build = on_its_pile.skip_while(|&at| !acts[at].is_tip()).take_while(|&at| acts[at].is_tip());
        wants_a_tip.then(|| its_build.choose(self.random)).flatten().or(Some(draw))
    }

    fn change_tip(&mut self, at: usize) -> Option<()> {
        match self.random.random_range(0..100) {
            0..25 => self.send_elsewhere(at),
            25..70 => self.exchange_piles(at),
            70..76 => self.exchange_piles(at).and_then(|_| {
                let other = self.near(at, Act::is_tip)?;
                self.exchange_piles(other)
            }),
            76..84 => self.change_machine(at),
            84..90 => self.exchange_futures(at),
            90..96 => self.shift(at),
            96..98 => self.change_all(at, |act| act.is_gentle ^= true),
            98 => self.sort_by_start(),
            _ => {
                self.horizon.site().trains[self.acts[at].number() as usize].short_per_t?;
                self.change_all(at, |act| (act.settles, act.pile) = (!act.settles, ANYWHERE))
            }
        }
    }

    fn change_draw(&mut self, at: usize) -> Option<()> {
        let (act, site) = (self.acts[at], self.horizon.site());
        let order = &site.orders[act.number() as usize];
        match self.random.random_range(0..100) {
            0..12 => self.send_elsewhere(at),
            12..24 => self.exchange_piles(at),
            24..34 => self.add_draw(at),
            34..42 => self.remove(at),
            42..60 => self.resize(at),
            60..69 => self.shift(at),
            69..77 => self.change_machine(at),
            77..83 => self.reorder(at),
            83..86 => self.exchange_futures(at),
            86..89 => self.shift_ship(at),
            89..92 => {
                let berth = *order.berths.choose(self.random).filter(|berth| **berth != usize::from(act.berth))?;
                self.change_all(at, |act| act.berth = berth as u8)
            }
            92..94 => {
                let other = self.near(at, |other| !other.is_tip() && other.berth != act.berth)?;
                let berth = self.acts[other].berth;
                let may_use = |ship: u32, berth: u8| site.orders[ship as usize].berths.contains(&berth.into());
                (may_use(act.number(), berth) && may_use(self.acts[other].number(), act.berth)).then_some(())?;
                self.change_all(other, |own| own.berth = act.berth);
                self.change_all(at, |own| own.berth = berth)
            }
            94..96 if site.can_share_a_berth() => self.change_all(at, |act| act.is_gentle ^= true),
            96..98 if order.short_per_t.is_some() || order.tonnes_allowed[0] < order.tonnes_allowed[1] => {
                self.change_all(at, |act| act.settles ^= true)
            }
            _ => self.change_all(at, |act| act.pile = ANYWHERE),
        }
    }

    /// Another act of some kind, mostly one close by.
    fn near(&mut self, at: usize, is_wanted: impl Fn(&Act) -> bool) -> Option<usize> {
        let (acts, passed) = (&*self.acts, (-ACTS_PASSED * self.random.random::<f64>().ln()) as usize);
        let is_wanted = |other: &usize| is_wanted(&acts[*other]);
        match self.random.random_bool(0.5) {
            true => (at + 1..acts.len()).filter(is_wanted).take(passed + 1).last(),
            false => (0..at).rev().filter(is_wanted).take(passed + 1).last(),
        }
    }

    /// With a machine that can do it there: its own if `keeps_its_machine` and that can.
    fn put(&mut self, act: Act, pile: u32, keeps_its_machine: bool) -> Option<Act> {
        let act = Act { pile, ..act };
        let machine = match act.owner {
            _ if keeps_its_machine && self.horizon.is_workable(&act) => act.machine,
            Owner::Train(_) => *self.horizon.piles[pile as usize].stackers.choose(self.random)?,
            Owner::Ship(_) => self.horizon.diggers(pile, act.berth).choose(self.random)?,
        };
        Some(Act { machine, ..act })
    }

    /// Half of the time, one that its neighbours in the list use too.
    fn some_pile(&mut self, at: usize) -> Option<u32> {
        let (act, horizon) = (self.acts[at], self.horizon);
        let is_like = |other: &Act| {
            other.is_tip() == act.is_tip() && other.pile != act.pile && horizon.suits(act.owner, other.pile)
        };
        let used = self.random.random_bool(0.5).then(|| self.near(at, is_like)).flatten();
        used.map(|other| self.acts[other].pile).or_else(|| horizon.piles_for(act.owner).choose(self.random).copied())
    }

    fn send_elsewhere(&mut self, at: usize) -> Option<()> {
        let (pile, keeps) =
            (self.some_pile(at).filter(|pile| *pile != self.acts[at].pile)?, self.random.random_bool(0.5));
        self.acts[at] = self.put(self.acts[at], pile, keeps)?;
        Some(())
    }

    fn change_machine(&mut self, at: usize) -> Option<()> {
        let act = Some(self.acts[at]).filter(|act| act.pile != ANYWHERE)?;
        self.acts[at] = self.put(act, act.pile, false).filter(|new| new.machine != act.machine)?;
        Some(())
    }

    /// Between two tips or two draws. Each pile keeps its machine, and half of the time its tonnes.
    fn exchange_piles(&mut self, at: usize) -> Option<()> {
        let (own, horizon) = (self.acts[at], self.horizon);
        let place = self.near(at, |other| {
            other.is_tip() == own.is_tip()
                && other.pile != own.pile
                && other.owner != own.owner
                && horizon.suits(own.owner, other.pile)
                && horizon.suits(other.owner, own.pile)
        })?;
        let (other, keeps_tonnes) = (self.acts[place], self.random.random_bool(0.5));
        for (to, from) in [(at, other), (place, own)] {
            let act = &mut self.acts[to];
            (act.pile, act.machine, act.takes_all) = (from.pile, from.machine, from.takes_all && keeps_tonnes);
            act.tonnes = if keeps_tonnes { from.tonnes } else { act.tonnes };
        }
        Some(())
    }

    /// From here on, two piles each take the other's acts. Where both are empty, no grade changes.
    fn exchange_futures(&mut self, at: usize) -> Option<()> {
        let own = Some(self.acts[at]).filter(|act| act.pile != ANYWHERE)?;
        let other = *self.horizon.piles_for(own.owner).choose(self.random).filter(|pile| **pile != own.pile)?;
        let is_of_its_build = |&before: &usize| own.is_tip() && self.acts[before].is_tip();
        let first =
            (0..at).rev().filter(|&before| self.acts[before].pile == own.pile).take_while(is_of_its_build).last();
        let only_tips = own.is_tip() && self.random.random_bool(ONLY_TIPS);
        let mut machines = [[None; 2]; 2];
        for at in first.filter(|_| !only_tips).unwrap_or(at)..self.acts.len() {
            let act = self.acts[at];
            let Some(side) = [own.pile, other].iter().position(|pile| *pile == act.pile) else { continue };
            if only_tips && !act.is_tip() {
                break;
            }
            let machine = &mut machines[side][usize::from(act.is_tip())];
            let moved = Act { pile: [other, own.pile][side], ..act };
            let moved = if self.horizon.is_workable(&moved) {
                moved
            } else {
                Act { machine: machine.unwrap_or(act.machine), ..moved }
            };
            self.acts[at] = self.put(moved, moved.pile, true)?;
            *machine = Some(self.acts[at].machine);
        }
        Some(())
    }

    fn add_draw(&mut self, at: usize) -> Option<()> {
        let (own, pile, keeps) = (self.acts[at], self.some_pile(at)?, self.random.random_bool(0.5));
        let tonnes = own.tonnes.max(self.horizon.sizes.job_t) * self.random.random::<f64>();
        let takes_all = self.random.random_bool(NEW_DRAW_TAKES_ALL);
        let new = self.put(Act { tonnes, takes_all, ..own }, pile, keeps)?;
        let comes_after = self.random.random_bool(NEW_DRAW_COMES_AFTER);
        if comes_after || self.random.random_bool(0.5) {
            self.acts[at] = Act { tonnes: own.tonnes - tonnes, takes_all: false, ..own };
        }
        self.acts.insert(at + usize::from(comes_after), new);
        mark_last(self.acts, own.owner);
        Some(())
    }

    fn remove(&mut self, at: usize) -> Option<()> {
        let own = self.acts[at];
        let heir = (0..self.acts.len())
            .filter(|&other| other != at && self.acts[other].owner == own.owner)
            .choose(self.random)?;
        self.acts[heir].tonnes += own.tonnes;
        self.acts.remove(at);
        mark_last(self.acts, own.owner);
        Some(())
    }

    /// The ship's last draw makes up the difference. Half of the time, so does the pile's next.
    fn resize(&mut self, at: usize) -> Option<()> {
        let own = Some(self.acts[at]).filter(|act| !act.is_last || act.settles)?;
        if !own.takes_all && self.random.random_bool(RESIZE_TAKES_ALL) {
            self.acts[at].takes_all = true;
            return Some(());
        }
        let cuts = (1.0 - CUTS_MOVED * self.random.random::<f64>().ln()).floor()
            * if own.is_last { self.random.random() } else { 1.0 };
        let more_t =
            cuts * self.horizon.sizes.job_t * if own.takes_all || self.random.random_bool(0.5) { -1.0 } else { 1.0 };
        self.acts[at] = Act { tonnes: own.tonnes + more_t, takes_all: false, ..own };
        let next = self.acts[at + 1..].iter_mut().find(|other| other.pile == own.pile);
        next.filter(|next| !next.is_tip() && self.random.random_bool(0.5))
            .into_iter()
            .for_each(|next| next.tonnes -= more_t);
        Some(())
    }

    /// Two draws of one ship exchange their places.
    fn reorder(&mut self, at: usize) -> Option<()> {
        let owner = self.acts[at].owner;
        let other =
            (0..self.acts.len()).filter(|&other| other != at && self.acts[other].owner == owner).choose(self.random)?;
        self.acts.swap(at, other);
        mark_last(self.acts, owner);
        Some(())
    }

    fn shift(&mut self, at: usize) -> Option<()> {
        let (own, to) = (self.acts[at], self.near(at, |_| true)?);
        if to > at {
            self.acts[at..=to].rotate_left(1)
        } else {
            self.acts[to..=at].rotate_right(1)
        }
        mark_last(self.acts, own.owner);
        Some(())
    }

    /// All its draws go just before, or just after, a draw of a ship close by.
    fn shift_ship(&mut self, at: usize) -> Option<()> {
        let owner = self.acts[at].owner;
        let to = self.near(at, |other| !other.is_tip() && other.owner != owner)?;
        let own = Vec::from_iter(self.acts.iter().filter(|act| act.owner == owner).copied());
        let to = to + usize::from(to > at) - self.acts[..to].iter().filter(|act| act.owner == owner).count();
        self.acts.retain(|act| act.owner != owner);
        self.acts.splice(to..to, own);
        Some(())
    }

    fn change_all(&mut self, at: usize, change: impl Fn(&mut Act)) -> Option<()> {
        let owner = self.acts[at].owner;
        self.acts.iter_mut().filter(|act| act.owner == owner).for_each(change);
        Some(())
    }

    /// Neighbours in the list are then neighbours in time.
    fn sort_by_start(&mut self) -> Option<()> {
        self.acts.sort_by_key(|act| act.start);
        let mut seen = std::collections::HashSet::new();
        self.acts.iter_mut().rev().for_each(|act| act.is_last = seen.insert((act.is_tip(), act.number())));
        Some(())
    }
}
