use super::*;
use crate::gui::workspace::Workspace;
use crate::lessons::LESSONS;

#[test]
fn every_lesson_is_given_with_the_keys_of_a_remote() {
    let mut window = Window::open(None);
    window.choose("Learn", LESSONS[0].title);
    let key = |window: &mut Window, key| window.press(Modifiers::NONE, key);
    let note = |window: &mut Window| {
        window.app().lesson.as_ref().unwrap().slide().map(|own| own.caption.formula.clone() + &own.caption.note)
    };
    for lesson in &LESSONS {
        window.wait(|window| note(window).is_some());
        let first = note(&mut window);
        key(&mut window, Key::ArrowRight);
        window.wait(|window| note(window) != first);
        key(&mut window, Key::ArrowLeft);
        assert!(note(&mut window) == first && window.shows(lesson.pseudocode[0]), "{}", lesson.title);
        key(&mut window, Key::End);
        window.wait_until(|app| app.lesson.as_ref().unwrap().is_recorded());
        key(&mut window, Key::ArrowUp);
        assert_eq!(window.app().lesson.as_ref().unwrap().earlier.len(), 1, "{}", lesson.title);
        (0..3).for_each(|_| key(&mut window, Key::PageDown));
        assert!(window.shows("4 of 4") && window.shows(lesson.title));
        key(&mut window, Key::PageDown);
    }
    key(&mut window, Key::Escape);
    assert!(window.shows("No plan yet"));
}

#[test]
fn a_colony_a_local_search_and_the_automatic_planner_show_how_they_work() {
    let mut window = Window::open(None);
    window
        .app()
        .yard
        .start(crate::yard::generate::samples::SAMPLES.iter().position(|own| own.name == "three-reclaimers"))
        .unwrap();
    window.settle();
    for (method, words) in [
        ("Ant colony (MMAS)", "Steps shared"),
        ("Iterated local search", "After the kick"),
        ("Automatic", "First plan"),
    ] {
        window.choose("Method", method);
        window.app().yard.desk.runner.budget = crate::search::Budget::Iterations(2);
        window.press(Modifiers::NONE, Key::F5);
        window.wait_for_the_search();
        window.click("Search");
        window.click("How it works");
        assert!(window.shows(words), "{method}");
    }
}

#[test]
fn a_part_of_the_window_is_saved_as_a_picture() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    window
        .app()
        .shell
        .commands
        .push(crate::gui::shell::commands::Command::SavePicture(crate::gui::shell::commands::Region::Lower));
    window.settle();
    window.0.get_by_label("Path").focus();
    window.press(Modifiers::COMMAND, Key::A);
    window.0.event(egui::Event::Text(folder.path().join("plot").display().to_string()));
    window.0.key_press(Key::Enter);
    // The test stands in for the display.
    let asked = |command: &egui::ViewportCommand| {
        if let egui::ViewportCommand::Screenshot(own) = command { Some(own.clone()) } else { None }
    };
    let callback = (0..10).find_map(|_| {
        window.0.step();
        window.0.output().viewport_output.values().flat_map(|output| &output.commands).find_map(asked)
    });
    callback.unwrap().complete(egui::ColorImage::filled([1280, 720], egui::Color32::RED).into());
    window.settle();
    let (saved, wanted) = (image::open(folder.path().join("plot.png")).unwrap(), window.app().shell.regions[1]);
    assert!(
        (saved.width() as f32 - wanted.width()).abs() <= 1.0 && (saved.height() as f32 - wanted.height()).abs() <= 1.0
    );
}
