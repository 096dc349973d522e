//! A design's sections, as places in each group's catalogue.

use crate::search::Random;
use crate::truss::analysis::{Frame, Profile};
use rand::RngExt;

/// A tenth of the checker's tolerance.
pub const FEASIBLE: f64 = 1.0 + 1e-7;
/// How often a change is of one size. Longer strides pass less often, and can jump a poor section.
const NEXT_SIZE: f64 = 0.8;

/// By group. Those that the frame does not use are left blank.
pub fn profiles(frame: &Frame, sections: &[usize]) -> Vec<Profile> {
    let mut profiles = vec![Profile::default(); sections.len()];
    set_profiles(frame, sections, &mut profiles);
    profiles
}

#[inline]
pub fn set_profiles(frame: &Frame, sections: &[usize], profiles: &mut [Profile]) {
    frame.groups.iter().for_each(|&group| profiles[group] = frame.ground.section(group, sections[group]));
}

/// Mostly the next section up or down.
pub fn nearby(frame: &Frame, group: usize, section: usize, random: &mut Random) -> usize {
    let stride = if random.random_bool(NEXT_SIZE) { 1 } else { random.random_range(2..=4) };
    if random.random() {
        section.saturating_sub(stride)
    } else {
        (section + stride).min(frame.ground.catalogue(group).largest())
    }
}
