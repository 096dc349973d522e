//! The berth chart: each ship's wait, its loading, its wait for the tide and its sailing, with the tides behind.

use super::lanes::{Hit, Lane};
use super::{RULER_HEIGHT, drag, now, reberth, ruler, tips};
use crate::clock::hours_to_s;
use crate::gui::shell::worker::Worker;
use crate::gui::widgets::theme::{Palette, category, palette, small_font};
use crate::gui::widgets::{Axis, Sign, canvas, hatch, swatch, widest};
use crate::gui::yard::desk::{Desk, Request};
use crate::gui::yard::moves::Moves;
use crate::gui::yard::review::{Checked, Review};
use crate::names::shortenings;
use crate::yard::solve::Berthed;
use crate::yard::{Span, Subject};
use egui::{Align2, Color32, Rangef, Rect, Response, Stroke, StrokeKind, Ui, pos2, vec2};

#[derive(Default)]
pub struct Berths {
    axis: Axis,
    /// The ship that is being dragged, and how many seconds after its start it is held.
    dragged: Option<(usize, f64)>,
    /// Where each ship's loading was last drawn.
    #[cfg(test)]
    pub bars: std::collections::HashMap<usize, Rect>,
}

/// One ship's time in port, in seconds.
#[derive(Clone, Copy)]
struct Stay {
    ship: usize,
    arrives: f64,
    starts: f64,
    ends: f64,
    sails: f64,
}

impl Berths {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        review: &Review,
        checked: &Checked,
        desk: &mut Desk,
        moves: &mut Moves,
        worker: &Worker,
    ) {
        let margins = egui::Frame::NONE.inner_margin(egui::Margin { left: 8, ..egui::Margin::ZERO });
        let panel = egui::Panel::right("ship").frame(margins).resizable(false).exact_size(262.0);
        panel.show_separator_line(false).show(ui, |ui| reberth::show(ui, review, checked, desk, moves, worker));
        ui.horizontal(|ui| legend(ui, review));
        let (yard, palette, (response, painter)) = (&review.yard, palette(ui), canvas(ui, "Berth chart"));
        let stays = Vec::from_iter(yard.destinations.iter().map(|place| stays(checked, &place.name)));
        let names_width = (0.87 * widest(ui, yard.destinations.iter().map(|each| &each.name)) + 8.0).clamp(50.0, 160.0);
        let whole = response.rect;
        let area = Rect::from_min_max(whole.min + vec2(names_width, RULER_HEIGHT), whole.max - vec2(8.0, 2.0));
        let last_s = stays.iter().flatten().map(|stay| stay.sails).fold(review.end_s(), f64::max);
        self.axis.is_held = self.dragged.is_some() || response.drag_started();
        self.axis.update(&response, area.x_range(), (0.0, 1.02 * last_s), 900.0);
        ruler::paint(&painter, palette, &self.axis, review.clock, area.with_min_y(whole.top()), RULER_HEIGHT);

        let height = area.height() / stays.len().max(1) as f32;
        let rect_of =
            |berth: usize| Rect::from_min_size(area.min + vec2(0.0, height * berth as f32), vec2(area.width(), height));
        let pressed_at = drag::pressed_at(&response);
        let (pointer, tints, mut hit) = (pressed_at.or(response.hover_pos()), desk.tints(review, palette), None);
        for (berth, own) in stays.iter().enumerate() {
            let (rect, axis) = (rect_of(berth), &self.axis);
            let lane =
                Lane { painter: painter.with_clip_rect(area), palette, tints, axis, rect, pointer, review, checked };
            hit = lane.berth(berth, own, desk.selected).or(hit);
            let (name, place) = (&yard.destinations[berth].name, pos2(whole.left() + 6.0, loading_band(rect).center()));
            painter.with_clip_rect(whole.with_max_x(area.left() - 3.0)).text(
                place,
                Align2::LEFT_CENTER,
                name,
                small_font(),
                palette.text,
            );
            painter.hline(whole.x_range(), rect.top(), Stroke::new(1.0, palette.line));
            #[cfg(test)]
            self.bars
                .extend(own.iter().map(|stay| (stay.ship, lane.between(stay.starts, stay.ends, loading_band(rect)))));
        }
        now(ui, &painter, &self.axis, review, area);
        if let (Some(Hit::Delivery(ship)), Some(origin)) = (hit, pressed_at) {
            self.dragged =
                checked.verdict.start_s(ship).map(|start_s| (ship, self.axis.value(origin.x) - start_s as f64));
            desk.selected = Subject::Delivery(yard.deliveries[ship].id.key());
        }
        if let Some((request, ghost)) = self.request(&response, checked, &stays, rect_of) {
            let (edge, fill) = (Stroke::new(2.0, palette.text), tints.of(request.delivery).gamma_multiply(0.8));
            painter.rect(ghost, 2.0, fill, edge, StrokeKind::Outside);
            let request = Request::Ship(request);
            let words = egui::Label::new(moves.preview(review, checked, desk, &request, worker)).extend();
            egui::Tooltip::for_widget(&response).at_pointer().gap(24.0).show(|ui| ui.add(words));
            if response.drag_stopped() {
                (self.dragged, desk.requested) = (None, Some(request));
            }
        } else if let Some(hit) = hit {
            match hit {
                _ if !response.clicked() => {}
                Hit::Delivery(ship) => desk.click_delivery(review, ship),
                Hit::Tide(berth, _) | Hit::Closure(berth, _) => {
                    desk.click(Subject::Destination(yard.destinations[berth].id.key()))
                }
                _ => {}
            }
            response.on_hover_text_at_pointer(tips::about(review, checked, hit));
        } else if response.clicked() {
            desk.put_out();
        }
    }

    /// Where the dragged ship would go, and its bar under the pointer.
    fn request(
        &mut self,
        response: &Response,
        checked: &Checked,
        stays: &[Vec<Stay>],
        rect_of: impl Fn(usize) -> Rect,
    ) -> Option<(Berthed, Rect)> {
        let ((ship, held_at), pointer) = drag::held(&mut self.dragged, response)?;
        let own = stays.iter().flatten().find(|stay| stay.ship == ship)?;
        let berth = (0..stays.len()).rfind(|&berth| rect_of(berth).top() <= pointer.y).unwrap_or(0);
        let (starts, lasts) = (self.axis.value(pointer.x) - held_at, own.ends - own.starts);
        let next =
            stays[berth].iter().find(|other| other.ship != ship && other.starts + other.ends > 2.0 * starts + lasts);
        let destination = checked.yard.destinations[berth].name.clone();
        let others = checked.verdict.queue(Some(&destination)).filter(|other| *other != ship);
        let turn = others.take_while(|other| next.is_none_or(|next| next.ship != *other)).count();
        let ghost = Rect::from_x_y_ranges(self.axis.range(starts, starts + lasts), loading_band(rect_of(berth)));
        Some((Berthed { delivery: ship, destination, turn }, ghost))
    }
}

/// Of those at one berth that get any ore, in turn.
fn stays(checked: &Checked, berth: &str) -> Vec<Stay> {
    let verdict = &checked.verdict;
    let stay = |ship: usize| {
        let (found, arrives_s) = (&verdict.deliveries[ship], hours_to_s(verdict.yard.deliveries[ship].earliest_h));
        let times = [arrives_s, verdict.start_s(ship)?, found.end_s?, found.sails_s?];
        let [arrives, starts, ends, sails] = times.map(|time_s| time_s as f64);
        Some(Stay { ship, arrives, starts, ends, sails })
    };
    verdict.queue(Some(berth)).filter_map(stay).collect()
}

/// The heights of a lane at which ships load. They wait below it.
fn loading_band(lane: Rect) -> Rangef {
    let top = lane.top() + (0.14 * lane.height()).min(9.0);
    Rangef::new(top, top + (0.42 * lane.height()).min(34.0))
}

fn tide_colour(palette: &Palette) -> Color32 {
    palette.canvas.lerp_to_gamma(palette.accent, 0.17)
}

impl Lane<'_> {
    pub(super) fn between(&self, from_s: f64, to_s: f64, heights: Rangef) -> Rect {
        Rect::from_x_y_ranges(self.axis.range(from_s, to_s), heights)
    }

    fn berth(&self, berth: usize, stays: &[Stay], selected: Subject) -> Option<Hit> {
        let (place, band, mut hit) = (&self.review.yard.destinations[berth], loading_band(self.rect), None);
        let in_view = |spans: &[Span], heights| {
            let bars = spans.iter().map(|span| self.between(3600.0 * span.from_h, 3600.0 * span.to_h, heights));
            Vec::from_iter(bars.enumerate().filter(|(_, bar)| bar.intersects(self.rect)))
        };
        for (index, bar) in in_view(&place.sailing, self.rect.y_range()) {
            self.painter.rect_filled(bar, 0.0, tide_colour(self.palette));
            hit = self.is_under_pointer(bar).then_some(Hit::Tide(berth, index)).or(hit);
        }
        let on_ship = stays.iter().fold(self.waits(stays), |hit, stay| self.stay(*stay, selected).or(hit));
        for (index, bar) in in_view(&place.outages, band) {
            self.painter.rect_filled(bar, 0.0, self.palette.canvas);
            hatch(&self.painter, bar, self.palette.faint_text);
            hit = self.is_under_pointer(bar).then_some(Hit::Closure(berth, index)).or(hit);
        }
        on_ship.or(hit)
    }

    /// A line from each arrival to its loading, on the first level that is free.
    fn waits(&self, stays: &[Stay]) -> Option<Hit> {
        let (mut free_from, mut hit, top) = (Vec::new(), None, loading_band(self.rect).max);
        let level = |stay: &Stay| {
            let level = free_from.iter().position(|x| *x < self.axis.x(stay.arrives) - 5.0).unwrap_or(free_from.len());
            free_from.resize(free_from.len().max(level + 1), 0.0);
            free_from[level] = self.axis.x(stay.starts);
            (*stay, level)
        };
        let waiting = Vec::from_iter(stays.iter().filter(|stay| stay.starts > stay.arrives.max(0.0)).map(level));
        let pitch = ((self.rect.bottom() - top - 3.0) / free_from.len() as f32).min(9.0);
        for (stay, level) in waiting {
            let (y, colour, xs) = (
                top + pitch * (level + 1) as f32,
                self.tints.of(stay.ship),
                self.axis.range(stay.arrives, stay.starts),
            );
            let points = vec![pos2(xs.min, y), pos2(xs.max + 1.0, y), pos2(xs.max + 1.0, top)];
            self.painter.line(points, Stroke::new(pitch.clamp(1.0, 2.0), colour));
            self.painter.circle_filled(pos2(xs.min, y), (pitch / 2.0).min(3.0), colour);
            let line = Rect::from_x_y_ranges(xs.expand(3.0), Rangef::point(y).expand(pitch / 2.0));
            hit = self.pointer.filter(|pointer| line.contains(*pointer)).map(|_| Hit::Delivery(stay.ship)).or(hit);
        }
        hit
    }

    fn stay(&self, stay: Stay, selected: Subject) -> Option<Hit> {
        let (band, colour, verdict) = (loading_band(self.rect), self.tints.of(stay.ship), &self.checked.verdict);
        let (ship, whole) = (&verdict.yard.deliveries[stay.ship], self.between(stay.starts, stay.sails, band));
        if !whole.expand(8.0).intersects(self.rect) {
            return None;
        }
        let (bar, thin) = (self.between(stay.starts, stay.ends, band), band.shrink(0.25 * band.span()));
        self.painter.rect(bar, 2.0, colour, Stroke::new(1.0, self.palette.canvas), StrokeKind::Inside);
        if stay.sails > stay.ends {
            self.painter.rect_stroke(
                self.between(stay.ends, stay.sails, thin),
                0.0,
                Stroke::new(1.5, colour),
                StrokeKind::Inside,
            );
        }
        if ship.tidal {
            let (top, edge) =
                (pos2(whole.right(), band.min - 7.0), self.tints.dimmed(self.palette.text, Some(stay.ship)));
            self.painter.add(crate::gui::widgets::pointer(top, colour, edge));
        }
        if let late_s @ 1.. = verdict.deliveries[stay.ship].late_s {
            let late = self.between(
                (stay.ends - late_s as f64).max(stay.starts),
                stay.ends,
                Rangef::new(band.min - 4.0, band.min),
            );
            self.painter.rect_filled(late, 0.0, self.tints.dimmed(self.palette.bad, Some(stay.ship)));
        }
        if bar.width() > 6.0 {
            let pin = if self.checked.is_pinned(stay.ship) { "📌" } else { "" };
            let names = shortenings(&ship.name).into_iter().chain([String::new()]).map(|name| format!("{pin}{name}"));
            self.label(bar, &Vec::from_iter(names), colour);
        }
        if selected == Subject::Delivery(ship.id.key()) {
            self.outline(bar);
        }
        self.pointer
            .filter(|pointer| whole.expand2(vec2(0.0, 5.0)).contains(*pointer))
            .map(|_| Hit::Delivery(stay.ship))
    }
}

fn legend(ui: &mut Ui, review: &Review) {
    let (yard, palette) = (&review.yard, palette(ui));
    ui.spacing_mut().interact_size.y = 16.0;
    let is_tidal = yard.deliveries.iter().any(|each| each.tidal);
    let entries = [
        (true, "Waits", Sign::Line, category(0)),
        (true, "Loads", Sign::Block, category(0)),
        (yard.deliveries.iter().any(|each| each.has_due_time()), "Late", Sign::Band, palette.bad),
        (is_tidal, "Waits for the tide", Sign::Hollow, category(0)),
        (is_tidal, "Sails", Sign::Pointer, category(0)),
        (yard.destinations.iter().any(|place| !place.sailing.is_empty()), "Tide", Sign::Block, tide_colour(palette)),
        (yard.destinations.iter().any(|place| !place.outages.is_empty()), "Outage", Sign::Hatch, palette.faint_text),
    ];
    entries.into_iter().filter(|entry| entry.0).for_each(|(_, label, sign, colour)| swatch(ui, label, sign, colour));
    if yard.is_lined_up() {
        let hint = format!("Drag a {} to move it", review.words.delivery.to_lowercase());
        ui.add(egui::Label::new(egui::RichText::new(hint).small().weak()).truncate());
    }
}
