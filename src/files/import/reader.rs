//! One column's cells as values, in the problem's own unit.

use super::numbers::Written;
use super::{AS_IS, DateOrder, DecimalMark, Field, Holds, dates, units};
use crate::files::Cell;
use chrono::NaiveDateTime;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Blank,
    /// It has been complained of.
    Bad,
    Text(String),
    Number(f64),
}

pub struct Reader<'a> {
    pub field: &'a Field,
    /// Empty where neither the header nor the user gives one.
    pub unit: &'a str,
    pub decimal: Option<DecimalMark>,
    /// With no mark known, whether `2.150` and whether `2,150` are read as in English.
    pub trusts: [bool; 2],
    pub dates: Option<DateOrder>,
}

/// A value, and what the user should be told of how it was read.
type Read = Result<(Value, Option<&'static str>), String>;

impl Reader<'_> {
    pub fn read(&self, cell: &Cell) -> Read {
        const NOTHING: [&str; 7] = ["-", "–", "—", "n/a", "na", "none", "tba"];
        let plain = |value| Ok((value, None));
        match (cell, &self.field.holds) {
            (Cell::Empty, _) => plain(Value::Blank),
            (Cell::Text(text), _) if is_formula_error(text) => Err(format!("{text} is a formula's error")),
            (Cell::Date(date), Holds::Time(start)) => plain(hours(*date, *start)?),
            (Cell::Date(_), _) => Err(format!("the spreadsheet has made it the date {cell}")),
            (Cell::Text(text), Holds::Text) if NOTHING[..3].contains(&text.as_str()) && !self.field.is_required => {
                plain(Value::Blank)
            }
            (_, Holds::Text) => plain(Value::Text(cell.to_string())),
            (Cell::Text(text), _) if NOTHING.iter().any(|word| word.eq_ignore_ascii_case(text)) => {
                Ok((Value::Blank, (!self.field.is_required && text.len() > 1).then_some("read as blank")))
            }
            (_, Holds::YesOrNo) => match cell.to_string().to_lowercase().as_str() {
                "yes" | "y" | "true" | "1" | "x" | "held" | "hold" => plain(Value::Number(1.0)),
                "no" | "n" | "false" | "0" => plain(Value::Number(0.0)),
                _ => Err(format!("\"{cell}\" is neither yes nor no")),
            },
            (Cell::Number(number), _) => self.figure(*number, ""),
            (Cell::Text(text), Holds::Time(start)) if dates::readings(text) != [None; 2] => {
                plain(hours(self.date(text)?, *start)?)
            }
            (Cell::Text(text), _) => self.written(text),
        }
    }

    fn written(&self, text: &str) -> Read {
        let is_time = matches!(self.field.holds, Holds::Time(_));
        let Some(written) = Written::of(text) else {
            return match dates::span(text) {
                Some(hours) if is_time && (hours >= 24.0 || !self.unit.is_empty()) => Ok((Value::Number(hours), None)),
                Some(_) if is_time => Err(format!("{text} has no date; add one, or give hours from the start")),
                _ if is_time => {
                    Err(format!("\"{text}\" is neither hours nor a date and local time, as 2027-03-01 18:00"))
                }
                _ => Err(format!("\"{text}\" is not a number")),
            };
        };
        let usual = self.trusts[usize::from(text.contains(','))].then_some(DecimalMark::Point);
        let number = written.value(self.decimal.or(usual)).map_err(|[a, b]| {
            format!("{text} could be {a} or {b}; say which mark is the decimal one (--decimal point or comma)")
        })?;
        match written.is_limit {
            true if self.field.is_grade() => Ok((self.figure(number, &written.unit)?.0, Some("read as the limit"))),
            true => Err(format!("\"{text}\" is not a number")),
            false => self.figure(number, &written.unit),
        }
    }

    fn figure(&self, number: f64, own_unit: &str) -> Read {
        let is_currency = own_unit.len() == 3 && own_unit.chars().all(|c| c.is_uppercase() || c == '€');
        let is_price = self.field.unit.is_empty() && self.field.holds == Holds::Figure && is_currency;
        if !own_unit.is_empty() && !is_price && units::factor(own_unit, self.field.measured_in()).is_none() {
            return Err(format!("\"{own_unit}\" after the number is not a unit that suits the column"));
        }
        let unit = if own_unit.is_empty() { self.unit } else { own_unit };
        match self.field.holds {
            _ if !number.is_finite() => Err(format!("{number} is not a finite number")),
            Holds::Whole if number.fract() != 0.0 || number.abs() > 2e9 => {
                Err(format!("{number} is not a whole number"))
            }
            Holds::Time(start) if unit.is_empty() && number >= 40_000.0 => match dates::from_serial(number) {
                Some(date) => Ok((hours(date, start)?, Some("read as a spreadsheet's number for a date"))),
                None => Err(format!("{number} is too large for hours from the start")),
            },
            _ => Ok((Value::Number(units::converted(number, self.factor(unit, number)?)), None)),
        }
    }

    /// What a `figure` in `unit` is multiplied by.
    pub fn factor(&self, unit: &str, figure: f64) -> Result<f64, String> {
        let (field, own) = (self.field, self.field.measured_in());
        match (units::factor(unit, own), &field.holds) {
            _ if unit.is_empty() || unit == AS_IS || own.is_empty() => Ok(1.0),
            (None, _) if unit.split_once(units::EITHER).is_some_and(|(first, _)| units::is_known(first)) => {
                Err(format!("the header has two units, {unit}; say which (--unit \"{}={own}\")", field.label))
            }
            // A yard that names no unit may already be in the table's.
            (Some(factor), Holds::Grade(Some(usual))) if field.unit.is_empty() && factor < 1.0 => {
                let off = |value: f64| (value / usual.median).abs().ln().abs();
                Ok(if off(figure) < off(figure * factor) { 1.0 } else { factor })
            }
            (Some(factor), _) => Ok(factor),
            // Such as "(dry)" after a grade, or "(local)" after a time.
            (None, Holds::Grade(_)) if field.unit.is_empty() || units::alternatives(unit).len() < 2 => Ok(1.0),
            (None, Holds::Time(_)) if !units::is_known(unit) => Ok(1.0),
            _ => Err(format!("{unit} cannot be turned into {own}; give the unit (--unit \"{}={own}\")", field.label)),
        }
    }

    fn date(&self, text: &str) -> Result<NaiveDateTime, String> {
        match (dates::readings(text), self.dates) {
            ([Some(date), _], Some(DateOrder::DayFirst)) | ([_, Some(date)], Some(DateOrder::MonthFirst)) => Ok(date),
            ([Some(a), Some(b)], None) if a != b => Err(format!(
                "{text} could be {} or {}; say whether the day or the month is first (--dates day-first or month-first)",
                a.format("%-d %B"),
                b.format("%-d %B")
            )),
            ([Some(date), _] | [_, Some(date)], None) => Ok(date),
            _ => Err(format!("{text} has its day and month the other way round from the rest")),
        }
    }
}

fn hours(date: NaiveDateTime, start: Option<NaiveDateTime>) -> Result<Value, String> {
    let start = start.ok_or("it is a date, and the yard has no start to count from; say what hour 0 is (--start)")?;
    // Spreadsheets keep times a few milliseconds off.
    Ok(Value::Number(((date - start).num_milliseconds() as f64 / 1000.0).round() / 3600.0))
}

fn is_formula_error(text: &str) -> bool {
    let code = text.strip_prefix('#').unwrap_or_default();
    code == "N/A" || code.starts_with("##") || code.ends_with(['!', '?']) && code == code.to_uppercase()
}
