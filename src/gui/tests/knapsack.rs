use super::*;
use crate::knapsack::Setup;

impl Window {
    fn scored(&mut self) -> u32 {
        self.app().knapsack.standings.as_ref().map_or(0, |standings| standings.scored)
    }

    fn step(&mut self) {
        let before = self.scored();
        self.press(Modifiers::NONE, Key::F8);
        self.wait_until(|app| app.knapsack.standings.as_ref().is_some_and(|standings| standings.scored > before));
    }
}

#[test]
fn a_teacher_steps_drags_the_capacity_runs_on_exports_and_saves() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    window.click("Knapsack");
    window.click("G-SEMO");
    window.fill("Evaluations", "3000");
    window.step();
    assert_eq!(window.scored(), 500);

    let before = window.app().knapsack.standings.as_ref().unwrap().capacity;
    let place = window.0.get_by_label("Plot of the population").rect().lerp_inside([0.9, 0.5]);
    window.click_at(place);
    window.step();
    assert!(window.app().knapsack.standings.as_ref().unwrap().capacity > before + 500.0);

    window.click("▶ Resume");
    window.wait_for_the_search();
    assert!(window.shows("Evaluation 3,000") && window.shows("is the price of the guarantee"));
    for tab in ["Packed items", "Bounds", "Offline error"] {
        window.click(tab);
        window.0.run();
    }
    let [curves, setup] = ["curves.csv", "lesson.ron"].map(|name| folder.path().join(name));
    for (key, path) in [(Key::E, &curves), (Key::S, &setup)] {
        window.press(Modifiers::COMMAND, key);
        window.fill("Path", path.to_str().unwrap());
    }
    assert!(std::fs::read_to_string(curves).unwrap().contains("offline error mean,gsemo,3000,"));
    assert_eq!(crate::files::load::<Setup>(&setup).unwrap().experiment.algorithms.len(), 3);
    assert_eq!(Window::open(Some(&setup)).app().document_name(), "lesson.ron");
}

#[test]
fn a_published_instance_opens_in_its_workspace() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tiny.in"), "2\n0 7 4\n1 3 6\n9\n").unwrap();
    assert!(Window::open(Some(&folder.path().join("tiny.in"))).shows("2 items, weighing 10 in all"));
}
