//! The lists of deliveries, products, reclaimers, piles and destinations, with their buttons.

use crate::clock::hours_to_s;
use crate::figures::{counted, grouped};
use crate::gui::theme::{ROW_HEIGHT, category};
use crate::gui::widgets::{Entry, Status, icon_button, list};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::id::Id;
use crate::names::fresh_name;
use crate::yard::{Delivery, Destination, Product, Reclaimer, Stockpile, Subject, Yard};
use egui::{Button, Ui};

pub trait Listed: Sized {
    const NOUN: &str;
    const HAS_COLOUR: bool = false;

    fn all(yard: &Yard) -> &[Self];
    fn all_mut(yard: &mut Yard) -> &mut Vec<Self>;
    fn name(&self) -> &String;
    fn subject(&self) -> Subject;
    fn new(yard: &Yard) -> Self;
    fn copy(&self, yard: &Yard) -> Self;
    fn detail(&self, review: &Review, index: usize) -> (Status, String);

    fn remove(yard: &mut Yard, index: usize) {
        Self::all_mut(yard).remove(index);
    }

    fn copy_name(&self, yard: &Yard) -> String {
        fresh_name(self.name(), Self::all(yard).iter().map(Self::name))
    }

    /// On a page that was just `turned` to, the first is selected.
    fn show_list(ui: &mut Ui, review: &Review, desk: &mut Desk, turned: bool) {
        let all = Self::all(&review.yard);
        let find = |subject| all.iter().position(|each| each.subject() == owner(subject));
        if let Some(first) = all.first().filter(|_| turned && find(desk.selected).is_none()) {
            desk.selected = first.subject();
        } else if turned && all.is_empty() {
            desk.selected = Subject::Yard;
        }
        let entry = |index: usize| {
            let fault = review.faults.iter().find(|(subject, _)| owner(*subject) == all[index].subject());
            let (status, detail) =
                fault.map_or_else(|| all[index].detail(review, index), |(_, fault)| (Status::Bad, fault.cause.clone()));
            Entry { status, colour: Self::HAS_COLOUR.then(|| category(index)), name: all[index].name().clone(), detail }
        };
        let longest = all.iter().map(|each| each.name().chars().count()).max().unwrap_or(0);
        let rows = (all.len() as f32).min((0.3 * ui.available_height() / ROW_HEIGHT).floor() + 0.5);
        let clicked = ui.allocate_ui(egui::vec2(ui.available_width(), rows * ROW_HEIGHT + 1.0), |ui| {
            list(ui, Self::NOUN, all.len(), find(desk.selected), (7.5 * longest as f32 + 8.0).min(130.0), entry)
        });
        if let Some(index) = clicked.inner {
            desk.selected = all[index].subject();
        }
        let selected = find(desk.selected);
        ui.horizontal(|ui| buttons::<Self>(ui, &review.yard, desk, selected));
        ui.separator();
    }
}

/// The listed thing that a subject is, or is part of.
fn owner(subject: Subject) -> Subject {
    if let Subject::Cut { pile, .. } = subject { Subject::Pile(pile) } else { subject }
}

fn buttons<T: Listed>(ui: &mut Ui, yard: &Yard, desk: &mut Desk, selected: Option<usize>) {
    let (all, index) = (T::all(yard), selected.unwrap_or(0));
    let added = ui.button(format!("+ Add {}", T::NOUN)).clicked().then(|| (all.len(), T::new(yard)));
    let copied = ui
        .add_enabled(selected.is_some(), Button::new("Duplicate"))
        .clicked()
        .then(|| (index + 1, all[index].copy(yard)));
    if let Some((place, new)) = added.or(copied) {
        desk.selected = new.subject();
        desk.edit(ui, format!("adding {}", new.name()), |yard| T::all_mut(yard).insert(place, new));
    }
    if ui.add_enabled(selected.is_some(), Button::new("Remove")).clicked() {
        desk.selected = all.get(index + 1).or(all[..index].last()).map_or(desk.selected, T::subject);
        desk.edit(ui, format!("removing {}", all[index].name()), |yard| T::remove(yard, index));
    }
    for (sign, name, to) in [("⏶", "Move up", index.wrapping_sub(1)), ("⏷", "Move down", index + 1)] {
        if icon_button(ui, sign, name, selected.is_some() && to < all.len()) {
            desk.edit(ui, format!("moving {}", all[index].name()), |yard| T::all_mut(yard).swap(index, to));
        }
    }
}

/// The parts of [`Listed`] that differ only in names.
macro_rules! kept_in {
    ($list:ident as $subject:ident) => {
        fn all(yard: &Yard) -> &[Self] {
            &yard.$list
        }

        fn all_mut(yard: &mut Yard) -> &mut Vec<Self> {
            &mut yard.$list
        }

        fn name(&self) -> &String {
            &self.name
        }

        fn subject(&self) -> Subject {
            Subject::$subject(self.id.key())
        }
    };
}

impl Listed for Delivery {
    const NOUN: &str = "delivery";
    const HAS_COLOUR: bool = true;
    kept_in!(deliveries as Delivery);

    fn new(yard: &Yard) -> Self {
        yard.next_delivery()
    }

    fn copy(&self, yard: &Yard) -> Self {
        Self { id: Id::default(), name: self.copy_name(yard), ..self.clone() }
    }

    fn detail(&self, review: &Review, index: usize) -> (Status, String) {
        let checked = review.checked.as_ref().filter(|checked| checked.holds());
        let status = checked.map_or(Status::Unknown, |checked| checked.status(index));
        if let Some(miss) = checked.and_then(|checked| checked.misses[index].iter().min_by_key(|miss| miss.priced)) {
            return (status, miss.text.clone());
        }
        let due = self.due_h.map_or_else(String::new, |due| format!(" · due {}", review.clock.show(hours_to_s(due))));
        (status, format!("{} t {}{due}", grouped(self.tonnes, 0), self.product.as_ref().unwrap_or(&self.material)))
    }
}

impl Listed for Product {
    const NOUN: &str = "product";
    kept_in!(products as Product);

    fn new(yard: &Yard) -> Self {
        yard.next_product(None)
    }

    fn copy(&self, yard: &Yard) -> Self {
        Self { id: Id::default(), name: self.copy_name(yard), ..self.clone() }
    }

    fn detail(&self, review: &Review, _: usize) -> (Status, String) {
        let own = || review.yard.deliveries.iter().filter(|delivery| delivery.product.as_ref() == Some(&self.name));
        let tonnes = own().fold(0.0, |sum, delivery| sum + delivery.tonnes);
        (Status::Unknown, format!("{} · {} t", counted(own().count(), "delivery", "deliveries"), grouped(tonnes, 0)))
    }

    fn remove(yard: &mut Yard, index: usize) {
        yard.remove_product(index);
    }
}

impl Listed for Reclaimer {
    const NOUN: &str = "reclaimer";
    const HAS_COLOUR: bool = true;
    kept_in!(reclaimers as Reclaimer);

    fn new(yard: &Yard) -> Self {
        yard.next_reclaimer()
    }

    fn copy(&self, yard: &Yard) -> Self {
        Self { id: Id::default(), name: self.copy_name(yard), rail: None, ..self.clone() }
    }

    fn detail(&self, _: &Review, _: usize) -> (Status, String) {
        let rows = self.rows.iter().map(i32::to_string).collect::<Vec<_>>().join(", ");
        let rail = self.rail().map_or_else(String::new, |rail| format!(" · rail {rail}"));
        (
            Status::Unknown,
            format!(
                "{} t/h · {} {rows}{rail}",
                grouped(self.rate_tph, 0),
                if self.rows.len() == 1 { "row" } else { "rows" }
            ),
        )
    }
}

impl Listed for Stockpile {
    const NOUN: &str = "pile";
    kept_in!(stockpiles as Pile);

    fn new(yard: &Yard) -> Self {
        yard.next_pile(None)
    }

    fn copy(&self, yard: &Yard) -> Self {
        yard.next_pile(Some(self))
    }

    fn detail(&self, _: &Review, _: usize) -> (Status, String) {
        let held = if self.held { " · on hold" } else { "" };
        (Status::Unknown, format!("{} t {} · row {}{held}", grouped(self.tonnes(), 0), self.material, self.row))
    }
}

impl Listed for Destination {
    const NOUN: &str = "destination";
    kept_in!(destinations as Destination);

    fn new(yard: &Yard) -> Self {
        yard.next_destination()
    }

    fn copy(&self, yard: &Yard) -> Self {
        Self { id: Id::default(), name: self.copy_name(yard), ..self.clone() }
    }

    fn detail(&self, review: &Review, _: usize) -> (Status, String) {
        let queue = review.yard.deliveries.iter().filter(|delivery| delivery.destination.as_ref() == Some(&self.name));
        let rate = self.max_tph.map_or_else(String::new, |rate| format!(" · up to {} t/h", grouped(rate, 0)));
        (Status::Unknown, counted(queue.count(), "delivery", "deliveries") + &rate)
    }

    fn remove(yard: &mut Yard, index: usize) {
        let name = yard.destinations.remove(index).name;
        yard.redirect(&name, None);
    }
}
