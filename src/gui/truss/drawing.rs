//! The large drawing, with its tools and its legend.

use super::camera::{Camera, Projection};
use super::desk::{Desk, Tool};
use super::review::Review;
use super::sketch::{Colouring, DIFFERENCE_LEGEND, FORCE_LEGEND, Sketch};
use super::tools::{Target, erase};
use crate::figures::{grouped, round_step, significant};
use crate::gui::theme::{category, palette, small_font};
use crate::gui::widgets::{Sign, canvas, choice, scale_legend, swatch};
use crate::truss::check::Report;
use crate::truss::view::Orbit;
use crate::truss::{AXES, Part, Point};
use egui::{Align2, Pos2, Rect, Stroke, Ui, vec2};

#[derive(Default)]
pub struct Drawing {
    camera: Camera,
    colouring: Colouring,
    deflected: bool,
    pen: Option<u32>,
    /// How many nodes there were, to notice when a whole new structure is put in.
    nodes: usize,
}

impl Drawing {
    pub fn orbit(&self) -> Orbit {
        self.camera.orbit
    }

    pub fn show(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        let (truss, palette, report) = (&review.truss, palette(ui), review.report());
        desk.case = desk.case.min(truss.load_cases.len().saturating_sub(1));
        let other = desk.compared.filter(|other| *other != review.shown).and_then(|other| review.reports.get(other));
        ui.horizontal_wrapped(|ui| self.controls(ui, review, desk));
        let (response, painter) = canvas(ui, "Drawing of the truss");
        if std::mem::replace(&mut self.nodes, truss.nodes.len()).abs_diff(truss.nodes.len()) > 1 {
            self.camera.fit();
        }
        let (points, is_drawing) = (review.places(), desk.tool == Tool::Bar);
        let sheet = [Point::zeros(), Point::new(12_000.0, 4000.0, 0.0)];
        let view = self.camera.update(
            &response,
            if points.len() < 2 { &sheet } else { &points },
            truss.dimensions(),
            is_drawing,
        );
        let thickest = if truss.bars.len() > 120 { 6.5 } else { 11.0 };
        let sketch = Sketch {
            painter: &painter,
            palette,
            review,
            view,
            places: points.iter().map(|at| view.at(at)).collect(),
            thickest,
        };
        let pointer = response.hover_pos().or(response.interact_pointer_pos());
        let place = (is_drawing && truss.dimensions() == 2).then(|| grid(&sketch, response.rect, pointer)).flatten();
        let part = pointer.and_then(|pointer| pick(&sketch, pointer, desk.tool));
        [Some(desk.selected), part].into_iter().flatten().for_each(|part| halo(&sketch, part));

        let has_design = review.design().is_some();
        match self.colouring {
            Colouring::Group if !has_design => sketch.ground_structure(|bar| sketch.group_colour(bar), 2.0),
            _ if has_design && !is_drawing => sketch.ground_structure(|_| palette.idle, 1.0),
            _ => sketch.ground_structure(|_| palette.faint_text, if truss.bars.len() > 300 { 0.7 } else { 1.5 }),
        }
        let mut note = if desk.tool == Tool::Select { String::new() } else { desk.tool.words().1.to_owned() };
        if let Some(report) = report {
            other.map_or_else(
                || sketch.design(report, self.colouring, desk.case),
                |other| sketch.difference(report, other),
            );
            report.mechanism.iter().for_each(|motion| sketch.mechanism(report, motion));
            note = self.deflection(&sketch, report, desk.case).unwrap_or(note);
        }
        let mut is_used = vec![!has_design; points.len()];
        let kept =
            review.ends.iter().zip(report.iter().flat_map(|report| &report.bars)).filter(|(_, bar)| bar.is_some());
        kept.filter_map(|(ends, _)| *ends).flatten().for_each(|end| is_used[end] = true);
        truss
            .nodes
            .iter()
            .enumerate()
            .for_each(|(index, node)| sketch.node(index, node, is_used[index], points.len() <= 30));
        sketch.loads(desk.case);
        axes(&sketch, response.rect);
        painter.text(
            response.rect.right_bottom() - vec2(8.0, 5.0),
            Align2::RIGHT_BOTTOM,
            note,
            small_font(),
            palette.faint_text,
        );
        let corner = egui::UiBuilder::new().max_rect(response.rect.shrink2(vec2(8.0, 2.0)));
        ui.new_child(corner).horizontal(|ui| self.legend(ui, review, other.is_some()));

        self.pen.take_if(|_| {
            !is_drawing || response.secondary_clicked() || ui.input(|input| input.key_pressed(egui::Key::Escape))
        });
        if let Some((from, to)) =
            self.pen.and_then(|pen| truss.nodes.iter().position(|node| node.id == pen)).zip(pointer)
        {
            painter.line_segment(
                [sketch.places[from], place.filter(|_| part.is_none()).map_or(to, |at| view.at(&at))],
                Stroke::new(1.5, palette.accent),
            );
        }
        if response.clicked() {
            desk.tool.click(ui, desk, truss, Target { part, place }, &mut self.pen);
        } else if response.hovered()
            && !ui.egui_wants_keyboard_input()
            && ui.input(|input| input.key_pressed(egui::Key::Delete))
        {
            erase(ui, desk, desk.selected);
        } else if let Some(part) = part.filter(|_| desk.tool == Tool::Select) {
            response.on_hover_text_at_pointer(about(review, part, desk.case));
        }
    }

    fn controls(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        ui.spacing_mut().item_spacing.x = 3.0;
        for tool in Tool::ALL {
            ui.selectable_value(&mut desk.tool, tool, tool.words().0).on_hover_text(tool.words().1);
        }
        ui.spacing_mut().item_spacing.x = 7.0;
        ui.separator();
        let colourings = [(Colouring::Force, "Force"), (Colouring::Usage, "Use of limit"), (Colouring::Group, "Group")];
        choice(ui, "Colour of the bars", 104.0, &mut self.colouring, &colourings)
            .on_hover_text("What the colours show");
        let cases: Vec<_> =
            (0..review.truss.load_cases.len()).map(|case| (case, format!("Load case {}", case + 1))).collect();
        choice(ui, "Load case", 108.0, &mut desk.case, &cases);
        ui.checkbox(&mut self.deflected, "Deflected");
        if ui.button("Fit").on_hover_text("Show the whole truss").clicked() {
            self.camera.fit();
        }
    }

    fn legend(&self, ui: &mut Ui, review: &Review, compares: bool) {
        let entries = |ui: &mut Ui, entries: &[(&str, Sign, usize)]| {
            entries.iter().for_each(|&(label, sign, colour)| swatch(ui, label, sign, category(colour)))
        };
        match self.colouring {
            _ if compares => entries(ui, &DIFFERENCE_LEGEND),
            Colouring::Group => drop(ui.small("Bars of one colour and group share a section")),
            _ if review.design().is_none() => {}
            Colouring::Force => {
                entries(ui, &FORCE_LEGEND);
                swatch(ui, "No force", Sign::Band, palette(ui).faint_text);
            }
            Colouring::Usage => {
                scale_legend(ui, "0", "100 % of its limit, in any load case");
                swatch(ui, "Over", Sign::Hollow, palette(ui).bad);
            }
        }
    }

    /// Gives the words for how much it is magnified.
    fn deflection(&self, sketch: &Sketch, report: &Report, case: usize) -> Option<String> {
        let moved = report.moved.get(case).filter(|_| self.deflected)?;
        let most = Some(moved.iter().map(Point::norm).fold(0.0, f64::max)).filter(|most| *most > 0.0)?;
        let factor = round_step(20.0 / (most * sketch.view.scale));
        sketch.moved(report, moved, factor, sketch.palette.text);
        let (factor, unit) =
            (grouped(factor, crate::figures::decimals_for(factor, 1)), &sketch.review.truss.units.length);
        Some(format!("Dashed: deflected shape × {factor}. The most is {} {unit}", significant(most)))
    }
}

/// Paints the drawing grid, and gives its point nearest to the pointer.
fn grid(sketch: &Sketch, rect: Rect, pointer: Option<Pos2>) -> Option<Point> {
    let (view, palette): (Projection, _) = (sketch.view, sketch.palette);
    let step = round_step(26.0 / view.scale);
    let snapped = |place: Pos2| view.back(place).map(|value| (value / step).round() * step + 0.0);
    let (corner, pitch) = (view.at(&snapped(rect.left_top())), (step * view.scale) as f32);
    for line in (0..200).map(|index| corner + vec2(pitch, pitch) * index as f32) {
        sketch.painter.vline(line.x, rect.y_range(), Stroke::new(1.0, palette.idle.gamma_multiply(0.6)));
        sketch.painter.hline(rect.x_range(), line.y, Stroke::new(1.0, palette.idle.gamma_multiply(0.6)));
    }
    let at = snapped(pointer?);
    let [x, y] = [at.x, at.y].map(|value| grouped(value, crate::figures::decimals_for(step, 1)));
    sketch.painter.circle_filled(view.at(&at), 3.0, palette.accent);
    let label = format!("{x}; {y} {}", sketch.review.truss.units.length);
    sketch.painter.text(view.at(&at) + vec2(14.0, 10.0), Align2::LEFT_TOP, label, small_font(), palette.accent);
    Some(at)
}

fn pick(sketch: &Sketch, pointer: Pos2, tool: Tool) -> Option<Part> {
    let (with_bars, reach) = match tool {
        Tool::Select | Tool::Erase => (true, 9.0),
        Tool::Bar => (false, 12.0),
        // These can mean nothing but a node.
        Tool::Support | Tool::Load => (false, 48.0),
    };
    let (truss, report) = (&sketch.review.truss, sketch.review.report());
    let nodes = truss
        .nodes
        .iter()
        .zip(&sketch.places)
        .map(|(node, place)| (place.distance(pointer) - reach, Part::Node(node.id)));
    let bars = (0..truss.bars.len()).filter(|_| with_bars).filter_map(|bar| {
        let [from, to] = sketch.line(bar)?;
        let share = ((pointer - from).dot(to - from) / from.distance_sq(to).max(1e-6)).clamp(0.0, 1.0);
        let is_kept = report.is_some_and(|report| report.bars[bar].is_some());
        Some((from.lerp(to, share).distance(pointer) - if is_kept { 7.0 } else { 4.0 }, Part::Bar(truss.bars[bar].id)))
    });
    let nearest = |all: &mut dyn Iterator<Item = (f32, Part)>| {
        all.filter(|(beyond, _)| *beyond < 0.0).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    nearest(&mut { nodes }).or_else(|| nearest(&mut { bars })).map(|(_, part)| part)
}

/// A bar lights up with its whole group.
fn halo(sketch: &Sketch, part: Part) {
    let (truss, colour) = (&sketch.review.truss, sketch.palette.selected_row);
    if let Some(index) = truss.nodes.iter().position(|node| part == Part::Node(node.id)) {
        sketch.painter.circle(sketch.places[index], 11.0, colour, Stroke::new(1.0, sketch.palette.accent));
    } else if let Some(chosen) = truss.bars.iter().find(|bar| part == Part::Bar(bar.id)) {
        let lines = (0..truss.bars.len())
            .filter(|&bar| truss.bars[bar].group == chosen.group)
            .filter_map(|bar| sketch.line(bar));
        sketch
            .painter
            .extend(lines.map(|line| egui::Shape::line_segment(line, Stroke::new(sketch.thickest + 8.0, colour))));
    }
}

fn axes(sketch: &Sketch, rect: Rect) {
    let origin = rect.left_bottom() + vec2(26.0, -20.0);
    for (axis, name) in AXES.iter().enumerate().take(sketch.review.truss.dimensions()) {
        let way = sketch.view.way(&Point::ith(axis, 22.0));
        sketch.painter.line_segment([origin, origin + way], Stroke::new(1.0, sketch.palette.faint_text));
        sketch.painter.text(origin + way * 1.35, Align2::CENTER_CENTER, name, small_font(), sketch.palette.faint_text);
    }
}

pub fn about(review: &Review, part: Part, case: usize) -> String {
    let (truss, units, report) = (&review.truss, &review.truss.units, review.report());
    let list = |point: &Point| {
        point.iter().take(truss.dimensions()).map(|value| significant(*value)).collect::<Vec<_>>().join("; ")
    };
    if let Some(index) = truss.nodes.iter().position(|node| part == Part::Node(node.id)) {
        let load = Some(truss.load_on(case, truss.nodes[index].id)).filter(|load| *load != Point::zeros());
        let load = load.map_or(String::new(), |load| format!("\nIts load is {} {}", list(&load), units.force));
        let moved = report
            .and_then(|report| report.moved.get(case))
            .map(|moved| format!("\nIt moves {} {}", list(&moved[index]), units.length));
        return format!(
            "Node {} at {} {}{load}{}",
            truss.nodes[index].id,
            list(&review.places()[index]),
            units.length,
            moved.unwrap_or_default()
        );
    }
    let Some(index) = truss.bars.iter().position(|bar| part == Part::Bar(bar.id)) else { return String::new() };
    let mut lines = vec![format!("Bar {}, group {}", truss.bars[index].id, truss.bars[index].group)];
    if let Some(bar) = report.and_then(|report| report.bars[index].as_ref()) {
        let (name, area) =
            (bar.section.name.as_ref().map_or(String::new(), |name| format!("{name}, ")), bar.section.area);
        lines.push(format!("{name}{area} {}, {} {} long", units.area(), significant(bar.length), units.length));
        lines.extend(bar.stresses.get(case).map(|stress| {
            let (kind, force) =
                (if *stress < 0.0 { "Compression" } else { "Tension" }, significant(stress.abs() * area));
            format!("{kind} {force} {}, stress {} {}", units.force, significant(stress.abs()), units.stress())
        }));
        lines.extend(
            bar.usage
                .map(|(ratio, governs)| format!("At worst {:.1} % of its {} limit", 100.0 * ratio, governs.name())),
        );
    }
    lines.join("\n")
}
