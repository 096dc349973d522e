//! The left panel's page for a layout: how fine and how simple it is, and the figures of what is selected.

use super::LayoutView;
use super::tools::Tool;
use crate::figures::{counted, to_digits};
use crate::gui::truss::desk::Desk;
use crate::gui::truss::side::node_fields;
use crate::gui::widgets::{Form, Number, choice, differs};
use crate::truss::layout::{MOST_TO_MOVE, Source};
use crate::truss::modelling::{Feature, rectangle};
use crate::truss::units::Measure;
use crate::truss::{Part, Point, Region, Truss, Units, point};
use egui::{Slider, Ui};

/// What is typed for things that are not there yet, in these units.
#[derive(Default)]
pub struct Fields {
    units: Option<Units>,
    load: Point,
    size: Point,
}

impl Fields {
    fn follow(&mut self, units: &Units) {
        if self.units.replace(units.clone()).as_ref() != Some(units) {
            self.load = Point::y() * units.of_si(Measure::Force, -50_000.0);
            self.size = Point::new(4.0, 2.0, 0.0).map(|own| to_digits(units.of_si(Measure::Length, own), 2));
        }
    }

    pub fn new_load(&mut self, truss: &Truss) -> Point {
        self.follow(&truss.units);
        self.load
    }
}

/// It gives a value only once it is let go, since each starts a search and is a step to undo.
fn slider(ui: &mut Ui, name: &str, value: f64, style: impl FnOnce(&mut f64) -> Slider<'_>) -> Option<f64> {
    let memory = ui.scope_id().with(name);
    let mut own = ui.data_mut(|data| data.remove_temp::<f64>(memory)).unwrap_or(value);
    ui.spacing_mut().slider_width = 150.0;
    let response =
        ui.add(style(&mut own).clamping(egui::SliderClamping::Edits).update_while_editing(false)).accessible_name(name);
    if response.dragged() {
        ui.data_mut(|data| data.insert_temp(memory, own));
    }
    (!response.dragged() && (response.changed() || response.drag_stopped()) && own != value).then_some(own)
}

impl LayoutView {
    pub fn side(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let truss = desk.document.value().truss.clone();
        self.side.follow(&truss.units);
        match &truss.region {
            Some(region) if region.outline.is_empty() => self.first_outline(ui, &truss, desk),
            Some(region) => {
                Form::show(ui, "layout", |form| self.settings(form, &truss, desk));
                ui.separator();
                self.selection(ui, &truss, region, desk);
            }
            None => Form::show(ui, "layout", |form| self.settings(form, &truss, desk)),
        }
        ui.separator();
        ui.weak("A layout is the least material that carries the loads within the stresses under Limits. It ignores buckling, deflection and self-weight. A design made of it is checked for all that Loads and Limits ask. Members keep clear of a hole by their centre lines, so draw it with room to spare.");
        if truss.region.is_some() && ui.button("Remove the region").clicked() {
            desk.edit(ui, "removing the region", |truss| truss.region = None);
            desk.is_laying_out = !truss.bars.is_empty();
        } else if truss.region.is_none() && truss.dimensions() == 2 && ui.button("Draw a region instead").clicked() {
            desk.begin_a_region(ui);
        }
    }

    fn first_outline(&mut self, ui: &mut Ui, truss: &Truss, desk: &mut Desk) {
        ui.label("Draw the outline on the right, or start from a rectangle.");
        Form::show(ui, "rectangle", |form| {
            for (axis, name) in ["Width", "Height"].into_iter().enumerate() {
                form.bounded(name, &truss.units.length, "", (1e-9, 1e9), &mut self.side.size[axis]);
            }
        });
        if ui.button("Make the rectangle").clicked() {
            let low = truss.bounds().map_or(Point::zeros(), |(low, _)| low);
            desk.edit(ui, "the outline", |truss| Tool::Outline.close(truss, rectangle(low, low + self.side.size)));
            self.board.tool = Some(Tool::Wall);
        }
    }

    fn settings(&mut self, form: &mut Form, truss: &Truss, desk: &mut Desk) {
        let of_nodes = truss.bounds().map_or(1.0, |(low, high)| (high - low).max());
        let (size, length) =
            truss.region.as_ref().map_or((of_nodes, self.asked.joint_length), |own| (own.size(), own.joint_length));
        if let Some(region) = &truss.region {
            let points = self.problem().map(|problem| counted(problem.joints.len(), "point", "points"));
            form.row(
                "Grid",
                "How many cells it has along the longer side. A finer one gives a lighter layout, more slowly.",
                |ui| {
                    let range = 4.0..=Region::MOST_DIVISIONS.into();
                    let new = slider(ui, "Cells of the grid", region.divisions.into(), |own| {
                        Slider::new(own, range).integer().suffix(" cells")
                    });
                    new.into_iter().for_each(|new| {
                        desk.edit(ui, "the change of grid", |truss| {
                            truss.change_region(|own| own.divisions = new as u32)
                        })
                    });
                },
            );
            form.row("", "", |ui| {
                ui.weak(
                    points
                        .map_or("Slide right for a finer one".into(), |own| format!("A joint may be at any of {own}")),
                )
            });
        } else {
            let sources = [(Source::Bars, "the truss's own bars"), (Source::AllPairs, "any between two nodes")];
            form.choice("Members", "", &mut self.asked.source, &sources);
        }
        let help = "Each member is charged as if it were longer by this share of the whole size. More gives fewer members, and more weight.";
        form.row("Charge for joints", help, |ui| {
            let new = slider(ui, "Charge for joints", to_digits(100.0 * length / size, 3), |own| {
                Slider::new(own, 0.0..=50.0).logarithmic(true).smallest_positive(0.1).max_decimals(1).suffix(" %")
            });
            match new.map(|percent| to_digits(percent * size / 100.0, 4)) {
                Some(new) if truss.region.is_none() => self.asked.joint_length = new,
                Some(new) => {
                    desk.edit(ui, "the charge for joints", |truss| truss.change_region(|own| own.joint_length = new))
                }
                None => {}
            }
        });
        let hint = match length > 0.0 {
            true => format!("As if members were {} {} longer", crate::figures::significant(length), truss.units.length),
            false => "Slide right for fewer members".into(),
        };
        form.row("", "", |ui| ui.weak(hint));
        let help = "Lets the joints leave the grid, and merges those that meet";
        let mut moves = truss.region.as_ref().map_or(self.asked.moves_joints, |region| region.move_joints);
        form.row("Tidy", help, |ui| match ui.checkbox(&mut moves, "Move the joints").on_hover_text(help).changed() {
            true if truss.region.is_none() => self.asked.moves_joints = moves,
            true => desk.edit(ui, "moving the joints", |truss| truss.change_region(|own| own.move_joints = moves)),
            false => {}
        });
        let least = self.found.as_ref().and_then(|found| found.least).filter(|_| moves);
        if let Some(((problem, layout), least)) = self.result().zip(least) {
            let words = match layout.members.len() > MOST_TO_MOVE {
                true => "It has too many members to move".into(),
                false => format!("On the grid it weighed {}", crate::truss::export::layout::weight(problem, least)),
            };
            form.row("", "", |ui| ui.weak(words));
        }
    }

    /// All that the drawing's tools do can be done here too, by keyboard.
    fn selection(&mut self, ui: &mut Ui, truss: &Truss, region: &Region, desk: &mut Desk) {
        if self.board.tool() == Tool::Load {
            Form::show(ui, "new load", |form| {
                form.row("The next load", "Down is negative. A drag spreads it as a total.", |ui| {
                    for (axis, name) in ["x", "y"].into_iter().enumerate() {
                        ui.weak(name);
                        Number::new(&format!("The next load along {name}"))
                            .width(60.0)
                            .show(ui, &mut self.side.load[axis]);
                    }
                    ui.weak(&truss.units.force);
                })
            });
            ui.separator();
        }
        ui.horizontal(|ui| self.picker(ui, region, desk));
        if let Some(index) = truss.nodes.iter().position(|node| desk.selected == Part::Node(node.id)) {
            ui.push_id(desk.selected, |ui| node_fields(ui, truss, desk, index));
        } else if let Some(feature) = self.board.selected.filter(|own| !region.corners_of(*own).is_empty()) {
            let mut new = region.clone();
            ui.push_id(feature, |ui| {
                Form::show(ui, "feature", |form| feature_fields(form, &mut new, feature, &truss.units.length))
            });
            if differs(region, &new) {
                let change = format!("the change to {}", feature.title().to_lowercase());
                desk.edit(ui, change, |truss| truss.change_region(|own| *own = new));
            }
        }
    }

    fn picker(&mut self, ui: &mut Ui, region: &Region, desk: &mut Desk) {
        let nodes = self
            .posed
            .iter()
            .flat_map(|posed| &posed.anchors.truss.nodes)
            .map(|node| ((Some(node.id), None), format!("Node {}", node.id)));
        let features = region.features().map(|own| ((None, Some(own)), own.title()));
        let all = Vec::from_iter([((None, None), "Nothing selected".into())].into_iter().chain(features).chain(nodes));
        let now = if let Part::Node(id) = desk.selected { (Some(id), None) } else { (None, self.board.selected) };
        let before = Some(now).filter(|now| all.iter().any(|(own, _)| own == now)).unwrap_or_default();
        let (mut chosen, ((low, high), [middle, size])) = (before, (region.bounds(), region.box_of(Feature::Outline)));
        choice(ui, "Selected part of the region", 120.0, &mut chosen, &all);
        if ui.button("+ Hole").clicked() {
            desk.edit(ui, "the hole", |truss| {
                Tool::Hole.close(truss, rectangle(middle - size / 8.0, middle + size / 8.0))
            });
            chosen = (None, Some(Feature::Hole(region.holes.len())));
        }
        if ui.button("+ Wall").clicked() {
            desk.edit(ui, "the wall", |truss| {
                truss.change_region(|own| own.walls.push([[low.x, low.y], [low.x, high.y]]))
            });
            chosen = (None, Some(Feature::Wall(region.walls.len())));
        }
        if ui.button("+ Node").on_hover_text("For a load or a support").clicked() {
            let spots = [0.0, 0.5, -0.5, 0.25, -0.25].map(|share| point(&[high.x, middle.y + share * size.y]));
            desk.edit(ui, "adding a node", |truss| {
                let free = spots.into_iter().find(|at| truss.node_at(*at).is_none());
                chosen = (Some(truss.push_node(free.unwrap_or(middle))), None);
            });
        }
        if ui.add_enabled(before != (None, None), egui::Button::new("Remove")).clicked() {
            desk.edit(ui, "erasing", |truss| {
                before.0.into_iter().for_each(|id| truss.remove_node(id));
                before.1.into_iter().for_each(|feature| truss.change_region(|own| own.remove(feature)));
            });
            chosen = (None, None);
        }
        if chosen != before {
            (desk.selected, self.board.selected) = (chosen.0.map_or(Part::Whole, Part::Node), chosen.1);
        }
    }
}

/// A hole is placed and sized as a whole, and each corner of anything can be typed.
fn feature_fields(form: &mut Form, region: &mut Region, feature: Feature, unit: &str) {
    let mut pair = |label: &str, names: [&str; 2], least: f64, old: Point| {
        let mut new = old.map(|own| to_digits(own, 7));
        let shown = new;
        form.row(label, "", |ui| {
            for (axis, name) in names.into_iter().enumerate() {
                ui.weak(name);
                Number::new(&format!("{label} {name}")).width(70.0).within(least, 1e12).show(ui, &mut new[axis]);
            }
            ui.weak(unit);
        });
        differs(&new, &shown)
            .then(|| Point::from_fn(|axis, _| if new[axis] == shown[axis] { old[axis] } else { new[axis] }))
    };
    if let (Feature::Hole(_), [middle, size]) = (feature, region.box_of(feature)) {
        if let Some(new) = pair("Middle", ["x", "y"], -1e12, middle) {
            region.reshape(feature, |_, at| at + new - middle);
        }
        if let Some(new) = pair("Size", ["x", "y"], 1e-3, size).filter(|_| size.xy().min() > 0.0) {
            region.reshape(feature, |_, at| {
                middle + (at - middle).component_mul(&point(&[new.x / size.x, new.y / size.y]))
            });
        }
    }
    for (index, corner) in region.corners_of(feature).to_vec().iter().enumerate() {
        let name = if matches!(feature, Feature::Wall(_)) { "End" } else { "Corner" };
        if let Some(new) = pair(&format!("{name} {}", index + 1), ["x", "y"], -1e12, point(corner)) {
            region.reshape(feature, |own, at| if own == index { new } else { at });
        }
    }
}
