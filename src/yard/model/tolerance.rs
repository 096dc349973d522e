//! How small a figure counts as none.

/// Less than this, of a cut or of a need, counts as nothing.
pub const NOTHING_T: f64 = 0.001;

/// By this much, feeds may add up to more than their destination takes. It allows for rounding.
pub const NOTHING_TPH: f64 = 1e-6;

/// A machine that waits for longer than this between two jobs begins a new run.
pub const LONGEST_WAIT_IN_A_RUN_S: i64 = 600;
