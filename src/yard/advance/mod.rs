//! The yard as it stands some hours into a plan, with that moment as its hour 0.

mod actuals;
mod cargoes;
mod places;
mod turns;

pub use actuals::{Actual, Actuals};

use super::check::{Broken, Dug, Verdict};
use super::site::Calendar;
use super::solve::Task;
use super::{Averaging, Direction, NOTHING_T, Outage, Plan, PlannedJob, ValidYard, Yard};
use crate::clock::hours_to_s;
use crate::files::Fault;
use std::sync::Arc;

pub struct Advanced {
    pub yard: ValidYard,
    /// The jobs that were still to do.
    pub rest: Plan,
    pub warnings: Vec<String>,
}

/// A plan, and the second up to which it has been followed.
#[derive(Clone, Copy)]
pub struct Followed<'a> {
    pub yard: &'a ValidYard,
    pub plan: &'a Plan,
    pub verdict: &'a Verdict,
    pub to_s: i64,
}

/// Ore that has gone from one cut to one delivery.
struct Dig {
    pile: usize,
    cut: usize,
    delivery: usize,
    direction: Direction,
    tonnes: f64,
    /// Of a job that is under way.
    to_come_t: f64,
    grades: Vec<f64>,
    start_s: i64,
    end_s: i64,
}

/// All that has happened.
struct Done {
    digs: Vec<Dig>,
    /// The deliveries that are said to be complete, and when.
    closings: Vec<(usize, i64)>,
    /// The plan's jobs that go on, in the new yard's time.
    to_do: Vec<PlannedJob>,
}

impl Followed<'_> {
    /// The line-up and the jobs that have begun must hold, and the error lists what does not.
    pub fn as_planned(self) -> Result<Advanced, Vec<Fault>> {
        let broken = self.verdict.faults.iter().filter(|(part, _)| match *part {
            Broken::Job(job) => self.plan.jobs[job].start_s < self.to_s,
            part => part == Broken::Lineup,
        });
        let broken: Vec<_> = broken.map(|(_, fault)| fault.clone()).collect();
        if !broken.is_empty() {
            return Err(broken);
        }
        let (mut later, mut warnings) = (Yard::clone(self.yard.as_written()), Vec::new());
        let done = self.planned_digs(&mut later, &mut warnings);
        self.moved_on(later, &done, warnings, |task, to_do| task.following(to_do).unwrap_or_else(|| task.mended()))
    }

    /// By what was really dug. The rest of the plan keeps its recipes as nearly as the tonnes allow.
    pub fn by(self, actuals: &[Actual]) -> Result<Advanced, Vec<Fault>> {
        let faults = actuals::faults(self.yard, self.to_s, actuals);
        if !faults.is_empty() {
            return Err(faults.into_iter().map(|(row, _, cause)| Fault::new(actuals[row].name(), cause)).collect());
        } else if actuals == self.planned_rows()
            && let Ok(advanced) = self.as_planned()
        {
            return Ok(advanced);
        }
        let done = self.actual_digs(actuals);
        self.moved_on(Yard::clone(self.yard.as_written()), &done, Vec::new(), |task, _| task.refitted())
    }

    fn moved_on(
        self,
        mut later: Yard,
        done: &Done,
        mut warnings: Vec<String>,
        rest_of: impl FnOnce(&Task, &Plan) -> Plan,
    ) -> Result<Advanced, Vec<Fault>> {
        if later.rules.grades == Averaging::Thesis {
            later.rules.grades = Averaging::ByTonnes;
            warnings.push("grades are now averaged by tonnes, as a part cargo needs".into());
        }
        done.digs.iter().for_each(|dig| take_from_stock(&mut later, dig));
        sweep_up(&mut later);
        self.load(&mut later, done, &mut warnings)?;
        self.keep_turns(&mut later, done);
        later.keep_colours(self.yard);
        self.move_machines(&mut later, &mut warnings);
        shift_times(&mut later, self.to_s);
        let (yard, to_do) = (
            ValidYard::checked(later)?,
            Plan { lineup: self.plan.lineup.clone(), ..Plan::new(done.to_do.clone(), None) },
        );
        let locked_h = self.plan.locked_h.map(|hours| hours - self.to_s as f64 / 3600.0).filter(|hours| *hours > 0.0);
        let rest = Plan { locked_h, issued: true, ..rest_of(&Task::new(yard.clone()).resuming(&to_do), &to_do) };
        Ok(Advanced { rest, yard, warnings })
    }

    /// The tonnes that a job has still to dig. They take just the seconds that it has left.
    fn to_come_t(self, job: &Dug) -> f64 {
        if job.end_s <= self.to_s {
            return 0.0;
        }
        let pauses = self.yard.reclaimers[job.reclaimer].outages.iter().filter(|outage| outage.pause);
        match Calendar::new(&Vec::from_iter(pauses.copied())).working_s(job.start_s, self.to_s) {
            ..=0 => job.tonnes,
            worked_s => (job.rate_tph * (job.work_s - worked_s) as f64 / 3600.0).clamp(0.0, job.tonnes),
        }
    }

    fn planned_digs(self, later: &mut Yard, warnings: &mut Vec<String>) -> Done {
        let (mut digs, mut is_to_do) = (Vec::new(), vec![true; self.plan.jobs.len()]);
        for job in self.verdict.jobs.iter().filter(|job| job.start_s < self.to_s) {
            let mut to_come_t = self.to_come_t(job);
            // The rules would make what is left of it a job of full size again, and so give its delivery other ore.
            if to_come_t > 0.0 && self.is_cut_off_by_size(job) {
                let machine = &mut later.reclaimers[job.reclaimer];
                let [from_h, to_h] = [self.to_s, job.end_s].map(|time_s| time_s as f64 / 3600.0);
                machine.outages.push(Outage { from_h, to_h, pause: false });
                warnings
                    .push(format!("{}'s job under way counts as dug, and it is busy until that ends", machine.name));
                to_come_t = 0.0;
            }
            is_to_do[job.job] = to_come_t > 0.0;
            let Dug { pile, cut, delivery, start_s, end_s, .. } = *job;
            let (direction, grades) =
                (self.plan.jobs[job.job].direction, self.yard.stockpiles[pile].cuts[cut].grades.clone());
            let (tonnes, end_s) = (job.tonnes - to_come_t, if to_come_t > 0.0 { self.to_s } else { end_s });
            digs.push(Dig { pile, cut, delivery, direction, tonnes, to_come_t, grades, start_s, end_s });
        }
        let to_do = self.plan.jobs.iter().zip(is_to_do).filter(|(_, is_to_do)| *is_to_do);
        Done { digs, closings: Vec::new(), to_do: to_do.map(|(job, _)| self.shifted(job)).collect() }
    }

    /// Whether the largest job allowed is what ends `job`, with ore left in its cut and room left in its delivery.
    fn is_cut_off_by_size(self, job: &Dug) -> bool {
        if self.yard.rules.max_job_t != Some(job.tonnes) {
            return false;
        }
        let so_far = |is_its: &dyn Fn(&Dug) -> bool| -> f64 {
            self.verdict.jobs.iter().filter(|other| other.job <= job.job && is_its(other)).map(|own| own.tonnes).sum()
        };
        let (cut, delivery) =
            (&self.yard.stockpiles[job.pile].cuts[job.cut], &self.verdict.yard.deliveries[job.delivery]);
        let need = delivery.tonnes - delivery.loaded_t() - so_far(&|other| other.delivery == job.delivery);
        cut.tonnes - so_far(&|other| (other.pile, other.cut) == (job.pile, job.cut)) >= NOTHING_T
            && (need >= NOTHING_T || self.yard.rules.fill == super::Fill::WholeCuts)
    }

    fn shifted(self, job: &PlannedJob) -> PlannedJob {
        PlannedJob { start_s: (job.start_s - self.to_s).max(0), end_s: job.end_s - self.to_s, ..job.clone() }
    }
}

fn take_from_stock(yard: &mut Yard, dig: &Dig) {
    let pile = &mut yard.stockpiles[dig.pile];
    let cut = &mut Arc::make_mut(&mut pile.cuts)[dig.cut];
    let (length_m, end) = (cut.length_m(pile.cut_length_m), usize::from(dig.direction == Direction::Backward));
    cut.dug_m[end] = tidy(cut.dug_m[end] + length_m * dig.tonnes / cut.tonnes.max(NOTHING_T));
    cut.tonnes = tidy(cut.tonnes - dig.tonnes);
}

fn sweep_up(yard: &mut Yard) {
    for pile in yard.stockpiles.iter_mut().filter(|pile| pile.cuts.iter().any(|cut| cut.tonnes < NOTHING_T)) {
        Arc::make_mut(&mut pile.cuts).retain(|cut| cut.tonnes >= NOTHING_T);
    }
}

/// The yard without what `jobs` dig.
pub fn stock_after(yard: &Yard, jobs: &[Dug]) -> Yard {
    let mut later = yard.clone();
    for job in jobs {
        let cut = &mut Arc::make_mut(&mut later.stockpiles[job.pile].cuts)[job.cut];
        cut.tonnes = tidy(cut.tonnes - job.tonnes);
    }
    sweep_up(&mut later);
    later
}

/// Short enough to read in a file.
fn tidy(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn shift_times(later: &mut Yard, to_s: i64) {
    let shifted = |hours: f64| (hours_to_s(hours).saturating_sub(to_s)) as f64 / 3600.0;
    later.start = later.clock().start_at(to_s);
    for pile in later.stockpiles.iter_mut().filter(|pile| pile.cuts.iter().any(|cut| cut.available_h != 0.0)) {
        Arc::make_mut(&mut pile.cuts).iter_mut().for_each(|cut| cut.available_h = shifted(cut.available_h).max(0.0));
    }
    // With no times at all, hour 0 stands for "whenever", and is no arrival.
    let has_times = later.deliveries.iter().any(|each| each.earliest_h != 0.0 || each.has_due_time());
    for delivery in later.deliveries.iter_mut().filter(|_| has_times) {
        (delivery.earliest_h, delivery.due_h) = (shifted(delivery.earliest_h).max(-1e6), delivery.due_h.map(shifted));
    }
    for machine in &mut later.reclaimers {
        machine.outages.retain_mut(|outage| {
            (outage.from_h, outage.to_h) = (shifted(outage.from_h).max(0.0), shifted(outage.to_h));
            outage.to_h > outage.from_h
        });
    }
    later.retime_the_shipping(|hours| shifted(hours).max(-1e6));
    for place in &mut later.destinations {
        [&mut place.outages, &mut place.sailing].into_iter().for_each(|spans| spans.retain(|span| span.to_h > 0.0));
    }
    later.retime_the_past(shifted);
}
