//! The units, the material and the limits.

use super::edit;
use super::parts::axis_boxes;
use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Form, free_text, section, text_field};
use crate::truss::{Aisc, Displacement, Limits, Truss};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let (truss, units) = (&review.truss, &review.truss.units);
    edit(
        ui,
        desk,
        "the units",
        units,
        |truss| &mut truss.units,
        |ui, units| {
            Form::show(ui, "units", |form| {
                form.row("Units", "Length, force and weight. They are names only: nothing is converted.", |ui| {
                    for (unit, name) in
                        [(&mut units.length, "length"), (&mut units.force, "force"), (&mut units.weight, "weight")]
                    {
                        free_text(ui, &format!("Unit of {name}"), 54.0, name, unit);
                    }
                });
            });
        },
    );
    edit(
        ui,
        desk,
        "the material",
        &truss.material,
        |truss| &mut truss.material,
        |ui, material| {
            Form::show(ui, "material", |form| {
                form.number("Young's modulus", &units.stress(), "", &mut material.modulus);
                form.number("Density", &format!("{}/{}³", units.weight, units.length), "", &mut material.density);
            });
        },
    );
    ui.separator();
    ui.weak("A blank limit does not apply.");
    edit(
        ui,
        desk,
        "the limits",
        &truss.limits,
        |truss| &mut truss.limits,
        |ui, limits| {
            Form::show(ui, "limits", |form| {
                form.number("Most tension", &units.stress(), "", &mut limits.tension);
                form.number("Most compression", &units.stress(), "", &mut limits.compression);
                form.number(
                    "Euler coefficient k",
                    "",
                    "Compressive stress may not pass k × E × A / L².",
                    &mut limits.euler_coefficient,
                );
                displacement(form, truss, limits);
            });
            section(ui, "AISC allowable stress design", limits.aisc_asd.is_some(), |ui| {
                Form::show(ui, "aisc", |form| aisc(form, truss, limits))
            });
        },
    );
}

fn displacement(form: &mut Form, truss: &Truss, limits: &mut Limits) {
    let mut most = limits.displacement.as_ref().map(|rule| rule.max);
    form.number("Most deflection", &truss.units.length, "Along each axis separately.", &mut most);
    limits.displacement = most.map(|max| Displacement { max, ..limits.displacement.take().unwrap_or_default() });
    let Some(rule) = &mut limits.displacement else { return };
    form.row("   along", "With none ticked, along all.", |ui| axis_boxes(ui, truss.dimensions(), &mut rule.axes));
    let shown = rule.nodes.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
    form.row("   at nodes", "", |ui| {
        text_field(ui, "Nodes with a deflection limit", 170.0, &shown, "all", |text| {
            let ids = text.split([',', ';', ' ']).filter(|id| !id.is_empty()).map(str::parse).collect::<Result<_, _>>();
            ids.map(|ids| rule.nodes = ids).map_err(|_| "Type node numbers with commas between".into())
        })
    });
}

fn aisc(form: &mut Form, truss: &Truss, limits: &mut Limits) {
    let mut strength = limits.aisc_asd.map(|rule| rule.yield_stress);
    form.number(
        "Yield stress",
        &truss.units.stress(),
        "Switches the rules on. Each section then needs its radius of gyration.",
        &mut strength,
    );
    let usual =
        Aisc { yield_stress: 0.0, max_slenderness_tension: Some(300.0), max_slenderness_compression: Some(200.0) };
    limits.aisc_asd = strength.map(|yield_stress| Aisc { yield_stress, ..limits.aisc_asd.unwrap_or(usual) });
    if let Some(rule) = &mut limits.aisc_asd {
        form.number("Most L/r, pulled", "", "The slenderness of a bar in tension.", &mut rule.max_slenderness_tension);
        form.number(
            "Most L/r, pushed",
            "",
            "The slenderness of a bar in compression.",
            &mut rule.max_slenderness_compression,
        );
    }
}
