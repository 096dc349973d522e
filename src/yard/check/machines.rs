//! The rules that hold for any job, digging or stacking: rows, travel, outages, distance, rails and belts.

use super::Stay;
use super::ledger::Ledger;
use crate::clock::{hours_to_s, whole_seconds};
use crate::figures::grouped;
use crate::yard::{NOTHING_T, Reclaimer, Span, Work};

impl Ledger<'_> {
    /// The minutes that `machine` needs to get to `x`, before any for a change of work.
    pub(super) fn travel_min(&self, machine: usize, x: f64) -> f64 {
        let (own, before) = (self.yard.machine(machine), self.stays_of[machine].last());
        (x - before.map_or(own.at_m, |before| before.x)).abs() / own.travel_m_per_min
    }

    pub(super) fn row(&self, stay: &Stay) -> i32 {
        self.yard.stockpiles[stay.pile].row
    }

    /// `delivery` is the one that the job digs for.
    pub(super) fn machine_rules(&self, stay: &Stay, delivery: Option<usize>, causes: &mut Vec<String>) {
        let machine = self.yard.machine(stay.machine);
        if !machine.rows.contains(&self.row(stay)) {
            causes.push(format!("{} does not reach row {}", machine.name, self.row(stay)));
        }
        let free = self.stays_of[stay.machine].last().map_or(0, |before| before.end_s);
        self.too_soon(stay, after(machine, free, stay.relocation_s), "its machine can be there", causes);
        for outage in machine.outages.iter().filter(|outage| !outage.pause) {
            if stay.end_s > hours_to_s(outage.from_h) && stay.start_s - stay.relocation_s < hours_to_s(outage.to_h) {
                causes
                    .push(format!("{} is out of service from hour {} to {}", machine.name, outage.from_h, outage.to_h));
            }
        }
        self.distance(stay, causes);
        self.rail(stay, causes);
        self.belt(stay, delivery, causes);
    }

    fn distance(&self, stay: &Stay, causes: &mut Vec<String>) {
        for other in self.under_way(stay).filter(|other| self.row(other) == self.row(stay)) {
            let gap = ((other.x - stay.x).abs() - other.reach_m - stay.reach_m).max(0.0);
            let (name, safety) = (&self.yard.machine(other.machine).name, self.yard.rules.safety_m);
            if gap < safety {
                causes.push(format!("{name} is working {gap:.0} m away, and must be {safety} m"));
            }
        }
    }

    fn rail(&self, stay: &Stay, causes: &mut Vec<String>) {
        let (yard, fleet) = (self.yard, self.yard.rail_fleet(stay.machine));
        let speed = fleet.iter().map(|&other| yard.machine(other).travel_m_per_min).fold(f64::INFINITY, f64::min);
        let own_place = fleet.iter().take_while(|&&other| other != stay.machine).count();
        for (place, &other) in fleet.iter().enumerate().filter(|(place, _)| *place != own_place) {
            let apart = place as f64 - own_place as f64;
            let stops = self.stays_of[other].iter().map(|earlier| (earlier.x, earlier.reach_m, earlier.end_s));
            let clear = stops.chain([(yard.machine(other).at_m, 0.0, 0)]).filter_map(|(x, reach_m, end)| {
                let overlap = (stay.x - x) * apart.signum() + apart.abs() * yard.rules.safety_m;
                let overlap = overlap + (stay.reach_m + reach_m);
                (overlap > 0.0).then(|| end + whole_seconds(60.0 * overlap / speed))
            });
            if let Some(clear) = clear.max().filter(|&clear| stay.start_s < clear) {
                causes.push(format!(
                    "{} is in the way on the rail until {}",
                    yard.machine(other).name,
                    self.time(clear)
                ));
            }
        }
    }

    fn belt(&self, stay: &Stay, delivery: Option<usize>, causes: &mut Vec<String>) {
        let Some(belt) = self.yard.machine(stay.machine).belt() else { return };
        for other in self.under_way(stay).filter(|other| self.yard.machine(other.machine).belt() == Some(belt)) {
            causes.push(match other.work {
                Work::Dig(job) if Some(self.done.jobs[job].delivery) == delivery => continue,
                Work::Dig(job) => {
                    format!(
                        "belt {belt} is carrying ore for {}",
                        self.yard.deliveries[self.done.jobs[job].delivery].name
                    )
                }
                Work::Stack(tip) => {
                    format!("belt {belt} is carrying ore from {}", self.yard.arrivals[self.done.tips[tip].train].name)
                }
            });
        }
    }

    /// The other machines' jobs that have not ended when this one starts.
    pub(super) fn under_way(&self, stay: &Stay) -> impl Iterator<Item = &Stay> {
        let latest = self.stays_of.iter().filter_map(|stays| stays.last());
        latest.filter(|other| other.machine != stay.machine && other.end_s > stay.start_s)
    }

    pub(super) fn wrong_end(&self, stay: &Stay) -> Option<String> {
        let end = after(self.yard.machine(stay.machine), stay.start_s, stay.work_s);
        (end != stay.end_s).then(|| {
            format!("it ends at {}, and at the machine's rate must end at {}", self.time(stay.end_s), self.time(end))
        })
    }
}

pub fn wrong_tonnes(listed: Option<f64>, tonnes: f64) -> Option<String> {
    let wrong = listed.filter(|listed| listed.is_nan() || (listed - tonnes).abs() >= NOTHING_T)?;
    Some(format!("it takes {} t, and must take {} t", grouped(wrong, 3), grouped(tonnes, 3)))
}

/// For a destination or a dumper.
pub fn shut(stay: &Stay, name: &str, outages: &[Span], causes: &mut Vec<String>) {
    let met = outages.iter().filter(|outage| stay.end_s > outage.seconds().0 && stay.start_s < outage.seconds().1);
    causes.extend(met.map(|outage| format!("{name} is shut from hour {} to {}", outage.from_h, outage.to_h)));
}

/// When `work` seconds begun at `time` are done, pauses not counting.
pub fn after(machine: &Reclaimer, mut time: i64, mut work: i64) -> i64 {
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
