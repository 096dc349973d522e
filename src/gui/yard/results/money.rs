//! What the plan costs, by cause: for each delivery, and each train that costs anything.

use crate::figures::grouped;
use crate::gui::widgets::{cell, figure, table, widest};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::{Checked, Review, party};
use crate::yard::Subject;
use crate::yard::check::Money;
use crate::yard::describe::summary::{costs_or_earns, handling};
use egui::{RichText, Ui};

type Share = fn(&Money) -> f64;

pub fn show(ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
    let yard = &checked.yard;
    let is_penalised =
        |mineral: &&String| yard.deliveries.iter().flat_map(|each| &each.penalties).any(|p| p.mineral == **mineral);
    let penalised: Vec<_> = yard.minerals.iter().filter(is_penalised).collect();
    let (has_despatch, has_deviation) = (
        yard.deliveries.iter().any(|each| each.despatch_per_h > 0.0),
        yard.deliveries.iter().any(|each| each.deviation_per_t > 0.0),
    );
    let others: [(bool, &str, Share); 6] = [
        (true, if review.words.late_per.1 > 1.0 { review.words.late } else { "Late" }, |money| money.late),
        (has_despatch, "Despatch", |money| -money.despatch),
        (true, "Short", |money| money.short),
        (has_deviation, "More or less", |money| money.deviation),
        (true, "Machine time", |money| money.machines),
        (true, "Total", Money::total),
    ];
    let others = others.iter().filter(|(is_used, ..)| *is_used);
    let causes = penalised.iter().map(|mineral| format!("{mineral} penalty"));
    let causes = causes.chain(others.clone().map(|(_, name, _)| name.to_string()));
    let columns: Vec<_> =
        [(party(&review.yard), widest(ui, yard.deliveries.iter().map(|each| &each.name)).clamp(90.0, 260.0))]
            .into_iter()
            .chain(causes.map(|cause| (cause, -96.0)))
            .collect();
    let ships = yard.deliveries.iter().zip(&checked.verdict.deliveries);
    let ships = ships.map(|(each, found)| (&each.name, &found.money, &each.penalties[..]));
    let trains = yard.arrivals.iter().zip(&checked.verdict.trains).filter(|(_, found)| found.money.total() >= 0.5);
    let rows = Vec::from_iter(ships.chain(trains.clone().map(|(each, found)| (&each.name, &found.money, &[][..]))));
    let amounts = |index: usize| {
        let (_, money, penalties) = rows[index];
        let on = |mineral: &&String| {
            penalties.iter().zip(&money.penalties).filter(|(p, _)| p.mineral == **mineral).map(|(_, paid)| paid).sum()
        };
        penalised.iter().map(on).chain(others.clone().map(|(.., of)| of(money))).collect::<Vec<f64>>()
    };
    let count = rows.len();
    let add = |sums: Vec<f64>, row: Vec<f64>| sums.iter().zip(row).map(|(sum, amount)| sum + amount).collect();
    ui.horizontal_wrapped(|ui| {
        ui.label(format!(
            "The plan {}.",
            costs_or_earns(yard, checked.verdict.real_money()).unwrap_or("costs nothing".into())
        ));
        handling(yard, &checked.verdict).into_iter().for_each(|words| drop(ui.weak(words)));
    });
    let clicked = table(ui, "money", &columns, count + 1, desk.selected_delivery(review), |index, row| {
        let name = rows.get(index).map(|(name, ..)| name.as_str());
        let text = |text: &str| if name.is_some() { RichText::new(text) } else { RichText::new(text).strong() };
        cell(row, text(name.unwrap_or("Total")));
        let amounts = if name.is_some() {
            amounts(index)
        } else {
            (0..count).map(amounts).fold(vec![0.0; columns.len() - 1], add)
        };
        amounts
            .into_iter()
            .for_each(|amount| figure(row, text(&if amount.abs() < 0.5 { "–".into() } else { grouped(amount, 0) })));
    });
    let Some(index) = clicked else { return };
    match index.checked_sub(yard.deliveries.len()) {
        None => desk.click_delivery(review, index),
        Some(at) => trains.skip(at).take(1).for_each(|(train, _)| desk.selected = Subject::Train(train.id.key())),
    }
}
