//! A slide's picture.

use crate::figures::significant;
use crate::gui::knapsack::{curves, population::Population};
use crate::gui::truss::swarm;
use crate::gui::widgets::theme::{category, palette, small_font};
use crate::gui::widgets::{Sign, canvas, plot, swatch};
use crate::knapsack::bounds::TailBound;
use crate::lessons::Picture;
use crate::lessons::blend::{MOST_SILICA, PILES, Recipe, Recipes};
use crate::lessons::chance::{BAR, Loads};
use egui::{Align2, Pos2, Shape, Stroke, Ui, pos2, vec2};
use egui_plot::{Bar, BarChart, VLine};

#[derive(Default)]
pub struct Pictures {
    population: Population,
}

impl Pictures {
    pub fn show(&mut self, ui: &mut Ui, picture: &Picture) {
        match picture {
            Picture::Yard(task, boards) => super::yard::boards(ui, task, boards),
            Picture::Swarms(swarms) => ui.columns(2, |columns| {
                for (ui, (name, found)) in columns.iter_mut().zip(swarms.iter()) {
                    ui.label(format!(
                        "{name} swarm: lightest {} {}",
                        significant(found.closest.weight),
                        found.ground.truss.units.weight
                    ));
                    swarm::particles(ui, found, name);
                }
            }),
            Picture::Knapsack(standings) => ui.columns_const(|[left, right]| {
                curves::profits(left, standings, None);
                right.label("The selections that each keeps");
                self.population.plot(right, standings, false);
            }),
            Picture::Loads(own) => loads(ui, own),
            Picture::Recipes(own) => recipes(ui, own),
        }
    }
}

fn loads(ui: &mut Ui, loads: &Loads) {
    let (palette, bounds) = (palette(ui), TailBound::BOTH.into_iter().zip(loads.rooms).zip([2, 3]));
    ui.horizontal(|ui| {
        ui.label("Loads");
        swatch(ui, "No room", Sign::Line, palette.text);
        bounds.clone().for_each(|(((_, name), room), colour)| {
            swatch(ui, &format!("{name}: {room:.0}"), Sign::Line, category(colour))
        });
    });
    let seen = loads.counts.iter().filter(|(_, count)| *count > 0.0);
    let bars = seen.map(|&(middle, count)| {
        Bar::new(middle, count).width(BAR).fill(palette.idle).stroke(Stroke::new(1.0, palette.faint_text))
    });
    let shown = plot(ui, "loads", "Weight above the mean").include_x(-260.0).show(ui, |plot| {
        plot.bar_chart(BarChart::new("Loads", bars.collect()));
        plot.vline(VLine::new("No room", 0.0).color(palette.text).width(2.0));
        bounds.for_each(|(((_, name), room), colour)| {
            plot.vline(VLine::new(name, room).color(category(colour)).width(2.5))
        });
    });
    shown.response.accessible_name("Plot of the loads");
}

fn recipes(ui: &mut Ui, recipes: &Recipes) {
    let (palette, limits) = (palette(ui), [(0, recipes.least_iron, category(5)), (1, MOST_SILICA, category(7))]);
    ui.horizontal(|ui| {
        swatch(ui, &format!("Fe {:.1} or more", recipes.least_iron), Sign::Line, limits[0].2);
        swatch(ui, &format!("Silica {MOST_SILICA} or less"), Sign::Line, limits[1].2);
        swatch(ui, "Passes", Sign::Dot, palette.good);
        swatch(ui, "Cheapest guess", Sign::Ring, palette.text);
        recipes.solved.into_iter().for_each(|_| swatch(ui, "Solved", Sign::Pointer, palette.accent));
    });
    let (response, painter) = canvas(ui, "Triangle of recipes");
    let area = response.rect.shrink2(vec2(110.0, 12.0));
    let half = (area.width() / 2.0).min(area.height());
    let corners =
        [pos2(area.center().x - half, area.bottom()), area.center_top(), pos2(area.center().x + half, area.bottom())];
    let place = |recipe: Recipe| {
        corners.iter().zip(recipe).fold(Pos2::ZERO, |sum, (corner, share)| sum + corner.to_vec2() * share as f32)
    };
    painter.add(Shape::closed_line(corners.into(), Stroke::new(1.5, palette.faint_text)));
    let anchors = [
        (Align2::RIGHT_BOTTOM, vec2(-8.0, 4.0)),
        (Align2::LEFT_TOP, vec2(44.0, -8.0)),
        (Align2::LEFT_BOTTOM, vec2(8.0, 4.0)),
    ];
    for (((name, [iron, silica, price]), corner), (anchor, gap)) in PILES.iter().zip(corners).zip(anchors) {
        painter.text(
            corner + gap,
            anchor,
            format!("{name}, price {price}\nFe {iron}, silica {silica}"),
            small_font(),
            palette.text,
        );
    }
    for &recipe in &recipes.tried {
        let (radius, colour) = if recipes.passes(recipe) { (2.6, palette.good) } else { (1.5, palette.line) };
        painter.circle_filled(place(recipe), radius, colour);
    }
    for (part, limit, colour) in limits {
        let crossings = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(|(from, to)| {
            let share = (limit - PILES[from].1[part]) / (PILES[to].1[part] - PILES[from].1[part]);
            (0.0..=1.0).contains(&share).then(|| corners[from].lerp(corners[to], share as f32))
        });
        painter.line(crossings.collect(), Stroke::new(2.0, colour));
    }
    recipes
        .cheapest
        .into_iter()
        .for_each(|own| _ = painter.circle_stroke(place(own), 6.0, Stroke::new(2.0, palette.text)));
    painter.extend(
        recipes
            .solved
            .map(|own| crate::gui::widgets::pointer(place(own) - vec2(0.0, 9.0), palette.accent, palette.text)),
    );
}
