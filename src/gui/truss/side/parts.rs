//! The selected node or bar, and the ways to make many at once.

use super::edit;
use crate::figures::counted;
use crate::gui::truss::desk::{Desk, Tool};
use crate::gui::truss::drawing::about;
use crate::gui::truss::review::Review;
use crate::gui::truss::tools::erase;
use crate::gui::widgets::{Form, Number, choice, differs, name_field, section};
use crate::truss::generate::{Grid, Support};
use crate::truss::{AXES, Part, Point, Truss};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, grid: &mut Grid) {
    let truss = &review.truss;
    edit(
        ui,
        desk,
        "the name",
        &truss.name,
        |truss| &mut truss.name,
        |ui, name| {
            Form::show(ui, "name", |form| {
                drop(form.row("Name", "", |ui| name_field(ui, "Name of the truss", 170.0, name, |_| false)))
            });
        },
    );
    let counts = [
        (truss.nodes.len(), "node", "nodes"),
        (truss.bars.len(), "bar", "bars"),
        (review.groups.len(), "group", "groups"),
    ];
    ui.weak(counts.map(|(count, one, many)| counted(count, one, many)).join(", "));
    if let Some(source) = &truss.source {
        ui.small(source);
    }
    ui.separator();
    ui.horizontal(|ui| picker(ui, truss, desk));
    let selected = desk.selected;
    ui.push_id(selected, |ui| {
        if let Some(index) = truss.nodes.iter().position(|node| selected == Part::Node(node.id)) {
            node(ui, truss, desk, index);
        } else if let Some(index) = truss.bars.iter().position(|bar| selected == Part::Bar(bar.id)) {
            bar(ui, review, desk, index);
        }
    });
    ui.separator();
    section(ui, "Symmetry", false, |ui| symmetry(ui, truss, desk));
    section(ui, "Start from a grid", truss.nodes.is_empty(), |ui| generator(ui, truss, desk, grid));
    if truss.dimensions() == 2
        && !truss.nodes.is_empty()
        && ui.button("Make it a space truss").on_hover_text("It then stands in the plane y = 0, with z up").clicked()
    {
        desk.edit(ui, "the change to a space truss", Truss::lift_into_space);
    }
}

/// All that the drawing's tools do can be done here too, by keyboard.
fn picker(ui: &mut Ui, truss: &Truss, desk: &mut Desk) {
    let nodes = truss.nodes.iter().map(|node| (Part::Node(node.id), format!("Node {}", node.id)));
    let bars = truss.bars.iter().map(|bar| (Part::Bar(bar.id), format!("Bar {}", bar.id)));
    let parts: Vec<_> = [(Part::Whole, "Nothing selected".to_owned())].into_iter().chain(nodes).chain(bars).collect();
    let is_there = parts[1..].iter().any(|(part, _)| *part == desk.selected);
    let mut chosen = if is_there { desk.selected } else { Part::Whole };
    choice(ui, "Selected part", 134.0, &mut chosen, &parts);
    desk.selected = if is_there || chosen != Part::Whole { chosen } else { desk.selected };
    let mut added = None;
    if ui.button("+ Node").clicked() {
        let beyond = truss
            .bounds()
            .map_or(Point::zeros(), |(low, high)| high + Point::x() * ((high - low).max() / 4.0).max(1.0));
        desk.edit(ui, "adding a node", |truss| added = Some(Part::Node(truss.add_node(beyond))));
    }
    if ui
        .add_enabled(truss.nodes.len() > 1, egui::Button::new("+ Bar"))
        .on_hover_text("From the last node; then type its ends")
        .clicked()
    {
        desk.edit(ui, "adding a bar", |truss| {
            let (ids, count): (Vec<_>, _) = (truss.nodes.iter().rev().map(|node| node.id).collect(), truss.bars.len());
            for (&from, &to) in ids.iter().flat_map(|from| ids.iter().map(move |to| (from, to))) {
                if truss.bars.len() == count {
                    truss.add_bar(from, to);
                }
            }
            added = truss.bars.last().map(|bar| Part::Bar(bar.id));
        });
    }
    if ui.add_enabled(is_there, egui::Button::new("Remove")).clicked() {
        erase(ui, desk, desk.selected);
    }
    desk.selected = added.unwrap_or(desk.selected);
}

fn node(ui: &mut Ui, truss: &Truss, desk: &mut Desk, index: usize) {
    let (id, dimensions, case) = (truss.nodes[index].id, truss.dimensions(), desk.case);
    edit(
        ui,
        desk,
        &format!("node {id}"),
        &truss.nodes[index],
        |truss| &mut truss.nodes[index],
        |ui, node| {
            Form::show(ui, "node", |form| {
                let mut at = node.point();
                (0..dimensions).for_each(|axis| form.number(AXES[axis], &truss.units.length, "", &mut at[axis]));
                if differs(&at, &node.point()) {
                    node.at = at.as_slice()[..dimensions].into();
                }
                form.row("Supported along", "", |ui| axis_boxes(ui, dimensions, &mut node.fixed));
                if !node.fixed.is_empty() {
                    form.row("", "", |ui| ui.checkbox(&mut node.optional, "A design may leave it unused"));
                }
            });
        },
    );
    let mut force = truss.load_on(case, id);
    Form::show(ui, "load", |form| {
        let help = format!("In load case {}", case + 1);
        (0..dimensions).for_each(|axis| {
            form.number(&format!("Load along {}", AXES[axis]), &truss.units.force, &help, &mut force[axis])
        });
    });
    if differs(&force, &truss.load_on(case, id)) {
        desk.edit(ui, format!("the load on node {id}"), |truss| truss.set_load(case, id, force));
    }
}

pub fn axis_boxes(ui: &mut Ui, dimensions: usize, letters: &mut String) {
    for name in &AXES[..dimensions] {
        let mut is_in = letters.contains(name);
        if ui.checkbox(&mut is_in, *name).changed() {
            *letters = AXES[..dimensions]
                .iter()
                .copied()
                .filter(|other| if other == name { is_in } else { letters.contains(other) })
                .collect();
        }
    }
}

fn bar(ui: &mut Ui, review: &Review, desk: &mut Desk, index: usize) {
    let old = &review.truss.bars[index];
    edit(
        ui,
        desk,
        &format!("bar {}", old.id),
        old,
        |truss| &mut truss.bars[index],
        |ui, bar| {
            Form::show(ui, "bar", |form| {
                bar.nodes
                    .iter_mut()
                    .zip(["From node", "To node"])
                    .for_each(|(node, label)| form.number(label, "", "", node));
                form.bounded(
                    "Group",
                    "",
                    "Bars of one group share a section, and are kept or removed together.",
                    (1.0, 1e9),
                    &mut bar.group,
                );
            });
        },
    );
    if review.ground.is_some() {
        Form::show(ui, "section", |form| {
            form.row("In this design", "", |ui| super::groups::section_of(ui, review, desk, old.group))
        });
    }
    ui.label(about(review, Part::Bar(old.id), desk.case));
}

fn symmetry(ui: &mut Ui, truss: &Truss, desk: &mut Desk) {
    let memory = ui.scope_id().with(truss.bars.len());
    ui.horizontal(|ui| {
        ui.label("Group mirror images across");
        for (axis, name) in AXES.iter().enumerate().take(truss.dimensions()) {
            if ui.button(*name).accessible_name(format!("Mirror across {name}")).clicked() {
                desk.edit(ui, "grouping mirror images", |truss| {
                    let alone = truss.group_mirrored(axis);
                    ui.data_mut(|data| data.insert_temp(memory, alone));
                });
            }
        }
    });
    if let Some(alone) = ui.data(|data| data.get_temp::<usize>(memory)).filter(|alone| *alone > 0) {
        ui.weak(format!("{} no mirror image.", counted(alone, "bar has", "bars have")));
    }
    if ui.button("Give each bar its own group").clicked() {
        desk.edit(ui, "ungrouping", |truss| truss.bars.iter_mut().for_each(|bar| bar.group = bar.id));
    }
}

fn generator(ui: &mut Ui, truss: &Truss, desk: &mut Desk, grid: &mut Grid) {
    Form::show(ui, "grid", |form| {
        form.choice("Kind", "", &mut grid.support, &[(Support::Bridge, "bridge"), (Support::Cantilever, "cantilever")]);
        form.row("Bays", "With none across, the truss is plane.", |ui| {
            for ((bays, name), least) in grid.bays.iter_mut().zip(["long", "high", "across"]).zip([1.0, 1.0, 0.0]) {
                Number::new(&format!("Bays {name}")).width(32.0).within(least, 500.0).show(ui, bays);
                ui.weak(name);
            }
        });
        form.bounded("Side of a bay", &truss.units.length, "", (1e-9, 1e9), &mut grid.spacing);
        form.bounded("A bar may span", "bays", "", (1.0, 20.0), &mut grid.reach);
        form.number("Total load", &truss.units.force, "Downwards.", &mut grid.load);
    });
    let fits = grid.bays.iter().map(|bays| u64::from(bays + 1)).product::<u64>() <= 1000;
    let button = ui.add_enabled(
        fits,
        egui::Button::new(if truss.nodes.is_empty() { "Make the grid" } else { "Replace the truss with the grid" }),
    );
    if button.on_disabled_hover_text("A truss may have 1,000 nodes").clicked() {
        desk.document.edit("making a grid", None, |work| {
            grid.lay_out(std::sync::Arc::make_mut(&mut work.truss)).ok();
            work.designs = Default::default();
        });
        desk.tool = Tool::Select;
    }
}
