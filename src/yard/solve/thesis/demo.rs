//! The solvers at work on a small yard, a job or a move at a time, for teaching.

use super::descent::Neighbours;
use super::heuristic::{HEURISTIC, PRESSURE};
use super::mmas::{Mmas, RHO};
use crate::search::{self, Budget, Choice, Control, Flow, Options, Round, drive};
use crate::yard::site::FIRST_MINERAL;
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Best, Method, Planner, Schedule, Solver, Task};
use crate::yard::step::{Move, wishes_of};
use crate::yard::{Cut, Delivery, Direction, Limit, Reclaimer, Stockpile, ValidYard, Yard};
use rand::RngExt;
use std::sync::Arc;

const JOBS: usize = 10;
/// By pile, the top bench and then the lower one.
const IRON: [[f64; 8]; 3] = [
    [60.4, 59.6, 61.0, 60.1, 59.9, 60.8, 59.4, 61.3],
    [61.6, 62.4, 60.9, 63.1, 62.0, 61.2, 62.8, 61.7],
    [63.9, 64.4, 62.6, 64.0, 63.2, 64.7, 63.6, 62.9],
];

#[derive(Clone)]
pub struct Scene {
    pub task: Arc<Task>,
    /// What has just happened.
    pub note: String,
    pub boards: Vec<Board>,
    /// What the chart shows, and against what.
    pub axes: (&'static str, &'static str),
    pub curves: Vec<(&'static str, Vec<[f64; 2]>)>,
    pub limit: Option<f64>,
}

/// One drawing of the yard.
#[derive(Clone, Default)]
pub struct Board {
    pub title: String,
    /// In order.
    pub dug: Vec<u32>,
    pub marked: Vec<u32>,
    /// Of each open cut being the next.
    pub chances: Vec<(u32, f64)>,
    /// From a cut to a cut, with the pheromone's level.
    pub trails: Option<Vec<(u32, u32, f64)>>,
}

type Step = Box<dyn FnMut(&Round, &mut Scene) -> Flow + Send>;

pub struct Demo(Scene, Step);

impl search::Method for Demo {
    type Snapshot = Scene;

    fn iterate(&mut self, round: &Round) -> Flow {
        self.1(round, &mut self.0)
    }

    fn snapshot(&self) -> Scene {
        self.0.clone()
    }
}

fn scene(least_iron: Option<f64>, axes: (&'static str, &'static str), curves: &[&'static str]) -> Scene {
    let pile = |(index, grades): (u32, &[f64; 8])| {
        let cut = |(at, &iron): (u32, &f64)| Cut {
            bench: 1 + at / 4,
            position: 1 + at % 4,
            tonnes: 1000.0,
            grades: vec![iron],
            ..Cut::default()
        };
        let (name, from_m, cuts) =
            (index.to_string(), 90.0 * f64::from(index), Arc::new((0..).zip(grades).map(cut).collect()));
        Stockpile { name, row: 1, material: "ore".into(), from_m, cut_length_m: 20.0, cuts, ..Stockpile::default() }
    };
    let (rows, directions) = (vec![1], vec![Direction::Forward]);
    let machine = Reclaimer {
        name: "R".into(),
        rows,
        directions,
        rate_tph: 6000.0,
        travel_m_per_min: 10.0,
        ..Reclaimer::default()
    };
    let mut ship =
        Delivery { name: "Ship".into(), material: "ore".into(), tonnes: 1000.0 * JOBS as f64, ..Delivery::default() };
    ship.limits.set("Fe", Limit { min: least_iron, max: None });
    let (minerals, stockpiles) = (vec!["Fe".into()], (0..).zip(&IRON).map(pile).collect());
    let yard =
        Yard { minerals, stockpiles, reclaimers: vec![machine], deliveries: vec![ship], ..Yard::named("Lesson") };
    let yard = ValidYard::new(yard).expect("the lesson's yard has no faults");
    let (task, curves) = (Arc::new(Task::new(yard)), curves.iter().map(|&name| (name, Vec::new())).collect());
    Scene { task, note: String::new(), boards: Vec::new(), axes, curves, limit: None }
}

fn cuts(moves: &[Move]) -> Vec<u32> {
    moves.iter().filter_map(|next| if let Move::Dig(choice) = next { Some(choice.cut) } else { None }).collect()
}

fn draft<'a>(task: &'a Task, moves: &[Move]) -> Draft<'a> {
    let mut draft = Draft::new(task);
    moves.iter().for_each(|&next| draft.make(next));
    draft
}

fn minutes(schedule: &Schedule) -> f64 {
    schedule.score.makespan_s as f64 / 60.0
}

impl Demo {
    /// The rule of thumb beside the automatic planner.
    pub fn rule_of_thumb(least_iron: f64) -> Self {
        const NAMES: [&str; 2] = ["Rule of thumb", "Planner"];
        let scene =
            Scene { limit: Some(least_iron), ..scene(Some(least_iron), ("Mean Fe so far (%)", "Cuts dug"), &NAMES) };
        let (site, options) = (&scene.task.site, Options { budget: Budget::Iterations(12), seed: 1, threads: Some(1) });
        let plans = [Method::Psrh, Method::Auto].map(|method| {
            let build = || Planner::new(Task::new(site.yard.clone()), method, &method.default_settings());
            wishes_of(site, &scene.task.start, &drive(build, options, &Control::default(), |_, _| {}).result.plan, 0)
        });
        Self(
            scene,
            Box::new(move |round, scene| {
                let count = round.index as usize;
                scene.boards.clear();
                for (moves, (name, curve)) in plans.iter().zip(&mut scene.curves) {
                    let (dug, time) = (cuts(&moves[..count]), minutes(&draft(&scene.task, &moves[..count]).schedule()));
                    let mean = dug.iter().map(|&cut| scene.task.start.ore.content(cut)[FIRST_MINERAL]).sum::<f64>()
                        / count as f64;
                    let verdict = if count < JOBS {
                        ""
                    } else if mean < least_iron - 1e-9 {
                        ". Rejected"
                    } else {
                        ". Accepted"
                    };
                    let title = if count == 0 {
                        name.to_string()
                    } else {
                        format!("{name}: Fe {mean:.2} % after {time:.0} min{verdict}")
                    };
                    curve.extend((count > 0).then_some([count as f64, mean]));
                    scene.boards.push(Board {
                        title,
                        marked: Vec::from_iter(dug.last().copied()),
                        dug,
                        ..Board::default()
                    });
                }
                scene.note =
                    format!("{count} of {JOBS} cuts are on board. The ship needs Fe {least_iron:.1} % or more");
                if count < JOBS { Flow::Continue } else { Flow::Finished }
            }),
        )
    }

    /// Follows the first ant of each generation, with the very numbers that it draws in the colony.
    pub fn ants(rho: f64) -> Self {
        let scene =
            scene(Some(62.0), ("Minutes to load the ship", "Generation"), &["The ant that is shown", "Best so far"]);
        let mut settings = Method::Mmas.default_settings();
        // Under a mild ranking every open cut has a chance that can be seen.
        for (own, wanted) in [(RHO, rho), (HEURISTIC, 2.0), (PRESSURE, 1.5)] {
            settings.iter_mut().filter(|(parameter, _)| **parameter == own).for_each(|(_, value)| *value = wanted);
        }
        let (mut colony, mut best) = (Mmas::new(&scene.task, &settings, None), Best::new(&scene.task));
        Self(
            scene,
            Box::new(move |round, scene| {
                let (task, steps) = (&*scene.task, (round.index % (JOBS as u64 + 1)) as usize);
                let generation = round.at(round.index / (JOBS as u64 + 1));
                let (mut ant, mut wheel, mut random, mut chances) =
                    (Draft::new(task), colony.wheel.clone(), generation.random(0), Vec::new());
                for _ in 0..=steps {
                    chances.clear();
                    ant.extend(|state, jobs| {
                        let shares = wheel.rate(&task.site, state, jobs);
                        colony.bias(state, jobs, shares);
                        chances.extend(
                            jobs.iter()
                                .zip(&*shares)
                                .map(|(job, share)| (job.choice.cut, share / shares.iter().sum::<f64>())),
                        );
                        wheel.spin(&mut random)
                    });
                }
                let (number, mut title) = (generation.index + 1, "The ant's chances for its next cut".to_owned());
                if steps == JOBS {
                    colony.iterate(task, &generation, &mut best);
                    let own = ant.schedule();
                    title = format!(
                        "The ant took {:.0} min, {}",
                        minutes(&own),
                        if own.rank.is_clean() { "on grade" } else { "and missed the grade" }
                    );
                    scene
                        .curves
                        .iter_mut()
                        .zip([&own, &best.schedule])
                        .for_each(|((_, curve), each)| curve.push([number as f64, minutes(each)]));
                }
                scene.note = format!("Generation {number}. The ship needs Fe 62.0 % or more, as soon as can be");
                let trails = Some(colony.pheromone.trails());
                scene.boards =
                    vec![Board { title, dug: cuts(&ant.moves[..steps]), marked: Vec::new(), chances, trails }];
                Flow::Continue
            }),
        )
    }

    /// `kind` is 0 for swap, 1 for insert and 2 for inverse.
    pub fn local_search(kind: usize) -> Self {
        let scene =
            scene(None, ("Minutes to load the ship", "Moves tried"), &["The move's plan", "The plan that is kept"]);
        let (neighbours, mut random) =
            ([Neighbours::Swap, Neighbours::Insert, Neighbours::Inverse][kind.min(2)], search::random(2, 0, 0));
        let mut current = Draft::new(&scene.task).complete(|_, jobs| random.random_range(0..jobs.len()));
        let pairs: Vec<_> =
            (0..JOBS).flat_map(|first| (first + 1..JOBS.min(first + 4)).map(move |second| (first, second))).collect();
        let mut refused = 0;
        Self(
            scene,
            Box::new(move |round, scene| {
                let ((first, second), mut list) = (pairs[round.index as usize % pairs.len()], current.moves.clone());
                neighbours.rearrange(&mut list[first..=second]);
                let (trial, ends) =
                    (Draft::new(&scene.task).decode(&list), [first, second].map(|at| current.moves[at]));
                let marked =
                    cuts(if neighbours == Neighbours::Inverse { &current.moves[first..=second] } else { &ends });
                let board = |name: &str, each: &Schedule| Board {
                    title: format!("{name}: {:.0} min", minutes(each)),
                    dug: cuts(&each.moves),
                    marked: marked.clone(),
                    ..Board::default()
                };
                scene.boards = vec![board("The plan", &current), board("After the move", &trial)];
                let (is_better, time) = (trial.rank < current.rank, minutes(&trial));
                let verdict = if is_better {
                    "sooner, so it is kept"
                } else if trial.moves == current.moves {
                    "no change"
                } else {
                    "no sooner, so it is undone"
                };
                (current, refused) = if is_better { (trial, 0) } else { (current.clone(), refused + 1) };
                scene
                    .curves
                    .iter_mut()
                    .zip([time, minutes(&current)])
                    .for_each(|((_, curve), time)| curve.push([round.index as f64 + 1.0, time]));
                let is_stuck = refused == pairs.len();
                scene.note = if is_stuck {
                    "No move helps: this is a local optimum".into()
                } else {
                    format!("Jobs {} and {}: {verdict}", first + 1, second + 1)
                };
                if is_stuck { Flow::Finished } else { Flow::Continue }
            }),
        )
    }
}
