//! How promising a partial plan is, in seconds of machine time. Lower is better.
//!
//! It has two parts. Charges add up job by job: tonnes no longer owed, misses, money, and the change in how hard it
//! will be to bring the open delivery within its limits. The fleet's time is read afresh from each state.

use super::weights::{Gene, Weights};
use crate::yard::site::{GradeLimit, Site, WET};
use crate::yard::solve::Task;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::step::{Cargo, Job, Ore, State};
use crate::yard::{Cost, NOTHING_T, Score};
use std::rc::Rc;

#[derive(Clone)]
pub struct Guide<'a> {
    site: &'a Site,
    ore: &'a Ore,
    scales: &'a Scales,
    /// By delivery.
    aims: Rc<[Aim]>,
    /// Seconds for each unit of the score's parts.
    average: f64,
    window: f64,
    late: f64,
    money: f64,
    short: f64,
    pull: f64,
    reserve: f64,
    /// What even the least miss of a window counts as.
    least_window_miss: f64,
    /// Both are 0 unless windows are the aim.
    thrift: f64,
    tail: f64,
    /// How much the fleet's time counts, and how much utility does.
    of_time: f64,
    of_utility: f64,
}

struct Aim {
    /// Each limit, with the inverse of a typical job's standard deviation and where the ore's mean lies.
    limits: Vec<(GradeLimit, f64, f64)>,
    /// Seconds for each unit of a slot of a blend that is taken, and for each tonne no longer owed.
    prices: Vec<f64>,
    per_tonne: f64,
    /// Tonnes a second, with the machines that its queue can expect.
    pace: f64,
    /// Below 1 for a delivery that cannot be met, so that it does not drag the whole plan after its grades.
    heed: f64,
}

/// Any miss at all spoils a clean plan, so even the least is charged as this many standard deviations.
const LEAST_MISS: f64 = 0.1;
/// By how many standard deviations of one job the end of a cargo may be poor, for the next job to make up.
const EASILY_MADE_UP: f64 = 0.55;
/// Past this a beam takes large cuts whatever they cost.
const MOST_APPETITE: f64 = 1.3;
/// The pull towards a limit that cannot be met is capped and scaled down, or it would take the others' good ore.
const MOST_HOPELESS_PULL: f64 = 0.5;
const HEED_IF_HOPELESS: f64 = 0.2;
/// A job's tonnes left short, in jobs' time. Nothing must make that worth while.
const FOR_SHORTFALL: f64 = 1e3;
/// Where utility is the aim, time only breaks ties.
const TIME_BESIDE_UTILITY: f64 = 0.02;
const UTILITY_BESIDE_TIME: f64 = 0.98;
/// Past some point a harder pull on the mean only drowns the windows.
const MOST_PULL_FACTOR: f64 = 40.0;
/// What a second of relocation is taken to add to utility. More prunes far cuts sooner.
const UTILITY_OF_RELOCATING: f64 = 0.6;
/// Added to the jobs that are left to mend a grade. Less pulls harder at a delivery's last jobs.
const SPARE_JOBS: f64 = 0.7;
/// The share of the ore's spread over which a penalty's kink is smoothed. More heeds it earlier.
const PENALTY_DOUBT: f64 = 0.25;
/// A window that may yet be missed, against one that has been.
const OF_AN_OPEN_WINDOW: f64 = 0.15;

/// What all the jobs that could come next for one delivery have in common.
pub struct CargoSoFar<'a> {
    cargo: &'a Cargo,
    aim: &'a Aim,
    before: f64,
}

impl<'a> Guide<'a> {
    pub fn new(task: &'a Task, scales: &'a Scales, weights: &Weights) -> Self {
        let site = &task.site;
        let (job_s, job_weight) = (scales.job_s, site.weight(scales.job_t));
        let fleet = scales.job_t / job_s * site.machines.len() as f64;
        let by_utility = site.rules.cost == Cost::Utility;
        let worth_of_ore =
            if by_utility { weights.get(Gene::Appetite).min(MOST_APPETITE) } else { 1.0 + weights.get(Gene::Overhead) };
        let aims = site.orders.iter().zip(&scales.ores).enumerate().map(|(index, (order, ore))| {
            let limits = order
                .limits
                .iter()
                .map(|bound| (*bound, 1.0 / (ore.spread[bound.slot] * job_weight), ore.beyond(bound)));
            let mut prices = vec![0.0; ore.mean.len()];
            for bound in order.limits.iter().chain(&order.window_limits).chain(&order.penalties) {
                if prices[bound.slot] == 0.0 {
                    prices[bound.slot] =
                        weights.price(ore.kind, bound.slot) * ore.later * job_s / (ore.spread[bound.slot] * job_weight);
                    prices[bound.weight] -=
                        prices[bound.slot] * ore.mean[bound.slot] / ore.mean[bound.weight].max(1e-9);
                }
            }
            let per_tonne = job_s / scales.job_t * worth_of_ore * weights.urgency(index);
            Aim {
                limits: limits.collect(),
                prices,
                per_tonne,
                heed: if scales.is_hopeless[index] {
                    (MOST_HOPELESS_PULL / weights.get(Gene::Pull)).min(1.0) * HEED_IF_HOPELESS
                } else {
                    1.0
                },
                pace: (fleet / site.berths.len() as f64)
                    .min(site.berths[task.start.lineup.berth_of(index as u32)].max_tph / 3600.0),
            }
        });
        let window = weights.get(Gene::Window) * job_s / scales.miss;
        let for_windows = |gene: Gene| if weights.is_for_windows { window * weights.get(gene) } else { 0.0 };
        Self {
            site,
            ore: &task.start.ore,
            scales,
            aims: aims.collect(),
            average: weights.get(Gene::Average) * job_s / scales.miss,
            window,
            least_window_miss: if weights.is_for_windows { 0.0 } else { LEAST_MISS * scales.miss },
            thrift: for_windows(Gene::Thrift),
            tail: for_windows(Gene::Tail),
            late: weights.get(Gene::Late),
            money: weights.get(Gene::Money) * job_s / scales.money,
            short: FOR_SHORTFALL * weights.get(Gene::Average).max(1.0) * job_s / scales.job_t,
            pull: weights.get(Gene::Pull) * job_s,
            reserve: weights.get(Gene::Reserve),
            of_time: if by_utility { TIME_BESIDE_UTILITY } else { 1.0 },
            of_utility: if by_utility { UTILITY_BESIDE_TIME * scales.job_t } else { 0.0 },
        }
    }

    /// The same, with grades counting `factor` times as much.
    pub fn stricter(&self, factor: f64) -> Self {
        let (pull, reserve) = (factor.min(MOST_PULL_FACTOR) * self.pull, 2.0 * self.reserve);
        Self { average: factor * self.average, window: factor * self.window, pull, reserve, ..self.clone() }
    }

    /// The fleet's time used, with `job` done too. A machine that is idle is charged up to the latest start.
    #[inline]
    pub fn time(&self, state: &State, job: Option<&Job>) -> f64 {
        let now = job.map_or(state.now, |job| job.start);
        let end = |machine: usize| {
            job.filter(|job| job.choice.machine as usize == machine).map_or(state.last_jobs[machine].end, |job| job.end)
        };
        self.of_time
            * self
                .scales
                .worth
                .iter()
                .enumerate()
                .map(|(machine, worth)| worth * end(machine).max(now) as f64)
                .sum::<f64>()
    }

    /// The least that a second of relocation adds.
    pub fn per_relocation(&self, machine: u16) -> f64 {
        self.of_time * self.scales.worth[machine as usize] + UTILITY_OF_RELOCATING * self.of_utility / self.scales.job_t
    }

    pub fn so_far<'b>(&'b self, state: &'b State, delivery: u32) -> CargoSoFar<'b> {
        let (cargo, aim) = (state.cargo(delivery), &self.aims[delivery as usize]);
        let tail = self.tail_prospect(cargo, |slot| cargo.tail[slot]);
        let before = self.prospect(aim, cargo, |slot| cargo.blend[slot], cargo.roots(), cargo.need, cargo.last_end);
        CargoSoFar { cargo, aim, before: before + tail }
    }

    /// The part of the charge for `cut` that is for windows. It stops adding once that passes `threshold`.
    #[inline]
    pub fn window_charge(
        &self,
        state: &State,
        &CargoSoFar { cargo, .. }: &CargoSoFar,
        cut: u32,
        threshold: f64,
    ) -> f64 {
        let tonnes = state.tonnes_left(cut).min(self.site.rules.max_job_t.unwrap_or(f64::MAX));
        let mut charge = self.extravagance(cargo, cut, tonnes);
        if charge < threshold {
            charge += self.window_miss(cargo.window_with(self.site, self.ore, cut, tonnes));
        }
        if charge < threshold && tonnes < cargo.need {
            charge += self.tail_prospect_with(cargo, cut, tonnes);
        }
        charge
    }

    /// What `job` adds to the charges.
    #[inline]
    pub fn charge(&self, &CargoSoFar { cargo, aim, before, .. }: &CargoSoFar, job: &Job) -> f64 {
        let (site, cut) = (self.site, job.choice.cut);
        let (content, weight, need) =
            (self.ore.content(cut), site.weight(job.tonnes), (cargo.need - job.tonnes).max(0.0));
        let running = job.money(&site.rules);
        let taken: f64 = aim.prices.iter().zip(content).map(|(price, each)| price * each).sum();
        let charge =
            weight * taken - aim.per_tonne * (cargo.need - need) + self.money * running + self.of_utility * job.utility
                - before
                + self.extravagance(cargo, cut, job.tonnes);
        if need < NOTHING_T {
            let mut full = cargo.clone();
            full.load(site, self.ore, job);
            return charge + self.settled(&full.settle(site), cargo);
        }
        let sum = |slot: usize| cargo.blend[slot] + weight * content[slot];
        let after = self.prospect(
            aim,
            cargo,
            sum,
            cargo.roots_with(site, self.ore, cut, weight),
            need,
            cargo.last_end.max(job.end),
        );
        charge
            + after
            + aim.heed * self.window_miss(cargo.window_with(site, self.ore, cut, job.tonnes))
            + self.tail_prospect_with(cargo, cut, job.tonnes)
            + self.lot_prospect(cargo, job)
            - self.lot_prospect_now(cargo)
    }

    /// What leaving a delivery as it is adds to the charges.
    pub fn forgoing(&self, &CargoSoFar { cargo, aim, before, .. }: &CargoSoFar) -> f64 {
        self.settled(&cargo.settle(self.site), cargo) - aim.per_tonne * cargo.need - before
    }

    /// For a delivery's final share of the score, less the windows that `cargo` was charged for already.
    fn settled(&self, share: &Score, cargo: &Cargo) -> f64 {
        let grades = Self::miss(self.average, share.average, LEAST_MISS * self.scales.miss)
            + self.window_miss(share.window - cargo.window_miss);
        self.aims[cargo.delivery as usize].heed * grades
            + self.late * share.late_s as f64
            + self.money * share.money
            + self.short * share.short_t
            - self.lot_prospect_now(cargo)
    }

    #[inline]
    fn miss(rate: f64, amount: f64, least: f64) -> f64 {
        if amount > 1e-12 { rate * (amount + least) } else { 0.0 }
    }

    #[inline]
    fn window_miss(&self, amount: f64) -> f64 {
        Self::miss(self.window, amount, self.least_window_miss)
    }

    /// The charge for ore that is better than the windows need, and the credit for being rid of ore that is worse.
    /// Both fade as the last of the demand is filled.
    #[inline]
    fn extravagance(&self, cargo: &Cargo, cut: u32, tonnes: f64) -> f64 {
        if self.thrift == 0.0 {
            return 0.0;
        }
        let (order, ore) = (&self.site.orders[cargo.delivery as usize], &self.scales.ores[cargo.delivery as usize]);
        let (content, left) = (self.ore.content(cut), ore.later + ore.share * cargo.need / order.need.max(cargo.need));
        let beyond: f64 = order.window_limits.iter().map(|bound| bound.scale * bound.excess(content)).sum();
        let windows = tonnes / self.site.rules.window_t.unwrap_or_else(|| self.ore.tonnes(cut));
        -self.thrift * left.sqrt() * beyond * windows
    }

    #[inline]
    fn tail_prospect_with(&self, cargo: &Cargo, cut: u32, tonnes: f64) -> f64 {
        if self.tail == 0.0 {
            return 0.0;
        }
        let (content, weight) = (self.ore.content(cut), self.site.weight(tonnes));
        let (oldest, its_weight) = cargo.about_to_leave(self.site).unwrap_or((cut, 0.0));
        self.tail_prospect(cargo, |slot| {
            cargo.tail[slot] + weight * content[slot] - its_weight * self.ore.content(oldest)[slot]
        })
    }

    /// What the next window of jobs will miss by, if it begins with the blend `sum`.
    #[inline]
    fn tail_prospect(&self, cargo: &Cargo, sum: impl Fn(usize) -> f64) -> f64 {
        if self.tail == 0.0 || self.site.rules.window_t.is_some() {
            return 0.0;
        }
        let (ore, job_weight) = (&self.scales.ores[cargo.delivery as usize], self.site.weight(self.scales.job_t));
        let expected = |bound: &GradeLimit| {
            let spread = ore.spread[bound.slot];
            let excess = bound.side * (sum(bound.slot) - bound.limit * sum(bound.weight)) / (spread * job_weight);
            bound.scale * spread * (excess - EASILY_MADE_UP).max(0.0).powi(2)
        };
        self.tail * self.site.orders[cargo.delivery as usize].window_limits.iter().map(expected).sum::<f64>()
    }

    /// What it will cost to finish a delivery that has the blend `sum` and `need` still to come.
    #[inline]
    fn prospect(
        &self,
        aim: &Aim,
        cargo: &Cargo,
        sum: impl Fn(usize) -> f64,
        roots: [f64; 2],
        need: f64,
        last_end: i64,
    ) -> f64 {
        let (order, jobs) = (&self.site.orders[cargo.delivery as usize], need / self.scales.job_t);
        let (reserve, job_weight, mut pull) = (self.reserve * jobs.sqrt(), self.site.weight(self.scales.job_t), 0.0);
        // If the rest came at the ore's mean, the delivery would end this many deviations of one job over its limit.
        for (bound, per_deviation, beyond) in &aim.limits {
            let error = if bound.error > 0.0 {
                bound.error * (roots[bound.weight].powi(2) + jobs * job_weight * job_weight).sqrt()
            } else {
                0.0
            };
            let excess = bound.side * (sum(bound.slot) - bound.limit * sum(bound.weight)) + error;
            pull += (excess * per_deviation + jobs * beyond + reserve).max(0.0).powi(2);
        }
        let mut cost = aim.heed * self.pull * pull / (jobs + SPARE_JOBS);
        let ore = &self.scales.ores[cargo.delivery as usize];
        for penalty in &order.penalties {
            let expected = penalty.side * (sum(penalty.slot) - penalty.limit * sum(penalty.weight))
                + need * penalty.excess(&ore.mean);
            let doubt = PENALTY_DOUBT * need * ore.spread[penalty.slot];
            cost += self.money * penalty.scale * 0.5 * (expected + (expected * expected + doubt * doubt).sqrt());
        }
        if let Some(due) = order.due_s_for(cargo.tonnes).filter(|_| sum(WET) > 0.0 && last_end > 0) {
            let late = ((last_end - due) as f64 + need / aim.pace).max(0.0);
            cost += late * order.late_per_h.map_or(self.late, |price| self.money * price / 3600.0);
        }
        cost
    }

    fn lot_prospect_now(&self, cargo: &Cargo) -> f64 {
        self.lot_pull(cargo, |slot| cargo.tail[slot], cargo.room)
    }

    /// A lot spans many jobs, so it needs a pull of its own long before it is complete.
    #[inline]
    fn lot_prospect(&self, cargo: &Cargo, job: &Job) -> f64 {
        let (Some(lot_t), content) = (self.site.rules.window_t, self.ore.content(job.choice.cut)) else { return 0.0 };
        match job.tonnes - cargo.room {
            over if over > -NOTHING_T => {
                self.lot_pull(cargo, |slot| over.max(0.0) % lot_t * content[slot], lot_t - over.max(0.0) % lot_t)
            }
            over => self.lot_pull(cargo, |slot| cargo.tail[slot] + job.tonnes * content[slot], -over),
        }
    }

    #[inline]
    fn lot_pull(&self, cargo: &Cargo, sum: impl Fn(usize) -> f64, room: f64) -> f64 {
        if self.site.rules.window_t.is_none() {
            return 0.0;
        }
        let (ore, jobs) = (&self.scales.ores[cargo.delivery as usize], room / self.scales.job_t);
        let over = |bound: &GradeLimit| {
            let excess = bound.side * (sum(bound.slot) - bound.limit * sum(bound.weight))
                / (ore.spread[bound.slot] * self.scales.job_t);
            (excess + jobs * ore.beyond(bound) + self.reserve * jobs.sqrt()).max(0.0).powi(2)
        };
        OF_AN_OPEN_WINDOW
            * self.window
            * self.aims[cargo.delivery as usize].heed
            * self.scales.miss
            * self.site.orders[cargo.delivery as usize].window_limits.iter().map(over).sum::<f64>()
            / (jobs + SPARE_JOBS)
    }
}
