//! A first topology among many bars: where the load would go if a bar could be as thin as it liked.
//!
//! Each bar is made as stiff as its last force, over its price. That tends to the least sum of price, length and force,
//! which is the plastic layout. Random prices make each start another one.

use super::Shift;
use super::relax::Sketch;
use crate::truss::analysis::{Frame, Profile};
use crate::truss::solve::assemble::assemble;
use rand::RngExt;

const PASSES: usize = 40;
/// As a share of the stoutest bar. It keeps the rest of the ground structure standing.
const THINNEST: f64 = 1e-6;

pub fn seed(shift: &mut Shift) -> Option<Sketch> {
    let (ground, groups, shape) = (shift.ground, shift.ground.groups.len(), shift.ground.first_shape());
    let mut frame = Frame::unshared(ground, &vec![true; groups]);
    let (random, (least, most)) = (&mut shift.random, ground.area_range());
    let spread = random.random_range(0.02..0.5);
    let of_joints = Vec::from_iter(ground.joints.iter().map(|_| 1.0 + spread * random.random::<f64>()));
    // A joint costs as much as a length of bar, so that few long bars are preferred to many short ones.
    let mean_length = frame.members.iter().map(|member| member.length).sum::<f64>() / frame.members.len() as f64;
    let (joint_length, mut prices) = (mean_length * random.random_range(0.0..1.5), vec![1.0; groups]);
    for member in &frame.members {
        let luck = (of_joints[member.ends[0]] + of_joints[member.ends[1]]) * (1.0 + spread * random.random::<f64>());
        prices[member.group] = luck * (1.0 + joint_length / member.length);
    }
    let (usual, mut forces) = ((least * most).sqrt(), vec![0.0_f64; groups]);
    let mut profiles = vec![Profile::of_area(least); groups];
    for _ in (0..PASSES).take_while(|_| !shift.round.interrupted()) {
        if !frame.analyse(&profiles) {
            break;
        }
        forces.fill(0.0);
        for (index, member) in frame.members.iter().enumerate() {
            let stress = (0..frame.cases()).fold(0.0, |most: f64, case| most.max(frame.stress(index, case).abs()));
            forces[member.group] = forces[member.group].max(stress * profiles[member.group].area);
        }
        let stoutest = forces.iter().zip(&prices).map(|(force, price)| force / price).fold(f64::MIN_POSITIVE, f64::max);
        for ((profile, force), price) in profiles.iter_mut().zip(&forces).zip(&prices) {
            profile.area = usual * (force / price / stoutest).max(THINNEST);
        }
    }
    let slightest = forces.iter().copied().fold(0.0, f64::max) * 10_f64.powf(random.random_range(-2.5..-0.8));
    let mut wanted = Vec::from_iter((0..groups).filter(|&group| forces[group] >= slightest));
    // Where the ground structure cannot stand as a whole there are no forces, and chance decides.
    forces.iter_mut().for_each(|force| *force = (*force + f64::MIN_POSITIVE) * random.random_range(0.7..1.0));
    wanted.sort_by(|&a, &b| forces[b].total_cmp(&forces[a]));
    let kept = assemble(ground, &shape, wanted, random);
    shift.charge(&frame);
    let areas = profiles.iter().map(|profile| profile.area.max(least)).collect();
    Some(Sketch { kept: kept?, areas, shape, promise: 0.0, pressures: Vec::new() })
}
