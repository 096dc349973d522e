//! The basic rules and the score, each worked by hand.

use super::*;
use crate::yard::{Averaging, Cost, Fill, Loaded, Outage, Score};

#[test]
fn exact_fill_leaves_the_rest_of_a_cut_for_the_next_delivery() {
    let mut yard = simple(&[(1000.0, 60.0), (1000.0, 62.0)], 1300.0);
    yard.deliveries.push(order("D2", 700.0));
    let (plan, verdict) = planned(&yard, Method::Psrh);
    assert_eq!(times(&plan), [(10, 1010), (1030, 1330), (1330, 2030)]);
    assert_close(verdict.score.utility, 1.010 + 0.320 + 0.700);

    yard.rules.fill = Fill::WholeCuts;
    assert_breaks(&yard, &plan, "must take 1,000.000 t");
    assert_eq!(planned(&yard, Method::Psrh).1.score.short_t, 700.0);
}

#[test]
fn relocation_counts_distance_benches_rows_and_turns() {
    let mut yard = simple(&[(100.0, 60.0)], 200.0);
    yard.stockpiles.push(pile("B", 2, 100.0, &[(100.0, 60.0)]));
    cuts_of(&mut yard, 1)[0].bench = 3;
    let machine = &mut yard.reclaimers[0];
    (machine.rows, machine.directions) = (vec![1, 2], Direction::BOTH.into());
    (machine.bench_change_min, machine.row_change_min, machine.turn_min) = (1.0, 5.0, 2.0);
    let (mut plan, _) = planned(&yard, Method::Psrh);
    assert_eq!(times(&plan), [(10, 110), (110 + 100 + 120 + 300, 730)]);
    plan.jobs[1].direction = Direction::Backward;
    assert_breaks(&yard, &plan, "before its machine can be there at 750 s");
}

#[test]
fn a_cut_is_covered_from_above_and_from_the_side_it_is_entered() {
    let mut yard = simple(&[(100.0, 60.0), (100.0, 60.0)], 100.0);
    cuts_of(&mut yard, 0).push(Cut { bench: 2, position: 1, tonnes: 100.0, grades: vec![60.0], ..Cut::default() });
    let (mut plan, _) = planned(&yard, Method::Psrh);
    plan.jobs[0].position = 2;
    assert_breaks(&yard, &plan, "bench 1, position 1 still covers");
    (plan.jobs[0].bench, plan.jobs[0].position) = (2, 1);
    assert_breaks(&yard, &plan, "bench 1, position 1 still covers");
}

#[test]
fn a_job_waits_for_its_ship_and_its_ore_and_is_late_past_the_due_time() {
    let mut yard = simple(&[(1000.0, 60.0), (1000.0, 60.0)], 2000.0);
    (yard.deliveries[0].earliest_h, yard.deliveries[0].due_h) = (1.0, Some(2.0));
    cuts_of(&mut yard, 0)[1].available_h = 2.0;
    let (plan, verdict) = planned(&yard, Method::Dga);
    assert_eq!((times(&plan), verdict.score.late_s), (vec![(3600, 4600), (7200, 8200)], 1000));
}

#[test]
fn neither_work_nor_travel_meets_an_outage() {
    let mut yard = simple(&[(3000.0, 60.0), (1000.0, 60.0)], 4000.0);
    let (unaware, _) = planned(&yard, Method::Dga);
    yard.reclaimers[0].outages.push(Outage { from_h: 1.0, to_h: 2.0, pause: false });
    assert_eq!(times(&planned(&yard, Method::Dga).0), [(10, 3010), (7220, 8220)]);
    assert_breaks(&yard, &unaware, "out of service");
}

#[test]
fn machines_in_one_row_keep_their_distance() {
    let piles = vec![pile("A", 1, 0.0, &[(1000.0, 60.0)]), pile("B", 1, 50.0, &[(1000.0, 60.0)])];
    let mut yard = yard_of(piles, vec![machine("R1", 1, 0.0), machine("R2", 1, 70.0)], vec![order("D1", 2000.0)]);
    yard.rules.safety_m = 50.0;
    let (side_by_side, _) = planned(&yard, Method::Dga);
    assert_eq!(times(&side_by_side), [(10, 1010), (10, 1010)]);
    yard.rules.safety_m = 51.0;
    assert_eq!(times(&planned(&yard, Method::Dga).0), [(10, 1010), (1010, 2010)]);
    assert_breaks(&yard, &side_by_side, "R1 is working 50 m away");
}

#[test]
fn a_machine_moves_on_to_the_next_delivery_only_when_it_cannot_reach_the_first_ones_ore() {
    let mut piles = vec![pile("A", 1, 0.0, &[(1000.0, 60.0); 2]), pile("B", 2, 0.0, &[(1000.0, 60.0)])];
    piles[1].material = "lump".into();
    let orders = vec![order("D1", 2000.0), Delivery { material: "lump".into(), ..order("D2", 1000.0) }];
    let mut yard = yard_of(piles, vec![machine("R1", 1, 0.0), machine("R2", 2, 0.0)], orders);
    let (plan, verdict) = planned(&yard, Method::Dga);
    assert_eq!((plan.jobs[1].delivery.as_str(), verdict.score.makespan_s), ("D2", 2030));
    yard.reclaimers[1].rows.push(1);
    assert_breaks(&yard, &plan, "D1 comes before D2");
}

#[test]
fn grades_are_weighted_by_tonnes_or_plain_as_in_the_thesis() {
    let mut yard = simple(&[(3000.0, 58.0), (1000.0, 60.0), (1000.0, 56.0)], 5000.0);
    (yard.deliveries[0].limits, yard.deliveries[0].window_limits) = (iron_at_least(60.0), iron_at_least(59.0));
    yard.rules.window = 2;
    let score = planned(&yard, Method::Psrh).1.score;
    assert_close(score.average, 2.0 / 60.0);
    assert_close(score.window, (0.5 + 1.0) / 59.0);

    yard.rules.grades = Averaging::Thesis;
    cuts_of(&mut yard, 0)[0].grades = vec![55.0];
    let score = planned(&yard, Method::Psrh).1.score;
    assert_close(score.average, 3.0 / 60.0);
    assert_close(score.window, 1.0 / 59.0);
}

#[test]
fn wet_ore_counts_by_its_dry_tonnes() {
    let mut yard = simple(&[(1000.0, 60.0), (1000.0, 63.0)], 2000.0);
    yard.minerals.push("H2O".into());
    yard.rules.moisture = Some("H2O".into());
    cuts_of(&mut yard, 0).iter_mut().zip([0.0, 50.0]).for_each(|(cut, water)| cut.grades.push(water));
    yard.deliveries[0].limits = iron_at_least(62.0);
    let verdict = planned(&yard, Method::Psrh).1;
    assert_eq!(verdict.deliveries[0].means, [61.0, 25.0]);
    assert_close(verdict.score.average, 1.0 / 62.0);
}

#[test]
fn confidence_asks_for_a_margin_that_loaded_ore_does_not_widen() {
    let mut yard = simple(&[(3000.0, 60.0), (4000.0, 60.0)], 10_000.0);
    (yard.grade_sd, yard.rules.confidence) = (Some(vec![2.0]), Some(0.975));
    yard.deliveries[0].loaded = Some(Loaded::new(3000.0, vec![60.0]));
    yard.deliveries[0].limits = iron_at_least(60.0);
    assert_close(planned(&yard, Method::Psrh).1.score.average, 1.959_963_984_540 * 2.0 * 0.5 / 60.0);
}

#[test]
fn scores_compare_part_by_part_and_ignore_noise() {
    let mut rules = crate::yard::Rules::default();
    let slow = Score { makespan_s: 9000, utility: 1.0, ..Score::default() };
    let quick = Score { makespan_s: 10, utility: 2.0, short_t: 1e-4, average: 1e-11, ..Score::default() };
    let off_grade = Score { window: 1e-6, ..quick };
    assert!(quick.rank(&rules) < slow.rank(&rules) && slow.rank(&rules) < off_grade.rank(&rules));
    rules.tolerance = 1e-6;
    assert!(off_grade.rank(&rules) < slow.rank(&rules));
    rules.cost = Cost::Utility;
    assert!(slow.rank(&rules) < quick.rank(&rules));
}

#[test]
fn a_yard_with_nothing_to_dig_gives_a_short_plan() {
    for yard in [yard_of(vec![], vec![], vec![order("D1", 50.0)]), simple(&[], 50.0)] {
        Method::all().iter().for_each(|&method| assert_eq!(planned(&yard, method).1.score.short_t, 50.0));
    }
}

#[test]
fn a_shifts_page_names_a_delivery_that_is_planned_off_spec() {
    use crate::yard::handover::{Handover, Pages};
    for (least_iron, is_named) in [(59.0, false), (61.0, true)] {
        let mut yard = simple(&[(1000.0, 60.0)], 1000.0);
        yard.deliveries[0].limits = iron_at_least(least_iron);
        let (plan, verdict) = planned(&yard, Method::Dga);
        let sheet = Handover::new(&plan, &verdict).sheet(&Pages { shifts: 0..=0, has_overview: false });
        assert_eq!(sheet.contains("is planned off spec: Fe 60"), is_named, "{sheet}");
    }
}
