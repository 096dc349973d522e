//! Where the machines stand at the new hour 0.

use super::Followed;
use crate::clock::hours_to_s;
use crate::yard::Yard;
use crate::yard::describe::motion::Motion;
use crate::yard::site::Calendar;

impl Followed<'_> {
    /// As the playback shows them, but so that no job still to come has to wait, if that can be.
    pub(super) fn move_machines(self, later: &mut Yard, warnings: &mut Vec<String>) {
        let (yard, safety) = (self.yard, self.yard.rules.safety_m);
        let mut places = Motion::new(yard, &self.verdict.stays).places(yard, self.to_s as f64);
        for fleet in
            (0..places.len()).map(|machine| (machine, yard.rail_fleet(machine))).filter(|own| own.1[0] == own.0)
        {
            let (_, fleet) = fleet;
            let mut bands: Vec<_> = (0..fleet.len()).map(|place| self.band(&fleet, place)).collect();
            let own_highs = Vec::from_iter(bands.iter().map(|band| band.1));
            for place in (1..fleet.len()).rev() {
                bands[place - 1].1 = bands[place - 1].1.min(bands[place].1 - safety);
            }
            let mut least = f64::MIN;
            for ((&machine, (low, high)), own_high) in fleet.iter().zip(bands).zip(own_highs) {
                let at_m = (100.0 * places[machine].min(high).max(low).max(least)).round() / 100.0;
                // Rounding must not bring two machines on a rail too near.
                places[machine] = if at_m < least + 0.005 { least + 0.01 } else { at_m };
                least = places[machine] + safety;
                // In a plan it costs nothing to give way. From a real place, it has to come back.
                if fleet.len() > 1 && places[machine] > own_high + 0.25 {
                    let name = &yard.machine(machine).name;
                    warnings.push(format!("{name} has given way on its rail, so some jobs may start a little later"));
                }
            }
        }
        later.machines_mut().zip(places).for_each(|(machine, at_m)| machine.at_m = at_m);
    }

    /// The metres from which the machine at `place` on a rail is in time for its next job, and in nobody's way.
    fn band(self, fleet: &[usize], place: usize) -> (f64, f64) {
        let (yard, own) = (self.yard, self.yard.machine(fleet[place]));
        let to_come = || self.verdict.stays.iter().filter(|job| job.end_s > self.to_s);
        let (mut low, mut high) = (f64::MIN, f64::MAX);
        if let Some(next) = to_come().find(|job| job.machine == fleet[place]) {
            let stops = own.outages.iter().filter(|outage| !outage.pause).map(|outage| hours_to_s(outage.to_h));
            let from_s = stops.filter(|end_s| *end_s <= next.start_s).fold(self.to_s, i64::max);
            let free_s = Calendar::new(&own.outages).working_s(self.to_s, next.start_s).min(next.start_s - from_s);
            let reach = free_s.max(0) as f64 * own.travel_m_per_min / 60.0;
            (low, high) = (next.x - reach, next.x + reach);
        }
        let slowest = fleet.iter().map(|&each| yard.machine(each).travel_m_per_min).fold(f64::MAX, f64::min);
        for job in to_come().take_while(|_| fleet.len() > 1) {
            let Some(other) = fleet.iter().position(|each| *each == job.machine) else { continue };
            let reach = (job.start_s - self.to_s).max(0) as f64 * slowest / 60.0;
            let room = place.abs_diff(other) as f64 * yard.rules.safety_m + job.reach_m - reach;
            match other.cmp(&place) {
                std::cmp::Ordering::Less => low = low.max(job.x + room),
                std::cmp::Ordering::Greater => high = high.min(job.x - room),
                std::cmp::Ordering::Equal => {}
            }
        }
        (low, high)
    }
}
