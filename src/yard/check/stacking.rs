//! The rules of a stacking job and of a build, and how each train fares.

use super::Stay;
use super::builds::{Built, Tipped, Unloading};
use super::ledger::{CutLeft, Ledger, missing};
use super::machines::{shut, wrong_tonnes};
use crate::clock::{hours_to_s, whole_seconds};
use crate::figures::grouped;
use crate::yard::{NOTHING_T, PlannedJob, Score, Work, Yard};

impl Ledger<'_> {
    /// Adds to `causes` each rule that the job breaks. The error is for one that makes no sense at all.
    pub(super) fn stack(&mut self, index: usize, causes: &mut Vec<String>) -> Result<(), String> {
        let (tip, stay) = self.find_tip(index)?;
        let (yard, listed) = (self.yard, &self.plan.stacking[index]);
        let (train, dumper, pile) = (&yard.arrivals[tip.train], &yard.dumpers[tip.dumper], &yard.stockpiles[tip.pile]);
        self.machine_rules(&stay, None, causes);
        causes.extend(wrong_tonnes(listed.tonnes, tip.tonnes).into_iter().chain(self.wrong_end(&stay)));
        if pile.material != train.material {
            causes.push(format!("{} brings {}, and the pile is {}", train.name, train.material, pile.material));
        } else if !train.suits(pile) {
            causes.push(format!("the pile is not one of those that {} may go on", train.name));
        }
        if pile.held {
            causes.push("the pile is on hold".into());
        }
        let listed_before_s = self.done.tips.last().map_or(0, |before| before.start_s);
        self.too_soon(&stay, listed_before_s, "the stacking job listed before it starts", causes);
        self.too_soon(&stay, hours_to_s(train.earliest_h), "its train is in", causes);
        self.too_soon(&stay, self.piles[tip.pile].worked_until, "the job before it on the pile ends", causes);
        if let Some(before) = self.dumping[tip.dumper] {
            let changeover_s = if before.train == tip.train { 0 } else { whole_seconds(60.0 * dumper.changeover_min) };
            self.too_soon(&stay, before.end_s + changeover_s, &format!("{} is free", dumper.name), causes);
        }
        shut(&stay, &dumper.name, &dumper.outages, causes);
        self.record_tip(tip);
        self.record_stay(stay);
        causes.extend(self.wrong_build(tip.pile, listed.build));
        Ok(())
    }

    /// Finds a job's names in the yard, and works out its tonnes and durations.
    fn find_tip(&self, tip: usize) -> Result<(Tipped, Stay), String> {
        let (yard, listed) = (self.yard, &self.plan.stacking[tip]);
        let machine = yard.machines().position(|own| own.name == listed.machine);
        let machine = machine.ok_or_else(|| missing("machine", &listed.machine))?;
        let train = *self.train_names.get(listed.arrival.as_str()).ok_or_else(|| missing("train", &listed.arrival))?;
        let pile = self.pile_named(&listed.stockpile)?;
        let (own, ground, left) = (yard.machine(machine), &yard.stockpiles[pile], &self.piles[pile]);
        let stack_tph = own.stack_tph.ok_or_else(|| format!("{} cannot stack", own.name))?;
        let (shape, present) = ground.build.zip(left.build).ok_or("the pile has no build, so it cannot be stacked")?;
        let dumper = yard.dumper_of(&yard.arrivals[train]).ok_or("its train has no dumper")?;
        let tonnes = self.aboard[train].min(shape.capacity_t - left.open_t.unwrap_or(0.0));
        if self.aboard[train] < NOTHING_T {
            return Err(format!("{} is empty or has left", listed.arrival));
        } else if tonnes < NOTHING_T {
            return Err("the build is full".into());
        } else if left.cuts[self.done.builds[present].cuts.clone()].iter().any(|cut| cut.tonnes >= NOTHING_T) {
            return Err("the pile's build is closed, and still has ore in it".into());
        }
        let ((x, reach_m), last) = (ground.ground_m(&shape), self.stays_of[machine].last());
        let mut minutes = self.travel_min(machine, x);
        minutes += own.row_change_min * f64::from(last.is_some_and(|last| self.row(last) != ground.row));
        minutes += own.mode_change_min * f64::from(last.is_some_and(|last| matches!(last.work, Work::Dig(_))));
        let rate_tph = stack_tph.min(yard.dumpers[dumper].max_tph.unwrap_or(f64::INFINITY));
        let (relocation_s, work_s) = (whole_seconds(60.0 * minutes), whole_seconds(3600.0 * tonnes / rate_tph));
        let (start_s, end_s, work) = (listed.start_s, listed.end_s, Work::Stack(self.done.tips.len()));
        let build = if left.open_t.is_some() { present } else { self.done.builds.len() };
        Ok((
            Tipped { tip, machine, train, dumper, pile, build, tonnes, rate_tph, start_s, end_s, relocation_s, work_s },
            Stay { work, machine, pile, x, reach_m, start_s, end_s, relocation_s, work_s },
        ))
    }

    fn record_tip(&mut self, tip: Tipped) {
        let (trains, first) = (&self.yard.arrivals, self.dumping[tip.dumper].map_or(0, |before| before.train));
        let passed = (first..tip.train).filter(|&other| trains[other].dumper == trains[tip.train].dumper);
        passed.for_each(|other| self.aboard[other] = 0.0);
        self.aboard[tip.train] -= tip.tonnes;
        self.dumping[tip.dumper] = Some(tip);
        if tip.build == self.done.builds.len() {
            self.done.builds.push(Built { pile: tip.pile, number: self.build_of(tip.pile) + 1, ..Built::default() });
        }
        let pile = &mut self.piles[tip.pile];
        (pile.build, pile.open_t) = (Some(tip.build), Some(pile.open_t.unwrap_or(0.0) + tip.tonnes));
        self.done.builds[tip.build].tips.push(self.done.tips.len());
        self.done.tips.push(tip);
    }

    /// The first job that digs an open build closes it.
    pub(super) fn begin_digging(&mut self, pile: usize, listed: &PlannedJob, causes: &mut Vec<String>) {
        causes.extend(self.wrong_build(pile, listed.build));
        let (left, build) = (&self.piles[pile], self.yard.stockpiles[pile].build);
        let Some((stacked_t, build)) = left.open_t.filter(|tonnes| *tonnes > 0.0).zip(build) else { return };
        if stacked_t <= build.min_t - NOTHING_T {
            let [stacked, least] = [stacked_t, build.min_t].map(|tonnes| grouped(tonnes, 0));
            causes.push(format!("the build holds {stacked} t, and may not be dug with under {least} t"));
        }
        if listed.start_s < left.worked_until {
            causes.push(format!("the pile is being stacked until {}", self.time(left.worked_until)));
        }
        self.close_build(pile);
    }

    fn wrong_build(&self, pile: usize, listed: u32) -> Option<String> {
        let number = self.build_of(pile);
        (listed != number).then(|| format!("it names build {listed}, and the pile is at build {number}"))
    }

    /// Makes the cuts of a pile's build, if that is open.
    pub(super) fn close_build(&mut self, pile: usize) {
        let (left, shape) = (&mut self.piles[pile], self.yard.stockpiles[pile].build);
        let (Some(_), Some(build), Some(shape)) = (left.open_t.take(), left.build, shape) else { return };
        let build = &mut self.done.builds[build];
        let cuts = shape.cuts(self.yard, &build.parcels(self.yard, &self.done.tips));
        build.cuts = left.cuts.len()..left.cuts.len() + cuts.len();
        left.index = cuts.iter().map(|cut| (cut.bench, cut.position)).zip(build.cuts.clone()).collect();
        left.cuts.extend(cuts.iter().map(|cut| CutLeft { tonnes: cut.tonnes, worked_until: 0, diggable: false }));
        self.done.new_cuts[pile].extend(cuts);
    }
}

/// By train, and what they all add to the score.
pub fn assess(yard: &Yard, tips: &[Tipped]) -> (Vec<Unloading>, Score) {
    let (mut all, mut score) = (vec![Unloading::default(); yard.arrivals.len()], Score::default());
    for (index, tip) in tips.iter().enumerate() {
        let (busy_s, own) = ((tip.relocation_s + tip.work_s) as f64, &mut all[tip.train]);
        own.tips.push(index);
        own.end_s = own.end_s.max(Some(tip.end_s));
        own.money.machines += busy_s * yard.machine(tip.machine).cost_per_h.unwrap_or(0.0) / 3600.0;
    }
    for (train, own) in yard.arrivals.iter().zip(&mut all) {
        let left_t = own.tips.iter().fold(train.tonnes, |left_t, &tip| left_t - tips[tip].tonnes);
        own.short_t = if left_t >= NOTHING_T { left_t } else { 0.0 };
        own.late_s = own.end_s.zip(train.due_s()).map_or(0, |(end_s, due_s)| (end_s - due_s).max(0));
        own.money.short = train.short_per_t.unwrap_or(0.0) * own.short_t;
        own.money.late = train.late_per_h.unwrap_or(0.0) * own.late_s as f64 / 3600.0;
        score.add(&Score {
            short_t: if train.short_per_t.is_none() { own.short_t } else { 0.0 },
            late_s: if train.late_per_h.is_none() { own.late_s } else { 0 },
            money: own.money.total(),
            makespan_s: own.end_s.unwrap_or(0),
            ..Score::default()
        });
    }
    (all, score)
}
