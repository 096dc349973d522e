//! The ship list: a row for each delivery.

use super::{Columns, Spellings, column, listed, merge, minerals, parts, time_cell};
use crate::files::Cell;
use crate::files::import::{Field, Holds, Record, Records, squashed};
use crate::yard::clock::Clock;
use crate::yard::model::validate::{GRADE, HOURS, PRICE, TONNES};
use crate::yard::{Averaging, Delivery, Destination, Limit, Loaded, Penalty, Yard};
use std::collections::HashMap;

pub fn fields(yard: &Yard, time: Holds) -> Vec<Field> {
    // Where a yard has no products, people use the word for the material.
    let material = if yard.products.is_empty() { "product,ore type,ore?,type?" } else { "ore type,ore?,type?" };
    let mut fields = vec![
        Field::new("Delivery", "", Holds::Text, "ship,vessel,train,shipment,cargo?,order?,name?,id?").required(),
        Field::new("Material", "", Holds::Text, material),
        Field::new("Tonnes", "t", Holds::Figure, "tons,tonnage,wet tonnes,quantity,qty,cargo size,wmt,mass,weight,t?"),
        Field::new("Destination", "", Holds::Text, "berth,loader,load point"),
        Field::new("Earliest", "h", time.clone(), "eta,arrival,arrives,ready,earliest start,not before,from?,start?"),
        Field::new("Due", "h", time, "etd,deadline,departure,due by,latest,to?,end?,finish?"),
    ];
    for mineral in 0..yard.minerals.len() {
        let usual = minerals::usual(yard, mineral);
        let field = |pattern: &str, others: &str| minerals::field(yard, mineral, usual, pattern, others);
        for (side, words) in [("min", "minimum least lower low"), ("max", "maximum most upper high")] {
            let words: Vec<_> = words.split(' ').chain([side]).collect();
            let all = |patterns: &str| words.iter().map(|word| patterns.replace('#', word)).collect::<String>();
            fields.push(field(&format!("{{}} {side}"), &all("{} #,# {},{} # limit,")));
            let patterns = "{} window #,window {} #,window # {},{} lot #,lot {} #,lot # {},";
            fields.push(field(&format!("{{}} window {side}"), &all(patterns)));
        }
        fields.push(field("{} loaded", "loaded {},{} on board"));
    }
    fields.extend([
        Field::new("Tonnes loaded", "t", Holds::Figure, "loaded,loaded tonnes,on board"),
        Field::new("Also takes", "", Holds::Text, ""),
        Field::new(
            "Cost an hour late",
            "",
            Holds::Figure,
            "late per h,late per hour,demurrage per h,demurrage per hour",
        ),
        Field::new("Cost a tonne short", "", Holds::Figure, "short per t,short per tonne"),
        Field::new("Penalties", "", Holds::Text, ""),
    ]);
    fields.extend((!yard.products.is_empty()).then(|| Field::new("Product", "", Holds::Text, "brand")));
    fields
}

pub fn take(yard: &mut Yard, records: &Records) -> String {
    for (heading, letter) in records.unread() {
        let is_bare = |mineral: &&String| heading.readings.iter().any(|(name, _)| *name == squashed(mineral));
        let is_limited =
            |mineral: &&String| ["min", "max"].iter().any(|side| records.has(&format!("{mineral} {side}")));
        if let Some(mineral) = yard.minerals.iter().find(is_bare).filter(|mineral| !is_limited(mineral)) {
            let cause =
                format!("it could be the least or the most {mineral}; say which (--column \"{mineral} min={letter}\")");
            records.refuse(format!("column {letter} ({})", heading.text), cause);
        }
    }
    let (mut deliveries, known) = (std::mem::take(&mut yard.deliveries), yard.materials());
    let mut materials = Spellings::of(known.iter().chain(deliveries.iter().flat_map(Delivery::materials)));
    let mut places = Spellings::of(yard.destinations.iter().map(|place| &place.name));
    let mut products = Spellings::of(yard.products.iter().map(|product| &product.name));
    let made_of: HashMap<_, _> =
        deliveries.iter().filter_map(|each| Some((each.product.clone()?, each.material.clone()))).collect();
    let fill = |delivery: &mut Delivery, record: Record, is_new: bool| {
        let had = delivery.product.clone();
        if records.has("Product") {
            delivery.product = record.text("Product").map(|name| products.settle(name));
            if let Some(name) = delivery.product.as_ref().filter(|_| yard.product_of(delivery).is_none()) {
                let known: Vec<_> = yard.products.iter().map(|product| product.name.as_str()).collect();
                record.complain("Product", format!("the yard has no product {name}; it has {}", known.join(", ")));
            }
        }
        let implied = delivery.product.as_ref().filter(|_| delivery.product != had).and_then(|name| made_of.get(name));
        if let Some(material) = implied.filter(|_| !records.has("Material")) {
            delivery.material.clone_from(material);
        } else if records.has("Material") || is_new && known.len() != 1 {
            delivery.material = materials.settle(record.needs("Material", record.text("Material")));
        } else if is_new {
            delivery.material = known[0].clone();
        }
        if records.has("Also takes") {
            delivery.also_takes = parts(record.text("Also takes")).map(|name| materials.settle(name)).collect();
        }
        if records.has("Destination") {
            delivery.destination = record.text("Destination").map(|name| places.settle(name));
        } else if let ([only], true) = (&yard.destinations[..], is_new) {
            delivery.destination = Some(only.name.clone());
        }
        if records.has("Tonnes") || is_new {
            delivery.tonnes = record.needed_number("Tonnes", TONNES);
        }
        terms(delivery, record, records);
        // A column for one side of a limit leaves the product's other side in force.
        let mut full = yard.in_full(delivery);
        let before = full.clone();
        grades(yard, &mut full, record, records);
        if full != before {
            *delivery = yard.in_brief(full);
        }
    };
    let summary = merge(&mut deliveries, records, ("Delivery", "deliveries"), |delivery| &mut delivery.name, fill);
    for delivery in &deliveries {
        if let Some(name) = delivery
            .destination
            .clone()
            .filter(|_| yard.destination_of(delivery).is_none() && yard.destinations.len() <= 100)
        {
            records.warn(format!("{name} is a new destination"));
            yard.destinations.push(Destination { name, ..Destination::default() });
        }
        if !known.is_empty() && !known.contains(&delivery.material) {
            records.warn(format!("no pile holds {}, which {} takes", delivery.material, delivery.name));
        }
    }
    yard.deliveries = deliveries;
    summary
}

/// Its times and prices. A blank cell clears one, and a missing column leaves it.
fn terms(delivery: &mut Delivery, record: Record, records: &Records) {
    let mut earliest = Some(delivery.earliest_h);
    for (label, value, range) in [
        ("Earliest", &mut earliest, HOURS),
        ("Due", &mut delivery.due_h, HOURS),
        ("Cost an hour late", &mut delivery.late_per_h, PRICE),
        ("Cost a tonne short", &mut delivery.short_per_t, PRICE),
    ] {
        *value = if records.has(label) { record.number(label, range) } else { *value };
    }
    delivery.earliest_h = earliest.unwrap_or(0.0);
}

fn grades(yard: &Yard, delivery: &mut Delivery, record: Record, records: &Records) {
    let or_old = |label: &str, old| if records.has(label) { record.number(label, GRADE) } else { old };
    for mineral in &yard.minerals {
        for (limits, kind) in [(&mut delivery.limits, ""), (&mut delivery.window_limits, " window")] {
            let (old, [min, max]) = (limits.get(mineral), ["min", "max"].map(|side| format!("{mineral}{kind} {side}")));
            let new = Limit { min: or_old(&min, old.min), max: or_old(&max, old.max) };
            if let Some((least, most)) = new.min.zip(new.max).filter(|(least, most)| least > most) {
                record.complain(&min, format!("the least {mineral}, {least}, is above the most, {most}"));
            }
            if new != old {
                limits.set(mineral, new);
            }
        }
    }
    let old = delivery.loaded.take();
    let tonnes = or_old("Tonnes loaded", old.as_ref().map(|old| old.tonnes)).filter(|tonnes| *tonnes != 0.0);
    delivery.loaded = tonnes.map(|tonnes| {
        let grade = |(index, mineral): (usize, &String)| {
            let label = format!("{mineral} loaded");
            record.needs(&label, or_old(&label, old.as_ref().and_then(|old| old.grades.get(index).copied())))
        };
        Loaded { tonnes, grades: yard.minerals.iter().enumerate().map(grade).collect() }
    });
    if delivery.loaded.is_some() && yard.rules.grades == Averaging::Thesis {
        record.complain("Tonnes loaded", "a part cargo needs the yard's grades to be averaged by tonnes");
    }
    if records.has("Penalties") {
        delivery.penalties = parts(record.text("Penalties")).filter_map(|text| penalty(record, text)).collect();
    }
}

/// From "Fe below 62 at 1.6".
fn penalty(record: Record, text: &str) -> Option<Penalty> {
    let (terms, price) = text.rsplit_once(" at ").unwrap_or_default();
    let (below, above) = (terms.rsplit_once(" below "), terms.rsplit_once(" above "));
    let Some((mineral, grade)) = below.or(above) else {
        record.complain("Penalties", format!("\"{text}\" is not a penalty such as Fe below 62 at 1.6"));
        return None;
    };
    let number = |text| record.part("Penalties", &Field::new("", "", Holds::Figure, ""), text);
    let (grade, per_t) = (number(grade)?, number(price)?);
    Some(Penalty {
        mineral: mineral.into(),
        below: below.map(|_| grade),
        above: below.is_none().then_some(grade),
        per_t,
    })
}

pub fn columns(yard: &Yard) -> Columns {
    let (all, clock) = (&Vec::from_iter(yard.deliveries.iter().map(|each| yard.in_full(each))), Clock::of(yard));
    let mut columns = vec![
        column("Delivery", all, |each| Cell::from(each.name.as_str())),
        column("Material", all, |each| Cell::from(each.material.as_str())),
        column("Tonnes", all, |each| each.tonnes),
        column("Destination", all, |each| Cell::from(each.destination.as_deref())),
        column("Earliest", all, |each| (each.earliest_h != 0.0).then(|| time_cell(clock, each.earliest_h))),
        column("Due", all, |each| each.due_h.map(|due| time_cell(clock, due))),
    ];
    for name in &yard.minerals {
        columns.push(column(&format!("{name} min"), all, |each| each.limits.get(name).min));
        columns.push(column(&format!("{name} max"), all, |each| each.limits.get(name).max));
    }
    for name in &yard.minerals {
        columns.push(column(&format!("{name} window min"), all, |each| each.window_limits.get(name).min));
        columns.push(column(&format!("{name} window max"), all, |each| each.window_limits.get(name).max));
    }
    columns.push(column("Tonnes loaded", all, |each| each.loaded.as_ref().map(|loaded| loaded.tonnes)));
    for (index, name) in yard.minerals.iter().enumerate() {
        columns.push(column(&format!("{name} loaded"), all, |each| each.loaded.as_ref()?.grades.get(index).copied()));
    }
    let words = |penalty: &Penalty| {
        let (side, grade) =
            penalty.below.map_or(("above", penalty.above.unwrap_or_default()), |grade| ("below", grade));
        format!("{} {side} {grade} at {}", penalty.mineral, penalty.per_t)
    };
    columns.extend([
        column("Also takes", all, |each| listed(each.also_takes.clone())),
        column("Cost an hour late", all, |each| each.late_per_h),
        column("Cost a tonne short", all, |each| each.short_per_t),
        column("Penalties", all, |each| listed(each.penalties.iter().map(words))),
    ]);
    columns.extend(
        (!yard.products.is_empty()).then(|| column("Product", all, |each| Cell::from(each.product.as_deref()))),
    );
    columns
}
