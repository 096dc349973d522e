//! The catalogue of sections, as a sheet.

use super::edit;
use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Number, free_text, icon_button, table};
use crate::truss::Section;
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let units = &review.truss.units;
    edit(
        ui,
        desk,
        "the sections",
        &review.truss.sections,
        |truss| &mut truss.sections,
        |ui, sections| {
            if ui.button("+ Add a section").clicked() {
                sections.insert(
                    0,
                    Section {
                        name: None,
                        ..sections.first().cloned().unwrap_or(Section { area: 1.0, ..Section::default() })
                    },
                );
            }
            let (area, gyration) = (format!("Area ({})", units.area()), format!("Gyration ({})", units.length));
            let (columns, mut removed) =
                ([("Name".into(), 120.0), (area, -84.0), (gyration, -100.0), (String::new(), 30.0)], None);
            table(ui, "sections", &columns, sections.len(), None, |index, row| {
                let (section, number) = (&mut sections[index], index + 1);
                let mut name = section.name.clone().unwrap_or_default();
                row.widget(name.clone(), |ui| {
                    drop(free_text(ui, &format!("Name of section {number}"), 118.0, "", &mut name))
                });
                if name != section.name.as_deref().unwrap_or_default() {
                    section.name = Some(name).filter(|name| !name.is_empty());
                }
                row.widget(section.area, |ui| {
                    drop(Number::new(&format!("Area of section {number}")).show(ui, &mut section.area))
                });
                row.widget(section.gyration.map(|own| own.to_string()).unwrap_or_default(), |ui| {
                    drop(
                        Number::new(&format!("Gyration of section {number}"))
                            .width(100.0)
                            .show(ui, &mut section.gyration),
                    )
                });
                row.widget("", |ui| {
                    removed =
                        removed.or(icon_button(ui, "✖", &format!("Remove section {number}"), true).then_some(index))
                });
            });
            removed.map(|index| sections.remove(index));
        },
    );
}
