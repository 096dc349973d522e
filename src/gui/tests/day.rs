//! A scheduler's day.

use super::*;
use crate::yard::Subject;

impl Window {
    pub(super) fn paste(&mut self, text: &str) {
        self.0.event(egui::Event::Paste(text.into()));
        self.settle();
    }

    pub(super) fn jobs(&mut self) -> Vec<crate::yard::PlannedJob> {
        self.app().yard.desk.document.value().plan.as_ref().unwrap().jobs.clone()
    }
}

#[test]
fn a_pasted_table_is_previewed_settled_imported_and_its_mapping_remembered() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    window.fill("Fe min", "60");
    let survey = "Heap\tTonnes\tFe\tFe lab\nB7\t40000\t0.61\t0.62\n";
    window.paste(survey);
    assert!(window.shows("could both be Fe") && !window.shows("--column"));
    window.click("D is Fe");
    assert!(window.shows("looks like fractions"));
    window.choose("Unit of column D", "fraction");
    window.click("Import");
    let pile = window.yard().stockpiles[1].clone();
    assert_eq!((pile.name.as_str(), pile.cuts[0].grades[0]), ("B7", 62.0));

    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.yard().stockpiles.len(), 1);
    window.paste(&survey.replace("0.62", "0.63"));
    window.click("Import");
    assert_eq!(window.yard().stockpiles[1].cuts[0].grades[0], 63.0);
}

#[test]
fn tables_pasted_into_an_untouched_new_yard_are_all_that_it_holds() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    for table in [
        "Pile\tRow\tProduct\tTonnes\tFe %\tSiO2 %\nB7\t1\tFines\t40000\t61\t4\n",
        "Ship\tProduct\tTonnes\tSiO2 max\nLily\tFines\t9000\t5\n",
        "Reclaimer\tRows\tRate\tTravel speed\nRC1\t1\t4500\t30\n",
    ] {
        window.paste(table);
        window.click("Import");
    }
    let yard = window.yard();
    assert_eq!(
        [yard.minerals.len(), yard.stockpiles.len(), yard.deliveries.len(), yard.reclaimers.len()],
        [2, 1, 1, 1]
    );
    window.plan_briefly();
    assert!(window.shows("1 of 1 on spec"));
}

#[test]
fn a_miss_is_explained_and_cured_and_the_plan_handed_over() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    window.press(Modifiers::COMMAND, Key::N);
    window.fill("Fe min", "63");
    window.plan_briefly();
    window.click("0 of 1 on spec");
    window.wait_to_see("Apply: ease the Fe minimum to 62.00");
    assert!(window.shows("Ship 1 cannot be met by any plan"));
    window.click("Apply: ease");
    assert!(window.shows("1 of 1 on spec"));
    window.press(Modifiers::COMMAND, Key::E);
    window.fill("Path", folder.path().join("shift").to_str().unwrap());
    assert!(std::fs::read_to_string(folder.path().join("shift.html")).unwrap().contains("Reclaimer R1"));
}

#[test]
fn a_lock_survives_a_hold_and_a_replan_and_then_the_yard_moves_on() {
    let mut window = Window::open(None);
    window.plan_briefly();
    let before = window.jobs();
    window.click("Up to here…");
    window.fill("Up to", "10");
    window.click("Lock the plan up to here");

    let (yard, last) = (window.yard(), before.last().unwrap());
    let pile = yard.stockpiles.iter().find(|pile| pile.name == last.stockpile).unwrap().id.key();
    window.app().yard.desk.selected = Subject::Cut { pile, bench: last.bench, position: last.position };
    window.settle();
    window.click("Keep the cut out of the plan");
    assert!(window.shows("Replan steadily"));
    window.click("Run");
    window.click("Replan, staying close");
    window.wait_for_the_search();
    let (after, locked) = (window.jobs(), before.iter().filter(|job| job.start_s < 36_000).count());
    assert!(after[..locked] == before[..locked] && after != before && window.shows("changed and"));

    window.click("Up to here…");
    window.fill("Up to", "10");
    window.click("Advance the yard to here…");
    window.click("Advance the yard");
    assert!(window.yard().deliveries.iter().any(|delivery| delivery.loaded.is_some()) && window.shows("on spec"));
    assert!(window.shows("Part of it is loaded"), "the part cargo is folded away");
}

#[test]
fn a_job_dragged_in_the_timeline_moves_or_says_why_not() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    window.plan_briefly();
    let (before, area) = (window.jobs(), window.0.get_by_label("Timeline of the plan").rect());
    let (from, to) = (area.left_top() + egui::vec2(110.0, 43.0), area.right_top() + egui::vec2(-20.0, 43.0));
    window.0.hover_at(from);
    window.0.drag_at(from);
    window.0.hover_at(to);
    window.0.drop_at(to);
    window.settle();
    assert!(window.shows("which it covers") && window.jobs() == before);
}

#[test]
fn a_question_is_answered_with_a_click_a_row_is_overruled_and_the_changes_are_listed() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    window.fill("Fe min", "60");
    window.paste("Vessel\tTonnes\nMV Ship 1\t20000\nLark\t9000\nTotal\t29000\n");
    window.click("It is Ship 1");
    assert!(window.shows("Tonnes from 30,000 to 20,000") && window.shows("Lark: new") && window.shows("is skipped"));
    window.click("Read row 3");
    window.click("Read row 4");
    window.click("Import");
    assert_eq!(Vec::from_iter(window.yard().deliveries.iter().map(|each| each.name.clone())), ["Ship 1", "Total"]);
}

#[test]
fn a_new_start_asks_whether_the_dates_stay() {
    let mut window = Window::open(None);
    let due_h = |window: &mut Window| window.yard().deliveries[0].due_h.unwrap();
    let before = due_h(&mut window);
    window.click("Rules");
    for (start, answer, due) in [
        ("2027-03-01 08:00", "Cancel", before),
        ("2027-03-01 09:00", "Keep the dates", before - 3.0),
        ("2027-04-01 09:00", "Move them with the start", before - 3.0),
    ] {
        window.fill("Plan starts", start);
        window.click(answer);
        assert!((due_h(&mut window) - due).abs() < 1e-3, "{answer}");
    }
    assert_eq!(window.yard().start.as_deref(), Some("2027-04-01T09:00"));
}

#[test]
fn the_type_that_is_chosen_gives_an_export_its_extension() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    window.press(Modifiers::COMMAND, Key::N);
    window.plan_briefly();
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("File type", "Workbook (.xlsx)");
    window.fill("Path", folder.path().join("shift").to_str().unwrap());
    assert!(std::fs::read(folder.path().join("shift.xlsx")).unwrap().starts_with(b"PK"));
}

#[test]
fn a_line_up_for_a_yard_without_dates_offers_its_first_as_the_start() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    window.fill("Fe min", "60");
    window.paste("Vessel\tTonnes\tETA\nLark\t30000\t2027-05-04 09:00\nWren\t30000\t2027-05-03 21:00\n");
    window.click("Start the plan at the first of these dates, Mon 3 May 2027 21:00");
    window.click("Import");
    assert_eq!(window.yard().deliveries[1].earliest_h, 12.0);
}
