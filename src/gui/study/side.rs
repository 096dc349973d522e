//! The study's definition, editable in place.

use super::{Requests, starter};
use crate::files::{Fault, sample_name};
use crate::gui::shell::file_name;
use crate::gui::widgets::{
    Form, Number, Status, choice, differs, gesture, icon_button, name_field, section, text_field,
};
use crate::gui::workspace::document::Document;
use crate::search::{Budget, Parameter, Range, Settings};
use crate::study::{Entry, Grid, Kind, Source, Study, Tune, Value};
use egui::Ui;
use std::sync::Arc;

pub fn samples(kind: Kind) -> Vec<String> {
    let names: Vec<_> = match kind {
        Kind::Yard => crate::yard::generate::samples::SAMPLES.iter().map(|sample| sample.name).collect(),
        Kind::Truss => crate::truss::examples::EXAMPLES.iter().map(|example| example.name).collect(),
        Kind::Knapsack => crate::knapsack::generate::SAMPLES.iter().map(|sample| sample.0).collect(),
    };
    names.into_iter().map(|name| format!("sample:{name}")).collect()
}

pub fn show(ui: &mut Ui, document: &mut Document<Arc<Study>>, faults: &[Fault], requests: &mut Requests) {
    let mut study = Study::clone(document.value());
    faults.iter().take(5).for_each(|fault| drop(Status::Bad.label(ui, &fault.to_string())));
    Form::show(ui, "study", |form| {
        form.row("Name", "", |ui| name_field(ui, "Name", 220.0, &mut study.name, |_| false));
        let mut kind = study.kind;
        let kinds = [(Kind::Yard, "yards"), (Kind::Truss, "trusses"), (Kind::Knapsack, "knapsacks")];
        form.choice("A study of", "Changing this starts the lists afresh.", &mut kind, &kinds);
        if kind != study.kind {
            study = Study { name: study.name.clone(), ..starter(kind) };
        }
        form.bounded(
            "Seeds",
            "runs of each method",
            "More seeds show smaller differences.",
            (1.0, 10_000.0),
            &mut study.seeds,
        );
        form.row("Each run takes", "With iterations, a study gives the same figures on any machine.", |ui| {
            budget(ui, &mut study.budget)
        });
        if study.kind == Kind::Knapsack {
            let help = "An iteration of NSGA-II judges twenty selections, and one of the others judges one.";
            form.row("", "", |ui| {
                ui.checkbox(&mut study.equal_evaluations, "Count evaluations, not iterations").on_hover_text(help)
            });
        }
    });
    section(ui, "Problems", true, |ui| problems(ui, &mut study, requests));
    section(ui, "Methods", true, |ui| methods(ui, &mut study));
    section(ui, "Tuning", study.tune.is_some(), |ui| tuning(ui, &mut study));
    if differs(&**document.value(), &study) {
        document.edit("the change to the study", gesture(ui.ctx()), |old| *old = Arc::new(study));
        ui.request_repaint();
    }
}

fn budget(ui: &mut Ui, budget: &mut Budget) {
    let (mut is_timed, mut amount) = match *budget {
        Budget::Seconds(seconds) => (true, seconds),
        Budget::Iterations(count) => (false, count as f64),
    };
    let before = (is_timed, amount.to_bits());
    Number::new("Budget of a run").within(if is_timed { 0.001 } else { 1.0 }, 1e9).show(ui, &mut amount);
    choice(ui, "Kind of budget", 90.0, &mut is_timed, &[(false, "iterations"), (true, "seconds")]);
    if before != (is_timed, amount.to_bits()) {
        *budget = if is_timed { Budget::Seconds(amount) } else { Budget::Iterations(amount.ceil() as u64) };
    }
}

/// Each item folds open to its own fields, and has a button that removes it.
fn items<T>(ui: &mut Ui, list: &mut Vec<T>, title: impl Fn(&T) -> String, mut fields: impl FnMut(&mut Ui, &mut T)) {
    let mut removed = None;
    for (index, item) in list.iter_mut().enumerate().take(200) {
        let (title, id) = (title(item), ui.scope_id().with(index));
        let mut state = egui::collapsing_header::CollapsingState::load_with_default_open(ui.ctx(), id, false);
        ui.horizontal(|ui| {
            removed = removed.or(icon_button(ui, "✖", &format!("Remove {title}"), true).then_some(index));
            let sign = if state.is_open() { "⏷" } else { "⏵" };
            if ui.add(egui::Button::new(format!("{sign} {title}")).frame_when_inactive(false).truncate()).clicked() {
                state.toggle(ui);
            }
        });
        state.show_body_unindented(ui, |ui| ui.push_id(index, |ui| fields(ui, item)));
    }
    removed.map(|index| list.remove(index));
}

fn titled(name: &str, grid: &Grid) -> String {
    grid.iter().fold(name.to_owned(), |title, (name, values)| format!("{title} · {name} {}", listed(values)))
}

fn listed(values: &[Value]) -> String {
    values.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")
}

/// A field for each parameter, in which its values are listed.
fn grid(ui: &mut Ui, grid: &mut Grid, parameters: &[Parameter], hint: &'static str) {
    Form::show(ui, "grid", |form| {
        for parameter in parameters {
            let shown = grid.get(parameter.name).map_or_else(String::new, |values| listed(values));
            let take = |text: &str| {
                let words: Vec<_> = text.split([',', ';', ' ']).filter(|word| !word.is_empty()).collect();
                words.iter().try_for_each(|word| Settings::defaults(parameters).set(parameter.name, word))?;
                let values =
                    words.iter().map(|word| word.parse().map_or_else(|_| Value::Word(word.to_string()), Value::Number));
                grid.insert(parameter.name.into(), values.collect());
                grid.retain(|_, values| !values.is_empty());
                Ok(())
            };
            let help = format!("{} Each is {}.", parameter.help, parameter.allowed());
            form.row(parameter.label, &help, |ui| {
                text_field(ui, parameter.label, 220.0, &shown, hint, take).on_hover_text(&help)
            });
        }
    });
}

fn problems(ui: &mut Ui, study: &mut Study, requests: &mut Requests) {
    let kind = study.kind;
    let name = |file: &str| sample_name(file.as_ref()).map_or_else(|| file_name(file.as_ref()), String::from);
    items(
        ui,
        &mut study.problems,
        |source| titled(&name(&source.file), &source.set),
        |ui, source| {
            ui.weak(&source.file);
            grid(ui, &mut source.set, kind.variations(), "as it is, or a list: 1, 2");
        },
    );
    ui.horizontal(|ui| {
        ui.menu_button("+ Add a sample", |ui| {
            let chosen = samples(kind).into_iter().filter(|file| ui.button(name(file)).clicked());
            study.problems.extend(chosen.map(|file| Source { file, ..Source::default() }));
        });
        requests.adds_a_file |= ui.button("+ Add a file…").clicked();
    });
}

fn methods(ui: &mut Ui, study: &mut Study) {
    let kind = study.kind;
    items(
        ui,
        &mut study.methods,
        |entry| titled(kind.method(&entry.method).map_or(&entry.method, |own| own.label), &entry.set),
        |ui, entry| {
            let Ok(method) = kind.method(&entry.method) else { return };
            grid(ui, &mut entry.set, method.parameters, "the default, or a list: 2, 7");
            Form::show(ui, "budget", |form| {
                form.row("Its own budget", "In place of the study's.", |ui| {
                    let mut has_own = entry.budget.is_some();
                    ui.checkbox(&mut has_own, "").accessible_name("It has its own budget");
                    entry.budget = has_own.then(|| entry.budget.unwrap_or(study.budget));
                    entry.budget.iter_mut().for_each(|own| budget(ui, own));
                })
            });
        },
    );
    ui.menu_button("+ Add a method", |ui| {
        let chosen = kind.methods().into_iter().filter(|method| ui.button(method.label).clicked());
        study.methods.extend(chosen.map(|method| Entry { method: method.name, ..Entry::default() }));
    });
}

fn tuning(ui: &mut Ui, study: &mut Study) {
    let tunable = study.kind.methods().into_iter().filter(|method| !method.parameters.is_empty());
    let options: Vec<_> =
        [(None, "nothing")].into_iter().chain(tunable.map(|method| (Some(method.name), method.label))).collect();
    let before = study.tune.as_ref().map(|tune| tune.method.clone());
    let mut chosen = before.clone();
    let help = "Races settings against each other first, and then compares the winner with the defaults.";
    Form::show(ui, "tune", |form| form.choice("Tune", help, &mut chosen, &options));
    let parameters =
        chosen.as_ref().and_then(|name| study.kind.method(name).ok()).map_or(&[][..], |method| method.parameters);
    if chosen != before {
        // Whole numbers, such as the ants, set the cost of a run, and more would always win.
        let range = |parameter: &Parameter| match parameter.range {
            Range::Real(low, high) => Some((parameter.name.into(), vec![Value::Number(low), Value::Number(high)])),
            Range::Choice(names) => {
                Some((parameter.name.into(), names.iter().map(|name| Value::Word(name.to_string())).collect()))
            }
            Range::Whole(..) => None,
        };
        study.tune =
            chosen.map(|method| Tune { method, ranges: parameters.iter().filter_map(range).collect(), runs: 300 });
    }
    if let Some(tune) = &mut study.tune {
        Form::show(ui, "runs", |form| form.number("With up to", "runs", "The thesis allowed 5,000.", &mut tune.runs));
        grid(ui, &mut tune.ranges, parameters, "not tuned, or a range: 1, 10");
    }
}
