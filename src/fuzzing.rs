//! What the fuzzers in `fuzz` do with their bytes. The tests replay their finds through the same functions.

use crate::files::import::{Mapping, import, sheets_of};
use crate::files::{self, Saved};
use crate::knapsack::arena::Arena;
use crate::knapsack::comparison::Comparison;
use crate::knapsack::read;
use crate::search::{Budget, Choice, Control, Method, Options, Preset, drive};
use crate::study::Study;
use crate::truss::analysis::Ground;
use crate::truss::layout::{Asked, Finder, LayoutFile, Problem};
use crate::truss::modelling::Lines;
use crate::truss::{self, Truss};
use crate::yard::check::check;
use crate::yard::explain::Explainer;
use crate::yard::handover::Handover;
use crate::yard::{self, Yard};
use std::path::Path;
use std::sync::{Arc, LazyLock};

fn briefly<M: Method>(build: impl FnOnce() -> M + Send) -> M::Snapshot {
    drive(build, Options { budget: Budget::Seconds(0.002), seed: 1, threads: Some(1) }, &Control::default(), |_, _| {})
        .result
}

/// Any bytes as a table. What is accepted must be a valid problem.
pub fn table(bytes: &[u8]) {
    static PROBLEMS: LazyLock<(Yard, Yard, Truss)> = LazyLock::new(|| {
        (Yard { start: Some("2027-03-01".into()), ..Yard::starter() }, Yard::named("empty"), Truss::blank())
    });
    let (Ok(sheets), path, mapping) = (sheets_of(bytes, None), Path::new("table"), Mapping::default()) else { return };
    for yard in [&PROBLEMS.0, &PROBLEMS.1] {
        assert!(import(yard, path, &sheets, &mapping).ok().is_none_or(|done| done.problem.faults().is_empty()));
    }
    import(&PROBLEMS.2, path, &sheets, &mapping).ok();
}

/// Any text as a knapsack, which is then run a little.
pub fn knapsack(bytes: &[u8]) {
    for mut setup in read::instances("knapsack".as_ref(), &String::from_utf8_lossy(bytes)).into_iter().flatten().take(2)
    {
        (setup.experiment.runs, setup.experiment.warm_up, setup.experiment.iterations) = (1, 20, 50);
        briefly(|| Arena::new(Arc::new(setup), false).map(|arena| Comparison::new(arena, Arc::default()))).ok();
    }
}

/// Any bytes as a DXF drawing.
pub fn drawing(bytes: &[u8]) {
    let truss = Lines::parse(bytes).and_then(|lines| lines.add_to(&Truss::blank()));
    assert!(truss.ok().is_none_or(|truss| truss.bars.iter().all(|bar| bar.nodes[0] != bar.nodes[1])));
}

/// Any text as a saved file. A yard or a truss without faults is solved a little, and the checker must accept the result.
/// What follows a zero byte is checked as its plan or its design.
pub fn problem(bytes: &[u8]) {
    let (whole, path) = (String::from_utf8_lossy(bytes), Path::new("problem.json"));
    let (text, result) = whole.split_once('\0').unwrap_or((&whole, ""));
    files::parse::<Study>(path, text).ok();
    files::parse::<Preset>(path, text).map(|preset| preset.resolve::<yard::solve::Method>()).ok();
    files::parse::<LayoutFile>(path, text).ok();
    files::parse_draft::<Truss>(path, text).into_iter().for_each(layout);
    if let Ok(yard) = yard::generate::samples::parse(path, text) {
        files::parse(path, result).map(|plan| check(&yard, &plan)).ok();
        let method = yard::solve::Method::all()[bytes.len() % yard::solve::Method::all().len()];
        let plan = briefly(|| {
            yard::solve::Planner::new(yard::solve::Task::new(yard.clone()), method, &method.default_settings())
        })
        .plan;
        let verdict = check(&yard, &plan);
        // The plan carries the step's score, so a fault here is also any difference from the checker's.
        assert!(plan.score.is_some() && verdict.faults.is_empty(), "{:?}", verdict.faults);
        assert!(Handover::new(&plan, &verdict).contents("sheet.html".as_ref()).is_ok());
        yard::advance::Followed { yard: &yard, plan: &plan, verdict: &verdict, to_s: crate::clock::hours_to_s(1.0) }
            .as_planned()
            .ok();
        briefly(|| Explainer::new(yard, plan, Some(1)));
    } else if let Ok(truss) = files::parse::<Truss>(path, text) {
        let (ground, method) = (Arc::new(Ground::new(Arc::new(truss))), truss::solve::Method::all()[bytes.len() % 3]);
        files::parse(path, result).map(|design| truss::check::check(&ground, &design)).ok();
        if method.suits(&ground).is_ok() {
            let found = briefly(|| truss::solve::Designer::new(ground.clone(), method, &method.default_settings()));
            found.designs(1).iter().for_each(|design| assert_eq!(truss::check::check(&ground, design).faults, []));
        }
    }
}

fn layout(truss: Truss) {
    if truss::validate_for_a_layout(&truss).is_empty() {
        let asked = Asked::default().or_as_its_region_says(&truss);
        let ground = Arc::new(Ground::new(Arc::new(truss)));
        let Ok(problem) = Problem::new(&ground, asked.source, asked.joint_length) else { return };
        let found = briefly(|| Finder::new(ground, problem, true));
        assert!(found.layout.is_none_or(|layout| layout.truss(&found.problem).is_err() || layout.volume().is_finite()));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn what_the_fuzzers_found_does_no_harm() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
        let files =
            |name| folder.join(name).read_dir().unwrap().map(|file| std::fs::read(file.unwrap().path()).unwrap());
        // Each has its own assertions.
        files("finds").for_each(|bytes| super::table(&bytes));
        for bytes in files("finds").chain(files("formats")) {
            [super::knapsack, super::drawing, super::problem].iter().for_each(|target| target(&bytes));
        }
    }
}
