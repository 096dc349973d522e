//! Where each machine is at any moment of a plan. A plan fixes only its jobs; this fills in the travel between them.

use crate::clock::hours_to_s;
use crate::yard::check::Stay;
use crate::yard::{Work, Yard};

/// A job, and when its machine sets off for it.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub work: Work,
    /// When the machine's previous job ended.
    pub free_s: i64,
    pub leaves_s: i64,
    pub start_s: i64,
    pub end_s: i64,
    from_m: f64,
    x: f64,
}

pub struct Motion {
    /// By machine.
    pub legs: Vec<Vec<Leg>>,
}

impl Motion {
    pub fn new(yard: &Yard, jobs: &[Stay]) -> Self {
        let mut legs = vec![Vec::<Leg>::new(); yard.machine_count()];
        let pauses_of = |machine: &crate::yard::Reclaimer| {
            let pauses = machine.outages.iter().filter(|outage| outage.pause);
            let mut pauses: Vec<_> = pauses.map(|pause| (hours_to_s(pause.to_h), hours_to_s(pause.from_h))).collect();
            pauses.sort_unstable();
            pauses
        };
        let pauses: Vec<_> = yard.machines().map(pauses_of).collect();
        for job in jobs {
            let own = &mut legs[job.machine];
            let (free_s, from_m) = own.last().map_or((0, yard.machine(job.machine).at_m), |leg| (leg.end_s, leg.x));
            let leaves_s = before(&pauses[job.machine], job.start_s, job.relocation_s).max(free_s);
            own.push(Leg {
                work: job.work,
                free_s,
                leaves_s,
                start_s: job.start_s,
                end_s: job.end_s,
                from_m,
                x: job.x,
            });
        }
        Self { legs }
    }

    /// The job that a machine is doing, or else will do next.
    pub fn leg_at(&self, machine: usize, time_s: f64) -> Option<&Leg> {
        let legs = &self.legs[machine];
        legs.get(legs.partition_point(|leg| leg.end_s as f64 <= time_s))
    }

    /// Metres along the rail, by machine. Machines that share a rail keep their order and their distance.
    pub fn places(&self, yard: &Yard, time_s: f64) -> Vec<f64> {
        let mut places: Vec<_> = (0..self.legs.len()).map(|machine| self.undisturbed(yard, machine, time_s)).collect();
        for machine in 0..places.len() {
            let fleet = yard.rail_fleet(machine);
            if fleet.len() > 1 && fleet[0] == machine {
                self.make_way(yard, &fleet, time_s, &mut places);
            }
        }
        places
    }

    fn undisturbed(&self, yard: &Yard, machine: usize, time_s: f64) -> f64 {
        let Some(leg) = self.leg_at(machine, time_s) else {
            return self.legs[machine].last().map_or(yard.machine(machine).at_m, |leg| leg.x);
        };
        let still_to_go = (leg.start_s as f64 - time_s) / (leg.start_s - leg.leaves_s).max(1) as f64;
        leg.x + (leg.from_m - leg.x) * still_to_go.clamp(0.0, 1.0)
    }

    /// Every job pins its machine, and so bounds the others: tightly while it runs, and more loosely the further off
    /// it is in time. The rail's rule makes these bounds agree, so each machine has a band to stay in.
    fn make_way(&self, yard: &Yard, fleet: &[usize], time_s: f64, places: &mut [f64]) {
        let safety = yard.rules.safety_m;
        let speed = fleet.iter().map(|&machine| yard.machine(machine).travel_m_per_min / 60.0).fold(0.0, f64::max);
        let band = |&machine: &usize| {
            let pins = self.legs[machine].iter().map(|leg| (leg.x, leg.start_s, leg.end_s));
            pins.chain([(yard.machine(machine).at_m, 0, 0)]).fold(
                (f64::MIN, f64::MAX),
                |(low, high), (x, start, end)| {
                    let play = speed * (start as f64 - time_s).max(time_s - end as f64).max(0.0);
                    (low.max(x - play), high.min(x + play))
                },
            )
        };
        let mut bands: Vec<_> = fleet.iter().map(band).collect();
        for place in (1..fleet.len()).rev() {
            bands[place - 1].1 = bands[place - 1].1.min(bands[place].1 - safety);
        }
        let mut least = f64::MIN;
        for (&machine, (low, high)) in fleet.iter().zip(bands) {
            places[machine] = places[machine].max(low).max(least).min(high);
            least = places[machine] + safety;
        }
    }
}

/// When `work` seconds must begin to be done by `time`. `pauses` are sorted pairs of end and beginning.
fn before(pauses: &[(i64, i64)], mut time: i64, mut work: i64) -> i64 {
    for &(end, begin) in pauses.iter().rev() {
        if begin < time && end > time - work {
            work -= (time - end).max(0);
            time = begin;
        }
    }
    time - work
}
