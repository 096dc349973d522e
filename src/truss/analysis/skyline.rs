//! A symmetric matrix stored by rows, each from its first entry to the diagonal, and its Cholesky factor.
//!
//! The factor fills in only under that skyline. Searches factorise one pattern millions of times, so all is in place.

#[derive(Clone)]
pub struct Skyline {
    /// By row, its first column.
    first: Vec<usize>,
    /// By row, where it begins in `values`; then the end.
    begins: Vec<usize>,
    pub values: Vec<f64>,
}

impl Skyline {
    pub fn new(first: Vec<usize>) -> Self {
        let mut begins = vec![0];
        first.iter().enumerate().for_each(|(row, first)| begins.push(begins[row] + row - first + 1));
        Self { values: vec![0.0; begins[first.len()]], first, begins }
    }

    /// Where an entry on or below the diagonal is in `values`.
    pub fn slot(&self, row: usize, column: usize) -> usize {
        self.begins[row] + column - self.first[row]
    }

    /// About how many multiplications a factorisation takes.
    pub fn work(&self) -> usize {
        self.begins.windows(2).map(|row| (row[1] - row[0]).pow(2) / 2).sum()
    }

    /// Replaces the matrix by its factor, with the diagonal inverted. False when it is singular or nearly so.
    pub fn factorise(&mut self) -> bool {
        for (row, &first) in self.first.iter().enumerate() {
            let (done, rest) = self.values.split_at_mut(self.begins[row]);
            let (own, diagonal) = rest[..=row - first].split_at_mut(row - first);
            for column in first..row {
                let (other, from) =
                    (&done[self.begins[column]..self.begins[column + 1]], first.max(self.first[column]));
                let (other, inverse) = other[from - self.first[column]..].split_at(column - from);
                own[column - first] =
                    (own[column - first] - dot(&own[from - first..column - first], other)) * inverse[0];
            }
            let pivot = diagonal[0] - dot(own, own);
            if pivot.is_nan() || pivot <= 1e-12 * diagonal[0] {
                return false;
            }
            diagonal[0] = 1.0 / pivot.sqrt();
        }
        true
    }

    /// Turns loads into displacements, in place.
    pub fn solve(&self, vector: &mut [f64]) {
        let rows = || {
            self.first
                .iter()
                .enumerate()
                .map(|(row, &first)| (row, first, self.values[self.begins[row]..].split_at(row - first)))
        };
        for (row, first, (own, inverse)) in rows() {
            vector[row] = (vector[row] - dot(own, &vector[first..row])) * inverse[0];
        }
        for (row, first, (own, inverse)) in rows().rev() {
            let value = vector[row] * inverse[0];
            vector[row] = value;
            vector[first..row].iter_mut().zip(own).for_each(|(entry, factor)| *entry -= factor * value);
        }
    }
}

/// Summed in four lanes, since the compiler may not reorder a plain sum.
#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let lanes =
        a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]));
    a_rest.iter().zip(b_rest).fold((lanes[0] + lanes[2]) + (lanes[1] + lanes[3]), |sum, (a, b)| sum + a * b)
}
