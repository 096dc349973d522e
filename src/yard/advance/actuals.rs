//! What was really dug, by delivery and pile, and the cuts that this is taken to have come from.

use super::{Dig, Done, Followed};
use crate::clock::hours_to_s;
use crate::figures::grouped;
use crate::files::suggestion;
use crate::yard::check::Dug;
use crate::yard::{Direction, NOTHING_T, ValidYard, Yard};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Actual {
    pub delivery: String,
    pub pile: String,
    pub tonnes: f64,
    /// By mineral, the laboratory's where there is one.
    pub grades: Vec<Option<f64>>,
    /// When its delivery was complete, if it is, whether full or not.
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

impl Actual {
    pub fn name(&self) -> String {
        format!("{} from {}", self.delivery, self.pile)
    }
}

impl Actuals {
    /// Each with its row and the label of its field.
    pub fn faults(&self) -> Vec<(usize, &'static str, String)> {
        faults(&self.yard, self.to_s, &self.rows)
    }
}

pub(super) fn faults(yard: &Yard, to_s: i64, rows: &[Actual]) -> Vec<(usize, &'static str, String)> {
    let deliveries: HashMap<_, _> = yard.deliveries.iter().map(|each| (each.name.as_str(), each)).collect();
    let piles: HashMap<_, _> = yard.stockpiles.iter().map(|each| (each.name.as_str(), each)).collect();
    let (mut found, mut taken_t) = (Vec::new(), HashMap::<_, f64>::new());
    for (index, row) in rows.iter().enumerate() {
        let mut add = |label, cause| found.push((index, label, cause));
        let (delivery, pile) = (deliveries.get(row.delivery.as_str()), piles.get(row.pile.as_str()));
        if delivery.is_none() {
            let close = suggestion(&row.delivery, yard.deliveries.iter().map(|each| each.name.as_str()));
            add(
                "Delivery",
                format!("the yard has no {} called {}{close}", yard.words().delivery.to_lowercase(), row.delivery),
            );
        }
        if pile.is_none() {
            let close = suggestion(&row.pile, yard.stockpiles.iter().map(|each| each.name.as_str()));
            add("Pile", format!("the yard has no pile called {}{close}", row.pile));
        }
        if row.finished_h.is_some_and(|hours| !(0..=to_s).contains(&hours_to_s(hours))) {
            add("Finished", format!("it must lie from {} to {}", yard.clock().show(0), yard.clock().show(to_s)));
        }
        let Some((delivery, pile)) = delivery.zip(pile).filter(|_| row.tonnes > 0.0) else { continue };
        if delivery.materials().all(|material| *material != pile.material) {
            add(
                "Pile",
                format!("{} is {}, and {} takes {}", pile.name, pile.material, delivery.name, delivery.material),
            );
        }
        let taken_t = *taken_t.entry(&pile.name).and_modify(|sum| *sum += row.tonnes).or_insert(row.tonnes);
        if taken_t > pile.tonnes() + ROUNDING_T {
            let [taken, held] = [taken_t, pile.tonnes()].map(|tonnes| grouped(tonnes, 0));
            add("Tonnes", format!("that makes {taken} t from {}, which holds {held} t", pile.name));
        }
    }
    found
}

impl Followed<'_> {
    /// What the plan has dug so far, to the tonne. A delivery's rows stand together, in the order in which they began.
    pub fn planned_rows(self) -> Vec<Actual> {
        let mut sums = BTreeMap::<_, (usize, f64)>::new();
        for job in self.verdict.jobs.iter().filter(|job| job.start_s < self.to_s) {
            sums.entry((job.delivery, job.pile)).or_insert((job.job, 0.0)).1 += job.tonnes - self.to_come_t(job);
        }
        let mut sums = Vec::from_iter(sums);
        sums.sort_by_key(|&((delivery, _), (first, _))| (delivery, first));
        let row = |((delivery, pile), (_, tonnes)): ((usize, usize), (usize, f64))| Actual {
            delivery: self.yard.deliveries[delivery].name.clone(),
            pile: self.yard.stockpiles[pile].name.clone(),
            tonnes: tonnes.round(),
            grades: vec![None; self.yard.minerals.len()],
            finished_h: None,
        };
        sums.into_iter().map(row).collect()
    }

    /// For rows without faults.
    pub(super) fn actual_digs(self, actuals: &[Actual]) -> Done {
        let (yard, planned) = (self.yard, self.planned_rows());
        let deliveries: HashMap<_, _> = yard.deliveries.iter().map(|each| &each.name).zip(0_usize..).collect();
        let piles: HashMap<_, _> = yard.stockpiles.iter().map(|each| &each.name).zip(0_usize..).collect();
        let mut spans = HashMap::new();
        for job in &self.verdict.jobs {
            spans.entry((job.delivery, job.pile)).or_insert((job.start_s, job.end_s)).1 = job.end_s;
        }
        let span = |row: &Actual| {
            let whole = spans.get(&(deliveries[&row.delivery], piles[&row.pile])).copied();
            <[i64; 2]>::from(whole.unwrap_or((self.to_s, self.to_s))).map(|time_s| time_s.min(self.to_s))
        };
        let mut rows = Vec::from_iter(actuals);
        rows.sort_by_key(|row| (span(row)[0], deliveries[&row.delivery]));
        let (mut digs, mut faces, mut loaded_t) = (Vec::new(), HashMap::new(), vec![0.0; yard.deliveries.len()]);
        for row in &rows {
            let (pile, delivery, [start_s, end_s]) = (piles[&row.pile], deliveries[&row.delivery], span(row));
            let (face, mut owed_t) = (faces.entry(pile).or_insert_with(|| self.order_of_digging(pile)), row.tonnes);
            while let Some((cut, direction, left_t)) = face.last_mut().filter(|_| owed_t >= NOTHING_T) {
                // A crumb that rounding leaves would cover the cuts beneath it.
                let tonnes = if *left_t - owed_t <= ROUNDING_T / 2.0 { *left_t } else { owed_t };
                let surveyed = yard.stockpiles[pile].cuts[*cut].grades.iter().enumerate();
                let grades = surveyed.map(|(at, own)| row.grades.get(at).copied().flatten().unwrap_or(*own)).collect();
                let (cut, direction) = (*cut, *direction);
                digs.push(Dig { pile, cut, delivery, direction, tonnes, to_come_t: 0.0, grades, start_s, end_s });
                (*left_t, owed_t, loaded_t[delivery]) =
                    (*left_t - tonnes, owed_t - tonnes, loaded_t[delivery] + tonnes);
                face.pop_if(|(.., left_t)| *left_t < NOTHING_T);
            }
        }
        let stated = rows.iter().filter_map(|row| Some((deliveries[&row.delivery], hours_to_s(row.finished_h?))));
        let mut closings = Vec::from_iter(stated);
        for (index, each) in self.verdict.yard.deliveries.iter().enumerate().filter(|(index, _)| loaded_t[*index] > 0.0)
        {
            let rows = planned.iter().filter(|row| row.delivery == each.name).count().max(1);
            let is_full = each.tonnes - each.loaded_t() - loaded_t[index] <= ROUNDING_T * rows as f64;
            if is_full && closings.iter().all(|(own, _)| *own != index) {
                closings.push((index, self.verdict.deliveries[index].end_s.unwrap_or(self.to_s).min(self.to_s)));
            }
        }
        // A job that the plan had done may still be owed, so every job stays for as long as its cut and its delivery do.
        let is_wanted = |job: &&Dug| job.end_s > self.to_s || self.verdict.deliveries[job.delivery].short_t == 0.0;
        let to_do = self.verdict.jobs.iter().filter(is_wanted).map(|job| self.shifted(&self.plan.jobs[job.job]));
        Done { digs, closings, to_do: to_do.collect() }
    }

    /// A pile's cuts, last first: in the plan's order as far as that goes, and then bench by bench.
    fn order_of_digging(self, pile: usize) -> Vec<(usize, Direction, f64)> {
        let (cuts, mut seen) = (&self.yard.stockpiles[pile].cuts, HashSet::new());
        let mut others = Vec::from_iter(0..cuts.len());
        others.sort_by_key(|&cut| (cuts[cut].bench, cuts[cut].position));
        let is_free = |cut: usize, seen: &HashSet<usize>| {
            let above = (cuts[cut].bench - 1, cuts[cut].position);
            let found = others.binary_search_by_key(&above, |&other| (cuts[other].bench, cuts[other].position));
            found.ok().is_none_or(|at| seen.contains(&others[at]))
        };
        let planned = self.verdict.jobs.iter().filter(|job| job.pile == pile);
        let all = planned.map(|job| (job.cut, self.plan.jobs[job.job].direction));
        let all = all.chain(others.iter().map(|&cut| (cut, Direction::Forward)));
        let mut order = Vec::from_iter(all.filter(|&(cut, _)| is_free(cut, &seen) && seen.insert(cut)));
        order.reverse();
        order.into_iter().map(|(cut, direction)| (cut, direction, cuts[cut].tonnes)).collect()
    }
}
