//! The thesis's counting tests of a topology, and the (1+1)-EA that repairs one (section 5.3).
//! They are necessary for a stable truss, but not enough.

use crate::search::Random;
use crate::truss::analysis::Ground;
use rand::RngExt;

/// Flips before it gives up. More repairs more topologies, and holds up the swarm.
const FLIPS_PER_GROUP: usize = 200;
const MOST_FLIPS: usize = 20_000;

/// Loaded joints and needed supports that have no bar.
pub fn missing_joints(ground: &Ground, degrees: &[usize]) -> usize {
    ground.joints.iter().zip(degrees).filter(|(joint, bars)| joint.necessary && **bars == 0).count()
}

/// The thesis's α, β and θ: missing joints, bars that the whole lacks, and bars that single joints lack.
pub fn defects(ground: &Ground, kept: &[bool]) -> [usize; 3] {
    let degrees = ground.degrees(kept);
    let joints = || (0..degrees.len()).filter(|&joint| degrees[joint] > 0);
    let free_axes: usize = joints().map(|joint| ground.free_axes(joint)).sum();
    let at_joints = joints().map(|joint| ground.free_axes(joint).saturating_sub(degrees[joint])).sum();
    [missing_joints(ground, &degrees), free_axes.saturating_sub(degrees.iter().sum::<usize>() / 2), at_joints]
}

/// Flips bits until there are no defects. If that takes too long, it gives the ground structure.
pub fn repair(ground: &Ground, mut kept: Vec<bool>, random: &mut Random) -> Vec<bool> {
    let (mut worst, groups) = (defects(ground, &kept), kept.len());
    for _ in 0..(FLIPS_PER_GROUP * groups).min(MOST_FLIPS) {
        if worst == [0; 3] {
            return kept;
        }
        let child: Vec<_> = kept.iter().map(|&bit| bit != random.random_bool(1.0 / groups as f64)).collect();
        let found = defects(ground, &child);
        if found <= worst {
            (kept, worst) = (child, found);
        }
    }
    vec![true; groups]
}
