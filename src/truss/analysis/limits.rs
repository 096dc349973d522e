//! What a bar may bear, and how much of that it uses. A ratio above 1 breaks a limit.

use super::{Frame, Profile};
use crate::truss::Truss;
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Governs {
    Tension,
    Compression,
    Buckling,
    Slenderness,
}

/// The limits of one bar. One that does not apply is infinite.
pub struct Allowed {
    pub tension: f64,
    pub compression: f64,
    /// The compressive stress at which it buckles, by Euler or the AISC, whichever is less.
    pub buckling: f64,
    /// The slopes of ln `buckling` against ln area, ln length and ln gyration.
    pub buckling_slopes: [f64; 3],
    /// Its slenderness over the most allowed: in tension, and in compression.
    pub slenderness: [f64; 2],
}

impl Governs {
    pub fn name(self) -> &'static str {
        ["tension", "compression", "buckling", "slenderness"][self as usize]
    }
}

impl Allowed {
    #[inline]
    pub fn of(truss: &Truss, profile: Profile, length: f64) -> Self {
        let (limits, modulus) = (&truss.limits, truss.material.modulus);
        let mut allowed = Self {
            tension: limits.tension.or(limits.aisc_asd.map(|rule| 0.6 * rule.yield_stress)).unwrap_or(f64::INFINITY),
            compression: limits.compression.unwrap_or(f64::INFINITY),
            buckling: limits
                .euler_coefficient
                .map_or(f64::INFINITY, |k| k * modulus * profile.area / (length * length)),
            buckling_slopes: [1.0, -2.0, 0.0],
            slenderness: [0.0; 2],
        };
        if let Some(rule) = limits.aisc_asd.filter(|_| profile.gyration > 0.0) {
            let slenderness = length / profile.gyration;
            let r = slenderness / (2.0 * PI * PI * modulus / rule.yield_stress).sqrt();
            let (stress, slope) = if r < 1.0 {
                let (strength, safety) = (1.0 - r * r / 2.0, 5.0 / 3.0 + 3.0 * r / 8.0 - r.powi(3) / 8.0);
                (strength * rule.yield_stress / safety, -r * r / strength - 3.0 * r * (1.0 - r * r) / (8.0 * safety))
            } else {
                (12.0 * PI * PI * modulus / (23.0 * slenderness * slenderness), -2.0)
            };
            if stress < allowed.buckling {
                (allowed.buckling, allowed.buckling_slopes) = (stress, [0.0, slope, -slope]);
            }
            let most = [rule.max_slenderness_tension, rule.max_slenderness_compression];
            allowed.slenderness = most.map(|most| most.map_or(0.0, |most| slenderness / most));
        }
        allowed
    }

    /// The greatest ratio over load cases with these `stresses`. Compression under `noise` is none.
    #[inline]
    pub fn usage(&self, stresses: &[f64], noise: f64) -> (f64, Governs) {
        let (least, most) =
            stresses.iter().fold((f64::MAX, f64::MIN), |(least, most), &each| (least.min(each), most.max(each)));
        let [pulled, pushed] = self.slenderness;
        let slender = if least >= -noise {
            pulled
        } else if most >= -noise {
            pulled.max(pushed)
        } else {
            pushed
        };
        let ratios = [
            (-least / self.compression, Governs::Compression),
            (-least / self.buckling, Governs::Buckling),
            (slender, Governs::Slenderness),
        ];
        ratios.into_iter().fold((most.max(0.0) / self.tension, Governs::Tension), |worst, each| {
            if each.0 > worst.0 { each } else { worst }
        })
    }
}

/// All of these read the last analysis.
impl Frame<'_> {
    /// A stress this small is rounding error.
    pub fn rounding(&self) -> f64 {
        1e-9 * self.stresses.iter().fold(0.0, |most, each| each.abs().max(most))
    }

    /// [`Self::rounding`], where a limit turns on the sign of a stress. Elsewhere it is not worth the pass.
    pub fn noise(&self) -> f64 {
        if self.ground.truss.limits.aisc_asd.is_none() { 0.0 } else { self.rounding() }
    }

    pub fn usages<'a>(&'a self, profiles: &'a [Profile]) -> impl Iterator<Item = (f64, Governs)> + 'a {
        let noise = self.noise();
        let members = self.members.iter().zip(self.stresses.chunks_exact(self.cases()));
        members.map(move |(member, stresses)| {
            Allowed::of(&self.ground.truss, profiles[member.group], member.length).usage(stresses, noise)
        })
    }

    /// Fills `by_group` with each group's worst ratio, and gives the worst of all, displacements included.
    pub fn group_usages(&self, profiles: &[Profile], by_group: &mut Vec<f64>) -> f64 {
        by_group.clear();
        by_group.resize(profiles.len(), 0.0);
        self.members
            .iter()
            .zip(self.usages(profiles))
            .for_each(|(member, (ratio, _))| by_group[member.group] = by_group[member.group].max(ratio));
        by_group.iter().copied().fold(self.displacement_ratio(), f64::max)
    }

    pub fn displacement_ratio(&self) -> f64 {
        let Some(rule) = &self.ground.truss.limits.displacement else { return 0.0 };
        let in_case = |moved: &[f64]| self.watched.iter().fold(0.0, |most, &axis| moved[axis].abs().max(most));
        self.moved.chunks(self.free + 1).map(in_case).fold(0.0, f64::max) / rule.max
    }
}
