//! The grade penalties of a delivery or a product.

use crate::gui::widgets::{Number, choice, differs, icon_button};
use crate::gui::yard::review::Review;
use crate::yard::{Limits, Penalty};
use egui::Ui;

/// A new one begins at the first mineral's least grade in `limits`.
pub fn show(ui: &mut Ui, review: &Review, limits: &Limits, penalties: &mut Vec<Penalty>) {
    let minerals: Vec<_> = review.yard.minerals.iter().map(|name| (name.clone(), name)).collect();
    let mut number = 0;
    penalties.retain_mut(|penalty| {
        number += 1;
        let row = ui.push_id(number, |ui| ui.horizontal(|ui| penalty_row(ui, number, penalty, &minerals)).inner);
        !row.inner
    });
    let Some((mineral, _)) = minerals.first() else { return };
    ui.horizontal(|ui| {
        if ui.button("+ Add grade penalty").clicked() {
            let in_stock = review.yard.stockpiles.first().and_then(|pile| pile.mean_grade(0)).map(f64::round);
            let below = limits.get(mineral).min.or(in_stock).or(Some(0.0));
            penalties.push(Penalty { mineral: mineral.clone(), below, above: None, per_t: 1.0 });
        }
        ui.weak(review.yard.price_per("tonne, for each unit of grade"));
    });
}

/// True when it is to be removed.
fn penalty_row(ui: &mut Ui, number: usize, penalty: &mut Penalty, minerals: &[(String, &String)]) -> bool {
    choice(ui, &format!("Mineral of penalty {number}"), 70.0, &mut penalty.mineral, minerals);
    let before = (penalty.above.is_none(), penalty.below.or(penalty.above));
    let (mut is_below, mut grade) = before;
    choice(ui, &format!("Side of penalty {number}"), 66.0, &mut is_below, &[(true, "below"), (false, "above")]);
    Number::new(&format!("Grade of penalty {number}")).width(52.0).show(ui, &mut grade);
    if differs(&before, &(is_below, grade)) && grade.is_some() {
        (penalty.below, penalty.above) = if is_below { (grade, None) } else { (None, grade) };
    }
    ui.label("costs");
    Number::new(&format!("Price of penalty {number}")).width(48.0).within(0.0, f64::MAX).show(ui, &mut penalty.per_t);
    icon_button(ui, "✖", &format!("Remove penalty {number}"), true)
}
