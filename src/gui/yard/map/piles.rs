//! Paints the piles, cut by cut.

use super::colouring::Colouring;
use super::{Scene, View};
use crate::figures::short_tonnes;
use crate::gui::widgets::hatch;
use crate::gui::widgets::theme::small_font;
use crate::gui::yard::review::builds::Standing;
use crate::yard::check::Dug;
use crate::yard::{Build, Cut, Direction, Stacking, Stockpile, Subject};
use egui::{Align2, Mesh, Rangef, Rect, Stroke, StrokeKind, pos2, vec2};
use std::collections::BTreeMap;

/// A cut as it stands, or seen from above a whole column of them.
#[derive(Clone, Copy)]
struct Block<'a> {
    /// The index among those standing of the cut, or of the highest that is left.
    cut: usize,
    /// The share of its tonnes that is left.
    left: f32,
    /// The job that digs it now or next.
    job: Option<&'a Dug>,
    grade: f64,
}

impl<'a> Scene<'a> {
    /// Gives the cut or pile under the pointer.
    pub fn piles(&self) -> Option<Subject> {
        let (yard, facts, clip) = (&self.review.yard, &self.review.facts, self.painter.clip_rect());
        let benches = facts.sizes.iter().map(|size| size.0).max().unwrap_or(1).max(1);
        let (mut mesh, mut hit, mut held, mut outlined) = (Mesh::default(), None, Vec::new(), None);
        let under_marks = self.painter.add(egui::Shape::Noop);
        for (index, pile) in yard.stockpiles.iter().enumerate() {
            let Some((from, to)) = facts.extents_m[index] else { continue };
            let outline = Rect::from_x_y_ranges(self.axis.range(from, to), self.layout.band(pile.row));
            if !outline.is_finite() || !outline.expand(self.layout.caption).intersects(clip) {
                continue;
            }
            let standing = Standing::of(self.review, index, self.time_s);
            hit = self.caption(index, &standing, outline).or(hit);
            let build = standing.build.map(|number| Subject::Build { pile: pile.id.key(), number });
            if pile.build.is_some() {
                hit = self.ground(index, outline, benches).or(hit);
            }
            let material = facts.materials.binary_search(&pile.material).unwrap_or(0);
            let foot = if pile.build.is_some() { pile.size().0 } else { facts.sizes[index].0 };
            for block in self.blocks(index, &standing) {
                let cut = &standing.cuts[block.cut];
                let rect = match pile.build.filter(|_| build.is_some()) {
                    Some(shape) => self.stacked_place(pile, &shape, cut, benches),
                    None => self.place(pile, cut.position, (foot - cut.bench) as f32, 1.0, benches),
                };
                let subject =
                    build.unwrap_or(Subject::Cut { pile: pile.id.key(), bench: cut.bench, position: cut.position });
                hit = self.pointer.filter(|pointer| rect.contains(*pointer)).map(|_| subject).or(hit);
                outlined = outlined.or((build.is_none() && self.covers_selection(subject)).then_some(rect));
                let gap = |length: f32| if length >= 5.0 { 0.5 } else { 0.0 };
                let body = rect.shrink2(vec2(gap(rect.width()), gap(rect.height())));
                if block.left < 1.0 {
                    mesh.add_colored_rect(body, self.palette.idle.gamma_multiply(0.3));
                }
                if block.left > 0.0 {
                    let colour = self.colouring.colour(self, block.job, block.grade, material);
                    let is_stacked = cut.available_h * 3600.0 <= self.time_s;
                    mesh.add_colored_rect(
                        self.remainder(body, &block),
                        colour.gamma_multiply(if is_stacked { 1.0 } else { 0.45 }),
                    );
                }
                held.extend((cut.held && !pile.held).then_some(body));
            }
            held.extend(pile.held.then_some(outline));
            let is_selected = self.selected == Subject::Pile(pile.id.key()) || Some(self.selected) == build;
            outlined = outlined.or(is_selected.then_some(outline));
        }
        self.painter.set(under_marks, mesh);
        held.into_iter().for_each(|rect| hatch(&self.painter, rect, self.palette.text));
        if let Some(rect) = outlined {
            self.painter.rect_stroke(rect, 1.0, Stroke::new(3.5, self.palette.canvas), StrokeKind::Outside);
            self.painter.rect_stroke(rect, 1.0, Stroke::new(2.0, self.palette.text), StrokeKind::Outside);
        }
        hit
    }

    /// The outline of a full build.
    fn ground(&self, index: usize, outline: Rect, benches: u32) -> Option<Subject> {
        let share =
            if self.view == View::Side { self.review.facts.sizes[index].0 as f32 / benches as f32 } else { 1.0 };
        let full = outline.with_min_y(outline.bottom() - share * outline.height());
        self.painter.rect_stroke(full, 0.0, Stroke::new(1.0, self.palette.line), StrokeKind::Outside);
        let pile = Subject::Pile(self.review.yard.stockpiles[index].id.key());
        self.pointer.filter(|pointer| full.contains(*pointer)).map(|_| pile)
    }

    /// Its name, what is left of it and the leading grade of that, as far as there is room.
    fn caption(&self, index: usize, standing: &Standing, outline: Rect) -> Option<Subject> {
        let (yard, seen) = (&self.review.yard, outline.x_range().intersection(self.painter.clip_rect().x_range()));
        let pile = Some(&yard.stockpiles[index]).filter(|_| self.layout.caption > 0.0 && seen.span() > 12.0)?;
        let cuts = standing.cuts.iter().enumerate();
        let parts = Vec::from_iter(
            cuts.map(|(at, cut)| (f64::from(self.block(index, standing, at).left) * cut.tonnes, &cut.grades[..])),
        );
        let left_t = parts.iter().fold(0.0, |sum, (tonnes, _)| sum + tonnes);
        let tonnes = if left_t == 0.0 && pile.build.is_some() { "empty".into() } else { short_tonnes(left_t) };
        let mean = yard.blend(parts.into_iter());
        let mineral = if let Colouring::Grade(mineral) = self.colouring { mineral } else { 0 };
        let grade = mean.get(mineral).filter(|mean| mean.is_finite());
        let grade = grade.map_or_else(String::new, |mean| {
            format!("{} {}", yard.minerals[mineral], self.review.show_grade(mineral, *mean))
        });
        let is_stacking =
            standing.is_open && left_t > 0.0 || standing.cuts.iter().any(|cut| cut.available_h * 3600.0 > self.time_s);
        let note = [(pile.held, "on hold"), (is_stacking, "being stacked")]
            .into_iter()
            .find(|(is_so, _)| *is_so)
            .map_or("", |(_, note)| note);
        let (name, material, tonnes, grade) =
            (pile.name.as_str(), pile.material.as_str(), tonnes.as_str(), grade.as_str());
        let all: [&[&str]; 5] = [
            &[name, material, tonnes, grade, note],
            &[name, material, tonnes, grade],
            &[name, tonnes, grade],
            &[name, tonnes],
            &[name],
        ];
        // It may reach a little into the gap before the next pile.
        let fits = |text: &String| {
            self.painter.layout_no_wrap(text.clone(), small_font(), self.palette.text).size().x <= 1.1 * seen.span()
        };
        let text = all.into_iter().map(|parts| parts.join("  ").trim_end().to_owned()).find(fits)?;
        let rect = self.painter.text(
            pos2(seen.min, outline.top() - 1.0),
            Align2::LEFT_BOTTOM,
            text,
            small_font(),
            self.palette.text,
        );
        self.pointer.filter(|pointer| rect.contains(*pointer)).map(|_| Subject::Pile(pile.id.key()))
    }

    fn blocks(&self, pile: usize, standing: &Standing) -> Vec<Block<'a>> {
        let cuts = &standing.cuts;
        let all = (0..cuts.len()).map(|cut| self.block(pile, standing, cut));
        match self.view {
            View::Side => all.collect(),
            View::Top(Some(bench)) => all.filter(|block| cuts[block.cut].bench == bench).collect(),
            View::Top(None) => {
                let mut columns: BTreeMap<u32, Vec<Block>> = BTreeMap::new();
                all.for_each(|block| columns.entry(cuts[block.cut].position).or_default().push(block));
                let seen_from_above = |column: Vec<Block<'a>>| {
                    let top = *column.iter().min_by_key(|block| (block.left == 0.0, cuts[block.cut].bench))?;
                    let tonnes = |block: &Block| f64::from(block.left) * cuts[block.cut].tonnes;
                    let grade = column.iter().map(|block| tonnes(block) * block.grade).sum::<f64>()
                        / column.iter().map(tonnes).sum::<f64>();
                    Some(Block { grade, left: top.left.ceil(), ..top })
                };
                columns.into_values().filter_map(seen_from_above).collect()
            }
        }
    }

    fn block(&self, pile: usize, standing: &Standing, index: usize) -> Block<'a> {
        let cut = &standing.cuts[index];
        let grade =
            if let Colouring::Grade(mineral) = self.colouring { cut.grades.get(mineral).copied() } else { None };
        let mut block = Block { cut: index, left: 1.0, job: None, grade: grade.unwrap_or(f64::NAN) };
        let Some((checked, first)) = self.review.checked.as_ref().zip(standing.first) else { return block };
        for job in checked.jobs_on(pile, first + index).map(|job| &checked.verdict.jobs[job]) {
            let done = ((self.time_s - job.start_s as f64) / (job.end_s - job.start_s).max(1) as f64).clamp(0.0, 1.0);
            block.left -= (done * job.tonnes / cut.tonnes) as f32;
            block.job = block.job.or((done < 1.0).then_some(job));
        }
        Block { left: if block.left < 1e-4 { 0.0 } else { block.left }, ..block }
    }

    /// A slice that is part full is as much lower.
    fn stacked_place(&self, pile: &Stockpile, shape: &Build, cut: &Cut, benches: u32) -> Rect {
        let share = (cut.tonnes * f64::from(shape.benches * shape.positions) / shape.capacity_t) as f32;
        let level = (shape.benches - cut.bench) as f32 * if shape.method == Stacking::Cones { share } else { 1.0 };
        self.place(pile, cut.position, level, share, benches)
    }

    /// Of a cut that is `tall` benches tall and `level` benches above the ground, where the tallest pile has `benches`.
    fn place(&self, pile: &Stockpile, position: u32, level: f32, tall: f32, benches: u32) -> Rect {
        let (centre, half, band) = (pile.centre_m(position), pile.cut_length_m / 2.0, self.layout.band(pile.row));
        let height = band.span() / benches as f32;
        let side = Rangef::new(band.max - height * (level + tall), band.max - height * level);
        Rect::from_x_y_ranges(
            self.axis.range(centre - half, centre + half),
            if self.view == View::Side { side } else { band },
        )
    }

    /// What is left of a cut lies on the far side from where it is entered.
    fn remainder(&self, mut rect: Rect, block: &Block) -> Rect {
        let plan = self.review.checked.as_ref().map(|checked| &checked.plan);
        let dug = rect.width() * (1.0 - block.left);
        match plan.zip(block.job).map(|(plan, job)| plan.jobs[job.job].direction) {
            Some(Direction::Backward) => rect.max.x -= dug,
            _ => rect.min.x += dug,
        }
        rect
    }

    fn covers_selection(&self, drawn: Subject) -> bool {
        match (drawn, self.selected) {
            (Subject::Cut { pile, position, .. }, Subject::Cut { pile: chosen, position: at, .. })
                if self.view == View::Top(None) =>
            {
                (pile, position) == (chosen, at)
            }
            _ => drawn == self.selected,
        }
    }
}
