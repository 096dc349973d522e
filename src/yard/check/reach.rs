//! Which cuts the machines could uncover without digging a held one.

use crate::yard::{Direction, Stockpile, Yard};
use std::collections::HashMap;

/// The bench and position of the two cuts that must be gone before this one is dug.
pub fn covers(bench: u32, position: u32, direction: Direction) -> [(u32, u32); 2] {
    [(bench - 1, position), (bench, if direction == Direction::Forward { position - 1 } else { position + 1 })]
}

/// For each cut of `pile`, whether it can be dug. `index` finds a cut by bench and position.
pub fn diggable(yard: &Yard, pile: &Stockpile, index: &HashMap<(u32, u32), usize>) -> Vec<bool> {
    let machines = || yard.reclaimers.iter().filter(|machine| machine.rows.contains(&pile.row));
    let ways = Direction::BOTH.into_iter().filter(|way| !pile.held && machines().any(|m| m.directions.contains(way)));
    let ways: Vec<_> = ways.collect();
    let mut order: Vec<usize> = (0..pile.cuts.len()).collect();
    order.sort_by_key(|&cut| (pile.cuts[cut].bench, pile.cuts[cut].position));
    let mut free = vec![false; order.len()];
    // A bench depends only on the one above it, so one sweep along it in each direction settles it.
    for bench in order.chunk_by(|&a, &b| pile.cuts[a].bench == pile.cuts[b].bench) {
        for &way in &ways {
            for step in 0..bench.len() {
                let at = bench[if way == Direction::Forward { step } else { bench.len() - 1 - step }];
                let cut = &pile.cuts[at];
                let is_off = |cover: &(u32, u32)| index.get(cover).is_none_or(|&cover| free[cover]);
                free[at] |= !cut.held && covers(cut.bench, cut.position, way).iter().all(is_off);
            }
        }
    }
    free
}
