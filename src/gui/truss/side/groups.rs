//! Each group's section in the design that is shown. A change is judged at once.

use crate::gui::truss::desk::Desk;
use crate::gui::truss::review::Review;
use crate::gui::widgets::{Status, cell, choice, figure, placeholder, table};
use crate::truss::check::TOLERANCE;
use crate::truss::{Design, Part, Section};
use egui::Ui;

pub fn show(ui: &mut Ui, review: &Review, desk: &mut Desk) {
    let Some(ground) = &review.ground else { return placeholder(ui, "Mend the truss's faults first.") };
    let (truss, report) = (&review.truss, review.report());
    let columns = [("Group", -42.0), ("Bars", -34.0), ("Section", 138.0), ("Use of limit", 128.0)]
        .map(|(name, width)| (name.to_owned(), width));
    let selected =
        truss.bars.iter().position(|bar| desk.selected == Part::Bar(bar.id)).map(|bar| ground.links[bar].group);
    let clicked = table(ui, "groups", &columns, ground.groups.len(), selected, |group, row| {
        figure(row, ground.groups[group].to_string());
        figure(row, ground.links_of[group].len().to_string());
        let area = review.design().and_then(|design| design.areas.get(&ground.groups[group]));
        row.widget(area.map(f64::to_string).unwrap_or_default(), |ui| {
            section_of(ui, review, desk, ground.groups[group])
        });
        let usages = ground.links_of[group].iter().filter_map(|&bar| report?.bars[bar].as_ref()?.usage);
        match usages.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((ratio, governs)) => {
                let status = if ratio > 1.0 + TOLERANCE { Status::Bad } else { Status::Unknown };
                let words = format!("{:.0} % {}", 100.0 * ratio, governs.name());
                row.widget(&words, |ui| drop(status.label(ui, &words)));
            }
            None => cell(row, ""),
        }
    });
    desk.selected = clicked.map_or(desk.selected, |group| Part::Bar(truss.bars[ground.links_of[group][0]].id));
}

/// With no design yet, a choice starts one that has this section everywhere.
pub fn section_of(ui: &mut Ui, review: &Review, desk: &mut Desk, group: u32) {
    let (sections, unit, design) = (&review.truss.sections, review.truss.units.area(), review.design());
    let is_it = |section: &Section| {
        design.is_some_and(|d| {
            d.areas.get(&group) == Some(&section.area)
                && d.sections.get(&group).is_none_or(|name| section.name.as_ref() == Some(name))
        })
    };
    let labels =
        sections.iter().map(|section| section.name.clone().unwrap_or_else(|| format!("{} {unit}", section.area)));
    let none = if design.is_some() { "removed" } else { "not sized" };
    let options: Vec<_> = [(None, none.to_owned())].into_iter().chain((0..).map(Some).zip(labels)).collect();
    let before = sections.iter().position(is_it);
    let mut chosen = before;
    ui.add_enabled_ui(desk.live.is_none(), |ui| {
        choice(ui, &format!("Section of group {group}"), 130.0, &mut chosen, &options)
    });
    if chosen != before {
        desk.edit_designs(ui, format!("the section of group {group}"), |designs| {
            let groups = if designs.is_empty() { &review.groups[..] } else { &[group] };
            designs.resize_with(designs.len().max(1), Design::default);
            groups.iter().for_each(|&group| designs[review.shown].set(group, chosen.map(|index| &sections[index])));
        });
    }
}
