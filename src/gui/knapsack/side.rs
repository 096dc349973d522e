//! The left panel: the instance, the experiment, and each algorithm's result.

use super::colour;
use crate::figures::{counted, grouped, mean_and_sd};
use crate::gui::widgets::{Form, Sign, differs, gesture, section, swatch};
use crate::gui::workspace::document::Document;
use crate::knapsack::Setup;
use crate::knapsack::algorithms::Algorithm;
use crate::knapsack::bounds::TailBound;
use crate::knapsack::comparison::Standings;
use crate::search::Choice;
use egui::Ui;
use std::sync::Arc;

pub fn show(
    ui: &mut Ui,
    document: &mut Document<Arc<Setup>>,
    instances: &[Setup],
    standings: Option<&Standings>,
    seed: &mut u32,
) {
    let old = document.value().clone();
    let (mut experiment, mut capacity) = (old.experiment.clone(), old.capacity);
    let before = instances.iter().position(|each| Arc::ptr_eq(&each.items, &old.items)).unwrap_or(0);
    let mut instance = before;
    ui.strong(&old.name).on_hover_text(old.source.as_deref().unwrap_or("Read from a file"));
    ui.weak(format!(
        "{}, weighing {} in all",
        counted(old.items.len(), "item", "items"),
        grouped(old.items.iter().map(|item| item.weight).sum(), 0)
    ));
    Form::show(ui, "instance", |form| {
        if instances.len() > 1 {
            form.choice(
                "Instance",
                "The file has several.",
                &mut instance,
                &Vec::from_iter(instances.iter().map(|each| &each.name).enumerate()),
            );
        }
        let (shifted, unit) = (old.shifted_capacity(), format!("at first ({} unshifted)", grouped(capacity, 0)));
        let (mut typed, help) =
            (shifted, "Where the plot starts. Like the weights it is shifted, once for each item that could fit.");
        form.bounded(
            "Capacity",
            if experiment.shift > 0.0 { &unit } else { "at first" },
            help,
            (0.0, 1e15),
            &mut typed,
        );
        capacity = if differs(&typed, &shifted) { old.capacity_that_shifts_to(typed) } else { capacity };
        form.number("Moves by up to", "(r)", "How far the capacity can jump at once.", &mut experiment.r);
        form.bounded("Moves every", &format!("{}s (τ)", experiment.tick()), "", (1.0, 4e9), &mut experiment.tau);
        form.bounded(
            "Weights vary by",
            "either way (δ)",
            "Each weight is uniform within this of its mean.",
            (0.0, 5e10),
            &mut experiment.delta,
        );
        form.bounded(
            "Risk of overflow",
            "at most (α)",
            "A chance, such as 0.01.",
            (1e-15, 0.999),
            &mut experiment.alpha,
        );
        form.choice(
            "Bounded by",
            "The inequality that guarantees that chance.",
            &mut experiment.bound,
            &TailBound::BOTH,
        );
    });
    section(ui, "Algorithms", true, |ui| algorithms(ui, &mut experiment.algorithms, standings));
    section(ui, "Runs", true, |ui| {
        Form::show(ui, "runs", |form| {
            form.bounded(
                "Runs",
                "of each",
                "The same run of every algorithm meets the same capacities.",
                (1.0, 1000.0),
                &mut experiment.runs,
            );
            let help = "An iteration of NSGA-II judges twenty selections, and one of the others judges one.";
            form.choice(
                "Give each equal",
                help,
                &mut experiment.equal_evaluations,
                &[(true, "evaluations"), (false, "iterations, as the thesis")],
            );
            form.bounded(
                if experiment.equal_evaluations { "Evaluations" } else { "Iterations" },
                "scored",
                "",
                (1.0, 4e9),
                &mut experiment.iterations,
            );
            form.number(
                "Warm-up",
                &format!("{}s", experiment.tick()),
                "Before the capacity moves and scoring begins.",
                &mut experiment.warm_up,
            );
            form.bounded(
                "Shift weights by",
                "",
                "Added to every weight, so that none can be negative.",
                (0.0, 1e10),
                &mut experiment.shift,
            );
            form.number("Seed", "", "Another seed gives other capacities and other luck.", seed);
        });
    });
    if instance != before {
        document.edit("choosing an instance", None, |setup| {
            *setup = Arc::new(Setup { experiment, ..instances[instance].clone() })
        });
    } else if differs(&(&old.experiment, old.capacity), &(&experiment, capacity)) {
        document.edit("the change to the set-up", gesture(ui.ctx()), |setup| {
            *setup = Arc::new(Setup { experiment, capacity, ..Setup::clone(&old) })
        });
    }
}

fn algorithms(ui: &mut Ui, chosen: &mut Vec<Algorithm>, standings: Option<&Standings>) {
    egui::Grid::new("algorithms").min_col_width(20.0).show(ui, |ui| {
        for &algorithm in Algorithm::all() {
            let (mut is_chosen, (name, help)) = (chosen.contains(&algorithm), algorithm.description());
            swatch(ui, "", Sign::Line, colour(algorithm));
            if ui.checkbox(&mut is_chosen, name).on_hover_text(help).changed() {
                chosen.retain(|other| *other != algorithm);
                chosen.extend(is_chosen.then_some(algorithm));
            }
            if let Some(entrant) = standings
                .iter()
                .flat_map(|standings| &standings.entrants)
                .find(|entrant| entrant.algorithm == algorithm)
            {
                let [mean, sd] = mean_and_sd(&entrant.offline_errors).map(|value| grouped(value, 0));
                ui.label(format!("offline error {mean} ± {sd}"))
                    .on_hover_text("The mean and standard deviation over the runs");
            }
            ui.end_row();
        }
    });
    if let Some(price) = standings.and_then(|standings| standings.unavoidable) {
        ui.weak(format!("Of that, {} is the price of the guarantee.", grouped(price, 0)))
            .on_hover_text("No algorithm can avoid it");
    }
}
