//! Paints one lane of the timeline, and finds what the pointer is on.

use crate::clock::hours_to_s;
use crate::gui::widgets::theme::{Palette, ink_on, small_font};
use crate::gui::widgets::{Axis, hatch, pointer};
use crate::gui::yard::desk::Tints;
use crate::gui::yard::review::{Checked, Review};
use crate::names::shortenings;
use crate::yard::check::Run;
use crate::yard::{Subject, Work};
use egui::{Color32, Mesh, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};

/// A run is drawn cut by cut once each has this many points of width, or when it is selected.
const OPENS_AT: f32 = 28.0;

#[derive(Clone, Copy)]
pub enum Hit {
    Job(usize),
    /// One that is drawn whole.
    Run(usize),
    /// To this job.
    Travel(Work),
    /// Before this job.
    Wait(Work),
    /// The machine, and which of its outages.
    Outage(usize, usize),
    Delivery(usize),
    /// The destination, and which of its sailing windows.
    Tide(usize, usize),
    /// The destination, and which of its outages.
    Closure(usize, usize),
    /// A stacking job.
    Tip(usize),
    Build(usize),
    /// The dumper, and which of its outages.
    Shutdown(usize, usize),
}

pub struct Lane<'a> {
    pub painter: Painter,
    pub palette: &'a Palette,
    pub tints: Tints<'a>,
    pub axis: &'a Axis,
    pub rect: Rect,
    pub pointer: Option<Pos2>,
    pub review: &'a Review,
    pub checked: &'a Checked,
}

impl Lane<'_> {
    pub fn machine(&self, machine: usize, selected_job: Option<usize>, selected: Subject) -> Option<Hit> {
        let (mut mesh, mut hit, verdict) = (Mesh::default(), None, &self.checked.verdict);
        let (thickness, open) = (self.rect.height() * 0.72, selected_job.map(|job| self.checked.runs_of_jobs[job]));
        let mut add = |bar: Rect, colour, what| {
            if bar.width() > 0.0 && bar.intersects(self.rect) {
                mesh.add_colored_rect(bar, colour);
                hit = self.is_under_pointer(bar).then_some(what).or(hit);
            }
        };
        for leg in &self.checked.motion.legs[machine] {
            let idle = self.bar(leg.free_s as f64, leg.leaves_s as f64, 1.5);
            let travel = self.bar(leg.leaves_s as f64, leg.start_s as f64, thickness * 0.4);
            let Work::Dig(job) = leg.work else {
                add(idle, self.palette.line, Hit::Wait(leg.work));
                add(travel, self.tints.dimmed(self.palette.faint_text, None), Hit::Travel(leg.work));
                continue;
            };
            let index = self.checked.runs_of_jobs[job];
            let run = &verdict.runs[index];
            let whole = self.bar(run.start_s as f64, run.end_s as f64, thickness);
            let is_open =
                run.jobs.len() == 1 || open == Some(index) || whole.width() >= OPENS_AT * run.jobs.len() as f32;
            if is_open || run.jobs[0] == job {
                add(idle, self.palette.line, Hit::Wait(leg.work));
                add(travel, self.tints.dimmed(self.palette.faint_text, Some(run.delivery)), Hit::Travel(leg.work));
                let own = self.bar(leg.start_s as f64, leg.end_s as f64, thickness);
                let (bar, what) = if is_open { (own, Hit::Job(job)) } else { (whole, Hit::Run(index)) };
                add(
                    bar.shrink2(vec2(if bar.width() > 8.0 { 0.4 } else { 0.0 }, 0.0)),
                    self.tints.of(run.delivery),
                    what,
                );
            }
        }
        self.painter.add(mesh);
        self.pile_names(machine, thickness);
        for (index, tip) in verdict.tips.iter().enumerate().filter(|(_, tip)| tip.machine == machine) {
            hit = self.tip(index, thickness, &self.review.yard.stockpiles[tip.pile].name, selected).or(hit);
        }
        for (index, outage) in self.review.yard.machine(machine).outages.iter().enumerate() {
            let bar = self.bar(3600.0 * outage.from_h, 3600.0 * outage.to_h, thickness);
            self.painter.rect_filled(bar, 0.0, self.palette.canvas);
            hatch(&self.painter, bar, self.palette.faint_text);
            hit = self.is_under_pointer(bar).then_some(Hit::Outage(machine, index)).or(hit);
        }
        for job in selected_job.map(|job| &verdict.jobs[job]).iter().filter(|job| job.reclaimer == machine) {
            self.outline(self.bar(job.start_s as f64, job.end_s as f64, thickness));
        }
        hit
    }

    /// One name over the runs that follow each other on one pile for one delivery.
    fn pile_names(&self, machine: usize, thickness: f32) {
        let runs: Vec<_> = self.checked.verdict.runs.iter().filter(|run| run.reclaimer == machine).collect();
        let touch = |a: &Run, b: &Run| self.axis.x(b.start_s as f64) - self.axis.x(a.end_s as f64) < 3.0;
        for block in runs.chunk_by(|a, b| (a.pile, a.delivery) == (b.pile, b.delivery) && touch(a, b)) {
            let bar = self.bar(block[0].start_s as f64, block[block.len() - 1].end_s as f64, thickness);
            self.label(
                bar,
                std::slice::from_ref(&self.review.yard.stockpiles[block[0].pile].name),
                self.tints.of(block[0].delivery),
            );
        }
    }

    /// The first that fits.
    pub fn label(&self, bar: Rect, texts: &[String], fill: Color32) {
        let (seen, ink) = (bar.intersect(self.rect), ink_on(fill));
        let laid_out = texts.iter().take_while(|_| seen.width() > 6.0 && seen.height() >= 9.0);
        let mut laid_out = laid_out.map(|text| self.painter.layout_no_wrap(text.clone(), small_font(), ink));
        if let Some(text) = laid_out.find(|text| text.size().x < seen.width()) {
            let place = Rect::from_center_size(seen.center(), text.size());
            self.painter.rect_filled(place.intersect(seen.shrink(1.0)), 0.0, fill);
            self.painter.galley(place.min, text, ink);
        }
    }

    /// The deliveries of one destination, or of none.
    pub fn queue(&self, destination: Option<usize>, selected: Subject) -> Option<Hit> {
        let (yard, verdict, mut hit) = (&self.checked.verdict.yard, &self.checked.verdict, None);
        let deliveries =
            || yard.deliveries.iter().enumerate().filter(|(_, each)| yard.destination_of(each) == destination);
        let (height, bottom, mut turn) = (self.rect.height(), self.rect.bottom(), 0);
        for (index, delivery) in deliveries() {
            let found = &verdict.deliveries[index];
            let (Some(&first), Some(end_s)) = (found.jobs.first(), found.end_s) else { continue };
            let (start_s, colour) = (verdict.jobs[first].start_s, self.tints.of(index));
            let bar = self.bar(start_s as f64, end_s as f64, (0.56 * height).max(12.0));
            // Waits overlap where ships queue, so they take turns at two heights.
            let under = |from_s: i64, to_s: i64, rise: f32| {
                Rect::from_x_y_ranges(self.axis.range(from_s as f64, to_s as f64), bottom - rise - 2.0..=bottom - rise)
            };
            let waits = under(
                hours_to_s(delivery.earliest_h).max(0),
                start_s,
                if height > 28.0 { 1.0 + 3.0 * (turn % 2) as f32 } else { 1.0 },
            );
            if delivery.earliest_h > 0.0 || delivery.due_h.is_some() {
                self.painter.rect_filled(waits, 0.0, colour);
            }
            turn += 1;
            self.painter.rect(bar, 2.0, colour, Stroke::new(1.0, self.palette.canvas), StrokeKind::Inside);
            if found.late_s > 0 {
                let late = Rect::from_x_y_ranges(
                    self.axis.range((end_s - found.late_s) as f64, end_s as f64),
                    bar.top() - 4.0..=bar.top(),
                );
                self.painter.rect_filled(late, 0.0, self.tints.dimmed(self.palette.bad, Some(index)));
            }
            if bar.width() > 6.0 && bar.intersects(self.rect) {
                self.label(bar, &shortenings(&delivery.name), colour);
            }
            if selected == Subject::Delivery(delivery.id.key()) {
                self.outline(bar);
            }
            hit = self.is_under_pointer(bar).then_some(Hit::Delivery(index)).or(hit);
        }
        for (index, due_h) in deliveries().filter_map(|(index, delivery)| Some((index, delivery.due_h?))) {
            let top = Pos2::new(self.axis.x(3600.0 * due_h), self.rect.top());

            self.painter.add(pointer(top, self.tints.of(index), self.tints.dimmed(self.palette.text, Some(index))));
            hit = self
                .is_under_pointer(Rect::from_center_size(top, vec2(10.0, 10.0)))
                .then_some(Hit::Delivery(index))
                .or(hit);
        }
        hit
    }

    pub fn bar(&self, from_s: f64, to_s: f64, thickness: f32) -> Rect {
        Rect::from_x_y_ranges(
            self.axis.range(from_s, to_s),
            egui::Rangef::point(self.rect.center().y).expand(thickness / 2.0),
        )
    }

    pub fn is_under_pointer(&self, bar: Rect) -> bool {
        self.pointer.is_some_and(|pointer| self.rect.contains(pointer) && bar.x_range().contains(pointer.x))
    }

    pub fn outline(&self, bar: Rect) {
        self.painter.rect_stroke(bar, 1.0, Stroke::new(2.0, self.palette.text), StrokeKind::Outside);
    }
}
