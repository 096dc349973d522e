//! The editor of the minerals: any measured quality, with its unit and its assay error.

use crate::gui::widgets::{Number, differs, free_text, icon_button, name_field};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use egui::Ui;

/// What is typed for a mineral that is not added yet.
#[derive(Default)]
pub struct NewMineral {
    name: String,
    grade: Option<f64>,
}

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, new: &mut NewMineral) {
    egui::Grid::new("minerals").spacing([7.0, 3.0]).show(ui, |ui| {
        ui.weak("Name");
        ui.weak("Unit");
        ui.weak("Assay error").on_hover_text("The standard deviation of one cut's assay. Confidence needs it.");
        ui.end_row();
        (0..review.yard.minerals.len()).for_each(|index| row(ui, review, desk, index));
    });
    ui.horizontal(|ui| {
        free_text(ui, "Name of a new mineral", 90.0, "new mineral", &mut new.name);
        ui.label("at");
        Number::new("Its grade in every cut").width(60.0).show(ui, &mut new.grade);
        ui.label("in every cut");
        let grade = new.grade.filter(|_| !new.name.is_empty() && review.yard.mineral(&new.name).is_none());
        let add = ui.add_enabled(grade.is_some(), egui::Button::new("+ Add"));
        if let Some(grade) = grade.filter(|_| add.clicked()) {
            desk.edit(ui, format!("adding {}", new.name), |yard| yard.add_mineral(&new.name, grade));
            *new = NewMineral::default();
        }
        add.on_disabled_hover_text("Type a new name and a grade first. Piles and cuts can be changed afterwards.");
    });
}

fn row(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let (yard, number) = (&review.yard, index + 1);
    let old = (
        yard.minerals[index].clone(),
        yard.unit(index).to_owned(),
        yard.grade_sd.as_ref().and_then(|all| all.get(index).copied()),
    );
    let (mut name, mut unit, mut error) = old.clone();
    name_field(ui, &format!("Name of mineral {number}"), 120.0, &mut name, |name| yard.mineral(name).is_some());
    free_text(ui, &format!("Unit of mineral {number}"), 70.0, "", &mut unit);
    Number::new(&format!("Assay error of mineral {number}")).width(76.0).within(0.0, f64::MAX).show(ui, &mut error);
    let (change, count) = (format!("the change to {name}"), yard.minerals.len());
    if icon_button(ui, "✖", &format!("Remove {name}, with its grades and limits"), true) {
        desk.edit(ui, format!("removing {name}"), |yard| yard.remove_mineral(index));
    } else if name != old.0 {
        desk.edit(ui, change, |yard| yard.rename_mineral(index, &name));
    } else if unit != old.1 {
        desk.edit(ui, change, |yard| set(&mut yard.units, count, index, unit));
    } else if differs(&error, &old.2) {
        desk.edit(ui, change, |yard| set(&mut yard.grade_sd, count, index, error.unwrap_or(0.0)));
    }
    ui.end_row();
}

fn set<T: Clone + Default>(list: &mut Option<Vec<T>>, count: usize, index: usize, value: T) {
    let list = list.get_or_insert_default();
    list.resize(count, T::default());
    list[index] = value;
}
