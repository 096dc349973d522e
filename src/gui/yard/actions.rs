//! The yard's own commands, and its parts for the palette to find.

use super::YardSpace;
use super::desk::Tab;
use super::planning::Replan;
use crate::gui::shell::commands::Command;
use crate::gui::workspace::actions::{Acting, Action, Place};
use crate::yard::Subject;
use crate::yard::tables::register::Kind;
use egui::Key;

pub const STEADY: &str = "Replan steadily";
pub const LONG_RUNS: &str = "Prefer long runs";
pub const SHIFT_SHEET: &str = "Shift sheet…";

impl Acting for YardSpace {
    fn actions(&self, with_things: bool) -> Vec<Action<Self>> {
        let (yard, words) = (&self.review.yard, self.review.words);
        let toggle = if self.desk.is_table_large { "Back to the plan" } else { "Tables, in the whole window" };
        let replanning = |label, how| {
            Action::new(Place::Run, label, move |space: &mut Self, shell| space.plan(false, how, shell))
                .only_if(self.could_replan())
        };
        let mut all = vec![
            Action::new(Place::File, SHIFT_SHEET, |space: &mut Self, _| space.views.printing.is_open = true)
                .on_control(Key::P)
                .only_if(self.review.holding().is_some()),
            Action::new(Place::View, toggle, |space: &mut Self, _| {
                space.desk.is_table_large ^= true;
                space.views.tables.take_the_keys(space.desk.table);
            })
            .on_control(Key::T),
            Action::new(Place::File, "Manager's page…", |space: &mut Self, shell| {
                space.views.printing.is_a_report = true;
                shell.commands.push(Command::Print(true));
            })
            .only_if(self.review.holding().is_some()),
            replanning(STEADY, Replan::Steady),
            replanning("Replan, staying close", Replan::Close),
            replanning("Plan afresh", Replan::Afresh),
            Action::new(Place::Run, "Enter actuals, and advance…", |space: &mut Self, _| {
                let shift_ends = space.handover().and_then(|handover| Some(handover.shifts().first()?.1));
                space.desk.advances_to =
                    Some(space.desk.playback.time_s as i64).filter(|time_s| *time_s > 0).or(shift_ends).or(Some(0));
            })
            .only_if(self.could_replan()),
            Action::new(Place::Run, LONG_RUNS, Self::prefer_long_runs).only_if(self.lacks_handling()),
        ];
        if !with_things {
            return all;
        }
        all.extend(Kind::ALL.into_iter().filter(|kind| kind.suits(yard)).map(|kind| {
            Action::new(Place::Found("Table"), kind.title(yard), move |space: &mut Self, _| {
                space.desk.show_table(kind, true);
                space.views.tables.take_the_keys(kind);
            })
        }));
        all.extend(self.tabs().into_iter().map(|(tab, name)| {
            Action::new(Place::Found("Tab"), name, move |space: &mut Self, _| {
                (space.desk.tab, space.desk.is_table_large) = (tab, false)
            })
        }));
        let mut add = |what, kind: Option<Kind>, name: &str, subject| {
            all.push(Action::new(Place::Found(what), name, move |space: &mut Self, _| {
                space.desk.light(subject);
                space.desk.table = kind.unwrap_or(space.desk.table);
                space.desk.is_table_large &= kind.is_some();
                if space.desk.is_table_large || space.desk.tab == Tab::Tables {
                    space.views.tables.take_the_keys(space.desk.table);
                }
            }))
        };
        add("Start, shifts, minerals and prices", None, "Rules", Subject::Yard);
        yard.deliveries
            .iter()
            .for_each(|each| add(words.delivery, Some(Kind::Deliveries), &each.name, Subject::Delivery(each.id.key())));
        yard.stockpiles
            .iter()
            .for_each(|each| add("Pile", Some(Kind::Piles), &each.name, Subject::Pile(each.id.key())));
        yard.products
            .iter()
            .for_each(|each| add("Product", Some(Kind::Products), &each.name, Subject::Product(each.id.key())));
        yard.reclaimers
            .iter()
            .for_each(|each| add("Reclaimer", Some(Kind::Reclaimers), &each.name, Subject::Reclaimer(each.id.key())));
        yard.arrivals
            .iter()
            .for_each(|each| add("Train", Some(Kind::Trains), &each.name, Subject::Train(each.id.key())));
        yard.stackers
            .iter()
            .for_each(|each| add("Stacker", Some(Kind::Stackers), &each.name, Subject::Stacker(each.id.key())));
        yard.dumpers
            .iter()
            .for_each(|each| add("Dumper", Some(Kind::Dumpers), &each.name, Subject::Dumper(each.id.key())));
        yard.destinations.iter().for_each(|each| {
            add(words.destination, Some(Kind::Destinations), &each.name, Subject::Destination(each.id.key()))
        });
        all
    }
}
