//! The plan against time, as SVG: a lane for each machine, and one for each queue of deliveries.

use super::Handover;
use crate::clock::{Clock, hours_to_s};
use crate::files::markup::{category_rgb, element};

const WIDTH: f64 = 700.0;
const NAMES: f64 = 76.0;
const RULER: f64 = 18.0;
const LANE: f64 = 22.0;

impl Handover<'_> {
    pub(super) fn timeline(&self) -> String {
        let (yard, verdict) = (self.yard, self.verdict);
        let end_s = verdict.score.makespan_s.max(3600);
        let x = |time_s: i64| NAMES + (WIDTH - NAMES - 4.0) * time_s.clamp(0, end_s) as f64 / end_s as f64;
        let top = |lane: usize| RULER + LANE * lane as f64;
        let bar = |lane: usize, from_s: i64, to_s: i64, fill: &str| {
            let (left, width, y) = (x(from_s), x(to_s) - x(from_s), top(lane) + 3.0);
            format!(
                "<rect x=\"{left:.2}\" y=\"{y}\" width=\"{width:.2}\" height=\"{}\" fill=\"{fill}\"/>\n",
                LANE - 6.0
            )
        };
        let colour = |delivery: usize| format!("#{:06x}", category_rgb(delivery));
        let has_plain_queue = yard.deliveries.iter().any(|delivery| delivery.destination.is_none());
        let names = yard.reclaimers.iter().map(|machine| machine.name.as_str());
        let names = names.chain(yard.destinations.iter().map(|place| place.name.as_str()));
        let names: Vec<_> = names.chain(has_plain_queue.then_some("Deliveries")).collect();
        let height = top(names.len());
        let mut svg =
            format!("<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"Timeline of the plan\">\n");
        svg += "<pattern id=\"out\" width=\"4\" height=\"4\" patternUnits=\"userSpaceOnUse\">\
                <rect width=\"4\" height=\"4\" fill=\"#fff\"/><path d=\"M0 4L4 0\" stroke=\"#525d69\"/></pattern>\n";
        for (time_s, label) in ticks(yard.clock(), end_s) {
            svg += &format!("<path d=\"M{:.1} 3V{height}\" stroke=\"#c3cad3\" stroke-width=\".6\"/>\n", x(time_s));
            svg.extend(
                (x(time_s) < WIDTH - 58.0)
                    .then(|| element(&format!("text x=\"{:.1}\" y=\"12\"", x(time_s) + 3.0), &label)),
            );
        }
        for (lane, name) in names.iter().enumerate() {
            svg += &element(&format!("text y=\"{}\"", top(lane) + 15.0), &name.chars().take(11).collect::<String>());
        }
        verdict.runs.iter().for_each(|run| svg += &bar(run.reclaimer, run.start_s, run.end_s, &colour(run.delivery)));
        for (lane, machine) in yard.reclaimers.iter().enumerate() {
            let outages = machine.outages.iter().filter(|outage| hours_to_s(outage.from_h) < end_s);
            outages.for_each(|each| svg += &bar(lane, hours_to_s(each.from_h), hours_to_s(each.to_h), "url(#out)"));
        }
        for (index, (delivery, found)) in yard.deliveries.iter().zip(&verdict.deliveries).enumerate() {
            let (Some(&first), Some(to_s)) = (found.jobs.first(), found.end_s) else { continue };
            let lane = yard.reclaimers.len() + yard.destination_of(delivery).unwrap_or(yard.destinations.len());
            let from_s = verdict.jobs[first].start_s;
            svg += &bar(lane, from_s, to_s, &colour(index));
            let ink = if [0, 2, 5, 7, 9].contains(&(index % 10)) { "#fff" } else { "#000" };
            let opening = format!("text x=\"{:.1}\" y=\"{}\" fill=\"{ink}\"", x(from_s) + 3.0, top(lane) + 15.0);
            let fits = 6.3 * delivery.name.chars().count() as f64 + 3.0 < x(to_s) - x(from_s);
            svg.extend(fits.then(|| element(&opening, &delivery.name)));
        }
        svg + "</svg>\n"
            + &element("p class=\"faint\"", "Each run has its delivery's colour. Hatching is an outage or a break.")
    }
}

/// At round times of the wall clock, about eight of them.
fn ticks(clock: Clock, end_s: i64) -> impl Iterator<Item = (i64, String)> {
    let least_h = end_s / 3600 / 9 + 1;
    let step_s = 3600 * [1, 2, 3, 6, 12].into_iter().find(|step| *step >= least_h).unwrap_or((least_h + 23) / 24 * 24);
    let first_s = clock.wall_s(0) + (-clock.wall_s(0)).rem_euclid(step_s.min(86_400));
    (first_s..=clock.wall_s(end_s)).step_by(step_s as usize).map(move |wall_s| clock.tick(wall_s))
}
