//! The plan against time: a lane for each machine, each dumper and each queue of deliveries.

mod berths;
mod drag;
mod ground;
mod lanes;
pub mod reberth;
mod ruler;
mod tips;
mod trains;

pub use berths::Berths;
pub use ground::Ground;
pub use ruler::step_s;

use super::desk::Desk;
use super::review::{Checked, Review};
use crate::gui::widgets::theme::{Palette, category, palette, small_font};
use crate::gui::widgets::{Axis, Sign, canvas, swatch, widest};
use crate::yard::{Subject, Work};
use egui::{Align2, Rangef, Rect, Stroke, Ui, pos2};
use lanes::{Hit, Lane};

#[derive(Default)]
pub struct Timeline {
    axis: Axis,
    /// How far the lanes are dragged up, when they do not all fit.
    scrolled: f32,
    revealed: Option<usize>,
    /// The job or the run that is being dragged, and how many seconds after its start it is held.
    dragged: Option<(Vec<usize>, f64)>,
}

const RULER_HEIGHT: f32 = 20.0;

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
        let (yard, palette) = (&checked.verdict.yard, palette(ui));
        ui.horizontal(|ui| legend(ui, review));
        let (response, painter) = canvas(ui, "Timeline of the plan");
        let (whole, selected_job) = (response.rect, desk.selected_job(review));
        let lanes = yard.machines().map(|each| &each.name).chain(yard.dumpers.iter().map(|each| &each.name));
        let lanes = lanes.chain(yard.destinations.iter().map(|each| &each.name));
        let names_width = (0.87 * widest(ui, lanes) + 8.0).clamp(66.0, 200.0);
        let area =
            Rect::from_min_max(whole.min + egui::vec2(names_width, RULER_HEIGHT), whole.max - egui::vec2(8.0, 2.0));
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
        let (machines, first_queue) = (yard.machine_count(), yard.machine_count() + yard.dumpers.len());
        let count = first_queue + queues.len();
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
                tints: desk.tints(review, palette),
                axis: &self.axis,
                rect,
                pointer,
                review,
                checked,
            };
            let (name, found) = match index.checked_sub(first_queue) {
                _ if !rect.intersects(area) => continue,
                None if index < machines => {
                    (&yard.machine(index).name[..], lane.machine(index, selected_job, desk.selected))
                }
                None => (&yard.dumpers[index - machines].name[..], lane.dumper(index - machines, desk.selected)),
                Some(queue) => {
                    let name = queues[queue].map_or(review.words.deliveries, |place| &yard.destinations[place].name);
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
        let jobs = match hit.filter(|_| pressed_at.is_some()) {
            Some(Hit::Job(job)) => Some(vec![job]),
            Some(Hit::Run(run)) => Some(checked.verdict.runs[run].jobs.clone()),
            _ => None,
        };
        if let Some((jobs, origin)) = jobs.zip(pressed_at) {
            let held_at = self.axis.value(origin.x) - checked.verdict.jobs[jobs[0]].start_s as f64;
            self.dragged = Some((jobs, held_at));
        }
        scroll_mark(&painter, palette, area, self.scrolled, height * count as f32 - area.height());
        now(ui, &painter, &self.axis, review, area);
        if self.drag(ui, &response, Rect::from_min_size(area.min, egui::vec2(area.width(), height)), review, desk) {
            return;
        }
        playhead(&painter, palette, &self.axis, desk, area.with_min_y(whole.top()));
        match (hit, response.interact_pointer_pos().filter(|_| response.clicked())) {
            (Some(Hit::Job(job) | Hit::Travel(Work::Dig(job)) | Hit::Wait(Work::Dig(job))), Some(_)) => {
                desk.select_job(review, checked, job)
            }
            (Some(Hit::Tip(tip) | Hit::Travel(Work::Stack(tip)) | Hit::Wait(Work::Stack(tip))), Some(_)) => {
                desk.selected = Subject::Train(yard.arrivals[checked.verdict.tips[tip].train].id.key())
            }
            (Some(Hit::Shutdown(index, _)), Some(_)) => desk.selected = Subject::Dumper(yard.dumpers[index].id.key()),
            (Some(Hit::Run(run)), Some(click)) => {
                let (jobs, time_s) = (&checked.verdict.runs[run].jobs, self.axis.value(click.x) as i64);
                let job = jobs.iter().rfind(|&&job| checked.verdict.jobs[job].start_s <= time_s).unwrap_or(&jobs[0]);
                desk.select_job(review, checked, *job)
            }
            (Some(Hit::Delivery(index)), Some(_)) => desk.click_delivery(review, index),
            (Some(Hit::Outage(index, _)), Some(_)) => desk.selected = review.machine_subject(index),
            (None, Some(click)) => {
                desk.put_out();
                desk.playback.time_s = self.axis.value(click.x).clamp(0.0, review.end_s())
            }
            _ => {}
        }
        if let Some(hit) = hit {
            response.on_hover_text_at_pointer(tips::about(review, checked, hit));
        }
    }

    /// Draws a dragged job or run where it would go, and moves it when it is let go. False when none is dragged.
    fn drag(&mut self, ui: &Ui, response: &egui::Response, first_lane: Rect, review: &Review, desk: &mut Desk) -> bool {
        let is_live =
            (response.dragged() || response.drag_stopped()) && !ui.input(|input| input.key_pressed(egui::Key::Escape));
        self.dragged.take_if(|_| !is_live);
        let (Some((jobs, held_at)), Some(pointer)) =
            (self.dragged.clone(), ui.input(|input| input.pointer.latest_pos()))
        else {
            return false;
        };
        let all = review.checked.as_ref().map_or(&[][..], |checked| &checked.verdict.jobs);
        let (Some(dug), Some(last)) = (all.get(jobs[0]), all.get(jobs[jobs.len() - 1])) else { return false };
        let lane = (((pointer.y - first_lane.top() + self.scrolled) / first_lane.height()) as usize)
            .min(review.yard.reclaimers.len() - 1);
        let (start_s, name) = ((self.axis.value(pointer.x) - held_at).max(0.0), &review.yard.reclaimers[lane].name);
        let heights =
            first_lane.translate(egui::vec2(0.0, lane as f32 * first_lane.height() - self.scrolled)).y_range();
        let bar = Rect::from_x_y_ranges(self.axis.range(start_s, start_s + (last.end_s - dug.start_s) as f64), heights);
        let edge = Stroke::new(2.0, palette(ui).text);
        ui.painter().with_clip_rect(response.rect).rect(
            bar,
            1.0,
            desk.tints(review, palette(ui)).of(dug.delivery),
            edge,
            egui::StrokeKind::Outside,
        );
        response.show_tooltip_text(format!(
            "{} to {name}, about {}",
            if jobs.len() > 1 { "This run".into() } else { format!("Job {}", dug.job + 1) },
            review.clock.show(start_s as i64)
        ));
        if response.drag_stopped() {
            self.dragged = None;
            super::overrule::change_job(ui, review, desk, &jobs, |wanted| {
                (wanted.reclaimer, wanted.start_s) = (name.clone(), start_s as i64)
            });
        }
        true
    }
}

/// A line at the moment that the playback shows.
fn playhead(painter: &egui::Painter, palette: &Palette, axis: &Axis, desk: &Desk, area: Rect) {
    let x = axis.x(desk.playback.time_s);
    if desk.playback.time_s > 0.0 && area.x_range().contains(x) {
        painter.vline(x, area.y_range(), Stroke::new(1.5, palette.text));
    }
}

/// Shows, beside lanes that are `hidden` points too tall, which part of them is in view.
fn scroll_mark(painter: &egui::Painter, palette: &Palette, area: Rect, scrolled: f32, hidden: f32) {
    if hidden > 1.0 {
        let y = |points: f32| area.top() + area.height() * points / (area.height() + hidden);
        painter.vline(area.right() + 4.0, y(scrolled)..=y(scrolled + area.height()), Stroke::new(4.0, palette.line));
    }
}

/// A line at the present moment, if the plan has dates and that is in view.
fn now(ui: &Ui, painter: &egui::Painter, axis: &Axis, review: &Review, area: Rect) {
    let x = review.clock.hours_at(review.clock.now()).map(|hours| axis.x(3600.0 * hours));
    let (Some(x), palette) = (x.filter(|x| area.x_range().contains(*x)), palette(ui)) else { return };
    painter.vline(x, area.y_range(), Stroke::new(1.5, palette.good));
    let label = painter.layout_no_wrap("Now".into(), small_font(), palette.canvas);
    let place = Align2::CENTER_BOTTOM.anchor_size(pos2(x, area.top()), label.size());
    painter.rect_filled(place.expand2(egui::vec2(3.0, 1.0)), 2.0, palette.good);
    painter.galley(place.min, label, palette.canvas);
    ui.request_repaint_after_secs(60.0);
}

fn legend(ui: &mut Ui, review: &Review) {
    let palette = palette(ui);
    ui.spacing_mut().interact_size.y = 16.0;
    let (yard, delivery) = (&review.yard, review.words.delivery);
    swatch(ui, "Run", Sign::Block, category(0));
    if yard.has_trains() {
        swatch(ui, "Stacking", Sign::Block, trains::stacking_colour(palette));
    }
    swatch(ui, "Travel", Sign::Band, palette.faint_text);
    swatch(ui, "Idle", Sign::Line, palette.line);
    if yard.machines().any(|machine| !machine.outages.is_empty()) {
        swatch(ui, "Outage or break", Sign::Hatch, palette.faint_text);
    }
    if yard.deliveries.iter().any(|each| each.has_due_time() || each.earliest_h > 0.0) {
        swatch(ui, &format!("{delivery} waits"), Sign::Line, category(0));
        swatch(ui, "Due", Sign::Pointer, category(0));
        swatch(ui, "Late", Sign::Band, palette.bad);
    }
    ui.add(
        egui::Label::new(egui::RichText::new("Drag a run to move it, or click to open it").small().weak()).truncate(),
    );
}
