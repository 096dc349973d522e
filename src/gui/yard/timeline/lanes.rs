//! Paints one lane of the timeline, and finds what the pointer is on.

use crate::gui::theme::{Palette, category, ink_on, small_font};
use crate::gui::widgets::{Axis, hatch, pointer};
use crate::gui::yard::review::{Checked, Review};
use crate::yard::Subject;
use egui::{Mesh, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};

#[derive(Clone, Copy)]
pub enum Hit {
    Job(usize),
    /// To this job.
    Travel(usize),
    /// Before this job.
    Wait(usize),
    /// The reclaimer, and which of its outages.
    Outage(usize, usize),
    Delivery(usize),
}

pub struct Lane<'a> {
    pub painter: Painter,
    pub palette: &'a Palette,
    pub axis: &'a Axis,
    pub rect: Rect,
    pub pointer: Option<Pos2>,
    pub review: &'a Review,
    pub checked: &'a Checked,
}

impl Lane<'_> {
    pub fn machine(&self, machine: usize, selected_job: Option<usize>) -> Option<Hit> {
        let (mut mesh, mut hit, mut selected) = (Mesh::default(), None, None);
        let thickness = self.rect.height() * 0.72;
        for leg in &self.checked.motion.legs[machine] {
            let colour = category(self.checked.verdict.jobs[leg.job].delivery);
            for (from, to, thickness, colour, what) in [
                (leg.free_s, leg.leaves_s, 1.5, self.palette.warning, Hit::Wait(leg.job)),
                (leg.leaves_s, leg.start_s, thickness * 0.4, self.palette.faint_text, Hit::Travel(leg.job)),
                (leg.start_s, leg.end_s, thickness, colour, Hit::Job(leg.job)),
            ] {
                let bar = self.bar(from as f64, to as f64, thickness);
                if to > from && bar.intersects(self.rect) {
                    mesh.add_colored_rect(bar.shrink2(vec2(if bar.width() > 8.0 { 0.5 } else { 0.0 }, 0.0)), colour);
                    hit = self.is_under_pointer(bar).then_some(what).or(hit);
                }
            }
            selected = selected
                .or((selected_job == Some(leg.job)).then(|| self.bar(leg.start_s as f64, leg.end_s as f64, thickness)));
        }
        self.painter.add(mesh);
        for (index, outage) in self.review.yard.reclaimers[machine].outages.iter().enumerate() {
            let bar = self.bar(3600.0 * outage.from_h, 3600.0 * outage.to_h, thickness);
            self.painter.rect_filled(bar, 0.0, self.palette.canvas);
            hatch(&self.painter, bar, self.palette.faint_text);
            hit = self.is_under_pointer(bar).then_some(Hit::Outage(machine, index)).or(hit);
        }
        selected.into_iter().for_each(|bar| self.outline(bar));
        hit
    }

    /// The deliveries of one destination, or of none.
    pub fn queue(&self, destination: Option<usize>, selected: Subject) -> Option<Hit> {
        let (yard, verdict, mut hit) = (&self.review.yard, &self.checked.verdict, None);
        let deliveries =
            || yard.deliveries.iter().enumerate().filter(|(_, each)| yard.destination_of(each) == destination);
        let drop_by = vec2(0.0, self.rect.height() * 0.1);
        for (index, delivery) in deliveries() {
            let found = &verdict.deliveries[index];
            let (Some(&first), Some(end_s)) = (found.jobs.first(), found.end_s) else { continue };
            let bar =
                self.bar(verdict.jobs[first].start_s as f64, end_s as f64, self.rect.height() * 0.6).translate(drop_by);
            self.painter.rect(bar, 2.0, category(index), Stroke::new(1.0, self.palette.canvas), StrokeKind::Inside);
            let (seen, ink) = (bar.intersect(self.rect), ink_on(category(index)));
            let name =
                (seen.width() > 20.0).then(|| self.painter.layout_no_wrap(delivery.name.clone(), small_font(), ink));
            if let Some(name) = name.filter(|name| name.size().x + 6.0 < seen.width() && seen.height() >= 10.0) {
                self.painter.galley(seen.center() - name.size() / 2.0, name, ink);
            }
            if selected == Subject::Delivery(delivery.id.key()) {
                self.outline(bar);
            }
            hit = self.is_under_pointer(bar).then_some(Hit::Delivery(index)).or(hit);
        }
        for (index, due_h) in deliveries().filter_map(|(index, delivery)| Some((index, delivery.due_h?))) {
            let top = Pos2::new(self.axis.x(3600.0 * due_h), self.rect.top());

            self.painter.add(pointer(top, category(index), self.palette.text));
            hit = self
                .is_under_pointer(Rect::from_center_size(top, vec2(10.0, 10.0)))
                .then_some(Hit::Delivery(index))
                .or(hit);
        }
        hit
    }

    fn bar(&self, from_s: f64, to_s: f64, thickness: f32) -> Rect {
        Rect::from_x_y_ranges(
            self.axis.range(from_s, to_s),
            egui::Rangef::point(self.rect.center().y).expand(thickness / 2.0),
        )
    }

    fn is_under_pointer(&self, bar: Rect) -> bool {
        self.pointer.is_some_and(|pointer| self.rect.contains(pointer) && bar.x_range().contains(pointer.x))
    }

    fn outline(&self, bar: Rect) {
        self.painter.rect_stroke(bar, 1.0, Stroke::new(2.0, self.palette.text), StrokeKind::Outside);
    }
}
