//! A product: the limits and penalties that many deliveries share.

use super::{Limits, Penalty};
use crate::files::is_default;
use crate::id::Id;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Product {
    #[serde(skip)]
    pub id: Id,
    pub name: String,
    /// What a new delivery of it takes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub material: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub window_limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub penalties: Vec<Penalty>,
}
