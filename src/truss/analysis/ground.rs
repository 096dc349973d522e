//! A valid problem in the indexed form that analyses work on.

use super::ordering::narrow_order;
use crate::truss::{AXES, Point, Truss};
use std::collections::HashMap;
use std::sync::Arc;

pub struct Ground {
    pub truss: Arc<Truss>,
    pub dimensions: usize,
    /// These two are in the order of the file.
    pub joints: Vec<Joint>,
    pub links: Vec<Link>,
    /// The groups' ids, in order. A group is known by its place here.
    pub groups: Vec<u32>,
    /// By group, its links.
    pub links_of: Vec<Vec<usize>>,
    /// The sections by rising area, each with its place in the file.
    pub catalogue: Vec<(Profile, usize)>,
    /// For each load case, joints and their forces.
    pub loads: Vec<Vec<(usize, Point)>>,
    /// For each shape variable: a joint, an axis and a factor.
    pub moves: Vec<Vec<(usize, usize, f64)>>,
    /// The joints in an order that keeps the stiffness matrix narrow.
    pub(super) order: Vec<usize>,
}

pub struct Joint {
    pub at: Point,
    pub fixed: [bool; 3],
    /// It is loaded, or a support that is not optional.
    pub necessary: bool,
    /// The axes on which its displacement is limited.
    pub watched: [bool; 3],
}

#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [usize; 2],
    pub group: usize,
}

/// What the analysis needs of a section.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Profile {
    pub area: f64,
    /// 0 where it is not known.
    pub gyration: f64,
}

impl Ground {
    /// `truss` must have no faults.
    pub fn new(truss: Arc<Truss>) -> Self {
        let index: HashMap<u32, usize> = truss.nodes.iter().map(|node| node.id).zip(0..).collect();
        let groups = truss.groups();
        let links = truss.bars.iter().map(|bar| Link {
            ends: [index[&bar.nodes[0]], index[&bar.nodes[1]]],
            group: groups.partition_point(|&group| group < bar.group),
        });
        let links: Vec<_> = links.collect();
        let mut links_of = vec![Vec::new(); groups.len()];
        links.iter().enumerate().for_each(|(link, each)| links_of[each.group].push(link));
        let loads = truss
            .load_cases
            .iter()
            .map(|case| case.loads.iter().map(|load| (index[&load.node], load.vector())).collect());
        let loads: Vec<Vec<_>> = loads.collect();
        let mut joints = joints(&truss);
        loads.iter().flatten().for_each(|(joint, force)| joints[*joint].necessary |= *force != Point::zeros());
        let axis = |name: &str| AXES.iter().take_while(|axis| **axis != name).count();
        let moves = truss
            .shape
            .iter()
            .map(|each| each.moves.iter().map(|m| (index[&m.node], axis(&m.axis), m.factor)).collect());
        let (dimensions, order, moves) =
            (truss.dimensions(), narrow_order(joints.len(), links.iter().map(|link| link.ends)), moves.collect());
        Self { catalogue: catalogue(&truss), truss, dimensions, joints, links, groups, links_of, loads, moves, order }
    }

    pub fn first_shape(&self) -> Vec<f64> {
        self.truss.shape.iter().map(|variable| variable.first_value()).collect()
    }

    pub fn section(&self, index: usize) -> Profile {
        self.catalogue[index].0
    }

    /// The first section of at least `area`, or else the largest.
    pub fn up(&self, area: f64) -> usize {
        self.catalogue.partition_point(|(section, _)| section.area < area * (1.0 - 1e-12)).min(self.catalogue.len() - 1)
    }

    /// The last section of at most `area`, or else the smallest.
    pub fn down(&self, area: f64) -> usize {
        self.catalogue.partition_point(|(section, _)| section.area <= area * (1.0 + 1e-12)).saturating_sub(1)
    }

    /// Puts the groups whose bars lie nearest to those of `middle` first.
    pub fn sort_around(&self, middle: usize, groups: &mut [usize]) {
        let centre = |group: usize| {
            let ends = self.links_of[group].iter().flat_map(|&link| self.links[link].ends);
            ends.map(|joint| self.joints[joint].at).sum::<Point>() / (2 * self.links_of[group].len()) as f64
        };
        let from = centre(middle);
        // The bits of a distance sort as it does.
        groups.sort_by_cached_key(|&group| (centre(group) - from).norm().to_bits());
    }

    pub fn area_range(&self) -> (f64, f64) {
        (self.section(0).area, self.section(self.catalogue.len() - 1).area)
    }

    /// By joint, how many bars of the `kept` groups end there.
    pub fn degrees(&self, kept: &[bool]) -> Vec<usize> {
        let mut degrees = vec![0; self.joints.len()];
        self.links
            .iter()
            .filter(|link| kept[link.group])
            .flat_map(|link| link.ends)
            .for_each(|joint| degrees[joint] += 1);
        degrees
    }

    /// How many bars a joint needs to be held in place.
    pub fn free_axes(&self, joint: usize) -> usize {
        self.joints[joint].fixed[..self.dimensions].iter().filter(|fixed| !**fixed).count()
    }
}

fn joints(truss: &Truss) -> Vec<Joint> {
    let joint = |node: &crate::truss::Node| {
        let rule =
            truss.limits.displacement.as_ref().filter(|rule| rule.nodes.is_empty() || rule.nodes.contains(&node.id));
        Joint {
            at: node.point(),
            fixed: AXES.map(|axis| node.fixed.contains(axis)),
            necessary: !node.fixed.is_empty() && !node.optional,
            watched: AXES.map(|axis| rule.is_some_and(|rule| rule.axes.is_empty() || rule.axes.contains(axis))),
        }
    };
    truss.nodes.iter().map(joint).collect()
}

/// Of sections with one area, only that with the greatest gyration is worth choosing.
fn catalogue(truss: &Truss) -> Vec<(Profile, usize)> {
    let profiles =
        truss.sections.iter().map(|each| Profile { area: each.area, gyration: each.gyration.unwrap_or(0.0) });
    let mut catalogue: Vec<_> = profiles.zip(0..).collect();
    catalogue.sort_by(|(a, _), (b, _)| a.area.total_cmp(&b.area).then(b.gyration.total_cmp(&a.gyration)));
    catalogue.dedup_by_key(|(section, _)| section.area);
    catalogue
}
