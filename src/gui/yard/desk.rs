//! What the yard's views share and may change: the document, the selection and the playback.

use super::playback::Playback;
use super::review::{Checked, Review};
use crate::gui::shell::commands::Command;
use crate::gui::widgets::theme::{Palette, category};
use crate::gui::workspace::holder::{Holder, Solvable, holds};
use crate::id::Key;
use crate::yard::solve::{Berthed, Found, Rerouted};
use crate::yard::tables::register::Kind;
use crate::yard::{Call, Delivery, Plan, Subject, WhatIf, Yard};
use egui::Color32;
use std::collections::HashMap;
use std::sync::Arc;

/// A yard and its plan, which are undone and saved together.
#[derive(Clone)]
pub struct Work {
    pub yard: Arc<Yard>,
    pub plan: Option<Arc<Plan>>,
    /// The yard as it was when the plan was made.
    made_for: Arc<Yard>,
    /// What the plan is compared with: the one before it, unless one is pinned.
    pub earlier: Option<Made>,
    pub is_pinned: bool,
}

/// A plan with the yard that it was made for.
#[derive(Clone)]
pub struct Made {
    pub yard: Arc<Yard>,
    pub plan: Arc<Plan>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Timeline,
    Berths,
    Ground,
    Grades,
    Tables,
    Recipe,
    Jobs,
    Stock,
    Money,
    Why,
    Compare,
    Risk,
    WhatIfs,
    History,
    Search,
    Problems,
}

pub struct Desk {
    holder: Holder<Work>,
    pub selected: Subject,
    /// The delivery that was clicked. While it is selected, the others are dimmed.
    lit: Option<Subject>,
    pub colours_by_product: bool,
    /// The table under Tables, and whether it has the whole window.
    pub table: Kind,
    pub is_table_large: bool,
    /// The table is to take the keyboard.
    pub has_opened_a_table: bool,
    /// Of the jobs on the selected cut, the one that was clicked.
    clicked_job: Option<usize>,
    pub playback: Playback,
    pub tab: Tab,
    /// A start that has been typed, and is not yet the yard's.
    pub new_start: Option<Option<String>>,
    /// The second up to which the actuals have just been asked for.
    pub advances_to: Option<i64>,
    /// For the window, at the end of the frame.
    pub wants_a_replan: bool,
    pub requested: Option<Request>,
    pub notice: Option<String>,
    pub commands: Vec<Command>,
}

/// What each delivery is drawn in.
#[derive(Clone, Copy)]
pub struct Tints<'a> {
    colours: &'a [usize],
    lit: Option<usize>,
    palette: &'a Palette,
}

#[derive(Clone, PartialEq)]
pub enum Request {
    Ship(Berthed),
    Train(Rerouted),
}

impl PartialEq for Made {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.yard, &other.yard) && Arc::ptr_eq(&self.plan, &other.plan)
    }
}

impl Solvable for Work {
    type Snapshot = Found;
    type Result = Plan;
    const SEARCHING: &str = "planning";

    fn result(&self) -> Option<&Arc<Plan>> {
        self.plan.as_ref()
    }

    fn keep(&mut self, plan: Arc<Plan>) {
        self.set_plan(plan);
    }
}

holds!(Desk, Work);

impl Tints<'_> {
    pub fn of(self, delivery: usize) -> Color32 {
        self.dimmed(category(self.colours[delivery]), Some(delivery))
    }

    /// For what is the `delivery`'s, or nobody's, while another is lit.
    pub fn dimmed(self, colour: Color32, delivery: Option<usize>) -> Color32 {
        if self.lit.is_some() && self.lit != delivery {
            colour.lerp_to_gamma(self.palette.canvas, 0.72)
        } else {
            colour
        }
    }
}

impl Desk {
    pub fn new(holder: Holder<Work>) -> Self {
        let work = holder.document.value();
        let selected = work.yard.deliveries.first().map_or(Subject::Yard, |first| Subject::Delivery(first.id.key()));
        Self {
            holder,
            lit: None,
            colours_by_product: false,
            table: Kind::Deliveries,
            is_table_large: false,
            has_opened_a_table: false,
            selected,
            clicked_job: None,
            playback: Playback::default(),
            tab: Tab::Timeline,
            new_start: None,
            advances_to: None,
            wants_a_replan: false,
            requested: None,
            notice: None,
            commands: Vec::new(),
        }
    }

    /// `change` names the step, to follow "Undo".
    pub fn edit(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Yard)) {
        self.edit_work(ui, change, |work| apply(Arc::make_mut(&mut work.yard)));
    }

    pub fn edit_work(&mut self, ui: &egui::Ui, change: impl Into<String>, apply: impl FnOnce(&mut Work)) {
        self.change(ui, change, |work| {
            let old = work.yard.clone();
            apply(work);
            work.follow_names(&old);
            work.refit_the_line_up(&old);
            let keys = |yard: &Yard| Vec::from_iter(yard.deliveries.iter().map(|each| each.id.key()));
            if keys(&old) != keys(&work.yard) {
                let is_planned_for = Arc::ptr_eq(&work.yard, &work.made_for);
                Arc::make_mut(&mut work.yard).keep_colours(&old);
                work.made_for = if is_planned_for { work.yard.clone() } else { work.made_for.clone() };
            }
        });
    }

    /// A delivery is lit by a click, and put out by another.
    pub fn click(&mut self, subject: Subject) {
        self.lit = Some(subject).filter(|_| self.lit != Some(subject) || self.selected != subject);
        self.selected = subject;
    }

    pub fn click_delivery(&mut self, review: &Review, index: usize) {
        self.click(Subject::Delivery(review.yard.deliveries[index].id.key()));
    }

    /// As a click that never puts out.
    pub fn light(&mut self, subject: Subject) {
        (self.selected, self.lit) = (subject, Some(subject));
    }

    pub fn put_out(&mut self) {
        self.lit = None;
    }

    pub fn tints<'a>(&self, review: &'a Review, palette: &'a Palette) -> Tints<'a> {
        let lit = self
            .lit
            .filter(|lit| *lit == self.selected && matches!(lit, Subject::Delivery(_)) && review.checked.is_some());
        let colours = if self.colours_by_product { &review.facts.product_colours } else { &review.facts.colours };
        Tints { colours, lit: lit.and_then(|lit| review.index_of(lit)), palette }
    }

    pub fn show_table(&mut self, kind: Kind, is_large: bool) {
        (self.table, self.is_table_large, self.has_opened_a_table) = (kind, is_large, true);
        self.tab = if is_large { self.tab } else { Tab::Tables };
    }

    pub fn select_job(&mut self, review: &Review, checked: &Checked, job: usize) {
        let dug = &checked.verdict.jobs[job];
        self.selected = match dug.build.filter(|_| dug.cut >= review.yard.stockpiles[dug.pile].cuts.len()) {
            Some(build) => review.build_subject(&checked.verdict.builds[build]),
            None => review.cut_subject(dug.pile, dug.cut),
        };
        self.clicked_job = Some(job);
    }

    pub fn selected_job(&self, review: &Review) -> Option<usize> {
        if let Some((build, checked)) = review.build_of(self.selected).zip(review.checked.as_ref()) {
            return self.clicked_job.filter(|job| checked.verdict.builds[build].jobs.contains(job));
        }
        let (pile, cut) = review.cut_of(self.selected)?;
        let jobs = || review.checked.iter().flat_map(|checked| checked.jobs_on(pile, cut));
        jobs().find(|&job| Some(job) == self.clicked_job).or_else(|| jobs().next())
    }

    /// The delivery that is selected, or that the selected job serves.
    pub fn selected_delivery(&self, review: &Review) -> Option<usize> {
        match self.selected {
            Subject::Delivery(_) => review.index_of(self.selected),
            _ => Some(review.checked.as_ref()?.verdict.jobs[self.selected_job(review)?].delivery),
        }
    }
}

impl Work {
    pub fn new(yard: Arc<Yard>, plan: Option<Plan>) -> Self {
        Self { made_for: yard.clone(), yard, plan: plan.map(Arc::new), earlier: None, is_pinned: false }
    }

    pub fn made(&self) -> Option<Made> {
        Some(Made { yard: self.made_for.clone(), plan: self.plan.clone()? })
    }

    pub fn set_plan(&mut self, plan: Arc<Plan>) {
        self.earlier = if self.is_pinned { self.earlier.take() } else { self.made() };
        (self.plan, self.made_for) = (Some(plan), self.yard.clone());
    }

    /// They are no change to what is planned.
    pub fn set_what_ifs(&mut self, change: impl FnOnce(&mut Vec<WhatIf>)) {
        let is_planned_for = Arc::ptr_eq(&self.yard, &self.made_for);
        change(&mut Arc::make_mut(&mut self.yard).what_ifs);
        self.made_for = if is_planned_for { self.yard.clone() } else { self.made_for.clone() };
    }

    pub fn is_issued(&self) -> bool {
        self.plan.as_ref().is_some_and(|plan| plan.issued)
    }

    pub fn has_changed_since_planning(&self) -> bool {
        self.plan.is_some() && !Arc::ptr_eq(&self.yard, &self.made_for)
    }

    /// Gives the plan the new names of what has been renamed since `old`, so that a name alone does not put it out of date.
    fn follow_names(&mut self, old: &Yard) {
        fn changed<'a, T>(old: &'a [T], new: &'a [T], of: fn(&T) -> (Key, &String)) -> HashMap<&'a String, &'a String> {
            let pairs = old.iter().map(of).zip(new.iter().map(of));
            pairs.filter(|(old, new)| old.0 == new.0 && old.1 != new.1).map(|(old, new)| (old.1, new.1)).collect()
        }
        let new = self.yard.clone();
        let mut machines = changed(&old.reclaimers, &new.reclaimers, |each| (each.id.key(), &each.name));
        machines.extend(changed(&old.stackers, &new.stackers, |each| (each.id.key(), &each.name)));
        let trains = changed(&old.arrivals, &new.arrivals, |each| (each.id.key(), &each.name));
        let piles = changed(&old.stockpiles, &new.stockpiles, |each| (each.id.key(), &each.name));
        let ships = changed(&old.deliveries, &new.deliveries, |each| (each.id.key(), &each.name));
        let berths = changed(&old.destinations, &new.destinations, |each| (each.id.key(), &each.name));
        let follow = |(name, renamed): (&mut String, &HashMap<&String, &String>)| {
            renamed.get(name).into_iter().for_each(|new| name.clone_from(new))
        };
        let has_any = [&machines, &piles, &ships, &berths, &trains].iter().any(|names| !names.is_empty());
        let Some(plan) = self.plan.as_mut().filter(|_| has_any).map(Arc::make_mut) else { return };
        for job in &mut plan.jobs {
            [(&mut job.reclaimer, &machines), (&mut job.stockpile, &piles), (&mut job.delivery, &ships)]
                .into_iter()
                .for_each(follow);
        }
        for tip in &mut plan.stacking {
            [(&mut tip.machine, &machines), (&mut tip.stockpile, &piles), (&mut tip.arrival, &trains)]
                .into_iter()
                .for_each(follow);
        }
        plan.lineup
            .iter_mut()
            .flat_map(|call| [(&mut call.delivery, &ships), (&mut call.destination, &berths)])
            .for_each(follow);
    }

    /// So that a plan still holds when a ship is added, or the yard first has a line-up to choose.
    fn refit_the_line_up(&mut self, old: &Yard) {
        let Some(plan) = self.plan.as_mut() else { return };
        let as_listed = |each: &Delivery| {
            Some(Call { delivery: each.name.clone(), destination: each.destination.clone()?, ..Call::default() })
        };
        let lineup = match plan.lineup.is_empty() {
            true => {
                Plan { lineup: old.deliveries.iter().filter_map(as_listed).collect(), ..Plan::new(Vec::new(), None) }
                    .lineup_for(&self.yard)
            }
            false => plan.lineup_for(&self.yard),
        };
        if lineup != plan.lineup {
            Arc::make_mut(plan).lineup = lineup;
        }
    }
}
