//! Analyses a second on one core, with every limit checked; and beside it those of a checker in Python, if named.
//!
//! `cargo bench --features internals --bench truss -- [CHECKER.py]`
//!
//! The checker is a module with a function `check(problem, design)` that takes the two files as parsed JSON.

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;
use stockyard_planner::internals::truss::*;

const TIMING: &str = "import json, runpy, sys, timeit
check = runpy.run_path(sys.argv[1])['check']
problem, design = json.loads(sys.argv[2]), json.loads(sys.argv[3])
count, seconds = timeit.Timer(lambda: check(problem, design)).autorange()
print(count / seconds)";

fn rate(mut work: impl FnMut()) -> f64 {
    let (began, mut count) = (Instant::now(), 0.0);
    while began.elapsed().as_secs_f64() < 0.5 {
        (0..100).for_each(|_| work());
        count += 100.0;
    }
    count / began.elapsed().as_secs_f64()
}

fn outside_rate(checker: &Path, ground: &Ground, design: &Design) -> Option<f64> {
    let files = [serde_json::to_string(&ground.truss).ok()?, serde_json::to_string(design).ok()?];
    let output =
        std::process::Command::new("python3").args(["-B", "-c", TIMING]).arg(checker).args(files).output().ok()?;
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().parse().ok()
}

fn main() {
    let checker = std::env::args().skip(1).find(|word| !word.starts_with("--"));
    println!("| truss | analyses a second | the checker's | ratio |\n| --- | --- | --- | --- |");
    for name in ["10-bar", "72-bar", "200-bar"] {
        let ground = Ground::new(Arc::new(named(name).expect("it is built in")));
        let profiles = vec![ground.section(0, 9); ground.groups.len()];
        let mut frame = Frame::new(&ground, &vec![true; profiles.len()]);
        let own = rate(|| {
            assert!(frame.analyse(black_box(&profiles)));
            black_box(frame.worst_ratio(&profiles));
        });
        let areas = ground.groups.iter().map(|&group| (group, profiles[0].area)).collect();
        let design = Design { format: "truss-design/1".into(), areas, ..Design::default() };
        match checker.as_ref().and_then(|checker| outside_rate(Path::new(checker), &ground, &design)) {
            Some(other) => println!("| {name} | {own:.0} | {other:.0} | {:.0} |", own / other),
            None => println!("| {name} | {own:.0} | | |"),
        }
    }
}
