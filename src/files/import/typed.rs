//! Cells that are typed or pasted in the window, and shown there. They are read as a table's are.

use super::finding::Refusal;
use super::numbers::Written;
use super::reader::Reader;
use super::{DateOrder, Field, Holds, Value, dates, property, times};
use crate::clock::{Clock, hours_to_s};
use crate::figures::measured;
use crate::files::Cell;

impl Field {
    /// Cells that come together are evidence for each other. `order` is for dates that leave theirs in doubt.
    pub fn read_all(&self, texts: &[&str], order: Option<DateOrder>) -> Vec<Result<Value, Refusal>> {
        let found = match self.holds {
            Holds::Time(clock, _) | Holds::Spans(clock) => {
                texts.iter().find_map(|text| dates::evidence(text, times::first_day(clock)))
            }
            _ => None,
        };
        let mut marks = texts.iter().filter_map(|text| Written::of(text)?.evidence());
        let decimal = marks.next().filter(|first| marks.all(|other| other == *first));
        let reader =
            Reader { field: self, unit: "", needs_unit: false, decimal, trusts: [true; 2], dates: found.or(order) };
        let read = |text: &&str| {
            let text = text.trim();
            if self.is_time() && text.starts_with('+') {
                return Err(format!("{text} has no time to be added to").into());
            }
            let cell = Cell::from(text.strip_prefix("hour ").filter(|_| self.is_time()).unwrap_or(text));
            reader.read(&cell, &Cell::Empty).map(|(value, _)| value).map_err(|objection| objection.refusing(text))
        };
        texts.iter().map(read).collect()
    }

    /// For the eye: rounded, and with only the first of a long list.
    pub fn show(&self, value: &Value) -> String {
        let time = |clock: Clock, hours: f64| clock.show(hours_to_s(hours));
        match (value, self.holds) {
            (Value::Number(number), _) if number.is_nan() => String::new(),
            (Value::Number(hours), Holds::Time(clock, _)) => time(clock, *hours),
            (Value::Number(_), Holds::YesOrNo) => "yes".into(),
            (Value::Number(number), _) => measured(*number),
            (Value::Spans(spans), Holds::Spans(clock)) => {
                let shown =
                    spans.iter().take(3).map(|&(from, to)| format!("{} to {}", time(clock, from), time(clock, to)));
                Vec::from_iter(shown.chain((spans.len() > 3).then(|| format!("{} more", spans.len() - 3)))).join("; ")
            }
            (Value::Text(text), _) => text.clone(),
            _ => String::new(),
        }
    }

    /// In full, as an export has it, so that a spreadsheet and [`Self::read_all`] both take it.
    pub fn write(&self, value: &Value) -> String {
        let text = |cell: &Cell| match cell {
            Cell::Number(number) if number.is_nan() => String::new(),
            Cell::Date(_) => cell.to_string().strip_suffix(":00").map_or_else(|| cell.to_string(), String::from),
            _ => cell.to_string(),
        };
        Vec::from_iter(property::cells(self, value).iter().map(text)).join("; ")
    }
}
