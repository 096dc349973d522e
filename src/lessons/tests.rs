//! What each page claims, at the lessons' own seed and at twenty others.

use super::blend::{MOST_SILICA, blended};
use super::*;

const SEEDS: std::ops::RangeInclusive<u64> = 1..=21;

fn slides(words: &str, knob: f64, seed: u64) -> Vec<Arc<Slide>> {
    let lesson = LESSONS.iter().find(|lesson| lesson.title.contains(words)).unwrap();
    let all = lesson.slides(knob, seed).unwrap();
    assert!(
        all.iter().all(|slide| slide.caption.line < lesson.pseudocode.len() && !slide.caption.formula.contains("NaN"))
    );
    all
}

fn last(words: &str, knob: f64, seed: u64) -> Arc<Slide> {
    slides(words, knob, seed).pop().unwrap()
}

fn values(slide: &Slide, chart: usize, curve: usize) -> Vec<f64> {
    slide.charts[chart].curves[curve].1.iter().map(|[_, value]| *value).collect()
}

fn end(slide: &Slide, chart: usize, curve: usize) -> f64 {
    values(slide, chart, curve).pop().unwrap()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn yard(slide: &Slide) -> (&Task, &[Board]) {
    let Picture::Yard(task, boards) = &slide.picture else { panic!("it is no yard") };
    (task, boards)
}

fn minutes(board: &Board) -> f64 {
    board.title.split(" min").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap()
}

#[test]
fn the_rule_of_thumb_ignores_grades_and_the_planner_pays_for_them_in_minutes() {
    for seed in SEEDS {
        let ends = [60.0, 62.0, 63.0].map(|least| last("rule of thumb", least, seed));
        let (task, [low, usual, high]) = (yard(&ends[0]).0, ends.each_ref().map(|slide| yard(slide).1));
        let verdicts = [low, usual, high].map(|boards| [0, 1].map(|at| boards[at].title.ends_with("Accepted")));
        assert_eq!(verdicts, [[true, true], [false, true], [false, true]], "{seed}");
        assert!(low[0].dug == high[0].dug && low[0].dug[..8].iter().all(|&cut| task.site.cut(cut).pile == 0));
        assert!(minutes(&usual[0]) < minutes(&usual[1]) && minutes(&usual[1]) < minutes(&high[1]), "{seed}");
    }
}

#[test]
fn the_cheapest_recipe_lies_where_the_limits_meet_and_guessing_only_nears_it() {
    for seed in SEEDS {
        let ends = [61.2, 62.0, 62.2, 63.4].map(|least| last("recipe", least, seed));
        let all = ends.each_ref().map(|slide| if let Picture::Recipes(own) = &slide.picture { own } else { panic!() });
        let passing = all.map(|own| Vec::from_iter(own.tried.iter().copied().filter(|recipe| own.passes(*recipe))));
        for (own, passing) in all.iter().zip(&passing) {
            let [iron, silica, price] = blended(own.solved.unwrap());
            assert!((iron - own.least_iron).abs() < 1e-6 && (silica - MOST_SILICA).abs() < 1e-6);
            assert!((0..3).all(|pile| !own.passes([0, 1, 2].map(|other| f64::from(other == pile)))));
            assert!(
                passing.windows(2).all(|pair| own.passes([0, 1, 2].map(|pile| (pair[0][pile] + pair[1][pile]) / 2.0)))
            );
            assert!(passing.iter().all(|recipe| blended(*recipe)[2] >= price));
        }
        let prices = all.map(|own| blended(own.solved.unwrap())[2]);
        assert!(prices.is_sorted_by(|a, b| a < b) && passing.is_sorted_by(|a, b| a.len() > b.len()), "{seed}");
        assert!(end(&ends[1], 0, 0) < 1.03 * prices[1], "{seed}");
    }
}

#[test]
fn ants_come_to_agree_and_to_do_better_and_agree_sooner_when_pheromone_fades_fast() {
    let mut quick_is_worse = 0;
    for seed in SEEDS {
        let all = slides("ants", 0.3, seed);
        let board = &yard(&all[14]).1[0];
        assert!(board.dug.len() == 3 && (board.chances.iter().map(|(_, own)| own).sum::<f64>() - 1.0).abs() < 1e-9);
        assert!(
            yard(&all[9]).1[0].trails.as_ref().unwrap().is_empty()
                && yard(&all[10]).1[0].trails.as_ref().unwrap().len() == 9
        );
        let (times, shared) = (values(&all[59], 0, 0), values(&all[59], 1, 0));
        assert!(mean(&times[20..]) < mean(&times[..3]) && mean(&shared[20..]) > mean(&shared[..3]), "{seed}");
        assert!(shared[30..].iter().any(|own| *own < 100.0), "{seed}");
        let [slow, quick] = [0.1, 1.0].map(|rho| last("ants", rho, seed));
        assert!(mean(&values(&quick, 1, 0)[1..6]) > mean(&values(&slow, 1, 0)[1..6]), "{seed}");
        quick_is_worse += usize::from(end(&quick, 0, 1) > end(&slow, 0, 1));
    }
    assert!(quick_is_worse > 0);
}

#[test]
fn local_search_keeps_only_gains_and_stops_where_its_move_and_its_start_leave_it() {
    let mut ends = Vec::new();
    for seed in SEEDS {
        ends.push([0.0, 1.0, 2.0].map(|kind| {
            let all = slides("local search", kind, seed);
            let (kept, tried) = (values(all.last().unwrap(), 0, 0), values(all.last().unwrap(), 0, 1));
            assert!(kept.is_sorted_by(|a, b| a >= b) && all.last().unwrap().caption.note.contains("local optimum"));
            assert!(tried.iter().rev().take(24).all(|own| *own >= kept[kept.len() - 1]));
            assert!(all.iter().any(|slide| slide.caption.note.ends_with("no change")), "{seed}");
            kept[kept.len() - 1]
        }));
    }
    assert!(ends.iter().any(|own| own[0] != own[1] || own[1] != own[2]) && ends.iter().any(|own| own[0] != ends[0][0]));
}

#[test]
fn an_ordinary_swarm_draws_together_and_the_novel_one_sees_more() {
    let mut wins = [0; 2];
    for seed in SEEDS {
        let slide = last("novelty", 6.0, seed);
        let Picture::Swarms(swarms) = &slide.picture else { panic!() };
        let [novel, ordinary] = swarms.each_ref().map(|(_, found)| {
            let all = &found.swarm.particles;
            let pairs = all.iter().flat_map(|a| all.iter().flat_map(|b| a.bits.iter().zip(&b.bits)));
            pairs.filter(|(a, b)| a != b).count()
        });
        assert!(ordinary < novel && end(&slide, 0, 1) < end(&slide, 0, 0), "{seed}");
        assert!(swarms[0].1.closest.removed() > 0 && swarms[0].1.closest.is_feasible(), "{seed}");
        assert!(end(&last("novelty", 2.0, seed), 0, 0) < end(&slide, 0, 0), "{seed}");
        let [novel, ordinary] = [0, 1].map(|curve| end(&slide, 1, curve));
        wins = [wins[0] + usize::from(novel < ordinary), wins[1] + usize::from(ordinary < novel)];
    }
    assert!(wins[0] > 0 && wins[1] > 0, "{wins:?}");
}

#[test]
fn a_population_loses_less_and_the_penalty_is_apart_from_the_loss() {
    for seed in SEEDS {
        let [still, usual, wild] = [0.0, 1000.0, 2000.0].map(|jump| last("capacity", jump, seed));
        for slide in [&still, &usual, &wild] {
            let Picture::Knapsack(standings) = &slide.picture else { panic!() };
            let most = standings.entrants[0].trace.optimum.points().iter().map(|[_, own]| *own).fold(0.0, f64::max);
            assert!((0..2).flat_map(|curve| values(slide, 0, curve)).all(|loss| (-1e-6..=most + 1e-6).contains(&loss)));
        }
        assert!(end(&usual, 0, 0) < end(&usual, 0, 1) && end(&usual, 1, 1) > 0.0, "{seed}");
        assert_eq!([end(&still, 1, 0), end(&still, 1, 1)], [0.0; 2], "{seed}");
        assert!(end(&wild, 0, 1) - end(&wild, 0, 0) > end(&still, 0, 1) - end(&still, 0, 0), "{seed}");
    }
}

#[test]
fn a_bound_keeps_more_room_than_real_loads_need() {
    for seed in SEEDS {
        let rooms = [0, 1, 2, 3, 4].map(|choice| {
            let (slide, risk) = (last("chance", choice as f64, seed), 100.0 * chance::RISKS[choice]);
            assert!((47.0..53.0).contains(&end(&slide, 0, 0)) && end(&slide, 0, 1) < risk / 4.0, "{seed}");
            let Picture::Loads(loads) = &slide.picture else { panic!() };
            assert_eq!(
                (loads.rooms[0] < loads.rooms[1], loads.counts.iter().map(|own| own.1).sum()),
                (risk >= 5.0, 4000.0)
            );
            loads.rooms[0].min(loads.rooms[1])
        });
        assert!(rooms.is_sorted());
    }
}
