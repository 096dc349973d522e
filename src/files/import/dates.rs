//! Dates and times as they are written around the world.

use chrono::{Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Weekday};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// The date with the day first and with the month first, each if it makes sense. Where the order is plain, they agree.
pub fn readings(text: &str) -> [Option<NaiveDateTime>; 2] {
    let text = text.to_lowercase();
    let Some((date, time)) = split_time(&text) else { return [None; 2] };
    let words =
        date.split([' ', '-', '/', '.', ',']).filter(|word| !word.is_empty() && word.parse::<Weekday>().is_err());
    let words: Vec<_> = words.collect();
    let number = |word: &str| word.trim_end_matches(['s', 't', 'n', 'd', 'r', 'h']).parse::<u32>().ok();
    let month =
        |word: &str| word.replace("sept", "sep").parse().or(word.parse()).ok().map(|m: Month| m.number_from_month());
    let on = |year: &str, month: Option<u32>, day: &str| {
        let year = number(year).filter(|_| matches!(year.len(), 2 | 4))? + if year.len() == 2 { 2000 } else { 0 };
        Some(NaiveDate::from_ymd_opt(year as i32, month?, number(day)?)?.and_time(time))
    };
    match words[..] {
        [year, middle, day] if year.len() == 4 && year.parse::<u32>().is_ok() => {
            [on(year, number(middle).or(month(middle)), day); 2]
        }
        [day, name, year] | [name, day, year] if month(name).is_some() => [on(year, month(name), day); 2],
        // Nobody writes the month first between dots.
        [day, middle, year] if date.contains('.') => [on(year, number(middle), day); 2],
        [first, second, year] => [on(year, number(second), first), on(year, number(first), second)],
        _ => [None; 2],
    }
}

/// The part before the time of day, and that time: midnight where there is none.
fn split_time(text: &str) -> Option<(&str, NaiveTime)> {
    let Some(colon) = text.find(':') else { return Some((text, NaiveTime::MIN)) };
    let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let forms = ["%H:%M", "%H:%M:%S%.f", "%I:%M %p", "%I:%M:%S %p"];
    let time = forms.iter().find_map(|form| NaiveTime::parse_from_str(&text[date.len()..], form).ok())?;
    Some((date.strip_suffix('t').unwrap_or(date), time))
}

/// The order that a date shows its table to use.
pub fn evidence(text: &str) -> Option<DateOrder> {
    match readings(text) {
        [Some(_), None] => Some(DateOrder::DayFirst),
        [None, Some(_)] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Hours from "30:15" or "30:15:00".
pub fn span(text: &str) -> Option<f64> {
    let parts: Vec<u32> = text.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (&[hours, minutes @ ..60, ref seconds @ ..], ..4) = (&parts[..], parts.len()) else { return None };
    let seconds = Some(seconds.iter().sum::<u32>()).filter(|seconds| *seconds < 60)?;
    Some(f64::from(hours) + f64::from(60 * minutes + seconds) / 3600.0)
}

/// The date that a spreadsheet keeps as this number of days, if it lies between 2009 and 2064.
pub fn from_serial(days: f64) -> Option<NaiveDateTime> {
    let origin = NaiveDate::from_ymd_opt(1899, 12, 30)?.and_time(NaiveTime::MIN);
    (40_000.0..60_000.0).contains(&days).then(|| origin + TimeDelta::minutes((1440.0 * days).round() as i64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_plain_spelling_gives_the_same_moment() {
        let wanted = NaiveDate::from_ymd_opt(2027, 3, 2).and_then(|date| date.and_hms_opt(18, 30, 0));
        for text in [
            "2027-03-02T18:30",
            "2027/3/2 18:30:00",
            "02.03.2027 18:30",
            "2-Mar-27 6:30 PM",
            "Tue, March 2nd, 2027 6:30pm",
        ] {
            assert_eq!(readings(text), [wanted; 2], "{text}");
        }
        assert_eq!((readings("02/03/2027 18:30")[0], readings("03/02/2027 18:30")[1]), (wanted, wanted));
        assert_eq!(from_serial(46_448.770_833), wanted);
        assert_eq!(["2027-03-02T18:30+08:00", "31/02/2027", "Friday"].map(readings), [[None; 2]; 3]);
    }
}
