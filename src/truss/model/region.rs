//! The part of a plane that a layout may fill, and the grid of points that it is given.

use super::geometry::{Point, box_around};
use crate::files::{is_default, whole};
use crate::truss::point;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

pub type Corner = [f64; 2];

/// As a share of a region's size, how near counts as on.
const NEAR: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub outline: Vec<Corner>,
    /// They may overlap each other and the outline.
    #[serde(default, skip_serializing_if = "is_default")]
    pub holes: Vec<Vec<Corner>>,
    /// Lines along which a joint is held, both ways.
    #[serde(default, skip_serializing_if = "is_default")]
    pub walls: Vec<[Corner; 2]>,
    /// Of the grid, along the outline's longer side.
    #[serde(deserialize_with = "whole::one")]
    pub divisions: u32,
    /// Each member is charged as if it were this much longer.
    #[serde(default, skip_serializing_if = "is_default")]
    pub joint_length: f64,
    /// The joints then leave the grid.
    #[serde(default, skip_serializing_if = "is_default")]
    pub move_joints: bool,
}

impl Default for Region {
    fn default() -> Self {
        Self {
            outline: Vec::new(),
            holes: Vec::new(),
            walls: Vec::new(),
            divisions: 20,
            joint_length: 0.0,
            move_joints: false,
        }
    }
}

pub fn sides(ring: &[Corner]) -> impl Iterator<Item = [Point; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, to)| [point(from), point(to)])
}

/// Where two lines of a plane cross, if that is at no end of either.
pub fn crossing([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Point> {
    let turn = (b - a).xy().perp(&(d - c).xy());
    let shares = [d - c, b - a].map(|span| (c - a).xy().perp(&span.xy()) / turn);
    let is_across = turn.abs() > 1e-6 * (b - a).norm() * (d - c).norm();
    (is_across && shares.iter().all(|share| (1e-6..1.0 - 1e-6).contains(share))).then(|| a.lerp(&b, shares[0]))
}

/// The point of a line that is nearest to `at`.
pub fn nearest_on([from, to]: [Point; 2], at: Point) -> Point {
    let share = (at - from).dot(&(to - from)) / (to - from).norm_squared();
    from.lerp(&to, if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) })
}

pub fn encloses(ring: &[Corner], at: Point) -> bool {
    let passes =
        |[a, b]: &[Point; 2]| (a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y);
    sides(ring).filter(passes).count() % 2 == 1
}

/// Twelve sides that just clear a circle.
pub fn round_hole(centre: Point, radius: f64) -> Vec<Corner> {
    let corner = |index: i32| {
        let (angle, reach) = (TAU * (f64::from(index) + 0.5) / 12.0, radius / (PI / 12.0).cos());
        [centre.x + reach * angle.cos(), centre.y + reach * angle.sin()].map(|own| crate::figures::to_digits(own, 6))
    };
    (0..12).map(corner).collect()
}

impl Region {
    pub const MOST_DIVISIONS: u32 = 64;
    pub const MOST_CORNERS: usize = 300;

    pub fn rings(&self) -> impl Iterator<Item = &Vec<Corner>> + Clone {
        [&self.outline].into_iter().chain(&self.holes)
    }

    /// Of the outline and of the holes.
    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.rings().flat_map(|ring| sides(ring))
    }

    pub fn corners_mut(&mut self) -> impl Iterator<Item = &mut Corner> {
        self.outline.iter_mut().chain(self.holes.iter_mut().flatten()).chain(self.walls.iter_mut().flatten())
    }

    pub fn bounds(&self) -> (Point, Point) {
        box_around(self.outline.iter().map(|corner| point(corner))).unwrap_or_default()
    }

    /// The longer side of the box around it.
    pub fn size(&self) -> f64 {
        let (low, high) = self.bounds();
        (high - low).max()
    }

    /// On an edge it may say either.
    fn is_within(&self, at: Point) -> bool {
        encloses(&self.outline, at) && !self.holes.iter().any(|hole| encloses(hole, at))
    }

    /// An edge counts where there is material beside it. One that a hole shares with the outline has none.
    pub fn has_point(&self, at: Point) -> bool {
        let near = 10.0 * NEAR * self.size();
        (0..72)
            .map(|step| TAU * (f64::from(step) + 0.3) / 72.0)
            .any(|angle| self.is_within(at + point(&[angle.cos(), angle.sin()]) * near))
    }

    /// The edges cut a line into stretches, each of which is all in or all out.
    pub fn has_line(&self, [from, to]: [Point; 2]) -> bool {
        let (near, along, length) = (NEAR * self.size(), (to - from).normalize(), (to - from).norm());
        let (across, mut cuts) = (point(&[-along.y, along.x]), vec![0.0, length]);
        for [a, b] in self.edges() {
            let [first, second] = [a, b].map(|end| (end - from).dot(&across));
            let met = (first.abs() <= near).then_some(a);
            let met = met.or_else(|| (first * second < 0.0).then(|| a.lerp(&b, first / (first - second))));
            cuts.extend(met.map(|at| (at - from).dot(&along)).filter(|cut| (0.0..length).contains(cut)));
        }
        cuts.sort_by(f64::total_cmp);
        cuts.windows(2).filter(|ends| ends[1] - ends[0] > 100.0 * near).all(|ends| {
            let middle = from + along * (ends[0] + ends[1]) / 2.0;
            [2.0, -2.0].into_iter().any(|side| self.is_within(middle + across * side * near))
        })
    }

    pub fn wall_at(&self, at: Point) -> Option<[Point; 2]> {
        let (near, mut walls) = (10.0 * NEAR * self.size(), self.walls.iter().map(|wall| wall.map(|end| point(&end))));
        walls.find(|wall| (nearest_on(*wall, at) - at).norm() <= near)
    }

    /// Where joints may be, besides the `anchors`: at its corners, along its walls and edges, and on its grid.
    pub fn points(&self, anchors: &[Point]) -> Vec<Point> {
        let ((low, high), spacing) = (self.bounds(), self.size() / f64::from(self.divisions));
        // An even number of cells puts a row of points on the middle.
        let cells = (high - low).map(|side| {
            if side == self.size() { self.divisions.into() } else { 2.0 * (side / spacing / 2.0).round().max(1.0) }
        });
        let line = move |axis: usize| {
            (0..=cells[axis] as u32).map(move |at| low[axis] + (high - low)[axis] * f64::from(at) / cells[axis])
        };
        let lines = self.walls.iter().map(|wall| wall.map(|end| point(&end))).chain(self.edges());
        let meetings = lines.clone().flat_map(|own| self.edges().filter_map(move |other| crossing(own, other)));
        let corners = lines.clone().flatten().chain(meetings).map(|at| (at, 0.02));
        let on_lines = lines.flat_map(|[from, to]| {
            let axis = (to - from).iamax();
            let shares = line(axis).map(move |value| (value - from[axis]) / (to - from)[axis]);
            shares.filter(|share| (0.0..1.0).contains(share)).map(move |share| from + (to - from) * share)
        });
        let grid = line(0).flat_map(|x| line(1).map(move |y| point(&[x, y])));
        let mut points = anchors.to_vec();
        // Points that crowd each other add only slivers.
        for (at, room) in corners.chain(on_lines.chain(grid).map(|at| (at, 0.35))) {
            let room = (room * spacing.min((high - low).xy().min() / 2.0)).powi(2);
            if points.iter().all(|other| (other - at).norm_squared() > room) && self.has_point(at) {
                points.push(at);
            }
            if points.len() >= anchors.len() + crate::truss::MOST_NODES {
                break;
            }
        }
        points.split_off(anchors.len())
    }
}
