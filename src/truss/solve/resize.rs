//! Fully stressed resizing: new sections from the last analysis, taking the bars' forces to stay as they are.

use super::archive::FEASIBLE;
use crate::truss::analysis::{Allowed, Frame, Governs, Profile};

/// What the last analysis asks of each group.
pub struct Demand {
    /// The factor by which its area must grow for its bars to pass.
    pub growth: Vec<f64>,
    /// The total of its bars.
    pub lengths: Vec<f64>,
    areas: Vec<f64>,
}

impl Demand {
    pub fn of(frame: &Frame, profiles: &[Profile]) -> Self {
        let (mut growth, mut lengths) = (vec![0.0_f64; profiles.len()], vec![0.0; profiles.len()]);
        let limits = &frame.ground.truss.limits;
        for (index, (member, (ratio, governs))) in frame.members.iter().zip(frame.usages(profiles)).enumerate() {
            let mut needed = ratio;
            // Euler's stress rises with the area too, so half the growth comes free.
            if governs == Governs::Buckling && limits.aisc_asd.is_none() {
                let unbuckled = Allowed {
                    buckling: f64::INFINITY,
                    ..Allowed::of(&frame.ground.truss, profiles[member.group], member.length)
                };
                needed = ratio.sqrt().max(unbuckled.usage(frame.stresses_of(index), 0.0).0);
            }
            growth[member.group] = growth[member.group].max(needed);
            lengths[member.group] += member.length;
        }
        Self { growth, lengths, areas: profiles.iter().map(|profile| profile.area).collect() }
    }

    /// The area that a group now at `section` would need. It may be beyond the catalogue.
    pub fn needed_area(&self, frame: &Frame, group: usize, section: usize) -> f64 {
        let (ground, wanted) = (frame.ground, self.areas[group] * self.growth[group]);
        if self.growth[group] <= FEASIBLE {
            return self.areas[group];
        }
        let passing = self.first_passing(frame, group, section, ground.catalogue.len() - 1);
        passing.map_or(wanted.max(ground.area_range().1), |section| ground.section(section).area)
    }

    pub fn first_passing(&self, frame: &Frame, group: usize, low: usize, high: usize) -> Option<usize> {
        let (ground, wanted) = (frame.ground, self.areas[group] * self.growth[group] / FEASIBLE);
        if ground.truss.limits.aisc_asd.is_none() {
            return Some(ground.up(wanted).max(low))
                .filter(|&section| section <= high && ground.section(section).area >= wanted);
        }
        // Gyration does not rise with area, so each section has to be tried.
        let (noise, mut stresses) = (frame.noise(), Vec::new());
        let members: Vec<_> = frame.members.iter().enumerate().filter(|(_, member)| member.group == group).collect();
        (low..=high).find(|&section| {
            let profile = ground.section(section);
            members.iter().all(|(index, member)| {
                stresses.clear();
                stresses
                    .extend(frame.stresses_of(*index).iter().map(|stress| stress * self.areas[group] / profile.area));
                Allowed::of(&ground.truss, profile, member.length).usage(&stresses, noise).0 <= FEASIBLE
            })
        })
    }
}

/// Resizes for stress, and then for displacement. `penalties` is by kept group: a high one keeps it from shrinking.
pub fn resize(frame: &Frame, demand: &Demand, move_limit: f64, penalties: &[f64], sections: &mut [usize]) {
    let (ground, mut highest) = (frame.ground, vec![0; sections.len()]);
    for (&group, penalty) in frame.groups.iter().zip(penalties) {
        let low = ground.up(demand.areas[group] / (1.0 + (move_limit - 1.0) * (1.0 - penalty).exp()));
        highest[group] = ground.up(demand.areas[group] * move_limit);
        sections[group] = demand.first_passing(frame, group, low, highest[group]).unwrap_or(highest[group]);
    }
    stiffen(frame, demand, &highest, sections);
}

/// Grows the groups that do most for the worst displacement, until the predicted ones are all within the limit.
pub fn stiffen(frame: &Frame, demand: &Demand, highest: &[usize], sections: &mut [usize]) {
    let (ground, area) = (frame.ground, |section: usize| frame.ground.section(section).area);
    let Some(rule) = &ground.truss.limits.displacement else { return };
    for _ in 0..60 {
        let Some((case, axis, moved)) =
            worst_predicted(frame, demand, sections).filter(|worst| worst.2.abs() > rule.max)
        else {
            return;
        };
        // By virtual work, a group adds its share over its area to the displacement.
        let (mut unit, mut shares) = (vec![0.0; frame.free + 1], vec![0.0; sections.len()]);
        unit[axis] = moved.signum();
        frame.solve(&mut unit);
        for (index, member) in frame.members.iter().enumerate() {
            let stretch = member.along.dot(&frame.spread(member, &unit));
            shares[member.group] += stretch * frame.stresses_of(index)[case] * demand.areas[member.group].powi(2);
        }
        let helpful: Vec<_> = frame
            .groups
            .iter()
            .copied()
            .filter(|&group| shares[group] > 0.0 && sections[group] < highest[group])
            .collect();
        let gain = |group: usize, section: usize, next: usize| {
            shares[group] / (demand.lengths[group] * area(section) * area(next))
        };
        let best_gain = helpful.iter().map(|&group| gain(group, sections[group], sections[group])).fold(0.0, f64::max);
        let before = sections.to_vec();
        let saving = |group: usize, to: f64| shares[group] * (1.0 / area(before[group]) - 1.0 / to);
        let grown = |group: usize, power: f64| {
            let threshold = best_gain * 0.95_f64.powf(power);
            (shares[group] / (demand.lengths[group] * threshold))
                .sqrt()
                .clamp(area(before[group]), area(highest[group]))
        };
        let (wanted, mut low, mut high) = (moved.abs() - rule.max.max(0.95 * moved.abs()), 0.0, 100.0);
        while high - low >= 1.0 {
            let middle = (low + high) / 2.0;
            let is_enough = helpful.iter().map(|&group| saving(group, grown(group, middle))).sum::<f64>() >= wanted;
            (low, high) = if is_enough { (low, middle) } else { (middle, high) };
        }
        helpful.iter().for_each(|&group| sections[group] = ground.down(grown(group, high)));
        let mut liftable: Vec<_> = helpful.iter().copied().filter(|&group| sections[group] < highest[group]).collect();
        liftable
            .sort_by(|&a, &b| gain(b, sections[b], sections[b] + 1).total_cmp(&gain(a, sections[a], sections[a] + 1)));
        let mut saved: f64 = helpful.iter().map(|&group| saving(group, area(sections[group]))).sum();
        for group in liftable {
            if saved < wanted {
                saved += saving(group, area(sections[group] + 1)) - saving(group, area(sections[group]));
                sections[group] += 1;
            }
        }
        if before == sections {
            return;
        }
    }
}

/// The load case, axis and size of the greatest limited displacement that `sections` would give.
fn worst_predicted(frame: &Frame, demand: &Demand, sections: &[usize]) -> Option<(usize, usize, f64)> {
    let worst_in = |case: usize| {
        // A bar's extra stretch acts on the old frame as a pair of forces, so one solve predicts every axis.
        let mut change = vec![0.0; frame.free + 1];
        for (index, member) in frame.members.iter().enumerate() {
            let (old, new) = (demand.areas[member.group], frame.ground.section(sections[member.group]).area);
            let force = member.along * (frame.stresses_of(index)[case] * old * (old / new - 1.0));
            for axis in 0..3 {
                change[frame.axes[member.ends[0]][axis]] -= force[axis];
                change[frame.axes[member.ends[1]][axis]] += force[axis];
            }
        }
        frame.solve(&mut change);
        frame
            .watched
            .iter()
            .map(|&axis| (case, axis, frame.moved_in(case)[axis] + change[axis]))
            .max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))
    };
    (0..frame.cases()).filter_map(worst_in).max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))
}
