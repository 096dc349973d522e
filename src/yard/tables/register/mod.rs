//! A yard's records of one kind as cells that can be read and set one by one. The window's grid shows these.

mod columns;

use super::{destinations, products, reclaimers, trains};
use crate::files::import::{Field, Property, Value};
use crate::yard::model::validate::{MOST_DELIVERIES, MOST_PILES};
use crate::yard::{MOST_TRAINS, Subject, Yard};
use columns::{of_a_reclaimer, of_a_train, of_a_whole_pile, of_cuts, of_deliveries, places_of_cuts};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Deliveries,
    Products,
    Piles,
    Cuts,
    Reclaimers,
    Destinations,
    Trains,
    Stackers,
    Dumpers,
}

type Set = Box<dyn Fn(&mut Yard, usize, usize, &Value) -> Result<(), String>>;

/// The first field names a record.
pub struct Register {
    pub fields: Vec<Field>,
    /// By row.
    pub subjects: Vec<Subject>,
    /// By row and field: the value, and whether it is only the product's.
    get: Box<dyn Fn(usize, usize) -> (Value, bool)>,
    set: Set,
}

impl Kind {
    pub const ALL: [Self; 9] = [
        Self::Deliveries,
        Self::Trains,
        Self::Products,
        Self::Piles,
        Self::Cuts,
        Self::Reclaimers,
        Self::Stackers,
        Self::Destinations,
        Self::Dumpers,
    ];

    /// A yard without stacking does not show its tables.
    pub fn suits(self, yard: &Yard) -> bool {
        !matches!(self, Self::Trains | Self::Stackers | Self::Dumpers) || yard.has_stacking()
    }

    pub fn title(self, yard: &Yard) -> &'static str {
        let words = yard.words();
        [
            words.deliveries,
            "Products",
            "Piles",
            "Cuts",
            "Reclaimers",
            words.destinations,
            "Trains",
            "Stackers",
            "Dumpers",
        ][self as usize]
    }

    /// Adds a record at the end. False where that cannot be done.
    pub fn add(self, yard: &mut Yard) -> bool {
        match self {
            Self::Deliveries if yard.deliveries.len() < MOST_DELIVERIES => yard.deliveries.push(yard.next_delivery()),
            Self::Products if yard.products.len() < 1000 => yard.products.push(yard.next_product(None)),
            Self::Piles if yard.stockpiles.len() < MOST_PILES => yard.stockpiles.push(yard.next_pile(None)),
            Self::Reclaimers if yard.reclaimers.len() < 200 => yard.reclaimers.push(yard.next_reclaimer()),
            Self::Destinations if yard.destinations.len() < 100 => yard.destinations.push(yard.next_destination()),
            Self::Trains if yard.arrivals.len() < MOST_TRAINS => yard.add_train(),
            Self::Stackers if yard.stackers.len() < 200 => yard.stackers.push(yard.next_stacker()),
            Self::Dumpers if yard.dumpers.len() < 100 => yard.dumpers.push(yard.next_dumper()),
            _ => return false,
        }
        true
    }

    /// `rows` are in rising order.
    pub fn remove(self, yard: &mut Yard, rows: &[usize]) {
        let places = if self == Self::Cuts { places_of_cuts(yard) } else { Vec::new() };
        for &row in rows.iter().rev() {
            match self {
                Self::Deliveries => drop(yard.deliveries.remove(row)),
                Self::Products => yard.remove_product(row),
                Self::Piles => drop(yard.stockpiles.remove(row)),
                Self::Cuts => drop(Arc::make_mut(&mut yard.stockpiles[places[row].0].cuts).remove(places[row].1)),
                Self::Reclaimers => drop(yard.reclaimers.remove(row)),
                Self::Trains => drop(yard.arrivals.remove(row)),
                Self::Stackers => drop(yard.stackers.remove(row)),
                Self::Dumpers => yard.remove_dumper(row),
                Self::Destinations => {
                    let name = yard.destinations.remove(row).name;
                    yard.redirect(&name, None);
                }
            }
        }
    }

    /// `order` lists every row. Cuts have no order of their own.
    pub fn reorder(self, yard: &mut Yard, order: &[usize]) {
        fn sort<T: Clone>(list: &mut Vec<T>, order: &[usize]) {
            *list = order.iter().map(|&row| list[row].clone()).collect();
        }
        match self {
            Self::Deliveries => sort(&mut yard.deliveries, order),
            Self::Products => sort(&mut yard.products, order),
            Self::Piles => sort(&mut yard.stockpiles, order),
            Self::Cuts => {}
            Self::Reclaimers => sort(&mut yard.reclaimers, order),
            Self::Destinations => sort(&mut yard.destinations, order),
            Self::Trains => sort(&mut yard.arrivals, order),
            Self::Stackers => sort(&mut yard.stackers, order),
            Self::Dumpers => sort(&mut yard.dumpers, order),
        }
    }
}

impl Register {
    pub fn new(yard: &Arc<Yard>, kind: Kind) -> Self {
        match kind {
            Kind::Deliveries => of_deliveries(yard),
            Kind::Cuts => of_cuts(yard),
            Kind::Products => Self::of_list(
                yard,
                products::properties(yard),
                |yard| &yard.products,
                |each| Subject::Product(each.id.key()),
                Yard::replace_product,
            ),
            Kind::Piles => Self::of_list(
                yard,
                of_a_whole_pile(yard),
                |yard| &yard.stockpiles,
                |each| Subject::Pile(each.id.key()),
                Yard::replace_pile,
            ),
            Kind::Reclaimers => Self::of_list(
                yard,
                of_a_reclaimer(yard),
                |yard| &yard.reclaimers,
                |each| Subject::Reclaimer(each.id.key()),
                |yard, row, machine| yard.reclaimers[row] = machine,
            ),
            Kind::Stackers => Self::of_list(
                yard,
                reclaimers::of_a_stacker(yard, yard.clock()),
                |yard| &yard.stackers,
                |each| Subject::Stacker(each.id.key()),
                |yard, row, machine| yard.stackers[row] = machine,
            ),
            Kind::Trains => Self::of_list(
                yard,
                of_a_train(yard),
                |yard| &yard.arrivals,
                |each| Subject::Train(each.id.key()),
                |yard, row, train| yard.arrivals[row] = train,
            ),
            Kind::Dumpers => Self::of_list(
                yard,
                trains::of_a_dumper(yard.clock()),
                |yard| &yard.dumpers,
                |each| Subject::Dumper(each.id.key()),
                Yard::replace_dumper,
            ),
            Kind::Destinations => {
                let mut properties = destinations::properties(yard, yard.clock());
                properties[0].field.label = yard.words().destination.into();
                let write = |yard: &mut Yard, row: usize, place: crate::yard::Destination| {
                    yard.redirect(&yard.destinations[row].name.clone(), Some(&place.name));
                    yard.destinations[row] = place;
                };
                Self::of_list(
                    yard,
                    properties,
                    |yard| &yard.destinations,
                    |each| Subject::Destination(each.id.key()),
                    write,
                )
            }
        }
    }

    fn of_list<T: Clone + 'static>(
        yard: &Arc<Yard>,
        mut properties: Vec<Property<T>>,
        list: fn(&Yard) -> &Vec<T>,
        subject: fn(&T) -> Subject,
        write: fn(&mut Yard, usize, T),
    ) -> Self {
        properties.retain(|each| !each.is_an_alias());
        let (properties, own) = (std::rc::Rc::new(properties), yard.clone());
        let shared = properties.clone();
        Self {
            fields: properties.iter().map(|each| each.field.clone()).collect(),
            subjects: list(yard).iter().map(subject).collect(),
            get: Box::new(move |row, field| (shared[field].get(&list(&own)[row]), false)),
            set: Box::new(move |yard, row, field, value| {
                let mut item = list(yard)[row].clone();
                check_name(list(yard), &properties[0], row, field, value)?;
                properties[field].set(&mut item, value)?;
                write(yard, row, item);
                Ok(())
            }),
        }
    }

    pub fn value(&self, row: usize, field: usize) -> Value {
        (self.get)(row, field).0
    }

    pub fn is_inherited(&self, row: usize, field: usize) -> bool {
        (self.get)(row, field).1
    }

    /// `yard` is this register's, or that with some cells set or records added. It gives the cause of a refusal.
    pub fn set(&self, yard: &mut Yard, row: usize, field: usize, value: &Value) -> Result<(), String> {
        (self.set)(yard, row, field, value)
    }
}

pub(super) fn check_name<T>(
    list: &[T],
    name: &Property<T>,
    row: usize,
    field: usize,
    value: &Value,
) -> Result<(), String> {
    let is_taken = field == 0 && list.iter().enumerate().any(|(other, each)| other != row && name.get(each) == *value);
    if is_taken { Err("there is already a {}".into()) } else { Ok(()) }
}
