//! How much room a chance constraint keeps, and how often a load really overflows.

use super::{Maker, Picture, Slide};
use crate::figures::grouped;
use crate::knapsack::bounds::{Excesses, TailBound};
use crate::search::{Caption, Chart, Flow};

pub const RISKS: [f64; 5] = [0.2, 0.1, 0.05, 0.01, 0.001];
const ITEMS: usize = 20;
const DELTA: f64 = 25.0;
const DRAWS: usize = 100;
/// Of one bar of the histogram.
pub const BAR: f64 = 20.0;

#[derive(Clone)]
pub struct Loads {
    /// How far above its mean weight a load was, at the middle of each bar, and how many loads were.
    pub counts: Vec<(f64, f64)>,
    /// The room that Chebyshev's bound keeps, and Chernoff's.
    pub rooms: [f64; 2],
}

pub fn maker(choice: f64) -> Result<Maker, String> {
    let (alpha, reach) = (RISKS[choice as usize], (ITEMS as f64 * DELTA / BAR) as i32);
    let rooms = TailBound::BOTH.map(|(bound, _)| bound.margin(ITEMS, DELTA, alpha));
    let mut loads = Loads { counts: (-reach..reach).map(|bar| (BAR * (f64::from(bar) + 0.5), 0.0)).collect(), rooms };
    let chart = Chart::new("Loads that overflow (%)", "Loads drawn", &["No room", "The tighter bound's room"]);
    let (mut chart, mut overflows) = (Chart { limit: Some(("α", 100.0 * alpha)), ..chart }, [0.0; 2]);
    Ok(Box::new(move |round| {
        let (drawn, room) = (Excesses::sample(ITEMS, DELTA, DRAWS, &mut round.random(0)), rooms[0].min(rooms[1]));
        let over = |excess: f64| (drawn.chance(excess) * DRAWS as f64).round();
        loads
            .counts
            .iter_mut()
            .for_each(|(middle, count)| *count += over(*middle - BAR / 2.0) - over(*middle + BAR / 2.0));
        overflows = [overflows[0] + over(0.0), overflows[1] + over(room)];
        let all = (round.index + 1) as f64 * DRAWS as f64;
        chart.add(all, overflows.map(|count| 100.0 * count / all));
        let (formula, line) = match rooms[0] <= rooms[1] {
            true => (
                format!(
                    "Chebyshev: room = δ √(k (1 − α) / 3α) = {DELTA} √({ITEMS} × {} / (3 × {alpha})) = {room:.0}",
                    1.0 - alpha
                ),
                1,
            ),
            false => {
                let surprise = format!("{:.1}", -alpha.ln());
                (
                    format!(
                        "Chernoff, with L = −ln α: room = 2δ (L + √(L² + 9Lk)) / 3 = 50 ({surprise} + √({surprise}² + 180 × {surprise})) / 3 = {room:.0}"
                    ),
                    2,
                )
            }
        };
        let [all, bare, kept] = [all, overflows[0], overflows[1]].map(|count| grouped(count, 0));
        let note = format!("Of {all} loads, {bare} overflow with no room, and {kept} with it");
        let caption = Caption { note, formula, line: if round.index == 0 { line } else { 4 } };
        (Slide { caption, picture: Picture::Loads(loads.clone()), charts: vec![chart.clone()] }, Flow::Continue)
    }))
}
