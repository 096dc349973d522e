//! Numbers as they are written around the world.

use crate::files::Cell;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// A cell's number, under each decimal mark with which it makes sense.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Written {
    with_point: Option<f64>,
    with_comma: Option<f64>,
    /// It is given as less than this.
    pub is_limit: bool,
    pub unit: String,
}

impl Written {
    pub fn of(text: &str) -> Option<Self> {
        let text: String =
            if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>().replace('−', "-") };
        let (is_limit, text) = text.strip_prefix(['<', '≤']).map_or((false, text.as_str()), |rest| (true, rest));
        let text = text.trim_start_matches(['$', '€', '£', '¥', ' ', '=']);
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let negated = bracketed.or(text.strip_suffix('-')).or(text.strip_prefix('-'));
        let text = negated.unwrap_or(text.trim_start_matches('+'));
        let bytes = text.as_bytes();
        let is_exponent = |at: usize| {
            matches!(bytes[at..], [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..])
        };
        let figures = text.find(|c: char| !c.is_ascii_digit() && !".,'’ ".contains(c)).unwrap_or(text.len());
        let exponent = if is_exponent(figures) { 2 + digits(&text[figures + 2..]) } else { 0 };
        let (exponent, unit) = text[figures..].split_at(exponent);
        if unit.starts_with([':', '/', '-', '+']) || unit.chars().filter(char::is_ascii_digit).count() > 1 {
            return None;
        }
        let read = |mark: char| {
            let number: f64 = format!("{}{exponent}", plain(text[..figures].trim_end(), mark)?).parse().ok()?;
            number.is_finite().then_some(if negated.is_some() { -number } else { number })
        };
        let written = Self { with_point: read('.'), with_comma: read(','), is_limit, unit: unit.trim().to_owned() };
        written.with_point.or(written.with_comma).map(|_| written)
    }

    /// The mark that it shows the table to use.
    pub fn evidence(&self) -> Option<DecimalMark> {
        match (self.with_point, self.with_comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// Both readings, if the mark is needed and not known.
    pub fn value(&self, mark: Option<DecimalMark>) -> Result<f64, [f64; 2]> {
        match (self.with_point, self.with_comma, mark) {
            (Some(a), Some(b), None) if a != b => Err([a, b]),
            (Some(a), Some(b), _) => Ok(if mark == Some(DecimalMark::Comma) { b } else { a }),
            (a, b, _) => Ok(a.or(b).unwrap_or(f64::NAN)),
        }
    }
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// As Rust reads it, provided that any thousands marks stand where they should.
fn plain(text: &str, mark: char) -> Option<String> {
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let groups: Vec<_> = whole.split(|c: char| !c.is_ascii_digit()).collect();
    let is_grouped = match groups[..] {
        // In India, groups before the last have two digits.
        [first, ref middle @ .., last] => {
            let is_even = [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size));
            (1..=3).contains(&first.len()) && !first.starts_with('0') && is_even && last.len() == 3
        }
        _ => true,
    };
    (is_grouped && digits(fraction) == fraction.len()).then(|| format!("{}.{fraction}", groups.concat()))
}

pub fn is_figure(cell: &Cell) -> bool {
    match cell {
        Cell::Empty => false,
        Cell::Text(text) => Written::of(text).is_some_and(|written| written.unit.is_empty() || written.unit == "%"),
        Cell::Number(_) | Cell::Date(_) => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_needs_its_table_only_when_its_mark_could_be_either() {
        let read = |text: &str| Written::of(text).map(|written| written.value(None));
        for (text, number) in [
            ("61,42", 61.42),
            ("0,082", 0.082),
            ("1.234,5", 1234.5),
            ("1,234,567", 1_234_567.0),
            ("1,50,000", 150_000.0),
            ("12\u{a0}500", 12_500.0),
            ("12'500.5", 12_500.5),
            ("8,2E-02", 0.082),
            ("−3", -3.0),
            ("(3.5)", -3.5),
            ("６１.４", 61.4),
            (".5", 0.5),
        ] {
            assert_eq!(read(text), Some(Ok(number)), "{text}");
        }
        assert_eq!(read("2,150"), Some(Err([2150.0, 2.15])));
        for text in ["", "-", ".", "1,2,3", "61 62", "1.2.3", "inf", "NaN", "#VALUE!", "1e999", "60-62", "06:00", "1/2"]
        {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
