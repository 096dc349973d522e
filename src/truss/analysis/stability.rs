//! Whether a frame is a mechanism, and if so how it moves.
//!
//! Every bar is given unit stiffness, so only the geometry counts. The frame is stable when that matrix's least
//! eigenvalue is more than [`SINGULAR`] of its greatest. These tests spoil the last analysis's factorisation.

use super::Frame;
use crate::truss::Point;
use nalgebra::{DMatrix, DVector};

const SINGULAR: f64 = 1e-10;

impl Frame<'_> {
    /// Quick, and errs towards "no" within a factor of ten or so of the threshold.
    pub fn is_surely_stable(&mut self) -> bool {
        let longest = self.members.iter().map(|member| member.length).fold(0.0, f64::max);
        !self.members.is_empty()
            && self.members.iter().all(|member| member.length > 1e-8 * longest)
            && (self.free == 0 || self.softest(0.0).is_some_and(|(ratio, _)| ratio > 2.0 * SINGULAR))
    }

    /// `None` for a stable frame. Otherwise each joint's share in a free motion, the greatest being of length 1.
    pub fn mechanism(&mut self) -> Option<Vec<Point>> {
        /// Past this, all the eigenvalues would take seconds.
        const MOST_DENSE: usize = 600;
        if self.is_surely_stable() {
            return None;
        }
        let (estimate, mut motion) = self.softest(1e-11)?;
        let is_borderline = estimate > 1e-3 * SINGULAR && self.free <= MOST_DENSE;
        if (if is_borderline { self.eigenvalue_ratio() } else { estimate }) > SINGULAR {
            return None;
        }
        motion[self.free] = 0.0;
        let joints = self.by_joint(motion.as_slice());
        let greatest = joints.iter().map(Point::norm).fold(0.0, f64::max);
        Some(joints.into_iter().map(|joint| joint / greatest).collect())
    }

    /// By inverse iteration: the softest motion, and its stiffness over a bound on the greatest.
    /// A `shift` lets a singular matrix be factorised. The motion is then a mix of all the free ones.
    fn softest(&mut self, shift: f64) -> Option<(f64, DVector<f64>)> {
        let mut degrees = vec![0.0; self.at.len()];
        self.members.iter().flat_map(|member| member.ends).for_each(|joint| degrees[joint] += 1.0);
        let stiffest = 2.0 * degrees.into_iter().fold(0.0, f64::max);
        self.assemble(|_| 1.0);
        for axis in 0..self.free {
            let slot = self.matrix.slot(axis, axis);
            self.matrix.values[slot] += shift * stiffest;
        }
        self.matrix.factorise().then_some(())?;
        // Any start that has no symmetry will do.
        let mut motion = DVector::from_fn(self.free + 1, |axis, _| 1.2 + (2.4 * axis as f64).sin());
        for _ in 0..4 {
            self.solve(motion.as_mut_slice());
            motion.normalize_mut();
        }
        let stretch = |member| self.spread(member, motion.as_slice()).dot(&member.along).powi(2);
        Some((self.members.iter().map(stretch).sum::<f64>() / stiffest, motion))
    }

    fn eigenvalue_ratio(&self) -> f64 {
        let mut stretch = DMatrix::zeros(self.members.len(), self.free + 1);
        for (row, member) in self.members.iter().enumerate() {
            for (joint, sign) in member.ends.into_iter().zip([-1.0, 1.0]) {
                self.axes[joint]
                    .iter()
                    .zip(&member.along)
                    .for_each(|(&axis, cosine)| stretch[(row, axis)] = sign * cosine);
            }
        }
        let stretch = stretch.remove_column(self.free);
        let eigenvalues = stretch.tr_mul(&stretch).symmetric_eigenvalues();
        eigenvalues.min() / eigenvalues.max()
    }
}
