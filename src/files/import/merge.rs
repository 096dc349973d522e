//! Takes a table of named records into a list of them.

use super::finding::Objection;
use super::{Property, Record, Records};
use crate::figures::counted;
use std::collections::HashMap;

/// A list, and the fields of its records. The first names them.
pub struct Merge<'a, T> {
    pub properties: &'a [Property<T>],
    /// For the summary, as in "deliveries".
    pub many: &'a str,
    pub most: usize,
}

impl<T: Clone + Default> Merge<'_, T> {
    /// Updates the items that the table names and adds the rest, through `fill`, which is told whether its item is
    /// new. It gives a summary.
    ///
    /// A table of every item sets their order. One of some leaves it, and a new item goes before the known one that
    /// follows it in the table.
    pub fn take(&self, items: &mut Vec<T>, records: &Records, mut fill: impl FnMut(&mut T, Record, bool)) -> String {
        if records.exceeds("rows", records.iter().len(), self.most) {
            return String::new();
        }
        let (label, name_of) = (&self.properties[0].field.label, |item: &T| self.properties[0].show(item));
        let places: HashMap<_, usize> = items.iter().map(name_of).zip(0..).collect();
        let (mut rows, mut listed) = (HashMap::new(), Vec::new());
        for record in records.iter() {
            let Some(name) = record.text(label) else {
                record.complain(label, "the name is blank");
                continue;
            };
            if let Some(first) = rows.insert(name, record.row()) {
                record.complain(
                    label,
                    Objection::new("{} is listed twice").detail(format!("; it is in row {first} too")),
                );
                continue;
            }
            let place = places.get(name).copied();
            let mut item = place.map_or_else(T::default, |place| items[place].clone());
            self.properties[0].fill(&mut item, record, true);
            fill(&mut item, record, place.is_none());
            listed.push((place, item));
        }
        let (count, known) = (listed.len(), listed.iter().filter(|(place, _)| place.is_some()).count());
        let mut summary = format!("{}, {} new", counted(count, &label.to_lowercase(), self.many), count - known);
        if known < items.len() {
            let fate = if records.mapping.replace { "removed" } else { "kept" };
            summary += &format!("; {} not in the table {fate}", items.len() - known);
        }
        if records.mapping.replace || known == items.len() {
            *items = listed.into_iter().map(|(_, item)| item).collect();
            return summary;
        }
        let (mut ahead, mut waiting) = (vec![Vec::new(); items.len()], Vec::new());
        for (place, item) in listed {
            match place {
                Some(place) => (items[place], ahead[place]) = (item, std::mem::take(&mut waiting)),
                None => waiting.push(item),
            }
        }
        let kept =
            ahead.into_iter().zip(std::mem::take(items)).flat_map(|(ahead, item)| ahead.into_iter().chain([item]));
        *items = kept.chain(waiting).collect();
        summary
    }

    /// Fills every field from the record.
    pub fn fill(&self, item: &mut T, record: Record, is_new: bool) {
        self.properties[1..].iter().for_each(|property| property.fill(item, record, is_new));
    }

    /// Lists what is new, changed, moved and removed.
    pub fn note_changes(&self, old: &[T], new: &[T], records: &Records) {
        let name_of = |item: &T| self.properties[0].show(item);
        let [before, after] =
            [old, new].map(|items| HashMap::<_, usize>::from_iter(items.iter().map(name_of).zip(0..)));
        let mut furthest = 0;
        for (index, item) in new.iter().enumerate() {
            let name = name_of(item);
            let Some(&place) = before.get(&name) else {
                let next = new[index..].iter().take(50).map(name_of).find(|next| before.contains_key(next));
                records.note_change(
                    &name,
                    "",
                    "",
                    next.map_or_else(|| "new".into(), |next| format!("new, before {next}")),
                );
                continue;
            };
            records.note_changes(&name, self.properties, &old[place], item);
            if place < furthest {
                records.note_change(&name, "Place in the list", (place + 1).to_string(), (index + 1).to_string());
            }
            furthest = furthest.max(place);
        }
        old.iter()
            .map(name_of)
            .filter(|name| !after.contains_key(name))
            .for_each(|name| records.note_change(&name, "", "", "removed"));
    }
}
