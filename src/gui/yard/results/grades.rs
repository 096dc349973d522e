//! One delivery's grades as it fills, against its limits.

use crate::figures::grouped;
use crate::gui::widgets::theme::{category, palette};
use crate::gui::widgets::{Sign, Status, choice, line, placeholder, plot, swatch};
use crate::gui::yard::desk::Desk;
use crate::gui::yard::review::{Checked, Review};
use crate::yard::Subject;
use crate::yard::check::Part;
use crate::yard::describe::summary::{breaks, window_words};
use egui::Ui;
use egui_plot::{HLine, HoverPosition, LineStyle, MarkerShape, Points};

#[derive(Default)]
pub struct Grades {
    /// It stays when the selection moves to something that has no delivery.
    delivery: usize,
}

const LEAST_WIDTH: f32 = 196.0;

impl Grades {
    pub fn show(&mut self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk) {
        let yard = &checked.yard;
        let Some(last) = yard.deliveries.len().checked_sub(1) else {
            return placeholder(ui, "There are no deliveries.");
        };
        self.delivery = desk.selected_delivery(review).unwrap_or(self.delivery).min(last);
        ui.horizontal(|ui| {
            let (before, names) =
                (self.delivery, Vec::from_iter(yard.deliveries.iter().map(|each| &each.name).enumerate()));
            choice(ui, "Delivery to plot", 110.0, &mut self.delivery, &names);
            if self.delivery != before {
                desk.light(Subject::Delivery(yard.deliveries[self.delivery].id.key()));
            }
            legend(ui, window_words(yard).0);
        });
        let delivery = &yard.deliveries[self.delivery];
        if checked.verdict.deliveries[self.delivery].means.is_empty() {
            return placeholder(ui, "The plan loads nothing for this delivery.");
        }
        let is_free = |name: &str| {
            delivery.limits.get(name).bounds().chain(delivery.window_limits.get(name).bounds()).next().is_none()
        };
        let mut minerals: Vec<_> = (0..yard.minerals.len()).collect();
        minerals.sort_by_key(|&mineral| is_free(&yard.minerals[mineral]));
        let (room, gap) = (ui.available_width(), ui.spacing().item_spacing.x);
        let across = (room / LEAST_WIDTH).floor().clamp(1.0, minerals.len().max(1) as f32);
        egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            let size = egui::vec2((room + gap) / across - gap - 1.0, ui.available_height());
            ui.horizontal_top(|ui| {
                for mineral in minerals {
                    let layout = egui::Layout::top_down(egui::Align::Min);
                    ui.allocate_ui_with_layout(size, layout, |ui| self.plot(ui, review, checked, desk, mineral));
                }
            });
        });
    }

    fn plot(&self, ui: &mut Ui, review: &Review, checked: &Checked, desk: &mut Desk, mineral: usize) {
        let (yard, palette, name) = (&checked.yard, palette(ui), &review.yard.minerals[mineral]);
        let (delivery, found) = (&yard.deliveries[self.delivery], &checked.verdict.deliveries[self.delivery]);
        let (limit, window_limit) = (delivery.limits.get(name), delivery.window_limits.get(name));
        let (cuts, running) = series(checked, self.delivery, mineral);
        let at = |tonnes: f64| (delivery.loaded_t() + tonnes) / 1000.0;
        let is_off = |mean: f64| window_limit.bounds().any(|(bound, side)| breaks(mean, bound, side));
        let off: Vec<_> = found
            .windows
            .iter()
            .map(|each| [at(each.to_t), each.means[mineral]])
            .filter(|point| is_off(point[1]))
            .collect();
        let windows = found.windows.iter().flat_map(|each| {
            let from = yard.rules.window_t.map(|_| each.from_t);
            from.into_iter().chain([each.to_t]).map(|tonnes| [at(tonnes), each.means[mineral]])
        });

        let mean = found.means[mineral];
        let status = if limit.bounds().any(|(bound, side)| breaks(mean + side * found.margins[mineral], bound, side))
            || !off.is_empty()
        {
            Status::Bad
        } else if limit.bounds().chain(window_limit.bounds()).next().is_some() {
            Status::Good
        } else {
            Status::Unknown
        };
        status.label(ui, &format!("{name} {} {}", review.show_mean(mineral, mean, limit), yard.unit(mineral)));
        let chosen = desk.selected_job(review).and_then(|job| found.jobs.iter().position(|&own| own == job));
        let plot =
            plot(ui, (self.delivery, mineral), "Loaded (thousand t)").include_x(0.0).label_formatter(
                |hover| match hover {
                    HoverPosition::NearDataPoint { plot_name, position, .. } => Some(format!(
                        "{plot_name}: {}\nat {} t",
                        review.show_grade(mineral, position.y),
                        grouped(1000.0 * position.x, 0)
                    )),
                    HoverPosition::Elsewhere { .. } => None,
                },
            );
        let shown = plot.show(ui, |plot| {
            plot.points(Points::new("Cut", cuts.clone()).radius(1.8).color(palette.faint_text));
            for (limit, colour) in [(window_limit, category(1)), (limit, palette.accent)] {
                limit.bounds().for_each(|(bound, _)| {
                    plot.hline(HLine::new("Limit", bound).color(colour).width(1.5).style(LineStyle::dashed_loose()))
                });
            }
            let penalties = delivery.penalties.iter().filter(|penalty| penalty.mineral == *name);
            for grade in penalties.filter_map(|penalty| penalty.below.or(penalty.above)) {
                plot.hline(HLine::new("Penalty begins", grade).color(palette.accent).style(LineStyle::dotted_dense()));
            }
            plot.line(
                line(format!("Mean of the {}", window_words(yard).0), windows.collect()).color(category(1)).width(1.5),
            );
            plot.line(line("Mean so far", running).color(palette.accent).width(2.5));
            plot.points(Points::new("Off grade", off).shape(MarkerShape::Cross).radius(5.0).color(palette.bad));
            plot.points(
                Points::new("Selected cut", Vec::from_iter(chosen.map(|own| cuts[own])))
                    .radius(6.0)
                    .filled(false)
                    .color(palette.text),
            );
            plot.pointer_coordinate().map(|pointer| pointer.x)
        });
        if let Some(x) = shown.inner.filter(|_| shown.response.clicked()) {
            let nearest = found.jobs.iter().zip(&cuts).min_by(|a, b| (a.1[0] - x).abs().total_cmp(&(b.1[0] - x).abs()));
            nearest.into_iter().for_each(|(&job, _)| desk.select_job(review, checked, job));
        }
        shown.response.accessible_name(format!("Plot of {name}"));
    }
}

/// Against thousands of tonnes on board: each job's grade, and the mean so far.
fn series(checked: &Checked, delivery: usize, mineral: usize) -> (Vec<[f64; 2]>, Vec<[f64; 2]>) {
    let (yard, jobs) = (&checked.verdict.yard, &checked.verdict.deliveries[delivery].jobs);
    let dug = jobs.iter().map(|&job| Part::dug(yard, &checked.verdict.jobs[job]));
    let (mut tonnes, mut sum, mut weight) = (0.0, 0.0, 0.0);
    let points = Part::loaded(&yard.deliveries[delivery]).into_iter().chain(dug).map(|part| {
        let (grade, own) = (part.grades[mineral], part.weight(yard, mineral));
        (tonnes, sum, weight) = (tonnes + part.tonnes, sum + own * grade, weight + own);
        ([tonnes / 1000.0, grade], [tonnes / 1000.0, sum / weight])
    });
    let (mut cuts, running): (Vec<_>, _) = points.unzip();
    cuts.drain(..cuts.len() - jobs.len());
    (cuts, running)
}

fn legend(ui: &mut Ui, window: &str) {
    swatch(ui, "Mean so far", Sign::Line, palette(ui).accent);
    swatch(ui, "its limit", Sign::Dashes, palette(ui).accent);
    swatch(ui, &format!("Mean of each {window}"), Sign::Line, category(1));
    swatch(ui, "their limit", Sign::Dashes, category(1));
    swatch(ui, "Cut", Sign::Dot, palette(ui).faint_text);
}
