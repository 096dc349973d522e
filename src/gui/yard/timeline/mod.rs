//! The plan against time: a lane for each machine, and one for each queue of deliveries.

mod lanes;
mod ruler;
mod tips;

use super::desk::Desk;
use super::review::{Checked, Review};
use crate::gui::theme::{category, palette, small_font};
use crate::gui::widgets::{Axis, Sign, canvas, swatch};
use crate::yard::Subject;
use egui::{Align2, Rangef, Rect, Stroke, Ui, pos2};
use lanes::{Hit, Lane};

#[derive(Default)]
pub struct Timeline {
    axis: Axis,
    /// How far the lanes are dragged up, when they do not all fit.
    scrolled: f32,
    revealed: Option<usize>,
    /// The job that is being dragged, and how many seconds after its start it is held.
    dragged: Option<(usize, f64)>,
}

const NAMES_WIDTH: f32 = 78.0;
const RULER_HEIGHT: f32 = 20.0;

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
        let (yard, palette) = (&review.yard, palette(ui));
        ui.horizontal(legend);
        let (response, painter) = canvas(ui, "Timeline of the plan");
        let (whole, selected_job) = (response.rect, desk.selected_job(review));
        let area =
            Rect::from_min_max(whole.min + egui::vec2(NAMES_WIDTH, RULER_HEIGHT), whole.max - egui::vec2(8.0, 2.0));
        if let Some(job) = selected_job.filter(|_| std::mem::replace(&mut self.revealed, selected_job) != selected_job)
        {
            self.axis.reveal(checked.verdict.jobs[job].start_s as f64);
        }
        let dues = yard.deliveries.iter().filter_map(|delivery| delivery.due_h).map(|hours| 3600.0 * hours);
        let end_s = dues.filter(|due| *due < 1.5 * review.end_s()).fold(review.end_s(), f64::max);
        self.axis.is_held = self.dragged.is_some() || response.drag_started();
        self.axis.update(&response, area.x_range(), (0.0, 1.015 * end_s), 900.0);
        ruler::paint(
            &painter,
            palette,
            &self.axis,
            review.clock,
            Rect::from_x_y_ranges(area.x_range(), whole.y_range()),
            RULER_HEIGHT,
        );

        let has_plain_queue = yard.deliveries.iter().any(|delivery| delivery.destination.is_none());
        let queues: Vec<_> = (0..yard.destinations.len()).map(Some).chain(has_plain_queue.then_some(None)).collect();
        let count = yard.reclaimers.len() + queues.len();
        let height = (area.height() / count as f32).clamp(17.0, 46.0);
        let pulled = if self.axis.is_held { 0.0 } else { response.drag_delta().y };
        self.scrolled = (self.scrolled - pulled).min(height * count as f32 - area.height()).max(0.0);
        let pressed_at = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started());
        let pointer = pressed_at.or(response.hover_pos()).filter(|pointer| pointer.y >= area.top());
        let names = painter.with_clip_rect(Rect::from_x_y_ranges(whole.left()..=area.left() - 3.0, area.y_range()));
        let mut hit = None;
        for index in 0..count {
            let top = area.top() + height * index as f32 - self.scrolled;
            let rect = Rect::from_x_y_ranges(area.x_range(), Rangef::new(top, top + height));
            let lane = Lane {
                painter: painter.with_clip_rect(area),
                palette,
                axis: &self.axis,
                rect,
                pointer,
                review,
                checked,
            };
            let (name, found) = match index.checked_sub(yard.reclaimers.len()) {
                _ if !rect.intersects(area) => continue,
                None => (yard.reclaimers[index].name.as_str(), lane.machine(index, selected_job)),
                Some(queue) => {
                    let name = queues[queue].map_or("Deliveries", |place| &yard.destinations[place].name);
                    (name, lane.queue(queues[queue], desk.selected))
                }
            };
            names.text(
                pos2(whole.left() + 6.0, rect.center().y),
                Align2::LEFT_CENTER,
                name,
                small_font(),
                palette.text,
            );
            hit = hit.or(found);
        }
        if let Some(hours) = checked.plan.locked_h {
            let (painter, x) = (painter.with_clip_rect(area), self.axis.x(3600.0 * hours));
            painter.rect_filled(area.with_max_x(x), 0.0, palette.canvas.gamma_multiply(0.5));
            painter.vline(x, area.y_range(), Stroke::new(2.0, palette.accent));
            let label = painter.layout_no_wrap("🔒 Locked".into(), small_font(), palette.text);
            let place = Align2::RIGHT_TOP.anchor_size(pos2(x - 3.0, area.top()), label.size());
            painter.rect_filled(place.expand(1.0), 2.0, palette.canvas);
            painter.galley(place.min, label, palette.text);
        }
        if let (Some(Hit::Job(job)), Some(origin)) = (hit, pressed_at) {
            self.dragged = Some((job, self.axis.value(origin.x) - checked.verdict.jobs[job].start_s as f64));
        }
        if self.drag(ui, &response, Rect::from_min_size(area.min, egui::vec2(area.width(), height)), review, desk) {
            return;
        }
        if desk.playback.time_s > 0.0 && area.x_range().contains(self.axis.x(desk.playback.time_s)) {
            painter.vline(self.axis.x(desk.playback.time_s), whole.y_range(), Stroke::new(1.5, palette.text));
        }
        match (hit, response.interact_pointer_pos().filter(|_| response.clicked())) {
            (Some(Hit::Job(job) | Hit::Travel(job) | Hit::Wait(job)), Some(_)) => desk.select_job(review, checked, job),
            (Some(Hit::Run(run)), Some(click)) => {
                let (jobs, time_s) = (&checked.verdict.runs[run].jobs, self.axis.value(click.x) as i64);
                let job = jobs.iter().rfind(|&&job| checked.verdict.jobs[job].start_s <= time_s).unwrap_or(&jobs[0]);
                desk.select_job(review, checked, *job)
            }
            (Some(Hit::Delivery(index)), Some(_)) => desk.selected = Subject::Delivery(yard.deliveries[index].id.key()),
            (Some(Hit::Outage(index, _)), Some(_)) => {
                desk.selected = Subject::Reclaimer(yard.reclaimers[index].id.key())
            }
            (None, Some(click)) => desk.playback.time_s = self.axis.value(click.x).clamp(0.0, review.end_s()),
            _ => {}
        }
        if let Some(hit) = hit {
            response.on_hover_text_at_pointer(tips::about(review, checked, hit));
        }
    }

    /// Draws a dragged job where it would go, and moves it when it is let go. False when none is dragged.
    fn drag(&mut self, ui: &Ui, response: &egui::Response, first_lane: Rect, review: &Review, desk: &mut Desk) -> bool {
        let is_live =
            (response.dragged() || response.drag_stopped()) && !ui.input(|input| input.key_pressed(egui::Key::Escape));
        self.dragged.take_if(|_| !is_live);
        let (Some((job, held_at)), Some(pointer)) = (self.dragged, ui.input(|input| input.pointer.latest_pos())) else {
            return false;
        };
        let Some(dug) = review.checked.as_ref().and_then(|checked| checked.verdict.jobs.get(job)) else { return false };
        let lane = (((pointer.y - first_lane.top() + self.scrolled) / first_lane.height()) as usize)
            .min(review.yard.reclaimers.len() - 1);
        let (start_s, name) = ((self.axis.value(pointer.x) - held_at).max(0.0), &review.yard.reclaimers[lane].name);
        let heights =
            first_lane.translate(egui::vec2(0.0, lane as f32 * first_lane.height() - self.scrolled)).y_range();
        let bar = Rect::from_x_y_ranges(self.axis.range(start_s, start_s + (dug.end_s - dug.start_s) as f64), heights);
        let edge = Stroke::new(2.0, palette(ui).text);
        ui.painter().with_clip_rect(response.rect).rect(
            bar,
            1.0,
            category(dug.delivery),
            edge,
            egui::StrokeKind::Outside,
        );
        response.show_tooltip_text(format!(
            "Job {} to {name}, about {}",
            dug.job + 1,
            review.clock.show(start_s as i64)
        ));
        if response.drag_stopped() {
            self.dragged = None;
            super::overrule::change_job(ui, review, desk, job, |wanted| {
                (wanted.reclaimer, wanted.start_s) = (name.clone(), start_s as i64)
            });
        }
        true
    }
}

fn legend(ui: &mut Ui) {
    let palette = palette(ui);
    ui.spacing_mut().interact_size.y = 16.0;
    swatch(ui, "A run, in its delivery's colour", Sign::Block, category(0));
    swatch(ui, "Travel", Sign::Band, palette.faint_text);
    swatch(ui, "Waiting", Sign::Line, palette.warning);
    swatch(ui, "Outage or break", Sign::Hatch, palette.faint_text);
    swatch(ui, "Due", Sign::Pointer, category(0));
    ui.add(
        egui::Label::new(egui::RichText::new("Click a run to open it, and drag a cut to move it").small().weak())
            .truncate(),
    );
}
