//! The rules of a working terminal, each worked by hand.

use super::*;
use crate::yard::{Destination, Outage, Penalty};

fn berth(name: &str, max_tph: Option<f64>, changeover_min: f64) -> Destination {
    Destination { name: name.into(), max_tph, changeover_min, ..Destination::default() }
}

fn ship(name: &str, tonnes: f64, berth: &str) -> Delivery {
    Delivery { destination: Some(berth.into()), ..order(name, tonnes) }
}

/// Two machines, each with a row and one cut of 1,000 t to itself.
fn two_rows(deliveries: Vec<Delivery>) -> Yard {
    let piles = vec![pile("A", 1, 0.0, &[(1000.0, 60.0)]), pile("B", 2, 0.0, &[(1000.0, 60.0)])];
    yard_of(piles, vec![machine("R1", 1, 0.0), machine("R2", 2, 0.0)], deliveries)
}

#[test]
fn two_berths_load_side_by_side_and_one_needs_a_changeover() {
    let mut yard = two_rows(vec![ship("S1", 1000.0, "North"), ship("S2", 1000.0, "South")]);
    yard.destinations = vec![berth("North", None, 10.0), berth("South", None, 10.0)];
    let (side_by_side, _) = planned(&yard, Method::Dga);
    assert_eq!(times(&side_by_side), [(10, 1010), (10, 1010)]);
    yard.deliveries[1].destination = Some("North".into());
    assert_eq!(times(&planned(&yard, Method::Dga).0), [(10, 1010), (1610, 2610)]);
    assert_breaks(&yard, &side_by_side, "North has not changed over");
}

#[test]
fn a_destination_caps_each_rate_and_their_sum() {
    let mut yard = two_rows(vec![ship("S1", 2000.0, "North")]);
    let mut at = |max_tph| {
        yard.destinations = vec![berth("North", Some(max_tph), 0.0)];
        planned(&yard, Method::Dga).0
    };
    let together = at(7200.0);
    assert_eq!(times(&together), [(10, 1010), (10, 1010)]);
    assert_eq!(times(&at(1800.0)), [(10, 2010), (2010, 4010)]);
    assert_eq!(times(&at(7199.0)), [(10, 1010), (1010, 2010)]);
    assert_breaks(&yard, &together, "North would get 7200 t/h");
}

#[test]
fn a_delivery_takes_a_second_material_only_when_it_says_so() {
    let mut yard = two_rows(vec![order("D1", 2000.0)]);
    yard.stockpiles[1].material = "goethite".into();
    assert_eq!(planned(&yard, Method::Dga).1.score.short_t, 1000.0);
    yard.deliveries[0].also_takes = vec!["goethite".into()];
    assert_eq!(planned(&yard, Method::Dga).1.score.short_t, 0.0);
}

#[test]
fn a_hold_shuts_in_what_lies_behind_it_and_no_search_waits_for_that() {
    let mut yard = simple(&[(100.0, 60.0); 4], 400.0);
    let (unheld, _) = planned(&yard, Method::Dga);
    cuts_of(&mut yard, 0)[1].held = true;
    assert_breaks(&yard, &unheld, "on hold");
    yard.stockpiles.push(Stockpile { material: "lump".into(), ..pile("B", 1, 200.0, &[(50.0, 60.0)]) });
    yard.deliveries.push(Delivery { material: "lump".into(), ..order("D2", 50.0) });
    Method::all().iter().for_each(|&method| assert_eq!(planned(&yard, method).1.score.short_t, 300.0));
    yard.reclaimers[0].directions = Direction::BOTH.into();
    assert_eq!(planned(&yard, Method::Dga).1.score.short_t, 100.0);
    yard.stockpiles[0].held = true;
    assert_eq!(planned(&yard, Method::Dga).1.score.short_t, 400.0);
}

#[test]
fn small_jobs_let_one_loader_blend_two_piles() {
    let mut yard = simple(&[(1000.0, 58.0)], 2000.0);
    yard.stockpiles.push(pile("B", 1, 20.0, &[(1000.0, 62.0)]));
    (yard.rules.window_t, yard.deliveries[0].window_limits) = (Some(500.0), iron_at_least(60.0));
    assert_close(planned(&yard, Method::Auto).1.score.window, 2.0 * 2.0 / 60.0);
    yard.rules.max_job_t = Some(250.0);
    let (plan, verdict) = planned(&yard, Method::Auto);
    assert_eq!((plan.jobs.len(), verdict.score.window), (8, 0.0));
}

#[test]
fn lots_cut_across_jobs_and_a_small_last_one_is_not_checked() {
    let mut yard = simple(&[(1500.0, 60.0), (2000.0, 56.0)], 2499.0);
    (yard.rules.window_t, yard.deliveries[0].window_limits) = (Some(1000.0), iron_at_least(60.0));
    assert_close(planned(&yard, Method::Psrh).1.score.window, 2.0 / 60.0);
    yard.deliveries[0].tonnes = 2500.0;
    assert_close(planned(&yard, Method::Psrh).1.score.window, (2.0 + 4.0) / 60.0);
    yard.rules.window_t = Some(9000.0);
    assert_close(planned(&yard, Method::Psrh).1.score.window, 1.6 / 60.0);
}

#[test]
fn work_and_travel_stop_for_a_pause_and_then_go_on() {
    let mut yard = simple(&[(3580.0, 60.0), (3600.0, 60.0)], 7180.0);
    yard.reclaimers[0].outages = [1.0, 2.0].map(|from_h| Outage { from_h, to_h: from_h + 0.5, pause: true }).into();
    yard.reclaimers[0].cost_per_h = Some(3600.0);
    let (plan, verdict) = planned(&yard, Method::Psrh);
    assert_eq!(times(&plan), [(10, 3590), (3610 + 1800, 7210 + 3600)]);
    assert_close(verdict.score.money, 7210.0);
}

#[test]
fn a_machine_waits_until_the_other_on_its_rail_can_have_made_way() {
    let mut yard = two_rows(vec![order("D1", 2000.0)]);
    (yard.stockpiles[0].from_m, yard.reclaimers[1].at_m, yard.reclaimers[1].travel_m_per_min) = (190.0, 100.0, 30.0);
    yard.rules.safety_m = 20.0;
    let (on_two_rails, _) = planned(&yard, Method::Dga);
    yard.reclaimers.iter_mut().for_each(|machine| machine.rail = Some("main".into()));
    // R2 backs from 100 m to 220 m at half a metre a second. Later it needs R1 to go from 200 m to -10 m.
    assert_eq!(times(&planned(&yard, Method::Psrh).0), [(180, 1180), (1180 + 420, 2600)]);
    assert_breaks(&yard, &on_two_rails, "in the way on the rail");
}

#[test]
fn with_prices_a_slight_miss_of_grade_beats_a_day_of_demurrage() {
    let mut yard = simple(&[(1000.0, 61.995)], 1000.0);
    yard.stockpiles.push(pile("B", 1, 20.0, &[(1000.0, 63.0)]));
    cuts_of(&mut yard, 1)[0].available_h = 25.0;
    (yard.deliveries[0].due_h, yard.deliveries[0].limits) = (Some(1.0), iron_at_least(62.0));
    let (plan, verdict) = planned(&yard, Method::Auto);
    assert_eq!((plan.jobs[0].stockpile.as_str(), verdict.score.late_s), ("B", 24 * 3600 + 1000));

    let priced = &mut yard.deliveries[0];
    (priced.limits, priced.late_per_h) = (iron_at_least(61.0), Some(900.0));
    priced.penalties = vec![Penalty { mineral: "Fe".into(), below: Some(62.0), above: None, per_t: 1.6 }];
    let (plan, verdict) = planned(&yard, Method::Auto);
    assert_eq!(plan.jobs[0].stockpile, "A");
    assert_close(verdict.score.money, 1.6 * 1000.0 * 0.005);
}

#[test]
fn a_delivery_goes_300_t_short_rather_than_take_waste_that_would_get_it_rejected() {
    let mut yard = simple(&[(5000.0, 62.0), (4700.0, 62.0), (5000.0, 20.0)], 10_000.0);
    yard.deliveries[0].limits = iron_at_least(61.5);
    yard.deliveries.push(order("Landfill", 1000.0));
    assert!(planned(&yard, Method::Auto).1.score.average > 0.0);
    yard.deliveries[0].short_per_t = Some(25.0);
    for &method in Method::all() {
        let verdict = planned(&yard, method).1;
        assert_eq!((verdict.score.average, verdict.score.short_t, verdict.score.money), (0.0, 0.0, 7500.0));
        assert_eq!(verdict.deliveries[0].short_t, 300.0);
    }
}

#[test]
fn in_playback_machines_on_a_rail_never_cross_and_each_stands_at_its_job() {
    use crate::yard::describe::motion::Motion;
    let sample = crate::yard::generate::samples::Sample::named("two-berths").unwrap().yard().unwrap();
    for yard in (0..150)
        .map(|seed| random::random_yard(seed, 5, 5))
        .chain([sample])
        .chain((0..150).map(|seed| random::yard_with_trains(seed, 5, 5)))
    {
        let verdict = check(&yard, &plan_with(&yard, Method::Rga, 1, 1, 1));
        let motion = Motion::new(&yard, &verdict.stays);
        // Times are whole seconds, and no machine here goes over a metre a second.
        let rounding_m = 1.0;
        for time_s in (0..verdict.score.makespan_s).step_by(97) {
            let places = motion.places(&yard, time_s as f64);
            for fleet in (0..places.len()).map(|machine| yard.rail_fleet(machine)) {
                assert!(fleet.windows(2).all(|pair| places[pair[1]] - places[pair[0]] >= yard.rules.safety_m - 1e-6));
            }
            let mut under_way = verdict.stays.iter().filter(|job| (job.start_s..job.end_s).contains(&time_s));
            assert!(under_way.all(|job| (places[job.machine] - job.x).abs() <= rounding_m));
        }
    }
}
