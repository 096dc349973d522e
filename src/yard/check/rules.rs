//! Follows a plan job by job, and names each rule that it breaks.

use super::Dug;
use super::reach::{covers, diggable};
use crate::clock::{hours_to_s, whole_seconds};
use crate::figures::grouped;
use crate::files::Fault;
use crate::yard::{
    Delivery, Direction, Fill, LONGEST_WAIT_IN_A_RUN_S, NOTHING_T, NOTHING_TPH, Plan, PlannedJob, Reclaimer, Yard,
};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// `yard` is as the line-up settles it, and `order` has its deliveries in turn. Each fault comes with its job.
pub fn follow(yard: &Yard, plan: &Plan, order: &[usize], is_lined_up: bool) -> (Vec<Dug>, Vec<(usize, Fault)>) {
    let mut ledger = Ledger::new(yard, plan, order, is_lined_up);
    let mut faults = Vec::new();
    for (index, listed) in plan.jobs.iter().enumerate() {
        let mut causes = Vec::new();
        match ledger.find(index) {
            Ok(job) => {
                ledger.machine_and_tonnes(&job, &mut causes);
                ledger.cover(&job, &mut causes);
                ledger.start(&job, &mut causes);
                ledger.distance(&job, &mut causes);
                ledger.rail(&job, &mut causes);
                ledger.destination(&job, &mut causes);
                ledger.conveyors(&job, &mut causes);
                ledger.queue(&job, &mut causes);
                ledger.record(job);
            }
            Err(cause) => causes.push(cause),
        }
        faults.extend(causes.into_iter().map(|cause| (index, Fault::new(place(index, listed), cause))));
    }
    (ledger.done, faults)
}

fn place(index: usize, job: &PlannedJob) -> String {
    format!(
        "job {} ({} on {}, bench {}, position {})",
        index + 1,
        job.reclaimer,
        job.stockpile,
        job.bench,
        job.position
    )
}

struct CutLeft {
    tonnes: f64,
    worked_until: i64,
    diggable: bool,
}

struct Ledger<'a> {
    yard: &'a Yard,
    plan: &'a Plan,
    order: &'a [usize],
    is_lined_up: bool,
    piles: HashMap<&'a str, usize>,
    deliveries: HashMap<&'a str, usize>,
    /// By pile, where each bench and position is in its list.
    index: Vec<HashMap<(u32, u32), usize>>,
    cuts: Vec<Vec<CutLeft>>,
    /// How many diggable cuts are left of each material in each row.
    left: HashMap<(i32, &'a str), usize>,
    need: Vec<f64>,
    /// By delivery, when it would sail if it got no more.
    leaves: Vec<Option<i64>>,
    /// By reclaimer.
    jobs_of: Vec<Vec<Dug>>,
    done: Vec<Dug>,
}

impl<'a> Ledger<'a> {
    fn new(yard: &'a Yard, plan: &'a Plan, order: &'a [usize], is_lined_up: bool) -> Self {
        let (mut index, mut cuts, mut left) = (Vec::new(), Vec::new(), HashMap::new());
        for pile in &yard.stockpiles {
            let places = pile.cuts.iter().map(|cut| (cut.bench, cut.position)).zip(0..).collect();
            let free = diggable(yard, pile, &places);
            *left.entry((pile.row, pile.material.as_str())).or_default() += free.iter().filter(|&&free| free).count();
            let whole = pile.cuts.iter().zip(free);
            cuts.push(whole.map(|(cut, diggable)| CutLeft { tonnes: cut.tonnes, worked_until: 0, diggable }).collect());
            index.push(places);
        }
        Self {
            yard,
            plan,
            order,
            is_lined_up,
            piles: yard.stockpiles.iter().map(|pile| pile.name.as_str()).zip(0..).collect(),
            deliveries: yard.deliveries.iter().map(|delivery| delivery.name.as_str()).zip(0..).collect(),
            index,
            cuts,
            left,
            need: yard.deliveries.iter().map(|delivery| delivery.tonnes - delivery.loaded_t()).collect(),
            leaves: vec![None; yard.deliveries.len()],
            jobs_of: vec![Vec::new(); yard.reclaimers.len()],
            done: Vec::new(),
        }
    }

    /// Finds a job's names in the yard, and works out its tonnes and durations.
    fn find(&self, job: usize) -> Result<Dug, String> {
        let (yard, listed) = (self.yard, &self.plan.jobs[job]);
        let missing = |what: &str, name: &str| format!("the yard has no {what} {name}");
        let reclaimer = yard.reclaimers.iter().position(|machine| machine.name == listed.reclaimer);
        let reclaimer = reclaimer.ok_or_else(|| missing("reclaimer", &listed.reclaimer))?;
        let pile = *self.piles.get(listed.stockpile.as_str()).ok_or_else(|| missing("pile", &listed.stockpile))?;
        let delivery = self.deliveries.get(listed.delivery.as_str());
        let delivery = *delivery.ok_or_else(|| missing("delivery", &listed.delivery))?;
        let cut = *self.index[pile].get(&(listed.bench, listed.position)).ok_or("the pile has no such cut")?;
        if self.cuts[pile][cut].tonnes < NOTHING_T {
            return Err("nothing is left of the cut".into());
        }
        if self.need[delivery] < NOTHING_T {
            return Err(format!("{} takes no more ore", listed.delivery));
        }
        let wanted = if yard.rules.fill == Fill::Exact { self.need[delivery] } else { f64::INFINITY };
        let tonnes = self.cuts[pile][cut].tonnes.min(wanted).min(yard.rules.max_job_t.unwrap_or(f64::INFINITY));
        let (machine, x) = (&yard.reclaimers[reclaimer], yard.stockpiles[pile].centre_m(listed.position));
        let before = self.jobs_of[reclaimer].last();
        let mut minutes = (x - before.map_or(machine.at_m, |before| before.x)).abs() / machine.travel_m_per_min;
        if let Some(before) = before {
            let earlier = &self.plan.jobs[before.job];
            minutes += machine.bench_change_min * f64::from(listed.bench.abs_diff(earlier.bench));
            minutes += machine.row_change_min * f64::from(yard.stockpiles[pile].row != self.row(before));
            minutes += machine.turn_min * f64::from(listed.direction != earlier.direction);
            let reroutes = yard.deliveries[delivery].destination != self.delivery(before).destination;
            minutes += machine.route_change_min * f64::from(reroutes);
        }
        let (start_s, end_s, relocation_s) = (listed.start_s, listed.end_s, whole_seconds(60.0 * minutes));
        // A rate that the machine cannot run at is a fault of its own, and must not overflow the clock here.
        let rate_tph = listed.rate_tph.filter(|rate| self.rates(reclaimer, delivery).contains(rate));
        let rate_tph = rate_tph.unwrap_or(*self.rates(reclaimer, delivery).end());
        let work_s = whole_seconds(3600.0 * tonnes / rate_tph);
        let goes_on = before.is_some_and(|before| {
            let earlier = &self.plan.jobs[before.job];
            let ahead = i64::from(listed.position) - i64::from(earlier.position);
            (before.pile, before.delivery, before.rate_tph) == (pile, delivery, rate_tph)
                && (earlier.bench, earlier.direction) == (listed.bench, listed.direction)
                && [0, if listed.direction == Direction::Forward { 1 } else { -1 }].contains(&ahead)
                && start_s - after(machine, before.end_s, relocation_s) <= LONGEST_WAIT_IN_A_RUN_S
        });
        Ok(Dug {
            job,
            reclaimer,
            pile,
            cut,
            delivery,
            x,
            tonnes,
            rate_tph,
            start_s,
            end_s,
            relocation_s,
            work_s,
            goes_on,
        })
    }

    fn machine_and_tonnes(&self, job: &Dug, causes: &mut Vec<String>) {
        let (listed, machine) = (&self.plan.jobs[job.job], self.machine(job));
        let pile = &self.yard.stockpiles[job.pile];
        if !machine.rows.contains(&pile.row) {
            causes.push(format!("{} does not reach row {}", machine.name, pile.row));
        }
        if !machine.directions.contains(&listed.direction) {
            causes.push(format!("{} does not dig {}", machine.name, listed.direction.name()));
        }
        if pile.held || pile.cuts[job.cut].held {
            causes.push("the cut is on hold".into());
        }
        if let Some(tonnes) = listed.tonnes.filter(|tonnes| tonnes.is_nan() || (tonnes - job.tonnes).abs() >= NOTHING_T)
        {
            causes.push(format!("it takes {} t, and must take {} t", grouped(tonnes, 3), grouped(job.tonnes, 3)));
        }
        let end = after(machine, job.start_s, job.work_s);
        if let Some(rate) = listed.rate_tph.filter(|rate| *rate != job.rate_tph) {
            let (least, usual) = self.rates(job.reclaimer, job.delivery).into_inner();
            let can = if least < usual { format!("from {least} to {usual}") } else { format!("only at {usual}") };
            causes.push(format!("it runs at {rate} t/h, and {} can run {can} t/h there", machine.name));
        } else if end != job.end_s {
            causes.push(format!("it ends at {} s, and at the machine's rate must end at {end} s", job.end_s));
        }
    }

    fn cover(&self, job: &Dug, causes: &mut Vec<String>) {
        let (listed, cuts) = (&self.plan.jobs[job.job], &self.cuts[job.pile]);
        if cuts[job.cut].worked_until > job.start_s {
            causes.push("an earlier job on the same cut has not ended".into());
        }
        for (bench, position) in covers(listed.bench, listed.position, listed.direction) {
            let cover = self.index[job.pile].get(&(bench, position)).map(|&cover| &cuts[cover]);
            if cover.is_some_and(|cover| cover.tonnes >= NOTHING_T || cover.worked_until > job.start_s) {
                causes.push(format!("bench {bench}, position {position} still covers the cut"));
            }
        }
    }

    fn start(&self, job: &Dug, causes: &mut Vec<String>) {
        let machine = self.machine(job);
        let free = self.jobs_of[job.reclaimer].last().map_or(0, |before| before.end_s);
        for (earliest, what) in [
            (after(machine, free, job.relocation_s), "its machine can be there"),
            (self.done.last().map_or(0, |before| before.start_s), "the job listed before it starts"),
            (hours_to_s(self.yard.stockpiles[job.pile].cuts[job.cut].available_h), "the cut is stacked"),
            (hours_to_s(self.yard.ready_h(self.delivery(job))), "its delivery can be loaded"),
        ] {
            if job.start_s < earliest {
                causes.push(format!("it starts at {} s, before {what} at {earliest} s", job.start_s));
            }
        }
        for outage in machine.outages.iter().filter(|outage| !outage.pause) {
            if job.end_s > hours_to_s(outage.from_h) && job.start_s - job.relocation_s < hours_to_s(outage.to_h) {
                causes
                    .push(format!("{} is out of service from hour {} to {}", machine.name, outage.from_h, outage.to_h));
            }
        }
    }

    fn distance(&self, job: &Dug, causes: &mut Vec<String>) {
        for other in self.under_way(job).filter(|other| self.row(other) == self.row(job)) {
            let (gap, safety) = ((other.x - job.x).abs(), self.yard.rules.safety_m);
            if gap < safety {
                causes.push(format!("{} is working {gap:.0} m away, and must be {safety} m", self.machine(other).name));
            }
        }
    }

    fn rail(&self, job: &Dug, causes: &mut Vec<String>) {
        let (machines, fleet) = (&self.yard.reclaimers, self.yard.rail_fleet(job.reclaimer));
        let speed = fleet.iter().map(|&other| machines[other].travel_m_per_min).fold(f64::INFINITY, f64::min);
        let own_place = fleet.iter().take_while(|&&other| other != job.reclaimer).count();
        for (place, &other) in fleet.iter().enumerate().filter(|(place, _)| *place != own_place) {
            let apart = place as f64 - own_place as f64;
            let stops = self.jobs_of[other].iter().map(|earlier| (earlier.x, earlier.end_s));
            let clear = stops.chain([(machines[other].at_m, 0)]).filter_map(|(x, end)| {
                let overlap = (job.x - x) * apart.signum() + apart.abs() * self.yard.rules.safety_m;
                (overlap > 0.0).then(|| end + whole_seconds(60.0 * overlap / speed))
            });
            if let Some(clear) = clear.max().filter(|&clear| job.start_s < clear) {
                causes.push(format!("{} is in the way on the rail until {clear} s", machines[other].name));
            }
        }
    }

    fn destination(&self, job: &Dug, causes: &mut Vec<String>) {
        let Some(place) = self.yard.destination_of(self.delivery(job)) else { return };
        let place = &self.yard.destinations[place];
        let is_here = |delivery: usize| self.yard.deliveries[delivery].destination.as_ref() == Some(&place.name);
        let others = (0..self.need.len()).filter(|&other| other != job.delivery && is_here(other));
        let ready = others.filter_map(|other| Some(self.leaves[other]? + whole_seconds(60.0 * place.changeover_min)));
        if let Some(ready) = ready.max().filter(|&ready| job.start_s < ready) {
            causes.push(format!("{} has not changed over from another delivery until {ready} s", place.name));
        }
        for outage in &place.outages {
            if job.end_s > outage.seconds().0 && job.start_s < outage.seconds().1 {
                causes.push(format!("{} is shut from hour {} to {}", place.name, outage.from_h, outage.to_h));
            }
        }
        let ceiling = self.ceiling(job.delivery);
        let feeds = self.under_way(job).filter(|other| is_here(other.delivery)).map(|other| other.rate_tph);
        let flow = job.rate_tph + feeds.sum::<f64>();
        if flow > ceiling + NOTHING_TPH {
            causes.push(format!("{} would get {flow} t/h, and takes {ceiling} t/h", place.name));
        }
    }

    fn conveyors(&self, job: &Dug, causes: &mut Vec<String>) {
        let machine = self.machine(job);
        if let Some(place) = self.delivery(job).destination.as_ref().filter(|place| !machine.can_feed(place)) {
            causes.push(format!("{} does not feed {place}", machine.name));
        }
        for other in self.under_way(job).filter(|other| other.delivery != job.delivery) {
            if let Some(belt) = machine.belt().filter(|belt| self.machine(other).belt() == Some(belt)) {
                causes.push(format!("belt {belt} is carrying ore for {}", self.delivery(other).name));
            }
        }
    }

    fn queue(&mut self, job: &Dug, causes: &mut Vec<String>) {
        let (yard, delivery) = (self.yard, self.delivery(job));
        let material = &yard.stockpiles[job.pile].material;
        if delivery.materials().all(|taken| taken != material) {
            causes.push(format!("{} does not take {material}", delivery.name));
        } else if !delivery.takes_pile(&yard.stockpiles[job.pile]) {
            causes.push(format!("the pile is not one of those that {} takes", delivery.name));
        }
        let own = std::slice::from_ref(self.machine(job));
        let machines = if delivery.destination.is_some() { &yard.reclaimers } else { own };
        for &index in self.order.iter().take_while(|&&other| other != job.delivery) {
            let earlier = &yard.deliveries[index];
            let in_row = |row| earlier.materials().any(|m| self.left.get(&(row, m.as_str())).is_some_and(|&n| n > 0));
            if self.need[index] >= NOTHING_T
                && earlier.destination == delivery.destination
                && (self.is_lined_up || machines.iter().flat_map(|machine| &machine.rows).any(|&row| in_row(row)))
            {
                match self.is_lined_up || earlier.short_per_t.is_some() {
                    true => self.need[index] = 0.0,
                    false => causes.push(format!("{} comes before {} and is not full", earlier.name, delivery.name)),
                }
            }
        }
    }

    fn record(&mut self, job: Dug) {
        let (pile, cut) = (&self.yard.stockpiles[job.pile], &mut self.cuts[job.pile][job.cut]);
        cut.tonnes -= job.tonnes;
        cut.worked_until = job.end_s;
        if cut.tonnes < NOTHING_T && cut.diggable {
            self.left.entry((pile.row, &pile.material)).and_modify(|count| *count -= 1);
        }
        self.need[job.delivery] -= job.tonnes;
        let sails_s = self.yard.sails_s(self.delivery(&job), job.end_s);
        self.leaves[job.delivery] = self.leaves[job.delivery].max(Some(sails_s));
        self.jobs_of[job.reclaimer].push(job);
        self.done.push(job);
    }

    /// The other machines' jobs that have not ended when `job` starts.
    fn under_way(&self, job: &Dug) -> impl Iterator<Item = &Dug> {
        let latest = self.jobs_of.iter().filter_map(|jobs| jobs.last());
        latest.filter(|other| other.reclaimer != job.reclaimer && other.end_s > job.start_s)
    }

    fn rates(&self, reclaimer: usize, delivery: usize) -> RangeInclusive<f64> {
        let machine = &self.yard.reclaimers[reclaimer];
        let usual = machine.rate_tph.min(self.ceiling(delivery));
        machine.min_rate_tph.unwrap_or(usual).min(usual)..=usual
    }

    fn ceiling(&self, delivery: usize) -> f64 {
        let place = self.yard.destination_of(&self.yard.deliveries[delivery]);
        place.and_then(|place| self.yard.destinations[place].max_tph).unwrap_or(f64::INFINITY)
    }

    fn machine(&self, job: &Dug) -> &'a Reclaimer {
        &self.yard.reclaimers[job.reclaimer]
    }

    fn delivery(&self, job: &Dug) -> &'a Delivery {
        &self.yard.deliveries[job.delivery]
    }

    fn row(&self, job: &Dug) -> i32 {
        self.yard.stockpiles[job.pile].row
    }
}

/// When `work` seconds begun at `time` are done, pauses not counting.
fn after(machine: &Reclaimer, mut time: i64, mut work: i64) -> i64 {
    let pauses = machine.outages.iter().filter(|outage| outage.pause);
    let mut pauses: Vec<_> = pauses.map(|pause| (hours_to_s(pause.from_h), hours_to_s(pause.to_h))).collect();
    pauses.sort_unstable();
    for (begin, end) in pauses {
        if end > time && begin < time + work {
            work -= (begin - time).max(0);
            time = end;
        }
    }
    time + work
}
