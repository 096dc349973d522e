//! Why a job must wait, or cannot come next, in a scheduler's words.

use super::evaluate::Wait;
use super::{Choice, State};
use crate::yard::site::Site;

impl Wait {
    /// To follow "waits for".
    pub fn words(self, site: &Site, state: &State, choice: Choice) -> String {
        let (yard, delivery) = (&site.yard, &site.yard.deliveries[choice.delivery as usize]);
        let (place, other) = (site.berth_name(state.lineup.berth_of(choice.delivery)), |index: u16| {
            &yard.reclaimers[index as usize].name
        });
        match self {
            Self::Turn => "its turn in the order of loading".into(),
            Self::Stacking => {
                format!("pile {} to be stacked", yard.stockpiles[site.cut(choice.cut).pile as usize].name)
            }
            Self::Arrival => format!("{} to be ready to load", delivery.name),
            Self::Cover(machine) => format!("{} to uncover the cut", other(machine)),
            Self::Safety(machine) => format!("{} to finish within the safety distance", other(machine)),
            Self::Rail(machine) => format!("{} to make way on the rail", other(machine)),
            Self::Belt(machine) => format!("{} to clear the belt", other(machine)),
            Self::BerthOutage => format!("{place} to open again"),
            Self::Changeover => format!("{place} to change over to {}", delivery.name),
            Self::Capacity => format!("{place} to have room for its rate"),
            Self::Outage => "an outage to end".into(),
        }
    }
}

impl State {
    /// `None` exactly when [`Self::allows`] holds.
    pub fn refusal(&self, site: &Site, choice: Choice) -> Option<String> {
        let (yard, place, machine) = (&site.yard, site.cut(choice.cut), &site.machines[choice.machine as usize]);
        let (name, cut, pile) =
            (&machine.spec.name, || site.cut_name(choice.cut), &yard.stockpiles[place.pile as usize]);
        let delivery = &yard.deliveries[choice.delivery as usize].name;
        let covers = [place.above, place.entry[choice.direction as usize]];
        Some(if self.allows(site, choice) {
            return None;
        } else if !machine.reaches[place.stock as usize] {
            format!("{name} does not reach row {}", place.row)
        } else if !machine.directions.contains(&choice.direction) {
            format!("{name} does not dig {}", choice.direction.name())
        } else if !machine.feeds[self.lineup.berth_of(choice.delivery)] {
            format!("{name} does not feed {}", site.berth_name(self.lineup.berth_of(choice.delivery)))
        } else if !site.orders[choice.delivery as usize].allows_pile(place.pile) {
            format!("{} is not one of the piles that {delivery} takes", pile.name)
        } else if !place.diggable {
            format!("{} is on hold, or behind a cut that is", cut())
        } else if self.face.is_gone(choice.cut) {
            format!("{} has been dug by then", cut())
        } else if let Some(cover) = covers.into_iter().find(|&cover| !self.face.is_gone(cover)) {
            format!("{} is still covered by {}", cut(), site.cut_name(cover))
        } else if !site.takes(choice.delivery, choice.cut) {
            format!("{delivery} is being loaded then, and does not take {}", pile.material)
        } else if self.is_closed(choice.delivery) {
            format!("{delivery} is full by then")
        } else {
            let first = self.serves_for(site, choice.machine, choice.delivery);
            format!(
                "{} must be loaded before {delivery}",
                first.map_or("another", |first| &yard.deliveries[first as usize].name)
            )
        })
    }
}
