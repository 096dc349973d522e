//! A scheduler's own change to one job or run. The rest of the plan follows it as closely as the rules allow.

use super::Task;
use super::construct::Draft;
use crate::clock::hours_to_s;
use crate::yard::step::{Choice, Lookup, Move, requests_of};
use crate::yard::{Plan, PlannedJob, ValidYard};

/// The first of the plan's jobs that are `moved` becomes `wanted`, whose start says only where in the order it goes.
/// The others, which are the rest of its run, go with it. If another job digs the wanted cut, the two exchange cuts.
/// The error says why it cannot be done.
pub fn overrule(yard: ValidYard, plan: &Plan, moved: &[usize], wanted: &PlannedJob) -> Result<Plan, String> {
    let job = moved[0];
    let (old, locked_h) = (&plan.jobs[job], plan.locked_h.unwrap_or(0.0));
    let from_s = old.start_s.min(wanted.start_s.max(0));
    if from_s < hours_to_s(locked_h) {
        return Err(format!("the plan is locked until {}", yard.clock().show(hours_to_s(locked_h))));
    }
    let mut jobs = plan.jobs.clone();
    moved.iter().rev().for_each(|&index| drop(jobs.remove(index)));
    let follower = |&index: &usize| {
        let own = &plan.jobs[index];
        PlannedJob {
            reclaimer: wanted.reclaimer.clone(),
            start_s: own.start_s + wanted.start_s - old.start_s,
            ..own.clone()
        }
    };
    let followers: Vec<_> = moved[1..].iter().map(follower).collect();
    let same_cut = |a: &PlannedJob, b: &PlannedJob| {
        (&a.stockpile, a.build, a.bench, a.position) == (&b.stockpile, b.build, b.bench, b.position)
    };
    if let Some(other) = jobs[job..].iter_mut().find(|other| same_cut(other, wanted) && !same_cut(old, wanted)) {
        *other =
            PlannedJob { stockpile: old.stockpile.clone(), bench: old.bench, position: old.position, ..other.clone() };
    }
    let place =
        if wanted.start_s == old.start_s { job } else { jobs.partition_point(|each| each.start_s < wanted.start_s) };
    let task = Task::new(yard).keeping(plan, locked_h);
    let (site, lookup, mut draft) = (&task.site, Lookup::new(&task.site), Draft::new(&task));
    let choice = lookup.choice(wanted).ok_or("that cut or reclaimer is not in the yard")?;
    let cuts: Vec<_> =
        followers.iter().filter_map(|each| lookup.choice(each)).chain([choice]).map(|each| each.cut).collect();
    let first = jobs.partition_point(|each| each.start_s < hours_to_s(locked_h));
    let mut tips = plan.stacking.iter().filter(|tip| tip.start_s >= hours_to_s(locked_h)).peekable();
    let mut stack_until = |draft: &mut Draft, until_s: i64| {
        let due = std::iter::from_fn(|| tips.next_if(|tip| tip.start_s <= until_s));
        due.filter_map(|tip| lookup.placing(tip)).for_each(|placing| draft.follow(Move::Stack(placing)));
    };
    for (index, planned) in jobs.iter().enumerate().take(place).skip(first) {
        stack_until(&mut draft, planned.start_s);
        let Some(request) = lookup.choice(planned) else { continue };
        while let Some(forgo) = draft.state.passed_over(site, request).filter(|_| index < job) {
            draft.make(forgo);
        }
        let cut = site.cut(request.cut);
        // Following that job would dig the moved one's cut first, and so undo the move.
        let covers = [cut.above, cut.entry[request.direction as usize]];
        if let Some(&cover) = cuts.iter().find(|own| covers.contains(own) && !draft.state.face.is_gone(**own)) {
            let (own, other) = (site.cut_name(cover), site.cut_name(request.cut));
            return Err(format!("{own} must be dug before {other}, which it covers"));
        }
        draft.follow(Move::Dig(request));
    }
    stack_until(&mut draft, wanted.start_s);
    let choice = fitted(&draft, choice)?;
    draft.make(Move::Dig(choice));
    let mut later = Plan::new([followers, jobs.split_off(place.max(first))].concat(), None);
    later.jobs.sort_by_key(|each| each.start_s);
    later.stacking.extend(tips.cloned());
    Ok(task.plan(&draft.decode(&requests_of(site, &task.start, &later, 0))))
}

/// `choice` for the delivery that is open, from whichever side the machine can enter the cut.
fn fitted(draft: &Draft, choice: Choice) -> Result<Choice, String> {
    let (site, state) = (draft.site, &draft.state);
    let own = state.serves_for(site, choice.machine, choice.delivery);
    let deliveries: Vec<_> = own.into_iter().chain(state.open_deliveries(site, choice.machine)).collect();
    let mut directions = site.machines[choice.machine as usize].directions.clone();
    directions.sort_by_key(|&way| (!state.face.is_open(choice.cut, way), way != choice.direction));
    let (direction, delivery) = (directions[0], deliveries.iter().find(|&&each| site.takes(each, choice.cut)));
    let choice = Choice { direction, delivery: *delivery.or(deliveries.first()).unwrap_or(&choice.delivery), ..choice };
    state.refusal(site, choice).map_or(Ok(choice), Err)
}
