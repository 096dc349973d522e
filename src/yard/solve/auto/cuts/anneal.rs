//! Simulated annealing on the list of moves. A change is decoded only from where it begins, and only for as long
//! as it could still be accepted.

use super::neighbour::change;
use crate::search::{Random, Round};
use crate::yard::site::Site;
use crate::yard::solve::auto::scales::Scales;
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Schedule, Task};
use crate::yard::step::State;
use crate::yard::{Cost, Score};
use rand::RngExt;

/// The last temperature, as a share of one job's time. Lower polishes for longer, and wanders less.
const COLDEST: f64 = 0.002;
/// Utility beside time, where time is the aim. A little of it leads to short moves.
const OF_UTILITY: f64 = 0.15;
/// In jobs' time: a job's tonnes left short, which nothing must make worth while, and a job's money.
const FOR_SHORTFALL: f64 = 1e3;
const FOR_MONEY: f64 = 3.0;
/// Cycles of cooling and their first heat, in jobs' time. A fleet's plans are brittle, so it gets fewer and cooler ones.
const CYCLES_ALONE: f64 = 3.0;
const CYCLES_OF_A_FLEET: f64 = 2.0;
const HEAT_ALONE: f64 = 0.06;
const HEAT_OF_A_FLEET: f64 = 0.012;
const OF_THE_LAST_HEAT: f64 = 0.6;
/// The jobs in one sweep, and the changes tried at each. A longer sweep replays less, and dwells longer in one place.
const SWEEP: usize = 40;
const TRIES_AT_A_JOB: usize = 3;
/// A cargo's mean grade against a window's, at the start.
const FOR_AN_AVERAGE: f64 = 30.0;
/// The most that a lasting miss weighs, as a share of the plan's time, and the part of that for one of lower rank.
const MOST_FOR_A_MISS: f64 = 0.3;
const OF_A_LESSER_MISS: f64 = 0.1;
const LEAST_LOG_PENALTY: f64 = -4.0;
const MOST_LOG_PENALTY: f64 = 12.0;
/// A penalty's logarithm rises while its limit is missed, and else falls. Their ratio sets the time spent off limits.
const RISE: f64 = 0.05;
const FALL: f64 = 0.03;
/// How far behind a trial may be, in jobs' time, once it has settled and before. More finds late gains, and decodes more.
const GRACE_WHEN_SETTLED: f64 = 0.2;
const GRACE: f64 = 3.0;

#[derive(Default)]
pub struct Chain {
    current: Option<Schedule>,
    /// The logarithms of the penalties on `average`, `window` and `late_s`. Each rises while its part is missed.
    penalties: [f64; 3],
    cycle: usize,
}

/// One iteration's worth of annealing.
pub struct Epoch<'a> {
    pub task: &'a Task,
    pub scales: &'a Scales,
    pub round: &'a Round<'a>,
    pub best: &'a Schedule,
    /// The share of the annealing stage that is over.
    pub spent: f64,
    /// How many jobs it may decode.
    pub steps: usize,
}

/// Seconds for each unit of the score's parts.
struct Energy<'a> {
    epoch: &'a Epoch<'a>,
    rates: [f64; 3],
    money: f64,
}

impl Energy<'_> {
    /// For a partial plan `fleet_s` is the sum of the machines' ends, and for a whole one the finish times their number.
    fn of(&self, score: &Score, fleet_s: f64) -> f64 {
        let scales = self.epoch.scales;
        let (time, utility) =
            if self.epoch.task.site.rules.cost == Cost::Utility { (0.0, 1.0) } else { (1.0, OF_UTILITY) };
        let misses = self.rates[0] * score.average + self.rates[1] * score.window + self.rates[2] * score.late_s as f64;
        let short = score.short_t * (FOR_SHORTFALL * scales.job_s + self.rates[0] * scales.miss) / scales.job_t;
        time * fleet_s + utility * score.utility * scales.job_t + misses + short + self.money * score.money
    }

    fn whole(&self, score: &Score) -> f64 {
        self.of(score, score.makespan_s as f64 * self.epoch.scales.worth.len() as f64)
    }

    /// Ore that is delivered is credited at the bare cost of digging it.
    fn partial(&self, mark: &Mark) -> f64 {
        self.of(&mark.committed, mark.fleet_s) - mark.delivered_t * self.epoch.scales.job_s / self.epoch.scales.job_t
    }
}

/// How a plan stands after some of its moves.
#[derive(Clone, Copy)]
struct Mark {
    committed: Score,
    fleet_s: f64,
    delivered_t: f64,
}

impl Mark {
    fn of(site: &Site, state: &State, scales: &Scales) -> Self {
        let fleet_s =
            state.last_jobs.iter().zip(&scales.worth).map(|(last_job, worth)| worth * last_job.end as f64).sum();
        Self { committed: state.committed(site), fleet_s, delivered_t: state.delivered_t }
    }
}

impl Chain {
    /// Gives the best plan that it met, if that beats the epoch's best.
    pub fn walk(&mut self, epoch: &Epoch, random: &mut Random) -> Option<Schedule> {
        let (task, scales, site) = (epoch.task, epoch.scales, &epoch.task.site);
        let cycles = if site.machines.len() == 1 { CYCLES_ALONE } else { CYCLES_OF_A_FLEET };
        let (cycle, cooled) = ((epoch.spent * cycles * 0.9999) as usize, (epoch.spent * cycles * 0.9999).fract());
        let hottest = if site.machines.len() == 1 { HEAT_ALONE } else { HEAT_OF_A_FLEET }
            * if cycle + 1 == cycles as usize { OF_THE_LAST_HEAT } else { 1.0 };
        let temperature = scales.job_s * hottest * (COLDEST / hottest).powf(cooled);
        let mut current = self
            .current
            .take()
            .filter(|_| std::mem::replace(&mut self.cycle, cycle) == cycle)
            .unwrap_or_else(|| epoch.best.clone());
        let (mut trial, mut list, mut found, mut steps) = (Draft::new(task), Vec::new(), None::<Schedule>, 0);
        let mut marks = marks_of(epoch, &task.start, &current, 0, Vec::new());
        while steps < epoch.steps && !current.moves.is_empty() && !epoch.round.interrupted() {
            let energy = self.energy(epoch, &current);
            // It sweeps along a stretch of the plan, so that the state before each change is at hand.
            let (mut state, from) =
                (task.start.clone(), random.random_range(0..current.moves.len() + SWEEP - 1).saturating_sub(SWEEP - 1));
            current.moves[..from].iter().for_each(|&next| _ = state.make(site, next));
            steps += from + 20;
            for at in from..from + SWEEP {
                for _ in 0..if at < current.moves.len() { TRIES_AT_A_JOB } else { 0 } {
                    list.clear();
                    list.extend(current.moves.get(at..).unwrap_or_default());
                    steps += 6 + list.len() / 50;
                    let Some(reach) = change(site, &state, &mut list, random) else { continue };
                    let allowance = -temperature * random.random::<f64>().ln();
                    trial.state.clone_from(&state);
                    trial.moves.clear();
                    let threshold = Threshold { energy: &energy, marks: &marks[at..], reach, allowance };
                    let schedule = threshold.decode(&mut trial, &list).filter(|each| {
                        energy.whole(&each.score) <= energy.whole(&current.score) + allowance
                            || each.rank < epoch.best.rank
                    });
                    steps += trial.moves.len();
                    let Some(mut schedule) = schedule else { continue };
                    schedule.moves.splice(..0, current.moves[..at].iter().copied());
                    if schedule.rank < found.as_ref().unwrap_or(epoch.best).rank {
                        found = Some(schedule.clone());
                    }
                    if energy.whole(&schedule.score) <= energy.whole(&current.score) + allowance {
                        if schedule.moves != current.moves {
                            steps += schedule.moves.len() - at;
                            marks = marks_of(epoch, &state, &schedule, at, marks);
                        }
                        current = schedule;
                    }
                }
                let Some(&next) = current.moves.get(at) else { break };
                state.make(site, next);
            }
        }
        self.current = Some(current);
        found
    }

    /// Where even the best plan misses a part, that part is the objective, and its penalty must stay in reach of the heat.
    fn energy<'a>(&mut self, epoch: &'a Epoch, current: &Schedule) -> Energy<'a> {
        let (scales, best) = (epoch.scales, &epoch.best.score);
        let units = [FOR_AN_AVERAGE * scales.job_s / scales.miss, scales.job_s / scales.miss, 1.0];
        let (parts, mut rates) = ([best.average, best.window, best.late_s as f64], [0.0; 3]);
        for (part, penalty) in self.penalties.iter_mut().enumerate() {
            let most = MOST_FOR_A_MISS * scales.job_s * scales.jobs / (parts[part] * units[part]).max(1e-9);
            let is_objective = epoch.best.rank.0[1..=part].iter().all(|earlier| *earlier == 0.0);
            *penalty += if current.rank.0[1 + part] > 0.0 { RISE } else { -FALL };
            *penalty = penalty
                .min((if is_objective { most } else { OF_A_LESSER_MISS * most }).ln())
                .clamp(LEAST_LOG_PENALTY, MOST_LOG_PENALTY);
            rates[part] = units[part] * penalty.exp();
        }
        Energy { epoch, rates, money: FOR_MONEY * scales.job_s / scales.money }
    }
}

/// Keeps the first `at` of `marks`, and works out the rest from `state` on.
fn marks_of(epoch: &Epoch, state: &State, schedule: &Schedule, at: usize, mut marks: Vec<Mark>) -> Vec<Mark> {
    let mut state = state.clone();
    marks.truncate(at);
    marks.extend(schedule.moves[at..].iter().map(|&next| {
        state.make(&epoch.task.site, next);
        Mark::of(&epoch.task.site, &state, epoch.scales)
    }));
    marks
}

/// What a changed list has to keep up with.
struct Threshold<'a> {
    energy: &'a Energy<'a>,
    /// The current plan's, from the change on.
    marks: &'a [Mark],
    /// How many moves the change reaches. Until then, a loss may still be made good.
    reach: usize,
    allowance: f64,
}

impl Threshold<'_> {
    /// `None` once it has fallen too far behind.
    fn decode(&self, trial: &mut Draft, list: &[crate::yard::step::Move]) -> Option<Schedule> {
        let (scales, mut level) = (self.energy.epoch.scales, 0);
        let settling = 2 + scales.worth.len();
        for (index, &request) in list.iter().enumerate() {
            trial.follow(request);
            if index % 4 == 3 {
                // It is compared with the current plan where that had delivered as much.
                let mark = Mark::of(trial.site, &trial.state, scales);
                level += self.marks[level..]
                    .iter()
                    .take_while(|other| other.delivered_t < mark.delivered_t - 0.5 * scales.job_t)
                    .count();
                let grace = if index >= self.reach + settling { GRACE_WHEN_SETTLED } else { GRACE } * scales.job_s;
                let behind =
                    self.marks.get(level).map_or(0.0, |other| self.energy.partial(&mark) - self.energy.partial(other));
                if behind > self.allowance + grace {
                    return None;
                }
            }
        }
        Some(trial.decode(&[]))
    }
}
