//! An identity for a part of a problem, so that a selection survives renaming, reordering and undo.

use std::sync::atomic::{AtomicU64, Ordering};

/// The default is a new identity. It is not saved, and has no say in whether two problems are equal.
#[derive(Clone, Copy, Debug)]
pub struct Id(Key);

/// What an [`Id`] is compared and looked up by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Id {
    pub fn key(self) -> Key {
        self.0
    }
}

impl Default for Id {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(Key(NEXT.fetch_add(1, Ordering::Relaxed)))
    }
}

impl PartialEq for Id {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
