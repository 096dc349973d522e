//! The study as its file holds it. `docs/studies.md` explains each field.

use crate::files::{self, Fault, Faults, Saved, is_default, whole};
use crate::knapsack::algorithms::Algorithm;
use crate::search::{Budget, Choice, Parameter, Range, Settings};
use crate::{truss, yard};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

pub const MOST_RUNS: f64 = 200_000.0;
const MOST_ENTRANTS: f64 = 100.0;
const MOST_PROBLEMS: f64 = 1000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub format: String,
    pub name: String,
    pub kind: Kind,
    pub problems: Vec<Source>,
    #[serde(default)]
    pub methods: Vec<Entry>,
    /// Each method runs on each problem with the seeds from 1 to this.
    #[serde(deserialize_with = "whole::one")]
    pub seeds: u32,
    pub budget: Budget,
    /// For knapsacks: a budget of iterations counts evaluations, so that every algorithm makes as many.
    #[serde(default, skip_serializing_if = "is_default")]
    pub equal_evaluations: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tune: Option<Tune>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Yard,
    Truss,
    Knapsack,
}

/// By a parameter's name, the values to try. Every combination is tried.
pub type Grid = BTreeMap<String, Vec<Value>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number or a quoted word")]
pub enum Value {
    Number(f64),
    Word(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Source {
    /// Relative to the study's file, or a built-in one such as `sample:port-week`.
    pub file: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub set: Grid,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub method: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub set: Grid,
    /// In place of the study's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub budget: Option<Budget>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tune {
    pub method: String,
    /// For a number its least and greatest value, and for a choice those to choose from.
    pub ranges: Grid,
    /// How many runs the tuning may take.
    #[serde(deserialize_with = "whole::one")]
    pub runs: u32,
}

/// A method as a study sees it, whichever problem it is for.
#[derive(Clone)]
pub struct Offered {
    pub name: String,
    pub label: &'static str,
    pub parameters: &'static [Parameter],
}

pub const BOUND: Parameter = Parameter {
    name: "bound",
    label: "Bound",
    help: "The bound on the chance of overflow.",
    range: Range::Choice(&["chebyshev", "chernoff"]),
    default: 0.0,
};

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Word(word) => f.write_str(word),
        }
    }
}

impl Kind {
    pub fn methods(self) -> Vec<Offered> {
        fn all<C: Choice>(parameters: fn(C) -> &'static [Parameter]) -> Vec<Offered> {
            C::all()
                .iter()
                .map(|&each| Offered { name: each.name(), label: each.description().0, parameters: parameters(each) })
                .collect()
        }
        match self {
            Self::Yard => all(yard::solve::Method::parameters),
            Self::Truss => all(truss::solve::Method::parameters),
            Self::Knapsack => all(|_: Algorithm| &[BOUND]),
        }
    }

    pub fn method(self, name: &str) -> Result<Offered, String> {
        let all = self.methods();
        let names = || all.iter().map(|method| method.name.as_str()).collect::<Vec<_>>().join(", ");
        all.iter()
            .find(|method| method.name == name)
            .cloned()
            .ok_or_else(|| format!("there is no such method; there are {}", names()))
    }

    /// What a problem's own `set` may change.
    pub fn variations(self) -> &'static [Parameter] {
        const fn varied(name: &'static str, help: &'static str, range: Range) -> Parameter {
            Parameter { name, label: name, help, range, default: f64::NAN }
        }
        const YARD: &[Parameter] = &[
            varied("deliveries", "Only this many of the first deliveries.", Range::Whole(1, 10_000)),
            varied("reclaimers", "Only this many of the first reclaimers.", Range::Whole(1, 200)),
            varied("directions", "1 digs forward only, and 2 both ways.", Range::Whole(1, 2)),
        ];
        const KNAPSACK: &[Parameter] = &[
            varied("r", "The most that the capacity moves at once.", Range::Whole(0, u32::MAX)),
            varied("tau", "Iterations between moves.", Range::Whole(1, u32::MAX)),
            varied("delta", "Each weight is uniform within this of its mean.", Range::Real(0.0, 5e10)),
            varied("alpha", "The greatest chance of overflow that is accepted.", Range::Real(1e-15, 0.999)),
        ];
        match self {
            Self::Yard => YARD,
            Self::Truss => &[],
            Self::Knapsack => KNAPSACK,
        }
    }
}

/// Each combination's settings, and words such as `beta=7` for the values that the grid names.
pub fn combinations(grid: &Grid, parameters: &[Parameter]) -> Vec<(Settings, Vec<String>)> {
    let in_order = parameters.iter().filter_map(|parameter| grid.get_key_value(parameter.name));
    in_order.fold(vec![(Settings::defaults(parameters), Vec::new())], |so_far, (name, values)| {
        let extended = so_far.into_iter().flat_map(|(settings, words)| {
            values.iter().filter_map(move |value| {
                let mut settings = settings.clone();
                settings.set(name, &value.to_string()).ok()?;
                Some((settings, [words.clone(), vec![format!("{name}={value}")]].concat()))
            })
        });
        extended.collect()
    })
}

fn size(grid: &Grid) -> f64 {
    grid.values().map(|values| values.len() as f64).product()
}

impl Study {
    /// With the tuning's, and with those of the tuned and the default settings.
    pub fn runs(&self) -> f64 {
        let (problems, entrants) = self.sizes();
        problems * entrants * f64::from(self.seeds) + self.tune.as_ref().map_or(0.0, |tune| tune.runs.into())
    }

    fn sizes(&self) -> (f64, f64) {
        let tuned = self.tune.iter().map(|tune| if self.has_defaults_of(&tune.method) { 1.0 } else { 2.0 });
        let entrants = self.methods.iter().map(|entry| size(&entry.set)).chain(tuned).sum();
        (self.problems.iter().map(|source| size(&source.set)).sum(), entrants)
    }

    pub(super) fn has_defaults_of(&self, method: &str) -> bool {
        self.methods.iter().any(|entry| entry.method == method && entry.set.is_empty() && entry.budget.is_none())
    }

    /// With each problem's file found from the folder of `path`, where the study was read.
    pub fn resolved(self, path: &Path) -> Self {
        let folder = std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).with_file_name("");
        self.with_files(|file| folder.join(file).to_string_lossy().into_owned())
    }

    /// The way back: as it should be saved at `path`.
    pub fn relative_to(self, path: &Path) -> Self {
        self.with_files(|file| files::relative_to(file.as_ref(), path))
    }

    fn with_files(mut self, change: impl Fn(&str) -> String) -> Self {
        let own = self.problems.iter_mut().filter(|source| files::sample_name(source.file.as_ref()).is_none());
        own.for_each(|source| source.file = change(&source.file));
        self
    }
}

fn check_grid(found: &mut Faults<()>, grid: &Grid, parameters: &[Parameter]) {
    for (name, values) in grid {
        if values.is_empty() {
            found.add(format!("{name} has no values"));
        }
        let wrong = values.iter().find_map(|value| Settings::defaults(parameters).set(name, &value.to_string()).err());
        wrong.into_iter().for_each(|cause| found.add(cause));
        if values.len() > 1000 || (1..values.len()).any(|at| values[..at].contains(&values[at])) {
            found.add(format!("{name} has a value twice, or over 1,000 values"));
        }
    }
}

fn check_budget(found: &mut Faults<()>, budget: Budget) {
    match budget {
        Budget::Seconds(seconds) => found.within("seconds", seconds, 0.001..=1e6),
        Budget::Iterations(count) => found.within("iterations", count as f64, 1.0..=1e9),
    };
}

impl Saved for Study {
    const FORMAT: &'static str = "study/1";
    #[rustfmt::skip]
    const FIELDS: &'static [&'static str] = &[
        "format", "name", "kind", "problems", "methods", "seeds", "budget", "tune", "file", "set", "method", "ranges", "runs",
        "equal_evaluations",
    ];

    fn format(&self) -> &str {
        &self.format
    }

    fn faults(&self) -> Vec<Fault> {
        let (mut found, (problems, entrants)) = (Faults::new(()), self.sizes());
        found.within("the number of problems", problems, 1.0..=MOST_PROBLEMS);
        found.within("the number of methods", entrants, 1.0..=MOST_ENTRANTS);
        found.within("seeds", self.seeds.into(), 1.0..=10_000.0);
        found.within("the number of runs", self.runs(), 0.0..=MOST_RUNS);
        check_budget(&mut found, self.budget);
        if self.equal_evaluations && self.kind != Kind::Knapsack {
            found.add("equal_evaluations is for knapsacks; give other methods equal seconds");
        }
        for source in self.problems.iter().take(MOST_PROBLEMS as usize) {
            found.at((), format!("problem {}", source.file));
            check_grid(&mut found, &source.set, self.kind.variations());
        }
        for entry in self.methods.iter().take(MOST_ENTRANTS as usize) {
            found.at((), format!("method {}", entry.method));
            entry.budget.into_iter().for_each(|budget| check_budget(&mut found, budget));
            match self.kind.method(&entry.method) {
                Ok(method) => check_grid(&mut found, &entry.set, method.parameters),
                Err(cause) => found.add(cause),
            }
        }
        if let Some(tune) = &self.tune {
            found.at((), format!("tuning {}", tune.method));
            found.within("the number of ranges", tune.ranges.len() as f64, 1.0..=f64::MAX);
            found.within("runs", tune.runs.into(), 50.0..=MOST_RUNS);
            let parameters =
                self.kind.method(&tune.method).map_err(|cause| found.add(cause)).map_or(&[][..], |own| own.parameters);
            check_grid(&mut found, &tune.ranges, parameters);
            for parameter in parameters.iter().filter(|parameter| !matches!(parameter.range, Range::Choice(_))) {
                match tune.ranges.get(parameter.name).map(Vec::as_slice) {
                    Some([Value::Number(low), Value::Number(high)]) if low < high => {}
                    Some(_) => {
                        found.add(format!("{} needs two numbers: its least and its greatest value", parameter.name))
                    }
                    None => {}
                }
            }
        }
        found.finish().into_iter().map(|((), fault)| fault).collect()
    }
}
