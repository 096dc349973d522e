//! The catalogue of sections: the built-in families that it has, and a sheet of them all.

use super::edit;
use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Form, Number, Row, choice, free_text, icon_button, table};
use crate::truss::steel::Family;
use crate::truss::{Curve, Section, Units};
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
            ui.add_enabled_ui(units.sizes().is_some(), |ui| {
                Form::show(ui, "families", |form| families(form, units, sections))
            });
            ui.horizontal(|ui| {
                if ui.button("+ Add a section").clicked() {
                    let like = sections.first().cloned().unwrap_or(Section { area: 1.0, ..Section::default() });
                    sections.insert(0, Section { name: None, ..like });
                }
                ui.weak("Each is judged on its weaker axis.");
            });
            let (area, gyration) = (format!("Area ({})", units.area()), format!("Least r ({})", units.length));
            let columns = [
                ("", 22.0),
                ("Name", 120.0),
                (&area, -76.0),
                (&gyration, -84.0),
                ("Family", 90.0),
                ("Curve", 50.0),
                ("Wall d/t", -60.0),
                ("Wall c/t", -60.0),
            ];
            let mut removed = None;
            table(
                ui,
                "sections",
                &columns.map(|(name, width)| (name.to_owned(), width)),
                sections.len(),
                None,
                |index, row| {
                    let name = format!("Remove section {}", index + 1);
                    row.widget("", |ui| removed = removed.or(icon_button(ui, "✖", &name, true).then_some(index)));
                    cells(row, &mut sections[index], index + 1);
                },
            );
            removed.map(|index| sections.remove(index));
        },
    );
}

fn families(form: &mut Form, units: &Units, sections: &mut Vec<Section>) {
    for (label, is_us) in [("Metric, EN 10210", false), ("US, ASTM A500", true)] {
        form.row(label, "Hollow sections, with properties worked out from their dimensions.", |ui| {
            ui.horizontal_wrapped(|ui| {
                for family in Family::ALL.into_iter().filter(|family| family.is_us() == is_us) {
                    let is_its = |own: &Section| own.family.as_deref() == Some(family.name());
                    let mut is_in = sections.iter().any(is_its);
                    if ui.checkbox(&mut is_in, family.name().trim_end_matches(" HSS").replace("angular", ".")).changed()
                    {
                        let new = if is_in { family.sections(units) } else { Vec::new() };
                        sections.retain(|own| !is_its(own) && new.iter().all(|other| other.name != own.name));
                        sections.extend(new);
                    }
                }
            })
        });
    }
}

fn cells(row: &mut Row, section: &mut Section, number: usize) {
    let text = |row: &mut Row, label: &str, width: f32, value: &mut Option<String>| {
        let mut own = value.clone().unwrap_or_default();
        row.widget(own.clone(), |ui| drop(free_text(ui, &format!("{label} of section {number}"), width, "", &mut own)));
        if own != value.as_deref().unwrap_or_default() {
            *value = Some(own).filter(|own| !own.is_empty());
        }
    };
    let figure = |row: &mut Row, label: &str, width: f32, value: &mut Option<f64>| {
        let copied = value.map(|own| own.to_string()).unwrap_or_default();
        row.widget(copied, |ui| {
            drop(Number::new(&format!("{label} of section {number}")).measured().width(width).show(ui, value))
        });
    };
    text(row, "Name", 118.0, &mut section.name);
    row.widget(section.area, |ui| {
        drop(Number::new(&format!("Area of section {number}")).measured().width(74.0).show(ui, &mut section.area))
    });
    figure(row, "Gyration", 82.0, &mut section.gyration);
    text(row, "Family", 88.0, &mut section.family);
    let curves = Vec::from_iter([(None, "")].into_iter().chain(Curve::ALL.map(|own| (Some(own), own.name()))));
    row.widget(section.curve.map_or("", Curve::name), |ui| {
        drop(choice(ui, &format!("Curve of section {number}"), 44.0, &mut section.curve, &curves))
    });
    figure(row, "Round wall", 58.0, &mut section.round_wall);
    figure(row, "Flat wall", 58.0, &mut section.flat_wall);
}
