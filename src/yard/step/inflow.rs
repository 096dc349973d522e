//! How far the dumpers have got with their trains, and what lies in each open build.

use crate::yard::site::{Site, blend};
use crate::yard::{NOTHING_T, Score};

#[derive(Clone)]
pub struct Inflow {
    /// By dumper.
    pub(super) dumping: Vec<Dumping>,
    /// By pile. It is empty where none is refilled.
    pub(super) heaps: Vec<Heap>,
}

#[derive(Clone, Copy)]
pub struct Dumping {
    /// How many of its trains have left.
    pub turn: usize,
    /// What is on the next one.
    pub aboard_t: f64,
    /// The train of its latest job, and when that ends.
    pub last: Option<(u32, i64)>,
}

/// A pile's present build.
#[derive(Clone, Default)]
pub struct Heap {
    pub number: u32,
    /// It was closed at hour 0.
    pub(super) is_surveyed: bool,
    pub tonnes: f64,
    /// The tonnes and contents of what was in it at hour 0, and then the tonnes and numbers of its trains.
    found: Vec<(f64, Vec<f64>)>,
    pub(super) trains: Vec<(f64, u32)>,
}

impl Inflow {
    pub(super) fn new(site: &Site) -> Self {
        let first_t = |trains: &[u32]| trains.first().map_or(0.0, |&train| site.trains[train as usize].tonnes);
        let dumping = site.sidings.iter().map(|own| Dumping { turn: 0, aboard_t: first_t(&own.trains), last: None });
        let heaps = site.yard.stockpiles.iter().filter(|_| site.is_refilled).map(|pile| {
            let found = pile.stacked.iter().map(|own| (own.tonnes, blend::content(&site.yard, &own.grades).collect()));
            Heap {
                is_surveyed: !pile.cuts.is_empty(),
                tonnes: pile.tonnes(),
                found: found.collect(),
                ..Heap::default()
            }
        });
        Self { dumping: dumping.collect(), heaps: heaps.collect() }
    }

    pub fn dumping(&self, dumper: usize) -> Dumping {
        self.dumping[dumper]
    }

    /// For a pile that is refilled.
    pub fn heap(&self, pile: u32) -> &Heap {
        &self.heaps[pile as usize]
    }

    pub fn build_of(&self, pile: u32) -> u32 {
        self.heaps.get(pile as usize).map_or(0, |heap| heap.number)
    }

    /// It is 0 for a train that has left.
    pub fn aboard_t(&self, site: &Site, train: u32) -> f64 {
        let train = &site.trains[train as usize];
        match train.turn.cmp(&self.dumping[train.dumper].turn) {
            std::cmp::Ordering::Less => 0.0,
            std::cmp::Ordering::Equal => self.dumping[train.dumper].aboard_t,
            std::cmp::Ordering::Greater => train.tonnes,
        }
    }

    /// Those of a dumper that have not left, in turn.
    pub fn waiting<'a>(&self, site: &'a Site, dumper: usize) -> &'a [u32] {
        &site.sidings[dumper].trains[self.dumping[dumper].turn..]
    }

    pub(super) fn has_trains(&self, site: &Site) -> bool {
        (0..self.dumping.len()).any(|dumper| !self.waiting(site, dumper).is_empty())
    }

    /// What the trains that have not left would add to the score, if they got no more jobs.
    pub(super) fn unsettled(&self, site: &Site, score: &mut Score) {
        let waiting = (0..self.dumping.len()).flat_map(|dumper| self.waiting(site, dumper));
        waiting.for_each(|&train| score.add(&self.share(site, train)));
    }

    fn share(&self, site: &Site, train: u32) -> Score {
        let own = &site.trains[train as usize];
        let end = self.dumping[own.dumper].last.filter(|(last, _)| *last == train).map(|(_, end)| end);
        own.share(self.aboard_t(site, train), end)
    }

    /// Takes `tonnes` off a train, and adds to `settled` the trains that leave before it, and itself once it is empty.
    pub(super) fn unload(&mut self, site: &Site, train: u32, tonnes: f64, end: i64, settled: &mut Score) {
        let (dumper, turn) = (site.trains[train as usize].dumper, site.trains[train as usize].turn);
        while self.dumping[dumper].turn < turn {
            settled.add(&self.send_off(site, dumper));
        }
        let own = &mut self.dumping[dumper];
        (own.aboard_t, own.last) = (own.aboard_t - tonnes, Some((train, end)));
        if own.aboard_t < NOTHING_T {
            settled.add(&self.send_off(site, dumper));
        }
    }

    fn send_off(&mut self, site: &Site, dumper: usize) -> Score {
        let waiting = self.waiting(site, dumper);
        let (share, own) = (self.share(site, waiting[0]), &mut self.dumping[dumper]);
        own.turn += 1;
        own.aboard_t = waiting.get(1).map_or(0.0, |&next| site.trains[next as usize].tonnes);
        share
    }
}

impl Heap {
    /// The tonnes in it and their contents, in the order stacked.
    pub fn parcels<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = (f64, &'a [f64])> {
        let trains = self.trains.iter().map(|&(tonnes, train)| (tonnes, &site.trains[train as usize].content[..]));
        self.found.iter().map(|(tonnes, content)| (*tonnes, &content[..])).chain(trains)
    }

    pub fn last_train(&self) -> Option<u32> {
        self.trains.last().map(|(_, train)| *train)
    }

    pub(super) fn next(&self) -> Self {
        Self { number: self.number + 1, ..Self::default() }
    }
}
