//! The berth chart, pins, a ship's own piles and its laytime.

use super::*;

/// Three ships at one berth, which may overtake each other.
fn three_ships() -> Window {
    let mut window = Window::open_at(None, Rc::new(tempfile::tempdir().unwrap()), [1920.0, 1400.0]);
    window.press(Modifiers::COMMAND, Key::N);
    window.fill("Tonnes", "20000");
    window.click("Laytime and despatch");
    window.click("Its due time follows from laytime");
    window.fill("Despatch", "2400");
    window.click("+ Add ship");
    window.click("+ Add ship");
    window.click("Rules");
    window.0.query_all_by_label("Line-up").next().unwrap().click();
    window.settle();
    window.fill("May be overtaken", "2");
    window.plan_briefly();
    window.click("Line-up");
    window
}

fn calls(window: &mut Window) -> Vec<crate::yard::Call> {
    window.app().yard.review.holding().unwrap().plan.lineup.clone()
}

#[test]
fn a_dragged_ship_shows_its_cost_and_stays_where_it_is_put() {
    let mut window = three_ships();
    let queue = window.app().yard.review.holding().unwrap().verdict.lineup.clone();
    let [first, last] = [queue[0], queue[2]].map(|ship| window.app().yard.bar_of(ship));
    let moved = calls(&mut window)[2].delivery.clone();
    window.0.hover_at(last.center());
    window.0.drag_at(last.center());
    for place in [last.left_center(), first.left_center()] {
        window.0.hover_at(place);
        window.settle();
    }
    assert!(window.shows(&format!("{moved} at Berth 1, first\nIt ")));
    window.0.drop_at(first.left_center());
    window.settle();
    window.plan_briefly();
    assert!(matches!(&calls(&mut window)[0], call if call.pinned && call.delivery == moved));
    assert!(window.shows("Laytime allowed"));

    window.click("Later");
    assert_eq!(calls(&mut window)[1].delivery, moved);
    window.click("Pin");
    assert!(calls(&mut window).iter().all(|call| !call.pinned));
}

#[test]
fn a_banned_pile_leaves_the_recipe_and_new_names_leave_the_plan_whole() {
    let mut window = three_ships();
    window.click("Piles");
    window.click("+ Add pile");
    window.click("Ships");
    window.click("Recipe");
    window.click("Any pile ⏷");
    window.click("A1, 72 kt");
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.shows("The plan is out of date"));
    window.click("Replan with these piles");
    window.wait_for_the_search();
    assert!(window.jobs().iter().all(|job| job.delivery != "Ship 3" || job.stockpile == "A2"));

    window.fill("Name", "Lark");
    window.click("+ Add ship");
    window.click("Berths");
    window.fill("Name", "North berth");
    window.click("Piles");
    window.click("A2: ");
    window.fill("Name", "New");
    assert_eq!((calls(&mut window).len(), &window.yard().deliveries[2].from_piles[..]), (4, &["New".to_owned()][..]));
}

#[test]
fn a_yard_without_a_line_up_has_no_berth_chart() {
    let mut window = Window::open(None);
    window.plan_briefly();
    window.click("Recipe");
    assert!(!window.shows("Any pile"));
    assert!(!window.app().yard.tabs().iter().any(|(_, name)| name == "Line-up"));
}

#[test]
fn a_range_of_tonnes_keeps_its_shares_as_new_tonnes_are_typed() {
    let mut window = Window::with_sample("line-up");
    let old = window.yard().deliveries[1].clone();
    window.click(&format!("{}: ", old.name));
    ["1", "16", "165000"].into_iter().for_each(|tonnes| window.fill("Tonnes", tonnes));
    let shares = |ship: &crate::yard::Delivery| ship.tonnes_range.unwrap().map(|end| (1e4 * end / ship.tonnes).round());
    assert_eq!((window.yard().deliveries[1].tonnes, shares(&window.yard().deliveries[1])), (165_000.0, shares(&old)));
}
