//! The chart of ground against time: each build as it is stacked, waits and is dug.

use super::lanes::{Hit, Lane};
use super::trains::stacking_colour;
use super::{RULER_HEIGHT, drag, now, ruler, tips};
use crate::gui::shell::worker::Worker;
use crate::gui::widgets::theme::{Palette, category, palette, small_font};
use crate::gui::widgets::{Axis, Sign, canvas, choice, placeholder, swatch, widest};
use crate::gui::yard::desk::{Desk, Request};
use crate::gui::yard::moves::Moves;
use crate::gui::yard::review::{Checked, Review};
use crate::names::shortenings;
use crate::yard::Subject;
use crate::yard::solve::Rerouted;
use egui::{Align2, Color32, Rect, Response, Stroke, StrokeKind, Ui, pos2, vec2};

#[derive(Default)]
pub struct Ground {
    axis: Axis,
    /// How far the lanes are dragged up, when they do not all fit.
    scrolled: f32,
    /// The only one whose piles are shown.
    material: Option<String>,
    /// The stacking job that is being dragged.
    dragged: Option<usize>,
    /// By pile, where its lane was last drawn.
    #[cfg(test)]
    pub lanes: std::collections::HashMap<usize, Rect>,
}

impl Ground {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        review: &Review,
        checked: &Checked,
        desk: &mut Desk,
        moves: &mut Moves,
        worker: &Worker,
    ) {
        let (yard, palette) = (&review.yard, palette(ui));
        let piles = ui.horizontal(|ui| self.controls(ui, review)).inner;
        if piles.is_empty() {
            return placeholder(ui, "No pile can be stacked. Select one, and open its Stacking section.");
        }
        let (response, painter) = canvas(ui, "Chart of the ground");
        let names = Vec::from_iter(piles.iter().map(|&pile| {
            let pile = &yard.stockpiles[pile];
            if review.facts.materials.len() > 1 {
                format!("{}  {}", pile.name, pile.material)
            } else {
                pile.name.clone()
            }
        }));
        let (whole, names_width) = (response.rect, (0.87 * widest(ui, names.iter()) + 8.0).clamp(40.0, 180.0));
        let area = Rect::from_min_max(whole.min + vec2(names_width, RULER_HEIGHT), whole.max - vec2(8.0, 2.0));
        self.axis.is_held = self.dragged.is_some() || response.drag_started();
        self.axis.update(&response, area.x_range(), (0.0, 1.015 * review.end_s()), 900.0);
        ruler::paint(&painter, palette, &self.axis, review.clock, area.with_min_y(whole.top()), RULER_HEIGHT);

        let height = (area.height() / piles.len() as f32).clamp(13.0, 40.0);
        let hidden = (height * piles.len() as f32 - area.height()).max(0.0);
        self.scrolled = (self.scrolled + self.pull(&response, area)).clamp(0.0, hidden);
        let top = area.top() - self.scrolled;
        let rect_of = |lane: usize| {
            Rect::from_min_size(pos2(area.left(), top + height * lane as f32), vec2(area.width(), height))
        };
        let pressed_at = drag::pressed_at(&response);
        let pointer = pressed_at.or(response.hover_pos()).filter(|pointer| area.contains(*pointer));
        let (tints, margin, mut hit) =
            (desk.tints(review, palette), painter.with_clip_rect(whole.with_min_y(area.top())), None);
        for (index, &pile) in piles.iter().enumerate().filter(|(index, _)| rect_of(*index).intersects(area)) {
            let (rect, axis) = (rect_of(index), &self.axis);
            let lane =
                Lane { painter: painter.with_clip_rect(area), palette, tints, axis, rect, pointer, review, checked };
            hit = checked.builds_of[pile].iter().fold(hit, |hit, &build| lane.build(build, desk.selected).or(hit));
            let place = pos2(whole.left() + 6.0, rect.center().y);
            margin.text(place, Align2::LEFT_CENTER, &names[index], small_font(), palette.text);
            if index > 0 && yard.stockpiles[piles[index - 1]].material != yard.stockpiles[pile].material {
                margin.hline(whole.x_range(), rect.top(), Stroke::new(1.0, palette.faint_text));
            }
            #[cfg(test)]
            self.lanes.insert(pile, rect);
        }
        super::scroll_mark(&painter, palette, area, self.scrolled, hidden);
        now(ui, &painter, &self.axis, review, area);
        super::playhead(&painter, palette, &self.axis, desk, area.with_min_y(whole.top()));
        if let (Some(Hit::Tip(tip)), Some(_)) = (hit, pressed_at) {
            self.dragged = Some(tip);
            desk.selected = Subject::Train(yard.arrivals[checked.verdict.tips[tip].train].id.key());
        }
        let held = drag::held(&mut self.dragged, &response);
        let Some((tip, held_at)) = held.and_then(|(tip, at)| Some((checked.verdict.tips.get(tip)?, at))) else {
            return self.point(response, hit, review, checked, desk);
        };
        let lane = (((held_at.y.clamp(area.top(), area.bottom()) - top) / height) as usize).min(piles.len() - 1);
        let ghost =
            Rect::from_x_y_ranges(self.axis.range(tip.start_s as f64, tip.end_s as f64), rect_of(lane).y_range());
        margin.rect_filled(rect_of(lane).with_min_x(whole.left()), 0.0, palette.accent.gamma_multiply(0.15));
        margin.rect(ghost, 2.0, stacking_colour(palette), Stroke::new(2.0, palette.accent), StrokeKind::Outside);
        let request = Request::Train(Rerouted { train: tip.train, pile: piles[lane] });
        let words = egui::Label::new(moves.preview(review, checked, desk, &request, worker)).extend();
        egui::Tooltip::for_widget(&response).at_pointer().gap(24.0).show(|ui| ui.add(words));
        if response.drag_stopped() {
            (self.dragged, desk.requested) = (None, Some(request));
        }
    }

    #[cfg(test)]
    pub fn x(&self, time_s: i64) -> f32 {
        self.axis.x(time_s as f64)
    }

    /// Gives the piles to show, with those of one material together.
    fn controls(&mut self, ui: &mut Ui, review: &Review) -> Vec<usize> {
        let (all, palette) = (&review.yard.stockpiles, palette(ui));
        let mut piles = Vec::from_iter((0..all.len()).filter(|&pile| all[pile].build.is_some()));
        piles.sort_by_key(|&pile| &all[pile].material);
        let mut materials = Vec::from_iter(piles.iter().map(|&pile| &all[pile].material[..]));
        materials.dedup();
        self.material.take_if(|chosen| !materials.contains(&chosen.as_str()));
        ui.spacing_mut().interact_size.y = 16.0;
        if materials.len() > 1 {
            let each = materials.into_iter().map(|name| (Some(name.to_owned()), name));
            let options = Vec::from_iter([(None, "Every material")].into_iter().chain(each));
            choice(ui, "Material of the piles", 110.0, &mut self.material, &options);
        }
        swatch(ui, "A train is stacked", Sign::Block, stacking_colour(palette));
        swatch(ui, "Ore waits", Sign::Block, waiting_colour(palette));
        swatch(ui, &format!("Dug for a {}", review.words.delivery.to_lowercase()), Sign::Block, category(0));
        let hint = egui::RichText::new("Drag a train to another pile, or click a build").small().weak();
        ui.add(egui::Label::new(hint).truncate());
        piles.retain(|&pile| self.material.as_ref().is_none_or(|chosen| *chosen == all[pile].material));
        piles
    }

    /// How far to scroll: with a drag of the chart, or towards a train that is held past its edge.
    fn pull(&self, response: &Response, area: Rect) -> f32 {
        let Some(pointer) = response.interact_pointer_pos().filter(|_| self.dragged.is_some()) else {
            return if self.axis.is_held { 0.0 } else { -response.drag_delta().y };
        };
        let beyond = pointer.y - area.shrink(6.0).y_range().clamp(pointer.y);
        if beyond != 0.0 {
            response.ctx.request_repaint();
        }
        beyond.clamp(-20.0, 20.0) / 3.0
    }

    fn point(&self, response: Response, hit: Option<Hit>, review: &Review, checked: &Checked, desk: &mut Desk) {
        let verdict = &checked.verdict;
        match (hit, response.interact_pointer_pos().filter(|_| response.clicked())) {
            (_, None) => {}
            (Some(Hit::Tip(tip)), _) => {
                desk.selected = Subject::Train(verdict.yard.arrivals[verdict.tips[tip].train].id.key())
            }
            (Some(Hit::Build(build)), _) => desk.selected = review.build_subject(&verdict.builds[build]),
            (Some(Hit::Delivery(ship)), _) => desk.click_delivery(review, ship),
            (_, Some(click)) => {
                desk.put_out();
                desk.playback.time_s = self.axis.value(click.x).clamp(0.0, review.end_s());
            }
        }
        if let Some(hit) = hit {
            response.on_hover_text_at_pointer(tips::about(review, checked, hit));
        }
    }
}

fn waiting_colour(palette: &Palette) -> Color32 {
    palette.canvas.lerp_to_gamma(palette.text, 0.18)
}

impl Lane<'_> {
    fn build(&self, index: usize, selected: Subject) -> Option<Hit> {
        let (verdict, thickness) = (&self.checked.verdict, (0.78 * self.rect.height()).max(10.0));
        let (build, life) = (&verdict.builds[index], verdict.builds[index].life(verdict));
        let was_there = build.number == 0 && self.review.yard.stockpiles[build.pile].tonnes() > 0.0;
        let from_s = if was_there { 0 } else { life.stacked_s?.0 };
        let whole = self.bar(from_s as f64, life.emptied_s.map_or(f64::MAX, |time_s| time_s as f64), thickness);
        let mut hit = self.is_under_pointer(whole).then_some(Hit::Build(index));
        whole.intersects(self.rect).then_some(())?;
        self.painter.rect_filled(whole, 2.0, waiting_colour(self.palette));
        let touch = |&a: &usize, &b: &usize| {
            let (a, b) = (&verdict.jobs[a], &verdict.jobs[b]);
            a.delivery == b.delivery && self.axis.range(a.end_s as f64, b.start_s as f64).span() < 3.0
        };
        for jobs in build.jobs.chunk_by(touch) {
            let (first, last) = (&verdict.jobs[jobs[0]], &verdict.jobs[jobs[jobs.len() - 1]]);
            let (bar, colour) =
                (self.bar(first.start_s as f64, last.end_s as f64, thickness), self.tints.of(first.delivery));
            self.painter.rect_filled(bar, 1.0, colour);
            if bar.width() > 6.0 {
                self.label(bar, &shortenings(&verdict.yard.deliveries[first.delivery].name), colour);
            }
            hit = self.is_under_pointer(bar).then_some(Hit::Delivery(first.delivery)).or(hit);
        }
        if selected == self.review.build_subject(build) {
            self.outline(whole);
        }
        build.tips.iter().fold(hit, |hit, &tip| {
            self.tip(tip, thickness, &verdict.yard.arrivals[verdict.tips[tip].train].name, selected).or(hit)
        })
    }
}
