//! Where one delivery's cargo comes from, and the grades that other tonnes would give it.

use crate::figures::grouped;
use crate::files::import::{Field, Holds};
use crate::gui::grid::{Cell, Column, Grid, Rows, date_order};
use crate::gui::widgets::{Status, choice, placeholder};
use crate::gui::yard::desk::{Desk, Made};
use crate::gui::yard::review::builds::Standing;
use crate::gui::yard::review::{Checked, Review};
use crate::id::Key;
use crate::yard::Subject;
use crate::yard::describe::cargo::{self, Source};
use egui::{Id, Ui};
use std::collections::HashMap;

#[derive(Default)]
pub struct Recipes {
    /// It stays when the selection moves to something that has no delivery.
    delivery: usize,
    /// By delivery and pile, the tonnes that are typed in place of the plan's.
    tried: HashMap<(Key, Key), f64>,
    /// For one plan and delivery: by pile, all of it that is not held.
    stock: Option<(Made, usize, Vec<Source>)>,
    grid: Grid,
}

/// The blend and its limits, and under them a row for each pile that the delivery could take.
struct Sheet<'a> {
    review: &'a Review,
    checked: &'a Checked,
    delivery: usize,
    columns: Vec<Column>,
    /// Each with the tonnes to try, and the pile's mean grades.
    piles: Vec<Source>,
    stock: &'a [Source],
    blend: Vec<f64>,
}

const BLEND: usize = 0;
const FIRST_PILE: usize = 2;
const TRIED: usize = 2;
const FIRST_GRADE: usize = 4;

impl Recipes {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
        let yard = &checked.yard;
        let Some(last) = yard.deliveries.len().checked_sub(1) else {
            return placeholder(ui, "There are no deliveries.");
        };
        self.delivery = desk.selected_delivery(review).unwrap_or(self.delivery).min(last);
        let (before, key) = (self.delivery, yard.deliveries[self.delivery].id.key());
        ui.horizontal(|ui| {
            let names = Vec::from_iter(yard.deliveries.iter().map(|each| &each.name).enumerate());
            choice(ui, "Whose recipe", 110.0, &mut self.delivery, &names);
            if yard.has_shipping() && yard.can_be_lined_up() {
                own_piles(ui, review, checked, desk, before);
            }
            if self.tried.keys().any(|(own, _)| *own == key) {
                if ui.button("Back to the plan's").clicked() {
                    self.tried.retain(|(own, _), _| *own != key);
                }
                ui.add(
                    egui::Label::new(
                        egui::RichText::new("The plan is unchanged. More of a pile counts at its mean grade.").weak(),
                    )
                    .truncate(),
                );
            } else {
                ui.label(cargo::in_words(yard, &checked.recipes[before][..checked.recipes[before].len().min(5)]));
                ui.add(egui::Label::new(egui::RichText::new("Type other tonnes under Try.").weak()).truncate());
            }
        });
        if self.delivery != before {
            desk.light(Subject::Delivery(yard.deliveries[self.delivery].id.key()));
        }
        let made = Made { yard: review.yard.clone(), plan: checked.plan.clone() };
        self.stock.take_if(|(known, delivery, _)| (&*known, *delivery) != (&made, before));
        let (.., stock) = self.stock.get_or_insert_with(|| (made, before, free_stock(review, checked, before)));
        let sheet = Sheet::new(review, checked, before, stock, &self.tried);
        let outcome = self.grid.show(ui, "Recipe", &sheet, None, false);
        let field = Field::new("Try", "t", Holds::Amount, "").within(0.0..=1e10);
        let values =
            field.read_all(&Vec::from_iter(outcome.edits.iter().map(|edit| edit.text.as_str())), date_order(ui));
        for (edit, value) in outcome.edits.iter().zip(values) {
            let Some(source) = edit.row.checked_sub(FIRST_PILE).and_then(|at| sheet.piles.get(at)) else { continue };
            self.tried.extend(
                value
                    .as_ref()
                    .ok()
                    .map(|value| ((key, yard.stockpiles[source.pile].id.key()), value.number().unwrap_or(0.0))),
            );
            self.grid.mark(sheet.key(edit.row), &field.label, value.err().map(|refusal| (edit.text.clone(), refusal)));
        }
        desk.notice = outcome.notice.or(desk.notice.take());
    }
}

/// Keeps the delivery to some piles, and offers to replan if its recipe has others.
fn own_piles(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, index: usize) {
    let (old, used) =
        (&review.yard.deliveries[index], Vec::from_iter(checked.recipes[index].iter().map(|each| each.pile)));
    let mut new = old.clone();
    crate::gui::yard::side::piles_menu(ui, review, &mut new, &used);
    if new.from_piles != old.from_piles {
        desk.edit(ui, format!("the piles of {}", new.name), |yard| yard.deliveries[index] = new);
    }
    let is_due = desk.document.value().has_changed_since_planning() && !desk.is_searching();
    desk.wants_a_replan |= is_due && ui.button("Replan with these piles").clicked();
}

/// Of a pile that is built again, the build that the delivery digs, or that is there when its last job starts.
fn free_stock(review: &Review, checked: &Checked, delivery: usize) -> Vec<Source> {
    let (yard, jobs) = (&review.yard, &checked.verdict.deliveries[delivery].jobs);
    let of_pile = |(pile, own): (usize, &crate::yard::Stockpile)| {
        let its_jobs = || jobs.iter().map(|&job| &checked.verdict.jobs[job]);
        let job = its_jobs().rfind(|job| job.pile == pile).or(its_jobs().next_back());
        let standing = Standing::of(review, pile, job.map_or(0.0, |job| job.start_s as f64));
        let cuts = || standing.cuts.iter().filter(|cut| !cut.held && !own.held);
        let grades = yard.blend(cuts().map(|cut| (cut.tonnes, &cut.grades[..])));
        Source { pile, tonnes: cuts().map(|cut| cut.tonnes).sum(), grades }
    };
    yard.stockpiles.iter().enumerate().map(of_pile).collect()
}

impl<'a> Sheet<'a> {
    fn new(
        review: &'a Review,
        checked: &'a Checked,
        delivery: usize,
        stock: &'a [Source],
        tried: &HashMap<(Key, Key), f64>,
    ) -> Self {
        let (yard, planned) = (&checked.yard, &checked.recipes[delivery]);
        let own = &yard.deliveries[delivery];
        let could_be_taken = |each: &&Source| {
            each.tonnes > 0.0
                && planned.iter().all(|used| used.pile != each.pile)
                && own.takes_pile(&yard.stockpiles[each.pile])
        };
        let all = planned
            .iter()
            .map(|each| (each.pile, each.tonnes))
            .chain(stock.iter().filter(could_be_taken).map(|each| (each.pile, 0.0)));
        let typed = |pile: usize| tried.get(&(own.id.key(), yard.stockpiles[pile].id.key())).copied();
        let piles = Vec::from_iter(
            all.map(|(pile, tonnes)| Source { tonnes: typed(pile).unwrap_or(tonnes), ..stock[pile].clone() }),
        );
        let blend = match piles.iter().any(|each| typed(each.pile).is_some()) {
            true => cargo::tried_blend(yard, own, planned, &piles),
            false => checked.verdict.deliveries[delivery].means.clone(),
        };
        let headings = ["Pile", "Planned (t)", "Try", "In stock (t)"].map(String::from).into_iter();
        let column = |(at, heading)| Column {
            heading,
            is_figure: at > 0,
            is_input: at == TRIED,
            is_a_tick: false,
            is_used: true,
        };
        let columns = headings
            .chain((0..yard.minerals.len()).map(|mineral| yard.mineral_heading(mineral)))
            .enumerate()
            .map(column)
            .collect();
        Self { review, checked, delivery, columns, piles, stock, blend }
    }

    fn planned(&self, pile: usize) -> Option<&Source> {
        self.checked.recipes[self.delivery].iter().find(|each| each.pile == pile)
    }

    fn limit_words(&self, mineral: usize) -> String {
        let limit = self.checked.yard.deliveries[self.delivery].limits.get(&self.review.yard.minerals[mineral]);
        Vec::from_iter(
            limit.bounds().map(|(bound, side)| {
                format!("{} {}", if side < 0.0 { "≥" } else { "≤" }, crate::figures::measured(bound))
            }),
        )
        .join("  ")
    }
}

impl Rows for Sheet<'_> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn count(&self) -> usize {
        FIRST_PILE + self.piles.len()
    }

    fn lineage(&self) -> u64 {
        (0..self.count()).fold(Id::NULL, |all, row| all.with(self.key(row))).value()
    }

    fn key(&self, row: usize) -> Id {
        Id::unique((self.delivery, row.checked_sub(FIRST_PILE).map(|at| self.piles[at].pile).ok_or(row)))
    }

    fn number(&self, row: usize, column: usize) -> Option<f64> {
        let (own, mineral) = (&self.checked.verdict.yard.deliveries[self.delivery], column.saturating_sub(FIRST_GRADE));
        let figure = match (row, row.checked_sub(FIRST_PILE).map(|at| &self.piles[at]), column) {
            (_, _, 0) => None,
            (BLEND, _, 1) => Some(self.checked.verdict.deliveries[self.delivery].shipped_t),
            (BLEND, _, TRIED) => Some(self.piles.iter().fold(own.loaded_t(), |sum, each| sum + each.tonnes)),
            (BLEND, _, FIRST_GRADE..) => self.blend.get(mineral).copied(),
            (_, None, 1 | TRIED) => Some(own.tonnes),
            (_, None, _) => None,
            (_, Some(source), 1) => self.planned(source.pile).map(|each| each.tonnes),
            (_, Some(source), TRIED) => Some(source.tonnes).filter(|tonnes| *tonnes > 0.0),
            (_, Some(source), FIRST_GRADE..) => Some(self.planned(source.pile).unwrap_or(source).grades[mineral]),
            (_, Some(source), _) => Some(self.stock[source.pile].tonnes),
        };
        figure.filter(|figure| figure.is_finite())
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let (number, mineral) = (self.number(row, column), column.checked_sub(FIRST_GRADE));
        let own = &self.checked.verdict.yard.deliveries[self.delivery];
        let text = match (number, mineral) {
            (Some(mean), Some(mineral)) if row == BLEND => {
                self.review.show_mean(mineral, mean, own.limits.get(&self.review.yard.minerals[mineral]))
            }
            (Some(grade), Some(mineral)) => self.review.show_grade(mineral, grade),
            (Some(tonnes), None) => grouped(tonnes, 0),
            (None, Some(mineral)) if row == 1 => self.limit_words(mineral),
            (None, _) if column == 0 => self.name(row),
            (None, _) => String::new(),
        };
        let mark = match (number, mineral, column) {
            (Some(mean), Some(mineral), _) if row == BLEND => {
                Some((self.review.grade_status(self.checked, self.delivery, mineral, mean), String::new()))
                    .filter(|(status, _)| *status != Status::Unknown)
            }
            (Some(tonnes), _, TRIED) if row == BLEND && (tonnes - own.tonnes).abs() >= 1.0 => Some((
                Status::Warning,
                format!(
                    "{} t {}",
                    grouped((tonnes - own.tonnes).abs(), 0),
                    if tonnes < own.tonnes { "short" } else { "over" }
                ),
            )),
            (Some(tonnes), _, TRIED)
                if row >= FIRST_PILE && tonnes > self.stock[self.piles[row - FIRST_PILE].pile].tonnes + 1.0 =>
            {
                Some((Status::Warning, "the pile has less than that".into()))
            }
            _ => None,
        };
        Cell { text, mark, is_faint: row == 1 }
    }

    fn text(&self, row: usize, column: usize) -> String {
        self.cell(row, column).text.replace(',', if column == 0 { "," } else { "" })
    }

    fn name(&self, row: usize) -> String {
        match row {
            BLEND => "Blend".into(),
            1 => "Wanted".into(),
            _ => self.review.yard.stockpiles[self.piles[row - FIRST_PILE].pile].name.clone(),
        }
    }
}
