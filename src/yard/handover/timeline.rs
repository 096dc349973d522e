//! A stretch of the plan against time, as SVG: a lane for each machine, queue of deliveries and dumper, and a key.

use super::Handover;
use crate::clock::{Clock, hours_to_s};
use crate::files::markup::{category_rgb, colour, tenths};
use crate::names::shortenings;
use maud::{Markup, html};
use std::collections::BTreeSet;

const WIDTH: f64 = 700.0;
const RULER: f64 = 18.0;
const LANE: f64 = 22.0;
/// Of a letter, about.
const LETTER: f64 = 6.3;
/// A grey that no delivery has.
const STACKING: u32 = 0xc3cad3;

/// The drawing so far.
struct Chart {
    parts: Vec<Markup>,
    height: f64,
    from_s: i64,
    to_s: i64,
    /// The room for the lanes' names.
    left: f64,
}

impl Handover<'_> {
    pub(super) fn timeline(&self, from_s: i64, to_s: i64) -> Markup {
        let (yard, verdict, colours) = (self.yard, self.verdict, self.yard.colours());
        let has_plain_queue = yard.deliveries.iter().any(|delivery| delivery.destination.is_none());
        let names = yard.machines().map(|machine| machine.name.as_str());
        let names = names.chain(yard.destinations.iter().map(|place| place.name.as_str()));
        let names: Vec<_> = names.chain(has_plain_queue.then_some(yard.words().deliveries)).collect();
        let first_dumper = names.len();
        let names = Vec::from_iter(names.into_iter().chain(yard.dumpers.iter().map(|dumper| dumper.name.as_str())));
        let mut chart = Chart::new(&names, yard.clock(), from_s, to_s);
        for machine in 0..yard.machine_count() {
            let runs =
                verdict.runs.iter().filter(|run| run.reclaimer == machine && run.start_s < to_s && run.end_s > from_s);
            let (runs, gap_s) = (runs.collect::<Vec<_>>(), (to_s - from_s) / 300);
            for block in
                runs.chunk_by(|a, b| (a.pile, a.delivery) == (b.pile, b.delivery) && b.start_s - a.end_s <= gap_s)
            {
                let (times, pile) =
                    ((block[0].start_s, block[block.len() - 1].end_s), &yard.stockpiles[block[0].pile].name);
                chart.bar(machine, times, Some(category_rgb(colours[block[0].delivery])), std::slice::from_ref(pile));
            }
            for outage in &yard.machine(machine).outages {
                chart.bar(machine, (hours_to_s(outage.from_h), hours_to_s(outage.to_h)), None, &[]);
            }
        }
        for (lane, place) in (yard.machine_count()..).zip(&yard.destinations) {
            place.outages.iter().for_each(|outage| _ = chart.bar(lane, outage.seconds(), None, &[]));
        }
        for (lane, dumper) in (first_dumper..).zip(&yard.dumpers) {
            dumper.outages.iter().for_each(|outage| _ = chart.bar(lane, outage.seconds(), None, &[]));
        }
        let mut has_trains = false;
        for tip in &verdict.tips {
            let (times, pile) = ((tip.start_s, tip.end_s), std::slice::from_ref(&yard.stockpiles[tip.pile].name));
            has_trains |= chart.bar(tip.machine, times, Some(STACKING), pile);
            chart.bar(first_dumper + tip.dumper, times, Some(STACKING), &shortenings(&yard.arrivals[tip.train].name));
        }
        let mut shown = BTreeSet::new();
        for (index, (delivery, found)) in yard.deliveries.iter().zip(&verdict.deliveries).enumerate() {
            let (Some(&first), Some(end_s)) = (found.jobs.first(), found.end_s) else { continue };
            let lane = yard.machine_count() + yard.destination_of(delivery).unwrap_or(yard.destinations.len());
            if chart.bar(
                lane,
                (verdict.jobs[first].start_s, end_s),
                Some(category_rgb(colours[index])),
                &shortenings(&delivery.name),
            ) {
                shown.insert(index);
            }
        }
        let entry = |rgb: u32, name: &str| html! { span { em style={ "background:" (colour(rgb)) } {} (name) } " " };
        let has_stops = yard.machines().any(|machine| !machine.outages.is_empty())
            || yard.dumpers.iter().any(|dumper| !dumper.outages.is_empty())
            || yard.destinations.iter().any(|place| !place.outages.is_empty());
        html! {
            svg viewBox={ "0 0 " (WIDTH) " " (chart.height) } role="img" aria-label="Timeline of the plan" {
                pattern #out width="4" height="4" patternUnits="userSpaceOnUse" {
                    rect width="4" height="4" fill="#fff" {}
                    path d="M0 4L4 0" stroke="#525d69" {}
                }
                @for part in &chart.parts { (part) "\n" }
            }
            p .key {
                @for index in shown { (entry(category_rgb(colours[index]), &yard.deliveries[index].name)) }
                @if has_trains { (entry(STACKING, "Stacking")) }
                @if has_stops { span { em .stop {} "Outage or break" } }
            }
        }
    }
}

impl Chart {
    fn new(lanes: &[&str], clock: Clock, from_s: i64, to_s: i64) -> Self {
        let longest = lanes.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(24);
        let height = RULER + LANE * lanes.len() as f64;
        let mut chart = Self { parts: Vec::new(), height, from_s, to_s, left: LETTER * longest as f64 + 10.0 };
        for (time_s, label) in ticks(clock, from_s, to_s) {
            let x = tenths(chart.x(time_s));
            chart.parts.push(html! {
                path d={ "M" (x) " 3V" (height) } stroke="#c3cad3" stroke-width=".6" {}
                @if x < WIDTH - 58.0 { text x=(tenths(x + 3.0)) y="12" { (label) } }
            });
        }
        for (lane, name) in lanes.iter().enumerate() {
            let name = String::from_iter(name.chars().take(longest));
            chart.parts.push(html! { text y=(RULER + LANE * lane as f64 + 15.0) { (name) } });
        }
        chart
    }

    fn x(&self, time_s: i64) -> f64 {
        let share = (time_s.clamp(self.from_s, self.to_s) - self.from_s) as f64 / (self.to_s - self.from_s) as f64;
        self.left + (WIDTH - self.left - 2.0) * share
    }

    /// Hatched if it has no colour, and with the first of the `labels` that fits. False if it is out of sight.
    fn bar(&mut self, lane: usize, (from_s, to_s): (i64, i64), rgb: Option<u32>, labels: &[String]) -> bool {
        if to_s <= self.from_s || from_s >= self.to_s {
            return false;
        }
        let (x, width, y) = (self.x(from_s), self.x(to_s) - self.x(from_s), RULER + LANE * lane as f64 + 3.0);
        let [_, red, green, blue] = rgb.unwrap_or(0).to_be_bytes().map(u32::from);
        let ink = if 3 * red + 6 * green + blue > 1280 { "#000" } else { "#fff" };
        let label = labels.iter().find(|label| LETTER * label.chars().count() as f64 + 1.0 < width);
        self.parts.push(html! {
            rect x=(format!("{x:.2}")) y=(y) width=(format!("{width:.2}")) height=(LANE - 6.0) fill=(rgb.map_or("url(#out)".into(), colour)) {}
            @if let Some(label) = label { text x=(tenths(x + width / 2.0)) y=(y + 12.0) fill=(ink) text-anchor="middle" { (label) } }
        });
        true
    }
}

/// At round times of the wall clock, about eight of them.
fn ticks(clock: Clock, from_s: i64, to_s: i64) -> impl Iterator<Item = (i64, String)> {
    let least_h = (to_s - from_s) / 3600 / 9 + 1;
    let step_s = 3600 * [1, 2, 3, 6, 12].into_iter().find(|step| *step >= least_h).unwrap_or((least_h + 23) / 24 * 24);
    let first_s = clock.wall_s(from_s) + (-clock.wall_s(from_s)).rem_euclid(step_s.min(86_400));
    (first_s..=clock.wall_s(to_s)).step_by(step_s as usize).map(move |wall_s| clock.tick(wall_s))
}
