//! The left panel: lists of the yard's parts, and below them the selected one, editable in place.

pub mod build;
mod charter;
mod cut;
mod delivery;
mod destination;
mod dumper;
mod fields;
mod limits;
mod lists;
mod minerals;
mod penalties;
mod pile;
mod product;
mod reclaimer;
mod rules;
mod start;
mod train;

pub use charter::piles_menu;
pub use start::ask_about_start;

use super::desk::Desk;
use super::review::Review;
use crate::gui::widgets::{Status, placeholder, tabs};
use crate::yard::{Arrival, Delivery, Destination, Dumper, Product, Reclaimer, Stockpile, Subject};
use egui::Ui;
use lists::{Listed, Stacker};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Page {
    #[default]
    Deliveries,
    Products,
    Reclaimers,
    Piles,
    Destinations,
    Trains,
    Stackers,
    Dumpers,
    Rules,
}

#[derive(Default)]
pub struct Side {
    page: Page,
    /// The selection that the page last followed.
    followed: Option<Subject>,
    /// What was last selected on each page.
    remembered: std::collections::HashMap<Page, Subject>,
    new_mineral: minerals::NewMineral,
}

impl Side {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        self.follow(desk.selected);
        let is_used = |page: Page| match page {
            Page::Products => !review.yard.products.is_empty(),
            Page::Trains | Page::Stackers | Page::Dumpers => review.yard.has_stacking(),
            _ => true,
        };
        self.page = if is_used(self.page) { self.page } else { Page::Deliveries };
        let mut pages = vec![
            (Page::Deliveries, review.words.deliveries),
            (Page::Trains, "Trains"),
            (Page::Products, "Products"),
            (Page::Reclaimers, "Reclaimers"),
            (Page::Stackers, "Stackers"),
            (Page::Piles, "Piles"),
            (Page::Destinations, review.words.destinations),
            (Page::Dumpers, "Dumpers"),
            (Page::Rules, "Rules"),
        ];
        pages.retain(|(page, _)| is_used(*page));
        let is_of_a_pile = matches!(desk.selected, Subject::Cut { .. } | Subject::Build { .. });
        if self.page == Page::Piles || !is_of_a_pile {
            self.remembered.insert(self.page, desk.selected);
        }
        let turned = tabs(ui, &mut self.page, &pages);
        let is_its_cut = self.page == Page::Piles && is_of_a_pile;
        if let Some(&earlier) = self.remembered.get(&self.page).filter(|_| turned && !is_its_cut) {
            desk.selected = earlier;
        }
        match self.page {
            Page::Deliveries => Delivery::show_list(ui, review, desk, turned),
            Page::Products => Product::show_list(ui, review, desk, turned),
            Page::Reclaimers => Reclaimer::show_list(ui, review, desk, turned),
            Page::Piles => Stockpile::show_list(ui, review, desk, turned),
            Page::Destinations => Destination::show_list(ui, review, desk, turned),
            Page::Trains => Arrival::show_list(ui, review, desk, turned),
            Page::Stackers => Stacker::show_list(ui, review, desk, turned),
            Page::Dumpers => Dumper::show_list(ui, review, desk, turned),
            Page::Rules => desk.selected = Subject::Yard,
        }
        self.followed = Some(desk.selected);
        // The list may have changed the yard, and the editor below would then write to the wrong place.
        if !std::sync::Arc::ptr_eq(&review.yard, &desk.document.value().yard) {
            return ui.request_discard("the list changed");
        }
        let kind = std::mem::discriminant(&desk.selected);
        egui::ScrollArea::vertical().id_salt(kind).auto_shrink(false).show(ui, |ui| {
            ui.push_id(desk.selected, |ui| self.editor(ui, review, desk));
        });
    }

    /// A click on a cut leaves the page alone, so the deliveries stay in sight while jobs are looked through.
    fn follow(&mut self, selected: Subject) {
        self.page = match selected {
            _ if self.followed == Some(selected) => self.page,
            Subject::Cut { .. } | Subject::Build { .. } if self.page != Page::Rules => self.page,
            Subject::Cut { .. } | Subject::Build { .. } | Subject::Pile(_) => Page::Piles,
            Subject::Delivery(_) => Page::Deliveries,
            Subject::Product(_) => Page::Products,
            Subject::Reclaimer(_) => Page::Reclaimers,
            Subject::Destination(_) => Page::Destinations,
            Subject::Train(_) => Page::Trains,
            Subject::Stacker(_) => Page::Stackers,
            Subject::Dumper(_) => Page::Dumpers,
            Subject::Yard => Page::Rules,
        };
    }

    fn editor(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        let selected = desk.selected;
        if let Some((build, checked)) = review.build_of(selected).zip(review.checked.as_ref()) {
            return build::show(ui, review, checked, desk, build);
        }
        match (selected, review.index_of(selected), review.cut_of(selected)) {
            (Subject::Yard, ..) if self.page == Page::Rules => rules::show(ui, review, desk, &mut self.new_mineral),
            (_, _, Some((pile, index))) => cut::show(ui, review, desk, pile, index),
            (Subject::Delivery(_), Some(index), _) => delivery::show(ui, review, desk, index),
            (Subject::Product(_), Some(index), _) => product::show(ui, review, desk, index),
            (Subject::Reclaimer(_), Some(index), _) => reclaimer::show(ui, review, desk, index),
            (Subject::Destination(_), Some(index), _) => destination::show(ui, review, desk, index),
            (Subject::Stacker(_), Some(index), _) => {
                reclaimer::show(ui, review, desk, review.yard.reclaimers.len() + index)
            }
            (Subject::Train(_), Some(index), _) => train::show(ui, review, desk, index),
            (Subject::Dumper(_), Some(index), _) => dumper::show(ui, review, desk, index),
            (_, Some(index), _) => pile::show(ui, review, desk, index),
            _ if self.page == Page::Destinations && review.yard.destinations.is_empty() => {
                placeholder(ui, destination::PURPOSE)
            }
            _ if self.page == Page::Stackers && review.yard.stackers.is_empty() => {
                placeholder(ui, "A stacker only stacks. For a machine that digs too, give a reclaimer a stack rate.")
            }
            _ => placeholder(ui, "Select something to edit it."),
        }
        for (_, fault) in review.faults.iter().filter(|(subject, _)| *subject == selected).take(10) {
            Status::Bad.label(ui, &fault.cause);
        }
    }
}
