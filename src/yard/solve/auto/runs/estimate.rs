//! What a list of draws would score, worked out a draw at a time and not a cut at a time.
//!
//! Its tonnes and grades are exact. Its times leave out small waits, and it knows nothing of windows. The prices are
//! the site's own, and the step has the last word on every plan.

use super::draw::{Dig, Draw, Ground};
use super::tally::Tally;
use super::turns::turns;
use crate::yard::site::{Changes, Handling, NO_CUT};
use crate::yard::solve::auto::issued::{IssuedDraw, Turn};
use crate::yard::solve::auto::tape::{Pattern, Step, Tape};
use crate::yard::{Direction, NOTHING_T, NOTHING_TPH};

#[derive(Clone, Copy, Default)]
struct Pile {
    /// What its draws ask for, and how far along its tape they get.
    asked_t: f64,
    at_t: f64,
    step: usize,
    free: i64,
    /// The estimate that last touched it.
    visit: u64,
}

#[derive(Clone, Copy, Default)]
struct Ship {
    need: f64,
    /// What its draws leave unasked.
    unasked_t: f64,
    last_draw: usize,
    latest: Option<usize>,
    end: Option<i64>,
    /// The estimate that last touched it. Anything older counts as it stood at the start.
    visit: u64,
}

#[derive(Clone, Copy)]
struct Machine {
    free: i64,
    x: f64,
    delivery: u32,
    /// Its latest pile and berth, and the bench and direction that it stopped in.
    latest: Option<(u32, usize, u32, Direction)>,
}

#[derive(Clone, Copy, Default)]
struct Berth {
    loading: Option<u32>,
    ready: i64,
    /// When `loading` would sail if it got no more.
    leaves: i64,
}

#[derive(Clone)]
struct Progress {
    piles: Vec<Pile>,
    ships: Vec<Ship>,
    /// By delivery, its blend and then its sums of squared weights.
    sums: Vec<f64>,
    machines: Vec<Machine>,
    berths: Vec<Berth>,
}

/// Estimates one stretch of a list again and again, at a cost that does not depend on the rest.
pub struct Estimator<'a> {
    pub ground: Ground<'a>,
    /// After the draws before the stretch.
    before: Progress,
    now: Progress,
    /// By pile, the pattern and the tonnes of its draws outside the stretch.
    outside: Vec<Option<(Pattern, f64)>>,
    /// By delivery, the tonnes of its draws after the stretch, if it has any.
    later_t: Vec<Option<f64>>,
    /// By delivery, whether it has draws before the stretch.
    is_begun: Vec<bool>,
    /// The deliveries and berths of the draws before the stretch, and of those after it.
    turns_outside: [Vec<(u32, usize)>; 2],
    visit: u64,
    piles: Vec<(u32, Pattern)>,
    ships: Vec<u32>,
    pub digs: Vec<Dig>,
}

impl<'a> Estimator<'a> {
    /// For the stretch between the draws `before` and `after`.
    pub fn new(ground: Ground<'a>, before: &[Draw], after: &[Draw]) -> Self {
        let (site, progress) = (ground.site, Progress::at_start(&ground));
        let mut estimator = Self {
            ground,
            before: progress.clone(),
            now: progress,
            outside: vec![None; site.piles.len()],
            later_t: vec![None; site.orders.len()],
            is_begun: vec![false; site.orders.len()],
            turns_outside: [before, after].map(|draws| turns(draws).take_while(|_| ground.chooses_turns).collect()),
            visit: 0,
            piles: Vec::new(),
            ships: Vec::new(),
            digs: Vec::new(),
        };
        estimator.estimate(before, &mut Tally::default());
        estimator.before.clone_from(&estimator.now);
        for draw in before.iter().chain(after) {
            estimator.outside[draw.pile as usize].get_or_insert((draw.pattern, 0.0)).1 += draw.tonnes;
        }
        before.iter().for_each(|draw| estimator.is_begun[draw.delivery as usize] = true);
        after.iter().for_each(|draw| *estimator.later_t[draw.delivery as usize].get_or_insert(0.0) += draw.tonnes);
        estimator
    }

    pub fn outside(&self, pile: u32) -> Option<(Pattern, f64)> {
        self.outside[pile as usize]
    }

    pub fn turns_outside(&self) -> &[Vec<(u32, usize)>; 2] {
        &self.turns_outside
    }

    /// Whether all the draws for `delivery` lie in the stretch.
    pub fn holds_all_of(&self, delivery: u32) -> bool {
        !self.is_begun[delivery as usize] && self.later_t[delivery as usize].is_none()
    }

    pub fn estimate(&mut self, draws: &[Draw], tally: &mut Tally) {
        self.weigh(draws, tally);
        self.time(draws, tally);
    }

    /// The first half: all that does not depend on time. The second half only adds to it, but for despatch.
    pub fn weigh(&mut self, draws: &[Draw], tally: &mut Tally) {
        let (ground, width) = (self.ground, self.ground.site.slots() + 2);
        self.begin(draws);
        tally.clear();
        let mut handling = Handling::default();
        for (index, draw) in draws.iter().enumerate() {
            let (pile, ship) = (&mut self.now.piles[draw.pile as usize], &mut self.now.ships[draw.delivery as usize]);
            let tape = ground.tape(draw.pile, draw.pattern);
            pile.asked_t += draw.tonnes;
            let [below, above] = ground.leeway(draw.delivery);
            let fills = index == ship.last_draw && ship.unasked_t - below < NOTHING_T;
            let to_t = if fills { last_mark(&ground, draw, tape, pile, ship) } else { tape.nearest_mark(pile.asked_t) };
            let to_t = to_t.min(pile.at_t + ship.need + above);
            if to_t - pile.at_t < NOTHING_T {
                self.digs.push(Dig::default());
                tally.idle_draws += 1;
                continue;
            }
            let (tonnes, first, last) = (to_t - pile.at_t, pile.step, tape.step_reaching(pile.step, to_t));
            let sums = &mut self.now.sums[draw.delivery as usize * width..][..width];
            tape.add_sums(sums, first, pile.at_t, -1.0);
            tape.add_sums(sums, last, to_t, 1.0);
            (pile.at_t, pile.step) = (to_t, tape.step_after(last, to_t));
            ship.need -= tonnes;
            let closes = ship.need + if fills { -below } else { above } < NOTHING_T;
            let earlier = ship.latest.replace(index);
            self.digs.push(Dig { tonnes, first, last, closes, earlier, ..Dig::default() });
            let latest = &mut self.now.machines[draw.machine as usize].latest;
            let from = latest.replace((draw.pile, 0, 0, Direction::Forward));
            handling.pile_changes += i32::from(from.is_some_and(|(pile, ..)| pile != draw.pile));
            handling.runs += 1 + tape.steps[last].runs - tape.steps[first].runs;
            tally.score.money += tonnes * ground.site.piles[draw.pile as usize].cost_per_t;
        }
        handling.open_piles = self.piles.iter().map(|&(pile, pattern)| self.opens(pile, pattern)).sum();
        tally.add_handling(handling, &ground.site.rules);
        for &delivery in self.ships.iter().filter(|&&delivery| self.later_t[delivery as usize].is_none()) {
            let (blend, squares) = self.now.sums[delivery as usize * width..][..width].split_at(width - 2);
            let roots = if ground.site.rules.confidence.is_some() {
                [0, 1].map(|at| squares[at].max(0.0).sqrt())
            } else {
                [0.0; 2]
            };
            let (tonnes, lacking) = ground.settled(delivery, self.now.ships[delivery as usize].need);
            tally.add(delivery, &ground.site.orders[delivery as usize].share(tonnes, blend, roots, lacking));
        }
    }

    /// Puts back what these draws touch, and nothing else.
    fn begin(&mut self, draws: &[Draw]) {
        let width = self.ground.site.slots() + 2;
        self.visit += 1;
        self.now.machines.copy_from_slice(&self.before.machines);
        self.piles.clear();
        self.ships.clear();
        self.digs.clear();
        for (index, draw) in draws.iter().enumerate() {
            let (pile, delivery, visit) = (draw.pile as usize, draw.delivery as usize, self.visit);
            if self.now.piles[pile].visit != visit {
                self.now.piles[pile] = Pile { visit, ..self.before.piles[pile] };
                self.piles.push((draw.pile, draw.pattern));
            }
            let (ship, sums) = (&mut self.now.ships[delivery], delivery * width..(delivery + 1) * width);
            if ship.visit != visit {
                *ship = Ship { visit, latest: None, ..self.before.ships[delivery] };
                self.now.sums[sums.clone()].copy_from_slice(&self.before.sums[sums]);
                self.ships.push(draw.delivery);
            }
            (ship.last_draw, ship.unasked_t) = (index, ship.unasked_t - draw.tonnes);
        }
    }

    /// What the stretch does to the count of open piles, by digging this one.
    fn opens(&self, pile: u32, pattern: Pattern) -> i32 {
        let tape = self.ground.tape(pile, pattern);
        let (before, now) = (&self.before.piles[pile as usize], &self.now.piles[pile as usize]);
        let outside_t = self.outside[pile as usize].map_or(0.0, |(_, tonnes)| tonnes);
        let later_t = outside_t - before.asked_t;
        let is_open = |state: &Pile| {
            let dug_t = if later_t < NOTHING_T { state.at_t } else { tape.nearest_mark(state.asked_t + later_t) };
            let is_begun = dug_t > 0.0 || self.ground.start.face.opens(pile, false) == 0;
            i32::from(is_begun && !(tape.empties_the_pile && tape.tonnes() - dug_t < NOTHING_T))
        };
        is_open(now) - is_open(before)
    }

    /// The second half: each draw starts once its machine, its pile and its berth are free.
    pub fn time(&mut self, draws: &[Draw], tally: &mut Tally) {
        let (ground, site) = (self.ground, self.ground.site);
        self.now.machines.copy_from_slice(&self.before.machines);
        self.now.berths.copy_from_slice(&self.before.berths);
        let mut broken_runs = 0;
        for (index, draw) in draws.iter().enumerate() {
            let at = draw.berth();
            if self.digs[index].tonnes == 0.0 {
                continue;
            } else if self.digs[index].earlier.is_none() {
                self.set_rates(draws, draw);
            }
            let (dig, machine, tape) =
                (self.digs[index], &site.machines[draw.machine as usize], ground.tape(draw.pile, draw.pattern));
            let (first, last) = (&tape.steps[dig.first], &tape.steps[dig.last]);
            let relocation = machine.relocation_s(self.changes_to(draw, first));
            let arrival = machine.calendar.after(self.now.machines[draw.machine as usize].free, relocation);
            let start = self.start_of(draws, index, arrival.max(last.available_s));
            // Each job's time is rounded, so half a second is allowed for each.
            let moves_s =
                machine.relocation_s(tape.changes(dig.first, dig.last)) + (dig.last - dig.first) as i64 / 2 + 1;
            let work = (3600.0 * dig.tonnes / dig.rate_tph) as i64 + moves_s;
            let (end, outages) = machine.calendar.after_outages(start, work, ground.scales.job_s as i64 / 2);
            let shut = site.berths[at].outages.as_ref();
            let (end, closures) =
                shut.map_or((end, 0), |shut| shut.after_outages(start, end - start, ground.scales.job_s as i64 / 2));
            broken_runs += outages + closures;
            (self.digs[index].start, self.digs[index].end) = (start, end);
            self.now.machines[draw.machine as usize] = Machine {
                free: end,
                x: last.x,
                delivery: draw.delivery,
                latest: Some((draw.pile, at, last.bench, last.direction)),
            };
            self.now.piles[draw.pile as usize].free = end;
            let (ship, berth) = (&mut self.now.ships[draw.delivery as usize], &mut self.now.berths[at]);
            ship.end = ship.end.max(Some(end));
            if ground.chooses_turns && berth.loading != Some(draw.delivery) {
                let turn = Turn { berth: at, after: berth.loading, start };
                tally.overtaken += i32::from(berth.loading > Some(draw.delivery));
                tally.upheaval += ground.issued.map_or(0.0, |issued| issued.reshuffle(draw.delivery, turn));
            }
            let leaves = site.berths[at].leaves(site.orders[draw.delivery as usize].is_tidal, end);
            *berth = Berth { loading: Some(draw.delivery), ready: start, leaves: berth.leaves.max(leaves) };
            let busy = (relocation + work) as f64;
            tally.score.money += busy * machine.cost_per_s;
            tally.score.utility += busy * tape.steps.len() as f64 / tape.tonnes();
            tally.score.makespan_s = tally.score.makespan_s.max(end);
        }
        tally.add_handling(Handling { runs: broken_runs, ..Handling::default() }, &site.rules);
        for &delivery in &self.ships {
            let (ship, later_t) = (&self.now.ships[delivery as usize], self.later_t[delivery as usize]);
            if let Some(end) = ship.end {
                let rest_s = later_t.map_or(0.0, |tonnes| tonnes * ground.scales.job_s / ground.scales.job_t) as i64;
                let (tonnes, lacking) = ground.settled(delivery, ship.need - later_t.unwrap_or(0.0));
                let is_full = lacking < NOTHING_T || later_t.is_some();
                tally.add(delivery, &site.orders[delivery as usize].timeliness(tonnes, end + rest_s, is_full));
            }
            if let Some(issued) = ground.issued {
                let orders = self.digs_from(self.now.ships[delivery as usize].latest).map(|index| {
                    let (Draw { pile, machine, .. }, Dig { tonnes, start, .. }) = (draws[index], self.digs[index]);
                    IssuedDraw { pile, machine, tonnes, start }
                });
                tally.upheaval += issued.upheaval(delivery, orders);
            }
        }
    }

    #[inline]
    fn changes_to(&self, draw: &Draw, step: &Step) -> Changes {
        let (site, from) = (self.ground.site, &self.now.machines[draw.machine as usize]);
        let metres = (step.x - from.x).abs();
        let Some((pile, berth, bench, direction)) = from.latest else {
            return Changes { metres, ..Changes::default() };
        };
        let row = |pile: u32| site.stocks[site.piles[pile as usize].stock as usize].row;
        Changes {
            modes: 0,
            metres,
            benches: bench.abs_diff(step.bench),
            rows: u32::from(row(pile) != row(draw.pile)),
            turns: u32::from(direction != step.direction),
            routes: u32::from(berth != draw.berth()),
        }
    }

    #[inline]
    fn start_of(&self, draws: &[Draw], index: usize, arrival: i64) -> i64 {
        let (ground, draw) = (&self.ground, &draws[index]);
        let at = draw.berth();
        let (berth, queue) = (&ground.site.berths[at], &self.now.berths[at]);
        let ready = match queue.loading {
            Some(other) if other != draw.delivery && berth.destination.is_some() => queue.leaves + berth.changeover_s,
            // Without a destination, the next delivery begins once the last job of this one has.
            Some(other) if other != draw.delivery => queue.ready.max(queue.leaves - ground.scales.job_s as i64 / 2),
            _ => queue.ready,
        };
        let earliest = ground.site.ready_s(draw.delivery, at).max(ground.start.now);
        let mut start = arrival.max(ready).max(earliest).max(self.now.piles[draw.pile as usize].free);
        if ground.site.machines[draw.machine as usize].belt.is_some() {
            let others = (0..).zip(&self.now.machines);
            let on_it = others
                .filter(|(other, own)| ground.share_a_belt((draw.machine, draw.delivery), (*other, own.delivery)));
            start = on_it.fold(start, |start, (_, own)| start.max(own.free));
        }
        if let Some(rail) = ground.site.machines[draw.machine as usize].rail {
            for (other, own) in (0..).zip(&self.now.machines) {
                if own.latest.is_some_and(|(pile, ..)| ground.cross((draw.machine, draw.pile), (other, pile))) {
                    let x = ground.tape(draw.pile, draw.pattern).steps[self.digs[index].first].x;
                    let metres = (x - own.x).abs() + ground.site.rules.safety_m;
                    start = start.max(own.free + (60.0 * metres / rail.slowest_m_per_min) as i64);
                }
            }
        }
        if berth.max_tph.is_infinite() {
            return start;
        }
        start = start.max(self.before.ships[draw.delivery as usize].end.unwrap_or(0));
        loop {
            let feeding = self
                .digs_from(self.digs[index].earlier)
                .map(|other| &self.digs[other])
                .filter(|other| other.end > start);
            let (flow, first_end) =
                feeding.fold((0.0, i64::MAX), |(flow, end), other| (flow + other.rate_tph, end.min(other.end)));
            if flow + self.digs[index].rate_tph <= berth.max_tph + NOTHING_TPH {
                return start;
            }
            start = first_end;
        }
    }

    /// One delivery's digs, from `latest` backwards.
    #[inline]
    fn digs_from(&self, latest: Option<usize>) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(latest, |&index| self.digs[index].earlier)
    }

    /// Gives each of a delivery's digs its rate. Machines that blend do so in proportion to their tonnes, so that they
    /// end together and the blend is steady.
    fn set_rates(&mut self, draws: &[Draw], draw: &Draw) {
        /// Rates are set in steps of this, as an operator would.
        const STEP_TPH: f64 = 50.0;
        let (site, latest) = (self.ground.site, self.now.ships[draw.delivery as usize].latest);
        let max_tph = site.berths[draw.berth()].max_tph;
        let rates = |machine: u16| site.machines[machine as usize].rates(max_tph);
        let mut feeds = Vec::<(u16, f64)>::new();
        for index in self.digs_from(latest).filter(|_| draw.blends) {
            match feeds.iter_mut().find(|(machine, _)| *machine == draws[index].machine) {
                Some((_, tonnes)) => *tonnes += self.digs[index].tonnes,
                None => feeds.push((draws[index].machine, self.digs[index].tonnes)),
            }
        }
        feeds.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let (mut room, mut left_t) = (max_tph, feeds.iter().map(|feed| feed.1).sum::<f64>());
        let hours = feeds.iter().map(|&(machine, tonnes)| tonnes / rates(machine).1).fold(0.0, f64::max);
        for (machine, share) in &mut feeds {
            let (least, usual) = rates(*machine);
            let rate = (((*share / hours).min(room * *share / left_t) / STEP_TPH).round() * STEP_TPH)
                .min(room)
                .max(least)
                .min(usual);
            (room, left_t, *share) = (room - rate, left_t - *share, rate);
        }
        let mut next = latest;
        while let Some(index) = next {
            let (dig, machine) = (&mut self.digs[index], draws[index].machine);
            dig.rate_tph = feeds.iter().find(|feed| feed.0 == machine).map_or_else(|| rates(machine).1, |feed| feed.1);
            next = dig.earlier;
        }
    }
}

/// Where on its tape the draw that fills a delivery ends. If the draws ask for the task's tonnes, the nominal ones or
/// an end of the range, it gets just that. Anywhere else in its range, it ends with a whole cut.
#[inline]
fn last_mark(ground: &Ground, draw: &Draw, tape: &Tape, pile: &Pile, ship: &Ship) -> f64 {
    let ([below, above], full_t) = (ground.leeway(draw.delivery), pile.at_t + ship.need);
    if below + above == 0.0 {
        return tape.tonnes();
    }
    let (extra_t, exact) = ((-ship.unasked_t).min(above), [0.0, ground.under_nominal_t(draw.delivery), -below, above]);
    let exact = exact.into_iter().find(|exact| (exact - extra_t).abs() < NOTHING_T);
    exact
        .map_or_else(|| tape.nearest_mark(pile.asked_t).max(full_t - below), |extra_t| full_t + extra_t)
        .min(tape.tonnes())
}

impl Progress {
    fn at_start(ground: &Ground) -> Self {
        let (site, start) = (ground.site, ground.start);
        let cargoes = || (0..site.orders.len() as u32).map(|delivery| start.cargo(delivery));
        let machines = start.last_jobs.iter().map(|last_job| {
            let latest = (last_job.cut != NO_CUT)
                .then(|| (site.cut(last_job.cut).pile, last_job.berth as usize, last_job.bench, last_job.direction));
            Machine { free: last_job.end, x: last_job.x, delivery: last_job.delivery, latest }
        });
        let berths = (0..site.berths.len()).map(|berth| {
            let (loading, ready, leaves) = start.berth_use(berth);
            Berth { loading, ready, leaves }
        });
        let ships = cargoes().map(|cargo| {
            let end = (cargo.jobs > 0).then_some(cargo.last_end);
            Ship { need: cargo.need, unasked_t: cargo.need, end, ..Ship::default() }
        });
        Self {
            piles: vec![Pile::default(); site.piles.len()],
            ships: ships.collect(),
            sums: cargoes()
                .flat_map(|cargo| cargo.blend.iter().copied().chain(cargo.roots().map(|root| root * root)))
                .collect(),
            machines: machines.collect(),
            berths: berths.collect(),
        }
    }
}
