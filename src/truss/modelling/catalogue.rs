//! The catalogue of sections as a table, in and out.

use crate::figures::counted;
use crate::files::Table;
use crate::files::import::{
    Answer, Export, Field, Heading, Holds, Mapping, Merge, Need, Objection, Property, Records, Scale, Source, Tabular,
    Usual, Value, column_letter, property, table_of,
};
use crate::truss::{Curve, Section, Truss};
use std::collections::{BTreeSet, HashMap};

impl Truss {
    fn section_properties(&self) -> [Property<Section>; 8] {
        let size = 1e-12..=1e12;
        let name = Field::new(
            "Section",
            "",
            Holds::Text,
            "designation,section designation,profile,shape,aisc manual label,serial size|label?,size?,name?",
        );
        let area = Field::new("Area", &self.units.area(), Holds::Figure, "|a?")
            .with_idle("of the total section sectional cross gross steel a");
        // In many tables a plain r is the root radius, and a capital I is the second moment of area.
        let about_axes =
            ["x", "y", "z", "u", "v", "xx", "yy", "zz", "uu", "vv"].map(|axis| format!("r{axis},=i{axis}")).join(",");
        let names =
            format!("radius of gyration,radius gyration,radii gyration,r min,=imin,=i min,=i_min,{about_axes}|=r?,=i?");
        let idle = "of the about axis major minor strong weak least min minimum x y z u v xx yy zz uu vv r i ix iy iz iu iv rx ry rz";
        let gyration = Field::new("Gyration", &self.units.length, Holds::Least, &names).with_idle(idle);
        let curve = |section: &Section| section.curve.map_or(Value::Blank, |own| Value::Text(own.name().into()));
        let set_curve = |section: &mut Section, value: &Value| {
            let found = |text: &str| Curve::ALL.into_iter().find(|own| own.name().eq_ignore_ascii_case(text.trim()));
            section.curve = value.text().map(|text| found(text).ok_or("\"{}\" is not a0, a, b, c or d")).transpose()?;
            Ok::<_, String>(())
        };
        let ratio = |label| Field::new(label, "", Holds::Figure, "").within(1.0..=1e4);
        let width = Field::new("Outside width", &self.units.length, Holds::Figure, "").within(size.clone());
        [
            property!(name.explained("its name"), Section, name),
            property!(area.needed(Need::Always).within(size.clone()).explained("of its cross-section"), Section, area),
            property!(gyration.within(size).explained("its least radius of gyration"), Section, gyration),
            property!(Field::new("Family", "", Holds::Text, ""), Section, family).exported(Export::IfUsed),
            Property::new(Field::new("Curve", "", Holds::Text, "buckling curve"), curve, set_curve)
                .exported(Export::IfUsed),
            property!(ratio("Round wall"), Section, round_wall).exported(Export::IfUsed),
            property!(ratio("Flat wall"), Section, flat_wall).exported(Export::IfUsed),
            property!(width, Section, width).exported(Export::IfUsed),
        ]
    }

    /// A column with no unit is taken to be in the problem's, so it must be like the catalogue that it replaces.
    fn question_sections(&self, records: &Records) {
        let (areas, radii) = (
            Usual::of(self.sections.iter().map(|each| each.area)),
            Usual::of(self.sections.iter().filter_map(|each| each.gyration)),
        );
        for (label, usual, column) in [("Area", areas, 15.0), ("Gyration", radii, 5.0)] {
            let has_unit = records.columns(label).iter().any(|(source, _)| !source.unit.is_empty());
            records.question_scale(label, usual.filter(|_| !has_unit), Scale { column, above: 1e3, below: 1e3 });
        }
        let has_flanges =
            records.unread().any(|(heading, _)| heading.has_word(&["tw", "tf", "flange", "web", "h", "depth"]));
        let is_plain = |(source, heading): &(&Source, &Heading)| {
            !source.is_settled && heading.has_word(&["r"]) && !heading.has_word(&["gyration", "min"])
        };
        if let [(source, heading)] = records.columns("Gyration")[..]
            && has_flanges
            && !source.is_settled
            && heading.has_word(&["rx", "ix", "iy", "x", "y"])
        {
            let cause = "this may be about the strong axis; add the other radius, or say that this is the least";
            let answer = Answer::Column("Gyration".into(), column_letter(source.column));
            records.question("Gyration", Objection::new(cause).or([answer]));
        }
        if let Some((source, _)) = records.columns("Gyration").into_iter().find(is_plain).filter(|_| has_flanges) {
            let answers =
                [column_letter(source.column), String::new()].map(|letter| Answer::Column("Gyration".into(), letter));
            records.question(
                "Gyration",
                Objection::new(
                    "beside a section's depth, r may be the root radius; say whether it is that of gyration",
                )
                .or(answers),
            );
        }
    }
}

impl Tabular for Truss {
    const KINDS: &'static [&'static str] = &["sections"];

    fn fields(&self, _: &str, _: &Mapping) -> Vec<Field> {
        self.section_properties().map(|each| each.field).into()
    }

    fn names(&self, _: &str) -> Vec<&str> {
        self.sections.iter().filter_map(|each| each.name.as_deref()).collect()
    }

    /// A catalogue is a whole, so the table replaces it.
    fn take(&mut self, _: &str, records: &mut Records) -> String {
        self.question_sections(records);
        let (properties, mut rows) = (self.section_properties(), HashMap::new());
        let sections = records.iter().map(|record| {
            let mut section = Section::default();
            properties.iter().for_each(|each| each.fill(&mut section, record, true));
            if let Some(first) = record.text("Section").and_then(|name| rows.insert(name, record.row())) {
                record.complain(
                    "Section",
                    Objection::new("{} is listed twice").detail(format!("; it is in row {first} too")),
                );
            }
            // A tube whose wall is a hundredth of its width has 2, and a flat bar fifty times as wide as thick has 0.04.
            if section
                .gyration
                .is_some_and(|radius| section.area > 0.0 && !(0.03..4.0).contains(&(radius / section.area.sqrt())))
            {
                record.doubt(
                    "Gyration",
                    Objection::new("{} does not go with the area; one of the two may be in another unit"),
                );
            }
            section
        });
        let new = sections.collect();
        let old = std::mem::replace(&mut self.sections, new);
        let is_gone = |family: &mut String| self.sections.iter().all(|own| own.family.as_ref() != Some(family));
        let gone = BTreeSet::from_iter(self.groups.iter_mut().filter_map(|group| group.family.take_if(is_gone)));
        for family in gone {
            records.warn(format!("no section is of the family {family} now, so its groups may take any"));
        }
        let [before, after] =
            [&old, &self.sections].map(|all| Vec::from_iter(all.iter().filter(|each| each.name.is_some()).cloned()));
        Merge { properties: &properties, many: "sections", most: usize::MAX }.note_changes(&before, &after, records);
        format!("{}, in place of {}", counted(self.sections.len(), "section", "sections"), old.len())
    }

    fn table(&self, _: &str) -> Table {
        table_of(self.section_properties().iter().flat_map(|each| each.columns(self.sections.iter())))
    }

    fn later_faults(&self) -> Vec<crate::files::Fault> {
        crate::files::Saved::faults(self)
    }

    fn emptied(&self) -> Self {
        Self { sections: Vec::new(), ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use crate::files::import::{Mapping, import, sheets_of};
    use crate::truss::{Section, examples};

    /// The area and the radius of the first section, in a problem in inches.
    fn read(table: &str) -> Result<(f64, f64), String> {
        let done = import(
            &examples::named("10-bar").unwrap(),
            "table".as_ref(),
            &sheets_of(table.as_bytes(), None).unwrap(),
            &Mapping::default(),
        );
        let Section { area, gyration, .. } = done.map_err(|error| error.to_string())?.problem.sections[0];
        Ok(((area * 1e6).round() / 1e6, (gyration.unwrap_or(0.0) * 1e6).round() / 1e6))
    }

    #[test]
    fn a_published_table_gives_the_least_radius_of_gyration_and_never_the_root_radius() {
        for table in [
            "Shape,A,Ix,rx,ry,rz\nL4,4,5.5,1.2,1.2,1\n",
            "Designation,h (mm),r (mm),A (cm²),Iy (cm4),iy (cm),iz (cm)\nI 1,160,9,25.8064,870,6.5,2.54\n",
            "Section,Root radius,Radius of gyration,,Area\n,r,y-y,z-z,A\n,mm,mm,mm,mm2\nI 1,9,65,25.4,2580.64\n",
            "Name,Area,r\nTube,4,1\n",
        ] {
            assert_eq!(read(table), Ok((4.0, 1.0)), "{table}");
        }
        for (table, words) in [
            ("Name,h,tw,r,A\nI 1,6,0.2,0.4,4\n", "root radius"),
            ("Name,A (cm2),iy (cm),h,tw\nIPE,25,6,160,5\n", "strong axis"),
            ("Name,A,r min\nTube,2580,25\n", "out of scale"),
            ("Name,A,r min\nTube,4,25\n", "another unit"),
        ] {
            assert!(read(table).unwrap_err().contains(words), "{table}");
        }
    }
}
