//! One ship's place in the line-up: what another berth or turn would cost, moving it there, and its laytime statement.

use super::desk::Desk;
use super::review::{Checked, Review};
use crate::gui::widgets::{choice, placeholder};
use crate::gui::worker::{Pending, Worker};
use crate::yard::check::{Verdict, check};
use crate::yard::compare::{IN_ALL, Side, effects};
use crate::yard::laytime::Statement;
use crate::yard::solve::Berthed;
use crate::yard::summary::show_money;
use crate::yard::{Plan, ValidYard, Yard};
use egui::{Button, RichText, Ui};
use std::sync::Arc;

/// A plan with the move made, and what that costs. The error is why it cannot be made.
type Moved = Result<(Arc<Plan>, String), String>;

#[derive(Default)]
pub struct Reberthing {
    trial: Option<Trial>,
}

struct Trial {
    wish: Berthed,
    yard: Arc<Yard>,
    plan: Arc<Plan>,
    pending: Option<Pending<Moved>>,
    moved: Option<Moved>,
    /// It is to be made as soon as it is worked out.
    is_wanted: bool,
}

impl Reberthing {
    pub fn poll(&mut self, ui: &Ui, review: &Review, desk: &mut Desk) {
        let is_current = |trial: &Trial| {
            Arc::ptr_eq(&trial.yard, &review.yard) && desk.result().is_some_and(|plan| Arc::ptr_eq(plan, &trial.plan))
        };
        self.trial.take_if(|trial| !is_current(trial));
        let Some(trial) = &mut self.trial else { return };
        trial.moved = trial.moved.take().or_else(|| Pending::take(&mut trial.pending).map(Result::flatten));
        let Some(Trial { wish, moved: Some(moved), .. }) =
            self.trial.take_if(|own| own.is_wanted && own.moved.is_some())
        else {
            return;
        };
        let name = &review.yard.deliveries[wish.delivery].name;
        desk.notice = Some(match moved {
            Err(why) => format!("That cannot be done: {why}."),
            Ok((plan, cost)) => {
                desk.edit_work(ui, format!("moving {name}"), |work| work.set_plan(plan));
                format!("{name} is moved and pinned. {}.", cost.lines().next().unwrap_or_default())
            }
        });
    }

    /// `None` where the ship is there already.
    fn trial(
        &mut self,
        review: &Review,
        checked: &Checked,
        desk: &Desk,
        wish: &Berthed,
        worker: &Worker,
    ) -> Option<&mut Trial> {
        if Some(wish) == place_of(&checked.verdict, wish.delivery).as_ref() {
            return None;
        }
        self.trial.take_if(|trial| trial.wish != *wish);
        let is_searching = desk.is_searching() || !review.is_of(desk.result());
        Some(self.trial.get_or_insert_with(|| {
            let (yard, plan, own) = (checked.yard.clone(), checked.plan.clone(), wish.clone());
            let obstacle =
                [(is_searching, "the search is still running"), (!checked.holds(), "the plan is out of date")];
            let moved = obstacle.into_iter().find(|(is_so, _)| *is_so).map(|(_, why)| Err(why.to_owned()));
            let pending = moved.is_none().then(|| worker.start(move || moved_to(&yard, &plan, &own)).unhurried());
            Trial {
                wish: wish.clone(),
                yard: review.yard.clone(),
                plan: checked.plan.clone(),
                pending,
                moved,
                is_wanted: false,
            }
        }))
    }

    /// Where the ship would go, and what that would cost.
    pub fn preview(
        &mut self,
        review: &Review,
        checked: &Checked,
        desk: &Desk,
        wish: &Berthed,
        worker: &Worker,
    ) -> String {
        let name = |ship: usize| &review.yard.deliveries[ship].name;
        let Some(trial) = self.trial(review, checked, desk, wish, worker) else {
            return format!("{} stays where it is", name(wish.delivery));
        };
        let mut others = checked.verdict.queue(Some(&wish.destination)).filter(|other| *other != wish.delivery);
        let ahead = wish.turn.checked_sub(1).and_then(|turn| others.nth(turn));
        let turn = ahead.map_or("first".into(), |ahead| format!("after {}", name(ahead)));
        let cost = match &trial.moved {
            None => "Working out the cost…".into(),
            Some(Ok((_, cost))) => cost.clone(),
            Some(Err(why)) => format!("That cannot be done: {why}"),
        };
        format!("{} at {}, {turn}\n{cost}", name(wish.delivery), wish.destination)
    }

    pub fn make(&mut self, review: &Review, checked: &Checked, desk: &mut Desk, wish: &Berthed, worker: &Worker) {
        if desk.is_searching() {
            desk.notice = Some("That cannot be done: the search is still running.".into());
        } else if let Some(trial) = self.trial(review, checked, desk, wish, worker) {
            trial.is_wanted = true;
        }
    }

    /// The selected ship: what dragging it does, for the keyboard, and its statement.
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, worker: &Worker) {
        let Some(ship) = desk.selected_delivery(review) else {
            return placeholder(ui, &format!("Click a {}.", review.words.delivery.to_lowercase()));
        };
        let lines =
            Statement::of(&checked.verdict, ship).filter(|_| checked.holds()).map(|own| own.lines(&review.yard));
        let name = &review.yard.deliveries[ship].name;
        let title = |ui: &mut Ui| ui.add(egui::Label::new(RichText::new(name).strong()).truncate());
        egui::Sides::new().shrink_left().truncate().show(ui, title, |ui| {
            if self.trial.as_ref().is_some_and(|trial| trial.is_wanted) {
                ui.spinner();
            }
            if let Some(lines) = lines.as_ref().filter(|_| ui.button("Copy statement").clicked()) {
                let rows = [(review.words.delivery, name.clone())].into_iter().chain(lines.iter().cloned());
                ui.copy_text(crate::files::to_clipboard(
                    rows.map(|(label, value)| vec![(label.into(), true), (value, true)]),
                ));
            }
        });
        if let Some(place) = place_of(&checked.verdict, ship).filter(|_| review.yard.is_lined_up()) {
            ui.horizontal(|ui| self.controls(ui, review, checked, desk, place, worker));
        }
        egui::ScrollArea::vertical().id_salt("statement").auto_shrink(false).show(ui, |ui| match &lines {
            Some(lines) => statement(ui, lines),
            None => drop(ui.label(super::timeline::about_a_delivery(review, checked, ship))),
        });
    }

    fn controls(
        &mut self,
        ui: &mut Ui,
        review: &Review,
        checked: &Checked,
        desk: &mut Desk,
        place: Berthed,
        worker: &Worker,
    ) {
        let (ship, verdict, mut wish) = (place.delivery, &checked.verdict, place.clone());
        ui.spacing_mut().item_spacing.x = 4.0;
        let berths = Vec::from_iter(review.yard.deliveries[ship].berths().map(|name| (name.clone(), name)));
        ui.add_enabled_ui(berths.len() > 1, |ui| choice(ui, "Move it to", 70.0, &mut wish.destination, &berths));
        if wish != place {
            // In the order of the list, which overtakes the fewest.
            wish.turn = verdict.queue(Some(&wish.destination)).filter(|other| *other < ship).count();
            self.make(review, checked, desk, &wish, worker);
        }
        let later = Some(place.turn + 1).filter(|turn| *turn < verdict.queue(Some(&place.destination)).count());
        for (label, turn) in [("Earlier", place.turn.checked_sub(1)), ("Later", later)] {
            let button = ui.add_enabled(turn.is_some(), Button::new(label));
            let Some(wish) = turn.map(|turn| Berthed { turn, ..place.clone() }) else { continue };
            if button.clicked() {
                self.make(review, checked, desk, &wish, worker);
            } else if self.trial.as_ref().is_none_or(|trial| !trial.is_wanted) {
                button.on_hover_ui(|ui| {
                    drop(ui.add(egui::Label::new(self.preview(review, checked, desk, &wish, worker)).extend()))
                });
            }
        }
        let (mut is_pinned, name) = (checked.is_pinned(ship), &review.yard.deliveries[ship].name);
        let pin = ui.add_enabled(!desk.is_searching(), egui::Checkbox::new(&mut is_pinned, "Pin"));
        if pin.on_hover_text("Planning again keeps its berth and its turn there").changed() {
            desk.edit_work(ui, format!("the pin on {name}"), |work| {
                let calls = work.plan.iter_mut().flat_map(|plan| &mut Arc::make_mut(plan).lineup);
                calls.filter(|call| call.delivery == *name).for_each(|call| call.pinned = is_pinned);
            });
        }
    }
}

fn place_of(verdict: &Verdict, delivery: usize) -> Option<Berthed> {
    let destination = verdict.yard.deliveries[delivery].destination.clone()?;
    Some(Berthed { delivery, destination, turn: verdict.ahead_of(delivery).len() })
}

/// The sum that is due comes first, since the steps to it may be out of view.
fn statement(ui: &mut Ui, lines: &[(&str, String)]) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let row = |ui: &mut Ui, label: RichText, value: RichText| {
        egui::Sides::new().height(17.0).show(ui, |ui| ui.label(label), |ui| ui.label(value));
    };
    let Some(((name, sum), steps)) = lines.split_last() else { return };
    row(ui, RichText::new(*name).strong(), RichText::new(sum).strong());
    steps.iter().for_each(|(name, value)| row(ui, RichText::new(*name).weak(), value.into()));
}

fn moved_to(yard: &ValidYard, plan: &Plan, wish: &Berthed) -> Moved {
    const MOST_SHOWN: usize = 6;
    let new = Plan { locked_h: plan.locked_h, issued: plan.issued, ..wish.replanned(yard, plan)? };
    let [before, after] = [plan, &new].map(|plan| check(yard, plan));
    let mut lines = vec![match after.real_money() - before.real_money() {
        more if more.abs() < 0.5 => "It costs the same".into(),
        more if more > 0.0 => format!("It costs {} more", show_money(yard, more)),
        more => format!("It saves {}", show_money(yard, -more)),
    }];
    let mut effects = effects(Side::new(plan, &before), Side::new(&new, &after));
    effects.retain(|line| !line.starts_with(IN_ALL));
    lines.extend(effects.iter().take(MOST_SHOWN).cloned());
    lines.extend((effects.len() > MOST_SHOWN).then(|| format!("and {} more", effects.len() - MOST_SHOWN)));
    Ok((Arc::new(new), lines.join("\n")))
}
