//! The deliveries that have gone, the latest first.

use crate::clock::hours_to_s;
use crate::figures::{grouped, show_duration};
use crate::gui::widgets::{cell, figure, table, widest};
use crate::gui::yard::review::Review;
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review) {
    let (yard, all) = (&review.yard, &review.yard.history);
    ui.weak(
        "What was planned when loading began stands in brackets, where it differs. File > Export a table has it all.",
    );
    let names = widest(ui, all.iter().rev().map(|each| &each.name)).clamp(70.0, 260.0);
    let own = [
        (review.words.delivery, names),
        ("Tonnes", -125.0),
        ("Ended", 130.0),
        ("Against plan", 120.0),
        ("Late", -80.0),
    ];
    let own =
        own.into_iter().chain([("Cost", -110.0), ("Grade", 70.0)]).map(|(heading, width)| (heading.to_owned(), width));
    let columns =
        Vec::from_iter(own.chain((0..yard.minerals.len()).map(|mineral| (yard.mineral_heading(mineral), -115.0))));
    table(ui, "history", &columns, all.len(), None, |index, row| {
        let each = &all[all.len() - 1 - index];
        let both =
            |[actual, planned]: [String; 2]| if actual == planned { actual } else { format!("{actual} ({planned})") };
        let outcomes = [&each.actual, &each.planned];
        cell(row, &each.name);
        figure(row, both(outcomes.map(|own| grouped(own.tonnes, 0))));
        cell(row, each.actual.end_h.map(|hours| review.clock.show(hours_to_s(hours))).unwrap_or_default());
        let later_s = each
            .actual
            .end_h
            .zip(each.planned.end_h)
            .map_or(0, |(actual, planned)| hours_to_s((actual - planned).clamp(-1e6, 1e6)));
        let when = if later_s > 0 { "later" } else { "sooner" };
        cell(
            row,
            if later_s.abs() < 60 { "as planned".into() } else { format!("{} {when}", show_duration(later_s.abs())) },
        );
        figure(row, if each.late_s() > 0 { show_duration(each.late_s()) } else { "–".into() });
        figure(row, both(outcomes.map(|own| grouped(own.cost, 0))));
        cell(row, each.on_spec.map_or("", |is_so| if is_so { "on spec" } else { "✖ off spec" }));
        for (mineral, name) in yard.minerals.iter().enumerate() {
            figure(
                row,
                both(
                    outcomes.map(|own| {
                        own.grades.get(name).map_or("–".into(), |grade| review.show_grade(mineral, *grade))
                    }),
                ),
            );
        }
    });
}
