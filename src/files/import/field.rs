//! The columns that a kind of table may have, and the headings that they go by.

use super::layout::Heading;
use super::units;
use chrono::NaiveDateTime;
use unicode_normalization::UnicodeNormalization;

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

/// In lower case, with the signs that mean something spelt out.
fn words(text: &str) -> Vec<String> {
    let text = text.nfkc().collect::<String>().to_lowercase().replace('%', " pct ").replace('/', " per ");
    let text = text.replace(['>', '≥'], " min ").replace(['<', '≤'], " max ");
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Letters and digits alone, so that case, spaces and punctuation make no difference.
pub fn squashed(text: &str) -> String {
    words(text).concat()
}

/// The ways to take a heading as a name and a unit: whole, without idle words, and with its brackets as the unit.
pub(super) fn readings(heading: &str) -> Vec<(String, String)> {
    const IDLE: &str = "no nr num number id name grade mean avg average assay of the date time total";
    let reading = |name: &str, unit: &str| {
        let mut spaced = String::new();
        for (letter, before) in name.chars().zip([' '].into_iter().chain(name.chars())) {
            spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some(' '));
            spaced.push(letter);
        }
        let (shares, words): (Vec<_>, Vec<_>) =
            words(&spaced).into_iter().partition(|word| ["pct", "percent", "ppm"].contains(&word.as_str()));
        let unit = if unit.is_empty() { shares.concat() } else { unit.to_owned() };
        let busy = words.iter().filter(|word| !IDLE.split(' ').any(|idle| idle == *word)).cloned().collect();
        [(squashed(name), unit.clone()), (words.concat(), unit.clone()), (busy, unit)]
    };
    let heading: String = heading.nfkc().take(200).collect();
    let mut all = reading(&heading, "").to_vec();
    if let Some((name, rest)) = heading.rsplit_once(['(', '[']) {
        let (unit, after) = rest.split_once([')', ']']).unwrap_or((rest, ""));
        all.splice(..0, reading(&format!("{name} {after}"), unit.trim()).into_iter().filter(|_| unit == "Mt"));
        all.extend(reading(&format!("{name} {after}"), unit.trim()));
    }
    all.dedup();
    all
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
