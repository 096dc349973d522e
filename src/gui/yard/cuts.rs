//! One pile's cuts as a sheet that can be typed in.

use super::desk::Desk;
use super::jobs::grade_column;
use super::review::Review;
use crate::gui::widgets::{Number, choice, figure, placeholder, table};
use crate::yard::Subject;
use egui::Ui;
use std::sync::Arc;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let (yard, before) = (&review.yard, review.pile_of(desk.selected).unwrap_or(0));
    if yard.stockpiles.is_empty() {
        return placeholder(ui, "There are no piles. Add one on the left, under Piles.");
    }
    let mut index = before;
    ui.horizontal(|ui| {
        ui.label("Pile");
        choice(
            ui,
            "Pile to list",
            110.0,
            &mut index,
            &Vec::from_iter(yard.stockpiles.iter().map(|pile| &pile.name).enumerate()),
        );
    });
    let pile = &yard.stockpiles[index];
    if index != before {
        desk.selected = Subject::Pile(pile.id.key());
    }
    let mut columns = vec![("Bench".to_owned(), -44.0), ("Position".to_owned(), -56.0), ("Tonnes".to_owned(), -76.0)];
    columns.extend((0..yard.minerals.len()).map(|mineral| grade_column(review, mineral)));
    columns.extend([("Ready (hour)".to_owned(), -86.0), ("Held".to_owned(), 40.0)]);
    let (mut changed, mut focused) = (None, None);
    let selected = review.cut_of(desk.selected).map(|(_, cut)| cut);
    let clicked = table(ui, "cuts", &columns, pile.cuts.len(), selected, |at, row| {
        let mut cut = pile.cuts[at].clone();
        let (bench, position) = (cut.bench, cut.position);
        [bench, position].into_iter().for_each(|number| figure(row, number.to_string()));
        cut.grades.resize(cut.grades.len().max(yard.minerals.len()), f64::NAN);
        let values = [&mut cut.tonnes]
            .into_iter()
            .chain(cut.grades.iter_mut().take(yard.minerals.len()))
            .chain([&mut cut.available_h]);
        let mut touched = false;
        for (value, (heading, width)) in values.zip(&columns[2..]) {
            let (name, old) = (format!("{heading} of {}", review.cut_name(index, at)), value.to_bits());
            row.col(|ui| {
                focused =
                    focused.or(Number::new(&name).width(-width - 10.0).show(ui, value).gained_focus().then_some(at))
            });
            touched |= value.to_bits() != old;
        }
        row.col(|ui| {
            touched |= ui
                .checkbox(&mut cut.held, "")
                .accessible_name(format!("Hold bench {bench}, position {position}"))
                .changed()
        });
        changed = changed.take().or(touched.then_some((at, cut)));
    });
    if let Some(at) = clicked.or(focused) {
        desk.selected = review.cut_subject(index, at);
    }
    if let Some((at, cut)) = changed {
        desk.edit(ui, format!("the change to {}", pile.name), |yard| {
            Arc::make_mut(&mut yard.stockpiles[index].cuts)[at] = cut
        });
    }
}
