//! Time: whole seconds from hour 0 inside, and the wall clock for people.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeDelta, TimeZone};
use chrono_tz::Tz;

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

/// "Fri 5 Mar 2027 03:55".
pub fn show_date(date: NaiveDateTime) -> String {
    date.format("%a %-d %b %Y %H:%M").to_string()
}

/// The full name of the zone that `text` names, in any letter case, or by its city alone.
pub fn zone_named(text: &str) -> Result<&'static str, String> {
    let (wanted, names) = (text.trim().replace(' ', "_"), || chrono_tz::TZ_VARIANTS.iter().map(|zone| zone.name()));
    let is_city = |name: &&str| name.rsplit('/').next().is_some_and(|city| city.eq_ignore_ascii_case(&wanted));
    let found = names()
        .find(|name| name.eq_ignore_ascii_case(&wanted))
        .or_else(|| names().filter(|name| !name.starts_with("Etc")).find(is_city));
    found.ok_or_else(|| format!("{text} is not a time zone such as Australia/Perth or Europe/Amsterdam"))
}

/// Shows times by the wall clock where there is a start, and in hours where there is none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    /// In UTC. With no zone, the wall clock is taken to be that.
    start: Option<NaiveDateTime>,
    zone: Option<Tz>,
}

impl Clock {
    /// A start may end in its offset, which tells the two apart in the hour that a change of clocks repeats.
    pub fn new(start: Option<&str>, zone: Option<&str>) -> Self {
        let clock = Self { start: None, zone: zone.and_then(|name| name.parse().ok()) };
        let with_offset = |text| DateTime::parse_from_rfc3339(text).ok().filter(|_| clock.zone.is_some());
        let read = |text| {
            parse_date(text).and_then(|date| clock.to_utc(date)).or_else(|| Some(with_offset(text)?.naive_utc()))
        };
        Self { start: start.and_then(read), ..clock }
    }

    pub fn has_dates(self) -> bool {
        self.start.is_some()
    }

    pub fn has_zone(self) -> bool {
        self.zone.is_some()
    }

    /// Whether the zone goes by these letters, such as AWST, in either half of the year.
    pub fn is_called(self, letters: &str) -> bool {
        let name_at = |time_s| Some(self.zone?.offset_from_utc_datetime(&self.utc(time_s)?).to_string());
        [0, 183 * 86_400].into_iter().filter_map(name_at).any(|name| name.eq_ignore_ascii_case(letters))
    }

    pub fn date(self, time_s: i64) -> Option<NaiveDateTime> {
        let utc = self.utc(time_s)?;
        self.zone.map_or(Some(utc), |zone| utc.checked_add_offset(zone.offset_from_utc_datetime(&utc).fix()))
    }

    /// In an hour that the clocks repeat, it is the first of the two.
    pub fn hours_at(self, date: NaiveDateTime) -> Option<f64> {
        self.hours_at_utc(self.to_utc(date)?)
    }

    /// To the second, since spreadsheets keep times a few milliseconds off.
    pub fn hours_at_utc(self, utc: NaiveDateTime) -> Option<f64> {
        Some(((utc - self.start?).num_milliseconds() as f64 / 1000.0).round() / 3600.0)
    }

    /// False for a time that a change of clocks skips or repeats.
    pub fn comes_once(self, date: NaiveDateTime) -> bool {
        self.zone.is_none_or(|zone| zone.offset_from_local_datetime(&date).single().is_some())
    }

    /// The start of a clock whose hour 0 is this one's `time_s`.
    pub fn start_at(self, time_s: i64) -> Option<String> {
        let date = self.date(time_s)?;
        match self.zone.filter(|_| !self.comes_once(date)) {
            Some(zone) => Some(zone.from_utc_datetime(&self.utc(time_s)?).to_rfc3339()),
            None if date.and_utc().timestamp() % 60 == 0 => Some(date.format("%Y-%m-%dT%H:%M").to_string()),
            None => Some(date.format("%Y-%m-%dT%H:%M:%S").to_string()),
        }
    }

    /// What the wall clock says at `time_s`, in seconds from the midnight before the start. Whatever repeats daily is
    /// counted in these. Without dates they are just the seconds from the start.
    pub fn wall_s(self, time_s: i64) -> i64 {
        self.date(time_s).zip(self.first_midnight()).map_or(time_s, |(date, midnight)| (date - midnight).num_seconds())
    }

    /// The reverse of [`Self::wall_s`].
    pub fn time_at_wall(self, wall_s: i64) -> i64 {
        let date = || self.first_midnight()?.checked_add_signed(TimeDelta::try_seconds(wall_s)?);
        date().and_then(|date| self.hours_at(date)).map_or(wall_s, hours_to_s)
    }

    /// "Fri 5 Mar 03:55", with the year once that could be in doubt, or "hour 93.90".
    pub fn show(self, time_s: i64) -> String {
        match self.date(time_s) {
            Some(date) if time_s.abs() < 150 * 86_400 => date.format("%a %-d %b %H:%M").to_string(),
            Some(date) => show_date(date),
            None => format!("hour {:.2}", time_s as f64 / 3600.0),
        }
    }

    /// By the computer's clock. Without a zone, the computer is taken to keep the same time as the start does.
    pub fn now(self) -> NaiveDateTime {
        let now = chrono::Local::now();
        self.zone.map_or(now.naive_local(), |zone| now.with_timezone(&zone).naive_local())
    }

    /// The time and the label of a ruler's tick at `wall_s`.
    pub fn tick(self, wall_s: i64) -> (i64, String) {
        let time_s = self.time_at_wall(wall_s);
        let label = match self.date(time_s) {
            Some(date) if date.time() == NaiveTime::MIN => date.format("%a %-d %b").to_string(),
            Some(date) => date.format("%a %H:%M").to_string(),
            None => format!("{} h", (time_s as f64 / 36.0).round() / 100.0),
        };
        (time_s, label)
    }

    fn first_midnight(self) -> Option<NaiveDateTime> {
        Some(self.date(0)?.date().and_time(NaiveTime::MIN))
    }

    fn utc(self, time_s: i64) -> Option<NaiveDateTime> {
        self.start?.checked_add_signed(TimeDelta::try_seconds(time_s)?)
    }

    /// A time that the clocks skip is taken as if they had not yet changed.
    fn to_utc(self, date: NaiveDateTime) -> Option<NaiveDateTime> {
        let Some(zone) = self.zone else { return Some(date) };
        let offset_at = |date: NaiveDateTime| zone.offset_from_local_datetime(&date).earliest();
        let offset = offset_at(date).or_else(|| offset_at(date.checked_sub_signed(TimeDelta::days(1))?))?;
        date.checked_sub_offset(offset.fix())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_on_which_the_clocks_change_is_an_hour_shorter_or_longer() {
        let noon = |day| parse_date(&format!("2027-{day} 12:00")).unwrap();
        let from = |day| Clock::new(Some(&format!("2027-{day}T12:00")), zone_named("amsterdam").ok());
        assert_eq!(
            [from("03-27").hours_at(noon("03-28")), from("10-30").hours_at(noon("10-31"))],
            [Some(23.0), Some(25.0)]
        );
        assert_eq!(from("03-27").date(23 * 3600), Some(noon("03-28")));
        assert_eq!(Clock::new(Some("2027-03-27T12:00"), None).hours_at(noon("03-28")), Some(24.0));
    }

    #[test]
    fn any_moment_can_be_a_start_even_in_the_hour_that_repeats() {
        let clock = Clock::new(Some("2027-10-31T00:00"), Some("Europe/Amsterdam"));
        for time_s in (0..5 * 3600).step_by(1234) {
            let later = Clock::new(clock.start_at(time_s).as_deref(), Some("Europe/Amsterdam"));
            assert_eq!(later.date(86_400), clock.date(time_s + 86_400), "{time_s}");
        }
    }
}
