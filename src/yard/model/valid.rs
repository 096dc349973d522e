//! A yard that has passed validation. Only this type reaches the step and the checker.

use super::{Subject, Yard, validate};
use crate::files::Fault;
use std::sync::Arc;

/// It reads as the yard in which every delivery has its product's limits and penalties, so that no rule, view or
/// report can forget them. What is edited or saved is [`Self::as_written`].
#[derive(Clone, Debug)]
pub struct ValidYard {
    written: Arc<Yard>,
    in_full: Arc<Yard>,
}

impl ValidYard {
    pub fn new(yard: impl Into<Arc<Yard>>) -> Result<Self, Vec<(Subject, Fault)>> {
        let written: Arc<Yard> = yard.into();
        let faults = validate(&written);
        if !faults.is_empty() {
            return Err(faults);
        }
        let mut in_full = written.clone();
        if !written.products.is_empty() {
            Arc::make_mut(&mut in_full).deliveries =
                written.deliveries.iter().map(|each| written.in_full(each)).collect();
        }
        Ok(Self { written, in_full })
    }

    /// For a yard that is no editor's, so that its faults need no subjects.
    pub fn checked(yard: impl Into<Arc<Yard>>) -> Result<Self, Vec<Fault>> {
        Self::new(yard).map_err(|faults| faults.into_iter().map(|(_, fault)| fault).collect())
    }

    pub fn as_written(&self) -> &Arc<Yard> {
        &self.written
    }

    pub fn shared(&self) -> &Arc<Yard> {
        &self.in_full
    }
}

impl std::ops::Deref for ValidYard {
    type Target = Yard;

    fn deref(&self) -> &Yard {
        &self.in_full
    }
}
