//! Paints a truss and a design on it, large or small.

use super::camera::Projection;
use super::review::Review;
use crate::gui::theme::{self, Palette, category, small_font};
use crate::gui::widgets::Sign;
use crate::truss::check::{BarReport, Report, TOLERANCE};
use crate::truss::{Node, Point};
use egui::{Align2, Color32, Painter, Pos2, Shape, Stroke, vec2};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Colouring {
    #[default]
    Force,
    Usage,
    Group,
}

pub struct Sketch<'a> {
    pub painter: &'a Painter,
    pub palette: &'a Palette,
    pub review: &'a Review,
    pub view: Projection,
    /// By node.
    pub places: Vec<Pos2>,
    /// Of the thickest bar.
    pub thickest: f32,
}

pub const FORCE_LEGEND: [(&str, Sign, usize); 2] = [("Tension", Sign::Band, 0), ("Compression", Sign::Hollow, 5)];
pub const DIFFERENCE_LEGEND: [(&str, Sign, usize); 3] =
    [("Only here", Sign::Band, 2), ("Only in the other", Sign::Dashes, 3), ("Other section", Sign::Hollow, 1)];

impl Sketch<'_> {
    pub fn line(&self, bar: usize) -> Option<[Pos2; 2]> {
        Some(self.review.ends[bar]?.map(|end| self.places[end]))
    }

    pub fn ground_structure(&self, colour: impl Fn(usize) -> Color32, width: f32) {
        let lines = (0..self.review.ends.len())
            .filter_map(|bar| Some(Shape::line_segment(self.line(bar)?, Stroke::new(width, colour(bar)))));
        self.painter.extend(lines);
    }

    pub fn group_colour(&self, bar: usize) -> Color32 {
        category(self.review.groups.partition_point(|group| *group < self.review.truss.bars[bar].group))
    }

    /// Width shows area. Compression is hollow too, so it is not told by colour alone.
    pub fn design(&self, report: &Report, colouring: Colouring, case: usize) {
        let most = report
            .bars
            .iter()
            .flatten()
            .filter_map(|bar| bar.stresses.get(case))
            .fold(0.0, |most, stress| stress.abs().max(most));
        self.bars(report, |index, bar| match (colouring, bar.stresses.get(case), bar.usage) {
            (Colouring::Group, ..) => (self.group_colour(index), false),
            (Colouring::Usage, _, Some((ratio, _))) if ratio > 1.0 + TOLERANCE => (self.palette.bad, true),
            (Colouring::Usage, _, Some((ratio, _))) => (theme::scale(ratio), false),
            (Colouring::Force, Some(&stress), _) if stress.abs() > 1e-6 * most => {
                (category(FORCE_LEGEND[usize::from(stress < 0.0)].2), stress < 0.0)
            }
            _ => (self.palette.faint_text, false),
        });
    }

    pub fn difference(&self, report: &Report, other: &Report) {
        let [here, there, resized] = DIFFERENCE_LEGEND.map(|(_, _, colour)| category(colour));
        let missing = (0..report.bars.len()).filter(|&bar| report.bars[bar].is_none() && other.bars[bar].is_some());
        missing
            .filter_map(|bar| self.line(bar))
            .for_each(|line| self.painter.extend(Shape::dashed_line(&line, Stroke::new(2.5, there), 7.0, 5.0)));
        self.bars(report, |index, bar| match &other.bars[index] {
            None => (here, false),
            Some(other) if other.section != bar.section => (resized, true),
            Some(_) => (self.palette.line, false),
        });
    }

    /// `look` gives a colour, and whether the bar is hollow.
    fn bars(&self, report: &Report, look: impl Fn(usize, &BarReport) -> (Color32, bool)) {
        let largest = report.bars.iter().flatten().map(|bar| bar.section.area).fold(0.0, f64::max);
        let depth = |index: usize| {
            self.review.ends[index].map_or(0.0, |ends| ends.map(|end| self.view.depth(&report.at[end])).iter().sum())
        };
        let mut kept: Vec<_> = report
            .bars
            .iter()
            .enumerate()
            .filter_map(|(index, bar)| Some((depth(index), index, bar.as_ref()?)))
            .collect();
        kept.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (line, index, bar) in kept.into_iter().filter_map(|(_, index, bar)| Some((self.line(index)?, index, bar))) {
            let ((colour, is_hollow), width) =
                (look(index, bar), self.thickest * (0.14 + 0.86 * (bar.section.area / largest).sqrt() as f32));
            self.painter.line_segment(line, Stroke::new(width.max(1.0), colour));
            if is_hollow && width >= 2.5 {
                self.painter
                    .line_segment(line, Stroke::new(width / 3.2, colour.lerp_to_gamma(self.palette.canvas, 0.75)));
            }
        }
    }

    /// The kept bars, or all with none kept, with each node moved by `offsets` times `factor`.
    pub fn moved(&self, report: &Report, offsets: &[Point], factor: f64, colour: Color32) {
        let places: Vec<_> =
            report.at.iter().zip(offsets).map(|(at, offset)| self.view.at(&(at + offset * factor))).collect();
        let none_kept = report.bars.iter().all(Option::is_none);
        for ends in self
            .review
            .ends
            .iter()
            .zip(&report.bars)
            .filter(|(_, bar)| none_kept || bar.is_some())
            .filter_map(|(ends, _)| *ends)
        {
            self.painter.extend(Shape::dashed_line(&ends.map(|end| places[end]), Stroke::new(1.3, colour), 6.0, 4.0));
        }
    }

    pub fn mechanism(&self, report: &Report, motion: &[Point]) {
        const SWING: f64 = 34.0;
        self.moved(report, motion, SWING / self.view.scale, self.palette.bad);
        for (place, motion) in self.places.iter().zip(motion).filter(|(_, motion)| motion.norm() > 1e-3) {
            self.painter.circle_stroke(*place, 8.0, Stroke::new(2.0, self.palette.bad));
            self.arrow(*place, self.view.way(&(motion * SWING)), self.palette.bad);
        }
    }

    pub fn node(&self, index: usize, node: &Node, is_used: bool, is_numbered: bool) {
        let (place, ink) = (self.places[index], if is_used { self.palette.text } else { self.palette.line });
        if !node.fixed.is_empty() {
            let is_pinned = node.fixed.len() >= self.review.truss.dimensions();
            let corners = vec![place, place + vec2(8.0, 14.0), place + vec2(-8.0, 14.0)];
            self.painter.add(Shape::convex_polygon(
                corners,
                if is_pinned { ink } else { self.palette.canvas },
                Stroke::new(1.3, ink),
            ));
            self.painter.hline(
                place.x - 11.0..=place.x + 11.0,
                place.y + if is_pinned { 14.0 } else { 18.0 },
                Stroke::new(1.5, ink),
            );
        }
        self.painter.circle(place, if is_numbered { 3.5 } else { 2.2 }, self.palette.canvas, Stroke::new(1.3, ink));
        if is_numbered {
            let number = self.painter.layout_no_wrap(
                node.id.to_string(),
                small_font(),
                if is_used { ink } else { self.palette.faint_text },
            );
            let rect = Align2::RIGHT_BOTTOM.anchor_size(place + vec2(-7.0, -6.0), number.size());
            self.painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 3.0, self.palette.canvas.gamma_multiply(0.85));
            self.painter.galley(rect.min, number, ink);
        }
    }

    pub fn loads(&self, case: usize) {
        let truss = &self.review.truss;
        let loads = truss.load_cases.get(case).map_or(&[][..], |case| &case.loads);
        let largest = loads.iter().map(|load| load.vector().norm()).fold(0.0, f64::max);
        for load in loads.iter().filter(|load| load.vector().norm().is_normal()) {
            let Some(index) = truss.nodes.iter().position(|node| node.id == load.node) else { continue };
            let size = load.vector().norm();
            let way = self.view.way(&(load.vector() / size * (18.0 + 22.0 * size / largest)));
            self.arrow(self.places[index], way, self.palette.good);
            // In space the figures would lie across the bars; the node's tooltip has them.
            if loads.len() <= 8 && truss.dimensions() == 2 {
                let label = format!("{} {}", crate::figures::significant(size), truss.units.force);
                self.painter.text(
                    self.places[index] + way + vec2(7.0, 0.0),
                    Align2::LEFT_CENTER,
                    label,
                    small_font(),
                    self.palette.good,
                );
            }
        }
    }

    pub fn arrow(&self, from: Pos2, way: egui::Vec2, colour: Color32) {
        let (tip, back) = (from + way, way.normalized() * 8.0);
        if way.length() > 8.0 {
            self.painter.line_segment([from, tip - back], Stroke::new(2.0, colour));
            self.painter.add(Shape::convex_polygon(
                vec![tip, tip - back + back.rot90() / 2.0, tip - back - back.rot90() / 2.0],
                colour,
                Stroke::NONE,
            ));
        }
    }
}
