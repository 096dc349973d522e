//! The program as a script meets it: exit statuses, files and JSON.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stockyard"));
        command.args(words.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }

    /// Gives standard output and standard error.
    #[track_caller]
    fn run(&self, words: &str, status: i32) -> (String, String) {
        let Output { status: ended, stdout, stderr } = self.command(words).output().unwrap();
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(ended.code(), Some(status), "{words}\n{stdout}{stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    fn json(&self, words: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{words} --json"), status).0).unwrap()
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn with_saved_formats() -> Self {
        let folder = Self::new();
        for file in Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats").read_dir().unwrap().flatten() {
            std::fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }
}

#[test]
fn a_yard_is_generated_converted_planned_and_checked() {
    let folder = Folder::new();
    folder.run("generate yard --preset coal-terminal --seed 5 -o coal.ron", 0);
    folder.run("convert coal.ron coal.json", 0);
    folder.run("convert coal.json again.ron", 0);
    assert_eq!(folder.read("coal.ron"), folder.read("again.ron"));

    let printed = folder.json("plan coal.json --method mmas --iterations 2 --set ants=3 -o a.json -o a.ron", 0);
    assert_eq!(printed, serde_json::from_str::<Value>(&folder.read("a.json")).unwrap());
    assert_eq!(printed["yard"], "coal.json");
    assert_eq!(folder.json("check coal.ron a.ron", 0)["valid"], true);
    assert!(folder.run("check sample:port-week a.json", 1).0.contains("job 1 ("));
}

#[test]
fn a_truss_is_generated_designed_and_exported_unless_nothing_is_feasible() {
    let folder = Folder::new();
    folder.run("generate truss --length 3 --height 1 -o bridge.json", 0);
    let design = folder.json("truss bridge.json --iterations 2 --top 3 -o d.json -o d.csv -o d.svg -o d.dxf", 0);
    assert_eq!(design["alternatives"].as_array().unwrap().len(), 2);
    assert_eq!(folder.json("check bridge.json d.json", 0)["weight"], design["weight"]);
    assert!(folder.read("d.svg").starts_with("<svg") && folder.read("d.dxf").ends_with("EOF\n"));
    assert!(folder.run("truss bridge.json --method enumerate", 2).1.contains("up to 12 groups"));

    folder.run("generate truss --length 3 --height 1 --load 1e9 -o heavy.json", 0);
    assert!(folder.run("truss heavy.json --iterations 1 -o none.json", 1).0.contains("limit"));
    assert!(!folder.path("none.json").exists());
}

#[test]
fn a_knapsack_is_generated_and_run_the_same_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.run("generate knapsack --items 30 --kind bounded-strongly-correlated -o k.ron", 0);
    let run = |threads| {
        folder.json(
            &format!("knapsack k.ron --algorithm nsga2 --runs 3 --iterations 500 --warm-up 9 --threads {threads}"),
            0,
        )
    };
    assert_eq!(run(1), run(2));
    assert!(folder.run("knapsack k.ron --alpha 1", 2).1.contains("--alpha is 1"));
}

#[test]
fn bad_usage_ends_with_status_2_and_changes_no_file() {
    let folder = Folder::new();
    folder.run("generate yard --preset scenario-1 -o yard.json", 0);
    let before = folder.read("yard.json");
    for (words, cause) in [
        ("plan yard.json -o ok.json -o gone/plan.json", "there is no folder gone"),
        ("plan yard.json -o ok.json -o plan.txt", "must end in"),
        ("plan yard.json -o ./yard.json", "is an input"),
        ("plan yard.json -o ok.json --method mmas --set rho=7", "rho must be a number from 0.01 to 1"),
        ("plan yard.json -o ok.json --method mmas --set ant=7", "did you mean ants?"),
        ("plan yard.json -o ok.json --seconds nan", "above 0"),
        ("plan missing.ron -o ok.json", "missing.ron: cannot be read"),
        ("check yard.json yard.json", "this is a yard/1 file, and plan/1 is needed"),
    ] {
        let (stdout, stderr) = folder.run(words, 2);
        assert!(stdout.is_empty() && stderr.contains(cause), "{words}: {stderr}");
    }
    assert_eq!((folder.0.path().read_dir().unwrap().count(), folder.read("yard.json")), (1, before));
}

#[test]
fn a_file_of_each_released_format_opens_whole() {
    let folder = Folder::with_saved_formats();
    // The plan's saved score is checked too, and it depends on every rule.
    folder.run("check yard-1.ron plan-1.json", 0);
    folder.run("convert yard-1.ron copy.json", 0);
    folder.run("convert plan-1.json copy.ron", 0);
    folder.run("check copy.json copy.ron", 0);
    folder.run("check truss-1.ron truss-design-1.json", 0);
    folder.run("convert truss-1.ron copy.json", 0);
    folder.run("convert truss-design-1.json copy.ron", 0);
    folder.run("check copy.json copy.ron", 0);
    assert_eq!(folder.json("knapsack knapsack-1.ron --algorithm dp", 0)["optimum"], 19.5);
    let replay = folder.json("knapsack knapsack-1.ron", 0);
    assert_eq!((&replay["iterations"], replay["offline_error"]["runs"].as_array().unwrap().len()), (&300.into(), 2));
}

#[cfg(all(target_os = "linux", feature = "gui"))]
#[test]
fn with_no_display_it_says_so_and_offers_the_commands() {
    let (_, stderr) = Folder::new().run("", 2);
    assert!(stderr.contains("there is no display") && stderr.contains("stockyard plan"), "{stderr}");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_the_search_and_still_saves_the_best_plan() {
    let folder = Folder::new();
    let mut command = folder.command("plan sample:port-week --method mmas --seconds 600 -o plan.json");
    let child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    // The search's threads start only after the signal's handler is in place.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 3 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    assert!(String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().contains("stopped early"));
    folder.run("check sample:port-week plan.json", 0);
}
