//! The catalogue of sections as a table, in and out.

use super::{Section, Truss};
use crate::figures::counted;
use crate::files::Table;
use crate::files::import::{Field, Holds, Mapping, Records, Tabular};
use std::collections::HashMap;

impl Tabular for Truss {
    const KINDS: &'static [&'static str] = &["sections"];

    fn fields(&self, _: &str, _: &Mapping) -> Vec<Field> {
        let gyration = "radius of gyration,least gyration,r min,r?,i min?";
        vec![
            Field::new("Section", "", Holds::Text, "designation,profile,shape,size?,name?"),
            Field::new("Area", &self.units.area(), Holds::Figure, "cross section,section area,a?").required(),
            Field::new("Gyration", &self.units.length, Holds::Figure, gyration),
        ]
    }

    /// A catalogue is a whole, so the table replaces it.
    fn take(&mut self, _: &str, records: &Records) -> String {
        let (size, mut rows, before) = (1e-12..=1e12, HashMap::new(), self.sections.len());
        let sections = records.iter().map(|record| {
            let name = record.text("Section");
            if let Some((name, first)) = name.and_then(|name| Some((name, rows.insert(name, record.row())?))) {
                record.complain("Section", format!("{name} is listed twice; it is in row {first} too"));
            }
            let (area, gyration) =
                (record.needed_number("Area", size.clone()), record.number("Gyration", size.clone()));
            Section { name: name.map(String::from), area, gyration }
        });
        self.sections = sections.collect();
        format!("{}, in place of {before}", counted(self.sections.len(), "section", "sections"))
    }

    fn table(&self, kind: &str) -> Table {
        let row = |each: &Section| vec![each.name.as_deref().into(), each.area.into(), each.gyration.into()];
        let headings = self.fields(kind, &Mapping::default()).iter().map(Field::heading).collect();
        Table { headings, rows: self.sections.iter().map(row).collect() }
    }
}
