use super::*;
use crate::search::Choice;

#[test]
fn a_study_is_set_up_tuned_run_and_one_of_its_plans_opened() {
    let mut window = Window::open(None);
    window.click("Studies");
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Remove Automatic");
    window.choose("+ Add a method", "Greedy (DGA)");
    window.choose("+ Add a sample", "scenario-1");
    window.click("Remove terminal");
    window.choose("Kind of budget", "iterations");
    window.fill("Seeds", "5");
    window.click("Tuning");
    window.choose("Tune", "Random greedy (RGA)");
    window.fill("With up to", "60");
    window.click("▶ Run");
    window.wait_for_the_search();
    assert!(window.shows("runs done") && window.shows("Random greedy (RGA), tuned") && window.shows("Kruskal-Wallis"));
    for tab in ["Significance", "Over all problems", "Runs", "Summary"] {
        window.click(tab);
        window.0.run();
    }
    window.click("Tuning");
    window.click("Keep as a preset");

    let folder = tempfile::tempdir().unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    window.fill("Path", folder.path().join("mine.ron").to_str().unwrap());
    window.click("▶ Run");
    window.wait_for_the_search();
    assert_eq!(window.app().study.results.as_ref().unwrap().made, 0, "its runs go with a study that is saved");
    assert!(folder.path().join("mine.results/runs").read_dir().unwrap().count() > 20);

    window.click_on_label("Greedy (DGA)");
    assert!(window.yard().name.starts_with("Scenario 1") && window.shows("no grade limits"));
    window.choose("Method", "★ New study");
    assert_eq!(window.app().yard.methods.chosen.name(), "rga");
}
