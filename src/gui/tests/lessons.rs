use super::*;
use crate::gui::lessons::{LESSONS, Sight};
use crate::search::{Budget, Control, Options, drive};
use crate::yard::solve::demo::{Demo, Scene};

fn after(steps: u64, build: impl FnOnce() -> Demo + Send) -> Scene {
    drive(
        build,
        Options { budget: Budget::Iterations(steps), seed: 1, threads: Some(1) },
        &Control::default(),
        |_, _| {},
    )
    .result
}

#[test]
fn every_lesson_opens_steps_turns_its_pages_and_closes() {
    let mut window = Window::open(None);
    for lesson in &LESSONS {
        window.choose("Learn", lesson.title);
        window.wait_until(|app| app.lesson.as_ref().unwrap().sight.is_some());
        (0..3).for_each(|_| window.click("Next"));
        assert!(window.shows("4 of 4"));
        window.0.run();
        window.click("Step");
    }
    window.wait_until(
        |app| matches!(&app.lesson.as_ref().unwrap().sight, Some(Sight::Knapsack(now)) if now.scored == 100),
    );
    window.click("Close the lesson");
    assert!(window.shows("No plan yet"));
}

#[test]
fn the_yard_lessons_show_what_they_say() {
    let verdicts = |least| {
        after(99, || Demo::rule_of_thumb(least))
            .boards
            .iter()
            .map(|board| board.title.ends_with("Accepted"))
            .collect::<Vec<_>>()
    };
    assert_eq!([60.0, 62.0, 63.0].map(verdicts), [[true, true], [false, true], [false, true]]);

    let ants = after(11 * 30 + 4, || Demo::ants(0.3));
    let (board, own) = (&ants.boards[0], &ants.curves[0].1);
    assert!((board.chances.iter().map(|(_, chance)| chance).sum::<f64>() - 1.0).abs() < 1e-9 && board.dug.len() == 3);
    assert!(
        own[20..].iter().map(|point| point[1]).sum::<f64>() < own[..10].iter().map(|point| point[1]).sum::<f64>(),
        "later ants do better"
    );

    for kind in 0..3 {
        let search = after(2000, || Demo::local_search(kind));
        let kept = &search.curves[1].1;
        assert!(search.note.contains("local optimum") && kept.last().unwrap()[1] < kept[0][1] - 10.0);
    }
}

#[test]
fn a_part_of_the_window_is_saved_as_a_picture() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    window.app().shell.commands.push(crate::gui::commands::Command::SavePicture(crate::gui::commands::Region::Lower));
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
