//! Where the rows and the rails between them lie on the screen.

use crate::gui::yard::review::Review;
use crate::yard::Yard;
use egui::Rangef;

pub struct Layout {
    /// Each row's number and the heights that its piles fill, in order.
    pub rows: Vec<(i32, Rangef)>,
    /// By machine, the height of its rail.
    pub rails: Vec<f32>,
    /// The room above each row for its piles' names. It is 0 where there is none to spare.
    pub caption: f32,
}

const RAIL: f32 = 19.0;

/// From the first pile or machine to the last, or `None` when there is no pile to draw.
pub fn extent_m(Review { yard, facts, .. }: &Review) -> Option<(f64, f64)> {
    let sane = |(from, to): &(f64, f64)| from.abs() < 1e9 && to.abs() < 1e9;
    let widest = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
    let piles = facts.extents_m.iter().flatten().copied().filter(sane).reduce(widest)?;
    Some(yard.machines().map(|machine| (machine.at_m, machine.at_m)).filter(sane).fold(piles, widest))
}

impl Layout {
    /// `scrolled` is cut back to what there is to scroll.
    pub fn new(yard: &Yard, screen: Rangef, scrolled: &mut f32) -> Self {
        let mut numbers: Vec<i32> = yard.stockpiles.iter().map(|pile| pile.row).collect();
        numbers.sort_unstable();
        numbers.dedup();
        // A rail runs under the middle of the rows that its machines reach.
        let leaders = (0..yard.machine_count()).map(|machine| yard.rail_fleet(machine));
        let mut rails: Vec<(usize, Vec<usize>)> = Vec::new();
        for (_, fleet) in leaders.enumerate().filter(|(machine, fleet)| fleet[0] == *machine) {
            let reached = || {
                fleet
                    .iter()
                    .flat_map(|&machine| &yard.machine(machine).rows)
                    .filter_map(|row| numbers.binary_search(row).ok())
            };
            rails.push(((reached().min().unwrap_or(0) + reached().max().unwrap_or(0)) / 2, fleet));
        }
        let each = (screen.span() - RAIL * rails.len() as f32) / numbers.len() as f32;
        let caption = if each >= 34.0 { 15.0 } else { 0.0 };
        let height = (each - caption - 3.0).clamp(12.0, 130.0);
        let spare = screen.span() - (height + caption + 3.0) * numbers.len() as f32 - RAIL * rails.len() as f32;
        *scrolled = scrolled.min(-spare).max(0.0);

        let mut layout = Self { rows: Vec::new(), rails: vec![0.0; yard.machine_count()], caption };
        let mut y = screen.min + spare.max(0.0) / 2.0 - *scrolled;
        for (index, number) in numbers.into_iter().enumerate() {
            layout.rows.push((number, Rangef::new(y + caption, y + caption + height)));
            y += caption + height + 3.0;
            for (_, fleet) in rails.iter().filter(|(under, _)| *under == index) {
                fleet.iter().for_each(|&machine| layout.rails[machine] = y + RAIL / 2.0 - 1.0);
                y += RAIL;
            }
        }
        layout
    }

    pub fn band(&self, row: i32) -> Rangef {
        self.rows.binary_search_by_key(&row, |(number, _)| *number).map_or(Rangef::NOTHING, |index| self.rows[index].1)
    }
}
