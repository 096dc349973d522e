//! Small changes to a topology that keep it statically determinate, or bring it nearer to that.

use super::determinate::{Lattice, Sized};
use crate::search::Random;
use crate::truss::analysis::{Clashes, Ground};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

/// Chances within a change. Keeping it local makes it pass more often, and reach less far.
const TO_A_NEAREST: f64 = 0.8;
const AT_A_TOUCHED_JOINT: f64 = 0.7;
const TIES_A_WEAK_JOINT: f64 = 0.7;
/// Tries for a new link at a joint, and how strongly they lean to short ones, which buckle less.
const TRIES: usize = 6;
const LEAN_TO_SHORT: f64 = 1.5;

/// One change, as it is made.
pub struct Rearrangement<'a> {
    ground: &'a Ground,
    lattice: &'a Lattice,
    /// Of the links that it may add.
    longest: f64,
    clashes: Option<Clashes<'a>>,
    random: &'a mut Random,
    pub bars: Vec<Sized>,
    /// By joint, how many bars end there.
    degrees: Vec<u16>,
    /// How many bars it has beyond its free axes.
    surplus: isize,
    /// The joints that have gained or lost a bar.
    touched: Vec<usize>,
    /// The links that it took out, which it does not put back.
    removed: Vec<usize>,
}

impl<'a> Rearrangement<'a> {
    pub fn new(ground: &'a Ground, lattice: &'a Lattice, longest: f64, random: &'a mut Random) -> Self {
        let clashes = ground.limits_clashes().then(|| Clashes::new(ground, &lattice.at));
        let (bars, touched, removed, degrees) = (Vec::new(), Vec::new(), Vec::new(), vec![0; lattice.at.len()]);
        Self { ground, lattice, longest, clashes, random, bars, degrees, surplus: 0, touched, removed }
    }

    /// Makes its bars a changed copy of `parent`. That may still be a mechanism.
    pub fn change(&mut self, parent: &[Sized]) -> Option<()> {
        self.degrees.fill(0);
        self.bars.clear();
        self.surplus = 0;
        parent.iter().for_each(|bar| self.put(*bar));
        self.touched.clear();
        self.removed.clear();
        let (link, _) = *parent.choose(self.random)?;
        let (mut wanted, mut ends) = (self.surplus, self.ground.links[link].ends);
        wanted -= isize::from(wanted > 0 && self.random.random());
        self.random.random::<bool>().then(|| ends.reverse());
        match self.random.random_range(0..10) {
            0..=2 => self.remove(link)?,
            3..=5 => self.relocate(ends[0])?,
            6 => self.relocate(ends[0]).and_then(|()| self.relocate(ends[1]))?,
            7 => self.clear(ends[0])?,
            _ => self.split(link, ends)?,
        }
        self.mend(wanted)?;
        let is_served = |joint: &usize| !self.ground.joints[*joint].necessary || self.degrees[*joint] > 0;
        (self.touched.iter().all(is_served) && !self.bars.is_empty()).then_some(())
    }

    fn put(&mut self, bar: Sized) {
        for joint in self.ground.links[bar.0].ends {
            self.surplus -= if self.degrees[joint] == 0 { self.ground.free_axes(joint) as isize } else { 0 };
            self.degrees[joint] += 1;
        }
        self.surplus += 1;
        self.bars.push(bar);
    }

    /// `None` if it is there or has just been removed, or would clash.
    fn add(&mut self, link: usize) -> Option<()> {
        let is_in_the_way = |&(other, _): &Sized| {
            other == link || self.clashes.as_ref().is_some_and(|own| own.between(link, other).is_some())
        };
        (!self.removed.contains(&link) && !self.bars.iter().any(is_in_the_way)).then_some(())?;
        self.put((link, self.ground.area_range().0));
        self.touched.extend(self.ground.links[link].ends);
        Some(())
    }

    /// `None` if it must be kept.
    fn remove(&mut self, link: usize) -> Option<()> {
        (!self.ground.rules[self.ground.links[link].group].keep).then_some(())?;
        self.bars.swap_remove(self.bars.iter().position(|(own, _)| *own == link)?);
        for joint in self.ground.links[link].ends {
            self.degrees[joint] -= 1;
            self.surplus += if self.degrees[joint] == 0 { self.ground.free_axes(joint) as isize } else { 0 };
            self.touched.push(joint);
        }
        self.surplus -= 1;
        self.removed.push(link);
        Some(())
    }

    /// The kept links at a joint, each with its other end.
    fn links_at(&self, joint: usize) -> Vec<(usize, usize)> {
        let ends = self.bars.iter().map(|&(link, _)| (link, self.ground.links[link].ends));
        ends.filter(|(_, ends)| ends.contains(&joint)).map(|(link, [from, to])| (link, from + to - joint)).collect()
    }

    fn clear(&mut self, joint: usize) -> Option<()> {
        (!self.ground.joints[joint].necessary).then_some(())?;
        self.links_at(joint).into_iter().try_for_each(|(link, _)| self.remove(link))
    }

    /// Mostly a near one.
    fn neighbour(&mut self, joint: usize) -> Option<usize> {
        let all = self.lattice.neighbours(joint, self.longest);
        let among = if self.random.random_bool(TO_A_NEAREST) { 4 * self.ground.dimensions } else { all.len() };
        all[..among.min(all.len())].choose(self.random).map(|(other, _)| *other)
    }

    /// Gives a joint's bars to another, as far as the ground structure has them there. Onto a kept joint, that is a merge.
    fn relocate(&mut self, joint: usize) -> Option<()> {
        let (own, target) = (self.links_at(joint), self.neighbour(joint)?);
        let longest = self.longest;
        self.clear(joint)?;
        own.into_iter()
            .filter_map(|(_, other)| self.lattice.link(target, other, longest))
            .for_each(|link| _ = self.add(link));
        Some(())
    }

    /// Leads a bar through another joint.
    fn split(&mut self, link: usize, [from, to]: [usize; 2]) -> Option<()> {
        let lattice = self.lattice;
        let way = |_| {
            let (middle, first) = *lattice.neighbours(from, self.longest).choose(self.random)?;
            Some((middle, [first, lattice.link(middle, to, self.longest)?])).filter(|_| self.degrees[middle] == 0)
        };
        let (middle, links) = (0..TRIES).find_map(way)?;
        self.remove(link)?;
        links.into_iter().try_for_each(|link| self.add(link))?;
        (2..=self.ground.free_axes(middle)).try_for_each(|_| self.tie(middle))
    }

    /// Adds a bar from a joint to one that is kept or held.
    fn tie(&mut self, joint: usize) -> Option<()> {
        let is_there = |(other, _): &&(usize, usize)| self.degrees[*other] > 0 || self.ground.free_axes(*other) == 0;
        let links =
            Vec::from_iter(self.lattice.neighbours(joint, self.longest).iter().filter(is_there).map(|(_, link)| *link));
        (0..TRIES).find_map(|_| {
            let nearer = self.random.random::<f64>().powf(LEAN_TO_SHORT);
            self.add(*links.get((nearer * links.len() as f64) as usize)?)
        })
    }

    /// A touched joint, or now and then one that a bar joins to it.
    fn nearby(&mut self) -> Option<usize> {
        let joint = *self.touched.iter().filter(|&&joint| self.degrees[joint] > 0).choose(self.random)?;
        if self.random.random_bool(AT_A_TOUCHED_JOINT) {
            Some(joint)
        } else {
            self.links_at(joint).choose(self.random).map(|(_, other)| *other)
        }
    }

    /// Adds and removes bars near the change until the surplus is as `wanted`, and every joint has a use.
    fn mend(&mut self, wanted: isize) -> Option<()> {
        for _ in 0..12 {
            let is_weak = |&joint: &usize| {
                let (degree, free) = (usize::from(self.degrees[joint]), self.ground.free_axes(joint));
                if self.ground.joints[joint].necessary { degree < free.max(1) } else { (1..=free).contains(&degree) }
            };
            match self.touched.iter().copied().find(is_weak) {
                Some(joint)
                    if self.ground.joints[joint].necessary
                        || self.surplus < wanted && self.random.random_bool(TIES_A_WEAK_JOINT) =>
                {
                    self.tie(joint)?
                }
                Some(joint) => self.clear(joint)?,
                None if self.surplus < wanted => self.nearby().and_then(|joint| self.tie(joint))?,
                None if self.surplus > wanted => {
                    let links = self.nearby().map(|joint| self.links_at(joint))?;
                    let (link, _) = *links.choose(self.random)?;
                    self.remove(link)?;
                }
                None => return Some(()),
            }
        }
        None
    }
}
