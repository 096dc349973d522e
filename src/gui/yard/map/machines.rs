//! Paints the rails, and the machines on them.

use super::Scene;
use crate::gui::widgets::pointer;
use crate::gui::widgets::theme::{category, ink_on, small_font};
use crate::yard::{Subject, Work};
use egui::{Rect, Stroke, StrokeKind, pos2, vec2};

impl Scene<'_> {
    /// Gives the machine under the pointer.
    pub fn machines(&self) -> Option<Subject> {
        let (yard, checked, palette) = (&self.review.yard, &self.review.checked, self.palette);
        let at_start = || yard.machines().map(|machine| machine.at_m).collect();
        let places: Vec<f64> =
            checked.as_ref().map_or_else(at_start, |checked| checked.motion.places(yard, self.time_s));
        for y in self.layout.rails.iter().flat_map(|y| [y - 2.0, y + 2.0]) {
            self.painter.hline(self.painter.clip_rect().x_range(), y, Stroke::new(1.0, palette.line));
        }
        let mut hit = None;
        for (index, machine) in yard.machines().enumerate().filter(|(index, _)| places[*index].is_finite()) {
            let centre = pos2(self.axis.x(places[index]), self.layout.rails[index]);
            let stopped =
                machine.outages.iter().any(|outage| (outage.from_h..outage.to_h).contains(&(self.time_s / 3600.0)));
            let leg = checked.as_ref().and_then(|checked| Some((checked, checked.motion.leg_at(index, self.time_s)?)));
            if let Some((checked, leg)) = leg.filter(|(_, leg)| leg.start_s as f64 <= self.time_s) {
                let pile = match leg.work {
                    Work::Dig(job) => checked.verdict.jobs[job].pile,
                    Work::Stack(tip) => checked.verdict.tips[tip].pile,
                };
                let end = pos2(centre.x, self.layout.band(yard.stockpiles[pile].row).center());
                self.painter.line_segment([centre, end], Stroke::new(2.5, palette.text));
                // A bucket wheel, or a chute.
                self.painter.add(match leg.work {
                    Work::Dig(_) => egui::epaint::CircleShape {
                        center: end,
                        radius: 4.5,
                        fill: category(index),
                        stroke: Stroke::new(1.5, palette.text),
                    }
                    .into(),
                    Work::Stack(_) => pointer(end - vec2(0.0, 4.0), category(index), palette.text),
                });
            }
            let (fill, name) = if stopped {
                (palette.idle, format!("⏸ {}", machine.name))
            } else {
                (category(index), machine.name.clone())
            };
            let name = self.painter.layout_no_wrap(name, small_font(), ink_on(fill));
            let mut body = Rect::from_center_size(centre, vec2(name.size().x + 12.0, 15.0));
            let clip = self.painter.clip_rect();
            if clip.x_range().contains(centre.x) {
                body = body.translate(vec2(
                    (clip.left() - body.left()).max(0.0) + (clip.right() - body.right()).min(0.0),
                    0.0,
                ));
            }
            let subject = self.review.machine_subject(index);
            let edge = Stroke::new(if self.selected == subject { 2.5 } else { 1.0 }, palette.text);
            self.painter.rect(body, 4.0, fill, edge, StrokeKind::Middle);
            self.painter.galley(body.center() - name.size() / 2.0, name, palette.text);
            hit = self.pointer.filter(|pointer| body.contains(*pointer)).map(|_| subject).or(hit);
        }
        hit
    }
}
