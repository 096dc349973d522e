//! Grades that are numbers and still cannot be right: marks for missing assays, and the wrong scale.

use super::reader::Value;
use super::{Field, Usual};
use crate::figures::significant;

/// Each doubt, with the index of its value or with `None` for the whole column.
pub fn doubts(
    field: &Field,
    usual: Option<Usual>,
    values: &[Value],
    unit_is_settled: bool,
) -> Vec<(Option<usize>, String)> {
    let numbers =
        || (0..).zip(values).filter_map(|(at, value)| if let Value::Number(n) = value { Some((at, *n)) } else { None });
    let own = Usual::of(numbers().map(|(_, grade)| grade).filter(|grade| *grade > 0.0));
    let (label, flag) = (&field.label, format!("--unit \"{}=", field.label));
    if let Some(own) = own.filter(|_| !unit_is_settled) {
        // Iron is never under 1 % in an ore that is sold for it.
        let expected = usual.map(|usual| usual.median).or((label == "Fe" && field.unit == "%").then_some(50.0));
        let (typical, ratio) = (significant(own.median), expected.map_or(1.0, |expected| own.median / expected));
        let theirs = significant(expected.unwrap_or_default());
        if (0.0..1.0 / 30.0).contains(&ratio) && own.median <= 1.0 {
            let cause = format!("{label} is about {typical}, which looks like fractions where the yard has percent");
            return vec![(None, format!("{cause} (about {theirs}); give the unit ({flag}fraction\", or as-is)"))];
        } else if ratio > 30.0 || (0.0..1.0 / 30.0).contains(&ratio) {
            let cause = format!("{label} is about {typical}, and in the yard about {theirs}");
            return vec![(None, format!("{cause}; give the unit ({flag}ppm\", or another, or as-is)"))];
        }
    }
    let median = own.map_or(0.0, |own| own.median);
    let is_percent = field.unit == "%" || field.unit.is_empty() && usual.is_some_and(|usual| usual.most <= 100.0);
    let doubt = |grade: f64| match grade {
        -9.0 | -99.0 | -999.0 | -9999.0 => Some(format!("{grade} is a mark for a missing assay, not a grade")),
        ..0.0 if usual.is_none_or(|usual| usual.least >= 0.0) => Some(format!("{grade} is below 0")),
        _ if is_percent && grade > 100.0 => Some(format!("{grade} is over 100 percent")),
        _ if is_percent && median > 10.0 && (0.75..1.25).contains(&(100.0 * grade / median)) => {
            Some(format!("{grade} looks like a fraction, where the others are percent"))
        }
        _ => None,
    };
    numbers().filter_map(|(at, grade)| Some((Some(at), doubt(grade)?))).collect()
}
