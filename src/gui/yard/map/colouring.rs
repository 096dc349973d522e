//! What the colour of a cut stands for.

use crate::gui::widgets::theme::{self, category, palette};
use crate::gui::widgets::{Sign, scale_legend, swatch};
use crate::gui::yard::review::Review;
use crate::yard::check::Dug;
use crate::yard::describe::summary::with_unit;
use egui::{Color32, Ui};

#[derive(Clone, Copy, PartialEq)]
pub enum Colouring {
    Delivery,
    Product,
    Reclaimer,
    Order,
    Grade(usize),
    Material,
}

impl Colouring {
    /// Never empty. The first is the usual one.
    pub fn options(review: &Review) -> Vec<(Self, String)> {
        let of_plan = [
            (Self::Delivery, review.words.delivery),
            (Self::Product, "Product"),
            (Self::Reclaimer, "Reclaimer"),
            (Self::Order, "Order"),
        ];
        let grades =
            review.yard.minerals.iter().enumerate().map(|(mineral, name)| (Self::Grade(mineral), name.as_str()));
        let all = of_plan
            .into_iter()
            .filter(|_| review.checked.is_some())
            .chain(grades)
            .chain([(Self::Material, "Material")]);
        all.map(|(colouring, label)| (colouring, label.to_owned())).collect()
    }

    /// For ore of `grade` and of the yard's nth `material`, which `job` digs next.
    pub fn colour(self, scene: &super::Scene, job: Option<&Dug>, grade: f64, material: usize) -> Color32 {
        let &super::Scene { review, palette, tints, .. } = scene;
        let colour = match (self, job) {
            (Self::Grade(mineral), _) => {
                let (low, high) = review.facts.grade_ranges[mineral];
                theme::scale((grade - low) / (high - low))
            }
            (Self::Material, _) => category(material),
            (_, None) => palette.idle,
            (Self::Delivery | Self::Product, Some(job)) => return tints.of(job.delivery),
            (Self::Reclaimer, Some(job)) => category(job.reclaimer),
            (Self::Order, Some(job)) => theme::scale(job.start_s as f64 / review.end_s()),
        };
        tints.dimmed(colour, job.map(|job| job.delivery))
    }

    pub fn legend(self, ui: &mut Ui, review: &Review) {
        let (yard, palette) = (&review.yard, palette(ui));
        ui.spacing_mut().item_spacing.x = 5.0;
        if review.facts.has_holds {
            swatch(ui, "Held", Sign::Hatch, palette.text);
        }
        if matches!(self, Self::Delivery | Self::Product | Self::Reclaimer | Self::Order) {
            swatch(ui, "Not dug", Sign::Block, palette.idle);
        }
        match self {
            Self::Grade(mineral) => {
                let (low, high) =
                    Some(review.facts.grade_ranges[mineral]).filter(|(low, high)| low <= high).unwrap_or_default();
                scale_legend(
                    ui,
                    &review.show_grade(mineral, low),
                    &with_unit(review.show_grade(mineral, high), yard.unit(mineral)),
                );
            }
            Self::Order => scale_legend(ui, &review.clock.show(0), &review.clock.show(review.end_s() as i64)),
            Self::Delivery => {
                names(ui, yard.deliveries.iter().map(|each| &each.name).zip(review.facts.colours.iter().copied()))
            }
            Self::Product => names(ui, review.facts.products.iter().zip(0..)),
            Self::Reclaimer => names(ui, yard.reclaimers.iter().map(|each| &each.name).zip(0..)),
            Self::Material => names(ui, review.facts.materials.iter().zip(0..)),
        }
    }
}

/// As many as fit. The lists on the left show every colour.
fn names<'a>(ui: &mut Ui, names: impl Iterator<Item = (&'a String, usize)>) {
    let names = Vec::from_iter(names);
    for (index, &(name, colour)) in names.iter().enumerate() {
        let reserve = if index + 1 < names.len() { 48.0 } else { 0.0 };
        if ui.available_width() < 22.0 + 6.0 * name.chars().count() as f32 + reserve {
            ui.small(format!("{} more", names.len() - index));
            return;
        }
        swatch(ui, name, Sign::Block, category(colour));
    }
}
