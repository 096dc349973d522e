//! The lists of deliveries, products, reclaimers, piles and destinations, with their buttons.

use crate::clock::hours_to_s;
use crate::figures::{counted, grouped, short_tonnes};
use crate::gui::theme::{ROW_HEIGHT, category};
use crate::gui::widgets::{Entry, Status, icon_button, list, widest};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::problems::DUE_TOO_SOON;
use crate::gui::yard::review::Review;
use crate::id::Id;
use crate::names::fresh_name;
use crate::yard::tables::register::Kind;
use crate::yard::{Delivery, Destination, Product, Reclaimer, Stockpile, Subject, Yard};
use egui::{Button, Ui};

pub trait Listed: Sized {
    const KIND: Kind;

    fn noun(review: &Review) -> String {
        [review.words.delivery, "product", "pile", "cut", "reclaimer", review.words.destination][Self::KIND as usize]
            .to_lowercase()
    }

    fn colour(_: &Review, _index: usize) -> Option<usize> {
        None
    }

    fn all(yard: &Yard) -> &[Self];
    fn all_mut(yard: &mut Yard) -> &mut Vec<Self>;
    fn name(&self) -> &String;
    fn subject(&self) -> Subject;
    fn new(yard: &Yard) -> Self;
    fn copy(&self, yard: &Yard) -> Self;
    fn detail(&self, review: &Review, index: usize) -> (Status, String);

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
            Entry { status, colour: Self::colour(review, index).map(category), name: all[index].name().clone(), detail }
        };
        let width = widest(ui, all.iter().map(Self::name)).min(0.5 * ui.available_width());
        let rows = (all.len() as f32).min((0.3 * ui.available_height() / ROW_HEIGHT).floor() + 0.5);
        let clicked = ui.allocate_ui(egui::vec2(ui.available_width(), rows * ROW_HEIGHT + 1.0), |ui| {
            list(ui, &format!("{:?}", Self::KIND), all.len(), find(desk.selected), width, entry)
        });
        if let Some(index) = clicked.inner {
            desk.click(all[index].subject());
        }
        let selected = find(desk.selected);
        ui.horizontal(|ui| buttons::<Self>(ui, review, desk, selected));
        ui.separator();
    }
}

/// The listed thing that a subject is, or is part of.
fn owner(subject: Subject) -> Subject {
    if let Subject::Cut { pile, .. } = subject { Subject::Pile(pile) } else { subject }
}

fn buttons<T: Listed>(ui: &mut Ui, review: &Review, desk: &mut Desk, selected: Option<usize>) {
    let yard = &review.yard;
    ui.spacing_mut().item_spacing.x = 4.0;
    let (all, index) = (T::all(yard), selected.unwrap_or(0));
    let added = ui.button(format!("+ Add {}", T::noun(review))).clicked().then(|| (all.len(), T::new(yard)));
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
        desk.edit(ui, format!("removing {}", all[index].name()), |yard| T::KIND.remove(yard, &[index]));
    }
    for (sign, name, to) in [("⏶", "Move up", index.wrapping_sub(1)), ("⏷", "Move down", index + 1)] {
        if icon_button(ui, sign, name, selected.is_some() && to < all.len()) {
            desk.edit(ui, format!("moving {}", all[index].name()), |yard| T::all_mut(yard).swap(index, to));
        }
    }
    if ui.button("Table").on_hover_text("All of them as a spreadsheet, in the whole window (Ctrl+T)").clicked() {
        desk.show_table(T::KIND, true);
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
    const KIND: Kind = Kind::Deliveries;

    fn colour(review: &Review, index: usize) -> Option<usize> {
        Some(review.facts.colours[index])
    }

    kept_in!(deliveries as Delivery);

    fn new(yard: &Yard) -> Self {
        yard.next_delivery()
    }

    fn copy(&self, yard: &Yard) -> Self {
        Self { id: Id::default(), name: self.copy_name(yard), ..self.clone() }
    }

    fn detail(&self, review: &Review, index: usize) -> (Status, String) {
        if self.is_due_before_it_arrives() {
            return (Status::Warning, DUE_TOO_SOON.into());
        }
        let checked = review.holding();
        let status = checked.map_or(Status::Unknown, |checked| checked.status(index));
        if let Some(miss) = checked.and_then(|checked| checked.misses[index].iter().min_by_key(|miss| miss.priced)) {
            return (status, miss.text.clone());
        }
        let time = Some(self.earliest_h).filter(|hours| *hours != 0.0 || self.has_due_time());
        let own = checked.map_or(self, |checked| &checked.verdict.yard.deliveries[index]);
        let parts = time.map(|hours| review.clock.show(hours_to_s(hours))).into_iter().chain(own.destination.clone());
        let cargo = format!("{} {}", short_tonnes(own.tonnes), self.product.as_ref().unwrap_or(&self.material));
        (status, Vec::from_iter(parts.chain([cargo])).join(" · "))
    }
}

impl Listed for Product {
    const KIND: Kind = Kind::Products;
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
        (Status::Unknown, format!("{} · {} t", how_many(review, own().count()), grouped(tonnes, 0)))
    }
}

impl Listed for Reclaimer {
    const KIND: Kind = Kind::Reclaimers;

    fn colour(_: &Review, index: usize) -> Option<usize> {
        Some(index)
    }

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
    const KIND: Kind = Kind::Piles;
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
    const KIND: Kind = Kind::Destinations;
    kept_in!(destinations as Destination);

    fn new(yard: &Yard) -> Self {
        yard.next_destination()
    }

    fn copy(&self, yard: &Yard) -> Self {
        Self { id: Id::default(), name: self.copy_name(yard), ..self.clone() }
    }

    fn detail(&self, review: &Review, _: usize) -> (Status, String) {
        let yard = review.holding().map_or(&review.yard, |checked| &checked.verdict.yard);
        let queue = yard.deliveries.iter().filter(|delivery| delivery.destination.as_ref() == Some(&self.name));
        let rate = self.max_tph.map_or_else(String::new, |rate| format!(" · up to {} t/h", grouped(rate, 0)));
        (Status::Unknown, how_many(review, queue.count()) + &rate)
    }
}

fn how_many(review: &Review, deliveries: usize) -> String {
    counted(deliveries, review.words.delivery, review.words.deliveries).to_lowercase()
}
