//! Breaks and tides that come round by a rule.

use crate::yard::{Outage, Span};

/// Pauses of one length at even intervals: "30 minutes every 6 hours".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Breaks {
    pub first_h: f64,
    pub minutes: f64,
    pub every_h: f64,
    pub count: u32,
}

impl Breaks {
    /// The series that a machine's pauses form, if they do.
    pub fn of(outages: &[Outage]) -> Option<Self> {
        let pauses: Vec<_> = outages.iter().filter(|outage| outage.pause).collect();
        let [first, second, ..] = pauses[..] else { return None };
        let tidy = |value: f64| (value * 1e6).round() / 1e6;
        let (minutes, every_h) = (tidy(60.0 * (first.to_h - first.from_h)), tidy(second.from_h - first.from_h));
        let series = Self { first_h: first.from_h, minutes, every_h, count: pauses.len() as u32 };
        let same = |(a, b): (Outage, &Outage)| (a.from_h - b.from_h).abs().max((a.to_h - b.to_h).abs()) < 1e-4;
        series.pauses().zip(pauses).all(same).then_some(series)
    }

    pub fn pauses(self) -> impl Iterator<Item = Outage> {
        let starts = (0..self.count).map(move |index| self.first_h + f64::from(index) * self.every_h);
        starts.map(move |from_h| Outage { from_h, to_h: from_h + self.minutes / 60.0, pause: true })
    }

    /// Makes these the pauses among `outages`.
    pub fn replace_pauses(self, outages: &mut Vec<Outage>) {
        outages.retain(|outage| !outage.pause);
        outages.extend(self.pauses());
    }
}

/// Sailing windows around high waters that come at even intervals. They stand in for a tide table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tides {
    pub first_h: f64,
    pub every_h: f64,
    /// On either side of high water.
    pub margin_h: f64,
    pub days: f64,
}

impl Tides {
    /// The moon's tide comes every 12 h 25 min.
    pub const USUAL: Self = Self { first_h: 6.0, every_h: 12.42, margin_h: 2.0, days: 30.0 };

    /// To the minute.
    pub fn windows(self) -> Vec<Span> {
        let highs = (0..crate::yard::MOST_SPANS)
            .map(|count| count as f64 * self.every_h)
            .take_while(|h| *h <= 24.0 * self.days);
        let at = |hours: f64| (60.0 * (self.first_h + hours)).round() / 60.0;
        highs.map(|high_h| Span { from_h: at(high_h - self.margin_h), to_h: at(high_h + self.margin_h) }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeating_breaks_are_recognised_until_one_is_moved() {
        let series = Breaks { first_h: 4.5, minutes: 20.0, every_h: 6.0, count: 40 };
        let mut outages = vec![Outage { from_h: 1.0, to_h: 9.0, pause: false }];
        series.replace_pauses(&mut outages);
        assert_eq!((Breaks::of(&outages), outages.len()), (Some(series), 41));
        outages[7].to_h += 0.1;
        assert_eq!(Breaks::of(&outages), None);
    }
}
