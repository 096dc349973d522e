//! Exact optima for every capacity at once, by dynamic programming.

use super::Item;

/// The selections that no other beats in both weight and profit, by rising weight. The first is the empty one.
#[derive(Clone, Debug)]
pub struct Front(Vec<Item>);

/// A table has a cell for each whole weight: 160 MB at this length.
const LONGEST_TABLE: f64 = 2e7;
const MOST_CELL_UPDATES: f64 = 1.2e10;
/// A list has an entry for each selection on the front, so it suits huge and fractional weights.
const LONGEST_LIST: usize = 2_000_000;
const MOST_LIST_UPDATES: usize = 300_000_000;

const EMPTY: Item = Item { profit: 0.0, weight: 0.0 };

impl Front {
    /// For capacities up to `most`.
    pub fn exact(items: &[Item], most: f64) -> Result<Self, String> {
        let most = most.min(items.iter().map(|item| item.weight).sum());
        if Self::fits_a_table(items, most) {
            return Ok(Self::by_table(items, most as usize));
        }
        let (mut list, mut updates) = (vec![EMPTY], 0);
        for item in items {
            list = merged(&list, &list, *item, most);
            updates += list.len();
            if list.len() > LONGEST_LIST || updates > MOST_LIST_UPDATES {
                return Err(format!(
                    "the exact optimum is out of reach: a table takes whole weights up to a capacity of {LONGEST_TABLE} and \
                     {MOST_CELL_UPDATES} items × capacity, and a list of the best selections up to {LONGEST_LIST} of them"
                ));
            }
        }
        Ok(Self(list))
    }

    pub fn fits_a_table(items: &[Item], most: f64) -> bool {
        most <= LONGEST_TABLE
            && most * items.len() as f64 <= MOST_CELL_UPDATES
            && items.iter().all(|item| item.weight.fract() == 0.0)
    }

    fn by_table(items: &[Item], most: usize) -> Self {
        // Two rows, so that the compiler can vectorise; and only as far as the items so far can weigh.
        let (mut row, mut next) = (vec![0.0], Vec::new());
        for item in items.iter().filter(|item| item.weight <= most as f64) {
            let weight = item.weight as usize;
            row.resize((row.len() + weight).min(most + 1), row[row.len() - 1]);
            next.clear();
            next.extend(&row[..weight]);
            let better = |(&without, &lighter): (&f64, &f64)| {
                if lighter + item.profit > without { lighter + item.profit } else { without }
            };
            next.extend(row[weight..].iter().zip(&row).map(better));
            std::mem::swap(&mut row, &mut next);
        }
        let steps = (0..row.len()).filter(|&weight| weight == 0 || row[weight] > row[weight - 1]);
        Self(steps.map(|weight| Item { profit: row[weight], weight: weight as f64 }).collect())
    }

    /// The best that a bound allows, where a selection of k items needs `margins[k]` more than its weight.
    /// It takes a front for each k, so it gives `None` for all but small instances.
    pub fn allowed(items: &[Item], margins: &[f64], most: f64) -> Option<Self> {
        let (mut by_count, mut updates) = (vec![vec![EMPTY]], 0);
        for item in items {
            by_count.extend(by_count.last().is_some_and(|last| !last.is_empty()).then(Vec::new));
            for count in (1..by_count.len()).rev() {
                by_count[count] = merged(&by_count[count], &by_count[count - 1], *item, most);
                updates += by_count[count].len();
            }
            (updates <= MOST_LIST_UPDATES / 8).then_some(())?;
        }
        let add = |all: Vec<Item>, (own, &margin): (&Vec<Item>, &f64)| {
            merged(&all, own, Item { profit: 0.0, weight: margin }, f64::INFINITY)
        };
        Some(Self(by_count.iter().zip(margins).fold(Vec::new(), add)))
    }

    pub fn at(&self, capacity: f64) -> f64 {
        // Sums of decimals can pass a capacity that they exactly fill.
        self.0[self.0.partition_point(|each| each.weight <= capacity * (1.0 + 1e-14)).max(1) - 1].profit
    }
}

/// The front of the selections in `without`, and of those in `base` with `item` added.
fn merged(without: &[Item], base: &[Item], item: Item, most: f64) -> Vec<Item> {
    let with = base.iter().map(|each| Item { profit: each.profit + item.profit, weight: each.weight + item.weight });
    let (mut with, mut without) =
        (with.take_while(|each| each.weight <= most * (1.0 + 1e-14)).peekable(), without.iter().copied().peekable());
    let mut front: Vec<Item> = Vec::with_capacity(base.len() + base.len() / 4);
    loop {
        let is_first = |a: &Item| without.peek().is_none_or(|b| (a.weight, -a.profit) < (b.weight, -b.profit));
        let Some(next) = with.next_if(is_first).or_else(|| without.next()) else { return front };
        if front.last().is_none_or(|last| next.profit > last.profit) {
            front.push(next);
        }
    }
}
