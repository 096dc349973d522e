//! One kind of record as the grid's rows: its fields, and beside them what the plan makes of it.

use super::results::{self, Outcome};
use crate::files::import::{Field, Holds, Need, Side, Value, squashed};
use crate::gui::grid::{Cell, Column, Rows};
use crate::gui::widgets::Status;
use crate::gui::widgets::theme::category;
use crate::gui::yard::review::Review;
use crate::gui::yard::review::problems::DUE_TOO_SOON;
use crate::yard::tables::register::{Kind, Register};
use crate::yard::{Subject, Yard};
use egui::{Color32, Id};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// What changes only with the yard.
pub struct Inputs {
    pub yard: Arc<Yard>,
    pub kind: Kind,
    pub register: Register,
    /// By field.
    is_used: Vec<bool>,
    lineage: u64,
}

enum Source {
    Field(usize),
    Result(Outcome),
}

pub struct Sheet<'a> {
    review: &'a Review,
    pub inputs: &'a Inputs,
    columns: Vec<Column>,
    sources: Vec<Source>,
}

impl Inputs {
    pub fn new(yard: &Arc<Yard>, kind: Kind) -> Self {
        let (register, mut hasher) = (Register::new(yard, kind), fnv::FnvHasher::default());
        register.subjects.hash(&mut hasher);
        let is_used = |(index, field): (usize, &Field)| {
            let is_given = |row| ![Value::Blank, Value::Number(0.0)].contains(&register.value(row, index));
            match field.label.as_str() {
                "Material" if kind == Kind::Deliveries => yard.deliveries.iter().any(|each| each.product.is_none()),
                "Outages" | "Sailing windows" if kind == Kind::Destinations => {
                    (0..register.subjects.len()).any(is_given)
                }
                "Laycan opens" => (0..register.subjects.len()).any(is_given),
                "Due" if kind == Kind::Deliveries => {
                    yard.deliveries.is_empty() || yard.deliveries.iter().any(|each| each.laytime.is_none())
                }
                "Held" | "Pile held" | "Outages" => true,
                _ if field.is_time() && matches!(kind, Kind::Deliveries | Kind::Trains)
                    || field.need != Need::Optional
                    || matches!(kind, Kind::Destinations | Kind::Dumpers) =>
                {
                    true
                }
                _ => (0..register.subjects.len()).any(is_given),
            }
        };
        let is_used = register.fields.iter().enumerate().map(is_used).collect();
        Self { yard: yard.clone(), kind, register, is_used, lineage: hasher.finish() }
    }

    /// In the cuts, a pile stands for its first; in the piles, a cut for its pile.
    pub fn row_of(&self, subject: Subject) -> Option<usize> {
        let is_it = |own: &Subject| match (*own, subject) {
            (Subject::Cut { pile, .. }, Subject::Pile(other))
            | (Subject::Pile(pile), Subject::Cut { pile: other, .. } | Subject::Build { pile: other, .. }) => {
                pile == other
            }
            _ => *own == subject,
        };
        self.register.subjects.iter().position(is_it)
    }
}

impl<'a> Sheet<'a> {
    pub fn new(review: &'a Review, inputs: &'a Inputs) -> Self {
        let of_field = |(index, field): (usize, &Field)| {
            let heading = match field.holds {
                Holds::Price => {
                    format!("{} ({})", field.label, review.yard.price_per(field.unit.trim_start_matches("per ")))
                }
                Holds::Quality(Some(_)) => field.label.clone(),
                _ => field.heading(),
            };
            let is_figure = !matches!(field.holds, Holds::Text | Holds::YesOrNo | Holds::Time(..) | Holds::Spans(_));
            // A cut's place is what it is known by.
            let is_input = inputs.kind != Kind::Cuts || index > 2;
            (
                Column {
                    heading,
                    is_figure,
                    is_input,
                    is_a_tick: field.holds == Holds::YesOrNo,
                    is_used: inputs.is_used[index],
                },
                Source::Field(index),
            )
        };
        let mut all = Vec::from_iter(inputs.register.fields.iter().enumerate().map(of_field));
        // They go before the limits, which are many and seldom change.
        let at = inputs.register.fields.iter().position(|field| matches!(field.holds, Holds::Quality(Some(_))));
        let at = at.filter(|_| inputs.kind == Kind::Deliveries).unwrap_or(all.len());
        all.splice(
            at..at,
            results::columns(review, inputs.kind)
                .into_iter()
                .map(|(column, outcome)| (column, Source::Result(outcome))),
        );
        let (columns, sources) = all.into_iter().unzip();
        Self { review, inputs, columns, sources }
    }

    pub fn field_of(&self, column: usize) -> Option<usize> {
        if let Source::Field(field) = self.sources[column] { Some(field) } else { None }
    }

    fn input(&self, row: usize, column: usize) -> Option<(&Field, Value)> {
        self.field_of(column).map(|field| (&self.inputs.register.fields[field], self.inputs.register.value(row, field)))
    }

    /// What is wrong with a value that was taken.
    fn flaw(&self, row: usize, index: usize, value: &Value) -> Option<(Status, String)> {
        let Inputs { register, kind, yard, .. } = self.inputs;
        let is_crossed = |least: usize| {
            register.value(row, least).number().zip(register.value(row, least + 1).number()).is_some_and(|(a, b)| a > b)
        };
        let (status, words) = match register.fields[index].holds {
            _ if value.number().is_some_and(f64::is_nan) => (Status::Bad, "it is missing"),
            Holds::Quality(Some(side)) if is_crossed(index - usize::from(side == Side::Most)) => {
                (Status::Bad, "the minimum is above the maximum")
            }
            Holds::Time(..) if *kind == Kind::Deliveries && yard.deliveries[row].is_due_before_it_arrives() => {
                (Status::Warning, DUE_TOO_SOON)
            }
            _ if index == 0 => {
                let fault =
                    self.review.faults.iter().take(2000).find(|(subject, _)| *subject == register.subjects[row]);
                return fault.map(|(_, fault)| (Status::Bad, fault.cause.clone()));
            }
            _ => return None,
        };
        Some((status, words.into()))
    }
}

impl Rows for Sheet<'_> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn count(&self) -> usize {
        self.inputs.register.subjects.len()
    }

    fn lineage(&self) -> u64 {
        self.inputs.lineage
    }

    fn key(&self, row: usize) -> Id {
        Id::unique(self.inputs.register.subjects[row])
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let register = &self.inputs.register;
        match self.sources[column] {
            Source::Result(outcome) => outcome.of(self.review, register.subjects[row], row).0,
            Source::Field(index) => {
                let value = register.value(row, index);
                Cell {
                    text: register.fields[index].show(&value),
                    mark: self.flaw(row, index, &value),
                    is_faint: register.is_inherited(row, index),
                }
            }
        }
    }

    fn text(&self, row: usize, column: usize) -> String {
        match self.sources[column] {
            Source::Result(outcome) => outcome.written(self.review, self.inputs.register.subjects[row], row),
            Source::Field(_) => self.input(row, column).map(|(field, value)| field.write(&value)).unwrap_or_default(),
        }
    }

    fn text_to_edit(&self, row: usize, column: usize) -> String {
        match self.input(row, column) {
            Some((field, value @ Value::Spans(_))) => field.write(&value),
            _ => self.cell(row, column).text,
        }
    }

    fn number(&self, row: usize, column: usize) -> Option<f64> {
        match self.sources[column] {
            Source::Result(outcome) => outcome.of(self.review, self.inputs.register.subjects[row], row).1,
            Source::Field(_) => self.input(row, column)?.1.number(),
        }
    }

    fn name(&self, row: usize) -> String {
        match self.inputs.register.subjects[row] {
            Subject::Cut { bench, position, .. } => {
                format!("{}, bench {bench}, position {position}", self.text(row, 0))
            }
            _ => self.text(row, 0),
        }
    }

    fn colour(&self, row: usize) -> Option<Color32> {
        (self.inputs.kind == Kind::Deliveries).then(|| category(self.review.facts.colours[row]))
    }

    fn is_a_list(&self) -> bool {
        self.inputs.kind != Kind::Cuts
    }

    fn is_a_heading(&self, text: &str) -> bool {
        let name = text.split(['(', '%']).next().unwrap_or_default();
        !squashed(name).is_empty() && self.inputs.register.fields.iter().any(|field| field.is_called(name))
    }
}
