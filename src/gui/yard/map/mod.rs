//! The drawing of the yard, from the side or from above, at the moment that the playback shows.

mod colouring;
mod layout;
mod machines;
mod piles;

use super::desk::{Desk, Tints};
use super::review::Review;
use crate::clock::hours_to_s;
use crate::figures::{grouped, round_step};
use crate::gui::widgets::theme::{Palette, palette, small_font};
use crate::gui::widgets::{Axis, canvas, choice, placeholder};
use crate::gui::yard::review::builds;
use crate::yard::Subject;
use colouring::Colouring;
use egui::{Align2, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};
use layout::Layout;

#[derive(Default)]
pub struct Map {
    view: View,
    /// `None` until the user chooses: by delivery once there is a plan; before that, and with trains, by the first mineral.
    colouring: Option<Colouring>,
    axis: Axis,
    /// How far the rows are dragged up, when they do not all fit.
    scrolled: f32,
    revealed: Option<Subject>,
    /// What was last right-clicked.
    menu_of: Option<Subject>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum View {
    #[default]
    Side,
    /// One bench, or with `None` the whole height.
    Top(Option<u32>),
}

/// What the parts of the drawing are painted with.
struct Scene<'a> {
    painter: Painter,
    palette: &'a Palette,
    review: &'a Review,
    axis: &'a Axis,
    layout: &'a Layout,
    view: View,
    colouring: Colouring,
    tints: Tints<'a>,
    time_s: f64,
    selected: Subject,
    pointer: Option<Pos2>,
}

const NAMES_WIDTH: f32 = 50.0;
const RULER_HEIGHT: f32 = 17.0;

impl Map {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, desk: &mut Desk) {
        let (yard, palette) = (&review.yard, palette(ui));
        let colouring = ui.horizontal(|ui| self.controls(ui, review)).inner;
        desk.colours_by_product = colouring == Colouring::Product;
        let Some(extent) = layout::extent_m(review) else {
            return placeholder(ui, "There are no piles. Add one on the left, under Piles.");
        };
        let (response, painter) = canvas(ui, "Drawing of the yard");
        let whole = response.rect;
        let area = Rect::from_min_max(whole.min + vec2(NAMES_WIDTH, 2.0), whole.max - vec2(2.0, RULER_HEIGHT));
        if self.revealed.replace(desk.selected) != Some(desk.selected)
            && let (Subject::Cut { position, .. }, Some(pile)) = (desk.selected, review.pile_of(desk.selected))
        {
            self.axis.reveal(yard.stockpiles[pile].centre_m(position));
        }
        self.axis.update(&response, area.x_range().shrink(20.0), extent, 30.0);
        self.scrolled -= response.drag_delta().y;
        let layout = Layout::new(yard, area.y_range(), &mut self.scrolled);
        self.ruler(&painter, palette, area);
        let names = painter.with_clip_rect(Rect::from_x_y_ranges(whole.x_range(), area.y_range()));
        for (row, band) in &layout.rows {
            names.text(
                pos2(whole.left() + 6.0, band.center()),
                Align2::LEFT_CENTER,
                format!("Row {row}"),
                small_font(),
                palette.faint_text,
            );
        }
        let scene = Scene {
            painter: painter.with_clip_rect(area),
            palette,
            review,
            axis: &self.axis,
            layout: &layout,
            view: self.view,
            colouring,
            tints: desk.tints(review, palette),
            time_s: desk.playback.time_s,
            selected: desk.selected,
            pointer: response.hover_pos().filter(|pointer| area.contains(*pointer)),
        };
        let (on_pile, on_machine) = (scene.piles(), scene.machines());
        self.menu_of = if response.secondary_clicked() { on_pile } else { self.menu_of };
        if let Some(subject) = self.menu_of {
            response.context_menu(|ui| super::overrule::context_menu(ui, review, desk, subject));
        }
        if response.clicked() && on_machine.or(on_pile).is_none() {
            desk.put_out();
        }
        if let Some(subject) = on_machine.or(on_pile).filter(|_| !response.context_menu_opened()) {
            desk.selected = if response.clicked() { subject } else { desk.selected };
            response.on_hover_text_at_pointer(about(review, subject));
        }
    }

    fn controls(&mut self, ui: &mut Ui, review: &Review) -> Colouring {
        let benches = review.facts.sizes.iter().map(|size| size.0).max().unwrap_or(0).min(50);
        let mut views = vec![(View::Side, "Side view".to_owned()), (View::Top(None), "Top view".to_owned())];
        views.extend((1..=benches).map(|bench| (View::Top(Some(bench)), format!("Top, bench {bench}"))));
        self.view = if views.iter().any(|(view, _)| *view == self.view) { self.view } else { View::Side };
        choice(ui, "Point of view", 104.0, &mut self.view, &views);
        ui.label("Colour by");
        let options = Colouring::options(review);
        let chosen = self.colouring.or(review.yard.has_trains().then_some(Colouring::Grade(0)));
        let before = chosen.filter(|chosen| options.iter().any(|(option, _)| option == chosen)).unwrap_or(options[0].0);
        let mut colouring = before;
        choice(ui, "Colour of the cuts", 96.0, &mut colouring, &options);
        self.colouring = if colouring == before { self.colouring } else { Some(colouring) };
        colouring.legend(ui, review);
        colouring
    }

    fn ruler(&self, painter: &Painter, palette: &Palette, area: Rect) {
        for metres in self.axis.ticks(area.x_range().shrink(18.0), round_step(self.axis.units(80.0)), 0.0) {
            let (x, label) = (self.axis.x(metres), format!("{} m", grouped(metres, 0)));
            painter.vline(x, area.bottom() - 2.0..=area.bottom() + 2.0, Stroke::new(1.0, palette.faint_text));
            painter.text(pos2(x, area.bottom() + 2.0), Align2::CENTER_TOP, label, small_font(), palette.faint_text);
        }
    }
}

fn about(review: &Review, subject: Subject) -> String {
    let (yard, index) = (&review.yard, review.index_of(subject).unwrap_or(0));
    if let Subject::Reclaimer(_) = subject {
        return format!("{}: {} t/h", yard.reclaimers[index].name, grouped(yard.reclaimers[index].rate_tph, 0));
    }
    if let Subject::Stacker(_) = subject {
        let machine = &yard.stackers[index];
        return format!("{}: stacks {} t/h", machine.name, grouped(machine.stack_tph.unwrap_or(0.0), 0));
    } else if let Some((build, checked)) = review.build_of(subject).zip(review.checked.as_ref()) {
        let build = &checked.verdict.builds[build];
        return [vec![builds::title(review, build)], builds::story(review, checked, build)].concat().join("\n");
    }
    let pile = &yard.stockpiles[index];
    let Some((_, at)) = review.cut_of(subject) else {
        let ground = pile.build.map(|build| format!("\nGround for {} t", grouped(build.capacity_t, 0)));
        let (tonnes, when) = (grouped(pile.tonnes(), 0), if yard.has_trains() { " at the start" } else { "" });
        return format!("{}: {tonnes} t of {}{when}{}", pile.name, pile.material, ground.unwrap_or_default());
    };
    let cut = &pile.cuts[at];
    let mut lines = vec![review.cut_name(index, at), format!("{} t of {}", grouped(cut.tonnes, 0), pile.material)];
    let grades = yard.minerals.iter().zip(&cut.grades).enumerate();
    lines.extend(grades.map(|(mineral, (name, grade))| {
        format!("{name} {} {}", review.show_grade(mineral, *grade), yard.unit(mineral))
    }));
    lines.extend((pile.held || cut.held).then(|| "On hold".into()));
    lines.extend(
        (cut.available_h > 0.0).then(|| format!("Stacked by {}", review.clock.show(hours_to_s(cut.available_h)))),
    );
    if let Some(checked) = &review.checked {
        lines.extend(checked.jobs_on(index, at).take(4).map(|job| checked.job_lines(review.clock, job)));
    }
    lines.join("\n")
}
