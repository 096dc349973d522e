//! Paints stacking jobs, and the lane of a dumper.

use super::lanes::{Hit, Lane};
use crate::clock::hours_to_s;
use crate::gui::widgets::hatch;
use crate::gui::widgets::theme::Palette;
use crate::names::shortenings;
use crate::yard::Subject;
use egui::{Color32, Rangef, Stroke, StrokeKind};

/// Bright colours stand for ships and grey for travel, so ore that is coming in is a dull brown.
pub fn stacking_colour(palette: &Palette) -> Color32 {
    palette.canvas.lerp_to_gamma(palette.text, 0.72).lerp_to_gamma(Color32::from_rgb(150, 105, 70), 0.55)
}

impl Lane<'_> {
    /// One stacking job, with as much of `name` as fits.
    pub fn tip(&self, index: usize, thickness: f32, name: &str, selected: Subject) -> Option<Hit> {
        let (tip, colour) = (&self.checked.verdict.tips[index], self.tints.dimmed(stacking_colour(self.palette), None));
        let bar = self.bar(tip.start_s as f64, tip.end_s as f64, thickness);
        bar.intersects(self.rect).then_some(())?;
        let edge = Stroke::new(if bar.width() > 4.0 { 0.5 } else { 0.0 }, self.palette.canvas);
        self.painter.rect(bar, 2.0, colour, edge, StrokeKind::Inside);
        if bar.width() > 13.0 {
            // The last digit of T110 would read as another train's number.
            let mut names = shortenings(name);
            names.retain(|own| own.chars().count() > 1 || name.ends_with(&format!(" {own}")));
            self.label(bar, &names, colour);
        }
        if self.checked.plan.stacking[tip.tip].pinned {
            self.painter.circle(bar.center_top(), 3.0, self.palette.accent, Stroke::new(1.0, self.palette.canvas));
        }
        if selected == Subject::Train(self.review.yard.arrivals[tip.train].id.key()) {
            self.painter.rect_stroke(bar, 2.0, Stroke::new(2.0, self.palette.accent), StrokeKind::Outside);
        }
        self.is_under_pointer(bar.expand(1.0)).then_some(Hit::Tip(index))
    }

    /// Each train's wait and its dumping.
    pub fn dumper(&self, dumper: usize, selected: Subject) -> Option<Hit> {
        let (yard, verdict, mut hit) = (&self.review.yard, &self.checked.verdict, None);
        let thickness = (0.56 * self.rect.height()).max(12.0);
        let [top, bottom] = [-0.5, 0.5].map(|side| self.rect.center().y + side * thickness);
        for (index, tip) in verdict.tips.iter().enumerate().filter(|(_, tip)| tip.dumper == dumper) {
            let (train, found) = (&yard.arrivals[tip.train], &verdict.trains[tip.train]);
            if found.tips.first() == Some(&index) {
                let comes_s = hours_to_s(train.earliest_h).max(0) as f64;
                let wait = self.between(comes_s, tip.start_s as f64, Rangef::new(bottom + 1.0, bottom + 3.0));
                self.painter.rect_filled(wait, 0.0, self.tints.dimmed(self.palette.faint_text, None));
            }
            if found.late_s > 0 && found.tips.last() == Some(&index) {
                let late =
                    self.between((tip.end_s - found.late_s) as f64, tip.end_s as f64, Rangef::new(top - 4.0, top));
                self.painter.rect_filled(late, 0.0, self.tints.dimmed(self.palette.bad, None));
            }
            hit = self.tip(index, thickness, &train.name, selected).or(hit);
        }
        for (index, outage) in yard.dumpers[dumper].outages.iter().enumerate() {
            let bar = self.bar(3600.0 * outage.from_h, 3600.0 * outage.to_h, thickness);
            hatch(&self.painter, bar, self.palette.faint_text);
            hit = self.is_under_pointer(bar).then_some(Hit::Shutdown(dumper, index)).or(hit);
        }
        hit
    }
}
