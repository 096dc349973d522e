//! Changes to a delivery after which it is met. Each comes with a plan that the checker has seen do so.

use super::Case;
use super::trial::{Trials, unpriced};
use crate::figures::{decimals_for, grouped};
use crate::yard::check::{Assessment, check};
use crate::yard::solve::Task;
use crate::yard::summary::{all_misses, breaks, window_words, with_unit};
use crate::yard::{Delivery, Limits, Plan, ValidYard, Yard};
use std::sync::Arc;

#[derive(Clone)]
pub struct Cure {
    pub words: String,
    pub yard: ValidYard,
    pub plan: Arc<Plan>,
}

impl serde::Serialize for Cure {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.words.serialize(serializer)
    }
}

pub fn cures(case: &Case, index: usize, may_be_possible: bool, trials: &Trials) -> Vec<Cure> {
    let (delivery, found) = (&case.yard.deliveries[index], &case.verdict.deliveries[index]);
    let replan = |changed: Delivery, words: String| replanned(case, index, changed, words, trials);
    let again = "plan again; a plan exists that meets it as it stands, and every other delivery that is met now";
    if let Some(cure) = may_be_possible.then(|| replan(delivery.clone(), again.into())).flatten() {
        return vec![cure];
    }
    let (mut eased, mut changes) = eased(&case.yard, delivery, found);
    let less = |tonnes: f64| format!("ship {} t less", grouped(delivery.tonnes - tonnes, 0));
    let step = 10_f64.powf((delivery.tonnes / 100.0).log10().floor());
    let rounded = |tonnes: f64| delivery.tonnes - step * ((delivery.tonnes - tonnes) / step).ceil();
    let mut cures = Vec::new();
    if !changes.is_empty() {
        if found.short_t > 0.0 {
            eased.tonnes = rounded(found.shipped_t);
            changes.push(less(eased.tonnes));
        }
        let words = changes.join(" and ");
        cures.extend(checked(case, index, &eased, words.clone(), &case.plan).or_else(|| replan(eased, words)));
    }
    // Less is usually easier, so the most that can be shipped is sought by halving.
    let (mut low, mut high, mut smaller) = (delivery.loaded_t(), delivery.tonnes, None);
    let mut next = if found.short_t > 0.0 { found.shipped_t } else { (low + 3.0 * high) / 4.0 };
    // A trial that succeeds ends early, so only the failures are rationed.
    let mut failures = 0;
    while failures < 5 {
        let tonnes = rounded(next);
        if tonnes <= low || tonnes >= high {
            break;
        }
        match replan(Delivery { tonnes, ..delivery.clone() }, less(tonnes)) {
            Some(cure) => (low, smaller) = (tonnes, Some(cure)),
            None => (high, failures) = (tonnes, failures + 1),
        }
        next = (low + high) / 2.0;
    }
    cures.into_iter().chain(smaller).collect()
}

/// Plans the yard with the delivery changed, and with the others asked for no more than they get now.
fn replanned(case: &Case, index: usize, changed: Delivery, words: String, trials: &Trials) -> Option<Cure> {
    if trials.round.interrupted() || changed.tonnes <= changed.loaded_t() {
        return None;
    }
    let (mut yard, mut short_t) = (Yard::clone(&case.yard), 0.0);
    for (other, (delivery, found)) in yard.deliveries.iter_mut().zip(&case.verdict.deliveries).enumerate() {
        *delivery = unpriced(&if other == index { changed.clone() } else { eased(&case.yard, delivery, found).0 });
        if other != index && found.short_t > 0.0 {
            delivery.short_per_t = case.yard.deliveries[other].short_per_t;
            short_t += if delivery.short_per_t.is_none() { found.short_t } else { 0.0 };
        }
    }
    let yard = ValidYard::new(yard).ok()?;
    let task = || Task::new(yard).keeping(&case.plan, case.plan.locked_h.unwrap_or(0.0)).resuming(&case.plan);
    checked(case, index, &changed, words, &trials.plan(task, short_t))
}

fn checked(case: &Case, index: usize, changed: &Delivery, words: String, plan: &Plan) -> Option<Cure> {
    let mut yard = Yard::clone(case.yard.as_written());
    yard.deliveries[index] = yard.in_brief(changed.clone());
    let yard = ValidYard::new(yard).ok()?;
    let verdict = check(&yard, &Plan { score: None, ..plan.clone() });
    let must_be_met = |other: usize| other == index || case.misses[other].is_empty();
    let harms =
        all_misses(&yard, &verdict).iter().enumerate().any(|(other, now)| must_be_met(other) && !now.is_empty());
    let plan = Arc::new(Plan { score: Some(verdict.score), ..plan.clone() });
    (verdict.faults.is_empty() && !harms).then_some(Cure { words, yard, plan })
}

/// The delivery with its limits and due time moved to round figures that the plan meets, and each move in words.
fn eased(yard: &Yard, delivery: &Delivery, found: &Assessment) -> (Delivery, Vec<String>) {
    let (mut eased, mut changes) = (delivery.clone(), Vec::new());
    let mean = |mineral: usize, side: f64| Some(found.means.get(mineral)? + side * found.margins[mineral]);
    ease(yard, &mut eased.limits, "", mean, &mut changes);
    let worst = |mineral: usize, side: f64| {
        found.windows.iter().map(|window| side * window.means[mineral]).reduce(f64::max).map(|worst| side * worst)
    };
    ease(yard, &mut eased.window_limits, &format!(" of a {}", window_words(yard).0), worst, &mut changes);
    if let Some(end_s) = found.end_s.filter(|_| found.late_s > 0) {
        let quarters = (end_s + 899) / 900;
        eased.due_h = Some(quarters as f64 / 4.0);
        changes.push(format!("move its due time to {}", yard.clock().show(900 * quarters)));
    }
    (eased, changes)
}

fn ease(
    yard: &Yard,
    limits: &mut Limits,
    of: &str,
    reached: impl Fn(usize, f64) -> Option<f64>,
    changes: &mut Vec<String>,
) {
    for (name, limit) in &mut limits.0 {
        let Some(mineral) = yard.mineral(name) else { continue };
        for (bound, side, kind) in [(&mut limit.min, -1.0, "minimum"), (&mut limit.max, 1.0, "maximum")] {
            let Some(grade) =
                reached(mineral, side).filter(|&grade| bound.is_some_and(|bound| breaks(grade, bound, side)))
            else {
                continue;
            };
            let decimals = decimals_for(grade, if grade.abs() < 10.0 { 3 } else { 4 });
            let scale = 10_f64.powi(decimals as i32);
            let rounded = side * (side * grade * scale).ceil() / scale;
            *bound = Some(rounded);
            changes.push(format!(
                "ease the {name} {kind}{of} to {}",
                with_unit(grouped(rounded, decimals), yard.unit(mineral))
            ));
        }
    }
}
