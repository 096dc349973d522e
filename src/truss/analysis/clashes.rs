//! Bars that cannot both be built: they cross, or meet at too sharp an angle.

use super::Ground;
use crate::truss::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clash {
    /// In degrees.
    Angle(f64),
    Crossing,
}

/// The detailing limits at one shape.
pub struct Clashes<'a> {
    ground: &'a Ground,
    at: &'a [Point],
    /// In degrees, and its cosine. A hair short of the limit passes, and a hair above 0 is the same direction.
    least_angle: (f64, f64),
    /// Bars that come this close touch.
    reach: f64,
}

impl<'a> Clashes<'a> {
    pub fn new(ground: &'a Ground, at: &'a [Point]) -> Self {
        let (low, high) = at.iter().fold((at[0], at[0]), |(low, high), own| (low.inf(own), high.sup(own)));
        let degrees = (ground.truss.limits.min_angle_deg.unwrap_or(0.0) - 1e-4).max(1e-3);
        Self { ground, at, least_angle: (degrees, degrees.to_radians().cos()), reach: 1e-6 * (high - low).max() }
    }

    /// For two links of a truss that [limits clashes](Ground::limits_clashes).
    #[inline]
    pub fn between(&self, one: usize, other: usize) -> Option<Clash> {
        let [own, others] = [one, other].map(|link| self.ground.links[link].ends);
        if let Some(joint) = own.into_iter().find(|joint| others.contains(joint)) {
            let [u, v] = [own, others].map(|[from, to]| self.at[from + to - joint] - self.at[joint]);
            let cosine = Some(u.dot(&v) / (u.norm() * v.norm())).filter(|cosine| *cosine >= self.least_angle.1)?;
            return Some(cosine.min(1.0).acos().to_degrees()).filter(|own| *own < self.least_angle.0).map(Clash::Angle);
        }
        let [[a, b], [c, d]] = [own, others].map(|ends| ends.map(|joint| self.at[joint]));
        let are_apart = (a.inf(&b) - c.sup(&d)).max().max((c.inf(&d) - a.sup(&b)).max()) > self.reach;
        (self.ground.truss.limits.no_crossings && !are_apart && gap([a, b], [c, d]) <= self.reach)
            .then_some(Clash::Crossing)
    }

    /// Each pair among the links of the `kept` groups. Only those that overlap along x are compared.
    pub fn among(&self, kept: &[bool]) -> impl Iterator<Item = ([usize; 2], Clash)> {
        let own =
            self.ground.links.iter().enumerate().filter(|(_, link)| kept[link.group] && self.ground.limits_clashes());
        let extent = |(index, link): (usize, &super::ground::Link)| {
            let [from, to] = link.ends.map(|joint| self.at[joint].x);
            (from.min(to), from.max(to) + self.reach, index)
        };
        let mut links = Vec::from_iter(own.map(extent));
        links.sort_by(|a, b| a.0.total_cmp(&b.0));
        (0..links.len()).flat_map(move |first| {
            let (_, until, one) = links[first];
            let near = links[first + 1..].iter().take_while(|other| other.0 <= until);
            Vec::from_iter(
                near.filter_map(|&(.., other)| Some(([one.min(other), one.max(other)], self.between(one, other)?))),
            )
        })
    }
}

/// The least distance between two segments.
fn gap([a, b]: [Point; 2], [c, d]: [Point; 2]) -> f64 {
    let to_segment = |point: Point, from: Point, to: Point| {
        let share = ((point - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
        (point - from - share * (to - from)).norm()
    };
    let at_ends = [to_segment(a, c, d), to_segment(b, c, d), to_segment(c, a, b), to_segment(d, a, b)];
    let (u, v, offset) = (b - a, d - c, c - a);
    let normal = u.cross(&v);
    let [s, t] = [v, u].map(|way| offset.cross(&way).dot(&normal) / normal.norm_squared());
    let inside = ((0.0..=1.0).contains(&s) && (0.0..=1.0).contains(&t)).then(|| (s * u - offset - t * v).norm());
    at_ends.into_iter().chain(inside).fold(f64::INFINITY, f64::min)
}
