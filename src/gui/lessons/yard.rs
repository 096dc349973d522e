//! A lesson's small yard, drawn large.

use crate::gui::widgets::canvas;
use crate::gui::widgets::theme::{self, category, ink_on, palette};
use crate::yard::site::FIRST_MINERAL;
use crate::yard::solve::Task;
use crate::yard::solve::demo::Board;
use egui::{Align2, FontId, Rect, Stroke, StrokeKind, Ui, epaint::QuadraticBezierShape, pos2, vec2};

pub fn boards(ui: &mut Ui, task: &Task, boards: &[Board]) {
    let count = boards.len() as f32;
    let size = vec2(ui.available_width(), (ui.available_height() - 5.0 * (count - 1.0)) / count);
    for (index, board) in boards.iter().enumerate() {
        ui.allocate_ui(size, |ui| ui.push_id(index, |ui| draw(ui, task, board)));
    }
}

fn draw(ui: &mut Ui, task: &Task, board: &Board) {
    let (site, palette) = (&task.site, palette(ui));
    let (response, painter) = canvas(ui, &format!("Drawing of the yard: {}", board.title));
    painter.text(
        response.rect.left_top() + vec2(8.0, 4.0),
        Align2::LEFT_TOP,
        &board.title,
        FontId::proportional(15.0),
        palette.text,
    );
    let area = Rect::from_min_max(response.rect.min + vec2(8.0, 23.0), response.rect.max - vec2(8.0, 3.0));
    let cut_m = site.yard.stockpiles[0].cut_length_m;
    let scale = area.width() / (site.cuts.iter().map(|cut| cut.x).fold(0.0, f64::max) + cut_m / 2.0) as f32;
    let size = vec2(scale * cut_m as f32, (area.height() / 2.0).min(1.5 * scale * cut_m as f32));
    let top =
        area.center().y - size.y + if board.trails.is_some() { (0.5 * area.height() - size.y).min(40.0) } else { 0.0 };
    let place = |cut: u32| {
        let centre =
            pos2(area.left() + scale * site.cut(cut).x as f32, top + size.y * (site.cut(cut).bench as f32 - 0.5));
        Rect::from_center_size(centre, size).shrink(1.5)
    };
    let font = |share: f32| FontId::proportional((share * size.min_elem()).clamp(11.0, 26.0).round());
    let grade = |cut: u32| task.start.ore.content(cut)[FIRST_MINERAL];
    let fill = |cut: u32| if board.dug.contains(&cut) { palette.idle } else { theme::scale((grade(cut) - 59.0) / 6.0) };
    for cut in 0..site.cuts.len() as u32 {
        painter.rect_filled(place(cut), 3.0, fill(cut));
    }
    for &(from, to, level) in board.trails.iter().flatten() {
        let (from, to) = (place(from).center(), place(to).center());
        let bend = if from.x == to.x {
            vec2(0.8 * size.x, 0.0)
        } else {
            vec2(0.0, -0.5 * (to.x - from.x).abs().min(1.5 * area.height()))
        };
        let stroke = Stroke::new(1.0 + 5.0 * level as f32, category(5).gamma_multiply(0.35 + 0.65 * level as f32));
        let points = [from, from.lerp(to, 0.5) + bend, to];
        painter.add(QuadraticBezierShape::from_points_stroke(points, false, egui::Color32::TRANSPARENT, stroke));
        painter.circle_filled(to, stroke.width / 2.0 + 2.0, stroke.color);
    }
    if board.has_route {
        // Each leg runs a little lower than the last, so that those over the same ground can be told apart.
        let stop = |(turn, &cut): (u8, &u32)| place(cut).center() + vec2(0.0, (f32::from(turn) - 4.5) * 0.03 * size.y);
        let stops = Vec::from_iter((0..).zip(&board.dug).map(stop));
        painter.line(stops, Stroke::new(2.5, category(5).gamma_multiply(0.8)));
    }
    for cut in 0..site.cuts.len() as u32 {
        let (grade, rect, fill, turn) =
            (grade(cut), place(cut), fill(cut), board.dug.iter().position(|dug| *dug == cut));
        let foot = rect.center_bottom() - vec2(0.0, 1.0);
        painter.text(foot, Align2::CENTER_BOTTOM, format!("{grade:.1}"), font(0.26), ink_on(fill));
        let chance =
            board.chances.iter().find(|(open, _)| *open == cut).map(|(_, chance)| format!("{:.0} %", 100.0 * chance));
        if board.marked.contains(&cut) || chance.is_some() {
            painter.rect_stroke(rect, 3.0, Stroke::new(2.5, palette.text), StrokeKind::Middle);
        }
        if let Some((text, share)) = chance.map(|text| (text, 0.32)).or(turn.map(|turn| ((turn + 1).to_string(), 0.42)))
        {
            painter.text(
                rect.center_top() + vec2(0.0, 0.04 * size.y),
                Align2::CENTER_TOP,
                text,
                font(share),
                ink_on(fill),
            );
        }
    }
}
