//! The lightest distinct topologies, side by side.

use super::camera::Projection;
use super::desk::Desk;
use super::review::Review;
use super::sketch::{Colouring, Sketch};
use crate::gui::theme::{palette, small_font};
use crate::gui::widgets::{Status, choice, placeholder};
use crate::truss::view::Orbit;
use egui::{Align2, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk, orbit: Orbit) {
    if review.reports.is_empty() {
        let advice = if review.ground.is_some() {
            "There is no design yet. Press Run to find some."
        } else {
            "Problems lists what the truss still needs."
        };
        return placeholder(ui, advice);
    }
    ui.horizontal(|ui| {
        ui.label(format!("Mark how design {} differs from", review.shown + 1));
        let others = (0..review.reports.len())
            .filter(|index| *index != review.shown)
            .map(|index| (Some(index), format!("design {}", index + 1)));
        desk.compared.take_if(|other| *other == review.shown || *other >= review.reports.len());
        choice(
            ui,
            "Design to compare with",
            100.0,
            &mut desk.compared,
            &Vec::from_iter([(None, "none".to_owned())].into_iter().chain(others)),
        );
    });
    egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        let size = vec2(160.0, (ui.available_height() - 2.0).max(60.0));
        ui.horizontal_top(|ui| {
            for index in 0..review.reports.len() {
                if card(ui, review, index, size, orbit, desk.case) {
                    desk.shown = index;
                }
            }
        });
    });
}

fn card(ui: &mut Ui, review: &Review, index: usize, size: egui::Vec2, orbit: Orbit, case: usize) -> bool {
    let (report, palette, is_shown) = (&review.reports[index], palette(ui), index == review.shown);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(egui::Role::Button, true, is_shown, format!("Design {}", index + 1)));
    if ui.is_rect_visible(rect) {
        let painter = ui.painter_at(rect);
        let edge = if is_shown || response.has_focus() {
            Stroke::new(2.0, palette.accent)
        } else {
            Stroke::new(1.0, palette.line)
        };
        painter.rect(rect, 4.0, palette.canvas, edge, StrokeKind::Inside);
        let room = rect.shrink(10.0).with_max_y(rect.bottom() - 38.0);
        let view = Projection::fitting(&report.at, orbit.rotation(review.truss.dimensions()), room);
        let places = report.at.iter().map(|at| view.at(at)).collect();
        Sketch { painter: &painter, palette, review, view, places, thickest: 3.5 }.design(
            report,
            Colouring::Force,
            case,
        );
        let status = if report.faults.is_empty() { Status::Unknown } else { Status::Bad };
        let title = format!("{}.  {} {}", index + 1, review.show_weight(report.weight), status.sign());
        painter.text(rect.left_bottom() + vec2(8.0, -18.0), Align2::LEFT_BOTTOM, title, small_font(), palette.text);
        let more = if index == 0 {
            String::new()
        } else {
            format!(", {:+.2} %", 100.0 * (report.weight / review.reports[0].weight - 1.0))
        };
        let detail = format!("{} bars{more}", report.bars.iter().flatten().count());
        painter.text(
            rect.left_bottom() + vec2(8.0, -4.0),
            Align2::LEFT_BOTTOM,
            detail,
            small_font(),
            palette.faint_text,
        );
    }
    response.clicked()
}
