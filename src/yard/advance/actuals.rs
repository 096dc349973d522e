//! What was really dug, by delivery and pile, and stacked, by train and pile; and the cuts that this is taken to mean.

use super::piles::Piles;
use super::trains::Unloaded;
use super::{Dig, Done, Followed};
use crate::clock::hours_to_s;
use crate::figures::grouped;
use crate::files::suggestion;
use crate::yard::check::Dug;
use crate::yard::{Direction, NOTHING_T, Parcel, Plan, ValidYard, Work, Yard};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Actual {
    /// Or a train.
    pub delivery: String,
    pub pile: String,
    pub tonnes: f64,
    /// By mineral, the laboratory's where there is one.
    pub grades: Vec<Option<f64>>,
    /// When its delivery or train was complete, if it is, whether full or not.
    pub finished_h: Option<f64>,
}

/// The table of them.
#[derive(Clone)]
pub struct Actuals {
    pub yard: ValidYard,
    pub to_s: i64,
    pub rows: Vec<Actual>,
}

/// A weighbridge rounds, so a pile may give this much more than it holds.
const ROUNDING_T: f64 = 1.0;
/// A train is listed before it is weighed, and a capacity is a round figure. Either may be out by this share.
const WEIGHING: f64 = 0.1;

impl Actual {
    pub fn name(&self) -> String {
        format!("{} at {}", self.delivery, self.pile)
    }

    /// The laboratory's grades where there are any, and otherwise the `listed` ones.
    fn grades_or(&self, listed: &[f64]) -> Vec<f64> {
        listed.iter().enumerate().map(|(at, own)| self.grades.get(at).copied().flatten().unwrap_or(*own)).collect()
    }
}

impl Actuals {
    /// Each with its row and the label of its field.
    pub fn faults(&self) -> Vec<(usize, &'static str, String)> {
        faults(&self.yard, self.to_s, &self.rows)
    }
}

/// Whose a row is. A delivery and a train may have one name, which then means the delivery.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Party {
    Delivery(usize),
    Train(usize),
}

fn parties(yard: &Yard) -> HashMap<&str, Party> {
    let trains = yard.arrivals.iter().enumerate().map(|(index, each)| (each.name.as_str(), Party::Train(index)));
    trains
        .chain(yard.deliveries.iter().enumerate().map(|(index, each)| (each.name.as_str(), Party::Delivery(index))))
        .collect()
}

pub(super) fn faults(yard: &Yard, to_s: i64, rows: &[Actual]) -> Vec<(usize, &'static str, String)> {
    let piles: HashMap<_, _> = yard.stockpiles.iter().map(|each| (each.name.as_str(), each)).collect();
    let (parties, mut found, mut moved_t) = (parties(yard), Vec::new(), HashMap::<_, f64>::new());
    let (is_a_train, mut all_t) =
        (|row: &Actual| matches!(parties.get(row.delivery.as_str()), Some(Party::Train(_))), HashMap::<_, f64>::new());
    rows.iter().for_each(|row| *all_t.entry((&row.pile, is_a_train(row))).or_default() += row.tonnes.max(0.0));
    for (index, row) in rows.iter().enumerate() {
        let mut add = |label, cause| found.push((index, label, cause));
        let (party, pile) = (parties.get(row.delivery.as_str()), piles.get(row.pile.as_str()));
        if party.is_none() {
            let names =
                yard.deliveries.iter().map(|each| &each.name).chain(yard.arrivals.iter().map(|each| &each.name));
            let (ship, or_train) =
                (yard.words().delivery.to_lowercase(), if yard.has_trains() { " or train" } else { "" });
            add(
                "Delivery",
                match row.delivery.as_str() {
                    "" => format!("it names no {ship}{or_train}"),
                    name => format!(
                        "the yard has no {ship}{or_train} called {name}{}",
                        suggestion(name, names.map(String::as_str))
                    ),
                },
            );
        }
        if pile.is_none() {
            let close = suggestion(&row.pile, yard.stockpiles.iter().map(|each| each.name.as_str()));
            add("Pile", format!("the yard has no pile called {}{close}", row.pile));
        }
        if row.finished_h.is_some_and(|hours| !(0..=to_s).contains(&hours_to_s(hours))) {
            add("Finished", format!("it must lie from {} to {}", yard.clock().show(0), yard.clock().show(to_s)));
        }
        let Some((party, pile)) = party.zip(pile).filter(|_| row.tonnes > 0.0) else { continue };
        let mut so_far_t =
            |name| *moved_t.entry((name, is_a_train(row))).and_modify(|sum| *sum += row.tonnes).or_insert(row.tonnes);
        let (tonnes, the_other_way_t) =
            (so_far_t(Ok(&row.pile)), all_t.get(&(&row.pile, !is_a_train(row))).unwrap_or(&0.0));
        match (*party, pile.build) {
            (Party::Delivery(delivery), _) => {
                let (delivery, held_t) = (&yard.deliveries[delivery], pile.tonnes() + the_other_way_t);
                if delivery.materials().all(|material| *material != pile.material) {
                    add(
                        "Pile",
                        format!(
                            "{} is {}, and {} takes {}",
                            pile.name, pile.material, delivery.name, delivery.material
                        ),
                    );
                }
                if tonnes > held_t + ROUNDING_T {
                    let [taken, held] = [tonnes, held_t].map(|tonnes| grouped(tonnes, 0));
                    add("Tonnes", format!("that makes {taken} t from {}, which holds {held} t", pile.name));
                }
            }
            (Party::Train(_), None) => add("Pile", format!("{} is not ground that can be stacked", pile.name)),
            (Party::Train(train), Some(build)) => {
                let (train, held_t) = (&yard.arrivals[train], pile.tonnes() + tonnes - the_other_way_t);
                let unloaded_t = so_far_t(Err(&row.delivery));
                if train.material != pile.material {
                    add(
                        "Pile",
                        format!("{} is {}, and {} brings {}", pile.name, pile.material, train.name, train.material),
                    );
                } else if unloaded_t > (1.0 + 5.0 * WEIGHING) * train.tonnes + ROUNDING_T {
                    let [taken, listed] = [unloaded_t, train.tonnes].map(|tonnes| grouped(tonnes, 0));
                    add("Tonnes", format!("that makes {taken} t from {}, which brings {listed} t", train.name));
                } else if held_t > (1.0 + WEIGHING) * build.capacity_t {
                    let [held, most] = [held_t, build.capacity_t].map(|tonnes| grouped(tonnes, 0));
                    add("Tonnes", format!("that makes {held} t on {}, which takes {most} t", pile.name));
                }
            }
        }
    }
    found
}

/// A row with its names found, and when the plan had it.
struct Line<'a> {
    row: &'a Actual,
    party: Party,
    pile: usize,
    span: [i64; 2],
    /// Of a delivery's, what has not yet been found on the pile.
    owed_t: f64,
}

impl Followed<'_> {
    /// For each job, whose it is, its pile, its start and end, and the tonnes that it has moved so far.
    fn moved(self) -> impl Iterator<Item = ((Party, usize), [i64; 2], f64)> {
        self.verdict.stays.iter().map(move |stay| {
            let (party, tonnes) = match stay.work {
                Work::Dig(job) => {
                    let job = &self.verdict.jobs[job];
                    (Party::Delivery(job.delivery), job.tonnes - self.to_come_t(job))
                }
                Work::Stack(tip) => {
                    let tip = &self.verdict.tips[tip];
                    (Party::Train(tip.train), tip.tonnes - self.to_stack_t(tip))
                }
            };
            ((party, stay.pile), [stay.start_s, stay.end_s], tonnes)
        })
    }

    /// What the plan has moved so far, to the tonne: the deliveries, and then the trains. The rows of each stand
    /// together, in the order in which they began.
    pub fn planned_rows(self) -> Vec<Actual> {
        let mut sums = BTreeMap::<_, (usize, f64)>::new();
        for (index, (key, _, tonnes)) in self.moved().take_while(|(_, span, _)| span[0] < self.to_s).enumerate() {
            sums.entry(key).or_insert((index, 0.0)).1 += tonnes;
        }
        let mut sums = Vec::from_iter(sums);
        sums.sort_by_key(|&((party, _), (first, _))| (party, first));
        let row = |((party, pile), (_, tonnes)): ((Party, usize), (usize, f64))| Actual {
            delivery: match party {
                Party::Delivery(index) => self.yard.deliveries[index].name.clone(),
                Party::Train(index) => self.yard.arrivals[index].name.clone(),
            },
            pile: self.yard.stockpiles[pile].name.clone(),
            tonnes: tonnes.round(),
            grades: vec![None; self.yard.minerals.len()],
            finished_h: None,
        };
        sums.into_iter().map(row).collect()
    }

    /// Sites keep ships and trains on two sheets, so one of them is easily forgotten.
    pub(super) fn half_missing(self, actuals: &[Actual]) -> Option<String> {
        let parties = parties(self.yard);
        let is_a_train = |row: &Actual| matches!(parties[row.delivery.as_str()], Party::Train(_));
        let has_trains = is_a_train(actuals.first()?);
        let is_one_sided = actuals.iter().all(|row| is_a_train(row) == has_trains);
        let others = self.planned_rows().into_iter().filter(|row| is_a_train(row) != has_trains);
        let (tonnes, ship) = (others.map(|row| row.tonnes).sum::<f64>(), self.yard.words().delivery.to_lowercase());
        let (what, done) = if has_trains { (ship.as_str(), "dug") } else { ("train", "stacked") };
        (is_one_sided && tonnes > 0.0).then(|| {
            format!(
                "the actuals name no {what}, so none of the {} t that were to be {done} has been",
                grouped(tonnes, 0)
            )
        })
    }

    /// In the order in which the plan had them. One that it did not have comes last.
    fn lines(self, actuals: &[Actual]) -> Vec<Line<'_>> {
        let (parties, mut spans) = (parties(self.yard), HashMap::new());
        let piles: HashMap<_, _> = self.yard.stockpiles.iter().map(|each| &each.name).zip(0_usize..).collect();
        self.moved().for_each(|(key, span, _)| spans.entry(key).or_insert(span)[1] = span[1]);
        let mut lines = Vec::from_iter(actuals.iter().map(|row| {
            let (party, pile) = (parties[row.delivery.as_str()], piles[&row.pile]);
            let span = spans.get(&(party, pile)).unwrap_or(&[self.to_s; 2]).map(|time_s| time_s.min(self.to_s));
            Line { row, party, pile, span, owed_t: row.tonnes }
        }));
        lines.sort_by_key(|line| (line.span[0], line.party));
        lines
    }

    /// For rows without faults.
    pub(super) fn actual_work(self, actuals: &[Actual], piles: &mut Piles) -> Done {
        let (yard, mut lines, mut digs, mut unloaded) = (self.yard, self.lines(actuals), Vec::new(), Vec::new());
        for line in lines.iter_mut().filter(|line| line.row.tonnes > 0.0) {
            let Party::Train(index) = line.party else {
                self.dig_for(line, piles, &mut digs);
                continue;
            };
            let (train, tonnes) = (&yard.arrivals[index], std::mem::take(&mut line.owed_t));
            piles.stack(
                line.pile,
                Parcel { tonnes, grades: line.row.grades_or(&train.grades), arrival: Some(train.name.clone()) },
            );
            unloaded.push(Unloaded {
                train: index,
                tonnes,
                end_s: line.row.finished_h.map_or(line.span[1], hours_to_s),
            });
        }
        // A ship may have had more than the plan thought, from ore that was stacked after it began.
        lines.iter_mut().filter(|line| line.owed_t > ROUNDING_T).for_each(|line| self.dig_for(line, piles, &mut digs));

        let (mut loaded_t, mut unloaded_t) = (vec![0.0; yard.deliveries.len()], vec![0.0; yard.arrivals.len()]);
        digs.iter().for_each(|dig| loaded_t[dig.delivery] += dig.tonnes);
        unloaded.iter().for_each(|own| unloaded_t[own.train] += own.tonnes);
        let finished = || lines.iter().filter_map(|line| Some((line.party, hours_to_s(line.row.finished_h?))));
        let stated =
            finished().filter_map(
                |(party, time_s)| if let Party::Delivery(index) = party { Some((index, time_s)) } else { None },
            );
        let (mut closings, planned) = (Vec::from_iter(stated), self.planned_rows());
        for (index, each) in self.verdict.yard.deliveries.iter().enumerate().filter(|(index, _)| loaded_t[*index] > 0.0)
        {
            let rows = planned.iter().filter(|row| row.delivery == each.name).count().max(1);
            let is_full = each.tonnes - each.loaded_t() - loaded_t[index] <= ROUNDING_T * rows as f64;
            if is_full && closings.iter().all(|(own, _)| *own != index) {
                closings.push((index, self.verdict.deliveries[index].end_s.unwrap_or(self.to_s).min(self.to_s)));
            }
        }
        let said_gone: HashSet<_> = finished().map(|(party, _)| party).collect();
        let has_gone = |&index: &usize| {
            let was_to_be_done = self.verdict.trains[index].end_s.is_some_and(|end_s| end_s <= self.to_s);
            let slack_t = if was_to_be_done { WEIGHING * yard.arrivals[index].tonnes } else { ROUNDING_T };
            said_gone.contains(&Party::Train(index))
                || unloaded_t[index] > 0.0 && unloaded_t[index] + slack_t >= yard.arrivals[index].tonnes
        };
        // A job that the plan had done may still be owed, so every job stays for as long as its cut and its delivery do.
        let is_wanted = |job: &&Dug| job.end_s > self.to_s || self.verdict.deliveries[job.delivery].short_t == 0.0;
        let jobs = self.verdict.jobs.iter().filter(is_wanted).map(|job| self.shifted(&self.plan.jobs[job.job]));
        let mut to_do = Plan::new(jobs.collect(), None);
        to_do.stacking = self.plan.stacking.iter().map(|tip| self.shifted_tip(tip)).collect();
        if yard.has_trains() {
            self.forget_what_is_dug(&mut to_do, &digs);
        }
        Done {
            digs,
            closings,
            unloaded,
            gone_trains: (0..yard.arrivals.len()).filter(has_gone).collect(),
            weighing: WEIGHING,
            to_do,
        }
    }

    /// Where piles are refilled, a cut's name does not show that it is gone. So each delivery's first jobs on a pile
    /// go, for as many tonnes as it has had from there.
    fn forget_what_is_dug(self, to_do: &mut Plan, digs: &[Dig]) {
        let mut dug_t = HashMap::<_, f64>::new();
        for dig in digs {
            *dug_t
                .entry([self.yard.deliveries[dig.delivery].name.clone(), self.yard.stockpiles[dig.pile].name.clone()])
                .or_default() += dig.tonnes;
        }
        to_do.jobs.retain_mut(|job| {
            let (Some(dug_t), Some(tonnes)) =
                (dug_t.get_mut(&[job.delivery.clone(), job.stockpile.clone()]), &mut job.tonnes)
            else {
                return true;
            };
            let had_t = dug_t.min(*tonnes);
            (*dug_t, *tonnes) = (*dug_t - had_t, *tonnes - had_t);
            *tonnes > ROUNDING_T
        });
    }

    fn dig_for(self, line: &mut Line, piles: &mut Piles, digs: &mut Vec<Dig>) {
        let (Party::Delivery(delivery), pile, [start_s, end_s]) = (line.party, line.pile, line.span) else { return };
        piles.close(pile);
        for (cut, direction) in self.order_of_digging(pile, piles) {
            let own = &piles.yard.stockpiles[pile].cuts[cut];
            // A crumb that rounding leaves would cover the cuts beneath it.
            let tonnes = if own.tonnes - line.owed_t <= ROUNDING_T / 2.0 { own.tonnes } else { line.owed_t };
            if line.owed_t >= NOTHING_T && tonnes >= NOTHING_T {
                let (build, bench, position, grades) =
                    (piles.builds[pile], own.bench, own.position, line.row.grades_or(&own.grades));
                digs.push(Dig {
                    pile,
                    build,
                    bench,
                    position,
                    delivery,
                    tonnes,
                    to_come_t: 0.0,
                    grades,
                    start_s,
                    end_s,
                });
                piles.take(pile, cut, direction, tonnes);
                line.owed_t -= tonnes;
            }
        }
    }

    /// A pile's cuts: in the plan's order as far as that goes, and then bench by bench.
    fn order_of_digging(self, pile: usize, piles: &Piles) -> Vec<(usize, Direction)> {
        let (cuts, mut seen) = (&piles.yard.stockpiles[pile].cuts, HashSet::new());
        let places: BTreeMap<_, usize> = cuts.iter().map(|cut| (cut.bench, cut.position)).zip(0..).collect();
        let is_free = |cut: usize, seen: &HashSet<usize>| {
            places.get(&(cuts[cut].bench - 1, cuts[cut].position)).is_none_or(|above| seen.contains(above))
        };
        let planned = self.verdict.jobs.iter().filter(|job| job.pile == pile).map(|job| &self.plan.jobs[job.job]);
        let planned = planned.filter(|job| job.build == piles.builds[pile]);
        let all = planned.filter_map(|job| Some((*places.get(&(job.bench, job.position))?, job.direction)));
        let all = all.chain(places.values().map(|&cut| (cut, Direction::Forward)));
        all.filter(|&(cut, _)| is_free(cut, &seen) && seen.insert(cut)).collect()
    }
}
