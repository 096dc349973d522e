//! Yards and plans as their files hold them, and what makes a yard valid.

mod build;
mod limits;
mod past;
mod plan;
mod product;
mod score;
mod shipping;
mod trains;
mod valid;
pub(super) mod validate;
mod validate_shipping;
mod validate_stacking;
mod yard;

pub use build::{Build, Parcel, Stacking};
pub use limits::{Limit, Limits};
pub use past::{Finished, Loaded, Outcome, Taken};
pub use plan::{Plan, PlannedJob, PlannedTip, Work};
pub use product::Product;
pub use score::{Rank, Score};
pub use shipping::{Call, Laytime, Span};
pub use trains::{Arrival, Dumper};
pub use valid::ValidYard;
pub use validate::{MOST_CUTS, Subject, validate};
pub use validate_shipping::MOST_SPANS;
pub use validate_stacking::MOST_TRAINS;
pub use yard::{
    Averaging, Cost, Cut, Delivery, Destination, Direction, Fill, LONGEST_WAIT_IN_A_RUN_S, NOTHING_T, NOTHING_TPH,
    Outage, Penalty, Reclaimer, Rules, Stockpile, WhatIf, Yard,
};
