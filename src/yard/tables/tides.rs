//! A tide table: the windows in which ships may sail, or high waters with a margin on either side.

use crate::clock::Clock;
use crate::figures::counted;
use crate::files::Table;
use crate::files::import::{
    Answer, Edge, Field, Heading, Holds, Mapping, Need, Objection, Property, Record, Records, Value, words,
};
use crate::yard::model::validate::fields::HOURS;
use crate::yard::{MOST_SPANS, Span, Yard};

const OPENS: &str = "Tide opens";
const CLOSES: &str = "Tide closes";
const HIGH_WATER: &str = "High water";
const BERTH: &str = "Destination";
/// High waters are over twelve hours apart. Times that are nearer than this have the low waters among them.
const LEAST_GAP_H: f64 = 9.0;

fn time(label: &str, clock: Clock, names: &str) -> Field {
    Field::new(label, "h", Holds::Time(clock, Edge::Start), names).needed(Need::Always).within(HOURS)
}

fn berth() -> Field {
    Field::new(BERTH, "", Holds::Text, "berth,jetty,wharf,quay")
}

/// A table of From and To could as well be of outages, so it is one of tides only if the user says so.
pub fn fields(clock: Clock, mapping: &Mapping) -> Vec<Field> {
    let names = |ends: [&str; 3], plain: &str| {
        let of = |what: &str| ends.map(|end| format!("{what} {end}")).join(",");
        let own = ["tide", "window", "sailing", "sailing window", "tidal window", "tide window"].map(of).join(",");
        if mapping.kind.is_some() { format!("{own}|{},{plain}", ends.join(",")) } else { own }
    };
    let (opens, closes) = (names(["opens", "from", "start"], "open"), names(["closes", "to", "end"], "close,until"));
    vec![time(OPENS, clock, &opens), time(CLOSES, clock, &closes), berth()]
}

/// Those of a table of high waters, if it is one.
pub fn fields_under(headings: &[Heading], mapping: &Mapping, usual: &[Field]) -> Option<Vec<Field>> {
    let Holds::Time(clock, _) = usual[0].holds else { return None };
    let is_of_tides =
        mapping.kind.is_some() || headings.iter().any(|heading| heading.has_word(&["tide", "tides", "height"]));
    let names = format!("hw,high tide,time of high water|{}", if is_of_tides { "date,time,date time" } else { "" });
    let high_water = time(HIGH_WATER, clock, &names);
    let has = |field: &Field| {
        mapping.columns.contains_key(&field.label) || headings.iter().any(|heading| field.answers_to(heading))
    };
    let hours = |label: &str, names| Field::new(label, "h", Holds::Figure, names).within(0.0..=24.0);
    let height = Field::new("Height", "m", Holds::Figure, "tide height,level");
    let margins = [
        hours("Margin", "either side"),
        hours("Before", "hours before,before hw"),
        hours("After", "hours after,after hw"),
    ];
    (has(&high_water) && !has(&usual[0])).then(|| [high_water, berth(), height].into_iter().chain(margins).collect())
}

pub fn table(yard: &Yard) -> Table {
    let rows = yard.destinations.iter().flat_map(|place| place.sailing.iter().map(|tide| (place.name.clone(), *tide)));
    let [opens, closes, berth] =
        <[Field; 3]>::try_from(fields(yard.clock(), &Mapping::default())).expect("there are three");
    let properties = vec![
        Property::derived(berth, |row: &(String, Span)| Value::Text(row.0.clone())),
        Property::derived(opens, |row: &(String, Span)| Value::Number(row.1.from_h)),
        Property::derived(closes, |row: &(String, Span)| Value::Number(row.1.to_h)),
    ];
    super::table(properties, &Vec::from_iter(rows))
}

/// Its windows take the place of a berth's over the days that it covers. A row that names no berth is for them all.
pub fn take(yard: &mut Yard, records: &mut Records) -> String {
    let (records, known) = (&*records, Vec::from_iter(yard.destinations.iter().map(|place| place.name.clone())));
    if known.is_empty() {
        records.refuse("", "the yard has no berth for tides to belong to; add its berths first");
    } else if records.exceeds("rows", records.iter().len(), 4 * MOST_SPANS) {
        return String::new();
    }
    let mut tides = vec![Vec::new(); known.len()];
    for record in records.iter() {
        let named = record.text(BERTH).map_or_else(|| known.clone(), |text| super::charter::berths_in(&known, text));
        for name in named.into_iter().map(|name| super::charter::berth_called(&known, &name).unwrap_or(name)) {
            match known.iter().position(|own| *own == name) {
                Some(place) => tides[place].push(record),
                None => record.complain(BERTH, format!("the yard has no berth {name}")),
            }
        }
    }
    let (mut count, mut berths) = (0, 0);
    for (place, rows) in yard.destinations.iter_mut().zip(tides) {
        let new = Vec::from_iter(if records.has(HIGH_WATER) {
            high_waters(records, rows)
        } else {
            rows.into_iter().filter_map(window).collect()
        });
        let (Some(from_h), Some(to_h)) =
            (new.iter().map(|own| own.from_h).reduce(f64::min), new.iter().map(|own| own.to_h).reduce(f64::max))
        else {
            continue;
        };
        let old = place.sailing.clone();
        place.sailing.retain(|tide| !records.mapping.replace && (tide.to_h < from_h || tide.from_h > to_h));
        (count, berths) = (count.max(new.len()), berths + 1);
        place.sailing.extend(new);
        place.sailing.sort_by(|a, b| a.from_h.total_cmp(&b.from_h));
        place.sailing.dedup();
        if old != place.sailing {
            records.note_change(
                &place.name,
                "Number of sailing windows",
                old.len().to_string(),
                place.sailing.len().to_string(),
            );
        }
    }
    if !yard.deliveries.iter().any(|each| each.tidal) {
        records.warn("no ship is marked Tidal, so none waits for these yet");
    }
    format!("{} at {}", counted(count, "sailing window", "sailing windows"), counted(berths, "berth", "berths"))
}

fn hours(record: Record, label: &str) -> Option<f64> {
    if *record.value(label) == Value::Blank {
        record.complain(label, format!("{label} is blank"));
    }
    record.number(label)
}

fn window(record: Record) -> Option<Span> {
    let (from_h, to_h) = hours(record, OPENS).zip(hours(record, CLOSES))?;
    if to_h <= from_h {
        record.complain(CLOSES, "it closes at {}, which is no later than it opens");
    }
    Some(Span { from_h, to_h })
}

/// Low waters are known by a column that says so, or by their heights.
fn high_waters(records: &Records, rows: Vec<Record>) -> Vec<Span> {
    let kinds = records.aside(&["type", "tide", "event", "state", "kind", "high", "hw", "h"]);
    let is_low = |record: &Record| {
        let text = kinds.and_then(|column| record.cell(column).text());
        text.is_some_and(|text| words(text).iter().any(|word| ["low", "l", "lw"].contains(&word.as_str())))
    };
    let highs = rows.into_iter().filter(|record| !is_low(record));
    let mut timed = Vec::from_iter(highs.filter_map(|record| Some((hours(record, HIGH_WATER)?, record))));
    timed.sort_by(|a, b| a.0.total_cmp(&b.0));
    timed.dedup_by_key(|(time_h, _)| *time_h);
    let height = |at: usize| timed.get(at).and_then(|(_, record)| record.number("Height"));
    let is_near =
        |at: usize, other: usize| timed.get(other).is_some_and(|own| (own.0 - timed[at].0).abs() < LEAST_GAP_H);
    let around = |at: usize| {
        let (time_h, record) = timed[at];
        for other in [at.wrapping_sub(1), at + 1].into_iter().filter(|&other| is_near(at, other)) {
            match height(at).zip(height(other)) {
                Some((own, others)) if own <= others => return None,
                Some(_) => {}
                None => record.doubt(
                    HIGH_WATER,
                    Objection::new("{} is too near the next to be a high water; add a Height or a Type column"),
                ),
            }
        }
        let margin = |side: &str| record.number(side).or(record.number("Margin")).or(records.mapping.margin_h);
        let Some((before_h, after_h)) =
            margin("Before").zip(margin("After")).filter(|(before, after)| before + after > 0.0)
        else {
            let cause = "say for how many hours before and after high water a ship may sail";
            records.question(HIGH_WATER, Objection::new(cause).or([Answer::Margin]));
            return None;
        };
        Some(Span { from_h: time_h - before_h, to_h: time_h + after_h })
    };
    (0..timed.len()).filter_map(around).collect()
}
