//! Specifications: a row for each product.

use super::{grades, terms};
use crate::files::import::{Export, Field, Holds, Merge, Need, Property, Records, Tabular, property};
use crate::yard::{Product, Yard};

pub fn properties(yard: &Yard) -> Vec<Property<Product>> {
    let name = Field::new("Product", "", Holds::Text, "brand,spec,specification|grade?,blend?").needed(Need::Always);
    let name = property!(
        name.explained("its name, for a column Product in the deliveries. This sheet may stay empty"),
        Product,
        name
    );
    let material =
        property!(Field::new("Material", "", Holds::Text, "ore,ore type"), Product, material).exported(Export::IfUsed);
    [name, material].into_iter().chain(terms::limits(yard)).chain([terms::penalties(yard)]).collect()
}

pub fn take(yard: &mut Yard, records: &mut Records) -> String {
    records.settle_names("Product", &yard.names("products"), &[]);
    let materials = yard.materials();
    records.settle_names("Material", &Vec::from_iter(materials.iter().map(String::as_str)), &[]);
    terms::question_bare_minerals(yard, records);
    grades::question(records);
    let (properties, mut list) = (properties(yard), yard.products.clone());
    let merge = Merge { properties: &properties, many: "products", most: 1000 };
    let summary = merge.take(&mut list, records, |product, record, is_new| {
        merge.fill(product, record, is_new);
        terms::check(product, record);
    });
    merge.note_changes(&yard.products, &list, records);
    for gone in (0..yard.products.len()).rev() {
        if list.iter().all(|kept| kept.name != yard.products[gone].name) {
            yard.remove_product(gone);
        }
    }
    yard.products = list;
    summary
}
