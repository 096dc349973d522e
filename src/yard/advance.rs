//! The yard as it stands some hours into a plan, with that moment as its hour 0.

use super::check::{Dug, Part, Verdict};
use super::motion::Motion;
use super::site::Calendar;
use super::solve::Task;
use super::{Averaging, Loaded, NOTHING_T, Plan, PlannedJob, ValidYard, Yard};
use crate::clock::hours_to_s;
use crate::figures::to_digits;
use crate::files::Fault;
use std::sync::Arc;

pub struct Advanced {
    pub yard: ValidYard,
    /// The jobs that were still to do, retimed.
    pub rest: Plan,
    pub warnings: Vec<String>,
}

/// `verdict` is the plan's. The jobs that begin before `to_h` must hold, and the error lists those that do not.
pub fn advance(yard: &ValidYard, plan: &Plan, verdict: &Verdict, to_h: f64) -> Result<Advanced, Vec<Fault>> {
    let to_s = hours_to_s(to_h);
    let broken = verdict.faults.iter().filter(|(job, _)| job.is_some_and(|job| plan.jobs[job].start_s < to_s));
    let broken: Vec<_> = broken.map(|(_, fault)| fault.clone()).collect();
    if !broken.is_empty() {
        return Err(broken);
    }
    let (done, mut warnings) = (dug_by(yard, verdict, to_s), Vec::new());
    let mut later = stock_after(yard.as_written(), &done);
    if yard.rules.grades == Averaging::Thesis {
        later.rules.grades = Averaging::ByTonnes;
        warnings.push("grades are now averaged by tonnes, as a part cargo needs".into());
    }
    load(&mut later, &done, yard, verdict, to_s, &mut warnings);
    move_machines(&mut later, Motion::new(yard, &verdict.jobs).places(yard, to_s as f64));
    shift_times(&mut later, to_s);
    let (yard, to_do) = (ValidYard::checked(later)?, plan.jobs.iter().filter(|job| job.end_s > to_s));
    let to_do = Plan::new(to_do.map(|job| PlannedJob { start_s: 0, ..job.clone() }).collect(), None);
    Ok(Advanced { rest: Task::new(yard.clone()).resuming(&to_do).mended(), yard, warnings })
}

/// The jobs that have begun, each with the tonnes that it has dug.
fn dug_by(yard: &Yard, verdict: &Verdict, to_s: i64) -> Vec<Dug> {
    let calendars: Vec<_> = yard.reclaimers.iter().map(|machine| Calendar::new(&machine.outages)).collect();
    let so_far = |job: &Dug| {
        let worked = |end: i64| calendars[job.reclaimer].working_s(job.start_s, end) as f64;
        let share = if job.end_s <= to_s { 1.0 } else { worked(to_s) / worked(job.end_s).max(1.0) };
        Dug { tonnes: job.tonnes * share, ..*job }
    };
    verdict.jobs.iter().filter(|job| job.start_s < to_s).map(so_far).collect()
}

/// The yard without what `jobs` dig.
pub fn stock_after(yard: &Yard, jobs: &[Dug]) -> Yard {
    let mut later = yard.clone();
    for job in jobs {
        let cut = &mut Arc::make_mut(&mut later.stockpiles[job.pile].cuts)[job.cut];
        cut.tonnes = tidy(cut.tonnes - job.tonnes);
    }
    for pile in later.stockpiles.iter_mut().filter(|pile| pile.cuts.iter().any(|cut| cut.tonnes < NOTHING_T)) {
        Arc::make_mut(&mut pile.cuts).retain(|cut| cut.tonnes >= NOTHING_T);
    }
    later
}

/// Short enough to read in a file.
fn tidy(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn load(later: &mut Yard, done: &[Dug], yard: &Yard, verdict: &Verdict, to_s: i64, warnings: &mut Vec<String>) {
    let mut parts: Vec<_> = yard.deliveries.iter().map(|delivery| Vec::from_iter(Part::loaded(delivery))).collect();
    done.iter().for_each(|job| parts[job.delivery].push(Part::dug(yard, job)));
    // By destination: the last delivery that it has begun, and when that one's last job so far ends.
    let mut latest = std::collections::HashMap::new();
    for job in done {
        let own: &mut (usize, i64) = latest.entry(&yard.deliveries[job.delivery].destination).or_default();
        *own = (own.0.max(job.delivery), own.1.max(job.end_s.min(to_s)));
    }
    let mut deliveries = Vec::new();
    for (index, mut delivery) in std::mem::take(&mut later.deliveries).into_iter().enumerate() {
        let (own, latest) = (&parts[index], latest.get(&delivery.destination));
        let tonnes: f64 = own.iter().map(|part| part.tonnes).sum();
        let is_over = verdict.deliveries[index].end_s.is_none_or(|end| end <= to_s);
        if delivery.tonnes - tonnes < NOTHING_T {
            continue;
        } else if is_over && delivery.short_per_t.is_some() && latest.is_some_and(|(last, _)| *last > index) {
            warnings.push(format!("{} has left {:.0} t short", delivery.name, delivery.tonnes - tonnes));
            continue;
        }
        let mean = |mineral| {
            let weighted = own.iter().map(|part| (part.weight(later, mineral), part.grades[mineral]));
            let (sum, all) =
                weighted.fold((0.0, 0.0), |(sum, all), (weight, grade)| (sum + weight * grade, all + weight));
            to_digits(sum / all, 10)
        };
        let grades = (0..yard.minerals.len()).map(mean).collect();
        delivery.loaded = (tonnes >= NOTHING_T).then(|| Loaded { tonnes: tidy(tonnes), grades });
        // A changeover that is under way still has to end.
        if let Some((place, (_, end))) = yard.destination_of(&delivery).zip(latest.filter(|(last, _)| *last < index)) {
            let ready_h = *end as f64 / 3600.0 + yard.destinations[place].changeover_min / 60.0;
            delivery.earliest_h = delivery.earliest_h.max(ready_h);
        }
        deliveries.push(delivery);
    }
    later.deliveries = deliveries;
}

fn move_machines(later: &mut Yard, places: Vec<f64>) {
    let fleets: Vec<_> = (0..places.len()).map(|machine| later.rail_fleet(machine)).collect();
    later.reclaimers.iter_mut().zip(places).for_each(|(machine, at_m)| machine.at_m = (100.0 * at_m).round() / 100.0);
    // Rounding must not bring two machines on a rail too near.
    for pair in fleets.iter().flat_map(|fleet| fleet.windows(2)) {
        let (left, safety) = (later.reclaimers[pair[0]].at_m, later.rules.safety_m);
        let right = &mut later.reclaimers[pair[1]].at_m;
        if *right - left < safety.max(0.005) {
            *right = left + safety + 0.01;
        }
    }
}

fn shift_times(later: &mut Yard, to_s: i64) {
    let shifted = |hours: f64| (hours_to_s(hours) - to_s) as f64 / 3600.0;
    later.start = later.clock().start_at(to_s);
    for pile in later.stockpiles.iter_mut().filter(|pile| pile.cuts.iter().any(|cut| cut.available_h != 0.0)) {
        Arc::make_mut(&mut pile.cuts).iter_mut().for_each(|cut| cut.available_h = shifted(cut.available_h).max(0.0));
    }
    for delivery in &mut later.deliveries {
        (delivery.earliest_h, delivery.due_h) = (shifted(delivery.earliest_h).max(0.0), delivery.due_h.map(shifted));
    }
    for machine in &mut later.reclaimers {
        machine.outages.retain_mut(|outage| {
            (outage.from_h, outage.to_h) = (shifted(outage.from_h).max(0.0), shifted(outage.to_h));
            outage.to_h > outage.from_h
        });
    }
}
