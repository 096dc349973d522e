//! A product: the limits and penalties that many deliveries share.

use super::{Delivery, Limits, Penalty, Yard};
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

impl Yard {
    pub fn product_of(&self, delivery: &Delivery) -> Option<&Product> {
        let name = delivery.product.as_ref()?;
        self.products.iter().find(|product| product.name == *name)
    }

    /// The limits, window limits and penalties of every product and delivery.
    pub fn terms(&self) -> impl Iterator<Item = ([&Limits; 2], &[Penalty])> {
        let shared = self.products.iter().map(|each| ([&each.limits, &each.window_limits], &each.penalties[..]));
        shared.chain(self.deliveries.iter().map(|each| ([&each.limits, &each.window_limits], &each.penalties[..])))
    }

    /// The delivery with its product's limits, for each mineral that it does not limit itself, and with its
    /// product's penalties unless it lists some.
    pub fn in_full(&self, delivery: &Delivery) -> Delivery {
        let mut full = delivery.clone();
        let Some(product) = self.product_of(delivery) else { return full };
        for (own, shared) in [(&mut full.limits, &product.limits), (&mut full.window_limits, &product.window_limits)] {
            let inherited: Vec<_> = shared.0.iter().filter(|(mineral, _)| !own.names(mineral)).cloned().collect();
            own.0.splice(..0, inherited);
        }
        if full.penalties.is_empty() {
            full.penalties.clone_from(&product.penalties);
        }
        full
    }

    /// The reverse of [`Self::in_full`]: without what the product says already, so that it follows a change there.
    pub fn in_brief(&self, mut delivery: Delivery) -> Delivery {
        let Some(product) = self.product_of(&delivery) else { return delivery };
        delivery.limits.0.retain(|limit| !product.limits.0.contains(limit));
        delivery.window_limits.0.retain(|limit| !product.window_limits.0.contains(limit));
        if delivery.penalties == product.penalties {
            delivery.penalties.clear();
        }
        delivery
    }
}
