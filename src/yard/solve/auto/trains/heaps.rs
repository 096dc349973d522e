//! The piles as the estimator fills and empties them. Tonnes and grades are exact, and no cut is visited.

use super::horizon::Horizon;
use crate::yard::site::{Changes, DRY, WET, blend};
use crate::yard::{Build, Direction, NOTHING_T, Stacking};

pub struct Heaps {
    all: Vec<Heap>,
    /// For each pile that is refilled, the blend of its build and then that of its first slice, its first two, and so on.
    sums: Vec<f64>,
}

clone_in_place!(Heaps: all, sums);

#[derive(Clone, Copy, Default)]
pub struct Heap {
    /// It is the build that the horizon has a tape of.
    is_taped: bool,
    is_closed: bool,
    /// It counts as an open pile for as long as it has ore.
    pub is_begun: bool,
    total_t: f64,
    dug_t: f64,
    /// Where on its tape `dug_t` lies.
    step: usize,
    first_sum: usize,
    pub free_s: i64,
}

/// What digging some tonnes of a pile takes.
pub struct Stretch {
    pub from_x: f64,
    pub to_x: f64,
    pub runs: i32,
    pub changes: Changes,
    pub available_s: i64,
}

/// One bench of a build, in the order of digging.
struct Bench {
    depth: u32,
    from_t: f64,
    tonnes: f64,
    cut_t: f64,
    is_backward: bool,
}

impl Heap {
    #[inline]
    pub fn left_t(&self) -> f64 {
        self.total_t - self.dug_t
    }

    /// It has ore, and can take more.
    #[inline]
    pub fn is_part_built(&self) -> bool {
        !self.is_closed && self.total_t > 0.0
    }
}

impl Heaps {
    pub fn new(horizon: &Horizon) -> Self {
        let (site, start, mut heaps) =
            (horizon.site(), &horizon.task.start, Self { all: Vec::new(), sums: Vec::new() });
        for (pile, (ground, own)) in (0..).zip(horizon.piles.iter().zip(&site.piles)) {
            let (is_taped, total_t) = (ground.tape.is_some(), ground.tape.as_ref().map_or(0.0, |tape| tape.tonnes()));
            let working = start.last_jobs.iter().filter(|last_job| last_job.pile == pile);
            let (free_s, first_sum) =
                (working.fold(start.now, |free_s, last_job| free_s.max(last_job.end)), heaps.sums.len());
            let is_begun = start.face.is_begun(pile);
            heaps.all.push(Heap {
                is_taped,
                is_closed: is_taped,
                is_begun,
                total_t,
                free_s,
                first_sum,
                ..Heap::default()
            });
            let rows =
                own.build.map_or(0, |build| if build.method == Stacking::Chevron { 1 } else { build.slicing().0 });
            heaps.sums.resize(first_sum + rows as usize * site.slots(), 0.0);
            if !is_taped {
                start
                    .inflow
                    .heap(pile)
                    .parcels(site)
                    .for_each(|(tonnes, content)| heaps.stack(horizon, pile, tonnes, content));
            }
        }
        heaps
    }

    #[inline]
    pub fn get(&self, pile: u32) -> &Heap {
        &self.all[pile as usize]
    }

    #[inline]
    pub fn keep_until(&mut self, pile: u32, end: i64) {
        let free_s = &mut self.all[pile as usize].free_s;
        *free_s = end.max(*free_s);
    }

    #[inline]
    pub fn room_t(&self, horizon: &Horizon, pile: u32) -> f64 {
        match (horizon.site().piles[pile as usize].build, self.get(pile)) {
            (Some(build), heap) if !heap.is_closed => build.capacity_t - heap.total_t,
            (Some(build), heap) if heap.left_t() < NOTHING_T && self.leaves_nothing(horizon, pile) => build.capacity_t,
            _ => 0.0,
        }
    }

    #[inline]
    pub fn diggable_t(&self, horizon: &Horizon, pile: u32) -> f64 {
        let (heap, build) = (self.get(pile), &horizon.site().piles[pile as usize].build);
        if heap.is_closed || build.is_some_and(|build| heap.total_t > build.min_t - NOTHING_T) {
            heap.left_t()
        } else {
            0.0
        }
    }

    pub fn counts_as_open(&self, horizon: &Horizon, pile: u32) -> bool {
        self.get(pile).is_begun && (self.get(pile).left_t() >= NOTHING_T || !self.leaves_nothing(horizon, pile))
    }

    #[inline]
    fn leaves_nothing(&self, horizon: &Horizon, pile: u32) -> bool {
        !self.get(pile).is_taped || horizon.piles[pile as usize].tape.as_ref().is_some_and(|tape| tape.empties_the_pile)
    }

    /// For a pile that has the room.
    #[inline]
    pub fn stack(&mut self, horizon: &Horizon, pile: u32, tonnes: f64, content: &[f64]) {
        let Some(build) = &horizon.site().piles[pile as usize].build else { return };
        let heap = &mut self.all[pile as usize];
        let (whole, slices) = self.sums[heap.first_sum..].split_at_mut(content.len());
        if heap.is_closed {
            *heap = Heap { first_sum: heap.first_sum, free_s: heap.free_s, ..Heap::default() };
            whole.fill(0.0);
        }
        if build.method != Stacking::Chevron {
            let count = build.slicing().0;
            let size_t = build.capacity_t / f64::from(count);
            let first = ((heap.total_t / size_t) as u32).max(1);
            for slice in (first..count).take_while(|slice| f64::from(*slice) * size_t <= heap.total_t + tonnes) {
                let (sums, more_t) =
                    (&mut slices[(slice as usize - 1) * content.len()..], f64::from(slice) * size_t - heap.total_t);
                if more_t >= 0.0 {
                    sums.iter_mut()
                        .zip(&*whole)
                        .zip(content)
                        .for_each(|((sum, so_far), each)| *sum = so_far + more_t * each);
                }
            }
        }
        blend::add(whole, content, tonnes);
        heap.total_t += tonnes;
    }

    /// The tonnes nearest to `wanted_t` that end with a whole cut.
    #[inline]
    pub fn in_whole_cuts(&self, horizon: &Horizon, pile: u32, wanted_t: f64) -> f64 {
        let (heap, ground) = (self.get(pile), &horizon.piles[pile as usize]);
        let until_t = heap.dug_t + wanted_t;
        let mark_t = match (&ground.tape, &horizon.site().piles[pile as usize].build) {
            _ if until_t >= heap.total_t => heap.total_t,
            (Some(tape), _) if heap.is_taped => tape.nearest_mark(until_t),
            (_, Some(build)) => {
                let bench = self.bench_at(horizon, (pile, build), until_t);
                let along_t = bench.along_t(until_t);
                let low = (along_t / bench.cut_t).floor() * bench.cut_t;
                let high = (low + bench.cut_t).min(bench.tonnes);
                bench.from_t + bench.along_t(bench.from_t + if along_t - low < high - along_t { low } else { high })
            }
            _ => heap.dug_t,
        };
        mark_t - heap.dug_t
    }

    /// Adds to `cargo` the blend of a pile's next `tonnes`, and after it the sums of their cuts' squared weights.
    #[inline]
    pub fn sample(&self, horizon: &Horizon, pile: u32, tonnes: f64, cargo: &mut [f64]) {
        let (heap, slots) = (self.get(pile), cargo.len() - 2);
        let (from_t, to_t) = (heap.dug_t, (heap.dug_t + tonnes).min(heap.total_t));
        match (&horizon.piles[pile as usize].tape, &horizon.site().piles[pile as usize].build) {
            (Some(tape), _) if heap.is_taped => {
                tape.add_sums(cargo, tape.step_reaching(heap.step, to_t), to_t, 1.0);
                tape.add_sums(cargo, heap.step, from_t, -1.0);
            }
            (_, Some(build)) => {
                let (sums, squares) = cargo.split_at_mut(slots);
                let square = tonnes * tonnes.min(build.capacity_t / f64::from(build.benches * build.positions));
                let whole = &self.sums[heap.first_sum..][..slots];
                squares[DRY] += square * (whole[DRY] / whole[WET]).powi(2);
                squares[WET] += square;
                match build.method {
                    Stacking::Chevron => blend::add(sums, whole, tonnes / heap.total_t),
                    Stacking::Layers => {
                        self.add_stacked(heap, build, heap.total_t - from_t, 1.0, sums);
                        self.add_stacked(heap, build, heap.total_t - to_t, -1.0, sums);
                    }
                    Stacking::Cones => {
                        for (until_t, sign) in [(to_t, 1.0), (from_t, -1.0)] {
                            let (bench, benches) =
                                (self.bench_at(horizon, (pile, build), until_t), f64::from(build.benches));
                            let way = if bench.is_backward { -1.0 } else { 1.0 };
                            blend::add(
                                sums,
                                whole,
                                sign * f64::from(bench.depth + u32::from(bench.is_backward)) / benches,
                            );
                            self.add_stacked(heap, build, bench.along_t(until_t) * benches, sign * way / benches, sums);
                        }
                    }
                }
            }
            _ => {}
        }
    }

    /// Takes `tonnes` off a pile that has them.
    #[inline]
    pub fn dig(&mut self, horizon: &Horizon, pile: u32, tonnes: f64) -> Stretch {
        let (heap, own) = (*self.get(pile), &horizon.site().piles[pile as usize]);
        let (dug_t, mut step) = ((heap.dug_t + tonnes).min(heap.total_t), heap.step);
        let stretch = match (&horizon.piles[pile as usize].tape, &own.build) {
            (Some(tape), _) if heap.is_taped => {
                let last = tape.step_reaching(heap.step, dug_t);
                let (from, to) = (&tape.steps[heap.step], &tape.steps[last]);
                step = tape.step_after(last, dug_t).min(tape.steps.len() - 1);
                let (runs, changes) = (1 + to.runs - from.runs, tape.changes(heap.step, last));
                Stretch { from_x: from.x, to_x: to.x, runs, changes, available_s: to.available_s }
            }
            (_, Some(build)) => {
                let [(first, from_m), (last, to_m)] = [heap.dug_t + NOTHING_T, dug_t - NOTHING_T].map(|at_t| {
                    let bench = self.bench_at(horizon, (pile, build), at_t);
                    (bench.depth, bench.along_t(at_t) / bench.cut_t * 2.0 * own.reach_m / f64::from(build.positions))
                });
                let (benches, pattern) = (last.saturating_sub(first), horizon.piles[pile as usize].pattern);
                let turns = if pattern.direction(0) == pattern.direction(1) { 0 } else { benches };
                let lengths = tonnes * f64::from(build.benches) / build.capacity_t + f64::from(benches - turns);
                let changes = Changes { metres: 2.0 * own.reach_m * lengths, benches, turns, ..Changes::default() };
                let [from_x, to_x] = [from_m, to_m].map(|metres| own.x - own.reach_m + metres);
                Stretch { from_x, to_x, runs: 1 + benches as i32, changes, available_s: 0 }
            }
            _ => Stretch { from_x: own.x, to_x: own.x, runs: 1, changes: Changes::default(), available_s: 0 },
        };
        self.all[pile as usize] = Heap { is_closed: true, is_begun: true, dug_t, step, ..heap };
        stretch
    }

    /// The bench of a build that is being dug once `dug_t` are gone.
    #[inline]
    fn bench_at(&self, horizon: &Horizon, (pile, build): (u32, &Build), dug_t: f64) -> Bench {
        let (total_t, (count, spots)) = (self.get(pile).total_t, build.slicing());
        let size_t = build.capacity_t / f64::from(count);
        let (depth, from_t, tonnes, cut_t) = if build.method == Stacking::Cones {
            let tonnes = total_t / f64::from(spots);
            let depth = ((dug_t / tonnes) as u32).min(spots - 1);
            (depth, f64::from(depth) * tonnes, tonnes, size_t / f64::from(spots))
        } else {
            let below = ((total_t - NOTHING_T) / size_t) as u32;
            let top_t = total_t - f64::from(below) * size_t;
            let depth = if dug_t < top_t { 0 } else { (1 + ((dug_t - top_t) / size_t) as u32).min(below) };
            let (from_t, tonnes) =
                if depth == 0 { (0.0, top_t) } else { (top_t + f64::from(depth - 1) * size_t, size_t) };
            (depth, from_t, tonnes, tonnes / f64::from(spots))
        };
        let is_backward = horizon.piles[pile as usize].pattern.direction(depth as usize) == Direction::Backward;
        Bench { depth, from_t, tonnes, cut_t, is_backward }
    }

    /// Adds `factor` times the blend of the first `tonnes` that were stacked, each slice taken as evenly mixed.
    #[inline]
    fn add_stacked(&self, heap: &Heap, build: &Build, tonnes: f64, factor: f64, sums: &mut [f64]) {
        let (count, slots) = (build.slicing().0, sums.len());
        let size_t = build.capacity_t / f64::from(count);
        let last = (((heap.total_t - NOTHING_T) / size_t) as usize).min(count as usize - 1);
        let slice = ((tonnes / size_t) as usize).min(last);
        let (from_t, to_t) =
            (slice as f64 * size_t, if slice == last { heap.total_t } else { (slice + 1) as f64 * size_t });
        let (share, row) =
            ((tonnes - from_t) / (to_t - from_t), |at: usize| &self.sums[heap.first_sum + at * slots..][..slots]);
        blend::add(sums, row(if slice == last { 0 } else { slice + 1 }), factor * share);
        if slice > 0 {
            blend::add(sums, row(slice), factor * (1.0 - share));
        }
    }
}

impl Bench {
    /// How many of its tonnes lie before the machine, counted from position 1, once `dug_t` of the build are gone.
    #[inline]
    fn along_t(&self, dug_t: f64) -> f64 {
        if self.is_backward { self.tonnes - (dug_t - self.from_t) } else { dug_t - self.from_t }
    }
}
