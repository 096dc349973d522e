//! What goes in each part of the frame, and the tabs for the palette to find.

use super::{StudySpace, Tab, plots, side, tables, tuning};
use crate::gui::shell::Shell;
use crate::gui::widgets::{self, choice};
use crate::gui::workspace::actions::{Acting, Action, Place};
use crate::gui::workspace::frame::{self, Frame};
use egui::Ui;

const TABS: [(Tab, &str); 4] = [
    (Tab::Summary, "Summary"),
    (Tab::Significance, "Significance"),
    (Tab::Ranking, "Over all problems"),
    (Tab::Runs, "Runs"),
];

impl Acting for StudySpace {
    fn actions(&self, _: bool) -> Vec<Action<Self>> {
        TABS.map(|(tab, name)| Action::new(Place::Found("Tab"), name, move |space: &mut Self, _| space.tab = tab))
            .into()
    }
}

impl Frame for StudySpace {
    fn toolbar(&mut self, ui: &mut Ui, shell: &mut Shell) {
        self.runner.buttons(ui, shell, "Run");
        self.runner.bar(ui, 170.0);
        frame::headline(ui, self.headline());
    }

    fn side(&mut self, ui: &mut Ui) {
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| side::show(ui, &mut self.document, &self.faults.1, &mut self.requests));
    }

    fn picture(&mut self, ui: &mut Ui) {
        let (Some(results), Some((_, analysis))) = (&self.results, &self.analysis) else {
            return widgets::placeholder(ui, "Press Run to compare the methods.");
        };
        let (before, mut measure) = (self.instance, self.measure.unwrap_or(analysis.telling_measure()));
        ui.horizontal(|ui| {
            if results.tuner.is_some() && results.has_runs() {
                widgets::tabs(ui, &mut self.shows_tuning, &[(true, "Tuning"), (false, "Comparison")]);
            }
            if results.has_runs() && !self.shows_tuning {
                ui.label("Problem");
                let names = results.roster.instances.iter().map(|instance| &instance.name).enumerate();
                choice(ui, "Problem to show", 180.0, &mut self.instance, &names.collect::<Vec<_>>());
                ui.label("Plot");
                let (all, shown) = ([None].into_iter().chain((0..analysis.parts.names.len()).map(Some)), measure);
                choice(
                    ui,
                    "What to plot",
                    130.0,
                    &mut measure,
                    &Vec::from_iter(all.map(|each| (each, analysis.measure_name(each)))),
                );
                self.measure = if measure == shown { self.measure } else { Some(measure) };
            }
        });
        match &results.tuner {
            Some(_) if self.shows_tuning || !results.has_runs() => tuning::show(ui, results, &mut self.requests),
            _ if results.has_runs() => plots::show(ui, analysis, measure, &mut self.requests),
            _ => widgets::placeholder(ui, "No run has finished yet."),
        }
        self.analysis.take_if(|_| self.instance != before);
        self.recheck();
    }

    fn lower(&mut self, ui: &mut Ui) {
        let analysis = self.analysis.as_ref().map(|(_, analysis)| analysis);
        ui.horizontal(|ui| {
            widgets::tabs(ui, &mut self.tab, &TABS);
            if let Some(analysis) = analysis.filter(|_| self.tab != Tab::Ranking) {
                let words = format!(
                    "The cost is {}; lower is better. {}.",
                    analysis.parts.labels[analysis.parts.cost],
                    analysis.test_words()
                );
                ui.add(egui::Label::new(egui::RichText::new(words).small().weak()).truncate());
            }
        });
        match (self.tab, analysis) {
            (_, None) => widgets::placeholder(ui, "The figures appear here as the runs finish."),
            (Tab::Summary, Some(analysis)) => tables::summary(ui, analysis, &mut self.requests),
            (Tab::Significance, Some(analysis)) => tables::significance(ui, analysis),
            (Tab::Ranking, Some(analysis)) => match self.results.as_ref().filter(|_| self.runner.control().is_none()) {
                Some(results) => {
                    let ranking = || {
                        Some(crate::study::report::Report::new(results))
                            .map(|own| (own.conclusion(), own.ranking_rows()))
                            .unwrap_or_default()
                    };
                    tables::ranking(ui, analysis, self.ranking.get_or_insert_with(ranking))
                }
                None => widgets::placeholder(ui, "The ranking appears when the runs stop."),
            },
            (Tab::Runs, Some(analysis)) => tables::runs(ui, analysis, &mut self.requests),
        }
    }
}
