//! The yard as the level of trains sees it from one state on: its piles, who can work them, and its natural sizes.

use super::act::{ANYWHERE, Act, Owner};
use crate::yard::site::{DRY, FIRST_MINERAL, GradeLimit, Site, WET};
use crate::yard::solve::Task;
use crate::yard::solve::auto::issued::Issued;
use crate::yard::solve::auto::tape::{Pattern, Tape};
use crate::yard::step::{State, is_admissible};
use crate::yard::{Direction, NOTHING_T};
use std::sync::Arc;

/// How much of each price one job can change, and one draw. They set only the scale of money against misses.
const OF_PENALTIES: f64 = 0.3;
const OF_A_JOB: f64 = 0.3;
const DRAWS_PER_OPEN_PILE: f64 = 20.0;

pub struct Horizon {
    pub task: Task,
    pub issued: Option<Arc<Issued>>,
    pub sizes: Sizes,
    /// Time can then take money off the score.
    pub has_despatch: bool,
    pub piles: Vec<Ground>,
    /// By machine, the others that share its rail or its belt.
    pub partners: Vec<Vec<u16>>,
    /// By train, the pile that it is pinned to, or [`ANYWHERE`].
    pub placed: Vec<u32>,
    /// The acts that lie beyond it.
    pub beyond: Vec<Act>,
}

pub struct Ground {
    /// Of the closed build that lies there now.
    pub tape: Option<Tape>,
    /// How later builds are dug.
    pub pattern: Pattern,
    pub diggers: Vec<u16>,
    pub stackers: Vec<u16>,
    /// The mean limits of the ships beyond the horizon that could take it.
    pub next_limits: Vec<GradeLimit>,
}

/// Every weight is given in these, so that one set of defaults suits any ore and any fleet.
#[derive(Clone)]
pub struct Sizes {
    /// Of a typical cut.
    pub job_t: f64,
    pub job_s: f64,
    /// About what one more draw costs a plan.
    pub draw_money: f64,
    /// By slot of a blend, the standard deviation of the ore.
    pub spread: Vec<f64>,
}

impl Sizes {
    pub fn new(site: &Site, start: &State) -> Self {
        let cuts = (0..site.cuts.len() as u32).map(|cut| (start.ore.tonnes(cut), start.ore.content(cut)));
        let ore = Vec::from_iter(cuts.chain(site.trains.iter().map(|train| (train.tonnes, &train.content[..]))));
        let sum = |of: &dyn Fn(&[f64]) -> f64| ore.iter().map(|(tonnes, own)| tonnes * of(own)).sum::<f64>();
        let spread = |slot: usize| {
            let weight = if site.yard.moisture().is_some_and(|at| FIRST_MINERAL + at == slot) { WET } else { DRY };
            let grade = sum(&|own| own[slot]) / sum(&|own| own[weight]);
            let variance = sum(&|own| (own[slot] - grade * own[weight]).powi(2)) / sum(&|own| own[WET]);
            variance.sqrt().max(1e-4 * grade.abs()).max(1e-9)
        };
        let spread = Vec::from_iter((0..site.slots()).map(spread));
        let builds = site.piles.iter().filter_map(|pile| pile.build);
        let job_t = mean(builds.map(|build| build.capacity_t / f64::from(build.benches * build.positions)));
        let job_s = 3600.0 * job_t / mean(site.machines.iter().map(|machine| machine.spec.rate_tph)).max(1.0);
        let of_orders = mean(site.orders.iter().map(|order| {
            let penalties: f64 = order.penalties.iter().map(|own| own.scale * spread[own.slot]).sum();
            order.late_per_h.unwrap_or(0.0).max(order.despatch_per_h) / 3600.0 * job_s
                + OF_PENALTIES * penalties * job_t
        }));
        let running = mean(site.machines.iter().map(|machine| machine.cost_per_s)) * job_s;
        let handling =
            site.rules.pile_change_cost + site.rules.run_cost + site.rules.open_pile_cost / DRAWS_PER_OPEN_PILE;
        let draw_money =
            Some(handling.max(OF_A_JOB * (of_orders + running))).filter(|money| *money > 0.0).unwrap_or(1.0);
        Self { job_t: job_t.max(NOTHING_T), job_s: job_s.max(1.0), draw_money, spread }
    }
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0_f64), |(sum, count), value| (sum + value, count + 1.0));
    sum / count.max(1.0)
}

impl Horizon {
    pub fn new(task: Task, sizes: Sizes, issued: Option<Arc<Issued>>) -> Self {
        let site = &*task.site;
        let partners = site.fleet().map(|(number, own)| {
            let rail = |machine: &crate::yard::site::Machine| machine.rail.map(|rail| rail.leader);
            let sharing = site.fleet().filter(|&(at, other)| {
                at != number
                    && (own.belt.is_some() && own.belt == other.belt || own.rail.is_some() && rail(own) == rail(other))
            });
            sharing.map(|(at, _)| at).collect()
        });
        let pinned = |train: u32| {
            let is_whole = task.start.inflow.aboard_t(site, train) == site.trains[train as usize].tonnes;
            task.placed.get(&train).copied().filter(|_| is_whole).unwrap_or(ANYWHERE)
        };
        Self {
            piles: (0..site.piles.len() as u32).map(|pile| Ground::new(site, &task.start, pile)).collect(),
            partners: partners.collect(),
            placed: (0..site.trains.len() as u32).map(pinned).collect(),
            beyond: Vec::new(),
            has_despatch: site.orders.iter().any(|order| order.despatch_per_h > 0.0),
            task,
            issued,
            sizes,
        }
    }

    #[inline]
    pub fn site(&self) -> &Site {
        &self.task.site
    }

    /// Ore that is left at the horizon is then judged by what the next ships beyond it ask for.
    pub fn set_beyond(&mut self, beyond: Vec<Act>) {
        const SHIPS: usize = 12;
        let site = &*self.task.site;
        let ships =
            Vec::from_iter(beyond.iter().filter(|act| act.is_last && !act.is_tip()).map(Act::number).take(SHIPS));
        for (pile, ground) in (0..).zip(&mut self.piles) {
            let taking = ships.iter().filter(|&&ship| site.takes_pile(ship, pile));
            let mut bounds = Vec::from_iter(taking.flat_map(|&ship| &site.orders[ship as usize].limits).copied());
            bounds.sort_by_key(|bound| (bound.slot, bound.side > 0.0));
            let alike = bounds.chunk_by(|a, b| (a.slot, a.side) == (b.slot, b.side));
            ground.next_limits =
                alike.map(|own| GradeLimit { limit: mean(own.iter().map(|each| each.limit)), ..own[0] }).collect();
        }
        self.beyond = beyond;
    }

    /// The least tonnes that the line-up may leave a ship to load, the usual ones and the most.
    #[inline]
    pub fn needs(&self, ship: u32) -> [f64; 3] {
        let (order, need) = (&self.site().orders[ship as usize], self.task.start.cargo(ship).need);
        if order.tonnes_allowed[0] == order.tonnes_allowed[1] || self.task.start.has_had_its_turn(ship) {
            return [need; 3];
        }
        // It keeps a tonne to come, so that it keeps a job and a turn.
        let [least, most] = order.need_allowed().map(|own| own.max(need.min(1.0)));
        [least, order.need.max(least), most]
    }

    pub fn diggers(&self, pile: u32, berth: u8) -> impl Iterator<Item = u16> + Clone {
        let all = self.piles[pile as usize].diggers.iter().copied();
        all.filter(move |&machine| self.site().machines[machine as usize].feeds[usize::from(berth)])
    }

    /// Whether the act's machine can do it on its pile.
    #[inline]
    pub fn is_workable(&self, act: &Act) -> bool {
        let Some(ground) = self.piles.get(act.pile as usize) else { return false };
        match act.owner {
            Owner::Train(_) => ground.stackers.contains(&act.machine),
            Owner::Ship(_) => self.diggers(act.pile, act.berth).any(|machine| machine == act.machine),
        }
    }

    #[inline]
    pub fn suits(&self, owner: Owner, pile: u32) -> bool {
        match owner {
            _ if pile == ANYWHERE => false,
            Owner::Train(train) => self.site().trains[train as usize].suits(pile),
            Owner::Ship(ship) => self.site().takes_pile(ship, pile),
        }
    }

    pub fn piles_for(&self, owner: Owner) -> &[u32] {
        match owner {
            Owner::Train(train) => &self.site().trains[train as usize].piles,
            Owner::Ship(ship) => self.site().piles_for(&self.site().orders[ship as usize]),
        }
    }

    /// Whether two machines, each on its pile, cannot work at once for their rail. Their belt is left to the caller.
    #[inline]
    pub fn cross(&self, (machine, pile): (u16, u32), (other, other_pile): (u16, u32)) -> bool {
        let site = self.site();
        let [Some(own), Some(others)] = [machine, other].map(|machine| site.machine(machine).rail) else {
            return false;
        };
        let (near, far) = if own.place < others.place { (pile, other_pile) } else { (other_pile, pile) };
        let (near, far) = (&site.piles[near as usize], &site.piles[far as usize]);
        // Where only the ends of two piles are too close, the machines seldom meet.
        own.leader == others.leader && near.x + near.reach_m > far.x - far.reach_m
    }

    #[inline]
    pub fn share_a_belt(&self, machine: u16, other: u16) -> bool {
        let belt = self.site().machine(machine).belt;
        belt.is_some() && belt == self.site().machine(other).belt
    }

    /// The queues in which ships take these `turns`, and then those beyond; or `None` if the yard forbids that.
    pub fn queues(&self, turns: impl Iterator<Item = (u32, u8)>) -> Option<Vec<Vec<u32>>> {
        let (site, start) = (self.site(), &self.task.start);
        let (mut queues, mut is_placed) = (vec![Vec::new(); site.berths.len()], vec![false; site.orders.len()]);
        let later = self.beyond.iter().filter(|act| !act.is_tip()).map(|act| (act.number(), act.berth));
        for (ship, berth) in
            turns.chain(later).filter(|(ship, _)| !std::mem::replace(&mut is_placed[*ship as usize], true))
        {
            queues[usize::from(berth)].push(ship);
        }
        for (queue, old) in queues.iter_mut().zip(&start.lineup.queues) {
            let closed = old.iter().enumerate().filter(|(_, ship)| start.is_closed(**ship));
            closed.for_each(|(turn, &ship)| queue.insert(turn.min(queue.len()), ship));
        }
        let keeps_its_past = |(queue, old): (&Vec<u32>, &Vec<u32>)| {
            let begun = old.iter().take_while(|ship| start.has_had_its_turn(**ship)).count();
            queue.starts_with(&old[..begun])
        };
        let is_allowed = |(berth, queue): (usize, &Vec<u32>)| is_admissible(site, &self.task.pins, berth, queue);
        let holds = queues.iter().map(Vec::len).sum::<usize>() == site.orders.len()
            && queues.iter().zip(&start.lineup.queues).all(keeps_its_past)
            && queues.iter().enumerate().all(is_allowed);
        holds.then_some(queues)
    }
}

impl Ground {
    fn new(site: &Site, start: &State, pile: u32) -> Self {
        let own = &site.piles[pile as usize];
        let fleet = || (0_u16..).zip(&site.machines).filter(|(_, machine)| machine.reaches[own.stock as usize]);
        let able = Direction::BOTH.map(|way| fleet().filter(|(_, machine)| machine.directions.contains(&way)).count());
        let pattern = if able == [fleet().count(); 2] {
            Pattern::TO_AND_FRO
        } else {
            Pattern::ONE_WAY[usize::from(able[1] > able[0])]
        };
        let is_closed = own.build.is_none() || !start.is_open(pile);
        let goes_back = pattern == Pattern::TO_AND_FRO && is_dug_backward(site, start, pile);
        let tape =
            is_closed.then(|| Tape::new(site, start, pile, if goes_back { Pattern::FRO_AND_TO } else { pattern }));
        let can_dig = |directions: &[Direction]| {
            (0..2).all(|depth| directions.contains(&pattern.direction(depth)))
                && tape.as_ref().is_none_or(|tape| tape.suits(directions))
        };
        Self {
            diggers: fleet().filter(|(_, machine)| can_dig(&machine.directions)).map(|(number, _)| number).collect(),
            stackers: site.stackers_for(pile).filter(|_| own.build.is_some()).collect(),
            tape,
            pattern,
            next_limits: Vec::new(),
        }
    }
}

/// Whether the top bench that is left stops short of the far end, so that it was being dug from there.
fn is_dug_backward(site: &Site, start: &State, pile: u32) -> bool {
    let left =
        || site.piles[pile as usize].cuts.clone().filter(|&cut| !start.face.is_gone(cut)).map(|cut| site.cut(cut));
    let top = left().map(|place| place.bench).min();
    let end =
        |is_top: bool| left().filter(|place| !is_top || Some(place.bench) == top).map(|place| place.position).max();
    end(true) < end(false)
}
