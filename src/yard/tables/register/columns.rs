//! The columns of each kind of register, and how each is read and set.

use super::{Register, check_name};
use crate::figures::to_digits;
use crate::files::import::{Edge, Field, Holds, Need, Property, Slot, Tabular, Value, squashed};
use crate::yard::model::validate::fields::{HOURS, PRICE};
use crate::yard::tables::minerals::Mineral;
use crate::yard::tables::{builds, charter, cuts, deliveries, listed, reclaimers, terms, trains, unless_zero};
use crate::yard::{Arrival, Cut, Delivery, NOTHING_T, Reclaimer, Stockpile, Subject, Yard};
use std::sync::Arc;

/// The one of `names` that `value` is, or that only it begins or ends, as "2" does "Berth 2".
fn one_of(names: &[&str], value: &Value, what: &str) -> Result<Value, String> {
    let Some(text) = value.text() else { return Ok(value.clone()) };
    let typed = squashed(text);
    let fitting = |fits: &dyn Fn(&str) -> bool| Vec::from_iter(names.iter().filter(|name| fits(name)));
    let found = [
        fitting(&|name| name == text),
        fitting(&|name| squashed(name) == typed),
        fitting(&|name| !typed.is_empty() && (squashed(name).starts_with(&typed) || squashed(name).ends_with(&typed))),
    ];
    match found.iter().find(|found| found.len() == 1) {
        Some(only) => Ok(Value::Text(only[0].to_string())),
        None if names.is_empty() => Err(format!("the yard has no {what} yet")),
        None => Err(format!("{{}} names no one {what}; there are {}", names[..names.len().min(8)].join(", "))),
    }
}

/// One of the yard's, or several to choose from.
fn berths_named(yard: &Yard, value: &Value, what: &str) -> Result<Value, String> {
    let known = Vec::from_iter(yard.destinations.iter().map(|place| place.name.clone()));
    let named = value.text().map(|text| charter::berths_in(&known, text)).unwrap_or_default();
    let are_known = !named.is_empty() && named.iter().all(|name| known.contains(name));
    if are_known { Ok(listed(named)) } else { one_of(&yard.names("destinations"), value, what) }
}

/// In the yard's own words, and in the order in which a line-up has them.
fn of_a_delivery(yard: &Yard) -> Vec<Property<Delivery>> {
    let (words, mut all) = (yard.words(), deliveries::properties(yard, yard.clock()));
    let (per, hours) = words.late_per;
    all.retain(|each| !each.is_an_alias() && each.field.label != deliveries::LATE);
    all.push(Property::plain(
        Field::new(words.late, &format!("per {per}"), Holds::Price, "").within(PRICE),
        move |each: &Delivery| {
            each.late_per_h.map_or(Value::Blank, |price| Value::Number(to_digits(price * hours, 12)))
        },
        move |each, value| each.late_per_h = value.number().map(|price| price / hours),
    ));
    if let Some(despatch) = all.iter_mut().find(|each| each.field.label == charter::DESPATCH) {
        *despatch = Property::plain(
            Field::new("Despatch", &format!("per {per}"), Holds::Price, "").within(PRICE),
            move |each: &Delivery| Some(to_digits(each.despatch_per_h * hours, 12)).filter(|price| *price > 0.0).get(),
            move |each, value| each.despatch_per_h = value.number().unwrap_or(0.0) / hours,
        );
    }
    let first = [
        "Delivery",
        "Earliest",
        "Due",
        "Destination",
        "Product",
        "Material",
        "Tonnes",
        words.late,
        "Despatch",
        charter::LAYTIME_RATE,
        "Tidal",
    ];
    all.sort_by_key(|each| first.iter().position(|label| *label == each.field.label).unwrap_or(first.len()));
    // A ship that is in already has the start as its ETA.
    if yard.clock().has_dates() {
        all[1] = Property::plain(
            all[1].field.clone(),
            |each: &Delivery| Value::Number(each.earliest_h),
            |each, value| each.earliest_h = value.number().unwrap_or(0.0),
        );
    }
    for (each, label) in [(0, words.delivery), (1, words.earliest), (3, words.destination)] {
        all[each].field.label = label.into();
    }
    all
}

pub(super) fn of_deliveries(yard: &Arc<Yard>) -> Register {
    let (properties, own) = (std::rc::Rc::new(of_a_delivery(yard)), yard.clone());
    let (shared, in_full) = (properties.clone(), Vec::from_iter(yard.deliveries.iter().map(|each| yard.in_full(each))));
    let (materials, destination) = (yard.materials(), yard.words().destination);
    let get = move |row: usize, field: usize| {
        let value = shared[field].get(&in_full[row]);
        let is_inherited = in_full[row].product.is_some() && value != shared[field].get(&own.deliveries[row]);
        (value, is_inherited)
    };
    let fields = properties.iter().map(|each| each.field.clone()).collect();
    let set = move |yard: &mut Yard, row: usize, field: usize, value: &Value| {
        check_name(&yard.deliveries, &properties[0], row, field, value)?;
        let (property, mut brief) = (&properties[field], yard.deliveries[row].clone());
        let value = match property.field.label.as_str() {
            "Product" => one_of(&yard.names("products"), value, "product")?,
            "Material" => one_of(&Vec::from_iter(materials.iter().map(String::as_str)), value, "material")?,
            label if label == destination => berths_named(yard, value, &label.to_lowercase())?,
            _ => value.clone(),
        };
        let before = yard.in_full(&brief);
        let mut full = before.clone();
        property.set(&mut full, &value)?;
        if terms::Terms::terms(&full) != terms::Terms::terms(&before) {
            brief = yard.in_brief(full);
        } else {
            let material = full
                .product
                .as_ref()
                .filter(|_| full.product != before.product)
                .and_then(|name| yard.material_of(name));
            let material = material.unwrap_or(&full.material).clone();
            brief = Delivery {
                limits: brief.limits,
                window_limits: brief.window_limits,
                penalties: brief.penalties,
                material,
                ..full
            };
        }
        yard.deliveries[row] = brief;
        Ok(())
    };
    let subjects = yard.deliveries.iter().map(|each| Subject::Delivery(each.id.key())).collect();
    Register { fields, subjects, get: Box::new(get), set: Box::new(set) }
}

pub(super) fn of_a_reclaimer(yard: &Yard) -> Vec<Property<Reclaimer>> {
    let mut all = reclaimers::properties(yard, yard.clock());
    all.retain(|each| yard.has_stacking() || !["Stack rate", "Mode change"].contains(&each.field.label.as_str()));
    all
}

/// Its dumper and its material are among the yard's, and may be typed in short.
pub(super) fn of_a_train(yard: &Yard) -> Vec<Property<Arrival>> {
    let among = |each: Property<Arrival>| {
        let (names, what) = match each.field.label.as_str() {
            "Dumper" => (Vec::from_iter(yard.dumpers.iter().map(|own| own.name.clone())), "dumper"),
            "Material" => (yard.materials(), "material"),
            _ => return each,
        };
        let (field, own) = (each.field.clone(), std::rc::Rc::new(each));
        let set = {
            let own = own.clone();
            move |train: &mut Arrival, value: &Value| {
                own.set(train, &one_of(&Vec::from_iter(names.iter().map(String::as_str)), value, what)?)
            }
        };
        Property::new(field, move |train| own.get(train), set)
    };
    trains::properties(yard, yard.clock()).into_iter().map(among).collect()
}

/// With its sums and means, a change to which reaches every cut.
pub(super) fn of_a_whole_pile(yard: &Yard) -> Vec<Property<Stockpile>> {
    let has_cuts = |pile: &Stockpile| {
        if pile.tonnes() > 0.0 { Ok(()) } else { Err("the pile has no cuts; give it some under Piles".to_owned()) }
    };
    let tonnes = Field::new("Tonnes", "t", Holds::Amount, "").needed(Need::ForNew).within(NOTHING_T..=1e12);
    let tonnes = Property::new(
        tonnes,
        |pile: &Stockpile| Value::Number(pile.tonnes().round()),
        move |pile, value| has_cuts(pile).map(|()| pile.set_tonnes(value.number().unwrap_or(0.0))),
    );
    let grades = Mineral::all(yard).map(|(index, mineral)| {
        Property::new(
            mineral.field(Holds::Quality(None), "{}", "").needed(Need::ForNew),
            move |pile: &Stockpile| {
                pile.mean_grade(index).map_or(Value::Blank, |mean| Value::Number(to_digits(mean, 4)))
            },
            move |pile, value| has_cuts(pile).map(|()| pile.set_mean_grade(index, value.number().unwrap_or(0.0))),
        )
    });
    let stacked = Property::plain(
        Field::new("Stacked by", "h", Holds::Time(yard.clock(), Edge::Start), "").within(HOURS),
        |pile: &Stockpile| unless_zero(pile.stacked_h()),
        |pile, value| pile.set_stacked_h(value.number().unwrap_or(0.0)),
    );
    let mut all = cuts::of_a_pile(yard);
    let unused = if yard.has_stacking() { Vec::new() } else { builds::properties(false) };
    all.retain(|each| unused.iter().all(|own| own.field.label != each.field.label));
    all.splice(3..3, [tonnes].into_iter().chain(grades).chain([stacked]));
    all
}

/// By row of the register, the pile and the cut in it.
pub fn places_of_cuts(yard: &Yard) -> Vec<(usize, usize)> {
    yard.stockpiles.iter().enumerate().flat_map(|(pile, own)| (0..own.cuts.len()).map(move |cut| (pile, cut))).collect()
}

pub(super) fn of_cuts(yard: &Arc<Yard>) -> Register {
    let properties: std::rc::Rc<[Property<Cut>]> = cuts::of_a_cut(yard, yard.clock()).into();
    let (places, own) = (std::rc::Rc::new(places_of_cuts(yard)), yard.clone());
    let subject = |&(pile, cut): &(usize, usize)| {
        let (pile, cut) = (&yard.stockpiles[pile], &yard.stockpiles[pile].cuts[cut]);
        Subject::Cut { pile: pile.id.key(), bench: cut.bench, position: cut.position }
    };
    let (subjects, shared) = (places.iter().map(subject).collect(), (properties.clone(), places.clone()));
    let name = Field::new("Pile", "", Holds::Text, "stockpile");
    let fields = [name].into_iter().chain(properties.iter().map(|each| each.field.clone())).collect();
    let get = move |row: usize, field: usize| {
        let (pile, cut) = (&own.stockpiles[shared.1[row].0], shared.1[row].1);
        let value =
            field.checked_sub(1).map_or_else(|| Value::Text(pile.name.clone()), |at| shared.0[at].get(&pile.cuts[cut]));
        (
            if value == Value::Blank && shared.0[field - 1].field.is_quality() {
                Value::Number(f64::NAN)
            } else {
                value
            },
            false,
        )
    };
    let set = move |yard: &mut Yard, row: usize, field: usize, value: &Value| {
        let (pile, index) = (&mut yard.stockpiles[places[row].0], places[row].1);
        let Some(property) = field.checked_sub(1).map(|at| &properties[at]) else {
            return if value.text() == Some(&pile.name) { Ok(()) } else { Err("a cut stays in its pile".into()) };
        };
        let mut cut = pile.cuts[index].clone();
        property.set(&mut cut, value)?;
        Arc::make_mut(&mut pile.cuts)[index] = cut;
        Ok(())
    };
    Register { fields, subjects, get: Box::new(get), set: Box::new(set) }
}
