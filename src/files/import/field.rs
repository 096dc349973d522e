//! The columns that a kind of table may have, and the headings that they go by.

use super::heading::{Heading, squashed, words};
use super::units;
use chrono::NaiveDateTime;

#[derive(Clone, Debug)]
pub struct Field {
    /// Its heading in an export, without the unit.
    pub label: String,
    /// The problem's own, to which figures are converted. It may be empty.
    pub unit: String,
    pub holds: Holds,
    pub is_required: bool,
    /// Both [`squashed`]. A weak name counts only where no column has a strong one.
    names: Vec<String>,
    weak_names: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Holds {
    Text,
    Whole,
    Figure,
    /// With what the problem already has of this mineral.
    Grade(Option<Usual>),
    /// Hours from this start, or a date.
    Time(Option<NaiveDateTime>),
    YesOrNo,
}

/// The size of a mineral's grades, against which a column's are held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Usual {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

impl Usual {
    /// `None` unless some are not zero.
    pub fn of(grades: impl Iterator<Item = f64>) -> Option<Self> {
        let mut grades: Vec<_> = grades.filter(|grade| grade.is_finite() && *grade != 0.0).collect();
        grades.sort_unstable_by(f64::total_cmp);
        Some(Self { least: *grades.first()?, median: grades[grades.len() / 2], most: *grades.last()? })
    }
}

/// How well a heading names a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Weak,
    Strong,
    Exact,
}

impl Field {
    /// `names` are other headings for it, between commas. One that ends in `?` is weak.
    pub fn new(label: impl Into<String>, unit: &str, holds: Holds, names: &str) -> Self {
        let label = label.into();
        let (weak, strong): (Vec<_>, _) = names.split(',').partition(|name| name.ends_with('?'));
        let squash = |names: Vec<&str>| names.into_iter().map(squashed).filter(|name| !name.is_empty()).collect();
        let (names, weak_names) = (squash([&[label.as_str()], &strong[..]].concat()), squash(weak));
        Self { label, unit: unit.to_owned(), holds, is_required: false, names, weak_names }
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn heading(&self) -> String {
        let is_plain = matches!(self.holds, Holds::Time(Some(_))) || self.label.starts_with("Tonnes");
        if self.unit.is_empty() || is_plain { self.label.clone() } else { format!("{} ({})", self.label, self.unit) }
    }

    /// The unit that others are converted by way of. Grades with no unit are most likely percentages.
    pub fn measured_in(&self) -> &str {
        if self.unit.is_empty() && self.is_grade() { "%" } else { &self.unit }
    }

    pub fn is_grade(&self) -> bool {
        matches!(self.holds, Holds::Grade(_))
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.label == name || self.names.iter().chain(&self.weak_names).any(|own| *own == squashed(name))
    }

    pub fn answers_to(&self, heading: &Heading) -> bool {
        self.fit(heading).is_some()
    }

    /// With the unit that the heading gives, which may be empty.
    pub(super) fn fit(&self, heading: &Heading) -> Option<(Fit, String)> {
        if heading.text == self.heading() {
            return Some((Fit::Exact, if heading.text == self.label { String::new() } else { self.unit.clone() }));
        }
        let unit_after = |name: &String| {
            let is_unit = |rest: &&str| rest.is_empty() || units::factor(rest, self.measured_in()).is_some();
            heading.readings.iter().find_map(|(words, unit)| {
                let rest = words.strip_prefix(name.as_str()).filter(is_unit)?;
                (rest.is_empty() || unit.is_empty()).then(|| format!("{rest}{unit}"))
            })
        };
        let strong = self.names.iter().find_map(unit_after).map(|unit| (Fit::Strong, unit));
        strong.or_else(|| self.weak_names.iter().find_map(unit_after).map(|unit| (Fit::Weak, unit))).or_else(|| {
            // "Fe lab" could be Fe; "Fe error" and "Fe/Si" could not.
            const OTHER: [&str; 12] =
                ["sd", "std", "stdev", "error", "err", "var", "min", "max", "ratio", "per", "tonnes", "target"];
            let words = words(&heading.text);
            let is_named = words.iter().any(|word| self.names.contains(word));
            (self.is_grade() && self.is_required && is_named && !words.iter().any(|word| OTHER.contains(&&**word)))
                .then(|| (Fit::Weak, heading.readings.last().map(|(_, unit)| unit.clone()).unwrap_or_default()))
        })
    }
}

/// Each line is one quality, as laboratories name it.
const MINERALS: &[&[&str]] = &[
    &["Fe", "iron", "TFe", "FeT", "Fe tot"],
    &["SiO2", "silica"],
    &["Al2O3", "alumina"],
    &["P", "phos", "phosphorus"],
    &["S", "sulphur", "sulfur"],
    &["Mn", "manganese"],
    &["H2O", "moisture", "moist"],
    &["LOI", "loss on ignition"],
    &["Cu", "copper"],
    &["Ni", "nickel"],
    &["Zn", "zinc"],
    &["Pb"],
    &["Au", "gold"],
    &["Ag", "silver"],
    &["CaO"],
    &["MgO"],
    &["TiO2"],
    &["K2O"],
    &["Na2O"],
    &["Ash"],
    &["VM", "volatiles", "volatile matter"],
    &["CV", "energy", "calorific value"],
];

/// The names of a well-known mineral, the usual one first. Empty for any other.
pub fn mineral_names(name: &str) -> &'static [&'static str] {
    let name = squashed(name);
    MINERALS.iter().find(|names| names.iter().any(|own| squashed(own) == name)).copied().unwrap_or_default()
}
