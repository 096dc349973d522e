//! About when each act starts and ends, and what its machine's moves cost.
//!
//! Acts are timed in the listed order. A tip may cut in on a draw that is timed already, which then ends later.

use super::act::{ANYWHERE, Act, Call};
use super::heaps::{Heaps, Stretch};
use super::horizon::Horizon;
use super::tally::Tally;
use crate::yard::NOTHING_TPH;
use crate::yard::site::{Calendar, Changes};
use crate::yard::step::Mode;

/// A machine that digs next to a pile which is being stacked meets it this often, and then waits for half of the job.
const MEETS_ITS_NEIGHBOUR: f64 = 0.4;

pub struct Timing {
    last_acts: Vec<LastAct>,
    /// By call.
    stays: Vec<Stay>,
    /// By dumper, when its latest job ends.
    dumped_s: Vec<Option<i64>>,
}

clone_in_place!(Timing: last_acts, stays, dumped_s);

/// A machine's latest act.
#[derive(Clone, Copy)]
struct LastAct {
    mode: Mode,
    pile: u32,
    last_dug: u32,
    row: i32,
    x: f64,
    end: i64,
    /// From when a tip can cut in: the end of the last one.
    tipped_s: i64,
    /// Of a draw, where that is in the list.
    call: Option<usize>,
    berth: u32,
}

#[derive(Clone, Copy)]
struct Stay {
    ready_s: i64,
    /// Of the draw that ends last, with its rate; and of the one that ends before that.
    end_s: Option<i64>,
    rate_tph: f64,
    earlier_s: i64,
}

impl Timing {
    pub fn new(horizon: &Horizon) -> Self {
        let start = &horizon.task.start;
        let last_acts = start.last_jobs.iter().map(|last_act| {
            let (mode, pile, last_dug, row, x, end) =
                (last_act.mode, last_act.pile, last_act.last_dug, last_act.row, last_act.x, last_act.end);
            LastAct { mode, pile, last_dug, row, x, end, tipped_s: end, call: None, berth: last_act.berth }
        });
        let dumped_s =
            (0..horizon.site().sidings.len()).map(|dumper| start.inflow.dumping(dumper).last.map(|last| last.1));
        Self { last_acts: last_acts.collect(), stays: Vec::new(), dumped_s: dumped_s.collect() }
    }

    #[inline]
    pub fn free_s(&self, machine: u16) -> i64 {
        self.last_acts[machine as usize].end
    }

    /// When a call could begin.
    pub fn ready_s(&self, call: usize) -> i64 {
        self.stays[call].ready_s
    }

    pub fn berth_free_s(&self, call: usize) -> i64 {
        self.end_s(call).unwrap_or(self.ready_s(call))
    }

    pub fn end_s(&self, call: usize) -> Option<i64> {
        self.stays[call].end_s
    }

    /// Begins a call. `before` is the ship of the one before it.
    #[inline]
    pub fn berth(&mut self, horizon: &Horizon, call: &Call, before: Option<u32>) {
        let (site, start, at) = (horizon.site(), &horizon.task.start, usize::from(call.berth));
        let (berth, cargo) = (&site.berths[at], start.cargo(call.ship));
        let changed_over_s = match call.after.zip(before).map(|(after, ship)| (self.stays[after], ship)) {
            Some((Stay { end_s: Some(end_s), .. }, ship)) => {
                berth.leaves(site.orders[ship as usize].is_tidal, end_s) + berth.changeover_s
            }
            Some((stay, _)) => stay.earlier_s,
            None => start.berth_ready(site, at, call.ship),
        };
        let ready_s = changed_over_s.max(site.ready_s(call.ship, at)).max(start.now);
        let end_s = (cargo.jobs > 0).then_some(cargo.last_end);
        self.stays.push(Stay { ready_s, end_s, rate_tph: berth.max_tph, earlier_s: changed_over_s });
    }

    #[inline]
    pub fn draw(
        &mut self,
        horizon: &Horizon,
        call: usize,
        act: &mut Act,
        stretch: &Stretch,
        heaps: &mut Heaps,
        tally: &mut Tally,
    ) {
        let (site, last_act, stay) = (horizon.site(), self.last_acts[act.machine as usize], &mut self.stays[call]);
        let (machine, berth) = (&site.machines[act.machine as usize], &site.berths[usize::from(act.berth)]);
        let (pile, rate_tph) = (&site.piles[act.pile as usize], rate_tph(horizon, act));
        let (row, was_digging) = (site.stocks[pile.stock as usize].row, last_act.mode == Mode::Digging);
        let move_s = machine.relocation_s(Changes {
            metres: (stretch.from_x - last_act.x).abs(),
            benches: u32::from(was_digging && last_act.pile != act.pile),
            rows: u32::from(last_act.mode != Mode::Idle && last_act.row != row),
            routes: u32::from(was_digging && last_act.berth != u32::from(act.berth)),
            modes: u32::from(last_act.mode == Mode::Stacking),
            turns: 0,
        });
        let fits_beside = rate_tph + stay.rate_tph <= berth.max_tph + NOTHING_TPH;
        let belt_free_s = if fits_beside { stay.earlier_s } else { stay.end_s.unwrap_or(0) };
        let others = [stay.ready_s, belt_free_s, heaps.get(act.pile).free_s, stretch.available_s];
        let mut start = others.into_iter().fold(machine.calendar.after(last_act.end, move_s), i64::max);
        for &number in &horizon.partners[act.machine as usize] {
            let other = &self.last_acts[number as usize];
            let is_in_the_way = || {
                other.call != Some(call) && horizon.share_a_belt(act.machine, number)
                    || horizon.cross((act.machine, act.pile), (number, other.pile))
            };
            if other.end > start && is_in_the_way() {
                start = other.end;
            }
        }
        let work_s = (3600.0 * act.tonnes / rate_tph) as i64 + machine.relocation_s(stretch.changes);
        let wasted_s = (horizon.sizes.job_s / 2.0) as i64;
        let (mut end, mut stops) = machine.calendar.after_outages(start, work_s, wasted_s);
        if let Some(outages) = &berth.outages {
            let (later, more) = outages.after_outages(start, end - start, wasted_s);
            (end, stops) = (later, stops + more);
        }
        if stay.end_s.is_none_or(|latest| latest <= end) {
            (stay.earlier_s, stay.end_s, stay.rate_tph) = (stay.end_s.unwrap_or(stay.earlier_s), Some(end), rate_tph);
        } else {
            stay.earlier_s = stay.earlier_s.max(end);
        }
        let changes_pile = last_act.last_dug != ANYWHERE && last_act.last_dug != act.pile;
        tally.runs += stretch.runs + stops;
        tally.money += site.rules.run_cost * f64::from(stretch.runs + stops)
            + site.rules.pile_change_cost * f64::from(changes_pile)
            + machine.cost_per_s * (move_s + work_s) as f64
            + pile.cost_per_t * act.tonnes;
        heaps.keep_until(act.pile, end);
        act.start = start;
        let (mode, pile, x, berth) = (Mode::Digging, act.pile, stretch.to_x, act.berth.into());
        let tipped_s = if last_act.mode == Mode::Stacking { last_act.end } else { last_act.tipped_s };
        self.last_acts[act.machine as usize] =
            LastAct { mode, pile, last_dug: pile, row, x, end, tipped_s, call: Some(call), berth };
    }

    /// Gives its end.
    #[inline]
    pub fn tip(
        &mut self,
        horizon: &Horizon,
        act: &mut Act,
        goes_on: bool,
        heaps: &mut Heaps,
        tally: &mut Tally,
    ) -> i64 {
        let (site, last_act) = (horizon.site(), self.last_acts[act.machine as usize]);
        let (machine, train) = (site.machine(act.machine), &site.trains[act.number() as usize]);
        let (pile, siding) = (&site.piles[act.pile as usize], &site.sidings[train.dumper]);
        let row = site.stocks[pile.stock as usize].row;
        let move_s = machine.relocation_s(Changes {
            metres: (pile.x - last_act.x).abs(),
            rows: u32::from(last_act.mode != Mode::Idle && last_act.row != row),
            modes: u32::from(last_act.mode == Mode::Digging),
            ..Changes::default()
        });
        let work_s = (3600.0 * act.tonnes / siding.rate_tph(machine)) as i64;
        let dumper_s = self.dumped_s[train.dumper].map_or(0, |end| end + if goes_on { 0 } else { siding.changeover_s });
        let (number, on) = (act.machine, act.pile);
        let partners = horizon.partners[number as usize].iter().copied();
        let in_the_way = partners.filter(|&other| {
            let pile = self.last_acts[other as usize].pile;
            pile != ANYWHERE && (horizon.share_a_belt(number, other) || horizon.cross((number, on), (other, pile)))
        });
        // When they are all free, and when they can all be made to stop.
        let (free_s, stopped_s) =
            in_the_way.fold((last_act.end + move_s, last_act.tipped_s + move_s), |(free_s, stopped_s), other| {
                (free_s.max(self.last_acts[other as usize].end), stopped_s.max(self.last_acts[other as usize].tipped_s))
            });
        let soonest = stopped_s.max(train.earliest_s).max(dumper_s).max(heaps.get(on).free_s);
        act.cuts_in = !act.is_gentle && free_s > soonest.max(train.due_s.map_or(soonest, |due_s| due_s - work_s));
        let start = if act.cuts_in { soonest } else { soonest.max(free_s) };
        let (start, end) = clear_of([&machine.calendar, &siding.outages], start, move_s, work_s);
        let stop_s = end - start + (horizon.sizes.job_s / 2.0) as i64;
        for (other, last_act) in (0..).zip(&mut self.last_acts) {
            let Some(call) = last_act.call.filter(|_| last_act.end + if other == number { move_s } else { 0 } > start)
            else {
                continue;
            };
            let ground = &site.piles[last_act.pile as usize];
            let (lost_s, runs) = if other == number {
                (stop_s + 2 * move_s, 1.0)
            } else if horizon.share_a_belt(number, other) || horizon.cross((number, on), (other, last_act.pile)) {
                (stop_s, 1.0)
            } else if last_act.row == row
                && (ground.x - pile.x).abs() - ground.reach_m - pile.reach_m < site.rules.safety_m
            {
                ((MEETS_ITS_NEIGHBOUR / 2.0 * work_s as f64) as i64, MEETS_ITS_NEIGHBOUR)
            } else {
                continue;
            };
            last_act.end += lost_s;
            heaps.keep_until(last_act.pile, last_act.end);
            self.stays[call].end_s = self.stays[call].end_s.max(Some(last_act.end));
            tally.money += runs * site.rules.run_cost;
        }
        let own = &mut self.last_acts[number as usize];
        if own.end > last_act.end {
            own.tipped_s = end;
        } else {
            *own =
                LastAct { mode: Mode::Stacking, pile: on, row, x: pile.x, end, tipped_s: end, call: None, ..last_act };
        }
        tally.money += machine.cost_per_s * (move_s + work_s) as f64;
        tally.makespan_s = tally.makespan_s.max(end);
        heaps.keep_until(on, end);
        (self.dumped_s[train.dumper], act.start) = (Some(end), start);
        end
    }
}

/// At which a draw's machine feeds its ship.
#[inline]
pub fn rate_tph(horizon: &Horizon, draw: &Act) -> f64 {
    let max_tph = horizon.site().berths[usize::from(draw.berth)].max_tph;
    let (least, usual) = horizon.site().machines[draw.machine as usize].rates(max_tph);
    if draw.is_gentle && least <= max_tph / 2.0 { usual.min(max_tph / 2.0) } else { usual }
}

/// The start and the end of a job that must fit between the outages of its machine and of its dumper.
#[inline]
fn clear_of([machine, dumper]: [&Calendar; 2], mut start: i64, move_s: i64, work_s: i64) -> (i64, i64) {
    loop {
        start = machine.clear_of_outages(start, move_s, work_s);
        let end = machine.after(start, work_s);
        match dumper.outage_in(start, end) {
            Some(open_s) => start = open_s,
            None => return (start, end),
        }
    }
}
