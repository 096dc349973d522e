//! The weight of a statically determinate topology, in microseconds. Its forces do not depend on its sections, so one
//! solve and a look in a table size every bar. Nothing here takes longer for the ground structure being large.

use crate::truss::Point;
use crate::truss::analysis::{Allowed, Ground, Skyline};
use std::collections::HashMap;

/// With every bar at unit stiffness, a pivot under this belongs to a mechanism, or very nearly.
const LEAST_PIVOT: f64 = 1e-7;
/// Buckling lengths within one part in so many share a table of capacities. Finer is slower to start.
const LENGTH_CLASSES: f64 = 500.0;
/// The weight of a bar that no section bears, against the largest scaled up. High enough to leave, low enough to cross.
const FOR_NO_SECTION: f64 = 3.0;

/// A ground structure whose groups are single bars and whose joints stay put, as tables.
pub struct Lattice {
    pub at: Vec<Point>,
    /// By joint: the others that it has a link to, each with that link.
    neighbours: Vec<Vec<(usize, usize)>>,
    spans: Vec<Span>,
    /// Links of nearly one length share theirs.
    capacities: Vec<Vec<Capacity>>,
    /// By joint, its place in the narrow order.
    ranks: Vec<usize>,
}

struct Span {
    along: Point,
    length: f64,
    capacities: usize,
}

/// The forces that one section can bear. It is too slender for those that are below 0.
struct Capacity {
    area: f64,
    forces: [f64; 2],
    /// The most that it or any lighter one can bear.
    best_so_far: [f64; 2],
}

/// A kept link and its area.
pub type Sized = (usize, f64);

impl Lattice {
    pub fn suits(ground: &Ground) -> bool {
        ground.moves.is_empty() && ground.links.len() == ground.groups.len()
    }

    pub fn new(ground: &Ground) -> Self {
        let (at, mut known, mut capacities) = (ground.places(&[]), HashMap::new(), Vec::new());
        let (mut neighbours, mut spans, mut ranks) = (vec![Vec::new(); at.len()], Vec::new(), vec![0; at.len()]);
        for (index, link) in ground.links.iter().enumerate() {
            let ([from, to], rule) = (link.ends, &ground.rules[link.group]);
            let (along, length) = ((at[to] - at[from]).normalize(), (at[to] - at[from]).norm());
            let buckling_length = rule.buckling_length(length);
            let place = *known
                .entry((rule.catalogue, (LENGTH_CLASSES * buckling_length.ln()) as i64))
                .or_insert(capacities.len());
            capacities.extend((place == capacities.len()).then(|| capacities_of(ground, link.group, buckling_length)));
            spans.push(Span { along, length, capacities: place });
            neighbours[from].push((to, index));
            neighbours[to].push((from, index));
        }
        neighbours.iter_mut().for_each(|own| own.sort_by_key(|&(_, link)| spans[link].length.to_bits()));
        ground.order.iter().enumerate().for_each(|(rank, &joint)| ranks[joint] = rank);
        Self { at, neighbours, spans, capacities, ranks }
    }

    /// Each with its link, the nearest first, as far as links of the `longest` length go.
    pub fn neighbours(&self, joint: usize, longest: f64) -> &[(usize, usize)] {
        let all = &self.neighbours[joint];
        &all[..all.partition_point(|(_, link)| self.spans[*link].length <= longest)]
    }

    pub fn link(&self, from: usize, to: usize, longest: f64) -> Option<usize> {
        self.neighbours(from, longest).iter().find(|(other, _)| *other == to).map(|(_, link)| *link)
    }

    /// The area of the lightest section that bears this pull and this push. Past the catalogue it rises steeply.
    fn area_for(&self, link: usize, needs: [f64; 2]) -> f64 {
        let all = &self.capacities[self.spans[link].capacities];
        let bears = |forces: [f64; 2]| forces[0] >= needs[0] && forces[1] >= needs[1];
        let first = all.partition_point(|own| !bears(own.best_so_far));
        let beyond = || {
            let last = &all[all.len() - 1];
            let excess = [0, 1].map(|side| needs[side] / last.best_so_far[side].max(1e-3 * needs[side]).max(1e-300));
            FOR_NO_SECTION * last.area * excess[0].max(excess[1]).max(1.0)
        };
        all[first..].iter().find(|own| bears(own.forces)).map_or_else(beyond, |own| own.area)
    }

    /// Sizes the `bars`, whose present areas give the self-weight, and gives the weight. `None` for a mechanism, and once
    /// it is known to be over `most`. The `work` is added to.
    pub fn size(&self, ground: &Ground, bars: &mut [Sized], most: f64, work: &mut usize) -> Option<f64> {
        let statics = Statics::new(self, ground, bars, work)?;
        let forces = Vec::from_iter(ground.checked.iter().map(|&loading| statics.forces_under(loading, bars)));
        let trace = 1e-9 * forces.iter().flatten().fold(0.0, |most: f64, force| most.max(force.abs()));
        for (index, (link, area)) in bars.iter_mut().enumerate() {
            let own = forces[ground.strength.clone()].iter().map(|case| case[index]);
            let needs = own.fold([0.0_f64; 2], |[pull, push], force| [pull.max(force), push.max(-force - trace)]);
            *area = self.area_for(*link, needs);
        }
        let weight = |bars: &[Sized]| {
            let volume: f64 = bars.iter().map(|(link, area)| area * self.spans[*link].length).sum();
            Some(volume * ground.truss.material.density).filter(|weight| *weight <= most)
        };
        weight(bars)?;
        for case in ground.service.clone().filter(|_| ground.truss.limits.displacement.is_some()) {
            statics.stiffen(&forces[case], bars);
        }
        weight(bars)
    }
}

fn capacities_of(ground: &Ground, group: usize, buckling_length: f64) -> Vec<Capacity> {
    let mut best_so_far = [-1.0_f64; 2];
    let capacity = |&(profile, _): &(_, usize)| {
        let allowed = Allowed::buckling_over(ground, profile, buckling_length);
        let pull = if allowed.slenderness[0] <= 1.0 { allowed.tension * profile.area } else { -1.0 };
        let push =
            if allowed.slenderness[1] <= 1.0 { allowed.compression.min(allowed.buckling) * profile.area } else { 0.0 };
        best_so_far = [best_so_far[0].max(pull), best_so_far[1].max(push)];
        Capacity { area: profile.area, forces: [pull, push], best_so_far }
    };
    ground.catalogue(group).sections.iter().map(capacity).collect()
}

/// The factor of a topology with every bar at unit stiffness.
struct Statics<'a> {
    lattice: &'a Lattice,
    ground: &'a Ground,
    /// Those that a bar ends at, in the narrow order, each with the places of its axes. A held axis has the place `free`.
    joints: Vec<(usize, [usize; 3])>,
    free: usize,
    /// By bar: the places of its ends' axes.
    ends: Vec<[[usize; 3]; 2]>,
    matrix: Skyline,
}

impl<'a> Statics<'a> {
    fn new(lattice: &'a Lattice, ground: &'a Ground, bars: &[Sized], work: &mut usize) -> Option<Self> {
        let mut slots = vec![u16::MAX; lattice.at.len()];
        let mut joints = Vec::with_capacity(bars.len());
        for joint in bars.iter().flat_map(|(link, _)| ground.links[*link].ends) {
            joints.extend((std::mem::replace(&mut slots[joint], 0) == u16::MAX).then_some((joint, [0; 3])));
        }
        joints.sort_unstable_by_key(|(joint, _)| lattice.ranks[*joint]);
        let (free, mut next) = (joints.iter().map(|(joint, _)| ground.free_axes(*joint)).sum(), 0..);
        for (slot, (joint, axes)) in (0..).zip(&mut joints) {
            let is_free = |axis: usize| axis < ground.dimensions && !ground.joints[*joint].fixed[axis];
            *axes = [0, 1, 2].map(|axis| is_free(axis).then(|| next.next()).flatten().unwrap_or(free));
            slots[*joint] = slot;
        }
        let ends = bars.iter().map(|(link, _)| ground.links[*link].ends.map(|end| joints[usize::from(slots[end])].1));
        let (ends, mut first) = (Vec::from_iter(ends), Vec::from_iter(0..=free));
        for own in ends.iter().map(|own| own.as_flattened()) {
            let least = own.iter().copied().min().unwrap_or(0);
            own.iter().for_each(|&axis| first[axis] = first[axis].min(least));
        }
        first.pop();
        let mut matrix = Skyline::new(first);
        for ((link, _), own) in bars.iter().zip(&ends) {
            let along = lattice.spans[*link].along;
            let (mut entries, mut count) = ([(0, 0.0); 6], 0);
            for (axes, sign) in own.iter().zip([-1.0, 1.0]) {
                for axis in (0..ground.dimensions).filter(|&axis| axes[axis] < free && along[axis] != 0.0) {
                    (entries[count], count) = ((axes[axis], sign * along[axis]), count + 1);
                }
            }
            for (at, &(one, cosine)) in entries[..count].iter().enumerate() {
                for &(other, share) in &entries[..=at] {
                    let slot = matrix.slot(one.max(other), one.min(other));
                    matrix.values[slot] += cosine * share;
                }
            }
        }
        *work += matrix.work() + (2 + ground.checked.len()) * (2 * matrix.values.len() + 50 * bars.len());
        let stands = matrix.factorise()
            && (0..free).all(|axis| matrix.values[matrix.slot(axis, axis)].powi(2) < 1.0 / LEAST_PIVOT);
        stands.then_some(Self { lattice, ground, joints, free, ends, matrix })
    }

    fn forces_under(&self, loading: usize, bars: &[Sized]) -> Vec<f64> {
        let (loading, mut loads) = (&self.ground.loadings[loading], vec![0.0; self.free + 1]);
        for (joint, force) in &loading.loads {
            let slot =
                self.joints.binary_search_by_key(&self.lattice.ranks[*joint], |(own, _)| self.lattice.ranks[*own]);
            slot.into_iter().for_each(|slot| push(&mut loads, self.joints[slot].1, *force));
        }
        let gravity = loading.gravity * self.ground.truss.material.density / 2.0;
        for ((link, area), ends) in bars.iter().zip(&self.ends).take_while(|_| gravity != Point::zeros()) {
            ends.iter().for_each(|axes| push(&mut loads, *axes, gravity * (area * self.lattice.spans[*link].length)));
        }
        self.forces(loads, bars)
    }

    fn forces(&self, mut loads: Vec<f64>, bars: &[Sized]) -> Vec<f64> {
        self.matrix.solve(&mut loads);
        loads[self.free] = 0.0;
        let stretch = |((link, _), [from, to]): (&Sized, &[[usize; 3]; 2])| {
            self.lattice.spans[*link].along.dot(&Point::from_fn(|axis, _| loads[to[axis]] - loads[from[axis]]))
        };
        bars.iter().zip(&self.ends).map(stretch).collect()
    }

    /// Adds area where it does most for the worst displacement under these `forces`, until that is within its limit.
    fn stiffen(&self, forces: &[f64], bars: &mut [Sized]) -> Option<()> {
        let (truss, spans, mut moved) = (&self.ground.truss, &self.lattice.spans, vec![0.0; self.free + 1]);
        for (((link, area), force), [from, to]) in bars.iter().zip(forces).zip(&self.ends) {
            let stretch = spans[*link].along * (force * spans[*link].length / (truss.material.modulus * area));
            push(&mut moved, *from, -stretch);
            push(&mut moved, *to, stretch);
        }
        self.matrix.solve(&mut moved);
        let axes = self.joints.iter().flat_map(|(joint, axes)| axes.iter().zip(self.ground.joints[*joint].watched));
        let watched = axes.filter(|(axis, is_watched)| *is_watched && **axis < self.free).map(|(axis, _)| *axis);
        let (worst, most) =
            (watched.max_by_key(|&axis| moved[axis].abs().to_bits())?, truss.limits.displacement.as_ref()?.max);
        (moved[worst].abs() > most).then_some(())?;
        let mut unit = vec![0.0; self.free + 1];
        unit[worst] = moved[worst].signum() / truss.material.modulus;
        // By virtual work, a bar adds its length times its share over its area. The best areas go as the shares' roots.
        let shares = Vec::from_iter(self.forces(unit, bars).into_iter().zip(forces).map(|(own, force)| own * force));
        let (roots, mut factor) = (Vec::from_iter(shares.iter().map(|share| share.max(0.0).sqrt())), f64::INFINITY);
        for _ in 0..5 {
            let (mut grown, mut rest) = (0.0, most);
            for ((&(link, area), share), root) in bars.iter().zip(&shares).zip(&roots) {
                if factor * root > area {
                    grown += spans[link].length * root;
                } else {
                    rest -= spans[link].length * share / area;
                }
            }
            factor = grown / rest.max(1e-3 * most);
        }
        bars.iter_mut().zip(roots).for_each(|((_, area), root)| *area = area.max(factor * root));
        Some(())
    }
}

#[inline]
fn push(loads: &mut [f64], axes: [usize; 3], force: Point) {
    axes.into_iter().zip(&force).for_each(|(axis, force)| loads[axis] += force);
}
