//! The rules of a digging job.

use super::ledger::{Ledger, missing};
use super::machines::{after, shut, wrong_tonnes};
use super::reach::covers;
use super::{Dug, Stay};
use crate::clock::{hours_to_s, whole_seconds};
use crate::yard::{Delivery, Direction, Fill, LONGEST_WAIT_IN_A_RUN_S, NOTHING_T, NOTHING_TPH, Reclaimer, Work};
use std::ops::RangeInclusive;

impl<'a> Ledger<'a> {
    /// Adds to `causes` each rule that the job breaks. The error is for one that makes no sense at all.
    pub(super) fn dig(&mut self, index: usize, causes: &mut Vec<String>) -> Result<(), String> {
        let job = self.find(index, causes)?;
        let Dug { reclaimer: machine, pile, x, start_s, end_s, relocation_s, work_s, .. } = job;
        let work = Work::Dig(self.done.jobs.len());
        let stay = Stay { work, machine, pile, x, reach_m: 0.0, start_s, end_s, relocation_s, work_s };
        self.machine_rules(&stay, Some(job.delivery), causes);
        self.way_and_tonnes(&job, &stay, causes);
        self.cover(&job, &stay, causes);
        self.destination(&job, &stay, causes);
        self.queue(&job, causes);
        self.record(job);
        self.record_stay(stay);
        Ok(())
    }

    /// Finds a job's names in the yard, and works out its tonnes and durations.
    fn find(&mut self, job: usize, causes: &mut Vec<String>) -> Result<Dug, String> {
        let (yard, listed) = (self.yard, &self.plan.jobs[job]);
        let reclaimer = yard.reclaimers.iter().position(|machine| machine.name == listed.reclaimer);
        let reclaimer = reclaimer.ok_or_else(|| missing("reclaimer", &listed.reclaimer))?;
        let pile = self.pile_named(&listed.stockpile)?;
        let delivery = self.delivery_names.get(listed.delivery.as_str());
        let delivery = *delivery.ok_or_else(|| missing("delivery", &listed.delivery))?;
        self.begin_digging(pile, listed, causes);
        let cut = *self.piles[pile].index.get(&(listed.bench, listed.position)).ok_or("the pile has no such cut")?;
        let left_t = self.piles[pile].cuts[cut].tonnes;
        if left_t < NOTHING_T {
            return Err("nothing is left of the cut".into());
        }
        if self.need[delivery] < NOTHING_T {
            return Err(format!("{} takes no more ore", listed.delivery));
        }
        let wanted = if yard.rules.fill == Fill::Exact { self.need[delivery] } else { f64::INFINITY };
        let tonnes = left_t.min(wanted).min(yard.rules.max_job_t.unwrap_or(f64::INFINITY));
        let (machine, x) = (&yard.reclaimers[reclaimer], yard.stockpiles[pile].centre_m(listed.position));
        let (mut minutes, last) = (self.travel_min(reclaimer, x), self.stays_of[reclaimer].last());
        let before = last.and_then(|stay| self.dug(stay)).map(|before| (before, &self.plan.jobs[before.job]));
        let benches = before.map_or(0, |(_, earlier)| listed.bench.abs_diff(earlier.bench));
        minutes += machine.bench_change_min * f64::from(benches);
        minutes +=
            machine.row_change_min * f64::from(last.is_some_and(|last| yard.stockpiles[pile].row != self.row(last)));
        if let Some((before, earlier)) = before {
            minutes += machine.turn_min * f64::from(listed.direction != earlier.direction);
            let reroutes = yard.deliveries[delivery].destination != self.delivery(before).destination;
            minutes += machine.route_change_min * f64::from(reroutes);
        } else if last.is_some() {
            minutes += machine.mode_change_min;
        }
        let (start_s, end_s, relocation_s) = (listed.start_s, listed.end_s, whole_seconds(60.0 * minutes));
        // A rate that the machine cannot run at is a fault of its own, and must not overflow the clock here.
        let rate_tph = listed.rate_tph.filter(|rate| self.rates(reclaimer, delivery).contains(rate));
        let rate_tph = rate_tph.unwrap_or(*self.rates(reclaimer, delivery).end());
        let (work_s, build) = (whole_seconds(3600.0 * tonnes / rate_tph), self.piles[pile].build);
        let goes_on = before.is_some_and(|(before, earlier)| {
            let ahead = i64::from(listed.position) - i64::from(earlier.position);
            (before.pile, before.build, before.delivery, before.rate_tph) == (pile, build, delivery, rate_tph)
                && (earlier.bench, earlier.direction) == (listed.bench, listed.direction)
                && [0, if listed.direction == Direction::Forward { 1 } else { -1 }].contains(&ahead)
                && start_s - after(machine, before.end_s, relocation_s) <= LONGEST_WAIT_IN_A_RUN_S
        });
        Ok(Dug {
            job,
            reclaimer,
            pile,
            build,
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

    fn way_and_tonnes(&self, job: &Dug, stay: &Stay, causes: &mut Vec<String>) {
        let (listed, machine) = (&self.plan.jobs[job.job], self.machine(job));
        let pile = &self.yard.stockpiles[job.pile];
        if !machine.directions.contains(&listed.direction) {
            causes.push(format!("{} does not dig {}", machine.name, listed.direction.name()));
        }
        if pile.held || pile.cuts.get(job.cut).is_some_and(|cut| cut.held) {
            causes.push("the cut is on hold".into());
        }
        causes.extend(wrong_tonnes(listed.tonnes, job.tonnes));
        if let Some(rate) = listed.rate_tph.filter(|rate| *rate != job.rate_tph) {
            let (least, usual) = self.rates(job.reclaimer, job.delivery).into_inner();
            let can = if least < usual { format!("from {least} to {usual}") } else { format!("only at {usual}") };
            causes.push(format!("it runs at {rate} t/h, and {} can run {can} t/h there", machine.name));
        } else {
            causes.extend(self.wrong_end(stay));
        }
    }

    fn cover(&self, job: &Dug, stay: &Stay, causes: &mut Vec<String>) {
        let (listed, pile) = (&self.plan.jobs[job.job], &self.piles[job.pile]);
        if pile.cuts[job.cut].worked_until > job.start_s {
            causes.push("an earlier job on the same cut has not ended".into());
        }
        for (bench, position) in covers(listed.bench, listed.position, listed.direction) {
            let cover = pile.index.get(&(bench, position)).map(|&cover| &pile.cuts[cover]);
            if cover.is_some_and(|cover| cover.tonnes >= NOTHING_T || cover.worked_until > job.start_s) {
                causes.push(format!("bench {bench}, position {position} still covers the cut"));
            }
        }
        let stacked_h = self.yard.stockpiles[job.pile].cuts.get(job.cut).map_or(0.0, |cut| cut.available_h);
        let listed_before_s = self.done.jobs.last().map_or(0, |before| before.start_s);
        self.too_soon(stay, listed_before_s, "the job listed before it starts", causes);
        self.too_soon(stay, hours_to_s(stacked_h), "the cut is stacked", causes);
        self.too_soon(stay, hours_to_s(self.yard.ready_h(self.delivery(job))), "its delivery can be loaded", causes);
    }

    fn destination(&self, job: &Dug, stay: &Stay, causes: &mut Vec<String>) {
        let Some(place) = self.yard.destination_of(self.delivery(job)) else { return };
        let place = &self.yard.destinations[place];
        let is_here = |delivery: usize| self.yard.deliveries[delivery].destination.as_ref() == Some(&place.name);
        let others = (0..self.need.len()).filter(|&other| other != job.delivery && is_here(other));
        let ready = others.filter_map(|other| Some(self.leaves[other]? + whole_seconds(60.0 * place.changeover_min)));
        if let Some(ready) = ready.max().filter(|&ready| job.start_s < ready) {
            causes.push(format!(
                "{} has not changed over from another delivery until {}",
                place.name,
                self.time(ready)
            ));
        }
        shut(stay, &place.name, &place.outages, causes);
        let (ceiling, others) = (self.ceiling(job.delivery), self.under_way(stay).filter_map(|other| self.dug(other)));
        let flow =
            job.rate_tph + others.filter(|other| is_here(other.delivery)).map(|other| other.rate_tph).sum::<f64>();
        if flow > ceiling + NOTHING_TPH {
            causes.push(format!("{} would get {flow} t/h, and takes {ceiling} t/h", place.name));
        }
        if !self.machine(job).can_feed(&place.name) {
            causes.push(format!("{} does not feed {}", self.machine(job).name, place.name));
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
        let (pile, cut) = (&self.yard.stockpiles[job.pile], &mut self.piles[job.pile].cuts[job.cut]);
        cut.tonnes -= job.tonnes;
        cut.worked_until = job.end_s;
        if cut.tonnes < NOTHING_T && cut.diggable {
            self.left.entry((pile.row, &pile.material)).and_modify(|count| *count -= 1);
        }
        self.need[job.delivery] -= job.tonnes;
        let sails_s = self.yard.sails_s(self.delivery(&job), job.end_s);
        self.leaves[job.delivery] = self.leaves[job.delivery].max(Some(sails_s));
        if let Some(build) = job.build {
            self.done.builds[build].jobs.push(self.done.jobs.len());
        }
        self.done.jobs.push(job);
    }

    fn dug(&self, stay: &Stay) -> Option<&Dug> {
        if let Work::Dig(job) = stay.work { Some(&self.done.jobs[job]) } else { None }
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
}
