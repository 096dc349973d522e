//! Colours and sizes, named by purpose, in a light and a dark set. No other file has a literal colour.

use egui::{Color32, FontId, Stroke, TextStyle, Theme, Ui, vec2};

pub struct Palette {
    pub text: Color32,
    pub faint_text: Color32,
    pub panel: Color32,
    /// Behind drawings and plots, and inside fields.
    pub canvas: Color32,
    pub button: Color32,
    pub line: Color32,
    /// Things that are there but play no part, such as cuts that the plan leaves.
    pub idle: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub selected_row: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub bad: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const LIGHT: Palette = Palette {
    text: hex(0x12181f),
    faint_text: hex(0x525d69),
    panel: hex(0xf1f3f6),
    canvas: hex(0xffffff),
    button: hex(0xe0e4ea),
    line: hex(0xc3cad3),
    idle: hex(0xdde1e6),
    accent: hex(0x0b62b0),
    on_accent: hex(0xffffff),
    selected_row: hex(0xc9e0f7),
    good: hex(0x0b7249),
    warning: hex(0x8f5600),
    bad: hex(0xbe2a1b),
};

const DARK: Palette = Palette {
    text: hex(0xe8ecf1),
    faint_text: hex(0x9ea9b6),
    panel: hex(0x20252c),
    canvas: hex(0x14181d),
    button: hex(0x343b45),
    line: hex(0x454e5a),
    idle: hex(0x343b44),
    accent: hex(0x62b0f5),
    on_accent: hex(0x0b1622),
    selected_row: hex(0x27496b),
    good: hex(0x58cf9a),
    warning: hex(0xf0b84f),
    bad: hex(0xff8575),
};

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn category(index: usize) -> Color32 {
    hex(crate::files::markup::category_rgb(index))
}

/// Viridis, from 0 to 1. It brightens evenly, so it reads without colour too.
pub fn scale(share: f64) -> Color32 {
    const STOPS: [u32; 6] = [0x482173, 0x3d4e8a, 0x2a788e, 0x22a884, 0x7ad151, 0xfde725];
    let place = if share.is_finite() { share.clamp(0.0, 1.0) as f32 } else { 0.5 } * (STOPS.len() - 1) as f32;
    let stop = (place as usize).min(STOPS.len() - 2);
    hex(STOPS[stop]).lerp_to_gamma(hex(STOPS[stop + 1]), place - stop as f32)
}

/// Black or white, whichever reads on `fill`.
pub fn ink_on(fill: Color32) -> Color32 {
    if fill.intensity() > 0.5 { Color32::BLACK } else { Color32::WHITE }
}

pub fn small_font() -> FontId {
    FontId::proportional(12.0)
}

pub const ROW_HEIGHT: f32 = 22.0;

pub fn install(context: &egui::Context) {
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        context.style_mut_of(theme, |style| {
            let sizes = [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Small, 12.0)];
            let sizes = sizes.into_iter().chain([(TextStyle::Heading, 17.0)]);
            style.text_styles.extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
            style.spacing.item_spacing = vec2(7.0, 5.0);
            style.spacing.button_padding = vec2(8.0, 3.0);
            style.spacing.interact_size.y = ROW_HEIGHT;
            style.spacing.scroll = egui::style::ScrollStyle { bar_width: 7.0, ..egui::style::ScrollStyle::solid() };
            style.interaction.selectable_labels = false;
            paint(&mut style.visuals, palette);
        });
    }
}

/// Makes everything in the window larger, or as it was.
pub fn projector_switch(ui: &mut Ui) {
    let mut is_large = is_large(ui);
    if ui.checkbox(&mut is_large, "Large, for a projector").changed() {
        set_large(ui, is_large);
    }
}

pub fn is_large(ui: &Ui) -> bool {
    ui.zoom_factor() > 1.2
}

pub fn set_large(ui: &Ui, is_large: bool) {
    ui.set_zoom_factor(if is_large { 1.4 } else { 1.0 });
}

fn paint(visuals: &mut egui::Visuals, palette: &Palette) {
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
        (palette.panel, palette.panel, palette.canvas);
    (visuals.error_fg_color, visuals.warn_fg_color, visuals.hyperlink_color) =
        (palette.bad, palette.warning, palette.accent);
    visuals.weak_text_color = Some(palette.faint_text);
    visuals.faint_bg_color = palette.panel.lerp_to_gamma(palette.canvas, 0.6);
    visuals.selection.bg_fill = palette.selected_row;
    visuals.selection.stroke = Stroke::new(1.0, palette.text);
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = palette.line;
    (widgets.inactive.weak_bg_fill, widgets.inactive.bg_fill) = (palette.button, palette.line);
    widgets.inactive.bg_stroke = Stroke::new(1.0, palette.line);
    for state in [&mut widgets.noninteractive, &mut widgets.inactive, &mut widgets.open] {
        state.fg_stroke.color = palette.text;
    }
}
