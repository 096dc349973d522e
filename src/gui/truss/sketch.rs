//! Paints a truss and a design on it, large or small.

use super::camera::Projection;
use super::review::Review;
use crate::gui::widgets::Sign;
use crate::gui::widgets::theme::{self, Palette, category};
use crate::truss::Point;
use crate::truss::check::{BarReport, Report};
use egui::{Color32, Painter, Pos2, Shape, Stroke};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Colouring {
    #[default]
    Force,
    Usage,
    Section,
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
    /// The groups that are drawn alone.
    pub only: Option<&'a std::collections::BTreeSet<u32>>,
}

pub const FORCE_LEGEND: [(&str, Sign, usize); 2] = [("Tension", Sign::Band, 0), ("Compression", Sign::Hollow, 5)];
/// Of a bar that is pulled in one case and pushed in another.
pub const REVERSING: (&str, Sign, usize) = ("Either", Sign::Hollow, 3);
pub const DIFFERENCE_LEGEND: [(&str, Sign, usize); 3] =
    [("Only here", Sign::Band, 2), ("Only in the other", Sign::Dashes, 3), ("Other section", Sign::Hollow, 1)];

impl Sketch<'_> {
    pub fn line(&self, bar: usize) -> Option<[Pos2; 2]> {
        self.only.is_none_or(|groups| groups.contains(&self.review.truss.bars[bar].group)).then_some(())?;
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

    /// Width shows area. Compression is hollow too, so it is not told by colour alone. With no `loading`, the forces are
    /// those of the envelope.
    pub fn design(&self, report: &Report, colouring: Colouring, loading: Option<usize>) {
        let sections = if colouring == Colouring::Section { report.sections() } else { Vec::new() };
        self.bars(report, |index, bar| {
            let forces =
                loading.map_or(bar.usage.map(|own| own.envelope), |loading| bar.force(loading).map(|own| [own; 2]));
            match (colouring, forces.map(|[least, most]| (least < 0.0, most > 0.0)), bar.usage) {
                (Colouring::Group, ..) => (self.group_colour(index), false),
                (Colouring::Section, ..) => {
                    (category(sections.iter().position(|own| **own == bar.section).unwrap_or(0)), false)
                }
                (Colouring::Usage, _, Some(usage)) => (theme::scale(usage.ratio), false),
                (Colouring::Force, Some((true, true)), _) => (category(REVERSING.2), true),
                (Colouring::Force, Some((is_pushed, is_pulled)), _) if is_pushed || is_pulled => {
                    (category(FORCE_LEGEND[usize::from(is_pushed)].2), is_pushed)
                }
                _ => (self.palette.faint_text, false),
            }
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
            if bar.fails {
                // A cross at its middle, so that it is not told by colour alone.
                self.painter.line_segment(line, Stroke::new(width + 5.0, self.palette.bad));
                let (middle, reach) = (line[0].lerp(line[1], 0.5), 3.0 + self.thickest / 2.0);
                [egui::vec2(reach, reach), egui::vec2(reach, -reach)].into_iter().for_each(|arm| {
                    _ = self.painter.line_segment([middle - arm, middle + arm], Stroke::new(2.0, self.palette.bad))
                });
            }
            self.bar(line, width, colour, is_hollow);
        }
    }

    pub fn bar(&self, line: [Pos2; 2], width: f32, colour: Color32, is_hollow: bool) {
        self.painter.line_segment(line, Stroke::new(width.max(1.0), colour));
        if is_hollow && width >= 2.5 {
            self.painter.line_segment(line, Stroke::new(width / 3.2, colour.lerp_to_gamma(self.palette.canvas, 0.75)));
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
