//! The normal equations of the interior point method: one sparse pattern, factorised for new values at each step.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::LltRegularization;
use faer::sparse::linalg::cholesky::{LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{Argsort, Pair, SparseColMat, SymbolicSparseColMat};
use faer::{Conj, MatMut, Par, Side};

/// Each keeps one part of the work to about 500 MB.
pub const MOST_TERMS: usize = 16_000_000;
const MOST_IN_FACTOR: usize = 60_000_000;
/// A pivot that rounding has wiped out belongs to a mechanism. A huge one in its place holds that axis still.
const HOLD_STILL: LltRegularization<f64> =
    LltRegularization { dynamic_regularization_epsilon: 1e-40, dynamic_regularization_delta: 1e60 };

pub struct Normal {
    pattern: SymbolicSparseColMat<u32>,
    slots: Argsort<u32>,
    symbolic: SymbolicCholesky<u32>,
    factor: Vec<f64>,
    scratch: MemBuffer,
}

impl Normal {
    /// `terms` has the row and column of each, in either triangle. `None` if the factor would be too large.
    pub fn new(size: usize, terms: impl Iterator<Item = [usize; 2]>) -> Option<Self> {
        let upper = Vec::from_iter(terms.map(|[a, b]| Pair { row: a.min(b) as u32, col: a.max(b) as u32 }));
        let (pattern, slots) = SymbolicSparseColMat::try_new_from_indices(size, size, &upper).ok()?;
        let symbolic =
            factorize_symbolic_cholesky(pattern.as_ref(), Side::Upper, SymmetricOrdering::Amd, Default::default());
        let symbolic = symbolic.ok().filter(|own| own.len_val() <= MOST_IN_FACTOR)?;
        let room = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let scratch = MemBuffer::try_new(room.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq))).ok()?;
        Some(Self { pattern, slots, factor: vec![0.0; symbolic.len_val()], symbolic, scratch })
    }

    /// `values` are in the order of the terms. Those of one place are added up.
    pub fn factorise(&mut self, values: &[f64]) -> Option<()> {
        let matrix = SparseColMat::new_from_argsort(self.pattern.clone(), &self.slots, values).ok()?;
        let (factor, stack) = (&mut self.factor, MemStack::new(&mut self.scratch));
        self.symbolic
            .factorize_numeric_llt(
                factor,
                matrix.as_ref(),
                Side::Upper,
                HOLD_STILL,
                Par::Seq,
                stack,
                Default::default(),
            )
            .ok()
            .map(drop)
    }

    pub fn solve(&mut self, vector: &mut [f64]) {
        let (size, stack) = (vector.len(), MemStack::new(&mut self.scratch));
        let column = MatMut::from_column_major_slice_mut(vector, size, 1);
        LltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(Conj::No, column, Par::Seq, stack);
    }
}
