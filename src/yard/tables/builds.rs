//! The fields that say how a pile's ground is stacked.

use crate::files::import::{Export, Field, Holds, Property, Record, Value, words};
use crate::yard::model::validate::fields::{MOST_BENCHES, MOST_POSITIONS, TONNES};
use crate::yard::{Build, Stacking, Stockpile};

pub const CAPACITY: &str = "Build capacity";
pub const METHOD: &str = "Stacked in";
const BENCHES: &str = "Build benches";
const POSITIONS: &str = "Build positions";

/// Many a stock report has a Capacity that means nothing to a plan. So that word counts only where there `is_stacking`.
pub fn capacity(is_stacking: bool) -> Field {
    let names = if is_stacking { "capacity,pile capacity,max tonnes,build size" } else { "build size" };
    Field::new(CAPACITY, "t", Holds::Figure, names).within(TONNES)
}

pub fn method() -> Field {
    Field::new(METHOD, "", Holds::Text, "stacking method,stacking pattern,stack method,stacking|method?,pattern?")
}

pub fn method_in(text: &str) -> Result<Stacking, String> {
    let of_word = |word: &String| match word.trim_end_matches('s') {
        "chevron" | "windrow" => Some(Stacking::Chevron),
        "layer" | "layered" | "strata" => Some(Stacking::Layers),
        "cone" | "coneshell" => Some(Stacking::Cones),
        _ => None,
    };
    words(text).iter().find_map(of_word).ok_or_else(|| "\"{}\" is not chevron, layers or cones".into())
}

/// The capacity comes first, since a pile without one has no build.
pub fn properties(is_stacking: bool) -> Vec<Property<Stockpile>> {
    let set_capacity = |pile: &mut Stockpile, value: &Value| {
        if value.number().is_none() && !pile.stacked.is_empty() {
            return Err("it cannot be blank while the pile has an open build".to_owned());
        }
        pile.build =
            value.number().map(|capacity_t| Build { capacity_t, ..pile.build.unwrap_or_else(|| pile.usual_build()) });
        Ok(())
    };
    let count = |label, most: u32| Field::new(label, "", Holds::Whole, "").within(1.0..=most.into());
    let least = Field::new("Least to dig", "t", Holds::Figure, "min build,minimum build").within(0.0..=*TONNES.end());
    let all = [
        Property::new(
            capacity(is_stacking),
            |pile: &Stockpile| pile.build.map_or(Value::Blank, |own| Value::Number(own.capacity_t)),
            set_capacity,
        ),
        of_its_build(
            method(),
            |own| Value::Text(own.method.name().into()),
            |own, value| {
                own.method = value.text().map_or(Ok(own.method), method_in)?;
                Ok(())
            },
        ),
        of_its_build(
            count(BENCHES, MOST_BENCHES),
            |own| Value::Number(own.benches.into()),
            |own, value| {
                own.benches = value.number().map_or(own.benches, |count| count as u32);
                Ok(())
            },
        ),
        of_its_build(
            count(POSITIONS, MOST_POSITIONS),
            |own| Value::Number(own.positions.into()),
            |own, value| {
                own.positions = value.number().map_or(own.positions, |count| count as u32);
                Ok(())
            },
        ),
        of_its_build(
            least,
            |own| Value::Number(own.min_t),
            |own, value| {
                own.min_t = value.number().unwrap_or(0.0);
                Ok(())
            },
        ),
    ];
    all.into_iter().map(|each| each.exported(Export::IfUsed)).collect()
}

fn of_its_build(
    field: Field,
    get: fn(&Build) -> Value,
    set: fn(&mut Build, &Value) -> Result<(), String>,
) -> Property<Stockpile> {
    Property::new(
        field,
        move |pile: &Stockpile| pile.build.as_ref().map_or(Value::Blank, get),
        move |pile, value| pile.build.as_mut().map_or(Ok(()), |build| set(build, value)),
    )
}

/// A build that a table brings has the size of its pile's cuts, unless the table says otherwise.
pub fn fit_to_its_cuts(pile: &mut Stockpile, rows: &[Record]) {
    let (size, is_given) = (pile.size(), |label| rows.iter().any(|row| row.number(label).is_some()));
    if let Some(build) = pile.build.as_mut().filter(|_| size.0 > 0) {
        build.benches = if is_given(BENCHES) { build.benches } else { size.0 };
        build.positions = if is_given(POSITIONS) { build.positions } else { size.1 };
    }
}
