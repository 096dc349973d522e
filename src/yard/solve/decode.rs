//! Turns any list of moves into a valid plan, so that a local search need not know the rules.

use super::Schedule;
use super::construct::Draft;
use super::thesis::heuristic::greediest;
use crate::yard::step::{Choice, Move};

impl Draft<'_> {
    /// Follows `list`, and then fills greedily whatever is still owed.
    pub fn decode(&mut self, list: &[Move]) -> Schedule {
        list.iter().for_each(|&wish| self.follow(wish));
        let site = self.site;
        self.complete(|state, jobs| greediest(site, state, jobs))
    }

    /// Makes `wish` if it can be made: for whichever delivery is open, and after digging what covers its cut.
    pub fn follow(&mut self, wish: Move) {
        match wish {
            Move::Dig(choice) => while self.work_towards(choice) {},
            Move::Stack(placing) => self.follow_tip(placing),
            Move::Forgo(delivery) if self.state.is_closed(delivery) => {}
            Move::Forgo(_) => self.make(wish),
        }
    }

    /// Does `wish`, or one job that must come before it. True when there is more to do.
    fn work_towards(&mut self, wish: Choice) -> bool {
        let site = self.site;
        let Some(delivery) = self.state.serves_for(site, wish.machine, wish.delivery) else { return false };
        let machine = &site.machines[wish.machine as usize];
        let can_dig =
            machine.reaches[site.cut(wish.cut).stock as usize] && machine.directions.contains(&wish.direction);
        if !can_dig || self.state.face.is_gone(wish.cut) {
            return false;
        }
        if !site.takes(delivery, wish.cut) {
            let turn = |delivery: u32| self.state.lineup.turn_of(delivery);
            return turn(delivery) < turn(wish.delivery) && self.top_up(wish.machine, delivery);
        }
        let Some(cut) = self.first_in_the_way(wish) else { return false };
        self.make(Move::Dig(Choice { cut, delivery, ..wish }));
        cut != wish.cut
    }

    /// The cut of `wish` if it is open, or else an open one among those that cover it.
    fn first_in_the_way(&self, wish: Choice) -> Option<u32> {
        let (face, mut cut) = (&self.state.face, wish.cut);
        while !face.is_open(cut, wish.direction) {
            let place = self.site.cut(cut);
            cut =
                [place.above, place.entry[wish.direction as usize]].into_iter().find(|&cover| !face.is_gone(cover))?;
        }
        Some(cut)
    }

    /// Gives the best-looking job to a delivery that the list has left short.
    pub(super) fn top_up(&mut self, machine: u16, delivery: u32) -> bool {
        let (site, mut jobs) = (self.site, Vec::new());
        if self.state.serves_for(site, machine, delivery) == Some(delivery) {
            self.state.each_choice(site, machine, delivery, |choice| jobs.push(self.state.evaluate(site, choice)));
        }
        let Some(job) = jobs.get(greediest(site, &self.state, &jobs)) else { return false };
        self.make(Move::Dig(job.choice));
        true
    }
}
