//! The editor of one cut.

use super::fields;
use crate::gui::widgets::{Form, differs};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::Review;
use crate::gui::yard::times;
use crate::yard::Subject;
use std::sync::Arc;

pub fn show(ui: &mut egui::Ui, review: &Review, desk: &mut Desk, pile: usize, index: usize) {
    let (owner, name) = (&review.yard.stockpiles[pile], review.cut_name(pile, index));
    let mut cut = owner.cuts[index].clone();
    ui.strong(&name);
    if let Some((checked, job)) = review.checked.as_ref().zip(desk.selected_job(review)) {
        ui.label(checked.job_lines(review.clock, job));
        crate::gui::yard::overrule::job_controls(ui, review, checked, desk, job);
    }
    Form::show(ui, "cut", |form| {
        form.measured("Tonnes", "t", &mut cut.tonnes);
        fields::grades(form, review, &mut cut.grades);
        times::required_time_row(form, "Stacked by", "It is not dug sooner.", review.clock, &mut cut.available_h);
        form.row("Hold", "What lies behind and below it may then be out of reach too.", |ui| {
            ui.checkbox(&mut cut.held, "Keep the cut out of the plan")
        });
    });
    let (to_pile, remove) = ui
        .horizontal(|ui| {
            (ui.button(format!("Edit pile {}", owner.name)).clicked(), ui.button("Remove the cut").clicked())
        })
        .inner;
    if to_pile || remove {
        desk.selected = Subject::Pile(owner.id.key());
    }
    if remove {
        desk.edit(ui, format!("removing {name}"), |yard| {
            drop(Arc::make_mut(&mut yard.stockpiles[pile].cuts).remove(index))
        });
    } else if differs(&owner.cuts[index], &cut) {
        desk.edit(ui, format!("the change to {name}"), |yard| {
            Arc::make_mut(&mut yard.stockpiles[pile].cuts)[index] = cut
        });
    }
}
