//! A curve of any length in bounded memory. Each stretch keeps its lowest and highest point, so no spike is lost.

const MOST_STRETCHES: usize = 1000;

#[derive(Clone)]
pub struct Thinned {
    /// The lowest and the highest point of each.
    stretches: Vec<[[f64; 2]; 2]>,
    /// Of each.
    sums: Vec<f64>,
    width: u64,
    /// The points that the last stretch still takes.
    room: u64,
    last: [f64; 2],
}

impl Default for Thinned {
    fn default() -> Self {
        Self { stretches: Vec::new(), sums: Vec::new(), width: 1, room: 0, last: [0.0; 2] }
    }
}

fn widest([low, high]: [[f64; 2]; 2], [other_low, other_high]: [[f64; 2]; 2]) -> [[f64; 2]; 2] {
    [if other_low[1] < low[1] { other_low } else { low }, if other_high[1] > high[1] { other_high } else { high }]
}

impl Thinned {
    /// The first value is at 1, the next at 2, and so on.
    #[inline]
    pub fn push(&mut self, value: f64) {
        self.last = [self.last[0] + 1.0, value];
        match self.stretches.last_mut().filter(|_| self.room > 0) {
            Some(stretch) => *stretch = widest(*stretch, [self.last; 2]),
            None => {
                if self.stretches.len() == MOST_STRETCHES {
                    self.stretches = self.stretches.chunks(2).map(|pair| widest(pair[0], pair[1])).collect();
                    self.sums = self.sums.chunks(2).map(|pair| pair.iter().sum()).collect();
                    self.width *= 2;
                }
                self.stretches.push([self.last; 2]);
                self.sums.push(0.0);
                self.room = self.width;
            }
        }
        self.sums.last_mut().into_iter().for_each(|sum| *sum += value);
        self.room -= 1;
    }

    /// Up to `most` means, each at the middle of its values; and how many values each stands for.
    pub fn means(&self, most: usize) -> (Vec<[f64; 2]>, u64) {
        let each = self.sums.len().div_ceil(most).next_power_of_two();
        let (width, count) = ((each as u64 * self.width) as f64, self.last[0]);
        let mean = |(index, sums): (usize, &[f64])| {
            let (from, to) = (index as f64 * width, ((index + 1) as f64 * width).min(count));
            [(from + to + 1.0) / 2.0, sums.iter().sum::<f64>() / (to - from)]
        };
        (self.sums.chunks(each).enumerate().map(mean).collect(), width as u64)
    }

    pub fn points(&self) -> Vec<[f64; 2]> {
        let in_order =
            self.stretches.iter().flat_map(|&[low, high]| if low[0] < high[0] { [low, high] } else { [high, low] });
        let mut points: Vec<_> = in_order.chain(self.stretches.first().map(|_| self.last)).collect();
        points.dedup();
        points
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_million_points_become_two_thousand_and_keep_their_spikes() {
        let mut curve = super::Thinned::default();
        (1..=1_000_000).for_each(|at| {
            curve.push(if at == 777_777 {
                90.0
            } else if at == 31 {
                -5.0
            } else {
                f64::from(at % 7)
            })
        });
        let points = curve.points();
        assert!(points.len() <= 2001 && points.is_sorted_by(|a, b| a[0] < b[0]));
        assert!(points.contains(&[777_777.0, 90.0]) && points.contains(&[31.0, -5.0]));
        let (means, each) = curve.means(200);
        assert!(means.len() <= 200 && each == 8192 && means.iter().all(|[_, mean]| (mean - 3.0).abs() < 0.05));
    }
}
