//! The stock survey: a row for each cut, or one for each pile.

use super::piles::{self, Survey};
use super::{Columns, Spellings, column, minerals, time_cell};
use crate::figures::{counted, grouped};
use crate::files::Cell;
use crate::files::import::{Field, Holds, Record, Records};
use crate::yard::clock::Clock;
use crate::yard::model::validate::{GRADE, HOURS, METRES, MOST_BENCHES, MOST_PILES, MOST_POSITIONS, PRICE};
use crate::yard::{Cut, NOTHING_T, Stockpile, Yard};
use std::collections::HashMap;

pub fn fields(yard: &Yard, time: Holds) -> Vec<Field> {
    let mut fields = vec![
        Field::new("Pile", "", Holds::Text, "stockpile,stock pile,heap,sp,stack?,name?,id?").required(),
        Field::new("Bench", "", Holds::Whole, "level?,layer?,lift?"),
        Field::new("Position", "", Holds::Whole, "pos,cut?,block?,slice?,column?"),
        Field::new("Tonnes", "t", Holds::Figure, "tons,tonnage,wet tonnes,quantity,qty,mass,weight,wmt,t?,stock?")
            .required(),
    ];
    let grade = |mineral| minerals::field(yard, mineral, minerals::usual(yard, mineral), "{}", "").required();
    fields.extend((0..yard.minerals.len()).map(grade));
    fields.extend([
        Field::new("Stacked by", "h", time, "available,available from,available at,ready,ready by,ready at"),
        Field::new("Held", "", Holds::YesOrNo, "hold,on hold"),
        Field::new("Row", "", Holds::Whole, "yard row"),
        Field::new("Material", "", Holds::Text, "product,ore type,ore?,type?"),
        Field::new("Pile begins at", "m", Holds::Figure, "begins at,from,start,pile start,chainage"),
        Field::new("Pile ends at", "m", Holds::Figure, "ends at,to,end,pile end"),
        Field::new("Cut length", "m", Holds::Figure, "length of a cut"),
        Field::new("Pile held", "", Holds::YesOrNo, "pile on hold"),
        Field::new("Benches", "", Holds::Whole, ""),
        Field::new("Positions", "", Holds::Whole, ""),
        Field::new("Price of its ore", "", Holds::Figure, "cost per t"),
    ]);
    fields
}

pub fn take(yard: &mut Yard, records: &Records) -> String {
    let by_cut = records.has("Bench");
    if by_cut != records.has("Position") {
        let missing = if by_cut { "Position" } else { "Bench" };
        records.refuse("header", format!("no column is {missing}; a table has both Bench and Position, or neither"));
        return String::new();
    }
    minerals::adopt(yard, records);
    let mut names = Spellings::of(yard.stockpiles.iter().map(|pile| &pile.name));
    let mut materials = Spellings::of(&yard.materials());
    let (mut surveys, mut places, mut rows) = (Vec::<Survey>::new(), HashMap::new(), HashMap::new());
    for record in records.iter() {
        let Some(name) = record.text("Pile").map(|name| names.settle(name)) else {
            record.complain("Pile", "the pile's name is blank");
            continue;
        };
        let place = *places.entry(name.clone()).or_insert(surveys.len());
        surveys.extend((place == surveys.len()).then(|| Survey { name, ..Survey::default() }));
        let (survey, cut) = (&mut surveys[place], cut(yard, record, by_cut));
        describe(survey, record, &mut materials, by_cut);
        if let Some(first) =
            rows.insert((place, cut.bench, cut.position), record.row()).filter(|_| cut.bench * cut.position > 0)
        {
            let which =
                if by_cut { format!(", bench {}, position {}", cut.bench, cut.position) } else { String::new() };
            let advice = if by_cut { "" } else { "; to list its cuts, add the columns Bench and Position" };
            record
                .complain("Pile", format!("{}{which} is listed twice; it is in row {first} too{advice}", survey.name));
        }
        survey.cuts.extend((cut.tonnes > 0.0).then_some(cut));
    }
    if records.exceeds("piles", surveys.len(), MOST_PILES) {
        return String::new();
    }
    let (count, before) = (surveys.len(), yard.stockpiles.len());
    let tonnes: f64 = surveys.iter().flat_map(|survey| &survey.cuts).map(|cut| cut.tonnes).sum();
    let (cuts, new) = piles::lay_out(yard, surveys, by_cut, records);
    let mut summary = format!(
        "{} of {} t in {}, {new} new",
        counted(cuts, "cut", "cuts"),
        grouped(tonnes, 0),
        counted(count, "pile", "piles")
    );
    if before + new > count {
        let fate = if records.mapping.replace { "removed" } else { "kept" };
        summary += &format!("; {} not in the table {fate}", before + new - count);
    }
    summary
}

/// A cut of no tonnes has been dug, and needs no grades.
fn cut(yard: &Yard, record: Record, by_cut: bool) -> Cut {
    let place = |label, most: u32| if by_cut { record.needed_number(label, 1.0..=most.into()) as u32 } else { 1 };
    let tonnes = record.needed_number("Tonnes", 0.0..=1e10);
    if tonnes > 0.0 && tonnes < NOTHING_T {
        record.complain("Tonnes", format!("{tonnes} t is too little for a cut"));
    }
    let grades = yard.minerals.iter().filter(|_| tonnes != 0.0).map(|mineral| record.needed_number(mineral, GRADE));
    Cut {
        bench: place("Bench", MOST_BENCHES),
        position: place("Position", MOST_POSITIONS),
        tonnes,
        grades: grades.collect(),
        available_h: record.number("Stacked by", HOURS).unwrap_or(0.0),
        held: by_cut && record.is_yes("Held"),
    }
}

/// What a row says of its pile. One row is enough, and the others must agree with it.
fn describe(survey: &mut Survey, record: Record, materials: &mut Spellings, by_cut: bool) {
    fn agree<T: PartialEq + std::fmt::Display>(record: Record, label: &str, known: &mut Option<T>, value: Option<T>) {
        match (&known, value) {
            (Some(known), Some(value)) if *known != value => {
                record.complain(label, format!("it is {value} here, and {known} in an earlier row of the same pile"))
            }
            (None, value) => *known = value,
            _ => {}
        }
    }
    agree(record, "Material", &mut survey.material, record.text("Material").map(|name| materials.settle(name)));
    for (label, known, range) in [
        ("Row", &mut survey.row, -1e9..=1e9),
        ("Pile begins at", &mut survey.from_m, METRES),
        ("Pile ends at", &mut survey.to_m, METRES),
        ("Cut length", &mut survey.cut_length_m, 0.001..=1e4),
        ("Price of its ore", &mut survey.cost_per_t, PRICE),
        ("Benches", &mut survey.benches, 1.0..=50.0),
        ("Positions", &mut survey.positions, 1.0..=500.0),
    ] {
        agree(record, label, known, record.number(label, range).filter(|number| !number.is_nan()));
    }
    survey.held |= record.is_yes("Pile held") || !by_cut && record.is_yes("Held");
}

/// An empty pile has one row of no tonnes, so that it comes back.
pub fn columns(yard: &Yard) -> Columns {
    let (clock, nothing) = (Clock::of(yard), [Cut { bench: 1, position: 1, ..Cut::default() }]);
    let of_pile = |pile: &'_ Stockpile| if pile.cuts.is_empty() { nothing.to_vec() } else { pile.cuts.to_vec() };
    let cuts: Vec<_> =
        yard.stockpiles.iter().flat_map(|pile| of_pile(pile).into_iter().map(move |cut| (pile, cut))).collect();
    let yes = |held: bool| held.then_some("yes");
    let mut columns = vec![
        column("Pile", &cuts, |(pile, _)| Cell::from(pile.name.as_str())),
        column("Bench", &cuts, |(_, cut)| f64::from(cut.bench)),
        column("Position", &cuts, |(_, cut)| f64::from(cut.position)),
        column("Tonnes", &cuts, |(_, cut)| cut.tonnes),
    ];
    let grades = yard.minerals.iter().enumerate();
    columns.extend(grades.map(|(index, name)| column(name, &cuts, |(_, cut)| cut.grades.get(index).copied())));
    columns.extend([
        column("Stacked by", &cuts, |(_, cut)| (cut.available_h != 0.0).then(|| time_cell(clock, cut.available_h))),
        column("Held", &cuts, |(_, cut)| yes(cut.held)),
        column("Row", &cuts, |(pile, _)| f64::from(pile.row)),
        column("Material", &cuts, |(pile, _)| Cell::from(pile.material.as_str())),
        column("Pile begins at", &cuts, |(pile, _)| pile.from_m),
        column("Cut length", &cuts, |(pile, _)| pile.cut_length_m),
        column("Pile held", &cuts, |(pile, _)| yes(pile.held)),
    ]);
    if yard.stockpiles.iter().any(|pile| pile.cost_per_t != 0.0) {
        columns.push(column("Price of its ore", &cuts, |(pile, _)| pile.cost_per_t));
    }
    columns
}
