//! The columns of a yard's minerals, and the minerals that a table of cuts brings with it.

use crate::files::import::{Field, Heading, Holds, Mapping, Records, Usual, mineral_names};
use crate::yard::Yard;

/// A field whose label is `pattern` with the mineral's name for `{}`. `others` are more patterns, between commas.
pub fn field(yard: &Yard, mineral: usize, usual: Option<Usual>, pattern: &str, others: &str) -> Field {
    let name = yard.minerals[mineral].as_str();
    let names = mineral_names(name).iter().filter(|other| yard.mineral(other).is_none()).chain([&name]);
    let names: Vec<_> =
        names.map(|name| format!("{pattern},{others}").replace("{}", &name.replace([',', '?'], ""))).collect();
    Field::new(pattern.replace("{}", name), yard.unit(mineral), Holds::Grade(usual), &names.join(","))
}

/// From a sample of the cuts, or where there are none from the limits.
pub fn usual(yard: &Yard, mineral: usize) -> Option<Usual> {
    let grades = yard.cuts().step_by(1 + yard.cuts().count() / 2000).filter_map(|cut| cut.grades.get(mineral).copied());
    let limits = yard.terms().flat_map(|([limits, _], _)| limits.get(&yard.minerals[mineral]).bounds());
    Usual::of(grades).or_else(|| Usual::of(limits.map(|(bound, _)| bound)))
}

/// Where no old cut will remain, the table decides which minerals there are, save those that the yard relies on.
pub fn as_headed(yard: &Yard, headings: &[Heading], mapping: &Mapping, mut fields: Vec<Field>) -> Vec<Field> {
    if !mapping.replace && yard.cuts().next().is_some() || yard.deliveries.iter().any(|each| each.loaded.is_some()) {
        return fields;
    }
    for field in fields.iter_mut().filter(|field| field.is_grade()) {
        field.is_required = is_relied_on(yard, &field.label);
    }
    let unclaimed = headings.iter().filter(|heading| fields.iter().all(|field| !field.answers_to(heading)));
    let mut new: Vec<_> = unclaimed.filter_map(new_mineral).collect();
    let asked_for = mapping.columns.keys().filter(|name| fields.iter().chain(&new).all(|field| !field.is_called(name)));
    new.extend(Vec::from_iter(asked_for.map(|name| Field::new(name, "", Holds::Grade(None), "").required())));
    for field in new.into_iter().take(100) {
        if fields.iter().all(|known| known.label != field.label) {
            fields.push(field);
        }
    }
    fields
}

fn is_relied_on(yard: &Yard, name: &str) -> bool {
    let limits = yard.terms().flat_map(|(limits, _)| limits).flat_map(|limits| &limits.0);
    let penalised = yard.terms().flat_map(|(_, penalties)| penalties).map(|penalty| &penalty.mineral);
    limits.map(|(mineral, _)| mineral).chain(penalised).chain(&yard.rules.moisture).any(|mineral| mineral == name)
}

/// A column is a mineral's if it has a well-known one's name, or a grade's unit.
fn new_mineral(heading: &Heading) -> Option<Field> {
    let (written, bracketed) = heading.text.rsplit_once('(').unwrap_or((&heading.text, ""));
    let (written, bracketed) = (written.trim().trim_end_matches('%').trim(), bracketed.trim_end_matches(')'));
    let known = heading.readings.iter().find_map(|(name, unit)| Some((mineral_names(name).first()?, unit.as_str())));
    if heading.text.to_lowercase().split([' ', '_']).any(|word| ["min", "max", "loaded"].contains(&word)) {
        return None;
    }
    let unit = match known.map_or(bracketed, |(_, unit)| unit) {
        _ if heading.text.contains('%') => "%",
        "pct" | "percent" => "%",
        unit => unit,
    };
    let name = match known {
        Some((usual, _)) if mineral_names(written).iter().skip(1).all(|other| !other.eq_ignore_ascii_case(written)) => {
            usual
        }
        _ if known.is_some() || ["%", "ppm", "g/t", "MJ/kg", "kcal/kg"].contains(&unit) => written,
        _ => return None,
    };
    (!name.is_empty()).then(|| Field::new(name, unit, Holds::Grade(None), written).required())
}

/// Gives the yard just the minerals that the table has columns for.
pub fn adopt(yard: &mut Yard, records: &Records) {
    let strange = records.unread().filter_map(|(heading, _)| Some(new_mineral(heading)?.label));
    let strange = Vec::from_iter(strange.filter(|name| yard.mineral(name).is_none())).join(", ");
    if !strange.is_empty() && !records.mapping.replace && yard.cuts().next().is_some() {
        records.warn(format!(
            "the yard has no {strange}; to read it, add the mineral first or remove the piles that are not listed"
        ));
    }
    for index in (0..yard.minerals.len()).rev() {
        if !records.has(&yard.minerals[index]) {
            records.warn(format!("the table has no {}, so the yard no longer has it", yard.minerals[index]));
            yard.remove_mineral(index);
        }
    }
    for field in records.fields().iter().filter(|field| field.is_grade() && records.has(&field.label)) {
        if yard.mineral(&field.label).is_none() {
            let mut units: Vec<_> = (0..yard.minerals.len()).map(|mineral| yard.unit(mineral).to_owned()).collect();
            units.push(field.unit.clone());
            yard.add_mineral(&field.label, 0.0);
            yard.units = units.iter().any(|unit| !unit.is_empty()).then_some(units);
        }
    }
}
