//! Nothing is lost: not in a crash, a failed save, a clash with someone else, or a panic.

use super::*;
use crate::files;
use crate::gui::workspace::storage::Storage;
use crate::search::{Flow, Method, Round};
use crate::yard::Yard;
use std::path::PathBuf;

/// A window on a saved yard whose first delivery has then been changed.
fn edited(folder: &TempDir) -> (Window, PathBuf) {
    let path = folder.path().join("port.ron");
    files::save(&path, &Yard::starter()).unwrap();
    let mut window = Window::open(Some(&path));
    window.fill("Tonnes", "1234");
    (window, path)
}

fn tonnes_in(path: &Path) -> f64 {
    files::load::<Yard>(path).unwrap().deliveries[0].tonnes
}

#[test]
fn unsaved_work_is_offered_back_after_a_crash_and_not_after_an_orderly_end() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = edited(&folder);
    window.plan_briefly();
    window.0.run_steps(20);
    window.wait_until(|app| app.autosave.is_up_to_date());
    let data = window.1.clone();
    assert!(
        !Window::open_with(None, data.clone()).shows("Bring back"),
        "a program that still runs has left nothing behind"
    );
    drop(window);

    let mut window = Window::open_with(None, data.clone());
    assert!(window.shows("unsaved changes to port.ron"));
    window.click("Bring it back");
    assert!(window.shows("no grade limits") && window.app().document_name() == "port.ron •");
    assert_eq!((window.yard().deliveries[0].tonnes, tonnes_in(&path)), (1234.0, 30_000.0));
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(tonnes_in(&path), 1234.0);

    window.fill("Tonnes", "5");
    window.0.run_steps(20);
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Don't save");
    drop(window);
    assert!(!Window::open_with(None, data).shows("Bring back"));
}

#[test]
fn a_released_autosave_still_opens() {
    let storage: Storage =
        files::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/autosave-1.json")).unwrap();
    assert_eq!(storage.path(), Some(Path::new("/yards/port.ron")));
}

#[test]
fn a_failed_save_leaves_the_old_file_whole_and_the_work_open() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = edited(&folder);
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows("it is read-only"));
    window.click("Close");

    window.press(Modifiers::COMMAND, Key::N);
    window.click("Save");
    window.click("Close");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.fill("Path", folder.path().join("gone/port.ron").to_str().unwrap());
    assert!(window.shows("there is no folder"));
    assert_eq!((tonnes_in(&path), window.yard().deliveries[0].tonnes), (30_000.0, 1234.0));
    assert_eq!(window.app().document_name(), "port.ron •");
}

#[test]
fn what_someone_else_wrote_is_not_replaced_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = edited(&folder);
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace("30000", "40000")).unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    window.click("Cancel");
    assert_eq!(tonnes_in(&path), 40_000.0);
    window.press(Modifiers::COMMAND, Key::S);
    window.click("Replace it");
    assert_eq!(tonnes_in(&path), 1234.0);

    std::fs::write(folder.path().join("port.plan.ron"), "theirs").unwrap();
    window.plan_briefly();
    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows("has written port.plan.ron"));
}

#[test]
fn a_panic_in_a_search_becomes_a_message_and_the_window_lives() {
    struct Broken;
    impl Method for Broken {
        type Snapshot = crate::yard::solve::Found;

        fn iterate(&mut self, _: &Round) -> Flow {
            rayon::join(|| (), || panic!("a broken method")).1
        }

        fn snapshot(&self) -> Self::Snapshot {
            unreachable!()
        }
    }
    let mut window = Window::open(None);
    let App { yard, shell, .. } = window.app();
    yard.desk.runner.start(shell, false, || Broken);
    window.wait_to_see("a broken method");
    window.click("Close");
    window.plan_briefly();
    assert!(window.shows("on spec"));
}

#[test]
fn damaged_settings_fall_back_to_the_defaults() {
    struct Damaged(&'static str);
    impl eframe::Storage for Damaged {
        fn get_string(&self, _: &str) -> Option<String> {
            Some(self.0.into())
        }
        fn set_string(&mut self, _: &str, _: String) {}
        fn remove_string(&mut self, _: &str) {}
        fn flush(&mut self) {}
    }
    for text in ["", "\0\0\0", "(recent: [\"a\"", "(recent: 7, types_paths: true)"] {
        let (storage, data) = (Damaged(text), tempfile::tempdir().unwrap());
        let mut creation = eframe::CreationContext::_new_kittest(egui::Context::default());
        creation.storage = Some(&storage);
        let preferences = App::new(&creation, None, data.path().into()).shell.preferences;
        assert!(preferences.recent.is_empty() && !preferences.types_paths);
    }
}

#[test]
fn work_is_copied_while_the_window_is_hidden() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, _) = edited(&folder);
    window.fill("Tonnes", "4321");
    let (context, mut frame) = (window.0.ctx.clone(), eframe::Frame::_new_kittest());
    for _ in 0..6000 {
        eframe::App::logic(window.app(), &context, &mut frame);
        if window.app().autosave.is_up_to_date() {
            break;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let data = window.1.clone();
    drop(window);
    let mut window = Window::open_with(None, data);
    window.click("Bring it back");
    assert_eq!(window.yard().deliveries[0].tonnes, 4321.0);
}
