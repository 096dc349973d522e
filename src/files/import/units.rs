//! The units that a table's figures may be in.

use super::heading::squashed;
use crate::figures::to_digits;

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Mass,
    /// Tonnages are wet, and the one cannot be had from the other.
    DryMass,
    Rate,
    Length,
    Area,
    Speed,
    Time,
    Share,
    Energy,
}

use Measure::*;

/// Stands between the two units of a header that contradicts itself.
pub const EITHER: &str = " or ";

/// The usual spelling, other spellings once [`squashed`], and the size.
const UNITS: &[(&str, &str, Measure, f64)] = &[
    ("t", "tonne tonnes tons wmt wt mt wett wettonnes wet metrictons", Mass, 1.0),
    ("kt", "000t 000 kwmt", Mass, 1000.0),
    ("kg", "", Mass, 0.001),
    ("short tons", "st", Mass, 0.907_184_74),
    ("dmt", "dry dryt drytonnes", DryMass, 1.0),
    ("t/h", "tph tperhr tperhour tonnesperh tonnesperhour wmtperh wtph", Rate, 1.0),
    ("t/min", "tpm", Rate, 60.0),
    ("kt/h", "ktph", Rate, 1000.0),
    ("m", "metres meters metre meter", Length, 1.0),
    ("km", "", Length, 1000.0),
    ("ft", "feet", Length, 0.3048),
    ("in", "inch inches", Length, 0.0254),
    ("cm", "", Length, 0.01),
    ("mm", "", Length, 0.001),
    ("m²", "sqm", Area, 1.0),
    ("cm²", "sqcm", Area, 1e-4),
    ("mm²", "sqmm", Area, 1e-6),
    ("in²", "sqin", Area, 6.4516e-4),
    ("ft²", "sqft", Area, 0.092_903_04),
    ("m/min", "mpm mmin mperminute", Speed, 1.0),
    ("m/s", "mps mpersec", Speed, 60.0),
    ("km/h", "kph kmh", Speed, 1000.0 / 60.0),
    ("ft/min", "fpm", Speed, 0.3048),
    ("h", "hr hrs hour hours", Time, 3600.0),
    ("min", "mins minute minutes", Time, 60.0),
    ("s", "sec secs seconds", Time, 1.0),
    ("days", "d day", Time, 86_400.0),
    ("%", "percent pc perc wtpct masspct pctwperw", Share, 1e4),
    ("fraction", "frac", Share, 1e6),
    ("ppm", "gpert gpt mgperkg", Share, 1.0),
    ("MJ/kg", "gjpert", Energy, 1.0),
    ("kcal/kg", "", Energy, 0.004_186_8),
    ("Btu/lb", "", Energy, 0.002_326),
];

fn find(unit: &str) -> Option<(Measure, f64)> {
    static SPELLINGS: std::sync::LazyLock<std::collections::HashMap<String, (Measure, f64)>> =
        std::sync::LazyLock::new(|| {
            let spellings = UNITS.iter().flat_map(|&(usual, others, measure, size)| {
                others.split_whitespace().chain([usual]).map(move |name| (squashed(name), (measure, size)))
            });
            spellings.collect()
        });
    // Megatonnes, which only the capital tells from metric tonnes.
    if unit == "Mt" { Some((Mass, 1e6)) } else { SPELLINGS.get(&squashed(unit)).copied() }
}

pub fn is_known(unit: &str) -> bool {
    find(unit).is_some()
}

/// What a figure in `from` is multiplied by to be in `to`.
pub fn factor(from: &str, to: &str) -> Option<f64> {
    match (find(from), find(to)) {
        (Some((a, from)), Some((b, to))) => (a == b).then_some(from / to),
        _ => (squashed(from) == squashed(to)).then_some(1.0),
    }
}

/// The units that can be turned into `unit`.
pub fn alternatives(unit: &str) -> Vec<&'static str> {
    UNITS.iter().map(|(usual, ..)| *usual).filter(|other| factor(other, unit).is_some()).collect()
}

pub fn usual_spelling(unit: &str) -> &str {
    alternatives(unit).into_iter().find(|other| factor(unit, other) == Some(1.0)).unwrap_or(unit)
}

/// Without the noise that multiplying leaves, so that 0.6142 gives just what 61.42 does.
pub fn converted(value: f64, factor: f64) -> f64 {
    if factor == 1.0 { value } else { to_digits(value * factor, 13) }
}
