//! The tables, worked as a spreadsheet is.

use super::*;
use egui::{Event, OutputCommand};

impl Window {
    fn cell(&self, name: &str) -> egui::Rect {
        let start = format!("{name}: ");
        let mut cells =
            self.0.query_all_by(|node| node.label().or(node.value()).is_some_and(|label| label.starts_with(&start)));
        cells.next().unwrap_or_else(|| panic!("there is no cell {name}")).rect()
    }

    fn click_on_cell(&mut self, name: &str) {
        // Not so soon as to make a double click.
        self.0.run_steps(4);
        self.click_at(self.cell(name).center());
    }

    pub(super) fn type_in_cell(&mut self, name: &str, text: &str) {
        self.click_on_cell(name);
        self.type_text(text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    pub(super) fn type_text(&mut self, text: &str) {
        self.0.event(Event::Text(text.into()));
        self.settle();
    }

    fn keys(&mut self, keys: &[Key]) {
        keys.iter().for_each(|key| self.press(Modifiers::NONE, *key));
    }

    fn with_ships() -> Self {
        let mut window = Self::open(None);
        window.press(Modifiers::COMMAND, Key::T);
        window
    }

    /// What the next frame puts on the clipboard.
    fn copied(&mut self) -> String {
        self.0.step();
        let commands = self.0.output().platform_output.commands.iter();
        commands
            .filter_map(|command| if let OutputCommand::CopyText(text) = command { Some(text.clone()) } else { None })
            .collect()
    }

    fn ships(&mut self) -> Vec<String> {
        self.yard().deliveries.iter().map(|each| each.name.clone()).collect()
    }
}

#[test]
fn twenty_etas_are_changed_by_one_paste_and_one_undo_takes_them_back() {
    for mut window in Window::of_every_look() {
        window.press(Modifiers::COMMAND, Key::T);
        let before = window.yard();
        window.keys(&[Key::ArrowRight]);
        window.paste(&(1..=20).map(|day| format!("{day:02}/03/2027 18:00\r\n")).collect::<String>());
        let etas = Vec::from_iter(window.yard().deliveries.iter().map(|each| each.earliest_h));
        assert_eq!(etas, Vec::from_iter((0..20).map(|day| 12.0 + 24.0 * f64::from(day))));
        assert!(window.shows("ETA of Ship 20: ⚠ Sat 20 Mar 18:00"), "it is after its due time");
        window.press(Modifiers::COMMAND, Key::Z);
        assert_eq!(window.yard(), before);
    }
}

#[test]
fn five_ships_are_edited_by_keyboard_alone() {
    for mut window in Window::of_every_look() {
        window.press(Modifiers::COMMAND, Key::K);
        window.type_text("ships");
        window.keys(&[Key::Enter, Key::ArrowRight, Key::ArrowRight, Key::ArrowRight]);
        for ship in 0..5 {
            for text in ["2".to_owned(), "standard l".into(), format!("{} kt", 100 + ship)] {
                window.type_text(&text);
                window.keys(&[if text.ends_with("kt") { Key::Enter } else { Key::Tab }]);
            }
        }
        for (ship, tonnes) in window.yard().deliveries.iter().zip([100e3, 101e3, 102e3, 103e3, 104e3]) {
            let found = (ship.destination.as_deref(), ship.product.as_deref(), ship.material.as_str(), ship.tonnes);
            assert_eq!(found, (Some("Berth 2"), Some("Standard lump"), "lump", tonnes));
        }
    }
}

#[test]
fn keys_that_come_in_one_frame_are_all_obeyed_in_turn() {
    let mut window = Window::with_ships();
    let enter =
        Event::Key { key: Key::Enter, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE };
    let events = ["L", "ark", "", "Wren", "", "Tern", ""]
        .map(|text| if text.is_empty() { enter.clone() } else { Event::Text(text.into()) });
    window.0.input_mut().events.extend(events);
    window.0.run_steps(8);
    assert_eq!(window.ships()[..4], ["Lark", "Wren", "Tern", "Ship 4"]);
}

#[test]
fn a_bad_cell_is_marked_where_it_stands_and_the_rest_of_the_paste_is_taken() {
    let mut window = Window::with_ships();
    let second = window.yard().deliveries[1].tonnes;
    window.click_on_cell("Tonnes of Ship 1");
    window.paste("90,000\n9o,000\n\n80000\n");
    let tonnes = Vec::from_iter(window.yard().deliveries.iter().map(|each| each.tonnes));
    assert_eq!([tonnes[0], tonnes[1], tonnes[3]], [90_000.0, second, 80_000.0]);
    assert!(window.shows("Tonnes of Ship 2: ✖ 9o,000") && window.shows("2 cells not taken"));
    window.type_in_cell("Tonnes of Ship 2", "95000");
    assert!(window.shows("1 cell not taken"));

    window.type_in_cell("Due of Ship 1", "04/03/2027 06:00");
    window.click("day first");
    assert_eq!(window.yard().deliveries[0].due_h, Some(72.0));
}

#[test]
fn pasted_rows_go_by_name_and_a_table_with_a_header_goes_to_the_importer() {
    let mut window = Window::with_ships();
    window.paste("Ship 3\t2027-03-02 06:00\nLark\t2027-03-20 06:00\n");
    let yard = window.yard();
    assert_eq!((yard.deliveries[0].name.as_str(), yard.deliveries[2].earliest_h), ("Ship 1", 24.0));
    assert!(yard.deliveries[20].name == "Lark" && yard.in_full(&yard.deliveries[20]).has_limits());
    window.click_on_cell("ETA of Ship 19");
    window.paste("1\n2\n3\n4\n");
    assert!(window.shows("Nothing was pasted") && window.yard() == yard);
    window.paste("Vessel\tTonnes\nShip 1\t99000\n");
    assert!(window.shows("Import the pasted cells"));
}

#[test]
fn a_sorted_and_filtered_range_is_filled_down_and_copied() {
    let mut window = Window::with_ships();
    window.fill("Filter", "berth 2");
    window.click("Sort by Tonnes");
    let yard = window.yard();
    let mut own = Vec::from_iter(yard.deliveries.iter().filter(|each| each.destination.as_deref() == Some("Berth 2")));
    own.sort_by(|a, b| a.tonnes.total_cmp(&b.tonnes));
    window.click_on_cell(&format!("Tonnes of {}", own[0].name));
    (0..2).for_each(|_| window.press(Modifiers::SHIFT, Key::ArrowDown));
    window.press(Modifiers::COMMAND, Key::D);
    let changed = window
        .yard()
        .deliveries
        .iter()
        .filter(|new| own[..3].iter().any(|old| old.name == new.name))
        .all(|new| new.tonnes == own[0].tonnes);
    assert!(changed);
    window.0.input_mut().events.push(Event::Copy);
    assert_eq!(window.copied(), format!("{}\n", own[0].tonnes).repeat(3));
}

#[test]
fn a_ship_is_dragged_down_the_list_and_keeps_its_colour_and_a_rename_keeps_the_plan() {
    let mut window = Window::with_ships();
    let at = |window: &Window, ship: &str, down: f32| {
        window.cell(&format!("Ship of {ship}")).left_center() + egui::vec2(-8.0, down)
    };
    let (from, to) = (at(&window, "Ship 1", 0.0), at(&window, "Ship 3", 10.0));
    window.0.hover_at(from);
    window.0.drag_at(from);
    window.0.hover_at(to);
    window.0.drop_at(to);
    window.settle();
    assert_eq!(window.ships()[..4], ["Ship 2", "Ship 3", "Ship 1", "Ship 4"]);
    assert_eq!(window.yard().colours()[..4], [1, 2, 0, 3]);
    window.press(Modifiers::ALT, Key::ArrowUp);
    assert_eq!(window.ships()[..3], ["Ship 2", "Ship 1", "Ship 3"]);

    window.plan_briefly();
    window.type_in_cell("Ship of Ship 3", "Lark");
    assert!(window.app().yard.review.holding().is_some() && window.shows("Starts of Lark: "));
}

#[test]
fn a_table_that_cannot_be_edited_can_be_copied() {
    let mut window = Window::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    window.plan_briefly();
    window.click("Runs");
    window.0.get_by_label("Copy the table").click_accesskit();
    let copied = window.copied();
    assert!(copied.starts_with("Run\tStart\t") && copied.contains("\tShip 1\tA1\t24000\t"), "{copied}");
}

#[test]
fn keys_keep_their_order_however_they_fall_into_frames() {
    let mut window = Window::with_ships();
    let name = format!("Tonnes of {}", window.yard().deliveries[0].name);
    for frames in [&["1", "2", "3", "4", "5"][..], &["5", "43", "2", "1"], &["2", "", "4", "6", "", "80"]] {
        window.click_on_cell(&name);
        for keys in frames {
            keys.chars().for_each(|key| window.0.input_mut().events.push(Event::Text(key.into())));
            window.0.step();
        }
        window.press(Modifiers::NONE, Key::Enter);
        assert_eq!(window.yard().deliveries[0].tonnes.to_string(), frames.concat());
    }
}

#[test]
fn a_plus_sign_slips_an_eta_by_so_many_hours() {
    let mut window = Window::with_ships();
    let ship = window.yard().deliveries[3].clone();
    window.type_in_cell(&format!("ETA of {}", ship.name), "+6");
    assert_eq!(window.yard().deliveries[3].earliest_h, ship.earliest_h + 6.0);
}

#[test]
fn undoing_a_new_row_takes_the_cursor_off_it() {
    let mut window = Window::with_ships();
    let before = window.yard();
    window.click("+ Add a row");
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.yard() == before && window.shows("Remove Ship 20"));
}
