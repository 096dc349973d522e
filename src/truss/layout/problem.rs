//! What a layout is asked to carry, and between which joints.

use crate::figures::measured;
use crate::files::Fault;
use crate::truss::analysis::Ground;
use crate::truss::region::encloses;
use crate::truss::{AXES, Point, Region, Truss, box_around};
use std::sync::Arc;

/// Free axes times load cases. Near this a round takes minutes.
pub const MOST_ROWS: usize = 30_000;

/// Which members a layout may have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Source {
    /// The truss's own.
    #[default]
    Bars,
    /// Any between two of its nodes.
    AllPairs,
    /// Any inside its region, between the points of that region's grid.
    Region,
}

#[derive(Clone)]
pub struct Problem {
    pub truss: Arc<Truss>,
    pub source: Source,
    pub dimensions: usize,
    pub joints: Vec<Joint>,
    /// The strength checks that can govern.
    pub cases: Vec<Case>,
    /// For every strength check: one of `cases`, and the share of it that the check is.
    pub checks: Vec<(usize, f64)>,
    /// In tension and in compression.
    pub stresses: [f64; 2],
    /// Each member is charged as if it were this much longer (Parkes, 1975).
    pub joint_length: f64,
    /// The diagonal of the box around the joints, and the largest load.
    pub size: f64,
    pub force: f64,
}

#[derive(Clone, Copy)]
pub struct Joint {
    pub id: u32,
    pub at: Point,
    pub fixed: [bool; 3],
    /// It has a load, or is a support that was put there singly. It is never moved or merged away.
    pub is_anchor: bool,
}

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub loads: Vec<(usize, Point)>,
}

/// What is asked beyond the truss itself.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Asked {
    pub source: Source,
    pub joint_length: f64,
    pub moves_joints: bool,
}

impl Asked {
    /// A region has its own settings, which then hold.
    pub fn or_as_its_region_says(self, truss: &Truss) -> Self {
        let of = |own: &Region| Self {
            source: Source::Region,
            joint_length: own.joint_length,
            moves_joints: own.move_joints,
        };
        truss.region.as_ref().map_or(self, of)
    }
}

impl Problem {
    /// The truss of `ground` need only pass [`validate_for_a_layout`](crate::truss::validate_for_a_layout).
    pub fn new(ground: &Ground, source: Source, joint_length: f64) -> Result<Self, Fault> {
        let (truss, stresses) = (&ground.truss, ground.plastic_stresses());
        if let Some(side) = stresses.iter().position(|stress| !stress.is_finite()) {
            let side = ["tension", "compression"][side];
            let cause = format!("a layout needs the stress that is allowed in {side}; give that, or a design code");
            return Err(Fault::new("limits", cause));
        }
        let region = truss.region.as_ref().filter(|_| source == Source::Region);
        let own = truss.nodes.iter().zip(&ground.joints).zip(ground.places(&ground.first_shape()));
        let joints = Vec::from_iter(own.map(|((node, joint), at)| {
            let is_of_a_wall = joint.fixed[..2] == [true; 2] && region.is_some_and(|own| own.wall_at(at).is_some());
            let is_anchor = joint.is_loaded || joint.fixed != [false; 3] && !is_of_a_wall;
            Joint { id: node.id, at, fixed: joint.fixed, is_anchor }
        }));
        let (mut cases, checks) = governing_cases(ground);
        let joints = match region {
            Some(region) => in_a_region(region, &joints, &mut cases)?,
            None => joints,
        };
        let free = |joint: &Joint| joint.fixed[..ground.dimensions].iter().filter(|fixed| !**fixed).count();
        let (axes, count) = (joints.iter().map(free).sum::<usize>(), cases.len());
        if axes * count > MOST_ROWS {
            let cause = format!(
                "{axes} free axes in each of {count} load cases are too many for a layout; their product may be {MOST_ROWS}"
            );
            return Err(Fault::new("", cause));
        }
        let loads = cases.iter().flat_map(|case| &case.loads);
        let carried =
            loads.flat_map(|(joint, force)| force.iter().zip(joints[*joint].fixed).filter(|(_, fixed)| !fixed));
        let force = carried.fold(0.0, |most: f64, (force, _)| most.max(force.abs()));
        if force == 0.0 {
            let cause =
                "there is nothing for a layout to carry: it ignores self-weight, and loads that stand on supports";
            return Err(Fault::new("load cases", cause));
        }
        let size = box_around(joints.iter().map(|joint| joint.at)).map_or(0.0, |(low, high)| (high - low).norm());
        let (truss, dimensions, size) = (truss.clone(), ground.dimensions, if size > 0.0 { size } else { 1.0 });
        Ok(Self { truss, source, dimensions, joints, cases, checks, stresses, joint_length, size, force })
    }

    pub fn region(&self) -> Option<&Region> {
        self.truss.region.as_ref().filter(|_| self.source == Source::Region)
    }

    pub fn places(&self) -> Vec<Point> {
        self.joints.iter().map(|joint| joint.at).collect()
    }

    /// The volume that a cost of 1 in a [`Program`](super::program::Program) stands for.
    pub fn unit_volume(&self) -> f64 {
        self.size * self.force / self.stresses[0]
    }

    pub fn cannot_carry(&self, [joint, axis, case]: [usize; 3], is_in_parts: bool) -> Fault {
        let cause = match (self.source, is_in_parts) {
            (Source::Region, true) => "a hole cuts the region in two, and the supports do not hold this part",
            (Source::Region, false) => "the supports let the structure move or turn; add a support or a wall",
            (Source::Bars, _) => "the supports do not hold it, or the bars do not lead to them",
            (Source::AllPairs, _) => "the supports do not hold it, or the nodes lie in one line or plane",
        };
        let Joint { id, at, .. } = self.joints[joint];
        let (place, axis) =
            (Vec::from_iter(at.iter().take(self.dimensions).map(|own| measured(*own))).join("; "), AXES[axis]);
        let cause = format!("no layout can carry the load on node {id} along {axis}, at ({place}): {cause}");
        Fault::new(&self.cases[case].name, cause)
    }
}

/// A check that is a lighter copy of another needs no forces of its own.
fn governing_cases(ground: &Ground) -> (Vec<Case>, Vec<(usize, f64)>) {
    let (names, checked) = (ground.truss.loading_names(), &ground.checked[ground.strength.clone()]);
    let all = Vec::from_iter(checked.iter().map(|&loading| {
        let loads = ground.loadings[loading].loads.iter().filter(|(_, force)| *force != Point::zeros());
        Case { name: names[loading].clone(), loads: loads.copied().collect() }
    }));
    let size = |case: &Case| case.loads.iter().map(|(_, force)| force.norm()).sum::<f64>();
    let mut order = Vec::from_iter(0..all.len());
    order.sort_by(|&a, &b| size(&all[b]).total_cmp(&size(&all[a])));
    let (mut cases, mut checks) = (Vec::<Case>::new(), vec![(0, 0.0); all.len()]);
    for (index, own) in order.into_iter().map(|index| (index, &all[index])).filter(|(_, own)| size(own) > 0.0) {
        let is_like = |other: &Case| {
            let (share, mut pairs) = (size(own) / size(other), own.loads.iter().zip(&other.loads));
            own.loads.len() == other.loads.len()
                && pairs.all(|(a, b)| a.0 == b.0 && (a.1 - share * b.1).norm() <= 1e-8 * a.1.norm())
        };
        let place = cases.iter().position(is_like).unwrap_or(cases.len());
        cases.extend((place == cases.len()).then(|| own.clone()));
        checks[index] = (place, size(own) / size(&cases[place]));
    }
    (cases, checks)
}

/// The anchors, and then the region's own points. The loads are renumbered to suit.
fn in_a_region(region: &Region, nodes: &[Joint], cases: &mut [Case]) -> Result<Vec<Joint>, Fault> {
    let mut joints = Vec::from_iter(nodes.iter().copied().filter(|node| node.is_anchor));
    if let Some(joint) = joints.iter().find(|joint| !region.has_point(joint.at)) {
        let hole = region.holes.iter().position(|hole| encloses(hole, joint.at));
        let place = hole.map_or("outside the region".into(), |hole| format!("in hole {}", hole + 1));
        return Err(Fault::new(format!("node {}", joint.id), format!("it has a load or a support, and is {place}")));
    }
    for (joint, _) in cases.iter_mut().flat_map(|case| &mut case.loads) {
        *joint = nodes[..*joint].iter().filter(|node| node.is_anchor).count();
    }
    let points = region.points(&Vec::from_iter(joints.iter().map(|joint| joint.at)));
    let first = joints.iter().map(|joint| joint.id).max().unwrap_or(0) + 1;
    joints.extend((first..).zip(points).map(|(id, at)| Joint { id, at, fixed: [false; 3], is_anchor: false }));
    joints
        .iter_mut()
        .filter(|joint| region.wall_at(joint.at).is_some())
        .for_each(|joint| joint.fixed = [true, true, false]);
    if joints.iter().all(|joint| joint.fixed == [false; 3]) {
        return Err(Fault::new("region", "no wall touches it, and it has no support"));
    }
    Ok(joints)
}
