//! The columns of a yard's minerals, and the minerals that a table of cuts brings with it.

use super::grades;
use super::known_minerals::{BASIS_WORDS, names_of};
use crate::files::import::{Field, Heading, Holds, Mapping, Need, Records, Tabular, Usual, Value, unit_spelling};
use crate::yard::Yard;
use crate::yard::model::validate::fields::GRADE;
use std::sync::LazyLock;

/// Words that may stand beside a mineral's name in a heading.
fn idle_words() -> &'static str {
    static WORDS: LazyLock<String> = LazyLock::new(|| {
        format!("of the total in approx content grade assay lab avg average mean limit spec basis {BASIS_WORDS}")
    });
    &WORDS
}

/// Makes the fields of one mineral.
pub struct Mineral<'a> {
    pub name: &'a str,
    unit: &'a str,
    names: Vec<String>,
    usual: Option<Usual>,
}

impl<'a> Mineral<'a> {
    pub fn all(yard: &'a Yard) -> impl Iterator<Item = (usize, Self)> {
        let sample: Vec<_> = yard.cuts().step_by(1 + yard.cuts().count() / 2000).collect();
        yard.minerals.iter().enumerate().map(move |(index, name)| {
            let limits = yard.terms().flat_map(|([limits, _], _)| limits.get(name).bounds());
            let usual = Usual::of(sample.iter().filter_map(|cut| cut.grades.get(index).copied()));
            let mut mineral =
                Self::new(name, yard.unit(index), usual.or_else(|| Usual::of(limits.map(|(bound, _)| bound))));
            mineral.names.retain(|other| other == name || yard.mineral(other).is_none());
            (index, mineral)
        })
    }

    fn new(name: &'a str, unit: &'a str, usual: Option<Usual>) -> Self {
        let names = names_of(name).iter().chain([&name]).map(|name| name.replace([',', '?', '!', '|', '='], ""));
        Self { name, unit, names: names.collect(), usual }
    }

    /// Its label is `pattern` with the mineral's name for `{}`. `others` are more patterns, between commas.
    pub fn field(&self, holds: Holds, pattern: &str, others: &str) -> Field {
        let names: Vec<_> = self.names.iter().map(|name| format!("{pattern},{others}").replace("{}", name)).collect();
        let field = Field::new(pattern.replace("{}", self.name), self.unit, holds, &names.join(","));
        field.with_idle(idle_words()).usually(self.usual).within(GRADE)
    }
}

/// Whether no old cut will remain, so that the table decides which minerals there are.
pub fn are_open(yard: &Yard, mapping: &Mapping) -> bool {
    let has_other_assays = yard.has_trains() || yard.stockpiles.iter().any(|pile| !pile.stacked.is_empty());
    (mapping.replace || yard.cuts().next().is_none())
        && !has_other_assays
        && yard.deliveries.iter().all(|each| each.loaded.is_none())
}

/// Those that the yard relies on must stay.
pub fn as_headed(yard: &Yard, headings: &[Heading], mapping: &Mapping, mut fields: Vec<Field>) -> Vec<Field> {
    for field in fields.iter_mut().filter(|field| field.is_quality() && is_relied_on(yard, &field.label)) {
        field.need = Need::Always;
    }
    let is_strange = |heading: &&Heading, fields: &[Field]| fields.iter().all(|field| !field.answers_to(heading));
    for (heading, new) in headings.iter().filter_map(|heading| Some((heading, new_mineral(heading)?))).take(100) {
        if is_strange(&heading, &fields) && fields.iter().all(|known| known.label != new.label) {
            fields.push(new);
        }
    }
    // A key with a sheet's name before it, or with a limit's word in it, is for another table.
    let is_for_cuts = |name: &&String| !name.contains('!') && !name.ends_with(" min") && !name.ends_with(" max");
    let asked_for =
        mapping.columns.iter().filter(|(_, column)| !column.is_empty()).map(|(name, _)| name).filter(is_for_cuts);
    let is_known = |name: &String| {
        ["deliveries", "reclaimers", "destinations", "trains"]
            .iter()
            .any(|kind| yard.fields(kind, mapping).iter().any(|field| field.label == *name))
    };
    let asked_for = Vec::from_iter(
        asked_for.filter(|name| fields.iter().all(|field| !field.is_called(name)) && !is_known(name)).take(100),
    );
    fields.extend(asked_for.into_iter().map(|name| assay(name, "")));
    fields
}

fn assay(name: &str, unit: &str) -> Field {
    Mineral::new(name, unit, None).field(Holds::Quality(None), "{}", "").needed(Need::ForNew)
}

fn is_relied_on(yard: &Yard, name: &str) -> bool {
    let limits = yard.terms().flat_map(|(limits, _)| limits).flat_map(|limits| &limits.0);
    let penalised = yard.terms().flat_map(|(_, penalties)| penalties).map(|penalty| &penalty.mineral);
    limits.map(|(mineral, _)| mineral).chain(penalised).chain(&yard.rules.moisture).any(|mineral| mineral == name)
}

/// A column is a mineral's if it has a well-known one's name, or a grade's unit.
pub fn new_mineral(heading: &Heading) -> Option<Field> {
    const GRADE_UNITS: [&str; 7] = ["%", "ppm", "g/t", "MJ/kg", "kJ/kg", "kcal/kg", "Btu/lb"];
    const OTHER_WORDS: &[&str] = &[
        "min",
        "max",
        "loaded",
        "full",
        "used",
        "utilisation",
        "utilization",
        "complete",
        "share",
        "capacity",
        "tolerance",
    ];
    let is_busy = |word: &&String| !idle_words().split(' ').any(|idle| idle == *word);
    let readings = || heading.readings.iter().map(|reading| (reading, unit_spelling(&reading.unit)));
    let known = readings().find_map(|(reading, unit)| {
        let letters: String = reading.words.iter().filter(is_busy).map(String::as_str).collect();
        let usual = *names_of(&letters)
            .first()
            .filter(|_| unit.is_empty() || GRADE_UNITS.contains(&unit) || reading.is_set_apart)?;
        let is_another_name = names_of(usual)[1..].iter().any(|other| other.eq_ignore_ascii_case(&reading.name));
        Some((
            if is_another_name { reading.name.as_str() } else { usual },
            if GRADE_UNITS.contains(&unit) { unit } else { "" },
        ))
    });
    let by_unit = || {
        let (reading, unit) = readings()
            .find(|(reading, unit)| GRADE_UNITS.contains(unit) && reading.words.iter().any(|word| is_busy(&word)))?;
        Some((reading.name.as_str(), unit))
    };
    let (name, unit) = known.or_else(by_unit).filter(|_| !heading.has_word(OTHER_WORDS))?;
    let basis = grades::basis_word(heading).filter(|_| !unit.is_empty() && known.is_some());
    Some(assay(name, &basis.map_or_else(|| unit.to_owned(), |basis| format!("{unit} {basis}"))))
}

/// Gives the yard just the minerals that the table has columns for, where that is for the table to decide.
pub fn adopt(yard: &mut Yard, records: &Records) {
    if !are_open(yard, records.mapping) {
        let strange = records.unread().filter_map(|(heading, _)| Some(new_mineral(heading)?.label));
        let strange = Vec::from_iter(strange.filter(|name| yard.mineral(name).is_none())).join(", ");
        if !strange.is_empty() {
            records.warn(format!(
                "the yard has no {strange}; to read it, add the mineral first or remove the piles that are not listed"
            ));
        }
        return;
    }
    let grades = || records.fields().iter().filter(|field| field.is_quality() && records.has(&field.label));
    let is_blank = |name: &str| records.iter().all(|record| matches!(record.value(name), Value::Blank | Value::Absent));
    // A column that is left empty beside others that are filled in is one that the site does not assay.
    let has_any = grades().any(|field| !is_blank(&field.label));
    let given =
        Vec::from_iter(grades().filter(|field| !has_any || field.need == Need::Always || !is_blank(&field.label)));
    let is_given = |name: &str| given.iter().any(|field| field.label == name);
    for field in grades().filter(|field| !is_given(&field.label) && yard.mineral(&field.label).is_none()) {
        records.warn(format!("{} is blank in every row, so the yard does not have it", field.label));
    }
    for index in (0..yard.minerals.len()).rev().filter(|_| !given.is_empty()) {
        if !is_given(&yard.minerals[index]) {
            records.warn(format!("the table has no {}, so the yard no longer has it", yard.minerals[index]));
            yard.remove_mineral(index);
        }
    }
    for field in given {
        if yard.mineral(&field.label).is_none() {
            let mut units: Vec<_> = (0..yard.minerals.len()).map(|mineral| yard.unit(mineral).to_owned()).collect();
            units.push(field.unit.clone());
            yard.add_mineral(&field.label, 0.0);
            yard.units = units.iter().any(|unit| !unit.is_empty()).then_some(units);
        }
    }
}
