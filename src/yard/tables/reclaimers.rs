//! The fleet: a row for each reclaimer.

use super::{Columns, Spellings, column, listed, merge, parts, time_cell};
use crate::files::Cell;
use crate::files::import::{Field, Holds, Record, Records};
use crate::yard::clock::Clock;
use crate::yard::model::validate::{METRES, MINUTES, PRICE, RATE};
use crate::yard::{Direction, Outage, Reclaimer, Yard};

pub fn fields() -> Vec<Field> {
    vec![
        Field::new("Reclaimer", "", Holds::Text, "machine,equipment,loader?,unit?,name?,id?").required(),
        Field::new("Rows", "", Holds::Text, "row,reaches"),
        Field::new("Stands at", "m", Holds::Figure, "at,position,location,chainage,start?"),
        Field::new("Rate", "t/h", Holds::Figure, "reclaim rate,dig rate,capacity,tph,throughput"),
        Field::new("Travel", "m/min", Holds::Figure, "speed,travel speed,long travel"),
        Field::new("Directions", "", Holds::Text, "direction"),
        Field::new("Bench change", "min", Holds::Figure, ""),
        Field::new("Row change", "min", Holds::Figure, ""),
        Field::new("Turn", "min", Holds::Figure, "turning"),
        Field::new("Rail", "", Holds::Text, "track"),
        Field::new("Cost an hour", "", Holds::Figure, "cost per h,cost per hour"),
        Field::new("Outages", "", Holds::Text, "outage,downtime,maintenance"),
        Field::new("Breaks", "", Holds::Text, "pauses"),
        Field::new("Least rate", "t/h", Holds::Figure, "min rate,minimum rate,rate min"),
        Field::new("Route change", "min", Holds::Figure, ""),
    ]
}

pub fn take(yard: &mut Yard, records: &Records) -> String {
    let time = Field::new("", "h", Holds::Time(Clock::of(yard).date(0)), "");
    let mut rails = Spellings::of(yard.reclaimers.iter().flat_map(|machine| &machine.rail));
    let move_times = yard.first_move_times();
    let fill = |machine: &mut Reclaimer, record: Record, is_new: bool| {
        if is_new {
            machine.set_move_times(move_times);
        }
        if records.has("Rows") || is_new {
            machine.rows = rows(record);
        }
        if records.has("Directions") || is_new {
            machine.directions = directions(record);
        }
        for (label, value, range) in
            [("Rate", &mut machine.rate_tph, RATE), ("Travel", &mut machine.travel_m_per_min, 0.01..=1e9)]
        {
            *value = if records.has(label) || is_new { record.needed_number(label, range) } else { *value };
        }
        if records.has("Stands at") {
            machine.at_m = record.needed_number("Stands at", METRES);
        }
        for (label, minutes) in [
            ("Bench change", &mut machine.bench_change_min),
            ("Row change", &mut machine.row_change_min),
            ("Turn", &mut machine.turn_min),
            ("Route change", &mut machine.route_change_min),
        ] {
            *minutes = if records.has(label) { record.number(label, MINUTES).unwrap_or(0.0) } else { *minutes };
        }
        if records.has("Least rate") {
            machine.min_rate_tph = record.number("Least rate", RATE);
        }
        if records.has("Rail") {
            machine.rail = record.text("Rail").map(|rail| rails.settle(rail));
        }
        if records.has("Cost an hour") {
            machine.cost_per_h = record.number("Cost an hour", PRICE);
        }
        for (label, pause) in [("Outages", false), ("Breaks", true)].into_iter().filter(|(label, _)| records.has(label))
        {
            let new: Vec<_> =
                parts(record.text(label)).filter_map(|text| outage(record, label, &time, text, pause)).collect();
            if !machine.outages.iter().filter(|old| old.pause == pause).eq(&new) {
                machine.outages.retain(|old| old.pause != pause);
                machine.outages.extend(new);
            }
        }
    };
    merge(&mut yard.reclaimers, records, ("Reclaimer", "reclaimers"), |machine| &mut machine.name, fill)
}

/// From "1; 2", "1, 2", "1 and 2" or "1-3".
fn rows(record: Record) -> Vec<i32> {
    let text = record.needs("Rows", record.text("Rows"));
    let span = |word: &str| {
        let dash = word.char_indices().skip(1).find(|(_, c)| *c == '-').map(|(at, _)| at);
        let (first, last) = dash.map_or((word, word), |at| (&word[..at], &word[at + 1..]));
        let [first, last] = [first, last].map(|end| end.trim_end_matches(".0").parse::<i32>().ok());
        Some(first?..=last?).filter(|span| (0..1000).contains(&(i64::from(*span.end()) - i64::from(*span.start()))))
    };
    let words = text.split([',', ';', ' ', '&', '+', '|', '/']).filter(|word| !matches!(*word, "" | "and"));
    let spans: Option<Vec<_>> = words.take(2000).map(span).collect();
    if spans.is_none() {
        record.complain("Rows", format!("\"{text}\" is not a list of rows such as 1; 2"));
    }
    spans.into_iter().flatten().flatten().take(2000).collect()
}

/// Both, where the cell is blank.
fn directions(record: Record) -> Vec<Direction> {
    let text = record.text("Directions").unwrap_or("both").to_lowercase();
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !matches!(*word, "" | "and" | "only"));
    let ways = words.flat_map(|word| match word {
        "forward" | "forwards" | "fwd" | "f" => &Direction::BOTH[..1],
        "backward" | "backwards" | "back" | "reverse" | "b" => &Direction::BOTH[1..],
        "both" | "either" | "any" => &Direction::BOTH,
        _ => {
            record.complain("Directions", format!("\"{text}\" is not forward, backward or both"));
            &[][..]
        }
    });
    ways.copied().collect()
}

/// From "10 to 14", or the same with dates.
fn outage(record: Record, label: &str, time: &Field, text: &str, pause: bool) -> Option<Outage> {
    let only_dash = || text.split_once('-').filter(|(_, rest)| !rest.contains('-'));
    let Some((from, to)) = [" to ", " - ", "–"].iter().find_map(|word| text.split_once(word)).or_else(only_dash)
    else {
        record.complain(label, format!("\"{text}\" is not a span of time such as 10 to 14"));
        return None;
    };
    let (from_h, to_h) = (record.part(label, time, from)?, record.part(label, time, to)?);
    if to_h <= from_h {
        record.complain(label, format!("\"{text}\" must end after it begins"));
    }
    Some(Outage { from_h, to_h, pause })
}

pub fn columns(yard: &Yard) -> Columns {
    let (all, clock) = (&yard.reclaimers, Clock::of(yard));
    let spans = |machine: &Reclaimer, pause: bool| {
        let own = machine.outages.iter().filter(|outage| outage.pause == pause);
        listed(own.map(|outage| format!("{} to {}", time_cell(clock, outage.from_h), time_cell(clock, outage.to_h))))
    };
    let mut columns = vec![
        column("Reclaimer", all, |each| Cell::from(each.name.as_str())),
        column("Rows", all, |each| listed(each.rows.iter().map(i32::to_string))),
        column("Stands at", all, |each| each.at_m),
        column("Rate", all, |each| each.rate_tph),
        column("Travel", all, |each| each.travel_m_per_min),
        column("Directions", all, |each| listed(each.directions.iter().map(|way| way.name().into()))),
        column("Bench change", all, |each| each.bench_change_min),
        column("Row change", all, |each| each.row_change_min),
        column("Turn", all, |each| each.turn_min),
        column("Rail", all, |each| Cell::from(each.rail())),
        column("Cost an hour", all, |each| each.cost_per_h),
        column("Outages", all, |each| spans(each, false)),
        column("Breaks", all, |each| spans(each, true)),
    ];
    if all.iter().any(|each| each.min_rate_tph.is_some()) {
        columns.push(column("Least rate", all, |each| each.min_rate_tph));
    }
    if yard.rules.has_handling_prices() || all.iter().any(|each| each.route_change_min != 0.0) {
        columns.push(column("Route change", all, |each| each.route_change_min));
    }
    columns
}
