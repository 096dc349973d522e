//! Trains: taking them up, the chart of the ground, builds and pins.

use super::*;
use crate::yard::Subject;

/// The starter yard with a second pile, which is empty, and two trains.
fn two_trains() -> Window {
    let mut window = Window::open_at(None, Rc::new(tempfile::tempdir().unwrap()), [1920.0, 1400.0]);
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Rules");
    window.click("Trains");
    window.click("Plan trains too");
    window.click("+ Add train");
    window.click("Piles");
    for _ in 0..2 {
        window.click("+ Add pile");
    }
    for pile in ["A2: ", "A3: "] {
        window.click(pile);
        window.click("Empty the pile");
    }
    window.plan_briefly();
    window
}

fn tips(window: &mut Window) -> Vec<crate::yard::check::Tipped> {
    window.app().yard.review.holding().unwrap().verdict.tips.clone()
}

#[test]
fn a_yard_without_trains_shows_nothing_of_them() {
    let mut window = Window::open(None);
    window.plan_briefly();
    for page in ["Piles", "Reclaimers", "Stock", "Tables"] {
        window.click(page);
        assert!(
            ["Trains", "Stackers", "Dumper", "Ground", "Stack rate", "Stacking"].iter().all(|word| !window.shows(word))
        );
    }
}

#[test]
fn a_dragged_train_shows_its_cost_and_stays_on_its_pile() {
    let mut window = two_trains();
    window.click("Ground");
    let tip = tips(&mut window)[0];
    let other = if tip.pile == 1 { 2 } else { 1 };
    let ground = window.app().yard.ground();
    let place = |pile| egui::pos2(ground.x((tip.start_s + tip.end_s) / 2), ground.lanes[&pile].center().y);
    let (from, to) = (place(tip.pile), place(other));
    window.0.hover_at(from);
    window.0.drag_at(from);
    for place in [from.lerp(to, 0.3), to] {
        window.0.hover_at(place);
        window.settle();
    }
    assert!(window.shows(&format!("Train 1 on A{}\nIt ", other + 1)));
    window.0.drop_at(to);
    window.settle();
    window.plan_briefly();
    assert_eq!(tips(&mut window)[0].pile, other);

    window.choose("Pile of the train", &format!("A{}", tip.pile + 1));
    window.fill("Name", "Early");
    assert_eq!(tips(&mut window)[0].pile, tip.pile);
    assert!(window.app().yard.review.holding().unwrap().is_train_pinned(0));
    window.click("Pin");
    assert!(!window.app().yard.review.holding().unwrap().is_train_pinned(0));
}

#[test]
fn a_build_shows_its_trains_and_its_ships_and_every_view_takes_new_ore() {
    let mut window = Window::with_sample("rail-port");
    window.plan_briefly();
    let space = &mut window.app().yard;
    let checked = space.review.holding().unwrap();
    let build = checked.verdict.builds.iter().find(|build| build.number > 0 && !build.jobs.is_empty()).unwrap();
    let (job, train) = (build.jobs[0], checked.verdict.tips[build.tips[0]].train);
    let [ship, train] =
        [&checked.yard.deliveries[checked.verdict.jobs[job].delivery].name, &checked.yard.arrivals[train].name]
            .map(String::clone);
    space.desk.select_job(&space.review, checked, job);
    space.desk.playback.time_s = checked.verdict.tips[build.tips[0]].end_s as f64 - 60.0;
    assert!(matches!(space.desk.selected, Subject::Build { .. }));
    window.settle();
    assert!(window.shows(&format!("{ship} takes")) && window.shows(&train));
    for (_, tab) in window.app().yard.tabs() {
        window.click(&tab);
    }
    assert!(window.app().yard.review.holding().is_some());
}
