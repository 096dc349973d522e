//! Time: whole seconds from hour 0 inside, and the wall clock for people.

use super::Yard;
use chrono::{NaiveDate, NaiveDateTime, TimeDelta};

/// Every duration is rounded once, half up.
pub fn whole_seconds(seconds: f64) -> i64 {
    // A cast is much cheaper than `floor`, and the same for what is not negative.
    if seconds >= 0.0 { (seconds + 0.5) as i64 } else { (seconds + 0.5).floor() as i64 }
}

pub fn hours_to_s(hours: f64) -> i64 {
    whole_seconds(3600.0 * hours)
}

/// Reads `2026-03-02T06:00`, with or without the `T`, the seconds or the time.
pub fn parse_date(text: &str) -> Option<NaiveDateTime> {
    let text = text.trim().replace('T', " ");
    let timed = ["%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S%.f"].map(|form| NaiveDateTime::parse_from_str(&text, form).ok());
    timed[0].or(timed[1]).or_else(|| NaiveDate::parse_from_str(&text, "%Y-%m-%d").ok()?.and_hms_opt(0, 0, 0))
}

/// Shows times by the wall clock where the yard has a start, and in hours where it has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clock(Option<NaiveDateTime>);

impl Clock {
    pub fn of(yard: &Yard) -> Self {
        Self(yard.start.as_deref().and_then(parse_date))
    }

    pub fn date(self, time_s: i64) -> Option<NaiveDateTime> {
        self.0?.checked_add_signed(TimeDelta::try_seconds(time_s)?)
    }

    pub fn hours_at(self, date: NaiveDateTime) -> Option<f64> {
        Some((date - self.0?).num_seconds() as f64 / 3600.0)
    }

    /// "Fri 03:55", with the date once a weekday could mean two days, or "hour 93.9".
    pub fn show(self, time_s: i64) -> String {
        match self.date(time_s) {
            Some(date) if (0..6 * 86_400).contains(&time_s) => date.format("%a %H:%M").to_string(),
            Some(date) => date.format("%a %-d %b %H:%M").to_string(),
            None => format!("hour {:.2}", time_s as f64 / 3600.0),
        }
    }
}
