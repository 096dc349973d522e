//! What a method says of itself as it works, for the live views and the lessons.

/// One part of an automatic method.
#[derive(Clone, Debug, Default)]
pub struct Level {
    pub name: &'static str,
    pub does: &'static str,
    pub is_working: bool,
    /// How often it found a better result, and by how much in all.
    pub gains: usize,
    pub gained: String,
}

/// What one step of a lesson did.
#[derive(Clone, Default)]
pub struct Caption {
    pub note: String,
    /// The rule, with this step's numbers in it.
    pub formula: String,
    /// Of the lesson's pseudocode.
    pub line: usize,
}

#[derive(Clone, Default)]
pub struct Chart {
    pub title: &'static str,
    pub across: &'static str,
    pub curves: Vec<(&'static str, Vec<[f64; 2]>)>,
    /// A level line, with its name.
    pub limit: Option<(&'static str, f64)>,
}

impl Chart {
    pub fn new(title: &'static str, across: &'static str, curves: &[&'static str]) -> Self {
        Self { title, across, curves: curves.iter().map(|&name| (name, Vec::new())).collect(), limit: None }
    }

    /// One value for each curve.
    pub fn add(&mut self, at: f64, values: impl IntoIterator<Item = f64>) {
        self.curves.iter_mut().zip(values).for_each(|((_, points), value)| points.push([at, value]));
    }
}

/// A row for each iteration. Past a thousand, it keeps every second one, then every fourth, and so on.
#[derive(Clone)]
pub struct Logbook<T> {
    pub rows: Vec<(u64, T)>,
    every: u64,
}

impl<T> Default for Logbook<T> {
    fn default() -> Self {
        Self { rows: Vec::new(), every: 1 }
    }
}

impl<T> Logbook<T> {
    pub fn note(&mut self, iteration: u64, row: T) {
        self.every *= if self.rows.len() >= 1000 { 2 } else { 1 };
        if self.rows.len() >= 1000 {
            self.rows.retain(|(at, _)| at.is_multiple_of(self.every));
        }
        // The last row always shows the present.
        self.rows.pop_if(|(at, _)| !at.is_multiple_of(self.every));
        self.rows.push((iteration, row));
    }

    pub fn curve(&self, of: impl Fn(&T) -> f64) -> Vec<[f64; 2]> {
        self.rows.iter().map(|(at, row)| [*at as f64, of(row)]).collect()
    }
}
