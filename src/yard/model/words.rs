//! The words that a yard's own people use: those of a port where it loads ships, and plainer ones elsewhere.

use crate::files::import::words;
use crate::yard::Yard;

pub struct Words {
    pub delivery: &'static str,
    pub deliveries: &'static str,
    pub destination: &'static str,
    pub destinations: &'static str,
    pub earliest: &'static str,
    pub late: &'static str,
    /// What the price of delay is quoted for, and its hours.
    pub late_per: (&'static str, f64),
}

const PORT: Words = Words {
    delivery: "Ship",
    deliveries: "Ships",
    destination: "Berth",
    destinations: "Berths",
    earliest: "ETA",
    late: "Demurrage",
    late_per: ("day", 24.0),
};

const PLAIN: Words = Words {
    delivery: "Delivery",
    deliveries: "Deliveries",
    destination: "Destination",
    destinations: "Destinations",
    earliest: "Ready from",
    late: "Price of delay",
    late_per: ("hour", 1.0),
};

impl Yard {
    pub fn words(&self) -> &'static Words {
        const NAUTICAL: [&str; 8] = ["berth", "jetty", "wharf", "quay", "shiploader", "ship", "vessel", "mv"];
        let places = self.destinations.iter().map(|place| &place.name);
        let mut names = places.chain(self.deliveries.iter().take(20).map(|each| &each.name));
        let is_nautical = names.any(|name| words(name).iter().any(|word| NAUTICAL.contains(&word.as_str())));
        if is_nautical { &PORT } else { &PLAIN }
    }

    /// "USD per day", or just "per day".
    pub fn price_per(&self, what: &str) -> String {
        format!("{} per {what}", self.currency.as_deref().unwrap_or_default()).trim_start().to_owned()
    }
}
