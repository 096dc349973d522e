//! Yards and plans as their files hold them, and what makes a yard valid.

mod limits;
mod plan;
mod product;
mod score;
mod valid;
pub(super) mod validate;
mod yard;

pub use limits::{Limit, Limits};
pub use plan::{Plan, PlannedJob};
pub use product::Product;
pub use score::{Rank, Score};
pub use valid::ValidYard;
pub use validate::{MOST_CUTS, Subject, validate};
pub use yard::{
    Averaging, Cost, Cut, Delivery, Destination, Direction, Fill, LONGEST_WAIT_IN_A_RUN_S, Loaded, NOTHING_T,
    NOTHING_TPH, Outage, Penalty, Reclaimer, Rules, Stockpile, Yard,
};
