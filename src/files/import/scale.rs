//! Figures that are far out of scale with the problem's, or with the rest of their column.

use super::finding::Objection;
use super::{AS_IS, Answer, Records, Usual, units};
use crate::figures::significant;

/// How many times larger or smaller a figure must be before it is asked about.
#[derive(Clone, Copy)]
pub struct Scale {
    /// For a column's median, beyond all that is usual.
    pub column: f64,
    /// For a cell, beyond the next figure towards the middle.
    pub above: f64,
    pub below: f64,
}

impl Records<'_> {
    pub fn question_scale(&self, label: &str, usual: Option<Usual>, scale: Scale) {
        let figures =
            || self.iter().filter_map(|record| Some((record.number(label).filter(|figure| *figure > 0.0)?, record)));
        let Some(own) = Usual::of(figures().map(|(figure, _)| figure)) else { return };
        let is_off = |usual: &Usual| own.median < usual.least / scale.column || own.median > usual.most * scale.column;
        if let Some(usual) =
            usual.filter(|usual| usual.least > 0.0 && is_off(usual) && self.unit_given(label).is_none())
        {
            return self.question(label, self.wrong_unit(label, own, usual));
        }
        // The usual figures vote too, so that of two cells it is the odd one that is asked about.
        let votes = usual.filter(|usual| !is_off(usual)).map(|usual| [usual.least, usual.median, usual.most]);
        let mut all: Vec<_> =
            figures().map(|(figure, _)| figure).chain(votes.into_iter().flatten().filter(|vote| *vote > 0.0)).collect();
        all.sort_unstable_by(f64::total_cmp);
        let middle = all.len() / 2;
        let most =
            all[middle..].windows(2).find(|pair| pair[1] > scale.above * pair[0]).map_or(f64::MAX, |pair| pair[0]);
        let least = all[..=middle].windows(2).rfind(|pair| pair[1] > scale.below * pair[0]).map_or(0.0, |pair| pair[1]);
        let is_usual = |figure: f64| usual.is_some_and(|usual| (usual.least..=usual.most).contains(&figure));
        for (_, record) in figures().filter(|(figure, _)| !(least..=most).contains(figure) && !is_usual(*figure)) {
            let others = format!(", which are about {}", significant(all[middle]));
            record.doubt(label, Objection::new("{} is far out of scale with the others").detail(others));
        }
    }

    /// It offers the units that would make sense of the column, and the one that it was read in.
    fn wrong_unit(&self, label: &str, own: Usual, usual: Usual) -> Objection {
        let Some(field) = self.field(label).map(|field| &self.fields()[field]) else { return Objection::default() };
        let stated = self.columns(label).first().map(|(source, _)| source.unit.clone()).filter(|unit| !unit.is_empty());
        let factor = |unit: &str| units::factor(unit, field.measured_in()).unwrap_or(1.0);
        let written = own.median / stated.as_deref().map_or(1.0, factor);
        let off = |unit: &&str| (written * factor(unit) / usual.median).ln().abs();
        let mut fitting: Vec<_> = field.units().into_iter().filter(|unit| off(unit) < 3.5).collect();
        fitting.sort_by(|a, b| off(a).total_cmp(&off(b)));
        let (typical, theirs) = (significant(own.median), significant(usual.median));
        let cause = match fitting.first() {
            Some(&"fraction") => format!(
                "{label} is about {typical}, which looks like fractions where percent is usual (about {theirs})"
            ),
            _ => format!("{label} is about {typical} {}, which is out of scale with the usual {theirs}", field.unit)
                .replace(" ,", ","),
        };
        let units = fitting.into_iter().take(2).map(String::from).chain([stated.unwrap_or(AS_IS.into())]);
        Objection::new(cause + "; give its unit").or(units.map(|unit| Answer::Unit(label.into(), unit)))
    }
}
