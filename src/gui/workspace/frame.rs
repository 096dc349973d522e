//! The layout that every workspace keeps: toolbar on top, problem at the left, picture in the middle, results below.

use super::Workspace;
use crate::gui::shell::Shell;
use crate::gui::widgets::Status;
use egui::{Panel, Ui};

pub trait Frame {
    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell);
    /// True if it has filled all that is under the toolbar, in place of the usual panels.
    fn whole(&mut self, _: &mut Ui) -> bool {
        false
    }
    fn side(&mut self, ui: &mut Ui);
    fn lower(&mut self, ui: &mut Ui);
    fn picture(&mut self, ui: &mut Ui);
}

/// `lower_share` is the part of the height that the lower panel has at first.
pub fn show(ui: &mut Ui, shell: &mut Shell, space: &mut (impl Frame + Workspace), lower_share: f32) {
    let (name, margins) = (space.words().tab, egui::Frame::side_top_panel(ui.style()).inner_margin([8, 6]));
    Panel::top((name, "toolbar")).frame(margins).show(ui, |ui| ui.horizontal(|ui| space.toolbar(ui, shell)));
    let rest = ui.available_rect_before_wrap();
    if space.whole(ui) {
        return shell.regions = [rest; 2];
    }
    Panel::left((name, "side"))
        .frame(margins)
        .default_size(410.0)
        .size_range(410.0..=700.0)
        .show(ui, |ui| space.side(ui));
    let height = ui.available_height();
    let lower = Panel::bottom((name, "lower")).frame(margins).resizable(true).default_size(lower_share * height);
    let lower = lower.size_range(150.0..=(height - 170.0).max(150.0)).show(ui, |ui| {
        ui.set_min_size(ui.available_size());
        space.lower(ui);
    });
    let upper = egui::CentralPanel::default().frame(margins).show(ui, |ui| ui.push_id(name, |ui| space.picture(ui)));
    shell.regions = [upper.response.rect, lower.response.rect];
}

/// The verdict in the toolbar. True when it is a bad one, and was clicked to hear more.
pub fn headline(ui: &mut Ui, (status, text): (Status, String)) -> bool {
    ui.separator();
    let text = egui::RichText::new(format!("{} {text}", status.sign()).trim_start()).color(status.colour(ui));
    let label = ui.add(egui::Label::new(text).truncate().sense(egui::Sense::click()));
    status >= Status::Warning && label.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

pub fn problems_tab(count: usize) -> String {
    if count == 0 { "Problems".into() } else { format!("Problems ({count})") }
}
