use super::*;
use crate::files;
use crate::gui::app::Leaving;
use crate::search::Budget;
use crate::yard::generate::samples::SAMPLES;
use crate::yard::{Plan, Subject, Yard, check::check};
use std::sync::Arc;

impl Window {
    pub(super) fn with_sample(name: &str) -> Self {
        let mut window = Self::open(None);
        window.app().current().0.start(SAMPLES.iter().position(|sample| sample.name == name)).unwrap();
        window.settle();
        window
    }

    pub(super) fn yard(&mut self) -> Arc<Yard> {
        self.app().yard.desk.document.value().yard.clone()
    }

    pub(super) fn plan_briefly(&mut self) {
        self.app().yard.desk.runner.budget = Budget::Iterations(1);
        self.click("▶ Plan");
        self.wait_for_the_search();
    }
}

#[test]
fn a_scheduler_edits_plans_stops_undoes_and_saves() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    let ordered = window.yard().deliveries[0].tonnes;
    window.fill("Tonnes", "90,000");
    assert_eq!(window.yard().deliveries[0].tonnes, 90_000.0);

    window.fill("Seconds to search", "9000");
    window.click("▶ Plan");
    window.wait_until(|app| app.yard.review.checked.is_some());
    assert!(window.shows("of 20 on spec"));
    window.click("⏹ Stop");
    window.wait_for_the_search();
    assert!(window.app().yard.desk.document.value().plan.is_some());

    window.fill("Tonnes", "50000");
    assert!(window.shows("The plan is out of date"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.shows("of 20 on spec"));

    let path = folder.path().join("port.ron");
    window.press(Modifiers::COMMAND, Key::S);
    window.fill("Path", path.with_extension("").to_str().unwrap());
    let (yard, plan): (Yard, Plan) =
        (files::load(&path).unwrap(), files::load(&folder.path().join("port.plan.ron")).unwrap());
    assert_eq!((yard.deliveries[0].tonnes, plan.yard.as_deref()), (90_000.0, Some("port.ron")));
    assert_eq!(check(&crate::yard::ValidYard::new(yard.clone()).unwrap(), &plan).faults, []);
    assert_eq!(window.app().document_name(), "port.ron");

    (0..2).for_each(|_| window.press(Modifiers::COMMAND, Key::Z));
    assert_eq!(window.yard().deliveries[0].tonnes, ordered);
    for file in ["port.ron", "port.plan.ron"] {
        assert!(Window::open(Some(&folder.path().join(file))).shows("of 20 on spec"));
    }
}

#[test]
fn a_figure_that_makes_no_sense_changes_nothing() {
    let mut window = Window::open(None);
    let before = window.yard();
    window.fill("Tonnes", "12o00");
    window.fill("Due", "Friday-ish");
    window.fill("Name", "Ship 2");
    assert_eq!(window.yard(), before);
    window.fill("Due", "2027-03-02 12:30");
    assert_eq!(window.yard().deliveries[0].due_h, Some(30.5));
}

#[test]
fn a_fault_is_listed_and_keeps_the_search_from_starting() {
    let mut window = Window::open(None);
    window.fill("Fe max", "50");
    window.click("▶ Plan");
    assert!(window.app().current().0.control().is_none());
    assert!(window.shows("delivery Ship 1: limits of Fe: the minimum"));
}

#[test]
fn unsaved_work_is_not_dropped_unasked() {
    let mut window = Window::open(None);
    window.click("Duplicate");
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Cancel");
    assert_eq!(window.yard().deliveries.len(), 21);
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Don't save");
    assert_eq!(window.yard().name, "New yard");
}

#[test]
fn a_yard_is_built_from_nothing_and_planned() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Piles");
    window.click("+ Add pile");
    window.fill("Mean Fe", "58");
    window.click("Reclaimers");
    window.click("Repeating breaks");
    window.click("It takes regular breaks");
    window.click("Ships");
    window.fill("Fe min", "61");
    window.click("+ Add ship");
    window.click("Move up");
    window.plan_briefly();
    let yard = window.yard();
    assert_eq!((yard.deliveries[0].name.as_str(), yard.stockpiles[1].mean_grade(0)), ("Ship 2", Some(58.0)));
    assert_eq!(yard.reclaimers[0].outages.len(), 56);
    assert!(window.shows("1 of 1 on spec · 1 with no limits"));
}

#[test]
fn renaming_keeps_the_plan_and_the_selection() {
    let mut window = Window::open(None);
    window.plan_briefly();
    window.fill("Name", "Ore Trader");
    assert!(window.app().yard.review.checked.as_ref().unwrap().holds());
    let renamed = window.yard().deliveries[0].id.key();
    assert_eq!(window.app().yard.desk.selected, Subject::Delivery(renamed));
}

#[test]
fn a_click_in_the_drawing_selects_the_cut_in_every_view() {
    let mut window = Window::open(None);
    let corner = window.0.get_by_label("Drawing of the yard").rect().left_top() + egui::vec2(140.0, 45.0);
    window.click_at(corner);
    let Subject::Cut { bench, position, .. } = window.app().yard.desk.selected else { panic!("no cut is selected") };
    window.click("Tables");
    window.click("Cuts");
    window.type_in_cell(&format!("Tonnes of A1, bench {bench}, position {position}"), "1234");
    let is_it = |cut: &&crate::yard::Cut| (cut.bench, cut.position) == (bench, position);
    assert_eq!(window.yard().stockpiles[0].cuts.iter().find(is_it).unwrap().tonnes, 1234.0);
}

#[test]
fn a_file_that_cannot_be_opened_says_why_and_leaves_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.ron");
    std::fs::write(&path, "(format: \"yard/1\", nmae: \"x\")").unwrap();
    let mut window = Window::open(Some(&path));
    assert!(window.shows("unknown field `nmae`; did you mean name?"));
    window.click("Close");
    assert_eq!(window.yard().name, SAMPLES[0].yard().unwrap().name);
}

/// `run` fails on a control without a name, a missing glyph, or a window that never stops repainting.
#[test]
fn every_view_of_every_sample_is_labelled_and_comes_to_rest() {
    let mut window = Window::open(None);
    for (index, sample) in SAMPLES.iter().enumerate() {
        window.app().current().0.start(Some(index)).unwrap();
        window.plan_briefly();
        let berths = window.yard().words().destinations;
        for tab in [
            "Reclaimers",
            "Piles",
            berths,
            "Rules",
            "Grades",
            "Runs",
            "Recipe",
            "Stock",
            "Search",
            "Problems",
            "Timeline",
            "Tables",
            "Cuts",
            "Piles",
            "Reclaimers",
            berths,
        ] {
            window.click(tab);
            window.0.run();
        }
        assert!(window.shows(" · ends "), "{}", sample.name);
    }
    window.app().ask_before(Leaving::Start(None));
    window.settle();
    assert!(window.shows("has changes that are not saved"));
}
